//! Keeping threads alive, and ending them without waiting for ever.

use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::error::Result;
use crate::hub::{Area, Health, Stop, caught};

/// The wait before work that has failed is started again, which doubles up to the second.
const FIRST_PAUSE: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

/// Runs `work` until it ends well. After an error or a panic it is reported and run again.
pub fn supervise(health: &Health, name: &str, stop: &Stop, mut work: impl FnMut() -> Result<()>) {
    let mut pause = FIRST_PAUSE;
    while let Err(cause) = caught(&mut work).flatten() {
        health.failed(Area::Service, name, &cause);
        if !stop.sleep(pause) {
            return health.retain(Area::Service, |other| other != name);
        }
        pause = LONGEST_PAUSE.min(pause * 2);
        health.succeeded(Area::Service, name);
        note_restart(health, name);
    }
}

/// Leaves a word in `status` of a thread that is working again.
pub fn note_restart(health: &Health, name: &str) {
    health.count(Area::Service, name, "restarts");
    let text = "it was started again after a fault; please report that, with the log";
    health.notice(Area::Service, name, Some(text.into()));
}

/// Waits for threads that have been told to stop. One that is stuck is named and left behind.
pub fn wait_for(threads: &[JoinHandle<()>], patience: Duration) {
    let deadline = Instant::now() + patience;
    while let Some(busy) = threads.iter().find(|thread| !thread.is_finished()) {
        if Instant::now() >= deadline {
            let name = busy.thread().name().unwrap_or_default();
            return tracing::warn!("{name}: it is stuck, so the service goes on without it");
        }
        thread::sleep(Duration::from_millis(5));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::time::{Clock, Timestamp};

    #[test]
    fn work_that_panics_is_reported_and_run_again() {
        let (health, mut runs) = (Health::new(Clock::new(Timestamp::default)), 0);
        supervise(&health, "site", &Stop::default(), || {
            runs += 1;
            assert!(runs > 1, "the first run fails");
            Ok(())
        });
        let part = &health.parts()[&(Area::Service, "site".to_owned())];
        assert_eq!((runs, part.counts["restarts"], &part.error), (2, 1, &None));
        assert!(part.notice.as_ref().unwrap().contains("started again"));
    }

    #[test]
    fn a_stuck_thread_is_left_behind() {
        let stop = Stop::default();
        let own = stop.clone();
        let threads = [thread::spawn(move || assert!(!own.sleep(Duration::from_secs(3600))))];
        wait_for(&threads, Duration::from_millis(10));
        assert!(!threads[0].is_finished());
        stop.request();
    }
}
