//! `[Station]`: the place, and how its days and seasons are counted.

use super::{Reader, settings};
use crate::time::{Date, Rollover, Zone, catalogue};
use crate::units::{Measure, Unit};

settings! {
    pub SETTINGS;
    ["Station", Place, "The place"]
    /// The station's name, which heads its pages and reports.
    pub NAME: String = "LocName", "Name", text().example("My weather station");
    /// A line about the station, for its pages.
    DESCRIPTION: String = "LocDesc", "Description", text().example("");
    /// Degrees north of the equator. South is negative.
    pub LATITUDE: f64 = "Latitude", "Latitude", between(-90.0, 90.0).default("0").example("51.48");
    /// Degrees east of Greenwich. West is negative.
    pub LONGITUDE: f64 = "Longitude", "Longitude", between(-180.0, 180.0).default("0").example("0");
    /// The station's height above sea level.
    pub ALTITUDE: f64 = "Altitude", "Altitude", between(-1500.0, 30_000.0)
        .scaled(altitude_unit, "metres or feet, as AltitudeInFeet says").default("0").example("45");
    /// The unit that the altitude is written in.
    pub IN_FEET: bool = "AltitudeInFeet", "Altitude in",
        switch(true).offering(|| vec![("0".into(), "metres"), ("1".into(), "feet")]).example("0");

    ["Station", Place, "Days and seasons"]
    /// The zone of the station's clock, by a name such as Europe/London or by its Windows name.
    pub ZONE: String = "TimeZone", "Time zone", like("a zone like Europe/London").usually("the computer's").example("");
    /// When one day's highs, lows and rain end and the next day's begin: 0 for midnight, 9 for
    /// 9 am, or any other time, such as 08:30.
    ROLLOVER: String = "RolloverHour", "The day starts at",
        like("an hour like 9 or a time like 08:30").default("0").example("0");
    /// Start the day an hour later in summer time, so that every day has 24 hours. It does nothing
    /// to a day that starts at midnight.
    LATER_IN_SUMMER: bool = "Use10amInSummer", "An hour later in summer", switch(true).usually("1 with a 9 am day");
    /// The time between the rows of readings that are kept for ever. Highs and lows that fall
    /// between rows are kept too.
    LOG_INTERVAL: usize = "DataLogInterval", "Time between stored rows",
        choice(&["1 minute", "5 minutes", "10 minutes", "15 minutes", "20 minutes", "30 minutes"]).default("2").example("1");
    /// The day on which your records began.
    pub STARTED: String = "StartDateIso", "Records began", like("a date like 2012-03-31").usually("the first day stored");
    /// The same day as older releases of Cumulus wrote it, in words. It is shown as it stands.
    STARTED_TEXT: String = "StartDate", "Records began, in words", text();
    /// The month in which the year's total of rain starts again.
    RAIN_SEASON: u32 = "RainSeasonStart", "The rain year starts in", month().default("1").example("1");
    /// The months in which the season's chill hours, and its snow, start again.
    WINTER: u32 = "{}SeasonStart", "The season starts in", month().each(&["ChillHour", "Snow"]).usually("10, or 4 in the south");
    /// The day on which the week's total of rain starts again.
    WEEK_START: u32 = "RainWeekStart", "The week starts on", choice(&["Sunday", "Monday"]).default("1");
    /// The least rain that makes a wet day.
    RAIN_DAY: f64 = "RainDayThreshold", "A wet day has",
        number().measured(Measure::Rain).default("0.2").imperial("0.01").unset(|it| it <= 0.0);
    /// Rain that fell before your records began, to be added to that year's total.
    EARLIER_RAIN: f64 = "YTDrain", "Earlier rain", number().measured(Measure::Rain).unset(|it| it <= 0.0);
    /// The year to which the earlier rain belongs.
    EARLIER_YEAR: i32 = "YTDrainyear", "Year of the earlier rain", whole(0, 9999);
    /// The hour at which the diary's snow depth passes to a new day.
    SNOW_HOUR: u32 = "SnowDepthHour", "Snow is measured at", whole(0, 23).default("9");
}

