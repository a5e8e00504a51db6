//! Taking back what was recorded under a clock that proved wrong.

use super::{Store, Table};
use crate::config::Settings;
use crate::error::Result;
use crate::time::{Date, MetDay, Timestamp};
use crate::weather::{Day, Past, Pipeline, Quantity, Row};

/// As much of the store as further saves of a pipeline can change.
#[derive(Clone)]
pub struct Checkpoint {
    /// The times of the last rows.
    archive: Timestamp,
    minute: Timestamp,
    /// The number of the last rejected value.
    rejected: i64,
    /// Every day from `first_day` on.
    days: Vec<Day>,
    first_day: MetDay,
    /// Earlier rows that have been changed since, as they were.
    rows: Vec<(Table, Row)>,
}

/// The rows that are dated after some moment.
pub struct LaterRows {
    pub first: Timestamp,
    pub rain: f64,
    /// Whether there are rows before that moment too.
    pub follow_others: bool,
}

impl Checkpoint {
    /// Remembers its rows from a time on, before provisional values are taken out of them.
    pub fn keep_rows(&mut self, store: &Store, from: Timestamp) -> Result<()> {
        for (table, last) in [(Table::Archive, self.archive), (Table::Minute, self.minute)] {
            let kept =
                self.rows.iter().filter(|(its, _)| *its == table).map(|(_, row)| row.time).min();
            let rows = store.rows(table, from..=kept.map_or(last, |kept| kept.plus(-1)))?;
            self.rows.extend(rows.into_iter().map(|row| (table, row)));
        }
        Ok(())
    }

    /// Does to the days in memory what [`Store::return_to`] does to the stored ones.
    pub fn restore(&self, past: &mut Past) {
        past.days.retain(|day| day.date < self.first_day);
        past.days.extend(self.days.iter().cloned());
    }
}

impl Store {
    /// `next` is the time of the first reading that the pipeline will take after it.
    pub fn checkpoint(
        &self,
        pipeline: &Pipeline,
        settings: &Settings,
        next: Timestamp,
    ) -> Result<Checkpoint> {
        // Some sensors' days do not end at the rollover.
        let earliest = pipeline.newest().map_or(next, |newest| newest.min(next));
        let open = settings.calendar.day_at(earliest).plus(-2);
        let first_day = pipeline.unsaved().days.days.keys().copied().fold(open, MetDay::min);
        self.read(|store| {
            let last =
                |table| Ok(store.row_until(table, Timestamp::MAX)?.unwrap_or(Timestamp::MIN));
            let select = "SELECT coalesce(max(rowid), 0) FROM rejected";
            Ok(Checkpoint {
                archive: last(Table::Archive)?,
                minute: last(Table::Minute)?,
                rejected: store.sql(|db| db.query_row(select, [], |row| row.get(0)))?,
                days: store.days(first_day..=MetDay(Date::MAX))?,
                first_day,
                rows: Vec::new(),
            })
        })
    }

    /// Removes whatever has been saved since a checkpoint.
    pub fn return_to(&self, checkpoint: &Checkpoint) -> Result<()> {
        self.write(|store| {
            store.delete_rows(Table::Archive, checkpoint.archive.plus(1)..=Timestamp::MAX)?;
            store.delete_rows(Table::Minute, checkpoint.minute.plus(1)..=Timestamp::MAX)?;
            store.sql(|db| {
                db.execute("DELETE FROM rejected WHERE rowid > ?", [checkpoint.rejected])
            })?;
            checkpoint.rows.iter().try_for_each(|(table, row)| store.update_row(*table, row))?;
            for day in store.days(checkpoint.first_day..=MetDay(Date::MAX))? {
                let before = checkpoint.days.iter().find(|it| it.date == day.date);
                store.put_or_delete_day(before.unwrap_or(&Day::new(day.date)))?;
            }
            Ok(())
        })
    }

    pub fn rows_after(&self, time: Timestamp) -> Result<Option<LaterRows>> {
        let Some(first) = self.row_after(time)? else { return Ok(None) };
        let mut rain = 0.0;
        self.each_finest_row(first..=Timestamp::MAX, |row| {
            rain += row.values.get(Quantity::Rain).unwrap_or(0.0);
        })?;
        let before = self.row_until(Table::Archive, time)?.or(self.row_until(Table::Minute, time)?);
        Ok(Some(LaterRows { first, rain, follow_others: before.is_some() }))
    }
}
