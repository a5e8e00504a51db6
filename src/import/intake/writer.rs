//! Puts what was read into the store, where it is not there already.

use std::ops::RangeInclusive;

use super::days::Whole;
use super::overlap::{self, is_among, overlaps};
use crate::config::Settings;
use crate::error::Result;
use crate::import::summary::Tally;
use crate::import::{Options, Prefer, Summary};
use crate::store::{Store, Table};
use crate::time::{HOUR, MetDay, Timestamp};
use crate::weather::history::ImportedRecord;
use crate::weather::pipeline::Handover;
use crate::weather::{Day, Diary, Row};

/// One transaction's worth. An import that is cut off leaves each stored or not, so that doing it
/// again finishes the job.
pub enum Batch {
    Days(Vec<Whole>),
    Minutes(Vec<Row>),
    Records(Vec<ImportedRecord>),
    Diary(Diary),
    LastRainTip(Timestamp),
    Handover(Box<Handover>),
}

impl Batch {
    /// Without what is of the days before `first`.
    fn since(mut self, first: MetDay, settings: &Settings) -> Self {
        match &mut self {
            Self::Days(days) => days.retain(|whole| whole.day.date >= first),
            Self::Minutes(rows) => rows.retain(|row| row.time > settings.calendar.start(first)),
            Self::Records(records) => records.retain(|it| it.record.day >= first),
            Self::Diary(diary) => diary.retain(|date, _| *date >= first.0),
            _ => {}
        }
        self
    }
}

pub struct Writer<'a> {
    pub store: &'a Store,
    pub settings: &'a Settings,
    pub options: &'a Options,
    pub summary: Summary,
}

