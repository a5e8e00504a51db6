//! What each maker's exports leave unsaid, or say in a way of their own. Whatever a heading says
//! plainly needs no row here.

use Sign::*;

use super::role::Role;
use crate::formats::GivenUnits;
use crate::units::Unit::{self, *};
use crate::weather::{Quantity, Sensor};

#[derive(Debug, PartialEq)]
pub struct Maker {
    pub name: &'static str,
    /// All must hold.
    pub signs: &'static [Sign],
    /// For a file that has none, or whose own cannot be told apart.
    pub headings: &'static [&'static str],
    /// Headings that do not mean what they seem to, each with its meaning as `--column` takes it.
    pub meanings: &'static [(&'static str, &'static str)],
    /// What a column that is only called rain holds.
    pub rain: Option<Role>,
    /// Where headings name no units: those of its metric files. The others are in US units.
    pub metric: Option<GivenUnits>,
}

#[derive(Debug, PartialEq)]
pub enum Sign {
    /// A heading starts so, in any letter case, and however its words are joined.
    Heading(&'static str),
    /// The first heading has a zone in brackets.
    ZoneInBrackets,
    FileEndsWith(&'static str),
    /// A row has a date and time in this column, and in another a point of the compass.
    Cells {
        time: usize,
        compass: usize,
    },
}

const ANY: Maker =
    Maker { name: "", signs: &[], headings: &[], meanings: &[], rain: None, metric: None };
const EACH_ROW: Option<Role> = Some(Role::Value(Sensor { quantity: Quantity::Rain, channel: 0 }));

const fn metric(wind: Unit) -> Option<GivenUnits> {
    let (temperature, rain) = (Some(Celsius), Some(Millimetre));
    Some(GivenUnits { temperature, rain, pressure: Some(Hectopascal), wind: Some(wind) })
}

const WEATHERLINK: Maker = Maker { name: WEATHERLINK_TEXT, rain: EACH_ROW, ..ANY };
pub const WEATHERLINK_TEXT: &str = "WeatherLink";
const UNDERGROUND: Maker = Maker { name: "Weather Underground", ..ANY };
const NETATMO: Maker = Maker {
    name: "Netatmo",
    signs: &[Heading("timestamp"), Heading("timezone")],
    rain: EACH_ROW,
    ..ANY
};
const INDOORS: &[(&str, &str)] =
    &[("temperature", "indoor_temperature"), ("humidity", "indoor_humidity")];
const DISPLAY: Maker = Maker { name: "Weather Display", metric: metric(Knots), ..ANY };
#[rustfmt::skip]
const DISPLAY_LOG: &[&str] = &[
    "day", "month", "year", "hour", "minute", "temperature", "humidity", "dewpoint", "barometer",
    "windspeed", "gustspeed", "direction", "rainlastmin", "dailyrain", "monthlyrain", "yearlyrain",
    "heatindex",
];
#[rustfmt::skip]
const DISPLAY_SUN: &[&str] = &[
    "day", "month", "year", "hour", "minute", "Solar radiation", "UV", "Daily ET", "soil moist",
    "soil temp",
];

/// The first whose signs hold is taken.
pub const MAKERS: &[Maker] = &[
    Maker { name: "Weathercloud", signs: &[ZoneInBrackets], rain: Some(Role::RainToday), ..ANY },
    Maker { name: "Ambient Weather", signs: &[Heading("simple date")], ..ANY },
    Maker { name: "weatherlink.com", signs: &[Heading("date & time")], rain: EACH_ROW, ..ANY },
    Maker { signs: &[Heading("arc. int.")], ..WEATHERLINK },
    Maker { signs: &[Heading("int. arc.")], ..WEATHERLINK },
    Maker { name: "Ecowitt", signs: &[Heading("abs pressure(")], ..ANY },
    Maker { name: "Ecowitt", signs: &[Heading("pressure relative(")], ..ANY },
    Maker { name: "weewx", signs: &[Heading("usunits")], rain: EACH_ROW, ..ANY },
    Maker { signs: &[Heading("obstime")], metric: metric(KilometresPerHour), ..UNDERGROUND },
    // Its monthly table has no gusts.
    Maker {
        signs: &[Heading("speed high"), Heading("speed avg")],
        meanings: &[("speed high", "wind_speed_high")],
        ..UNDERGROUND
    },
    Maker { signs: &[Heading("precip_accum")], ..UNDERGROUND },
    Maker { signs: &[Heading("precipitationsum")], ..UNDERGROUND },
    // Only the indoor modules measure CO2.
    Maker { signs: &[Heading("timezone"), Heading("co2")], meanings: INDOORS, ..NETATMO },
    NETATMO,
    Maker {
        name: "Tempest",
        signs: &[Heading("wind_lull")],
        meanings: &[
            ("pressure", "station_pressure"),
            ("report_interval", "interval"),
            ("strike_count", "lightning_strikes"),
        ],
        rain: EACH_ROW,
        metric: metric(MetresPerSecond),
        ..ANY
    },
    Maker { signs: &[Heading("rainlastmin")], ..DISPLAY },
    Maker { signs: &[FileEndsWith("indoorlog.txt")], meanings: INDOORS, ..DISPLAY },
    Maker { signs: &[FileEndsWith("lg.txt")], headings: DISPLAY_LOG, ..DISPLAY },
    Maker { signs: &[FileEndsWith("lgcsv.csv")], headings: DISPLAY_LOG, ..DISPLAY },
    Maker { signs: &[FileEndsWith("vantagelog.txt")], headings: DISPLAY_SUN, ..DISPLAY },
    Maker { signs: &[FileEndsWith("vantagelogcsv.csv")], headings: DISPLAY_SUN, ..DISPLAY },
    Maker {
        name: "EasyWeather",
        signs: &[Cells { time: 1, compass: 10 }],
        headings: EASYWEATHER_EXPORT,
        ..ANY
    },
    Maker {
        name: "EasyWeather",
        signs: &[Cells { time: 2, compass: 17 }],
        headings: EASYWEATHER_DAT,
        ..ANY
    },
];

#[rustfmt::skip]
const EASYWEATHER_EXPORT: &[&str] = &[
    "No", "Time", "Interval", "Indoor humidity", "Indoor temperature", "Outdoor humidity",
    "Outdoor temperature", "Absolute pressure", "Wind", "Gust", "Direction", "Relative pressure",
    "Dew point", "Wind chill", "Hour rainfall", "24 hour rainfall", "Week rainfall",
    "Month rainfall", "Total rainfall", "Wind level (bft)", "Gust level (bft)",
];
/// EasyWeather.dat is metric whatever the program shows.
#[rustfmt::skip]
const EASYWEATHER_DAT: &[&str] = &[
    "No", "Transferred", "Time", "Interval", "Indoor humidity", "Indoor temperature (°C)",
    "Outdoor humidity", "Outdoor temperature (°C)", "Dew point (°C)", "Wind chill (°C)",
    "Absolute pressure (hPa)", "Relative pressure (hPa)", "Wind (m/s)", "Wind level (bft)",
    "Gust (m/s)", "Gust level (bft)", "Direction's number", "Direction", "Tips", "Tips in mm",
    "Rain since the last row", "Hour rainfall (mm)", "24 hour rainfall (mm)", "Rain of 7 days",
    "Rain of 30 days", "Year rainfall (mm)",
];
