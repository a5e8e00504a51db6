//! The thread that records: it takes readings, closes minutes and days, and tells the others.

use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use super::backups::Backups;
use super::channels::{self, Channels};
use super::drivers::{self, Drivers};
use super::lock::Lock;
use super::recorder::Recorder;
use super::reload::Edits;
use super::systemd::Systemd;
use super::writer::Writer;
use super::{disk, memory, network, threads};
use crate::config::{Overrides, Settings};
use crate::error::Result;
use crate::hub::{Area, Doubt, Event, Hub, caught};
use crate::station::{self, STATION};
use crate::time::{Clock, MINUTE, Timestamp};

/// Events taken between two snapshots, at most.
const BATCH: usize = 4096;
/// How long a logger that sends nothing may hold up the minutes and the readings after its records.
const LOGGER_PATIENCE: Duration = Duration::from_secs(600);
/// Faults of the recorder, each within a minute of the last, after which the service gives up.
const MOST_FAULTS: u32 = 5;
const RECORDER: &str = "recorder";

struct Service {
    hub: Hub,
    overrides: Overrides,
    recorder: Recorder,
    edits: Edits,
    drivers: Option<Drivers>,
    channels: Option<Channels>,
    writer: Writer,
    backups: Backups,
    /// Whether the database has been deleted, and could not be written again.
    orphaned: bool,
    systemd: Systemd,
    /// When the drivers were started, or last sent a record from the logger.
    logger_heard: Instant,
    /// Whether the hub's snapshot is behind the recorder.
    stale: bool,
    /// Whether the site is to be made as soon as the hub has caught up.
    corrected: bool,
}

/// Runs until a signal says to stop.
pub fn run(_lock: Lock, settings: Arc<Settings>, overrides: Overrides, real: Clock) -> Result<()> {
    memory::share_one_heap();
    let server = network::bind(&settings)?;
    let edits = Edits::new(&settings.folder);
    let mut recorder = Recorder::open(Arc::clone(&settings), real.now())?;
    let clock = drivers::clock(&settings, real, recorder.newest());
    let (hub, inbox) = Hub::new(recorder.snapshot(clock.now()), clock);
    recorder.serve(Arc::clone(&hub.health));
    disk::check_place(&settings.folder, &hub.health);
    let mut service = Service {
        drivers: Some(drivers::start(&hub, recorder.newest())),
        channels: Some(channels::start(&hub)),
        writer: Writer::start(&hub)?,
        backups: Backups::default(),
        orphaned: false,
        systemd: Systemd::find(),
        logger_heard: Instant::now(),
        hub,
        overrides,
        recorder,
        edits,
        stale: true,
        corrected: false,
    };
    network::start(server, &service.hub)?;
    let ended = service.keep_recording(&inbox);
    service.stop(inbox).and(ended)
}

impl Service {
    /// After a panic, the recorder starts again from what is stored.
    fn keep_recording(&mut self, inbox: &Receiver<Event>) -> Result<()> {
        let (mut faults, mut started) = (0, Instant::now());
        while let Err(cause) = caught(|| self.record(inbox)) {
            faults = if started.elapsed().as_secs() < MINUTE as u64 { faults + 1 } else { 1 };
            started = Instant::now();
            // What it holds may be half changed, so it is not saved.
            self.recorder = Recorder::open(self.hub.settings(), self.hub.now())?;
            if faults == MOST_FAULTS {
                return Err(cause);
            }
            self.recorder.serve(Arc::clone(&self.hub.health));
            threads::note_restart(&self.hub.health, RECORDER);
            let text = format!("{cause}. The readings since the last save are lost");
            self.recorder.report_loss(RECORDER, text, self.hub.now());
            self.read_logger_again(inbox, 0);
        }
        Ok(())
    }

    /// Returns when it is told to stop.
    fn record(&mut self, inbox: &Receiver<Event>) {
        let mut looked = None;
        loop {
            self.hub.heartbeat.beat(Instant::now());
            self.systemd.alive();
            let to_next_second = 1000 - self.hub.now().millis().rem_euclid(1000);
            let first = inbox.recv_timeout(Duration::from_millis(to_next_second as u64)).ok();
            // Read before the inbox is emptied, so that no logger record can be left behind.
            let downloading = self.drivers.as_ref().is_some_and(Drivers::catching_up);
            let mut taken = 0;
            for event in first.into_iter().chain(inbox.try_iter()).take(BATCH) {
                taken += 1;
                match event {
                    Event::Reading(reading) => {
                        if reading.logged.is_some() {
                            self.logger_heard = Instant::now();
                        }
                        self.recorder.receive(*reading, &self.hub.health);
                    }
                    Event::Missed(missed, answer) => {
                        let filled = self.recorder.fill(&missed, self.hub.now());
                        self.corrected |= filled.as_ref().is_ok_and(|it| it.records > 0);
                        let _ = answer.send(filled);
                    }
                    Event::DataChanged => self.corrected = true,
                    Event::Reload => self.reload(),
                    Event::Stop => return,
                }
            }
            self.stale |= taken > 0;
            if let Some(moved) = self.recorder.check_clock(&self.hub.health) {
                self.read_logger_again(inbox, moved);
                continue;
            }
            let now = self.hub.now();
            let before = looked.replace(now);
            let is_new = |period| before.map(|it| it.floor(period)) != Some(now.floor(period));
            if is_new(1) && self.edits.settled() {
                self.reload();
            }
            if is_new(if self.orphaned { MINUTE } else { 1 }) {
                self.guard_history();
            }
            if is_new(MINUTE) {
                disk::check_space(&self.hub.settings().folder, &self.hub.health);
            }
            if (!downloading || self.logger_is_overdue()) && taken < BATCH {
                self.release_held_readings();
                self.share_the_present();
            }
        }
    }

