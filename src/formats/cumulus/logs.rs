//! The columns of the monthly logs, counted from 0. Versions have only ever added to the end.

use crate::weather::Quantity::{self, *};
use crate::weather::Sensor;

/// The kinds of monthly log.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layout {
    Main,
    Extra,
    AirLink,
}

/// What an extra web file is called to mean each log's present month.
pub const CURRENT: [(&str, Layout); 3] = [
    ("<currentlogfile>", Layout::Main),
    ("<currentextralogfile>", Layout::Extra),
    ("<airlinklogfile>", Layout::AirLink),
];

/// A field of the main log.
pub struct Field {
    pub column: usize,
    pub quantity: Quantity,
    /// Its name in MX's MySQL table.
    pub sql: &'static str,
    /// Its name in cumulusmx.db's table of recent minutes.
    pub recent: Option<&'static str>,
    /// For a running total, when it starts again.
    pub reset: Option<Reset>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reset {
    /// With the quantity's own day.
    Daily,
    Midnight,
    Yearly,
    Never,
}

pub const RAIN_TODAY: usize = 9;
pub const PRESSURE: usize = 10;

pub const MAIN: &[Field] = &[
    field(2, Temperature, "Temp").recent("OutsideTemp"),
    field(3, Humidity, "Humidity").recent("Humidity"),
    field(4, DewPoint, "Dewpoint").recent("DewPoint"),
    field(5, WindSpeed, "Windspeed").recent("WindSpeed"),
    field(6, WindGust, "Windgust").recent("WindGust"),
    field(7, WindAverageBearing, "Windbearing").recent("WindAvgDir"),
    field(8, RainRate, "RainRate").recent("RainRate"),
    field(RAIN_TODAY, Rain, "TodayRainSoFar").recent("RainToday").total(Reset::Daily),
    field(PRESSURE, Pressure, "Pressure").recent("Pressure"),
    field(11, Rain, "Raincounter").recent("raincounter").total(Reset::Never),
    field(12, IndoorTemperature, "InsideTemp").recent("IndoorTemp"),
    field(13, IndoorHumidity, "InsideHumidity").recent("IndoorHumidity"),
    field(14, WindLatest, "LatestWindGust").recent("WindLatest"),
    field(15, WindChill, "WindChill").recent("WindChill"),
    field(16, HeatIndex, "HeatIndex").recent("HeatIndex"),
    field(17, Uv, "UVindex").recent("UV"),
    field(18, Solar, "SolarRad").recent("SolarRad"),
    field(19, Evapotranspiration, "Evapotrans").total(Reset::Daily),
    field(20, Evapotranspiration, "AnnualEvapTran").total(Reset::Yearly),
    field(21, ApparentTemperature, "ApparentTemp").recent("AppTemp"),
    field(22, SolarMax, "MaxSolarRad").recent("SolarMax"),
    field(23, Sunshine, "HrsSunShine").total(Reset::Daily),
    field(24, WindBearing, "CurrWindBearing").recent("WindDir"),
    field(25, OpticalRain, "RG11rain").total(Reset::Daily),
    field(26, Rain, "RainSinceMidnight").total(Reset::Midnight),
    field(27, FeelsLike, "FeelsLike").recent("FeelsLike"),
    field(28, Humidex, "Humidex").recent("Humidex"),
    field(29, BlackGlobe, "BlackGlobeTemp").recent("BGT"),
    field(30, WetBulbGlobe, "WetBulbGlobeTemp").recent("WBGT"),
];

const fn field(column: usize, quantity: Quantity, sql: &'static str) -> Field {
    Field { column, quantity, sql, recent: None, reset: None }
}

impl Field {
    const fn recent(self, name: &'static str) -> Self {
        Self { recent: Some(name), ..self }
    }

