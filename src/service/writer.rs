//! The thread that writes the site and hands it to the destinations.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::cumulus_files::Keeper;
use super::destinations::Destinations;
use super::schedule::Schedule;
use super::{destinations, memory, threads};
use crate::config::Cadence;
use crate::error::{Context, Result};
use crate::folder::Folder;
use crate::hub::{Hub, Stop};
use crate::site::Site;

/// An editor saves in several steps.
const SETTLE: Duration = Duration::from_millis(60);
/// How long a stop waits for a pass that is under way.
const PATIENCE: Duration = Duration::from_secs(15);

/// The handle on the thread. It does nothing until the first [`Writer::tick`].
pub struct Writer {
    bell: Bell,
    thread: JoinHandle<()>,
}

/// Wakes the thread, and never waits for it.
#[derive(Clone)]
struct Bell {
    ring: SyncSender<()>,
    reasons: Arc<Reasons>,
}

#[derive(Default)]
struct Reasons {
    tick: AtomicBool,
    template_changed: AtomicBool,
    data_changed: AtomicBool,
    stop: Stop,
}

impl Bell {
    fn ring(&self, reason: &AtomicBool) {
        reason.store(true, Ordering::SeqCst);
        // If it is full, the thread will wake anyway.
        let _ = self.ring.try_send(());
    }
}

impl Writer {
    pub fn start(hub: &Hub) -> Result<Self> {
        let (ring, rung) = sync_channel(1);
        let bell = Bell { ring, reasons: Arc::default() };
        let (hub, own) = (hub.clone(), bell.clone());
        // Before the first reading is taken, so that an alarm which it raises is news.
        let mut sending = Some(destinations::start(&hub));
        let work = move || {
            threads::supervise(&hub.health, "site", &own.reasons.stop, || {
                run(&hub, &mut sending, &own, &rung);
                Ok(())
            });
            sending.into_iter().for_each(Destinations::stop);
        };
        let thread = thread::Builder::new().name("site".into()).spawn(work);
        Ok(Self { bell, thread: thread.context("cannot start a thread")? })
    }

    /// Says that the hub's snapshot is up to the present.
    pub fn tick(&self) {
        self.bell.ring(&self.bell.reasons.tick);
    }

    /// Asks for every page at once.
    pub fn data_changed(&self) {
        self.bell.ring(&self.bell.reasons.data_changed);
    }

    /// Lets a pass that is under way finish.
    pub fn stop(self) {
        self.bell.reasons.stop.request();
        let _ = self.bell.ring.try_send(());
        threads::wait_for(&[self.thread], PATIENCE);
    }
}

fn run(hub: &Hub, sending: &mut Option<Destinations>, bell: &Bell, rung: &Receiver<()>) {
    let take = |reason: &AtomicBool| reason.swap(false, Ordering::SeqCst);
    let reasons = &*bell.reasons;
    let mut settings = hub.settings();
    let mut _watcher = watch(&settings.folder, bell);
    let mut files = Keeper::default();
    let mut site = Site::new(&settings, &hub.health);
    let (mut schedule, mut begun) = (Schedule::default(), false);
    while !reasons.stop.requested() && rung.recv().is_ok() && !reasons.stop.requested() {
        begun |= take(&reasons.tick);
        if take(&reasons.template_changed) {
            thread::sleep(SETTLE);
            take(&reasons.template_changed);
            site.refresh(true);
            schedule.hurry();
        }
        if take(&reasons.data_changed) {
            schedule.hurry();
        }
        let snapshot = hub.snapshot();
        if !Arc::ptr_eq(&snapshot.settings, &settings) {
            // Destinations also depend on the units, the alarms and the MQTT templates.
            *sending = sending.take().map(Destinations::restart);
            settings = Arc::clone(&snapshot.settings);
            site = Site::new(&settings, &hub.health);
            schedule.hurry();
        }
        if !begun {
            continue;
        }
        files.tick(&snapshot, &hub.health);
        let mut due = schedule.due(&settings, snapshot.now, snapshot.today.date);
        // The watcher misses a folder that is new, or is on a network share.
        if !due.is_empty() && site.refresh(false) {
            _watcher = watch(&settings.folder, bell);
            due = [Cadence::Realtime, Cadence::EndOfDay, Cadence::Interval]
                .into_iter()
                .filter(|cadence| *cadence != Cadence::EndOfDay || due.contains(cadence))
                .collect();
        }
        let sending = sending.get_or_insert_with(|| destinations::start(hub));
        for cadence in &due {
            sending.passed(*cadence, &site.pass(*cadence, &snapshot));
        }
        if due.contains(&Cadence::Interval) {
            memory::release();
        }
    }
    files.finish(&hub.snapshot(), &hub.health);
}

/// Rings when anything under `templates/` changes, for as long as it is kept.
fn watch(folder: &Folder, bell: &Bell) -> Option<RecommendedWatcher> {
    let bell = bell.clone();
    let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        // Reading the templates is an event too.
        if event.is_ok_and(|event| !event.kind.is_access()) {
            bell.ring(&bell.reasons.template_changed);
        }
    });
    let watching = watcher.and_then(|mut watcher| {
        watcher.watch(&folder.templates(), RecursiveMode::Recursive).map(|()| watcher)
    });
    watching.inspect_err(|cause| tracing::debug!("templates/ is not watched: {cause}")).ok()
}
