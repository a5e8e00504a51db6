//! The forms for every setting. They show the file, and say where the service is behind it.

use std::time::{Duration, Instant};

use axum::body::Bytes;
use axum::extract::State;
use axum::response::Response;
use serde::Deserialize;
use serde_json::{Value, json};

use super::reply::{answer, parse};
use crate::catalogue;
use crate::catalogue::form::{self, Change, Field};
use crate::config::{Overrides, Settings, Warning};
use crate::error::Result;
use crate::hub::{Event, Hub};
use crate::publish;
use crate::server::guard::Authorised;

/// How long a save waits for the service to take it up.
const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Deserialize)]
struct Request {
    changes: Vec<Change>,
}

pub async fn show(_: Authorised, State(hub): State<Hub>) -> Response {
    answer(move || Ok(describe(&hub, &on_disk(&hub)?, &[]))).await
}

pub async fn check(_: Authorised, State(hub): State<Hub>, body: Bytes) -> Response {
    answer(move || form::objections(&hub.settings().folder, &parse::<Request>(&body)?.changes))
        .await
}

/// The fields that are written in one of the station's units, as they would be after the changes.
pub async fn units(_: Authorised, State(hub): State<Hub>, body: Bytes) -> Response {
    answer(move || {
        let ini = form::draft(&hub.settings().folder, &parse::<Request>(&body)?.changes)?;
        let mut fields = form::fields(&ini);
        fields.retain(|it| it.listed.row.measure.is_some() || it.listed.row.scale.is_some());
        Ok(fields)
    })
    .await
}

pub async fn save(_: Authorised, State(hub): State<Hub>, body: Bytes) -> Response {
    answer(move || {
        let converted = form::save(&hub.settings().folder, &parse::<Request>(&body)?.changes)?;
        hub.send(Event::Reload);
        let (saved, start) = (on_disk(&hub)?, Instant::now());
        let is_due = |running: &Settings| {
            running.ini.entries() != saved.ini.entries() && obstacles(&saved, running).is_empty()
        };
        while is_due(&hub.settings()) && start.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(20));
        }
        Ok(describe(&hub, &saved, &converted))
    })
    .await
}

fn on_disk(hub: &Hub) -> Result<Settings> {
    catalogue::load(&hub.settings().folder, &Overrides::default())
}

/// The faults for which the service keeps its old settings.
fn obstacles(saved: &Settings, running: &Settings) -> Vec<String> {
    let is_new = |it: &&Warning| running.warnings().all(|known| known.message != it.message);
    saved.warnings().filter(is_new).map(located).collect()
}

fn located(Warning { path, line, message }: &Warning) -> String {
    format!("{}, line {line}: {message}", path.file_name().unwrap_or_default().display())
}

fn describe(hub: &Hub, saved: &Settings, converted: &[Warning]) -> Value {
    let (running, fields) = (hub.settings(), form::fields(&saved.ini));
    let behind = |Field { listed: it, .. }: &Field| {
        let value = running.ini.get(it.section, &it.key);
        let shown = value.filter(|_| !it.secret && !it.file_only);
        (value != saved.ini.get(it.section, &it.key))
            .then(|| json!({ "section": it.section, "key": it.key, "value": shown }))
    };
    let tests = publish::testable(saved).into_iter();
    json!({
        "in_force": Value::from_iter(fields.iter().filter_map(behind)),
        "fields": fields,
        "tests": Value::from_iter(tests.map(|(topic, on)| json!({ "topic": topic, "on": on }))),
        "faults": Value::from_iter(saved.warnings().map(located)),
        "obstacles": obstacles(saved, &running),
        "notes": Value::from_iter(converted.iter().map(|it| it.message.as_str())),
    })
}
