//! `[Alarms]`: Cumulus's set, with its keys and defaults.

use super::{Reader, Setting, settings};
use crate::units::Measure::{self, *};

settings! {
    pub SETTINGS;
    ["Alarms", Alarms, "Each alarm", each(STEMS)]
    /// Switch this alarm on.
    SET: bool = "{}AlarmSet", "On", switch(false).usually("1 for Sensor, DataStopped, DataAtRisk and NewRecord");
    /// Keep the alarm on for some hours after its cause has gone.
    LATCH: bool = "{}AlarmLatch", "Stay on", switch(false).usually("1 for Sensor, DataStopped and DataSpike");
    /// How long the alarm then stays on.
    LATCH_HOURS: f64 = "{}AlarmLatchHours", "Stay on for",
        between(0.0, 8784.0).unit("hours").usually("24, or 1 for Sensor, DataStopped and IsRaining");
    /// How many times the cause must be seen before the alarm goes on.
    COUNT: u32 = "{}AlarmTriggerCount", "Times seen", whole(0, 100_000).usually("1, or 2 for Sensor and DataStopped");
    /// Send an e-mail when the alarm goes on.
    EMAIL: bool = "{}AlarmEmail", "Send e-mail", switch(false).usually("1 for DataSpike and DataAtRisk");
    /// Have the browser show a notice when the alarm goes on, if a page of MX's dashboard is open.
    NOTIFY: bool = "{}AlarmNotify", "Notice on MX's pages", switch(false).usually("1 for Sensor, DataStopped and DataSpike");
    /// Have such a page play a sound.
    SOUND: bool = "{}AlarmSound", "Sound on MX's pages", switch(false);
    /// That sound, as a file in MX's `interface/sounds`.
    SOUND_FILE: String = "{}AlarmSoundFile", "Sound file", text().default("alarm.mp3");
    /// A program to start when the alarm goes on.
    ACTION: String = "{}AlarmAction", "Program", text().file_only();
    /// What to pass to that program. It may hold tags.
    ARGUMENTS: String = "{}AlarmActionParams", "Arguments", text().file_only();

    ["Alarms", Alarms, "Alarm levels", number().default("0")]
    /// The LowTemp alarm goes on below this temperature.
    LOW_TEMPERATURE: f64 = "alarmlowtemp", "Low temperature", measured(Temperature).imperial("0");
    /// The HighTemp alarm goes on above this temperature.
    HIGH_TEMPERATURE: f64 = "alarmhightemp", "High temperature", measured(Temperature).imperial("0");
    /// The TempChange alarm goes on when the temperature has risen or fallen by more than this an
    /// hour, over the last three hours.
    TEMPERATURE_CHANGE: f64 = "alarmtempchange", "Change of temperature", measured(TemperatureChange);
    /// The LowPress alarm goes on below this pressure.
    LOW_PRESSURE: f64 = "alarmlowpress", "Low pressure", measured(Pressure);
    /// The HighPress alarm goes on above this pressure.
    HIGH_PRESSURE: f64 = "alarmhighpress", "High pressure", measured(Pressure);
    /// The PressChange alarm goes on when the pressure has risen or fallen by more than this an
    /// hour, over the last three hours.
    PRESSURE_CHANGE: f64 = "alarmpresschange", "Change of pressure", measured(Pressure);
    /// The HighRainToday alarm goes on when today's rain is above this.
    RAIN_TODAY: f64 = "alarmhighraintoday", "Rain today", measured(Rain);
    /// The HighRainRate alarm goes on when rain falls at more than this an hour.
    RAIN_RATE: f64 = "alarmhighrainrate", "Rain rate", measured(RainRate);
    /// The HighGust alarm goes on when the peak gust is above this.
    GUST: f64 = "alarmhighgust", "Gust", measured(Wind);
    /// The HighWind alarm goes on when the average wind is above this.
    WIND: f64 = "alarmhighwind", "Average wind", measured(WindAverage);
}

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

        const STEMS: &[&str] = &[$($stem),*];
        const TABLE: &[Entry] =
            &[$(Entry { stem: $stem, words: $words, limit: $limit, about: $about }),*];
    };
}

struct Entry {
    /// The start of its keys, before `AlarmSet` and the rest.
    stem: &'static str,
    /// Its key in the `[AlarmEmails]` of strings.ini.
    words: &'static str,
    limit: Option<&'static Setting<f64>>,
    about: &'static str,
}

