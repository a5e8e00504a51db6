//! Who is uploading, and what time they make it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::{Duration, Instant};

use crate::hub::Health;
use crate::time::{Timestamp, Zone};

/// Fields that differ from one console to the next.
const NAME_FIELDS: [&str; 3] = ["PASSKEY", "MAC", "ID"];
/// Stations upload every ten minutes at least, so one that is silent for longer has gone.
const GONE: Duration = Duration::from_secs(15 * 60);
/// Times that the first console comes back after another, before the other is left out.
const TURNS: u32 = 2;
const PART: &str = "two consoles";

/// The consoles that upload as the station. Their names are secrets, so only hashes are kept.
#[derive(Default)]
pub struct Senders {
    /// The one that was heard first, and when it was last heard.
    own: Option<(u64, Instant)>,
    /// When any other was last heard.
    other: Option<Instant>,
    last: Option<u64>,
    /// How often `own` has come back after another.
    turns: u32,
}

impl Senders {
    /// Whether an upload is to be recorded. Two consoles' counters would make rain of their difference.
    pub fn admits(&mut self, form: &[u8], now: Instant, health: &Health) -> bool {
        let Some(name) = field(form, &NAME_FIELDS) else { return true };
        let mut hasher = DefaultHasher::new();
        name.hash(&mut hasher);
        let name = hasher.finish();
        let is_gone = |heard: Instant| now.saturating_duration_since(heard) > GONE;
        if self.own.is_some_and(|(_, heard)| is_gone(heard)) || self.other.is_some_and(is_gone) {
            *self = Self { own: self.own.filter(|(_, heard)| !is_gone(*heard)), ..Self::default() };
        }
        let is_own = self.own.is_none_or(|(own, _)| own == name);
        if is_own {
            self.turns += u32::from(self.last.is_some_and(|last| last != name));
            self.own = Some((name, now));
        } else {
            self.other = Some(now);
        }
        self.last = Some(name);
        let text = "more than one station uploads here, and only the one that was heard first is \
                    recorded. Point the other elsewhere, or name the right one in [Station] UploadKey";
        health.danger(PART, (self.turns > 0).then(|| text.into()));
        is_own || self.turns < TURNS
    }
}

/// The time in `dateutc`, unless that is `now`.
pub fn stated_time(form: &[u8]) -> Option<Timestamp> {
    Zone::utc().parse(&field(form, &["dateutc"])?.replace([' ', '+'], "T")).ok()
}

fn field(form: &[u8], names: &[&str]) -> Option<String> {
    let is_named = |name: &str| names.iter().any(|it| it.eq_ignore_ascii_case(name));
    form_urlencoded::parse(form)
        .find(|(name, _)| is_named(name))
        .map(|(_, value)| value.into_owned())
}

#[test]
fn a_console_that_replaces_another_is_taken_and_a_second_one_is_not() {
    let health = Health::new(crate::time::Clock::new(Timestamp::default));
    let (mut senders, start) = (Senders::default(), Instant::now());
    let mut admits = |name: char, minute: u64| {
        let now = start + Duration::from_secs(minute * 60);
        senders.admits(format!("PASSKEY={name}").as_bytes(), now, &health)
    };
    assert!(
        admits('A', 0) && (1..30).all(|minute| admits('B', minute)) && health.dangers().is_none()
    );
    assert_eq!(
        ['C', 'B', 'C', 'B', 'C'].map(|name| admits(name, 30)),
        [true, true, true, true, false]
    );
    assert!(health.dangers().is_some());
    assert!((31..50).all(|minute| admits('B', minute)) && health.dangers().is_none());
}

#[test]
fn a_stations_time_is_read_however_it_is_escaped() {
    for text in ["2024-06-01+12:00:07", "2024-06-01%2012%3A00%3A07", "2024-06-01%2B12:00:07"] {
        let time = stated_time(format!("tempf=50&dateutc={text}").as_bytes());
        assert_eq!(time.unwrap().to_string(), "2024-06-01T12:00:07Z");
    }
    assert_eq!(stated_time(b"dateutc=now"), None);
}
