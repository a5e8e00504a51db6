//! Tables of text as people save them: any encoding, separator and spelling of dates.

mod cells;
mod figures;
mod file;
mod lines;
mod order;
mod stamp;
mod timeline;

pub use cells::{cells, ends_in_quote, is_blank, separator};
pub use figures::{decimal_mark, grouped};
pub use file::{first_lines, is_packed, lines_of, read_lines};
pub use lines::{LINE_LIMIT, Line, TOO_LONG};
pub use order::OrderClues;
pub use stamp::{DateOrder, Stamp, When, clock};
pub use timeline::{Cadence, Timeline, time_in};
