//! Starting from a Cumulus folder: its zone, its moved folders, and its settings after `init`.

use crate::import::{day_line, log_line};
use crate::support::Station;

const NOON: &str = "2021-03-03T12:00:00";

fn cumulus(home: &str, settings: &str, data: &str) -> Station {
    let station = Station::empty();
    station.write(&format!("{home}/Cumulus.ini"), format!("[Station]\n{settings}\n"));
    station.write(&format!("{data}/dayfile.txt"), day_line("01/03/21", 1.0, 19.5, 0.0));
    station
}

#[test]
fn a_zone_that_the_computer_does_not_have_is_asked_about_once() {
    let station = cumulus(".", "TimeZone=America/Chicago\n[Program]\nPlots=0", "data");
    let said = station.fail(&["run", "--port", "0"]);
    assert!(said.contains("America/Chicago") && said.contains("--timezone"), "{said}");
    assert!(station.fail(&["--dir", "new", "import", "."]).contains("--timezone"));
    assert!(!station.path("data/webtag.db").exists() && !station.path("new/Cumulus.ini").exists());

    drop(station.start(station.command(&["--timezone", "Europe/Oslo", "run", "--port", "0"])));
    assert!(station.read("Cumulus.ini").contains("TimeZone=Europe/Oslo"));
    assert_eq!(station.serve().post("/api/tags/process.txt", "<#tempH>").body, "19.5");
}

#[test]
fn the_unix_times_in_the_logs_decide() {
    let import = |zone: &str| {
        let station = cumulus("mx", &format!("TimeZone={zone}"), "mx/data");
        // Oslo's clock, which is Lagos's only in winter.
        station.write("mx/data/202103log.txt", log_line("01/03/21 01:10,1614557400", 5.0, 0.0));
        station.write("mx/data/202104log.txt", log_line("01/04/21 02:10,1617235800", 6.0, 0.0));
        let output = station.output(&["import", "mx"], "");
        (output.status.success(), String::from_utf8(output.stderr).unwrap())
    };
    assert_eq!(import("Europe/Oslo"), (true, String::new()));
    let (worked, said) = import("Africa/Lagos");
    assert!(!worked && said.contains("--timezone"), "{said}");
    assert!(
        said.contains("202104log.txt was written at UTC+02:00, when that zone was at UTC+01:00")
    );
}

#[test]
fn moved_folders_are_followed_in_place_and_never_written_by_a_copy() {
    let disk = Station::empty();
    disk.write("history/dayfile.txt", day_line("01/03/21", 1.0, 29.5, 0.0));
    let (data, reports) = (disk.path("history"), disk.path("climate"));
    let paths = format!(
        "[Program]\nPlots=0\nDataPath={}\nReportsPath={}",
        data.display(),
        reports.display()
    );
    let station = cumulus(".", &paths, "data");
    station.run(&["--dir", "new", "import", "."]);
    station.run(&["--dir", "new", "noaa", "--all"]);
    assert!(station.read("new/Reports/NOAAMO0321.txt").contains("29.5") && !reports.exists());

    let service = station.serve();
    assert_eq!(service.post("/api/tags/process.txt", "<#tempH>").body, "29.5");
    station.run(&["noaa", "--all"]);
    assert!(disk.read("climate/NOAAMO0321.txt").contains("29.5"));
    assert_eq!(service.get("/Reports/NOAAMO0321.txt").status, 200);
}

#[test]
fn a_data_path_from_another_computer_is_found_by_its_name_or_refused() {
    let settings = "[Program]\nDataPath=D:\\Weather\\History\\";
    let station = cumulus("mx", settings, "mx/history");
    station.run(&["import", "mx"]);
    assert_eq!(station.render("<#tempH>", NOON), "19.5");

    let lost = cumulus(".", settings, "elsewhere");
    for command in [&["run", "--port", "0"][..], &["--dir", "new", "import", "."]] {
        assert!(
            lost.fail(command).contains("there is no folder D:/Weather/History/, so no history")
        );
    }
}

#[test]
fn the_station_folder_is_never_served_as_the_reports() {
    for path in [".", "..", "data"] {
        let station = Station::new(&format!("[Program]\nPlots=0\nReportsPath={path}"));
        station.write("data/notes.txt", "private");
        let service = station.serve();
        assert!(service.log().contains("which must not be served"), "{path}");
        for file in ["Cumulus.ini", "notes.txt"] {
            assert_eq!(service.get(&format!("/Reports/{file}")).status, 404, "{path}");
        }
    }
}

#[test]
fn after_init_an_import_brings_what_the_owner_has_not_chosen() {
    let theirs = "LocName=Hill\nLatitude=41.5\nLongitude=-88\nAltitude=600\nAltitudeInFeet=1\nTempUnit=1\n\
                  WindUnit=1\nRolloverHour=9\nType=1\n[NOAA]\nHeatingThreshold=60\n[FTP site]\nHost=live";
    let page = "<#location> <#latitude dp=1> <#altitude> <#tempH> <#windunit> <#rollovertime>";
    let station = cumulus("mx", theirs, "mx/data");
    station.write("mx/strings.ini", "[Beaufort]\nCalm=Still\n");
    station.run(&["init", "-y"]);
    let said = station.run(&["import", "mx"]);
    assert!(
        said.contains("where you had chosen none: LocName, Latitude") && said.contains("simulator"),
        "{said}"
    );
    assert_eq!(station.render(page, NOON), "Hill 41.5 600&nbsp;ft 19.5 mph 9 am");
    assert_eq!(station.read("strings.ini"), station.read("mx/strings.ini"));
    let file = station.read("Cumulus.ini");
    assert!(
        file.contains("HeatingThreshold=60")
            && file.contains("Type=17")
            && !file.contains("Host=live")
    );

    let chosen = cumulus("mx", theirs, "mx/data");
    chosen.run(&["init", "-y"]);
    let own =
        chosen.read("Cumulus.ini").replace("=My weather station", "=Mine").replace("=51.48", "=50");
    chosen.write("Cumulus.ini", own);
    chosen.run(&["import", "mx"]);
    assert_eq!(chosen.render(page, NOON), "Mine 50.0 45&nbsp;m -6.9 km/h 9 am");
}
