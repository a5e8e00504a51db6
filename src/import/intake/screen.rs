//! What no weather can do.

use std::ops::RangeInclusive;

use crate::config::pipeline::Limits;
use crate::weather::Quantity;
use crate::weather::history::{Figure, RecordKind};

/// The most rain measured in a month is 9,300 mm.
const MONTH_RAIN: f64 = 10_000.0;

/// The values that each quantity can have. For an amount that is in a whole day.
pub struct Screen(Vec<RangeInclusive<f64>>);

impl Screen {
    pub fn new(limits: &Limits) -> Self {
        Self(Quantity::ALL.iter().map(|quantity| quantity.imported_limits(limits)).collect())
    }

    pub fn allows(&self, quantity: Quantity, value: f64) -> bool {
        self.0[quantity as usize].contains(&value)
    }

    pub fn allows_record(&self, kind: RecordKind, value: f64) -> bool {
        match kind.figure() {
            Figure::High(of) | Figure::Low(of) | Figure::Mean(of) | Figure::Total(of) => {
                self.allows(of, value)
            }
            // The widest on record is 57 °C, and only a stuck sensor has none.
            Figure::Range(_) => value > 0.0 && value <= 60.0,
            Figure::MonthRain => (0.0..=MONTH_RAIN).contains(&value),
            Figure::DrySpell | Figure::WetSpell => (1.0..=6000.0).contains(&value),
        }
    }
}
