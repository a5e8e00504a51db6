use serde_json::json;

use super::{accepted, call, comes_to_render, refused, serve};

#[test]
fn a_diary_entry_is_saved_in_the_owners_unit_and_deleted() {
    let (_station, service) = serve("SnowDepthUnit=1");
    let entries = || accepted(call(&service, "GET", "diary", json!({})))["entries"].clone();
    let entry = json!({ "note": "Bob's \"drift\" </script>", "snow_depth": "2,5", "hail": true });
    accepted(call(&service, "PUT", "diary/2024-01-09", entry.clone()));
    let saved = &entries()["2024-01-09"];
    assert_eq!((&saved["note"], &saved["hail"]), (&entry["note"], &json!(true)));
    assert_eq!((&saved["snow_depth"], &saved["snow_24_hours"]), (&json!("2.5"), &json!("")));

    for (date, bad, words) in [
        ("2024-01-09", json!({ "snow_depth": "-1" }), "from 0 to 787 in"),
        ("2024-01-09", json!({ "note": "x".repeat(4001) }), "4000 characters"),
        ("2024-01-09", json!({ "notes": "" }), "unknown field"),
        ("2024-02-30", json!({}), "like 2024-06-01"),
    ] {
        refused(call(&service, "PUT", &format!("diary/{date}"), bad), words);
    }
    assert_eq!(entries(), json!({ "2024-01-09": saved }));

    accepted(call(&service, "DELETE", "diary/2024-01-09", json!({})));
    assert_eq!(entries(), json!({}));
}

#[test]
fn current_conditions_reach_their_tag_as_one_line() {
    let (station, service) = serve("");
    accepted(call(&service, "PUT", "conditions", json!({ "text": " Fog,\r\nclearing " })));
    assert_eq!(station.read("currentconditions.txt"), "Fog, clearing");
    comes_to_render(&service, "<#currcond>", "Fog, clearing");
    let shown = accepted(call(&service, "GET", "conditions", json!({})));
    assert_eq!(shown["text"], "Fog, clearing");
    refused(call(&service, "PUT", "conditions", json!({ "text": "x".repeat(1001) })), "1000");
}

#[test]
fn settings_are_saved_all_or_none_and_taken_up() {
    let (station, service) = serve("; my note\nOdd=kept");
    let before = station.read("Cumulus.ini");
    for (key, value, words) in [
        ("Latitude", "91", "Latitude: `91` is not a number from -90 to 90."),
        ("TimeZone", "Europe/Lundon", "Time zone: `Europe/Lundon` is not a zone"),
        ("Type", "3", "not one of the choices"),
    ] {
        refused(call(&service, "PUT", "settings", json!({ "LocDesc": "New", key: value })), words);
    }
    assert_eq!(station.read("Cumulus.ini"), before);

    let changes = json!({ "LocName": "Hill", "TempUnit": "1" });
    let shown = accepted(call(&service, "PUT", "settings", changes));
    assert_eq!(shown[0]["settings"][0]["value"], "Hill");
    assert_eq!(
        station.read("Cumulus.ini"),
        before.replace("kept\n", "kept\nLocName=Hill\nTempUnit=1\n")
    );
    comes_to_render(&service, "<#location> <#tempunitnodeg>", "Hill F");
}

#[test]
fn a_change_of_unit_converts_the_settings_that_are_written_in_it() {
    let (station, service) = serve("Altitude=45\nAltitudeInFeet=0\n[Offsets]\nPressOffset=1.5");
    let changes = json!({ "PressureUnit": "2", "AltitudeInFeet": "1" });
    let shown = accepted(call(&service, "PUT", "settings", changes)).to_string();
    assert!(shown.contains("PressOffset is converted from 1.5 to 0.044295"), "{shown}");
    let has = |line: &str| station.read("Cumulus.ini").lines().any(|it| it == line);
    assert!(has("PressOffset=0.044295") && has("Altitude=147.638"));

    // A value that comes with the unit is in that unit.
    let changes = json!({ "PressureUnit": "0", "AltitudeInFeet": "0", "Altitude": "147.638" });
    accepted(call(&service, "PUT", "settings", changes));
    assert!(has("PressOffset=1.5") && has("Altitude=147.638"));
    refused(call(&service, "PUT", "settings", json!({ "Latitude": "" })), "from -90 to 90");
}
