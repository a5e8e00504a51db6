//! dayfile.txt: a line for each finished day.

use Content::{DominantBearing, GustBearing, SeasonChillHours};

use super::line::Line;
use crate::config::Settings;
use crate::time::{MetDay, Timestamp};
use crate::units::{Units, fixed};
use crate::weather::Day;
use crate::weather::Quantity::{self, *};
use crate::weather::history::Figure::{self, High, Low, Total};

/// The fields of a line in MX 5.
pub const WIDTH: usize = 59;
pub const MX3_WIDTH: usize = 55;
const WIND_RUN: usize = 16;
/// The further decimals of a wind run that gives the mean wind.
const RUN_PLACES: u8 = 3;
/// MX needs every field up to the mean temperature.
const LAST_REQUIRED: usize = 15;

pub struct Field {
    /// Counted from 0, which is the date.
    pub column: usize,
    pub content: Content,
    /// Its name in MX's MySQL table.
    pub sql: &'static str,
    /// Its name to `QueryDayFile`.
    query: Option<&'static str>,
    /// The column and SQL name of an extreme's time of day.
    pub time: Option<(usize, &'static str)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// The total of a level is its mean.
    Figure(Figure),
    GustBearing,
    DominantBearing,
    /// The total since the season began.
    SeasonChillHours,
}

pub const FIELDS: &[Field] = &[
    field(1, High(WindGust), "HighWindGust", "HighGust").timed(3, "THWindG"),
    other(2, GustBearing, "HWindGBear"),
    field(4, Low(Temperature), "MinTemp", "LowTemp").timed(5, "TMinTemp"),
    field(6, High(Temperature), "MaxTemp", "HighTemp").timed(7, "TMaxTemp"),
    field(8, Low(Pressure), "MinPress", "LowPress").timed(9, "TMinPress"),
    field(10, High(Pressure), "MaxPress", "HighPress").timed(11, "TMaxPress"),
    field(12, High(RainRate), "MaxRainRate", "HighRainRate").timed(13, "TMaxRR"),
    field(14, Total(Rain), "TotRainFall", "TotalRain"),
    field(15, Total(Temperature), "AvgTemp", "AvgTemp"),
    field(WIND_RUN, Total(WindRun), "TotWindRun", "WindRun"),
    field(17, High(WindSpeed), "HighAvgWSpeed", "HighAvgWind").timed(18, "THAvgWSpeed"),
    field(19, Low(Humidity), "LowHum", "LowHumidity").timed(20, "TLowHum"),
    field(21, High(Humidity), "HighHum", "HighHumidity").timed(22, "THighHum"),
    field(23, Total(Evapotranspiration), "TotalEvap", "ET"),
    field(24, Total(Sunshine), "HoursSun", "SunShineHours"),
    field(25, High(HeatIndex), "HighHeatInd", "HighHeatIndex").timed(26, "THighHeatInd"),
    field(27, High(ApparentTemperature), "HighAppTemp", "HighAppTemp").timed(28, "THighAppTemp"),
    field(29, Low(ApparentTemperature), "LowAppTemp", "LowAppTemp").timed(30, "TLowAppTemp"),
    field(31, High(RainHour), "HighHourRain", "HighHourlyRain").timed(32, "THighHourRain"),
    field(33, Low(WindChill), "LowWindChill", "LowWindChill").timed(34, "TLowWindChill"),
    field(35, High(DewPoint), "HighDewPoint", "HighDewPoint").timed(36, "THighDewPoint"),
    field(37, Low(DewPoint), "LowDewPoint", "LowDewPoint").timed(38, "TLowDewPoint"),
    other(39, DominantBearing, "DomWindDir"),
    field(40, Total(HeatingDegreeDays), "HeatDegDays", "HeatingDegreeDays"),
    field(41, Total(CoolingDegreeDays), "CoolDegDays", "CoolingDegreeDays"),
    field(42, High(Solar), "HighSolarRad", "HighSolar").timed(43, "THighSolarRad"),
    field(44, High(Uv), "HighUV", "HighUv").timed(45, "THighUV"),
    field(46, High(FeelsLike), "MaxFeelsLike", "HighFeelsLike").timed(47, "TMaxFeelsLike"),
    field(48, Low(FeelsLike), "MinFeelsLike", "LowFeelsLike").timed(49, "TMinFeelsLike"),
    field(50, High(Humidex), "MaxHumidex", "HighHumidex").timed(51, "TMaxHumidex"),
    other(52, SeasonChillHours, "ChillHours"),
    field(53, High(Rain24Hours), "HighRain24h", "HighRain24h").timed(54, "THighRain24h"),
    field(55, High(BlackGlobe), "HighBgt", "HighBgt").timed(56, "THighBgt"),
    field(57, High(WetBulbGlobe), "HighWbgt", "HighWbgt").timed(58, "THighWbgt"),
];

const fn field(column: usize, figure: Figure, sql: &'static str, query: &'static str) -> Field {
    Field { query: Some(query), ..other(column, Content::Figure(figure), sql) }
}

const fn other(column: usize, content: Content, sql: &'static str) -> Field {
    Field { column, content, sql, query: None, time: None }
}

impl Field {
    const fn timed(self, column: usize, sql: &'static str) -> Self {
        Self { time: Some((column, sql)), ..self }
    }

