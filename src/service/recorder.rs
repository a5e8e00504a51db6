//! The pipeline and the store together: readings in, snapshots out.
//!
//! Readings wait in memory between saves, and for as long as saves fail.

mod dating;
mod journal;
mod watch;

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use dating::Dating;

use super::program::Watcher;
use crate::config::Settings;
use crate::error::Result;
use crate::export::cumulus::correcting;
use crate::hub::{Area, Health};
use crate::store::Store;
use crate::time::{Date, MINUTE, MetDay, Timestamp};
use crate::weather::pipeline::{Rejected, unknown_names};
use crate::weather::{Filled, Missed, Past, Pipeline, Reading, Snapshot};

/// The recorder's parts, as `status` names them.
const DATABASE: &str = "database";
const UNGROUPED: &str = "past days could not be regrouped for the new zone or rollover";
const UNSAVED: &str = "unsaved readings";

/// How far ahead of ours a station's clock may be.
const MOST_AHEAD: i64 = 5 * MINUTE;
/// Archive rows that may wait. Minute rows older than a week are never written, so large batches
/// make a long file faster, while the service would rather stay small.
const BATCH: usize = 16_384;
const SERVICE_BATCH: usize = 1024;
/// How long the service waits for another program's lock, and how soon it tries again.
const PATIENCE: Duration = Duration::from_millis(200);
const RETRY_SECONDS: i64 = 5;

const ALL_DAYS: RangeInclusive<MetDay> = MetDay(Date::MIN)..=MetDay(Date::MAX);

pub struct Recorder {
    settings: Arc<Settings>,
    store: Store,
    pipeline: Pipeline,
    /// Set in the running service.
    health: Option<Arc<Health>>,
    watcher: Watcher,
    /// Read again when it is next needed, if it has been let go.
    past: Option<Past>,
    /// The last snapshot, and the time of the last row in its history.
    shown: Option<(Snapshot, Timestamp)>,
    /// The store's revision that `past` and the pipeline's rows are from.
    revision: i64,
    /// Whether there is anything to save, and anything new to show.
    unsaved: bool,
    changed: bool,
    /// When a save was last tried, and whether it failed.
    tried: Timestamp,
    failing: bool,
    ticked: Timestamp,
    /// When a save last worked.
    stored: Timestamp,
    dating: Dating,
    /// The dangers that the alarm knows of, and the losses that are being told of.
    dangers: Option<String>,
    losses: Vec<(&'static str, Timestamp)>,
}

impl Recorder {
    pub fn open(settings: Arc<Settings>, now: Timestamp) -> Result<Self> {
        let store = Store::open(&settings.folder.database())?;
        if let Err(cause) = store.follow_calendar(&settings) {
            tracing::warn!("{UNGROUPED}: {cause}");
        }
        Self::with_store(store, settings, now)
    }

    fn with_store(store: Store, settings: Arc<Settings>, now: Timestamp) -> Result<Self> {
        unknown_names(&settings).for_each(|warning| tracing::warn!("{warning}"));
        Ok(Self {
            revision: store.revision()?,
            pipeline: store.pipeline(&settings, Timestamp::MAX, true)?,
            // Read now, so that a damaged file is refused before any page is made from it.
            past: Some(store.past(true, ALL_DAYS)?),
            settings,
            store,
            health: None,
            watcher: Watcher::new(now),
            shown: None,
            unsaved: false,
            changed: false,
            tried: now,
            failing: false,
            ticked: now,
            stored: now,
            dating: Dating::default(),
            dangers: None,
            losses: Vec::new(),
        })
    }

    /// Makes this the running service's recorder, which reports its troubles and carries on.
    pub fn serve(&mut self, health: Arc<Health>) {
        health.report(Area::Database, DATABASE, &self.store.set_patience(PATIENCE));
        self.dating = Dating::new(&self.store, self.newest(), health.timekeeper.boot());
        self.health = Some(Arc::clone(&health));
        self.check_clock(&health);
    }

