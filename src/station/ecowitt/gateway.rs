//! Polling a gateway of the GW1000 family, and finding it on the network.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, UdpSocket};
use std::time::{Duration, Instant};

use super::frame::{self, Command, Found};
use super::{Choices, Packet, Roles, items};
use crate::config::settings;
use crate::error::{Context, Error, Result};
use crate::station::common;
use crate::station::driver::{Driver, Needs, StationType};
use crate::station::net::{self, Address};
use crate::station::outlet::Outlet;
use crate::weather::{Fact, Facts, Quantity};

/// A little more often than the quickest of the sensors, the WS80, reports.
const POLL: Duration = Duration::from_millis(4500);
/// Polls between looks at the batteries: about five minutes.
const BATTERY_POLLS: u64 = 64;
/// Damaged answers in a row that mean that this is no gateway.
const DAMAGE_LIMIT: u8 = 3;
const SEARCH_TIME: Duration = Duration::from_secs(2);
/// Gateways that a search takes note of.
const FOUND_LIMIT: usize = 32;

settings! {
    SETTINGS;
    ["GW1000", Station, "Ecowitt gateway", when("Station", "Type", &["12"])]
    /// The gateway's address on your network, with `:port` if that is not the usual one.
    ADDRESS: String = "IPAddress", "Gateway's address", like(net::ADDRESS).usually("searched for");
    /// It is on the gateway's label. With it, the gateway is found again when the router gives it
    /// another address.
    MAC: String = "MACAddress", "MAC address", text();
    /// Search the network for a gateway that has no address here, or that has moved.
    MAY_SEARCH: bool = "AutoUpdateIpAddress", "Search for it", switch(true);
    /// Where a search is sent. The default reaches every device on this computer's network.
    EVERYONE: String = "DiscoveryAddress", "Search at", like(net::ADDRESS).default("255.255.255.255:46000");
}

pub const GATEWAY: StationType = StationType {
    number: 12,
    name: "Ecowitt gateway",
    settings: SETTINGS,
    needs: Needs::Setting(&ADDRESS.row),
    open: |reader| {
        let mac = reader.get(&MAC).to_ascii_uppercase();
        let may_search = reader.get(&MAY_SEARCH);
        Box::new(Gateway {
            address: Address::read(reader, &ADDRESS, 45_000),
            mac: mac.chars().filter(char::is_ascii_hexdigit).collect(),
            everyone: Address::read(reader, &EVERYONE, 46_000).filter(|_| may_search),
            interface: common::interface(reader),
            watts_per_lux: reader.get(&common::WATTS_PER_LUX),
            choices: Choices::read(reader),
            roles: Roles::default(),
            unknown_item: None,
        })
    },
};

struct Gateway {
    /// As in the settings, or where a search last found it.
    address: Option<Address>,
    /// Upper-case hexadecimal digits alone, or nothing.
    mac: String,
    /// Where to ask which gateways there are, if that is allowed.
    everyone: Option<Address>,
    interface: Ipv4Addr,
    watts_per_lux: f64,
    choices: Choices,
    roles: Roles,
    unknown_item: Option<u8>,
}

