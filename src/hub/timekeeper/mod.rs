//! The service's own time, and how far it can be trusted.
//!
//! It is the wall clock's time until that jumps. Then it runs on by the time since boot, while
//! `evidence` decides whether the jump was a correction or a fault.

mod doubt;
mod evidence;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use doubt::Doubt;
use evidence::Evidence;

use crate::time::{Clock, Timestamp};

/// 2020-01-01, in milliseconds. A computer or station that says it is earlier has lost its time.
const FLOOR: i64 = 1_577_836_800_000;

pub struct Timekeeper {
    wall: Clock,
    evidence: Mutex<Evidence>,
}

/// What the history says about the time.
#[derive(Debug, Clone, Copy, Default)]
pub struct Recorded {
    /// The last reading.
    pub newest: Option<Timestamp>,
    /// The last reading that was not dated by a clock that may yet prove wrong.
    pub firm: Option<Timestamp>,
    /// The last reading before the service started.
    pub at_start: Option<Timestamp>,
    /// Whether the computer has booted since the service last recorded.
    pub rebooted: bool,
}

/// The outcome of a look at the clocks.
#[derive(Debug, Clone, Copy)]
pub struct Verdict {
    /// Milliseconds by which the service's time has just been moved, if it has.
    pub moved: Option<i64>,
    pub doubt: Option<Doubt>,
    /// Whether the station's clock or a time server agrees with the service's time.
    pub is_vouched_for: bool,
    /// Whether readings taken now may need another date later.
    pub is_provisional: bool,
}

impl Timekeeper {
    pub fn new(wall: Clock) -> Self {
        let (time, uptime) = read(&wall);
        let evidence = Evidence::new(time, uptime, wall.computer().is_none());
        Self { wall, evidence: Mutex::new(evidence) }
    }

    pub fn now(&self) -> Timestamp {
        self.look().now()
    }

    pub fn doubt(&self) -> Option<Doubt> {
        self.look().doubt()
    }

    /// Milliseconds by which the service's time has been moved in all.
    pub fn moved(&self) -> i64 {
        self.look().moved
    }

    /// Takes the time that the station's own clock shows at this moment.
    pub fn station_says(&self, time: Timestamp) {
        self.look().hear_station(time);
    }

    /// Whether a logger's records would be recorded. If not, its driver is started again later.
    pub fn takes_records(&self) -> bool {
        self.look().takes_records()
    }

    /// Whether the station's clock may be set from ours, or its logger cleared.
    pub fn may_set_station(&self) -> bool {
        self.look().may_set_station()
    }

    /// Weighs the evidence. Only this moves the service's time, so only the recorder calls it.
    pub fn review(&self, recorded: Recorded) -> Verdict {
        let is_synchronised = self.wall.computer().is_some_and(|it| it.is_synchronised());
        self.look().review(recorded, is_synchronised)
    }

    /// The present boot's name.
    pub fn boot(&self) -> Option<String> {
        self.wall.computer()?.boot()
    }

    fn look(&self) -> MutexGuard<'_, Evidence> {
        let mut evidence = self.evidence.lock().unwrap_or_else(PoisonError::into_inner);
        let (time, uptime) = read(&self.wall);
        evidence.observe(time, uptime);
        evidence
    }
}

/// The wall clock and the time since boot, in milliseconds. A made-up clock never jumps.
fn read(wall: &Clock) -> (i64, i64) {
    let Some(computer) = wall.computer() else {
        let time = wall.now().millis();
        return (time, time);
    };
    // A suspend between the two readings would look like a jump, so they are read again.
    let mut pair = (0, computer.uptime());
    for _ in 0..3 {
        let before = pair.1;
        pair = (wall.now().millis(), computer.uptime());
        if pair.1 - before < 1000 {
            break;
        }
    }
    pair
}
