//! The sign that the thread that records is alive.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// The recorder beats every second, and a worn SD card can hold one write up for half a minute.
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

/// Clones share it.
#[derive(Clone)]
pub struct Heartbeat(Arc<Mutex<Instant>>);

impl Default for Heartbeat {
    fn default() -> Self {
        Self(Arc::new(Mutex::new(Instant::now())))
    }
}

impl Heartbeat {
    pub fn beat(&self, now: Instant) {
        *self.last() = now;
    }

    pub fn has_stopped(&self, now: Instant) -> bool {
        now.saturating_duration_since(*self.last()) > LONGEST_PAUSE
    }

    fn last(&self) -> MutexGuard<'_, Instant> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
