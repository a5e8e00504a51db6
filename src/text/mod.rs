//! Text as people save it: any encoding, line end and decimal mark.

mod cell;
mod encoding;
mod lines;
mod number;
mod suggest;

pub use cell::{csv_cell, inert};
pub use encoding::{decode, to_latin1};
pub use lines::lines;
pub use number::number;
pub use suggest::{closest, slips};
