//! Tables that bind names to values, one file a subject.
//!
//! Each subject has a `declare` function that adds its tags to the [`table`]. A [`Page`] looks its
//! tags up once, and from then on only calls what they were bound to.

mod air;
mod alerts;
mod almanac;
mod channels;
mod clock;
mod current;
mod days;
mod equipment;
mod formats;
mod listing;
mod load;
mod page;
mod periods;
mod program;
mod query;
mod recent;
mod records;
mod sensors;
mod snow;
mod station;
pub mod system;
mod table;
#[cfg(test)]
mod tests;
mod totals;
mod wind;

pub use days::whole_degrees;
pub use listing::{Listed, list, names_file, nearest, printed};
pub use page::{Binding, Page};
pub use periods::{PRESENT, YEARS, parse_date};
pub use query::sensor_named;

use crate::store::Needs;

const NOTHING: Needs = Needs { history: false, recent: false, system: false };
const HISTORY: Needs = Needs { history: true, ..NOTHING };
const RECENT: Needs = Needs { recent: true, ..NOTHING };
const SYSTEM: Needs = Needs { system: true, ..NOTHING };

/// The subjects, in the order of the reference page.
const SUBJECTS: &[fn(&mut table::Table)] = &[
    clock::declare,
    current::declare,
    wind::declare,
    days::declare,
    recent::declare,
    records::declare,
    totals::declare,
    query::declare,
    channels::declare,
    alerts::declare,
    almanac::declare,
    sensors::declare,
    air::declare,
    snow::declare,
    equipment::declare,
    station::declare,
    program::declare,
];

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}
