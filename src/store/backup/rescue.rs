//! A database that is deleted while it is open. Unix lets the writer go on for ever without an
//! error, and frees the file when it stops.

use std::fs;
use std::path::Path;

use super::with_ending;
use crate::error::{Context, Result};
use crate::store::Store;

/// Tells a file from another that later has its name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Identity(u64, u64);

impl Identity {
    #[cfg(unix)]
    pub fn of(path: &Path) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).ok().map(|about| Self(about.dev(), about.ino()))
    }

    /// Windows lets nobody delete a database that is open.
    #[cfg(not(unix))]
    pub fn of(_path: &Path) -> Option<Self> {
        None
    }
}

impl Store {
    /// Whether the file that was opened has lost its name.
    pub fn is_orphaned(&self) -> bool {
        self.identity.is_some() && Identity::of(&self.path) != self.identity
    }

    /// Writes an orphaned database back under its name, and opens that. A file that has taken
    /// the name meanwhile is kept beside it.
    pub fn rescue(&self) -> Result<Self> {
        let fresh = self.copy_beside(&self.path)?;
        if self.path.exists() {
            let aside = super::rotation::free_name(&self.path.with_file_name("webtag.db.replaced"));
            fs::rename(&self.path, aside).in_file(&self.path)?;
        }
        // These belong to the orphan, which SQLite knows not to tidy up after.
        for ending in ["-wal", "-shm"] {
            let _ = fs::remove_file(with_ending(&self.path, ending));
        }
        fresh.place().in_file(&self.path)?;
        Self::open(&self.path)
    }
}
