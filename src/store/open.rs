//! Opening a database, and bringing its schema up to date.

use std::fmt::Display;
use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, ErrorCode};

use super::Store;
use super::backup::{backup_files, backup_folder};
use super::schema::{APPLICATION_ID, STEPS};
use crate::error::{Context, Error, Result};
use crate::weather::{Nature, Sensor};

/// The size of SQLite's header, which every database has.
const HEADER_BYTES: u64 = 100;

impl Store {
    /// How long to wait for another program's lock, unless told otherwise.
    pub const PATIENCE: Duration = Duration::from_secs(5);

    /// Opens the database, making it if there is none and never was one.
    pub fn open(path: &Path) -> Result<Self> {
        if let Some(dir) = path.parent() {
            std::fs::create_dir_all(dir).in_file(dir)?;
        }
        // SQLite would take any of these for a new file, and start afresh in silence.
        match std::fs::metadata(path).map(|about| about.len()) {
            Ok(1..HEADER_BYTES) => Err(damaged(path, "it has been cut short")),
            Ok(0) if has_backups(path) => Err(damaged(path, "it is empty")),
            Err(_) if Self::is_lost(path) => Err(lost(path)),
            _ => Self::create(path),
        }
    }

    /// Opens a database or makes one, whatever backups lie beside it.
    pub(super) fn create(path: &Path) -> Result<Self> {
        Self::prepare(Connection::open(path), path, STEPS)
    }

    /// Opens the database, or an empty one in memory, for commands that should leave no file.
    pub fn open_or_empty(path: &Path) -> Result<Self> {
        if path.exists() {
            return Self::open(path);
        }
        if Self::is_lost(path) {
            tracing::warn!("{}", lost(path));
        }
        Self::in_memory()
    }

    /// Whether there is no database, though its backups show that there was one.
    pub fn is_lost(path: &Path) -> bool {
        path.try_exists().is_ok_and(|exists| !exists) && has_backups(path)
    }

    /// An empty database of a format, in a file that the system removes however the process ends.
    /// Errors name the file that it stands for.
    pub(super) fn scratch(format: usize, stands_for: &Path) -> Result<Self> {
        let store = Self::on(Connection::open("").in_file(stands_for)?, stands_for);
        store.sql(|db| {
            db.execute_batch("PRAGMA trusted_schema = OFF")?;
            let mut files = STEPS.iter().take(format).copied().flatten();
            files.try_for_each(|file| db.execute_batch(file))?;
            db.pragma_update(None, "application_id", APPLICATION_ID)?;
            db.pragma_update(None, "user_version", format as u32)
        })?;
        Ok(store)
    }

    /// Brings a scratch database to the present format.
    pub(super) fn upgrade(&self) -> Result<()> {
        self.write(|store| store.migrate(STEPS))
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

    /// Makes every write fail, or work again.
    #[cfg(test)]
    pub fn refuse_writes(&self, refuse: bool) {
        self.db.pragma_update(None, "query_only", refuse).unwrap();
    }

    fn prepare(db: rusqlite::Result<Connection>, path: &Path, steps: &[&[&str]]) -> Result<Self> {
        if db.is_err() && super::full::has_no_room(path) {
            return Err(Error::file(path, "the disk is full"));
        }
        let store = Self::on(db.in_file(path)?, path);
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
    pub(super) fn version(&self) -> Result<usize> {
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

fn has_backups(path: &Path) -> bool {
    !backup_files(path).is_empty()
}

/// Which backup a restore would use. Choosing among several takes too long for an error message.
fn offer(path: &Path) -> Option<String> {
    let which = match &backup_files(path)[..] {
        [] => return None,
        [only] => format!("the backup {}", only.display()),
        all => {
            format!("the best of the {} backups in {}", all.len(), backup_folder(path).display())
        }
    };
    Some(format!("Stop webtag and run `webtag backup --restore`, which uses {which}"))
}

fn lost(path: &Path) -> Error {
    let offer = offer(path).unwrap_or_default();
    let cause = format_args!(
        "the database is missing. {offer}. To start afresh instead, move the backups away too"
    );
    Error::file(path, cause)
}

pub(super) fn damaged(path: &Path, cause: impl Display) -> Error {
    let advice = match offer(path) {
        Some(offer) => format!("{offer} and keeps every later reading that can be read"),
        None => "There is no backup. Stop webtag, give the file another name, and run \
                 `webtag import` on it to take all that can still be read"
            .into(),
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
    let backup = Store::open(&backup_files(&path)[0]).unwrap();
    assert_eq!(backup.state("kept").unwrap().as_deref(), Some("yes"));
}
