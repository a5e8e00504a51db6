//! Quality control: the values that are not used.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::amounts::TOO_MUCH;
use super::spikes::Spikes;
use crate::time::{HOUR, MINUTE, Timestamp};
use crate::weather::Quantity::Rain;
use crate::weather::Sensor;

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

/// A value that was used, and must be taken out of the rows and days again.
#[derive(Debug, Clone, PartialEq)]
pub struct Withdrawn {
    pub sensor: Sensor,
    pub times: RangeInclusive<Timestamp>,
    /// For an amount, how much of it goes.
    pub amount: Option<f64>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Quality {
    #[serde(flatten)]
    pub spikes: Spikes,
    /// Each sensor's last rejection that was kept.
    told: Vec<(Option<Sensor>, Option<f64>, Timestamp)>,
}

impl Quality {
    /// Whether a rejection is worth keeping. A broken sensor gets one a minute, and a stuck one
    /// gets one an hour.
    pub fn is_news(&mut self, rejected: &Rejected) -> bool {
        let Rejected { time, sensor, value, .. } = *rejected;
        let repeats = |&(told, told_value, when): &(_, Option<f64>, Timestamp)| {
            let quiet = if told_value == value && sensor.is_some() { HOUR } else { MINUTE };
            told == sensor && (when..when.plus(quiet)).contains(&time)
        };
        // Each loss of rain is kept, so that they add up to what is missing.
        let is_lost_rain = sensor == Some(Rain.into()) && rejected.reason != TOO_MUCH;
        if !is_lost_rain && self.told.iter().any(repeats) {
            return false;
        }
        self.told.retain(|(told, ..)| *told != sensor);
        self.told.push((sensor, value, time));
        true
    }
}
