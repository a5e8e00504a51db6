//! One meteorological day's summary: the fact that every longer period is folded from.

use std::sync::Arc;

use super::{Nature, Quantity, Sensor, Values};
use crate::time::{MetDay, Timestamp};
use crate::units::Unit;

/// A value and when it was first reached.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Extreme {
    pub value: f64,
    pub time: Timestamp,
}

/// One sensor over a stretch of time. Any part may be unknown: a dayfile gives some sensors only
/// a high, and others only a total.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stat {
    // Infinite while unknown: `Option`s would add a third to years of days in memory.
    low: Extreme,
    high: Extreme,
    /// Amounts added up, or levels each times its weight.
    pub sum: f64,
    /// Minutes that `sum` covers.
    pub weight: f32,
    /// Samples in `sum`; 0 when it is unknown.
    pub count: u32,
}

impl Stat {
    pub const EMPTY: Self = Self {
        low: Extreme { value: f64::INFINITY, time: Timestamp::MIN },
        high: Extreme { value: f64::NEG_INFINITY, time: Timestamp::MIN },
        sum: 0.0,
        weight: 0.0,
        count: 0,
    };

    pub fn low(&self) -> Option<Extreme> {
        self.low.value.is_finite().then_some(self.low)
    }

    pub fn high(&self) -> Option<Extreme> {
        self.high.value.is_finite().then_some(self.high)
    }

    /// The mean of a level, over time.
    pub fn mean(&self) -> Option<f64> {
        (self.weight > 0.0).then(|| self.sum / f64::from(self.weight))
    }

    /// The total of an amount.
    pub fn total(&self) -> Option<f64> {
        (self.count > 0).then_some(self.sum)
    }

    /// The sum of a level's samples, in a unit. It cannot be converted afterwards, as °F does not
    /// start from 0 °C.
    pub fn shown_sum(&self, unit: Unit) -> Option<f64> {
        self.mean().map(|mean| unit.express(mean) * f64::from(self.count))
    }

    pub fn set_low(&mut self, low: Option<Extreme>) {
        self.low = low.unwrap_or(Self::EMPTY.low);
    }

    pub fn set_high(&mut self, high: Option<Extreme>) {
        self.high = high.unwrap_or(Self::EMPTY.high);
    }

    /// Offers a value as the low and the high. A tie keeps the one offered first.
    pub fn observe(&mut self, value: f64, time: Timestamp) {
        if value < self.low.value {
            self.low = Extreme { value, time };
        }
        if value > self.high.value {
            self.high = Extreme { value, time };
        }
    }

    /// Adds a sample that stands for so many minutes to the mean or total.
    pub fn add(&mut self, nature: Nature, value: f64, minutes: f32) {
        self.sum += if nature == Nature::Level { value * f64::from(minutes) } else { value };
        self.weight += minutes;
        self.count = self.count.saturating_add(1);
    }

    /// Takes in a later stretch.
    pub fn merge(&mut self, later: &Self) {
        if later.low.value < self.low.value {
            self.low = later.low;
        }
        if later.high.value > self.high.value {
            self.high = later.high;
        }
        self.sum += later.sum;
        self.weight += later.weight;
        self.count = self.count.saturating_add(later.count);
    }
}

impl Default for Stat {
    fn default() -> Self {
        Self::EMPTY
    }
}

/// Stretches in time order, merged.
impl FromIterator<Self> for Stat {
    fn from_iter<I: IntoIterator<Item = Self>>(stats: I) -> Self {
        let mut whole = Self::EMPTY;
        stats.into_iter().for_each(|stat| whole.merge(&stat));
        whole
    }
}

/// Winds added as vectors, whose direction is the dominant one.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct WindVector {
    pub east: f64,
    pub north: f64,
}

impl WindVector {
    pub fn add(&mut self, bearing: f64, weight: f64) {
        let (east, north) = bearing.to_radians().sin_cos();
        self.east += east * weight;
        self.north += north * weight;
    }

    pub fn merge(&mut self, other: Self) {
        self.east += other.east;
        self.north += other.north;
    }

