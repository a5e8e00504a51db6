//! What an import took, and what it left.

use std::fmt;

use super::climate::{Months, Year};
use crate::formats::table::Understanding;
use crate::time::MetDay;

/// What became of one kind of thing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tally {
    pub taken: u64,
    /// Stored already, just as they are.
    pub same: u64,
    /// Left out, because the stored ones win.
    pub outranked: u64,
    /// Stored ones that gave way.
    pub replaced: u64,
}

#[derive(Debug, Default)]
pub struct Summary {
    /// Such as `a Cumulus folder`.
    pub format: &'static str,
    pub dry_run: bool,
    pub days: Tally,
    pub rows: Tally,
    pub minutes: Tally,
    pub records: Tally,
    pub diary: Tally,
    pub channel_rows: Tally,
    /// The source's first and last days.
    pub span: Option<(MetDay, MetDay)>,
    /// What was made of the columns of each table or archive.
    pub tables: Vec<Understanding>,
    /// The source's figures, and the same by year as the station shows them.
    pub months: Months,
    pub years: Vec<Year>,
    /// Settings and other things that were taken, a line each.
    pub others: Vec<String>,
    /// What was skipped or settled, each with its file and line.
    pub warnings: Vec<String>,
}

impl Summary {
    fn tallies(&self) -> impl Iterator<Item = (&'static str, Tally)> {
        let all = [
            ("days", self.days),
            ("rows", self.rows),
            ("minute rows", self.minutes),
            ("records", self.records),
            ("diary entries", self.diary),
            ("channel rows", self.channel_rows),
        ];
        all.into_iter().filter(|(_, tally)| *tally != Tally::default())
    }

    /// Whether the source held nothing that could be read.
    pub fn is_empty(&self) -> bool {
        self.tallies().next().is_none()
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", if self.dry_run { "Would import" } else { "Imported" }, self.format)?;
        if let Some((first, last)) = self.span {
            write!(f, ", from {first} to {last}")?;
        }
        for (name, Tally { taken, same, outranked, replaced }) in self.tallies() {
            write!(f, "\n  {name}: {taken} taken")?;
            let rest = [(same, "already stored"), (outranked, "left out"), (replaced, "replaced")];
            for (count, fate) in rest.into_iter().filter(|(count, _)| *count > 0) {
                write!(f, ", {count} {fate}")?;
            }
        }
        self.tables.iter().try_for_each(|table| write!(f, "\n  {table}"))?;
        self.years.iter().try_for_each(|year| write!(f, "\n  {year}"))?;
        self.others.iter().try_for_each(|line| write!(f, "\n  {line}"))?;
        if !self.warnings.is_empty() {
            write!(f, "\n  warnings: {}", self.warnings.len())?;
        }
        if self.tallies().any(|(_, tally)| tally.outranked > 0) {
            write!(
                f,
                "\nWhere the two overlap, what was stored wins; `--prefer new` replaces it."
            )?;
        } else if self.tallies().any(|(_, tally)| tally.replaced > 0) {
            write!(f, "\nWhere the two overlap, what was imported wins.")?;
        }
        Ok(())
    }
}
