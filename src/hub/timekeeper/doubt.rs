//! The reasons to doubt the clock, and what the owner is told of each.

use crate::time::{Timestamp, Zone, roughly};

/// While there is one, nothing is pruned, backed up, uploaded or sent to a console.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// It is before 2020.
    Unset,
    /// The computer has just booted, and no time server has answered yet.
    Booting,
    /// It is behind the newest reading, which has this time.
    Behind(Timestamp),
    /// It began where the history ends, and the station says that it is this late.
    Stale(Timestamp),
    /// It is far ahead of the station's, which shows this time.
    Ahead(Timestamp),
    /// It has jumped by so many seconds, and has not been followed.
    Jumped(i64),
    /// It has jumped and been followed, but nothing vouches for it yet.
    Settling,
}

impl Doubt {
    /// Whether there is no time fit to give a reading, so that readings wait in memory.
    pub fn holds_readings(self) -> bool {
        matches!(self, Self::Unset | Self::Booting | Self::Behind(_) | Self::Stale(_))
    }

    /// Whether this happens in an ordinary start, and so needs no alarm.
    pub fn is_routine(self) -> bool {
        matches!(self, Self::Booting | Self::Settling)
    }

    /// The same for as long as this doubt lasts, though the station's clock runs on.
    pub fn kind(self) -> Self {
        match self {
            Self::Stale(_) => Self::Stale(Timestamp::MIN),
            Self::Ahead(_) => Self::Ahead(Timestamp::MIN),
            other => other,
        }
    }

    pub fn explain(self, zone: &Zone, now: Timestamp) -> String {
        const HELD: &str = "Readings wait in memory, and get their true time when the clock is set";
        const PAUSED: &str = "uploads and backups wait";
        let apart =
            |station: Timestamp| roughly((station.since(now).abs() / 60.0).round() as u64 * 60);
        match self {
            Self::Unset => {
                format!("the computer's clock is before 2020, so it has not been set. {HELD}")
            }
            Self::Booting => "the computer has just started, so readings wait up to five minutes \
                for its clock to be set"
                .into(),
            Self::Behind(newest) => format!(
                "the clock is behind the newest reading, of {}. {HELD}. If it is that reading's \
                 date that is wrong, see `webtag fix cut`",
                zone.iso(newest)
            ),
            Self::Stale(station) => format!(
                "the computer's clock is {} behind the station's, as after a power cut. {HELD}. \
                 If it is the station's clock that is wrong, set that",
                apart(station)
            ),
            Self::Ahead(station) => format!(
                "the computer's clock is {} ahead of the station's, so {PAUSED}. Set the one that \
                 is wrong",
                apart(station)
            ),
            Self::Jumped(seconds) => format!(
                "the clock is {} the true time by {}, or has just been corrected by that much. \
                 Recording goes on by the time before the jump, and {PAUSED}. Check the \
                 computer's clock. If it is right, webtag follows it by itself",
                if seconds < 0 { "behind" } else { "ahead of" },
                roughly(seconds.unsigned_abs())
            ),
            Self::Settling => format!("the clock has just been set, so {PAUSED} for 15 minutes"),
        }
    }
}
