//! Each maker's exports. The files in tests/fixtures/inputs are our own, in the shape of real ones.

use super::{daily, import, query};
use crate::support::Station;

fn imported(input: &str, zone: &str) -> (Station, String, String) {
    let (station, root) = (Station::empty(), env!("CARGO_MANIFEST_DIR"));
    let (summary, warnings) =
        import(&station, &[&format!("{root}/tests/fixtures/inputs/{input}"), "--timezone", zone]);
    (station, summary, warnings)
}

/// Checks each sensor's figure for every day, in base units.
#[track_caller]
fn assert_days(station: &Station, expected: &[(&str, &str, &str)]) {
    for (sensor, figure, value) in expected {
        assert_eq!(daily(station, sensor, figure), *value, "{sensor} {figure}");
    }
}

#[track_caller]
fn assert_input(input: &str, zone: &str, expected: &[(&str, &str, &str)]) -> Station {
    let (station, _, warnings) = imported(input, zone);
    assert_eq!(warnings, "", "{input}");
    assert_days(&station, expected);
    station
}

fn folder_of(files: &[(&str, &str)]) -> Station {
    let station = Station::new("");
    files.iter().for_each(|(name, text)| drop(station.write(&format!("in/{name}"), text)));
    assert_eq!(import(&station, &["in"]).1, "");
    station
}

#[test]
fn a_days_total_starts_again_at_the_midnight_of_the_files_own_zone() {
    for zone in ["America/Denver", "Asia/Tokyo"] {
        let (station, ..) = imported("running-rain-summed", zone);
        assert_eq!(query(&station, "SELECT round(sum(rain), 3) FROM archive"), "1.8", "{zone}");
    }
}

#[test]
fn weathercloud() {
    assert_input("running-rain-summed", "Europe/Dublin", &[("rain", "total", "1.2, 0.6")]);
    let expected =
        [("rain", "total", "1.2"), ("wind_gust", "high", "7"), ("pressure", "low", "1000.4")];
    assert_input("weathercloud-refused/cloud.csv", "Europe/Dublin", &expected);
    // Its zone counts, and so does rain in a row after one that has none.
    let german = "Datum (Europe/Vienna);Temp (°C);Wspdhi (m/s);Wspdavg (m/s);Luftdruck (hPa);Regen (mm);\n\
        2022-08-01 12:00:00;15,8;4;2;1.013,4;0;\n2022-08-01 12:10:00;15,8;4;2;1.013;;\n2022-08-01 12:20:00;15,8;4;2;1.013;0,6;\n";
    let rows = "SELECT time(time, 'unixepoch'), wind_gust, pressure, rain FROM archive";
    assert_eq!(
        query(&folder_of(&[("a.csv", german)]), rows),
        "10:00:00 4 1013.4 0, 10:10:00 4 1013 -, 10:20:00 4 1013 0.6"
    );
}

#[test]
fn weather_underground() {
    assert_input(
        "fahrenheit-as-celsius",
        "America/New_York",
        &[("temperature", "high", "7.22"), ("rain", "total", "0.76")],
    );
    let expected =
        [("rain", "total", "12.7"), ("wind_gust", "high", "11.18"), ("wind_speed", "high", "4.47")];
    assert_input("wunderground-daily", "America/Denver", &expected);
    let station = assert_input("wunderground-wind", "Europe/Lisbon", &[]);
    assert_eq!(
        query(&station, "SELECT wind_speed * 3.6, wind_bearing FROM archive"),
        "6.4 225, 8 270"
    );
    let metric = "Date,TemperatureHighC,PrecipitationSumCM<br>\n2018-4-14,16,1.27\n<br>\n";
    assert_days(&folder_of(&[("a.csv", metric)]), &[("rain", "total", "12.7")]);
    let month = ",Temperature,,,Speed,,,Precip. Accum.\nDate,High,Avg,Low,High,Avg,Low,Sum\n\
        4/14/2018,68.0 °F,59.0 °F,50.0 °F,10.0 mph,3.0 mph,0.0 mph,0.50 in\n";
    let expected = [
        ("temperature", "low, high", "10 20"),
        ("wind_speed", "high", "4.47"),
        ("rain", "total", "12.7"),
    ];
    assert_days(&folder_of(&[("a.csv", month)]), &expected);
}

