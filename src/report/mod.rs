//! Files made from a snapshot.

pub mod aprs;
pub mod captions;
mod channels;
mod files;
pub mod graphs;
pub mod noaa;
pub mod plot;
pub mod realtime;
#[cfg(test)]
pub mod sample;
pub mod sheet;
mod website;

pub use files::{BuiltIn, FILES};
