//! Trying destinations' settings, for `status --test` and the dashboard. No error holds a secret.

use std::collections::BTreeSet;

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
    let (settings, reader) = (&*snapshot.settings, snapshot.settings.reader());
    test_plans(snapshot, KINDS.iter().flat_map(|kind| (kind.plan)(&reader, settings)).collect())
}

/// The topics of the settings that [`test_topic`] takes, and whether each has anything on.
pub fn testable(settings: &Settings) -> Vec<(&'static str, bool)> {
    let state = |topic| (topic, !plans(settings, topic).is_empty());
    let backups = (offsite::SETTINGS[0].topic, offsite::is_on(&settings.reader()));
    KINDS.iter().flat_map(topics).map(state).chain([backups]).collect()
}

/// Tries the destinations whose settings stand under a topic.
pub fn test_topic(snapshot: &Snapshot, wanted: &str) -> Result<Tried> {
    if wanted == offsite::SETTINGS[0].topic {
        return Ok(offsite::test(&snapshot.settings));
    }
    if !KINDS.iter().any(|kind| topics(kind).contains(wanted)) {
        return Err(Error::new(format_args!("`{wanted:.60}` cannot be tested.")));
    }
    Ok(test_plans(snapshot, plans(&snapshot.settings, wanted)))
}

/// Empty for a kind that no browser may set, and so may not start either.
fn topics(kind: &Kind) -> BTreeSet<&'static str> {
    let rows = kind.settings.iter().copied().flatten();
    rows.filter(|row| !row.file_only).map(|row| row.topic).collect()
}

/// A kind may have several topics. A destination that is named after one is tried only under the
/// topics of its own section.
fn plans(settings: &Settings, topic: &str) -> Vec<Plan> {
    let mut found = Vec::new();
    for kind in KINDS {
        let own = topics(kind);
        if own.contains(topic) {
            let all = (kind.plan)(&settings.reader(), settings).into_iter();
            let rows = || kind.settings.iter().copied().flatten().filter(|row| row.topic == topic);
            let is_named = |name: &str| rows().any(|row| row.section == name);
            found.extend(all.filter(|it| is_named(&it.name) || !own.contains(it.name.as_str())));
        }
    }
    found
}

fn test_plans(snapshot: &Snapshot, plans: Vec<Plan>) -> Tried {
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
    // Side by side, so that servers that are silent are waited for only once.
    std::thread::scope(|scope| {
        let start = |Plan { name, build, .. }| {
            let built = build(&snapshot.settings, &store);
            (name, scope.spawn(move || try_one(built)))
        };
        let running: Vec<_> = plans.into_iter().map(start).collect();
        let broke = |_| Err(Error::new("the test ended unexpectedly"));
        running.into_iter().map(|(name, test)| (name, test.join().unwrap_or_else(broke))).collect()
    })
}
