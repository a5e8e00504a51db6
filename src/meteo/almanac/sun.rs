//! The sun's position, good to 0.01° (chapter 25).

use sunrise::{Coordinates, SolarDay, SolarEvent};

use super::sky::{Place, centuries, cos, height_sine, sin};
use crate::time::{Datelike, HOUR, Timestamp};

/// Where the sun is, seen from a place on the earth.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SunPosition {
    /// Degrees of its centre above the horizon, with no refraction.
    pub elevation: f64,
    /// Astronomical units.
    pub distance: f64,
}

impl SunPosition {
    pub fn at(time: Timestamp, latitude: f64, longitude: f64) -> Self {
        let (along, distance) = orbit(centuries(time));
        let place = seen(time, along, distance);
        let sine = height_sine(latitude, place.declination, place.hour_angle + longitude);
        Self { elevation: sine.clamp(-1.0, 1.0).asin().to_degrees(), distance }
    }
}

/// When the `sunrise` crate puts the events of the day that begins at `start`. It holds the sun's
/// place for the whole day, so a time may be minutes out, or be missing near a polar day or night.
pub(super) fn estimates(
    start: Timestamp,
    latitude: f64,
    longitude: f64,
    events: [SolarEvent; 2],
) -> Vec<Timestamp> {
    // Its dates are by the sun, which near the date line are not the wall calendar's.
    let date = start.plus(12 * HOUR + (longitude * 240.0) as i64).utc().date();
    let place = Coordinates::new(latitude, longitude).filter(|_| (1..9999).contains(&date.year()));
    let day = place.map(|place| SolarDay::new(place, date));
    let times = events.into_iter().filter_map(|event| day?.event_time(event));
    times.map(|time| Timestamp::from_seconds(time.timestamp())).collect()
}

pub(super) fn mean_anomaly(t: f64) -> f64 {
    357.529_11 + (35_999.050_29 - 0.000_153_7 * t) * t
}

/// Ecliptic longitude, with aberration, and distance in astronomical units.
pub(super) fn orbit(t: f64) -> (f64, f64) {
    const ABERRATION: f64 = 0.005_69;
    let mean = 280.466_46 + (36_000.769_83 + 0.000_303_2 * t) * t;
    let anomaly = mean_anomaly(t);
    let centre = (1.914_602 - 0.004_817 * t) * sin(anomaly)
        + (0.019_993 - 0.000_101 * t) * sin(2.0 * anomaly)
        + 0.000_289 * sin(3.0 * anomaly);
    let eccentricity = 0.016_708_634 - 0.000_042_037 * t;
    let distance =
        1.000_001_018 * (1.0 - eccentricity.powi(2)) / (1.0 + eccentricity * cos(anomaly + centre));
    (mean + centre - ABERRATION, distance)
}

pub(super) fn place(time: Timestamp) -> Place {
    let (along, distance) = orbit(centuries(time));
    seen(time, along, distance)
}

fn seen(time: Timestamp, along: f64, distance: f64) -> Place {
    // At one astronomical unit, in seconds of arc.
    let [radius, parallax] = [959.63, 8.794].map(|arc| arc / 3600.0 / distance);
    Place::new(time, along, 0.0, radius, parallax)
}
