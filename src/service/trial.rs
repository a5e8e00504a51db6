//! The loop of `webtag trial`. It has no recorder, driver or destination: it follows Cumulus's
//! files, makes the site in its own folder, and serves it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::lock::Lock;
use super::network;
use super::writer::Writer;
use crate::config::Settings;
use crate::error::{Context, Result};
use crate::folder;
use crate::hub::{Area, Event, Hub};
use crate::import::{self, Prefer};
use crate::store::{Needs, Store};
use crate::time::{Clock, MINUTE, Timestamp};
use crate::trial::{self, Verdict};
use crate::weather::Snapshot;

/// How often Cumulus's files are looked at.
const PACE: Duration = Duration::from_secs(2);
/// Cumulus makes its pages and reports a while after it logs, so they are compared on a timer.
const COMPARE_SECONDS: i64 = 10 * MINUTE;
const FOLLOWING: &str = "Cumulus's files";
const COMPARING: &str = "comparison";

pub struct Trial {
    /// The trial's own settings, and Cumulus's.
    pub settings: Arc<Settings>,
    pub theirs: Arc<Settings>,
    pub clock: Clock,
}

impl Trial {
    pub fn snapshot(&self) -> Result<Snapshot> {
        self.store()?.snapshot(&self.settings, self.clock.now(), Needs::ALL)
    }

    /// Compares, and saves the verdict for the dashboard.
    pub fn judge(&self, snapshot: &Snapshot) -> Result<Verdict> {
        let verdict = trial::compare(&self.theirs, &self.store()?, snapshot)?;
        let json = serde_json::to_vec_pretty(&verdict).context("the verdict")?;
        folder::replace(&self.settings.folder.verdict(), &json)?;
        Ok(verdict)
    }

    fn store(&self) -> Result<Store> {
        Store::open(&self.settings.folder.database())
    }

    /// Runs until a signal says to stop. `tell` gets each verdict that finds something else.
    pub fn run(&self, _lock: Lock, mut tell: impl FnMut(&Verdict) -> Result<()>) -> Result<()> {
        let server = network::bind(&self.settings)?;
        let (hub, inbox) = Hub::new(self.snapshot()?, self.clock.clone());
        let (started, writer) = (hub.now(), Writer::start(&hub)?);
        network::start(server, &hub)?;
        let (mut shown, mut compared, mut summary) =
            (Timestamp::MIN, Timestamp::MIN, String::new());
        loop {
            hub.heartbeat.beat(Instant::now());
            let now = hub.now();
            let taken = import::take_new(&self.settings, &self.theirs.folder, Prefer::New, now);
            hub.health.report(Area::Station, FOLLOWING, &taken);
            let is_new = matches!(taken, Ok(Some(_)));
            if is_new || now.floor(MINUTE) != shown {
                shown = now.floor(MINUTE);
                let snapshot = self.snapshot();
                hub.health.report(Area::Database, "database", &snapshot);
                if let Ok(mut snapshot) = snapshot {
                    Arc::make_mut(&mut snapshot.program).started = Some(started);
                    hub.share(snapshot);
                }
            }
            if is_new {
                writer.data_changed();
            }
            writer.tick();
            if now.floor(COMPARE_SECONDS) != compared {
                compared = now.floor(COMPARE_SECONDS);
                let verdict = self.judge(&hub.snapshot());
                hub.health.report(Area::Other, COMPARING, &verdict);
                if let Some(verdict) = verdict.ok().filter(|it| it.summary != summary) {
                    tell(&verdict)?;
                    summary = verdict.summary;
                }
            }
            if let Ok(Event::Stop) = inbox.recv_timeout(PACE) {
                writer.stop();
                return Ok(());
            }
        }
    }
}
