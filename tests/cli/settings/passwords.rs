//! Passwords that MX has encrypted.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use crate::support::{Station, wait_for};

const SETTINGS: &str = include_str!("../../fixtures/encrypted/Cumulus.ini");
const KEY: &str = include_str!("../../fixtures/encrypted/UniqueId.txt");

/// The password that `status --test` logs in to an FTP server with.
fn password_sent(station: &Station, server: &TcpListener) -> String {
    std::thread::scope(|scope| {
        let heard = scope.spawn(|| {
            let (mut stream, _) = server.accept().unwrap();
            stream.write_all(b"220 ready\r\n331 password\r\n530 no\r\n").unwrap();
            let mut lines = BufReader::new(stream).lines().map_while(Result::ok);
            assert_eq!(lines.next().unwrap(), "USER weather@example.invalid");
            lines.next().unwrap()
        });
        let said = station.output(&["status", "--test"], "");
        assert!(!format!("{said:?}").contains("sixteen"));
        heard.join().unwrap()
    })
}

#[test]
fn they_survive_an_import_and_a_typed_one_is_encrypted() {
    let (station, server) = (Station::empty(), TcpListener::bind("127.0.0.1:0").unwrap());
    let port = server.local_addr().unwrap().port();
    let host = format!("[FTP site]\nHost=127.0.0.1\nPort={port}\n[NOAA]\nAutoFTP=1\n");
    station.write("mx/Cumulus.ini", format!("{SETTINGS}{host}"));
    station.write("mx/UniqueId.txt", KEY);
    station.write("mx/data/dayfile.txt", crate::import::day_line("01/03/21", 1.0, 9.0, 0.0));
    station.run(&["import", "mx"]);
    assert_eq!(password_sent(&station, &server), "PASS sixteen-bytes-16");

    let typed = "[FTP site]\nPassword=typed ü\nEnabled=0\n[MQTT]\nPassword=env:HOME\n";
    station.write("Cumulus.ini", station.read("Cumulus.ini") + typed);
    let service = station.serve();
    wait_for("encryption", || (!station.read("Cumulus.ini").contains("typed")).then_some(()));
    drop(service);
    station.write("Cumulus.ini", station.read("Cumulus.ini").replace("Enabled=0", "Enabled=1"));
    assert_eq!(password_sent(&station, &server), "PASS typed ü");
    assert!(station.read("Cumulus.ini").contains("Password=env:HOME"));
}

#[test]
fn a_missing_or_wrong_key_is_named() {
    let station = Station::new(SETTINGS);
    let said = || String::from_utf8(station.output(&["check"], "").stdout).unwrap();
    assert!(said().contains("UniqueId.txt is missing or damaged; copy it"), "{}", said());
    station.write("UniqueId.txt", format!("{}=", "A".repeat(43)));
    assert!(said().contains("UniqueId.txt is not their key"), "{}", said());
    station.write("UniqueId.txt", format!("\u{feff}{KEY}\r\n"));
    assert!(!said().contains("error"), "{}", said());
}
