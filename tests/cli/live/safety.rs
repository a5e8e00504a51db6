//! Kills, backups, and files that must not be touched.

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use rusqlite::types::Value;

use super::{AFTER, count, database, fed, feed, minutes, station};
use crate::support::{Station, wait_for};

#[test]
fn fifty_kills_leave_the_database_whole() {
    // The simulator has decades to make up, so the service is always storing rows.
    let station =
        station("Type=17\n[Program]\nPlots=0\n[Simulator]\nStartTime=2001-01-01\nFullSpeed=1");
    feed(&station, "time,rain_mm\n2001-01-01T00:00,0\n");
    let mut kept = 0;
    for round in 0..50 {
        let mut child =
            station.command(&["run", "--port", "0"]).stderr(Stdio::null()).spawn().unwrap();
        // Some are killed while starting, and some as a save begins to reach the log.
        if round % 10 == 4 {
            let log = station.path("data/webtag.db-wal");
            wait_for("a save", || fs::metadata(&log).ok().filter(|it| it.len() > 0));
        }
        std::thread::sleep(Duration::from_millis(round * 7 % 40));
        child.kill().unwrap();
        child.wait().unwrap();
        let whole = "SELECT integrity_check, round((SELECT total(rain) FROM archive)
                     - (SELECT total(total) FROM sensor_day WHERE sensor = 'rain'), 3) FROM pragma_integrity_check";
        let verdict = database(&station).query_row(whole, [], |row| row.try_into());
        assert_eq!(verdict, Ok(("ok".to_owned(), 0.0)), "round {round}");
        let rows = count(&station, "archive");
        assert!(rows >= kept, "round {round} lost rows");
        kept = rows;
    }
    assert!(kept > 1000, "nothing was being stored");
}

fn with_a_reading() -> Station {
    fed("", &minutes("temperature_c", [12]))
}

#[test]
fn a_damaged_database_is_kept_and_its_backup_is_offered() {
    let damages: [fn(&mut Vec<u8>); 3] =
        [|it| it.fill(0), |it| it.clear(), |it| it[4096..].fill(0xFF)];
    for damage in damages {
        let station = with_a_reading();
        let backup = station.run(&["backup"]);
        let mut bytes = fs::read(station.path("data/webtag.db")).unwrap();
        damage(&mut bytes);
        station.write("data/webtag.db", &bytes);
        let told = station.fail(&["run", "--port", "0"]);
        assert!(
            told.contains("is damaged")
                && told.contains("backup --restore")
                && told.contains(backup.trim()),
            "{told}"
        );
        let said = station.run(&["backup", "--restore"]);
        let kept = said.trim().rsplit_once(" kept as ").unwrap().1;
        assert_eq!(fs::read(station.path(kept)).unwrap(), bytes);
        assert_eq!(station.render("<#tempTH>", AFTER), "12.0");
    }
}

#[test]
fn a_backup_replaces_nothing_and_only_a_backup_is_restored() {
    let station = with_a_reading();
    station.run(&["backup", "usb/copy.db"]);
    assert!(station.fail(&["backup", "usb/copy.db"]).contains("exists already"));
    assert!(station.fail(&["backup", "--restore", "Cumulus.ini"]).contains("not a usable backup"));
    assert!(station.fail(&["backup", "--restore"]).contains("there is no backup here"));
    assert_eq!(station.render("<#tempTH>", AFTER), "12.0");
}

#[test]
fn a_newer_or_foreign_database_is_refused_untouched() {
    for (change, cause) in
        [("user_version = 99", "a newer webtag"), ("application_id = 7", "another program's")]
    {
        let station = with_a_reading();
        database(&station).execute_batch(&format!("PRAGMA {change}")).unwrap();
        let before = fs::read(station.path("data/webtag.db")).unwrap();
        assert!(station.fail(&["feed", "readings.csv"]).contains(cause));
        assert!(fs::read(station.path("data/webtag.db")).unwrap() == before);
    }
}

#[cfg(unix)]
#[test]
fn a_feed_that_fills_the_disk_says_so_and_can_be_run_again() {
    let station = with_a_reading();
    station.write("long.csv", minutes("rain_mm", [0.2; 600]));
    let script = "trap '' XFSZ; ulimit -f 100; exec \"$0\" --dir \"$1\" feed \"$1/long.csv\"";
    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", script, env!("CARGO_BIN_EXE_webtag")]).arg(station.path(""));
    let output = limited.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("webtag.db"));
    station.run(&["feed", "long.csv"]);
    assert_eq!(station.render("<#rfall>", "2024-06-01T23:59:30"), "119.8");
}

/// Each released format has a file in tests/fixtures/formats, which is never made again.
#[test]
fn a_database_of_the_first_format_is_read_and_carried_on() {
    let station = station("");
    station.write("data/webtag.db", include_bytes!("../../fixtures/formats/1.db"));
    let page = "<#temp> <#tempH> <#rfallY> <#rfall> <#SoilTemp2>";
    assert_eq!(station.render(page, "2024-06-01T00:03"), "11.0 12.5 0.4 0.2 9.0");
    station.run(&["fix", "undo"]);
    feed(&station, "time,temperature_c,rain_counter_mm\n2024-06-01T00:04,10,8.0\n");
    assert_eq!(station.render(page, "2024-06-01T00:05"), "10.0 14.0 0.4 0.6 9.0");
}

#[test]
fn an_upgrade_keeps_every_cell_of_every_table_and_view_of_the_first_format() {
    let station = station("");
    station.write("data/webtag.db", include_bytes!("../../fixtures/formats/1.db"));
    let rows = |select: &str| -> Vec<Vec<Value>> {
        let db = database(&station);
        let mut select = db.prepare(select).unwrap();
        let width = select.column_count();
        let rows = select.query_map([], |row| (0..width).map(|at| row.get(at)).collect());
        rows.unwrap().map(Result::unwrap).collect()
    };
    let selects = rows(
        "SELECT format('SELECT %s FROM %s', group_concat(c.name), t.name)
         FROM sqlite_schema t, pragma_table_info(t.name) c
         WHERE t.name NOT GLOB 'sqlite_*' GROUP BY t.name",
    );
    let read = |select: &Vec<Value>| match &select[0] {
        Value::Text(select) => (select.clone(), rows(select)),
        other => panic!("{other:?}"),
    };
    let before: Vec<_> = selects.iter().map(read).collect();
    assert_eq!(station.render("<#rfallY>", "2024-06-01T00:03"), "0.4");
    assert_eq!(rows("PRAGMA user_version"), [[Value::Integer(2)]]);
    assert!(station.path("data/backups/format-1.db").exists());
    assert_eq!(selects.iter().map(read).collect::<Vec<_>>(), before);
}
