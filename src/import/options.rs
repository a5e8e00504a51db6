//! What the owner can say about an import.

use crate::formats::Hints;
use crate::time::{MetDay, Timestamp};

#[derive(Debug, Clone, Default)]
pub struct Options {
    /// Read and compare everything, and write nothing.
    pub dry_run: bool,
    pub prefer: Prefer,
    pub hints: Hints,
    /// Go on even if an unused column seems to hold a main sensor that is otherwise missing.
    pub allow_missing: bool,
    /// Rows dated well after this are set aside.
    pub now: Timestamp,
    /// Nothing of an earlier day is stored.
    pub since: Option<MetDay>,
}

impl Options {
    /// Running totals and the rain of 24 hours need the days before the first that is stored.
    pub(super) fn first_day_read(&self) -> Option<MetDay> {
        self.since.map(|day| day.plus(-3))
    }
}

/// Which side wins where the import covers a time that is already stored.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Prefer {
    /// Keep what the station holds, and only fill its gaps
    #[default]
    Stored,
    /// Replace it with what is being imported
    New,
}
