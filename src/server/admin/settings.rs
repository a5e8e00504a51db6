//! The main settings by their keys alone, for scripts. The dashboard uses `form`.

use std::collections::BTreeMap;

use axum::body::Bytes;
use axum::extract::State;
use axum::response::Response;
use serde_json::{Value, json};

use super::reply::{answer, parse};
use crate::catalogue::{self, Listed};
use crate::config::server::BIND;
use crate::config::setting::Kind;
use crate::config::{Group, Overrides, Row, Warning};
use crate::error::{Error, Result};
use crate::folder::Folder;
use crate::hub::{Event, Hub};
use crate::server::guard::Authorised;

const ABOUT_UNITS: &str = "History is converted as it is shown. Offsets, alarm levels and \
    thresholds are converted in Cumulus.ini when you save.";

pub async fn show(_: Authorised, State(hub): State<Hub>) -> Response {
    answer(move || groups(&hub.settings().folder, &[])).await
}

/// Takes `{"Key": "value"}` for each setting to change, and saves all of them or none.
pub async fn save(_: Authorised, State(hub): State<Hub>, body: Bytes) -> Response {
    answer(move || {
        let wanted: BTreeMap<String, String> = parse(&body)?;
        let changes = wanted.iter().map(|(key, value)| checked(key, value.trim()));
        let folder = &hub.settings().folder;
        let converted = catalogue::save(folder, &changes.collect::<Result<Vec<_>>>()?)?;
        hub.send(Event::Reload);
        groups(folder, &converted)
    })
    .await
}

/// The settings that a new station's file has, apart from the server's own.
fn is_offered(row: &Row) -> bool {
    row.example.is_some()
        && !row.file_only
        && row.section != BIND.row.section
        && !matches!(row.kind, Kind::Secret)
}

fn groups(folder: &Folder, converted: &[Warning]) -> Result<Value> {
    let settings = catalogue::load(folder, &Overrides::default())?;
    let mut offered = catalogue::list("", &settings.ini);
    offered.retain(|it| is_offered(it.row));
    let setting = |Listed { row, key, label, help, value, default, choices, .. }: &Listed| {
        let usual = if row.default.is_empty() { "" } else { default };
        let value = value.as_deref().map_or(usual, |value| row.kind.unquoted(value));
        json!({ "key": key, "label": label, "help": help, "value": value, "choices": choices, "usually": row.usually })
    };
    let group = |listed: &[Listed]| {
        let notes = converted.iter().map(|note| format!(" {}.", note.message));
        let is_units = listed[0].row.group == Group::Units;
        let note = if is_units {
            ABOUT_UNITS.to_owned() + &notes.collect::<String>()
        } else {
            String::new()
        };
        json!({ "title": listed[0].group, "note": note, "settings": Value::from_iter(listed.iter().map(setting)) })
    };
    Ok(offered.chunk_by(|a, b| a.group == b.group).map(group).collect())
}

fn checked<'a>(key: &str, value: &'a str) -> Result<(&'a str, &'a str, &'a str)> {
    let Some(row) = catalogue::rows().iter().find(|row| row.key == key && is_offered(row)) else {
        return Err(Error::new(format_args!("`{key:.40}` can only be set in Cumulus.ini.")));
    };
    catalogue::checked(row, key, value).map(|()| (row.section, row.key, value))
}
