//! `[DataGS]`: one setting for each of DataGS's arguments.

mod map;

use std::net::{IpAddr, Ipv4Addr};
use std::path::PathBuf;
use std::sync::Arc;

pub use map::Channel;

use super::{Reader, settings};
use crate::{folder, text};

/// Bytes in a channel map.
const MAP_LIMIT: u64 = 1 << 20;

settings! {
    pub SETTINGS;
    ["DataGS", Channels, "DataGS"]
    /// The TCP port on which records and packets are taken in. It is DataGS's `-l`.
    LISTEN_PORT: u16 = "ListenPort", "Port", whole(0, 65_535).usually("off");
    /// Which computers can reach these ports. 0.0.0.0 lets others in, and there is no login.
    BIND: String = "Bind", "Listen on", like("an address like 0.0.0.0").default("127.0.0.1");
    /// How long a client may be silent before it is dropped. It is DataGS's `-t`.
    IDLE: u32 = "SocketTimeout", "Time-out", whole(1, 86_400).unit("seconds").default("62");
    /// A serial line on which packets come. It is DataGS's `-r`.
    SERIAL_PORT: String = "SerialPort", "Serial port", text().usually("off");
    /// The speed of the serial line. It is DataGS's `-R`.
    SERIAL_SPEED: u32 = "SerialSpeed", "Serial speed", whole(300, 4_000_000).unit("baud").default("9600");
    /// How long records are gathered into one value. It is DataGS's `-i`.
    INTERVAL: u32 = "IntervalMs", "Interval", whole(100, 86_400_000).unit("milliseconds").default("1000");
    /// The file that lists the channels. After you edit it, save Cumulus.ini or send SIGHUP. It is
    /// DataGS's `-c`.
    MAP: PathBuf = "ChannelMap", "Channel map", path();
    /// Take in channels that the map does not list. They are not logged. It is DataGS's `-a`.
    ALL: bool = "ProcessAllData", "Take every channel", switch(true).usually("1 if there is no map");
    /// How far back the routes `recent` and `dayStats` go. It is DataGS's `-H`.
    HISTORY: u32 = "HistoryHours", "History", whole(0, 24 * 31).unit("hours").default("24");
    /// A folder in which to write the daily CSV files as well. The routes do not need it. It is
    /// DataGS's `-w`.
    LOGS: PathBuf = "LogDirectory", "Log folder", path();
    /// A second port with DataGS's routes and pages. The routes are on the main port anyway. It is
    /// DataGS's `-j`.
    HTTP_PORT: u16 = "HttpPort", "Second web port", whole(0, 65_535).usually("off").unset(|it| it == 0.0);
    /// The folder of pages on the second port. It is DataGS's `-b`.
    PAGES: PathBuf = "DocumentRoot", "Folder of pages", path().usually("web/");
    /// The JSON file behind `/data/configuration.json`. Changing it by POST needs the token.
    PAGE_SETTINGS: PathBuf = "ConfigFile", "Pages' settings", path();
    /// If this names a file, the pages' settings can be changed only while that file exists.
    PAGE_LOCK: PathBuf = "ConfigLockFile", "Lock on the pages' settings", path();
}

#[derive(Debug, Clone, PartialEq)]
pub struct Channels {
    pub bind: IpAddr,
    pub listen_port: Option<u16>,
    pub idle_seconds: u32,
    pub interval_millis: u32,
    pub serial_port: Option<String>,
    pub serial_speed: u32,
    pub map_file: Option<PathBuf>,
    /// By `sortOrder`, then by id.
    pub map: Vec<Arc<Channel>>,
    /// Take in channels that the map does not list.
    pub process_all: bool,
    pub history_hours: u32,
    pub log_folder: Option<PathBuf>,
    pub http_port: Option<u16>,
    pub document_root: Option<PathBuf>,
    pub page_settings: Option<PathBuf>,
    pub page_settings_lock: Option<PathBuf>,
}

impl Channels {
    pub fn read(reader: &Reader) -> Self {
        let map_file = reader.given(&MAP);
        let load = |path: &PathBuf| {
            let bytes = folder::read_limited(path, MAP_LIMIT)?;
            map::parse(path, &text::decode(&bytes).text)
        };
        let map = map_file.as_ref().map_or(Ok(Vec::new()), load);
        Self {
            bind: reader.parsed(&BIND, |it| it.parse().ok()).unwrap_or(Ipv4Addr::LOCALHOST.into()),
            listen_port: reader.given(&LISTEN_PORT),
            idle_seconds: reader.get(&IDLE),
            interval_millis: reader.get(&INTERVAL),
            serial_port: reader.given(&SERIAL_PORT),
            serial_speed: reader.get(&SERIAL_SPEED),
            map: map.inspect_err(|cause| reader.warn(&MAP, cause)).unwrap_or_default(),
            process_all: reader.given(&ALL).unwrap_or(map_file.is_none()),
            map_file,
            history_hours: reader.get(&HISTORY),
            log_folder: reader.given(&LOGS),
            http_port: reader.given(&HTTP_PORT),
            document_root: reader.given(&PAGES),
            page_settings: reader.given(&PAGE_SETTINGS),
            page_settings_lock: reader.given(&PAGE_LOCK),
        }
    }

    /// Whether any input is switched on.
    pub fn gathers(&self) -> bool {
        self.listen_port.is_some() || self.serial_port.is_some()
    }

    /// A listed channel by its id, or by the letter whose code is its id.
    pub fn find(&self, id: &str) -> Option<&Arc<Channel>> {
        let listed = |id: &str| self.map.iter().find(|channel| channel.id == id);
        listed(id).or_else(|| listed(&coded(id)?))
    }

    /// Like [`find`](Self::find), but any id will do if unlisted channels are taken in.
    pub fn accept(&self, id: &str) -> Option<Arc<Channel>> {
        let unlisted = || Arc::new(Channel::unlisted(coded(id).unwrap_or_else(|| id.to_owned())));
        self.find(id).cloned().or_else(|| self.process_all.then(unlisted))
    }
}

/// `V` as `86`.
fn coded(id: &str) -> Option<String> {
    matches!(id.as_bytes(), [b'A'..=b'~']).then(|| id.as_bytes()[0].to_string())
}
