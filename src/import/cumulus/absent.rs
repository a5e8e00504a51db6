//! Cumulus 1 and MX 3 write 0 for a sensor that the station does not have.

use std::collections::HashMap;

use crate::time::{DAY, Timestamp};
use crate::units::Measure;
use crate::weather::Quantity::{self, *};
use crate::weather::Sensor;

/// Whether a station may lack this sensor of the dayfile or the main log. It may lack any of those
/// in the other logs.
pub fn is_optional(quantity: Quantity) -> bool {
    matches!(quantity, Humidity | Solar | Uv | Sunshine | Evapotranspiration | OpticalRain)
        || matches!(quantity, IndoorTemperature | IndoorHumidity | BlackGlobe | WetBulbGlobe)
}

/// Believes a 0 only from a sensor that has lately shown something else.
#[derive(Default)]
pub struct Zeros {
    last_alive: HashMap<Sensor, Timestamp>,
}

impl Zeros {
    /// For values as they were written, in order of time.
    pub fn is_reading(&mut self, sensor: Sensor, value: f64, time: Timestamp) -> bool {
        if value != 0.0 {
            self.last_alive.insert(sensor, time);
            return true;
        }
        let patience = match sensor.measure() {
            Measure::Percent => return false,
            Measure::Temperature => DAY,
            // A polar night, or a dry season on a leaf.
            _ => 120 * DAY,
        };
        self.last_alive.get(&sensor).is_some_and(|alive| time <= alive.plus(patience))
    }
}
