use std::time::SystemTime;

use serde_json::{Value, json};

use crate::support::Station;

/// A station in de-DE that takes its readings by HTTP. For the last three days, until a moment
/// ago, it has been 12.5 °C with a steady west wind, so no test depends on the time of day.
pub fn steady_station() -> Station {
    let station = Station::new(
        "Type=21\nWindUnit=0\nLocName=Bob's \"Hill\" </script>\n[Program]\nLocale=de-DE",
    );
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs() as i64;
    let mut readings = "time,temperature_c,humidity,pressure_hpa,wind_speed_ms,wind_gust_ms,wind_bearing,rain_counter_mm\n".to_owned();
    for ago in (0..3 * 144).rev() {
        let time = chrono::DateTime::from_timestamp(now - 5 - ago * 600, 0).unwrap();
        readings += &format!("{time:?},12.5,80,1000,4,4,270,0\n");
    }
    station.write("readings.csv", readings);
    station.run(&["feed", "readings.csv"]);
    station
}

#[test]
fn the_read_routes_have_the_shapes_that_mx_gives() {
    let station = steady_station();
    let service = station.serve();
    let get = |route: &str| service.get(&format!("/api/{route}")).json();
    let rows = |route: &str| get(route)["data"].as_array().unwrap().len();

    let current = get("data/currentdata");
    assert_eq!([&current["OutdoorTemp"], &current["OutdoorHum"]], [&json!("12,5"), &json!(80)]);
    assert_eq!([&current["UVindex"], &current["HighSolarRadToday"]], [&json!("-"), &Value::Null]);
    assert_eq!(current["Alarms"][0], json!({"id": "AlarmSensor", "triggered": false}));
    assert_eq!(current.as_object().unwrap().len(), 106);
    assert_eq!(
        get("info/version.json"),
        json!({"Version": current["Version"], "Build": current["Build"]})
    );
    assert_eq!(get("info/units.json")["wind"], "m/s");

    let temperatures = get("todayyest/temp.json");
    assert_eq!(temperatures["data"][0][0], "High Temperature");
    assert_eq!(temperatures["data"][0][3], "12,5&nbsp;&deg;C");
    assert_eq!(get("todayyest/wind.json")["data"][3][3], "270&nbsp;&deg;&nbsp;W");
    for (name, count) in [("temp", 13), ("hum", 2), ("rain", 4), ("pressure", 2), ("solar", 3)] {
        assert_eq!(rows(&format!("todayyest/{name}.json")), count, "{name}");
    }

    assert_eq!(get("records/alltime/temperature.json")["data"][0][1], "12,5 &deg;C");
    for (period, rain) in [("alltime", 7), ("thisyear", 7), ("thismonth", 8), ("month/2", 9)] {
        let kinds =
            [("temperature", 17), ("humidity", 2), ("pressure", 2), ("wind", 3), ("rain", rain)];
        for (kind, count) in kinds {
            assert_eq!(rows(&format!("records/{period}/{kind}.json")), count, "{period} {kind}");
        }
    }

    assert_eq!(get("graphdata/tempdata.json")["temp"][0][1], 12.5);
    assert_eq!(get("dailygraphdata/humdata.json")["maxHum"][0][1], 80);
    assert_eq!(get("graphdata/soiltemp.json"), json!({}));

    let page = get("data/dayfile?draw=7&start=1&length=1");
    let line = page["data"][0].as_array().unwrap();
    assert_eq!(
        (line.len(), &line[0], &line[5], &page["draw"]),
        (60, &json!(2), &json!("12.5"), &json!(7))
    );
    let date = line[1].as_str().unwrap();
    assert_eq!(get(&format!("data/dayfile?search%5Bvalue%5D={date}"))["recordsFiltered"], 1);

    let (month, year) = (&date[3..5], &date[6..]);
    let report = |query: &str| service.get(&format!("/api/reports/{query}")).body;
    assert!(report(&format!("noaamonth?year=20{year}&month={month}")).contains("  12,5  12,5 "));
    assert!(report(&format!("noaayear?year=20{year}")).contains("Annual Climatological Summary"));
    assert_eq!(report("noaayear?year=1999"), "That report does not exist");

    for (route, status, advice) in [
        ("graphdata/nothing.json", 404, "tempdata.json"),
        ("records/ever/wind.json", 404, "alltime"),
        ("records/month/13/wind.json", 406, "from 1 to 12"),
        ("reports/noaamonth?year=2024", 406, "`month`"),
        ("data/dayfile?draw=%3Cscript%3E", 406, "`draw`"),
    ] {
        let reply = service.get(&format!("/api/{route}"));
        assert_eq!(reply.status, status, "{route}");
        assert!(reply.json()["Description"].as_str().unwrap().contains(advice), "{}", reply.body);
    }
}
