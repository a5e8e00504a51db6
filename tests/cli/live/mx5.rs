//! Rules that Cumulus MX 5 brought: snow under a laser, the forecast's wind, and today in totals.

use super::{fed, feed, minutes, station};

#[test]
fn a_snow_sensor_is_smoothed_and_writes_the_diary() {
    let station = station("SnowAutomated=1\nSnowDepthHour=18\n[Laser]\nLaserDepthOffset1=200");
    // An hour of jitter with a cat in it, and then 3 mm that stay.
    let distance = |minute| match minute {
        30 => 1800,
        1..60 => 1900 + (minute % 3 - 1) * 4,
        0 => 1900,
        _ => 1897,
    };
    feed(&station, &minutes("laser_distance_1_mm", (0..250).map(distance)));
    let page = "<#LaserDepth1> <#SnowAccum24h1> <#SnowAccumSeason1> <#snowdepth> <#snow24hr>";
    assert_eq!(station.render(page, "2024-06-01T14:59"), "9.6 0.0 0.0 - -");
    assert_eq!(station.render(page, "2024-06-01T18:09"), "10.3 0.0 0.2 10.3 0.2");
    assert_eq!(station.render("<#LaserSnowLatest1>", "2024-06-01T18:09"), "10.2");
}

#[test]
fn the_forecast_goes_by_the_wind_of_the_whole_hour() {
    let forecast = |earlier: u32| {
        let row = |minute| format!("1020,5,{}", if minute < 45 { earlier } else { 360 });
        let csv = minutes("pressure_hpa,wind_speed_ms,wind_bearing", (0..60).map(row));
        fed("Latitude=50", &csv).render("<#forecastnumber>", "2024-06-01T15:00")
    };
    assert_eq!([360, 180].map(forecast), ["1", "11"]);
}

#[test]
fn nine_am_temperatures_turn_at_nine_in_summer_too() {
    let csv = "time,temperature_c\n2024-06-01T08:50,15\n2024-06-01T08:59,12\n2024-06-01T09:30,13\n";
    let station = fed("TimeZone=Europe/London\nRolloverHour=9\nUse10amInSummer=1", csv);
    assert_eq!(station.render("<#temp9amTH> <#tempTH>", "2024-06-01T09:31"), "13.0 15.0");
}

#[test]
fn the_months_wind_run_and_sunshine_include_today() {
    let station = fed("", &minutes("wind_speed_ms,sunshine", ["10,0.1"; 10]));
    let page =
        "<#windrunmonth> <#SunshineHoursMonth> <#SunshineHoursYear> <#windrunmonth y=2025 m=1>";
    assert_eq!(station.render(page, "2024-06-01T14:10"), "6.0 1.0 1.0 -");
}
