//! Rain from a counter that is reset, misread or left unread.

use super::{AFTER, count, fed, feed, minutes};

fn today(counter: &[f64]) -> String {
    fed("", &minutes("rain_counter_mm", counter)).render("<#rfall>", AFTER)
}

#[test]
fn a_reset_loses_nothing() {
    assert_eq!(today(&[100.0, 100.2, 100.4, 0.0, 0.2, 0.4]), "0.8");
}

#[test]
fn one_bad_packet_is_not_rain() {
    assert_eq!(today(&[100.0, 100.2, 900.0, 100.2, 100.4]), "0.4");
    assert_eq!(today(&[100.0, 100.2, 120.0, 100.2, 100.4]), "0.4");
}

#[test]
fn a_dip_is_not_a_reset() {
    assert_eq!(today(&[100.0, 0.0, 100.0, 100.2]), "0.2");
    assert_eq!(today(&[4.0, 0.0, 0.0, 0.0, 4.0, 4.2]), "0.2");
    assert_eq!(today(&[100.2, 100.0, 100.0, 100.2, 100.4]), "0.2");
}

#[test]
fn a_counter_that_moves_for_good_is_followed() {
    assert_eq!(today(&[100.0, 900.0, 900.0, 900.2]), "0.2");
    assert_eq!(today(&[100.0, 112.0, 121.0, 121.2]), "21.2");
}

#[test]
fn a_cloudburst_is_believed() {
    let station = fed("", &minutes("rain_counter_mm", (0..=60).map(|minute| 50 + 2 * minute)));
    assert_eq!(
        station.render("<#rfall> <#rhour> <#rrate>", "2024-06-01T15:00"),
        "120.0 120.0 120.0"
    );
    assert_eq!(count(&station, "rejected"), 0);
}

#[test]
fn the_first_reading_is_only_a_start() {
    assert_eq!(today(&[612.4]), "0.0");
}

#[test]
fn a_console_that_restarts_while_we_are_stopped_adds_its_tip() {
    let station = fed("", &minutes("rain_counter_mm", [0.0, 2.0, 5.0]));
    feed(&station, "time,rain_counter_mm\n2024-06-01T14:05,0\n2024-06-01T14:06,0.2\n");
    assert_eq!(station.render("<#rfall>", AFTER), "5.2");
}

#[test]
fn rain_in_hours_of_silence_counts_but_sets_no_hourly_record() {
    let station = fed("", "time,rain_counter_mm\n2024-06-01T04:00,10\n2024-06-01T14:00,40\n");
    assert_eq!(station.render("<#rfall> <#hourlyrainTH>", AFTER), "30.0 0.0");
}

#[test]
fn rain_in_days_of_silence_is_noted_and_given_to_no_day() {
    let station = fed("", "time,rain_counter_mm\n2024-05-28T04:00,10\n2024-06-01T14:00,40\n");
    assert_eq!(station.render("<#rfall>", AFTER), "0.0");
    assert!(station.run(&["fix", "rejected"]).contains("rain\t30.0 mm\tfell on unknown days"));
}

#[test]
fn the_year_is_the_sum_of_its_months_and_the_reports_total() {
    let rows = (1..=12).flat_map(|month| {
        [3, 17].map(|day| format!("2023-{month:02}-{day:02}T12:00,10,{month}.2\n"))
    });
    let station = fed("", &format!("time,temperature_c,rain_mm\n{}", rows.collect::<String>()));
    let month =
        |month| station.render("<#rmonth>", &format!("2023-{month:02}-28")).parse::<f64>().unwrap();
    assert_eq!(format!("{:.1}", (1..=12).map(month).sum::<f64>()), "160.8");
    assert_eq!(station.render("<#ryear>", "2023-12-31"), "160.8");
    assert!(station.run(&["noaa", "2023", "--at", "2024-01-01"]).contains(" 160.8 "));
}

#[test]
fn a_burst_is_the_last_hours_rain_and_a_leap_is_only_the_days() {
    let hour = |risen: f64| {
        let counter = [100.0, 100.0, risen, risen, risen, risen];
        fed("", &minutes("rain_counter_mm", counter)).render("<#rfall> <#hourlyrainTH>", AFTER)
    };
    assert_eq!([hour(107.4), hour(130.0)], ["7.4 7.4", "30.0 0.0"]);
}
