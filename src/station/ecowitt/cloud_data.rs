//! The `data` of the answers of Ecowitt's cloud: groups of sensors, each with its unit.

use std::collections::BTreeMap;

use serde_json::Value;

use super::livedata::text;
use super::{Packet, measure};
use crate::time::Timestamp;
use crate::units::Measure;
use crate::weather::Quantity::{self, *};
use crate::weather::{Fact, Sensor};

/// A group, its member, and the quantity. `#` is the sensor's number.
const FIELDS: &[(&str, &str, Quantity)] = &[
    ("outdoor", "temperature", Temperature),
    ("outdoor", "humidity", Humidity),
    ("outdoor", "dew_point", DewPoint),
    ("indoor", "temperature", IndoorTemperature),
    ("indoor", "humidity", IndoorHumidity),
    ("solar_and_uvi", "solar", Solar),
    ("solar_and_uvi", "uvi", Uv),
    ("wind", "wind_speed", WindSpeed),
    ("wind", "wind_gust", WindLatest),
    ("wind", "wind_direction", WindBearing),
    ("pressure", "relative", Pressure),
    ("pressure", "absolute", StationPressure),
    ("rainfall", "rain_rate", RainRate),
    ("rainfall", "event", StormRain),
    ("rainfall", "daily", DayRainCounter),
    ("rainfall", "yearly", RainCounter),
    (PIEZO, "rain_rate", RainRate),
    (PIEZO, "event", StormRain),
    (PIEZO, "daily", DayRainCounter),
    (PIEZO, "yearly", RainCounter),
    ("lightning", "count", LightningStrikes),
    ("lightning", "distance", LightningDistance),
    ("black_globe_temperature", "bgt", BlackGlobe),
    ("black_globe_temperature", "wbgt", WetBulbGlobe),
    ("indoor_co2", "co2", Co2),
    ("indoor_co2", "24_hours_average", Co2Day),
    ("co2_aqi_combo", "co2", Co2),
    ("co2_aqi_combo", "24_hours_average", Co2Day),
    ("pm1_aqi_combo", "pm1", Co2Pm1),
    ("pm25_aqi_combo", "pm25", Co2Pm25),
    ("pm4_aqi_combo", "pm4", Co2Pm4),
    ("pm10_aqi_combo", "pm10", Co2Pm10),
    ("t_rh_aqi_combo", "temperature", Co2Temperature),
    ("t_rh_aqi_combo", "humidity", Co2Humidity),
    ("water_leak", "leak_ch#", Leak),
    ("pm25_ch#", "pm25", Pm25),
    ("temp_and_humidity_ch#", "temperature", ExtraTemperature),
    ("temp_and_humidity_ch#", "humidity", ExtraHumidity),
    ("soil_ch#", "soilmoisture", SoilMoisture),
    ("ch_soil_ec_temp_hum#", "soilmoisture", SoilMoisture),
    ("ch_soil_ec_temp_hum#", "temperature", SoilTemperature),
    ("ch_soil_ec_temp_hum#", "ec", SoilConductivity),
    ("temp_ch#", "temperature", UserTemperature),
    ("leaf_ch#", "leaf_wetness", LeafWetness),
    ("ch_lds#", "air_ch#", LaserDistance),
    ("ch_lds#", "depth_ch#", LaserDepth),
    ("battery", "console", ConsoleBattery),
    ("battery", "haptic_array_capacitor", Capacitor),
];
const PIEZO: &str = "rainfall_piezo";

/// Each sensor, with its group and member.
fn sensors() -> impl Iterator<Item = (Sensor, String, String)> {
    FIELDS.iter().flat_map(|(group, member, quantity)| {
        // The cloud has only eight of these.
        let most = if group.starts_with("temp_and_humidity") { 8 } else { 16 };
        quantity.sensors().take(most).map(|sensor| {
            let number = sensor.channel.to_string();
            (sensor, group.replace('#', &number), member.replace('#', &number))
        })
    })
}

/// The groups to ask the history for, which takes no `all`.
pub fn groups() -> String {
    let mut groups: Vec<_> =
        sensors().map(|(_, group, _)| group).filter(|it| it != "water_leak").collect();
    groups.sort();
    groups.dedup();
    groups.join(",")
}

/// Degrees have been written in several ways, and °C is what was asked for.
fn unit(sensor: Sensor, entry: &Value) -> &str {
    let written = entry["unit"].as_str().unwrap_or_default();
    let is_celsius = sensor.measure() == Measure::Temperature && !written.contains(['F', '℉']);
    if is_celsius { "C" } else { written }
}

/// The latest readings, and their time. A sensor that has dropped out keeps its last value there,
/// with an older time, and is left out.
pub fn latest(data: &Value) -> Option<(Timestamp, Packet)> {
    let time = |entry: &Value| measure::number(&text(&entry["time"]));
    let weather = sensors().filter(|(sensor, ..)| sensor.quantity != LightningDistance);
    let newest =
        weather.filter_map(|(_, group, member)| time(&data[group][member])).reduce(f64::max)?;
    let mut packet = Packet::default();
    for (sensor, group, member) in sensors() {
        let entry = &data[&group][member];
        if sensor.quantity == LightningDistance || time(entry) >= Some(newest - 900.0) {
            packet.read(sensor, group == PIEZO, &text(&entry["value"]), unit(sensor, entry));
        }
    }
    let distance = packet.values.get(LightningDistance);
    packet.values.set(LightningDistance, None);
    packet.set_last_strike(time(&data["lightning"]["distance"]), distance);
    for sensor in Leak.sensors() {
        // 2 is out of touch.
        packet.values.set(sensor, packet.values.get(sensor).filter(|state| *state <= 1.0));
    }
    packet.facts.set(Fact::LowBatteries, low_batteries(&data["battery"]));
    Some((Timestamp::from_seconds(newest as i64), packet))
}

fn low_batteries(batteries: &Value) -> String {
    use super::battery::Battery::*;
    let is_low = |(name, entry): &(&String, &Value)| {
        let kind = match (name.as_str(), entry["unit"] == "V") {
            (name, _) if name.contains("console") || name.contains("capacitor") => return false,
            (name, true) if name.contains("array") => TwoCells,
            (_, true) => OneCell,
            (name, false)
                if ["lightning", "aqi", "water_leak", "pm25"]
                    .iter()
                    .any(|it| name.starts_with(it)) =>
            {
                Level
            }
            (_, false) => Flag,
        };
        measure::number(&text(&entry["value"])).is_some_and(|value| kind.is_low(value))
    };
    let low = batteries.as_object().into_iter().flatten().filter(is_low);
    low.map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(",")
}

/// The history's packets. The cloud stamps each with the start of its so many seconds, and these
/// have their end.
pub fn history(data: &Value, seconds: i64) -> BTreeMap<Timestamp, Packet> {
    let mut packets = BTreeMap::<_, Packet>::new();
    for (sensor, group, member) in sensors() {
        let entry = &data[&group][member];
        for (stamp, value) in entry["list"].as_object().into_iter().flatten().take(2000) {
            if let Ok(stamp) = stamp.parse() {
                let packet =
                    packets.entry(Timestamp::from_seconds(stamp).plus(seconds)).or_default();
                packet.read(sensor, group == PIEZO, &text(value), unit(sensor, entry));
            }
        }
    }
    packets
}
