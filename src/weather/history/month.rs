//! One month's days, added up.

use super::NOISE;
use crate::time::MetDay;
use crate::weather::{Day, Nature, Quantity, Sensor, Stat};

/// Whether a day had at least `threshold` mm of rain; `None` with no gauge.
pub(super) fn is_wet(day: &Day, threshold: f64) -> Option<bool> {
    Some(day.total(Quantity::Rain)? >= threshold - NOISE)
}

/// The finished days of one month.
#[derive(Debug, Clone, PartialEq)]
pub struct MonthSummary {
    /// The days merged as though they were one, dated the 1st.
    pub whole: Day,
    /// How many days there are, which is fewer than the month's length after a gap.
    pub days: u32,
    pub wet_days: u32,
    pub dry_days: u32,
    /// The days' high, low and mean temperatures, each day counting once.
    pub daily_highs: Stat,
    pub daily_lows: Stat,
    pub daily_means: Stat,
}

impl MonthSummary {
    pub(super) fn new(start: MetDay, days: &[Day], wet_threshold: f64) -> Self {
        let mut month = Self {
            whole: Day::new(start),
            days: 0,
            wet_days: 0,
            dry_days: 0,
            daily_highs: Stat::EMPTY,
            daily_lows: Stat::EMPTY,
            daily_means: Stat::EMPTY,
        };
        days.iter().for_each(|day| month.add(day, wet_threshold));
        month.whole.shrink();
        month
    }

    fn add(&mut self, day: &Day, wet_threshold: f64) {
        self.whole.merge(day);
        let wet = is_wet(day, wet_threshold);
        self.days += 1;
        self.wet_days += u32::from(wet == Some(true));
        self.dry_days += u32::from(wet == Some(false));
        let Some(temperature) = day.stat(Quantity::Temperature) else { return };
        for (stat, value) in [
            (&mut self.daily_highs, temperature.high().map(|high| high.value)),
            (&mut self.daily_lows, temperature.low().map(|low| low.value)),
            (&mut self.daily_means, temperature.mean()),
        ] {
            if let Some(value) = value {
                stat.add(Nature::Level, value, 1.0);
            }
        }
    }

    /// The 1st of the month.
    pub fn start(&self) -> MetDay {
        self.whole.date
    }

    pub fn total(&self, sensor: impl Into<Sensor>) -> Option<f64> {
        self.whole.total(sensor)
    }
}