    /// Degrees that the wind came from, over 0 and up to 360; `None` after a flat calm.
    pub fn bearing(&self) -> Option<f64> {
        let degrees = self.east.atan2(self.north).to_degrees();
        (*self != Self::default()).then_some(if degrees <= 0.0 { degrees + 360.0 } else { degrees })
    }
}

/// A day's extremes, means and totals. A sensor that was silent all day has no entry.
///
/// `MidnightTemperature` and `NineAmTemperature` cover the 24 hours from that time on this day's
/// date, whatever the rollover. `Sunshine` is that of the date, from midnight.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Day {
    pub date: MetDay,
    /// Sorted by sensor. Shared, so that a new day's history does not copy the years before it.
    stats: Arc<Vec<(Sensor, Stat)>>,
    pub wind: WindVector,
    /// The bearing of the highest gust.
    pub gust_bearing: Option<f64>,
}

impl Day {
    pub fn new(date: MetDay) -> Self {
        Self { date, ..Self::default() }
    }

    pub fn stat(&self, sensor: impl Into<Sensor>) -> Option<&Stat> {
        self.position(sensor.into()).ok().map(|index| &self.stats[index].1)
    }

    /// A sensor's entry, made empty if it has none.
    pub fn stat_mut(&mut self, sensor: impl Into<Sensor>) -> &mut Stat {
        let sensor = sensor.into();
        let found = self.position(sensor);
        let stats = Arc::make_mut(&mut self.stats);
        let index = found.unwrap_or_else(|index| {
            stats.insert(index, (sensor, Stat::EMPTY));
            index
        });
        &mut stats[index].1
    }

    /// Hands `take` each wanted value with its sensor's entry. Both are in sensor order, so one
    /// walk finds them all.
    pub fn take_values(
        &mut self,
        values: &Values,
        is_wanted: impl Fn(Sensor) -> bool,
        take: impl Fn(&mut Stat, Sensor, f64),
    ) {
        let (stats, mut at) = (Arc::make_mut(&mut self.stats), 0);
        for (sensor, value) in values.iter() {
            if !is_wanted(sensor) {
                continue;
            }
            while stats.get(at).is_some_and(|(held, _)| *held < sensor) {
                at += 1;
            }
            if stats.get(at).is_none_or(|(held, _)| *held != sensor) {
                stats.insert(at, (sensor, Stat::EMPTY));
            }
            take(&mut stats[at].1, sensor, value);
            at += 1;
        }
    }

    pub fn remove(&mut self, sensor: impl Into<Sensor>) {
        if let Ok(index) = self.position(sensor.into()) {
            Arc::make_mut(&mut self.stats).remove(index);
        }
    }

    pub fn stats(&self) -> &[(Sensor, Stat)] {
        &self.stats
    }

    /// False for a day that holds only the edge of a neighbour's midnight or 9 am figures.
    pub fn is_recorded(&self) -> bool {
        self.stats.iter().any(|(sensor, _)| sensor.quantity.rules().day_starts.is_none())
    }

    pub fn high(&self, sensor: impl Into<Sensor>) -> Option<Extreme> {
        self.stat(sensor)?.high()
    }

    pub fn low(&self, sensor: impl Into<Sensor>) -> Option<Extreme> {
        self.stat(sensor)?.low()
    }

    pub fn mean(&self, sensor: impl Into<Sensor>) -> Option<f64> {
        self.stat(sensor)?.mean()
    }

    pub fn total(&self, sensor: impl Into<Sensor>) -> Option<f64> {
        self.stat(sensor)?.total()
    }

    /// Takes in more of the same day.
    pub fn merge(&mut self, later: &Self) {
        let gust = |day: &Self| day.high(Quantity::WindGust).map(|gust| gust.value);
        if gust(later) > gust(self) {
            self.gust_bearing = later.gust_bearing;
        }
        self.wind.merge(later.wind);
        later.stats.iter().for_each(|(sensor, stat)| self.stat_mut(*sensor).merge(stat));
    }

    /// Gives back spare room, for a day that will be held unchanged.
    pub fn shrink(&mut self) {
        Arc::make_mut(&mut self.stats).shrink_to_fit();
    }

    fn position(&self, sensor: Sensor) -> Result<usize, usize> {
        self.stats.binary_search_by_key(&sensor, |(sensor, _)| *sensor)
    }
}