impl Gateway {
    /// The gateway's address and firmware. A search finds one that has no address in the settings,
    /// or one that the router has given another, if its MAC address says which it is.
    fn locate(&mut self) -> Result<(Address, Option<Vec<u8>>)> {
        let greet = |address: &Address| {
            let firmware = ask(address, Command::Firmware).map_err(|it| unreachable(address, &it));
            Ok((address.clone(), firmware?))
        };
        let known = self.address.as_ref().map(greet);
        let failure = match known {
            Some(Ok(greeted)) => return Ok(greeted),
            Some(Err(cause)) if self.mac.is_empty() => return Err(cause),
            Some(Err(cause)) => cause,
            None => Error::new("no gateway was found; set [GW1000] IPAddress to its address"),
        };
        let Some(everyone) = &self.everyone else { return Err(failure) };
        let mut found = search(self.interface, everyone).context("cannot search for a gateway")?;
        found.retain(|it| self.mac.is_empty() || it.mac == self.mac);
        match &found[..] {
            [] => Err(failure),
            [only] => {
                tracing::info!("found the gateway {} at {}", only.mac, only.address);
                greet(self.address.insert(only.address.clone()))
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

    /// `None` if an answer was damaged.
    fn poll(&mut self, address: &Address, commands: &[Command]) -> Result<Option<Packet>> {
        let mut packet = Packet::default();
        for command in commands.iter().copied() {
            let answer = ask(address, command).map_err(|cause| unreachable(address, &cause))?;
            let Some(data) = answer else { return Ok(None) };
            if let Some(code) = items::decode(&data, command, &mut packet)
                && self.unknown_item.replace(code).is_none()
            {
                tracing::warn!(
                    "the gateway sends an unknown item, {code:#04x}, so any sensors after it are \
                     missed; its uploads (Type=14) have them all"
                );
            }
        }
        Ok(Some(packet))
    }
}

impl Driver for Gateway {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        outlet.caught_up();
        let (address, firmware) = self.locate()?;
        let mut news = identity(&firmware.unwrap_or_default());
        // Older firmware does not answer the two newer commands, and has its rain in the live data.
        let has = |command| matches!(ask(&address, command), Ok(Some(_)));
        let (has_rain, has_sensors) = (has(Command::Rain), has(Command::Sensors));
        let commands = &[Command::LiveData, Command::Rain][..1 + usize::from(has_rain)];
        let mut damaged = 0;
        for count in 0_u64.. {
            if has_sensors
                && count % BATTERY_POLLS == 0
                && let Ok(Some(data)) = ask(&address, Command::Sensors)
            {
                news.merge(&items::sensors(&data));
            }
            if let Some(mut packet) = self.poll(&address, commands)? {
                let lux = packet.values.get(Quantity::Light);
                let solar = lux.map(|lux| (lux * self.watts_per_lux).round());
                packet.values.set(Quantity::Solar, solar);
                packet.facts.merge(&std::mem::take(&mut news));
                outlet.send(self.roles.assign(packet, Some(&self.choices), outlet.now()));
                damaged = 0;
            } else {
                outlet.bad_packet();
                damaged += 1;
            }
            if damaged == DAMAGE_LIMIT {
                return Err(Error::new(format_args!(
                    "{address} does not answer as a gateway does"
                )));
            }
            if damaged == 0 && !outlet.sleep(POLL) {
                break;
            }
        }
        Ok(())
    }
}

/// The facts in a `Firmware` answer: a length, and text such as `GW1100B_V2.0.3`.
fn identity(data: &[u8]) -> Facts {
    let mut facts = Facts::default();
    let text = String::from_utf8_lossy(data.get(1..).unwrap_or_default());
    if let Some((model, version)) = text.split_once('_') {
        facts.set(Fact::Model, model);
        facts.set(Fact::Firmware, version);
    }
    facts
}

/// The data of an answer, or `None` for a damaged one. Each command has its own connection, so
/// nothing that is left of one answer can spoil the next.
fn ask(address: &Address, command: Command) -> io::Result<Option<Vec<u8>>> {
    let mut stream = address.connect()?;
    stream.write_all(&command.request())?;
    let mut answer = vec![0; command.head()];
    stream.read_exact(&mut answer)?;
    let Some(length) = command.length(&answer) else { return Ok(None) };
    answer.resize(length, 0);
    match stream.read_exact(&mut answer[command.head()..]) {
        Err(cause) if cause.kind() == ErrorKind::UnexpectedEof => Ok(None),
        read => read.map(|()| command.data(&answer).map(<[u8]>::to_vec)),
    }
}

fn unreachable(address: &Address, cause: &io::Error) -> Error {
    let cause = if net::is_timeout(cause) { "no answer".to_owned() } else { cause.to_string() };
    Error::new(format_args!(
        "cannot read the gateway at {address}: {cause}; check [GW1000] IPAddress (consoles with a \
         screen and the newest gateways cannot be polled: use Type=14)"
    ))
}

fn search(interface: Ipv4Addr, everyone: &Address) -> io::Result<Vec<Found>> {
    let socket = UdpSocket::bind((interface, 0))?;
    socket.set_broadcast(true)?;
    socket.set_read_timeout(Some(SEARCH_TIME / 4))?;
    socket.send_to(&Command::Discover.request(), (everyone.host.as_str(), everyone.port))?;
    let (started, mut buffer, mut all) = (Instant::now(), [0; 256], Vec::<Found>::new());
    while started.elapsed() < SEARCH_TIME && all.len() < FOUND_LIMIT {
        let answer = socket.recv(&mut buffer).ok().and_then(|count| frame::found(&buffer[..count]));
        all.extend(answer.filter(|new| !all.contains(new)));
    }
    Ok(all)
}
