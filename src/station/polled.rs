//! Asking a maker's cloud at a steady pace, which no failure may quicken.

use std::time::Duration;

use super::outlet::Outlet;
use crate::error::{Error, Result};
use crate::time::{HOUR, MINUTE};
use crate::weather::Reading;

/// The longest wait after failures, which double it.
const LONGEST_PAUSE: Duration = Duration::from_secs(15 * 60);

/// Does `work` every so often until the outlet closes.
pub fn repeat(
    outlet: &mut Outlet,
    every: Duration,
    mut work: impl FnMut(&mut Outlet) -> Result<()>,
) -> Result<()> {
    outlet.caught_up();
    let mut pause = every;
    loop {
        let wait = match work(outlet) {
            Ok(()) => {
                pause = every;
                every
            }
            Err(cause) => {
                outlet.bad_packet();
                outlet.trouble(cause);
                let longer = (pause * 2).min(LONGEST_PAUSE.max(every));
                std::mem::replace(&mut pause, longer)
            }
        };
        if !outlet.sleep(wait) {
            return Ok(());
        }
    }
}

/// Sends a cloud's latest reading, at the time that it was taken, unless it has been sent already.
pub fn send_if_new(outlet: &mut Outlet, mut reading: Reading, cloud: &str) -> Result<()> {
    let (now, settings) = (outlet.now(), outlet.settings());
    if reading.time < now.plus(-HOUR) {
        return Err(Error::new(format_args!(
            "{cloud} has had nothing from the station since {}; check the station and its Wi-Fi",
            settings.zone().iso(reading.time)
        )));
    }
    // The first is sent whatever its age, so that `station watch` has something to show.
    let pace = outlet
        .newest()
        .filter(|_| outlet.last_heard().is_some())
        .map(|newest| reading.time.since(newest));
    if pace.is_some_and(|seconds| seconds <= 0.0) {
        outlet.succeeded();
        return Ok(());
    }
    let timeout = settings.pipeline.sensor_seconds;
    outlet
        .notice(pace.filter(|it| (timeout - MINUTE..HOUR / 3).contains(&(*it as i64))).map(|_| {
        format!(
            "{cloud} is slow to give readings, so they lapse; set [Station] SensorTimeoutMinutes=40"
        )
    }));
    reading.time = reading.time.min(now);
    outlet.send(reading);
    Ok(())
}
