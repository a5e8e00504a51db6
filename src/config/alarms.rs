//! `[Alarms]`: Cumulus's set, with its keys and defaults.

use super::{Reader, Section};
use crate::units::Measure::{self, *};
use crate::units::Units;

macro_rules! alarms {
    ($($variant:ident $stem:literal $words:literal $limit:expr, $about:literal;)*) => {
        /// Something that the owner can ask to be told of.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
        pub enum Alarm {
            $(#[doc = $about] $variant),*
        }

        impl Alarm {
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        const TABLE: &[Entry] =
            &[$(Entry { stem: $stem, words: $words, limit: $limit, about: $about }),*];
    };
}

struct Entry {
    /// The start of its keys, before `AlarmSet` and the rest.
    stem: &'static str,
    /// Its key in the `[AlarmEmails]` of strings.ini.
    words: &'static str,
    /// The key of its threshold, and what that measures.
    limit: Option<(&'static str, Measure)>,
    about: &'static str,
}

alarms! {
    LowTemperature "LowTemp" "tempBelow" Some(("alarmlowtemp", Temperature)), "The temperature is below {0} {1}";
    HighTemperature "HighTemp" "tempAbove" Some(("alarmhightemp", Temperature)), "The temperature is above {0} {1}";
    TemperatureUp "TempChange" "tempUp" Some(("alarmtempchange", TemperatureChange)), "The temperature is rising by more than {0} {1} an hour";
    TemperatureDown "TempChange" "tempDown" Some(("alarmtempchange", TemperatureChange)), "The temperature is falling by more than {0} {1} an hour";
    LowPressure "LowPress" "pressBelow" Some(("alarmlowpress", Pressure)), "The pressure is below {0} {1}";
    HighPressure "HighPress" "pressureAbove" Some(("alarmhighpress", Pressure)), "The pressure is above {0} {1}";
    PressureUp "PressChange" "pressUp" Some(("alarmpresschange", Pressure)), "The pressure is rising by more than {0} {1} an hour";
    PressureDown "PressChange" "pressDown" Some(("alarmpresschange", Pressure)), "The pressure is falling by more than {0} {1} an hour";
    RainToday "HighRainToday" "rainAbove" Some(("alarmhighraintoday", Rain)), "Today's rain is above {0} {1}";
    RainRate "HighRainRate" "rainRateAbove" Some(("alarmhighrainrate", RainRate)), "The rain rate is above {0} {1}";
    Raining "IsRaining" "isRaining" None, "It is raining";
    Gust "HighGust" "windGustAbove" Some(("alarmhighgust", Wind)), "The wind is gusting above {0} {1}";
    WindSpeed "HighWind" "windAbove" Some(("alarmhighwind", WindAverage)), "The average wind is above {0} {1}";
    SensorContact "Sensor" "sensorLost" None, "The station has lost contact with its sensors";
    DataStopped "DataStopped" "dataStopped" None, "The station has stopped sending";
    BatteryLow "BatteryLow" "batteryLow" None, "A battery is low";
    Spike "DataSpike" "dataSpike" None, "A reading was rejected";
    HttpUpload "HttpUpload" "httpStopped" None, "Uploads to a weather network are failing";
    DatabaseUpload "MySqlUpload" "mySqlStopped" None, "Uploads to the database server are failing";
    FileUpload "Ftp" "ftpStopped" None, "Uploads to the web site are failing";
    NewRecord "NewRecord" "newRecord" None, "There is a new all-time record";
}

impl Alarm {
    /// A name that is its alone, and its key in the `[AlarmEmails]` of strings.ini.
    pub const fn name(self) -> &'static str {
        TABLE[self as usize].words
    }

    /// What it means, in English, with `{0}` for the threshold and `{1}` for its unit.
    pub const fn about(self) -> &'static str {
        TABLE[self as usize].about
    }

    /// What its threshold measures, if it has one.
    pub fn measure(self) -> Option<Measure> {
        TABLE[self as usize].limit.map(|(_, measure)| measure)
    }
}

/// An alarm that is switched on.
#[derive(Debug, Clone, PartialEq)]
pub struct Rule {
    pub alarm: Alarm,
    /// In base units.
    pub threshold: f64,
    /// Seconds for which it stays on after its cause has gone.
    pub latch_seconds: i64,
    /// How many times its cause must be seen before it goes on.
    pub count: u32,
    pub email: bool,
    /// A program to start, or nothing.
    pub action: String,
    /// The program's arguments, which may hold tags.
    pub action_parameters: String,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Alarms {
    pub rules: Vec<Rule>,
}

impl Alarms {
    pub fn read(reader: &Reader, units: &Units) -> Self {
        let section = reader.section("Alarms");
        Self { rules: Alarm::ALL.iter().filter_map(|alarm| rule(*alarm, section, units)).collect() }
    }

    /// `None` if the alarm is switched off.
    pub fn rule(&self, alarm: Alarm) -> Option<&Rule> {
        self.rules.iter().find(|rule| rule.alarm == alarm)
    }
}

fn rule(alarm: Alarm, section: Section, units: &Units) -> Option<Rule> {
    let entry = &TABLE[alarm as usize];
    let key = |ending: &str| format!("{}Alarm{ending}", entry.stem);
    let silence = matches!(alarm, Alarm::SensorContact | Alarm::DataStopped);
    let usual_hours = if silence || alarm == Alarm::Raining { 1.0 } else { 24.0 };
    let hours = section.number_in(&key("LatchHours"), 0.0..=8784.0).unwrap_or(usual_hours);
    let latched = section.flag(&key("Latch"), silence || alarm == Alarm::Spike);
    let threshold = |(key, measure)| units.store(measure, section.number(key).unwrap_or(0.0));
    let rule = Rule {
        alarm,
        threshold: entry.limit.map_or(0.0, threshold),
        latch_seconds: if latched { (hours * 3600.0) as i64 } else { 0 },
        count: section.whole(&key("TriggerCount"), 0..=100_000).unwrap_or(1 + u32::from(silence)),
        email: section.flag(&key("Email"), alarm == Alarm::Spike),
        action: section.text(&key("Action"), ""),
        action_parameters: section.text(&key("ActionParams"), ""),
    };
    section.flag(&key("Set"), silence || alarm == Alarm::NewRecord).then_some(rule)
}
