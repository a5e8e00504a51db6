//! Which of the service's backups are kept. One goes only when the database holds all that it does.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::pack::List;
use super::pieces::Pieces;
use super::{Backup, Holdings, PACKED, WHOLE, backup_files, backup_folder, is_packed, rank};
use crate::error::{Context, Result};
use crate::folder::{self, rename};
use crate::store::Store;
use crate::time::{DAY, Date, MetDay, Timestamp};

const WEEKS: usize = 4;
const MONTHS: usize = 12;
/// How long a backup that was made before a large change is kept for its own sake.
const OCCASION_DAYS: i64 = 31;
/// All the backups together may take so many times the room of the database.
const MOST_TIMES: u64 = 3;

/// How the names of the backups start. Those with other names are the owner's, and never touched.
const DAILY: &str = "daily-";
const WEEKLY: &str = "weekly-";
const MONTHLY: &str = "monthly-";
const BEFORE: &str = "before-";
const FORMAT: &str = "format-";

impl Store {
    /// Makes a date's backup if there is none, and thins the older ones down to so many daily ones
    /// and some weekly and monthly ones. Returns the new one, as a whole database.
    pub fn back_up_daily(
        &self,
        date: Date,
        keep: usize,
        now: Timestamp,
    ) -> Result<Option<PathBuf>> {
        let dir = backup_folder(&self.path);
        let [packed, whole] = [PACKED, WHOLE].map(|it| dir.join(format!("{DAILY}{date}.{it}")));
        if packed.exists() && whole.exists() {
            return Ok(None);
        }
        let pieces = Pieces::within(&dir);
        let _lock = pieces.lock()?;
        folder::sweep(&dir);
        self.check()?;
        let held = self.holdings()?;
        // One of the same date may hold more, so it moves aside and is judged with the others.
        for old in [&packed, &whole].into_iter().filter(|path| path.exists()) {
            rename(old, &free_name(old)).in_file(old)?;
        }
        self.pack(&packed)?;
        self.renew_whole(&whole, &held, now)?;
        self.thin(&packed, &held, keep, now)?;
        Ok(Some(whole))
    }

    /// Makes a backup before a large change, which is named in a word or two. Returns its path.
    pub fn back_up_before(&self, change: &str) -> Result<PathBuf> {
        let dir = backup_folder(&self.path);
        let _lock = Pieces::within(&dir).lock()?;
        let to = free_name(&dir.join(format!("{BEFORE}{change}.{PACKED}")));
        self.pack(&to).map(|()| to)
    }

    /// The best of the service's backups that hold history which this database has lost, and on
    /// how many days.
    pub fn better_backup(&self, now: Timestamp) -> Result<Option<(PathBuf, usize)>> {
        let held = self.holdings()?;
        // A whole copy takes long to read, and its packed twin says the same.
        let ours =
            self.rotated(now, |path| is_packed(path) || !path.with_extension(PACKED).exists());
        Ok(ours.into_iter().rev().find_map(|backup| {
            let more = backup.holdings.ok().filter(|it| !held.covers(it, now))?;
            Some((backup.path, held.lacks(&more, now).1))
        }))
    }

    /// Those that the service made, the best last.
    fn rotated(&self, now: Timestamp, wanted: impl Fn(&Path) -> bool) -> Vec<Backup> {
        let is_ours =
            |path| [DAILY, WEEKLY, MONTHLY, BEFORE, FORMAT].iter().any(|it| named(path, it));
        let files = backup_files(&self.path);
        let files = files.iter().filter(|path| is_ours(path) && wanted(path));
        let mut all: Vec<_> = files.map(|path| Backup::at(path)).collect();
        rank(&mut all, now);
        all
    }

    /// Leaves one whole copy, which is up to date. The others are packed, if they are not yet.
    fn renew_whole(&self, to: &Path, held: &Holdings, now: Timestamp) -> Result<()> {
        let mut spent = Vec::new();
        for old in self.rotated(now, |path| !is_packed(path)) {
            let (Ok(holdings), Ok(store)) = (&old.holdings, Self::open_whole(&old.path)) else {
                // What a damaged one holds is unknown, but a smaller file cannot hold more.
                if size(&old.path) <= self.bytes()? {
                    remove(&old.path)?;
                }
                continue;
            };
            if held.covers(holdings, now) && !is_recent_occasion(&old, held, now) {
                let twin = old.path.with_extension(PACKED);
                if !twin.exists() {
                    store.pack(&twin)?;
                }
                spent.push(old.path);
            }
        }
        // Bringing the last copy up to date writes a day's changes to the card, and not years.
        match spent.pop_if(|old| self.bring_up_to_date(old).is_ok_and(|done| done)) {
            Some(old) => rename(&old, to).in_file(to)?,
            None => self.back_up(to)?,
        }
        spent.iter().try_for_each(|old| remove(old))
    }

