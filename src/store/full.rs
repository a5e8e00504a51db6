//! Telling a full disk from a broken one.

use std::io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
use std::path::Path;

/// More than the index that SQLite makes beside a database when it opens it.
const TRIAL_BYTES: usize = 64 << 10;

/// Whether there is no room beside a file. SQLite says so only for some of its writes, and calls
/// the others an I/O error.
pub(super) fn has_no_room(database: &Path) -> bool {
    let trial = database.with_extension("room");
    let written = std::fs::write(&trial, vec![0; TRIAL_BYTES]);
    let _ = std::fs::remove_file(&trial);
    written.is_err_and(|cause| matches!(cause.kind(), StorageFull | QuotaExceeded | FileTooLarge))
}
