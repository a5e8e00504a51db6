//! A WeatherLink Live's current conditions and its broadcasts: a record for each transmitter.

use serde_json::Value;

use super::payload;
use super::transmitters::{Slot, Transmitters};
use crate::config::Settings;
use crate::station::davis::{self, Bucket};
use crate::time::MINUTE;
use crate::units::Unit::{self, Fahrenheit, Fixed, InchOfMercury, MilesPerHour};
use crate::weather::Quantity::{self, *};
use crate::weather::{Fact, Facts, Values};

// The kinds of record.
pub const SUITE: u64 = 1;
pub const SOIL_AND_LEAF: u64 = 2;
pub const BAROMETER: u64 = 3;
pub const INDOORS: u64 = 4;
/// The `rx_state` of a transmitter that is being searched for. Its last values stay in the record.
const LOST: u64 = 2;

#[derive(Debug, Default, PartialEq)]
pub struct Conditions {
    /// The device's serial number.
    pub device: String,
    /// Seconds, by the device's clock.
    pub stamp: i64,
    pub values: Values,
    pub facts: Facts,
}

pub struct Records<'a>(pub &'a [Value]);

impl<'a> Records<'a> {
    /// A transmitter's record, or null. The device's own sensors have no transmitter, and the
    /// cloud does not always name one.
    pub fn of(&self, kind: u64, transmitter: Option<u8>) -> &'a Value {
        let is_wanted = |record: &&Value| {
            record["data_structure_type"] == kind
                && transmitter.is_none_or(|number| {
                    record["txid"] == number || (number > 0 && record["txid"].is_null())
                })
                && record["rx_state"] != LOST
        };
        self.0.iter().find(is_wanted).unwrap_or(&Value::Null)
    }

    fn suite(&self, transmitter: u8) -> &'a Value {
        self.of(SUITE, Some(transmitter))
    }
}

pub fn read(record: &Value, name: &str, unit: Unit) -> Option<f64> {
    record[name].as_f64().map(|value| unit.to_base(value))
}

pub fn decode(bytes: &[u8], roles: &Transmitters, settings: &Settings) -> Option<Conditions> {
    let message = payload(bytes)?;
    let (values, facts) = of_records(message["conditions"].as_array()?, roles, settings);
    Some(Conditions {
        device: message["did"].as_str()?.to_owned(),
        stamp: message["ts"].as_i64()?,
        values,
        facts,
    })
}

pub fn of_records(records: &[Value], roles: &Transmitters, settings: &Settings) -> (Values, Facts) {
    let records = Records(records);
    let (air, wind) = (records.suite(roles.air), records.suite(roles.wind));
    let (barometer, indoors) = (records.of(BAROMETER, None), records.of(INDOORS, None));
    let average = match settings.pipeline.wind.average_seconds / MINUTE {
        1 => "wind_speed_avg_last_1_min",
        2..=9 => "wind_speed_avg_last_2_min",
        _ => "wind_speed_avg_last_10_min",
    };
    let fields = [
        (Temperature, air, "temp", Fahrenheit),
        (Humidity, air, "hum", Fixed),
        (DewPoint, air, "dew_point", Fahrenheit),
        (WindChill, air, "wind_chill", Fahrenheit),
        (Thsw, air, "thsw_index", Fahrenheit),
        (WindLatest, wind, "wind_speed_last", MilesPerHour),
        (WindBearing, wind, "wind_dir_last", Fixed),
        (WindSpeed, wind, average, MilesPerHour),
        (WindGust, wind, "wind_speed_hi_last_10_min", MilesPerHour),
        (Solar, records.suite(roles.solar), "solar_rad", Fixed),
        (Uv, records.suite(roles.uv), "uv_index", Fixed),
        (Pressure, barometer, "bar_sea_level", InchOfMercury),
        (StationPressure, barometer, "bar_absolute", InchOfMercury),
        (IndoorTemperature, indoors, "temp_in", Fahrenheit),
        (IndoorHumidity, indoors, "hum_in", Fixed),
    ];
    let mut conditions = Conditions::default();
    for (quantity, record, name, unit) in fields {
        conditions.values.set(quantity, read(record, name, unit));
    }
    rain(records.suite(roles.rain), &mut conditions);
    extras(&records, roles, &mut conditions.values);
    health(&records, &mut conditions.facts);
    (conditions.values, conditions.facts)
}

