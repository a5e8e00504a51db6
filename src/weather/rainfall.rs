//! The rain of the last day or so, for totals over a moving window.
//!
//! Rain that a counter gained in a silence has no time of its own. It sets a record only in a
//! window that holds all of that silence.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use super::Quantity::{Rain, Rain24Hours, RainHour};
use super::pipeline::tidy;
use super::{Row, Values};
use crate::time::{DAY, HOUR, MINUTE, Timestamp, Zone};

/// The rows that had rain, oldest first.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Rainfall {
    falls: VecDeque<Fall>,
    /// Those whose rain may be older than the row. Their `seconds` are the row's rain span.
    loose: VecDeque<Fall>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Fall {
    time: Timestamp,
    seconds: i64,
    rain: f64,
    /// All the rain before it, so that any window costs one search.
    before: f64,
}

impl Fall {
    fn start(&self) -> Timestamp {
        self.time.plus(-self.seconds)
    }
}

impl Rainfall {
    /// Seconds that are remembered: the longest day, and a little more.
    pub const MEMORY: i64 = 26 * HOUR;
    /// The most seconds that rain may have taken to fall and still say how hard it is raining.
    pub const LONGEST_FOR_RATE: i64 = 15 * MINUTE;

    pub fn add(&mut self, row: &Row) {
        for falls in [&mut self.falls, &mut self.loose] {
            while falls.pop_front_if(|fall| fall.time < row.time.plus(-Self::MEMORY)).is_some() {}
        }
        if let Some(rain) = row.values.get(Rain).filter(|rain| *rain > 0.0) {
            let span = row.rain_span();
            let falls = if span.is_some() { &mut self.loose } else { &mut self.falls };
            let before = falls.back().map_or(0.0, |last| last.before + last.rain);
            let seconds = span.unwrap_or(row.seconds.into());
            falls.push_back(Fall { time: row.time, seconds, rain, before });
        }
    }

    /// Forgets rain that was wrongly counted in some rows, so that it sets no later record.
    pub fn take_back(&mut self, times: &RangeInclusive<Timestamp>, mut amount: f64) {
        for falls in [&mut self.loose, &mut self.falls] {
            let mut taken = 0.0;
            for fall in falls {
                fall.before -= taken;
                let part = if times.contains(&fall.time) { fall.rain.min(amount) } else { 0.0 };
                (fall.rain, amount, taken) = (fall.rain - part, amount - part, taken + part);
            }
        }
    }

    /// The rain of the rows after `start`.
    pub fn after(&self, start: Timestamp) -> f64 {
        self.within(start, i64::MAX)
    }

    /// The same, without loose rain that may have taken more than so many `seconds` to fall.
    pub fn within(&self, start: Timestamp, seconds: i64) -> f64 {
        let loose = self.loose_after(start).filter(|fall| fall.seconds <= seconds);
        tidy(loose.fold(self.since(start, 0), |sum, fall| sum + fall.rain))
    }

    /// `RainHour` and `Rain24Hours` at the time of the last row, as records go by them.
    pub fn totals(&self, time: Timestamp, zone: &Zone) -> Values {
        // Most days are dry, and the zone is slow to ask.
        let is_dry = self.falls.is_empty() && self.loose.is_empty();
        let day = if is_dry { DAY } else { time.since(day_before(time, zone)) as i64 };
        let window = |seconds: i64| {
            let start = time.plus(-seconds);
            let inside = self.loose_after(start).filter(|fall| fall.start() >= start);
            tidy(inside.fold(self.since(start, seconds), |sum, fall| sum + fall.rain))
        };
        Values::from_iter([(RainHour, window(HOUR)), (Rain24Hours, window(day))])
    }

    /// Millimetres an hour over the last five minutes, as Cumulus has it for a station with no rate.
    /// Rain that took longer to fall is divided by that longer time.
    pub fn rate(&self, time: Timestamp) -> f64 {
        let (start, window) = (time.plus(-5 * MINUTE), 5 * MINUTE);
        let mut rain = self.since(start, window);
        let mut end = self.falls.back().map_or(start, |last| last.time.max(start));
        let mut first = if rain > 0.0 { start } else { time };
        for fall in self.loose_after(start).filter(|it| it.seconds <= Self::LONGEST_FOR_RATE) {
            (rain, first, end) = (rain + fall.rain, first.min(fall.start()), end.max(fall.time));
        }
        tidy(rain * (HOUR as f64 / end.since(first).max(window as f64)))
    }

    fn loose_after(&self, start: Timestamp) -> impl Iterator<Item = &Fall> {
        self.loose.iter().rev().take_while(move |fall| fall.time > start)
    }

    /// A long row that began before a `window` counts only if the window lies within it, and then
    /// only by that share. Otherwise its rain may all have fallen outside.
    fn since(&self, start: Timestamp, window: i64) -> f64 {
        let first = self.falls.get(self.falls.partition_point(|fall| fall.time <= start));
        let Some((first, last)) = first.zip(self.falls.back()) else { return 0.0 };
        let is_cut = window > 0 && first.start() < start;
        let share = match () {
            () if is_cut
                && first.seconds > Self::LONGEST_FOR_RATE
                && first.time < start.plus(window) =>
            {
                0.0
            }
            () if is_cut && first.seconds > window => {
                first.time.since(start) / first.seconds as f64
            }
            () => 1.0,
        };
        tidy(last.before + last.rain - first.before - first.rain * (1.0 - share.min(1.0)))
    }
}

/// The same time on yesterday's wall clock, which is where Cumulus starts its "24 hours" of rain.
pub(super) fn day_before(time: Timestamp, zone: &Zone) -> Timestamp {
    let earlier = time.plus(-DAY);
    earlier.plus(i64::from(zone.offset(time) - zone.offset(earlier)).clamp(-HOUR, HOUR))
}