#[test]
fn weatherlink() {
    let station = assert_input("weatherlink-com-direction", "Europe/London", &[]);
    assert_eq!(
        query(&station, "SELECT DISTINCT wind_average_bearing, wind_bearing FROM archive"),
        "225 315"
    );
    let expected = [
        ("temperature", "high", "17.4"),
        ("humidity", "high", "70"),
        ("wind_gust", "high * 3.6", "17.7"),
        ("rain", "total", "0.6"),
    ];
    assert_input("weatherlink-spanish", "America/Santiago", &expected);
}

#[test]
fn ecowitt_and_ambient() {
    let expected = [
        ("rain", "total", "1.5"),
        ("pressure", "high", "1008.3"),
        ("wind_speed", "high", "2"),
        ("solar", "high", "210.5"),
    ];
    assert_input("ecowitt-net-export", "Europe/Rome", &expected);
    let expected = [
        ("temperature", "high", "4.8"),
        ("rain", "total", "0.9"),
        ("pressure", "high", "1016.4"),
        ("wind_gust", "high * 3.6", "5"),
    ];
    assert_input("ecowitt-sd-german", "Europe/Berlin", &expected);
    assert_input(
        "ecowitt-sd-piezo",
        "UTC",
        &[("rain", "total", "3"), ("rain_rate", "high", "7.2")],
    );
    let idle = "Time,Daily Rain(mm),Piezo Daily Rain(mm)\n2025-02-20 10:00,0.0,0.0\n2025-02-20 10:05,0.0,0.6\n";
    assert_days(&folder_of(&[("a.csv", idle)]), &[("rain", "total", "0.6")]);
    let expected = [("rain_rate", "high", "12.7"), ("extra_temperature_1", "high", "15")];
    assert_input("ambient-csv-columns", "America/Denver", &expected);
}

#[test]
fn netatmo_has_a_file_for_each_module() {
    let module = |kind: &str, columns: &str, cells: &str| {
        format!(
            "Name;Long;Lat;ModuleName;ModuleType\n\"12 Main St\";7.13;50.85;;{kind}\n\
            Timestamp;\"Timezone : Europe/Berlin\";{columns}\n1622541600;\"2021/06/01 12:00:00\";{cells}\n1622541900;\"2021/06/01 12:05:00\";{cells}\n"
        )
    };
    let station = folder_of(&[
        (
            "indoor.csv",
            &module("Indoor", "Temperature;Humidity;CO2;Noise;Pressure", "22.6;46;981;32;1019.1"),
        ),
        ("outdoor.csv", &module("Outdoor", "Temperature;Humidity", "12.5;80")),
        ("rain.csv", &module("Rain", "sum_rain", "0.303")),
        (
            "wind.csv",
            &module("Wind", "WindAngle;WindStrength;GustAngle;GustStrength", "90;18;100;36"),
        ),
    ]);
    let columns = "temperature, indoor_temperature, pressure, rain, wind_speed, wind_gust, wind_average_bearing";
    assert_eq!(
        query(&station, &format!("SELECT DISTINCT {columns} FROM archive")),
        "12.5 22.6 1019.1 0.3 5 10 90"
    );
}

#[test]
fn tempest_is_in_metres_a_second_and_at_the_stations_height() {
    let table = "device_id,timestamp,wind_lull,wind_avg,wind_gust,pressure,temperature,precip,local_daily_precip\n\
        7,1711013220,1,2,4,960.5,8,0.1,0.1\n7,1711013280,1,2,4,960.5,8,0.1,0.2\n";
    let expected = [
        ("wind_gust", "high", "4"),
        ("station_pressure", "high", "960.5"),
        ("rain", "total", "0.2"),
    ];
    assert_days(&folder_of(&[("a.csv", table)]), &expected);
}

