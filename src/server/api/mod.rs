//! MX's read routes, the WebSocket, health and metrics. None needs the token: they change nothing,
//! and say only what the site says.

mod airlink;
mod alarms;
mod cells;
mod current;
mod dates;
mod days;
mod diary;
mod extra;
mod graphs;
mod info;
mod logs;
mod metrics;
mod pages;
mod query;
mod records;
mod reports;
mod socket;
pub mod status;

use std::fmt::Display;
use std::str::FromStr;

use axum::Router;
use axum::extract::RawQuery;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use serde_json::json;

use crate::hub::Hub;

pub fn routes() -> Router<Hub> {
    Router::new()
        .route("/api/data/currentdata", get(current::get))
        .route("/api/data/dayfile", get(logs::days))
        .route("/api/data/logfile", get(logs::main))
        .route("/api/data/extralogfile", get(logs::extra))
        .route("/api/data/recentdata", get(logs::minutes))
        .route("/api/data/diarydata", get(diary::entry))
        .route("/api/data/diarysummary", get(diary::dates))
        .route("/api/extra/{name}", get(extra::get))
        .route("/api/records/thisperiod", get(records::between))
        .route("/api/graphdata/{name}", get(graphs::recent))
        .route("/api/dailygraphdata/{name}", get(graphs::daily))
        .route("/api/todayyest/{name}", get(days::get))
        .route("/api/records/{period}/{name}", get(records::of_period))
        .route("/api/records/month/{month}/{name}", get(records::by_month))
        .route("/api/query", get(query::get))
        .route("/api/reports/{name}", get(reports::get))
        .route("/api/info/{name}", get(info::get))
        .route("/api/status", get(status::get))
        .route("/healthz", get(status::healthz))
        .route("/metrics", get(metrics::get))
        .route("/ws", get(socket::open))
        .route("/ws/", get(socket::open))
}

type Reply = Result<Response, Refusal>;

fn reply(kind: &'static str, body: String) -> Response {
    ([(header::CONTENT_TYPE, kind), (header::CACHE_CONTROL, "no-cache")], body).into_response()
}

fn json_reply(body: String) -> Response {
    reply("application/json; charset=utf-8", body)
}

/// JSON that takes the database or a while to make.
async fn slowly(work: impl FnOnce() -> crate::Result<String> + Send + 'static) -> Reply {
    let failed =
        |cause: crate::Error| Refusal(StatusCode::INTERNAL_SERVER_ERROR, cause.to_string());
    super::turns::take(work).await.map(json_reply).map_err(failed)
}

/// An error, with the fields that MX gives one.
struct Refusal(StatusCode, String);

impl Refusal {
    /// For a name that is none of `known`.
    fn unknown(known: impl IntoIterator<Item = impl Display>) -> Self {
        let known: Vec<_> = known.into_iter().map(|name| name.to_string()).collect();
        Self(StatusCode::NOT_FOUND, format!("Ask for one of: {}.", known.join(", ")))
    }

    /// For a bad parameter. The status is MX's.
    fn invalid(name: &str, expected: &str) -> Self {
        Self(StatusCode::NOT_ACCEPTABLE, format!("`{name}` must be {expected}."))
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let Self(status, cause) = self;
        let title = status.canonical_reason();
        let body = json!({"Title": title, "ErrorCode": status.as_str(), "Description": cause});
        (status, json_reply(body.to_string())).into_response()
    }
}

/// The entry of a table that has this name.
fn named<'a, T>(table: &'a [(&str, T)], name: &str) -> Result<&'a T, Refusal> {
    let found = table.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    found.map(|(_, it)| it).ok_or_else(|| Refusal::unknown(table.iter().map(|(known, _)| known)))
}

/// A query's parameter, or `None` if it is absent or empty.
fn parameter<T: FromStr>(
    query: &RawQuery,
    name: &str,
    expected: &str,
) -> Result<Option<T>, Refusal> {
    let mut pairs = form_urlencoded::parse(query.0.as_deref().unwrap_or_default().as_bytes());
    let found = pairs.find(|(key, value)| key == name && !value.is_empty());
    found.map(|(_, value)| value.parse().map_err(|_| Refusal::invalid(name, expected))).transpose()
}
