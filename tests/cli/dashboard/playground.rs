use serde_json::json;

use super::{accepted, call, refused, serve};

#[test]
fn a_preview_has_the_output_and_the_place_of_each_fault() {
    let (_station, service) = serve("LocName=Hill");
    let draft = json!({ "template": "<#location>\n<#tmep>!" }).to_string();
    let preview = accepted(service.post("/admin/api/preview", &draft));
    assert_eq!(preview["output"], "Hill\n!");
    let fault = &preview["diagnostics"][0];
    assert_eq!((&fault["severity"], &fault["line"]), (&json!("error"), &json!(2)));
    assert!(fault["advice"].as_str().unwrap().contains("temp"));
    refused(service.post("/admin/api/preview", "<#temp>"), "not as expected");
}

#[test]
fn a_preview_follows_the_chosen_dialect() {
    let (_station, service) = serve("");
    let letters = |dialect| {
        let draft = json!({ "template": "<#date format=mmm>", "dialect": dialect });
        let preview = accepted(call(&service, "POST", "preview", draft));
        preview["output"].as_str().unwrap().contains(char::is_alphabetic)
    };
    assert!(letters("cumulus1") && !letters("mx"));
}

#[test]
fn an_include_needs_the_token_and_shows_no_secret() {
    let (station, service) = serve("");
    station.write("templates/_top.htm", "Top");
    station.write("templates/_db.inc", "<?php $password = 'hunter2';");
    let draft = |file: &str| json!({ "template": format!("<#Include file=\"{file}\">") });
    assert_eq!(accepted(call(&service, "POST", "preview", draft("_top.htm")))["output"], "Top");
    let anonymous = service.post("/admin/api/preview", &draft("_top.htm").to_string());
    assert!(anonymous.body.contains("needs the token") && anonymous.json()["output"] == "");
    for file in ["_db.inc", "../Cumulus.ini"] {
        let preview = accepted(call(&service, "POST", "preview", draft(file)));
        assert_eq!(preview["output"], "");
        assert_eq!(preview["diagnostics"][0]["code"], "bad-include");
    }
}

#[test]
fn tags_are_found_with_their_present_values() {
    let (_station, service) = serve("LocName=Hill");
    let found = accepted(service.get("/admin/api/tags?search=location"));
    let tags = found["tags"].as_array().unwrap();
    assert!(tags.iter().any(|tag| tag["name"] == "location" && tag["value"] == "Hill"));
    let all = accepted(service.get("/admin/api/tags"));
    assert!(all["total"].as_u64() > Some(600) && all["tags"].as_array().unwrap().len() == 20);
}

#[test]
fn logic_needs_the_token_and_has_its_faults_placed() {
    let (_station, service) = serve("LocName=Hill");
    let draft = |template: &str| json!({ "template": template, "logic": "json" });
    let preview = accepted(call(&service, "POST", "preview", draft("[{{ 1 + 1 }}, <#location>]")));
    assert_eq!(preview["output"], r#"[2, "Hill"]"#);
    let preview = accepted(call(&service, "POST", "preview", draft("\n{{ today.rian }}")));
    let [fault] = &preview["diagnostics"].as_array().unwrap()[..] else { panic!("{preview}") };
    assert_eq!((&fault["line"], &fault["column"]), (&json!(2), &json!(10)));
    refused(service.post("/admin/api/preview", &draft("{{ 1 }}").to_string()), "needs the token");
}
