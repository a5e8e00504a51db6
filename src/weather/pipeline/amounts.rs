//! How much rain is believable.

use serde::{Deserialize, Serialize};

use crate::config::pipeline::Limits;
use crate::time::{HOUR, MINUTE, Timestamp};

/// Millimetres in a minute that are believed at once: 300 mm an hour.
pub const SURE: f64 = 5.0;
/// Millimetres by which a counter may be late, as a WeatherLink Live's answers are on its
/// broadcasts.
pub const LAG: f64 = 2.0;
pub const TOO_MUCH: &str = "more or less rain than can fall";

/// A reading of a running total.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Count {
    pub value: f64,
    pub time: Timestamp,
}

/// Why so much rain cannot have fallen in so many seconds.
pub fn fault(rain: f64, seconds: i64, limits: &Limits) -> Option<&'static str> {
    // Many stations send often, but count only once a minute.
    let hours = seconds.max(MINUTE) as f64 / HOUR as f64;
    let most = (limits.rain_rate * hours).min(limits.rain_hour * hours.max(1.0).sqrt());
    (!(0.0..=most).contains(&rain)).then_some(TOO_MUCH)
}

/// Rounds away the noise of binary fractions, so that equal totals tie.
pub fn tidy(millimetres: f64) -> f64 {
    (millimetres * 1e6).round() / 1e6 + 0.0
}

pub fn is_restart(from: Count, to: Count) -> bool {
    to.value < from.value / 2.0 && to.value <= SURE
}

fn minutes(from: Count, to: Count) -> f64 {
    (to.time.since(from.time) / MINUTE as f64).max(1.0)
}

pub fn pace(from: Count, to: Count) -> f64 {
    (to.value - from.value) / minutes(from, to)
}

pub fn is_sure(from: Count, to: Count, limits: &Limits) -> bool {
    // Showers are short, so a longer wait does not make much more rain likely.
    is_possible(from, to, limits) && to.value - from.value <= SURE * minutes(from, to).sqrt() + 1e-6
}

pub fn is_possible(from: Count, to: Count, limits: &Limits) -> bool {
    fault(tidy(to.value - from.value), to.time.since(from.time) as i64, limits).is_none()
}
