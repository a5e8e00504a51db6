//! `webtag import`

mod csv;
mod cumulus;
mod damaged;
mod judging;
mod makers;
mod overlap;
mod weatherlink;
mod weewx;
mod workbooks;

use rusqlite::Connection;
use rusqlite::types::ValueRef;

use crate::support::Station;

/// Runs an import that must succeed. Gives the summary and the warnings.
#[track_caller]
fn import(station: &Station, args: &[&str]) -> (String, String) {
    let output = station.output(&[&["import"], args].concat(), "");
    let [summary, warnings] =
        [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(output.status.success(), "{warnings}");
    (summary, warnings.replace('\\', "/"))
}

/// A query's cells with spaces between and its rows with commas, in base units to two places.
fn query(station: &Station, select: &str) -> String {
    let db = Connection::open(station.path("data/webtag.db")).unwrap();
    let mut select = db.prepare(select).unwrap();
    let width = select.column_count();
    let cell = |value: ValueRef| match value {
        ValueRef::Real(number) => ((number * 100.0).round() / 100.0 + 0.0).to_string(),
        ValueRef::Integer(number) => number.to_string(),
        _ => value.as_str().unwrap_or("-").to_owned(),
    };
    let line = |row: &rusqlite::Row| {
        Ok((0..width).map(|at| cell(row.get_ref_unwrap(at))).collect::<Vec<_>>().join(" "))
    };
    select.query_map([], line).unwrap().map(Result::unwrap).collect::<Vec<_>>().join(", ")
}

/// Some of a sensor's figures for each day.
fn daily(station: &Station, sensor: &str, figures: &str) -> String {
    query(
        station,
        &format!("SELECT {figures} FROM sensor_day WHERE sensor = '{sensor}' ORDER BY date"),
    )
}

/// Everything that an import stores.
fn stored(station: &Station) -> String {
    let tables = ["archive", "minute", "day", "day_stat", "imported_record", "diary"];
    tables.map(|table| query(station, &format!("SELECT * FROM {table}"))).join("\n")
}

/// A line of an early dayfile.
pub fn day_line(date: &str, low: f64, high: f64, rain: f64) -> String {
    let mean = f64::midpoint(low, high);
    format!(
        "{date},5.2,180,12:00,{low},05:00,{high},15:00,1001.0,01:00,1009.5,23:00,0.0,00:00,{rain},{mean},48.0\r\n"
    )
}

/// A line of an early monthly log, on a day whose rain counter started at 100.
pub fn log_line(time: &str, temperature: f64, rain_today: f64) -> String {
    let counter = 100.0 + rain_today;
    format!(
        "{time},{temperature},80,3.0,10.0,20.0,270,0.0,{rain_today},1013.2,{counter},20.0,45,12.0,4.0,5.0\r\n"
    )
}
