//! An archive in an SQLite file.

use std::path::Path;

use rusqlite::Connection;
use rusqlite::types::ValueRef;

use super::archive::{Archive, Take};
use crate::error::{Context, Result};
use crate::import::sqlite;
use crate::time::Timestamp;

pub struct Sqlite<'a> {
    db: Connection,
    path: &'a Path,
    /// What could not be read.
    pub damage: Vec<String>,
}

/// How far a table has been read.
struct Reading<'a> {
    table: &'a str,
    columns: &'a [&'a str],
    /// Most of weewx's hundred columns are empty in every row, and fetching them would take longer
    /// than all the rest. So SQLite is only asked whether any of those not yet seen has a value.
    seen: Vec<bool>,
    after: i64,
}

/// Why a query ended.
enum Stop {
    End,
    NewColumn,
    Damage(String),
}

impl<'a> Sqlite<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        Ok(Self { db: sqlite::open(path)?, path, damage: Vec::new() })
    }

    /// Reads on. To `probe` is to fetch every column of one row.
    fn query(&self, reading: &mut Reading, probe: bool, take: Take) -> Result<Stop> {
        let Reading { table, columns, seen, after } = reading;
        let (fetched, idle): (Vec<_>, Vec<_>) =
            (0..columns.len()).partition(|index| probe || seen[*index]);
        let list = |indexes: &[usize]| {
            indexes.iter().map(|index| format!("{}, ", quoted(columns[*index]))).collect::<String>()
        };
        let select = format!(
            "SELECT {}coalesce({}NULL, NULL) FROM {} WHERE dateTime > ? ORDER BY dateTime",
            list(&fetched),
            list(&idle),
            quoted(table)
        );
        let mut select = self.db.prepare(&select).in_file(self.path)?;
        let mut rows = select.query([*after]).in_file(self.path)?;
        let mut cells = vec![None; columns.len()];
        loop {
            let row = match rows.next() {
                Ok(Some(row)) => row,
                Ok(None) => return Ok(Stop::End),
                Err(cause) => return Ok(Stop::Damage(cause.to_string())),
            };
            if row.get_ref(fetched.len()).in_file(self.path)? != ValueRef::Null {
                return Ok(Stop::NewColumn);
            }
            for (place, index) in fetched.iter().enumerate() {
                let cell = row.get_ref(place).in_file(self.path)?;
                seen[*index] |= cell != ValueRef::Null;
                cells[*index] = sqlite::number(cell);
            }
            let Some(time) = cells[0].map(|time| time.ceil() as i64).filter(|time| time > after)
            else {
                return Ok(Stop::Damage("a time is out of order".into()));
            };
            *after = time;
            take(&cells)?;
            if probe {
                return Ok(Stop::NewColumn);
            }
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

    fn last_time(&mut self) -> Option<i64> {
        self.db.query_row("SELECT max(dateTime) FROM archive", [], |row| row.get(0)).ok()
    }

    /// Reads a table, and steps over damage.
    fn each(&mut self, table: &str, columns: &[&str], take: Take) -> Result<()> {
        let mut reading = Reading { table, columns, seen: vec![false; columns.len()], after: 0 };
        let (mut probe, mut leap, mut lost) = (true, 0, None::<(i64, String)>);
        while reading.after < Timestamp::MAX.seconds() {
            let from = reading.after;
            let stop = self.query(&mut reading, probe, take)?;
            if reading.after > from
                && let Some((last_good, cause)) = lost.take()
            {
                self.note(
                    table,
                    last_good,
                    &format!("and before {}", Timestamp::from_seconds(reading.after)),
                    &cause,
                );
            }
            match stop {
                Stop::End => break,
                Stop::NewColumn => probe = !probe,
                // The damage may be a single page, so try again, further and further on.
                Stop::Damage(cause) => {
                    leap = if lost.is_none() { 60 } else { leap + leap / 8 };
                    lost.get_or_insert((reading.after, cause));
                    (reading.after, probe) = (reading.after.saturating_add(leap), true);
                }
            }
        }
        lost.into_iter()
            .for_each(|(last_good, cause)| self.note(table, last_good, "to its end", &cause));
        Ok(())
    }
}

fn quoted(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}
