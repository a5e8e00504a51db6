//! WeatherLink's monthly .wlk files, and the station folder that holds them. Its text export is a
//! table like any other, which `tables` reads.

mod datasets;
pub mod month;
mod notes;
pub mod record;

use std::path::{Path, PathBuf};

use chrono::TimeDelta;
pub use datasets::DataSets;
use month::Block;
use record::{Record, Summary};

use super::Intake;
use crate::error::{Error, Result};
use crate::folder;
use crate::formats::Place;
use crate::formats::text::Timeline;
use crate::time::{Date, Datelike, LocalTime, MetDay};
use crate::weather::{Quantity, Row, Values};

/// A month with a record a minute is under 4 MiB.
const FILE_LIMIT: u64 = 16 << 20;

/// Reads monthly files, and the notes of the station folder if there is one.
pub fn read(files: &[PathBuf], station: Option<&Path>, intake: &mut Intake) -> Result<()> {
    let mut months: Vec<_> = files.iter().map(|path| (named_month(path), path)).collect();
    months.sort();
    let mut timeline = Timeline::new(intake.settings.zone());
    for ((month, path), done) in months.into_iter().zip(1..) {
        let month = month.ok_or_else(|| {
            Error::file(
                path,
                "skipped: only the name says which month it is, so name it like 2016-04.wlk",
            )
        });
        match month.and_then(|month| Ok((month, folder::read_limited(path, FILE_LIMIT)?))) {
            Ok((month, bytes)) => read_month(&bytes, month, path, &mut timeline, intake)?,
            Err(failure) => intake.notes.failure(failure),
        }
        (intake.progress)("storing", done, files.len() as u64);
    }
    let diary = station.map(|station| notes::read(station, intake));
    diary.map_or(Ok(()), |diary| intake.diary(diary))
}

/// The 1st of the month in a name such as `2016-04.wlk`.
fn named_month(path: &Path) -> Option<Date> {
    let name = path.file_name()?.to_str()?;
    let month_at =
        |(at, _)| Date::parse_from_str(&format!("{}-01", name.get(at..at + 7)?), "%Y-%m-%d").ok();
    name.char_indices().filter_map(month_at).find(|date| date.year() > 1900)
}

fn read_month(
    bytes: &[u8],
    month: Date,
    path: &Path,
    timeline: &mut Timeline,
    intake: &mut Intake,
) -> Result<()> {
    let blocks = match month::decode(bytes) {
        Ok(blocks) => blocks,
        Err(cause) => {
            intake.notes.about(path, format_args!("skipped: {cause}"));
            return Ok(());
        }
    };
    let mut lost = Vec::new();
    for block in blocks {
        if block.damaged > 0 {
            intake.notes.about(
                path,
                format_args!("{} damaged records of day {} are left out", block.damaged, block.day),
            );
        }
        lost.extend((block.missing > 0).then_some((block.day, block.missing)));
        match month.with_day(block.day) {
            Some(date) => read_day(block, date, Place::file(path), timeline, intake)?,
            None => intake.notes.about(
                path,
                format_args!("day {} is left out: the month in its name has none", block.day),
            ),
        }
    }
    if let Some(((first, _), (last, _))) = lost.first().zip(lost.last()) {
        let count: usize = lost.iter().map(|(_, count)| count).sum();
        intake.notes.about(
            path,
            format_args!("it is cut short: {count} records of days {first} to {last} are missing"),
        );
    }
    Ok(())
}

fn read_day(
    block: Block,
    date: Date,
    place: Place,
    timeline: &mut Timeline,
    intake: &mut Intake,
) -> Result<()> {
    let is_whole = block.missing + block.damaged == 0;
    let mut rows = Vec::new();
    for record in block.records {
        match record {
            Record::Summary(summary) => take_summary(&summary, date, is_whole, place, intake),
            Record::Archive(interval) if interval.minute > 1440 => {
                intake.notes.about(
                    place.path,
                    format_args!("a record of {date} has no real time, and is left out"),
                );
            }
            Record::Archive(interval) => {
                let time = timeline.instant(on(date, interval.minute));
                intake.peaks(interval.highs, None, time, place);
                intake.peaks(interval.lows, None, time, place);
                rows.push(Row {
                    time,
                    seconds: u32::from(interval.minutes.max(1)) * 60,
                    values: interval.values,
                });
            }
        }
    }
    rows.sort_by_key(|row| row.time);
    rows.into_iter().try_for_each(|row| intake.row(row, place))
}

fn take_summary(
    summary: &Summary,
    date: Date,
    has_all_rows: bool,
    place: Place,
    intake: &mut Intake,
) {
    let calendar = &intake.settings.calendar;
    for &(quantity, value, minute) in &summary.extremes {
        // A time of 0:00 is this date's, and must not close the day before.
        let time = calendar.zone.instant(on(date, minute)).plus((minute == 0).into());
        intake.peaks(Values::from_iter([(quantity, value)]), summary.gust_bearing, time, place);
    }
    // The rows add up more exactly than the summary, but have no sunshine.
    let stands_in = !has_all_rows && calendar.rollover.minutes == 0;
    for (sensor, value) in summary.sums.iter() {
        if (stands_in || sensor.quantity == Quantity::Sunshine)
            && intake.screen.allows(sensor.quantity, value)
        {
            intake.claim_day(MetDay(date)).set_sum(sensor, value);
        }
    }
}

fn on(date: Date, minute: u16) -> LocalTime {
    LocalTime::from(date) + TimeDelta::minutes(minute.into())
}
