//! `trial`, beside a folder of Cumulus MX 5 that goes on growing.

use std::collections::BTreeMap;
use std::fs;
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::support::{Station, wait_for};

/// Three days of weather up to an hour ago, in the files that MX would have, with its reports. Its
/// settings upload to a port of the test's own, copy to `live`, and start a program.
fn cumulus(port: u16, live: &Path) -> Station {
    let recorder = Station::new("Type=21\nLocName=Hill\nDataLogInterval=2");
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs() as i64 / 600 * 600;
    let mut readings =
        "time,temperature_c,humidity,pressure_hpa,wind_speed_ms,wind_bearing,rain_mm\n".to_owned();
    for ago in (6..3 * 144).rev() {
        let time = chrono::DateTime::from_timestamp(now - ago * 600, 0).unwrap();
        readings += &format!("{time:?},12.5,80,1000,4,270,0\n");
    }
    recorder.write("readings.csv", readings);
    recorder.run(&["feed", "readings.csv"]);
    let cumulus = Station::empty();
    recorder.run(&["export", "cumulus", "out"]);
    recorder.run(&["noaa", "--all"]);
    for (name, bytes) in files(&recorder.path("out")) {
        cumulus.write(name.to_str().unwrap(), bytes);
    }
    for (name, bytes) in files(&recorder.path("Reports")) {
        cumulus.write(&format!("Reports/{}", name.display()), bytes);
    }
    let live = live.display();
    let more = format!(
        "\n[FTP site]\nEnabled=1\nIntervalEnabled=1\nIntervalFtpEnabled=1\nHost=127.0.0.1\nPort={port}\nUsername=me\nPassword=hush-hush\n\
         EnableLocalCopy=1\nLocalCopyFolder={live}\n\
         ExtraLocal0=own/page.htm\nExtraRemote0={live}/page.htm\nExtraProcess0=1\n"
    );
    cumulus.write("Cumulus.ini", cumulus.read("Cumulus.ini") + &more);
    cumulus.write("own/page.htm", "<#location>: <#temp> now, <#tempYH> yesterday, by <#version>");
    cumulus
}

fn files(root: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let (mut found, mut folders) = (BTreeMap::new(), vec![root.to_owned()]);
    while let Some(dir) = folders.pop() {
        for path in fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else {
                found.insert(path.strip_prefix(root).unwrap().to_owned(), fs::read(&path).unwrap());
            }
        }
    }
    found
}

/// The owner's page, as it stood when Cumulus last logged.
fn made_by_cumulus(live: &Station, text: &str) {
    let page = fs::File::options().write(true).open(live.write("page.htm", text)).unwrap();
    page.set_modified(SystemTime::now() - Duration::from_secs(3600)).unwrap();
}

fn host() -> (TcpListener, u16) {
    let host = TcpListener::bind("127.0.0.1:0").unwrap();
    host.set_nonblocking(true).unwrap();
    let port = host.local_addr().unwrap().port();
    (host, port)
}

