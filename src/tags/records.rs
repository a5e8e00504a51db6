//! The records of this month, this year, all time, and one month of every year.

use super::HISTORY;
use super::formats::{RECORD_DATE, RECORD_TIME, SPELL_END};
use super::periods::{CALENDAR_MONTH, MONTH, Relative, YEAR};
use super::table::{Table, Takes, shape_of};
use crate::template::{Shape, Value};
use crate::time::MINUTE;
use crate::weather::Quantity::Rain;
use crate::weather::Snapshot;
use crate::weather::history::RecordKind::{self, *};
use crate::weather::history::{Figure, Found, Period, Record};

/// The stem of the `Month…`, `Year…` and `ByMonth…` tags, then the name of the all-time tag.
const RECORDS: &[(&str, &str, RecordKind, &str)] = &[
    ("TempH", "tempH", HighTemperature, "Highest temperature"),
    ("TempL", "tempL", LowTemperature, "Lowest temperature"),
    ("MinTempH", "mintempH", HighMinimum, "Highest daily minimum temperature"),
    ("MaxTempL", "maxtempL", LowMaximum, "Lowest daily maximum temperature"),
    ("HighDailyTempRange", "HighDailyTempRange", HighRange, "Widest daily temperature range"),
    ("LowDailyTempRange", "LowDailyTempRange", LowRange, "Narrowest daily temperature range"),
    ("AppTempH", "apptempH", HighApparent, "Highest apparent temperature"),
    ("AppTempL", "apptempL", LowApparent, "Lowest apparent temperature"),
    ("FeelsLikeH", "feelslikeH", HighFeelsLike, "Highest feels-like temperature"),
    ("FeelsLikeL", "feelslikeL", LowFeelsLike, "Lowest feels-like temperature"),
    ("DewPointH", "dewpointH", HighDewPoint, "Highest dew point"),
    ("DewPointL", "dewpointL", LowDewPoint, "Lowest dew point"),
    ("HeatIndexH", "heatindexH", HighHeatIndex, "Highest heat index"),
    ("HumidexH", "humidexH", HighHumidex, "Highest humidex"),
    ("WChillL", "wchillL", LowWindChill, "Lowest wind chill"),
    ("BgtH", "BgtH", HighBlackGlobe, "Highest black-globe temperature"),
    ("WbgtH", "WbgtH", HighWetBulbGlobe, "Highest wet-bulb globe temperature"),
    ("HumH", "humH", HighHumidity, "Highest humidity"),
    ("HumL", "humL", LowHumidity, "Lowest humidity"),
    ("PressH", "pressH", HighPressure, "Highest pressure"),
    ("PressL", "pressL", LowPressure, "Lowest pressure"),
    ("GustH", "gustM", HighGust, "Highest gust"),
    ("WindH", "wspeedH", HighWind, "Highest average wind speed"),
    ("WindRunH", "windrunH", HighWindRun, "Longest daily wind run"),
    ("RainRateH", "rrateM", HighRainRate, "Highest rain rate"),
    ("HourlyRainH", "rfallhH", HighHourlyRain, "Most rain in an hour"),
    ("Rain24HourH", "r24hourH", HighRain24Hours, "Most rain in 24 hours"),
    ("DailyRainH", "rfallH", HighDailyRain, "Most rain in a day"),
    ("MonthlyRainH", "rfallmH", HighMonthlyRain, "Most rain in a month"),
    ("LongestDryPeriod", "LongestDryPeriod", LongestDrySpell, "Most dry days in a row"),
    ("LongestWetPeriod", "LongestWetPeriod", LongestWetSpell, "Most wet days in a row"),
];

pub fn declare(table: &mut Table) {
    within(table, "This month's records", "Month", " of the month", MONTH, Relative::month);
    within(table, "This year's records", "Year", " of the year", YEAR, Relative::year);
    all_time(table);
    by_month(table);
}

pub fn about(kind: RecordKind) -> &'static str {
    RECORDS.iter().find(|row| row.2 == kind).map_or("", |row| row.3)
}

/// A record's value and time. A longest spell of no days may have no time.
fn record(s: &Snapshot, kind: RecordKind, period: Period) -> Found {
    let Some(Record { value, time, .. }) = s.history.record(kind, period, &s.today) else {
        return no_spell(s, period).filter(|_| matches!(kind, LongestDrySpell | LongestWetSpell));
    };
    // Cumulus takes these from its dayfile, which has no seconds.
    Some((value, Some(if kind.counts_today() { time } else { time.floor(MINUTE) })))
}

