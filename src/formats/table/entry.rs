//! A row of a table, as weather.

use super::role::{Column, Role};
use crate::formats::running::Totals;
use crate::time::DAY;
use crate::weather::Values;

/// What a line says, by the roles of its columns.
#[derive(Default)]
pub struct Entry {
    pub values: Values,
    pub highs: Values,
    pub lows: Values,
    /// When the highs and the lows were, in seconds after midnight.
    pub clocks: [Values; 2],
    pub rain: Totals,
    pub seconds: Option<u32>,
}

impl Entry {
    pub fn add(&mut self, columns: &[Option<Column>], cells: &[Option<f64>]) {
        let columns = columns.iter().zip(cells);
        for (role, value) in columns.filter_map(|(column, cell)| Some(((*column)?.role, (*cell)?)))
        {
            match role {
                Role::Value(sensor) => self.values.set(sensor, value),
                Role::High(sensor) => self.highs.set(sensor, value),
                Role::Low(sensor) => self.lows.set(sensor, value),
                Role::TimeOfHigh(sensor) => self.clocks[0].set(sensor, value),
                Role::TimeOfLow(sensor) => self.clocks[1].set(sensor, value),
                Role::RainToday => self.rain.today = Some(value),
                Role::RainTotal => self.rain.counter = Some(value),
                Role::Interval(unit) => {
                    self.seconds = Some(value * f64::from(unit))
                        .filter(|it| (1.0..=DAY as f64).contains(it))
                        .map(|it| it as u32);
                }
                Role::Time { .. } | Role::TimePart(_) | Role::UnitSystem => {}
            }
        }
    }
}
