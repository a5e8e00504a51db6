use super::*;
use crate::support::wait_for;

const SIMULATOR: &str = "Type=17\n[Simulator]\nStartTime=2026-02-28T12:00\nFullSpeed=1";

fn through_a_simulated_week(version: &Version) -> Station {
    let station = version.folder("");
    let before = files(&station);
    let trial = Station::empty();
    trial.output(&["trial", station.path("").to_str().unwrap(), "--once"], "");
    assert!(trial.read("trial.json").contains("can_switch"));
    assert_eq!(files(&station), before);
    drop(station.serve());
    let february = |of: &Station| of.run(&["noaa", "2026-02", "--at", "2026-02-28T00:00:30"]);
    assert_eq!(february(&trial), february(&station));
    feed(&station, LOGGED..11 * 144 + 1);
    assert!(station.read("Cumulus.ini").contains("CumulusFiles=1"));

    let after = files(&station);
    for (name, old) in &before {
        assert!(after[name].starts_with(old) && after[name] != *old, "{name}");
        assert_eq!(station.read(&format!("data/cumulus-originals/{name}")), *old);
    }
    let [log, dayfile] = version.widths;
    for (name, width) in [(version.logs[0], log), (version.logs[1], log), ("dayfile.txt", dayfile)]
    {
        for line in after[name].split_inclusive('\n') {
            assert_eq!(line.split(version.marks[0]).count(), width, "{name}: {line}");
            assert_eq!(line.ends_with("\r\n"), version.end == "\r\n", "{name}: {line}");
            assert!(line[2..].starts_with(version.marks[2]), "{name}: {line}");
            assert!(line[9..].contains(version.marks[1]), "{name}: {line}");
        }
    }
    assert_eq!(after[version.logs[0]].lines().count(), 3 * 144);
    assert!(station.read("data/today.ini").contains("FOSensorClockTime=0"));
    assert!(station.read("data/alltime.ini").contains("hightempvalue=36.2000007629395"));
    assert!(station.read("data/month202602.ini").contains("[Temp]"));

    let copy = Station::empty();
    copy.run(&["import", station.path("").to_str().unwrap()]);
    assert!(copy.read("Cumulus.ini").contains("CumulusFiles=0"));
    for period in ["2026-02", "2026-03", "2026"] {
        let report = |of: &Station| of.run(&["noaa", period, "--at", "2026-03-09T00:00:30"]);
        assert_eq!(report(&copy), report(&station));
    }
    station
}

fn key(station: &Station, name: &str) -> String {
    let text = station.read("data/today.ini");
    text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix('=')).unwrap().to_owned()
}

#[test]
fn a_folder_of_cumulus_1_stays_current_in_its_own_layout() {
    let station = through_a_simulated_week(&CUMULUS_1);
    let written = key(&station, "Timestamp");
    assert!(written.contains("/2026 ") && written.ends_with('M'), "{written}");
    assert_eq!(key(&station, "HTime").len(), "11:50".len());
}

#[test]
fn a_folder_of_mx_3_stays_current_in_its_own_layout() {
    let station = through_a_simulated_week(&MX_3);
    assert_eq!(key(&station, "Timestamp").len(), MX_3.times[0].len());
    assert!(!station.read("data/Mar26log.txt").contains(";;"));
}

#[test]
fn a_folder_of_mx_5_stays_current_in_its_own_layout() {
    let station = through_a_simulated_week(&MX_5);
    assert!(key(&station, "Timestamp").ends_with("+00:00"));
    assert!(station.read("data/202603log.txt").starts_with("01/03/26 00:00,1772323200,"));
}

#[test]
fn a_new_month_is_named_in_the_language_of_the_old_ones() {
    let station = MX_3.folder("");
    station.write("data/Dez25log.txt", MX_3.log_line(0).replace("26.02.26", "26.12.25"));
    station.run(&["import", "."]);
    feed(&station, LOGGED..LOGGED + 80);
    assert!(station.path("data/Mär26log.txt").exists(), "{:?}", files(&station).keys());
}

#[test]
fn a_line_that_a_power_cut_ended_early_is_neither_joined_nor_imitated() {
    let station = MX_3.folder("");
    let cut = station.read("data/Feb26log.txt") + &MX_3.log_line(LOGGED + 1)[..20];
    station.write("data/Feb26log.txt", &cut);
    station.run(&["import", "."]);
    feed(&station, LOGGED + 1..LOGGED + 3);
    let added = station.read("data/Feb26log.txt")[cut.len()..].to_owned();
    assert!(added.starts_with("\n28.02.26;12:10;"), "{added}");
    assert!(added.trim().lines().all(|line| line.split(';').count() == 29), "{added}");
}

