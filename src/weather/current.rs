//! Present conditions.

use super::{Alarms, Facts, Values, WindSamples};
use crate::meteo::{self, Forecast};
use crate::time::Timestamp;

/// Present conditions, in base units.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Current {
    /// When the last reading came.
    pub time: Option<Timestamp>,
    /// Measured and derived levels, `RainHour` and `Rain24Hours` among them. A silent sensor is
    /// absent.
    pub values: Values,
    pub facts: Facts,
    pub trends: Trends,
    pub wind: WindSamples,
    /// The furthest bearings anticlockwise and clockwise of the average; `None` in a calm.
    pub bearing_range: Option<(f64, f64)>,
    pub rain_since_midnight: Option<f64>,
    /// Where the station's own rain counter last stood.
    pub rain_counter: Option<f64>,
    pub last_tip: Option<Timestamp>,
    /// The `LaserDepth` from which each laser's next new snow is counted.
    pub snow_depths: Values,
    pub raining: bool,
    pub sunny: bool,
    /// Zambretti's. The station's own is in `facts`.
    pub forecast: Option<Forecast>,
    /// There have been readings, but none for longer than a sensor may be silent.
    pub stopped: bool,
    pub alarms: Alarms,
}

/// How the weather has changed, up to the last whole minute.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Trends {
    /// °C an hour, over the last three.
    pub temperature: Option<f64>,
    /// °C gained in the last hour.
    pub temperature_last_hour: Option<f64>,
    /// hPa an hour, over the last three.
    pub pressure: Option<f64>,
}

impl Trends {
    /// The place of the pressure's trend in `Strings::trends`.
    pub fn pressure_tendency(&self) -> Option<usize> {
        self.pressure.map(|hourly| meteo::pressure_tendency(hourly * 3.0))
    }
}
