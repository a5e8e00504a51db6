//! What a database holds, in enough detail to tell whether another holds it all too.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::store::Store;
use crate::time::{DAY, MetDay, Timestamp};

/// In `state`: how many archive rows and days webtag has ever been told to remove.
pub(super) const REMOVED: &str = "removed";

/// An entry is an archive row, a day's summary, or a day of the channels.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Holdings {
    /// By days since 1970 in UTC: the number of entries, and the second of that day's last row.
    dates: BTreeMap<i64, (u32, u32)>,
    /// A database that lacks no more than this grew by has lost nothing by accident.
    removed: u64,
    revision: i64,
}

impl Holdings {
    /// The entries that are not dated in the future. A day's grace allows for zones.
    fn believed(&self, now: Timestamp) -> impl DoubleEndedIterator<Item = (i64, u32, u32)> {
        let dates = self.dates.range(..=now.seconds().div_euclid(DAY) + 1);
        dates.map(|(date, (entries, second))| (*date, *entries, *second))
    }

    /// The start of the first date.
    pub fn oldest(&self) -> Option<Timestamp> {
        self.dates.keys().next().map(|date| Timestamp::from_seconds(date.saturating_mul(DAY)))
    }

    /// The time of the last row that is not dated in the future, or failing that the last date.
    pub fn newest(&self, now: Timestamp) -> Option<Timestamp> {
        // A day's summary may be named for a date that UTC has not reached.
        let row = self.believed(now).rev().take(2).find(|(.., second)| *second > 0);
        let (date, _, second) = row.or_else(|| self.believed(now).next_back())?;
        Some(Timestamp::from_seconds(date.saturating_mul(DAY).saturating_add(second.into())))
    }

    /// A number that only grows in one history, however it is corrected.
    pub fn size(&self, now: Timestamp) -> u64 {
        let entries = self.believed(now).map(|(_, entries, _)| u64::from(entries));
        entries.sum::<u64>().saturating_add(self.removed)
    }

    /// Of two copies, the one with the greater worth is the better.
    pub(super) fn worth(&self, now: Timestamp) -> (u64, i64, Option<Timestamp>, u64) {
        (self.size(now), self.revision, self.newest(now), self.size(Timestamp::MAX))
    }

    /// How many of another's entries this lacks, and on how many dates.
    pub(super) fn lacks(&self, other: &Self, now: Timestamp) -> (u64, usize) {
        let short = other.believed(now).map(|(date, entries, _)| {
            entries.saturating_sub(self.dates.get(&date).map_or(0, |held| held.0))
        });
        let short = short.filter(|entries| *entries > 0);
        short.fold((0, 0), |(entries, dates), more| (entries + u64::from(more), dates + 1))
    }

    /// Whether this holds all that an earlier copy did, but for what was removed on purpose.
    pub(super) fn covers(&self, earlier: &Self, now: Timestamp) -> bool {
        self.lacks(earlier, now).0 <= self.removed.saturating_sub(earlier.removed)
    }
}

impl Store {
    pub fn holdings(&self) -> Result<Holdings> {
        self.read(|store| {
            let mut dates = BTreeMap::<i64, (u32, u32)>::new();
            let mut count = |time: i64| {
                let (entries, last) = dates.entry(time.div_euclid(DAY)).or_default();
                (*entries, *last) = (*entries + 1, (*last).max(time.rem_euclid(DAY) as u32));
            };
            store.sql(|db| {
                let mut times = db.prepare(
                    "SELECT time FROM archive UNION ALL
                     SELECT DISTINCT number * 86400 FROM channel_stat WHERE span = 2",
                )?;
                times.query_map([], |row| row.get(0))?.try_for_each(|it| it.map(&mut count))?;
                let mut days = db.prepare("SELECT date FROM day")?;
                let mut days = days.query_map([], |row| row.get::<_, MetDay>(0))?;
                days.try_for_each(|it| {
                    it.map(|day| count(Timestamp::from_utc(day.0.into()).seconds()))
                })
            })?;
            let removed = store.counter(REMOVED)?.unsigned_abs();
            Ok(Holdings { dates, removed, revision: store.revision()? })
        })
    }

    /// Notes that entries went on purpose, so that the backups which hold them may grow old.
    pub(in crate::store) fn note_removed(&self, entries: u64) -> Result<()> {
        if entries == 0 {
            return Ok(());
        }
        let removed = self.counter(REMOVED)?.saturating_add_unsigned(entries);
        self.put_state(REMOVED, &removed.to_string())
    }
}
