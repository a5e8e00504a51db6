//! The settings of a Vantage console.

use super::fields::Bucket::{self, *};
use crate::config::{Reader, settings};
use crate::station::common::{TYPE, USE_LOGGER};
use crate::station::net::{self, Address};

settings! {
    pub SETTINGS;
    ["Station", Station, "Davis Vantage", when("", "Type", &["0", "1"])]
    /// How the console's logger is connected to this computer.
    BY_NETWORK: bool = "VP2ConnectionType", "Connection",
        choice(&["USB or serial", "WeatherLinkIP", "WeatherLinkIP (same as 1)"]).default("0");
    /// The port that the console is plugged into. webtag's udev rules also name a Davis USB
    /// logger's /dev/vantage.
    pub SERIAL_PORT: String = "ComportName", "Serial port",
        text().default(if cfg!(windows) { "COM1" } else { "/dev/ttyUSB0" }).when("", "Type", &["0", "1", "2"]);
    /// The speed of the serial line, as it is set on the console.
    BAUD: u32 = "DavisBaudRate", "Baud rate", whole(1200, 19_200).default("19200");
    /// The address of the WeatherLinkIP or WeatherLink Live on your network.
    pub ADDRESS: String = "VP2IPAddr", "Davis device's address", like(net::ADDRESS).when("", "Type", &["0", "1", "11"]);
    /// The port on which the WeatherLinkIP listens.
    TCP_PORT: u16 = "VP2TCPPort", "WeatherLinkIP's port", whole(1, 65_535).default("22222");
    /// A WeatherLinkIP talks to one program at a time. It is left free for this long each minute,
    /// so that it can upload to Davis.
    RELEASE: u32 = "VP2PeriodicDisconnectInterval", "Leave it free for", whole(0, 50).unit("seconds").default("0");
    /// Also read the 10-minute gust, the station pressure and THSW, where the firmware has them.
    LOOP2: bool = "UseDavisLoop2", "Read LOOP2 packets", switch(true);
    /// Each minute, read how many radio packets the console has received and missed.
    RECEPTION: bool = "DavisReadReceptionStats", "Read reception counts", switch(true);
    /// The rain in one tip of the collector, if the console's own setting is not to be used.
    BUCKET: i32 = "VPrainGaugeType", "Rain collector",
        choice_from(-1, &["Ask the console", "0.2 mm", "0.01 in", "0.1 mm", "0.001 in"]).default("-1");
    /// Set the console's clock at the start and once a day, if it is over 5 seconds out.
    SET_CLOCK: bool = "SyncDavisClock", "Keep the console's clock right", switch(false);
    /// The hour of the day at which the console's clock is set.
    CLOCK_HOUR: u32 = "ClockSettingHour", "Set the clock at", whole(0, 23).default("4");
    /// Make the console log as often as webtag does. This clears its logger, after the records have
    /// been fetched.
    SET_INTERVAL: bool = "DavisSetLoggerInterval", "Set the logger's interval", switch(false);
    /// Have an old console read its barometer each minute, and not each quarter of an hour.
    FORCE_BAROMETER: bool = "ForceVPBarUpdate", "Read the barometer each minute", switch(false);
}

/// How a console is connected.
#[derive(Clone)]
pub enum Cable {
    Serial { port: String, baud: u32 },
    Network(Option<Address>),
}

#[derive(Clone)]
pub struct Options {
    pub cable: Cable,
    /// The first Vantage Pro has neither LOOP2 nor a firmware number.
    pub is_first_model: bool,
    pub use_logger: bool,
    pub loop2: bool,
    pub reception: bool,
    pub bucket: Option<Bucket>,
    /// The hour at which the console's clock is put right, if it is.
    pub clock_hour: Option<u32>,
    pub set_interval: bool,
    pub force_barometer: bool,
    pub release_seconds: u32,
}

impl Options {
    pub fn read(reader: &Reader) -> Self {
        let serial = Cable::Serial { port: reader.get(&SERIAL_PORT), baud: reader.get(&BAUD) };
        let network = Cable::Network(Address::read(reader, &ADDRESS, reader.get(&TCP_PORT)));
        let (by_network, release) = (reader.get(&BY_NETWORK), reader.get(&RELEASE));
        let buckets = [FifthMillimetre, HundredthInch, TenthMillimetre, ThousandthInch];
        Self {
            cable: if by_network { network } else { serial },
            is_first_model: reader.get(&TYPE) == 0,
            use_logger: reader.get(&USE_LOGGER),
            loop2: reader.get(&LOOP2),
            reception: reader.get(&RECEPTION),
            bucket: usize::try_from(reader.get(&BUCKET)).ok().map(|number| buckets[number]),
            clock_hour: reader.get(&SET_CLOCK).then_some(reader.get(&CLOCK_HOUR)),
            set_interval: reader.get(&SET_INTERVAL),
            force_barometer: reader.get(&FORCE_BAROMETER),
            release_seconds: if by_network { release } else { 0 },
        }
    }
}
