//! Columns that are judged by their values, what is asked where those cannot decide, and what the
//! summary shows.

use super::{daily, import, query};
use crate::support::Station;

fn with(table: &str) -> Station {
    let station = Station::new("");
    station.write("a.csv", table);
    station
}

/// A line an hour from 14 March, with these cells after its time.
fn hourly(headings: &str, cells: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let lines = cells
        .into_iter()
        .zip(1..)
        .map(|(cells, hour)| format!("2024-03-{} {}:00,{cells}\n", 14 + hour / 24, hour % 24));
    format!("Time,{headings}\n{}", String::from_iter(lines))
}

#[test]
fn running_rain_is_told_from_rain_in_each_row_by_import_and_by_feed() {
    let running = [[0.0, 0.4].as_slice(), &[1.2; 21], &[0.0, 0.6, 0.6]].concat();
    let each_row = [[0.0, 0.4, 0.8].as_slice(), &[0.0; 21], &[0.6, 0.0]].concat();
    for (rain, command) in [(&running, "import"), (&each_row, "import"), (&running, "feed")] {
        let station = with(&hourly("Rain (mm)", rain));
        station.run(&[command, "a.csv"]);
        assert_eq!(daily(&station, "rain", "total"), "1.2, 0.6", "{command}");
    }
}

#[test]
fn a_total_that_starts_again_with_the_date_keeps_a_storm_at_midnight() {
    let rows = [
        ("13 23:50", 2.0),
        ("14 00:00", 0.0),
        ("14 23:50", 7.8),
        ("15 00:00", 10.9),
        ("15 00:10", 21.0),
        ("15 05:00", 21.0),
        ("15 10:00", 20.0),
        ("15 10:10", 22.0),
    ];
    let lines = rows.map(|(time, rain)| format!("2024-03-{time},{rain}\n"));
    let station = with(&format!("Time,Daily rain (mm)\n{}", lines.concat()));
    import(&station, &["a.csv"]);
    assert_eq!(daily(&station, "rain", "total"), "2, 7.8, 22");
}

#[test]
fn rain_that_could_be_either_is_asked_about() {
    let station = with(&hourly("Rain (in)", [0.0, 0.1, 0.2]));
    assert!(station.fail(&["import", "a.csv"]).contains("--column \"Rain (in)=rain_today\""));
    assert!(!station.path("data/webtag.db").exists());
    import(&station, &["a.csv", "--column", "Rain (in)=rain_today"]);
    assert_eq!(daily(&station, "rain", "total"), "5.08");
}

#[test]
fn a_counters_rain_in_a_long_gap_is_named() {
    let station = with("time,rain_counter_mm\n2024-03-14 10:00,50\n2024-03-20 10:00,62\n");
    assert!(import(&station, &["a.csv"]).1.contains("a.csv:3: 12.0 mm of rain is left out"));
}

#[test]
fn directions_are_told_from_speeds_in_any_language() {
    for (points, bearings) in
        [(["225", "270"], "225, 270"), (["SO", "E"], "225, 90"), (["ZO", "W"], "135, 270")]
    {
        let station =
            with(&hourly("Wind,Speed (m/s),Gust (m/s)", points.map(|it| format!("{it},3,5"))));
        assert_eq!(import(&station, &["a.csv"]).1, "");
        assert_eq!(
            query(&station, "SELECT wind_bearing FROM archive WHERE wind_speed = 3"),
            bearings
        );
    }
}

#[test]
fn units_are_told_by_all_the_columns_or_asked_for() {
    for (headings, cells) in [
        ("Temp,Humidity,Dew point", "41,50,23.9"),
        ("Temp,Inside temp", "41,68"),
        ("Temp,Dew point (°F)", "41,30"),
    ] {
        let station = with(&hourly(headings, [cells]));
        import(&station, &["a.csv"]);
        assert_eq!(daily(&station, "temperature", "high"), "5", "{headings}");
    }
    for table in [
        hourly("Temp", [45]),
        hourly("Temp (°F),Gust", ["45,9"]),
        hourly("Daily rain", [0.0, 0.01, 0.02]),
    ] {
        assert!(with(&table).fail(&["import", "a.csv"]).contains("--units us"), "{table}");
    }
}

#[test]
fn losing_a_main_sensor_is_refused_with_the_line_to_paste() {
    let long = "Lämpötila ulkona, mitattuna kahden metrin korkeudelta (°C)";
    let station = with(&hourly(&format!("\"{long}\",Humidity,Empty"), ["4.5,80,"]));
    let error = station.fail(&["import", "a.csv"]);
    assert!(error.contains(&format!("--column \"{long}=temperature\"")), "{error}");
    assert!(!station.path("data/webtag.db").exists());
    let (summary, _) = import(&station, &["a.csv", "--allow-missing", "--dry-run"]);
    assert!(summary.contains(&format!("columns not used: {long} (see")), "{summary}");
    import(&station, &["a.csv", "--column", &format!("{long}=temperature")]);
    assert_eq!(daily(&station, "temperature", "high"), "4.5");
}

#[test]
fn the_summary_shows_columns_and_years_and_doubts_what_is_far_from_the_stations_climate() {
    let march =
        |year, mean| String::from_iter((1..=31).map(|day| format!("{year}-03-{day},{mean},2\n")));
    let station = with(&format!("Date,Temp (°C),Rain (mm)\n{}", march(2022, 5)));
    let (summary, warnings) = import(&station, &["a.csv"]);
    for shown in
        ["Temp (°C)  Outdoor temperature, °C", "2022: 31 days, rain 62.0 mm, wettest day 2.0 mm"]
    {
        assert!(summary.contains(shown) && warnings.is_empty(), "{summary}{warnings}");
    }
    station.write("b.csv", format!("Date,Temp (°C),Rain (in)\n{}", march(2023, 30)));
    let (_, warnings) = import(&station, &["b.csv", "--dry-run"]);
    for doubt in [
        "2023 has rain of 1574.8 mm in one month",
        "2023's mean temperature is 30.0 °C, where this station's history has 5.0 °C",
    ] {
        assert!(warnings.contains(doubt), "{warnings}");
    }
}
