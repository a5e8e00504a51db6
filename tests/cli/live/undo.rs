//! Larger corrections, imports and changes of calendar, and taking each back without a trace.

use rusqlite::types::Value;

use super::{database, fed, feed, station};
use crate::support::Station;

const LATER: &str = "2024-07-15T12:00";

/// A reading each ten minutes from 1 June 2024, with 1 mm of rain at 05:00 and 2 mm at 15:00.
fn days(dates: std::ops::Range<u32>) -> String {
    let steps = dates.flat_map(|date| (0..144_u32).map(move |step| (date, step)));
    let line = |(date, step): (u32, u32)| {
        let rain = [(30, 1), (90, 2)].iter().find(|it| it.0 == step).map_or(0, |it| it.1);
        let warmth = f64::from(10 + date) + f64::from(step.min(143 - step)) / 20.0;
        format!(
            "2024-06-{date:02}T{:02}:{}0:20Z,{warmth},70,{rain},{}\n",
            step / 6,
            step % 6,
            step % 7
        )
    };
    "time,temperature_c,humidity,rain_mm,wind_gust_ms\n".to_owned()
        + &steps.map(line).collect::<String>()
}

/// Everything that is stored, but for the counters that must never go back.
fn dump(station: &Station) -> Vec<Vec<Value>> {
    let tables = [
        "archive",
        "minute",
        "day",
        "day_stat",
        "imported_record",
        "diary",
        "fix",
        "fix_change",
        "(SELECT fix FROM fix_context)",
        "channel_row",
        "channel_stat",
        "wind_sample ORDER BY 1",
        "state WHERE name IN ('pipeline', 'last_rain_tip')",
    ];
    tables.iter().flat_map(|table| query(station, &format!("SELECT * FROM {table}"))).collect()
}

fn query(station: &Station, select: &str) -> Vec<Vec<Value>> {
    let db = database(station);
    let mut select = db.prepare(select).unwrap();
    let columns = select.column_count();
    select
        .query_map([], |row| (0..columns).map(|it| row.get(it)).collect())
        .unwrap()
        .flatten()
        .collect()
}

fn numbers(station: &Station, select: &str) -> Vec<f64> {
    let number = |cell| {
        if let Value::Real(it) = cell { (it * 1000.0_f64).round() / 1000.0 } else { f64::NAN }
    };
    query(station, select).into_iter().flatten().map(number).collect()
}

/// Gives what it printed, and then what it said.
#[track_caller]
fn fix(station: &Station, words: &str) -> String {
    let output =
        station.output(&["fix"].into_iter().chain(words.split(' ')).collect::<Vec<_>>(), "");
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{said}");
    said
}

const RAIN: &str = "SELECT total FROM sensor_day WHERE sensor = 'rain' ORDER BY date";

/// Days of May 2024 as dayfile.txt alone has them, each with so much rain, all in one hour.
fn with_dayfile(station: &Station, rain: &[(u32, f64)]) {
    let line = |(date, rain): &(u32, f64)| {
        let rate = rain * 5.0;
        format!(
            "{date:02}/05/24,9.0,180,12:00,5.0,05:00,15.0,15:00,1000.0,01:00,1010.0,23:00,{rate:.1},14:30,{rain:.1},10.0,100.0,5.0,12:00,50,15:00,90,05:00,0.0,0.0,15.0,15:00,15.0,15:00,4.0,05:00,{rain:.1},15:00\n"
        )
    };
    station.write("old/dayfile.txt", rain.iter().map(line).collect::<String>());
    station.run(&["import", "old/dayfile.txt", "--dates", "dmy"]);
}

#[test]
fn each_kind_of_correction_is_undone_without_a_trace() {
    let station = fed("", &days(1..4));
    with_dayfile(&station, &[(20, 4.0)]);
    let before = dump(&station);
    for words in [
        "offset temperature -1.5 --from 2024-05-01 --to 2024-06-02",
        "factor rain 1.1 --from 2024-05-01 --to 2024-06-30",
        "factor wind_gust 2 --at 2024-06-03",
        "drop all --at 2024-06-02",
        "drop all --from 2024-06-01T12:00 --to 2024-06-04",
        "drop wind_gust --at 2024-06-03",
        "rain 2024-06-03 0",
        "cut 2024-06-02T12:00",
    ] {
        let preview = fix(&station, &format!("{words} --dry-run"));
        assert!(preview.starts_with("would have") && dump(&station) == before, "{words}");
        fix(&station, words);
        assert!(dump(&station) != before, "{words}");
        fix(&station, "undo");
        assert!(dump(&station) == before, "{words}");
    }
}

