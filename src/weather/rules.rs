//! What a row of the table of quantities can say, and what holds where it says nothing.

use std::ops::RangeInclusive;

use super::Quantity;
use crate::config::pipeline::Limits;
use crate::units::Measure;

/// How a quantity's values add up over time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Nature {
    /// A state, with a mean and extremes.
    Level,
    /// What was gained since the last value, with a total.
    Amount,
}

/// Where a quantity's values are kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kept {
    /// In a column of every row. A new column needs a new format of the database.
    Column,
    /// In a row's `others`, by the stations that have such a sensor.
    Extra,
    /// Worked out from other quantities, and corrected through them.
    Worked,
    /// Worked out for pages, and neither stored nor summarised unless a station measures it.
    Passing,
}

pub type Range = Option<fn(&Limits) -> RangeInclusive<f64>>;
pub type Stuck = Option<fn(f64) -> Option<i64>>;

pub struct Rules {
    /// How many numbered sensors there can be; 0 when there is one, with no number.
    pub channels: u8,
    /// Other names that owners give it: weewx's, Cumulus's tags, and plain words.
    pub aliases: &'static [&'static str],
    /// Many stations lack it, as they do all that are [`Kept::Extra`].
    pub optional: bool,
    /// The stem of its keys in `[Offsets]`.
    pub offset: Option<&'static str>,
    /// What a reading can be, if not the usual for its measure.
    pub limits: Range,
    /// The same for another program's history, in which an amount may be a whole day's.
    pub imported: Range,
    /// The largest believable change between two readings.
    pub step: fn(&Limits) -> Option<f64>,
    /// The days after which a sensor that repeats this value is stuck, if weather cannot hold it.
    pub stuck: Stuck,
    /// Whether a level's readings give each day a low, a high and a mean.
    pub daily_extremes: bool,
    /// The minute after midnight at which its days start, if not at the station's rollover.
    pub day_starts: Option<u32>,
    /// Home Assistant's device class and unit, if not the usual for its measure.
    pub device_class: Option<(&'static str, &'static str)>,
}

pub(super) const USUAL: Rules = Rules {
    channels: 0,
    aliases: &[],
    optional: false,
    offset: None,
    limits: None,
    imported: None,
    step: |_| None,
    stuck: None,
    daily_extremes: true,
    day_starts: None,
    device_class: None,
};

impl Quantity {
    /// The values that a reading can really have.
    pub fn limits(self, limits: &Limits) -> RangeInclusive<f64> {
        match (self.rules().limits, self.measure()) {
            (Some(own), _) => own(limits),
            (_, Measure::Temperature) => -120.0..=100.0,
            (_, Measure::Percent) => 0.0..=100.0,
            (_, Measure::Pressure) => limits.pressure.clone(),
            (_, Measure::Wind | Measure::WindAverage) => 0.0..=limits.wind,
            (_, Measure::Bearing) => 0.0..=360.0,
            (_, Measure::Solar) => 0.0..=2000.0,
            (_, Measure::RainRate) => 0.0..=limits.rain_rate,
            (_, Measure::Uv) => 0.0..=25.0,
            (_, Measure::AirQuality) => 0.0..=10_000.0,
            _ if self.nature() == Nature::Amount => 0.0..=100_000.0,
            _ => -1e9..=1e9,
        }
    }

    pub fn step(self, limits: &Limits) -> Option<f64> {
        (self.rules().step)(limits)
    }

    /// The values that an import takes.
    pub fn imported_limits(self, limits: &Limits) -> RangeInclusive<f64> {
        use Measure::*;
        match (self.rules().imported, self.measure()) {
            (Some(own), _) => own(limits),
            // Probes are also put in saunas and freezers.
            (_, Temperature) => -100.0..=150.0,
            (_, Solar) => 0.0..=2500.0,
            (_, Percent) => 0.0..=100.0,
            (_, Pressure | Wind | WindAverage | Bearing | RainRate | Uv) => self.limits(limits),
            _ => 0.0..=1e6,
        }
    }
}
