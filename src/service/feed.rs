//! Plays a CSV file of readings through the recorder, a line at a time.

use std::path::Path;

use super::recorder::Recorder;
use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::formats::running::Totals;
use crate::formats::table::{self, Command, Entry, Gauge, Role, Source, Table};
use crate::formats::{Hints, Notes, Place};
use crate::time::{DAY, Timestamp};
use crate::weather::Quantity::{self, DayRainCounter, *};
use crate::weather::Reading;

/// A row that leaps so far into the future has a wrong date.
const LONGEST_LEAP: i64 = 30 * DAY;

/// What became of a file's rows.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Fed {
    pub taken: u64,
    /// Rows no later than what was stored before.
    pub known: u64,
    /// Rows and cells that could not be used.
    pub faults: u64,
}

struct Player<'a> {
    recorder: &'a mut Recorder,
    path: &'a Path,
    now: Timestamp,
    stored: Option<Timestamp>,
    notes: Notes,
    fed: Fed,
}

impl AsMut<Notes> for Player<'_> {
    fn as_mut(&mut self) -> &mut Notes {
        &mut self.notes
    }
}

/// Plays a file, and saves what was taken even if it cannot be read to its end.
pub fn play(
    recorder: &mut Recorder,
    path: &Path,
    hints: &Hints,
    settings: &Settings,
    now: Timestamp,
) -> Result<Fed> {
    table::check_meanings(hints)?;
    let mut sheets = Source::open(path, Command::Feed)?;
    if sheets.len() > 1 {
        tracing::warn!("{}: only the first sheet is read", path.display());
    }
    let mut table = Table::open(sheets.swap_remove(0), hints, settings)?;
    hints.check_used(std::slice::from_ref(&table.header.headings)).in_file(path)?;
    if table.header.columns.iter().flatten().all(|it| it.role.quantity().is_none()) {
        table.questions.extend(
            table.loss().map(|_| {
                format!("{}: no column is known as a sensor; see --column", path.display())
            }),
        );
    }
    if !table.questions.is_empty() {
        return Err(Error::new(table.questions.join("\n")));
    }
    // A reading's only gust and bearing are its own, where the others are of some minutes.
    recast(&mut table, WindGust, WindLatest);
    if table.header.position(WindAverageBearing.name()).is_none() {
        recast(&mut table, WindAverageBearing, WindBearing);
    }
    for column in &mut table.header.columns {
        column.take_if(|it| matches!(it.role, Role::High(_) | Role::Low(_)));
    }
    let unused = table
        .unused()
        .map(|at| table.header.name(at))
        .map(|it| format!("`{it}` is not a sensor and its unit, so the column is left out"));
    unused.chain(table.assumed()).for_each(|note| tracing::warn!("{}: {note}", path.display()));
    let (stored, notes) = (recorder.newest(), Notes::default());
    let mut player = Player { recorder, path, now, stored, notes, fed: Fed::default() };
    let read = player.read(&table);
    let Player { recorder, fed, notes, .. } = player;
    let faults = notes.count();
    notes.into_lines().iter().for_each(|line| tracing::warn!("{line}"));
    recorder.flush().and(read).map(|()| Fed { faults, ..fed })
}

/// Reads a column as another quantity, if none holds that.
fn recast(table: &mut Table, from: Quantity, to: Quantity) {
    let [from, to] = [from, to].map(|quantity| Role::Value(quantity.into()));
    if table.header.with_role(to).is_none() {
        let columns = table.header.columns.iter_mut().flatten();
        columns.filter(|it| it.role == from).for_each(|it| it.role = to);
    }
}

impl Player<'_> {
    fn read(&mut self, table: &Table) -> Result<()> {
        let (zone, mut gauge) = (&table.zone, Gauge::default());
        gauge.restarts_with_date = table.restarts_with_date;
        // The day's rain so far takes in what is stored of that day.
        if let (Some(stored), Some(_)) = (self.stored, table.header.with_role(Role::RainToday)) {
            let today = self.recorder.snapshot(stored).current.rain_since_midnight.unwrap_or(0.0);
            gauge.fell(stored, Totals { today: Some(today), counter: None }, zone);
        }
        let has_counter = table.header.with_role(Role::RainTotal).is_some();
        // Each row waits for the next, which shows whether its date is a stray.
        let mut waiting: Option<(usize, Reading)> = None;
        let ended = table.each_row(self, |player, place, when, cells| {
            let time = when.instant(zone, waiting.as_ref().map(|(_, it)| it.time));
            let mut entry = Entry::default();
            entry.add(&table.header.columns, cells);
            let Entry { mut values, rain, .. } = entry;
            if has_counter {
                values.set(RainCounter, rain.counter);
                values.set(DayRainCounter, rain.today.or(values.get(DayRainCounter)));
            } else if rain.today.is_some()
                && values.get(Rain).is_none()
                && Some(time) > player.stored
            {
                values.set(Rain, gauge.fell(time, rain, zone).map(|(fell, _)| fell));
            }
            let next = (place.line, Reading { values, ..Reading::new(time) });
            if let Some((number, reading)) = waiting.replace(next) {
                player.take(number, reading, Some(time));
            }
            player.notes.take_listed().iter().for_each(|line| tracing::warn!("{line}"));
            // Stopping at a full disk keeps the memory flat, and the file can be fed again.
            if player.recorder.is_failing() { player.recorder.flush() } else { Ok(()) }
        });
        waiting.into_iter().for_each(|(number, reading)| self.take(number, reading, None));
        ended
    }

    fn take(&mut self, number: usize, reading: Reading, next: Option<Timestamp>) {
        let (time, newest) = (reading.time, self.recorder.newest());
        if Some(time) <= self.stored {
            self.fed.known += 1;
            return;
        }
        let comes_back = next.is_some_and(|next| Some(next) >= newest && time > next.plus(DAY))
            && (newest.is_some() || time > self.now);
        let leaps =
            time > self.now.plus(DAY) && newest.is_some_and(|it| time > it.plus(LONGEST_LEAP));
        if comes_back || leaps {
            self.recorder.set_aside(time, newest.or(next).unwrap_or(self.now));
            self.warn(number, format!("{time} is far ahead of the other rows, so it is set aside"));
        } else if Some(time) >= newest {
            self.recorder.take(reading, time);
            self.fed.taken += 1;
        } else {
            self.warn(
                number,
                format!("{time} is before an earlier row; sort the file, oldest first"),
            );
        }
    }

    fn warn(&mut self, number: usize, fault: String) {
        self.notes.add(Place::line(self.path, number), "rows out of order", fault);
    }
}
