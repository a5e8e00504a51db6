//! New snow, from the rises of the depth under a laser.

use serde::{Deserialize, Serialize};

use crate::weather::Quantity::{LaserDepth, Snowfall};
use crate::weather::{Sensor, Values};

/// Millimetres in one step beyond which something is standing under the laser.
const MOST: f64 = 150.0;

/// The depth that each laser was last settled at.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Snow(Values);

impl Snow {
    /// Adds the snowfall to a reading. A change of less than `least` millimetres is noise.
    pub fn measure(&mut self, values: &mut Values, least: f64) {
        for laser in LaserDepth.sensors().take(values.highest_channel(LaserDepth)) {
            let fall = Sensor { quantity: Snowfall, ..laser };
            let (Some(depth), None) = (values.get(laser), values.get(fall)) else { continue };
            let settled = self.0.get(laser).unwrap_or(depth);
            let rise = depth - settled;
            self.0.set(laser, if rise.abs() < least { settled } else { depth });
            values.set(fall, if (least..=MOST).contains(&rise) { rise } else { 0.0 });
        }
    }
}
