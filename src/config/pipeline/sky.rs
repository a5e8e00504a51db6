//! When the sun counts as shining, and how the forecast is made.

use crate::config::{Reader, Setting, settings};
use crate::units::{Measure, Unit};

settings! {
    pub SETTINGS;
    ["Solar", Readings, "Sunshine"]
    /// The model that says how strong the sun would be under a clear sky.
    MODEL: usize = "SolarCalc", "Clear-sky model", choice(&["Ryan-Stolzenbach", "Bras"]).default("0");
    /// How much sunlight the air lets through, in June and in December. Lower it if clear days are
    /// not counted as sunny.
    TRANSMISSION: f64 = "RStransfactor{}", "Transmission", between(0.1, 1.0).each(&SOLSTICES)
        .formerly(&[("Solar", "RStransfactor")]).default("0.8").when("", "SolarCalc", &["0"]);
    /// How hazy the air is, in June and in December. 2 is clear and 5 is smoggy.
    TURBIDITY: f64 = "BrasTurbidity{}", "Turbidity", between(0.1, 10.0).each(&SOLSTICES)
        .formerly(&[("Solar", "BrasTurbidity")]).default("2").when("", "SolarCalc", &["1"]);
    /// The sun counts as shining above this share of the clear-sky figure.
    SUNNY: f64 = "SunThreshold", "Sunny above", between(1.0, 200.0).unit("%").default("75");
    /// Radiation below this never counts as sunshine.
    LEAST: f64 = "SolarMinimum", "Least sunshine", between(0.0, 2000.0).unit("W/m²").default("30");

    ["Station", Readings, "The forecast"]
    /// With 1, `<#forecast>` is worked out from the pressure and the wind by Zambretti's method.
    /// Otherwise it is the station's own.
    SOURCE: u8 = "UseCumulusForecast", "Forecast", whole(0, 3).default("0").idle(|_, it| it > 1.0);
    /// Change the worked-out forecast only on the hour.
    HOURLY: bool = "HourlyForecast", "Hourly forecast", switch(false);
    /// The lowest pressure that is usual where you are, which is one end of the forecast's scale.
    LOW: f64 = "FClowpress", "Low end", number().scaled(dial_unit, DIAL_UNITS).default("950");
    /// The highest pressure that is usual where you are, which is its other end.
    HIGH: f64 = "FChighpress", "High end", number().scaled(dial_unit, DIAL_UNITS).default("1050");
    /// Those two pressures are written in hPa. With 0 they are in inHg.
    IN_MILLIBARS: bool = "FCpressinMB", "Ends in hPa", switch(true);
    /// The pressure counts as steady while it changes by no more than this in an hour.
    STEADY: f64 = "FCPressureThreshold", "Steady within",
        number().measured(Measure::Pressure).default("0.1").unset(|it| it < 0.0);
}

const SOLSTICES: [&str; 2] = ["Jun", "Dec"];
const DIAL_UNITS: &str = "hPa or inHg, as FCpressinMB says";

/// A model of sunlight under a clear sky.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ClearSky {
    RyanStolzenbach,
    Bras,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Solar {
    pub model: ClearSky,
    /// The model's transmission or turbidity at each solstice.
    pub june: f64,
    pub december: f64,
    pub sunny_share: f64,
    pub least: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Forecasting {
    /// `<#forecast>` is Zambretti's, and not the station's.
    pub own: bool,
    pub hourly: bool,
    pub low: f64,
    pub high: f64,
    pub steady: f64,
}

impl Solar {
    /// Whether the sun is out, given the W/m² measured and the most that there could be.
    pub fn is_sunny(&self, solar: f64, most: f64) -> bool {
        solar > most * self.sunny_share && solar >= self.least
    }

    pub(super) fn read(reader: &Reader) -> Self {
        let model = [ClearSky::RyanStolzenbach, ClearSky::Bras][reader.get(&MODEL)];
        let solstices = |row: &Setting<f64>| SOLSTICES.map(|month| reader.at(month).get(row));
        let (transmission, turbidity) = (solstices(&TRANSMISSION), solstices(&TURBIDITY));
        let [june, december] = if model == ClearSky::Bras { turbidity } else { transmission };
        let (sunny_share, least) = (reader.get(&SUNNY) / 100.0, reader.get(&LEAST));
        Self { model, june, december, sunny_share, least }
    }
}

impl Forecasting {
    pub(super) fn read(reader: &Reader) -> Self {
        let ends = (reader.get(&LOW), reader.get(&HIGH));
        let usable = 800.0 < ends.0 && ends.0 < ends.1 && ends.1 < 1200.0;
        let (low, high) = if usable { ends } else { (reader.default(&LOW), reader.default(&HIGH)) };
        let (own, hourly) = (reader.get(&SOURCE) == 1, reader.get(&HOURLY));
        Self { own, hourly, low, high, steady: reader.get(&STEADY) }
    }
}

fn dial_unit(reader: &Reader) -> Unit {
    if reader.get(&IN_MILLIBARS) { Unit::Millibar } else { Unit::InchOfMercury }
}
