//! The limit on guessing a password, a token or a code.

use std::convert::Infallible;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use axum::extract::{ConnectInfo, FromRequestParts};
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};

use crate::server::admin::reply::refusal;

/// How long a wrong guess counts.
const MEMORY: Duration = Duration::from_secs(300);
const FROM_ONE: usize = 5;
/// One computer can take many IPv6 addresses.
const FROM_ALL: usize = 50;

/// The address that a request came from.
#[derive(Clone, Copy)]
pub struct Client(pub IpAddr);

impl<S: Sync> FromRequestParts<S> for Client {
    type Rejection = Infallible;

    async fn from_request_parts(request: &mut Parts, _: &S) -> Result<Self, Infallible> {
        let peer = request.extensions.get::<ConnectInfo<SocketAddr>>();
        Ok(Self(peer.map_or(Ipv4Addr::UNSPECIFIED.into(), |it| it.0.ip())))
    }
}

/// The recent guesses, oldest first.
#[derive(Default)]
pub struct Guesses(Mutex<Vec<(IpAddr, Instant)>>);

impl Guesses {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// Counts a guess before it is judged, so that many at once gain nothing. Past the limit it
    /// gives the refusal.
    #[allow(clippy::result_large_err)]
    pub fn admit(&self, from: IpAddr) -> Result<(), Response> {
        let Some(wait) = self.wait(from, Instant::now()) else { return Ok(()) };
        let seconds = wait.as_secs() + 1;
        let time = match seconds.div_ceil(60) {
            1 => "a minute".to_owned(),
            minutes => format!("{minutes} minutes"),
        };
        let words = format!("There have been too many wrong tries. Try again in {time}.");
        let refused = refusal(StatusCode::TOO_MANY_REQUESTS, words);
        Err(([(header::RETRY_AFTER, seconds.to_string())], refused).into_response())
    }

    /// Takes back an address's last guess, which was right.
    pub fn forgive(&self, from: IpAddr) {
        let mut all = self.lock();
        if let Some(last) = all.iter().rposition(|(address, _)| *address == from) {
            all.remove(last);
        }
    }

    pub(super) fn clear(&self) {
        self.lock().clear();
    }

    fn wait(&self, from: IpAddr, now: Instant) -> Option<Duration> {
        let mut all = self.lock();
        all.retain(|(_, time)| now.duration_since(*time) < MEMORY);
        let own: Vec<_> = all.iter().filter(|(address, _)| *address == from).collect();
        let oldest = match (own.len(), all.len()) {
            (FROM_ONE.., _) => own[0].1,
            (_, FROM_ALL..) => all[0].1,
            _ => {
                all.push((from, now));
                return None;
            }
        };
        Some(MEMORY.saturating_sub(now.duration_since(oldest)))
    }

    fn lock(&self) -> MutexGuard<'_, Vec<(IpAddr, Instant)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[test]
fn guesses_are_limited_for_each_address_and_for_all_and_are_forgotten() {
    let (guesses, start) = (Guesses::new(), Instant::now());
    let admitted = |host: u8, time| guesses.wait([10, 0, 0, host].into(), time).is_none();
    assert_eq!((0..9).filter(|_| admitted(1, start)).count(), FROM_ONE);
    assert_eq!((2..200).filter(|host| admitted(*host, start)).count(), FROM_ALL - FROM_ONE);
    assert!(!admitted(1, start + MEMORY / 2) && admitted(1, start + MEMORY));
}
