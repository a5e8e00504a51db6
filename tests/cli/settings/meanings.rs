//! Keys mean what they mean to Cumulus MX.

use crate::support::{Station, wait_for};

const WIND: &str = "wind_speed_ms,wind_latest_ms";

/// A page after readings that are a minute apart, with the wind in m/s unless `settings` say otherwise.
fn after(settings: &str, columns: &str, rows: &[&str], page: &str) -> String {
    let station = Station::new(&format!("WindUnit=0\n{settings}"));
    let line = |(minute, row)| format!("2024-06-01T14:{minute:02},{row}\n");
    let lines: String = rows.iter().enumerate().map(line).collect();
    station.write("readings.csv", format!("time,{columns}\n{lines}"));
    station.run(&["feed", "readings.csv"]);
    station.render(page, &format!("2024-06-01T14:{:02}", rows.len() - 1))
}

#[test]
fn spike_limits_are_in_fixed_units() {
    // MX saves a limit of 50 km/h as 13.89 m/s.
    let gust = |rows| after("WindUnit=2\nEWgustdiff=13.89", "wind_latest_kmh", rows, "<#wgustTM>");
    assert_eq!((gust(&["10", "45", "12"]), gust(&["10", "70", "12"])), ("45".into(), "12".into()));
    let rows = ["50", "55", "50", "57", "50"];
    assert_eq!(after("TempUnit=1\nEWtempdiff=3", "temperature_f", &rows, "<#tempTH>"), "55.0");
}

#[test]
fn a_type_of_station_decides_how_the_average_wind_is_made() {
    let wind = |number| {
        let settings = format!("Type={number}\nWind10MinAverage=0\nUseSpeedForAvgCalc=0");
        after(&settings, WIND, &["2,4", "2,4", "8,13"], "<#wlatest> <#wspeed> <#windTM>")
    };
    for (types, expected) in [
        (&[12, 14, 22][..], "8.0 4.0 4.0"),
        (&[18], "13.0 4.0 4.0"),
        (&[11, 15, 16], "13.0 7.0 7.0"),
        (&[19, 20], "8.0 8.0 8.0"),
        (&[1], "13.0 8.0 8.0"),
    ] {
        types.iter().for_each(|number| assert_eq!(wind(number), expected, "Type={number}"));
    }
}

#[test]
fn an_average_of_gusts_has_the_calibration_of_speeds() {
    let settings = "Wind10MinAverage=1\n[Offsets]\nWindSpeedMult=1.5\nWindGustMult=2";
    assert_eq!(after(settings, WIND, &["1,4", "1,8"], "<#wspeed> <#wgust>"), "9.0 16.0");
}

#[test]
fn a_short_peak_is_not_the_stations_ten_minute_one() {
    let station = Station::new("Type=21\nWindUnit=0\nPeakGustMinutes=2\n[Program]\nPlots=0");
    let rows = "time,wind_latest_ms,wind_gust_ms\n2024-06-01T14:00,12,12\n2024-06-01T14:02,3,12\n\
                2024-06-01T14:04,4,12\n2024-06-01T14:05,2,12\n";
    station.write("readings.csv", rows);
    station.run(&["feed", "readings.csv"]);
    assert_eq!(station.render("<#wgust> <#wgustTM>", "2024-06-01T14:05"), "4.0 12.0");
}

#[test]
fn a_tempests_pressure_is_calibrated_as_by_the_mx_that_wrote_the_file() {
    let (old, new) = ("Type=16\n[Offsets]\nPressOffset=1.5", "\nPressStnOffset=0.5");
    let pressure =
        |settings| after(settings, "temperature_c,station_pressure_hpa", &["15,1000"], "<#press>");
    let both = format!("{old}{new}");
    assert_eq!([pressure(old), pressure(&both)], ["1001.5", "1000.5"]);
    assert_eq!(Station::new(old).run(&["check"]), "");
    assert!(Station::new(&both).run(&["check"]).contains("not acted on: [Offsets] PressOffset\n"));
}

#[test]
fn values_that_only_mx_acts_on_are_named() {
    let said =
        Station::new("UseCumulusForecast=2\nUseRainForIsRaining=1\nAltitude=100").run(&["check"]);
    assert!(said.contains("not acted on: [Station] UseCumulusForecast\n"), "{said}");
    assert!(said.contains("Altitude is taken to be in feet"), "{said}");
}

#[test]
fn the_locale_can_be_adjusted() {
    let page = "<#temp> <#date format=MMMM>";
    let german = "[Program]\nLocale=de-DE\nDecimalSeparator=.";
    assert_eq!(after(german, "temperature_c", &["12.5"], page), "12.5 Juni");
    assert_eq!(
        after("[Program]\nDecimalSeparator=,", "temperature_c", &["12.5"], page),
        "12,5 June"
    );
    let small = "[Program]\nLocale=en-US\nTimeAmPmLowerCase=1";
    assert_eq!(after(small, "temperature_c", &["1"], "<#time format=t>"), "2:00 pm");
    let tight = "[Program]\nLocale=sk-SK\n[Culture]\nRemoveSpaceFromDateSeparator=1";
    assert_eq!(after(tight, "temperature_c", &["1"], "<#date format=d>"), "1.6.2024");
}

#[test]
fn the_dashboards_times_follow_the_chosen_clock() {
    let station = Station::new(
        "Type=17\n[Program]\nPlots=0\nTimeFormat=h:mm tt\n[Simulator]\nStartTime=2024-06-01T14:00",
    );
    let service = station.serve();
    let data = wait_for("a reading", || {
        Some(service.get("/api/data/currentdata").json()).filter(|it| it["LastDataRead"] != "-")
    });
    let shown =
        ["LastDataRead", "HighTempTodayTime", "Sunset"].map(|key| data[key].as_str().unwrap());
    assert!(shown.iter().all(|time| time.to_lowercase().ends_with(" pm")), "{shown:?}");
    assert_eq!(service.get("/api/graphdata/graphconfig.json").json()["timeformat"], "%l:%M %p");
}
