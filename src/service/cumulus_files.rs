//! Sharing a folder with Cumulus: taking it over, taking what Cumulus has logged since, and keeping
//! its files current.

use std::sync::Arc;

use crate::config::{Settings, edit};
use crate::export::cumulus::{self, ORIGINALS};
use crate::hub::{Area, Health};
use crate::import::{self, Prefer};
use crate::store::{Store, Table};
use crate::time::{MINUTE, Timestamp};
use crate::weather::Snapshot;

const NAME: &str = "Cumulus's files";

/// At a takeover, copies Cumulus's files aside and turns on `CumulusFiles`, unless the owner has
/// set that. Returns whether Cumulus.ini has changed. Recording does not wait for a failure.
pub fn turn_on(settings: &Settings) -> bool {
    if settings.ini.get("Data", "CumulusFiles").is_some() {
        return false;
    }
    let set = || edit::save(&settings.folder.settings(), &[("Data", "CumulusFiles", "1")]);
    let outcome = cumulus::copy_aside(settings).and_then(|()| set());
    match &outcome {
        Ok(()) => tracing::info!(
            "Cumulus's data files will be kept current; the originals are in data/{ORIGINALS}"
        ),
        Err(cause) => tracing::warn!(
            "Cumulus's data files will not be kept current: {cause}. When that is mended, set \
             [Data] CumulusFiles=1"
        ),
    }
    outcome.is_ok()
}

/// Takes what Cumulus has logged in the station's folder since webtag last ran.
/// A failure does not keep the station from recording, and the next start tries again.
pub fn catch_up(settings: &Settings, now: Timestamp) {
    match import::take_new(settings, &settings.folder, Prefer::Stored, now) {
        Ok(Some(summary)) => {
            summary.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));
            tracing::info!("{summary}");
        }
        Ok(None) => {}
        Err(cause) => tracing::warn!("whatever Cumulus has logged since is not taken: {cause}"),
    }
}

/// Updates the files after each new archive row. It is called on the thread that writes the site,
/// so that no reading waits for it and an upload of a log has its latest line.
#[derive(Default)]
pub struct Keeper {
    /// The minute of the last look.
    looked: Option<Timestamp>,
    /// The newest archive row at the last update that worked.
    done: Option<Option<Timestamp>>,
}

impl Keeper {
    pub fn tick(&mut self, snapshot: &Snapshot, health: &Health) {
        let minute = snapshot.now.floor(MINUTE);
        if self.looked.replace(minute) != Some(minute) {
            self.update(snapshot, health);
        }
    }

    /// At a stop, so that Cumulus goes on from the last reading.
    pub fn finish(mut self, snapshot: &Snapshot, health: &Health) {
        if self.looked.is_some() {
            self.done = None;
            self.update(snapshot, health);
        }
    }

    fn update(&mut self, snapshot: &Snapshot, health: &Health) {
        let settings: &Arc<Settings> = &snapshot.settings;
        if !settings.pipeline.cumulus_files {
            self.done = None;
            return health.retain(Area::Other, |name| name != NAME);
        }
        if !health.clock_is_trusted() {
            return;
        }
        let outcome = Store::open(&settings.folder.database()).and_then(|store| {
            let newest = Some(store.span(Table::Archive)?.map(|span| *span.end()));
            if newest != self.done {
                cumulus::update(settings, &store, Some(snapshot), snapshot.now)?;
            }
            Ok(newest)
        });
        health.report(Area::Other, NAME, &outcome);
        self.done = outcome.unwrap_or(None);
    }
}
