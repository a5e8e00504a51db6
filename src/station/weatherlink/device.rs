//! A WeatherLink Live or an AirLink on the network: at the address in the settings, or by mDNS.

use std::net::Ipv4Addr;

use crate::config::{Reader, Row, settings};
use crate::error::{Context, Error, Result};
use crate::station::net::{self, Address};
use crate::station::web::Web;
use crate::station::{common, mdns};

pub const LIVE_SERVICE: &str = "_weatherlinklive._tcp.local";
pub const AIRLINK_SERVICE: &str = "_airlink._tcp.local";

settings! {
    SHARED;
    ["", Station, ""]
    /// Search the network for the device when it has no address here, or does not answer there.
    MAY_SEARCH: bool = "AutoUpdateIpAddress", "Search for it", switch(true);
    /// Where a search is sent. The default, mDNS, reaches every device on this computer's network.
    pub SEARCH_AT: String = "DiscoveryAddress", "Search at", like(net::ADDRESS).default(mdns::EVERYONE);
}

pub const SETTINGS: &[Row] = &[
    SHARED[0].under("WLL", "WeatherLink Live").when("Station", "Type", &["11"]),
    SHARED[1].under("WLL", "WeatherLink Live").when("Station", "Type", &["11"]),
    SHARED[0].under("AirLink", "Davis AirLink"),
    SHARED[1].under("AirLink", "Davis AirLink"),
];

pub struct Device {
    web: Web,
    address: Option<Address>,
    /// The setting that holds the address, for messages.
    setting: &'static str,
    service: &'static str,
    search: Option<(Ipv4Addr, Address)>,
    /// How its name ends, once that is known. Without that, it must be the only one of its kind.
    pub name_end: Option<String>,
    /// Whether the owner has another of its kind.
    pub has_twin: bool,
}

impl Device {
    /// The reader is within the device's section.
    pub fn read(
        reader: &Reader,
        service: &'static str,
        address: Option<Address>,
        setting: &'static str,
    ) -> Self {
        // What runs on this computer has not moved to another.
        let is_here = address
            .as_ref()
            .is_some_and(|it| it.host.starts_with("127.") || it.host == "localhost");
        let may_search = reader.get(&MAY_SEARCH) & (reader.given(&SEARCH_AT).is_some() || !is_here);
        let everyone = Address::read(reader, &SEARCH_AT, mdns::PORT).filter(|_| may_search);
        let search = Some(common::interface(reader)).zip(everyone);
        Self {
            web: Web::device(),
            address,
            setting,
            service,
            search,
            name_end: None,
            has_twin: false,
        }
    }

    pub fn get(&self, path: &str) -> Result<Vec<u8>> {
        let setting = self.setting;
        let unset =
            || Error::new(format_args!("no device was found; set {setting} to its address"));
        let address = self.address.as_ref().ok_or_else(unset)?;
        let answer = self.web.get(&format!("http://{address}{path}"));
        answer
            .map(|it| it.body)
            .map_err(|cause| Error::new(format_args!("{cause}; check {setting}")))
    }

    /// The same, after a search if the device is not where it was.
    pub fn find_and_get(&mut self, path: &str) -> Result<Vec<u8>> {
        let (failure, (interface, everyone)) = match (self.get(path), &self.search) {
            (Err(failure), Some(search)) => (failure, search),
            (outcome, _) => return outcome,
        };
        let searched = mdns::browse(self.service, *interface, everyone, net::SEARCH_TIME);
        let mut found = searched.context(format_args!("{failure}. A search for it failed too"))?;
        let end = self.name_end.as_deref().unwrap_or_default().to_ascii_lowercase();
        found.retain(|it| it.name.to_ascii_lowercase().ends_with(&end));
        match &found[..] {
            [] => Err(failure),
            [only] if !(self.has_twin && end.is_empty()) => {
                tracing::info!("found {} at {}", only.name, only.address);
                (self.address, self.name_end) =
                    (Some(only.address.clone()), Some(only.name.clone()));
                self.get(path)
            }
            several => {
                let list: Vec<_> = several
                    .iter()
                    .map(|it| format!("{} ({})", it.address.written(80), it.name))
                    .collect();
                Err(Error::new(format_args!(
                    "set {} to one of these: {}",
                    self.setting,
                    list.join(", ")
                )))
            }
        }
    }

    /// Notes its serial number, whose last six digits end its name.
    pub fn recognise(&mut self, serial: &str) {
        let end = serial.len().checked_sub(6).and_then(|at| serial.get(at..));
        self.name_end = self.name_end.take().or(end.map(str::to_owned));
    }

    /// The error for an answer that is not such a device's.
    pub fn stranger(&self, complaint: &str) -> Error {
        let address = self.address.as_ref().map(Address::to_string).unwrap_or_default();
        Error::new(format_args!("{address} {complaint}; check {}", self.setting))
    }
}
