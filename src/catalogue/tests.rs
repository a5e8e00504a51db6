//! Holds the rows to the code that reads them, and the reference and the example to the rows.

use std::collections::BTreeSet;
use std::path::Path;

use super::*;
use crate::config::setting::{Kind, Parts};
use crate::units::Unit;

/// A value that a row accepts. Each `turn` takes the next of its choices.
fn sample(row: &Row, turn: usize) -> String {
    match (row.choices(), row.kind) {
        (choices, _) if !choices.is_empty() => choices[turn % choices.len()].0.clone(),
        (_, Kind::Whole(least, most)) => (turn as i64).clamp(least, most).to_string(),
        (_, Kind::Switch) if turn == 0 => "0".to_owned(),
        _ if row.default.is_empty() || matches!(row.kind, Kind::Switch) => "1".to_owned(),
        _ => row.default.to_owned(),
    }
}

#[test]
fn every_key_that_is_read_has_a_row_and_every_row_is_read() {
    let mut asked = BTreeSet::new();
    for turn in 0..24 {
        let lines = rows().iter().map(|row| {
            let key = row.keys().into_iter().next().unwrap_or(row.key.replace("{}", "1"));
            format!("[{}]\n{key}={}\n", row.section, sample(row, turn))
        });
        let ini = Ini::parse("absent/Cumulus.ini".as_ref(), &lines.collect::<String>());
        let reader = Reader::recording(&ini);
        let settings =
            Settings::read(&Folder::new("absent"), &reader, Ini::default(), &Overrides::default());
        read_the_rest(&settings, &reader);
        asked.extend(reader.asked());
    }
    let rowless: Vec<_> =
        asked.iter().filter(|(section, key)| row(section, key).is_none()).collect();
    assert!(rowless.is_empty(), "add their list to catalogue::rows: {rowless:?}");
    let is_read = |row: &&Row| asked.iter().any(|(section, key)| row.has_key(section, key));
    let unread: Vec<_> = rows().iter().filter(|row| !is_read(row)).map(Row::name).collect();
    assert!(unread.is_empty(), "read them in catalogue::read_the_rest: {unread:?}");
}

#[test]
fn the_rows_that_mx_encrypts_say_so() {
    let encrypted = [
        ("Program", &["SettingsUsername", "SettingsPassword"][..]),
        ("WLL", &["WLv2ApiKey", "WLv2ApiSecret"]),
        ("AirLink", &["WLv2ApiKey", "WLv2ApiSecret"]),
        ("GW1000", &["EcowittAppKey", "EcowittUserKey", "HttpPassword"]),
        ("JsonStation", &["MqttUsername", "MqttPassword"]),
        ("FTP site", &["Username", "Password", "PHP-Secret"]),
        ("Windy", &["Password", "APIkey"]),
        ("WeatherCloud", &["Key"]),
        ("OpenWeatherMap", &["APIkey"]),
        ("APRS", &["pass"]),
        ("MQTT", &["Username", "Password"]),
        ("MySQL", &["User", "Pass"]),
        ("SMTP", &["User", "Password"]),
        ("Proxies", &["HTTPProxyUser", "HTTPProxyPassword"]),
    ];
    let networks = ["Wunderground", "PWSweather", "WOW", "WOW-BE", "Awekas", "WindGuru", "Bluesky"];
    for it in rows() {
        let is_listed = encrypted
            .iter()
            .any(|(section, keys)| *section == it.section && keys.contains(&it.key))
            || (networks.contains(&it.section) && it.key == "Password");
        // MX could not read one that it does not expect to be encrypted.
        assert_eq!(it.encrypted, is_listed, "[{}] {}", it.section, it.key);
        assert!(!it.encrypted || matches!(it.kind, Kind::Secret), "[{}] {}", it.section, it.key);
    }
}

#[test]
fn every_row_is_sound() {
    let mut seen = BTreeSet::new();
    for it in rows() {
        let name = format!("[{}] {}", it.section, it.name());
        assert!(seen.insert(name.to_lowercase()), "{name} has two rows");
        assert!(!it.section.is_empty() && it.help.ends_with(['.', '`']), "{name}");
        assert_eq!(it.key.contains("{}"), !matches!(it.parts, Parts::None), "{name}");
        assert!(
            it.default.is_empty() || it.kind.number(it.default).is_some() || it.measure.is_some(),
            "{name}"
        );
        if let Some(condition) = it.condition {
            let section = if condition.section.is_empty() { it.section } else { condition.section };
            assert!(row(section, condition.key).is_some(), "{name}");
        }
        let offered = it.choices().into_iter().map(|(value, _)| value);
        for value in offered.chain(it.example.map(str::to_owned)).filter(|_| it.example.is_some()) {
            checked(it, it.key, &value).unwrap();
        }
    }
}

fn table_row(row: &Row) -> String {
    let quoted = |keys: Vec<String>| {
        keys.iter().map(|key| format!("`{key}`")).collect::<Vec<_>>().join(", ")
    };
    let keys = match row.parts {
        Parts::Numbers(first, last) => format!("`{}`, N from {first} to {last}", row.name()),
        Parts::Any(_) => quoted(vec![row.name()]),
        Parts::None | Parts::Names(_) => quoted(row.keys()),
    };
    let unit = Reader::new(&Ini::default()).unit_of(row).filter(|_| row.measure.is_some());
    let default = match unit.filter(|_| !row.default.is_empty()) {
        Some(unit) if row.imperial.is_empty() => {
            format!("{} {}", row.default_in(Some(unit)), unit.label())
        }
        Some(Unit::Celsius) => format!("{} °C or {} °F", row.default, row.imperial),
        Some(_) => format!("{} mm or {} in", row.default, row.imperial),
        None => row.default_in(None),
    };
    let older = row.aliases.iter().map(|(section, key)| {
        format!(" If it is absent, `[{section}] {}` is read.", key.replace("{}", "…"))
    });
    let meaning = format!("{} {}{}", row.help, row.about_values(), older.collect::<String>());
    format!(
        "| `[{}]` | {keys} | {default} | {} |\n",
        row.section,
        meaning.trim_end().replace('|', "\\|")
    )
}

fn reference() -> String {
    let mut out = String::from(
        "# Every setting\n\n[settings.md](settings.md) says how to change them. `webtag settings WORD` \
         searches this list, and shows your own values.\n\n\
         <!-- This page is made from the settings' rows by `UPDATE_DOCS=1 cargo test reference`. -->\n",
    );
    for group in rows().chunk_by(|a, b| a.group == b.group) {
        out += &format!("\n## {}\n", group[0].group.title());
        let mut seen = BTreeSet::new();
        for topic in group.iter().map(|row| row.topic).filter(|topic| seen.insert(*topic)) {
            out += &format!(
                "\n### {topic}\n\n| Section | Key | Default | Meaning |\n|---|---|---|---|\n"
            );
            out.extend(group.iter().filter(|row| row.topic == topic).map(table_row));
        }
    }
    out
}

#[test]
fn the_reference_and_the_example_are_current() {
    for (file, made) in
        [("docs/settings-reference.md", reference()), ("Cumulus.ini.example", example())]
    {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&path, &made).unwrap();
        }
        let kept = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        assert!(kept == made, "{file} is out of date: run `UPDATE_DOCS=1 cargo test reference`");
    }
    let ini = Ini::parse("Cumulus.ini".as_ref(), &example());
    let settings = Settings::new(&Folder::new(""), &ini, Ini::default(), &Overrides::default());
    assert!(check(&completed(settings)).is_empty());
}
