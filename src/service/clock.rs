//! The computer's clocks.

use std::sync::Arc;
use std::time::{SystemTime, UNIX_EPOCH};

use crate::time::{Clock, Computer, Timestamp};

pub fn system() -> Clock {
    Clock::new(wall).on(Arc::new(ThisComputer))
}

fn wall() -> Timestamp {
    let elapsed = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
    Timestamp::from_millis(elapsed.as_millis() as i64)
}

struct ThisComputer;

#[cfg(unix)]
// These fields have 32 bits on the older Raspberry Pis.
#[allow(clippy::unnecessary_cast)]
impl Computer for ThisComputer {
    fn uptime(&self) -> i64 {
        // Both run on while the computer sleeps, which `Instant` does not.
        #[cfg(target_os = "linux")]
        let clock = libc::CLOCK_BOOTTIME;
        #[cfg(not(target_os = "linux"))]
        let clock = libc::CLOCK_MONOTONIC;
        // SAFETY: zeros are a valid `timespec`, and the call writes only to it.
        let time = unsafe {
            let mut time: libc::timespec = std::mem::zeroed();
            libc::clock_gettime(clock, &mut time);
            time
        };
        time.tv_sec as i64 * 1000 + time.tv_nsec as i64 / 1_000_000
    }

    #[cfg(target_os = "linux")]
    fn is_synchronised(&self) -> bool {
        /// The kernel raises its estimate of the error to this when no time server corrects it.
        /// `timedatectl` applies the same test.
        const UNKNOWN_MICROSECONDS: i64 = 16_000_000;
        // SAFETY: zeros are a valid `timex`, and with no `modes` the call only fills it in.
        let (outcome, kernel) = unsafe {
            let mut kernel: libc::timex = std::mem::zeroed();
            (libc::adjtimex(&mut kernel), kernel)
        };
        // The kernel vouches only for its own time, and a process can be shown another.
        let is_ours = (kernel.time.tv_sec as i64 - wall().seconds()).abs() < 5;
        outcome >= 0 && (kernel.maxerror as i64) < UNKNOWN_MICROSECONDS && is_ours
    }

    #[cfg(not(target_os = "linux"))]
    fn is_synchronised(&self) -> bool {
        false
    }

    fn boot(&self) -> Option<String> {
        std::fs::read_to_string("/proc/sys/kernel/random/boot_id").ok()
    }
}

#[cfg(not(unix))]
impl Computer for ThisComputer {
    /// From the first call, which is as good where no boot is known. On Windows it includes sleep.
    fn uptime(&self) -> i64 {
        static FIRST: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
        FIRST.get_or_init(std::time::Instant::now).elapsed().as_millis() as i64
    }

    fn is_synchronised(&self) -> bool {
        false
    }

    fn boot(&self) -> Option<String> {
        None
    }
}
