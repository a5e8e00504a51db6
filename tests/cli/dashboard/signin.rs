use serde_json::json;

use super::{TOKEN, serve};
use crate::support::{Response, Service};

fn sign_in(service: &Service, password: &str) -> Response {
    let body = json!({ "password": password }).to_string();
    service.request("POST", "/admin/api/session", &["Content-Type: application/json"], &body)
}

#[test]
fn a_password_from_the_command_line_signs_in_and_only_its_hash_is_kept() {
    let (station, service) = serve("");
    assert!(!station.output(&["password"], "short\n").status.success());
    assert!(station.output(&["password"], "grüne Wiese 7\r\n").status.success());
    let file = station.read("Cumulus.ini");
    assert!(file.contains("PasswordHash=$argon2id$") && !file.contains("Wiese"), "{file}");
    let signed = sign_in(&service, "grüne Wiese 7");
    assert!(signed.head.contains("; httponly; samesite=strict"), "{}", signed.body);
    // The key is worth nothing without the cookie.
    let key = format!("Authorization: Bearer {}", signed.json()["key"].as_str().unwrap());
    assert_eq!(service.request("GET", "/admin/api/token", &[&key], "").status, 401);
    assert_eq!(service.request("GET", "/admin/api/token", &[TOKEN], "").status, 200);
}

#[test]
fn guesses_run_out_and_hold_up_no_script() {
    let (station, service) = serve("");
    // A form on another site can send this, and must not use up the owner's tries.
    for _ in 0..9 {
        assert_eq!(service.post("/admin/api/session", r#"{"password":"x"}"#).status, 415);
    }
    let statuses = [(); 6].map(|()| sign_in(&service, "guess").status);
    assert_eq!(statuses, [401, 401, 401, 401, 401, 429]);
    assert!(sign_in(&service, "open-sesame").head.contains("retry-after"));
    assert_eq!(service.request("GET", "/admin/api/token", &[TOKEN], "").status, 200);
    // A short token could be guessed too.
    let guess = |number| format!("Authorization: Bearer guess-{number}");
    let tried = |number| service.request("GET", "/admin/api/token", &[&guess(number)], "").status;
    assert_eq!([1, 2, 3, 4, 5, 6].map(tried), statuses);
    assert!(station.output(&["password"], "a new password").status.success());
    assert_eq!(sign_in(&service, "open-sesame").status, 200);
}
