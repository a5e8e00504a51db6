//! The sensors in the answers of WeatherLink's cloud. A WeatherLink Live's and a Console's are
//! given the form of the device's own answer, so that one set of rules picks the transmitters.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::conditions::{self, BAROMETER, INDOORS, SOIL_AND_LEAF, SUITE};
use super::transmitters::Transmitters;
use crate::config::Settings;
use crate::time::Timestamp;
use crate::units::Unit::{self, Fahrenheit, Fixed, Inch, InchOfMercury, MilesPerHour};
use crate::weather::Quantity::{self, *};
use crate::weather::{Fact, Facts, Logged, Reading, Values};

/// The device's name for a member, and the cloud's other names for it.
const NAMES: &[(&str, &[&str])] = &[
    ("txid", &["tx_id"]),
    ("temp", &["temp_last", "temp_out"]),
    ("hum", &["hum_last", "hum_out"]),
    ("temp_in", &["temp_in_last"]),
    ("hum_in", &["hum_in_last"]),
    ("dew_point", &["dew_point_last", "dew_point_out"]),
    ("wind_chill", &["wind_chill_last"]),
    ("thsw_index", &["thsw_index_last"]),
    ("bar_sea_level", &["bar"]),
    ("bar_absolute", &["abs_press"]),
    ("wind_speed_last", &["wind_speed", "wind_speed_avg"]),
    ("wind_speed_avg_last_1_min", &["wind_speed_avg", "wind_speed_10_min_avg"]),
    ("wind_speed_avg_last_2_min", &["wind_speed_avg", "wind_speed_10_min_avg"]),
    ("wind_speed_avg_last_10_min", &["wind_speed_avg", "wind_speed_10_min_avg"]),
    ("wind_speed_hi_last_10_min", &["wind_speed_hi", "wind_gust_10_min"]),
    ("wind_dir_last", &["wind_dir", "wind_dir_of_prevail"]),
    ("solar_rad", &["solar_rad_avg"]),
    ("uv_index", &["uv", "uv_index_avg"]),
    ("rain_storm_start_at", &["rain_storm_current_start_at", "rain_storm_start_time"]),
];
/// The rain, by its names in millimetres.
const RAIN: &[(Quantity, &[&str])] = &[
    (Rain, &["rainfall_mm"]),
    (RainCounter, &["rainfall_year_mm", "rain_year_mm"]),
    (MonthRainCounter, &["rainfall_monthly_mm", "rainfall_month_mm", "rain_month_mm"]),
    (DayRainCounter, &["rainfall_daily_mm", "rainfall_day_mm", "rain_day_mm"]),
    (RainRate, &["rain_rate_last_mm", "rain_rate_mm", "rain_rate_hi_mm"]),
    (StormRain, &["rain_storm_mm", "rain_storm_current_mm"]),
];
/// A Vantage's numbered sensors, by the start of their names.
const NUMBERED: [(Quantity, &str, Unit); 5] = [
    (ExtraTemperature, "temp_extra", Fahrenheit),
    (ExtraHumidity, "hum_extra", Fixed),
    (SoilTemperature, "temp_soil", Fahrenheit),
    (SoilMoisture, "moist_soil", Fixed),
    (LeafWetness, "wet_leaf", Fixed),
];

/// Each record of each sensor, with its `data_structure_type` and `sensor_type`.
fn all(answer: &Value) -> impl Iterator<Item = (u64, u64, &Value)> {
    answer["sensors"].as_array().into_iter().flatten().take(64).flat_map(|sensor| {
        let [structure, kind] =
            ["data_structure_type", "sensor_type"].map(|it| sensor[it].as_u64().unwrap_or(0));
        let records = sensor["data"].as_array().into_iter().flatten().filter(|it| it.is_object());
        records.take(2000).map(move |record| (structure, kind, record))
    })
}

