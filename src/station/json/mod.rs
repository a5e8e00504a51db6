//! MX's JSON station, by which any other program can supply readings.

pub(super) mod document;
mod mqtt;

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::awaited::AwaitedUploads;
use super::counter::Counter;
use super::driver::{Companion, Driver, Needs, StationType};
use super::extra::{self, Lent};
use super::outlet::{EXTRA_SENSORS, Outlet};
use crate::config::{Reader, Row, settings};
use crate::error::{Context, Error, Result};
use crate::folder;
use crate::time::Timestamp;
use crate::weather::{Quantity, Reading};

/// Bytes in a watched file.
const FILE_LIMIT: u64 = 256 << 10;
/// Seconds after which a document no longer tells of the present.
const STALE: f64 = 900.0;
/// A look at a file's time and size costs next to nothing, and unlike the system's notices it
/// works on network shares and when the file is replaced.
const LOOK: Duration = Duration::from_millis(500);

/// Makes readings of one program's documents.
#[derive(Default)]
pub struct Station {
    strikes: Counter,
}

impl Station {
    pub fn take(&mut self, bytes: &[u8], now: Timestamp) -> Result<Reading> {
        let document::Document { mut values, facts, updated } = document::decode(bytes)?;
        if let Some(updated) = updated.filter(|updated| now.since(*updated) > STALE) {
            return Err(Error::new(format_args!(
                "`lastupdated` is {updated}, too long ago for a live reading; correct the \
                 sender's clock, or leave the field out"
            )));
        }
        self.strikes.take_gain(&mut values, Quantity::LightningStrikes);
        Ok(Reading { values, facts, ..Reading::new(now) })
    }
}

settings! {
    SETTINGS;
    ["", Station, ""]
    /// How the readings arrive. By HTTP they are posted to `/station/json`, or to
    /// `/station/jsonextra` for a second station.
    CONNECTION: u8 = "ConnectionType", "JSON arrives by", choice(&["A file", "HTTP", "MQTT"]).default("1");
    /// The file in which the other program keeps its readings. It is read each time that it changes.
    FILE: PathBuf = "SourceFile", "JSON file", path().when("", "ConnectionType", &["0"]);
    /// How long the other program is given to finish writing the file.
    DELAY: u64 = "FileDelay", "Wait before reading", whole(0, 10_000).unit("milliseconds")
        .default("200").when("", "ConnectionType", &["0"]);
}

const FIRST: &str = "JsonStation";
const SECOND: &str = "JsonExtraStation";

/// The rows for MQTT, in both sections. MX encrypts the first station's login alone.
pub const MQTT_SETTINGS: [&[Row]; 2] = [
    &{
        let mut rows = Row::all_under::<7>(mqtt::SETTINGS, FIRST, "JSON station");
        (rows[5].encrypted, rows[6].encrypted) = (true, true);
        rows
    },
    &Row::all_under::<7>(mqtt::SETTINGS, SECOND, "A second station's sensors"),
];

pub const JSON: StationType = StationType {
    number: 21,
    name: "JSON station",
    settings: &Row::all_under::<3>(SETTINGS, FIRST, "JSON station"),
    needs: Needs::Nothing,
    open: |reader| Source::open(reader, FIRST).unwrap_or(Box::new(AwaitedUploads("json"))),
    history: |_| Vec::new(),
};

pub const SECOND_STATION: Companion = Companion {
    settings: &Row::all_under::<3>(SETTINGS, SECOND, "A second station's sensors"),
    open: |reader| {
        let driver = Source::open(reader, SECOND).filter(|_| reader.get(&extra::JSON));
        driver.map(|driver| (EXTRA_SENSORS, driver)).into_iter().collect()
    },
};

/// Whether the first station's readings come by HTTP.
pub fn is_posted(reader: &Reader) -> bool {
    reader.within(FIRST).get(&CONNECTION) == 1
}

/// The first station or the second, however its documents come.
struct Source {
    section: &'static str,
    lent: Lent,
    station: Station,
}

impl Source {
    /// `None` when the readings come by HTTP.
    fn open(reader: &Reader, section: &'static str) -> Option<Box<dyn Driver>> {
        let source = || Self { section, lent: Lent::read(reader), station: Station::default() };
        let reader = reader.within(section);
        let (path, delay) = (reader.given(&FILE), Duration::from_millis(reader.get(&DELAY)));
        let watcher = Watcher { source: source(), path, delay, seen: None };
        let subscriber = mqtt::Subscriber::read(&reader, source());
        match reader.get(&CONNECTION) {
            0 => Some(Box::new(watcher)),
            2 => Some(Box::new(subscriber)),
            _ => None,
        }
    }

    fn take(&mut self, bytes: &[u8], now: Timestamp) -> Result<Reading> {
        let reading = self.station.take(bytes, now)?;
        Ok(if self.section == SECOND { self.lent.take(&reading) } else { reading })
    }

    fn deliver(&self, reading: Result<Reading>, outlet: &mut Outlet) {
        match reading {
            Ok(reading) => drop(outlet.send(reading)),
            Err(cause) => {
                outlet.bad_packet();
                outlet.trouble(cause);
            }
        }
    }
}

/// Reads a file each time that it changes.
struct Watcher {
    source: Source,
    path: Option<PathBuf>,
    delay: Duration,
    /// The time and size of the file when it was last read.
    seen: Option<(SystemTime, u64)>,
}

impl Watcher {
    fn read(&mut self, path: &Path, written: SystemTime, outlet: &Outlet) -> Result<Reading> {
        let since_1970 = written.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        if outlet.now().seconds() as f64 - since_1970.as_secs_f64() > STALE {
            return Err(Error::file(path, "has not been written lately; is its program running?"));
        }
        let bytes = folder::read_limited(path, FILE_LIMIT)?;
        self.source.take(&bytes, outlet.now()).in_file(path)
    }
}

impl Driver for Watcher {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        outlet.caught_up();
        let section = self.source.section;
        let unset = || Error::new(format_args!("set [{section}] SourceFile to the file to watch"));
        let path = self.path.clone().ok_or_else(unset)?;
        let look = || path.metadata().and_then(|it| Ok((it.modified()?, it.len()))).in_file(&path);
        loop {
            let state = look()?;
            // A file that is still changing after the delay is left for the next look.
            if self.seen != Some(state) && outlet.sleep(self.delay) && look()? == state {
                self.seen = Some(state);
                let reading = self.read(&path, state.0, outlet);
                self.source.deliver(reading, outlet);
            }
            if !outlet.sleep(LOOK) {
                return Ok(());
            }
        }
    }
}