fn rain(gauge: &Value, conditions: &mut Conditions) {
    let bucket = match gauge["rain_size"].as_u64() {
        Some(1) => Bucket::HundredthInch,
        Some(2) => Bucket::FifthMillimetre,
        Some(3) => Bucket::TenthMillimetre,
        Some(4) => Bucket::ThousandthInch,
        _ => return,
    };
    let depth = |name: &str| gauge[name].as_f64().map(|tips| tips * bucket.millimetres());
    conditions.values.set(RainCounter, depth("rainfall_year"));
    conditions.values.set(MonthRainCounter, depth("rainfall_monthly"));
    conditions.values.set(DayRainCounter, depth("rainfall_daily"));
    conditions.values.set(RainRate, depth("rain_rate_last"));
    conditions.values.set(StormRain, depth("rain_storm").unwrap_or(0.0));
    let start = gauge["rain_storm_start_at"].as_i64().filter(|start| *start > 0);
    conditions.facts.set(Fact::StormStart, start.map(|it| it.to_string()).unwrap_or_default());
}

fn extras(records: &Records, roles: &Transmitters, values: &mut Values) {
    // Each has its name on a sensor suite, its stem on a soil and leaf station, or both.
    let kinds: [(Quantity, &[Slot], &str, &str, Unit); 5] = [
        (ExtraTemperature, &roles.extra_temperatures, "temp", "temp", Fahrenheit),
        (ExtraHumidity, &roles.extra_humidities, "hum", "", Fixed),
        (SoilTemperature, &roles.soil_temperatures, "", "temp", Fahrenheit),
        (SoilMoisture, &roles.soil_moistures, "", "moist_soil", Fixed),
        (LeafWetness, &roles.leaf_wetnesses, "", "wet_leaf", Fixed),
    ];
    for (quantity, slots, name, stem, unit) in kinds {
        for slot in slots {
            let sockets = records.of(SOIL_AND_LEAF, Some(slot.transmitter));
            let value = read(records.suite(slot.transmitter), name, unit)
                .or_else(|| read(sockets, &format!("{stem}_{}", slot.socket), unit));
            values.set_channel(quantity, slot.channel, value);
        }
    }
}

/// Broadcasts say nothing of these.
fn health(records: &Records, facts: &mut Facts) {
    let with_radio = || records.0.iter().filter(|record| record.get("rx_state").is_some());
    if with_radio().next().is_none() {
        return;
    }
    let is_low = |number: &u8| {
        with_radio().any(|record| record["txid"] == *number && record["trans_battery_flag"] == 1)
    };
    davis::note_batteries(facts, is_low, false);
    facts.set(Fact::ContactLost, u8::from(with_radio().any(|record| record["rx_state"] == LOST)));
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::weather::Sensor;

    fn decoded(settings: &str, state: u8) -> Conditions {
        let message = json!({"data": {"did": "001D0A700002", "ts": 9, "conditions": [
            {"data_structure_type": 1, "txid": 1, "rx_state": state, "temp": 50, "hum": 80.5,
             "wind_speed_last": 10, "rain_size": 4, "rainfall_year": 1000, "solar_rad": 700},
            {"data_structure_type": 1, "txid": 2, "rx_state": 0, "trans_battery_flag": 1,
             "temp": 41, "hum": null, "wind_speed_last": 0},
            {"data_structure_type": 2, "txid": 3, "rx_state": 0, "moist_soil_4": 33},
            {"data_structure_type": 4, "temp_in": 68}]}});
        let settings = Settings::from_text(&format!("[WLL]\n{settings}"));
        decode(message.to_string().as_bytes(), &Transmitters::read(&settings.reader()), &settings)
            .unwrap()
    }

    #[test]
    fn transmitters_have_the_roles_that_the_settings_give() {
        let settings = "PrimaryWindTxId=2\nExtraTempTxId5=2\nExtraSoilMoistureTxId1=3\nExtraSoilMoistureIdx1=4";
        let Conditions { values, facts, .. } = decoded(settings, 0);
        let names = [
            "temperature",
            "wind_latest",
            "solar",
            "rain_counter",
            "extra_temperature_5",
            "soil_moisture_1",
        ];
        let found = names.map(|name| values.get(Sensor::named(name).unwrap()));
        assert_eq!(found, [10.0, 0.0, 700.0, 25.4, 5.0, 33.0].map(Some));
        assert_eq!(facts.get(Fact::LowBatteries), Some("Transmitter 2"));
    }

    #[test]
    fn a_lost_transmitters_last_values_are_not_readings() {
        let Conditions { values, facts, .. } = decoded("", 2);
        assert_eq!(values, Values::from_iter([(IndoorTemperature, 20.0)]));
        assert_eq!(facts.get(Fact::ContactLost), Some("1"));
    }
}
