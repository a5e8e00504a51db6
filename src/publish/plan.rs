//! From settings to destinations: what each kind gives the list of them all.

use super::destination::Destination;
use super::queue::Shared;
use crate::config::{Reader, Row, Settings};
use crate::error::Result;
use crate::hub::Area;

/// A kind of destination.
pub struct Kind {
    pub settings: &'static [&'static [Row]],
    /// Reads its settings, and gives the destinations that they switch on.
    pub plan: fn(&Reader, &Settings) -> Vec<Plan>,
}

/// The settings of a destination that is off, that is on but cannot work until they are mended, or
/// that is ready.
pub type Wanted<T> = Option<Result<T>>;

type Build = Box<dyn FnOnce(&Settings, &Shared) -> Result<Destination>>;

/// A destination that is switched on.
pub struct Plan {
    pub area: Area,
    /// Its name in `status`.
    pub name: String,
    /// Makes it, or says why it cannot work. Nothing is opened or written yet.
    pub build: Build,
}

/// The plan of one destination, unless it is off.
pub fn plan<T: 'static>(
    area: Area,
    name: &str,
    wanted: Wanted<T>,
    build: impl FnOnce(&T, &Settings, &Shared) -> Result<Destination> + 'static,
) -> Vec<Plan> {
    let Some(own) = wanted else { return Vec::new() };
    let build: Build = Box::new(|settings, store| build(&own?, settings, store));
    vec![Plan { area, name: name.to_owned(), build }]
}

/// The function that builds a destination, or one that says that its cargo feature was left out.
macro_rules! if_built_with {
    ($feature:literal, $build:path) => {{
        #[cfg(feature = $feature)]
        let build = $build;
        #[cfg(not(feature = $feature))]
        let build = |_: &_, _: &_, _: &_| crate::remote::left_out($feature);
        build
    }};
}
pub(super) use if_built_with;
