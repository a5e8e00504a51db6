//! The archives of weewx and wview.

use std::fs;

use rusqlite::Connection;

use super::{daily, import, query};
use crate::support::Station;

/// 2021-03-01 00:00 UTC.
const START: i64 = 1_614_556_800;

fn database(station: &Station, name: &str, sql: &str) {
    let path = station.write(name, "");
    Connection::open(path)
        .unwrap()
        .execute_batch(&sql.replace("START", &START.to_string()))
        .unwrap();
}

const ARCHIVE: &str =
    "CREATE TABLE archive (dateTime INTEGER PRIMARY KEY, usUnits, interval, outTemp, barometer,
     windSpeed, windDir, rain, soilTemp2, txBatteryStatus);";

#[test]
fn all_three_unit_systems_in_one_archive() {
    let station = Station::new("");
    let rows = "INSERT INTO archive VALUES (START + 300, 1, 5, 50, 29.92, 10, 0, 0.1, NULL, 0),
         (START + 600, 16, 5, 10, 1013.21, 16.09, 90, 0.254, NULL, 0), (START + 900, 17, 5, 10, 1013.21, 4.47, NULL, 2.54, 7, 0),
         (START + 1200, 5, 5, 10, 1013, 4, 90, 1, 7, 0), (START + 1500, 17, 5, 99, 1013.21, 4.47, 90, -3, NULL, 0)";
    database(&station, "weewx.sdb", &[ARCHIVE, rows].concat());
    let (_, warnings) = import(&station, &["weewx.sdb"]);
    let rows = "SELECT temperature, pressure, wind_speed, wind_bearing, rain, others ->> 'soil_temperature_2' FROM archive";
    assert_eq!(
        query(&station, rows),
        "10 1013.21 4.47 360 2.54 -, 10 1013.21 4.47 90 2.54 -, 10 1013.21 4.47 - 2.54 7, - 1013.21 4.47 90 - -"
    );
    for named in [
        "usUnits is not 1, 16 or 17",
        "temperature of 99.0 °C at 2021-03-01 00:25",
        "rain of -3.0 mm",
    ] {
        assert!(warnings.contains(named), "{warnings}");
    }
}

#[test]
fn extremes_between_rows_and_days_whose_rows_were_pruned_are_kept() {
    let tables = "INSERT INTO archive (dateTime, usUnits, interval, outTemp) VALUES (START + 43200, 1, 5, 50);
         CREATE TABLE archive_day_outTemp (dateTime, min, mintime, max, maxtime, sum, count);
         INSERT INTO archive_day_outTemp VALUES (START - 864000, 32, START - 830000, 41, START - 820000, 72, 2),
             (START, 41, START + 43017, 59, START + 43100, 50, 1);
         CREATE TABLE archive_day_wind (dateTime, min, mintime, max, maxtime, sum, count, max_dir);
         INSERT INTO archive_day_wind VALUES (START, 0, START + 43017, 10, START + 43017, 5, 1, 225)";
    for (rollover, first_mean) in [("0", "2.22"), ("9", "-")] {
        let station = Station::new(&format!("RolloverHour={rollover}"));
        database(&station, "weewx.sdb", &[ARCHIVE, tables].concat());
        import(&station, &["weewx.sdb"]);
        let figures =
            daily(&station, "temperature", "date, low, time(low_time, 'unixepoch'), high, mean");
        assert_eq!(
            figures,
            format!("2021-02-19 0 09:26:40 5 {first_mean}, 2021-03-01 5 11:56:57 15 10")
        );
        assert_eq!(
            query(&station, "SELECT gust_bearing FROM day WHERE date = '2021-03-01'"),
            "225"
        );
    }
}

