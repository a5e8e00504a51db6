//! Davis Vantage Pro, Pro2 and Vue, on a serial or USB logger or a WeatherLinkIP.

pub(super) mod archive;
mod console;
pub(super) mod crc;
mod dial;
mod download;
mod fields;
mod forecast;
mod link;
pub(super) mod options;
pub(super) mod packet;
pub(super) mod setup;

use std::time::Duration;

pub use console::Console;
use dial::Dial;
use download::Download;
pub use fields::Bucket;
pub use options::Options;
pub(super) use packet::note_batteries;
use packet::{Framer, Packet};
pub use setup::{INTERVALS, Setup};

use super::counter::Counter;
use super::driver::{Driver, Needs, StationType};
use super::outlet::Outlet;
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::time::{Date, LocalTime, MINUTE, Timelike, Timestamp};
use crate::weather::{Fact, Facts, Quantity, Reading};

/// Packets asked for at a time: a minute's worth.
const BATCH: usize = 24;
/// Packets come every 2.5 seconds, so after this many a silent console is woken again.
const SILENT_SECONDS: u32 = 8;
/// Reads of a batch that may bring bytes but no packet.
const NOISE_LIMIT: usize = 2 * packet::LENGTH * BATCH;
/// Seconds without a packet after which the logger may hold what we missed.
const GAP: f64 = 120.0;
/// Seconds by which the console's clock may be out before it is set.
const CLOCK_TOLERANCE: f64 = 5.0;

pub const VANTAGE: StationType = StationType {
    number: 1,
    name: "Davis Vantage Pro2 or Vue",
    settings: options::SETTINGS,
    needs: Needs::Settings(&[options::SERIAL_PORT.row]),
    open: |reader| {
        Box::new(Vantage {
            options: Options::read(reader),
            clock_checked: None,
            loop2: false,
            evaporation: Counter::default(),
            news: Facts::default(),
        })
    },
    history: |_| Vec::new(),
};
pub const FIRST_VANTAGE: StationType =
    StationType { number: 0, name: "Davis Vantage Pro", ..VANTAGE };

struct Vantage {
    options: Options,
    /// The date on which the console's clock was last checked.
    clock_checked: Option<Date>,
    loop2: bool,
    evaporation: Counter,
    /// Facts that wait for the next packet.
    news: Facts,
}

impl Vantage {
    fn catch_up(
        &mut self,
        console: &mut Console,
        setup: &Setup,
        outlet: &mut Outlet,
    ) -> Result<()> {
        let shown = ask_time(console, outlet)?;
        if !self.options.use_logger || !outlet.timekeeper().takes_records() {
            return Ok(());
        }
        // What evaporated meanwhile is in the records.
        self.evaporation = Counter::default();
        let settings = outlet.settings();
        let dial = Dial::new(settings.zone(), shown, outlet.now());
        let interval = u32::from(setup.interval_minutes) * 60;
        let outcome = Download { hardware: setup.hardware, interval, dial }.run(console, outlet);
        (0..std::mem::take(&mut console.damaged)).for_each(|_| outlet.bad_packet());
        console.doze();
        outcome
    }

    /// Only after a download, because it clears the logger.
    fn match_interval(
        &self,
        console: &mut Console,
        setup: &mut Setup,
        outlet: &Outlet,
    ) -> Result<()> {
        let wanted = u8::try_from(outlet.settings().station.log_minutes).unwrap_or_default();
        let differs = wanted != setup.interval_minutes && INTERVALS.contains(&wanted);
        if differs && self.options.set_interval && may_set(outlet) {
            console.set_interval(wanted)?;
            setup.interval_minutes = wanted;
            tracing::info!("set the console to log every {wanted} minutes");
        }
        Ok(())
    }

    /// Checks the console's clock at the start, and then each day at the owner's hour.
    fn keep_time(&mut self, console: &mut Console, outlet: &Outlet) -> Result<()> {
        let settings = outlet.settings();
        let (zone, hour) = (settings.zone(), self.options.clock_hour.filter(|_| outlet.may_change));
        let local = zone.local(outlet.now());
        let is_due = |last| last != local.date() && local.hour() >= hour.unwrap_or(0);
        if !self.clock_checked.is_none_or(is_due) && outlet.timekeeper().doubt().is_none() {
            return Ok(());
        }
        let shown = ask_time(console, outlet)?.map(Timestamp::from_utc).unwrap_or_default();
        // It may be the computer that is wrong, so the check stays due.
        if outlet.may_change && !may_set(outlet) {
            return Ok(());
        }
        let error = shown.since(Timestamp::from_utc(zone.local(outlet.now()))).abs();
        if hour.is_some() && error > CLOCK_TOLERANCE {
            console.set_time(zone.local(outlet.now()))?;
            tracing::info!("set the console's clock, which was {error:.0} seconds out");
        } else if error > 5.0 * MINUTE as f64 {
            tracing::warn!(
                "the console's clock is {:.0} minutes out, which misplaces its logger's records; \
                 run `webtag station time`, or set [Station] SyncDavisClock=1",
                error / 60.0
            );
        }
        self.clock_checked = Some(local.date());
        Ok(())
    }