#[test]
fn weather_display_has_knots_or_us_units() {
    let heading = "day month year hour minute temperature   humidity     dewpoint   barometer    windspeed   gustspeed direction  rainlastmin    dailyrain  monthlyrain   yearlyrain  heatindex\n";
    let metric = " 1  9 2012 10  0 10.0  90 08.5 1021.2 10 20 144 0.0 0.0 0.0 40.2 10.0\n 1  9 2012 10  1 10.0  90 08.5 1021.2 10 20 144 2.5 2.54 2.5 42.7 10.0\n";
    let us = " 1  9 2012 10  0 50.0  90 47.3 30.16 11.51 23.02 144 0.00 0.00 0.0 4.0 50.0\n 1  9 2012 10  1 50.0  90 47.3 30.16 11.51 23.02 144 0.10 0.10 0.1 4.1 50.0\n";
    let sun = "day month year hour minute Solar radiation  UV  Daily ET  soil moist soil temp\n 1  9 2012 10  0 410 2.1 0.0 20 12\n";
    for log in [[heading, metric].concat(), [heading, us].concat(), metric.into()] {
        let expected = [
            ("temperature", "high", "10"),
            ("wind_gust", "high", "10.29"),
            ("rain", "total", "2.54"),
            ("solar", "high", "410"),
        ];
        assert_days(&folder_of(&[("92012lg.txt", &log), ("92012vantagelog.txt", sun)]), &expected);
    }
}

#[test]
fn easyweather_with_no_headings() {
    let line = |minute, total| {
        format!(
            "1\t24-01-2014 22:{minute}\t30\t59\t17.1\t99\t9.8\t952.2\t3.1\t7.2\tNWW\t1033.9\t9.7\t9.8\t0.0\t0.0\t0.0\t0.0\t{total}\t2\t4\n"
        )
    };
    let station = folder_of(&[("EasyWeather.txt", &(line(10, 33.0) + &line(40, 33.9)))]);
    assert_days(
        &station,
        &[("temperature", "high", "9.8"), ("wind_gust", "high", "7.2"), ("rain", "total", "0.9")],
    );
    let line = |minute, year| {
        format!(
            "1, 2010-03-14 12:00:00, 2010-03-14 10:{minute}:00, 30, 50, 20.1, 80, 6.5, 3.3, 5.0, 1000.1, 1012.3, 2.0, 2, 4.1, 3, 12, W, 9, 2.7, 0, 0, 0, 0, 0, {year}, 0, 0\n"
        )
    };
    station.write("EasyWeather.dat", line(10, 2.7) + &line(40, 3.3));
    import(&station, &["EasyWeather.dat"]);
    assert_days(&station, &[("wind_gust", "high", "4.1, 7.2"), ("rain", "total", "0.6, 0.9")]);
}

#[test]
fn a_weewx_piezo_gauge_is_rain_and_other_columns_are_named() {
    let (station, summary, _) = imported("weewx-columns-unnamed/weewx.sdb", "UTC");
    assert_days(&station, &[("rain", "total", "2")]);
    assert!(summary.contains("columns not used: snowDepth"), "{summary}");
}

#[test]
fn a_copy_of_a_cumulus_log_is_named_and_not_read() {
    let (station, _, warnings) = imported("log-backup-wins/cumulus", "Europe/London");
    assert_days(&station, &[("temperature", "high", "7.5")]);
    assert!(warnings.contains("Copy of Feb12log.txt: skipped"), "{warnings}");
}

#[test]
fn the_inputs_give_the_same_history_however_they_are_saved() {
    let ways: [fn(&str) -> String; 4] = [
        |line| format!("{}\r", line.to_uppercase()),
        |line| format!("{line},\n,,\n"),
        |line| line.replace(',', ";").replace('.', ",") + "\r\n",
        |line| format!("\"{}\"\n", line.replace('"', "").replace(',', "\"\t\"")),
    ];
    let saved = |text: &str| super::stored(&folder_of(&[("a.csv", text)]));
    for input in [
        "ecowitt-net-export/export.csv",
        "fahrenheit-as-celsius/history.csv",
        "wunderground-daily/month.csv",
    ] {
        let path = format!("{}/tests/fixtures/inputs/{input}", env!("CARGO_MANIFEST_DIR"));
        let clean = std::fs::read_to_string(path).unwrap().replace("\n<br>", "");
        let expected = saved(&clean);
        for way in ways {
            let text = format!("My station\n{}", String::from_iter(clean.lines().map(way)));
            assert_eq!(saved(&text), expected, "{text}");
        }
    }
}
