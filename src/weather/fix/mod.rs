//! Corrections: what can be asked for, and what each does to rows and days.

mod adjust;
mod days;
mod effect;
mod rain;
mod regroup;
mod rows;
mod suspects;

pub use adjust::Adjust;
pub use days::{mend, offer_later_extremes, unmend, without};
pub use effect::{Effect, Seen};
pub use rain::{cap_rain, thin_rain};
pub use regroup::Regrouping;
pub use rows::Edit;
pub use suspects::{Suspect, suspects_of_day, suspects_of_records};

use super::Sensor;
use super::history::{Period, RecordKind};
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::time::{MetDay, Timestamp};
use crate::units::{Measure, fixed};
use crate::weather::Quantity;

/// A correction, in base units. A value of `None` drops what is there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fix {
    /// For an amount such as rain, the value is the total of the whole time.
    Value {
        sensor: Sensor,
        when: When,
        value: Option<f64>,
    },
    /// An offset or a factor, from one time to another.
    Adjust {
        adjust: Adjust,
        from: Timestamp,
        to: Timestamp,
    },
    /// Drops every sensor's values, from one time to another.
    DropAll {
        from: Timestamp,
        to: Timestamp,
    },
    DayRain {
        date: MetDay,
        rain: f64,
    },
    /// A record that came from another program's record file.
    Record {
        period: Period,
        kind: RecordKind,
        value: Option<f64>,
    },
    /// Removes everything after a time. No service may be running.
    Cut {
        from: Timestamp,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum When {
    /// The day's high or low if it was set in this minute, and otherwise the row that holds it.
    At(Timestamp),
    /// Both ends are included.
    Between(Timestamp, Timestamp),
}

/// A correction that has been made, and can be undone.
#[derive(Debug, Clone, PartialEq)]
pub struct Applied {
    pub id: i64,
    pub time: Timestamp,
    pub summary: String,
}

impl Fix {
    /// Refuses what no station could have measured.
    pub fn check(&self, settings: &Settings) -> Result<()> {
        let (quantity, value) = match *self {
            Self::Value { when: When::Between(from, to), .. }
            | Self::Adjust { from, to, .. }
            | Self::DropAll { from, to }
                if from > to =>
            {
                return Err(Error::new("the time range ends before it starts"));
            }
            Self::Value { sensor, value: Some(value), .. } => (sensor.quantity, value),
            Self::Adjust { adjust, .. } => return adjust.check(),
            Self::DayRain { rain, .. } => (Quantity::Rain24Hours, rain),
            Self::Record { kind, value: Some(value), .. } => (suspects::quantity_of(kind), value),
            _ => return Ok(()),
        };
        let range = quantity.limits(&settings.pipeline.limits);
        let show = |value: &f64| shown(*value, quantity.measure(), settings);
        if range.contains(&value) {
            return Ok(());
        }
        let (low, high) = (show(range.start()), show(range.end()));
        Err(Error::new(format_args!("{} is outside the limits, {low} to {high}", show(&value))))
    }

    /// What it does, in a line for the owner.
    pub fn summary(&self, settings: &Settings) -> String {
        let iso = |time| settings.zone().iso(time);
        let change = |what: String, value: Option<f64>, measure| match value {
            Some(value) => format!("set {what} to {}", shown(value, measure, settings)),
            None => format!("dropped {what}"),
        };
        match *self {
            Self::Value { sensor, when, value } => {
                let what = match when {
                    When::At(time) => format!("{sensor} at {}", iso(time)),
                    When::Between(from, to) => {
                        format!("{sensor} from {} to {}", iso(from), iso(to))
                    }
                };
                change(what, value, sensor.measure())
            }
            Self::Adjust { adjust, from, to } => {
                format!("{} from {} to {}", adjust.summary(settings), iso(from), iso(to))
            }
            Self::DropAll { from, to } => {
                let calendar = &settings.calendar;
                let (first, last) = (calendar.day_closing(from), calendar.day_closing(to));
                match (
                    from == calendar.start(first).plus(1) && to == calendar.end(last),
                    first == last,
                ) {
                    (true, true) => format!("dropped the whole of {first}"),
                    (true, false) => format!("dropped every day from {first} to {last}"),
                    _ => format!("dropped every sensor from {} to {}", iso(from), iso(to)),
                }
            }
            Self::DayRain { date, rain } => {
                change(format!("the rain of {date}"), Some(rain), Measure::Rain)
            }
            Self::Record { period, kind, value } => change(
                format!("the imported {} of {}", kind.name(), period_name(period)),
                value,
                kind.measure(),
            ),
            Self::Cut { from } => format!("cut everything after {}", iso(from)),
        }
    }
}

/// A value in the owner's unit, with its symbol.
pub fn shown(value: f64, measure: Measure, settings: &Settings) -> String {
    let units = &settings.units;
    let number = fixed(units.show(measure, value), units.places(measure));
    format!("{number} {}", units.label(measure)).trim_end().to_owned()
}

/// As the views name it: `2024-03`, `2024`, `03` for every March, or `all`.
pub fn period_name(period: Period) -> String {
    match period {
        Period::Month(year, month) => format!("{year}-{month:02}"),
        Period::Year(year) => year.to_string(),
        Period::ByMonth(month) => format!("{month:02}"),
        _ => "all".to_owned(),
    }
}
