//! Sun and moon, from the formulas in Jean Meeus, *Astronomical Algorithms*, 2nd edition.
//!
//! Angles in the interface are degrees, with latitude north and longitude east.

mod moon;
mod passage;
mod sky;
mod sun;

pub use moon::Moon;
pub use passage::Passage;
pub use sun::SunPosition;

use sunrise::DawnType::Civil;
use sunrise::SolarEvent::{Dawn, Dusk, Sunrise, Sunset};

use crate::time::{Date, MetDay, Timestamp, Zone};
use passage::Track;

/// The height of the sun's centre at civil dawn and dusk.
const CIVIL_TWILIGHT: f64 = -6.0;

/// What the sun and moon do on one date of the wall calendar, at one place.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Almanac {
    pub date: Date,
    /// Sunrise, sunset and the length of the day.
    pub sun: Passage,
    /// Civil dawn, civil dusk and the length of daylight.
    pub twilight: Passage,
    /// Moonrise and moonset.
    pub moon: Passage,
    /// Seconds by which tomorrow's day is longer than this one, or shorter if negative.
    pub tomorrow_change: i64,
}

impl Almanac {
    pub fn new(date: Date, latitude: f64, longitude: f64, zone: &Zone) -> Self {
        let [start, end, next_end] = [0, 1, 2].map(|days| zone.midnight(MetDay(date).plus(days).0));
        let track = |place, from, to| Track::new(place, from, to, latitude, longitude);
        let (sun, moon) = (track(sun::place, start, end), track(moon::place, start, end));
        let next_sun = track(sun::place, end, next_end);
        let estimates = |from, events| sun::estimates(from, latitude, longitude, events);
        let day = sun.passage(sun.horizon(), &estimates(start, [Sunrise, Sunset]));
        let next_day = next_sun.passage(next_sun.horizon(), &estimates(end, [Sunrise, Sunset]));
        Self {
            date,
            tomorrow_change: next_day.seconds - day.seconds,
            sun: day,
            twilight: sun.passage(CIVIL_TWILIGHT, &estimates(start, [Dawn(Civil), Dusk(Civil)])),
            moon: moon.passage(moon.horizon(), &[]),
        }
    }

    /// Whether it is light, the sun is not up, and it is before the sun's highest point.
    pub fn is_dawn(&self, time: Timestamp) -> bool {
        self.is_twilight(time) && self.sun.is_climbing(time)
    }

    /// Whether it is light, the sun is not up, and it is after the sun's highest point.
    pub fn is_dusk(&self, time: Timestamp) -> bool {
        self.is_twilight(time) && !self.sun.is_climbing(time)
    }

    fn is_twilight(&self, time: Timestamp) -> bool {
        self.twilight.is_up(time) && !self.sun.is_up(time)
    }
}

#[cfg(test)]
mod tests;
