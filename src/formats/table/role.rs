//! What a column can hold.

use crate::units::Unit;
use crate::weather::Quantity::{self, Rain};
use crate::weather::Sensor;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A date, a time of day, or both.
    Time {
        utc: bool,
    },
    /// The year, month, day, hour or minute, from 0.
    TimePart(usize),
    /// How long the row stands for, in so many seconds.
    Interval(u32),
    /// weewx's `usUnits`.
    UnitSystem,
    /// A level, or an amount that was gained in the row.
    Value(Sensor),
    High(Sensor),
    Low(Sensor),
    /// When a day's high or low was.
    TimeOfHigh(Sensor),
    TimeOfLow(Sensor),
    /// The day's rain so far.
    RainToday,
    /// A total that runs on for longer.
    RainTotal,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Column {
    pub role: Role,
    pub unit: Option<Unit>,
}

impl Role {
    pub fn quantity(self) -> Option<Quantity> {
        match self {
            Self::Value(sensor) | Self::High(sensor) | Self::Low(sensor) => Some(sensor.quantity),
            Self::RainToday | Self::RainTotal => Some(Rain),
            _ => None,
        }
    }

    pub fn is_time(self) -> bool {
        matches!(self, Self::Time { .. } | Self::TimePart(_))
    }

    /// What `--column` calls it, without a unit.
    pub fn name(self) -> String {
        match self {
            Self::Time { utc } => if utc { "time_utc" } else { "time" }.into(),
            Self::TimePart(part) => TIME_PARTS[part].into(),
            Self::Interval(unit) => if unit == 1 { "interval_seconds" } else { "interval" }.into(),
            Self::UnitSystem => "usUnits".into(),
            Self::Value(sensor) => sensor.to_string(),
            Self::High(sensor) => format!("{sensor}_high"),
            Self::Low(sensor) => format!("{sensor}_low"),
            Self::TimeOfHigh(sensor) => format!("{sensor}_high_time"),
            Self::TimeOfLow(sensor) => format!("{sensor}_low_time"),
            Self::RainToday => "rain_today".into(),
            Self::RainTotal => "rain_counter".into(),
        }
    }

    /// The same in an owner's words.
    pub fn about(self) -> String {
        let about = |sensor: Sensor| match sensor.channel {
            0 => sensor.quantity.about().to_owned(),
            number => format!("{} {number}", sensor.quantity.about()),
        };
        match self {
            Self::Time { utc } => if utc { "Date or time, in UTC" } else { "Date or time" }.into(),
            Self::TimePart(part) => format!("The {}", TIME_PARTS[part]),
            Self::Interval(_) => "How long the row stands for".into(),
            Self::UnitSystem => "The row's units".into(),
            Self::Value(sensor) if sensor.quantity == Rain => "Rain that fell in each row".into(),
            Self::Value(sensor) => about(sensor),
            Self::High(sensor) => format!("{}, highest", about(sensor)),
            Self::Low(sensor) => format!("{}, lowest", about(sensor)),
            Self::TimeOfHigh(sensor) => format!("{}, time of the highest", about(sensor)),
            Self::TimeOfLow(sensor) => format!("{}, time of the lowest", about(sensor)),
            Self::RainToday => "The day's rain so far".into(),
            Self::RainTotal => "A running total of rain".into(),
        }
    }
}

pub const TIME_PARTS: [&str; 5] = ["year", "month", "day", "hour", "minute"];
