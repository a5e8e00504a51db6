//! What a driver is, and how it describes itself to the list of them all.

use super::history::History;
use super::outlet::Outlet;
use crate::config::{Reader, Row};
use crate::error::Result;

pub trait Driver: Send {
    /// Connects, sends what the logger holds after [`Outlet::newest`], then sends live readings
    /// until the outlet closes (`Ok`) or the station is lost (`Err`, and it is called again).
    fn run(&mut self, outlet: &mut Outlet) -> Result<()>;
}

/// One of Cumulus's `Type` numbers, and its driver.
pub struct StationType {
    pub number: i32,
    pub name: &'static str,
    pub settings: &'static [Row],
    pub needs: Needs,
    /// Reads its settings. Nothing is connected until the driver runs.
    pub open: fn(&Reader) -> Box<dyn Driver>,
    /// The sources that the owner has set for filling an outage, best first. A console's own logger
    /// is its driver's concern.
    pub history: fn(&Reader) -> Vec<Box<dyn History>>,
}

/// What the owner must supply before a station can be read.
pub enum Needs {
    Nothing,
    /// Where it is, or the keys to its cloud.
    Settings(&'static [Row]),
    /// It uploads, so the server must listen on the network.
    Uploads,
}

/// A driver, with its name in the service's health.
pub type Named = (&'static str, Box<dyn Driver>);

/// A kind of device that runs beside any station.
pub struct Companion {
    pub settings: &'static [Row],
    /// Reads its settings, and gives the devices that they switch on.
    pub open: fn(&Reader) -> Vec<Named>,
}
