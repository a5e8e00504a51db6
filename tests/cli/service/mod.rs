//! `init`, `render`, `demo`, and `run` with its site and its server.

mod commands;
mod http;
mod lifecycle;
mod pages;
mod supervision;

use crate::support::{Station, wait_for};

/// A simulated station that makes no plots, which are slow to draw unoptimised.
fn simulated(more: &str) -> Station {
    let station = Station::new(&format!("Type=17\nLocName=Hill\n{more}\n[Program]\nPlots=0"));
    station.write("templates/nameT.txt", "<#location>");
    station
}

#[track_caller]
fn wait_for_file(station: &Station, name: &str, text: &str) {
    wait_for(&format!("{text:?} in {name}"), || (station.read(name) == text).then_some(()));
}