    pub fn quantity(&self) -> Quantity {
        match self.content {
            Content::Figure(figure) => figure.sensor().quantity,
            SeasonChillHours => ChillHours,
            GustBearing | DominantBearing => WindBearing,
        }
    }

    /// A day's value in base units, and its time if it has one.
    pub fn of(&self, day: &Day, chill_so_far: Option<f64>) -> (Option<f64>, Option<Timestamp>) {
        match self.content {
            Content::Figure(wanted) => {
                wanted.of(day).map_or((None, None), |(value, time)| (Some(value), time))
            }
            GustBearing => (day.gust_bearing, None),
            // A bearing of 0 is a calm.
            DominantBearing => {
                (day.wind.bearing().map(|it| if it < 0.5 { 360.0 } else { it }), None)
            }
            SeasonChillHours => (chill_so_far, None),
        }
    }
}

/// What `QueryDayFile` can be asked for. Its chill hours are each day's own.
pub fn queries() -> impl Iterator<Item = (&'static str, Figure)> {
    FIELDS.iter().filter_map(|field| match field.content {
        Content::Figure(figure) => Some((field.query?, figure)),
        SeasonChillHours => Some((field.sql, Total(ChillHours))),
        _ => None,
    })
}

/// Each day's chill hours since its season began. The days are oldest first.
pub fn chill_so_far(settings: &Settings, days: &[Day]) -> impl Iterator<Item = Option<f64>> {
    days.iter().scan((MetDay::default(), 0.0), |(season, total), day| {
        let its_season = day.date.season_start(settings.station.chill_season_start);
        if *season != its_season {
            (*season, *total) = (its_season, 0.0);
        }
        *total += day.total(ChillHours).unwrap_or(0.0);
        Some(day.total(ChillHours).map(|_| *total))
    })
}

/// A day's line, with no line end.
pub fn line(settings: &Settings, day: &Day, chill_so_far: Option<f64>) -> String {
    let mut line = Line::dated(settings, WIDTH, day.date.0);
    for field in FIELDS {
        let ((value, time), required) =
            (field.of(day, chill_so_far), field.column <= LAST_REQUIRED);
        line.value(field.column, field.quantity(), value, required);
        field.time.into_iter().for_each(|(column, _)| line.time(column, time, required));
    }
    line.finish()
}

/// A day's line for a file.
///
/// Cumulus takes a day's mean wind from the log, where webtag has it from every minute. For such a
/// day the wind run gets more decimals than Cumulus gives it, so that an import can tell and can
/// recover the mean: see [`run_gives_mean`].
pub fn file_line(settings: &Settings, day: &Day, chill_so_far: Option<f64>) -> String {
    let text = line(settings, day, chill_so_far);
    // An import knows the edges of an outage only to the log's interval.
    let minutes = settings.calendar.end(day.date).since(settings.calendar.start(day.date)) / 60.0;
    let wind = day.stat(WindSpeed).filter(|it| f64::from(it.weight) > 0.99 * minutes);
    // Metres a second times minutes, as kilometres.
    let is_mean = |run: &f64| wind.is_some_and(|it| (it.sum * 0.06 - run).abs() < 1e-4);
    let Some(run) = day.total(WindRun).filter(is_mean) else { return text };
    let (units, measure) = (&settings.units, WindRun.measure());
    let run = fixed(units.show(measure, run), units.places(measure) + RUN_PLACES);
    let mut fields: Vec<_> = text.split(',').collect();
    fields[WIND_RUN] = &run;
    fields.join(",")
}

/// Whether a line's wind run has the further decimals of [`file_line`].
pub fn run_gives_mean(cells: &[&str], units: &Units) -> bool {
    let decimals = cells.get(WIND_RUN).and_then(|cell| cell.rsplit_once(['.', ',']));
    let places = usize::from(units.places(WindRun.measure()) + RUN_PLACES);
    decimals.is_some_and(|(_, decimals)| decimals.len() == places)
}