    fn guard_history(&mut self) {
        let (health, now) = (Arc::clone(&self.hub.health), self.hub.now());
        let rescued = self.recorder.rescue(&health, now);
        self.orphaned = rescued.is_none();
        if rescued == Some(true) {
            // The other threads still have the old file open. New settings restart the destinations.
            self.channels.take().into_iter().for_each(Channels::stop);
            self.recorder.reload(Arc::new(Settings::clone(&self.hub.settings())), now);
            self.hub.share(self.recorder.snapshot(now));
            self.channels = Some(channels::start(&self.hub));
        }
        if !self.orphaned {
            self.backups.tick(&self.hub.settings(), &health, now);
        }
    }

    /// Starts the drivers again from the newest reading, after the time has `moved` by so many
    /// milliseconds or has become known.
    fn read_logger_again(&mut self, inbox: &Receiver<Event>, moved: i64) {
        // Emptied first as well, since a driver that waits for room cannot stop.
        let mut waiting: Vec<_> = inbox.try_iter().take(BATCH).collect();
        self.drivers.take().into_iter().for_each(Drivers::stop);
        waiting.extend(inbox.try_iter().take(BATCH));
        let now = self.hub.now();
        for event in waiting {
            match event {
                Event::Reading(mut reading) if reading.logged.is_none() => {
                    // It was dated either just before the move or just after.
                    let shifted = Timestamp::from_millis(reading.time.millis() + moved);
                    if now.since(shifted).abs() < now.since(reading.time).abs() {
                        reading.time = shifted;
                    }
                    self.recorder.receive(*reading, &self.hub.health);
                }
                Event::Reading(_) => {}
                other => drop(self.hub.offer(other)),
            }
        }
        self.start_drivers();
    }

    fn start_drivers(&mut self) {
        self.drivers = Some(drivers::start(&self.hub, self.recorder.newest()));
        self.logger_heard = Instant::now();
    }

    fn logger_is_overdue(&self) -> bool {
        self.logger_heard.elapsed() > LOGGER_PATIENCE
    }

    /// They would hide the logger's older records, so a station that is failing gets time to answer.
    fn release_held_readings(&mut self) {
        let is_failing = || {
            let station = self.hub.health.parts().remove(&(Area::Station, STATION.to_owned()));
            station.is_some_and(|part| part.error.is_some())
        };
        if self.recorder.held() > 0 && (!is_failing() || self.logger_is_overdue()) {
            self.recorder.release(self.hub.now());
        }
    }

    fn share_the_present(&mut self) {
        let now = self.hub.now();
        if self.recorder.tick(now) | std::mem::take(&mut self.stale) {
            let snapshot = self.recorder.snapshot(now);
            self.corrected |= !Arc::ptr_eq(&snapshot.history, &self.hub.snapshot().history);
            self.hub.share(snapshot);
        }
        // Pages and reports would bear a date that is known to be wrong.
        let doubt = self.hub.health.timekeeper.doubt();
        if matches!(doubt, Some(Doubt::Unset | Doubt::Booting | Doubt::Stale(_))) {
            return;
        }
        if std::mem::take(&mut self.corrected) {
            self.writer.data_changed();
        }
        self.writer.tick();
    }

    fn reload(&mut self) {
        let (old, name) = (self.hub.settings(), "Cumulus.ini");
        let new = match self.edits.read(&old, &self.overrides) {
            Ok(new) => Arc::new(new),
            Err(cause) => {
                let outcome = format_args!("the old settings stay in use: {cause}");
                return self.hub.health.failed(Area::Settings, name, outcome);
            }
        };
        self.hub.health.succeeded(Area::Settings, name);
        let now = self.hub.now();
        self.recorder.reload(Arc::clone(&new), now);
        self.hub.share(self.recorder.snapshot(now));
        let other_drivers = station::differ(&old, &new);
        if other_drivers
            || (&new.station, new.zone().name(), &new.server)
                != (&old.station, old.zone().name(), &old.server)
        {
            self.drivers.take().into_iter().for_each(Drivers::stop);
            self.start_drivers();
        }
        if other_drivers
            || (&new.channels, new.zone().name(), new.calendar.rollover)
                != (&old.channels, old.zone().name(), old.calendar.rollover)
        {
            self.channels.take().into_iter().for_each(Channels::stop);
            self.channels = Some(channels::start(&self.hub));
        }
        tracing::info!("settings reloaded");
    }

    /// Stores what has arrived before anything that could be slow.
    fn stop(mut self, inbox: Receiver<Event>) -> Result<()> {
        self.systemd.stopping();
        self.channels.into_iter().for_each(Channels::stop);
        for event in inbox.try_iter().take(BATCH) {
            if let Event::Reading(reading) = event {
                self.recorder.receive(*reading, &self.hub.health);
            }
        }
        drop(inbox);
        // During a download they are left to the logger, whose older records they would hide.
        if !self.drivers.as_ref().is_some_and(Drivers::catching_up) {
            self.recorder.release(self.hub.now());
        }
        if let held @ 1.. = self.recorder.held() {
            tracing::warn!("{held} readings are lost, because their time was still in doubt");
        }
        self.recorder.rescue(&self.hub.health, self.hub.now());
        let stored = self.recorder.flush();
        self.drivers.into_iter().for_each(Drivers::stop);
        self.writer.stop();
        tracing::info!("stopped");
        stored
    }
}