alarms! {
    LowTemperature "LowTemp" "tempBelow" Some(&LOW_TEMPERATURE), "The temperature is below {0} {1}";
    HighTemperature "HighTemp" "tempAbove" Some(&HIGH_TEMPERATURE), "The temperature is above {0} {1}";
    TemperatureUp "TempChange" "tempUp" Some(&TEMPERATURE_CHANGE), "The temperature is rising by more than {0} {1} an hour";
    TemperatureDown "TempChange" "tempDown" Some(&TEMPERATURE_CHANGE), "The temperature is falling by more than {0} {1} an hour";
    LowPressure "LowPress" "pressBelow" Some(&LOW_PRESSURE), "The pressure is below {0} {1}";
    HighPressure "HighPress" "pressureAbove" Some(&HIGH_PRESSURE), "The pressure is above {0} {1}";
    PressureUp "PressChange" "pressUp" Some(&PRESSURE_CHANGE), "The pressure is rising by more than {0} {1} an hour";
    PressureDown "PressChange" "pressDown" Some(&PRESSURE_CHANGE), "The pressure is falling by more than {0} {1} an hour";
    RainToday "HighRainToday" "rainAbove" Some(&RAIN_TODAY), "Today's rain is above {0} {1}";
    RainRate "HighRainRate" "rainRateAbove" Some(&RAIN_RATE), "The rain rate is above {0} {1}";
    Raining "IsRaining" "isRaining" None, "It is raining";
    Gust "HighGust" "windGustAbove" Some(&GUST), "The wind is gusting above {0} {1}";
    WindSpeed "HighWind" "windAbove" Some(&WIND), "The average wind is above {0} {1}";
    SensorContact "Sensor" "sensorLost" None, "The station has lost contact with its sensors";
    DataStopped "DataStopped" "dataStopped" None, "The station has stopped sending";
    BatteryLow "BatteryLow" "batteryLow" None, "A battery is low";
    Spike "DataSpike" "dataSpike" None, "A reading was rejected";
    HttpUpload "HttpUpload" "httpStopped" None, "Uploads to a weather network are failing";
    DatabaseUpload "MySqlUpload" "mySqlStopped" None, "Uploads to the database server are failing";
    FileUpload "Ftp" "ftpStopped" None, "Uploads to the web site are failing";
    NewRecord "NewRecord" "newRecord" None, "There is a new all-time record";
    DataAtRisk "DataAtRisk" "dataAtRisk" None, "Weather data is lost or in danger";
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
        TABLE[self as usize].limit?.row.measure
    }
}

/// An alarm that is switched on.
#[derive(Debug, Clone, PartialEq)]
pub struct Rule {
    pub alarm: Alarm,
    /// In base units.
    pub threshold: f64,
    pub latch_seconds: i64,
    pub count: u32,
    pub email: bool,
    /// What a page of MX's dashboard does: show a notice, and play this file.
    pub notify: bool,
    pub sound: (bool, String),
    pub action: String,
    pub action_parameters: String,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Alarms {
    pub rules: Vec<Rule>,
}

impl Alarms {
    pub fn read(reader: &Reader) -> Self {
        Self { rules: Alarm::ALL.iter().filter_map(|alarm| rule(*alarm, reader)).collect() }
    }

    /// `None` if the alarm is switched off.
    pub fn rule(&self, alarm: Alarm) -> Option<&Rule> {
        self.rules.iter().find(|rule| rule.alarm == alarm)
    }
}

fn rule(alarm: Alarm, reader: &Reader) -> Option<Rule> {
    let entry = &TABLE[alarm as usize];
    let reader = reader.at(entry.stem);
    let silence = matches!(alarm, Alarm::SensorContact | Alarm::DataStopped);
    let usual_hours = if silence || alarm == Alarm::Raining { 1.0 } else { 24.0 };
    let hours = reader.given(&LATCH_HOURS).unwrap_or(usual_hours);
    let latched = reader.given(&LATCH).unwrap_or(silence || alarm == Alarm::Spike);
    let rule = Rule {
        alarm,
        threshold: entry.limit.map_or(0.0, |level| reader.get(level)),
        latch_seconds: if latched { (hours * 3600.0) as i64 } else { 0 },
        count: reader.given(&COUNT).unwrap_or(1 + u32::from(silence)),
        email: reader.given(&EMAIL).unwrap_or(matches!(alarm, Alarm::Spike | Alarm::DataAtRisk)),
        notify: reader.given(&NOTIFY).unwrap_or(silence || alarm == Alarm::Spike),
        sound: (reader.get(&SOUND), reader.get(&SOUND_FILE)),
        action: reader.get(&ACTION),
        action_parameters: reader.get(&ARGUMENTS),
    };
    reader
        .given(&SET)
        .unwrap_or(silence || matches!(alarm, Alarm::NewRecord | Alarm::DataAtRisk))
        .then_some(rule)
}
