//! What quality control lets through.

use std::ops::RangeInclusive;

use crate::config::{Reader, Setting, settings};

settings! {
    pub SETTINGS;
    // The defaults are just past the world's records, where Cumulus's are inside them.
    ["Limits", Readings, "Limits", number()]
    /// An outdoor temperature below this is rejected.
    COLDEST: f64 = "TempLowC", "Lowest temperature", unit("°C").default("-90");
    /// An outdoor temperature above this is rejected.
    HOTTEST: f64 = "TempHighC", "Highest temperature", unit("°C").default("60");
    /// A dew point above this is rejected.
    DEW_POINT: f64 = "DewHighC", "Highest dew point", unit("°C").default("40");
    /// A sea-level pressure below this is rejected.
    LOW_PRESSURE: f64 = "PressLowMB", "Lowest pressure", unit("hPa").default("870");
    /// A sea-level pressure above this is rejected.
    HIGH_PRESSURE: f64 = "PressHighMB", "Highest pressure", unit("hPa").default("1090");
    /// A wind above this is rejected.
    WIND: f64 = "WindHighMS", "Highest wind", between(1.0, 1000.0).unit("m/s").default("90");
    ["Limits", Readings, "Spikes"]
    /// Reject a reading that jumps too far from the one before, until later readings bear it out.
    SPIKE_FILTER: bool = "SpikeFilter", "Reject spikes", switch(true);

    // MX saves these in fixed units, whatever its form shows, and 999 for one that was never set.
    ["Station", Readings, "Spikes", number().unset(|it| it <= 0.0 || it == 999.0)]
    /// The largest believable jump of the outdoor temperature between two readings.
    TEMPERATURE_STEP: f64 = "EWtempdiff", "Temperature", unit("°C").default("6");
    /// The largest believable jump of the indoor temperature.
    INDOOR_STEP: f64 = "EWinTempdiff", "Indoor temperature", unit("°C").default("10");
    /// The largest believable jump of the outdoor humidity.
    HUMIDITY_STEP: f64 = "EWhumiditydiff", "Humidity", unit("%").default("40");
    /// The largest believable jump of the indoor humidity.
    INDOOR_HUMIDITY_STEP: f64 = "EWinHumiditydiff", "Indoor humidity", unit("%").default("40");
    /// The largest believable jump of the pressure.
    PRESSURE_STEP: f64 = "EWpressurediff", "Pressure", unit("hPa").default("8");
    /// The largest believable jump from one gust to the next.
    GUST_STEP: f64 = "EWgustdiff", "Gust", unit("m/s").usually("no limit");
    /// The largest believable jump of the average wind.
    WIND_STEP: f64 = "EWwinddiff", "Average wind", unit("m/s").usually("no limit");
    /// Rain that falls at more than this an hour is rejected.
    RAIN_RATE: f64 = "EWmaxRainRate", "Highest rain rate", unit("mm/h").default("2500");
    /// The most rain that is believed in one hour.
    RAIN_HOUR: f64 = "EWmaxHourlyRain", "Most rain in an hour", unit("mm").default("450");
}

/// Values are in base units.
#[derive(Debug, Clone, PartialEq)]
pub struct Limits {
    pub temperature: RangeInclusive<f64>,
    pub dew_point: f64,
    pub pressure: RangeInclusive<f64>,
    pub wind: f64,
    pub rain_rate: f64,
    pub rain_hour: f64,
    pub spike_filter: bool,
    /// The largest believable steps between two readings.
    pub temperature_step: f64,
    pub humidity_step: f64,
    pub pressure_step: f64,
    pub indoor_temperature_step: f64,
    pub indoor_humidity_step: f64,
    pub gust_step: Option<f64>,
    pub wind_step: Option<f64>,
}

impl Limits {
    pub(super) fn read(reader: &Reader) -> Self {
        Self {
            temperature: range(reader, &COLDEST, &HOTTEST),
            dew_point: reader.get(&DEW_POINT),
            pressure: range(reader, &LOW_PRESSURE, &HIGH_PRESSURE),
            wind: reader.get(&WIND),
            rain_rate: reader.get(&RAIN_RATE),
            rain_hour: reader.get(&RAIN_HOUR),
            spike_filter: reader.get(&SPIKE_FILTER),
            temperature_step: reader.get(&TEMPERATURE_STEP),
            humidity_step: reader.get(&HUMIDITY_STEP),
            pressure_step: reader.get(&PRESSURE_STEP),
            indoor_temperature_step: reader.get(&INDOOR_STEP),
            indoor_humidity_step: reader.get(&INDOOR_HUMIDITY_STEP),
            gust_step: reader.given(&GUST_STEP),
            wind_step: reader.given(&WIND_STEP),
        }
    }
}

fn range(reader: &Reader, low: &Setting<f64>, high: &Setting<f64>) -> RangeInclusive<f64> {
    let range = reader.get(low)..=reader.get(high);
    if range.is_empty() {
        reader.warn(low, format_args!("is above {}, so the defaults are used", high.row.key));
        return reader.default(low)..=reader.default(high);
    }
    range
}