    /// Takes a reading, unless it is older than those stored or is dated after `now`.
    pub fn take(&mut self, reading: Reading, now: Timestamp) {
        if reading.time > now.plus(MOST_AHEAD) {
            return self.set_aside(reading.time, now);
        }
        let taken = self.pipeline.take(reading);
        self.unsaved |= taken;
        self.changed |= taken;
        if !self.pipeline.unsaved().withdrawn.is_empty() {
            self.refresh(now);
        }
        let batch = if self.health.is_some() { SERVICE_BATCH } else { BATCH };
        if self.pipeline.unsaved().archive.len() >= batch && !self.failing {
            // Nothing is shown during a long file, and its days would only fill the memory.
            self.past.take_if(|_| self.health.is_none());
            self.try_save(now);
        }
    }

    /// Keeps a note of a reading whose date is wrong.
    pub fn set_aside(&mut self, dated: Timestamp, now: Timestamp) {
        let reason = format!("set aside: it is dated {}", self.settings.zone().iso(dated));
        self.pipeline.reject(Rejected { time: now, sensor: None, value: None, reason });
        self.unsaved = true;
        if let Some(health) = &self.health {
            health.count(Area::Database, DATABASE, "readings dated in the future");
        }
    }

    /// Closes the minute, saves, and notices other programs' changes. Call it about once a second.
    /// Returns whether a new snapshot would differ.
    pub fn tick(&mut self, now: Timestamp) -> bool {
        if self.store.revision().is_ok_and(|revision| revision != self.revision) {
            self.refresh(now);
        }
        self.unsaved |= self.pipeline.advance(now);
        if now.floor(MINUTE) != self.ticked.floor(MINUTE) {
            self.watch(now);
            self.changed = true;
        }
        self.ticked = now;
        self.watch_dangers(now);
        let every = if self.failing { RETRY_SECONDS } else { self.settings.pipeline.save_seconds };
        if self.unsaved && now.floor(every) != self.tried.floor(every) {
            self.try_save(now);
        }
        std::mem::take(&mut self.changed)
    }

    /// Saves everything, for a stop.
    pub fn flush(&mut self) -> Result<()> {
        self.unsaved |= self.newest().is_some_and(|newest| self.pipeline.advance(newest));
        self.store.set_patience(Store::PATIENCE)?;
        let saved = self
            .save()
            .and_then(|()| self.store.write(|store| store.put_wind_samples(self.pipeline.wind())));
        if self.health.is_some() {
            self.store.set_patience(PATIENCE)?;
        }
        saved
    }

    /// Whether the last save failed, so that readings are piling up in memory.
    pub fn is_failing(&self) -> bool {
        self.failing
    }

    pub fn snapshot(&mut self, now: Timestamp) -> Snapshot {
        if self.past.is_none() {
            match self.store.read(|store| store.past(true, ALL_DAYS)) {
                Ok(past) => (self.past, self.shown) = (Some(past), None),
                Err(error) => self.report(DATABASE, Err(error.to_string())),
            }
        }
        let nothing = Past::default();
        let (past, calendar) = (self.past.as_ref().unwrap_or(&nothing), &self.settings.calendar);
        let today = calendar.day_at(now);
        let last_row = self.pipeline.recent().last().map_or(Timestamp::MIN, |row| row.time);
        // History stands until the day turns, or until late rows are added to an earlier day.
        let standing = self.shown.take().filter(|(shown, folded)| {
            shown.today.date == today && (*folded == last_row || *folded >= calendar.start(today))
        });
        let (mut snapshot, folded) = standing.map_or_else(
            || {
                let mut fresh = Snapshot::empty(Arc::clone(&self.settings), now);
                past.fill_history(&mut fresh, &self.pipeline);
                (fresh, last_row)
            },
            |(shown, folded)| (shown.at(now), folded),
        );
        past.fill_present(&mut snapshot, &self.pipeline);
        snapshot.program =
            Arc::new(self.watcher.look(&self.settings.folder, self.health.as_deref(), now));
        self.shown = Some((snapshot.clone(), folded));
        snapshot
    }

    /// The time of the last reading.
    pub fn newest(&self) -> Option<Timestamp> {
        self.pipeline.newest()
    }

