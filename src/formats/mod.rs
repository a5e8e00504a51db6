//! What other programs' files hold. Import, export, publishing and tags all take it from here.

pub mod cumulus;
mod notes;
pub mod text;
pub mod weewx;

pub use notes::{Notes, Place, excerpt};
