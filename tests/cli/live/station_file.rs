//! Losing the database or the whole card, and getting the station back.

use std::fs;
use std::io::Write;

use zip::write::SimpleFileOptions;

use super::{AFTER, count, fed, feed, minutes, station};
use crate::support::{Station, wait_for};

fn with_history() -> Station {
    fed("", &minutes("temperature_c,rain_mm", ["12,0.2", "13,0.4", "11,0", "11,0", "11,0", "11,0"]))
}

const PAGE: &str = "<#tempTH> <#rfall>";

#[test]
fn the_whole_station_comes_back_on_another_computer() {
    let old = with_history();
    let settings = old.read("Cumulus.ini").replace("TimeZone=UTC\n", "");
    let files =
        ["UniqueId.txt", "keys/id_ed25519", "templates/é/indexT.htm", "Reports/NOAAYR2009.txt"];
    files
        .iter()
        .chain(&["CumulusMX.dll", "data/Jun24log.txt"])
        .for_each(|name| drop(old.write(name, name)));
    old.write("Cumulus.ini", settings);
    assert!(old.fail(&["backup", "--station", "ubs"]).contains("no such folder"));
    let file = old.path(old.run(&["backup", "--station", "usb/"]).trim());

    let new = Station::empty();
    let mut restore = new.command(&["backup", "--restore", file.to_str().unwrap()]);
    assert!(restore.env("TZ", "Asia/Tokyo").output().unwrap().status.success());
    assert_eq!(new.render(PAGE, AFTER), "13.0 0.6");
    assert!(
        files.iter().all(|name| new.read(name) == *name) && !new.path("CumulusMX.dll").exists()
    );
    assert!(new.read("Cumulus.ini").contains("TimeZone=UTC"));
    #[cfg(unix)]
    for private in [file.clone(), new.path("Cumulus.ini")] {
        assert_eq!(std::os::unix::fs::MetadataExt::mode(&private.metadata().unwrap()) & 0o077, 0);
    }

    // A folder with a station in it gets only the history, and keeps its later readings.
    let other =
        fed("", "time,temperature_c,rain_mm\n2024-06-01T14:08,15,1\n2024-06-01T14:09,15,0\n");
    other.run(&["backup", "--restore", file.to_str().unwrap()]);
    assert_eq!(other.render(PAGE, AFTER), "15.0 1.6");
    assert!(!other.path("UniqueId.txt").exists());
}

#[test]
fn the_stations_file_is_never_put_in_a_web_site() {
    let host = "[FTP site]\nHost=localhost\nDirectory=site\nLocalCopyFolder=copy\n[Backup]\nHost=localhost\nPort=1";
    let station = station(&format!("{host}\nDirectory=./site/private\nFolder=copy/kept"));
    fs::create_dir_all(station.path("copy/kept")).unwrap();
    for place in
        ["web/", "Reports/a.zip", "templates/x/", "data/../web/", "copy/", "../public_html/"]
    {
        assert!(
            station.fail(&["backup", "--station", place]).contains("part of a web site"),
            "{place}"
        );
    }
    let said = station.fail(&["backup", "--send"]);
    assert!(said.contains("Directory") && said.contains("Folder"), "{said}");
    assert_eq!(fs::read_dir(station.path("copy/kept")).unwrap().count(), 0);
}

#[test]
fn a_file_that_is_damaged_or_leads_outside_restores_nothing() {
    let place = Station::empty();
    let zip = |name: &str, is_link: bool| {
        let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        let options =
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        let label = r#"{"format":1,"zone":"UTC","locale":"en-GB"}"#;
        for (name, text) in [("webtag-station.json", label), ("Cumulus.ini", "[Station]")] {
            zip.start_file(name, options).unwrap();
            zip.write_all(text.as_bytes()).unwrap();
        }
        if is_link {
            zip.add_symlink(name, "..", options).unwrap();
        } else {
            zip.start_file(name, options).unwrap();
            zip.write_all(b"some text").unwrap();
        }
        zip.finish().unwrap().into_inner()
    };
    let (sound, absolute) = (zip("a.txt", false), place.path("outside"));
    let mut flipped = sound.clone();
    flipped[sound.windows(9).position(|it| it == b"some text").unwrap()] = b'S';
    for (bytes, cause) in [
        (zip("../outside", false), "outside the station's folder"),
        (zip("templates/..\\..\\outside", false), "outside the station's folder"),
        (zip(absolute.to_str().unwrap(), false), "outside the station's folder"),
        (zip("web", true), "outside the station's folder"),
        (zip("data/webtag.db", false), "data/webtag.db: not a usable backup"),
        (sound[..sound.len() / 2].to_vec(), "cut short"),
        (flipped, "a.txt"),
    ] {
        place.write("file.zip", bytes);
        let said = place.fail(&["--dir", "new", "backup", "--restore", "file.zip"]);
        assert!(said.contains(cause), "{said}");
        assert_eq!(
            [place.path(""), place.path("new")].map(|it| fs::read_dir(it).unwrap().count()),
            [2, 1]
        );
    }
}

