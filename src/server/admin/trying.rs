//! The Test buttons: whether the station is heard, and whether a destination can be reached.

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::Bytes;
use axum::extract::State;
use axum::response::Response;
use serde::{Deserialize, Serialize};
use tokio::sync::{Semaphore, oneshot};

use super::reply::{answer, parse};
use crate::catalogue::form::{self, Change};
use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::hub::{Area, Hub, Part};
use crate::server::guard::Authorised;
use crate::station::{self, Needs, STATION};
use crate::time::roughly;
use crate::weather::Snapshot;
use crate::{catalogue, publish};

/// How long the station has to send a reading, and one that is failing to try again.
const LISTENING: Duration = Duration::from_secs(20);
const RETRYING: Duration = Duration::from_secs(4);

/// Words in a failure, and what they mean to the owner. The first that fits is used.
const MEANINGS: &[(&[&str], &str)] = &[
    (
        &["lookup address", "no such host", "host not found"],
        "No computer of that name was found. Check its spelling.",
    ),
    (
        &["connection refused", "actively refused"],
        "Nothing is listening at that address and port. Check both.",
    ),
    (&["no route", "unreachable"], "That address cannot be reached from this computer."),
    (
        &["certificate"],
        "The server's certificate was not accepted. Use the server's name as your host gives it.",
    ),
    (
        &["logging in", "access denied", "authentication", "not authorized", "unauthorized"],
        "The server did not accept the login. Check the name and the password or key.",
    ),
    (
        &["timed out", "timeout", "no answer", "did not answer"],
        "There was no answer. Check the address and port, and that it is switched on.",
    ),
];

#[derive(Serialize)]
pub struct Outcome {
    name: String,
    ok: bool,
    message: String,
    host_key: Option<HostKey>,
}

/// The change that approves a server's key.
#[derive(Serialize)]
struct HostKey {
    #[serde(flatten)]
    change: Change,
    /// Whether the server had another key before.
    changed: bool,
}

impl Outcome {
    fn new(name: &str, outcome: Result<String>) -> Self {
        let (ok, text) = (outcome.is_ok(), outcome.unwrap_or_else(|error| error.to_string()));
        let host_key = host_key(&text).filter(|_| !ok);
        let message = match &host_key {
            Some(HostKey { changed: true, .. }) => {
                "The server's key has changed. Either your host \
                replaced it, or another computer is posing as the server. No password was sent."
                    .to_owned()
            }
            Some(_) => "This server is not known yet, so no password was sent.".to_owned(),
            None if ok => text,
            None => explained(text),
        };
        Self { name: name.to_owned(), ok, message, host_key }
    }
}

fn explained(failure: String) -> String {
    let lower = failure.to_lowercase();
    let fits = MEANINGS.iter().find(|(words, _)| words.iter().any(|word| lower.contains(word)));
    fits.map(|(_, meaning)| format!("{meaning}\n{failure}")).unwrap_or(failure)
}

/// From the advice with which an SFTP connection is refused.
fn host_key(failure: &str) -> Option<HostKey> {
    let (before, rest) = failure.split_once("; if your host confirms it, set [")?;
    let (section, rest) = rest.split_once("] ")?;
    let (key, value) = rest.split_whitespace().next()?.split_once('=')?;
    catalogue::row(section, key).filter(|_| value.starts_with("SHA256:"))?;
    let change = Change { section: section.into(), key: key.into(), value: value.into() };
    Some(HostKey { change, changed: before.ends_with("has changed") })
}

/// Tries the destinations under a topic of the settings, with changes that are not saved.
pub fn destination(snapshot: &Snapshot, topic: &str, changes: &[Change]) -> Result<Vec<Outcome>> {
    let ini = Arc::new(form::draft(&snapshot.settings.folder, changes)?);
    let settings = Arc::new(Settings { ini, ..(*snapshot.settings).clone() });
    let tried = publish::test_topic(&Snapshot { settings, ..snapshot.clone() }, topic)?;
    if tried.is_empty() {
        let advice = "Nothing here is switched on, so there is nothing to test.";
        return Ok(vec![Outcome::new(topic, Err(Error::new(advice)))]);
    }
    Ok(tried.into_iter().map(|(name, outcome)| Outcome::new(&name, outcome)).collect())
}

