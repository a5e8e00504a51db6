//! The station's own day, at whose start it clears its daily rain and top gust.

use crate::time::{Calendar, HOUR, MINUTE, Rollover, Timestamp, Zone};

/// Seconds. Rain from a longer time cannot be given to one day.
pub const LONGEST_DAY: i64 = 25 * HOUR;
/// Seconds without a reading that are a silence, and not the wait for the next.
pub const SILENCE: i64 = 2 * MINUTE;
/// Seconds by which a console's clock may be out.
const DRIFT: i64 = 15 * MINUTE;

#[derive(Clone, Copy)]
pub struct StationDay<'a> {
    pub zone: &'a Zone,
    /// When the station was last seen to start a day. Until then it is taken to be midnight.
    pub seen: Option<Timestamp>,
}

impl StationDay<'_> {
    /// The start of the day that `time` is in.
    pub fn start(&self, time: Timestamp) -> Timestamp {
        let hour = self.seen.map_or(0, |seen| (self.local(seen) + HOUR / 2) / HOUR % 24);
        let rollover = Rollover { minutes: (hour * 60) as _, later_in_summer: false };
        let calendar = Calendar { zone: self.zone.clone(), rollover };
        calendar.start(calendar.day_at(time))
    }

    /// Whether a day may have started between two times, by the console's clock.
    pub fn turns(&self, from: Timestamp, to: Timestamp) -> bool {
        self.start(to.plus(DRIFT)) >= from.plus(-DRIFT)
    }

    pub fn is_on_the_hour(&self, time: Timestamp) -> bool {
        (self.local(time) + MINUTE) % HOUR <= 3 * MINUTE
    }

    /// The start of a day that began in the silence between two readings of a daily figure. A
    /// figure that has not changed may still be yesterday's.
    pub fn began_unseen(
        &self,
        (before, from): (f64, Timestamp),
        (after, to): (f64, Timestamp),
    ) -> Option<Timestamp> {
        if to <= from.plus(SILENCE) {
            return None;
        }
        let start = self.start(to);
        let is_new = after < before
            || (after > before && to >= start.plus(DRIFT) && from <= start.plus(-DRIFT))
            || to > from.plus(LONGEST_DAY);
        (from < start && is_new).then_some(start)
    }

    fn local(&self, time: Timestamp) -> i64 {
        (time.seconds() + i64::from(self.zone.offset(time))).rem_euclid(24 * HOUR)
    }
}
