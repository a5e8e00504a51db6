//! The guide's part on the station: the types, the search, and what to type into a station's app.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::Path;

use serde_json::{Value, json};

use crate::config::{Ini, Reader, edit};
use crate::error::{Error, Result};
use crate::service::network::for_others;
use crate::station::{self, Needs, Search, StationType, TYPES, upload};

const SEARCH_AT: &str = "DiscoveryAddress";

/// Each box in the app of a station that uploads, and what goes into it. Other stations have none.
pub fn instructions(station: &StationType, server: SocketAddr) -> Vec<(&'static str, String)> {
    let ini = Ini::parse(Path::new(""), &format!("[Station]\nType={}", station.number));
    let route = upload::expected(&Reader::new(&ini)).filter(|route| route.form.is_some());
    let boxes = |route: upload::Route| {
        route.instructions(&for_others(server).ip().to_string(), server.port())
    };
    route.into_iter().flat_map(boxes).collect()
}

pub fn types(server: SocketAddr) -> Vec<Value> {
    let describe = |station: &StationType| {
        let rows = if let Needs::Settings(rows) = station.needs { rows } else { &[] };
        json!({
            "number": station.number.to_string(),
            "name": station.name,
            "needs": rows.iter().map(|row| (row.section, row.key)).collect::<Vec<_>>(),
            "instructions": instructions(station, server),
        })
    };
    TYPES.iter().map(describe).collect()
}

/// Searches USB and the whole network, or with an `address`, asks only there.
pub fn find(address: &str) -> Result<Value> {
    let only = [("GW1000", "IPAddress"), ("GW1000", SEARCH_AT), ("WLL", SEARCH_AT)];
    let only = only.map(|(section, key)| (section, key, address));
    let text = if address.is_empty() { String::new() } else { edit::edited("", &only)? };
    let ini = Ini::parse(Path::new("The address"), &text);
    let reader = Reader::new(&ini);
    let mut search = Search::read(&reader);
    if !reader.warnings().is_empty() {
        return Err(Error::new("Write an address like 192.168.1.20."));
    }
    if !address.is_empty() {
        (search.tempest, search.usb) = (None, false);
    }
    if address.starts_with("127.") {
        search.interface = Ipv4Addr::LOCALHOST;
    }
    let (mut found, troubles) = station::discover(&search);
    // A gateway that had to be named is out of a broadcast's reach, so later searches go there too.
    for device in found.iter_mut().filter(|_| !address.is_empty()) {
        if device.settings.iter().any(|(section, ..)| *section == "GW1000") {
            device.settings.push(("GW1000", SEARCH_AT.to_owned(), address.to_owned()));
        }
    }
    Ok(json!({ "found": found, "troubles": troubles }))
}
