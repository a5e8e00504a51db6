//! A table's lines, as times and numbers in base units.

use super::cell::{self, Unreadable};
use super::reader::Table;
use super::records;
use super::role::{Column, Role};
use super::source::Command;
use super::split::Split;
use crate::error::Result;
use crate::formats::text::{self, Stamp, When};
use crate::formats::weewx::System;
use crate::formats::{Notes, Place, UnitWatch, excerpt};
use crate::units::Measure;
use crate::weather::Quantity;

impl Table<'_> {
    /// Gives `take` each row's time, and its numbers by column. Faults go into `reader`'s notes.
    pub fn each_row<R: AsMut<Notes>>(
        &self,
        reader: &mut R,
        mut take: impl FnMut(&mut R, Place, When, &[Option<f64>]) -> Result<()>,
    ) -> Result<()> {
        let width = self.header.columns.len();
        let open_pressure =
            Some(Column { role: Role::Value(Quantity::Pressure.into()), unit: None });
        let pressure = self.header.columns.iter().position(|column| *column == open_pressure);
        let system = self.header.with_role(Role::UnitSystem);
        let (mut watch, mut numbers) = (UnitWatch::default(), vec![None; width]);
        records::each(&self.source, true, &self.header, |line, cells| {
            let (place, notes) = (Place::line(&self.source.path, line.number), reader.as_mut());
            line.damage.into_iter().for_each(|damage| notes.add(place, "damaged lines", damage));
            let filled =
                cells.iter().rposition(|cell| !text::is_blank(cell)).map_or(0, |last| last + 1);
            let is_heading =
                || cells.iter().zip(&self.header.headings).all(|(cell, it)| it.contains(cell));
            let is_aligned = self.header.split == Split::Spaces;
            match self.times.when(cells) {
                // Files that were joined repeat their headings.
                None if filled == 0 || is_heading() => {}
                None => {
                    let time = self.times.text(cells);
                    let cause = format_args!("`{time:.40}` is not a time like 2024-06-01T14:30");
                    match self.source.command {
                        Command::Feed => notes.add(place, "skipped lines", cause),
                        Command::Import => notes.skip(place, cause),
                    }
                }
                Some(_) if cells.len() < width && (is_aligned || !line.ended) => {
                    notes.skip(place, "it is cut short")
                }
                Some(_) if filled > width => {
                    let cause = format_args!(
                        "there are more than the header's {width} cells, so the line is skipped"
                    );
                    notes.add(place, "skipped lines", cause);
                }
                Some(when) => {
                    let system = system
                        .and_then(|at| System::numbered(crate::text::number(cells.get(at)?)?));
                    numbers.fill(None);
                    for (at, column, cell) in
                        self.used(cells).filter(|(_, it, _)| !it.role.is_time())
                    {
                        match self.number(at, column, cell, system) {
                            Ok(number) => numbers[at] = number,
                            Err(Unreadable) => self.refuse(at, cell, notes, place),
                        }
                    }
                    let pressure = pressure.and_then(|at| numbers[at]);
                    let pressure = pressure.map(|it| self.units.show(Measure::Pressure, it));
                    if watch.accepts(pressure, &self.units, self.settings, notes, place) {
                        return take(reader, place, when, &numbers);
                    }
                }
            }
            Ok(())
        })
    }

    fn used<'c>(&self, cells: &[&'c str]) -> impl Iterator<Item = (usize, Column, &'c str)> {
        let columns = self.header.columns.iter().zip(cells).enumerate();
        columns.filter_map(|(at, (column, cell))| Some((at, (*column)?, *cell)))
    }

    fn number(
        &self,
        at: usize,
        column: Column,
        cell: &str,
        system: Option<System>,
    ) -> Result<Option<f64>, Unreadable> {
        if let Role::TimeOfHigh(_) | Role::TimeOfLow(_) = column.role {
            let clock = Stamp::read(cell).and_then(|it| it.clock).or_else(|| text::clock(cell));
            return Ok(clock.map(|clock| clock.seconds as f64));
        }
        let quantity = column.role.quantity();
        let measure = quantity.map_or(Measure::Plain(0), |it| it.measure());
        // Where no cell shows the mark, `1,013` is in thousands only of what comes in thousands.
        let is_large = matches!(measure, Measure::Pressure | Measure::Solar | Measure::Plain(_));
        let mark = self
            .decimal_mark
            .unwrap_or_else(|| if !is_large && cell.contains(',') { ',' } else { '.' });
        let read = cell::number(cell, measure, mark).or_else(|fault| {
            let letter_o = self.letter_o(at).filter(|_| measure == Measure::Bearing);
            Ok(Some((cell::compass(cell, Some(letter_o.ok_or(fault)?)).ok_or(Unreadable)?, None)))
        });
        Ok(read?.map(|(value, own)| {
            let unit = own.or(column.unit).or_else(|| Some(system?.unit(quantity?)));
            unit.unwrap_or_else(|| self.units.unit(measure)).to_base(value)
        }))
    }

    /// What `O` stands for in a column of directions: by its other points, or else by its language.
    fn letter_o(&self, at: usize) -> Option<&'static str> {
        let (profile, heading) = (&self.profiles[at], self.header.headings[at].to_lowercase());
        let is_latin = ["vent", "viento", "direcc", "direz"].iter().any(|it| heading.contains(it));
        match (profile.has_east, profile.has_west) {
            (true, false) => Some("W"),
            (false, true) => Some("E"),
            (false, false) if heading.contains("richt") => Some("E"),
            (false, false) if is_latin => Some("W"),
            _ => None,
        }
    }

    fn refuse(&self, at: usize, cell: &str, notes: &mut Notes, place: Place) {
        let (cell, heading) = (excerpt(cell), self.header.name(at));
        let message = match self.source.command {
            Command::Feed => format!("`{cell}` is not a number, for {heading}"),
            Command::Import => {
                format!("`{cell}` under `{heading}` is not a number, and is left out")
            }
        };
        notes.add(place, "unreadable cells", message);
    }
}
