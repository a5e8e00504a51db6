//! One figure of each of many days, added up.

use super::NOISE;

/// `K` tells the days apart. Of equal extremes it has the first.
pub struct Tally<K> {
    pub count: u32,
    pub sum: f64,
    pub low: Option<(f64, K)>,
    pub high: Option<(f64, K)>,
}

impl<K: Copy> Tally<K> {
    pub fn of(figures: impl Iterator<Item = (f64, K)>) -> Self {
        let mut tally = Self { count: 0, sum: 0.0, low: None, high: None };
        figures.for_each(|(figure, key)| {
            tally.count += 1;
            tally.sum += figure;
            if tally.low.is_none_or(|(low, _)| figure < low - NOISE) {
                tally.low = Some((figure, key));
            }
            if tally.high.is_none_or(|(high, _)| figure > high + NOISE) {
                tally.high = Some((figure, key));
            }
        });
        tally
    }

    pub fn total(&self) -> Option<f64> {
        (self.count > 0).then_some(self.sum)
    }

    pub fn mean(&self) -> Option<f64> {
        Some(self.total()? / f64::from(self.count))
    }
}
