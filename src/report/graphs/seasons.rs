//! Running totals through each season, and the diary's snow.

use serde_json::{Value, json};

use super::json::{Member, Object};
use crate::config::Settings;
use crate::config::graphs::Audience;
use crate::time::{Date, Datelike};
use crate::units::{Measure, round};
use crate::weather::{Day, DiaryEntry, Quantity, Sensor, Snapshot};

/// A series' name, and the `[Graphs]` key that hides it.
type Named = (&'static str, &'static str);

const GROWING: [Named; 2] =
    [("GDD1", "GrowingDegreeDaysVisible1"), ("GDD2", "GrowingDegreeDaysVisible2")];
const SUMS: [Named; 3] =
    [("Sum0", "TempSumVisible0"), ("Sum1", "TempSumVisible1"), ("Sum2", "TempSumVisible2")];
const CHILL: Named = ("Chill Hours", "ChillHoursVisible");
const SNOW: [Named; 2] = [("Snow Depth", "SnowDepth"), ("Snowfall 24h", "Snow24h")];
/// Plants grow no faster above this many °C.
const GROWING_CAP: f64 = 30.0;

pub(super) fn has_history(snapshot: &Snapshot, sensor: impl Into<Sensor> + Copy) -> bool {
    snapshot.history.months().iter().rev().any(|month| month.whole.stat(sensor).is_some())
}

/// The groups and labels that these files add to availabledata.json.
pub(super) fn available(
    snapshot: &Snapshot,
    audience: Audience,
) -> impl Iterator<Item = (&'static str, &'static str)> {
    let has_temperature = has_history(snapshot, Quantity::Temperature);
    let has_snow = snapshot.diary.values().any(|it| it.snow_depth.or(it.snow_24_hours).is_some());
    let groups: [(_, &[Named], _); 4] = [
        ("DegreeDays", &GROWING, has_temperature),
        ("TempSum", &SUMS, has_temperature),
        ("ChillHours", &[CHILL], has_history(snapshot, Quantity::ChillHours)),
        ("Snow", &SNOW, has_snow),
    ];
    let shown = move |(_, switch): &&Named| snapshot.settings.graphs.shows(switch, 0, audience);
    let present = groups.into_iter().filter(|(_, _, has_data)| *has_data);
    present.flat_map(move |(group, all, _)| all.iter().filter(shown).map(move |it| (group, it.0)))
}

/// A series for each season, named by the year that it starts in. All are dated as though they
/// held February 2000, so that a chart draws them over each other and has a place for leap days.
fn by_season(
    snapshot: &Snapshot,
    start: u32,
    places: u8,
    gain: impl Fn(&Day) -> Option<f64>,
) -> Member {
    let (zone, mut out) = (snapshot.settings.zone(), Object::default());
    let first_year = if start <= 2 { 2000 } else { 1999 };
    let season = |day: &Day| day.date.season_start(start).year();
    for days in snapshot.history.days().chunk_by(|a, b| season(a) == season(b)) {
        let mut total = 0.0;
        let points = days.iter().filter_map(|day| {
            total += gain(day)?;
            let date = day.date.0.with_year(first_year + i32::from(day.date.month() < start))?;
            Some((zone.midnight(date), total))
        });
        out.series(&days.first().map_or(0, season).to_string(), places, points);
    }
    Member::Object(out)
}

/// A stored temperature as a plain number in the owner's unit.
fn degrees(settings: &Settings, stored: f64) -> Value {
    round(settings.units.show(Measure::Temperature, stored), 2).into()
}

/// alldailydegdaydata.json
pub fn growing(snapshot: &Snapshot, audience: Audience) -> String {
    let (settings, mut out) = (&*snapshot.settings, Object::default());
    let (graphs, sums) = (&settings.graphs, settings.graphs.growing);
    let cap = if graphs.growing_cap { GROWING_CAP } else { f64::INFINITY };
    for ((key, switch), base) in GROWING.into_iter().zip(sums.bases) {
        let gain = |day: &Day| {
            let (high, low) = (day.high(Quantity::Temperature)?, day.low(Quantity::Temperature)?);
            let above = f64::midpoint(high.value.min(cap), low.value.min(cap)) - base;
            Some(settings.units.show(Measure::TemperatureChange, above.max(0.0)))
        };
        if graphs.shows(switch, 0, audience) {
            out.add(key, by_season(snapshot, sums.start, 1, gain));
        }
    }
    let [first, second] = sums.bases.map(|base| degrees(settings, base));
    out.add(
        "options",
        Member::Plain(json!({"gddBase1": first, "gddBase2": second, "startMon": sums.start})),
    );
    out.finish()
}

/// alltempsumdata.json
pub fn sums(snapshot: &Snapshot, audience: Audience) -> String {
    let (settings, mut out) = (&*snapshot.settings, Object::default());
    let sums = settings.graphs.temperature_sums;
    let zero = settings.units.store(Measure::Temperature, 0.0);
    for ((key, switch), base) in SUMS.into_iter().zip([zero, sums.bases[0], sums.bases[1]]) {
        let gain = |day: &Day| {
            let above = day.mean(Quantity::Temperature)? - base;
            Some(settings.units.show(Measure::TemperatureChange, above))
        };
        if settings.graphs.shows(switch, 0, audience) {
            out.add(key, by_season(snapshot, sums.start, 0, gain));
        }
    }
    let [first, second] = sums.bases.map(|base| degrees(settings, base));
    out.add(
        "options",
        Member::Plain(json!({"sumBase1": first, "sumBase2": second, "startMon": sums.start})),
    );
    out.finish()
}

/// allchillhrsdata.json
pub fn chill(snapshot: &Snapshot, audience: Audience) -> String {
    let (settings, mut out) = (&*snapshot.settings, Object::default());
    if settings.graphs.shows(CHILL.1, 0, audience) {
        let start = settings.station.chill_season_start;
        out.add("data", by_season(snapshot, start, 0, |day| day.total(Quantity::ChillHours)));
        let threshold = degrees(settings, settings.pipeline.chill.1);
        let base = degrees(settings, settings.pipeline.chill.0);
        out.add(
            "options",
            Member::Plain(json!({"threshold": threshold, "basetemp": base, "startMon": start})),
        );
    }
    out.finish()
}

/// alldailysnowdata.json
pub fn snow(snapshot: &Snapshot, audience: Audience) -> String {
    let (settings, mut out) = (&*snapshot.settings, Object::default());
    let depths: [fn(&DiaryEntry) -> Option<f64>; 2] = [|it| it.snow_depth, |it| it.snow_24_hours];
    for (depth, key) in depths.into_iter().zip(["SnowDepth", "Snow24h"]) {
        let point = |(date, entry): (&Date, _)| {
            Some((
                settings.zone().midnight(*date),
                settings.units.show(Measure::Snow, depth(entry)?),
            ))
        };
        if settings.graphs.shows(key, 0, audience) {
            out.series(
                key,
                settings.units.places(Measure::Snow),
                snapshot.diary.iter().filter_map(point),
            );
        }
    }
    out.finish()
}
