//! Records, and those that came from record files.

use super::{Period, RecordKind};
use crate::time::{MetDay, Timestamp};

/// The best of a period, in base units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Record {
    pub value: f64,
    /// When it happened, or the start of `day` for a figure of a whole day or more.
    pub time: Timestamp,
    /// For a spell, its last day. For a month's rain, the last day on which it grew.
    pub day: MetDay,
}

/// A record from another program's record file.
///
/// Such files outlive lost days, and are more precise than day files. So the record stands until
/// it is really beaten, or until its own day is corrected.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ImportedRecord {
    pub period: Period,
    pub kind: RecordKind,
    pub record: Record,
    /// The last time that the other program checked it.
    pub checked: Timestamp,
    /// How far a day up to then may seem to beat it through rounding alone.
    pub rounding: f64,
}

/// A period's record of each kind.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Records([Option<Record>; RecordKind::COUNT]);

impl Records {
    pub fn get(&self, kind: RecordKind) -> Option<Record> {
        self.0[kind as usize]
    }

    pub fn set(&mut self, kind: RecordKind, record: Record) {
        self.0[kind as usize] = Some(record);
    }

    pub fn would_take(&self, kind: RecordKind, value: f64) -> bool {
        self.get(kind).is_none_or(|held| kind.beats(value, held.value))
    }

    /// Keeps the better, and of equals the earlier.
    pub fn offer(&mut self, kind: RecordKind, record: Record) {
        let earlier_equal =
            |held: Record| record.day < held.day && !kind.beats(held.value, record.value);
        if self.would_take(kind, record.value) || self.get(kind).is_some_and(earlier_equal) {
            self.set(kind, record);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (RecordKind, Record)> {
        RecordKind::ALL.iter().filter_map(|kind| Some((*kind, self.get(*kind)?)))
    }
}

impl Default for Records {
    fn default() -> Self {
        Self([None; RecordKind::COUNT])
    }
}
