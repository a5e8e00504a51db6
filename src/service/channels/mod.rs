//! Runs the channels: their inputs, and the thread that closes intervals and stores them.

mod inputs;
mod keeper;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use keeper::Keeper;
use tokio::sync::watch;

use super::threads;
use crate::channel::Gatherer;
use crate::error::Result;
use crate::hub::{Area, Hub, Stop};

/// How long `stop` waits, which is longer than a locked database is waited for.
const PATIENCE: Duration = Duration::from_secs(10);

/// What the inputs add to, and the keeper takes from.
#[derive(Clone)]
struct Shared(Arc<Mutex<Gatherer>>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Gatherer> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

type Work = Box<dyn FnMut(&Hub, &Shared, &Stop) -> Result<()> + Send>;

/// The running channels.
pub struct Channels {
    /// Dropped to end the sockets' thread.
    sockets: watch::Sender<()>,
    stop: Stop,
    threads: Vec<JoinHandle<()>>,
}

/// Starts what `[DataGS]` switches on, which may be nothing.
pub fn start(hub: &Hub) -> Channels {
    let (settings, (sockets, closed), stop) = (hub.settings(), watch::channel(()), Stop::default());
    let wanted = &settings.channels;
    let shared = Shared(Arc::new(Mutex::new(Gatherer::new(wanted))));
    let mut threads = Vec::new();
    let mut spawn = |name: &'static str, mut work: Work| {
        let (own, shared, stop) = (hub.clone(), shared.clone(), stop.clone());
        let run =
            move || threads::supervise(&own.health, name, &stop, || work(&own, &shared, &stop));
        match thread::Builder::new().name(name.into()).spawn(run) {
            Ok(thread) => threads.push(thread),
            Err(cause) => hub.health.failed(Area::Channel, keeper::NAME, cause),
        }
    };
    hub.health.retain(Area::Channel, |_| false);
    if wanted.gathers() || !wanted.map.is_empty() {
        let mut first = Some(Keeper::open(hub));
        let keep = move |hub: &Hub, shared: &Shared, stop: &Stop| {
            first.take().unwrap_or_else(|| Keeper::open(hub)).map(|it| it.run(shared, stop))
        };
        spawn(keeper::NAME, Box::new(keep));
    }
    if wanted.listen_port.is_some() || wanted.http_port.is_some() {
        let listen = move |hub: &Hub, shared: &Shared, _: &Stop| {
            inputs::sockets(hub, shared, closed.clone())
        };
        spawn(inputs::PORT, Box::new(listen));
    }
    if wanted.serial_port.is_some() {
        let read = |hub: &Hub, shared: &Shared, stop: &Stop| {
            inputs::serial(hub, shared, stop);
            Ok(())
        };
        spawn(inputs::SERIAL, Box::new(read));
    }
    Channels { sockets, stop, threads }
}

impl Channels {
    /// Stores what has been gathered, and frees the ports.
    pub fn stop(self) {
        drop(self.sockets);
        self.stop.request();
        threads::wait_for(&self.threads, PATIENCE);
    }
}
