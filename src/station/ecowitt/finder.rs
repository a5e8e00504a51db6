//! Where a gateway is: as the settings say, or as a search of the network finds it.

use std::io;
use std::net::Ipv4Addr;
use std::time::Duration;

use super::frame::{self, Command, Found};
use crate::config::{Reader, settings};
use crate::error::{Context, Error, Result};
use crate::station::common;
use crate::station::net::{self, Address};

pub const EVERYONE: &str = "255.255.255.255:46000";
pub const SEARCH_PORT: u16 = 46_000;
/// The port to which gateways announce themselves every few seconds. The newest answer no search.
pub const ANNOUNCEMENTS: u16 = 59_387;
pub const BINARY_PORT: u16 = 45_000;

settings! {
    pub SETTINGS;
    ["GW1000", Station, "Ecowitt gateway", when("Station", "Type", &["12", "22"])]
    /// The gateway's address on your network, with `:port` if that is not the usual one.
    pub ADDRESS: String = "IPAddress", "Gateway's address", like(net::ADDRESS).usually("searched for");
    /// It is on the gateway's label. With it, the gateway is found again when the router gives it
    /// another address.
    pub MAC: String = "MACAddress", "MAC address", text();
    /// Search the network for a gateway that has no address here, or that has moved.
    MAY_SEARCH: bool = "AutoUpdateIpAddress", "Search for it", switch(true);
    /// Where a search is sent. The default reaches every device on this computer's network.
    pub SEARCH_AT: String = "DiscoveryAddress", "Search at", like(net::ADDRESS).default(EVERYONE);
}

#[derive(Clone)]
pub struct Finder {
    /// As in the settings, or where a search last found it.
    address: Option<Address>,
    /// Upper-case hexadecimal digits alone, or nothing.
    mac: String,
    /// Where to ask which gateways there are, if that is allowed.
    everyone: Option<Address>,
    interface: Ipv4Addr,
    /// The port that is wanted, unless it is the one that a gateway names.
    port: Option<u16>,
}

impl Finder {
    pub fn read(reader: &Reader, usual_port: u16) -> Self {
        let (address, may_search) =
            (Address::read(reader, &ADDRESS, usual_port), reader.get(&MAY_SEARCH));
        let port = address.as_ref().map_or(usual_port, |it| it.port);
        Self {
            address,
            mac: reader
                .get(&MAC)
                .to_ascii_uppercase()
                .chars()
                .filter(char::is_ascii_hexdigit)
                .collect(),
            everyone: Address::read(reader, &SEARCH_AT, SEARCH_PORT).filter(|_| may_search),
            interface: common::interface(reader),
            port: (usual_port != BINARY_PORT).then_some(port),
        }
    }

    /// The gateway's address, and what `greet` gets from it. A search finds one that has no address
    /// in the settings, or one that the router has given another, if its MAC address says which it is.
    pub fn locate<T>(&mut self, greet: impl Fn(&Address) -> Result<T>) -> Result<(Address, T)> {
        let greet = |address: &Address| Ok((address.clone(), greet(address)?));
        let failure = match self.address.as_ref().map(greet) {
            Some(Ok(greeted)) => return Ok(greeted),
            Some(Err(cause)) if self.mac.is_empty() => return Err(cause),
            Some(Err(cause)) => cause,
            None => Error::new("no gateway was found; set [GW1000] IPAddress to its address"),
        };
        let Some(everyone) = &self.everyone else { return Err(failure) };
        let mut found = ask(self.interface, everyone, net::SEARCH_TIME)
            .context("cannot search for a gateway")?;
        let is_wanted = |it: &Found| self.mac.is_empty() || it.mac == self.mac;
        if !found.iter().any(is_wanted) && everyone.to_string() == EVERYONE {
            found = overhear(self.interface, ANNOUNCEMENTS, net::TIMEOUT)?;
        }
        found.retain(is_wanted);
        match &found[..] {
            [] => Err(failure),
            [only] => {
                tracing::info!("found the gateway {} at {}", only.mac, only.address.host);
                let port = self.port.unwrap_or(only.address.port);
                self.mac.clone_from(&only.mac);
                greet(self.address.insert(Address { port, ..only.address.clone() }))
            }
            several => {
                let mut hosts: Vec<_> = several.iter().map(|it| it.address.host.as_str()).collect();
                hosts.sort_unstable();
                let hosts = hosts.join(", ");
                Err(Error::new(format_args!(
                    "set [GW1000] IPAddress to one of these gateways: {hosts}"
                )))
            }
        }
    }
}

/// The gateways that answer a search.
pub fn ask(interface: Ipv4Addr, everyone: &Address, time: Duration) -> io::Result<Vec<Found>> {
    let (socket, to) = (net::asking(interface)?, (everyone.host.as_str(), everyone.port));
    let ask = || socket.send_to(&Command::Discover.request(), to).map(drop);
    net::gather(&socket, time, ask, |answer, _| frame::found(answer))
}

/// The gateways that announce themselves.
pub fn overhear(interface: Ipv4Addr, port: u16, time: Duration) -> Result<Vec<Found>> {
    net::gather(&net::listen(interface, port)?, time, || Ok(()), |bytes, _| frame::found(bytes))
        .context("cannot listen for gateways")
}
