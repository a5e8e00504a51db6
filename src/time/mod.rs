//! Instants, wall-clock times, dates and meteorological days, each its own type.
//!
//! Everything is stored as a [`Timestamp`]. A [`Zone`] turns one into a [`LocalTime`], and a
//! [`Calendar`] says which [`MetDay`] it falls in.

mod calendar;
pub mod catalogue;
mod clock;
mod rules;
mod timestamp;
mod windows;
mod zone;

pub use calendar::{Calendar, MetDay, Rollover};
pub use chrono::{Datelike, Timelike};
pub use clock::{Clock, Computer};
pub use timestamp::Timestamp;
pub use zone::{Resolved, Zone};

/// A date on the wall calendar.
pub type Date = chrono::NaiveDate;
/// What a wall clock shows. It may happen twice, or never.
pub type LocalTime = chrono::NaiveDateTime;

/// Seconds in a minute.
pub const MINUTE: i64 = 60;
/// Seconds in an hour.
pub const HOUR: i64 = 3600;
/// Seconds in 24 hours.
pub const DAY: i64 = 86_400;

/// A length of time, in its largest fitting unit.
pub fn roughly(seconds: u64) -> String {
    match seconds {
        ..120 => format!("{seconds} s"),
        120..7200 => format!("{} minutes", seconds / 60),
        7200..172_800 => format!("{} hours", seconds / 3600),
        _ => format!("{} days", seconds / 86_400),
    }
}