#[test]
fn an_offset_and_a_factor_reach_every_figure_once() {
    // More days than one batch, so that two batches meet.
    let station = fed("TempUnit=1", &days(1..18));
    with_dayfile(&station, &[(20, 4.0)]);
    let select = "SELECT low, high, mean FROM sensor_day WHERE sensor = 'temperature' UNION ALL
                  SELECT temperature, temperature, temperature FROM archive WHERE temperature NOT NULL";
    let (old, dew) = (numbers(&station, select), station.render("<#dewpointH>", LATER));
    let said = fix(&station, "offset temperature 1,8 --from 2024-05-01 --to 2024-06-30");
    assert!(said.starts_with("added 1.8 °F to temperature from 2024-05-01"), "{said}");
    assert!(
        said.contains("the record high_temperature of all time was 87.0 °F, and is 88.8 °F"),
        "{said}"
    );
    assert!(
        old.iter().zip(numbers(&station, select)).all(|(old, new)| (new - old - 1.0).abs() < 0.002)
    );
    assert_ne!(station.render("<#dewpointH>", LATER), dew);

    fix(&station, "factor rain 1.5 --from 2024-05-20 --to 2024-06-01");
    assert_eq!(numbers(&station, RAIN)[..3], [6.0, 4.5, 3.0]);
    assert_eq!(station.render("<#rfallhH> <#rrateM>", LATER), "6.0 30.0");
    let refused = |words: &str| station.fail(&words.split(' ').collect::<Vec<_>>());
    assert!(refused("fix offset rain 1 --at 2024-06-01").contains("takes a factor"));
    assert!(refused("fix offset temperature 200 --at 2024-06-01").contains("outside the limits"));
}

#[test]
fn a_dropped_day_becomes_a_gap() {
    let station = fed("", &days(1..4));
    with_dayfile(&station, &[(29, 4.0), (30, 0.0)]);
    assert!(
        fix(&station, "drop all --at 2024-06-02").starts_with("dropped the whole of 2024-06-02")
    );
    assert_eq!(numbers(&station, RAIN), [4.0, 0.0, 3.0, 3.0]);
    let gaps = "2024-05-29T00:00:00+00:00\t2024-05-31T00:00:00+00:00\t2 d\tdaily figures only\n\
                2024-05-31T00:00:00+00:00\t2024-06-01T00:00:00+00:00\t1 d\tno readings\n\
                2024-06-02T00:00:00+00:00\t2024-06-03T00:00:00+00:00\t1 d\tno readings\n";
    assert_eq!(station.run(&["fix", "gaps"]), gaps);
    fix(&station, "drop humidity --from 2024-06-03T10:01 --to 2024-06-03T12:00");
    assert!(
        fix(&station, "gaps humidity").ends_with("2024-06-03T12:00:00+00:00\t2 h\tno readings\n")
    );
}

#[test]
fn a_day_from_the_day_file_loses_all_three_rain_records() {
    let station = station("");
    with_dayfile(&station, &[(20, 4.0), (21, 180.0)]);
    let records = || station.render("<#rfallH> <#rfallhH> <#rrateM>", LATER);
    assert_eq!(records(), "180.0 180.0 900.0");
    for (kind, value) in [("high_rain_day", 180), ("high_rain_hour", 180), ("high_rain_rate", 900)]
    {
        let insert = "INSERT INTO imported_record VALUES (0, 0, ?, ?, 1716303600, '2024-05-21', 1716303600, 0.05)";
        database(&station).execute(insert, rusqlite::params![kind, value]).unwrap();
    }
    // The second is the dashboard's Drop, beside the hour that `fix list` names.
    assert!(fix(&station, "list").contains("2024-05-21T15:00:00+00:00\train_hour\t180.0 mm"));
    for words in ["rain 2024-05-21 0", "drop rain_hour --at 2024-05-21T15:00"] {
        assert!(
            fix(&station, words)
                .contains("the total rain of 2024-05-21 was 180.0 mm, and is 0.0 mm")
        );
        assert_eq!(records(), "4.0 4.0 20.0", "{words}");
        fix(&station, "undo");
        assert_eq!(records(), "180.0 180.0 900.0");
    }
}

#[test]
fn dropping_a_suspect_hour_drops_its_rain() {
    let station = fed("", &days(1..2));
    let said = fix(&station, "drop rain_hour --at 2024-06-01T15:30");
    assert!(said.contains("the total rain of 2024-06-01 was 3.0 mm, and is 1.0 mm"), "{said}");
    assert_eq!(station.render("<#rfallH> <#rfallhH>", LATER), "1.0 1.0");
}

#[test]
fn the_last_tip_follows_two_corrections_and_their_undoing() {
    let station = fed("", &days(1..4));
    let tip = || station.render("<#LastRainTipISO>", "2024-06-04T12:00");
    let last = tip();
    assert_eq!(last, "2024-06-03 15:00");
    fix(&station, "rain 2024-06-03 0");
    fix(&station, "rain 2024-06-02 0");
    assert!(tip().starts_with("2024-06-01 15:0"));
    feed(&station, "time,temperature_c,rain_mm\n2024-06-04T00:10,14,0\n");
    fix(&station, "undo");
    fix(&station, "undo");
    assert_eq!(tip(), last);
}

