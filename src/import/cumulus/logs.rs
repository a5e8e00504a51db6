//! The monthly logs: main, extra sensors and AirLink, merged into one row for each time.

use std::path::{Path, PathBuf};

use super::decode::Decoder;
use super::lines;
use super::source::Source;
use crate::error::Result;
use crate::formats::UnitWatch;
use crate::formats::cumulus::logs::{Layout, PRESSURE};
use crate::formats::text::{Cadence, Timeline, When, clock};
use crate::formats::{Place, excerpt};
use crate::import::Intake;
use crate::import::spool::{Spool, Spooled};
use crate::time::{LocalTime, MINUTE, Timestamp};
use crate::weather::{Nature, Quantity::WindSpeed, Row};

/// Gathers lines in any order, and gives them to the intake in order of time.
pub struct Logs<'a> {
    source: &'a Source,
    spool: Spool,
    files: Vec<(Layout, PathBuf)>,
    watch: UnitWatch,
    /// Unlike a fault in one log, a full disk must fail the whole import.
    spooled: Result<()>,
}

impl<'a> Logs<'a> {
    pub fn new(source: &'a Source) -> Result<Self> {
        Ok(Self {
            source,
            spool: Spool::new()?,
            files: Vec::new(),
            spooled: Ok(()),
            watch: UnitWatch::default(),
        })
    }

    pub fn read(&mut self, layout: Layout, path: &Path, intake: &mut Intake) -> Result<()> {
        let mut timeline = Timeline::new(&self.source.calendar.zone);
        lines::each_dated_line(path, intake, |intake, place, when, cells| {
            match line(layout, when, cells, &mut timeline) {
                Ok((time, cells)) => self.push(layout, time, cells, place, intake)?,
                Err(cause) => intake.notes.skip(place, cause),
            }
            Ok(())
        })
    }

    /// Takes one line's numbers, by column, in the source's units.
    pub fn push(
        &mut self,
        layout: Layout,
        time: Timestamp,
        cells: Vec<Option<f64>>,
        place: Place,
        intake: &mut Intake,
    ) -> Result<()> {
        if self.files.last().is_none_or(|(_, path)| path != place.path) {
            self.files.push((layout, place.path.to_owned()));
            self.watch = UnitWatch::default();
        }
        let line = Spooled { time, file: self.files.len() - 1, line: place.line, cells };
        let pressure = line.cell(PRESSURE).filter(|_| layout == Layout::Main);
        if self.watch.accepts(
            pressure,
            &self.source.units,
            intake.settings,
            &mut intake.notes,
            place,
        ) && intake.is_in_time(time, place)
        {
            self.spool.push(&line).inspect_err(|failure| self.spooled = Err(failure.clone()))?;
        }
        Ok(())
    }

    pub fn finish(self, intake: &mut Intake) -> Result<()> {
        self.spooled.clone()?;
        let mut cadence = Cadence::new(self.spool.first_interval()?.unwrap_or(10 * MINUTE));
        let mut decoder = Decoder::new(self.source);
        let mut pending: Option<(Row, Place)> = None;
        let mut latest: [Spooled; 3] = Default::default();
        let mut done = 0;
        self.spool.each(|line| {
            done += 1;
            (intake.progress)("storing", done, self.spool.count());
            let (layout, path) = &self.files[line.file];
            let (place, before) = (Place::line(path, line.line), &mut latest[*layout as usize]);
            if before.time == line.time {
                if before.cells != line.cells {
                    let first = Place::line(&self.files[before.file].1, before.line);
                    intake.notes.skip(
                        place,
                        format_args!("{first} has the same time; is the time zone right?"),
                    );
                }
                return Ok(());
            }
            before.clone_from(line);
            if let Some((row, place)) = pending.take_if(|(row, _)| row.time != line.time) {
                self.give(row, place, intake)?;
            }
            let (row, _) = pending.get_or_insert_with(|| {
                (
                    Row { time: line.time, seconds: cadence.seconds(line.time), ..Row::default() },
                    place,
                )
            });
            decoder.add(&mut row.values, *layout, line.time, &line.cells);
            Ok(())
        })?;
        pending.map_or(Ok(()), |(row, place)| self.give(row, place, intake))
    }

    /// The mean wind in Cumulus's reports counts a row stamped at rollover in the new day. Those
    /// reports have been published, so that is the mean that a day is given.
    fn give(&self, row: Row, place: Place, intake: &mut Intake) -> Result<()> {
        let speed = row.values.get(WindSpeed).filter(|it| intake.screen.allows(WindSpeed, *it));
        if let Some((speed, claim)) =
            speed.zip(intake.claimed(self.source.calendar.day_at(row.time)))
        {
            claim.day.stat_mut(WindSpeed).add(Nature::Level, speed, row.seconds as f32 / 60.0);
        }
        intake.row(row, place)
    }
}

/// A line's time and numbers, or the cause for skipping it. Up to MX 4 it starts with a date and
/// a time, and since then with both in one field and Unix time in the next.
pub fn line(
    layout: Layout,
    when: When,
    cells: &[&str],
    timeline: &mut Timeline,
) -> Result<(Timestamp, Vec<Option<f64>>), String> {
    let width = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
    if cells.len() < *layout.widths().start() {
        return Err("it is cut short".into());
    } else if width > *layout.widths().end() {
        return Err(format!("it has {width} fields, too many for this log"));
    }
    let unix = cells[1].parse().ok().filter(|seconds| *seconds > 100_000_000);
    let on = |date: LocalTime| Some(date + chrono::TimeDelta::seconds(clock(cells[1])?.seconds));
    let (time, first) = match (when, unix) {
        (_, Some(seconds)) => (Timestamp::from_seconds(seconds), 2),
        (When::Date(date), _) => {
            let local =
                on(date.into()).ok_or_else(|| format!("`{}` is not a time", excerpt(cells[1])))?;
            (timeline.instant(local), 2)
        }
        // A spreadsheet has given the date a time of 00:00.
        (When::Local(local), _) if cells[1].contains(':') => {
            (timeline.instant(on(local.date().into()).unwrap_or(local)), 2)
        }
        (When::Local(local), _) => (timeline.instant(local), 1),
        (When::Instant(time), _) => (time, 1),
    };
    let numbers = (first..width).map(|column| lines::number(cells, column));
    Ok((time, [Ok(None), Ok(None)].into_iter().chain(numbers).collect::<Result<_, _>>()?))
}
