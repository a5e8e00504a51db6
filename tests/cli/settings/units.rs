//! Changing the units by hand. The dashboard's tests change them in its form.

use crate::support::{Station, wait_for};

const CALIBRATED: &str = "TempUnit=0\nPressureUnit=1\nWindUnit=0\nAltitude=100\nAltitudeInFeet=0\n\
    [Offsets]\nPressOffset=1.5\nTempMult=1.1\nTempMult2=0.01\nWindGustMult2=0.02\n\
    [Corrections]\nindoor_temperature=temperature + pressure / 1000\n\
    [NOAA]\nNOAATempNormJan=-1000\nNOAATempNormFeb=5\n[Alarms]\nalarmlowtemp=0\nalarmtempchange=5";

/// Feeds the same reading at this hour, and gives what was made of it in fixed units.
fn calibrated(station: &Station, hour: u32) -> String {
    let time = format!("2024-06-01T{hour}:00");
    let columns = "time,temperature_c,pressure_hpa,wind_gust_ms";
    station.write("readings.csv", format!("{columns}\n{time},10,1013,10\n"));
    station.run(&["feed", "readings.csv"]);
    let page =
        "<#temp unit=c dp=2> <#press unit=hpa dp=2> <#wgust unit=ms dp=2> <#intemp unit=c dp=2>";
    station.render(page, &time)
}

fn edit(station: &Station, changes: &[(&str, &str)]) {
    let change = |text: String, (old, new): &(&str, &str)| text.replace(old, new);
    station.write("Cumulus.ini", changes.iter().fold(station.read("Cumulus.ini"), change));
}

#[test]
fn values_keep_their_meaning_and_the_owner_is_told() {
    let station = Station::new(CALIBRATED);
    assert_eq!(calibrated(&station, 10), "12.00 1014.50 12.00 13.01");
    edit(&station, &[("TempUnit=0", "TempUnit=1"), ("PressureUnit=1", "PressureUnit=2")]);
    edit(&station, &[("WindUnit=0", "WindUnit=1"), ("InFeet=0", "InFeet=1")]);
    edit(&station, &[("alarmtempchange=5", "alarmtempchange=8")]);

    let said = station.run(&["check"]);
    assert!(
        said.contains("warning: [Offsets] PressOffset is converted from 1.5 to 0.044295"),
        "{said}"
    );
    assert_eq!(calibrated(&station, 11), "12.00 1014.50 12.00 13.01");
    let file = station.read("Cumulus.ini");
    for line in [
        "PressOffset=0.044295",
        "Altitude=328.084",
        "NOAATempNormJan=-1000",
        "NOAATempNormFeb=41",
        "alarmlowtemp=32",
        "alarmtempchange=8",
    ] {
        assert!(file.lines().any(|it| it == line), "{line}: {file}");
    }
    assert_eq!(calibrated(&station, 12), "12.00 1014.50 12.00 13.01");
    assert_eq!((station.read("Cumulus.ini"), station.run(&["check"])), (file, String::new()));
}

#[test]
fn a_running_service_converts_but_not_for_a_mistyped_unit() {
    let station = Station::new("PressureUnit=2\n[Offsets]\nPressOffset=0.044295");
    let service = station.serve();
    edit(&station, &[("PressureUnit=2", "PressureUnit=hPa")]);
    wait_for("the refusal", || service.log().contains("old settings stay in use").then_some(()));
    assert!(station.read("Cumulus.ini").contains("PressOffset=0.044295"));
    edit(&station, &[("PressureUnit=hPa", "PressureUnit=1")]);
    wait_for("the offset", || {
        station.read("Cumulus.ini").contains("PressOffset=1.5\n").then_some(())
    });
    assert!(service.log().contains("PressOffset is converted from 0.044295 to 1.5"));
}
