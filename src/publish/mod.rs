//! Uploads and services, each with its settings.
//!
//! A [`Dispatcher`] asks every destination for the messages that are due, and queues them. Each
//! destination's [`Courier`] empties its queue. Neither has a thread or a clock of its own.

mod calls;
mod checklist;
mod courier;
mod destination;
mod dispatcher;
mod email;
mod fault;
mod files;
mod http;
#[cfg(any(feature = "mysql", feature = "postgres"))]
mod mirror;
mod mqtt;
mod mysql;
mod net;
mod networks;
mod plan;
mod postgres;
mod programs;
mod queue;
mod schedule;
mod tagged;
#[cfg(test)]
mod tests;

pub use courier::{Courier, Next};
use destination::Destination;
pub use dispatcher::Dispatcher;
use fault::Fault;
pub use files::offsite;
use plan::{Kind, Plan};
pub use queue::Queue;
use queue::Shared;
pub use schedule::Pass;

use crate::config::{Reader, Row, Settings};
use crate::error::{Error, Result};
use crate::hub::Area;
use crate::store::Store;
use crate::weather::Snapshot;

/// Every kind of destination.
const KINDS: &[Kind] = &[
    files::upload::UPLOAD,
    files::local::COPY,
    networks::wunderground::WUNDERGROUND,
    networks::pwsweather::PWSWEATHER,
    networks::windy::WINDY,
    networks::wow::WOW,
    networks::cwop::CWOP,
    calls::CALLS,
    programs::PROGRAMS,
    email::EMAIL,
    mqtt::MQTT,
    mysql::MYSQL,
    postgres::POSTGRES,
];

/// Every destination's settings, for the catalogue.
pub fn settings() -> Vec<Row> {
    let own = KINDS.iter().flat_map(|kind| kind.settings).copied();
    own.chain([offsite::SETTINGS, http::SETTINGS]).flatten().copied().collect()
}

/// Reads the settings of every destination, on or off, so that the reader notes their faults.
pub fn read_settings(settings: &Settings, reader: &Reader) {
    KINDS.iter().for_each(|kind| drop((kind.plan)(reader, settings)));
    offsite::read_settings(settings, reader);
    http::proxy(reader);
}

/// A destination that is switched on, or why it cannot work.
type Entry = (Area, String, Result<Destination>);

/// Every destination that the settings switch on. Nothing is opened or written yet.
fn configured(settings: &Settings, store: &Shared) -> Vec<Entry> {
    let reader = settings.reader();
    let plans = KINDS.iter().flat_map(|kind| (kind.plan)(&reader, settings));
    plans.map(|Plan { area, name, build }| (area, name, build(settings, store))).collect()
}

/// Each destination that is switched on, and what its settings lack. None is contacted.
pub fn survey(settings: &Settings) -> Result<Vec<(String, Result<()>)>> {
    let judge = |built: Result<Destination>| match built?.flaws.join(". ") {
        flaws if flaws.is_empty() => Ok(()),
        flaws => Err(Error::new(flaws)),
    };
    let all = configured(settings, &Shared::new(Store::in_memory()?));
    Ok(all.into_iter().map(|(_, name, built)| (name, judge(built))).collect())
}

/// Tries each configured destination, for `status --test`: its name, and what it did or what is
/// wrong. No error holds a secret.
pub fn test(snapshot: &Snapshot) -> Vec<(String, Result<String>)> {
    let try_one = |built: Result<Destination>| {
        let mut destination = built?;
        let tried = destination.sender.test(snapshot);
        let mut problems = destination.flaws;
        problems.extend(tried.as_ref().err().map(|fault| fault.public(&destination.secrets)));
        tried.ok().filter(|_| problems.is_empty()).ok_or_else(|| Error::new(problems.join(". ")))
    };
    // What a running service owes is left alone.
    let all = match Store::in_memory() {
        Ok(store) => configured(&snapshot.settings, &Shared::new(store)),
        Err(cause) => return vec![("Destinations".to_owned(), Err(cause))],
    };
    // Side by side, so that servers that are silent are waited for only once.
    std::thread::scope(|scope| {
        let start = |(_, name, built): Entry| (name, scope.spawn(move || try_one(built)));
        let running: Vec<_> = all.into_iter().map(start).collect();
        let broke = |_| Err(Error::new("the test ended unexpectedly"));
        running.into_iter().map(|(name, test)| (name, test.join().unwrap_or_else(broke))).collect()
    })
}
