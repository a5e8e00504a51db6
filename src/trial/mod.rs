//! Trying webtag beside a Cumulus that is still running: a folder of its own, and a verdict on
//! whether its owner can switch. Nothing here writes to Cumulus's folder.

mod folder;
mod pages;
mod records;
mod reports;
mod support;
mod verdict;
mod words;

use std::sync::Arc;

pub use folder::{claim, prepare, source_settings};
pub use verdict::Verdict;

use crate::config::Settings;
use crate::error::Result;
use crate::store::Store;
use crate::weather::Snapshot;

/// Holds what the trial's `store` gives against what Cumulus itself has written.
pub fn compare(theirs: &Arc<Settings>, store: &Store, snapshot: &Snapshot) -> Result<Verdict> {
    let sections = vec![
        reports::compare(theirs, snapshot),
        records::compare(store, snapshot)?,
        pages::compare(theirs, store, snapshot)?,
        support::settings(theirs),
        support::templates(theirs),
        support::equipment(theirs)?,
    ];
    Ok(Verdict::new(theirs.folder.root(), snapshot, sections))
}
