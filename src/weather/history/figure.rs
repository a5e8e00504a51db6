//! One number that stands for a stretch of time.

use crate::time::Timestamp;
use crate::units::Measure;
use crate::weather::{Day, Nature, Quantity, Row, Sensor, Stat, WindVector};

/// `S` says what it is of: a [`Quantity`] in tables, or a numbered [`Sensor`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Figure<S = Quantity> {
    High(S),
    Low(S),
    /// Bearings average as vectors, weighted by the wind, which gives the dominant one.
    Mean(S),
    Total(S),
    /// The high less the low.
    Range(S),
    /// The rain of a day's whole month. This and the spells are only kept as records.
    MonthRain,
    /// Days in a row.
    DrySpell,
    WetSpell,
}

/// A figure in base units, and its time if it is an extreme.
pub type Found = Option<(f64, Option<Timestamp>)>;

impl<S> Figure<S> {
    pub fn of_stat(self, stat: &Stat) -> Found {
        match self {
            Self::High(_) => stat.high().map(|high| (high.value, Some(high.time))),
            Self::Low(_) => stat.low().map(|low| (low.value, Some(low.time))),
            Self::Mean(_) => Some((stat.mean()?, None)),
            Self::Total(_) => Some((stat.total()?, None)),
            Self::Range(_) => Some((stat.high()?.value - stat.low()?.value, None)),
            Self::MonthRain | Self::DrySpell | Self::WetSpell => None,
        }
    }
}

impl<S: Into<Sensor> + Copy> Figure<S> {
    pub fn sensor(self) -> Sensor {
        match self {
            Self::High(of) | Self::Low(of) | Self::Mean(of) | Self::Total(of) | Self::Range(of) => {
                of.into()
            }
            Self::MonthRain | Self::DrySpell | Self::WetSpell => Quantity::Rain.into(),
        }
    }

    pub fn measure(self) -> Measure {
        match (self, self.sensor().measure()) {
            (Self::Range(_), Measure::Temperature) => Measure::TemperatureChange,
            (Self::DrySpell | Self::WetSpell, _) => Measure::Plain(0),
            (_, measure) => measure,
        }
    }

    pub fn is_dominant(self) -> bool {
        matches!(self, Self::Mean(_)) && self.measure() == Measure::Bearing
    }

    /// Of one day, whose mean and total are one figure: the mean of a level, or the total of an
    /// amount.
    pub fn of(self, day: &Day) -> Found {
        let sensor = self.sensor();
        match (self, sensor.quantity.nature()) {
            _ if self.is_dominant() => Some((day.wind.bearing()?, None)),
            (Self::Mean(_) | Self::Total(_), Nature::Level) => Some((day.mean(sensor)?, None)),
            (Self::Mean(_), Nature::Amount) => Some((day.total(sensor)?, None)),
            _ => self.of_stat(day.stat(sensor)?),
        }
    }

    pub fn value(self, day: &Day) -> Option<f64> {
        self.of(day).map(|(value, _)| value)
    }

    pub fn of_rows<'a>(self, rows: impl IntoIterator<Item = &'a Row>) -> Found {
        if !self.is_dominant() {
            return self.of_stat(&Stat::of_rows(self.sensor(), rows));
        }
        let mut wind = WindVector::default();
        for Row { values, .. } in rows {
            // A bearing of 0 is a calm.
            if let Some(bearing) = values.get(self.sensor()).filter(|bearing| *bearing > 0.0) {
                wind.add(bearing, values.get(Quantity::WindSpeed).unwrap_or(1.0));
            }
        }
        Some((wind.bearing()?, None))
    }
}

impl Stat {
    /// A level counts for as long as its row lasted, and each row's amount counts once.
    pub fn of_rows<'a>(sensor: Sensor, rows: impl IntoIterator<Item = &'a Row>) -> Self {
        let (mut stat, nature) = (Self::EMPTY, sensor.quantity.nature());
        for row in rows {
            if let Some(value) = row.values.get(sensor) {
                let weight = if nature == Nature::Level { row.seconds as f32 / 60.0 } else { 1.0 };
                stat.observe(value, row.time);
                stat.add(nature, value, weight);
            }
        }
        stat
    }
}
