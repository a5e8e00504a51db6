//! A value for each sensor that has one.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Quantity, Sensor};

/// Finite values in base units, by sensor. An absent sensor is `None`.
#[derive(Clone)]
pub struct Values {
    /// NaN marks a gap, which halves the size of a week of minute rows.
    core: [f64; Quantity::COLUMNS.len()],
    /// Sorted by sensor.
    others: Vec<(Sensor, f64)>,
}

impl Values {
    pub const fn new() -> Self {
        Self { core: [f64::NAN; Quantity::COLUMNS.len()], others: Vec::new() }
    }

    pub fn get(&self, sensor: impl Into<Sensor>) -> Option<f64> {
        let sensor = sensor.into();
        match self.core.get(sensor.quantity as usize) {
            Some(value) => (!value.is_nan()).then_some(*value),
            None => self.position(sensor).ok().map(|index| self.others[index].1),
        }
    }

    /// Sets a value. `None`, NaN and infinity remove it.
    pub fn set(&mut self, sensor: impl Into<Sensor>, value: impl Into<Option<f64>>) {
        let (sensor, value) = (sensor.into(), value.into().filter(|value| value.is_finite()));
        if let Some(slot) = self.core.get_mut(sensor.quantity as usize) {
            *slot = value.unwrap_or(f64::NAN);
            return;
        }
        match (self.position(sensor), value) {
            (Ok(index), Some(value)) => self.others[index].1 = value,
            (Ok(index), None) => drop(self.others.remove(index)),
            (Err(index), Some(value)) => self.others.insert(index, (sensor, value)),
            (Err(_), None) => {}
        }
    }

    /// Sets a numbered sensor, and ignores a number that its kind does not have.
    pub fn set_channel(
        &mut self,
        quantity: Quantity,
        number: usize,
        value: impl Into<Option<f64>>,
    ) {
        if let Some(sensor) = quantity.channel(number) {
            self.set(sensor, value);
        }
    }

    /// Every value, in sensor order.
    pub fn iter(&self) -> impl Iterator<Item = (Sensor, f64)> {
        let core = Quantity::ALL.iter().zip(&self.core).filter(|(_, value)| !value.is_nan());
        core.map(|(quantity, value)| (Sensor::from(*quantity), *value))
            .chain(self.others.iter().copied())
    }

    /// The values past the core quantities, in sensor order.
    pub fn others(&self) -> &[(Sensor, f64)] {
        &self.others
    }

    /// The highest number among a kind of numbered sensor that has a value, or 0.
    pub fn highest_channel(&self, quantity: Quantity) -> usize {
        let last = self.others.iter().rfind(|(sensor, _)| sensor.quantity == quantity);
        last.map_or(0, |(sensor, _)| sensor.channel.into())
    }

    /// What must be set in `old` to make it equal to this.
    pub fn changes_from(&self, old: &Self) -> impl Iterator<Item = (Sensor, Option<f64>)> {
        let changed = self.iter().filter(|(sensor, value)| old.get(*sensor) != Some(*value));
        let gone = old.iter().filter(|(sensor, _)| self.get(*sensor).is_none());
        changed
            .map(|(sensor, value)| (sensor, Some(value)))
            .chain(gone.map(|(sensor, _)| (sensor, None)))
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    fn position(&self, sensor: Sensor) -> Result<usize, usize> {
        self.others.binary_search_by_key(&sensor, |(sensor, _)| *sensor)
    }
}

impl Default for Values {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Into<Sensor>> FromIterator<(S, f64)> for Values {
    fn from_iter<I: IntoIterator<Item = (S, f64)>>(pairs: I) -> Self {
        let mut values = Self::new();
        pairs.into_iter().for_each(|(sensor, value)| values.set(sensor, value));
        values
    }
}

impl PartialEq for Values {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map()
            .entries(self.iter().map(|(sensor, value)| (sensor.to_string(), value)))
            .finish()
    }
}

impl Serialize for Values {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de> Deserialize<'de> for Values {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Vec::<(Sensor, f64)>::deserialize(deserializer)?.into_iter().collect())
    }
}
