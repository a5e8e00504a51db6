//! Finding the stations that are on the network or plugged in.

use std::net::Ipv4Addr;
use std::thread;
use std::time::Duration;

use super::common::TYPE;
use super::davis::options::{ADDRESS, SERIAL_PORT};
use super::ecowitt::finder;
use super::ecowitt::frame;
use super::net::{self, Address};
use super::weatherlink::airlink;
use super::weatherlink::device::{AIRLINK_SERVICE, LIVE_SERVICE, SEARCH_AT};
use super::web::Web;
use super::{common, mdns, serial, tempest, usb};
use crate::config::{Reader, Setting};
use crate::error::{Context, Result};

/// Where to look. What is `None` is not looked for.
#[derive(Debug, Clone)]
pub struct Search {
    /// This computer's address on the network to search, or 0.0.0.0.
    pub interface: Ipv4Addr,
    /// Where Ecowitt gateways are asked, the port on which they announce themselves, and the port
    /// of their HTTP interface.
    pub ecowitt: Option<Address>,
    pub ecowitt_announcements: Option<u16>,
    pub ecowitt_http: u16,
    /// Where WeatherLink Lives and AirLinks are asked.
    pub mdns: Option<Address>,
    /// The port to which a Tempest's hub broadcasts.
    pub tempest: Option<u16>,
    pub usb: bool,
    pub time: Duration,
}

impl Search {
    /// The real network, unless the settings have a `ListenAddress` or a `DiscoveryAddress`.
    pub fn read(reader: &Reader) -> Self {
        let ecowitt = Address::read(reader, &finder::SEARCH_AT, finder::SEARCH_PORT);
        let is_usual = ecowitt.as_ref().is_some_and(|it| it.to_string() == finder::EVERYONE);
        Self {
            interface: common::interface(reader),
            ecowitt,
            ecowitt_announcements: is_usual.then_some(finder::ANNOUNCEMENTS),
            ecowitt_http: Address::read(reader, &finder::ADDRESS, 80).map_or(80, |it| it.port),
            mdns: Address::read(&reader.within("WLL"), &SEARCH_AT, mdns::PORT),
            tempest: Some(reader.get(&tempest::PORT)),
            usb: true,
            // A Tempest sends its wind every 3 seconds.
            time: Duration::from_secs(4),
        }
    }
}

/// A device, and how to use it.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub struct Found {
    /// Such as "Ecowitt GW2000A-WIFI1A2B V3.1.5". It holds only letters, digits and plain marks.
    pub name: String,
    /// Its address or port.
    pub place: String,
    /// Each section, key and value to save. All but an AirLink's have a `Type`.
    pub settings: Vec<(&'static str, String, String)>,
}

impl Found {
    fn new(name: String, place: &str) -> Self {
        Self { name, place: place.to_owned(), settings: Vec::new() }
    }

    fn with<T>(mut self, setting: &Setting<T>, value: impl ToString) -> Self {
        // An AirLink is taken to be outdoors.
        self.settings.push((
            setting.row.section,
            setting.row.key.replace("{}", "Out"),
            value.to_string(),
        ));
        self
    }
}

/// What is found within the search's time, and a sentence for each part of the search that failed.
pub fn discover(search: &Search) -> (Vec<Found>, Vec<String>) {
    type Part = fn(&Search) -> Result<Vec<Found>>;
    let parts: [Part; 6] = [
        asked_gateways,
        overheard_gateways,
        |search| davis(search, LIVE_SERVICE),
        |search| davis(search, AIRLINK_SERVICE),
        hubs,
        consoles,
    ];
    let (mut found, mut troubles) = (Vec::new(), Vec::new());
    thread::scope(|scope| {
        for outcome in parts.map(|part| scope.spawn(move || part(search))).map(|it| it.join()) {
            match outcome {
                Ok(Ok(more)) => found.extend(more),
                Ok(Err(cause)) => troubles.push(cause.to_string()),
                Err(_) => troubles.push("a part of the search ended unexpectedly".to_owned()),
            }
        }
    });
    found.sort_by(|a, b| (&a.settings, &a.name).cmp(&(&b.settings, &b.name)));
    found.dedup_by(|a, b| a.settings == b.settings);
    troubles.dedup();
    (found, troubles)
}

