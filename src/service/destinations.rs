//! Starts and stops the destinations: a thread that queues their messages, and one for each that
//! sends them.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use super::threads;
use crate::config::Cadence;
use crate::error::{Context, Result};
use crate::hub::{Area, Hub, Stop};
use crate::publish::{Courier, Dispatcher, Next, Pass, Queue};
use crate::site::Output;
use crate::store::Store;
use crate::weather::Snapshot;

/// How often the schedules are looked at.
const TICK: Duration = Duration::from_millis(250);
/// How often a courier with nothing to send looks for messages that were put off.
const IDLE: Duration = Duration::from_secs(5);
/// How long `stop` waits for messages on their way. A courier that is still inside a slow call
/// ends by itself after it, and sends nothing more.
const PATIENCE: Duration = Duration::from_millis(1500);
/// The part that fails if no destination can be started.
const ALL: &str = "Destinations";

/// The running destinations.
pub struct Destinations {
    hub: Hub,
    parts: Vec<(Area, String)>,
    queues: Vec<Arc<Queue>>,
    passes: Sender<Pass>,
    stop: Stop,
    /// Nothing is sent on this: it disconnects when the last thread ends.
    ended: Receiver<()>,
}

/// Starts a thread for each destination that the settings switch on.
pub fn start(hub: &Hub) -> Destinations {
    start_from(hub, hub.snapshot())
}

fn start_from(hub: &Hub, snapshot: Snapshot) -> Destinations {
    let ((passes, inbox), (running, ended)) = (mpsc::channel(), mpsc::channel());
    let (parts, queues, stop) = (Vec::new(), Vec::new(), Stop::default());
    let mut destinations = Destinations { hub: hub.clone(), parts, queues, passes, stop, ended };
    if !snapshot.settings.publishes {
        // What is owed from earlier runs is left as it is.
        let why =
            if snapshot.settings.trial_of.is_some() { "in a trial" } else { "under --no-publish" };
        hub.health.notice(Area::Other, ALL, Some(format!("nothing is sent or started {why}")));
    } else if let Err(cause) = destinations.spawn(snapshot, inbox, &running) {
        hub.health.failed(Area::Other, ALL, cause);
        destinations.parts.push((Area::Other, ALL.to_owned()));
    }
    destinations
}

impl Destinations {
    fn spawn(
        &mut self,
        snapshot: Snapshot,
        passes: Receiver<Pass>,
        running: &Sender<()>,
    ) -> Result<()> {
        let store = Store::open(&snapshot.settings.folder.database())?;
        let (mut dispatcher, couriers) = Dispatcher::open(snapshot, store, &self.hub.health)?;
        self.parts.clone_from(&dispatcher.parts);
        self.queues = couriers.iter().map(|courier| Arc::clone(&courier.queue)).collect();
        let spawn = |name: &str, mut work: Box<dyn FnMut(&Hub) + Send>| {
            let (hub, stop) = (self.hub.until(&self.stop), self.stop.clone());
            let (name, running) = (name.to_owned(), running.clone());
            let spawned = thread::Builder::new().name(name.clone()).spawn(move || {
                threads::supervise(&hub.health, &name, &stop, || {
                    work(&hub);
                    Ok(())
                });
                drop((work, running));
            });
            spawned.map(drop).context("cannot start a thread")
        };
        if !couriers.is_empty() {
            spawn(ALL, Box::new(move |hub| dispatch(&mut dispatcher, &passes, hub)))?;
        }
        couriers.into_iter().try_for_each(|mut courier| {
            let (name, stop) = (courier.name.clone(), self.stop.clone());
            spawn(&name, Box::new(move |hub| deliver(&mut courier, &stop, hub)))
        })
    }

    /// Takes every file of a pass that has just ended. Never waits.
    pub fn passed(&self, cadence: Cadence, files: &[Output]) {
        if !self.queues.is_empty() {
            let _ = self.passes.send((cadence, files.to_vec()));
        }
    }

    /// Takes up the hub's present settings, and misses no alarm or rollover meanwhile.
    pub fn restart(self) -> Self {
        let (hub, snapshot) = (self.hub.clone(), self.hub.snapshot());
        self.stop();
        start_from(&hub, snapshot)
    }

    /// Returns within two seconds, even if a server hangs. What is still owed is stored.
    pub fn stop(self) {
        drop(self.passes);
        self.stop.request();
        self.queues.iter().for_each(|queue| queue.wake());
        let _ = self.ended.recv_timeout(PATIENCE);
        for cause in self.queues.iter().filter_map(|queue| queue.save().err()) {
            tracing::warn!("messages that were waiting to be sent are lost: {cause}");
        }
        for (area, name) in &self.parts {
            self.hub.health.retain(*area, |other| other != name);
        }
    }
}

fn dispatch(dispatcher: &mut Dispatcher, passes: &Receiver<Pass>, hub: &Hub) {
    loop {
        match passes.recv_timeout(TICK) {
            Err(RecvTimeoutError::Disconnected) => return,
            pass if hub.health.clock_is_trusted() => {
                dispatcher.tick(hub.snapshot(), pass.ok().as_slice())
            }
            pass => dispatcher.tick_alarms(hub.snapshot(), pass.ok().as_slice()),
        }
    }
}

fn deliver(courier: &mut Courier, stop: &Stop, hub: &Hub) {
    while !stop.requested() {
        let next = courier.step(&hub.snapshot(), &hub.health);
        match next {
            Next::Continue => {}
            Next::Idle => courier.queue.wait(IDLE),
            Next::BackOff(pause) => drop(stop.sleep(pause)),
        }
    }
}
