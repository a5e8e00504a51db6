//! webtag reads a weather station, keeps its history, and turns Cumulus templates into pages.
//!
//! The product is the `webtag` command, and docs/architecture.md describes the modules under it.
//! Programs can render templates from a station's folder with [`Station`].

mod backup;
mod catalogue;
mod channel;
mod check;
mod cli;
mod config;
mod error;
mod export;
mod folder;
mod formats;
#[cfg(test)]
mod fuzz;
mod hub;
mod import;
mod library;
mod locale;
mod logic;
mod meteo;
mod publish;
mod remote;
mod report;
mod server;
mod service;
mod site;
mod station;
mod store;
mod tags;
mod template;
mod text;
mod time;
mod trial;
mod units;
mod weather;

pub use cli::main;
pub use error::{Error, Result};
pub use library::Station;

/// The private modules, for benches/ and fuzz/. Nothing here is a stable interface.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    macro_rules! open {
        ($($name:ident)*) => { $(pub mod $name { pub use crate::$name::*; })* };
    }
    open!(catalogue channel check config export folder formats hub import locale logic meteo);
    open!(publish report server service site station store tags template text time units weather);
}
