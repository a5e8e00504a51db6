//! Starts and stops the drivers.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use super::{gaps, threads};
use crate::config::Settings;
use crate::hub::{Area, Hub, Stop};
use crate::station::{self, Driver, Outlet, STATION};
use crate::time::{Clock, Timestamp};

/// How long `stop` waits. A driver that is still inside a slow call ends by itself after it, and
/// sends nothing more.
const PATIENCE: Duration = Duration::from_secs(1);

/// The running drivers.
pub struct Drivers {
    stop: Stop,
    catching_up: Arc<AtomicBool>,
    /// Nothing is sent on this: it disconnects when the last thread ends.
    ended: Receiver<()>,
}

/// Runs the station in the hub's settings, and the devices beside it. Its logger is read from
/// `newest_stored` on.
pub fn start(hub: &Hub, newest_stored: Option<Timestamp>) -> Drivers {
    start_all(hub, newest_stored, true)
}

/// Likewise, but changes nothing in the station, least of all a logger whose records are not stored.
pub fn watch(hub: &Hub, since: Timestamp) -> Drivers {
    start_all(hub, Some(since), false)
}

fn start_all(hub: &Hub, newest_stored: Option<Timestamp>, may_change: bool) -> Drivers {
    let settings = hub.settings();
    let (running, ended) = mpsc::channel();
    let mut drivers = Drivers { stop: Stop::default(), catching_up: Arc::default(), ended };
    hub.health.retain(Area::Station, |_| false);
    match station::chosen(&settings).map(|it| (it.open)(&settings.reader())) {
        Ok(driver) => {
            let mut outlet = Outlet::new(hub, STATION, &drivers.stop, newest_stored);
            outlet.may_change = may_change;
            drivers.catching_up = outlet.catching_up();
            spawn(hub, outlet, driver, running.clone());
        }
        // The channels may be all that there is.
        Err(_) if station::number(&settings).is_none() && settings.channels.gathers() => {}
        Err(cause) => hub.health.failed(Area::Station, STATION, cause),
    }
    let reader = settings.reader();
    let mut sources =
        station::chosen(&settings).map(|it| (it.history)(&reader)).unwrap_or_default();
    if may_change && !sources.is_empty() && reader.get(&station::USE_LOGGER) {
        let (own, stop) = (hub.until(&drivers.stop), drivers.stop.clone());
        let heal = move || {
            threads::supervise(&own.health, gaps::PART, &stop, || {
                gaps::heal(&own, &mut sources, &stop)
            })
        };
        if let Err(cause) = thread::Builder::new().name(gaps::PART.into()).spawn(heal) {
            hub.health.failed(
                Area::Station,
                gaps::PART,
                format_args!("cannot start a thread: {cause}"),
            );
        }
    }
    for (name, driver) in station::companions(&settings.reader()) {
        let mut outlet = Outlet::new(hub, name, &drivers.stop, None);
        outlet.may_change = may_change;
        spawn(hub, outlet, driver, running.clone());
    }
    drivers
}

fn spawn(hub: &Hub, outlet: Outlet, mut driver: Box<dyn Driver>, running: Sender<()>) {
    let (name, catching_up) = (outlet.name(), outlet.catching_up());
    let spawned = thread::Builder::new().name(name.into()).spawn(move || {
        outlet.supervise(|outlet| driver.run(outlet));
        drop((driver, running));
    });
    if let Err(cause) = spawned {
        catching_up.store(false, Ordering::Release);
        hub.health.failed(Area::Station, name, format_args!("cannot start a thread: {cause}"));
    }
}

impl Drivers {
    /// Whether the first download from the logger is still to come or under way. Until it is over
    /// and its records have left the inbox, the clock must not close minutes or days.
    pub fn catching_up(&self) -> bool {
        self.catching_up.load(Ordering::Acquire)
    }

    pub fn stop(self) {
        self.stop.request();
        let _ = self.ended.recv_timeout(PATIENCE);
    }
}

/// The clock that the service should run on: the real one, unless a simulator at normal speed has
/// a start time. That one begins there, or where its last run ended.
pub fn clock(settings: &Settings, real: Clock, newest_stored: Option<Timestamp>) -> Clock {
    let Some(start) = station::simulator::clock_start(settings) else { return real };
    let start = newest_stored.map_or(start, |newest| start.max(newest));
    let shift = start.millis() - real.now().millis();
    Clock::new(move || Timestamp::from_millis(real.now().millis() + shift))
}
