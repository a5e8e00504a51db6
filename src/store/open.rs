//! Opening a database, and bringing its schema up to date.

use std::fmt::Display;
use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, ErrorCode};

use super::schema::{APPLICATION_ID, STEPS};
use super::{Store, backup_folder, backups};
use crate::error::{Context, Error, Result};
use crate::weather::{Nature, Sensor};

impl Store {
    /// How long to wait for another program's lock, unless told otherwise.
    pub const PATIENCE: Duration = Duration::from_secs(5);

    /// Opens the database, making it if there is none.
    pub fn open(path: &Path) -> Result<Self> {
        if let Some(dir) = path.parent() {
            std::fs::create_dir_all(dir).in_file(dir)?;
        }
        // SQLite would take a file that a power cut emptied for a new one.
        if std::fs::metadata(path).is_ok_and(|it| it.len() == 0) && !backups(path).is_empty() {
            return Err(damaged(path, "it is empty"));
        }
        Self::prepare(Connection::open(path), path, STEPS)
    }

    /// Opens the database, or an empty one in memory, for commands that should leave no file.
    pub fn open_or_empty(path: &Path) -> Result<Self> {
        if path.exists() { Self::open(path) } else { Self::in_memory() }
    }

    pub fn in_memory() -> Result<Self> {
        Self::prepare(Connection::open_in_memory(), Path::new(":memory:"), STEPS)
    }

    pub fn set_patience(&self, patience: Duration) -> Result<()> {
        self.sql(|db| db.busy_timeout(patience))
    }

    /// Makes the disk seem full once the file has so many pages, or as many as it has now.
    #[cfg(test)]
    pub fn limit_pages(&self, pages: u32) {
        self.db.pragma_update(None, "max_page_count", pages).unwrap();
    }

    fn prepare(db: rusqlite::Result<Connection>, path: &Path, steps: &[&[&str]]) -> Result<Self> {
        if db.is_err() && super::full::has_no_room(path) {
            return Err(Error::file(path, "the disk is full"));
        }
        let store = Self { db: db.in_file(path)?, path: path.to_owned() };
        store.set_patience(Self::PATIENCE)?;
        let version = store.read(Self::version)?;
        if version > steps.len() {
            let cause =
                "a newer webtag wrote this file, so upgrade to read it; it has not been changed";
            return Err(Error::file(path, cause));
        }
        store.sql(|db| db.execute_batch(SETUP))?;
        if (1..steps.len()).contains(&version) {
            store.back_up(&backup_folder(path).join(format!("format-{version}.db")))?;
        }
        if version < steps.len() || store.lacks_an_amount()? {
            store.write(|store| store.migrate(steps))?;
        }
        Ok(store)
    }

    /// The views tell totals from means by the `amount` table, so a new quantity needs no format.
    fn lacks_an_amount(&self) -> Result<bool> {
        let select = "SELECT count(*) > 0 FROM json_each(?) WHERE value NOT IN amount";
        self.sql(|db| db.query_row(select, [amounts()], |row| row.get(0)))
    }

    /// The format of the file, which is 0 for a new one.
    fn version(&self) -> Result<usize> {
        let number =
            |name| self.sql(|db| db.pragma_query_value(None, name, |row| row.get::<_, i32>(0)));
        if number("application_id")? != APPLICATION_ID && number("schema_version")? != 0 {
            return Err(Error::file(
                &self.path,
                "this is another program's database; it has not been changed",
            ));
        }
        Ok(number("user_version")?.unsigned_abs() as usize)
    }

    fn migrate(&self, steps: &[&[&str]]) -> Result<()> {
        // Read again under the write lock: another process may have just done it.
        for file in steps.iter().skip(self.version()?).copied().flatten() {
            self.sql(|db| db.execute_batch(file))?;
        }
        self.sql(|db| {
            db.execute("INSERT OR IGNORE INTO amount SELECT value FROM json_each(?)", [amounts()])?;
            db.pragma_update(None, "application_id", APPLICATION_ID)?;
            db.pragma_update(None, "user_version", steps.len() as u32)
        })
    }

    /// One of SQLite's errors, worded for the owner.
    pub(super) fn explain(&self, error: rusqlite::Error) -> Error {
        match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
                damaged(&self.path, error)
            }
            Some(ErrorCode::DiskFull) => Error::file(&self.path, "the disk is full"),
            Some(ErrorCode::SystemIoFailure | ErrorCode::CannotOpen)
                if super::full::has_no_room(&self.path) =>
            {
                Error::file(&self.path, "the disk is full")
            }
            Some(ErrorCode::DatabaseBusy) => {
                Error::file(&self.path, "another program has it locked")
            }
            _ => Error::file(&self.path, error),
        }
    }
}

/// The names of the sensors that are amounts, as a JSON list.
fn amounts() -> String {
    let amounts = Sensor::all().filter(|sensor| sensor.quantity.nature() == Nature::Amount);
    serde_json::json!(amounts.collect::<Vec<_>>()).to_string()
}

/// With the log, a commit is one append and one flush, and readers never hold up the writer.
const SETUP: &str =
    "PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 8000000; PRAGMA cache_size = -512";

pub(super) fn damaged(path: &Path, cause: impl Display) -> Error {
    let advice = match backups(path).last() {
        Some(last) => format!(
            "`webtag backup --restore` puts the last backup, {}, in its place",
            last.display()
        ),
        None => {
            "There is no backup. Move it aside to start afresh, or mend it with sqlite3's .recover"
                .into()
        }
    };
    Error::file(
        path,
        format_args!("the database is damaged ({cause}), and is kept as it is. {advice}"),
    )
}

#[test]
fn a_migration_makes_a_backup_first() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("webtag.db");
    Store::open(&path).unwrap().put_state("kept", "yes").unwrap();
    let steps = [STEPS, &[&["DROP TABLE state"]]].concat();
    let migrated = Store::prepare(Connection::open(&path), &path, &steps).unwrap();
    assert!(migrated.state("kept").is_err());
    let backup = Store::open(&backups(&path)[0]).unwrap();
    assert_eq!(backup.state("kept").unwrap().as_deref(), Some("yes"));
}
