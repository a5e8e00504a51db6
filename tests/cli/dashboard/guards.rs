use serde_json::json;

use super::{TOKEN, accepted, call, refused, serve};
use crate::support::Station;

/// Each guarded route, with a body that would change something.
const GUARDED: &[(&str, &str, &str)] = &[
    ("GET", "token", ""),
    ("GET", "diary", ""),
    ("PUT", "diary/2024-06-01", r#"{"note":"Mine"}"#),
    ("DELETE", "diary/2024-06-01", ""),
    ("GET", "conditions", ""),
    ("PUT", "conditions", r#"{"text":"Mine"}"#),
    ("GET", "settings", ""),
    ("PUT", "settings", r#"{"LocName":"Mine"}"#),
    ("GET", "form", ""),
    ("PUT", "form", r#"{"changes":[{"section":"Station","key":"LocName","value":"Mine"}]}"#),
    ("POST", "form/check", r#"{"changes":[]}"#),
    ("POST", "form/units", r#"{"changes":[]}"#),
    ("POST", "test/station", ""),
    ("POST", "test/destination", r#"{"topic":"Your web host"}"#),
    ("PUT", "password", r#"{"password":"mine, all mine"}"#),
    ("DELETE", "session", ""),
    ("GET", "corrections", ""),
    ("POST", "corrections", r#"{"action":"rain","day":"2024-06-01","value":"1"}"#),
    ("DELETE", "corrections/1", ""),
];

#[test]
fn every_editor_needs_the_token_in_its_header() {
    let (station, service) = serve("");
    let before = station.read("Cumulus.ini");
    // What a browser adds by itself to another site's request does not count.
    let attempts: [&[&str]; 4] = [
        &[],
        &["Authorization: Bearer open"],
        &["Cookie: token=open-sesame"],
        &["Authorization: Basic open-sesame"],
    ];
    for (method, route, body) in GUARDED {
        for headers in attempts {
            let target = format!("/admin/api/{route}?token=open-sesame");
            let response = service.request(method, &target, headers, body);
            assert_eq!(response.status, 401, "{method} {route} {headers:?}");
        }
    }
    assert_eq!(station.read("Cumulus.ini"), before);
    assert!(!station.path("currentconditions.txt").exists());
    assert_eq!(accepted(call(&service, "GET", "diary", json!({})))["entries"], json!({}));
}

#[test]
fn with_no_token_set_the_editors_are_shut_and_say_why() {
    let station = Station::new("");
    station.write("templates/pageT.htm", "");
    let service = station.serve();
    for (method, route, body) in GUARDED {
        let target = format!("/admin/api/{route}");
        let response = service.request(method, &target, &["Authorization: Bearer "], body);
        assert_eq!(response.status, 403, "{method} {route}");
        assert!(response.body.contains("[Server] Token"));
    }
}

#[test]
fn another_site_may_neither_call_nor_frame_the_dashboard() {
    let (_station, service) = serve("");
    let origin = "Origin: https://elsewhere.example";
    for (method, route, _) in GUARDED {
        let asks = [origin, &format!("Access-Control-Request-Method: {method}")];
        let preflight = service.request("OPTIONS", &format!("/admin/api/{route}"), &asks, "");
        assert!(preflight.status >= 400 && !preflight.head.contains("access-control-allow"));
    }
    let answer = service.request("GET", "/admin/api/settings", &[origin, TOKEN], "");
    assert!(!answer.head.contains("access-control-allow") && answer.head.contains("no-store"));
    assert!(service.get("/admin").head.contains("frame-ancestors 'none'"));
}

#[test]
fn no_secret_is_shown_or_can_be_set() {
    let (station, service) =
        serve("[FTP site]\nPassword=hunter2\n[Wunderground]\nPassword=hunter2");
    for (_, route, _) in GUARDED.iter().filter(|(method, ..)| *method == "GET") {
        let shown = accepted(call(&service, "GET", route, json!({}))).to_string();
        assert!(!shown.contains("hunter2") && !shown.contains("open-sesame"), "{route}");
    }
    for key in ["Token", "Password", "Bind", "ExternalProgram"] {
        refused(
            call(&service, "PUT", "settings", json!({ key: "x" })),
            "only be set in Cumulus.ini",
        );
    }
    let two_lines = json!({ "LocName": "x\n[Server]\nToken=mine" });
    refused(call(&service, "PUT", "settings", two_lines), "one line");
    assert!(!station.read("Cumulus.ini").contains("mine"));
}

#[test]
fn the_page_comes_from_the_binary_and_is_never_published() {
    let station = Station::empty();
    station.run(&["init"]);
    assert!(station.path("web/assets/base.css").exists() && !station.path("web/admin").exists());
    station.write("web/assets/js/dom.js", "the owner's");
    let service = station.serve();
    assert!(service.get("/admin").body.contains("admin/static/admin/js/app.js"));
    assert!(service.get("/admin/").head.contains("location: ../admin"));
    let script = service.get("/admin/static/assets/js/dom.js");
    assert!(script.head.contains("text/javascript") && script.body.contains("export function"));
    assert_eq!(service.get("/admin/static/../../Cumulus.ini").status, 404);
}
