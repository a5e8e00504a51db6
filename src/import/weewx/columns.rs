//! Which of an archive's columns are read, and what is said of the rest.

use std::path::Path;

use super::archive::Archive;
use crate::error::{Context, Error, Result};
use crate::formats::table::{self, Basis, Column, Role, Understanding, Understood, main_sensors};
use crate::formats::weewx::{PIEZO, sensor};
use crate::import::Intake;
use crate::weather::Quantity;

pub const LEADING: [&str; 3] = ["dateTime", "usUnits", "interval"];

/// The columns to read, which leaves out most of weewx's hundred as empty. Of two for one sensor,
/// the later counts where it has a value.
pub fn choose(
    archive: &mut dyn Archive,
    path: &Path,
    intake: &mut Intake,
) -> Result<Vec<(String, Column)>> {
    let (held, hints) = (archive.columns("archive")?, &intake.options.hints);
    let is_leading = |name: &str| LEADING.iter().any(|it| it.eq_ignore_ascii_case(name));
    if held.iter().filter(|it| is_leading(it)).count() < LEADING.len() {
        let lack =
            "has no table `archive` with dateTime, usUnits and interval, as weewx and wview have";
        return Err(Error::file(path, lack));
    }
    table::check_meanings(hints)?;
    hints.check_used(std::slice::from_ref(&held)).in_file(path)?;
    let open: Vec<_> = held.iter().map(String::as_str).filter(|it| !is_leading(it)).collect();
    let (filled, is_whole) = archive.filled(&open);
    let value = |sensor| Column { role: Role::Value(sensor), unit: None };
    let mut columns: Vec<_> = (held.iter().enumerate().filter(|(_, name)| !is_leading(name)))
        .map(|(at, name)| match hints.meaning(at, name) {
            Some(meaning) => (at, table::stated(meaning, name), Basis::Owner),
            None => (at, sensor(name).map(value), Basis::Heading),
        })
        .collect();

    // A piezo gauge stands in for a bucket that never tipped, and otherwise where that has no value.
    let named = |name: &str| filled.iter().find(|it| it.eq_ignore_ascii_case(name));
    let is_given = |of| {
        columns
            .iter()
            .any(|it| it.2 == Basis::Owner && it.1.and_then(|it| it.role.quantity()) == Some(of))
    };
    let has_piezo = named(PIEZO[0].0).is_some() && !is_given(Quantity::Rain);
    let is_instead = has_piezo && !named("rain").is_some_and(|it| archive.has(it, "> 0"));
    let mut first = Vec::new();
    for (at, column, basis) in columns.iter_mut().filter(|it| it.2 != Basis::Owner && has_piezo) {
        if let Some((_, of)) = PIEZO.iter().find(|(name, _)| name.eq_ignore_ascii_case(&held[*at]))
        {
            (*column, *basis) = (Some(value((*of).into())), Basis::Inferred);
            first.extend((!is_instead).then_some(*at));
        }
    }
    if has_piezo && !is_instead {
        intake.remark(
            "p_rain is used only in rows that have no rain; --column p_rain=rain prefers it".into(),
        );
    }

    let with_data = || columns.iter().filter(|(at, ..)| filled.contains(&held[*at]));
    let used: Vec<_> = with_data().filter_map(|(_, it, _)| it.as_ref()?.role.quantity()).collect();
    let unused =
        with_data().filter(|(_, column, basis)| column.is_none() && *basis != Basis::Owner);
    let unused: Vec<_> = unused.map(|(at, ..)| (*at, &*held[*at], None)).collect();
    let lost = main_sensors::lost(&used, &unused);
    if !lost.is_empty() && !intake.options.allow_missing {
        let names: Vec<_> = lost.iter().map(|it| held[it.column].clone()).collect();
        let options = lost.iter().map(|it| main_sensors::option(&held, it.column, &it.meaning));
        return Err(Error::file(
            path,
            main_sensors::refusal(&lost, &names, &Vec::from_iter(options)),
        ));
    }
    intake.unused(
        unused.iter().map(|(_, name, _)| name.replace(char::is_control, " ")),
        " (see --column)",
    );
    let understood = with_data().map(|&(at, column, meaning_from)| Understood {
        number: at + 1,
        heading: held[at].clone(),
        meaning: column.map(|it| it.role.name()),
        about: column.map(|it| it.role.about()),
        unit: column.and_then(|it| it.unit).map(|it| it.label()),
        meaning_from,
        unit_from: Basis::Heading,
    });
    let files = vec![path.display().to_string()];
    intake.understood(Understanding { files, maker: None, columns: understood.collect() });
    columns.retain(|(at, ..)| !is_whole || filled.contains(&held[*at]));
    columns.sort_by_key(|(at, _, basis)| {
        (!first.contains(at), *basis == Basis::Owner, *basis == Basis::Inferred)
    });
    Ok(columns
        .into_iter()
        .filter_map(|(at, column, _)| Some((held[at].clone(), column?)))
        .collect())
}
