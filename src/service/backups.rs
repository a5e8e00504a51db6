//! Looking after the stored history: checks of the database, the daily backup, and the copy off
//! the card. They run on a thread of their own, so that no reading waits for them.

use std::path::PathBuf;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use crate::config::Settings;
use crate::error::{Error, Result};
use crate::folder;
use crate::hub::{Area, Health};
use crate::publish::offsite;
use crate::store::Store;
use crate::store::backup::{Restore, backup_folder};
use crate::time::{DAY, Date, HOUR, MINUTE, Timestamp};

/// The parts, as `status` names them.
const BACKUP: &str = "backup";
const DAMAGE: &str = "damaged database";
const SHORTFALL: &str = "missing history";
const LOSS: &str = "lost database";

/// Seconds between two rounds, and after one that failed.
const EVERY: i64 = HOUR;
const RETRY: i64 = 5 * MINUTE;
/// How long a loss that has been mended keeps the alarm on, so that its owner hears of it.
const TOLD_FOR: i64 = 3 * DAY;

#[derive(Default)]
pub struct Backups {
    /// When the last round started, and the date whose backup it was to make.
    started: Option<(Timestamp, Option<Date>)>,
    /// Gives whether all went well.
    thread: Option<JoinHandle<bool>>,
    has_failed: bool,
}

impl Backups {
    /// Starts a round if one is due: at the start, each hour, on a new date, and soon after a failure.
    pub fn tick(&mut self, settings: &Arc<Settings>, health: &Arc<Health>, now: Timestamp) {
        if let Some(thread) = self.thread.take_if(|thread| thread.is_finished()) {
            self.has_failed = !thread.join().unwrap_or(false);
        }
        let date = health.clock_is_trusted().then(|| settings.zone().date(now));
        let pause = if self.has_failed { RETRY } else { EVERY };
        let is_recent = |(time, its_date): (Timestamp, _)| {
            its_date == date && now.since(time).abs() < pause as f64
        };
        if self.thread.is_some() || self.started.is_some_and(is_recent) {
            return;
        }
        self.started = Some((now, date));
        let (settings, reporter) = (Arc::clone(settings), Arc::clone(health));
        let work = move || round(&settings, &reporter, date, now);
        match thread::Builder::new().name(BACKUP.into()).spawn(work) {
            Ok(thread) => self.thread = Some(thread),
            Err(cause) => {
                self.has_failed = true;
                health.failed(Area::Backup, BACKUP, cause);
            }
        }
    }

    /// Waits for the round that is under way.
    #[cfg(test)]
    pub fn wait(&mut self) {
        self.thread.take().into_iter().for_each(|it| self.has_failed = !it.join().unwrap());
    }
}

/// With no `date`, the clock is in doubt, and the database is only checked.
fn round(settings: &Settings, health: &Health, date: Option<Date>, now: Timestamp) -> bool {
    let database = settings.folder.database();
    let checked = Store::open(&database).and_then(|store| store.check().map(|()| store));
    health.danger(DAMAGE, checked.as_ref().err().map(Error::to_string));
    // Reading all of a damaged file every few minutes would mend nothing.
    let Ok(store) = checked else { return true };
    health.danger(LOSS, recent_loss(&store, now));
    let Some(date) = date else { return true };
    let keep = settings.pipeline.backups;
    let made = (keep > 0).then(|| store.back_up_daily(date, keep, now));
    made.iter().for_each(|made| health.report(Area::Backup, BACKUP, made));
    let shortfall = store.better_backup(now).map(|better| {
        better.map(|(path, days)| {
        format!(
            "the backup {0} holds readings of {days} days that the database lacks, so it is kept. \
             `webtag import {0}` adds them; if they are not wanted, delete that file",
            path.display()
        )
    })
    });
    health.danger(SHORTFALL, shortfall.clone().ok().flatten());
    // Today's copy will do for the one off the card, if it was made a moment ago.
    let copy: Option<PathBuf> = made.clone().and_then(Result::ok).flatten();
    offsite::send_due(settings, &store, copy.as_deref(), health, now);
    shortfall.is_ok() && made.is_none_or(|made| made.is_ok())
}

/// Before the service starts: clears away what a stop left half written, and puts back a database
/// that has been deleted. A damaged one is left for its owner to decide on.
pub fn recover(settings: &Settings, now: Timestamp) -> Result<()> {
    let (station, database) = (&settings.folder, settings.folder.database());
    let own = [station.data(), station.web(), station.reports(), backup_folder(&database)];
    own.iter().map(PathBuf::as_path).chain([station.root()]).for_each(folder::sweep);
    if Store::is_lost(&database) {
        let restored = Restore::default().run(settings, now)?;
        let text = format!(
            "{} was missing, and has been restored from {}. {} Anything later is lost, unless the \
             station's logger has it",
            database.display(),
            restored.backup.display(),
            restored.notes.join(" ")
        );
        note_loss(&Store::open(&database)?, &text, now)?;
    } else if !database.exists() && super::lock::has_run(station) {
        let (database, import) =
            (database.display(), "`webtag import` adds any copy that you have");
        tracing::warn!(
            "{database} is missing and has no backup, so the history starts afresh; {import}"
        );
    }
    Ok(())
}

/// Writes an open database that has been deleted back to the disk, and returns the new one.
pub(super) fn rescue(orphan: &Store, health: &Health, now: Timestamp) -> Option<Store> {
    let rescued = orphan.rescue();
    let text = match &rescued {
        Ok(_) => "the database file was deleted or replaced while webtag was running. It has been \
                  written again, and no reading is lost"
            .to_owned(),
        Err(cause) => format!(
            "the database file has been deleted, and cannot be written again: {cause}. Do not stop \
             webtag until that is mended, since it holds the only copy"
        ),
    };
    if let Ok(store) = &rescued {
        // The alarm is raised below in any case, and this only makes it last.
        let _ = note_loss(store, &text, now);
    }
    health.danger(LOSS, Some(text));
    rescued.ok()
}

fn note_loss(store: &Store, text: &str, now: Timestamp) -> Result<()> {
    tracing::warn!("{text}");
    store.put_state("loss", &serde_json::json!((now, text)).to_string())
}

fn recent_loss(store: &Store, now: Timestamp) -> Option<String> {
    let (time, text): (Timestamp, String) =
        serde_json::from_str(&store.state("loss").ok()??).ok()?;
    (now.since(time).abs() < TOLD_FOR as f64).then_some(text)
}

#[cfg(test)]
mod tests;
