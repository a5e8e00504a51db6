//! How much rain is believable.

use crate::config::pipeline::Limits;
use crate::time::{HOUR, MINUTE};

/// Millimetres in a minute that are believed at once: 300 mm an hour.
pub const SURE: f64 = 5.0;
/// Millimetres by which a counter may be late, as a WeatherLink Live's answers are on its
/// broadcasts.
pub const LAG: f64 = 2.0;
pub const TOO_MUCH: &str = "more or less rain than can fall";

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
