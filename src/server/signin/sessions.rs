//! The browsers that are signed in. They stay so across a restart.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use axum::http::{HeaderMap, header};
use axum::response::{IntoResponse, Response};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use ring::digest::{SHA256, digest};
use serde::{Deserialize, Serialize};

use super::Credentials;
use crate::error::{Context, Result};
use crate::folder::{self, Folder};
use crate::hub::Hub;
use crate::time::{DAY, Timestamp};

/// How a session's key begins, which tells it from a token.
pub const KEY_START: &str = "webtag-session-";
/// Seconds for which a browser may stay away.
const LIFE: i64 = 90 * DAY;
/// One more signs out the oldest.
const MOST: usize = 20;

/// A signed-in browser. As a response it sets the cookie, and gives the key as JSON.
pub struct Session {
    file: PathBuf,
    secret: String,
    id: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Kept {
    id: String,
    /// The day since 1970 on which it last opened the dashboard.
    day: Option<i64>,
}

impl Session {
    /// Its id depends on the password and the token, so that changing either ends every session.
    fn new(folder: &Folder, secret: &str, known: &Credentials) -> Self {
        let id = hashed(&["id", secret, known.hash.expose(), known.token.expose()]);
        Self { file: folder.data().join("webtag-sessions.json"), secret: secret.to_owned(), id }
    }

    pub(super) fn begin(folder: &Folder, known: &Credentials) -> Result<Self> {
        let mut random = [0; 32];
        getrandom::fill(&mut random).context("cannot sign in")?;
        let session = Self::new(folder, &URL_SAFE_NO_PAD.encode(random), known);
        with_kept(&session.file, |all| {
            all.push(Kept { id: session.id.clone(), day: None });
            all.drain(..all.len().saturating_sub(MOST));
        });
        Ok(session)
    }

    /// The session that a request's cookie names, if it still holds.
    pub fn of(headers: &HeaderMap, hub: &Hub, known: &Credentials) -> Option<Self> {
        let (folder, today) = (&hub.settings().folder, day(hub.now()));
        let lines = headers.get_all(header::COOKIE).into_iter();
        let cookies = lines.flat_map(|line| line.as_bytes().split(|byte| *byte == b';'));
        let ours = cookies.filter_map(|it| {
            Some(str::from_utf8(it).ok()?.trim().strip_prefix("webtag-")?.split_once('=')?.1)
        });
        ours.map(|secret| Self::new(folder, secret, known)).find(|session| {
            with_kept(&session.file, |all| {
                let kept = all.iter_mut().find(|it| it.id == session.id);
                kept.is_some_and(|it| today - *it.day.get_or_insert(today) <= LIFE / DAY)
            })
        })
    }

    pub fn key(&self) -> String {
        format!("{KEY_START}{}", hashed(&["key", &self.secret]))
    }

    /// Starts its time again, and gives the cookie that does the same in the browser.
    pub(super) fn renewed(&self, now: Timestamp) -> String {
        with_kept(&self.file, |all| {
            all.iter_mut().filter(|it| it.id == self.id).for_each(|it| it.day = Some(day(now)));
        });
        self.cookie()
    }

    pub(super) fn end(self) {
        with_kept(&self.file, |all| all.retain(|it| it.id != self.id));
    }

    /// With no `Path`, it is for /admin/api under whatever prefix a proxy adds. Cookies ignore
    /// ports, so each station on a computer has a name of its own.
    fn cookie(&self) -> String {
        let place = std::path::absolute(&self.file).unwrap_or_default();
        let station = &hashed(&[&place.to_string_lossy()])[..8];
        format!("webtag-{station}={}; Max-Age={LIFE}; HttpOnly; SameSite=Strict", self.secret)
    }
}

impl IntoResponse for Session {
    fn into_response(self) -> Response {
        let headers =
            [(header::CONTENT_TYPE, "application/json"), (header::CACHE_CONTROL, "no-store")];
        let body = serde_json::json!({ "key": self.key() }).to_string();
        ([(header::SET_COOKIE, self.cookie())], headers, body).into_response()
    }
}

fn day(time: Timestamp) -> i64 {
    time.millis() / 1000 / DAY
}

fn hashed(parts: &[&str]) -> String {
    URL_SAFE_NO_PAD.encode(digest(&SHA256, parts.join("\n").as_bytes()))
}

/// They are in memory too, so that the owner can still sign in when the disk is full.
fn with_kept<T>(file: &Path, work: impl FnOnce(&mut Vec<Kept>) -> T) -> T {
    static KEPT: Mutex<BTreeMap<PathBuf, Vec<Kept>>> = Mutex::new(BTreeMap::new());
    let mut stations = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let all = stations.entry(file.to_owned()).or_insert_with(|| {
        let bytes = folder::read_limited(file, 64 << 10).unwrap_or_default();
        serde_json::from_slice(&bytes).unwrap_or_default()
    });
    let before = all.clone();
    let outcome = work(all);
    if *all != before
        && let Err(error) =
            serde_json::to_vec(all).in_file(file).and_then(|it| folder::replace_private(file, &it))
    {
        tracing::warn!("{error}; a restart will forget who has signed in or out");
    }
    outcome
}
