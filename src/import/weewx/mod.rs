//! The archives of weewx, and of wview before it, whose schema weewx kept.

pub mod archive;
mod columns;
mod conf;
mod sqlite;
mod summaries;

use std::path::{Path, PathBuf};

use archive::Archive;
use columns::LEADING;
pub use conf::Conf;
use sqlite::Sqlite;
use summaries::Summaries;

use super::Intake;
use crate::error::Result;
use crate::folder::find;
use crate::formats::Place;
use crate::formats::table::{Column, Entry, Gauge, Role};
use crate::formats::weewx::{self, System, from_north};
use crate::time::{HOUR, Timestamp};
use crate::units::Unit;
use crate::weather::{Quantity, Row, Values};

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
        let columns = columns::choose(&mut archive, path, intake)?;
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
    let columns = columns::choose(archive, name, intake)?;
    // A summary outlives its rows. It is left out if they take its sensor from another column, or
    // if the owner has said that its own column holds something else.
    let held = archive.columns("archive")?.into_iter().enumerate();
    let own = held.filter_map(|(at, name)| {
        let sensor =
            weewx::sensor(&name).filter(|_| intake.options.hints.meaning(at, &name).is_none())?;
        let is_rival = |(other, it): &(String, Column)| {
            it.role.quantity() == Some(sensor.quantity)
                && weewx::sensor(other).map(Role::Value) != Some(it.role)
        };
        (!columns.iter().any(is_rival)).then_some((name, sensor))
    });
    let summaries = Summaries::of_weewx(archive, &Vec::from_iter(own), &intake.settings.calendar)?;
    read_rows(archive, &columns, summaries, name, intake)
}

fn read_rows(
    archive: &mut dyn Archive,
    columns: &[(String, Column)],
    mut summaries: Summaries,
    path: &Path,
    intake: &mut Intake,
) -> Result<()> {
    let names: Vec<_> =
        LEADING.into_iter().chain(columns.iter().map(|(name, _)| name.as_str())).collect();
    let roles: Vec<_> = columns.iter().map(|(_, column)| Some(*column)).collect();
    let units = System::ALL.map(|system| {
        let unit = |it: &Column| it.unit.or(it.role.quantity().map(|of| system.unit(of)));
        Vec::from_iter(columns.iter().map(|(_, it)| unit(it).unwrap_or(Unit::Fixed)))
    });
    let (mut gauge, mut numbers) = (Gauge::default(), Vec::new());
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
        numbers.clear();
        numbers.extend(
            cells.iter().zip(&units[system as usize]).map(|(it, unit)| Some(unit.to_base((*it)?))),
        );
        let mut entry = Entry::default();
        entry.add(&roles, &numbers);
        let Entry { mut values, rain, .. } = entry;
        if let Some((fell, _)) = gauge.fell(time, rain, intake.settings.zone()) {
            values.set(Quantity::Rain, fell);
        }
        summaries.pass(time, values.get(Quantity::WindGust), system, path, intake);
        adapt(&mut values);
        let seconds =
            minutes.filter(|minutes| *minutes > 0.0).unwrap_or(5.0).min(24.0 * 60.0) * 60.0;
        intake.row(Row { time, seconds: seconds.ceil() as u32, values }, place)
    })?;
    latest_system
        .into_iter()
        .for_each(|system| summaries.pass(Timestamp::MAX, None, system, path, intake));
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
