//! `webtag settings`, and what Cumulus.ini's keys mean.

mod meanings;
mod passwords;
mod takeover;
mod units;

use serde_json::{Value, json};

use crate::support::Station;

#[test]
fn settings_are_searched_and_shown_with_their_values_but_no_secret() {
    let station =
        Station::new("RainUnit=1\n[Server]\nToken=hunter2\n[FTP site]\nExtraLocal7=a.htm");
    let (text, json) = (station.run(&["settings"]), station.run(&["settings", "--json"]));
    assert!(!text.contains("hunter2") && !json.contains("hunter2"));
    assert!(text.contains("[Server] Token=(hidden)\n") && text.contains("ExtraLocal7=a.htm\n"));

    let all: Vec<Value> = serde_json::from_str(&json).unwrap();
    let fields = |key: &str, names: [&str; 3]| {
        let item = all.iter().find(|it| it["key"] == key).unwrap_or_else(|| panic!("{key}"));
        Value::from_iter(names.map(|name| item[name].clone()))
    };
    assert_eq!(fields("RainComp3", ["section", "unit", "default"]), json!(["NOAA", "in", "1"]));
    assert_eq!(fields("Token", ["secret", "set", "value"]), json!([true, true, null]));
    assert_eq!(
        fields("HighTempAlarmAction", ["file_only", "set", "kind"]),
        json!([true, false, "text"])
    );

    let found = station.run(&["settings", "WET", "day"]);
    assert!(found.starts_with("[Station] RainDayThreshold\n") && found.contains("0.01"), "{found}");
    assert!(station.fail(&["settings", "Latitdue"]).contains("did you mean `Latitude`?"));
}

#[test]
fn check_names_each_of_mxs_keys_that_was_changed_and_is_not_acted_on() {
    let station = Station::new(
        "SyncFOReads=0\nSnowEmaTimeMins=12,0\nRG11port2Name=COM1\nRG11tipsize2=0.5\nRG11IgnoreFirst2=1\n\
         [Program]\nStartupPingHost=router\nBackupPath=backup\nUseWebSockets=True\n\
         [xAP]\nEnabled=0\nPort=4000\n[Alarms]\nSensorAlarmNotify=1\nLowTempAlarmNotify=1\nLowTempAlarmBlueskyFile=frost.txt",
    );
    let out = station.run(&["check"]);
    let notes = out
        .lines()
        .filter_map(|it| it.strip_prefix("note: changed from MX's default, but not acted on: "));
    assert_eq!(
        notes.collect::<Vec<_>>(),
        [
            "[Station] SyncFOReads, RG11IgnoreFirst2",
            "[Program] StartupPingHost",
            "[xAP] Port",
            "[Alarms] LowTempAlarmBlueskyFile"
        ]
    );
}
