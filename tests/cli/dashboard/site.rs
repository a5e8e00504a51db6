//! The default site, as far as it can be judged without a browser.

use std::fs;

use crate::support::Station;

fn new_site(settings: &str) -> Station {
    let station = Station::empty();
    station.run(&["init"]);
    station.write("Cumulus.ini", station.read("Cumulus.ini") + settings);
    station
}

#[test]
fn check_finds_nothing_in_it() {
    let output = new_site("").output(&["check"], "");
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success() && !said.contains("-->"), "{said}");
}

#[test]
fn an_awkward_name_and_a_decimal_comma_break_no_file() {
    let name = r#"Bob's "Hill" </script>"#;
    let station = new_site(&format!("[Station]\nLocName={name}\n[Program]\nLocale=de-DE\n"));
    station.write("day.csv", "time,temperature_c,pressure_hpa\n2024-06-01T12:00:00Z,12.5,1001.5\n");
    station.run(&["feed", "day.csv"]);
    station.run(&["render", "--strict", "--at", "2024-06-01T12:01:00Z"]);
    let json = |file: &str| -> serde_json::Value {
        let text = station.read(&format!("web/{file}"));
        serde_json::from_str(&text).unwrap_or_else(|error| panic!("{file}: {error}"))
    };
    for entry in fs::read_dir(station.path("web")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        if file.ends_with(".json") {
            json(&file);
        } else if file.ends_with(".htm") || file.ends_with(".xml") {
            let page = station.read(&format!("web/{file}"));
            assert!(page.contains("s &quot;Hill&quot; &lt;/script&gt;"), "{file}");
            assert!(!page.contains(r#""Hill""#), "{file}");
        }
    }
    let weather = json("weather.json");
    assert!(weather["location"] == name && weather["now"]["temperature"] == 12.5, "{weather}");
    assert!(weather["now"]["humidity"].is_null());
    assert_eq!(json("realtime.json")["temp"], "12,5");
}

#[test]
fn the_documented_page_renders() {
    let manual = include_str!("../../../docs/site.md");
    let example = manual.split("```jinja\n").nth(1).unwrap().split("```").next().unwrap();
    let station = new_site("");
    station.write("templates/gardenT.htm.j2", example);
    let page = station.run(&["render", "--strict", "templates/gardenT.htm.j2"]);
    assert!(page.contains("<dt>Air") && !page.contains("<dt>Soil") && page.contains("masthead"));
}

/// A station with a row every six hours from 28 July 2024, of which `row` gives the columns.
fn fed(settings: &str, columns: &str, count: usize, row: impl Fn(usize) -> String) -> Station {
    let station = new_site(&format!("[Program]\nPlots=0\n[Station]\nTimeZone=UTC\n{settings}\n"));
    let line = |n: usize| {
        let (day, hour) = (28 + n / 4, n % 4 * 6);
        let (month, day) = if day > 31 { (8, day - 31) } else { (7, day) };
        format!("2024-{month:02}-{day:02}T{hour:02}:00:00Z,{}\n", row(n))
    };
    station
        .write("rows.csv", format!("time,{columns}\n") + &(0..count).map(line).collect::<String>());
    station.run(&["feed", "rows.csv"]);
    station
}

#[test]
fn the_warmest_night_has_the_date_that_the_report_gives_it() {
    // Under a 9 am day, the low at 06:00 on 1 August is 31 July's.
    let station = fed("RolloverHour=9", "temperature_c", 24, |n| match n {
        17 => "18".into(),
        _ => if n % 4 == 1 { "15" } else { "20" }.into(),
    });
    station.run(&["--locale", "en-GB", "render", "--strict", "--at", "2024-08-02T18:01:00Z"]);
    let page = station.read("web/records.htm");
    let july = page.split("id=\"month-7\"").nth(1).unwrap();
    let night = july.split("Warmest night").nth(1).unwrap().split("</div>").next().unwrap();
    assert!(night.contains("18.0") && night.contains("#2024-07-31\">31 Jul 2024"), "{night}");
}

#[test]
fn indoor_readings_are_in_no_file_until_the_owner_says_so() {
    let columns = "temperature_c,indoor_temperature_c,soil_temperature_2_c";
    let station = fed("", columns, 8, |_| "12.5,23.7,9.4".into());
    station.write("strings.ini", "[SoilTempCaptions]\nSensor2=Bed <b>");
    let files_with_it = || {
        station.run(&["--locale", "en-GB", "render", "--strict", "--at", "2024-07-29T18:01:00Z"]);
        let files = ["web", "web/history"].map(|it| fs::read_dir(station.path(it)).unwrap());
        let has_it =
            |it: &fs::DirEntry| fs::read_to_string(it.path()).is_ok_and(|it| it.contains("23.7"));
        files
            .into_iter()
            .flatten()
            .flatten()
            .filter(has_it)
            .map(|it| it.file_name())
            .collect::<Vec<_>>()
    };
    assert_eq!(files_with_it(), [""; 0]);
    assert!(station.read("web/index.htm").contains("Soil temperature: Bed &lt;b&gt;"));
    station.write("Cumulus.ini", station.read("Cumulus.ini") + "[Site]\nShowIndoor=1\n");
    let files = files_with_it();
    for name in ["index.htm", "2024-07.json", "tempdata.json", "realtime.txt"] {
        assert!(files.contains(&name.into()), "{name}: {files:?}");
    }
}

#[test]
fn the_front_page_claims_only_what_the_years_support() {
    let claim = |highs: &[u8]| {
        let station = new_site("[Program]\nPlots=0\nLocale=en-GB\n[Station]\nTimeZone=UTC\n");
        let day = |(back, high): (usize, &u8)| format!("{}-06-14,{high},5\n", 2024 - back);
        let days: String = highs.iter().enumerate().map(day).collect();
        station
            .write("days.csv", format!("Date,Max Temperature (°C),Min Temperature (°C)\n{days}"));
        station.run(&["import", "days.csv"]);
        station.write("notable.htm.j2", "{% include \"_site/notable.htm.j2\" %}");
        station.run(&["render", "notable.htm.j2", "--at", "2024-06-15T12:00:00Z"])
    };
    let page = claim(&[30, 20, 21, 22, 23]);
    assert!(page.contains("The warmest 14 June in 5 years") && !page.contains("coldest"), "{page}");
    assert_eq!(claim(&[30, 20, 21, 22]).trim(), "");
    assert_eq!(claim(&[30, 20, 21, 22, 30]).trim(), "");
}
