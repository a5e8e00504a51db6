//! The last week, by the minute.

use super::current::now;
use super::table::{Table, Takes, shape_of};
use super::{HISTORY, RECENT, mean};
use crate::template::{Params, Shape};
use crate::time::{DAY, HOUR, MINUTE, Timestamp};
use crate::weather::Quantity::{self, *};
use crate::weather::history::{Figure, Period};
use crate::weather::{Row, Snapshot};

/// What follows `Recent` in the name, and whether there is an `RCRecent…` form.
const LEVELS: &[(&str, Quantity, bool)] = &[
    ("OutsideTemp", Temperature, true),
    ("Humidity", Humidity, false),
    ("DewPoint", DewPoint, true),
    ("WindChill", WindChill, true),
    ("HeatIndex", HeatIndex, true),
    ("Apparent", ApparentTemperature, false),
    ("FeelsLike", FeelsLike, false),
    ("Humidex", Humidex, false),
    ("Pressure", Pressure, true),
    ("WindSpeed", WindSpeed, true),
    ("WindGust", WindGust, true),
    ("WindLatest", WindLatest, true),
    ("WindDir", WindBearing, false),
    ("WindAvgDir", WindAverageBearing, false),
    ("SolarRad", Solar, false),
    ("UV", Uv, true),
    ("IndoorTemp", IndoorTemperature, false),
    ("IndoorHumidity", IndoorHumidity, false),
];

const AGO: Takes<Ago> = Takes("d h m", Ago::read);

/// As in Cumulus, days and hours go back by the wall clock, so `d=1` is this time yesterday even
/// across a clock change. Minutes are those that really passed.
#[derive(Clone, Copy)]
struct Ago {
    on_the_clock: i64,
    elapsed: i64,
}

impl Ago {
    fn read(params: &mut Params) -> Self {
        let mut count = |key| params.whole(key, -99_999..=99_999).unwrap_or(0);
        Self { on_the_clock: count("d") * DAY + count("h") * HOUR, elapsed: count("m") * MINUTE }
    }

    fn time(self, s: &Snapshot) -> Timestamp {
        let (zone, then) = (s.settings.zone(), s.now.plus(-self.on_the_clock));
        let change = i64::from(zone.offset(s.now) - zone.offset(then));
        // In an hour that was repeated or skipped, the plain count is as good as any.
        let shifted =
            Some(then.plus(change)).filter(|time| zone.offset(*time) == zone.offset(then));
        shifted.unwrap_or(then).plus(-self.elapsed)
    }
}

pub fn declare(table: &mut Table) {
    table.subject("Recent history", RECENT);
    for &(stem, quantity, has_rc) in LEVELS {
        let about = [quantity.about(), ", so long ago"];
        table.taking(AGO, ["Recent", stem], about, shape_of(quantity), move |s, ago| {
            row(s, ago).map_or_else(|| now(s, quantity), |row| row.values.get(quantity)).into()
        });
        if has_rc {
            table.with_point(["RCRecent", stem]);
        }
    }
    let about = "Time of the row that the `Recent` tags read";
    table.taking(AGO, "RecentTS", about, Shape::time("G"), |s, ago| {
        row(s, ago).map_or(s.now, |row| row.time).into()
    });
    table.taking(AGO, "RecentRain", "Rain since so long ago", shape_of(Rain), |s, ago| {
        let from = row(s, ago).map_or(s.now, |row| row.time);
        rain(s, from, s.now).or(s.day_total(Rain, 0).map(|_| 0.0)).into()
    });
    let about = "The day's rain as it stood so long ago";
    table.taking(AGO, "RecentRainToday", about, shape_of(Rain), |s, ago| {
        row(s, ago).map_or_else(|| s.day_total(Rain, 0), |row| day_rain(s, row)).into()
    });
    table.needs(RECENT.and(HISTORY)).with_point("RCRecentRainToday");
    table.number(
        "TempAvg24Hrs",
        "Mean temperature of the last 24 hours",
        shape_of(Temperature),
        |s| mean(s.recent.since(s.now.plus(-DAY)).filter_map(|row| row.values.get(Temperature))),
    );
}

/// The first row that is no older than this. With none, the tags give present values.
fn row(s: &Snapshot, ago: Ago) -> Option<&Row> {
    s.recent.since(ago.time(s)).next()
}

/// What the rows after `from` gained, up to `to`.
fn rain(s: &Snapshot, from: Timestamp, to: Timestamp) -> Option<f64> {
    s.value(Figure::Total(Rain), Period::Between(from, to))
}

fn day_rain(s: &Snapshot, row: &Row) -> Option<f64> {
    let calendar = &s.settings.calendar;
    let date = calendar.day_at(row.time);
    let start = calendar.start(date);
    // The oldest day has lost its first rows, so count back from its total.
    if s.recent.since(Timestamp::MIN).next().is_some_and(|oldest| oldest.time > start) {
        let later = rain(s, row.time, calendar.end(date)).unwrap_or(0.0);
        return Some((s.day(date)?.total(Rain)? - later).max(0.0));
    }
    rain(s, start, row.time).or(row.values.get(Rain).map(|_| 0.0))
}
