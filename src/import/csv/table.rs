//! One file's lines, as times and numbers in base units.

use std::path::Path;

use super::cell::{self, Unreadable};
use super::header::{self, Header, Split};
use super::names::{Column, Role};
use super::{records, units};
use crate::error::{Error, Result};
use crate::formats::text::{self, DateOrder, OrderClues, Stamp, When};
use crate::formats::weewx::System;
use crate::formats::{Place, excerpt};
use crate::import::Intake;
use crate::import::unit_watch::UnitWatch;
use crate::time::Timestamp;
use crate::units::{Measure, Unit, Units};
use crate::weather::Quantity;

/// Rows that are looked at to tell the units.
const SAMPLE: usize = 300;

pub struct Table<'a> {
    pub path: &'a Path,
    pub header: Header,
    order: DateOrder,
    decimal_mark: char,
    /// Whether rows have times. If so, a date alone is a spreadsheet's way of writing midnight.
    is_timed: bool,
    /// For columns and cells that name none.
    units: Units,
}

impl<'a> Table<'a> {
    /// Goes through the file once, to learn how it is written.
    pub fn survey(path: &'a Path, intake: &mut Intake) -> Result<Self> {
        let lines = text::first_lines(path, header::MOST_LINES + SAMPLE)?;
        let header = Header::find(
            path,
            &lines[..lines.len().min(header::MOST_LINES)],
            &intake.options.columns,
        )?;
        let below = lines.iter().filter(|(number, _)| *number > header.line);
        let sample: Vec<_> = below.map(|(_, line)| header.split.cells(line)).collect();
        let evident = units::evident(&header, &sample);
        let (given, station) = (intake.options.units, intake.settings.units);
        let mut table = Self {
            path,
            order: DateOrder::Dmy,
            decimal_mark: '.',
            is_timed: false,
            units: given.over(evident.over(station)),
            header,
        };
        let (mut clues, mut mark, mut is_timed) = (OrderClues::default(), None, false);
        records::each(path, &table.header, |line, cells| {
            if let Some(stamp) = table.stamp(cells) {
                clues.add(line.number, stamp);
                is_timed |= stamp.clock.is_some();
            }
            let mut weather =
                table.used(cells).filter(|(_, column, _)| column.role.quantity().is_some());
            mark = mark.or_else(|| weather.find_map(|(.., cell)| text::decimal_mark(cell)));
            Ok(())
        })?;
        (table.decimal_mark, table.is_timed) = (mark.unwrap_or('.'), is_timed);
        let order = intake.options.dates.map_or_else(|| clues.order(), Ok);
        table.order = order.map_err(|(line, advice)| Error::line(path, line, advice))?;
        // Pressures in the other system's unit make the station's temperature unit a poor guess.
        let is_foreign = evident.pressure.is_some_and(|it| {
            (it == Unit::InchOfMercury) != (station.pressure == Unit::InchOfMercury)
        });
        let is_unknown = given.temperature.or(evident.temperature).is_none();
        if is_foreign
            && is_unknown
            && let Some((heading, _)) =
                table.unnamed(&sample).find(|(_, of)| *of == Measure::Temperature)
        {
            let message = format_args!(
                "`{heading}` names no unit, and the pressures are not in this station's; say what they are with --units us or --units metric"
            );
            return Err(Error::line(path, table.header.line.max(1), message));
        }
        table.describe(&sample, intake);
        Ok(table)
    }

    /// The headings and measures of the columns that leave their unit open.
    fn unnamed(&self, sample: &[Vec<&str>]) -> impl Iterator<Item = (&str, Measure)> {
        let has_system = self.header.columns.iter().flatten().any(|it| it.role == Role::UnitSystem);
        self.header.columns.iter().enumerate().filter_map(move |(at, column)| {
            let measure =
                column.filter(|it| it.unit.is_none() && !has_system)?.role.quantity()?.measure();
            let first = sample
                .iter()
                .find_map(|row| cell::number(row.get(at)?, measure, self.decimal_mark).ok()?);
            let is_open =
                !measure.spellings().is_empty() && first.is_none_or(|(_, unit)| unit.is_none());
            is_open.then_some((self.header.headings[at].as_str(), measure))
        })
    }

    /// Puts what was assumed and what was passed over into the summary.
    fn describe(&self, sample: &[Vec<&str>], intake: &mut Intake) {
        let mut assumed = Vec::new();
        for label in self.unnamed(sample).map(|(_, measure)| self.units.unit(measure).label()) {
            assumed.extend((!assumed.contains(&label)).then_some(label));
        }
        let columns = self.header.headings.iter().zip(&self.header.columns);
        let unused: Vec<_> = columns
            .filter(|(heading, it)| it.is_none() && !heading.is_empty())
            .map(|(it, _)| excerpt(it))
            .collect();
        for (list, start, advice) in [
            (assumed, "units not named, read as", "--units"),
            (unused, "columns not used", "--column"),
        ] {
            let line = format!("{start}: {} (see {advice})", list.join(", "));
            if !list.is_empty() && !intake.others.contains(&line) {
                intake.others.push(line);
            }
        }
    }

