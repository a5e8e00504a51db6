//! When messages are due.

use std::sync::Arc;

use crate::config::Cadence;
use crate::site::Output;
use crate::time::{DAY, HOUR, Timestamp};
use crate::weather::{Raised, Snapshot};

/// When a call or statement is made.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum When {
    /// Every so many seconds on the wall clock, counted from `offset` seconds after midnight.
    Every {
        seconds: u32,
        offset: u32,
    },
    Rollover,
    Start,
}

impl When {
    pub const fn every(seconds: u32) -> Self {
        Self::Every { seconds, offset: 0 }
    }
}

/// The endings of Cumulus's ten places for a list: `Key`, then `Key1` to `Key9`.
pub const PLACES: &[&str] = &["", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
/// Cumulus's list of the minutes that divide an hour, from -1, which is none of them.
pub const MINUTES: &[&str] =
    &["The usual", "1", "2", "3", "4", "5", "6", "10", "12", "15", "20", "30", "60"];

/// The schedule for a choice from [`MINUTES`].
pub fn every_minutes(choice: i32) -> Option<When> {
    let minutes: u32 = MINUTES.get(usize::try_from(choice + 1).ok()?)?.parse().ok()?;
    Some(When::every(minutes * 60))
}

/// A pass over the site that has ended, and its files.
pub type Pass = (Cadence, Vec<Output>);

/// The present, and what has happened since the last moment.
pub struct Moment<'a> {
    pub snapshot: &'a Snapshot,
    pub previous: &'a Snapshot,
    pub passes: &'a [Pass],
}

impl Moment<'_> {
    /// Whether the station is sending. Its last reading must not go out again as news.
    pub fn is_live(&self) -> bool {
        is_live(self.snapshot)
    }

    #[cfg(feature = "mqtt")]
    pub fn has_new_reading(&self) -> bool {
        self.is_live() && self.snapshot.current.time != self.previous.current.time
    }

    /// The alarms that have just gone on.
    pub fn fired(&self) -> impl Iterator<Item = &Raised> {
        let before = |raised: &Raised| self.previous.current.alarms.get(raised.alarm)?.since;
        self.snapshot.current.alarms.on().filter(move |raised| raised.since != before(raised))
    }

    /// If a day has just ended, the station as it then stood. Cumulus makes its rollover calls
    /// before it clears the day, so owners write them with today's tags.
    fn closed_day(&self) -> Option<Snapshot> {
        let date =
            Some(self.previous.today.date).filter(|date| *date < self.snapshot.today.date)?;
        let mut closed = self.previous.at(self.snapshot.settings.calendar.end(date));
        if let Some(day) = self.snapshot.day(date) {
            closed.today = Arc::new(day.clone());
        }
        Some(closed)
    }
}

pub fn is_live(snapshot: &Snapshot) -> bool {
    let silence = snapshot.settings.pipeline.sensor_seconds;
    snapshot.current.time.is_some_and(|time| snapshot.now <= time.plus(silence))
}

/// Follows one schedule on the wall clock.
pub struct Timer {
    when: When,
    /// The start of the last period seen, in seconds on the wall clock.
    period: Option<i64>,
}

impl Timer {
    pub fn new(when: When) -> Self {
        Self { when, period: None }
    }

    /// If the time has come, what the tags are to be read from.
    pub fn due(&mut self, moment: &Moment) -> Option<Snapshot> {
        let snapshot = moment.snapshot;
        let due = match self.when {
            When::Rollover => return moment.closed_day(),
            When::Start => self.period.replace(0).is_none(),
            When::Every { seconds, offset } => {
                let offset =
                    i64::from(snapshot.settings.zone().offset(snapshot.now)) - i64::from(offset);
                self.begins_period(snapshot.now.plus(offset), seconds.into()) && moment.is_live()
            }
        };
        due.then(|| snapshot.clone())
    }

    fn begins_period(&mut self, wall: Timestamp, length: i64) -> bool {
        let period = wall.seconds() - wall.seconds().rem_euclid(DAY) % length.max(1);
        // What is done once a day is not done again when the clocks go back.
        if length > HOUR && self.period.is_some_and(|last| (1..=DAY).contains(&(last - period))) {
            return false;
        }
        self.period.replace(period).is_some_and(|last| last != period)
    }

    /// A message that may be sent late is stale when the next is due.
    pub fn expiry(&self, now: Timestamp) -> Timestamp {
        match self.when {
            When::Every { seconds, .. } => now.plus(seconds.into()),
            When::Rollover | When::Start => Timestamp::MAX,
        }
    }
}

/// Due at once, and then whenever so many seconds have passed. Networks limit the time between
/// readings, and ask that stations do not all report on the same minute.
pub struct Pace {
    seconds: f64,
    last: Option<Timestamp>,
}

impl Pace {
    pub fn new(seconds: impl Into<f64>) -> Self {
        Self { seconds: seconds.into(), last: None }
    }

    pub fn due(&mut self, now: Timestamp) -> bool {
        let due = self.last.is_none_or(|last| now.since(last).abs() >= self.seconds);
        self.last = if due { Some(now) } else { self.last };
        due
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_daily_time_in_the_hour_that_repeats_is_kept_once() {
        let mut timer = Timer::new(When::every(86_400));
        let walls = [DAY - 1, DAY, DAY - 1800, DAY, 2 * DAY];
        let begun = walls.map(|wall| timer.begins_period(Timestamp::from_seconds(wall), DAY));
        assert_eq!(begun, [false, true, false, false, true]);
    }
}
