//! A row's date and time, from one column, two, or one for each part.

use chrono::{DateTime, TimeDelta};

use super::header::Header;
use super::role::Role;
use crate::formats::text::{self, DateOrder, Stamp, When};
use crate::time::Timestamp;

pub struct Times {
    /// The columns of dates and of times of day.
    columns: Vec<usize>,
    /// Those of the year, month, day, hour and minute.
    parts: [Option<usize>; 5],
    is_utc: bool,
    /// Without it, a date that needs one is not read.
    pub order: Option<DateOrder>,
    /// Whether rows have times. If so, a date alone is a spreadsheet's way of writing midnight.
    pub is_timed: bool,
}

impl Times {
    pub fn new(header: &Header) -> Self {
        let roles =
            || header.columns.iter().enumerate().filter_map(|(at, it)| Some((at, (*it)?.role)));
        let first = roles().map(|(_, role)| role).find(|role| role.is_time());
        Self {
            columns: roles()
                .filter(|it| matches!(it.1, Role::Time { .. }))
                .map(|it| it.0)
                .collect(),
            parts: std::array::from_fn(|part| header.with_role(Role::TimePart(part))),
            is_utc: first == Some(Role::Time { utc: true }),
            order: None,
            is_timed: false,
        }
    }

    /// The cells that hold the time, for a message.
    pub fn text(&self, cells: &[&str]) -> String {
        let columns = self.columns.iter().chain(self.parts.iter().flatten());
        Vec::from_iter(columns.filter_map(|at| cells.get(*at).copied())).join(" ")
    }

    pub fn when(&self, cells: &[&str]) -> Option<When> {
        // What programs mostly write is read the quick way, and it leaves no doubt of the zone.
        let mut times = self.columns.iter().filter_map(|at| cells.get(*at));
        if let Some(time) = times.find_map(|cell| DateTime::parse_from_rfc3339(cell).ok()) {
            return Some(When::Instant(Timestamp::from_millis(time.timestamp_millis())));
        }
        let stamp = self.stamp(cells)?;
        let millis = stamp.clock.map_or(0, |clock| clock.millis.into());
        let local = match stamp.when(self.order.or(stamp.is_plain().then_some(DateOrder::Ymd))?)? {
            When::Date(date) if self.is_timed => date.into(),
            When::Local(local) => local + TimeDelta::milliseconds(millis),
            When::Instant(time) => {
                return Some(When::Instant(Timestamp::from_millis(time.millis() + millis)));
            }
            date => return Some(date),
        };
        Some(if self.is_utc {
            When::Instant(Timestamp::from_utc(local))
        } else {
            When::Local(local)
        })
    }

    pub fn stamp(&self, cells: &[&str]) -> Option<Stamp> {
        let times = || self.columns.iter().filter_map(|at| cells.get(*at).copied());
        let part = |part: usize| cells.get(self.parts[part]?).copied();
        if let (&[_], None, Some(only)) = (&self.columns[..], self.parts[3], times().next())
            && let Some(stamp) = Stamp::read(only)
        {
            return Some(stamp);
        }
        let from_parts = || Stamp::read(&format!("{:0>4}-{}-{}", part(0)?, part(1)?, part(2)?));
        let stamp =
            times().find_map(Stamp::read).or_else(from_parts).or_else(|| Stamp::read(part(2)?))?;
        let by_hour = || {
            text::clock(part(3)?)
                .or_else(|| text::clock(&format!("{}:{}", part(3)?, part(4).unwrap_or("0"))))
        };
        let clock = times()
            .filter(|cell| Stamp::read(cell).is_none())
            .find_map(text::clock)
            .or_else(by_hour);
        // Where there is a column for the time of day, a date alone is not a day's summary.
        let lacks_clock =
            stamp.clock.or(clock).is_none() && times().any(|cell| Stamp::read(cell).is_none());
        let clock = stamp.clock.filter(|own| own.seconds > 0 || clock.is_none()).or(clock);
        (!lacks_clock).then_some(Stamp { clock, ..stamp })
    }
}
