//! The answers of a gateway's local HTTP interface. Every value is text, in the owner's units.

use serde_json::Value;

use super::{Packet, items, measure};
use crate::time::{LocalTime, Zone};
use crate::weather::Quantity::{self, *};
use crate::weather::{Fact, Facts, Sensor};

/// The items of `common_list`, by their `id`.
const COMMON: &[(&str, Quantity)] = &[
    ("0x02", Temperature),
    ("0x03", DewPoint),
    ("0x04", WindChill),
    ("0x07", Humidity),
    ("0x0A", WindBearing),
    ("0x0B", WindSpeed),
    ("0x0C", WindLatest),
    ("0x15", Solar),
    ("0x17", Uv),
    ("0x19", DayGust),
    ("0xA1", BlackGlobe),
    ("0xA2", WetBulbGlobe),
];
/// Those of `rain` and `piezoRain`.
const RAIN: &[(&str, Quantity)] = &[
    ("0x0D", StormRain),
    ("0x0E", RainRate),
    ("0x10", DayRainCounter),
    ("0x11", WeekRainCounter),
    ("0x12", MonthRainCounter),
    ("0x13", RainCounter),
    ("srain_piezo", RainSensed),
];
/// A list that has an entry for each sensor, and a member of those entries.
const MEMBERS: &[(&str, &str, Quantity)] = &[
    ("wh25", "intemp", IndoorTemperature),
    ("wh25", "inhumi", IndoorHumidity),
    ("wh25", "abs", StationPressure),
    ("wh25", "rel", Pressure),
    ("wh25", "CO2", Co2),
    ("wh25", "CO2_24H", Co2Day),
    ("piezoRain", "ws90cap_volt", Capacitor),
    ("piezoRain", "ws85cap_volt", Capacitor),
    ("lightning", "count", LightningStrikes),
    ("lightning", "distance", LightningDistance),
    ("co2", "temp", Co2Temperature),
    ("co2", "humidity", Co2Humidity),
    ("co2", "CO2", Co2),
    ("co2", "CO2_24H", Co2Day),
    ("co2", "PM1", Co2Pm1),
    ("co2", "PM1_24H", Co2Pm1Day),
    ("co2", "PM25", Co2Pm25),
    ("co2", "PM25_24H", Co2Pm25Day),
    ("co2", "PM4", Co2Pm4),
    ("co2", "PM4_24H", Co2Pm4Day),
    ("co2", "PM10", Co2Pm10),
    ("co2", "PM10_24H", Co2Pm10Day),
    ("ch_pm25", "PM25", Pm25),
    ("ch_pm25", "PM25_24H", Pm25Day),
    ("ch_leak", "status", Leak),
    ("ch_aisle", "temp", ExtraTemperature),
    ("ch_aisle", "humidity", ExtraHumidity),
    ("ch_soil", "humidity", SoilMoisture),
    ("ch_ec", "humidity", SoilMoisture),
    ("ch_ec", "temp", SoilTemperature),
    ("ch_ec", "ec", SoilConductivity),
    ("ch_temp", "temp", UserTemperature),
    ("ch_leaf", "humidity", LeafWetness),
    ("ch_lds", "air", LaserDistance),
    ("ch_lds", "depth", LaserDepth),
];

/// Some firmware writes a bare number here and there.
pub fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// `get_livedata_info`. `None` for what is no such answer.
pub fn decode(bytes: &[u8], zone: &Zone) -> Option<Packet> {
    let answer: Value = serde_json::from_str(&String::from_utf8_lossy(bytes)).ok()?;
    let list = |name: &str| answer[name].as_array().into_iter().flatten();
    let mut packet = Packet::default();
    for (name, ids) in [("common_list", COMMON), ("rain", RAIN), ("piezoRain", RAIN)] {
        for item in list(name) {
            let id = text(&item["id"]);
            if let Some((_, quantity)) = ids.iter().find(|(it, _)| it.eq_ignore_ascii_case(&id)) {
                let unit = item["unit"].as_str().unwrap_or_default();
                packet.read((*quantity).into(), name == "piezoRain", &text(&item["val"]), unit);
            }
        }
    }
    for (name, member, quantity) in MEMBERS {
        for entry in list(name) {
            let channel = measure::number(&text(&entry["channel"]));
            let sensor =
                channel.map_or(Some(Sensor::from(*quantity)), |it| quantity.channel(it as usize));
            if let Some(sensor) = sensor {
                let unit = entry["unit"].as_str().unwrap_or_default();
                packet.read(sensor, false, &text(&entry[member]), unit);
            }
        }
    }
    if packet.values.is_empty() && packet.piezo.is_empty() && packet.unknown.is_empty() {
        return None;
    }
    // Some firmware puts a space after each colon.
    let stamp = text(&answer["lightning"][0]["timestamp"]).replace(": ", ":");
    let strike = LocalTime::parse_from_str(&stamp, "%m/%d/%Y %H:%M:%S").ok();
    let distance = packet.values.get(LightningDistance);
    packet.values.set(LightningDistance, None);
    packet.set_last_strike(strike.map(|local| zone.instant(local).seconds() as f64), distance);
    for (fact, name) in [(Fact::FreeMemory, "heap"), (Fact::Uptime, "runtime")] {
        let number = measure::number(&text(&answer["debug"][0][name]));
        number.into_iter().for_each(|number| packet.facts.set(fact, number));
    }
    Some(packet)
}

