//! Stations that upload, and the JSON station.

use super::{expect, station};
use crate::support::wait_for;

const UPLOAD: &str = "tempf=50&humidity=80&windspeedmph=0&windgustmph=10&winddir=0&baromrelin=30";

#[test]
fn an_ecowitt_upload_needs_its_key_and_its_text_stays_text() {
    let station = station("Type=14\nUploadKey=other, S3CRET");
    let service = station.serve();
    let post = |fields: &str| service.post("/station/ecowitt/", &format!("{UPLOAD}&{fields}"));
    assert_eq!((post("").status, post("PASSKEY=WR0NG").status), (401, 401));
    let fields = "PASSKEY=S3CRET&model=%3Cb%3EGW&soilmoisture2=41&batt3=1";
    assert_eq!(post(&format!("{fields}&yearlyrainin=1")).body, "success");
    post(&format!("{fields}&yearlyrainin=1.1"));
    let page = "<#temp> <#bearing> <#press> <#SoilMoisture2> <#rhour> <#stationtype>";
    expect(&service, page, "10.0 360 1015.9 41 2.5 bGW");
    assert_eq!(service.post("/station/ecowitt", "PASSKEY=S3CRET").status, 400);
    assert!(service.get(&format!("/station/ambient?{UPLOAD}")).body.contains("Type=15"));
    let told = service.log() + &service.get("/api/status").body;
    assert!(
        told.contains("[Server] Bind is 127.0.0.1")
            && !told.contains("S3CRET")
            && !told.contains("WR0NG")
    );
}

#[test]
fn a_page_in_a_browser_cannot_send_readings() {
    let station = station("Type=13");
    let service = station.serve();
    let target = "/station/wunderground?tempf=122";
    for header in [
        "Origin: http://example.org",
        "Origin: null",
        "Referer: http://example.org/",
        "Sec-Fetch-Site: cross-site",
        "Sec-Fetch-Site: same-site",
        "User-Agent: Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko)",
    ] {
        assert_eq!(service.request("GET", target, &[header], "").status, 403, "{header}");
    }
    let own = service.get("/weatherstation/updateweatherstation.php?ID=1&tempf=50&dateutc=now");
    assert_eq!(own.body, "success");
    expect(&service, "<#temp> <#tempTH>", "10.0 10.0");
}

#[test]
fn a_second_station_lends_only_the_chosen_sensors() {
    let station = station("Type=15\n[GW1000]\nExtraSensorDataEnabled=1\nExtraSensorUseSolar=1");
    let service = station.serve();
    // This console has joined its fields to the path with no question mark.
    assert_eq!(service.get(&format!("/station/ambient&{UPLOAD}&solarradiation=1")).status, 200);
    assert_eq!(
        service.post("/station/ecowittextra", "tempf=52&solarradiation=500&uv=3").status,
        200
    );
    assert_eq!(
        service.get(&format!("/station/ambient/?{UPLOAD}&solarradiation=1&uv=1")).status,
        200
    );
    expect(&service, "<#temp> <#SolarRad> <#UV>", "10.0 500 1.0");
}

fn document(celsius: u8) -> String {
    format!(r#"{{"units": {{"temperature": "C"}}, "temperature": {{"outdoor": {celsius}}}}}"#)
}

#[test]
fn json_comes_by_http() {
    let station = station("Type=21");
    let service = station.serve();
    let stale =
        service.post("/station/json", r#"{"lastupdated": 1e9, "humidity": {"outdoor": 5}}"#);
    assert!(stale.status == 400 && stale.body.contains("2001-09-09"), "{}", stale.body);
    assert_eq!(service.post("/station/json", &document(7)).body, "success");
    expect(&service, "<#temp>", "7.0");
}

#[test]
fn json_comes_from_a_file_that_is_missing_then_damaged_then_sound() {
    let station =
        station("Type=21\n[JsonStation]\nConnectionType=0\nSourceFile=in/now.json\nFileDelay=0");
    let service = station.serve();
    let logged = |words: &str| wait_for(words, || service.log().contains(words).then_some(()));
    logged("now.json: ");
    station.write("in/now.json", "{\n\"units\": ");
    logged("now.json: not JSON: EOF while parsing a value at line 2");
    station.write("in/now.json", format!("\u{feff}{}", document(12)));
    expect(&service, "<#temp>", "12.0");
}

#[test]
fn rain_is_counted_from_the_other_totals_when_the_longest_has_stopped() {
    let station = station("Type=14\nRainUnit=1");
    let service = station.serve();
    for inches in ["0.000", "0.000", "0.020", "0.039", "0.059", "0.079"] {
        let totals = ["daily", "weekly", "monthly"].map(|span| format!("&{span}rainin={inches}"));
        let upload = format!("{UPLOAD}&totalrainin=236.220{}", totals.concat());
        assert_eq!(service.post("/station/ecowitt", &upload).body, "success");
    }
    expect(&service, "<#rhour>", "0.08");
    let is_told = || service.get("/api/status").body.contains("rain total is stuck at 236.22 in");
    wait_for("the notice", || is_told().then_some(()));
}
