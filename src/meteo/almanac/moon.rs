//! The moon's position, good to 0.02° (chapter 47), and its phase (chapter 48).

use super::sky::{Place, centuries, cos, signed, sin};
use super::sun;
use crate::time::{HOUR, Timestamp};

/// Multiples of the elongation, the sun's anomaly, the moon's anomaly and the argument of
/// latitude, with the size of the wave at their sum.
type Term = ([i8; 4], f64);

/// Degrees, of sines. The largest terms of table 47.A.
const LONGITUDE: &[Term] = &[
    ([0, 0, 1, 0], 6.288_774),
    ([2, 0, -1, 0], 1.274_027),
    ([2, 0, 0, 0], 0.658_314),
    ([0, 0, 2, 0], 0.213_618),
    ([0, 1, 0, 0], -0.185_116),
    ([0, 0, 0, 2], -0.114_332),
    ([2, 0, -2, 0], 0.058_793),
    ([2, -1, -1, 0], 0.057_066),
    ([2, 0, 1, 0], 0.053_322),
    ([2, -1, 0, 0], 0.045_758),
    ([0, 1, -1, 0], -0.040_923),
    ([1, 0, 0, 0], -0.034_720),
    ([0, 1, 1, 0], -0.030_383),
    ([2, 0, 0, -2], 0.015_327),
    ([0, 0, 1, 2], -0.012_528),
    ([0, 0, 1, -2], 0.010_980),
    ([4, 0, -1, 0], 0.010_675),
    ([0, 0, 3, 0], 0.010_034),
    ([4, 0, -2, 0], 0.008_548),
    ([2, 1, -1, 0], -0.007_888),
    ([2, 1, 0, 0], -0.006_766),
    ([1, 0, -1, 0], -0.005_163),
    ([1, 1, 0, 0], 0.004_987),
    ([2, -1, 1, 0], 0.004_036),
];
/// Degrees, of sines. The largest terms of table 47.B.
const LATITUDE: &[Term] = &[
    ([0, 0, 0, 1], 5.128_122),
    ([0, 0, 1, 1], 0.280_602),
    ([0, 0, 1, -1], 0.277_693),
    ([2, 0, 0, -1], 0.173_237),
    ([2, 0, -1, 1], 0.055_413),
    ([2, 0, -1, -1], 0.046_271),
    ([2, 0, 0, 1], 0.032_573),
    ([0, 0, 2, 1], 0.017_198),
    ([2, 0, 1, -1], 0.009_266),
    ([0, 0, 2, -1], 0.008_822),
    ([2, -1, 0, -1], 0.008_216),
    ([2, 0, -2, -1], 0.004_324),
    ([2, 0, 1, 1], 0.004_200),
];
/// Kilometres, of cosines, about a mean of 385,001.
const DISTANCE: &[Term] = &[
    ([0, 0, 1, 0], -20_905.4),
    ([2, 0, -1, 0], -3699.1),
    ([2, 0, 0, 0], -2956.0),
    ([0, 0, 2, 0], -569.9),
    ([2, 0, -2, 0], 246.2),
    ([2, -1, 0, 0], -204.6),
];
/// Degrees, of sines: the elongation's departure from its mean (48.4).
const ELONGATION: &[Term] = &[
    ([0, 0, 1, 0], 6.289),
    ([0, 1, 0, 0], -2.1),
    ([2, 0, -1, 0], 1.274),
    ([2, 0, 0, 0], 0.658),
    ([0, 0, 2, 0], 0.214),
    ([1, 0, 0, 0], 0.11),
];

/// The mean angles that a [`Term`] combines.
struct Angles([f64; 4]);

impl Angles {
    fn new(t: f64) -> Self {
        Self([
            297.850_192_1 + (445_267.111_403_4 - 0.001_881_9 * t) * t,
            sun::mean_anomaly(t),
            134.963_396_4 + (477_198.867_505_5 + 0.008_741_4 * t) * t,
            93.272_095 + (483_202.017_523_3 - 0.003_653_9 * t) * t,
        ])
    }

    fn sum(&self, terms: &[Term], wave: fn(f64) -> f64) -> f64 {
        let angle =
            |times: &[i8; 4]| times.iter().zip(self.0).map(|(n, a)| f64::from(*n) * a).sum();
        terms.iter().map(|(times, size)| size * wave(angle(times))).sum()
    }
}

fn longitude(t: f64) -> f64 {
    218.316_447_7 + (481_267.881_234_21 - 0.001_578_6 * t) * t + Angles::new(t).sum(LONGITUDE, sin)
}

pub(super) fn place(time: Timestamp) -> Place {
    const EARTH_RADIUS: f64 = 6378.14;
    const MOON_RADIUS: f64 = 1737.4;
    let t = centuries(time);
    let angles = Angles::new(t);
    let distance = 385_000.56 + angles.sum(DISTANCE, cos);
    let [radius, parallax] = [MOON_RADIUS, EARTH_RADIUS].map(|km| (km / distance).to_degrees());
    Place::new(time, longitude(t), angles.sum(LATITUDE, sin), radius, parallax)
}

/// How the moon looks.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Moon {
    /// Degrees through its cycle: 0 when new, 90 at first quarter, 180 when full.
    pub elongation: f64,
    /// Days since the last new moon.
    pub age: f64,
}

impl Moon {
    /// Seconds between changes of the age, as in Cumulus.
    pub const STEP: i64 = 600;

    /// The phase is that of the start of the hour, which saves rewriting and uploading a page for
    /// a change that nobody could see.
    pub fn at(time: Timestamp) -> Self {
        /// The mean gain of the moon on the sun, in degrees a Julian century.
        const GAIN: f64 = 445_267.111;
        let t = centuries(time.floor(HOUR));
        let angles = Angles::new(t);
        let lead = |t| longitude(t) - sun::orbit(t).0;
        let guess = t - lead(t).rem_euclid(360.0) / GAIN;
        // The true rate is within a fifth of the mean, so each step gains a factor of five.
        let new_moon = (0..5).fold(guess, |guess, _| guess - signed(lead(guess)) / GAIN);
        Self {
            elongation: (angles.0[0] + angles.sum(ELONGATION, sin)).rem_euclid(360.0),
            age: ((centuries(time.floor(Self::STEP)) - new_moon) * 36_525.0).max(0.0),
        }
    }

    /// The part of the disc that is lit, negative while it wanes.
    pub fn percent(self) -> f64 {
        (50.0 * (1.0 - cos(self.elongation))).copysign(180.0 - self.elongation)
    }

    /// 0 for new to 7 for the waning crescent. As in Cumulus, new, full and the quarters last for
    /// 6° on each side, which is about a day in all.
    pub fn phase(self) -> usize {
        let quarter = (self.elongation / 90.0).round();
        let past = self.elongation - quarter * 90.0;
        let step = if past.abs() <= 6.0 { 0.0 } else { past.signum() };
        (quarter * 2.0 + step) as usize % 8
    }
}