#[test]
fn an_existing_station_keeps_the_files_frozen_until_asked_and_check_says_so() {
    let uploads = "[FTP site]\nExtraLocal0=C:\\Cumulus\\data\\dayfile.txt\nExtraRemote0=day.txt\nExtraEnable0=1\n\
                   ExtraLocal1=<currentlogfile>\nExtraRemote1=out/<currentlogfile>\nExtraEnable1=1";
    let station = taken_over(&MX_5, &format!("{uploads}\n[Data]\nCumulusFiles=0"));
    let before = files(&station);
    feed(&station, LOGGED..LOGGED + 80);
    assert_eq!(files(&station), before);
    let check = || {
        let output = station.output(&["check"], "");
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned()
    };
    assert_eq!(check().matches("is published, but it no longer changes").count(), 2, "{}", check());

    station.write(
        "Cumulus.ini",
        station.read("Cumulus.ini").replace("CumulusFiles=0", "CumulusFiles=1"),
    );
    assert!(!check().contains("no longer changes"));
    feed(&station, LOGGED + 80..LOGGED + 82);
    assert_eq!(station.read("data/202602log.txt").lines().count(), 3 * 144);
    assert_eq!(station.read("data/cumulus-originals/dayfile.txt"), before["dayfile.txt"]);
}

#[test]
fn the_current_log_is_published_under_its_own_name() {
    let upload = "[FTP site]\nExtraLocal0=<currentlogfile>\nExtraRemote0=out/<currentlogfile>\nExtraEnable0=1";
    let station = MX_3.folder(&format!("{SIMULATOR}\n{upload}"));
    let _service = station.serve();
    let name = wait_for("a copy of the log", || {
        let mut names = fs::read_dir(station.path("out")).ok()?.map(|it| it.unwrap().file_name());
        names.find(|name| name.to_string_lossy().ends_with("26log.txt"))?.into_string().ok()
    });
    let copy = station.read(&format!("out/{name}"));
    assert!(!copy.is_empty() && station.read(&format!("data/{name}")).starts_with(&copy));
}

#[test]
fn a_failure_shows_in_status_while_readings_go_on_and_a_stop_makes_up_for_it() {
    let station = taken_over(&MX_5, "Type=17\n[Data]\nCumulusFiles=0");
    feed(&station, LOGGED..LOGGED + 80);
    station.write(
        "Cumulus.ini",
        station.read("Cumulus.ini").replace("CumulusFiles=0", "CumulusFiles=1"),
    );
    fs::create_dir(station.path("data/202603log.txt")).unwrap();
    let mut service = station.serve();
    wait_for("the failure", || {
        let status = String::from_utf8(station.output(&["status"], "").stdout).unwrap();
        (status.contains("Cumulus's files") && status.contains("202603log.txt")).then_some(())
    });
    let heard = || service.post("/api/tags/process.txt", "<#LastDataReadT format=unix>").body;
    let at_failure = heard();
    wait_for("another reading", || (heard() != at_failure).then_some(()));

    fs::remove_dir(station.path("data/202603log.txt")).unwrap();
    service.signal("TERM");
    assert!(service.child.wait().unwrap().success());
    assert_eq!(station.read("data/202602log.txt").lines().count(), 3 * 144);
    assert!(station.read("data/202603log.txt").starts_with("01/03/26 00:00,"));
    assert!(key(&station, "Timestamp").as_str() > "2026-03-01T01:00");
}

#[test]
fn other_units_are_never_mixed_into_the_files() {
    let station = taken_over(&MX_5, "");
    feed(&station, LOGGED..LOGGED + 2);
    let before = files(&station);
    station.write("Cumulus.ini", station.read("Cumulus.ini").replace("WindUnit=2", "WindUnit=1"));
    station.write("more.csv", "time,temperature_c\n2026-02-28T13:00Z,9\n2026-02-28T13:30Z,9\n");
    assert!(station.fail(&["feed", "more.csv"]).contains("Change the units back"));
    assert_eq!(files(&station), before);
}

#[test]
fn a_dayfile_with_its_dates_turned_round_is_not_added_to() {
    let station = taken_over(&MX_5, "");
    let turned =
        station.read("data/dayfile.txt").replace("26/02/", "2/26/").replace("27/02/", "2/27/");
    station.write("data/dayfile.txt", &turned);
    station.write("more.csv", "time,temperature_c\n2026-03-01T13:00Z,9\n");
    assert!(station.fail(&["feed", "more.csv"]).contains("do not start with the day"));
    assert_eq!(station.read("data/dayfile.txt"), turned);
}
