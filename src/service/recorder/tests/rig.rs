//! A computer whose clock can be wrong, and the service's loop on it, with no threads.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI64};

use super::super::Recorder;
use crate::config::Settings;
use crate::hub::Health;
use crate::store::{Needs, Store};
use crate::time::{Clock, Computer, Timestamp};
use crate::weather::{Reading, Snapshot};

/// Times are seconds.
#[derive(Default)]
pub struct Machine {
    true_time: AtomicI64,
    /// How far the wall clock is ahead of the true time.
    error: AtomicI64,
    booted: AtomicI64,
    has_time_server: AtomicBool,
}

impl Computer for Machine {
    fn uptime(&self) -> i64 {
        (self.true_time.load(Relaxed) - self.booted.load(Relaxed)) * 1000
    }

    fn is_synchronised(&self) -> bool {
        self.has_time_server.load(Relaxed) && self.error.load(Relaxed) == 0
    }

    fn boot(&self) -> Option<String> {
        Some(self.booted.load(Relaxed).to_string())
    }
}

/// What the service needs of a station's driver.
pub trait Logger {
    /// What the station's own clock shows, if it has one that can be asked.
    fn time(&self, true_time: Timestamp) -> Option<Timestamp>;
    /// The records after a time, when the service takes the present to be `now`.
    fn records(
        &self,
        after: Option<Timestamp>,
        true_time: Timestamp,
        now: Timestamp,
    ) -> Vec<Reading>;
}

pub struct Rig {
    machine: Arc<Machine>,
    pub settings: Arc<Settings>,
    pub health: Arc<Health>,
    pub recorder: Recorder,
    pub logger: Option<Box<dyn Logger>>,
}

impl Rig {
    /// A new station, on a computer that booted a day ago and whose clock is out by `error`.
    pub fn new(settings: &str, true_time: Timestamp, error: i64) -> Self {
        let settings = Arc::new(Settings::from_text(&format!("{settings}\n[Data]\nBackups=0")));
        let machine = Arc::new(Machine::default());
        machine.true_time.store(true_time.seconds(), Relaxed);
        machine.booted.store(true_time.seconds() - 86_400, Relaxed);
        machine.error.store(error, Relaxed);
        let (health, recorder) = start(&machine, &settings, Store::in_memory().unwrap());
        Self { machine, settings, health, recorder, logger: None }
    }

    pub fn true_time(&self) -> Timestamp {
        Timestamp::from_seconds(self.machine.true_time.load(Relaxed))
    }

    /// Lets time pass, with nothing running.
    pub fn pass(&self, seconds: i64) {
        self.machine.true_time.fetch_add(seconds, Relaxed);
    }

    pub fn clock_error(&self) -> i64 {
        self.machine.error.load(Relaxed)
    }

    pub fn set_clock_error(&self, seconds: i64) {
        self.machine.error.store(seconds, Relaxed);
    }

    pub fn set_time_server(&self, is_reached: bool) {
        self.machine.has_time_server.store(is_reached, Relaxed);
    }

    pub fn boot(&self) {
        self.machine.booted.store(self.true_time().seconds() - 30, Relaxed);
    }

    /// Starts the service again, with only what it has saved.
    pub fn restart(self) -> Self {
        let (health, recorder) = start(&self.machine, &self.settings, self.recorder.store);
        let mut rig = Self { health, recorder, ..self };
        rig.download();
        rig.turn();
        rig
    }

    /// A live reading, which the service dates.
    pub fn send(&mut self, mut reading: Reading) {
        self.tell_station_time();
        reading.time = self.health.timekeeper.now();
        self.recorder.receive(reading, &self.health);
        self.turn();
    }

    /// One turn of the service's loop.
    pub fn turn(&mut self) {
        while self.recorder.check_clock(&self.health).is_some() {
            self.download();
        }
        let now = self.health.timekeeper.now();
        self.recorder.release(now);
        self.recorder.tick(now);
    }

    pub fn download(&mut self) {
        self.tell_station_time();
        let Some(logger) = &self.logger else { return };
        let now = self.health.timekeeper.now();
        let records = logger.records(self.recorder.newest(), self.true_time(), now);
        for record in records.into_iter().filter(|record| record.time <= now) {
            self.recorder.receive(record, &self.health);
        }
    }

    pub fn store(&self) -> &Store {
        &self.recorder.store
    }

    /// The station as a command would read it, after a save.
    pub fn stored(&mut self) -> Snapshot {
        self.recorder.tick(self.true_time().ceil(60));
        self.recorder.flush().unwrap();
        self.store().snapshot(&self.settings, self.true_time().ceil(60), Needs::ALL).unwrap()
    }

    fn tell_station_time(&self) {
        let shown = self.logger.as_ref().and_then(|logger| logger.time(self.true_time()));
        shown.into_iter().for_each(|time| self.health.timekeeper.station_says(time));
    }
}

fn start(
    machine: &Arc<Machine>,
    settings: &Arc<Settings>,
    store: Store,
) -> (Arc<Health>, Recorder) {
    let own = Arc::clone(machine);
    let wall =
        move || Timestamp::from_seconds(own.true_time.load(Relaxed) + own.error.load(Relaxed));
    let health = Arc::new(Health::new(Clock::new(wall).on(Arc::clone(machine) as _)));
    let mut recorder =
        Recorder::with_store(store, Arc::clone(settings), health.timekeeper.now()).unwrap();
    recorder.serve(Arc::clone(&health));
    (health, recorder)
}
