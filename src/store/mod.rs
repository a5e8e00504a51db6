//! SQLite: schema, migrations and queries. The only SQL for our own database.

pub mod backup;
pub mod channels;
mod checkpoint;
mod cumulus;
mod days;
mod diary;
mod fill;
mod fix;
mod full;
mod gaps;
pub mod import;
mod live;
#[cfg(any(feature = "mysql", feature = "postgres"))]
pub mod mirror;
mod open;
pub mod outbox;
pub mod records;
mod regroup;
mod rejected;
mod rows;
mod schema;
mod snapshot;
mod state;
mod timeline;

use std::path::{Path, PathBuf};

pub use checkpoint::Checkpoint;
pub use gaps::Gap;
pub use regroup::Regrouped;
pub use rows::Table;
use rusqlite::Connection;
pub use snapshot::{Needs, conditions};

use crate::error::Result;

/// One connection to a station's database. Each thread opens its own.
pub struct Store {
    db: Connection,
    path: PathBuf,
    /// Which file had that name when it was opened.
    identity: Option<backup::Identity>,
    /// The id under which an import's changes are being written down.
    importing: Option<i64>,
}

impl Store {
    fn on(db: Connection, path: &Path) -> Self {
        Self { db, path: path.to_owned(), identity: backup::Identity::of(path), importing: None }
    }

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

/// FNV-1a, which unlike the standard library's hashes is the same in every release.
fn digest(bytes: &[u8]) -> u64 {
    let step = |sum: u64, byte: &u8| (sum ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step)
}
