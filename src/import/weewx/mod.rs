//! The archives of weewx, and of wview before it, whose schema weewx kept.

pub mod archive;
mod conf;
mod sqlite;
mod summaries;

use std::path::{Path, PathBuf};

use archive::Archive;
pub use conf::Conf;
use sqlite::Sqlite;
use summaries::Summaries;

use super::Intake;
use crate::error::{Error, Result};
use crate::folder::find;
use crate::formats::Place;
use crate::formats::weewx::{System, from_north, sensor};
use crate::time::{HOUR, Timestamp};
use crate::weather::{Quantity, Row, Sensor, Values};

/// The weewx.conf that is beside an archive, or in the folder above.
pub fn conf_beside(archive: &Path) -> Option<PathBuf> {
    let archive = std::path::absolute(archive).ok()?;
    archive
        .ancestors()
        .skip(1)
        .take(2)
        .map(|dir| find(dir, "weewx.conf"))
        .find(|path| path.is_file())
}

pub fn read_file(path: &Path, intake: &mut Intake) -> Result<()> {
    let mut archive = Sqlite::open(path)?;
    let hilow = path.with_file_name("wview-hilow.sdb");
    if hilow.is_file() && archive.columns("archive_day_outTemp")?.is_empty() {
        let columns = sensors(&mut archive, path)?;
        let read = Sqlite::open(&hilow)
            .and_then(|mut hilow| Summaries::of_wview(&mut hilow, &intake.settings.calendar));
        let summaries = read.map_err(|failure| intake.notes.failure(failure)).unwrap_or_default();
        read_rows(&mut archive, &columns, summaries, path, intake)?;
    } else {
        read(&mut archive, path, intake)?;
    }
    archive.damage.iter().for_each(|damage| intake.notes.about(path, damage));
    Ok(())
}

/// Reads the rows and the daily summaries. `name` stands for the database in messages.
pub fn read(archive: &mut dyn Archive, name: &Path, intake: &mut Intake) -> Result<()> {
    let columns = sensors(archive, name)?;
    let summaries = Summaries::of_weewx(archive, &columns, &intake.settings.calendar)?;
    read_rows(archive, &columns, summaries, name, intake)
}

const LEADING: [&str; 3] = ["dateTime", "usUnits", "interval"];

/// The archive's columns that we have a sensor for.
fn sensors(archive: &mut dyn Archive, name: &Path) -> Result<Vec<(String, Sensor)>> {
    let held = archive.columns("archive")?;
    if !LEADING.iter().all(|wanted| held.iter().any(|column| column.eq_ignore_ascii_case(wanted))) {
        return Err(Error::file(
            name,
            "has no table `archive` with dateTime, usUnits and interval, as weewx and wview have",
        ));
    }
    Ok(held
        .into_iter()
        .filter_map(|column| sensor(&column).map(|sensor| (column, sensor)))
        .collect())
}

fn read_rows(
    archive: &mut dyn Archive,
    columns: &[(String, Sensor)],
    mut summaries: Summaries,
    path: &Path,
    intake: &mut Intake,
) -> Result<()> {
    let names: Vec<_> =
        LEADING.into_iter().chain(columns.iter().map(|(name, _)| name.as_str())).collect();
    let sensors = System::ALL.map(|system| {
        columns
            .iter()
            .map(|(_, sensor)| (*sensor, system.unit(sensor.quantity)))
            .collect::<Vec<_>>()
    });
    let (place, last) = (Place::file(path), archive.last_time());
    let (mut first, mut latest_system) = (None, None);
    archive.each("archive", &names, &mut |cells| {
        let &[Some(seconds), system, minutes, ref cells @ ..] = cells else { return Ok(()) };
        let time = Timestamp::from_seconds(seconds as i64);
        let Some(system) = system.and_then(System::numbered) else {
            intake.notes.add(
                place,
                "skipped rows",
                format_args!("the row for {time} is left out: usUnits is not 1, 16 or 17"),
            );
            return Ok(());
        };
        let first = *first.get_or_insert(time.seconds());
        (intake.progress)(
            "storing",
            time.seconds().abs_diff(first),
            last.unwrap_or(i64::MAX).abs_diff(first),
        );
        latest_system = Some(system);
        summaries.pass(time, system, path, intake);
        let mut values = Values::new();
        for ((sensor, unit), cell) in sensors[system as usize].iter().zip(cells) {
            if let Some(value) = cell {
                values.set(*sensor, unit.to_base(*value));
            }
        }
        adapt(&mut values);
        let seconds =
            minutes.filter(|minutes| *minutes > 0.0).unwrap_or(5.0).min(24.0 * 60.0) * 60.0;
        intake.row(Row { time, seconds: seconds.ceil() as u32, values }, place)
    })?;
    latest_system
        .into_iter()
        .for_each(|system| summaries.pass(Timestamp::MAX, system, path, intake));
    Ok(())
}

/// Where weewx's customs are not ours.
fn adapt(values: &mut Values) {
    let [average, gust] =
        [Quantity::WindAverageBearing, Quantity::WindBearing].map(|it| from_north(values.get(it)));
    values.set(Quantity::WindAverageBearing, average);
    values.set(Quantity::WindBearing, gust.or(average));
    values.set(
        Quantity::Sunshine,
        values.get(Quantity::Sunshine).map(|seconds| seconds / HOUR as f64),
    );
}
