//! The drivers, against emulated stations on loopback and on pseudo-terminals.

mod cable;
mod clouds;
mod console;
mod emulator;
mod finding;
mod gateway;
mod network;
mod oregon;
mod outages;
mod stand_in;
mod uploads;
mod vantage;
mod weewx;

use std::fs::File;
use std::process::Child;

use serde_json::Value;

use crate::support::{Service, Station, wait_for};

/// A folder whose service has no site to make, and uses UDP on loopback alone.
fn station(settings: &str) -> Station {
    let station = Station::new(&format!(
        "ListenAddress=127.0.0.1\nWindUnit=0\n{settings}\n[Program]\nPlots=0"
    ));
    station.write("templates/empty.txt", "");
    station
}

fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Killed when dropped, because it would try a lost station for ever.
struct Watcher(Child);

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// What `station watch` prints, up to so many live readings.
fn watch(station: &Station, since: &str, count: u32) -> Vec<Value> {
    let (count, file) = (count.to_string(), File::create(station.path("watched")).unwrap());
    let mut command = station.command(&["station", "watch", "--since", since, "--count", &count]);
    let log = File::create(station.path("watch.log")).unwrap();
    let mut watcher = Watcher(command.stdout(file).stderr(log).spawn().unwrap());
    let status = wait_for("the live readings", || watcher.0.try_wait().unwrap());
    assert!(status.success(), "{}", station.read("watch.log"));
    json_lines(&station.read("watched"))
}

/// Waits until the service renders a template so.
#[track_caller]
fn expect(service: &Service, template: &str, expected: &str) {
    let mut last = String::new();
    wait_for(expected, || {
        let page = service.post("/api/tags/process.txt", template).body;
        if page != last {
            eprintln!("now {page}");
        }
        last = page;
        (last == expected).then_some(())
    });
}
