//! Who may change things.

use std::sync::{Mutex, PoisonError};

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::response::Response;

use super::admin::reply::refusal;
use super::signin::{Client, Credentials, Guesses, KEY_START, NO_WAY_IN, Session};
use crate::config::Secret;
use crate::hub::Hub;

/// A token of this many bytes is past guessing, so no number of wrong tries holds up a script.
const UNGUESSABLE: usize = 20;

/// Taken by a handler, this refuses a request without `Authorization: Bearer` and either the
/// token, or the key of the session that its cookie names.
///
/// A header, unlike a cookie, is never added by the browser, and another site's page cannot send
/// it without a preflight that we do not grant.
pub struct Authorised;

impl FromRequestParts<Hub> for Authorised {
    type Rejection = Response;

    async fn from_request_parts(request: &mut Parts, hub: &Hub) -> Result<Self, Response> {
        let known = Credentials::current(hub);
        if known.are_absent() {
            return Err(refusal(StatusCode::FORBIDDEN, NO_WAY_IN));
        }
        let Ok(client) = Client::from_request_parts(request, hub).await;
        let is_owner = match bearer(request) {
            Some(key) if key.starts_with(KEY_START) => Session::of(&request.headers, hub, &known)
                .is_some_and(|session| Secret::new(session.key()).matches(key)),
            Some(given) => is_token(&known.token, given, client)?,
            None => false,
        };
        let advice = "Sign in, or send the [Server] Token from Cumulus.ini.";
        is_owner.then_some(Self).ok_or_else(|| refusal(StatusCode::UNAUTHORIZED, advice))
    }
}

fn bearer(request: &Parts) -> Option<&str> {
    let value = str::from_utf8(request.headers.get(header::AUTHORIZATION)?.as_bytes()).ok()?;
    let (scheme, given) = value.split_once(' ')?;
    scheme.eq_ignore_ascii_case("Bearer").then(|| given.trim())
}

#[allow(clippy::result_large_err)]
fn is_token(token: &Secret, given: &str, Client(from): Client) -> Result<bool, Response> {
    static GUESSES: Guesses = Guesses::new();
    static LAST_WRONG: Mutex<String> = Mutex::new(String::new());
    let is_right = token.matches(given);
    if token.is_empty() || token.expose().len() >= UNGUESSABLE {
        return Ok(is_right);
    }
    let mut last_wrong = LAST_WRONG.lock().unwrap_or_else(PoisonError::into_inner);
    // A script with an old token repeats it, which is no further guess.
    if !is_right && *last_wrong == given {
        return Ok(false);
    }
    GUESSES.admit(from)?;
    if is_right {
        GUESSES.forgive(from);
    } else {
        given.clone_into(&mut last_wrong);
    }
    Ok(is_right)
}