impl Writer<'_> {
    pub fn take(&mut self, batch: Batch) -> Result<()> {
        let store = self.store;
        let batch =
            self.options.since.into_iter().fold(batch, |it, day| it.since(day, self.settings));
        let work = |_: &Store| match batch {
            Batch::Days(days) => days.into_iter().try_for_each(|day| self.day(day)),
            Batch::Minutes(rows) => self.minutes(rows),
            Batch::Records(records) => self.records(&records),
            Batch::Diary(diary) => self.diary(&diary),
            Batch::Handover(handover) => self.put(|store| store.offer_handover(&handover)),
            Batch::LastRainTip(time) => self.put(|store| store.offer_last_rain_tip(time)),
        };
        store.write(work)
    }

    fn put(&self, write: impl FnOnce(&Store) -> Result<()>) -> Result<()> {
        if self.options.dry_run { Ok(()) } else { write(self.store) }
    }

    fn day(&mut self, new: Whole) -> Result<()> {
        let (date, calendar) = (new.day.date, &self.settings.calendar);
        self.summary.span = Some((self.summary.span.map_or(date, |(first, _)| first), date));
        let Some(stored_day) = self.store.day(date)? else { return self.new_day(&new) };
        let span = calendar.start(date).plus(1)..=calendar.end(date);
        let stored = Whole { day: stored_day, rows: self.store.rows(Table::Archive, span)? };
        // A source that has only grown since it was last imported has no rival.
        let grown = (1..new.rows.len()).contains(&stored.rows.len())
            && stored.rows.iter().all(|row| is_among(row, &new.rows));
        let day = if grown || self.options.prefer == Prefer::New {
            self.rows(Table::Archive, &new.rows, Prefer::New)?;
            let surviving = stored.rows.iter().filter(|row| !overlaps(row, &new.rows));
            overlap::combine(
                &new,
                &stored.day,
                &surviving.cloned().collect::<Vec<_>>(),
                self.settings,
            )
        } else {
            let taken = self.rows(Table::Archive, &new.rows, Prefer::Stored)?;
            self.add_sensors(&stored, &new)?;
            overlap::combine(&stored, &new.day, &taken, self.settings)
        };
        let tally = &mut self.summary.days;
        if day != stored.day {
            tally.taken += 1;
            tally.replaced += u64::from(self.options.prefer == Prefer::New);
            return self.put(|store| store.import_day(Some(&stored.day), &day));
        }
        *(if agrees(&new.day, &day) { &mut tally.same } else { &mut tally.outranked }) += 1;
        Ok(())
    }

    fn new_day(&mut self, new: &Whole) -> Result<()> {
        self.summary.days.taken += 1;
        self.summary.rows.taken += new.rows.len() as u64;
        self.put(|store| store.import_rows(Table::Archive, &new.rows))?;
        self.put(|store| store.import_day(None, &new.day))
    }

    /// Stores the rows that win, removes those that they beat, and gives back the former.
    fn rows(&mut self, table: Table, rows: &[Row], prefer: Prefer) -> Result<Vec<Row>> {
        let Some(span) = reach(rows) else { return Ok(Vec::new()) };
        let mut stored = self.store.rows(table, span.clone())?;
        if (table, prefer) == (Table::Archive, Prefer::Stored) {
            // A running station has counted its last minutes in the day, before they make a row.
            let newest = self.store.span(table)?.map_or(*span.start(), |held| held.end().plus(1));
            stored.extend(self.store.rows(Table::Minute, newest.max(*span.start())..=*span.end())?);
        }
        let wins = |row: &Row| prefer == Prefer::New || !overlaps(row, &stored);
        let (same, others): (Vec<_>, Vec<_>) = rows.iter().partition(|row| is_among(row, &stored));
        let taken: Vec<Row> =
            others.iter().filter(|row| wins(row)).map(|row| (*row).clone()).collect();
        let beaten: Vec<_> =
            stored.iter().filter(|row| overlaps(row, &taken) && !is_among(row, rows)).collect();
        let tally = match table {
            Table::Archive => &mut self.summary.rows,
            Table::Minute => &mut self.summary.minutes,
        };
        tally.same += same.len() as u64;
        tally.taken += taken.len() as u64;
        tally.outranked += (others.len() - taken.len()) as u64;
        tally.replaced += beaten.len() as u64;
        for row in beaten {
            self.put(|store| store.import_over(table, row.time))?;
        }
        self.put(|store| store.import_rows(table, &taken))?;
        Ok(taken)
    }

    /// Gives stored rows the sensors that their day lacks, as when extra sensors have their own file.
    fn add_sensors(&self, stored: &Whole, new: &Whole) -> Result<()> {
        let sensors = new.day.stats().iter().map(|(sensor, _)| *sensor);
        let lacking: Vec<_> = sensors.filter(|sensor| stored.day.stat(*sensor).is_none()).collect();
        let widened = stored.rows.iter().filter_map(|row| {
            let (twin, mut wider) = (overlap::twin(row, &new.rows)?, row.clone());
            lacking.iter().for_each(|sensor| wider.values.set(*sensor, twin.values.get(*sensor)));
            (wider != *row).then_some(wider)
        });
        self.put(|store| store.import_rows(Table::Archive, &widened.collect::<Vec<_>>()))
    }

    fn minutes(&mut self, rows: Vec<Row>) -> Result<()> {
        self.rows(Table::Minute, &rows, self.options.prefer).map(drop)
    }

    fn records(&mut self, records: &[ImportedRecord]) -> Result<()> {
        let stored = self.store.imported_records()?;
        for new in records {
            let held = stored.iter().find(|old| (old.period, old.kind) == (new.period, new.kind));
            // A later copy of the same record file is no rival.
            let old = held.filter(|old| old.checked >= new.checked).map(|old| old.record);
            if settle(&mut self.summary.records, old, new.record, self.options.prefer) {
                self.put(|store| store.import_record(held, new))?;
            }
        }
        Ok(())
    }

    fn diary(&mut self, diary: &Diary) -> Result<()> {
        let stored = self.store.diary()?;
        for (date, entry) in diary {
            if settle(&mut self.summary.diary, stored.get(date), entry, self.options.prefer) {
                self.put(|store| store.import_diary(*date, stored.get(date), entry))?;
            }
        }
        Ok(())
    }
}

/// The times of any stored rows that could overlap these.
fn reach(rows: &[Row]) -> Option<RangeInclusive<Timestamp>> {
    let (first, last) = (rows.first()?, rows.last()?);
    Some(first.time.plus(-i64::from(first.seconds))..=last.time.plus(6 * HOUR))
}

/// Whether `held` says all that `new` does.
fn agrees(new: &Day, held: &Day) -> bool {
    new.stats().iter().all(|(sensor, stat)| held.stat(*sensor) == Some(stat))
}

/// Counts one thing, and says whether to store it.
fn settle<T: PartialEq>(tally: &mut Tally, old: Option<T>, new: T, prefer: Prefer) -> bool {
    match (old, prefer) {
        (Some(old), _) if old == new => tally.same += 1,
        (Some(_), Prefer::Stored) => tally.outranked += 1,
        (old, _) => {
            tally.taken += 1;
            tally.replaced += u64::from(old.is_some());
            return true;
        }
    }
    false
}
