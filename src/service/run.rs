//! The thread that records: it takes readings, closes minutes and days, and tells the others.

use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::thread::JoinHandle;
use std::time::Duration;

use super::channels::{self, Channels};
use super::drivers::{self, Drivers};
use super::lock::Lock;
use super::recorder::Recorder;
use super::reload::Edits;
use super::writer::Writer;
use super::{memory, network};
use crate::config::{Overrides, Settings};
use crate::error::{Error, Result};
use crate::hub::{Area, Event, Hub};
use crate::station;
use crate::time::Clock;

/// Events taken between two snapshots, at most.
const BATCH: usize = 4096;

struct Service {
    hub: Hub,
    overrides: Overrides,
    recorder: Recorder,
    edits: Edits,
    drivers: Option<Drivers>,
    channels: Option<Channels>,
    writer: Writer,
    http: JoinHandle<()>,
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
    let mut service = Service {
        drivers: Some(drivers::start(&hub, recorder.newest())),
        channels: Some(channels::start(&hub)),
        writer: Writer::start(&hub)?,
        http: network::start(server, &hub)?,
        hub,
        overrides,
        recorder,
        edits,
        stale: true,
        corrected: false,
    };
    let ended = service.record(&inbox);
    service.stop(inbox).and(ended)
}

impl Service {
    fn record(&mut self, inbox: &Receiver<Event>) -> Result<()> {
        let mut second = None;
        loop {
            let to_next_second = 1000 - self.hub.now().millis().rem_euclid(1000);
            let first = inbox.recv_timeout(Duration::from_millis(to_next_second as u64)).ok();
            // Read before the inbox is emptied, so that no logger record can be left behind.
            let downloading = self.drivers.as_ref().is_some_and(Drivers::catching_up);
            let mut taken = 0;
            for event in first.into_iter().chain(inbox.try_iter()).take(BATCH) {
                taken += 1;
                match event {
                    Event::Reading(reading) => self.recorder.take(*reading, self.hub.now()),
                    Event::DataChanged => self.corrected = true,
                    Event::Reload => self.reload(),
                    Event::Stop => return Ok(()),
                }
            }
            self.stale |= taken > 0;
            let now = self.hub.now();
            let new_second = second.replace(now.seconds()) != Some(now.seconds());
            if new_second {
                self.look_around()?;
            }
            if !downloading && taken < BATCH {
                self.catch_up_hub();
            }
        }
    }

    fn look_around(&mut self) -> Result<()> {
        if self.edits.settled() {
            self.reload();
        }
        if self.writer.has_died() || self.http.is_finished() {
            return Err(Error::new("stopping, because a part of the service has failed"));
        }
        Ok(())
    }

    fn catch_up_hub(&mut self) {
        let now = self.hub.now();
        if self.recorder.tick(now) | std::mem::take(&mut self.stale) {
            let snapshot = self.recorder.snapshot(now);
            self.corrected |= !Arc::ptr_eq(&snapshot.history, &self.hub.snapshot().history);
            self.hub.share(snapshot);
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
            self.drivers = Some(drivers::start(&self.hub, self.recorder.newest()));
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
        self.channels.into_iter().for_each(Channels::stop);
        for event in inbox.try_iter().take(BATCH) {
            if let Event::Reading(reading) = event {
                self.recorder.take(*reading, self.hub.now());
            }
        }
        drop(inbox);
        let stored = self.recorder.flush();
        self.drivers.into_iter().for_each(Drivers::stop);
        self.writer.stop();
        tracing::info!("stopped");
        stored
    }
}
