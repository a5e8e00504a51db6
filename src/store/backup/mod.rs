//! Copies of the database, and getting a history back out of them or out of a damaged file.
//!
//! The newest daily backup is a whole database. All of them are also kept packed, as lists of
//! compressed pieces that they share, so that twenty backups take less room than two.

mod carry;
mod holdings;
mod pack;
mod pieces;
mod rescue;
mod restore;
mod rotation;
mod salvage;
mod shape;
#[cfg(test)]
mod tests;
mod whole;

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

pub use holdings::Holdings;
pub(super) use rescue::Identity;
pub use restore::{Restore, Restored};
pub use salvage::Salvage;

use super::Store;
use crate::error::{Error, Result};
use crate::time::Timestamp;

/// The endings of the two kinds of backup.
const WHOLE: &str = "db";
const PACKED: &str = "backup";

/// A backup, and what is in it.
#[derive(Debug, Clone)]
pub struct Backup {
    pub path: PathBuf,
    /// Or why it cannot be used.
    pub holdings: Result<Holdings>,
}

impl Backup {
    pub fn at(path: &Path) -> Self {
        let holdings = match is_packed(path) {
            true => pack::List::read(path).map(|list| list.holdings),
            false => Store::look_into(path)
                .and_then(|store| store.holdings().map_err(|_| unusable(path, "it is damaged"))),
        };
        Self { path: path.to_owned(), holdings }
    }

    /// A copy of all of it in the present format, which may be changed. Fails on any damage.
    fn open(&self) -> Result<Store> {
        if !is_packed(&self.path) {
            return Store::open_whole(&self.path)?.scratch_copy();
        }
        let unpacked = pack::unpack(&self.path)?;
        match unpacked.is_damaged {
            true => Err(unusable(&self.path, "some of its pieces are missing or damaged")),
            false => Ok(unpacked.store),
        }
    }
}

/// Where the backups of a database are kept.
pub fn backup_folder(database: &Path) -> PathBuf {
    database.with_file_name("backups")
}

/// The files in that folder, by name.
pub(super) fn backup_files(database: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(backup_folder(database)).into_iter().flatten().flatten();
    let is_backup = |path: &PathBuf| path.extension().is_some_and(|it| it == WHOLE || it == PACKED);
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).filter(is_backup).collect();
    paths.sort();
    paths
}

/// Every backup in the folder, the best last. Names and file times count for nothing, since the
/// clock that gave them may have been wrong.
pub fn backups(database: &Path, now: Timestamp) -> Vec<Backup> {
    let mut all: Vec<_> = backup_files(database).iter().map(|path| Backup::at(path)).collect();
    rank(&mut all, now);
    all
}

fn rank(backups: &mut [Backup], now: Timestamp) {
    backups.sort_by_cached_key(|backup| {
        let worth = backup.holdings.as_ref().ok().map(|it| it.worth(now));
        (worth, !is_packed(&backup.path))
    });
}

/// Whether a file is a database or a backup of ours, going by its name and first bytes.
pub fn is_ours(path: &Path) -> bool {
    use std::io::Read;
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let mut header = [0; 72];
    let read = fs::File::open(path).and_then(|mut file| file.read_exact(&mut header));
    let is_marked = read.is_ok() && header[68..] == super::schema::APPLICATION_ID.to_be_bytes();
    is_marked || is_packed(path) || name.starts_with("webtag.db")
}

fn is_packed(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == PACKED)
}

fn unusable(path: &Path, cause: impl Display) -> Error {
    Error::file(path, format_args!("not a usable backup: {cause}"))
}

pub(super) fn with_ending(path: &Path, ending: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(ending);
    name.into()
}

impl Store {
    /// Reads every page, and fails with advice if any is damaged.
    pub fn check(&self) -> Result<()> {
        self.damage()?.map_or(Ok(()), |cause| Err(super::open::damaged(&self.path, cause)))
    }

    fn damage(&self) -> Result<Option<String>> {
        let verdict: String =
            self.sql(|db| db.query_row("PRAGMA main.quick_check(1)", [], |row| row.get(0)))?;
        let cause = verdict.trim_start_matches("*** in database main ***").trim();
        Ok((verdict != "ok").then(|| cause.replace('\n', " ")))
    }
}
