//! Keeping `Reports/` in step with the history.
//!
//! A report that is already there may be Cumulus's own, from days that we never saw. It is
//! replaced only when its period is still running or one of its days has changed. If
//! its period gains days and loses them again, as when a correction is undone, it comes back.

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use super::{Kind, Output};
use crate::config::Settings;
use crate::error::{Context, Result};
use crate::folder;
use crate::hub::{Area, Health};
use crate::report::noaa::Report;
use crate::store::{Needs, Regrouped, Store};
use crate::time::Timestamp;
use crate::weather::{History, Snapshot};

#[derive(Default)]
pub(super) struct Reports {
    /// What the files on disk were made from.
    saved: Option<Arc<History>>,
    outputs: Vec<Output>,
}

impl Reports {
    pub fn pass(&mut self, snapshot: &Snapshot, health: &Health) -> Vec<Output> {
        if !self.saved.as_ref().is_some_and(|saved| Arc::ptr_eq(saved, &snapshot.history)) {
            let outcome = update(self.saved.as_deref().unwrap_or(&snapshot.history), snapshot);
            health.report(Area::Template, "NOAA reports", &outcome);
            if let Ok(outputs) = outcome {
                (self.saved, self.outputs) = (Some(Arc::clone(&snapshot.history)), outputs);
            }
        }
        self.outputs.clone()
    }
}

/// Saves the latest reports, the missing ones, and those whose days differ from `before`.
/// Returns every report.
pub fn update(before: &History, snapshot: &Snapshot) -> Result<Vec<Output>> {
    follow(before, snapshot)?;
    let (latest, dir) = (Report::latest(snapshot), snapshot.settings.folder.reports());
    let save = |report: Report| {
        let remote = report.file_name(&snapshot.settings);
        let local = dir.join(&remote);
        if latest.contains(&report) || !local.exists() {
            folder::replace(&local, &report.bytes(snapshot)?)?;
        }
        Ok(Output { local, remote, kind: Kind::Report })
    };
    Report::all(snapshot).into_iter().map(save).collect()
}

/// Makes a change to the history while no service is running, and has the saved reports follow it.
pub fn changing<T>(
    store: &Store,
    settings: &Arc<Settings>,
    now: Timestamp,
    change: impl FnOnce() -> Result<T>,
) -> Result<T> {
    if !settings.folder.reports().exists() {
        return change();
    }
    let before = store.history(settings, now)?;
    let outcome = change()?;
    let needs = Needs { history: true, ..Needs::default() };
    // The change is made, so a report that cannot follow must not make it seem to have failed.
    if let Err(cause) = store.snapshot(settings, now, needs).and_then(|it| follow(&before, &it)) {
        tracing::warn!("{cause}; `webtag noaa --all` makes the reports again");
    }
    Ok(outcome)
}

/// [`Store::follow_calendar`], with the reports.
pub fn regroup(
    store: &Store,
    settings: &Arc<Settings>,
    now: Timestamp,
) -> Result<Option<Regrouped>> {
    match store.has_other_calendar(settings)? {
        true => changing(store, settings, now, || store.follow_calendar(settings)),
        false => Ok(None),
    }
}

/// Rewrites the saved reports whose days differ from `before`, and removes those that have none left.
fn follow(before: &History, snapshot: &Snapshot) -> Result<()> {
    let settings = &*snapshot.settings;
    let (old, new) = (Report::of(before), Report::all(snapshot));
    let paths = |report: &Report| -> [PathBuf; 2] {
        let dirs = [settings.folder.reports(), settings.folder.data().join("replaced-reports")];
        dirs.map(|dir| dir.join(report.file_name(settings)))
    };
    for [saved, former] in old.iter().filter(|report| !new.contains(report)).map(paths) {
        if former.exists() {
            folder::rename(&former, &saved).in_file(&saved)?;
        } else if saved.exists() {
            fs::remove_file(&saved).in_file(&saved)?;
        }
    }
    for report in &new {
        let [saved, former] = paths(report);
        if before.between(report.dates()) != snapshot.history.between(report.dates())
            && saved.exists()
        {
            if !old.contains(report) {
                folder::copy(&saved, &former)?;
            }
            folder::replace(&saved, &report.bytes(snapshot)?)?;
        }
    }
    Ok(())
}
