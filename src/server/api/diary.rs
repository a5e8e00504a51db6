//! `/api/data/diarydata` and `diarysummary`: the diary, which the tags also print.

use axum::extract::{RawQuery, State};
use axum::response::Response;
use serde_json::json;

use super::{Reply, dates, json_reply};
use crate::hub::Hub;
use crate::units::{Measure, round};

pub async fn entry(State(hub): State<Hub>, query: RawQuery) -> Reply {
    let (date, snapshot) = (dates::required_day(&query, "date")?.0, hub.snapshot());
    let (settings, found) = (&*snapshot.settings, snapshot.diary.get(&date));
    let entry = found.cloned().unwrap_or_default();
    // MX's form takes empty text for a date with no entry, and null for a depth that one lacks.
    let depth = |stored: Option<f64>| match found {
        Some(_) => json!(stored.map(|it| round(settings.units.show(Measure::Snow, it), 2))),
        None => json!(""),
    };
    let mut answer = json!({
        "Time": format!("{:02}:00:00", settings.station.snow_depth_hour),
        "Snow24h": depth(entry.snow_24_hours),
        "SnowDepth": depth(entry.snow_depth),
        "Thunder": entry.thunder,
        "Hail": entry.hail,
        "Fog": entry.fog,
        "Gales": entry.gales,
    });
    if found.is_some() {
        answer["Entry"] = json!(Some(entry.note).filter(|note| !note.is_empty()));
    }
    Ok(json_reply(answer.to_string()))
}

pub async fn dates(State(hub): State<Hub>) -> Response {
    let dates: Vec<_> = hub.snapshot().diary.keys().map(ToString::to_string).collect();
    json_reply(json!({"dates": dates}).to_string())
}
