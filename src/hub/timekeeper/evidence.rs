//! The rules by which a clock is believed. All numbers here are milliseconds.

use super::{Doubt, FLOOR, Recorded, Verdict};
use crate::time::{self, Timestamp};

const MINUTE: i64 = time::MINUTE * 1000;
const HOUR: i64 = time::HOUR * 1000;
const DAY: i64 = time::DAY * 1000;

/// Steps that only correct drift, and are followed at once. The pipeline takes a reading that is a
/// minute late.
const DRIFT: std::ops::RangeInclusive<i64> = -50_000..=90_000;
/// A station's clock agrees with ours within the first, and contradicts it beyond the second.
const AGREEING: i64 = 90_000;
const CONTRADICTING: i64 = 5 * MINUTE;
/// A computer with no battery is out by the length of a power cut. A larger jump is more often a
/// fault in a time source.
const LONGEST_CUT: i64 = 60 * DAY;
/// How long after a boot the network and its time server are waited for.
const BOOTING: i64 = 5 * MINUTE;
/// How long a time must stand if nothing speaks for it, after a jump that was expected and at most.
const SETTLING: i64 = 15 * MINUTE;
const PROBATION: i64 = HOUR;
/// After so long, a time that nothing has vouched for is taken as right.
const PROVISIONAL: i64 = 3 * DAY;

#[derive(Default)]
pub(super) struct Evidence {
    is_made_up: bool,
    wall: i64,
    uptime: i64,
    /// How far the wall clock is ahead of the service's time, while a jump is in doubt.
    jump: i64,
    /// The uptime at that jump, and when the service's time was last taken from the wall clock.
    jumped_at: i64,
    taken_at: i64,
    /// The uptime until which a jump that was followed is still in doubt.
    settled_at: i64,
    /// The sum of the jumps that were followed.
    pub moved: i64,
    /// The station's time less the uptime.
    station: Option<i64>,
    is_synchronised: bool,
    /// Whether the service's time has been vouched for, or has stood long enough.
    is_confirmed: bool,
    recorded: Recorded,
    /// Whether the recorder was told to hold readings at its last review.
    was_holding: bool,
}

impl Evidence {
    pub fn new(wall: i64, uptime: i64, is_made_up: bool) -> Self {
        let settled_at = i64::MIN;
        Self { is_made_up, wall, uptime, taken_at: uptime, settled_at, ..Self::default() }
    }

    pub fn observe(&mut self, wall: i64, uptime: i64) {
        let step = (wall - self.wall) - (uptime - self.uptime);
        (self.wall, self.uptime) = (wall, uptime);
        if !DRIFT.contains(&step) {
            let jump = self.jump + step;
            self.jump = if DRIFT.contains(&jump) { 0 } else { jump };
            self.jumped_at = uptime;
        }
    }

    pub fn hear_station(&mut self, time: Timestamp) {
        self.station = (time.millis() >= FLOOR).then(|| time.millis() - self.uptime);
    }

    pub fn now(&self) -> Timestamp {
        Timestamp::from_millis(self.wall - self.jump)
    }

    pub fn review(&mut self, recorded: Recorded, is_synchronised: bool) -> Verdict {
        (self.recorded, self.is_synchronised) = (recorded, is_synchronised);
        let moved = (self.jump != 0 && self.is_correction()).then(|| self.follow());
        self.is_confirmed |= self.is_vouched_for() || (self.jump == 0 && self.age() >= PROVISIONAL);
        self.was_holding = self.holds_readings();
        Verdict {
            moved,
            doubt: self.doubt(),
            is_vouched_for: self.is_vouched_for(),
            is_provisional: !self.is_made_up && (self.jump != 0 || !self.is_confirmed),
        }
    }

    pub fn doubt(&self) -> Option<Doubt> {
        let behind = self.recorded.newest.filter(|newest| *newest > self.now().plus(time::MINUTE));
        if self.is_made_up {
            return behind.map(Doubt::Behind);
        }
        let is_open = !self.is_confirmed && !self.is_vouched_for();
        let lead = self.dispute().filter(|_| is_open);
        let station = |lead| Timestamp::from_millis(self.now().millis() + lead);
        if self.now().millis() < FLOOR {
            Some(Doubt::Unset)
        } else if let Some(lead) = lead.filter(|lead| self.seems_stale(*lead)) {
            Some(Doubt::Stale(station(lead)))
        } else if is_open && self.recorded.rebooted && self.uptime < BOOTING && self.moved == 0 {
            Some(Doubt::Booting)
        } else if let Some(newest) = behind {
            Some(Doubt::Behind(newest))
        } else if self.jump != 0 {
            Some(Doubt::Jumped(self.jump / 1000))
        } else if let Some(lead) = lead.filter(|lead| *lead < 0 && self.age() < PROBATION) {
            Some(Doubt::Ahead(station(lead)))
        } else {
            (is_open && self.uptime < self.settled_at).then_some(Doubt::Settling)
        }
    }