/// The device's kinds of record that one of the cloud's stands for. A Vantage has all in one.
fn kinds(structure: u64, sensor: u64) -> &'static [u64] {
    match (structure, sensor) {
        (1..=4 | 6 | 7, _) => &[SUITE, BAROMETER, INDOORS],
        (10 | 11 | 23 | 24, _) => &[SUITE],
        (19 | 20, _) | (12 | 13, 242) => &[BAROMETER],
        (21 | 22, _) | (12 | 13, 243) => &[INDOORS],
        (12 | 13 | 25 | 26, _) => &[SOIL_AND_LEAF],
        _ => &[],
    }
}

/// The present conditions. `None` if there are none.
pub fn latest(answer: &Value, roles: &Transmitters, settings: &Settings) -> Option<Reading> {
    let records: Vec<_> =
        all(answer).filter(|(it, kind, _)| !kinds(*it, *kind).is_empty()).collect();
    let time = records.iter().filter_map(|(.., record)| record["ts"].as_i64()).max()?;
    let fresh: Vec<_> = records
        .into_iter()
        .filter(|(.., it)| it["ts"].as_i64() >= Some(time.saturating_sub(1800)))
        .collect();
    reading(time, &fresh, roles, settings)
}

/// The archive's records, oldest first.
pub fn history(answer: &Value, roles: &Transmitters, settings: &Settings) -> Vec<Reading> {
    let mut by_time = BTreeMap::<_, Vec<_>>::new();
    for it in all(answer).filter(|(it, kind, _)| !kinds(*it, *kind).is_empty()) {
        it.2["ts"].as_i64().into_iter().for_each(|time| by_time.entry(time).or_default().push(it));
    }
    by_time.iter().filter_map(|(time, records)| reading(*time, records, roles, settings)).collect()
}

fn reading(
    time: i64,
    records: &[(u64, u64, &Value)],
    roles: &Transmitters,
    settings: &Settings,
) -> Option<Reading> {
    let mut own = Vec::new();
    for (structure, sensor, record) in records.iter().copied() {
        let mut record = record.clone();
        for (name, others) in NAMES {
            let value = [*name]
                .iter()
                .chain(*others)
                .find_map(|it| record.get(it).filter(|it| !it.is_null()));
            record[name] = value.cloned().unwrap_or_default();
        }
        for (stem, socket) in
            ["temp", "moist_soil", "wet_leaf"].iter().flat_map(|it| (1..=4).map(move |n| (it, n)))
        {
            if let Some(last) = record.get(format!("{stem}_last_{socket}")).cloned() {
                record[format!("{stem}_{socket}")] = last;
            }
        }
        // A Vantage's archive has one of sixteen points for a bearing.
        if let Some(point) =
            record["wind_dir_last"].as_f64().filter(|_| matches!(structure, 3 | 4 | 7))
        {
            record["wind_dir_last"] = json!(if point == 0.0 { 360.0 } else { point * 22.5 });
        }
        if structure < 10 {
            record["txid"] = Value::Null;
        }
        own.extend(kinds(structure, sensor).iter().map(|kind| {
            record["data_structure_type"] = json!(kind);
            record.clone()
        }));
    }
    let (mut values, facts) = conditions::of_records(&own, roles, settings);
    let of = |kind, transmitter| conditions::Records(&own).of(kind, transmitter);
    let [air, gauge, sun, uv] =
        [roles.air, roles.rain, roles.solar, roles.uv].map(|it| of(SUITE, Some(it)));
    for (quantity, names) in RAIN {
        values.set(*quantity, names.iter().find_map(|name| gauge[name].as_f64()));
    }
    if records.iter().any(|(structure, ..)| *structure < 10) {
        for ((quantity, stem, unit), number) in
            NUMBERED.iter().flat_map(|it| (1..=7).map(move |n| (it, n)))
        {
            values.set_channel(
                *quantity,
                number,
                conditions::read(air, &format!("{stem}_{number}"), *unit),
            );
        }
    }
    let seconds = own
        .iter()
        .find_map(|record| record["arch_int"].as_u64())
        .filter(|it| (1..=7200).contains(it));
    let logged = seconds.map(|seconds| {
        values.set(WindAverageBearing, values.get(WindBearing));
        values.set(Evapotranspiration, conditions::read(sun, "et", Inch));
        let (barometer, indoors) = (of(BAROMETER, None), of(INDOORS, None));
        let extremes = [
            (Temperature, air, "temp", Fahrenheit),
            (Temperature, air, "temp_out", Fahrenheit),
            (Humidity, air, "hum", Fixed),
            (DewPoint, air, "dew_point", Fahrenheit),
            (WindChill, air, "wind_chill", Fahrenheit),
            (Solar, sun, "solar_rad", Fixed),
            (Uv, uv, "uv_index", Fixed),
            (Pressure, barometer, "bar", InchOfMercury),
            (IndoorTemperature, indoors, "temp_in", Fahrenheit),
            (IndoorHumidity, indoors, "hum_in", Fixed),
        ];
        let [mut highs, lows] = ["hi", "lo"].map(|end| -> Values {
            let read = |(quantity, record, stem, unit): &(Quantity, &Value, &str, Unit)| {
                Some((*quantity, conditions::read(record, &format!("{stem}_{end}"), *unit)?))
            };
            extremes.iter().filter_map(read).collect()
        });
        highs.set(
            WindGust,
            conditions::read(of(SUITE, Some(roles.wind)), "wind_speed_hi", MilesPerHour),
        );
        Box::new(Logged { seconds: seconds as u32, highs, lows, ..Logged::default() })
    });
    (!values.is_empty()).then(|| Reading {
        values,
        facts,
        logged,
        ..Reading::new(Timestamp::from_seconds(time))
    })
}

