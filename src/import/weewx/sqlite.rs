//! An archive in an SQLite file.

use std::path::Path;

use rusqlite::{Connection, OptionalExtension};

use super::archive::{Archive, Take, quoted};
use crate::error::{Context, Result};
use crate::import::sqlite;
use crate::time::Timestamp;

pub struct Sqlite<'a> {
    db: Connection,
    path: &'a Path,
    /// What could not be read.
    pub damage: Vec<String>,
}

impl<'a> Sqlite<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        Ok(Self { db: sqlite::open(path)?, path, damage: Vec::new() })
    }

    /// Reads the rows `after` a time, which it moves on. Gives back what damage stopped it, if any.
    fn query(&self, select: &str, after: &mut i64, take: Take) -> Result<Option<String>> {
        let mut select = self.db.prepare(select).in_file(self.path)?;
        let mut cells = vec![None; select.column_count()];
        let mut rows = select.query([*after]).in_file(self.path)?;
        loop {
            let row = match rows.next() {
                Ok(Some(row)) => row,
                ended => return Ok(ended.err().map(|cause| cause.to_string())),
            };
            for (at, cell) in cells.iter_mut().enumerate() {
                *cell = sqlite::number(row.get_ref(at).in_file(self.path)?);
            }
            let Some(time) = cells[0].map(|time| time.ceil() as i64).filter(|time| time > after)
            else {
                return Ok(Some("a time is out of order".into()));
            };
            *after = time;
            take(&cells)?;
        }
    }

    fn note(&mut self, table: &str, last_good: i64, until: &str, cause: &str) {
        let from = match last_good {
            0 => "from its start".to_owned(),
            time => format!("after {}", Timestamp::from_seconds(time)),
        };
        self.damage.push(format!("table {table} cannot be read {from} {until}: {cause}"));
    }
}

impl Archive for Sqlite<'_> {
    fn columns(&mut self, table: &str) -> Result<Vec<String>> {
        sqlite::columns(&self.db, table).in_file(self.path)
    }

    fn first_row(&mut self, select: &str) -> Option<Vec<Option<f64>>> {
        let cells = |row: &rusqlite::Row| {
            (0..row.as_ref().column_count()).map(|at| row.get_ref(at).map(sqlite::number)).collect()
        };
        Some(self.db.query_row(select, [], cells).optional().ok()?.unwrap_or_default())
    }

    /// Reads a table, and steps over damage.
    fn each(&mut self, table: &str, columns: &[&str], take: Take) -> Result<()> {
        let list = Vec::from_iter(columns.iter().map(|it| quoted(it))).join(", ");
        let select =
            format!("SELECT {list} FROM {} WHERE dateTime > ? ORDER BY dateTime", quoted(table));
        let (mut after, mut leap, mut lost) = (0, 0, None::<(i64, String)>);
        while after < Timestamp::MAX.seconds() {
            let mut first = None;
            let damage = self.query(&select, &mut after, &mut |cells| {
                first = first.or(cells[0]);
                take(cells)
            })?;
            if let Some(first) = first
                && let Some((last_good, cause)) = lost.take()
            {
                let until = format!("and before {}", Timestamp::from_seconds(first as i64));
                self.note(table, last_good, &until, &cause);
            }
            // The damage may be a single page, so try again, further and further on.
            let Some(cause) = damage else { break };
            leap = if lost.is_none() { 60 } else { leap + leap / 8 };
            lost.get_or_insert((after, cause));
            after = after.saturating_add(leap);
        }
        lost.into_iter()
            .for_each(|(last_good, cause)| self.note(table, last_good, "to its end", &cause));
        Ok(())
    }
}
