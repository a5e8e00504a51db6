//! A driver's view of the service, and the loop that keeps a driver running.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::extra::Lent;
use crate::config::Settings;
use crate::error::Result;
use crate::hub::{Area, Event, Hub, Stop, Timekeeper, caught};
use crate::time::Timestamp;
use crate::weather::Reading;

/// Names in the service's health: the station, and a second one that lends its sensors.
pub const STATION: &str = "station";
pub const EXTRA_SENSORS: &str = "extra sensors";
/// The name of their count of what was dropped.
pub const BAD_PACKETS: &str = "bad packets";

/// The wait after a first failure, which doubles up to `LONGEST_RETRY`.
const FIRST_RETRY: Duration = Duration::from_secs(1);
const LONGEST_RETRY: Duration = Duration::from_secs(60);

/// Where a driver puts its readings and its troubles.
pub struct Outlet {
    hub: Hub,
    name: &'static str,
    stop: Stop,
    newest: Option<Timestamp>,
    catching_up: Arc<AtomicBool>,
    retry: Duration,
    lent: Lent,
    /// Whether the driver may set the station up, as by setting its clock or clearing its logger.
    pub may_change: bool,
}

impl Outlet {
    pub fn new(hub: &Hub, name: &'static str, stop: &Stop, newest: Option<Timestamp>) -> Self {
        let catching_up = Arc::new(AtomicBool::new(true));
        let (hub, stop, lent) =
            (hub.until(stop), stop.clone(), Lent::read(&hub.settings().reader()));
        Self { hub, name, stop, newest, catching_up, retry: FIRST_RETRY, lent, may_change: true }
    }

    /// Runs a driver until a stop is requested, starting it again whenever it fails or panics.
    pub fn supervise(mut self, mut run: impl FnMut(&mut Self) -> Result<()>) {
        loop {
            let outcome = caught(|| run(&mut self));
            if outcome.is_err() {
                self.hub.health.count(Area::Station, self.name, "restarts after a fault");
            }
            let Err(cause) = outcome.flatten() else { break };
            self.hub.health.failed(Area::Station, self.name, cause);
            self.caught_up();
            if !self.sleep(self.retry) {
                break;
            }
            self.retry = (self.retry * 2).min(LONGEST_RETRY);
        }
    }

    pub fn name(&self) -> &'static str {
        self.name
    }

    /// A flag that stays up until the first download has been sent or has failed.
    pub fn catching_up(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.catching_up)
    }

    pub fn caught_up(&self) {
        self.catching_up.store(false, Ordering::Release);
    }

    /// The time of the last reading that was stored or sent.
    pub fn newest(&self) -> Option<Timestamp> {
        self.newest
    }

    pub fn now(&self) -> Timestamp {
        self.hub.now()
    }

    /// To tell of the station's own time, and to ask what may be done on the word of ours.
    pub fn timekeeper(&self) -> &Timekeeper {
        &self.hub.health.timekeeper
    }

    pub fn settings(&self) -> Arc<Settings> {
        self.hub.settings()
    }

    pub fn is_open(&self) -> bool {
        !self.stop.requested()
    }

    /// Returns `true` to carry on.
    pub fn sleep(&self, time: Duration) -> bool {
        self.stop.sleep(time)
    }

    /// Counts a packet that was damaged or made no sense, and was dropped.
    pub fn bad_packet(&self) {
        self.hub.health.count(Area::Station, self.name, BAD_PACKETS);
    }

    /// Reports a trouble that the driver outlasts, such as a station that has gone quiet.
    pub fn trouble(&self, cause: impl Display) {
        self.hub.health.failed(Area::Station, self.name, cause);
    }

    /// Sets or clears something that the owner should know, and that is no failure.
    pub fn notice(&self, text: Option<String>) {
        self.hub.health.notice(Area::Station, self.name, text);
    }

    /// For a part that has done its work without sending any weather.
    pub fn succeeded(&self) {
        self.hub.health.succeeded(Area::Station, self.name);
    }

    /// When this part last had a reading, from a driver or from a route.
    pub fn last_heard(&self) -> Option<Timestamp> {
        self.hub.health.parts().get(&(Area::Station, self.name.to_owned()))?.last_success
    }

    /// Hands a reading to the recorder. Returns `true` to carry on.
    pub fn send(&mut self, mut reading: Reading) -> bool {
        let is_weather = !reading.values.is_empty();
        let is_live = is_weather && reading.logged.is_none();
        if self.name == STATION && is_weather {
            self.newest = Some(reading.time);
            self.lent.withhold(&mut reading.values);
        } else {
            reading.beside = true;
        }
        if self.is_open() && !self.hub.send(Event::Reading(Box::new(reading))) {
            self.stop.request();
        }
        if is_live && self.is_open() {
            self.caught_up();
            self.retry = FIRST_RETRY;
            self.hub.health.succeeded(Area::Station, self.name);
        }
        self.is_open()
    }
}

#[test]
fn a_driver_that_panics_in_its_download_is_reported_and_started_again() {
    use crate::{time::Clock, weather::Snapshot};
    let first = Snapshot::empty(Settings::from_text("").into(), Timestamp::default());
    let (hub, _inbox) = Hub::new(first, Clock::new(Timestamp::default));
    let outlet = Outlet::new(&hub, STATION, &Stop::default(), None);
    let (catching_up, mut runs) = (outlet.catching_up(), 0);
    outlet.supervise(|_| {
        runs += 1;
        assert!(runs > 1, "the first run fails");
        Ok(())
    });
    let part = &hub.health.parts()[&(Area::Station, STATION.to_owned())];
    assert!(part.error.as_ref().unwrap().contains("a fault in webtag"));
    assert!(runs == 2 && !catching_up.load(Ordering::Acquire));
}
