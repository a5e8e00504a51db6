use serde_json::{Value, json};

use super::routes::steady_station;
use crate::support::Station;

#[test]
fn charts_and_logs_are_given_for_the_dates_that_are_asked_for() {
    let station = steady_station();
    let service = station.serve();
    let get = |route: &str| service.get(&format!("/api/{route}")).json();
    let date = |format: &str| {
        let body = format!("<#metdateyesterday format={format}>");
        service.post("/api/tags/process.txt", &body).body
    };
    let yesterday = date("yyyy-MM-dd");
    let times = |series: &Value| -> Vec<i64> {
        series.as_array().unwrap().iter().map(|point| point[0].as_i64().unwrap()).collect()
    };

    // A row every ten minutes, with those at both of the day's ends.
    let wind = get(&format!("graphdata/intvwind.json?start={yesterday}&end={yesterday}"));
    let day = times(&wind["wspeed"]);
    assert!([139, 145, 151].contains(&day.len()), "{}", day.len());
    assert_eq!((times(&wind["bearing"]), &wind["bearing"][0][1]), (day.clone(), &json!(270)));
    let both = get(&format!("graphdata/pressdata.json?start={yesterday}&end={yesterday}"));
    assert_eq!(times(&both["press"]), day);

    let all = times(&get("graphdata/pressdata.json")["press"]);
    let later =
        times(&get(&format!("graphdata/pressdata.json?start={yesterday}%2000:00"))["press"]);
    assert_eq!(later, all.into_iter().filter(|time| *time > day[0]).collect::<Vec<_>>());

    let log = get(&format!("data/logfile?from={yesterday}&to={yesterday}&start=1&length=2&draw=3"));
    assert_eq!((&log["recordsTotal"], &log["draw"]), (&json!(day.len() - 1), &json!(3)));
    let line = log["data"][0].as_array().unwrap();
    assert_eq!(
        (line.len(), &line[2], &line[3]),
        (32, &json!((day[1] / 1000).to_string()), &json!("12.5"))
    );
    assert_eq!(get("data/recentdata?length=1")["data"][0][7], 12.5);

    let period = get(&format!("records/thisperiod?startdate={yesterday}&enddate={yesterday}"));
    assert_eq!([&period["highTempValDayfile"], &period["highBgtValDayfile"]], ["12,5", "-"]);
    assert!(period["lowBarometerTimeDayfile"].as_str().unwrap().contains(&date("MMMM")));

    for (route, advice) in [
        ("graphdata/intvtemp.json", "`start` must be a date"),
        ("graphdata/intvtemp.json?start=2001-01-01", "within 366 days"),
        ("graphdata/tempdata.json?start=soon", "`start` must be"),
        ("data/logfile?from=2024-02-30", "`from` must be a date"),
        ("records/thisperiod?startdate=2024-01-01", "`enddate` must be"),
    ] {
        let reply = service.get(&format!("/api/{route}"));
        assert_eq!(reply.status, 406, "{route}");
        assert!(reply.body.contains(advice), "{}", reply.body);
    }
}

#[test]
fn further_sensors_are_listed_by_the_owners_names_unless_they_are_hidden() {
    let station =
        Station::new("Type=21\n[Graphs]\nExtraTempVisible=1,0,2\n[Alarms]\nSensorAlarmSound=1");
    station.write("strings.ini", "[ExtraTempCaptions]\nSensor3=Pond <b>\n");
    let service = station.serve();
    let sensors: Vec<_> = (1..=3).map(|n| json!({"index": n, "temperature": n * 5})).collect();
    let reading = json!({"units": {"temperature": "C"}, "extratemp": sensors});
    assert_eq!(service.post("/station/json", &reading.to_string()).status, 200);
    let get = |route: &str| service.get(&format!("/api/{route}")).json();
    let rows = crate::support::wait_for("the reading", || {
        Some(get("extra/temp.json")["data"].clone()).filter(|rows| rows != &json!([]))
    });
    assert_eq!(rows, json!([["Sensor 1", "5.0", "&deg;C"], ["Pond &lt;b&gt;", "15.0", "&deg;C"]]));
    for empty in ["airqual", "co2sensor", "snow24h", "laserdistance"] {
        assert_eq!(get(&format!("extra/{empty}.json")), json!({"data": []}));
    }
    assert_eq!(
        get("extra/airLinkAqiIn.json")["data"][1],
        json!(["10 μm", "--", "--", "--", "--", "--"])
    );
    assert_eq!(
        get("extra/lightning.json")["data"][0],
        json!(["Distance to last strike", "-", "km"])
    );
    assert_eq!(get("info/wsport.json")["UseWebSockets"], true);
    let alarm = json!({"Id": "Sensor", "Name": "Sensor Data Stopped", "SoundEnabled": true, "Sound": "alarm.mp3", "Notify": true});
    assert_eq!(get("info/alarms.json")[0], alarm);
    assert_eq!(service.get("/api/info/dateformat.txt").body, "dd/MM/yyyy");
    assert_eq!(get("data/diarydata?date=2024-01-09")["SnowDepth"], "");
}

#[test]
fn a_folder_of_mx_keeps_its_dashboard_and_has_a_front_page() {
    let station = Station::new("Type=21\n[Program]\nLocale=de-DE");
    station.write("web/own.htm", "the owner's page");
    station.write("interface/now.html", "{{SUNRISE}}, {{SUNSET}} {{UNKNOWN}} {{");
    station.write("interface/lib/chart.js", "{{SUNRISE}}");
    station.write("interface/secret.php", "password");
    station.write("locales/dashboard/en.json", r#"{"SUNRISE": "Sunrise", "SUNSET": "Sunset"}"#);
    station.write("locales/dashboard/de.json", r#"{"SUNRISE": "Sonnenaufgang"}"#);
    let service = station.serve();
    assert_eq!(service.get("/").status, 307);
    assert_eq!(service.get("/now.html").body, "Sonnenaufgang, Sunset {{UNKNOWN}} {{");
    assert_eq!(service.get("/lib/chart.js").body, "{{SUNRISE}}");
    assert_eq!(service.get("/secret.php").status, 403);
    for outside in ["/../locales/dashboard/en.json", "/%2e%2e/Cumulus.ini", "/none.html"] {
        assert_eq!(service.get(outside).status, 404, "{outside}");
    }
}
