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
mod trying;

pub use courier::{Courier, Next};
use destination::Destination;
pub use dispatcher::Dispatcher;
use fault::Fault;
pub use files::offsite;
use plan::{Kind, Plan};
pub use queue::Queue;
use queue::Shared;
pub use schedule::Pass;
pub use trying::{test, test_topic, testable};

use crate::config::{Reader, Row, Settings};
use crate::error::{Error, Result};
use crate::hub::Area;
use crate::store::Store;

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
