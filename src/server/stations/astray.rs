//! Uploads that come to the wrong path, or while the settings expect none. A console shows nobody
//! the answer that it gets, so `status` must.

use axum::body::Bytes;
use axum::extract::State;
use axum::http::{HeaderMap, Method, Uri};
use axum::response::Response;

use crate::hub::{Area, Hub};
use crate::server::files;
use crate::station::upload;
use crate::time::MINUTE;

const PART: &str = "stray uploads";

/// Serves the site, and notes an upload that has come to it.
pub async fn or_files(
    State(hub): State<Hub>,
    method: Method,
    uri: Uri,
    headers: HeaderMap,
    body: Bytes,
) -> Response {
    note(&hub, &uri, &headers, &body);
    files::serve(State(hub), method, uri, headers).await
}

/// Reports a request that was not taken, if it is a console's upload.
pub fn note(hub: &Hub, uri: &Uri, headers: &HeaderMap, body: &[u8]) {
    let target = uri.path_and_query().map_or("", |it| it.as_str());
    let has = |field: &str| {
        target.contains(field) || memchr::memmem::find(body, field.as_bytes()).is_some()
    };
    if !has("dateutc=") && !has("stationtype=") && !has("tempf=") || super::is_from_a_page(headers)
    {
        return;
    }
    // Some consoles join their fields, keys and all, to the path.
    let path = target.split(['?', '&']).next().unwrap_or_default();
    let path =
        if path.contains('=') { &path[..path.rfind('/').map_or(0, |at| at + 1)] } else { path };
    let is_plain = |it: &char| it.is_ascii_alphanumeric() || "/._-".contains(*it);
    let path: String = path.chars().take_while(is_plain).take(60).collect();
    let advice = match upload::expected(&hub.settings().reader()) {
        Some(route) => {
            let [(_, protocol), _, (_, right), _] = route.instructions("", 0);
            format!("in its app, set the protocol to {protocol} and the path to {right}")
        }
        None => "to record it, set [Station] Type to 14 for an Ecowitt, 15 for an Ambient, or 13"
            .to_owned(),
    };
    hub.health.count(Area::Station, PART, "uploads");
    hub.health.failed(
        Area::Station,
        PART,
        format_args!("a station uploads to {path}, where it is not read; {advice}"),
    );
}

/// Withdraws the report once uploads have stopped going astray.
pub fn settle(hub: &Hub) {
    let parts = hub.health.parts();
    let last = parts.get(&(Area::Station, PART.to_owned())).and_then(|part| part.last_run);
    if last.is_some_and(|last| last < hub.now().plus(-MINUTE)) {
        hub.health.retain(Area::Station, |name| name != PART);
    }
}
