//! Any table with a column of times, as programs and people write it. `feed` and `import` both
//! read through [`Table`].
//!
//! A [`Source`] gives lines. `header` finds the headings, which `names` reads by its `words` and by
//! what is known of `makers`. A `survey` of the cells then lets `choice`, `rain_kind` and `units`
//! settle what the headings leave open. `rows` reads the numbers, and `account` says what was done.

mod account;
mod cell;
mod choice;
mod entry;
mod header;
pub mod main_sensors;
mod makers;
mod names;
mod profile;
mod rain;
mod rain_kind;
mod reader;
mod records;
mod role;
mod rows;
mod source;
mod split;
mod subjects;
mod survey;
mod times;
mod understanding;
mod units;
mod words;
mod workbook;

pub use entry::Entry;
pub use header::stated;
pub use names::recognise;
pub use rain::Gauge;
pub use reader::{Table, check_meanings};
pub use role::{Column, Role};
pub use source::{Command, Source};
pub use understanding::{Basis, Understanding, Understood};
