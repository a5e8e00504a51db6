//! The `run` loop and its schedule. The only place that reads the clock and wires threads.

pub mod backups;
pub mod channels;
pub mod clock;
pub mod cumulus_files;
pub mod destinations;
mod disk;
pub mod drivers;
pub mod feed;
pub mod gaps;
pub mod lock;
pub mod memory;
mod network;
mod program;
pub mod recorder;
mod reload;
mod run;
pub mod schedule;
pub mod setup;
pub mod simulate;
mod systemd;
mod threads;
pub mod trial;
mod writer;

pub use network::for_others;
pub use run::run;
