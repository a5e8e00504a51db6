//! Quality control: limits, and a spike filter that lets a real front through.

use serde::{Deserialize, Serialize};

use crate::config::pipeline::Limits;
use crate::time::{HOUR, MINUTE, Timestamp};
use crate::weather::Sensor;

/// A jump is real once so many readings agree, over at least so many seconds: a console repeats
/// one bad value until its sensor next reports.
const WITNESSES: u32 = 3;
const WITNESS_SECONDS: f64 = 30.0;
/// The believable step grows by its own size in each such time without a reading.
const STEP_SECONDS: f64 = 30.0 * MINUTE as f64;

/// A value that was not used.
#[derive(Debug, Clone, PartialEq)]
pub struct Rejected {
    pub time: Timestamp,
    /// `None` when a whole reading was set aside.
    pub sensor: Option<Sensor>,
    pub value: Option<f64>,
    pub reason: String,
}

impl Rejected {
    pub(super) fn new(time: Timestamp, sensor: Sensor, value: f64, reason: &str) -> Self {
        Self { time, sensor: Some(sensor), value: Some(value), reason: reason.to_owned() }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Quality {
    jumps: Vec<Jump>,
    /// Each sensor's last rejection that was kept.
    told: Vec<(Option<Sensor>, Option<f64>, Timestamp)>,
}

/// A sensor that has left its last good value.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Jump {
    sensor: Sensor,
    value: f64,
    since: Timestamp,
    witnesses: u32,
}

impl Quality {
    /// Why a value should not be used, given the sensor's `last` good one.
    pub fn fault(
        &mut self,
        sensor: Sensor,
        value: f64,
        time: Timestamp,
        last: Option<(f64, Timestamp)>,
        rules: &Limits,
    ) -> Option<&'static str> {
        if !sensor.quantity.limits(rules).contains(&value) {
            return Some("outside the limits");
        }
        let (step, (good, heard)) =
            sensor.quantity.step(rules).zip(last).filter(|_| rules.spike_filter)?;
        let index = self.jumps.iter().position(|jump| jump.sensor == sensor);
        let earlier = index.map(|index| self.jumps.swap_remove(index));
        if (value - good).abs() <= step * (1.0 + time.since(heard) / STEP_SECONDS) {
            return None;
        }
        let jump = match earlier.filter(|jump| (value - jump.value).abs() <= step) {
            Some(jump) => Jump { value, witnesses: jump.witnesses + 1, ..jump },
            None => Jump { sensor, value, since: time, witnesses: 1 },
        };
        if jump.witnesses >= WITNESSES && time.since(jump.since) >= WITNESS_SECONDS {
            return None;
        }
        self.jumps.push(jump);
        Some("a sudden jump")
    }

    /// Whether a rejection is worth keeping. A broken sensor gets one a minute, and a stuck one
    /// gets one an hour.
    pub fn is_news(&mut self, rejected: &Rejected) -> bool {
        let Rejected { time, sensor, value, .. } = *rejected;
        let repeats = |&(told, told_value, when): &(_, Option<f64>, Timestamp)| {
            let quiet = if told_value == value && sensor.is_some() { HOUR } else { MINUTE };
            told == sensor && (when..when.plus(quiet)).contains(&time)
        };
        if self.told.iter().any(repeats) {
            return false;
        }
        self.told.retain(|(told, ..)| *told != sensor);
        self.told.push((sensor, value, time));
        true
    }
}