/// With a gauge but no day of that sort yet, the longest spell is 0, as of the period's start.
fn no_spell(s: &Snapshot, period: Period) -> Found {
    let start = match period {
        Period::ByMonth(_) => return None,
        Period::AllTime => None,
        _ => Some(period.first_day()),
    };
    let gauged = || s.day_total(Rain, 0).filter(|_| period.holds(s.today.date));
    s.history.record(HighDailyRain, period, &s.today).map(|it| it.value).or_else(gauged)?;
    let first = s.history.days().first().map(|day| day.date);
    let start = start.filter(|start| first.is_some_and(|first| first < *start));
    Some((0.0, start.map(|day| s.settings.calendar.start(day))))
}

fn value(found: Found) -> Value<'static> {
    found.map(|(value, _)| value).into()
}

fn time(found: Found) -> Value<'static> {
    found.and_then(|(_, time)| time).into()
}

fn shape(kind: RecordKind) -> Shape {
    match kind.figure() {
        Figure::High(quantity) | Figure::Low(quantity) => shape_of(quantity),
        _ => Shape::number(kind.measure()),
    }
}

/// The long format of the all-time and by-month tags.
fn dated(kind: RecordKind) -> Shape {
    let format = match kind.figure() {
        Figure::High(_) | Figure::Low(_) => RECORD_TIME,
        Figure::MonthRain => "MMMM yyyy",
        Figure::DrySpell | Figure::WetSpell => SPELL_END,
        _ => RECORD_DATE,
    };
    Shape { optional: shape(kind).optional, ..Shape::time(format).missing("----") }
}

/// The records of one month or one year: the value, `…T` for its time and `…D` for its date.
fn within(
    table: &mut Table,
    title: &'static str,
    prefix: &str,
    of: &str,
    Takes(keys, parse): Takes<Relative>,
    period: fn(Relative, &Snapshot) -> Period,
) {
    table.subject(title, HISTORY);
    for &(stem, _, kind, what) in RECORDS {
        if kind == HighMonthlyRain && prefix == "Month" {
            continue;
        }
        let find = move |s: &Snapshot, which| record(s, kind, period(which, s));
        let mut add = |ending, part, shape, pick: fn(Found) -> Value<'static>| {
            let (name, about) = ([prefix, stem, ending], [what, of, part]);
            table.taking(Takes(keys, parse), name, about, shape, move |s, which| {
                pick(find(s, which))
            });
        };
        let when = |format| Shape { optional: shape(kind).optional, ..Shape::time(format) };
        let date = when(if kind == HighMonthlyRain { "MMMM" } else { "dd MMMM" });
        // These wait for a day to end, so every month starts without them.
        if !kind.counts_today() {
            let dashes = match kind.figure() {
                Figure::Range(_) => "------",
                Figure::DrySpell | Figure::WetSpell => "----",
                _ => "---",
            };
            let number = shape(kind).missing("--");
            // A spell is 0 meanwhile.
            let is_spell = matches!(kind, LongestDrySpell | LongestWetSpell);
            add("", "", if is_spell { number } else { number.optional() }, value);
            add("D", ": its date", date.missing(dashes).optional(), time);
            continue;
        }
        add("", "", shape(kind), value);
        if matches!(kind.figure(), Figure::High(_) | Figure::Low(_)) {
            add("T", ": its time", when("t"), time);
        }
        add("D", ": its date", date, time);
    }
}

fn all_time(table: &mut Table) {
    table.subject("All-time records", HISTORY);
    for &(_, name, kind, what) in RECORDS {
        let find = move |s: &Snapshot| record(s, kind, Period::AllTime);
        // Cumulus 1 called the lowest wind chill the highest.
        let old_name = kind == LowWindChill;
        table.value(name, [what, " ever"], shape(kind), move |s, _| value(find(s)));
        if old_name {
            table.also("wchillH");
        }
        let about = [what, " ever: when it was"];
        table.value(["T", name], about, dated(kind), move |s, _| time(find(s)));
        if old_name {
            table.also("TwchillH");
        }
    }
}

fn by_month(table: &mut Table) {
    table.subject("Records by month", HISTORY);
    for &(stem, _, kind, what) in RECORDS {
        let find = move |s: &Snapshot, month: Relative| record(s, kind, month.by_month(s));
        let spell = matches!(kind, LongestDrySpell | LongestWetSpell);
        let (no_value, no_time) = if spell { ("--", "--") } else { ("---", "----") };
        let (name, about) = (["ByMonth", stem], [what, " in that month of any year"]);
        let number = shape(kind).missing(no_value).optional();
        table.taking(CALENDAR_MONTH, name, about, number, move |s, month| value(find(s, month)));
        let (name, about) = (["ByMonth", stem, "T"], [about[0], about[1], ": when it was"]);
        let when = dated(kind).missing(no_time).optional();
        table.taking(CALENDAR_MONTH, name, about, when, move |s, month| time(find(s, month)));
    }
}
