//! The drivers, each with its settings. Decoding is a pure function of bytes.

mod awaited;
mod common;
mod counter;
pub mod davis;
#[cfg(any(test, feature = "internals"))]
pub mod decoders;
mod discover;
mod driver;
mod ecowitt;
mod extra;
pub mod forward;
mod history;
mod json;
mod mdns;
mod net;
mod oregon;
mod outlet;
mod polled;
mod rg11;
mod serial;
pub mod simulator;
mod tempest;
pub mod upload;
mod usb;
mod weatherlink;
mod web;

pub use common::{MODEL, TYPE, USE_LOGGER};
pub use discover::{Found, Search, discover};
use driver::Companion;
pub use driver::{Driver, Named, Needs, StationType};
pub use extra::Lent;
pub use history::History;
pub use outlet::{BAD_PACKETS, Outlet, STATION};
pub use simulator::Simulator;

use crate::config::setting::Choices;
use crate::config::{Reader, Row, Settings};
use crate::error::{Error, Result};

/// Every station that has a driver, in the order in which `init` offers them.
pub const TYPES: &[StationType] = &[
    simulator::SIMULATOR,
    davis::VANTAGE,
    weatherlink::live::LIVE,
    ecowitt::gateway::GATEWAY,
    upload::ECOWITT,
    upload::AMBIENT,
    usb::memory::FINE_OFFSET,
    oregon::wmr100::WMR100,
    tempest::TEMPEST,
    davis::FIRST_VANTAGE,
    usb::memory::FINE_OFFSET_SOLAR,
    upload::WUNDERGROUND,
    json::JSON,
    ecowitt::local::LOCAL,
    ecowitt::cloud::CLOUD,
    weatherlink::cloud::CLOUD_LIVE,
    weatherlink::cloud::CLOUD_VANTAGE,
    oregon::wmr200::WMR200,
    oregon::wmr928::WMR928,
];

const COMPANIONS: &[Companion] = &[
    weatherlink::airlink::AIRLINK,
    json::SECOND_STATION,
    ecowitt::custom_server::CUSTOM_SERVER,
    ecowitt::camera::CAMERAS,
    weatherlink::health::HEALTH,
    rg11::RG11,
];

const AS_JSON: &str = "another program can pass its readings to Type=21, the JSON station";

/// Cumulus's other types, and what to use instead.
const UNSUPPORTED: &[(i32, &str, &str)] = &[
    (3, "Oregon Scientific WM918", AS_JSON),
    (4, "EasyWeather file", "use Type=5 to read a Fine Offset console directly"),
    (6, "La Crosse WS2300", AS_JSON),
    (10, "Instromet", AS_JSON),
];

/// The `Type` in the settings, if there is one.
pub fn number(settings: &Settings) -> Option<i32> {
    settings.reader().given(&TYPE).filter(|number| *number >= 0)
}

/// What a `Type` stands for, supported or not.
pub fn name(number: i32) -> Option<&'static str> {
    let others = UNSUPPORTED.iter().map(|(number, name, _)| (*number, *name));
    let mut all = TYPES.iter().map(|it| (it.number, it.name)).chain(others);
    all.find(|it| it.0 == number).map(|it| it.1)
}

/// The station in the settings, or why there is no driver for it.
pub fn chosen(settings: &Settings) -> Result<&'static StationType> {
    let number = number(settings).unwrap_or(-1);
    TYPES.iter().find(|it| it.number == number).ok_or_else(|| {
        let problem = match UNSUPPORTED.iter().find(|it| it.0 == number) {
            Some((_, name, advice)) => format!("Type={number} ({name}) is not supported; {advice}"),
            None if number < 0 => {
                "Type is not set, so no station is read; 17 is a simulator".into()
            }
            None => format!("Type={number} is not a station that Cumulus or webtag knows"),
        };
        Error::new(format_args!("[Station] {problem} (see docs/stations.md)"))
    })
}

/// The drivers of the devices that run beside the station.
pub fn companions(reader: &Reader) -> Vec<Named> {
    COMPANIONS.iter().flat_map(|companion| (companion.open)(reader)).collect()
}

/// The number and name of each type that has a driver.
pub fn supported() -> Choices {
    let mut all: Vec<_> = TYPES.iter().collect();
    all.sort_by_key(|it| it.number);
    all.into_iter().map(|it| (it.number.to_string(), it.name)).collect()
}

/// Every driver's settings, for the catalogue.
pub fn settings() -> Vec<Row> {
    let own = TYPES.iter().map(|it| it.settings).chain(COMPANIONS.iter().map(|it| it.settings));
    let shared = [
        ecowitt::SETTINGS,
        extra::SETTINGS,
        extra::OLDER,
        weatherlink::device::SETTINGS,
        forward::SETTINGS,
        ecowitt::card::SETTINGS,
        tempest::rest::SETTINGS,
    ];
    let mut rows = vec![TYPE.row.offering(supported)];
    for row in
        [common::SETTINGS].into_iter().chain(own).chain(shared).chain(json::MQTT_SETTINGS).flatten()
    {
        // The types of one family have the same rows.
        if !rows.iter().any(|it| (it.section, it.key) == (row.section, row.key)) {
            rows.push(*row);
        }
    }
    rows
}

/// Reads the settings of every driver, in use or not, so that the reader notes their faults.
pub fn read_settings(reader: &Reader) {
    TYPES.iter().for_each(|it| drop(((it.open)(reader), (it.history)(reader))));
    drop((companions(reader), upload::Options::read(reader), reader.get(&MODEL)));
    upload::ROUTES.into_iter().for_each(|route| drop(forward::addresses(reader, route)));
}

/// Whether the drivers must be started again to follow a change of settings.
pub fn differ(old: &Settings, new: &Settings) -> bool {
    let reader = Reader::recording(&new.ini);
    read_settings(&reader);
    reader.asked().iter().any(|(it, key)| old.ini.get(it, key) != new.ini.get(it, key))
}
