//! The record files: alltime.ini, monthlyalltime.ini, and those of each month and year.

use super::inis::DataIni;
use super::lines::is_placeholder;
use crate::formats::cumulus::files::{Kind, RecordFile};
use crate::formats::cumulus::inis::record_keys;
use crate::import::Intake;
use crate::time::{Date, MetDay, Timestamp};
use crate::units::Measure;
use crate::weather::history::RecordKind::{self, *};
use crate::weather::history::{Figure, ImportedRecord, Period, Record};
use crate::weather::{Extreme, Quantity};

/// Every file's records. `now` is when Cumulus last wrote today.ini.
pub fn read(files: &[DataIni], now: Option<Timestamp>, intake: &mut Intake) -> Vec<ImportedRecord> {
    let mut all: Vec<ImportedRecord> = Vec::new();
    for file in files {
        let Kind::Records(covers) = file.kind else { continue };
        for month in if covers == RecordFile::ByMonth { 1..=12 } else { 0..=0 } {
            let mut found: Vec<_> =
                record_keys(covers, month).filter_map(|keys| record(file, keys, intake)).collect();
            // month.ini does not say which month it is for, and an old one may have been restored.
            found.sort_by_key(|(_, record)| record.day);
            let Some((_, middle)) = found.get(found.len() / 2) else { continue };
            let period = match covers {
                RecordFile::Month => Period::month_of(middle.day),
                RecordFile::Year => Period::Year(middle.day.year()),
                RecordFile::ByMonth => Period::ByMonth(month),
                RecordFile::AllTime => Period::AllTime,
            };
            let checked =
                found.iter().map(|(_, record)| record.time).chain(now).max().unwrap_or_default();
            found.retain(|(_, record)| period.holds(record.day));
            all.retain(|other| other.period != period);
            for (kind, record) in found {
                sharpen_today(file, kind, record, now, intake);
                if covers == RecordFile::AllTime {
                    compare_with_days(file, kind, record, intake);
                }
                all.push(ImportedRecord {
                    period,
                    kind,
                    record,
                    checked,
                    rounding: rounding(file, kind) + lag(file, covers, kind),
                });
            }
        }
    }
    all
}

fn record(
    file: &DataIni,
    (kind, [section, key, time_key]): (RecordKind, [String; 3]),
    intake: &mut Intake,
) -> Option<(RecordKind, Record)> {
    let (shown, place) = file.number(&section, &key, intake)?;
    let Some((time, date)) = file.time(&section, &time_key) else {
        if shown != 0.0 && !is_placeholder(kind.measure(), shown) {
            intake.notes.skip(place, format_args!("`{time_key}` gives no time for it"));
        }
        return None;
    };
    let counts_up = matches!(kind, LongestDrySpell | LongestWetSpell | HighRange);
    if is_placeholder(kind.measure(), shown)
        || (counts_up && shown == 0.0)
        || !intake.is_in_time(time, place)
    {
        return None;
    }
    let value = file.stored(kind.measure(), shown);
    if !intake.screen.allows_record(kind, value) {
        intake.refuse(kind.name(), kind.measure(), value, time, place);
        return None;
    }
    let day = day_of(file, kind, Extreme { value, time }, date, intake);
    let is_timed = matches!(kind.figure(), Figure::High(_) | Figure::Low(_));
    let time = if is_timed { time } else { file.source.calendar.start(day) };
    Some((kind, Record { value, time, day }))
}

/// The day that a record was set on. A figure of a whole day is dated by that day, but Cumulus's
/// versions differ about the hours round rollover, so a day beside it that has the value is taken.
fn day_of(
    file: &DataIni,
    kind: RecordKind,
    record: Extreme,
    date: Date,
    intake: &mut Intake,
) -> MetDay {
    let calendar = &file.source.calendar;
    let likely = match kind.figure() {
        Figure::High(_) | Figure::Low(_) => {
            [calendar.day_at(record.time), calendar.day_closing(record.time), MetDay(date)]
        }
        _ => [MetDay(date), calendar.day_closing(record.time), MetDay(date).plus(-1)],
    };
    let has_it = |day: &MetDay| {
        let entry = intake.claimed(*day).and_then(|claim| kind.entry(&claim.day));
        entry.is_some_and(|(value, _)| (value - record.value).abs() <= rounding(file, kind) + 1e-6)
    };
    likely.into_iter().find(has_it).unwrap_or(likely[0])
}

/// Cumulus lets an owner correct a record or its day without the other. Here records follow from
/// the days, so a page is about to change.
fn compare_with_days(file: &DataIni, kind: RecordKind, record: Record, intake: &mut Intake) {
    let allowed = rounding(file, kind) + 1e-6;
    let finished = intake.claims().filter(|claim| claim.until == Timestamp::MAX);
    let entries = finished.filter_map(|claim| Some((claim.day.date, kind.entry(&claim.day)?.0)));
    let contradicts = |(date, value): &(MetDay, f64)| {
        let margin = kind.margin(*value, record.value);
        margin > allowed || (*date == record.day && margin < -allowed)
    };
    let by_margin = |a: &(MetDay, f64), b: &(MetDay, f64)| kind.margin(a.1, b.1).total_cmp(&0.0);
    if let Some((date, value)) = entries.filter(contradicts).max_by(by_margin) {
        let [ours, theirs] = [value, record.value].map(|value| intake.shown(kind.measure(), value));
        let name = kind.name();
        let message = format_args!(
            "{name} is {theirs}, but the dayfile has {ours} on {date}, which is used; `webtag fix` corrects a day"
        );
        intake.notes.about(file.ini.path(), message);
    }
}

/// today.ini has times only to the minute, and may be older than the record files.
fn sharpen_today(
    file: &DataIni,
    kind: RecordKind,
    record: Record,
    now: Option<Timestamp>,
    intake: &mut Intake,
) {
    let is_today = now.is_some_and(|now| file.source.calendar.day_at(now) == record.day);
    if let Some(claim) = intake.claimed(record.day).filter(|_| is_today && kind.counts_today())
        && kind.entry(&claim.day).is_none_or(|(held, _)| !kind.beats(held, record.value))
    {
        claim.state(kind.figure(), Extreme { value: record.value, time: record.time });
    }
}

/// MX renews a by-month record of a derived value only when it is beaten by 0.1, so a day may be
/// that far past it. The record is what the owner's pages have shown, so it stands.
fn lag(file: &DataIni, covers: RecordFile, kind: RecordKind) -> f64 {
    let step = file.stored(kind.measure(), 0.1) - file.stored(kind.measure(), 0.0);
    use Quantity::{ApparentTemperature, DewPoint, FeelsLike, HeatIndex, Humidex, WindChill};
    let (Figure::High(of) | Figure::Low(of)) = kind.figure() else { return 0.0 };
    let is_derived =
        [ApparentTemperature, DewPoint, FeelsLike, HeatIndex, Humidex, WindChill].contains(&of);
    if covers == RecordFile::ByMonth && is_derived { step } else { 0.0 }
}

fn rounding(file: &DataIni, kind: RecordKind) -> f64 {
    match kind.figure() {
        Figure::Range(_) => 2.0 * file.rounding(Measure::TemperatureChange),
        // Each day of the month was rounded, though not all the same way.
        Figure::MonthRain => 8.0 * file.rounding(Measure::Rain),
        _ => file.rounding(kind.measure()),
    }
}