#[test]
fn an_id_is_never_used_again_and_undo_takes_only_the_one_it_names() {
    let station = fed("", &days(1..2));
    fix(&station, "rain 2024-06-01 5");
    fix(&station, "undo 1");
    fix(&station, "rain 2024-06-01 6");
    assert!(fix(&station, "log").ends_with("to 6.0 mm\t2\n"));
    assert!(station.fail(&["fix", "undo", "1"]).contains("undone already"));
    assert_eq!(numbers(&station, RAIN), [6.0]);
}

#[test]
fn a_correction_that_misses_the_spike_shows_it() {
    let station = fed("", &days(1..2));
    let said = fix(&station, "set temperature 12 --at 2024-06-01T11:00");
    assert!(said.contains("T11:00:00+00:00 was 14.3 °C, and is 12.0 °C"), "{said}");
    assert!(said.contains("the high temperature of 2024-06-01 is still 14.6 °C"), "{said}");
}

#[test]
fn a_mistyped_year_is_refused_and_an_undone_month_leaves_no_report() {
    let station = fed("", &days(1..3));
    assert!(station.fail(&["fix", "rain", "2023-06-01", "5"]).contains("long before the history"));
    station.write("Reports/NOAAMO0524.txt", "Cumulus's own");
    fix(&station, "rain 2024-05-20 5");
    fix(&station, "rain 2025-06-01 5");
    station.run(&["noaa", "--all"]);
    assert!(station.path("Reports/NOAAYR2025.txt").exists());
    fix(&station, "undo");
    fix(&station, "undo");
    assert_eq!(station.read("Reports/NOAAMO0524.txt"), "Cumulus's own");
    assert_eq!(std::fs::read_dir(station.path("Reports")).unwrap().count(), 3);
    assert_eq!(station.read("Reports/NOAAYR2024.txt"), station.run(&["noaa", "2024"]));
}

#[test]
fn an_import_is_undone_like_a_correction() {
    let station = fed("", &days(2..4));
    let before = dump(&station);
    station.write("more.csv", days(1..5).replace(",70,", ",60,"));
    station.run(&["import", "more.csv", "--prefer", "new"]);
    station.run(&["import", "more.csv", "--prefer", "new"]);
    assert_eq!(fix(&station, "log").matches("imported a table from more.csv").count(), 1);
    assert_eq!(numbers(&station, RAIN), [3.0; 4]);
    fix(&station, "undo");
    assert!(dump(&station) == before);
}

#[test]
fn undoing_an_import_keeps_what_the_station_recorded_since() {
    let station = station("");
    station.write("morning.csv", days(1..2).lines().take(60).collect::<Vec<_>>().join("\n"));
    station.run(&["import", "morning.csv"]);
    feed(
        &station,
        "time,temperature_c,rain_mm\n2024-06-01T14:00,12,0.5\n2024-06-01T14:05,11.5,0\n",
    );
    fix(&station, "undo");
    assert_eq!(station.render("<#rfall> <#tempTH> <#tempTL>", "2024-06-01T14:10"), "0.5 12.0 11.5");
}

#[test]
fn a_changed_rollover_or_zone_regroups_the_days_and_can_be_changed_back() {
    for (change, rain) in [
        ("RolloverHour=9\nUse10amInSummer=0", [1.0, 3.0, 3.0, 2.0]),
        ("TimeZone=America/Denver", [1.0, 3.0, 3.0, 2.0]),
    ] {
        let station = fed("", &days(1..4));
        with_dayfile(&station, &[(20, 4.0), (21, 0.0)]);
        let (settings, before) = (station.read("Cumulus.ini"), dump(&station));
        station.write(
            "Cumulus.ini",
            format!("{settings}{change}\n").replace(
                "TimeZone=UTC\n",
                if change.contains("Zone") { "" } else { "TimeZone=UTC\n" },
            ),
        );
        let said = fix(&station, "rain 2024-06-01 6");
        assert!(said.contains("keep their figures: 2024-05-20 to 2024-05-21."), "{said}");
        assert!(station.path("data/backups/before-regrouping.backup").exists());
        assert_eq!(numbers(&station, RAIN), [4.0, 0.0, rain[0], 6.0, rain[2], rain[3]]);
        let wet = numbers(&station, "SELECT rain FROM archive WHERE rain > 0");
        assert_eq!(wet, [1.0, 4.0, 2.0, 2.0, 1.0, 2.0]);

        station.write("Cumulus.ini", &settings);
        fix(&station, "undo");
        assert!(dump(&station) == before, "{change}");
    }
}
