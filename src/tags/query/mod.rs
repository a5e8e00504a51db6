//! The tags that put a question to the history.

mod dayfile;
mod stat;

pub use stat::sensor_named;

use super::HISTORY;
use super::table::Table;
use crate::template::Shape;
use crate::units::Measure;

pub fn declare(table: &mut Table) {
    let number = || Shape::number(Measure::Plain(1)).optional();
    table.subject("Queries", HISTORY.and(super::RECENT));
    let about = "Any sensor's min, max, mean, sum, count or time of an extreme, over any period";
    table.custom("of channel fn period r hours days from to", "Stat", about, number(), stat::bind);
    table.subject("Queries", HISTORY);
    let keys = "value function where from to resfunc showdate dateonly";
    let about = "One figure from the finished days, as MX finds it in its dayfile";
    table.custom(keys, "QueryDayFile", about, number(), dayfile::bind);
}
