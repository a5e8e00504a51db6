//! The daily backup, made on its own thread so that no reading waits for it.

use std::sync::Arc;
use std::thread::{self, JoinHandle};

use crate::config::Settings;
use crate::hub::{Area, Health};
use crate::store::Store;
use crate::time::{Date, Timestamp};

const NAME: &str = "backup";

#[derive(Default)]
pub struct Backups {
    /// The last date that was tried.
    date: Option<Date>,
    thread: Option<JoinHandle<()>>,
}

impl Backups {
    /// Starts today's backup, unless it has been tried.
    pub fn tick(&mut self, settings: &Settings, health: &Arc<Health>, now: Timestamp) {
        let (date, keep) = (settings.zone().date(now), settings.pipeline.backups);
        let is_busy = self.thread.as_ref().is_some_and(|thread| !thread.is_finished());
        if keep == 0 || is_busy || self.date.replace(date) == Some(date) {
            return;
        }
        let (path, reporter) = (settings.folder.database(), Arc::clone(health));
        let work = move || {
            let made = Store::open(&path).and_then(|store| store.back_up_daily(date, keep));
            reporter.report(Area::Backup, NAME, &made);
        };
        match thread::Builder::new().name(NAME.into()).spawn(work) {
            Ok(thread) => self.thread = Some(thread),
            Err(cause) => health.failed(Area::Backup, NAME, cause),
        }
    }
}
