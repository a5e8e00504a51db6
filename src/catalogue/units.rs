//! Converting the settings that are written in the station's units, when those change.

use super::{row, rows};
use crate::config::pipeline::calibration::{self, CORRECTION, STEMS};
use crate::config::pipeline::{Expression, Polynomial};
use crate::config::{Entry, Ini, Reader};
use crate::error::{Error, Result};
use crate::units::{Measure, Unit, round};
use crate::weather::Sensor;

/// The entries of `after` with the values that mean in its units what they meant in those of
/// `before`. One whose value is not the same in both was written for the new units, and is left out.
pub fn converted(before: &Ini, after: &Ini) -> Result<Vec<Entry>> {
    let (old, new) = (Reader::new(before), Reader::new(after));
    let units = |measure| (old.units().unit(measure), new.units().unit(measure));
    let mut found = Vec::new();
    let mut set = |section: &str, key: &str, value: String| {
        let written = after.entry(section, key);
        if before.get(section, key) == written.map(|it| it.value.as_str())
            && written.is_none_or(|it| it.value != value)
        {
            let line = written.map_or(1, |it| it.line);
            found.push(Entry { section: section.into(), key: key.into(), value, line });
        }
    };
    for Entry { section, key, value, .. } in after.counting() {
        let Some(row) = row(section, key) else { continue };
        if let Some((from, to)) = old.unit_of(row).zip(new.unit_of(row))
            && differ((from, to))
            && let Some(number) = row.kind.number(row.kind.unquoted(value))
            && !row.is_unset(value)
        {
            set(section, key, figure(to.express(from.to_base(number))));
        } else if row.section == CORRECTION.row.section
            && let Some(sum) = correction(key, value, &units)?
        {
            set(section, key, sum);
        }
    }
    for (stem, measure) in STEMS.into_iter().filter(|(_, measure)| differ(units(*measure))) {
        let (scale, shift) = line(units(measure));
        for (key, number) in Polynomial::read(&old, stem).rescaled(stem, scale, shift) {
            set(calibration::SETTINGS[0].section, &key, figure(number));
        }
    }
    // A mistyped unit reads as the default, which is not what the owner chose.
    Ok(if new.warnings().is_empty() { found } else { Vec::new() })
}

/// The entries that [`converted`] needs to know of a file. None if nothing in it depends on a unit.
pub fn dependent(ini: &Ini) -> Option<Vec<&Entry>> {
    let reader = Reader::recording(ini);
    let scaled: Vec<_> = rows().iter().filter(|row| reader.unit_of(row).is_some()).collect();
    let depends = |it: &Entry| {
        let mut rows = scaled.iter().copied().chain(calibration::SETTINGS);
        rows.any(|row| row.has_key(&it.section, &it.key))
    };
    let asked = reader.asked();
    let is_unit = |it: &Entry| asked.iter().any(|(section, key)| it.is(section, key));
    let wanted = ini.counting().filter(|entry| depends(entry) || is_unit(entry));
    (reader.warnings().is_empty() && ini.counting().any(depends)).then(|| wanted.collect())
}

/// A correction's sum, with its inputs turned back into the old units and its result into the new.
fn correction(
    name: &str,
    sum: &str,
    units: &impl Fn(Measure) -> (Unit, Unit),
) -> Result<Option<String>> {
    let change = |name: &str| Some(units(Sensor::called(name)?.measure())).filter(|it| differ(*it));
    let through = |inner: &str, units| match line(units) {
        (scale, 0.0) => format!("({inner} * {})", round(scale, 10)),
        (scale, shift) => format!("({inner} * {} + {})", round(scale, 10), round(shift, 10)),
    };
    let is_break = |letter: char| !letter.is_alphanumeric() && letter != '_';
    let pieces = sum.split_inclusive(is_break).map(|piece| {
        let (word, rest) = piece.split_at(piece.find(is_break).unwrap_or(piece.len()));
        change(word).map_or(word.to_owned(), |(from, to)| through(word, (to, from))) + rest
    });
    let inner: String = pieces.collect();
    let whole = change(name).map(|units| through(&format!("({inner})"), units)).unwrap_or(inner);
    if whole == sum || Expression::parse(sum).is_err() {
        return Ok(None);
    }
    Expression::parse(&whole).map(|_| Some(whole)).map_err(|_| {
        Error::new(format_args!(
            "[Corrections] {name} is too long to convert; rewrite it in the new units as you change them"
        ))
    })
}

/// What a figure in the first unit is multiplied by, and what is then added, to be in the second.
fn line((from, to): (Unit, Unit)) -> (f64, f64) {
    let at = |figure| to.express(from.to_base(figure));
    (at(1.0) - at(0.0), at(0.0))
}

fn differ(units: (Unit, Unit)) -> bool {
    units.0 != units.1 && line(units) != (1.0, 0.0)
}

/// Six significant digits are finer than any sensor, and a change and its reverse cancel in them.
fn figure(number: f64) -> String {
    let digits = format!("{:.5e}", round(number, 12));
    (digits.parse().unwrap_or(number) + 0.0).to_string()
}
