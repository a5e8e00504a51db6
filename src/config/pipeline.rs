//! How readings are calibrated, checked, derived and stored. Values are in base units.

pub mod calibration;
mod expression;
mod forced;
pub mod limits;
pub mod sky;
pub mod snow;
pub mod wind;

pub use calibration::Polynomial;
pub use expression::Expression;
pub use limits::Limits;
pub use sky::{ClearSky, Forecasting, Solar};
pub use snow::Snow;
pub use wind::Wind;

use super::{Reader, noaa, settings, station};
use crate::time::MINUTE;
use crate::units::Measure::Temperature;

settings! {
    pub SETTINGS;
    ["Station", Readings, "Worked-out figures"]
    /// Work out the dew point (DP), wind chill (WC), evapotranspiration (ET), sea-level pressure
    /// (SLP) or wet-bulb globe temperature (WBGT), even if the station sends it. As in MX, some types
    /// of station decide the first two for themselves.
    CALCULATED: bool = "Calculated{}", "Work it out", switch(false).each(&["DP", "WC", "ET", "SLP", "WBGT"]);
    /// Take a humidity of 98% or more as 100%, for a sensor that never reads higher.
    HUMIDITY_98: bool = "Humidity98Fix", "98% is 100%", switch(false);
    /// With 0, only the leaf sensor below says when it is raining. Otherwise the rain gauge does too.
    RAINING: u8 = "UseRainForIsRaining", "The gauge shows rain", whole(0, 2).default("1").idle(|_, it| it == 2.0);
    /// The number of a leaf-wetness sensor that says when it is raining.
    LEAF: usize = "LeafWetnessIsRainingIdx", "Leaf sensor for rain", whole(1, 8).unset(|it| it == -1.0 || it == 0.0);
    /// The wetness from which that sensor says so.
    WET: f64 = "LeafWetnessIsRainingVal", "Wet from", number().default("0");
    // Cumulus saves -99, -999 or -1000 for a temperature that was never set.
    /// Chill hours are the hours spent below this temperature.
    CHILL_TOP: f64 = "ChillHourThreshold", "Chill below",
        number().measured(Temperature).default("7").imperial("45").unset(|it| it <= -99.0);
    /// Hours at or below this temperature do not count as chill hours.
    CHILL_BASE: f64 = "ChillHourBase", "Chill above", number().measured(Temperature).unset(|it| it <= -99.0);
    /// How long a broken record is shown as new.
    NEW_RECORD: i64 = "RecordSetTimeoutHrs", "A record is new for", whole(0, 8784).unit("hours").default("24");

    ["Data", System, "Stored data"]
    /// A sensor keeps its last value until it has been silent for this long, and is then missing.
    SILENCE: i64 = "SensorTimeoutMinutes", "A sensor is missing after", whole(1, 180).unit("minutes").default("15");
    /// The time between saves. More spares an SD card, but a power cut loses that much more, and
    /// other commands see only what is saved.
    SAVE: i64 = "SaveMinutes", "Save every", whole(1, 60).unit("minutes").default("1");
    /// How many daily backups to keep. With 0, none are made.
    BACKUPS: usize = "Backups", "Daily backups", whole(0, 366).default("7");
    /// Keeps Cumulus's dayfile, logs and record files in `data` current, for the programs that read
    /// them and so that Cumulus can go on from them. Taking over a Cumulus folder turns it on.
    CUMULUS_FILES: bool = "CumulusFiles", "Keep Cumulus's files current", switch(false);
}

#[derive(Debug, Clone, PartialEq)]
pub struct Pipeline {
    /// `[Offsets]` that change anything, by the stem of their keys.
    pub offsets: Vec<(&'static str, Polynomial)>,
    /// `[Corrections]`: a sensor's name, and its true value.
    pub corrections: Vec<(String, Expression)>,
    pub humidity_98_is_100: bool,
    pub limits: Limits,
    pub wind: Wind,
    pub solar: Solar,
    pub forecast: Forecasting,
    pub calculated: Calculated,
    pub heating_base: f64,
    pub cooling_base: f64,
    /// Chill hours are those spent strictly between these temperatures.
    pub chill: (f64, f64),
    /// The leaf-wetness sensor that says when it is raining, and from what value.
    pub wet_leaf: Option<(usize, f64)>,
    pub gauge_shows_rain: bool,
    pub snow: Snow,
    pub record_seconds: i64,
    pub sensor_seconds: i64,
    pub save_seconds: i64,
    pub backups: usize,
    pub cumulus_files: bool,
}

/// What is worked out even if the station sends it.
#[derive(Debug, Clone, PartialEq)]
pub struct Calculated {
    pub dew_point: bool,
    pub wind_chill: bool,
    pub evapotranspiration: bool,
    pub sea_level_pressure: bool,
    pub wet_bulb_globe: bool,
}

impl Pipeline {
    pub fn read(reader: &Reader) -> Self {
        let calculated = |name| reader.at(name).get(&CALCULATED);
        let wet_leaf = reader.given(&LEAF).zip(Some(reader.get(&WET)));
        let mut rules = Self {
            offsets: calibration::offsets(reader),
            corrections: calibration::corrections(reader),
            humidity_98_is_100: reader.get(&HUMIDITY_98),
            limits: Limits::read(reader),
            wind: Wind::read(reader),
            solar: Solar::read(reader),
            forecast: Forecasting::read(reader),
            calculated: Calculated {
                dew_point: calculated("DP"),
                wind_chill: calculated("WC"),
                evapotranspiration: calculated("ET"),
                sea_level_pressure: calculated("SLP") || calibration::is_mx4_tempest(reader),
                wet_bulb_globe: calculated("WBGT"),
            },
            heating_base: reader.get(&noaa::HEATING),
            cooling_base: reader.get(&noaa::COOLING),
            chill: (reader.given(&CHILL_BASE).unwrap_or(-273.0), reader.get(&CHILL_TOP)),
            wet_leaf,
            gauge_shows_rain: reader.get(&RAINING) != 0 || wet_leaf.is_none(),
            snow: Snow::read(reader),
            record_seconds: reader.get(&NEW_RECORD) * 3600,
            sensor_seconds: reader.get(&SILENCE) * MINUTE,
            save_seconds: reader.get(&SAVE) * MINUTE,
            backups: reader.get(&BACKUPS),
            cumulus_files: reader.get(&CUMULUS_FILES),
        };
        forced::apply(&mut rules, station::type_number(reader));
        rules
    }
}
