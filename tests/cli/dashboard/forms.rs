use serde_json::{Value, json};

use super::{accepted, call, comes_to_render, refused, serve};

fn changes(list: &[(&str, &str, &str)]) -> Value {
    let change =
        |(section, key, value): &_| json!({ "section": section, "key": key, "value": value });
    json!({ "changes": Value::from_iter(list.iter().map(change)) })
}

fn field<'a>(form: &'a Value, section: &str, key: &str) -> &'a Value {
    let mut fields = form["fields"].as_array().unwrap().iter();
    fields.find(|it| it["section"] == section && it["key"] == key).unwrap()
}

#[test]
fn a_save_keeps_the_rest_of_the_file_and_never_gives_a_password_back() {
    let (station, service) = serve("Altitude=45\nAltitudeInFeet=0\n; mine\nOdd=1");
    let wanted =
        changes(&[("Station", "AltitudeInFeet", "1"), ("FTP site", "Password", "hunter2")]);
    let form = accepted(call(&service, "PUT", "form", wanted));
    assert_eq!(field(&form, "Station", "Altitude")["value"], "147.638");
    assert_eq!(field(&form, "FTP site", "Password")["set"], true);
    assert!(!form.to_string().contains("hunter2"));
    let file = station.read("Cumulus.ini");
    assert!(file.contains("; mine\nOdd=1") && file.contains("Password=hunter2"), "{file}");
}

#[test]
fn what_would_run_a_program_read_a_file_or_not_work_is_refused() {
    let (station, service) = serve("");
    let before = station.read("Cumulus.ini");
    for (change, words) in [
        (("FTP site", "RealtimeProgram", "x"), "only be set in Cumulus.ini"),
        (("Alarms", "LowTempAlarmAction", "x"), "only be set in Cumulus.ini"),
        (("FTP site", "ExtraFTP1", "1"), "only be set in Cumulus.ini"),
        (("Server", "PasswordHash", "x"), "only be set in Cumulus.ini"),
        (("FTP site", "Password", " file:notes.txt"), "only be written in Cumulus.ini"),
        (("FTP site", "FTP-a=1", "1"), "one word"),
        (("NOAA", "MonthFileFormat", "'../../m'MMyy"), "Name of a month's file"),
        (("Station", "LocName", "a\nType=3"), "one line"),
        (("Station", "Latitude", ""), "a number from -90 to 90"),
        (("FTP site", "IntervalFtpEnabled", "1"), "Server is not set"),
    ] {
        refused(call(&service, "PUT", "form", changes(&[change])), words);
    }
    assert_eq!(station.read("Cumulus.ini"), before);
}

#[test]
fn a_save_beside_a_typing_mistake_says_what_is_in_force() {
    let (station, service) = serve("LocName=Old\nLatitude=51");
    station.write("Cumulus.ini", station.read("Cumulus.ini").replace("Latitude=51", "Latitude=5l"));
    let form = accepted(call(&service, "PUT", "form", changes(&[("Station", "LocName", "New")])));
    assert!(form["obstacles"][0].as_str().unwrap().contains("`5l` is not"));
    assert_eq!(
        form["in_force"][0],
        json!({ "section": "Station", "key": "LocName", "value": "Old" })
    );
    let form = accepted(call(&service, "PUT", "form", changes(&[("Station", "Latitude", "52")])));
    assert_eq!(form["obstacles"], json!([]));
    comes_to_render(&service, "<#location>", "New");
}

#[test]
fn the_station_and_a_destination_are_tested_in_plain_words() {
    let (station, service) = serve("Type=17");
    assert_eq!(accepted(call(&service, "POST", "test/station", json!({})))[0]["ok"], true);
    let server = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let port = server.local_addr().unwrap().port().to_string();
    std::thread::spawn(move || {
        let (mut client, _) = server.accept().unwrap();
        std::io::Write::write_all(&mut client, b"220 Hello\r\n530 Not you\r\n").unwrap();
        let _ = std::io::copy(&mut client, &mut std::io::sink());
    });
    let keys = [("Host", "127.0.0.1"), ("Port", &port), ("IntervalFtpEnabled", "1")];
    let mut request = changes(&keys.map(|(key, value)| ("FTP site", key, value)));
    request["topic"] = "Your web host".into();
    let tried = accepted(call(&service, "POST", "test/destination", request));
    assert!(tried[0]["message"].as_str().unwrap().contains("did not accept the login"), "{tried}");
    assert!(!station.read("Cumulus.ini").contains("Host="));
    let programs = json!({ "topic": "External programs" });
    refused(call(&service, "POST", "test/destination", programs), "cannot be tested");
}
