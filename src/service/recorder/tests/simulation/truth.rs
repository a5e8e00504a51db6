//! The weather that really happened.

use std::f64::consts::TAU;

use super::Dice;
use crate::time::{DAY, HOUR, Timestamp};
use crate::weather::Quantity::{self, *};

/// Millimetres in a tip of the gauge.
pub const TIP: f64 = 0.2;
/// The sensors that are not the gauge.
pub const LEVELS: [Quantity; 5] = [Temperature, Humidity, Pressure, WindSpeed, WindLatest];

pub struct Truth {
    /// On the hour.
    start: Timestamp,
    /// The rain up to the start of each hour, in which it then falls evenly.
    fallen: Vec<f64>,
}

impl Truth {
    /// A wet climate, so that most faults meet some rain.
    pub fn new(start: Timestamp, days: i64, dice: &mut Dice) -> Self {
        let (mut sum, mut is_wet) = (0.0, false);
        let mut hour = |_| {
            is_wet ^= dice.one_in(if is_wet { 4 } else { 8 });
            let before = sum;
            sum +=
                f64::from(is_wet) * dice.pick(&[0.3, 0.5, 0.5, 1.0, 1.0, 2.0, 2.0, 4.0, 8.0, 25.0]);
            before
        };
        Self { start, fallen: (0..days * 24).map(&mut hour).collect() }
    }

    /// All the rain up to a time, in whole tips.
    pub fn counter(&self, time: Timestamp) -> f64 {
        let hours = (time.since(self.start) / HOUR as f64).max(0.0);
        let (before, after) = (self.fallen[hours as usize], self.fallen[hours as usize + 1]);
        ((before + (after - before) * hours.fract()) / TIP).floor() * TIP
    }

    pub fn rain(&self, from: Timestamp, to: Timestamp) -> f64 {
        self.counter(to) - self.counter(from)
    }

    pub fn level(&self, quantity: Quantity, time: Timestamp) -> f64 {
        let wave = |days: f64| (time.seconds() as f64 / DAY as f64 / days * TAU).sin();
        let exact = match quantity {
            Temperature => 10.0 + 8.0 * wave(365.0) + 4.0 * wave(5.3) + 4.0 * wave(1.0),
            Humidity => 75.0 - 15.0 * wave(1.0),
            Pressure => 1010.0 + 20.0 * wave(6.7),
            WindSpeed => 5.0 + 4.0 * wave(2.3),
            _ => 8.0 + 6.0 * wave(2.3),
        };
        (exact * 10.0).round() / 10.0
    }
}
