//! The owner's password, and the routes by which a browser signs in and out.
//!
//! The owner's own pages have our origin, so a script on them can use our cookie and read our
//! storage. The cookie alone therefore allows nothing. A request also needs the session's key,
//! which the dashboard holds in memory, and gets back after a reload in the fragment of a
//! redirect, which the browser shows only to the page that it opens: see [`resume`].

mod guesses;
mod password;
mod sessions;

use std::sync::Mutex;

use axum::Router;
use axum::body::Bytes;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post, put};
pub use guesses::{Client, Guesses};
pub use password::{Credentials, acceptable, set_password};
use serde::Deserialize;
use serde_json::json;
pub use sessions::{KEY_START, Session};

use super::admin::reply::{answer, parse, refusal};
use super::guard::Authorised;
use super::turns;
use crate::config::Secret;
use crate::error::{Error, Result};
use crate::folder::Folder;
use crate::hub::Hub;

pub const NO_WAY_IN: &str = "This station has no password yet. Choose one by running \
    `webtag password` in its folder, or set [Server] Token in Cumulus.ini.";

static GUESSES: Guesses = Guesses::new();

pub fn routes() -> Router<Hub> {
    Router::new()
        .route("/admin/api/session", get(state).post(sign_in).delete(sign_out))
        .route("/admin/api/resume", post(resume))
        .route("/admin/api/password", put(change_password))
}

/// Sets the password in a folder that has its settings, and signs in the browser that chose it.
pub fn choose_password(folder: &Folder, password: &str) -> Result<Session> {
    set_password(folder, password)?;
    Session::begin(folder, &Credentials::load(folder)?)
}

async fn state(State(hub): State<Hub>, headers: HeaderMap) -> Response {
    answer(move || {
        let known = Credentials::current(&hub);
        let remembered = Session::of(&headers, &hub, &known).is_some();
        let (password, token) = (known.has_password(), !known.token.is_empty());
        Ok(json!({ "password": password, "token": token, "remembered": remembered }))
    })
    .await
}

#[derive(Deserialize)]
struct Offered {
    password: String,
    /// The password that is being replaced.
    #[serde(default)]
    current: String,
}

async fn sign_in(
    State(hub): State<Hub>,
    client: Client,
    headers: HeaderMap,
    body: Bytes,
) -> Result<Session, Response> {
    // Another site cannot send this type without a preflight, so it cannot use up the guesses.
    let media = headers.get(header::CONTENT_TYPE).map(|it| it.as_bytes());
    if !media.is_some_and(|media| media.starts_with(b"application/json")) {
        return Err(refusal(StatusCode::UNSUPPORTED_MEDIA_TYPE, "Send application/json."));
    }
    let offered: Offered = parse(&body).map_err(unusable)?;
    let known = Credentials::current(&hub);
    verify(&known, client, offered.password).await?;
    turns::take(move || Session::begin(&hub.settings().folder, &known)).await.map_err(unusable)
}

async fn change_password(
    _: Authorised,
    State(hub): State<Hub>,
    client: Client,
    body: Bytes,
) -> Result<Session, Response> {
    let Offered { password, current } = parse(&body).map_err(unusable)?;
    acceptable(&password).map_err(unusable)?;
    let known = Credentials::current(&hub);
    if known.has_password() {
        // Not 401, which would tell the dashboard that its session has ended.
        verify(&known, client, current).await.map_err(|refused| match refused.status() {
            StatusCode::UNAUTHORIZED => unusable(Error::new("The present password is not right.")),
            _ => refused,
        })?;
    }
    turns::take(move || choose_password(&hub.settings().folder, &password)).await.map_err(unusable)
}

/// Takes the password or the token, and counts anything else as a guess.
async fn verify(known: &Credentials, client: Client, offered: String) -> Result<(), Response> {
    if known.are_absent() {
        return Err(refusal(StatusCode::FORBIDDEN, NO_WAY_IN));
    }
    // An owner who has run out of tries, and so has reset the password, need not wait.
    static GUESSED_AT: Mutex<Option<Secret>> = Mutex::new(None);
    let before = GUESSED_AT.lock().ok().and_then(|mut it| it.replace(known.hash.clone()));
    if before.is_some_and(|before| before != known.hash) {
        GUESSES.clear();
    }
    GUESSES.admit(client.0)?;
    let what = if known.has_password() { "password" } else { "token" };
    let known = known.clone();
    if !turns::take(move || known.accept(&offered)).await.map_err(unusable)? {
        tracing::warn!("a wrong {what} was tried from {}", client.0);
        return Err(refusal(StatusCode::UNAUTHORIZED, format_args!("That {what} is not right.")));
    }
    GUESSES.forgive(client.0);
    Ok(())
}

async fn sign_out(_: Authorised, State(hub): State<Hub>, headers: HeaderMap) -> Response {
    answer(move || {
        let session = Session::of(&headers, &hub, &Credentials::current(&hub));
        session.into_iter().for_each(Session::end);
        Ok(true)
    })
    .await
}

/// Sends a browser back to the dashboard, with its session's key and the view in the query.
///
/// `fetch` cannot see a fragment, but `XMLHttpRequest` can. That always names its origin in a POST,
/// whereas a form on a page that sends no referrer says `null`. `Sec-Fetch-Dest` would be plainer,
/// but is not sent over plain HTTP.
async fn resume(State(hub): State<Hub>, uri: Uri, headers: HeaderMap) -> Response {
    let view = uri.query().unwrap_or_default();
    let is_form = headers.get(header::ORIGIN).is_some_and(|origin| origin == "null");
    let session = Session::of(&headers, &hub, &Credentials::current(&hub)).filter(|_| is_form);
    let key = session.as_ref().map(Session::key).unwrap_or_default();
    let sent = [
        (header::LOCATION, format!("../../admin#key={key}&{view}")),
        (header::CACHE_CONTROL, "no-store".to_owned()),
    ];
    let cookie = session.map(|it| [(header::SET_COOKIE, it.renewed(hub.now()))]);
    (StatusCode::SEE_OTHER, cookie, sent).into_response()
}

fn unusable(error: Error) -> Response {
    refusal(StatusCode::UNPROCESSABLE_ENTITY, error)
}
