//! Routes that stations upload to, at MX's paths.

pub mod astray;
pub mod request_line;
mod senders;

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use axum::Router;
use axum::body::Bytes;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, Uri, header};
use axum::routing::get;
use senders::Senders;

use crate::config::{Reader, Secret};
use crate::hub::{Area, Event, Hub};
use crate::station::forward::Forwarders;
use crate::station::upload::{self, Options, Receiver, Route};
use crate::station::{BAD_PACKETS, STATION};

/// Fields in which stations send something that can serve as a key.
const KEY_FIELDS: [&str; 4] = ["PASSKEY", "PASSWORD", "MAC", "key"];

const WUNDERGROUND_PATH: &str = "/weatherstation/updateweatherstation.php";
/// Where Ecowitt and Ambient consoles upload until they are told otherwise.
const FACTORY_PATH: &str = "/data/report";

type Answer = (StatusCode, String);

pub fn routes() -> Router<Hub> {
    let receiver = Arc::<Mutex<(Receiver, Senders, Forwarders)>>::default();
    let handler = move |State(hub): State<Hub>, uri: Uri, headers: HeaderMap, body: Bytes| async move {
        take(&hub, &receiver, &uri, &headers, &body).unwrap_or_else(|refusal| refusal)
    };
    let either = get(handler.clone()).post(handler);
    // Consoles put what they like after the path, so each is matched as a prefix.
    let routes = Router::new().route("/station/{*rest}", either.clone());
    let routes = routes
        .route(FACTORY_PATH, either.clone())
        .route(&format!("{FACTORY_PATH}{{*rest}}"), either.clone());
    // Where a console that cannot be given a path sends, once its name server points it here.
    routes.route(WUNDERGROUND_PATH, either)
}

fn take(
    hub: &Hub,
    receiver: &Mutex<(Receiver, Senders, Forwarders)>,
    uri: &Uri,
    headers: &HeaderMap,
    body: &[u8],
) -> Result<Answer, Answer> {
    let refuse = |status, cause: &dyn std::fmt::Display| (status, format!("Refused: {cause}.\n"));
    let settings = hub.settings();
    let reader = settings.reader();
    let astray = |cause: &dyn std::fmt::Display| {
        astray::note(hub, uri, headers, body);
        refuse(StatusCode::NOT_FOUND, cause)
    };
    let (route, query) = target(uri, &reader).ok_or_else(|| astray(&"no station uploads here"))?;
    if is_from_a_page(headers) {
        return Err(refuse(StatusCode::FORBIDDEN, &"a web page cannot send readings"));
    }
    route.check_open(&reader).map_err(|cause| astray(&cause))?;
    let fail = |status, count, cause: &dyn std::fmt::Display| {
        hub.health.count(Area::Station, route.part(), count);
        hub.health.failed(Area::Station, route.part(), cause);
        refuse(status, cause)
    };
    let (is_json, options) = (route.form.is_none(), Options::read(&reader));
    let form = if is_json { query.into() } else { [query.as_bytes(), body].join(&b'&') };
    if !has_key(&form, &options.keys) {
        let cause = "an upload's key is not in [Station] UploadKey";
        return Err(fail(StatusCode::UNAUTHORIZED, "wrong keys", &cause));
    }
    let content = if is_json { body } else { &form };
    let (receiver, senders, forwarders) =
        &mut *receiver.lock().unwrap_or_else(PoisonError::into_inner);
    if route.part() == STATION && !is_json {
        if !senders.admits(&form, Instant::now(), &hub.health) {
            hub.health.count(Area::Station, STATION, "uploads from another console");
            return Ok((StatusCode::OK, "success".to_owned()));
        }
        senders::stated_time(&form)
            .into_iter()
            .for_each(|it| hub.health.timekeeper.station_says(it));
    }
    let reading = receiver
        .take(route, content, &options, hub.now())
        .map_err(|cause| fail(StatusCode::BAD_REQUEST, BAD_PACKETS, &cause))?;
    if !hub.offer(Event::Reading(Box::new(reading))) {
        return Err(refuse(StatusCode::SERVICE_UNAVAILABLE, &"too many readings are waiting"));
    }
    hub.health.succeeded(Area::Station, route.part());
    astray::settle(hub);
    forwarders.pass_on(hub, &reader, route, if body.is_empty() { query.as_bytes() } else { body });
    Ok((StatusCode::OK, "success".to_owned()))
}

/// The route and the query. Some consoles join their fields to the path with no `?`.
fn target<'a>(uri: &'a Uri, reader: &Reader) -> Option<(Route, &'a str)> {
    if let Some(rest) = uri.path_and_query()?.as_str().strip_prefix(FACTORY_PATH) {
        let route = upload::expected(reader).filter(|route| route.form.is_some())?;
        return Some((route, uri.query().unwrap_or(rest.trim_start_matches('/'))));
    }
    if uri.path() == WUNDERGROUND_PATH {
        return Some((Route::named("wunderground")?, uri.query().unwrap_or_default()));
    }
    let rest = uri.path_and_query()?.as_str().strip_prefix("/station/")?;
    let (name, query) =
        rest.split_at(rest.find(|it: char| !it.is_ascii_lowercase()).unwrap_or(rest.len()));
    Some((Route::named(name)?, uri.query().unwrap_or(query.trim_start_matches('/'))))
}

/// Whether a browser sent this on behalf of a page, which could be any site's: a station needs no
/// token, so nothing else would stop a page from planting readings.
///
/// Over plain HTTP to a home address a browser sends no `Sec-Fetch-Site`, an image or link has no
/// `Origin`, and the page can withhold `Referer`. But a browser's `User-Agent` names its engine,
/// and a page cannot change that without a preflight, which we do not grant.
fn is_from_a_page(headers: &HeaderMap) -> bool {
    let text = |name: &str| headers.get(name).map(|it| String::from_utf8_lossy(it.as_bytes()));
    if let Some(site) = text("sec-fetch-site") {
        // The owner typed the address.
        return site != "none";
    }
    let is_browser =
        text("user-agent").is_some_and(|it| it.contains("Gecko") || it.contains("Trident"));
    is_browser || headers.contains_key(header::ORIGIN) || headers.contains_key(header::REFERER)
}

fn has_key(form: &[u8], keys: &[Secret]) -> bool {
    let is_key_field = |name: &str| KEY_FIELDS.iter().any(|field| field.eq_ignore_ascii_case(name));
    let mut offered = form_urlencoded::parse(form).filter(|(name, _)| is_key_field(name)).take(8);
    keys.is_empty() || offered.any(|(_, value)| keys.iter().any(|key| key.matches(value.trim())))
}
