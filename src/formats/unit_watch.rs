//! Notices lines that were written before the owner changed units, which loggers never convert.

use super::{Notes, Place, unit_names};
use crate::config::Settings;
use crate::config::units::PRESSURE_UNITS;
use crate::units::{Unit, Units};

/// Only pressures are far enough apart to tell by.
#[derive(Default)]
pub struct UnitWatch {
    skipped: usize,
}

impl UnitWatch {
    /// Whether a line with this pressure is in these units.
    pub fn accepts(
        &mut self,
        pressure: Option<f64>,
        units: &Units,
        settings: &Settings,
        notes: &mut Notes,
        place: Place,
    ) -> bool {
        let Some(pressure) = pressure else { return self.skipped == 0 };
        let possible =
            |unit: Unit| settings.pipeline.limits.pressure.contains(&unit.to_base(pressure));
        let mut known = PRESSURE_UNITS.into_iter();
        let other = known.rfind(|unit| possible(*unit)).filter(|_| !possible(units.pressure));
        let ours = || unit_names(units);
        let message = match (other, self.skipped) {
            (Some(other), 0) => Some(format!(
                "the units from here on are not {}: a pressure of {pressure} is in {}. These lines \
                 are left out; import the file again with --units to take them",
                ours(),
                other.label()
            )),
            (None, lines @ 1..) => {
                Some(format!("the units change to {} here, after {lines} lines in others", ours()))
            }
            _ => None,
        };
        message.into_iter().for_each(|message| notes.add(place, "changes of units", message));
        self.skipped = if other.is_some() { self.skipped + 1 } else { 0 };
        other.is_none()
    }
}
