//! Where a rain counter has been, so that its way back is recognised.

use serde::{Deserialize, Serialize};

use super::amounts::{Count, LAG, SURE, is_possible, is_restart, is_sure, tidy};
use super::station_day::LONGEST_DAY;
use crate::config::pipeline::Limits;
use crate::time::{DAY, HOUR, MINUTE, Timestamp};

/// How many of each are remembered.
const MOST: usize = 6;
/// Seconds of readings for which a doubtful rise stays provisional.
const PROVISIONAL: f64 = 300.0;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Detours {
    moves: Vec<Move>,
    /// The large ones, and the latest.
    rises: Vec<Rise>,
}

/// A change that was not rain.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Move {
    from: Count,
    to: Count,
    /// Whether the counter was due to be cleared then.
    was_due: bool,
    /// The rain that it has given since, and the rain that was recorded without it.
    counted: f64,
    missed: f64,
}

/// A change that was taken as rain.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Rise {
    pub from: Count,
    pub rain: f64,
    pub time: Timestamp,
    is_doubtful: bool,
    /// Seconds of readings that have borne it out.
    stood: f64,
}

impl Detours {
    pub fn moved(&mut self, from: Count, to: Count, was_due: bool) {
        self.rises.clear();
        self.moves.drain(..self.moves.len().saturating_sub(MOST - 1));
        self.moves.push(Move { from, to, was_due, counted: 0.0, missed: 0.0 });
    }

    /// Notes a good reading, which brought this much rain since `from`.
    pub fn rose(&mut self, from: Count, rain: f64, time: Timestamp, is_doubtful: bool) {
        let seconds = time.since(from.time).min(MINUTE as f64);
        self.rises.iter_mut().for_each(|rise| rise.stood += seconds);
        self.moves.iter_mut().for_each(|it| it.counted += rain);
        if rain > 0.0 {
            self.rises.retain(|rise| rise.rain > LAG || rise.is_provisional());
            self.rises.drain(..self.rises.len().saturating_sub(MOST - 1));
            let is_doubtful = (is_doubtful && rain > LAG) || rain > SURE;
            self.rises.push(Rise { from, rain, time, is_doubtful, stood: 0.0 });
        }
    }

    pub fn missed(&mut self, rain: f64) {
        self.moves.iter_mut().for_each(|it| it.missed += rain);
    }

    pub fn last_rise(&self) -> Option<&Rise> {
        self.rises.last()
    }

    /// If the counter is back from a move, where it would stand had no more rain fallen than has
    /// been recorded. `is_repeated` says that the reading before agreed with this one.
    pub fn take_return(
        &mut self,
        last: Count,
        now: Count,
        is_repeated: bool,
        limits: &Limits,
    ) -> Option<Count> {
        let back = self.moves.iter().enumerate();
        let back = back.filter(|(_, it)| it.is_back(last, now, is_repeated, limits));
        let (index, &Move { from, counted, missed, .. }) =
            back.max_by(|(_, a), (_, b)| a.from.value.total_cmp(&b.from.value))?;
        self.moves.truncate(index);
        self.rises.clear();
        Some(Count { value: (from.value + missed).min(now.value) + counted, ..from })
    }

    /// The rise that a fall goes back on, unless the counter is starting afresh.
    pub fn take_undone(&mut self, last: Count, now: Count) -> Option<Rise> {
        let index = self.rises.iter().rposition(|rise| {
            let was_glitch = rise.rain > SURE && now.time <= rise.time.plus(HOUR);
            let is_exact = now.value == rise.from.value && (now.value > 0.0 || was_glitch);
            now.time <= rise.time.plus(LONGEST_DAY)
                && now.value >= rise.from.value
                && last.value - now.value >= rise.rain / 2.0
                && (is_exact || !is_restart(last, now))
        })?;
        self.rises.drain(index..).next()
    }

    pub fn take_provisional(&mut self) -> Option<Rise> {
        let index = self.rises.iter().rposition(Rise::is_provisional)?;
        self.rises.drain(index..).next()
    }
}

impl Rise {
    fn is_provisional(&self) -> bool {
        self.is_doubtful && self.stood < PROVISIONAL
    }
}

impl Move {
    /// Whether a counter has come back in one step, and has not counted its way there.
    fn is_back(&self, last: Count, now: Count, is_repeated: bool, limits: &Limits) -> bool {
        let Self { from, to, counted, missed, .. } = *self;
        let is_within = |seconds: i64| now.time <= to.time.plus(seconds);
        let expected = Count { value: (from.value + missed).min(now.value), ..from };
        let over = tidy(now.value - expected.value);
        if now.value < from.value {
            return false;
        }
        if now.value < last.value {
            let is_near = is_sure(expected, now, limits) && over < last.value - now.value;
            let has_kept_count =
                if to.value > from.value { over >= counted - SURE } else { counted == 0.0 };
            return is_near && has_kept_count && is_within(7 * DAY);
        }
        let stood_still = last.value <= to.value;
        let is_leap = !is_sure(last, now, limits) && now.value - last.value > counted;
        let is_likely = match self.was_due {
            // One day's rain may well be as much as the last one's.
            true => (is_leap && over <= SURE) || (stood_still && over == 0.0 && from.value > SURE),
            false if stood_still => is_leap || is_within(LONGEST_DAY) || over == 0.0,
            false => is_within(2 * MINUTE) || (is_leap && is_within(7 * DAY)),
        };
        // More than is sure is taken only where the whole step would otherwise be rain.
        let could_be =
            is_sure(expected, now, limits) || (is_repeated && is_possible(last, now, limits));
        last.value < from.value && to.value < from.value && is_likely && could_be
    }
}
