//! What the threads of a running service share: the latest snapshot, their health, and a way to
//! reach the thread that records. Nothing here lets a reader hold up that thread.

mod health;
mod heartbeat;
mod panics;
mod stop;
mod timekeeper;

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, SyncSender, sync_channel};

pub use health::{Area, Health, Part};
pub use heartbeat::Heartbeat;
pub use panics::caught;
pub use stop::Stop;
pub use timekeeper::{Doubt, Recorded, Timekeeper, Verdict};
use tokio::sync::watch;

use crate::config::Settings;
use crate::error::Result;
use crate::time::{Clock, Timestamp};
use crate::weather::channels::Channels;
use crate::weather::{Filled, Missed, Reading, Snapshot};

/// Events that may wait for the recording thread before their senders do.
const BACKLOG: usize = 1024;

/// A message to the thread that records.
#[derive(Debug)]
pub enum Event {
    Reading(Box<Reading>),
    /// Records for the gaps in the rows, and where to say what became of them.
    Missed(Box<Missed>, Sender<Result<Filled>>),
    /// The database was changed through another connection.
    DataChanged,
    /// Read the settings again.
    Reload,
    Stop,
}

/// A handle on the running service. Cheap to clone.
#[derive(Clone)]
pub struct Hub {
    pub health: Arc<Health>,
    pub heartbeat: Heartbeat,
    latest: watch::Sender<Arc<Snapshot>>,
    channels: watch::Sender<Arc<Channels>>,
    events: SyncSender<Event>,
}

impl Hub {
    /// The hub, and the recording thread's end of it.
    pub fn new(first: Snapshot, clock: Clock) -> (Self, Receiver<Event>) {
        let (events, inbox) = sync_channel(BACKLOG);
        let health = Arc::new(Health::new(clock));
        (
            Self {
                health,
                heartbeat: Heartbeat::default(),
                channels: watch::Sender::default(),
                latest: watch::Sender::new(Arc::new(first)),
                events,
            },
            inbox,
        )
    }

    /// A handle whose reports are ignored after `stop`: see [`Health::until`].
    pub fn until(&self, stop: &Stop) -> Self {
        Self { health: Arc::new(self.health.until(stop)), ..self.clone() }
    }

    /// The service's time, which does not jump with the wall clock: see [`Timekeeper`].
    pub fn now(&self) -> Timestamp {
        self.health.timekeeper.now()
    }

    /// The latest readings, seen from the present.
    pub fn snapshot(&self) -> Snapshot {
        let latest = Arc::clone(&self.latest.borrow());
        Snapshot { channels: Arc::clone(&self.channels.borrow()), ..latest.at(self.now()) }
    }

    pub fn settings(&self) -> Arc<Settings> {
        Arc::clone(&self.latest.borrow().settings)
    }

    /// Wakes on each new snapshot; a slow subscriber skips to the newest.
    pub fn subscribe(&self) -> watch::Receiver<Arc<Snapshot>> {
        self.latest.subscribe()
    }

    pub fn share(&self, snapshot: Snapshot) {
        self.latest.send_replace(Arc::new(snapshot));
    }

    pub fn share_channels(&self, channels: Channels) {
        self.channels.send_replace(Arc::new(channels));
    }

    /// Waits for room, so a logger download goes no faster than it is stored. Returns `false`
    /// once the service has stopped.
    pub fn send(&self, event: Event) -> bool {
        self.events.send(event).is_ok()
    }

    /// For callers that must not wait. Returns `false` if the event was not taken.
    pub fn offer(&self, event: Event) -> bool {
        self.events.try_send(event).is_ok()
    }
}
