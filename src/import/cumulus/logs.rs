//! The monthly logs: main, extra sensors and AirLink, merged into one row for each time.

use std::path::Path;

use super::decode::Decoder;
use super::lines;
use super::source::Source;
use crate::error::Result;
use crate::formats::UnitWatch;
use crate::formats::cumulus::logs::{Layout, PRESSURE};
use crate::formats::excerpt;
use crate::formats::text::{Timeline, When, clock};
use crate::import::Intake;
use crate::import::spool::Spool;
use crate::time::{LocalTime, MINUTE, Timestamp};
use crate::weather::{Nature, Quantity::WindSpeed};

/// Gathers lines in any order, and gives them to the intake in order of time.
pub struct Logs<'a> {
    source: &'a Source,
    spool: Spool<Layout>,
    /// Unlike a fault in one log, a full disk must fail the whole import.
    spooled: Result<()>,
}

impl<'a> Logs<'a> {
    pub fn new(source: &'a Source) -> Result<Self> {
        Ok(Self { source, spool: Spool::new()?, spooled: Ok(()) })
    }

    pub fn read(&mut self, layout: Layout, path: &Path, intake: &mut Intake) -> Result<()> {
        let Source { units, calendar, .. } = self.source;
        let (mut timeline, mut watch) = (Timeline::new(&calendar.zone), UnitWatch::default());
        self.spool.start(path, layout);
        lines::each_dated_line(path, intake, |intake, place, when, cells| {
            let first = intake.options.first_day_read();
            if first.is_some_and(|first| when.date(intake.settings.zone()) < first.0) {
                return Ok(());
            }
            let read = line(layout, when, cells, &mut timeline);
            let Ok((time, cells)) = read.map_err(|cause| intake.notes.skip(place, cause)) else {
                return Ok(());
            };
            let pressure = cells.get(PRESSURE).and_then(|it| it.filter(|_| layout == Layout::Main));
            if watch.accepts(pressure, units, intake.settings, &mut intake.notes, place)
                && intake.is_in_time(time, place)
            {
                self.spooled = self.spooled.clone().and(self.spool.push(time, place.line, &cells));
            }
            self.spooled.clone()
        })
    }

    pub fn finish(self, intake: &mut Intake) -> Result<()> {
        self.spooled?;
        let mut decoder = Decoder::new(self.source);
        let layouts = [Layout::Main, Layout::Extra, Layout::AirLink];
        // For each layout, the fields that have no place, and whether each has held data.
        let mut spare = layouts.map(|layout| {
            let known = layout.known_fields();
            Vec::from_iter(
                (2..*layout.widths().end()).filter(|it| !known.contains(it)).map(|it| (it, false)),
            )
        });
        self.spool.each(10 * MINUTE, intake, |intake, mut row, place, lines| {
            for (layout, cells) in lines {
                decoder.add(&mut row.values, **layout, row.time, cells);
                for (at, has_data) in
                    spare[**layout as usize].iter_mut().take_while(|it| it.0 < cells.len())
                {
                    *has_data |= cells[*at].is_some_and(|it| it != 0.0);
                }
            }
            // The mean wind in Cumulus's reports counts a row stamped at rollover in the new day.
            // Those reports have been published, so that is the mean that a day is given.
            let speed = row.values.get(WindSpeed).filter(|it| intake.screen.allows(WindSpeed, *it));
            let date = self.source.calendar.day_at(row.time);
            if let Some((speed, claim)) =
                speed.zip(intake.claimed(date).filter(|it| !it.run_gives_mean))
            {
                claim.day.stat_mut(WindSpeed).add(Nature::Level, speed, row.seconds as f32 / 60.0);
            }
            intake.row(row, place)
        })?;
        for (name, fields) in ["the logs", "the extra logs", "the AirLink logs"].iter().zip(spare) {
            let unused = fields.into_iter().filter(|(_, has_data)| *has_data);
            intake
                .unused(unused.map(|(at, _)| format!("field {}", at + 1)), &format!(" of {name}"));
        }
        Ok(())
    }
}

/// A line's time and numbers, or the cause for skipping it. Up to MX 4 it starts with a date and
/// a time, and since then with both in one field and Unix time in the next.
fn line(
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