    fn thin(&self, newest: &Path, held: &Holdings, keep: usize, now: Timestamp) -> Result<()> {
        let mut free = Vec::new();
        for backup in self.rotated(now, |path| is_packed(path) && path != newest) {
            let Ok(holdings) = &backup.holdings else { continue };
            if held.covers(holdings, now) && !is_recent_occasion(&backup, held, now) {
                let date = MetDay(holdings.newest(now).unwrap_or_default().utc().date());
                free.push((backup.path, date));
            }
        }
        let dates: Vec<_> = free.iter().map(|(_, date)| *date).collect();
        let mut kept = Vec::new();
        for ((path, date), kind) in free.into_iter().zip(kinds(&dates, keep.saturating_sub(1))) {
            match kind {
                None => remove(&path)?,
                Some(kind) if kind == DAILY || named(&path, kind) => kept.push(path),
                Some(kind) => {
                    let to = free_name(&path.with_file_name(format!("{kind}{date}.{PACKED}")));
                    rename(&path, &to).in_file(&path)?;
                    kept.push(to);
                }
            }
        }
        // After a change to all of history, the older backups share nothing with the newer. The
        // daily ones go last, and whole copies other than the newest are there for a reason.
        let (room, mut kept) = ((MOST_TIMES - 1) * self.bytes()?, kept.into_iter());
        while self.free_pieces()? > room
            && let Some(oldest) = kept.next()
        {
            remove(&oldest)?;
        }
        Ok(())
    }

    /// Removes the pieces that no backup uses, and returns the room that the packed ones take.
    fn free_pieces(&self) -> Result<u64> {
        let (mut used, mut bytes) = (BTreeSet::new(), 0);
        for path in backup_files(&self.path).iter().filter(|path| is_packed(path)) {
            // A file that cannot be read just now is not the same as one that makes no sense.
            bytes += fs::read(path).in_file(path)?.len() as u64;
            match List::read(path) {
                Ok(list) => used.extend(list.pieces()),
                Err(cause) => {
                    tracing::warn!("{cause}; it is removed");
                    remove(path)?;
                }
            }
        }
        Ok(bytes + Pieces::within(&backup_folder(&self.path)).keep_only(&used)?)
    }

    fn bytes(&self) -> Result<u64> {
        let select = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size";
        self.sql(|db| db.query_row(select, [], |row| row.get(0))).map(i64::unsigned_abs)
    }
}

/// What each backup is kept as, given the date of the last reading in each, oldest first: the
/// last few are daily, and the first of each recent week and month stands for that.
fn kinds(dates: &[MetDay], daily: usize) -> Vec<Option<&'static str>> {
    let mut kinds = vec![None; dates.len()];
    let week: fn(MetDay) -> MetDay = |date| date.week_start(1);
    // The running week and month come on top of the finished ones.
    for (kind, start, count) in
        [(WEEKLY, week, WEEKS + 1), (MONTHLY, MetDay::month_start, MONTHS + 1)]
    {
        let firsts: BTreeMap<_, _> =
            dates.iter().enumerate().rev().map(|(index, date)| (start(*date), index)).collect();
        firsts.values().rev().take(count).for_each(|index| kinds[*index] = Some(kind));
    }
    kinds.iter_mut().rev().take(daily).for_each(|kind| *kind = Some(DAILY));
    kinds
}

fn is_recent_occasion(backup: &Backup, held: &Holdings, now: Timestamp) -> bool {
    let newest = backup.holdings.as_ref().ok().and_then(|it| it.newest(now));
    (named(&backup.path, BEFORE) || named(&backup.path, FORMAT))
        && newest.map(|time| time.plus(OCCASION_DAYS * DAY)) > held.newest(now)
}

fn named(path: &Path, start: &str) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(start))
}

/// This path, or if it is taken one with a number before its ending.
pub(super) fn free_name(path: &Path) -> PathBuf {
    let [stem, ending] = [path.file_stem(), path.extension()].map(Option::unwrap_or_default);
    let numbered = |n| path.with_file_name(format!("{}-{n}.{}", stem.display(), ending.display()));
    let mut names = [path.to_owned()].into_iter().chain((2..u32::MAX).map(numbered));
    names.find(|name| !name.exists()).unwrap_or_default()
}

fn size(path: &Path) -> u64 {
    fs::metadata(path).map_or(0, |about| about.len())
}

fn remove(path: &Path) -> Result<()> {
    fs::remove_file(path).in_file(path)
}
