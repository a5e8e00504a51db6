//! What has gone wrong with templates for owners of other station software.

use std::fs;

use super::check;
use crate::support::Station;

const AT: &str = "2024-03-09T16:07:05";

#[test]
fn three_faults_are_reported_in_one_pass() {
    let station = Station::new("");
    station.write("a.htm", "a<#tmep>b\n<#temp dp=x>c<#time format=H>d");
    let (out, code) = check(&station, &["a.htm"]);
    assert_eq!((out.matches("error: ").count(), code), (3, 1));
    assert!(out.contains("did you mean `temp`?"));
    assert_eq!(station.run(&["render", "a.htm"]), "ab\ncd");
}

#[test]
fn tags_that_mx_dropped_or_spells_otherwise_work() {
    let station = Station::new("");
    station.write("a.htm", "<#wchillH nv=a><#LeafTemp1 nv=b><#snowDepth nv=c>");
    assert_eq!(station.run(&["render", "--strict", "a.htm"]), "abc");
}

#[test]
fn formats_parse_with_their_spaces_and_quotes() {
    let page = r#"<#RecentTS format="JS" m=1 >|<#time format='m'>|<#time format="d ">|"#;
    let station = Station::new("");
    station.write("a.htm", page);
    let out = station.run(&["render", "--strict", "a.htm", "--at", AT]);
    assert!(out.ends_with("|9 March|9 |"), "{out}");
    assert_eq!(station.render(r#"<#time format="h'h'nn">"#, AT), "16h07");
}

#[test]
fn cumulus_1_formats_are_recognised() {
    let station = Station::new("");
    assert_eq!(station.render("<#time format=hh:nn>", AT), "16:07");
    assert_eq!(station.render("<#time format=yyyymmddhhnnss>", AT), "20240309160705");
}

#[test]
fn the_file_or_the_setting_decides_a_format_that_could_be_either() {
    let (station, either) = (Station::new(""), "<#time format=yyyy,m,d,h,m,s>");
    let among_old = format!("{either} <#time format=nn>");
    assert_eq!(station.render(either, AT), "2024,7,9,4,7,5");
    assert_eq!(station.render(&among_old, AT), "2024,3,9,16,7,5 07");
    assert_eq!(Station::new("[Program]\nDialect=cumulus1").render(either, AT), "2024,3,9,16,7,5");

    station.write("alone.htm", either);
    station.write("old.htm", among_old);
    assert!(check(&station, &["alone.htm"]).0.contains("could be Cumulus 1's: set `Dialect="));
    let (out, _) = check(&station, &["old.htm"]);
    assert!(out.contains("could be either") && out.contains("like the rest of this file"), "{out}");
}

#[test]
fn an_absent_sensor_in_json_needs_nv() {
    let station = Station::new("");
    assert_eq!(station.render(r#"{"t":<#ExtraTemp4 nv=null>}"#, AT), r#"{"t":null}"#);
    station.write("with.json", r#"{"t":<#ExtraTemp4 nv=null>}"#);
    station.write("without.json", r#"{"t":<#ExtraTemp4>}"#);
    assert_eq!(check(&station, &["with.json"]).0, "");
    assert!(check(&station, &["without.json"]).0.contains("breaks the JSON"));
}

#[test]
fn a_location_with_quotes_and_markup_stays_text() {
    let name = r#"Bob's "Hill" </script>"#;
    let station = Station::new(&format!("LocName={name}\n[Program]\nPlots=0"));
    station.run(&["render", "--strict"]);
    let mut showing = 0;
    for entry in fs::read_dir(station.path("web")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let text = station.read(&format!("web/{file}"));
        if file.ends_with(".json") {
            serde_json::from_str::<serde_json::Value>(&text).expect(&file);
        } else if file.ends_with(".htm") {
            assert!(!text.contains("Bob's") && !text.contains("\"Hill\""), "{file}");
            showing += usize::from(text.contains("Bob&#39;s &quot;Hill&quot; &lt;/script&gt;"));
        }
    }
    assert!(showing >= 8, "{showing}");
    assert_eq!(station.serve().get("/api/tags/process.json?location").json()["location"], name);
}

#[test]
fn a_degree_sign_survives_any_encoding_in_and_out() {
    let utf16: Vec<u8> = "\u{feff}5 °C <#year>".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for template in [b"5 \xB0C <#year>".as_slice(), "\u{feff}5 °C <#year>".as_bytes(), &utf16] {
        for (utf8, expected) in [(1, "5 °C 2024".as_bytes()), (0, b"5 \xB0C 2024")] {
            let station = Station::new(&format!("[FTP site]\nUTF8encode={utf8}"));
            assert_eq!(station.output(&["render", "-", "--at", AT], template).stdout, expected);
        }
    }
}

#[test]
fn tromso_has_no_day_in_december_and_no_night_in_june() {
    let station = Station::new("TimeZone=Europe/Oslo\nLatitude=69.65\nLongitude=18.96");
    let page = "<#sunrise nv=none> <#daylength> <#IsSunUp>";
    assert_eq!(station.render(page, "2024-12-21T12:00"), "none 00:00 0");
    assert_eq!(station.render(page, "2024-06-21T00:30"), "none 24:00 1");
}

#[test]
fn a_doubled_letter_and_a_thirteenth_month_are_errors() {
    let station = Station::new("");
    station.write("a.htm", "<#tempp> <#ByMonthTempH mon=13> <#ByMonthTempH mon=0>");
    let (out, code) = check(&station, &["a.htm"]);
    assert_eq!((out.matches("error: ").count(), code), (2, 1));
    assert!(out.contains("did you mean `temp`?") && out.contains("there is no month 13"), "{out}");
}
