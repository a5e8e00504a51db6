//! The alarms that are switched on, as MX's pages know them.

use serde_json::{Value, json};

use super::cells;
use crate::config::Settings;
use crate::config::alarms::{Alarm, Rule};
use crate::weather::Snapshot;

/// Whether each has gone off.
pub fn states(snapshot: &Snapshot) -> Value {
    let state = |rule: &Rule| {
        let (id, on) = (names(rule.alarm).0, snapshot.current.alarms.is_on(rule.alarm));
        json!({"id": format!("Alarm{id}"), "triggered": on})
    };
    snapshot.settings.alarms.rules.iter().map(state).collect()
}

/// The label of each, and what a page is to do when it goes off.
pub fn described(settings: &Settings) -> Value {
    let describe = |Rule { alarm, notify, sound: (plays, file), .. }: &Rule| {
        let (id, english) = names(*alarm);
        let name =
            cells::text(settings.strings.own.get("AlarmNames", alarm.name()).unwrap_or(english));
        json!({"Id": id, "Name": name, "SoundEnabled": plays, "Sound": file, "Notify": notify})
    };
    settings.alarms.rules.iter().map(describe).collect()
}

/// What MX's pages call an alarm, and its label in English.
fn names(alarm: Alarm) -> (&'static str, &'static str) {
    match alarm {
        Alarm::LowTemperature => ("TempLow", "Low Temperature"),
        Alarm::HighTemperature => ("TempHigh", "High Temperature"),
        Alarm::TemperatureUp => ("TempUp", "Temp Rising"),
        Alarm::TemperatureDown => ("TempDown", "Temp Falling"),
        Alarm::LowPressure => ("PressLow", "Low Pressure"),
        Alarm::HighPressure => ("PressHigh", "High Pressure"),
        Alarm::PressureUp => ("PressUp", "Pressure Rising"),
        Alarm::PressureDown => ("PressDown", "Pressure Falling"),
        Alarm::RainToday => ("Rainfall", "Rainfall Today"),
        Alarm::RainRate => ("RainRate", "High Rainfall Rate"),
        Alarm::Raining => ("IsRaining", "Is Raining"),
        Alarm::Gust => ("WindGust", "High Gust"),
        Alarm::WindSpeed => ("WindHigh", "High Wind"),
        Alarm::SensorContact => ("Sensor", "Sensor Data Stopped"),
        Alarm::DataStopped => ("DataStopped", "Data Stopped"),
        Alarm::BatteryLow => ("BatteryLow", "Battery Low"),
        Alarm::Spike => ("Spike", "Data Spike"),
        Alarm::HttpUpload => ("Thirdparty", "HTTP Upload"),
        Alarm::DatabaseUpload => ("MySQL", "MySQL Upload"),
        Alarm::FileUpload => ("FTP", "Web Upload"),
        Alarm::NewRecord => ("Record", "New Record"),
        Alarm::DataAtRisk => ("DataAtRisk", "Data At Risk"),
    }
}
