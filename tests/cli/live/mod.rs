//! Readings in through `feed` or the service, and figures out through tags.

mod days;
mod feed;
mod fix;
mod mx5;
mod rain;
mod readings;
mod safety;
mod station_file;
mod undo;

use std::fmt::Display;

use crate::support::Station;

/// Metric units, with the wind in m/s.
const METRIC: &str = "TempUnit=0\nRainUnit=0\nWindUnit=0\nPressureUnit=1";
/// When the tests that use [`minutes`] are over, while their last reading is still fresh.
const AFTER: &str = "2024-06-01T14:10";

fn station(settings: &str) -> Station {
    Station::new(&format!("{METRIC}\n{settings}"))
}

#[track_caller]
fn feed(station: &Station, csv: &str) {
    station.write("readings.csv", csv);
    station.run(&["feed", "readings.csv"]);
}

/// Readings a minute apart, from 14:00 on 1 June 2024.
fn minutes(columns: &str, rows: impl IntoIterator<Item = impl Display>) -> String {
    let line = |(index, row)| format!("2024-06-01T{}:{:02},{row}\n", 14 + index / 60, index % 60);
    format!("time,{columns}\n") + &rows.into_iter().enumerate().map(line).collect::<String>()
}

fn fed(settings: &str, csv: &str) -> Station {
    let station = station(settings);
    feed(&station, csv);
    station
}

fn database(station: &Station) -> rusqlite::Connection {
    rusqlite::Connection::open(station.path("data/webtag.db")).unwrap()
}

fn count(station: &Station, from: &str) -> i64 {
    database(station)
        .query_row(&format!("SELECT count(*) FROM {from}"), [], |row| row.get(0))
        .unwrap()
}
