//! What the importer needs of a database.

use crate::error::Result;

/// Is given the cells of one row.
pub type Take<'a> = &'a mut dyn FnMut(&[Option<f64>]) -> Result<()>;

/// A database in weewx's schema, wherever it is kept.
pub trait Archive {
    /// A table's columns; none if there is no such table.
    fn columns(&mut self, table: &str) -> Result<Vec<String>>;

    /// Gives `take` these columns of each row, in order of the first, which is `dateTime`.
    fn each(&mut self, table: &str, columns: &[&str], take: Take) -> Result<()>;

    /// The newest row's `dateTime`, for showing progress.
    fn last_time(&mut self) -> Option<i64> {
        None
    }
}