    /// Takes new settings, and reads the store again.
    pub fn reload(&mut self, settings: Arc<Settings>, now: Timestamp) {
        unknown_names(&settings).for_each(|warning| tracing::warn!("{warning}"));
        self.pipeline.configure(Arc::clone(&settings));
        self.dating.settle();
        let is_regrouped = settings.calendar != self.settings.calendar;
        (self.settings, self.shown, self.changed) = (settings, None, true);
        self.refresh(now);
        if is_regrouped {
            // Only now, when what was added up under the old calendar has been saved.
            let text = match self.store.follow_calendar(&self.settings) {
                Ok(regrouped) => regrouped.map(|it| it.to_string()),
                Err(cause) => Some(format!("{UNGROUPED}: {cause}. Run `webtag fix regroup`")),
            };
            self.health.iter().for_each(|it| it.notice(Area::Database, "days", text.clone()));
            self.refresh(now);
        }
    }

    /// If the database has been deleted, writes it again and goes on in the new file. Returns
    /// whether it did, or `None` if it could not.
    pub fn rescue(&mut self, health: &Health, now: Timestamp) -> Option<bool> {
        if !self.store.is_orphaned() {
            return Some(false);
        }
        self.store = super::backups::rescue(&self.store, health, now)?;
        self.store.set_patience(PATIENCE).ok().map(|()| true)
    }

    /// Fills gaps in the rows. It is done here so that no reading can come between.
    pub fn fill(&mut self, missed: &Missed, now: Timestamp) -> Result<Filled> {
        self.save()?;
        let (store, settings) = (&self.store, &self.settings);
        let filled = correcting(store, settings, now, || store.fill(missed, settings))?;
        if filled.records > 0 {
            self.shown = None;
            self.refresh(now);
        }
        Ok(filled)
    }

    /// Starts again from the store, which another program has changed.
    fn refresh(&mut self, now: Timestamp) {
        if self.failing {
            return;
        }
        self.tried = now;
        let (settings, pipeline, unsaved) = (&self.settings, &self.pipeline, self.unsaved);
        let read = self.store.write(|store| {
            let found = store.revision()?;
            if unsaved {
                let mut save =
                    || store.save(pipeline, self.dating.write(store, pipeline)?).map(drop);
                if found == self.revision { save()? } else { store.keeping_last_tip(save)? }
            }
            store.put_wind_samples(pipeline.wind())?;
            Ok((found, store.revision()?, store.pipeline(settings, Timestamp::MAX, true)?))
        });
        let outcome = read.map(|(found, revision, pipeline)| {
            if found != self.revision {
                self.dating.settle();
            }
            (self.revision, self.pipeline, self.past) = (revision, pipeline, None);
            (self.unsaved, self.changed) = (false, true);
            self.dating.mark_written();
        });
        self.note_save(outcome);
    }

    fn try_save(&mut self, now: Timestamp) {
        if !self.pipeline.unsaved().withdrawn.is_empty() {
            self.failing = false;
            return self.refresh(now);
        }
        self.tried = now;
        let outcome = self.save();
        self.note_save(outcome);
    }

    fn note_save(&mut self, outcome: Result<()>) {
        self.failing = outcome.is_err();
        self.unsaved |= self.failing;
        let kept = |error| format!("{error}; readings are kept in memory until they can be saved");
        self.report(DATABASE, outcome.map_err(kept));
        if !self.failing {
            self.stored = self.tried;
        }
        // Another program's lock for a moment is no danger.
        let is_lasting =
            self.tried > self.stored.plus(self.settings.pipeline.save_seconds + MINUTE);
        let advice = "they cannot be saved, and would be lost in a restart or a power cut. Free \
                      some disk space, or mend what `webtag status` says of the database";
        self.health.iter().for_each(|it| it.danger(UNSAVED, is_lasting.then(|| advice.into())));
    }

    fn save(&mut self) -> Result<()> {
        if self.unsaved {
            let days = self.store.write(|store| {
                store.save(&self.pipeline, self.dating.write(store, &self.pipeline)?)
            })?;
            self.dating.mark_written();
            self.pipeline.mark_saved();
            (self.unsaved, self.failing) = (false, false);
            if let Some(past) = &mut self.past {
                days.into_iter().for_each(|day| past.put(day));
            }
        }
        Ok(())
    }

    fn report(&self, part: &str, outcome: Result<(), String>) {
        if let Some(health) = &self.health {
            health.report(Area::Database, part, &outcome);
        }
    }
}

#[cfg(test)]
mod tests;
