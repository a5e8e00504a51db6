//! Polling a gateway of the GW1000 family by its binary protocol.

use std::io::{self, ErrorKind, Read, Write};
use std::time::Duration;

use super::finder::{self, Finder};
use super::frame::Command;
use super::{Choices, Packet, Roles, items};
use crate::error::{Error, Result};
use crate::station::driver::{Driver, Needs, StationType};
use crate::station::net::{self, Address};
use crate::station::outlet::Outlet;
use crate::weather::{Fact, Facts};

/// A little more often than the quickest of the sensors, the WS80, reports.
const POLL: Duration = Duration::from_millis(4500);
/// Polls between looks at the batteries: about five minutes.
const BATTERY_POLLS: u64 = 64;
/// Damaged answers in a row that mean that this is no gateway.
const DAMAGE_LIMIT: u8 = 3;

pub const GATEWAY: StationType = StationType {
    number: 12,
    name: "Ecowitt gateway",
    settings: finder::SETTINGS,
    needs: Needs::Settings(&[finder::ADDRESS.row]),
    open: |reader| {
        Box::new(Gateway {
            finder: Finder::read(reader, finder::BINARY_PORT),
            choices: Choices::read(reader),
            roles: Roles::default(),
            unknown_item: None,
        })
    },
    history: super::cloud::history,
};

struct Gateway {
    finder: Finder,
    choices: Choices,
    roles: Roles,
    unknown_item: Option<u8>,
}

impl Gateway {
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
                     missed; Type=22 and its uploads (Type=14) have them all"
                );
            }
        }
        Ok(Some(packet))
    }
}

impl Driver for Gateway {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        outlet.caught_up();
        let (address, firmware) = self.finder.locate(|address| {
            ask(address, Command::Firmware).map_err(|cause| unreachable(address, &cause))
        })?;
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
    tell(address, command, &[])
}

pub fn tell(address: &Address, command: Command, data: &[u8]) -> io::Result<Option<Vec<u8>>> {
    let mut stream = address.connect()?;
    stream.write_all(&command.with(data))?;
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
         screen and the newest gateways lack this protocol: use Type=22 or Type=14)"
    ))
}
