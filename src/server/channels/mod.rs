//! DataGS's routes, under /data/. Each `.json` has a `.dat` twin that is plain text.

mod host;
mod rows;
mod summaries;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::{Path, State};
use axum::http::{HeaderMap, Method, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;

use super::files;
use super::guard::Authorised;
use crate::error::Result;
use crate::hub::Hub;
use crate::store::Store;
use crate::time::Date;
use crate::weather::Snapshot;

const NAMES: [&str; 8] = [
    "now",
    "recent",
    "dayStats",
    "historyByDay",
    "historyFiles",
    "channels",
    "hostinfo",
    "configuration",
];

pub fn routes() -> Router<Hub> {
    let mut routes = Router::new()
        .route("/data/history/{file}", get(history))
        .route("/data/json.html", get(async || reply("text/html; charset=utf-8", index().into())));
    for name in NAMES {
        for (ending, media) in [("json", "application/json"), ("dat", "text/plain; charset=utf-8")]
        {
            let mut route =
                get(async move |State(hub)| aside(hub, media, move |s| make(name, s)).await);
            if name == "configuration" {
                route = route.post(async move |_: Authorised, State(hub), body: Bytes| {
                    aside(hub, media, move |s| host::configure(&s.settings, &body)).await
                });
            }
            routes = routes.route(&format!("/data/{name}.{ending}"), route);
        }
    }
    routes
}

/// For `[DataGS] HttpPort`: these routes, and the pages that were written for DataGS.
pub(super) fn own_site(hub: Hub) -> Router {
    let pages = async |State(hub): State<Hub>, method: Method, uri: Uri, headers: HeaderMap| {
        let root = hub.settings().channels.document_root.clone();
        files::serve_from(root, hub, method, uri, headers).await
    };
    routes().fallback(pages).with_state(hub)
}

/// A body, or the status that refuses the request.
type Made = Result<Result<Body, StatusCode>>;

fn make(name: &str, snapshot: Snapshot) -> Made {
    let json = match name {
        "now" => summaries::now(&snapshot),
        "recent" => return rows::recent(snapshot),
        "dayStats" => rows::day_stats(snapshot)?,
        "historyByDay" => summaries::by_day(&snapshot)?,
        "historyFiles" => summaries::files(&snapshot)?,
        "channels" => return host::map(&snapshot.settings),
        "hostinfo" => host::info(),
        _ => host::configuration(&snapshot.settings)?.into(),
    };
    Ok(Ok(json.to_string().into()))
}

async fn history(State(hub): State<Hub>, Path(file): Path<String>) -> Response {
    let read = || {
        let (digits, media) = match file.split_once('.')? {
            (digits, "csv") => (digits, "text/csv; charset=utf-8"),
            (digits, "txt") => (digits, "text/plain; charset=utf-8"),
            _ => return None,
        };
        let number: u32 = digits.parse().ok().filter(|_| digits.len() == 8)?;
        Some((
            Date::from_ymd_opt((number / 10_000) as i32, number / 100 % 100, number % 100)?,
            media,
        ))
    };
    match read() {
        Some((date, media)) => aside(hub, media, move |snapshot| rows::log(snapshot, date)).await,
        None => StatusCode::NOT_FOUND.into_response(),
    }
}

/// Answers on a worker thread, where the database may be read.
async fn aside(
    hub: Hub,
    media: &'static str,
    work: impl FnOnce(Snapshot) -> Made + Send + 'static,
) -> Response {
    match super::turns::take(move || work(hub.snapshot())).await {
        Ok(Ok(body)) => reply(media, body),
        Ok(Err(status)) => (status, format!("{status}\n")).into_response(),
        Err(cause) => (StatusCode::INTERNAL_SERVER_ERROR, format!("{cause}\n")).into_response(),
    }
}

fn reply(media: &'static str, body: Body) -> Response {
    ([(header::CONTENT_TYPE, media), (header::CACHE_CONTROL, "no-cache")], body).into_response()
}

fn open(snapshot: &Snapshot) -> Result<Store> {
    Store::open_read_only(&snapshot.settings.folder.database())
}

fn index() -> String {
    let link = |name| {
        format!("<li><a href=\"{name}.json\">{name}.json</a>, <a href=\"{name}.dat\">.dat</a>\n")
    };
    let links = NAMES.map(link).concat();
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<title>Channel data</title>\n<h1>Channel data</h1>\n<ul>\n{links}</ul>\n"
    )
}
