//! What the dayfile and the logs share: lines that start with a date, in the units of Cumulus.ini.

use std::path::Path;

use crate::error::Result;
use crate::formats::text::{self, OrderClues, Stamp, When};
use crate::formats::{Place, excerpt};
use crate::import::Intake;
use crate::units::Measure;

/// Gives `take` the date and cells of each whole line. Each line may have its own separator, since
/// that follows the computer's settings of the day.
pub fn each_dated_line(
    path: &Path,
    intake: &mut Intake,
    mut take: impl FnMut(&mut Intake, Place, When, &[&str]) -> Result<()>,
) -> Result<()> {
    let clues = OrderClues::of_file(path)?;
    let order = intake.options.hints.dates.unwrap_or_else(|| clues.day_first_unless_plain());
    let mut width = 0;
    text::read_lines(path, |line| {
        let place = Place::line(path, line.number);
        if let Some(damage) = line.damage {
            intake.notes.add(place, "damaged lines", damage);
        }
        let cells = text::cells(line.text, text::separator(line.text));
        let numbers = || cells.iter().filter(|cell| crate::text::number(cell).is_some()).count();
        match Stamp::read(cells[0]).and_then(|stamp| stamp.when(order)) {
            _ if cells.iter().all(|cell| cell.is_empty()) => {}
            // A title or a header.
            None if width == 0 && numbers() < 3 => {}
            Some(_)
                if width == 0 && cells[1..].iter().all(|cell| cell.is_empty()) && line.ended => {}
            None => intake.notes.skip(place, format_args!("`{}` is not a date", excerpt(cells[0]))),
            Some(_) if !line.ended && cells.len() < width => {
                intake.notes.skip(place, "it is cut short")
            }
            Some(when) => {
                width = cells.len();
                return take(intake, place, when, &cells);
            }
        }
        Ok(())
    })
}

/// A cell's number, `None` if it holds no reading, or the cause for skipping its line.
pub fn number(cells: &[&str], column: usize) -> Result<Option<f64>, String> {
    let cell = cells.get(column).copied().unwrap_or_default();
    let has_commas = || cells.iter().skip(1).any(|cell| text::decimal_mark(cell) == Some(','));
    let regrouped = || text::grouped(cell, if has_commas() { ',' } else { '.' });
    // Only the likes of `1,032` can be read in two ways.
    let is_doubtful = matches!(cell.as_bytes(), [b'1'..=b'9', b'.' | b',', _, _, _]);
    let plain = crate::text::number(cell).filter(|_| !is_doubtful);
    match plain.or_else(|| (!cell.is_empty()).then(regrouped)?) {
        Some(value) => Ok(Some(value)),
        None if text::is_blank(cell) => Ok(None),
        None => Err(format!("field {} is `{}`, not a number", column + 1, excerpt(cell))),
    }
}

/// Whether a value is what Cumulus starts a high or a low from. 999 hPa is a real pressure.
pub fn is_placeholder(measure: Measure, value: f64) -> bool {
    let real = matches!(measure, Measure::Pressure | Measure::Solar | Measure::Distance);
    value <= -500.0
        || value == 9999.0
        || (value == 999.0 && !real)
        || (value == 0.0 && measure == Measure::Pressure)
}
