//! Readings through `feed` and through the service's recorder, storage included.
//!
//! `cargo bench --features internals --bench feed`. Memory and bytes written are read from /proc,
//! so they show on Linux only.

mod process;

use std::fs::File;
use std::hint::black_box;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use process::own;
use webtag::internals::config::Settings;
use webtag::internals::folder::Folder;
use webtag::internals::hub::Health;
use webtag::internals::service::{feed, recorder::Recorder};
use webtag::internals::station::Simulator;
use webtag::internals::time::{Clock, DAY, Timestamp};
use webtag::internals::weather::Quantity::{self, *};

const COLUMNS: [(&str, Quantity); 11] = [
    ("temperature_c", Temperature),
    ("humidity", Humidity),
    ("pressure_hpa", Pressure),
    ("wind_speed_ms", WindSpeed),
    ("wind_gust_ms", WindLatest),
    ("wind_bearing", WindBearing),
    ("rain_mm", Rain),
    ("solar_wm2", Solar),
    ("uv", Uv),
    ("indoor_temperature_c", IndoorTemperature),
    ("indoor_humidity", IndoorHumidity),
];

fn main() {
    for (count, millis) in [(250_000, 60_000), (1_000_000, 60_000), (1_000_000, 2500)] {
        feed_file(count, millis);
    }
    for minutes in [1, 10] {
        serve_a_day(minutes);
    }
}

/// The time of a reading, with so many milliseconds between each.
fn time(index: i64, millis: i64) -> Timestamp {
    Timestamp::from_millis(1_600_041_600_000 + index * millis)
}

fn station(dir: &Path, more: &str) -> Arc<Settings> {
    let text = format!("TimeZone=Europe/London\nLatitude=52\n[Data]\nBackups=0\n{more}");
    Arc::new(Settings { folder: Folder::new(dir), ..Settings::from_text(&text) })
}

fn feed_file(count: i64, millis: i64) {
    let dir = tempfile::tempdir().unwrap();
    let (settings, path) = (station(dir.path(), ""), dir.path().join("readings.csv"));
    let (simulator, mut file) =
        (Simulator::new(&settings), BufWriter::new(File::create(&path).unwrap()));
    writeln!(file, "time,{}", COLUMNS.map(|(name, _)| name).join(",")).unwrap();
    for index in 0..count {
        let reading = simulator.reading(time(index - 1, millis), time(index, millis));
        let cells = COLUMNS.map(|(_, quantity)| reading.values.get(quantity).unwrap().to_string());
        writeln!(file, "{:?},{}", reading.time, cells.join(",")).unwrap();
    }
    file.flush().unwrap();

    let (start, now) = (Instant::now(), time(count, millis));
    let mut recorder = Recorder::open(Arc::clone(&settings), now).unwrap();
    let fed = feed::play(&mut recorder, &path, &Default::default(), &settings, now).unwrap();
    assert_eq!(fed.taken, count as u64);
    println!(
        "feed, {count} readings {} s apart: {:.0} a second; peak memory so far {:.1} MB",
        millis as f64 / 1000.0,
        count as f64 / start.elapsed().as_secs_f64(),
        own("status", "VmHWM:") / 1024.0
    );
}

/// A reading every 2.5 s, each with its snapshot, after a week and a day that fill the minute rows.
fn serve_a_day(save_minutes: u32) {
    const EACH_DAY: i64 = DAY * 1000 / 2500;
    let dir = tempfile::tempdir().unwrap();
    let settings = station(dir.path(), &format!("SaveMinutes={save_minutes}"));
    let simulator = Simulator::new(&settings);
    let mut recorder = Recorder::open(settings, time(0, 0)).unwrap();
    for record in simulator.records(time(-8 * EACH_DAY, 2500), time(0, 0), 60) {
        recorder.take(record, time(0, 0));
    }
    recorder.flush().unwrap();
    recorder.serve(Arc::new(Health::new(Clock::new(Timestamp::default))));

    let (start, written) = (Instant::now(), own("io", "wchar:"));
    for index in 1..=EACH_DAY {
        let now = time(index, 2500);
        recorder.take(simulator.reading(time(index - 1, 2500), now), now);
        recorder.tick(now);
        black_box(recorder.snapshot(now));
    }
    println!(
        "a day of the recorder, SaveMinutes={save_minutes}: {:.4}% of a core, {:.1} MB written",
        start.elapsed().as_secs_f64() / DAY as f64 * 100.0,
        (own("io", "wchar:") - written) / 1e6
    );
}
