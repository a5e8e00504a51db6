//! Setting a gateway's custom upload, so that it sends its readings to this computer.

use std::net::UdpSocket;

use serde_json::Value;

use super::finder::{self, BINARY_PORT};
use super::frame::Command;
use super::gateway::tell;
use crate::config::{Reader, settings};
use crate::error::{Context, Error, Result};
use crate::station::common::TYPE;
use crate::station::driver::{Companion, Driver};
use crate::station::extra;
use crate::station::net::{self, Address};
use crate::station::outlet::Outlet;
use crate::station::web::Web;

settings! {
    SETTINGS;
    ["GW1000", Station, "Setting an Ecowitt to upload", each(&["", "Extra"])]
    /// At each start, set the gateway to upload to this computer, in place of any custom server that
    /// it has. The keys with `Extra` are for a second station.
    ENABLED: bool = "{}SetCustomServer", "Set the gateway up", switch(false);
    /// The address of the gateway that is to be set.
    GATEWAY: String = "Ecowitt{}GwAddr", "Gateway to set", like(net::ADDRESS).usually("`IPAddress`");
    /// This computer's address as the gateway sees it, with `:port` if that is not the server's own.
    OURS: String = "Ecowitt{}LocalAddr", "Upload to", like(net::ADDRESS).usually("worked out");
    /// How often the gateway is to upload.
    INTERVAL: u16 = "Ecowitt{}CustomInterval", "Upload every", whole(1, 600).unit("seconds").default("16");
}

pub const CUSTOM_SERVER: Companion = Companion {
    settings: SETTINGS,
    open: |reader| {
        let first = ("", "gateway set-up", "/station/ecowitt", reader.get(&TYPE) == 14);
        let second = (
            "Extra",
            "second gateway set-up",
            "/station/ecowittextra",
            reader.get(&extra::ECOWITT),
        );
        let open = |(part, name, path, uploads): (&str, _, _, bool)| {
            let setter: Box<dyn Driver> =
                Box::new(Setter::read(&reader.at(part), path, part.is_empty()));
            (reader.at(part).get(&ENABLED) && uploads).then_some((name, setter))
        };
        [first, second].into_iter().filter_map(open).collect()
    },
};

struct Setter {
    /// A port of 0 stands for the usual one, in both.
    gateway: Option<Address>,
    ours: Option<Address>,
    path: &'static str,
    seconds: u16,
}

impl Setter {
    fn read(reader: &Reader, path: &'static str, is_first: bool) -> Self {
        let polled = Address::read(reader, &finder::ADDRESS, 0).filter(|_| is_first);
        let gateway = Address::read(reader, &GATEWAY, 0).or(polled);
        // A gateway waits a second longer than it is told.
        let seconds = (reader.get(&INTERVAL) - 1).max(1);
        Self { gateway, ours: Address::read(reader, &OURS, 0), path, seconds }
    }

    /// `None` if the gateway has no HTTP interface, or else whether anything had to change.
    fn by_http(&self, gateway: &Address, ours: &Address) -> Result<Option<bool>> {
        let web = Web::device();
        let read = || {
            let answer = web.get(&format!("http://{gateway}/get_ws_settings")).ok()?;
            serde_json::from_slice::<Value>(&answer.body)
                .ok()
                .filter(|it| it["Customized"].is_string())
        };
        let Some(mut all) = read() else { return Ok(None) };
        let is_numeric = matches!(all["Customized"].as_str(), Some("0" | "1"));
        let wanted = [
            ("Customized", if is_numeric { "1" } else { "enable" }.to_owned()),
            ("Protocol", "ecowitt".to_owned()),
            ("ecowitt_ip", ours.host.clone()),
            ("ecowitt_port", ours.port.to_string()),
            ("ecowitt_path", self.path.to_owned()),
            ("ecowitt_upload", self.seconds.to_string()),
        ];
        let is_set = |all: &Value| wanted.iter().all(|(key, value)| all[key] == *value);
        if is_set(&all) {
            return Ok(Some(false));
        }
        // The rest is its settings for other services, which go back as they came.
        wanted.iter().for_each(|(key, value)| all[key] = value.clone().into());
        let url = format!("http://{gateway}/set_ws_settings");
        web.post(&url, "application/json", all.to_string().as_bytes())?;
        if read().is_some_and(|it| is_set(&it)) { Ok(Some(true)) } else { Err(refused(gateway)) }
    }

    /// The same for a GW1000, whose texts each start with their length.
    fn by_frames(&self, gateway: &Address, ours: &Address) -> Result<bool> {
        let ask = |command, data: &[u8]| {
            let answer = tell(gateway, command, data)
                .context(format_args!("cannot reach the gateway at {gateway}"))?;
            answer.ok_or_else(|| refused(gateway))
        };
        let after_text = |data: &[u8], at: usize| Some(at + 1 + usize::from(*data.get(at)?));
        let counted = |text: &str| [&[text.len() as u8], text.as_bytes()].concat();
        let (server, paths) = (ask(Command::ReadServer, &[])?, ask(Command::ReadPaths, &[])?);
        // Weather Underground's ID, password and path are kept.
        let login = after_text(&server, 0).and_then(|at| server.get(..after_text(&server, at)?));
        let other_path = after_text(&paths, 0).and_then(|at| paths.get(at..));
        let (login, other_path) = login.zip(other_path).ok_or_else(|| refused(gateway))?;
        let numbers = [ours.port.to_be_bytes(), self.seconds.to_be_bytes(), [0, 1]].concat();
        let changes = [
            (Command::WriteServer, &server, [login, &counted(&ours.host), &numbers].concat()),
            (Command::WritePaths, &paths, [&counted(self.path), other_path].concat()),
        ];
        let mut changed = false;
        for (command, _, new) in changes.iter().filter(|(_, old, new)| *old != new) {
            if new.len() >= 250 || ask(*command, new)? != [0] {
                return Err(refused(gateway));
            }
            changed = true;
        }
        Ok(changed)
    }
}

fn refused(gateway: &Address) -> Error {
    Error::new(format_args!(
        "the gateway at {} did not take the custom server; set it in the station's app, and \
         switch [GW1000] SetCustomServer off",
        gateway.host
    ))
}

impl Driver for Setter {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        if !outlet.may_change {
            return Ok(());
        }
        let or_port = |it: &Address, port| Address {
            port: if it.port == 0 { port } else { it.port },
            ..it.clone()
        };
        let unset = || {
            Error::new(
                "set [GW1000] EcowittGwAddr, or EcowittExtraGwAddr, to the gateway's address",
            )
        };
        let gateway = self.gateway.as_ref().ok_or_else(unset)?;
        let ours = match &self.ours {
            Some(ours) => ours.clone(),
            None => Address { host: facing(gateway)?, port: 0 },
        };
        let ours = or_port(&ours, outlet.settings().server.port);
        let changed = match self.by_http(&or_port(gateway, 80), &ours)? {
            Some(changed) => changed,
            None => self.by_frames(&or_port(gateway, BINARY_PORT), &ours)?,
        };
        if changed {
            tracing::info!("set the gateway at {} to upload to {ours}{}", gateway.host, self.path);
        }
        outlet.succeeded();
        Ok(())
    }
}

/// This computer's address on the way to a device. Nothing is sent.
fn facing(device: &Address) -> Result<String> {
    let socket = UdpSocket::bind("0.0.0.0:0");
    let local =
        socket.and_then(|it| it.connect((device.host.as_str(), 80)).and_then(|()| it.local_addr()));
    local
        .map(|it| it.ip().to_string())
        .context("cannot tell this computer's address; set [GW1000] EcowittLocalAddr")
}
