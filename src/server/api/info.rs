//! `/api/info/`: what MX's pages ask before they show anything.

use axum::extract::{Path, State};
use axum::http::{HeaderMap, header};
use serde_json::{Value, json};

use super::{Reply, alarms, json_reply, named, reply};
use crate::hub::Hub;
use crate::locale::Pattern;
use crate::report::graphs;
use crate::report::sheet::{Sheet, fields};
use crate::weather::Snapshot;

static VERSION: Sheet = Sheet::new(|| fields("Version=version,Build=build"));

/// Given the port that the client asked at.
type Maker = fn(&Snapshot, u16) -> Value;

/// One that gives a string is answered as plain text.
const FACTS: &[(&str, Maker)] = &[
    ("version.json", |s, _| VERSION.object(s).into()),
    ("units.json", |s, _| graphs::units(&s.settings)),
    ("alarms.json", |s, _| alarms::described(&s.settings)),
    ("wsport.json", |_, port| json!({"wsport": port, "UseWebSockets": true})),
    ("snowinfo.json", |s, _| {
        let (hour, laser) =
            (s.settings.station.snow_depth_hour, s.settings.pipeline.snow.for_diary);
        json!({"snowHour": hour, "automated": laser})
    }),
    ("timeformat.json", |s, _| {
        let [am, pm] = s.settings.locale.am_pm();
        let hours = if graphs::has_24_hours(&s.settings) { "24" } else { "12" };
        json!({"am": am, "pm": pm, "hours": hours})
    }),
    ("dateformat.txt", |s, _| s.settings.locale.pattern(Pattern::ShortDate).into()),
    ("csvseparator.txt", |_, _| ",".into()),
];

pub async fn get(State(hub): State<Hub>, Path(name): Path<String>, headers: HeaderMap) -> Reply {
    let snapshot = hub.snapshot();
    // Not the setting, which is 0 for any free port, and which a proxy may hide.
    let host = headers.get(header::HOST).and_then(|host| host.to_str().ok());
    let port = host.and_then(|host| host.rsplit_once(':')?.1.parse().ok());
    Ok(match named(FACTS, &name)?(&snapshot, port.unwrap_or(snapshot.settings.server.port)) {
        Value::String(text) => reply("text/plain; charset=utf-8", text),
        other => json_reply(other.to_string()),
    })
}
