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

    /// The first row of a query's answer, which is empty if it has none. `None` if it cannot be read.
    fn first_row(&mut self, select: &str) -> Option<Vec<Option<f64>>>;

    /// The newest row's `dateTime`, for showing progress.
    fn last_time(&mut self) -> Option<i64> {
        Some((*self.first_row("SELECT max(dateTime) FROM archive")?.first()?)? as i64)
    }

    /// Whether any row meets a test of a column, such as `> 0`.
    fn has(&mut self, column: &str, test: &str) -> bool {
        self.first_row(&format!("SELECT 1 FROM archive WHERE {} {test} LIMIT 1", quoted(column)))
            .is_some_and(|row| !row.is_empty())
    }

    /// Those of the columns that hold any data, found in one pass over the rows; and whether that
    /// reached the end, as it does not in a damaged file.
    fn filled(&mut self, columns: &[&str]) -> (Vec<String>, bool) {
        let mut found = Vec::new();
        // SQLite limits the arguments of a function.
        for mut empty in columns.chunks(100).map(<[_]>::to_vec) {
            let mut from = 0.0;
            while !empty.is_empty() {
                let list = |test| {
                    String::from_iter(empty.iter().map(|it| format!("{}{test}, ", quoted(it))))
                };
                let Some(row) = self.first_row(&format!(
                    "SELECT {}dateTime FROM archive WHERE dateTime > {from} AND coalesce({}NULL) IS NOT NULL ORDER BY dateTime LIMIT 1",
                    list(" IS NULL"),
                    list("")
                )) else { return (found, false) };
                let (mut cells, before) = (row.iter(), empty.len());
                found.extend(
                    empty.extract_if(.., |_| cells.next() == Some(&Some(0.0))).map(String::from),
                );
                match row.last() {
                    Some(Some(time)) if empty.len() < before => from = *time,
                    None => break,
                    _ => return (found, false),
                }
            }
        }
        (found, true)
    }
}

/// A name as both SQLite and MySQL take it.
pub fn quoted(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}
