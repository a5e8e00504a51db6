//! Cumulus folders, as each version writes them.

use std::fs;

use rusqlite::Connection;

use super::{daily, day_line, import, log_line, query};
use crate::support::Station;

const NOON: &str = "2021-03-03T12:00:00";

#[test]
fn a_folder_brings_its_settings_and_is_left_as_it_was() {
    let station = Station::empty();
    station.write("old/Cumulus.ini", "[Station]\nTempUnit=1\nLocName=Hill\n");
    station.write("old/data/dayfile.txt", day_line("01/03/21", 32.0, 50.0, 0.0));
    let (summary, _) = import(&station, &["old", "--dry-run"]);
    assert!(summary.starts_with("Would import Cumulus data, from 2021-03-01"), "{summary}");
    assert!(!station.path("data").exists() && !station.path("Cumulus.ini").exists());
    import(&station, &["old", "--timezone", "Europe/Oslo"]);
    assert_eq!(station.render("<#location> <#tempH>", NOON), "Hill 50.0");
    assert!(station.read("Cumulus.ini").contains("TimeZone=Europe/Oslo"));
    assert_eq!(station.read("old/Cumulus.ini"), "[Station]\nTempUnit=1\nLocName=Hill\n");
    assert_eq!(fs::read_dir(station.path("old/data")).unwrap().count(), 1);
}

#[test]
fn the_sources_own_settings_say_what_its_units_are() {
    let station = Station::new("TempUnit=0");
    station.write("old/Cumulus.ini", "[Station]\nTempUnit=1\nRainUnit=1\n");
    station.write("old/data/dayfile.txt", day_line("01/03/21", 32.0, 50.0, 0.5));
    import(&station, &["old/data/dayfile.txt"]);
    assert_eq!(station.render("<#tempH> <#rmonth>", NOON), "10.0 12.7");
}

#[test]
fn run_imports_at_its_first_start() {
    let station = Station::new("[Program]\nPlots=0");
    station.write("templates/a.txt", "a");
    station.write("data/dayfile.txt", day_line("01/03/21", 1.0, 49.5, 0.0));
    // As left by a first start that was cut off.
    station.write("data/webtag.db-importing", "half");
    assert_eq!(station.serve().post("/api/tags/process.txt", "<#tempH>").body, "49.5");
    assert!(!station.path("data/webtag.db-importing").exists());
}

#[test]
fn old_and_new_logs_merge_with_their_extra_sensors() {
    let station = Station::new("");
    let extra = |time: &str, first: &str| format!("{time},{first},0.0{}\n", ",0".repeat(40));
    station.write("old/Mar21log.txt", log_line("31/03/21,23:50", 5.0, 0.0));
    station.write("old/ExtraLog202103.txt", extra("31/03/21,23:50", "7.5"));
    station.write("old/202104log.txt", log_line("01/04/21 00:10,1617235800", 6.0, 0.4));
    station.write("old/ExtraLog202104.txt", extra("01/04/21 00:10,1617235800", "0.0"));
    assert_eq!(import(&station, &["old"]).1, "");
    let rows =
        query(&station, "SELECT time(time, 'unixepoch'), temperature, rain, others FROM archive");
    assert_eq!(
        rows,
        r#"23:50:00 5 0 {"extra_temperature_1":7.5}, 00:10:00 6 0.4 {"extra_temperature_1":0}"#
    );
}

#[test]
fn a_repeated_hour_keeps_its_order() {
    let station = Station::new("TimeZone=Europe/London");
    let clocks = ["00:30", "01:00", "01:30", "01:00", "01:30", "02:00"].into_iter().zip(1..);
    let lines = clocks.map(|(clock, n)| log_line(&format!("27/10/24,{clock}"), f64::from(n), 0.0));
    station.write("Oct24log.txt", lines.collect::<String>());
    import(&station, &["Oct24log.txt"]);
    assert_eq!(
        query(&station, "SELECT temperature FROM archive WHERE seconds = 1800"),
        "1, 2, 3, 4, 5, 6"
    );
}

#[test]
fn a_9am_day_has_its_low_on_the_next_date() {
    let station = Station::new("RolloverHour=9");
    station.write("dayfile.txt", day_line("01/03/21", 1.0, 9.0, 0.0));
    import(&station, &["dayfile.txt"]);
    let times = "date, datetime(low_time, 'unixepoch'), datetime(high_time, 'unixepoch')";
    assert_eq!(
        daily(&station, "temperature", times),
        "2021-03-01 2021-03-02 05:00:00 2021-03-01 15:00:00"
    );
}

#[test]
fn records_keep_their_precision_and_today_goes_on() {
    let station = Station::new("");
    station.write("old/dayfile.txt", day_line("01/03/21", 1.0, 9.0, 0.0));
    station.write(
        "old/alltime.ini",
        "[Wind]\nhighgustvalue=5.43\nhighgusttime=2021-03-01T12:00:17\n\
         [Temperature]\nlowtempvalue=-12,5\nlowtemptime=2009-01-07T04:00:00\n",
    );
    station.write(
        "old/today.ini",
        "[General]\nTimestamp=2021-03-03T11:59:00\n[Temp]\nHigh=7.25\nHTime=11:10\n\
         [Rain]\nYesterday=3.4\nLastTip=2021-03-02 18:07\n",
    );
    station.write(
        "old/Mar21log.txt",
        log_line("03/03/21,11:50", 7.0, 0.0).replace("10.0,20.0", "2.0,4.0"),
    );
    station.write("old/yesterday.ini", "[Temp]\nLow=0.5\nLTime=06:00\nHigh=6\nHTime=14:00\n");
    assert_eq!(import(&station, &["old"]).1, "");
    let page = "<#gustM dp=2> <#TgustM format=HH:mm:ss> <#tempL> <#tempTH dp=2> <#tempYL> <#rfallY> <#LastRainTipISO>";
    assert_eq!(station.render(page, NOON), "5.43 12:00:17 -12.5 7.25 0.5 3.4 2021-03-02 18:07");
}

