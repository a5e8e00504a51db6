//! What other programs' files hold. Import, export, publishing and tags all take it from here.

pub mod cumulus;
mod hints;
mod notes;
pub mod running;
pub mod table;
pub mod text;
mod unit_watch;
pub mod weewx;

pub use hints::{GivenUnits, Hints, unit_names};
pub use notes::{Notes, Place, excerpt};
pub use unit_watch::UnitWatch;
