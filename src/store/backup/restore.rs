//! Putting a backup in the database's place, with everything later that can still be read.

use std::fmt;
use std::path::{Path, PathBuf};

use super::holdings::REMOVED;
use super::{Backup, Salvage, backup_folder, backups, with_ending};
use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::folder::rename;
use crate::store::fix::LAST_ID;
use crate::store::{Store, Table};
use crate::time::{DAY, Timestamp};

/// What to restore. No service may be using the database.
#[derive(Debug, Clone, Copy, Default)]
pub struct Restore<'a> {
    /// With none, the best in `data/backups`.
    pub backup: Option<&'a Path>,
    /// Whether to leave out what was recorded after the backup.
    pub exact: bool,
}

/// What a restore did.
#[derive(Debug, Clone, PartialEq)]
pub struct Restored {
    pub backup: PathBuf,
    /// The new name of the file that was replaced.
    pub kept: Option<PathBuf>,
    /// What was carried over and what was not, in sentences.
    pub notes: Vec<String>,
}

impl fmt::Display for Restored {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.notes.iter().try_for_each(|note| writeln!(f, "{note}"))?;
        write!(f, "restored {}", self.backup.display())?;
        self.kept.iter().try_for_each(|it| write!(f, "; the old file is kept as {}", it.display()))
    }
}

struct Job<'a> {
    settings: &'a Settings,
    now: Timestamp,
    notes: Vec<String>,
}

impl Restore<'_> {
    /// Nothing is replaced until the new database is whole.
    pub fn run(self, settings: &Settings, now: Timestamp) -> Result<Restored> {
        let database = settings.folder.database();
        let mut job = Job { settings, now, notes: Vec::new() };
        let mut others = backups(&database, now);
        let (backup, mut store) = match self.backup {
            Some(path) => (path.to_owned(), Backup::at(path).open()?),
            None => job.best(&mut others)?,
        };
        store.regroup(settings)?;
        let reached = store.reached(now)?;
        let old = database.exists().then(|| Salvage::of(&database));
        if let Some(Err(_)) = old {
            job.notes.push("Nothing could be read from the old file.".into());
        }
        let mut old = old.and_then(Result::ok);
        if !self.exact {
            job.carry_from_backups(&store, &others)?;
            if let Some(salvage) = old.take() {
                (store, old) = job.carry_from(store, salvage, reached)?;
            }
        }
        if let Some(old) = &old {
            job.succeed(&store, &old.store)?;
        }
        job.note_extent(&store, reached)?;
        let fresh = store.copy_beside(&database)?;
        let kept = set_aside(&database, settings, now)?;
        fresh.place().in_file(&database)?;
        Ok(Restored { backup, kept, notes: job.notes })
    }
}

impl Job<'_> {
    /// Takes the best backup that is sound out of the list, and opens it.
    fn best(&mut self, all: &mut Vec<Backup>) -> Result<(PathBuf, Store)> {
        while let Some(backup) = all.pop() {
            match backup.open() {
                Ok(store) => return Ok((backup.path, store)),
                Err(cause) => self.notes.push(format!("{cause}.")),
            }
        }
        let folder = backup_folder(&self.settings.folder.database());
        Err(match &self.notes[..] {
            [] => Error::file(&folder, "there is no backup here; name one"),
            notes => Error::new(format_args!(
                "{} `webtag import` takes what can still be read from any of them",
                notes.join(" ")
            )),
        })
    }

    /// A backup that holds less may still hold later days, if the history once started afresh.
    fn carry_from_backups(&mut self, store: &Store, others: &[Backup]) -> Result<()> {
        for other in others.iter().rev() {
            let newest = other.holdings.as_ref().ok().and_then(|it| it.newest(self.now));
            if newest > store.reached(self.now)?
                && let Ok(other) = other.open()
            {
                other.regroup(self.settings)?;
                store.carry_over(&other, self.settings, self.now)?;
            }
        }
        Ok(())
    }

    /// Returns the new database, and the old one unless it has become that.
    fn carry_from(
        &mut self,
        store: Store,
        old: Salvage,
        reached: Option<Timestamp>,
    ) -> Result<(Store, Option<Salvage>)> {
        let (settings, now) = (self.settings, self.now);
        let join = store.reached(now)?.max(reached).unwrap_or(Timestamp::MIN);
        old.fill(&store, settings.calendar.day_at(join.plus(-DAY)), settings)?;
        old.store.regroup(settings)?;
        let losses = old.losses(join, settings.zone());
        self.notes.extend(losses.iter().map(|loss| format!("In the old file, {loss}.")));
        // A damaged file whose holes are filled also keeps the corrections made since the backup.
        if old.is_damaged && old.store.holdings()?.covers(&store.holdings()?, now) {
            self.notes.push("The damaged parts were replaced from the backup.".into());
            if old.holes.iter().any(|hole| hole.table.starts_with("fix")) {
                old.store.forget_fixes()?;
                self.notes.push("Earlier corrections stand, but can no longer be undone.".into());
            }
            return Ok((old.store, None));
        }
        store.carry_over(&old.store, settings, now)?;
        Ok((store, Some(old)))
    }

    /// Makes the new database the old one's successor, and says what stays behind in that.
    fn succeed(&mut self, store: &Store, old: &Store) -> Result<()> {
        let ours = store.fixes()?;
        for fix in old.fixes()?.iter().filter(|fix| !ours.contains(fix)) {
            self.notes.push(format!("This correction came after the backup: {}.", fix.summary));
        }
        let (entries, days) = store.holdings()?.lacks(&old.holdings()?, self.now);
        if entries > 0 {
            self.notes.push(format!(
                "The old file holds more on {days} of its days; `webtag import` on it adds that."
            ));
        }
        for name in [REMOVED, LAST_ID] {
            store.put_state(name, &store.counter(name)?.max(old.counter(name)?).to_string())?;
        }
        store.note_removed(entries)
    }

    fn note_extent(&mut self, store: &Store, reached: Option<Timestamp>) -> Result<()> {
        let (zone, after) = (self.settings.zone(), reached.unwrap_or(Timestamp::MIN).plus(1));
        let mut carried = 0;
        store.each_row(Table::Archive, after..=self.now.plus(DAY), |_| {
            carried += 1;
            Ok(())
        })?;
        if carried > 0 {
            self.notes.push(format!("Rows carried over from after the backup: {carried}."));
        }
        if let Some(last) = store.reached(self.now)? {
            self.notes.push(format!("The last reading is from {}.", zone.iso(last)));
        }
        Ok(())
    }
}

/// Gives the database and its journals another name, and returns that.
fn set_aside(database: &Path, settings: &Settings, now: Timestamp) -> Result<Option<PathBuf>> {
    let stamp = format!("{:?}", settings.zone().local(now.floor(1))).replace(':', "");
    let is_free = |name: &PathBuf| !name.exists() && !with_ending(name, "-wal").exists();
    let mut names = (0..u32::MAX).map(|count| match count {
        0 => with_ending(database, &format!(".replaced-{stamp}")),
        _ => with_ending(database, &format!(".replaced-{stamp}-{count}")),
    });
    let kept = names.find(is_free).unwrap_or_default();
    for part in ["-wal", "-shm", ""] {
        let old = with_ending(database, part);
        if old.exists() {
            rename(&old, &with_ending(&kept, part)).in_file(&old)?;
        }
    }
    Ok(kept.exists().then_some(kept))
}
