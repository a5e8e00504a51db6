//! The one-time code, without which nobody can claim the station, and a new station's token.

use std::fmt::Write as _;
use std::net::SocketAddr;
use std::sync::Arc;

use axum::extract::{ConnectInfo, Request, State};
use axum::http::{StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::Guide;
use crate::error::{Context, Result};

/// Without I, O, 0 and 1, which are mistaken for one another.
const LETTERS: &[u8; 32] = b"ABCDEFGHJKLMNPQRSTUVWXYZ23456789";

fn random<const N: usize>() -> Result<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).context("cannot make a secret")?;
    Ok(bytes)
}

/// A value for `[Server] Token`.
pub fn token() -> Result<String> {
    Ok(random::<16>()?.iter().fold(String::new(), |mut token, byte| {
        let _ = write!(token, "{byte:02x}");
        token
    }))
}

/// Three groups of four letters, which are 60 bits.
pub fn new() -> Result<String> {
    let letter = |byte: &u8| char::from(LETTERS[usize::from(*byte) % LETTERS.len()]);
    let groups: Vec<String> =
        random::<12>()?.chunks(4).map(|group| group.iter().map(letter).collect()).collect();
    Ok(groups.join("-"))
}

/// Case, hyphens and spaces do not count. The time taken says nothing of where they differ.
fn matches(code: &str, typed: &str) -> bool {
    let [code, typed] = [code, typed].map(|text| {
        let letters = text.bytes().filter(u8::is_ascii_alphanumeric);
        letters.map(|it| it.to_ascii_uppercase()).collect::<Vec<_>>()
    });
    code.len() == typed.len() && code.iter().zip(&typed).fold(0, |sum, (a, b)| sum | (a ^ b)) == 0
}

/// Lets through only `Authorization: Bearer CODE`, which another site's page cannot send.
pub async fn guard(
    State(guide): State<Arc<Guide>>,
    ConnectInfo(peer): ConnectInfo<SocketAddr>,
    request: Request,
    next: Next,
) -> Response {
    let words = "That is not the code. It is at the end of the address that webtag printed when it \
        last started.";
    let wrong = || (StatusCode::UNAUTHORIZED, words).into_response();
    let given = request.headers().get(header::AUTHORIZATION).and_then(|it| it.to_str().ok());
    let Some(typed) = given.and_then(|it| it.strip_prefix("Bearer ")) else { return wrong() };
    if let Err(refusal) = guide.guesses.admit(peer.ip()) {
        return refusal.into_response();
    }
    if !matches(&guide.code, typed) {
        return wrong();
    }
    guide.guesses.forgive(peer.ip());
    next.run(request).await
}
