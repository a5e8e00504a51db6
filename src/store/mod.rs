//! SQLite: schema, migrations and queries. The only SQL for our own database.

mod backup;
pub mod channels;
mod checkpoint;
mod days;
mod diary;
mod fix;
mod full;
pub mod import;
mod live;
#[cfg(any(feature = "mysql", feature = "postgres"))]
pub mod mirror;
mod open;
pub mod outbox;
pub mod records;
mod rejected;
mod rows;
mod schema;
mod snapshot;
mod state;
mod timeline;

use std::path::PathBuf;

pub use backup::{backup_folder, backups};
pub use checkpoint::Checkpoint;
pub use rows::Table;
use rusqlite::Connection;
pub use snapshot::{Needs, conditions};

use crate::error::Result;

/// One connection to a station's database. Each thread opens its own.
pub struct Store {
    db: Connection,
    path: PathBuf,
}

impl Store {
    /// Runs `work` in one transaction, so that all of it is stored or none. Calls may nest.
    pub fn write<T>(&self, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        self.transaction("BEGIN IMMEDIATE", work)
    }

    /// Runs `work` on one unchanging view of the file.
    pub fn read<T>(&self, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        self.transaction("BEGIN", work)
    }

    fn transaction<T>(&self, begin: &str, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        if !self.db.is_autocommit() {
            return work(self);
        }
        self.sql(|db| db.execute_batch(begin))?;
        let done =
            work(self).and_then(|value| self.sql(|db| db.execute_batch("COMMIT")).map(|()| value));
        if done.is_err() {
            // SQLite has already rolled back after some errors, and the first error is the cause.
            let _ = self.db.execute_batch("ROLLBACK");
        }
        done
    }

    /// Runs statements, and names the file in any error.
    fn sql<T>(&self, work: impl FnOnce(&Connection) -> rusqlite::Result<T>) -> Result<T> {
        work(&self.db).map_err(|error| self.explain(error))
    }
}
