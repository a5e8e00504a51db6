//! What a column's cells are like, gathered in one pass and in a fixed amount of memory.

use super::cell;
use crate::formats::text;
use crate::units::{Measure, Unit};

/// How many values are kept of a column.
const KEPT: usize = 256;

#[derive(Debug, Clone, Default)]
pub struct Profile {
    /// Cells that are not blank, and those of them that are numbers and points of the compass.
    pub filled: u64,
    pub numbers: u64,
    pub points: u64,
    /// Whether any point has an `E`, and a `W`.
    pub has_east: bool,
    pub has_west: bool,
    /// What the first number had after it.
    pub unit: Option<Unit>,
    pub high: f64,
    /// How often a number differed from the one before, and the least that it did by.
    pub changes: u64,
    pub least_change: f64,
    /// Numbers from all through the file, in its order.
    pub values: Vec<f64>,
    /// How often `values` has been thinned to half.
    halvings: u32,
    last: Option<f64>,
}

impl Profile {
    /// Takes a cell of a column that seems to be of `measure`, and gives back its number.
    pub fn add(&mut self, cell: &str, measure: Option<Measure>, mark: char) -> Option<f64> {
        if cell.is_empty() || (measure.is_none() && self.filled >= KEPT as u64) {
            return None;
        }
        let measure = measure.filter(|it| *it != Measure::Bearing).unwrap_or(Measure::Plain(0));
        let Ok(read) = cell::number(cell, measure, mark) else {
            self.filled += u64::from(!text::is_blank(cell));
            if cell::compass(cell, Some("E")).is_some() {
                self.points += 1;
                let is_short = cell.len() <= 3;
                self.has_east |= is_short && cell.contains(['E', 'e']);
                self.has_west |= is_short && cell.contains(['W', 'w', 'Z', 'z']);
            }
            return None;
        };
        let (value, unit) = read?;
        if self.numbers == 0 {
            (self.unit, self.high) = (unit, value);
        }
        if self.numbers.trailing_zeros() >= self.halvings {
            self.values.push(value);
        }
        if self.values.len() == KEPT {
            self.values = self.values.iter().copied().step_by(2).collect();
            self.halvings += 1;
        }
        (self.filled, self.numbers, self.high) =
            (self.filled + 1, self.numbers + 1, self.high.max(value));
        if let Some(change) =
            self.last.replace(value).map(|it| (value - it).abs()).filter(|it| *it > 1e-9)
        {
            self.least_change =
                if self.changes == 0 { change } else { self.least_change.min(change) };
            self.changes += 1;
        }
        Some(value)
    }

    /// The value that this share of the others is below, so that a few wild ones do not count.
    pub fn at_share(&self, share: f64) -> Option<f64> {
        let mut sorted = self.values.clone();
        sorted.sort_by(f64::total_cmp);
        sorted.get(((sorted.len() as f64 - 1.0) * share) as usize).copied()
    }

    pub fn is_compass(&self) -> bool {
        self.points > self.numbers
    }
}
