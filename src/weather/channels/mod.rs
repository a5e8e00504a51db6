//! Numbers from any sensor, by the name of their channel: the latest, and summaries over time.

mod tally;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use chrono::Datelike;
pub use tally::Tally;

use super::history::Period;
use super::{History, Nature, Stat};
use crate::config::channels::Channel;
use crate::time::{Calendar, DAY, Date, MINUTE, Timestamp};

/// The length of the summaries behind recent figures and charts, and how long they are kept.
pub const SLICE: i64 = 10 * MINUTE;
pub const SLICES_KEPT: i64 = 7 * DAY + SLICE;

/// How finely the stored summaries divide time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grain {
    Slice = 0,
    /// A meteorological day.
    Day = 1,
    /// A date on the wall calendar, as DataGS sums it up: over the values of its rows.
    Date = 2,
}

impl Grain {
    /// The number of the span that a time is in: its start in Unix seconds, or its [`day_number`].
    pub fn number(self, time: Timestamp, calendar: &Calendar) -> i64 {
        match self {
            Self::Slice => time.floor(SLICE).seconds(),
            Self::Day => day_number(calendar.day_at(time).0),
            Self::Date => day_number(calendar.zone.date(time)),
        }
    }
}

/// Days since 1970-01-01.
pub fn day_number(date: Date) -> i64 {
    i64::from(date.num_days_from_ce()) - 719_163
}

pub fn date_of(day_number: i64) -> Date {
    Timestamp::from_seconds(day_number.saturating_mul(DAY)).utc().date()
}

/// The channels that were heard in the interval that ended at `time`, in the map's order.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Interval {
    pub time: Timestamp,
    pub heard: Vec<(Arc<Channel>, Tally)>,
}

/// One interval's value as a summary. Its extremes are those of the single records.
pub fn summary(channel: &Channel, tally: &Tally, time: Timestamp) -> Stat {
    let mut stat = single(tally.value(channel), time);
    stat.observe(tally.min, time);
    stat.observe(tally.max, time);
    stat
}

pub fn single(value: f64, time: Timestamp) -> Stat {
    let mut stat = Stat::EMPTY;
    stat.observe(value, time);
    stat.add(Nature::Level, value, 1.0);
    stat
}

/// Summaries by their spans' numbers. A copy shares all but the one that is still changing.
#[derive(Debug, Clone, Default)]
pub struct Series {
    closed: Arc<Vec<(i64, Stat)>>,
    open: Option<(i64, Stat)>,
}

impl Series {
    /// After the clock is put back, the open span takes what arrives until it is reached again.
    pub fn add(&mut self, number: i64, stat: &Stat, oldest: i64) {
        match &mut self.open {
            Some((open, so_far)) if *open >= number => so_far.merge(stat),
            open => {
                let closed = Arc::make_mut(&mut self.closed);
                closed.extend(open.replace((number, *stat)));
                closed.drain(..closed.partition_point(|(number, _)| *number < oldest));
            }
        }
    }

    pub fn within(&self, numbers: RangeInclusive<i64>) -> impl Iterator<Item = &(i64, Stat)> {
        let first = self.closed.partition_point(|(number, _)| number < numbers.start());
        let open = self.open.as_ref().filter(|(number, _)| number >= numbers.start());
        self.closed[first..]
            .iter()
            .chain(open)
            .take_while(move |(number, _)| number <= numbers.end())
    }

    pub fn stat(&self, numbers: RangeInclusive<i64>) -> Stat {
        self.within(numbers).map(|(_, stat)| *stat).collect()
    }
}

/// One channel over time.
#[derive(Debug, Clone, Default)]
pub struct Track {
    pub latest: Option<(Timestamp, f64)>,
    pub slices: Series,
    pub days: Series,
}

impl Track {
    /// The time between two instants starts at the nearest slice.
    pub fn gather(&self, period: Period, history: &History) -> Stat {
        if let Period::Between(start, end) = period {
            // A slice that starts as the period ends is the next one's, unless it is the last.
            let is_last = self.latest.is_none_or(|(time, _)| time <= end);
            let end = if is_last { end } else { end.plus(-1) };
            return self.slices.stat(start.plus(SLICE / 2).floor(SLICE).seconds()..=end.seconds());
        }
        let numbers =
            history.runs(period).map(|run| day_number(run.start().0)..=day_number(run.end().0));
        numbers.map(|numbers| self.days.stat(numbers)).collect()
    }
}

#[derive(Debug, Clone, Default)]
pub struct Channels {
    pub tracks: BTreeMap<Arc<str>, Track>,
    /// The last interval, in a running service.
    pub now: Arc<Interval>,
    /// The intervals that the store does not hold yet.
    pub unsaved: Vec<Arc<Interval>>,
}

impl Channels {
    pub fn take(&mut self, interval: Interval, calendar: &Calendar) {
        let time = interval.time;
        let [slice, day] = [Grain::Slice, Grain::Day].map(|grain| grain.number(time, calendar));
        for (channel, tally) in &interval.heard {
            let (track, stat) = (self.track(&channel.id), summary(channel, tally, time));
            track.latest = Some((time, tally.value(channel)));
            track.slices.add(slice, &stat, slice - SLICES_KEPT);
            track.days.add(day, &stat, i64::MIN);
        }
        self.now = Arc::new(interval);
        if !self.now.heard.is_empty() {
            self.unsaved.push(Arc::clone(&self.now));
        }
    }

    pub fn track(&mut self, id: &str) -> &mut Track {
        self.tracks.entry(id.into()).or_default()
    }

    /// A channel's last value and its time, unless it has gone silent.
    pub fn present(
        &self,
        id: &str,
        now: Timestamp,
        interval_millis: u32,
    ) -> Option<(Timestamp, f64)> {
        let silent = (f64::from(interval_millis) / 500.0).max((15 * MINUTE) as f64);
        self.tracks.get(id)?.latest.filter(|(time, _)| now.since(*time) <= silent)
    }
}
