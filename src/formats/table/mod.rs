//! Any table of text with a column of times, as programs and people write it. `feed` and `import`
//! both read through [`Table`].

mod cell;
mod entry;
mod header;
mod names;
mod rain;
mod reader;
mod records;
mod source;
mod times;
mod units;

pub use entry::Entry;
pub use names::{Role, recognise};
pub use rain::Gauge;
pub use reader::Table;
pub use source::Command;
