//! Closes each interval, shares it, and stores it.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::Shared;
use crate::channel::Sensors;
use crate::channel::log::Log;
use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::hub::{Area, Doubt, Event, Hub, Stop};
use crate::station::{self, STATION};
use crate::store::Store;
use crate::store::channels::{ChannelRow, Layout};
use crate::time::{HOUR, Timestamp};
use crate::weather::channels::{Channels, Interval};

pub(super) const NAME: &str = "channels";

/// Tallies, of one channel in one interval, that may wait for a database that cannot be written.
const WAITING_LIMIT: usize = 200_000;

pub(super) struct Keeper {
    hub: Hub,
    settings: Arc<Settings>,
    store: Store,
    layout: Layout,
    channels: Channels,
    /// The store's revision when `channels` was read from it.
    revision: Option<i64>,
    /// Rows with no logged channel have been dropped up to here.
    pruned: Timestamp,
    /// Intervals that wait for the clock, each with how far the time had been moved at its end.
    held: VecDeque<(Interval, i64)>,
}

impl Keeper {
    /// Shares what is stored at once, so that the first pages have it.
    pub(super) fn open(hub: &Hub) -> Result<Self> {
        let settings = hub.settings();
        let mut keeper = Self {
            hub: hub.clone(),
            store: Store::open(&settings.folder.database())?,
            layout: Layout::of(&settings.channels),
            settings,
            channels: Channels::default(),
            revision: None,
            pruned: Timestamp::MIN,
            held: VecDeque::new(),
        };
        keeper.save()?;
        hub.share_channels(keeper.channels.clone());
        Ok(keeper)
    }

    pub(super) fn run(mut self, shared: &Shared, stop: &Stop) {
        let (hub, settings) = (self.hub.clone(), Arc::clone(&self.settings));
        let sensors = Sensors::new(&settings.channels);
        hub.health.report(Area::Channel, "channel map", &sensors);
        let (sensors, length) = (sensors.unwrap_or_default(), settings.channels.interval_millis);
        let period = || hub.now().floor(settings.pipeline.save_seconds);
        let (mut saved, mut going) = (period(), true);
        while going {
            // One millisecond more, lest a sleep that ends early make two intervals of one.
            let wait = i64::from(length) - hub.now().millis().rem_euclid(length.into()) + 1;
            going = stop.sleep(Duration::from_millis(wait as u64));
            let interval = self.close(shared);
            if let Some(mut reading) = sensors.reading(&interval) {
                reading.beside = station::number(&settings).is_some();
                if !reading.beside {
                    hub.health.succeeded(Area::Station, STATION);
                }
                hub.offer(Event::Reading(Box::new(reading)));
            }
            let most = WAITING_LIMIT / interval.heard.len().max(10);
            self.take(interval, most);
            let full = self.channels.unsaved.len() > most;
            if std::mem::replace(&mut saved, period()) != saved || full || !going {
                hub.health.report(Area::Channel, NAME, &self.save());
            }
            if full {
                // Half, so that a database that stays locked is not waited for at every interval.
                self.channels.unsaved.drain(..self.channels.unsaved.len() / 2);
            }
            hub.share_channels(self.channels.clone());
        }
    }

    /// Holds up to `most` intervals while the clock is wrong, and then dates them anew.
    fn take(&mut self, interval: Interval, most: usize) {
        let timekeeper = &self.hub.health.timekeeper;
        let moved = timekeeper.moved();
        self.held.push_back((interval, moved));
        if timekeeper.doubt().is_some_and(Doubt::holds_readings) {
            if self.held.len() > most {
                self.held.pop_front();
                self.hub.health.count(Area::Channel, NAME, "intervals lost to a wrong clock");
            }
            return;
        }
        for (mut interval, before) in self.held.drain(..) {
            interval.time = Timestamp::from_millis(interval.time.millis() + moved - before);
            self.channels.take(interval, &self.settings.calendar);
        }
    }

    fn close(&self, shared: &Shared) -> Interval {
        let mut gatherer = shared.lock();
        let counts = [gatherer.taken, gatherer.unlisted, gatherer.dropped];
        for (what, count) in
            ["values", "values not in the map", "bad records"].into_iter().zip(counts)
        {
            self.hub.health.gauge(Area::Channel, NAME, what, count);
        }
        let now = self.hub.now();
        // A stop can come in the same millisecond as the last interval's end.
        gatherer
            .close(Timestamp::from_millis(now.millis() + i64::from(now == self.channels.now.time)))
    }

    /// Stores the intervals that are waiting, and takes in what an import has added.
    fn save(&mut self) -> Result<()> {
        let wanted = &self.settings.channels;
        let mut stored = Vec::new();
        if !self.channels.unsaved.is_empty() {
            let oldest = self.hub.now().plus(-i64::from(wanted.history_hours) * HOUR);
            let oldest = if self.hub.health.clock_is_trusted() { oldest } else { self.pruned };
            self.store.write(|store| {
                store.put_intervals(&self.channels.unsaved, &self.layout, &self.settings)?;
                store.drop_unlogged(self.pruned..oldest)
            })?;
            (stored, self.pruned) = (std::mem::take(&mut self.channels.unsaved), oldest);
        }
        let revision = Some(self.store.revision()?);
        if revision != self.revision {
            self.channels.tracks = self.store.channels(Timestamp::MAX, &self.settings)?.tracks;
            self.revision = revision;
        }
        wanted.log_folder.as_ref().map_or(Ok(()), |folder| self.write_logs(folder, &stored))
    }

    fn write_logs(&self, folder: &Path, intervals: &[Arc<Interval>]) -> Result<()> {
        let zone = self.settings.zone();
        let log = Log::new(self.layout.ids[..self.layout.logged].to_vec(), &self.settings.channels);
        for day in intervals.chunk_by(|a, b| zone.date(a.time) == zone.date(b.time)) {
            let mut rows = String::new();
            day.iter().for_each(|it| log.push(&mut rows, &ChannelRow::of(it, &log.ids), zone));
            if !rows.is_empty() {
                let name = zone.date(day[0].time).to_string().replace('-', "");
                append(folder, &name, &log.header(), &rows)?;
            }
        }
        Ok(())
    }
}

/// Adds rows to the day's file. If that has other columns, they go to `NAME-2.csv` and so on.
fn append(folder: &Path, name: &str, header: &str, rows: &str) -> Result<()> {
    fs::create_dir_all(folder).in_file(folder)?;
    for number in 1..100 {
        let suffix = if number == 1 { String::new() } else { format!("-{number}") };
        let path = folder.join(format!("{name}{suffix}.csv"));
        let mut file =
            File::options().read(true).append(true).create(true).open(&path).in_file(&path)?;
        let mut start = Vec::new();
        (&file).take(header.len() as u64).read_to_end(&mut start).in_file(&path)?;
        if start.is_empty() || start == header.as_bytes() {
            let text = [if start.is_empty() { header } else { "" }, rows].concat();
            return file.write_all(text.as_bytes()).in_file(&path);
        }
    }
    Err(Error::file(folder, format_args!("too many logs for {name}")))
}
