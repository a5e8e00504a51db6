//! The weather diary, and snow under a laser.

use super::periods::{Relative, YEAR};
use super::sensors::numbered;
use super::table::{Table, Takes, shape_of};
use super::{HISTORY, NOTHING, RECENT};
use crate::template::Shape;
use crate::time::{Date, MetDay, Timelike};
use crate::units::Measure;
use crate::weather::Quantity::*;
use crate::weather::history::{Figure, Period};
use crate::weather::{DiaryEntry, Snapshot};

type Tick = fn(&DiaryEntry) -> bool;

const TICKS: &[(&str, &str, Tick)] = &[
    ("Thunder", "thunder", |entry| entry.thunder),
    ("Hail", "hail", |entry| entry.hail),
    ("Fog", "fog", |entry| entry.fog),
    ("Gales", "gales", |entry| entry.gales),
];

const DATE: Takes<Option<Date>> = Takes("date", |params| super::periods::date(params, "date"));

pub fn declare(table: &mut Table) {
    diary(table);
    lasers(table);
}

fn snow() -> Shape {
    Shape::number(Measure::Snow).optional()
}

/// The date whose snow is shown: yesterday's, until `SnowDepthHour`.
fn snow_date(s: &Snapshot) -> Date {
    let local = s.settings.zone().local(s.now);
    let early = local.hour() < s.settings.station.snow_depth_hour;
    MetDay(local.date()).plus(-i64::from(early)).0
}

fn entry(s: &Snapshot) -> Option<&DiaryEntry> {
    s.diary.get(&snow_date(s))
}

fn season(s: &Snapshot, year: Relative) -> Period {
    year.season(s, s.settings.station.snow_season_start)
}

fn diary(table: &mut Table) {
    table.subject("Diary and snow", NOTHING);
    table.number("snowdepth", "Depth of snow in the diary", snow(), |s| entry(s)?.snow_depth);
    table.number("snow24hr", "A day's new snow in the diary", snow(), |s| entry(s)?.snow_24_hours);
    // One of MX's own templates has it so.
    table.also("snow24h");
    table.flag("snowlying", "1 if the diary has snow lying", |s| {
        entry(s).is_some_and(|entry| entry.snow_lying || entry.snow_depth > Some(0.0))
    });
    table.flag("snowfalling", "1 if the diary has snow falling", |s| {
        entry(s).is_some_and(|entry| entry.snow_falling)
    });
    let note = Shape::text().free_text().missing("");
    table.value("snowcomment", "The diary's note", note, |s, _| {
        entry(s).map(|entry| entry.note.as_str()).filter(|note| !note.is_empty()).into()
    });
    let about = "New snow in the diary over the season";
    table.taking(YEAR, "SnowAccumSeason", about, snow().places(1), |s, year| {
        let (first, last) = season(s, year).days().into_inner();
        let entries = s.diary.range(first.0..).take_while(|(date, _)| **date <= last.0);
        entries.filter_map(|(_, entry)| entry.snow_24_hours).reduce(|sum, day| sum + day).into()
    });
    for &(stem, what, tick) in TICKS {
        let about = ["`true` or `false`, for ", what, " in the diary"];
        table.taking(DATE, ["Diary", stem], about, Shape::text().optional(), move |s, date| {
            let entry = s.diary.get(&date.unwrap_or(s.almanac.date));
            entry.map(|entry| if tick(entry) { "true" } else { "false" }).into()
        });
    }
}

fn lasers(table: &mut Table) {
    for (stem, quantity, what) in [
        ("LaserDist", LaserDistance, "Distance to the ground"),
        ("LaserDepth", LaserDepth, "Depth"),
    ] {
        for (sensor, number) in numbered(quantity) {
            let about = [what, " under laser ", number];
            table.number([stem, number], about, shape_of(quantity).places(1), move |s| {
                s.current.values.get(sensor)
            });
        }
    }
    for (sensor, number) in numbered(LaserDepth) {
        let about = ["Depth from which new snow is counted under laser ", number];
        table.number(["LaserSnowLatest", number], about, snow().places(1), move |s| {
            s.current.snow_depths.get(sensor).or(s.current.values.get(sensor))
        });
    }
    for (sensor, number) in numbered(Snowfall) {
        let about = ["New snow since `SnowDepthHour` under laser ", number];
        table.number(["SnowAccum24h", number], about, snow().places(1), move |s| {
            let hour = snow_date(s).and_hms_opt(s.settings.station.snow_depth_hour, 0, 0)?;
            let none = s.current.values.get(LaserDepth.channel(sensor.channel.into())?);
            let since = Period::Between(s.settings.zone().instant(hour), s.now);
            s.value(Figure::Total(sensor), since).or(none.map(|_| 0.0))
        });
        table.needs(RECENT);
    }
    for (sensor, number) in numbered(Snowfall) {
        let about = ["New snow over the season under laser ", number];
        table.taking(YEAR, ["SnowAccumSeason", number], about, snow().places(1), move |s, year| {
            s.value(Figure::Total(sensor), season(s, year)).into()
        });
        table.needs(HISTORY);
    }
}