#[derive(Deserialize)]
struct Request {
    topic: String,
    #[serde(default)]
    changes: Vec<Change>,
}

pub async fn try_destination(_: Authorised, State(hub): State<Hub>, body: Bytes) -> Response {
    static RUNNING: Semaphore = Semaphore::const_new(4);
    // A thread of its own, as a silent server would hold one of the few workers for long.
    let tried = async {
        let Request { topic, changes } = parse(&body)?;
        let busy = |_| Error::new("Other tests are still running. Try again when they end.");
        let (turn, (done, outcome)) = (RUNNING.try_acquire().map_err(busy)?, oneshot::channel());
        let work = move || drop((done.send(destination(&hub.snapshot(), &topic, &changes)), turn));
        std::thread::Builder::new().spawn(work).context("starting the test")?;
        outcome.await.context("the test ended unexpectedly")?
    };
    let tried: Result<Vec<Outcome>> = tried.await;
    answer(move || tried).await
}

/// Watches the running drivers, since a console talks to one program at a time.
pub async fn try_station(_: Authorised, State(hub): State<Hub>) -> Response {
    let (asked, start) = (hub.now(), Instant::now());
    let is_settled = |part: &Part| {
        part.last_run >= Some(asked) || (part.error.is_some() && start.elapsed() > RETRYING)
    };
    let parts = loop {
        let mut parts = hub.health.parts();
        parts.retain(|(area, _), part| {
            *area == Area::Station && (part.last_run.is_some() || part.notice.is_none())
        });
        parts.entry((Area::Station, STATION.to_owned())).or_default();
        if parts.values().all(is_settled) || start.elapsed() > LISTENING {
            break parts;
        }
        tokio::time::sleep(Duration::from_millis(100)).await;
    };
    let outcome =
        move |((_, name), part): ((Area, String), Part)| Outcome::new(&name, heard(&hub, part));
    answer(move || Ok(parts.into_iter().map(outcome).collect::<Vec<_>>())).await
}

fn heard(hub: &Hub, part: Part) -> Result<String> {
    let age = part.last_success.map(|time| hub.now().since(time).max(0.0) as u64);
    let settings = hub.settings();
    let failure = match (part.error, age) {
        (Some(error), _) => error,
        (None, Some(0..=2)) => return Ok("A reading has just arrived.".to_owned()),
        (None, Some(age @ ..=300)) => {
            return Ok(format!("A reading arrived {} ago.", roughly(age)));
        }
        (None, Some(age)) => format!("The last reading arrived {} ago.", roughly(age)),
        (None, None) => match station::chosen(&settings)?.needs {
            Needs::Uploads if settings.server.bind.is_loopback() => "The station cannot reach \
                webtag, which listens on this computer alone. Change “Listen on” under Server and \
                storage, and restart webtag."
                .to_owned(),
            Needs::Uploads => awaited(&settings),
            _ => "Nothing has arrived yet. Check that the station is on, and its cable or address."
                .to_owned(),
        },
    };
    Err(Error::new(failure))
}

/// What to check for a station that uploads, and has not.
fn awaited(settings: &Settings) -> String {
    let route = station::upload::expected(&settings.reader());
    let lines = route.map(|it| it.instructions("this computer's address", settings.server.port));
    let lines: Vec<_> = lines.iter().flatten().map(|(what, it)| format!("{what}: {it}")).collect();
    let advice = "Some stations send only once a minute. Check what its app says";
    format!("Nothing has arrived yet. {advice}.\n{}", lines.join(" · "))
}

#[test]
fn an_unknown_host_key_is_offered_for_approval() {
    let refused = "the server's host key has changed; if your host confirms it, \
                   set [FTP site] HostKey=SHA256:ab+/c";
    let HostKey { change, changed } = Outcome::new("", Err(Error::new(refused))).host_key.unwrap();
    assert_eq!((&*change.section, &*change.value, changed), ("FTP site", "SHA256:ab+/c", true));
}
