//! The folders of Cumulus 1 and of MX 3, 4 and 5.
//!
//! The logs give the rows. The dayfile, today.ini and yesterday.ini give each day's figures, which
//! Cumulus took from every reading, and the record files give the records unrounded.

mod absent;
mod dayfile;
mod decode;
mod diary;
mod inis;
mod lines;
mod logs;
mod present;
mod recent;
mod records;
mod source;
pub mod takeover;
mod today;
pub mod unchosen;

use std::path::{Path, PathBuf};

use dayfile::{Dayfile, LastDay};
use logs::Logs;
use source::Source;
pub use source::home;

use super::Intake;
use crate::config::units::PRESSURE_UNITS;
use crate::error::Result;
use crate::formats::cumulus::files::{self, Kind};
use crate::formats::cumulus::logs::{Layout, PRESSURE};
use crate::formats::text::{self, Stamp};
use crate::formats::{Place, unit_names};
use crate::time::Timestamp;

/// What a file with another name is, from its first lines. Only Cumulus's have no headings.
pub fn kind_by_shape(lines: &[(usize, String)]) -> Option<Kind> {
    let rows = lines.iter().map(|(_, line)| text::cells(line, text::separator(line)));
    let mut wide = rows.filter(|cells| cells.len() >= 15 && !cells[1].is_empty()).peekable();
    let has_headings = wide.peek().is_some_and(|first| Stamp::read(first[0]).is_none());
    let row = wide.find(|cells| Stamp::read(cells[0]).is_some())?;
    let is_time = |column: usize| row[column].contains(':') && text::clock(row[column]).is_some();
    if [3, 5, 7, 9, 11].into_iter().all(is_time) && dayfile::numbers(&row).is_ok() {
        return Some(Kind::Dayfile);
    }
    let starts_as_log = is_time(1) || row[1].parse::<u32>().is_ok_and(|unix| unix > 100_000_000);
    let pressure = crate::text::number(row[PRESSURE])?;
    let is_pressure =
        PRESSURE_UNITS.iter().any(|unit| (870.0..1090.0).contains(&unit.to_base(pressure)));
    (starts_as_log && is_pressure && !has_headings).then_some(Kind::Log(Layout::Main))
}

/// Reads `files`, which are those of `path`.
pub fn read(path: &Path, files: &[(Kind, PathBuf)], intake: &mut Intake) -> Result<()> {
    let source = match home(path) {
        Some(home) => Source::of(&home, intake)?,
        None => {
            let source = Source::like_station(intake);
            let units = unit_names(&source.units);
            intake.others.push(format!(
                "with no Cumulus.ini beside it, read as {units}; --units says otherwise"
            ));
            source
        }
    };
    for copy in if path.is_dir() { files::copies(path, files)? } else { Vec::new() } {
        intake.notes.about(&copy, "skipped: it seems to be a copy, which Cumulus does not read; import it by itself if it is wanted");
    }
    let (mut logs, mut last_day, mut recent) =
        (Logs::new(&source)?, None, recent::Recent::default());
    for ((kind, path), done) in files.iter().zip(1..) {
        let read = match *kind {
            Kind::Dayfile => Dayfile::new(&source, path).read(intake).map(|last| last_day = last),
            Kind::Log(layout) => logs.read(layout, path, intake),
            Kind::Recent => recent::read(path, &source, intake).map(|read| recent = read),
            Kind::Diary => {
                diary::read_database(path, &source, intake).and_then(|it| intake.diary(it))
            }
            Kind::XmlDiary => {
                diary::read_xml(path, &source, intake).and_then(|it| intake.diary(it))
            }
            Kind::Today | Kind::Yesterday | Kind::Records(_) => Ok(()),
        };
        // One file that cannot be read does not hold back the rest.
        read.unwrap_or_else(|failure| intake.notes.failure(failure));
        (intake.progress)("reading", done, files.len() as u64);
    }
    read_inis(files, &source, last_day, recent.rain_today, intake)?;
    if let Some((_, path)) = files.iter().find(|(kind, _)| *kind == Kind::Recent) {
        intake.minutes(recent.rows, Place::file(path));
    }
    logs.finish(intake)
}

fn read_inis(
    files: &[(Kind, PathBuf)],
    source: &Source,
    last_day: Option<LastDay>,
    rain: Option<(Timestamp, f64)>,
    intake: &mut Intake,
) -> Result<()> {
    let inis = inis::load(files, source, intake);
    let of_kind = |kind| inis.iter().find(|file| file.kind == kind);
    let mut now = None;
    if let Some(file) = of_kind(Kind::Today).filter(|file| !file.ini.entries().is_empty()) {
        now = today::written(file)
            .filter(|now| intake.is_in_time(*now, Place::file(file.ini.path())));
        match now {
            Some(now) => {
                if let Some(yesterday) = of_kind(Kind::Yesterday) {
                    today::read_yesterday(yesterday, file, now, last_day, intake);
                }
                let is_today = |time| source.calendar.day_at(time) == source.calendar.day_at(now);
                let rain = rain.filter(|(time, _)| is_today(*time) && *time >= now.plus(-60));
                today::read_today(file, now, rain.map(|(_, rain)| rain), last_day, intake);
                let handover = present::read(file, now, intake);
                intake.handover(handover)?;
            }
            None => intake.notes.about(file.ini.path(), "skipped: it has no usable Timestamp"),
        }
    }
    let records = records::read(&inis, now, intake);
    intake.records(records)
}