    const fn total(self, reset: Reset) -> Self {
        Self { reset: Some(reset), ..self }
    }
}

/// The main log's running totals.
pub fn totals() -> impl Iterator<Item = (usize, Quantity, Reset)> {
    MAIN.iter().filter_map(|field| Some((field.column, field.quantity, field.reset?)))
}

/// The extra log's column for the main laser's new snow since `SnowDepthHour`.
pub const SNOW_TODAY: usize = 100;

/// Runs of the extra log: the first column, the quantity, and its first and last channels.
const EXTRA: &[(usize, Quantity, u8, u8)] = &[
    (2, ExtraTemperature, 1, 10),
    (12, ExtraHumidity, 1, 10),
    (22, ExtraDewPoint, 1, 10),
    (32, SoilTemperature, 1, 4),
    (36, SoilMoisture, 1, 4),
    (40, LeafTemperature, 1, 2),
    (42, LeafWetness, 1, 2),
    (44, SoilTemperature, 5, 16),
    (56, SoilMoisture, 5, 16),
    (68, Pm25, 1, 4),
    (72, Pm25Day, 1, 4),
    (76, UserTemperature, 1, 8),
    (84, Co2, 0, 0),
    (85, Co2Day, 0, 0),
    (86, Co2Pm25, 0, 0),
    (87, Co2Pm25Day, 0, 0),
    (88, Co2Pm10, 0, 0),
    (89, Co2Pm10Day, 0, 0),
    (90, Co2Temperature, 0, 0),
    (91, Co2Humidity, 0, 0),
    (92, LaserDistance, 1, 4),
    (96, LaserDepth, 1, 4),
    (101, ExtraTemperature, 11, 16),
    (107, ExtraHumidity, 11, 16),
    (113, ExtraDewPoint, 11, 16),
    (119, Pm10, 1, 4),
    (123, Pm10Day, 1, 4),
    (127, SoilConductivity, 1, 16),
];

/// One AirLink's columns: the indoor one's from 2, and the outdoor one's from 29.
const AIRLINK: [Quantity; 17] = [
    AirLinkTemperature,
    AirLinkHumidity,
    AirLinkPm1,
    AirLinkPm25,
    AirLinkPm25Hour,
    AirLinkPm25ThreeHours,
    AirLinkPm25Day,
    AirLinkPm25Nowcast,
    AirLinkPm10,
    AirLinkPm10Hour,
    AirLinkPm10ThreeHours,
    AirLinkPm10Day,
    AirLinkPm10Nowcast,
    AirLinkCoverHour,
    AirLinkCoverThreeHours,
    AirLinkCoverDay,
    AirLinkCoverNowcast,
];

impl Layout {
    /// Each level's column.
    pub fn columns(self) -> Vec<(usize, Sensor)> {
        match self {
            Self::Main => {
                let levels = MAIN.iter().filter(|field| field.reset.is_none());
                levels.map(|field| (field.column, field.quantity.into())).collect()
            }
            Self::Extra => {
                let run = |&(column, quantity, first, last): &(usize, Quantity, u8, u8)| {
                    (column..).zip((first..=last).map(move |channel| Sensor { quantity, channel }))
                };
                EXTRA.iter().flat_map(run).collect()
            }
            Self::AirLink => {
                let device = |(column, channel): (usize, u8)| {
                    (column..).zip(AIRLINK.map(|quantity| Sensor { quantity, channel }))
                };
                [(2, 1), (29, 2)].into_iter().flat_map(device).collect()
            }
        }
    }

    /// The name of a month's file in MX 5.
    pub fn file_name(self, year: i32, month: u32) -> String {
        match self {
            Self::Main => format!("{year}{month:02}log.txt"),
            Self::Extra => format!("ExtraLog{year}{month:02}.txt"),
            Self::AirLink => format!("AirLink{year}{month:02}log.txt"),
        }
    }

    /// The fields of a line in MX 5.
    pub fn width(self) -> usize {
        [31, 143, 56][self as usize]
    }

    pub fn mx3_width(self) -> usize {
        [29, 92, 56][self as usize]
    }

    /// The fields that we have a place for.
    pub fn known_fields(self) -> Vec<usize> {
        let levels = self.columns().into_iter().map(|(column, _)| column);
        match self {
            Self::Main => MAIN.iter().map(|field| field.column).collect(),
            Self::Extra => levels.chain([SNOW_TODAY]).collect(),
            Self::AirLink => levels.collect(),
        }
    }

    /// The fewest and most fields that a line can have, with room for later versions.
    pub fn widths(self) -> std::ops::RangeInclusive<usize> {
        match self {
            Self::Main => 12..=40,
            Self::Extra => 12..=250,
            Self::AirLink => 29..=90,
        }
    }
}
