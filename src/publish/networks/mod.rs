//! The weather networks, one file each. Those that take a GET request differ only in their fields.

mod account;
pub mod cwop;
mod observation;
pub mod pwsweather;
mod query;
pub mod windy;
pub mod wow;
pub mod wunderground;