    /// Gives `take` each row's time, and its numbers by column.
    pub fn each_row(
        &self,
        intake: &mut Intake,
        mut take: impl FnMut(&mut Intake, Place, When, Vec<Option<f64>>) -> Result<()>,
    ) -> Result<()> {
        let is_utc = self
            .header
            .columns
            .iter()
            .flatten()
            .find(|it| it.role.is_time())
            .is_some_and(|it| it.role == Role::Time { utc: true });
        let width = self.header.columns.len();
        let open_pressure =
            Some(Column { role: Role::Value(Quantity::Pressure.into()), unit: None });
        let pressure = self.header.columns.iter().position(|column| *column == open_pressure);
        let mut watch = UnitWatch::default();
        records::each(self.path, &self.header, |line, cells| {
            let place = Place::line(self.path, line.number);
            line.damage
                .into_iter()
                .for_each(|damage| intake.notes.add(place, "damaged lines", damage));
            let filled =
                cells.iter().rposition(|cell| !text::is_blank(cell)).map_or(0, |last| last + 1);
            let is_heading = || {
                cells
                    .iter()
                    .zip(&self.header.headings)
                    .all(|(cell, heading)| heading.contains(cell))
            };
            let is_aligned = self.header.split == Split::Spaces;
            match self.stamp(cells).and_then(|stamp| stamp.when(self.order)) {
                // Files that were joined repeat their headings, and some exports end lines with `<br>`.
                None if filled == 0 || is_heading() || cells == ["<br>"] => {}
                None => intake.notes.skip(
                    place,
                    format_args!("`{}` has no date and time", excerpt(line.text.trim())),
                ),
                Some(_) if cells.len() < width && (is_aligned || !line.ended) => {
                    intake.notes.skip(place, "it is cut short")
                }
                Some(_) if filled > width => intake
                    .notes
                    .skip(place, format_args!("it has {filled} cells under {width} headings")),
                Some(when) => {
                    let when = match when {
                        When::Date(date) if self.is_timed => When::Local(date.into()),
                        _ => when,
                    };
                    let when = match when {
                        When::Local(time) if is_utc => When::Instant(Timestamp::from_utc(time)),
                        _ => when,
                    };
                    let numbers = self.numbers(cells, place, intake);
                    let pressure = pressure
                        .and_then(|at| *numbers.get(at)?)
                        .map(|it| self.units.show(Measure::Pressure, it));
                    if watch.accepts(pressure, &self.units, intake, place) {
                        return take(intake, place, when, numbers);
                    }
                }
            }
            Ok(())
        })
    }

    fn used<'c>(&self, cells: &[&'c str]) -> impl Iterator<Item = (usize, Column, &'c str)> {
        self.header
            .columns
            .iter()
            .zip(cells)
            .enumerate()
            .filter_map(|(at, (column, cell))| Some((at, (*column)?, *cell)))
    }

    /// The date and time, from one column, two, or one for each part.
    fn stamp(&self, cells: &[&str]) -> Option<Stamp> {
        let times = || {
            self.used(cells)
                .filter(|(_, it, _)| matches!(it.role, Role::Time { .. }))
                .map(|(.., cell)| cell)
        };
        let part = |part| {
            self.used(cells)
                .find(|(_, it, _)| it.role == Role::TimePart(part))
                .map(|(.., cell)| cell)
        };
        let from_parts = || Stamp::read(&format!("{:0>4}-{}-{}", part(0)?, part(1)?, part(2)?));
        let stamp =
            times().find_map(Stamp::read).or_else(from_parts).or_else(|| Stamp::read(part(2)?))?;
        let by_hour = || {
            text::clock(part(3)?)
                .or_else(|| text::clock(&format!("{}:{}", part(3)?, part(4).unwrap_or("0"))))
        };
        let clock = times()
            .filter(|cell| Stamp::read(cell).is_none())
            .find_map(text::clock)
            .or_else(by_hour);
        // Where there is a column for the time of day, a date alone is not a day's summary.
        let lacks_clock =
            stamp.clock.or(clock).is_none() && times().any(|cell| Stamp::read(cell).is_none());
        let clock = stamp.clock.filter(|own| own.seconds > 0 || clock.is_none()).or(clock);
        (!lacks_clock).then_some(Stamp { clock, ..stamp })
    }

    fn numbers(&self, cells: &[&str], place: Place, intake: &mut Intake) -> Vec<Option<f64>> {
        let system = self.used(cells).find(|(_, it, _)| it.role == Role::UnitSystem);
        let system = system.and_then(|(.., cell)| System::numbered(crate::text::number(cell)?));
        let mut numbers = vec![None; cells.len()];
        for (at, column, cell) in self.used(cells).filter(|(_, it, _)| !it.role.is_time()) {
            if let Role::TimeOfHigh(_) | Role::TimeOfLow(_) = column.role {
                let clock =
                    Stamp::read(cell).and_then(|stamp| stamp.clock).or_else(|| text::clock(cell));
                numbers[at] = clock.map(|clock| clock.seconds as f64);
                continue;
            }
            let quantity = column.role.quantity();
            let measure = quantity.map_or(Measure::Plain(0), |it| it.measure());
            match cell::number(cell, measure, self.decimal_mark) {
                Ok(Some((value, own))) => {
                    let unit = own
                        .or(column.unit)
                        .or(system.zip(quantity).map(|(system, of)| system.unit(of)));
                    numbers[at] = Some(unit.unwrap_or(self.units.unit(measure)).to_base(value));
                }
                Ok(None) => {}
                Err(Unreadable) => {
                    let (cell, heading) = (excerpt(cell), excerpt(&self.header.headings[at]));
                    intake.notes.add(
                        place,
                        "unreadable cells",
                        format_args!("`{cell}` under `{heading}` is not a number, and is left out"),
                    );
                }
            }
        }
        numbers
    }
}
