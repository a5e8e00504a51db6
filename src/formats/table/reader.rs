//! One file's lines, as times and numbers in base units.

use std::path::Path;

use super::cell::{self, Unreadable};
use super::header::{self, Header, Split};
use super::names::{Column, Role};
use super::source::{Command, Source};
use super::times::Times;
use super::{records, units};
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::formats::text::{self, OrderClues, Stamp, When};
use crate::formats::weewx::System;
use crate::formats::{Hints, Notes, Place, UnitWatch, excerpt};
use crate::units::{Measure, Unit, Units};
use crate::weather::Quantity;

/// Rows that are looked at to tell the units.
const SAMPLE: usize = 300;

pub struct Table<'a> {
    source: Source<'a>,
    settings: &'a Settings,
    pub header: Header,
    times: Times,
    /// `None` while no cell has shown it.
    decimal_mark: Option<char>,
    /// For columns and cells that name none.
    units: Units,
    /// The columns that leave their unit open.
    unnamed: Vec<(usize, Measure)>,
}

impl<'a> Table<'a> {
    /// Learns how the file is written.
    pub fn open(
        path: &'a Path,
        command: Command,
        hints: &Hints,
        settings: &'a Settings,
    ) -> Result<Self> {
        let (source, mut lines) = (Source::open(path, command)?, Vec::new());
        let read = source.lines(false, |line| {
            lines.push((line.number, line.text.to_owned()));
            Ok(())
        });
        let header =
            Header::find(path, &lines[..lines.len().min(header::MOST_LINES)], &hints.columns);
        let header = header.map_err(|lacking| read.err().unwrap_or(lacking))?;
        let below = lines.iter().filter(|(number, _)| *number > header.line).take(SAMPLE);
        let sample: Vec<_> = below.map(|(_, line)| header.split.cells(line)).collect();
        let (evident, station) = (units::evident(&header, &sample), settings.units);
        let mut table = Self {
            source,
            settings,
            times: Times::new(&header),
            decimal_mark: None,
            units: hints.units.over(evident.over(station)),
            unnamed: units::unnamed(&header, &sample),
            header,
        };
        table.survey(hints, &sample)?;
        // Pressures in the other system's unit make the station's temperature unit a poor guess.
        let is_foreign = evident.pressure.is_some_and(|it| {
            (it == Unit::InchOfMercury) != (station.pressure == Unit::InchOfMercury)
        });
        let is_unknown = hints.units.temperature.or(evident.temperature).is_none();
        let open = table.unnamed.iter().find(|(_, of)| *of == Measure::Temperature);
        if let Some((at, _)) = open.filter(|_| is_foreign && is_unknown) {
            let heading = &table.header.headings[*at];
            let message = format_args!(
                "`{heading}` names no unit, and the pressures are not in this station's; say what they are with --units us or --units metric"
            );
            return Err(Error::line(path, table.header.line.max(1), message));
        }
        Ok(table)
    }

    /// Finds the order of dates and the decimal mark. `feed` goes through the whole file only if
    /// its start leaves the dates open.
    fn survey(&mut self, hints: &Hints, sample: &[Vec<&str>]) -> Result<()> {
        let is_plain = |row: &Vec<&str>| self.times.stamp(row).is_none_or(Stamp::is_plain);
        let is_settled = self.source.command == Command::Feed && sample.iter().all(is_plain);
        let (mut clues, mut mark, mut is_timed, mut first) =
            (OrderClues::default(), None, false, None);
        if is_settled {
            (self.decimal_mark, self.times.order) =
                (sample.iter().find_map(|row| self.mark_in(row)), hints.dates);
            return Ok(());
        }
        // A line that stops the reading does so again when its turn comes.
        let _ = records::each(&self.source, !self.source.is_pipe, &self.header, |line, cells| {
            if let Some(stamp) = self.times.stamp(cells) {
                clues.add(line.number, stamp);
                is_timed |= stamp.clock.is_some();
                first.get_or_insert_with(|| self.times.text(cells));
            }
            mark = mark.or_else(|| self.mark_in(cells));
            Ok(())
        });
        (self.decimal_mark, self.times.is_timed) = (mark, is_timed);
        let first = first.unwrap_or_default();
        let is_dotted = first.trim_start_matches(char::is_numeric).starts_with('.');
        self.times.order = match (hints.dates, clues.order()) {
            (Some(given), _) => Some(given),
            _ if is_dotted => Some(clues.day_first_unless_plain()),
            (_, Ok(order)) => Some(order),
            (_, Err((line, mut advice))) => {
                if self.source.command == Command::Feed {
                    advice = format!(
                        "`{first}` may have the day or the month first; say which with --dates"
                    );
                }
                return Err(Error::line(self.source.path, line, advice));
            }
        };
        Ok(())
    }

    fn mark_in(&self, cells: &[&str]) -> Option<char> {
        let mut weather = self.used(cells).filter(|(_, it, _)| it.role.quantity().is_some());
        weather.find_map(|(.., cell)| text::decimal_mark(cell))
    }

    /// The units that had to be assumed, as a remark.
    pub fn assumed(&self) -> Option<String> {
        let mut units = Vec::new();
        for label in self.unnamed.iter().map(|(_, measure)| self.units.unit(*measure).label()) {
            units.extend((!units.contains(&label)).then_some(label));
        }
        (!units.is_empty())
            .then(|| format!("units not named, read as: {} (see --units)", units.join(", ")))
    }

    pub fn unused(&self) -> impl Iterator<Item = &str> {
        let columns = self.header.headings.iter().zip(&self.header.columns);
        columns
            .filter(|(heading, it)| it.is_none() && !heading.is_empty())
            .map(|(it, _)| excerpt(it))
    }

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
            let (place, notes) = (Place::line(self.source.path, line.number), reader.as_mut());
            line.damage.into_iter().for_each(|damage| notes.add(place, "damaged lines", damage));
            let filled =
                cells.iter().rposition(|cell| !text::is_blank(cell)).map_or(0, |last| last + 1);
            let is_heading =
                || cells.iter().zip(&self.header.headings).all(|(cell, it)| it.contains(cell));
            let is_aligned = self.header.split == Split::Spaces;
            match self.times.when(cells) {
                // Files that were joined repeat their headings, and some exports end lines with `<br>`.
                None if filled == 0 || is_heading() || cells == ["<br>"] => {}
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
                        match self.number(column, cell, system) {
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
        Ok(cell::number(cell, measure, mark)?.map(|(value, own)| {
            let unit = own.or(column.unit).or_else(|| Some(system?.unit(quantity?)));
            unit.unwrap_or_else(|| self.units.unit(measure)).to_base(value)
        }))
    }

    fn refuse(&self, at: usize, cell: &str, notes: &mut Notes, place: Place) {
        let (cell, heading) = (excerpt(cell), excerpt(&self.header.headings[at]));
        let message = match self.source.command {
            Command::Feed => format!("`{cell}` is not a number, for {heading}"),
            Command::Import => {
                format!("`{cell}` under `{heading}` is not a number, and is left out")
            }
        };
        notes.add(place, "unreadable cells", message);
    }
}
