//! Sharing a folder with Cumulus: taking it over, keeping its files current, and going back.

mod back;
mod corrections;
mod takeover;

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;

use crate::support::Station;

/// How one version writes. Each folder has logged from 26 February 2026 to noon on the 28th.
struct Version {
    settings: &'static str,
    logs: [&'static str; 2],
    /// The marks between fields, before decimals and within a date.
    marks: [char; 3],
    /// The fields of the log and of the dayfile.
    widths: [usize; 2],
    end: &'static str,
    /// `Timestamp` and a time of day in today.ini, and a time in alltime.ini.
    times: [&'static str; 3],
}

const CUMULUS_1: Version = Version {
    settings: "",
    logs: ["Feb26log.txt", "Mar26log.txt"],
    marks: [',', '.', '/'],
    widths: [27, 46],
    end: "\r\n",
    times: ["2/28/2026 12:00:01 PM", "11:50", "7/19/2022 3:12:00 PM"],
};

/// With German marks, though the locale of the station is English.
const MX_3: Version = Version {
    settings: "",
    logs: ["Feb26log.txt", "Mar26log.txt"],
    marks: [';', ',', '.'],
    widths: [29, 55],
    end: "\n",
    times: ["2026-02-28T12:00:00", "11:50", "2022-07-19T15:12:00"],
};

const MX_5: Version = Version {
    settings: "[Program]\nEncryptedCreds=0",
    logs: ["202602log.txt", "202603log.txt"],
    marks: [',', '.', '/'],
    widths: [31, 59],
    end: "\n",
    times: ["2026-02-28T12:00:00+00:00", "2026-02-28T11:50:00", "2022-07-19T15:12:00"],
};

/// 2026-02-26 00:00 UTC.
const START: i64 = 1_772_064_000;
/// The ten-minute steps from then to the last line.
const LOGGED: i64 = 360;

fn at(seconds: i64) -> chrono::DateTime<chrono::Utc> {
    chrono::DateTime::from_timestamp(START + seconds, 0).unwrap()
}

impl Version {
    fn spelt(&self, line: &str, width: usize) -> String {
        let [list, decimal, date] = self.marks;
        let line = line.split(',').take(width).collect::<Vec<_>>().join(",");
        let respell = |it| {
            [(',', list), ('.', decimal), ('/', date)].into_iter().find(|(from, _)| *from == it)
        };
        line.chars().map(|it| respell(it).map_or(it, |(_, to)| to)).collect::<String>() + self.end
    }

    /// It rains 0.2 mm in the first ten minutes of every sixth hour.
    fn log_line(&self, step: i64) -> String {
        let (time, tips) = (at(step * 600).to_string(), |step: i64| (step + 35) / 36);
        let (date, clock) = (format!("{}/{}/26", &time[8..10], &time[5..7]), &time[11..16]);
        let stamp = match self.logs[0].starts_with("2026") {
            true => format!("{date} {clock},{}", START + step * 600),
            false => format!("{date},{clock}"),
        };
        let (air, counter) = (5.0 + (step % 144) as f64 / 20.0, 300.0 + tips(step) as f64 * 0.2);
        let today = tips(step % 144) as f64 * 0.2;
        let line = format!(
            "{stamp},{air:.1},80,2.0,7,15,230,0.0,{today:.1},1012.0,{counter:.1},20.0,45,9,4.0,{air:.1},\
             0.0,0,0.00,0.00,3.0,0,0.0,230,0.0,{today:.1},4.0,5.0,,"
        );
        self.spelt(&line, self.widths[0])
    }

    fn day_line(&self, date: &str) -> String {
        let line = format!(
            "{date},21,230,10:04,4.9,00:03,12.3,23:52,1011.5,03:00,1012.5,21:00,1.2,06:10,0.8,8.6,168.0,\
             9,10:05,78,14:00,82,05:00,0.00,0.0,12.3,23:52,10.0,23:52,2.0,00:03,0.2,00:10,3.0,00:03,\
             3.0,23:00,1.0,01:00,230,9.7,0.0,0,00:00,0.0,00:00,11.0,23:52,3.0,00:03,12.0,23:52,0.0,0.8,18:10,,,,"
        );
        self.spelt(&line, self.widths[1])
    }

    /// The folder as Cumulus left it, with these further settings.
    fn folder(&self, more: &str) -> Station {
        let station = Station::new(&format!(
            "DataLogInterval=2\nWindUnit=2\n{more}\n{}\n[Program]\nPlots=0",
            self.settings
        ));
        let data = |name: &str, text: String| station.write(&format!("data/{name}"), text);
        data(self.logs[0], (0..=LOGGED).map(|step| self.log_line(step)).collect());
        data("dayfile.txt", self.day_line("26/02/26") + &self.day_line("27/02/26"));
        let [written, clock, record] = self.times;
        let today = format!(
            "[General]\nTimestamp={written}\n[Temp]\nHigh=8.7\nHTime={clock}\n[FineOffset]\nFOSensorClockTime=0\n"
        );
        data("today.ini", today.replace('\n', self.end));
        let records =
            format!("[Temperature]\nhightempvalue=36.2000007629395\nhightemptime={record}\n");
        data("alltime.ini", records.replace('\n', self.end));
        station.write("templates/a.txt", "a");
        station
    }
}

/// The text files in `data`, by name.
fn files(station: &Station) -> BTreeMap<String, String> {
    let names = fs::read_dir(station.path("data")).unwrap().map(|it| it.unwrap().file_name());
    let names = names.map(|name| name.into_string().unwrap()).filter(|name| name.ends_with(".txt"));
    names.map(|name| (name.clone(), station.read(&format!("data/{name}")))).collect()
}

/// Takes the folder over without starting the service.
fn taken_over(version: &Version, more: &str) -> Station {
    let station = version.folder(more);
    station.run(&["import", "."]);
    station
}

/// Feeds a reading every five minutes, between two of Cumulus's steps. Each sixth is a tip.
fn feed(station: &Station, steps: std::ops::Range<i64>) {
    let mut csv =
        "time,temperature_c,humidity,pressure_hpa,wind_speed_ms,wind_bearing,rain_counter_mm\n"
            .to_owned();
    for half in steps.start * 2 + 1..=steps.end * 2 {
        let (air, counter) = (3.0 + (half % 50) as f64 / 10.0, 500.0 + (half / 6) as f64 * 0.2);
        writeln!(
            csv,
            "{:?},{air:.1},70,1005,{},200,{counter:.1}",
            at(half * 300),
            half * half % 83 / 7
        )
        .unwrap();
    }
    station.write("readings.csv", csv);
    station.run(&["feed", "readings.csv"]);
}
