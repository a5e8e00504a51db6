//! What keeps the service alive, and what it says when it cannot start.
#![cfg(target_os = "linux")]

use std::io::Write;
use std::os::unix::net::UnixDatagram;
use std::process::Command;
use std::time::Duration;

use super::simulated;
use crate::support::{Station, wait_for};

#[test]
fn a_log_that_nothing_reads_stops_neither_recording_nor_a_stop() {
    let station = simulated("");
    let (_unread, pipe) = std::io::pipe().unwrap();
    let mut filler = pipe.try_clone().unwrap();
    std::thread::spawn(move || filler.write_all(&vec![b'\n'; 4 << 20]));
    let mut child = station.command(&["run", "--port", "0"]).stderr(pipe).spawn().unwrap();
    let last_reading = || {
        let status = station.output(&["status", "--json"], "").stdout;
        let status: serde_json::Value = serde_json::from_slice(&status).ok()?;
        status["station"]["last_reading"].as_str().map(str::to_owned)
    };
    wait_for("a reading", last_reading);
    let stop = format!("kill -HUP {0}; kill -TERM {0}", child.id());
    assert!(Command::new("sh").args(["-c", &stop]).status().unwrap().success());
    assert!(child.wait().unwrap().success());
    station.write("high.txt", "<#tempH>");
    assert!(station.run(&["render", "high.txt"]).parse::<f64>().is_ok());
}

#[test]
fn systemd_hears_that_it_is_ready_alive_and_stopping() {
    let station = simulated("");
    let socket = UnixDatagram::bind(station.path("notify")).unwrap();
    socket.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
    let mut command = station.command(&["run", "--port", "0"]);
    command.env("NOTIFY_SOCKET", station.path("notify")).env("WATCHDOG_USEC", "1000000");
    let service = station.start(command);
    let next = || {
        let mut message = [0; 64];
        let length = socket.recv(&mut message).unwrap();
        String::from_utf8_lossy(&message[..length]).into_owned()
    };
    assert_eq!([next(), next(), next()], ["READY=1", "WATCHDOG=1", "WATCHDOG=1"]);
    service.signal("TERM");
    wait_for("the stop", || (next() == "STOPPING=1").then_some(()));
}

#[test]
fn a_start_on_a_full_disk_says_so() {
    let used = simulated("");
    used.write("readings.csv", "time,temperature_c\n2024-06-01T12:00:00Z,20\n");
    used.run(&["feed", "readings.csv"]);
    for station in [used, simulated("")] {
        // A limit on the size of files stands in for the disk.
        let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" run --port 0";
        let mut shell = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_webtag")]).current_dir(station.path(""));
        let said = String::from_utf8(shell.output().unwrap().stderr).unwrap();
        assert!(said.contains("webtag.db: the disk is full"), "{said}");
    }
}

#[test]
fn a_station_that_has_never_reported_is_waited_for() {
    let station = Station::new("Type=14\n[Program]\nPlots=0");
    let service = station.serve();
    let shown = station.run(&["status"]);
    assert!(
        shown.contains("Waiting for the first reading. Check") && !shown.contains("all is well")
    );
    service.post("/station/ecowitt", "PASSKEY=A&tempf=50");
    wait_for("all to be well", || station.run(&["status"]).contains("all is well").then_some(()));
}

#[test]
fn of_two_consoles_on_one_port_the_first_is_recorded_and_the_alarm_is_raised() {
    let station = Station::new("Type=14\n[Program]\nPlots=0");
    let service = station.serve();
    for fields in ["PASSKEY=K3Y1&tempf=50", "PASSKEY=K3Y2&tempf=51.8"].repeat(4) {
        assert_eq!(service.post("/station/ecowitt", fields).status, 200);
    }
    let shown = wait_for("the alarm", || {
        let shown = String::from_utf8(station.output(&["status"], "").stdout).unwrap();
        shown.contains("data is lost or in danger").then_some(shown)
    });
    assert!(shown.contains("PROBLEM         two consoles") && !shown.contains("K3Y"), "{shown}");
    let temperature = || service.post("/api/tags/process.txt", "<#temp>").body;
    wait_for("the first console's reading", || (temperature() == "10.0").then_some(()));
}