#[test]
fn wview_keeps_its_extremes_in_a_file_of_their_own() {
    let station = Station::new("");
    let row = "INSERT INTO archive (dateTime, usUnits, interval, outTemp) VALUES (START + 7200, 1, 5, 50)";
    database(&station, "old/wview-archive.sdb", &[ARCHIVE, row].concat());
    database(&station, "old/wview-hilow.sdb", "CREATE TABLE outTemp (dateTime, low, timeLow, high, timeHigh, whenHigh);
         INSERT INTO outTemp VALUES (START, 41, START + 5, 50, START + 9, 0), (START + 3600, 45, START + 3700, 59, START + 3800, 0)");
    import(&station, &["old"]);
    assert_eq!(daily(&station, "temperature", "low, high"), "5 15");
}

#[test]
fn weewx_conf_leads_to_the_archive_and_describes_the_station() {
    let station = Station::empty();
    let conf = "[Station]\n  location = \"Hood River, #1\"  # town\n  latitude = 45.5\n  longitude = -121.5\n  altitude = 700, foot\n\
         [StdReport]\n [[Defaults]]\n  unit_system = metricwx\n  [[[Units]]]\n   [[[[Groups]]]]\n    group_speed = knot\n\
         [Databases]\n [[archive_sqlite]]\n  database_name = mine.sdb\n";
    station.write("old/weewx.conf", conf);
    let row =
        "INSERT INTO archive (dateTime, usUnits, interval, outTemp) VALUES (START + 300, 1, 5, 50)";
    database(&station, "old/archive/mine.sdb", &[ARCHIVE, row].concat());
    import(&station, &["old"]);
    let page = "<#location>|<#latitude dp=1>|<#altitudenoenc>|<#windunit>|<#tempH>";
    assert_eq!(station.render(page, "2021-03-02T12:00"), "Hood River, #1|45.5|700 ft|kts|10.0");
}

#[test]
fn a_damaged_or_cut_off_archive_gives_the_rows_round_the_damage() {
    let rows = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2000)
         INSERT INTO archive (dateTime, usUnits, interval, outTemp) SELECT START + 300 * i, 17, 5, 5.5 FROM n";
    for (is_cut, ending) in [(false, "and before 2021-03-0"), (true, "to its end")] {
        let station = Station::new("");
        database(&station, "weewx.sdb", &[ARCHIVE, rows].concat());
        let mut bytes = fs::read(station.path("weewx.sdb")).unwrap();
        bytes[6 * 4096..7 * 4096].fill(0);
        station.write("weewx.sdb", if is_cut { &bytes[..6 * 4096] } else { &bytes });
        let (_, warnings) = import(&station, &["weewx.sdb"]);
        assert!(
            warnings.contains("table archive cannot be read after 2021-03-0")
                && warnings.contains(ending),
            "{warnings}"
        );
        let count: u32 = query(&station, "SELECT count(*) FROM archive").parse().unwrap();
        assert!(if is_cut { 500..1000 } else { 1750..2000 }.contains(&count), "{count}");
    }
}

#[test]
fn the_highest_average_wind_is_an_intervals_mean_and_never_one_sample() {
    for (time, expected) in [("START + 300", "4.3"), ("START + 217", "4")] {
        let station = Station::new("");
        let tables = format!(
            "INSERT INTO archive (dateTime, usUnits, interval, windSpeed) VALUES (START + 300, 17, 5, 4);
             CREATE TABLE archive_day_windSpeed (dateTime, min, mintime, max, maxtime, sum, count);
             INSERT INTO archive_day_windSpeed VALUES (START, 0, START + 10, 4.3, {time}, 4, 1)"
        );
        database(&station, "weewx.sdb", &[ARCHIVE, &tables].concat());
        import(&station, &["weewx.sdb"]);
        assert_eq!(daily(&station, "wind_speed", "high"), expected);
    }
}

#[test]
fn an_owners_own_column_is_not_lost_in_silence() {
    let station = Station::new("");
    let tables = "ALTER TABLE archive ADD gardenTemp;
        INSERT INTO archive (dateTime, usUnits, interval, rain, gardenTemp) VALUES (START + 300, 1, 5, 0, 50)";
    database(&station, "weewx.sdb", &[ARCHIVE, tables].concat());
    assert!(station.fail(&["import", "weewx.sdb"]).contains("--column \"gardenTemp=temperature\""));
    import(&station, &["weewx.sdb", "--column", "gardenTemp=temperature"]);
    assert_eq!(daily(&station, "temperature", "high"), "10");
}