/// What the cloud knows of the station's radio and Wi-Fi, from its latest records.
pub fn health(answer: &Value, facts: &mut Facts) {
    for (structure, _, record) in all(answer) {
        let mut note = |fact, names: &[&str]| {
            names
                .iter()
                .find_map(|name| record[name].as_f64())
                .into_iter()
                .for_each(|it| facts.set(fact, it));
        };
        if matches!(structure, 15 | 27) {
            note(Fact::Signal(0), &["wifi_rssi"]);
            note(Fact::Uptime, &["uptime", "app_uptime"]);
            note(Fact::LinkUptime, &["link_uptime"]);
            firmware(record).into_iter().for_each(|it| facts.set(Fact::Firmware, it));
        } else if let Some(transmitter @ 1..=8) = record["tx_id"].as_u64() {
            note(Fact::Signal(transmitter as u8), &["rssi", "rssi_last"]);
            note(
                Fact::Reception(transmitter as u8),
                &["reception", "reception_day", "iss_reception"],
            );
        }
    }
}

/// The same of AirLinks. `channel` tells the indoor one from the outdoor by its address.
pub fn airlink_health(answer: &Value, channel: impl Fn(&str) -> Option<u8>, facts: &mut Facts) {
    for (_, _, record) in all(answer).filter(|(structure, ..)| *structure == 18) {
        let Some(channel) = channel(record["ip_v4_address"].as_str().unwrap_or_default()) else {
            continue;
        };
        firmware(record).into_iter().for_each(|it| facts.set(Fact::AirLinkFirmware(channel), it));
        for (fact, name) in [
            (Fact::AirLinkSignal(channel), "wifi_rssi"),
            (Fact::AirLinkUptime(channel), "uptime"),
            (Fact::AirLinkLinkUptime(channel), "link_uptime"),
        ] {
            record[name].as_f64().into_iter().for_each(|it| facts.set(fact, it));
        }
    }
}

/// A Console has a version. The others have the time at which their firmware was built.
fn firmware(record: &Value) -> Option<String> {
    let built = || {
        Some(Timestamp::from_seconds(record["firmware_version"].as_i64()?).utc().date().to_string())
    };
    record["console_sw_version"].as_str().map(str::to_owned).or_else(built)
}