/// The batteries and signals in the entries of `get_sensors_info`.
pub fn sensors(entries: &[Value]) -> Facts {
    let (mut low, mut reception, mut strengths) = (Vec::new(), Vec::new(), Vec::new());
    for entry in entries {
        let number = |name: &str| measure::number(&text(&entry[name]));
        // The two highest identities are "switched off" and "searching".
        let is_paired =
            u32::from_str_radix(&text(&entry["id"]), 16).is_ok_and(|it| it < u32::MAX - 1);
        let Some(code) = number("type").filter(|_| is_paired).map(|code| code as u8) else {
            continue;
        };
        let name = items::sensor(code).map_or_else(|| format!("Sensor{code}"), |(name, ..)| name);
        let signal = number("signal").unwrap_or(0.0);
        reception.push(format!("{name}={signal}"));
        strengths.extend(number("rssi").map(|dbm| format!("{name}={dbm}")));
        // These have a flag or say nothing, where 0 is well. The others have a level from 0 to 5.
        let is_flag = matches!(code, 0 | 3..=21 | 58..=65);
        if signal > 0.0 && number("batt").is_some_and(|it| it == 1.0 || (it == 0.0 && !is_flag)) {
            low.push(name);
        }
    }
    let mut facts = Facts::default();
    facts.set(Fact::LowBatteries, low.join(","));
    facts.set(Fact::SensorReception, reception.join(","));
    facts.set(Fact::SensorSignals, strengths.join(","));
    facts
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::units::round;

    fn decoded(answer: &Value) -> Packet {
        decode(answer.to_string().as_bytes(), &Zone::named("Europe/Berlin").unwrap()).unwrap()
    }

    #[test]
    fn every_choice_of_units_gives_the_same_weather() {
        for (warmth, unit, wind, air, rain, laser, far) in [
            ("20.0", "C", "10.0 m/s", "1013.2 hPa", "25.4 mm", "305 mm", "16 km"),
            ("68.0", "F", "22.37 mph", "29.92 inHg", "1.00 in", "1.0 ft", "9.94 mi"),
            ("20.0", "℃", "36.00 km/h", "760.0 mmHg", "25.4mm", "30.5 cm", "8.64 nmi"),
            ("68.0", "°F", "19.44 knots", "1013.2 hPa", "25.4 mm", "12.0 in", "16 km"),
        ] {
            let packet = decoded(&json!({
                "common_list": [{"id": "0x02", "val": warmth, "unit": unit}, {"id": "0x0C", "val": wind}],
                "rain": [{"id": "0x13", "val": rain}],
                "wh25": [{"intemp": warmth, "unit": unit, "rel": air}],
                "lightning": [{"distance": far, "timestamp": "07/15/2024 20: 46: 42", "count": "0"}],
                "ch_lds": [{"channel": "1", "air": laser, "depth": "--.-"}]}));
            let kinds =
                [Temperature, WindLatest, Pressure, RainCounter, LaserDistance, LightningDistance];
            let found = kinds.map(|it| round(packet.values.get(it).unwrap(), 0));
            assert_eq!(found, [20.0, 10.0, 1013.0, 25.0, 305.0, 16.0], "{wind}");
            assert_eq!(packet.facts.get(Fact::LastLightning), Some("1721069202"));
        }
    }

    #[test]
    fn what_is_absent_or_in_an_unknown_unit_is_no_reading() {
        let packet = decoded(&json!({
            "common_list": [{"id": "0x0B", "val": "3 furlongs"}, {"id": "0x15", "val": "1.0 Kfc"}],
            "lightning": [{"distance": "--.-", "timestamp": "--/--/---- --:--:--"}],
            "ch_leak": [{"channel": "2", "status": "Normal"}, {"channel": "3", "status": "Offline"}],
            "ch_aisle": [{"channel": "99", "temp": "1", "unit": "C"}, {"channel": "5", "humidity": "None"}]}));
        let found: Vec<_> =
            packet.values.iter().map(|(it, value)| format!("{it}={value:.0}")).collect();
        assert_eq!(found, ["light=10764", "leak_2=0"]);
        assert_eq!(packet.unknown, ["wind_speed in `furlongs`"]);
    }

    #[test]
    fn a_battery_of_0_is_low_only_where_it_is_a_level() {
        let entry = |code: &str, id: &str| json!({"type": code, "id": id, "batt": "0", "signal": "4", "rssi": "-70"});
        let facts = sensors(&[entry("7", "B1"), entry("48", "1242D"), entry("49", "FFFFFFFF")]);
        assert_eq!(facts.get(Fact::LowBatteries), Some("WS90"));
        assert_eq!(facts.get(Fact::SensorSignals), Some("WH31CH2=-70,WS90=-70"));
    }
}