#[test]
fn a_deleted_database_comes_back_by_itself_and_leftovers_go() {
    let station = with_history();
    station.write("Cumulus.ini", station.read("Cumulus.ini") + "Type=17\n[Program]\nPlots=0\n");
    station.run(&["backup"]);
    fs::remove_file(station.path("data/webtag.db")).unwrap();
    let leftovers = ["data/backups/daily-2024-06-01.db.part", "data/webtag.db-importing"];
    leftovers.iter().for_each(|name| drop(station.write(name, "half")));
    let service = station.serve();
    assert_eq!(service.post("/api/tags/process.txt", "<#ByMonthDailyRainH mon=6>").body, "0.6");
    assert!(leftovers.iter().all(|name| !station.path(name).exists()));
    let alarms = || service.get("/api/status").json()["alarms"].to_string();
    wait_for("the alarm", || alarms().contains("was missing, and has been restored").then_some(()));
}

#[cfg(unix)]
#[test]
fn a_database_that_is_deleted_under_the_service_is_written_again() {
    let station = with_history();
    station.write("Cumulus.ini", station.read("Cumulus.ini") + "Type=17\n[Program]\nPlots=0\n");
    let service = station.serve();
    fs::remove_file(station.path("data/webtag.db")).unwrap();
    let alarms = || service.get("/api/status").json()["alarms"].to_string();
    wait_for("the alarm", || alarms().contains("no reading is lost").then_some(()));
    drop(service);
    assert_eq!(station.render(PAGE, AFTER), "13.0 0.6");
}

#[test]
fn a_database_cut_to_one_byte_is_not_taken_for_a_new_one() {
    let station = with_history();
    station.write("data/webtag.db", "S");
    assert!(station.fail(&["run", "--port", "0"]).contains("it has been cut short"));
    assert_eq!(station.read("data/webtag.db"), "S");
}

#[test]
fn import_takes_a_webtag_database_even_when_it_is_damaged() {
    let old = fed("DataLogInterval=0", &minutes("temperature_c,rain_mm", ["12,0.1"; 590]));
    let (path, new) = (old.path("data/webtag.db"), station(""));
    new.run(&["import", path.to_str().unwrap()]);
    let page = "<#rfall> <#tempTH> <#hourlyrainTH> <#avgtemp>";
    assert_eq!(new.render(page, "2024-06-01T23:59"), old.render(page, "2024-06-01T23:59"));
    assert!(new.run(&["import", path.to_str().unwrap()]).contains("rows: 0 taken"));

    let select = "SELECT pageno, ncell FROM dbstat WHERE name = 'archive' AND pagetype = 'leaf' LIMIT 1 OFFSET 2";
    let (page, lost): (i64, i64) =
        super::database(&old).query_row(select, [], |row| row.try_into()).unwrap();
    let (rows, mut bytes) = (count(&old, "archive"), fs::read(&path).unwrap());
    bytes[(page as usize - 1) * 4096..][..4096].fill(0);
    let new = station("");
    feed(&new, "time,rain_mm\n2024-06-03T14:00,0\n");
    let (own, file) = (count(&new, "archive"), new.write("kept", &bytes));
    let said = String::from_utf8(new.output(&["import", "kept"], "").stderr).unwrap();
    assert!(said.contains("it is damaged") && said.contains("cannot be read"), "{said}");
    assert_eq!(count(&new, "archive"), own + rows - lost);
    assert!(fs::read(file).unwrap() == bytes);
}
