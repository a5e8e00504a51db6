//! Files as people save them.

use super::{AFTER, fed, station};

const PAGE: &str = "<#temp> <#tempTL> <#TtempTL> <#press>";
const CLEAN: &str = "time,temperature_c,pressure_hpa\n2024-06-01T14:00:00Z,-1.5,1013.2\n2024-06-01T14:01:00Z,0.5,1013.4\n";

#[test]
fn every_way_of_saving_gives_the_same_figures() {
    let utf16 = format!("\u{feff}{CLEAN}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [Vec<u8>; 4] = [
        utf16,
        CLEAN.replace('\n', "\r").replace(',', "\t").to_uppercase().into(),
        b"My station\r\n\r\nDate;Time;Temperature (\xB0C);Pressure [hPa];\r\n01.06.2024;14:00;-1,5;1.013,2;\r\n;;;;\r\n01.06.2024;14:01;0,5;1013,4;".into(),
        "\"dateTime\", \"outTemp_F\", barometer_mb\n\"June 1, 2024 2:00 PM\", 29.3, \"1,013.2\"\n1717250460, 32.9, 1013.4\n".into(),
    ];
    for file in files {
        let station = station("");
        station.write("readings.csv", &file);
        station.run(&["feed", "readings.csv"]);
        assert_eq!(station.render(PAGE, AFTER), "0.5 -1.5 14:00 1013.4");
    }
}

#[test]
fn a_date_that_reads_two_ways_needs_another_row_or_the_flag() {
    let station = station("");
    station.write("a.csv", "time,temperature_c\n06/01/2024 14:00,7\n");
    assert!(
        station
            .fail(&["feed", "a.csv"])
            .contains("a.csv:2: `06/01/2024 14:00` may have the day or")
    );
    station.run(&["feed", "a.csv", "--dates", "month-first"]);
    assert_eq!(station.render("<#temp>", AFTER), "7.0");
    let station = fed("", "time,temperature_c\n01/06/2024 14:00,7\n13/06/2024 14:00,8\n");
    assert_eq!(station.render("<#temp>", AFTER), "7.0");
}

#[test]
fn faults_are_named_and_the_rest_is_taken() {
    let station = station("");
    let csv = "time,temperature_c,colour\n2024-06-01T14:00,warm,red\nnoon,3\n2024-06-01T14:02,4\n2024-06-01T14:01,5\n2024-06-01T14:03,4,5,6\n";
    station.write("a.csv", csv);
    let told = String::from_utf8(station.output(&["feed", "a.csv"], "").stderr).unwrap();
    for fault in [
        "`colour` is not a sensor",
        ":2: `warm` is not a number",
        ":3: `noon` is not a time",
        "a.csv:5: ",
        ":6: there are more",
    ] {
        assert!(told.contains(fault), "{told}");
    }
    assert_eq!(station.render("<#tempTH>", AFTER), "4.0");
    station.write("b.csv", "1,2,3\n");
    assert!(station.fail(&["feed", "b.csv"]).contains("no line names the columns"));
    station.write("c.csv", "x".repeat(200_000));
    assert!(station.fail(&["feed", "c.csv"]).contains("c.csv:1: the line is longer than 64 KB"));
}

#[test]
fn the_same_file_twice_changes_nothing() {
    let station = fed("", "time,rain_mm\n2024-06-01T14:00:30,1\n2024-06-01T14:01:30,2\n");
    assert_eq!(station.run(&["feed", "readings.csv"]), "0 readings taken\n");
    assert_eq!(station.render("<#rfall>", AFTER), "3.0");
}

#[test]
fn headings_and_cells_are_read_as_an_import_reads_them() {
    let heading = "time,Bar (hPa),dailyrain_mm,wind_speed_ms,wind_dir";
    let station = fed(
        "",
        &format!("{heading}\n2024-06-01T14:00,1011,0.4,3,NNE\n2024-06-01T14:01,1011,1.0,3,NNE\n"),
    );
    assert_eq!(station.render("<#press> <#rfall> <#currentwdir>", AFTER), "1011.0 1.0 NNE");
    station.write("next.csv", format!("{heading}\n06/01/24 14:02,1011,1.2,3,NNE\n"));
    station.run(&["feed", "next.csv", "--dates", "mdy"]);
    assert_eq!(station.render("<#rfall>", AFTER), "1.2");
    station.run(&["import", "next.csv", "--dry-run", "--dates", "month-first"]);
}

#[cfg(unix)]
#[test]
fn a_pipe_is_read_once_with_its_fractions_of_a_second() {
    let rows = (0..20_000).map(|at| format!("{}.{},5.0\n", 1_717_240_000 + at / 2, at % 2 * 5));
    let table = format!("time,temperature_c\n{}", rows.collect::<String>());
    let output = station("").output(&["feed", "/dev/stdin"], &table);
    assert_eq!(output.stdout, b"20000 readings taken\n");
}

#[test]
fn any_sensor_can_be_a_column() {
    let station = fed(
        "",
        "time,soil_temperature_3_f,pm25_2,extra_temperature_1_c,extra_humidity_1\n2024-06-01T14:00,50,7.5,20,50\n",
    );
    assert_eq!(station.render("<#SoilTemp3> <#AirQuality2> <#ExtraDP1>", AFTER), "10.0 7.5 9.3");
}
