//! Storing years of rows at once.

use std::fs;
use std::path::Path;

use super::backup::with_ending;
use super::live::LAST_TIP;
use super::rows::{CORE, bind_row, columns, marks};
use super::{Store, Table};
use crate::error::{Context, Error, Result};
use crate::folder::Draft;
use crate::time::Timestamp;
use crate::weather::{Quantity, Row};

/// Rows in one statement, which then finds its place in the table once for all of them.
const TOGETHER: usize = 32;

impl Store {
    /// A new database with no journal, which takes its name only in [`Store::keep_draft`]. An
    /// import that is cut off thus leaves no half of a history behind.
    pub fn in_draft(draft: &Draft) -> Result<Self> {
        let store = Self::create(draft.path())?;
        store.sql(|db| db.execute_batch("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF"))?;
        Ok(store)
    }

    /// Makes its draft the database at `path`.
    pub fn keep_draft(self, draft: Draft, path: &Path) -> Result<()> {
        self.sql(|db| db.execute_batch("PRAGMA journal_mode = WAL"))?;
        drop(self);
        draft.flush().in_file(path)?;
        if path.exists() {
            return Err(Error::file(path, "was made during the import; import again to add to it"));
        }
        // SQLite would apply the journal of a database that was deleted to the new one.
        for ending in ["-wal", "-shm"] {
            let _ = fs::remove_file(with_ending(path, ending));
        }
        draft.place().in_file(path)
    }

    /// Stores another program's rows, in place of any with the same times.
    pub fn put_imported_rows(&self, table: Table, rows: &[Row]) -> Result<()> {
        let (groups, rest) = rows.split_at(rows.len() - rows.len() % TOGETHER);
        self.insert_groups(table, groups, TOGETHER)?;
        self.insert_groups(table, rest, 1)
    }

    /// Notes when the gauge last tipped, unless a later tip is known.
    pub fn offer_last_rain_tip(&self, time: Timestamp) -> Result<()> {
        let known = self.state(LAST_TIP)?.and_then(|seconds| seconds.parse().ok());
        if known >= Some(time.seconds()) {
            return Ok(());
        }
        self.put_state(LAST_TIP, &time.seconds().to_string())
    }

    fn insert_groups(&self, table: Table, rows: &[Row], size: usize) -> Result<()> {
        if rows.is_empty() {
            return Ok(());
        }
        // An empty column costs SQLite nearly as much as a full one, unless it is left out.
        let is_held = |it: &Quantity| rows.iter().any(|row| row.values.get(*it).is_some());
        let held: Vec<_> = CORE.iter().copied().filter(is_held).collect();
        let marks = vec![format!("(1,{})", marks(&held)); size].join(",");
        let insert =
            format!("REPLACE INTO {} (source, {}) VALUES {marks}", table.name(), columns(&held));
        self.sql(|db| {
            let mut insert = db.prepare_cached(&insert)?;
            rows.chunks(size).try_for_each(|group| {
                for (index, row) in group.iter().enumerate() {
                    bind_row(&mut insert, index, &held, row)?;
                }
                insert.raw_execute().map(drop)
            })
        })
    }
}

#[test]
fn imported_rows_keep_their_gaps_and_replace_whole_rows() {
    let row = |minute: i64, quantity: Quantity| Row {
        time: Timestamp::from_seconds(minute * 60),
        seconds: 60,
        values: [(quantity, minute as f64)].into_iter().collect(),
    };
    let kinds = [Quantity::Rain, Quantity::Temperature, Quantity::Co2Humidity];
    let rows: Vec<_> = (0..TOGETHER + 1).map(|at| row(at as i64, kinds[at % 3])).collect();
    let store = Store::in_memory().unwrap();
    store.put_rows(Table::Archive, [&row(1, Quantity::Humidity)]).unwrap();
    store.put_imported_rows(Table::Archive, &rows).unwrap();
    assert_eq!(store.rows(Table::Archive, Timestamp::MIN..=Timestamp::MAX).unwrap(), rows);
}
