//! An import's changes, written down like a correction's so that it can be undone.

use rusqlite::params;

use super::change::{Change, summary};
use super::journal::Journal;
use crate::error::Result;
use crate::store::{Store, Table};
use crate::time::{Date, Timestamp};
use crate::weather::history::ImportedRecord;
use crate::weather::{Day, DiaryEntry, Row};

/// The channels' summaries are merged by SQL, so SQL notes what they were. `{id}` is the import's.
const WATCH_CHANNELS: &str = "
    CREATE TEMP TRIGGER note_row AFTER INSERT ON main.channel_row BEGIN
        INSERT INTO fix_channel_row VALUES ({id}, new.millis);
    END;
    CREATE TEMP TRIGGER note_stat BEFORE INSERT ON main.channel_stat WHEN NOT EXISTS (
        SELECT 1 FROM fix_channel_stat
        WHERE (fix, span, number, channel) = ({id}, new.span, new.number, new.channel)
    ) BEGIN
        INSERT INTO fix_channel_stat SELECT {id}, new.span, new.number, new.channel,
            low, low_millis, high, high_millis, sum, count, last, last_millis
        FROM (SELECT 1) LEFT JOIN channel_stat
        ON (span, number, channel) = (new.span, new.number, new.channel);
    END";

impl Store {
    /// Runs `work`, whose `import_…` calls become one entry among the corrections. It may take many
    /// transactions, and what it has stored can be undone even if it fails or is cut off.
    pub fn import<T>(
        &mut self,
        summary: &str,
        now: Timestamp,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let id = self.write(|store| {
            let id = Journal::start(store, now, summary)?.id;
            store
                .sql(|db| db.execute("UPDATE fix_context SET is_import = 1 WHERE fix = ?", [id]))?;
            Ok(id)
        })?;
        self.sql(|db| db.execute_batch(&WATCH_CHANNELS.replace("{id}", &id.to_string())))?;
        self.importing = Some(id);
        let outcome = work(self);
        self.importing = None;
        let ended = self.write(|store| {
            store.sql(|db| db.execute_batch("DROP TRIGGER note_row; DROP TRIGGER note_stat"))?;
            let journal = Journal::resume(store, id);
            if journal.is_empty()? { store.forget_fix(id) } else { journal.finish(None) }
        });
        outcome.and_then(|value| ended.map(|()| value))
    }

    fn journal(&self) -> Journal<'_> {
        self.importing.map_or(Journal::unrecorded(self), |id| Journal::resume(self, id))
    }

    /// Stores rows, which are in order, in place of any with the same times.
    pub fn import_rows(&self, table: Table, rows: &[Row]) -> Result<()> {
        let Some((first, last)) = rows.first().zip(rows.last()) else { return Ok(()) };
        let journal = self.journal();
        for old in self.rows(table, first.time..=last.time)? {
            if rows.binary_search_by_key(&old.time, |row| row.time).is_ok() {
                journal.remove_rows(table, old.time..=old.time)?;
            }
        }
        journal.note(&Change::Added(table, runs(rows)))?;
        self.put_imported_rows(table, rows)
    }

    /// Removes a row that an imported one has beaten.
    pub fn import_over(&self, table: Table, time: Timestamp) -> Result<()> {
        self.journal().remove_rows(table, time..=time)
    }

    /// Stores a day in place of the one that was there, if any.
    pub fn import_day(&self, before: Option<&Day>, day: &Day) -> Result<()> {
        self.journal().note(&match before {
            Some(before) => Change::Day(day.date.to_string(), summary(before), summary(day)),
            None => Change::NewDay(day.date.to_string()),
        })?;
        self.put_day(day)
    }

    pub fn import_record(
        &self,
        before: Option<&ImportedRecord>,
        new: &ImportedRecord,
    ) -> Result<()> {
        if let Some(before) = before {
            return self.journal().put_record(before, Some(new));
        }
        let (year, month) = new.period.numbers();
        self.journal().note(&Change::NewRecord(year, month, new.kind.name().to_owned()))?;
        self.put_imported_record(new)
    }

    pub fn import_diary(
        &self,
        date: Date,
        before: Option<&DiaryEntry>,
        new: &DiaryEntry,
    ) -> Result<()> {
        self.journal().note(&Change::Diary(date.to_string(), before.cloned()))?;
        self.put_diary(date, new)
    }

    pub(in crate::store) fn import_state(&self, name: &str, value: &str) -> Result<()> {
        self.journal().note(&Change::Named(name.to_owned(), self.state(name)?))?;
        self.put_state(name, value)
    }

    /// Adds the channel rows and summaries of another database. Returns how many rows were new,
    /// and how many it has.
    pub fn import_channels(&self, other: &Self, dry_run: bool) -> Result<(u64, u64)> {
        let count = "SELECT count(*) FROM channel_row";
        let all = other.sql(|db| db.query_row(count, [], |row| row.get::<_, i64>(0)))?;
        self.write(|store| {
            store.sql(|db| db.execute_batch("SAVEPOINT channels"))?;
            let added = store.take_channels(other)?;
            let end =
                if dry_run { "ROLLBACK TO channels; RELEASE channels" } else { "RELEASE channels" };
            store.sql(|db| db.execute_batch(end)).map(|()| (added, all.unsigned_abs()))
        })
    }

    /// Takes out the channel rows of an import, and puts their summaries back. One that has gained
    /// from the station since the import's `time` is left, since the two cannot be told apart.
    pub(super) fn undo_channels(&self, id: i64, time: Timestamp) -> Result<()> {
        let noted = "(span, number, channel) IN
                     (SELECT span, number, channel FROM fix_channel_stat WHERE fix = ?1)";
        let days = "SELECT count(DISTINCT number) FROM channel_stat WHERE span = 2";
        let count = || self.sql(|db| db.query_row(days, [], |row| row.get::<_, i64>(0)));
        let before = count()?;
        self.sql(|db| {
            let rows = "SELECT millis FROM fix_channel_row WHERE fix = ?";
            db.execute(&format!("DELETE FROM channel_row WHERE millis IN ({rows})"), [id])?;
            let stats = format!("DELETE FROM channel_stat WHERE {noted} AND last_millis <= ?2");
            db.execute(&stats, params![id, time.plus(1).millis()])?;
            db.execute(
                "INSERT OR IGNORE INTO channel_stat SELECT span, number, channel, low, low_millis,
                     high, high_millis, sum, count, last, last_millis
                 FROM fix_channel_stat WHERE fix = ? AND count NOT NULL",
                [id],
            )
        })?;
        self.note_removed((before - count()?).max(0).unsigned_abs())
    }
}

/// The times of rows as runs of even steps, of which a day's rows are usually one.
fn runs(rows: &[Row]) -> Vec<[i64; 3]> {
    let mut runs: Vec<[i64; 3]> = Vec::new();
    for time in rows.iter().map(|row| row.time.seconds()) {
        match runs.last_mut() {
            Some([first, step, last])
                if time > *last && (first == last || time - *last == *step) =>
            {
                (*step, *last) = (time - *last, time);
            }
            _ => runs.push([time, 1, time]),
        }
    }
    runs
}