/// The station's place and customs. Values are in base units.
#[derive(Debug, Clone, PartialEq)]
pub struct Station {
    pub name: String,
    pub description: String,
    pub latitude: f64,
    pub longitude: f64,
    /// Metres.
    pub altitude: f64,
    pub altitude_unit: Unit,
    pub log_minutes: u32,
    pub started: Option<Date>,
    pub started_text: String,
    /// Months, from 1.
    pub rain_season_start: u32,
    pub chill_season_start: u32,
    pub snow_season_start: u32,
    /// 0 for Sunday, 1 for Monday.
    pub week_start: u32,
    pub rain_day_threshold: f64,
    /// Rain that fell in a season before records began, and that season's year.
    pub rain_before_records: Option<(i32, f64)>,
    pub snow_depth_hour: u32,
}

impl Station {
    pub fn read(reader: &Reader) -> Self {
        let latitude = reader.get(&LATITUDE);
        let autumn = if latitude >= 0.0 { 10 } else { 4 };
        Self {
            name: reader.get(&NAME),
            description: reader.get(&DESCRIPTION),
            latitude,
            longitude: reader.get(&LONGITUDE),
            altitude: reader.get(&ALTITUDE),
            altitude_unit: altitude_unit(reader),
            log_minutes: [1, 5, 10, 15, 20, 30][reader.get(&LOG_INTERVAL)],
            started: reader.parsed(&STARTED, |text| text.parse().ok()),
            started_text: reader.get(&STARTED_TEXT),
            rain_season_start: reader.get(&RAIN_SEASON),
            chill_season_start: reader.at("ChillHour").given(&WINTER).unwrap_or(autumn),
            snow_season_start: reader.at("Snow").given(&WINTER).unwrap_or(autumn),
            week_start: reader.get(&WEEK_START),
            rain_day_threshold: reader.get(&RAIN_DAY),
            rain_before_records: reader.given(&EARLIER_YEAR).zip(reader.given(&EARLIER_RAIN)),
            snow_depth_hour: reader.get(&SNOW_HOUR),
        }
    }
}

/// Cumulus's `Type`, or -1. Its row is with the drivers.
pub(super) fn type_number(reader: &Reader) -> i64 {
    let written = reader.ini.get("Station", "Type").map(|it| it.trim_matches('"'));
    written.and_then(crate::text::number).map_or(-1, |number| number as i64)
}

fn altitude_unit(reader: &Reader) -> Unit {
    if reader.get(&IN_FEET) { Unit::Foot } else { Unit::Metre }
}

pub fn zone(reader: &Reader) -> Option<Zone> {
    let name = reader.given(&ZONE)?;
    let unknown = |_: &_| {
        let meant = catalogue::probably(&name).map(|it| format!("a zone (did you mean {it}?)"));
        let expected = meant.unwrap_or(ZONE.row.kind.expected());
        reader.warn(&ZONE, format_args!("`{name:.60}` is not {expected}, so the default is used"));
    };
    Zone::named(&name).inspect_err(unknown).ok()
}

pub fn rollover(reader: &Reader) -> Rollover {
    let minutes = reader.parsed(&ROLLOVER, |text| {
        let (hour, minute) = text.split_once(':').unwrap_or((text, "0"));
        let (hour, minute): (u32, u32) = (hour.trim().parse().ok()?, minute.trim().parse().ok()?);
        (hour < 24 && minute < 60).then(|| hour * 60 + minute)
    });
    let minutes = minutes.unwrap_or(0);
    // Cumulus writes this switch on by default, and means it only for its 9 am.
    let later = reader.given(&LATER_IN_SUMMER).unwrap_or(minutes == 540);
    Rollover { minutes, later_in_summer: later && minutes > 0 }
}
