//! Every change that a correction makes, written down so that it can be undone.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use rusqlite::params;

use super::LAST_ID;
use super::change::{Change, summary};
use crate::error::{Context, Result};
use crate::store::live::{LAST_TIP, STATE};
use crate::store::{Store, Table};
use crate::time::{MetDay, Timestamp};
use crate::weather::fix::Seen;
use crate::weather::history::ImportedRecord;
use crate::weather::pipeline::State;
use crate::weather::{Day, Row};

/// No correction has this id.
const UNRECORDED: i64 = 0;

pub struct Journal<'a> {
    pub store: &'a Store,
    pub id: i64,
    /// What the owner will be told.
    pub seen: RefCell<Seen>,
    /// The days on which imported records were set.
    pub record_days: OnceCell<BTreeSet<MetDay>>,
}

impl<'a> Journal<'a> {
    /// An id is never used again, so that an old page or a second click cannot name another.
    pub fn start(store: &'a Store, time: Timestamp, summary: &str) -> Result<Self> {
        let insert = "INSERT INTO fix SELECT max(?, ifnull(max(id), 0)) + 1, ?, ? FROM fix";
        let values = params![store.counter(LAST_ID)?, time.seconds(), summary];
        let id = store.sql(|db| db.prepare(insert)?.insert(values))?;
        let insert = "REPLACE INTO fix_context (fix, tip_before, pipeline_before) VALUES (?, ?, ?)";
        let values = params![id, store.state(LAST_TIP)?, store.state(STATE)?];
        store.sql(|db| db.execute(insert, values))?;
        Ok(Self::resume(store, id))
    }

    pub fn resume(store: &'a Store, id: i64) -> Self {
        Self { store, id, seen: RefCell::default(), record_days: OnceCell::new() }
    }

    /// For changes that are not to be undone.
    pub fn unrecorded(store: &'a Store) -> Self {
        Self::resume(store, UNRECORDED)
    }

    pub fn is_empty(&self) -> Result<bool> {
        let select = "SELECT 1 FROM fix_change WHERE fix = ?1 UNION ALL
                      SELECT 1 FROM fix_channel_row WHERE fix = ?1 UNION ALL
                      SELECT 1 FROM fix_channel_stat WHERE fix = ?1";
        self.store.sql(|db| db.prepare(select)?.exists([self.id])).map(|any| !any)
    }

    /// `newest` is the last row from before, which may have been removed.
    pub fn finish(&self, newest: Option<Timestamp>) -> Result<()> {
        let store = self.store;
        let read = store.pipeline_state()?.map(|state| state.reached());
        let reached = store.newest_row()?.max(read).max(newest).unwrap_or(Timestamp::MIN);
        let update = "UPDATE fix_context SET reached = ?, pipeline_after = ? WHERE fix = ?";
        let values = params![reached.ceil(1).seconds(), store.state(STATE)?, self.id];
        store.sql(|db| db.execute(update, values))?;
        store.mark_changed()
    }

    pub fn put_row(&self, table: Table, before: &Row, after: &Row) -> Result<()> {
        if before == after {
            return Ok(());
        }
        self.store.update_row(table, after)?;
        self.seen.borrow_mut().row(table == Table::Archive, before, after);
        self.note(&Change::Cells(
            table,
            before.time,
            before.values.changes_from(&after.values).collect(),
        ))
    }

    /// Changes present conditions, if they are those of this row.
    pub fn put_present(&self, before: &Row, after: &Row) -> Result<()> {
        let Some(mut state) = self.store.pipeline_state()? else { return Ok(()) };
        if state.reached() == before.time && before != after {
            self.seen.borrow_mut().row(false, before, after);
            after
                .values
                .changes_from(&before.values)
                .for_each(|(sensor, value)| state.correct(sensor, value));
            self.note(&Change::Present(
                before.time,
                before.values.changes_from(&after.values).collect(),
            ))?;
        }
        self.store.put_pipeline_state(&state)
    }

    pub fn put_day(&self, before: &Day, after: &Day) -> Result<()> {
        if before == after {
            return Ok(());
        }
        self.store.put_or_delete_day(after)?;
        self.seen.borrow_mut().day(before);
        self.follow_records(before, after)?;
        self.note(&Change::Day(before.date.to_string(), summary(before), summary(after)))
    }

    pub fn put_record(
        &self,
        before: &ImportedRecord,
        after: Option<&ImportedRecord>,
    ) -> Result<()> {
        let ImportedRecord { period, kind, record, checked, rounding } = *before;
        let (year, month) = period.numbers();
        let delete = "DELETE FROM imported_record WHERE (year, month, kind) = (?, ?, ?)";
        self.store.sql(|db| db.execute(delete, params![year, month, kind.name()]))?;
        after.map_or(Ok(()), |after| self.store.put_imported_record(after))?;
        let (kind, date, times) =
            (kind.name().to_owned(), record.day.to_string(), [record.time, checked]);
        self.note(&Change::Record { year, month, kind, value: record.value, date, times, rounding })
    }

    pub fn remove_rows(&self, table: Table, span: RangeInclusive<Timestamp>) -> Result<()> {
        if self.id != UNRECORDED {
            let source = format!("SELECT source FROM {} WHERE time = ?", table.name());
            self.store.each_row(table, span.clone(), |row| {
                let time = [row.time.seconds()];
                let source = self
                    .store
                    .sql(|db| db.prepare_cached(&source)?.query_row(time, |it| it.get(0)))?;
                self.note(&Change::Removed(
                    table,
                    row.time,
                    row.seconds,
                    source,
                    Box::new(row.values),
                ))
            })?;
        }
        let removed = self.store.delete_rows(table, span)?;
        self.seen.borrow_mut().rows += if table == Table::Archive { removed } else { 0 };
        Ok(())
    }

    /// Removes the wind readings from which averages and the rose would be made.
    pub fn drop_wind(&self, span: RangeInclusive<Timestamp>) -> Result<()> {
        let delete = "DELETE FROM wind_sample WHERE millis BETWEEN ? AND ? RETURNING *";
        let span = [span.start().millis(), span.end().millis()];
        let samples: Vec<_> = self
            .store
            .sql(|db| db.prepare(delete)?.query_map(span, |row| row.try_into())?.collect())?;
        if samples.is_empty() { Ok(()) } else { self.note(&Change::Wind(samples)) }
    }

    /// The last change of a cut, and so the first to be undone.
    pub fn cut_state(&self, from: Timestamp) -> Result<()> {
        let state = self.store.pipeline_state()?.filter(|state| state.reached() > from);
        if state.is_none() && self.is_empty()? {
            return Ok(());
        }
        if state.is_some() {
            self.store.put_pipeline_state(&State::default())?;
            self.drop_wind(from..=Timestamp::MAX)?;
        }
        self.note(&Change::Cut(from, state.map(Box::new)))
    }

    pub fn note(&self, change: &Change) -> Result<()> {
        if self.id == UNRECORDED {
            return Ok(());
        }
        let json = serde_json::to_string(change).in_file(&self.store.path)?;
        let insert = "INSERT INTO fix_change
                      SELECT ?1, ifnull(max(number), -1) + 1, ?2 FROM fix_change WHERE fix = ?1";
        self.store.sql(|db| db.prepare_cached(insert)?.execute(params![self.id, json]).map(drop))
    }
}
