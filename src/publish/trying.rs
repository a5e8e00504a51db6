//! Trying destinations' settings, for `status --test` and the dashboard. No error holds a secret.

use super::destination::Destination;
use super::plan::{Kind, Plan};
use super::queue::Shared;
use super::{KINDS, offsite};
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::store::Store;
use crate::weather::Snapshot;

/// Each destination's name, and what it did or what is wrong.
type Tried = Vec<(String, Result<String>)>;

/// Tries every destination that is switched on.
pub fn test(snapshot: &Snapshot) -> Tried {
    test_kinds(snapshot, KINDS.iter())
}

/// The topics of the settings that [`test_topic`] takes, and whether each has anything on.
pub fn testable(settings: &Settings) -> Vec<(&'static str, bool)> {
    let reader = settings.reader();
    let state = |kind: &Kind| Some((topic(kind)?, !(kind.plan)(&reader, settings).is_empty()));
    let backups = (offsite::SETTINGS[0].topic, offsite::is_on(&reader));
    KINDS.iter().filter_map(state).chain([backups]).collect()
}

/// Tries the destinations whose settings stand under a topic.
pub fn test_topic(snapshot: &Snapshot, wanted: &str) -> Result<Tried> {
    if wanted == offsite::SETTINGS[0].topic {
        return Ok(offsite::test(&snapshot.settings));
    }
    let mut kinds = KINDS.iter().filter(|kind| topic(kind) == Some(wanted)).peekable();
    kinds.peek().ok_or_else(|| Error::new(format_args!("`{wanted:.60}` cannot be tested.")))?;
    Ok(test_kinds(snapshot, kinds))
}

/// None for a kind that no browser may set, and so may not start either.
fn topic(kind: &Kind) -> Option<&'static str> {
    kind.settings.iter().copied().flatten().find(|row| !row.file_only).map(|row| row.topic)
}

fn test_kinds<'a>(snapshot: &Snapshot, kinds: impl Iterator<Item = &'a Kind>) -> Tried {
    let try_one = |built: Result<Destination>| {
        let mut destination = built?;
        let tried = destination.sender.test(snapshot);
        let mut problems = destination.flaws;
        problems.extend(tried.as_ref().err().map(|fault| fault.public(&destination.secrets)));
        tried.ok().filter(|_| problems.is_empty()).ok_or_else(|| Error::new(problems.join(". ")))
    };
    // What a running service owes is left alone.
    let store = match Store::in_memory() {
        Ok(store) => Shared::new(store),
        Err(cause) => return vec![("Destinations".to_owned(), Err(cause))],
    };
    let (settings, reader) = (&*snapshot.settings, snapshot.settings.reader());
    let plans = kinds.flat_map(|kind| (kind.plan)(&reader, settings));
    // Side by side, so that servers that are silent are waited for only once.
    std::thread::scope(|scope| {
        let start = |Plan { name, build, .. }| {
            let built = build(settings, &store);
            (name, scope.spawn(move || try_one(built)))
        };
        let running: Vec<_> = plans.map(start).collect();
        let broke = |_| Err(Error::new("the test ended unexpectedly"));
        running.into_iter().map(|(name, test)| (name, test.join().unwrap_or_else(broke))).collect()
    })
}