    fn request_packets(&mut self, console: &mut Console) -> Result<()> {
        let request = format!("LPS 3 {BATCH}\n");
        if self.loop2 {
            let accepted = console.attempt(|it| Ok(it.send(request.as_bytes())?.then_some(())))?;
            // Firmware before 1.90 has no LOOP2.
            self.loop2 = accepted.is_some();
        }
        if self.loop2 { Ok(()) } else { console.command(&format!("LOOP {BATCH}")) }
    }

    /// Reads a batch of packets. Returns `false` if it stopped at a gap in time, as when the
    /// computer has slept or its clock has been set.
    fn listen(
        &mut self,
        console: &mut Console,
        setup: &Setup,
        outlet: &mut Outlet,
    ) -> Result<bool> {
        self.request_packets(console)?;
        console.doze();
        let (mut framer, mut buffer) = (Framer::default(), [0; 256]);
        let (mut good, mut bad, mut silent, mut noise) = (0, 0, 0, 0);
        let mut last = outlet.now();
        // A WeatherLinkIP uploads to Davis at the start of a minute, if it is free then.
        let shares = self.options.release_seconds > 0;
        let release = if shares { last.floor(MINUTE).plus(MINUTE) } else { Timestamp::MAX };
        while good + bad < BATCH && silent < SILENT_SECONDS && noise < NOISE_LIMIT {
            let count = console.link.read(&mut buffer, Duration::from_secs(1))?;
            let now = outlet.now();
            if !outlet.is_open() || now.since(last) > GAP {
                return Ok(false);
            }
            (last, silent) = (now, if count == 0 { silent + 1 } else { 0 });
            noise += 1;
            framer.push(&buffer[..count]);
            while let Some(packet) = framer.take(setup.hardware) {
                if let Some(packet) = packet {
                    (good, noise) = (good + 1, 0);
                    outlet.send(self.reading(packet, &outlet.settings(), now));
                } else {
                    bad += 1;
                    outlet.bad_packet();
                }
            }
            if good > 0 && now >= release {
                break;
            }
        }
        if good == 0 {
            let name = &console.link.name;
            return Err(Error::new(format_args!("the console on {name} sends no sound packets")));
        }
        Ok(true)
    }

    fn reading(&mut self, packet: Packet, settings: &Settings, now: Timestamp) -> Reading {
        let Packet { mut values, mut facts, .. } = packet;
        self.evaporation.take_gain(&mut values, Quantity::Evapotranspiration);
        if self.loop2 && !packet.is_loop2 {
            // LOOP2 has the same average in tenths.
            values.set(Quantity::WindSpeed, None);
        }
        let storm = packet.storm_start.map(|date| settings.zone().midnight(date).seconds());
        facts.set(Fact::StormStart, storm.map(|start| start.to_string()).unwrap_or_default());
        let is_southern = settings.station.latitude < 0.0;
        let words = |rule| forecast::words(rule, is_southern, &settings.strings);
        if let Some(words) = packet.forecast_rule.and_then(words) {
            facts.set(Fact::Forecast, words);
        }
        facts.merge(&std::mem::take(&mut self.news));
        Reading { values, facts, ..Reading::new(now) }
    }
}

/// What the console's clock shows, which is also evidence of whether ours is right.
fn ask_time(console: &mut Console, outlet: &Outlet) -> Result<Option<LocalTime>> {
    let shown = console.time()?;
    // In the repeated hour of autumn, it is taken as the time that is nearer to ours.
    let (settings, after) = (outlet.settings(), outlet.now().plus(-30 * MINUTE));
    let instant = shown.map(|shown| settings.zone().instant_after(shown, Some(after)));
    instant.into_iter().for_each(|time| outlet.timekeeper().station_says(time));
    Ok(shown)
}

fn may_set(outlet: &Outlet) -> bool {
    outlet.may_change && outlet.timekeeper().may_set_station() && outlet.is_open()
}

impl Driver for Vantage {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        let options = self.options.clone();
        let mut console = Console::open(&options.cable)?;
        let mut setup = console.setup()?;
        setup.hardware.bucket = options.bucket.unwrap_or(setup.hardware.bucket);
        self.loop2 = options.loop2 && !options.is_first_model;
        self.news.set(Fact::Model, setup.model());
        if let Some(firmware) = console.firmware(!options.is_first_model)? {
            self.news.set(Fact::Firmware, firmware);
        }
        self.catch_up(&mut console, &setup, outlet)?;
        while outlet.is_open() {
            self.match_interval(&mut console, &mut setup, outlet)?;
            self.keep_time(&mut console, outlet)?;
            if options.reception {
                self.news.merge(&console.reception()?);
            }
            if options.force_barometer {
                console.ask("BARREAD", 1)?;
            }
            if !self.listen(&mut console, &setup, outlet)? && outlet.is_open() {
                self.catch_up(&mut console, &setup, outlet)?;
            }
            if options.release_seconds > 0 {
                drop(console);
                if !outlet.sleep(Duration::from_secs(options.release_seconds.into())) {
                    return Ok(());
                }
                console = Console::open(&options.cable)?;
            }
        }
        // Ends the packets, so that the console can sleep.
        console.link.write(b"\n")
    }
}