#[test]
fn placeholders_are_not_records_and_impossible_values_are_listed() {
    let station = Station::new("TempUnit=1");
    station.write("old/dayfile.txt", day_line("01/03/21", 30.0, 50.0, 0.0));
    station.write("old/alltime.ini", "[Temperature]\nhightempvalue=164\nhightemptime=1/19/2015 9:15:41 PM\n\
         highmintempvalue=999\nhighmintemptime=6/3/2010\nlowmaxtempvalue=-500\nlowmaxtemptime=6/3/2010\n\
         lowtempvalue=-24.7\nlowtemptime=1/3/2019 7:41:10 AM\n");
    let (_, warnings) = import(&station, &["old"]);
    assert_eq!(warnings.lines().count(), 1, "{warnings}");
    assert!(warnings.contains("alltime.ini:2: high_temperature of 164.0 °F"), "{warnings}");
    let page = "<#tempH> <#mintempH> <#maxtempL> <#tempL> <#TtempL format=yyyy-MM-dd>";
    assert_eq!(station.render(page, NOON), "50.0 30.0 50.0 -24.7 2019-01-03");
}

#[test]
fn a_record_that_the_dayfile_contradicts_is_named() {
    let station = Station::new("");
    station.write(
        "old/dayfile.txt",
        day_line("01/03/21", 1.0, 9.0, 0.0) + &day_line("02/03/21", 1.0, 39.0, 0.0),
    );
    station.write(
        "old/alltime.ini",
        "[Temperature]\nhightempvalue=9\nhightemptime=2021-03-01T15:00:00\n",
    );
    let (_, warnings) = import(&station, &["old"]);
    assert!(
        warnings.contains("high_temperature is 9.0 °C, but the dayfile has 39.0 °C on 2021-03-02"),
        "{warnings}"
    );
}

#[test]
fn the_minutes_and_diaries_of_each_version() {
    let station = Station::new("");
    station.write("old/log.xml", r#"<ROWDATA><ROW RowState="4" EntryDate="20100105" Entry="Ice &amp; snow" SnowLying="TRUE" SnowDepth="3"/>
        <ROW RowState="2" EntryDate="20100106" Entry="deleted"/></ROWDATA>"#);
    let database = |name: &str, sql: &str| {
        Connection::open(station.path(name)).unwrap().execute_batch(sql).unwrap()
    };
    database("old/diary.db", "PRAGMA journal_mode = WAL; CREATE TABLE DiaryData (Date, Time, Entry, Snow24h, SnowDepth, Fog);
         INSERT INTO DiaryData VALUES ('2021-03-01 00:00:00', '09:00', 'Thick', NULL, 1.5, 1)");
    database(
        "old/cumulusmx.db",
        "CREATE TABLE RecentData (Timestamp, OutsideTemp, RainToday, raincounter);
         INSERT INTO RecentData VALUES (1614772740, 4.5, 1, 11), (1614772800, 4.6, 1.2, 11.2)",
    );
    import(&station, &["old"]);
    assert_eq!(
        query(&station, "SELECT date, note, snow_depth, snow_lying, fog FROM diary"),
        "2010-01-05 Ice & snow 30 1 0, 2021-03-01 Thick 15 0 1"
    );
    assert_eq!(query(&station, "SELECT temperature, rain FROM minute"), "4.5 0, 4.6 0.2");
    assert_eq!(fs::read_dir(station.path("old")).unwrap().count(), 3);
    assert_eq!(daily(&station, "temperature", "date"), "");
}

#[test]
fn the_last_week_keeps_its_extra_sensors_its_snow_and_its_lightning() {
    const NINE: i64 = 1_614_762_000;
    let station = Station::empty();
    station.write("old/Cumulus.ini", "[Station]\nTempUnit=0\nWindUnit=2\nSnowAutomated=1\n");
    let extra = |(minutes, snow): (i64, f64)| {
        let (mut cells, time) = (vec![String::new(); 143], NINE + minutes * 60);
        cells[0] = format!("03/03/21 09:{minutes:02}");
        (cells[1], cells[2], cells[100]) = (time.to_string(), "7.5".into(), snow.to_string());
        cells.join(",") + "\n"
    };
    station
        .write("old/data/ExtraLog202103.txt", [(0, 3.0), (10, 0.4), (20, 1.0)].map(extra).concat());
    let today = "[General]\nTimestamp=2021-03-03T09:24:00\n[Snow]\nLastLaserDepth1=12.34\n\
                 [Lightning]\nDistance=5\nLastStrike=2021-02-01T13:37:30\n";
    station.write("old/data/today.ini", today);
    let db = Connection::open(station.path("old/data/cumulusmx.db")).unwrap();
    db.execute_batch("CREATE TABLE RecentData (Timestamp INTEGER, OutsideTemp REAL)").unwrap();
    for minute in -15..25 {
        db.execute("INSERT INTO RecentData VALUES (?, 2.0)", [NINE + minute * 60]).unwrap();
    }
    import(&station, &["old", "--timezone", "UTC"]);
    let page = "<#temp> <#ExtraTemp1> <#SnowAccum24h1> <#SnowAccumSeason1> <#LaserSnowLatest1> \
                <#LightningTime format=\"MM-dd HH:mm\"> <#LightningDistance>";
    assert_eq!(station.render(page, "2021-03-03T09:25"), "2.0 7.5 1.0 4.0 12.3 02-01 13:37 5.0");
}