    /// A console's clock is the only witness that many computers have, so one that disputes ours
    /// is left alone until ours has stood for a day.
    pub fn may_set_station(&self) -> bool {
        let is_sure = self.is_made_up || self.is_confirmed || self.age() >= DAY;
        self.takes_records() && self.doubt().is_none() && (is_sure || self.dispute().is_none())
    }

    pub fn takes_records(&self) -> bool {
        !self.was_holding && !self.holds_readings()
    }

    fn holds_readings(&self) -> bool {
        self.doubt().is_some_and(Doubt::holds_readings)
    }

    /// Whether the jump in doubt has put the wall clock right.
    fn is_correction(&self) -> bool {
        if self.wall < FLOOR {
            return false;
        }
        let (size, stood) = (self.jump.abs(), self.uptime - self.jumped_at);
        if self.holds_readings() {
            return true;
        }
        match self.station_prefers_wall() {
            Some(true) => return true,
            Some(false) if !self.is_synchronised => return stood >= DAY,
            _ => {}
        }
        if self.is_synchronised {
            return size <= LONGEST_CUT || stood >= PROBATION || self.is_expected();
        }
        // The history says that it cannot be so early, unless that was itself dated far ahead.
        if self.recorded.firm.is_some_and(|firm| self.wall < firm.millis() - PROBATION) {
            return stood >= if size > LONGEST_CUT { PROBATION } else { DAY };
        }
        self.is_expected() || stood >= size.min(PROBATION)
    }

    /// Whether this is the kind of jump that follows a start with a wrong clock.
    fn is_expected(&self) -> bool {
        let fits = self.gap_after(self.recorded.firm).is_none_or(|gap| gap + self.jump >= 0);
        let is_likely = if self.jump > 0 { self.jump <= LONGEST_CUT } else { fits };
        !self.is_confirmed && (self.is_return() || (is_likely && self.age() < PROBATION))
    }

    /// Whether the wall clock is back where it was before the jumps that were followed.
    fn is_return(&self) -> bool {
        DRIFT.contains(&(self.moved + self.jump))
    }

    fn follow(&mut self) -> i64 {
        let was_wrong = self.doubt().is_some_and(|it| it.holds_readings() && it != Doubt::Booting);
        let is_untried = self.uptime - self.jumped_at < SETTLING.min(self.jump.abs());
        let settles = is_untried && !was_wrong && !self.is_return();
        self.settled_at = if settles { self.uptime + SETTLING } else { i64::MIN };
        (self.taken_at, self.is_confirmed) = (self.uptime, false);
        self.moved += self.jump;
        std::mem::take(&mut self.jump)
    }

    fn is_vouched_for(&self) -> bool {
        let agrees = self.station_lead().is_some_and(|lead| lead.abs() <= AGREEING);
        self.jump == 0 && self.wall >= FLOOR && (self.is_synchronised || agrees)
    }

    /// How far the station's clock is ahead of the service's time.
    fn station_lead(&self) -> Option<i64> {
        self.station.map(|station| station + self.uptime - self.now().millis())
    }

    /// Which side of a jump the station is on, if it is near either.
    fn station_prefers_wall(&self) -> Option<bool> {
        let lead = self.station_lead()?;
        let (from_ours, from_wall) = (lead.abs(), (lead - self.jump).abs());
        (from_ours.min(from_wall) <= CONTRADICTING).then_some(from_wall < from_ours)
    }

    /// The station's lead, if it speaks against our time. It does not if the history shows it to be
    /// wrong, or if it is behind by no more than a wrong zone would make it.
    fn dispute(&self) -> Option<i64> {
        let (lead, stored) = (self.station_lead()?, self.recorded.at_start?);
        let is_possible = self.now().millis() + lead >= stored.millis();
        (is_possible && !(-DAY..=CONTRADICTING).contains(&lead)).then_some(lead)
    }

    /// Whether the computer seems to have started at the time when it went off. The station's
    /// clock may be the wrong one, so this is not believed for long.
    fn seems_stale(&self, lead: i64) -> bool {
        let patience =
            if self.recorded.rebooted { lead.clamp(SETTLING, 6 * HOUR) } else { SETTLING };
        lead > 0
            && self.age() < patience
            && self.gap_after(self.recorded.at_start).is_some_and(|gap| gap < HOUR)
    }

    /// From a reading to the moment when our time was taken from the wall clock.
    fn gap_after(&self, reading: Option<Timestamp>) -> Option<i64> {
        reading.map(|time| self.now().millis() - self.age() - time.millis())
    }

    fn age(&self) -> i64 {
        self.uptime - self.taken_at
    }
}
