//! The settings one key at a time, with their values, for `webtag settings` and for forms.

use serde::Serialize;

use super::rows;
use crate::config::setting::{Choices, Kind};
use crate::config::{Ini, Reader, Row};
use crate::text::closest;

#[derive(Serialize)]
pub struct Listed {
    #[serde(skip)]
    pub row: &'static Row,
    pub section: &'static str,
    pub key: String,
    pub group: &'static str,
    pub topic: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub kind: &'static str,
    /// The unit that this station writes it in.
    pub unit: &'static str,
    pub default: String,
    /// The least and the most.
    pub range: Option<(f64, f64)>,
    pub choices: Choices,
    /// What another setting must be for this one to matter.
    pub applies: Option<String>,
    pub secret: bool,
    pub file_only: bool,
    /// Whether the file gives it a value.
    pub set: bool,
    /// As the file has it, unless it is a secret.
    pub value: Option<String>,
}

/// The keys whose names or help have all these words, with their values in `ini`.
pub fn list(words: &str, ini: &Ini) -> Vec<Listed> {
    let (reader, words) = (Reader::new(ini), words.to_lowercase());
    let all = rows().iter().flat_map(|row| keys(row, ini).into_iter().map(move |key| (row, key)));
    let matching = all.filter(|(row, key)| {
        let text = format!("[{}] {key} {} {} {}", row.section, row.topic, row.label, row.help);
        let text = text.to_lowercase();
        words.split_whitespace().all(|word| text.contains(word))
    });
    matching.map(|(row, key)| listed(row, key, &reader)).collect()
}

/// The key that a mistyped word may have been meant for.
pub fn nearest(word: &str) -> Option<String> {
    let keys: Vec<_> = rows().iter().flat_map(Row::keys).collect();
    closest(word, keys.iter().map(String::as_str)).map(str::to_owned)
}

/// A row's keys. One with too many to list has its pattern, and those that the file has.
fn keys(row: &Row, ini: &Ini) -> Vec<String> {
    let written = ini.counting().filter(|entry| row.has_key(&entry.section, &entry.key));
    match row.keys() {
        keys if keys.is_empty() => written.map(|it| it.key.clone()).chain([row.name()]).collect(),
        keys => keys,
    }
}

fn listed(row: &'static Row, key: String, reader: &Reader) -> Listed {
    let view = reader.at(row.part_of(&key).unwrap_or_default());
    let value = view.entry(row).filter(|_| row.has_key(row.section, &key)).map(|it| &it.value);
    let (unit, secret) = (reader.unit_of(row), matches!(row.kind, Kind::Secret));
    Listed {
        row,
        section: row.section,
        key,
        group: row.group.title(),
        topic: row.topic,
        label: row.label,
        help: row.help,
        kind: row.kind.name(),
        unit: unit.map_or(row.unit, |unit| unit.label()),
        default: row.default_in(unit),
        range: row.kind.range(),
        choices: row.choices(),
        applies: row.applies(),
        secret,
        file_only: row.file_only,
        set: value.is_some(),
        value: value.filter(|_| !secret).cloned(),
    }
}