#[test]
fn a_trial_follows_the_logs_and_touches_nothing_outside_its_folder() {
    let ((host, port), live, trial) = (host(), Station::empty(), Station::empty());
    made_by_cumulus(&live, "Hill: 14.1 now, 12.5 yesterday, by 4.0.0");
    let cumulus = cumulus(port, &live.path(""));
    let source = cumulus.path("").display().to_string();
    let before = files(&cumulus.path(""));
    let service = trial.start(trial.command(&["trial", &source, "--port", "0"]));

    let verdict =
        wait_for("the verdict", || Some(service.get("/api/trial")).filter(|it| it.status == 200))
            .json();
    assert_eq!(verdict["can_switch"], true, "{verdict:#}");
    assert_eq!(verdict["sections"][2]["extent"], "4 tags in 1 file compared");
    assert_eq!(verdict["sections"][2]["groups"].as_array().unwrap().len(), 2, "{verdict:#}");
    assert!(verdict["sections"][5]["extent"].as_str().unwrap().contains("FTP"), "{verdict:#}");
    assert_eq!(service.post("/station/json", "{}").status, 403);
    assert_eq!(files(&cumulus.path("")), before);
    assert!(!trial.read("Cumulus.ini").contains("hush"));

    // Cumulus logs another line.
    let (log, text) =
        before.iter().rfind(|(name, _)| name.to_str().unwrap().ends_with("log.txt")).unwrap();
    let text = String::from_utf8(text.clone()).unwrap();
    let mut fields: Vec<_> = text.lines().last().unwrap().split(',').map(str::to_owned).collect();
    let stamp = service
        .post("/api/tags/process.txt", "<#time format=\"dd/MM/yy HH:mm\">,<#time format=Unix>")
        .body;
    let (date, unix) = stamp.split_once(',').unwrap();
    let unix = unix.parse::<i64>().unwrap() / 60 * 60;
    fields.splice(..3, [date.to_owned(), unix.to_string(), "14.2".to_owned()]);
    cumulus.write(log.to_str().unwrap(), format!("{text}{}\r\n", fields.join(",")));
    wait_for("the new line", || {
        service.get("/page.htm").body.contains("Hill: 14.2 now").then_some(())
    });

    drop(service);
    assert!(host.accept().is_err(), "the web host was called");
    assert_eq!(files(&live.path("")).len(), 1);
    assert_eq!(live.read("page.htm"), "Hill: 14.1 now, 12.5 yesterday, by 4.0.0");
    assert!(trial.fail(&["run", "--port", "0"]).contains("this folder is a trial"));
}

#[test]
fn what_differs_and_what_is_not_supported_is_named() {
    let (live, trial) = (Station::empty(), Station::empty());
    made_by_cumulus(&live, "Hill: 12.5 now, 19.0 yesterday, by 4.0.0");
    let cumulus = cumulus(host().1, &live.path(""));
    let source = cumulus.path("").display().to_string();
    let (report, text) = files(&cumulus.path("Reports")).into_iter().next().unwrap();
    let text = String::from_utf8(text).unwrap().replacen("  12.5  12.5", "  12.6  17.5", 1);
    cumulus.write(&format!("Reports/{}", report.display()), text);
    cumulus.write("web/gardenT.htm", "<#NoSuchTag>");
    let settings = cumulus.read("Cumulus.ini").replace("Type=21", "Type=6");
    cumulus.write("Cumulus.ini", settings + "[Bluesky]\nEnabled=1\n");

    let output = trial.output(&["trial", &source, "--once"], "");
    let said = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(1), "{said}");
    for expected in [
        "Mean Temp: Cumulus has 12.6, and webtag 12.5",
        "High: Cumulus has 17.5, and webtag 12.5",
        "own/page.htm, <#tempYH>: Cumulus has `19.0`, and webtag `12.5`",
        "NoSuchTag",
        "[Bluesky] Enabled",
        "WS2300",
        "Look before you switch: 3 things that you use are not supported, and 2 differences are unexplained.",
    ] {
        assert!(said.contains(expected), "{expected}:\n{said}");
    }
    assert!(trial.read("web/page.htm").starts_with("Hill: "));
}

#[test]
fn a_trial_keeps_out_of_folders_and_ports_that_are_not_its_own() {
    let cumulus = cumulus(host().1, Path::new("nowhere"));
    let (source, before) = (cumulus.path("").display().to_string(), files(&cumulus.path("")));
    assert!(cumulus.fail(&["trial", ".", "--once"]).contains("never writes to Cumulus's folder"));
    assert!(Station::new("").fail(&["trial", &source, "--once"]).contains("holds a station"));
    assert!(Station::empty().fail(&["trial", &source, "--port", "8998"]).contains("MX's own"));
    assert!(Station::empty().fail(&["trial", "missing"]).contains("no Cumulus.ini"));
    assert_eq!(files(&cumulus.path("")), before);
}

#[test]
fn a_run_that_does_not_publish_records_and_sends_nothing() {
    let ((host, port), live) = (host(), Station::empty());
    let cumulus = cumulus(port, &live.path(""));
    let service = cumulus.start(cumulus.command(&["run", "--port", "0", "--no-publish"]));
    wait_for("a pass", || service.get("/api/status").body.contains("not copied").then_some(()));
    assert!(
        service.get("/api/status").body.contains("nothing is sent or started under --no-publish")
    );
    drop(service);
    assert!(host.accept().is_err(), "the web host was called");
    assert_eq!(files(&live.path("")), BTreeMap::new());
}