fn asked_gateways(search: &Search) -> Result<Vec<Found>> {
    let Some(everyone) = &search.ecowitt else { return Ok(Vec::new()) };
    let found = finder::ask(search.interface, everyone, search.time);
    Ok(gateways(search, found.context("cannot search for Ecowitt gateways")?))
}

fn overheard_gateways(search: &Search) -> Result<Vec<Found>> {
    let Some(port) = search.ecowitt_announcements else { return Ok(Vec::new()) };
    Ok(gateways(search, finder::overhear(search.interface, port, search.time)?))
}

/// Each with the best `Type` that it has.
fn gateways(search: &Search, all: Vec<frame::Found>) -> Vec<Found> {
    let web = Web::new(Duration::from_secs(2), 256 << 10);
    let describe = |frame::Found { mac, address, name }| {
        let http = Address { port: search.ecowitt_http, ..address.clone() };
        let answer = web.get(&format!("http://{http}/get_livedata_info"));
        let has_http =
            answer.is_ok_and(|it| it.status == 200 && it.body.trim_ascii().starts_with(b"{"));
        let found = Found::new(format!("Ecowitt {name}").trim().to_owned(), &address.host);
        // Consoles with only a Wi-Fi module answer a search, and can do nothing but upload.
        let (number, written) = match has_http {
            true => (22, http.written(80)),
            false if name.starts_with("EasyWeather") => (14, address.host.clone()),
            false => (12, address.written(finder::BINARY_PORT)),
        };
        found.with(&TYPE, number).with(&finder::ADDRESS, written).with(&finder::MAC, mac)
    };
    all.into_iter().take(8).map(describe).collect()
}

fn davis(search: &Search, service: &str) -> Result<Vec<Found>> {
    let Some(everyone) = &search.mdns else { return Ok(Vec::new()) };
    let all = mdns::browse(service, search.interface, everyone, search.time);
    let describe = |mdns::Instance { name, address }| {
        let (found, written) =
            (Found::new(format!("Davis {name}"), &address.host), address.written(80));
        if service == LIVE_SERVICE {
            return found.with(&TYPE, 11).with(&ADDRESS, written);
        }
        found
            .with(&airlink::ENABLED, 1)
            .with(&airlink::ADDRESS, written)
            .with(&airlink::HOST_NAME, name)
    };
    Ok(all.context("cannot search for Davis devices")?.into_iter().map(describe).collect())
}

fn hubs(search: &Search) -> Result<Vec<Found>> {
    let Some(port) = search.tempest else { return Ok(Vec::new()) };
    let describe = |bytes: &[u8], sender: std::net::IpAddr| {
        let serial = net::plain(tempest::decode(bytes)?.hub());
        let found = Found::new(format!("Tempest hub {serial}"), &sender.to_string());
        (!serial.is_empty()).then(|| found.with(&TYPE, 16).with(&tempest::SERIALS, serial))
    };
    let socket = net::listen(search.interface, port)?;
    net::gather(&socket, search.time, || Ok(()), describe).context("cannot listen for a Tempest")
}

fn consoles(search: &Search) -> Result<Vec<Found>> {
    if !search.usb {
        return Ok(Vec::new());
    }
    let plugged = usb::plugged_in()?
        .into_iter()
        .map(|(number, name)| Found::new(name.to_owned(), "USB").with(&TYPE, number));
    let loggers = serial::davis_loggers().into_iter().map(|port| {
        let name = "Davis USB logger, or another serial adapter of its make".to_owned();
        Found::new(name, &port).with(&TYPE, 1).with(&SERIAL_PORT, port)
    });
    Ok(plugged.chain(loggers).collect())
}
