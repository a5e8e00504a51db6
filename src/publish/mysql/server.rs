//! Statements and rows, over a kept connection.

use std::collections::HashMap;

use mysql::Conn;
use mysql::prelude::Queryable;

use super::columns::Cell;
use super::statement::literal;
use crate::publish::Fault;
use crate::remote::Database;
use crate::remote::mysql::{columns, connect, explain, quoted};

/// Raised by a trigger of the owner's.
const SIGNALLED: u16 = 1644;
/// Errors that say nothing against the statement: a full disk, a server that is stopping, locked,
/// read-only or over a limit, and a connection that was ended.
const PASSING: [u16; 16] = [
    1021, 1030, 1037, 1040, 1047, 1053, 1114, 1203, 1205, 1213, 1226, 1290, 1317, 1836, 1927, 4031,
];

pub struct Server {
    database: Database,
    connection: Option<Conn>,
    /// The columns that each table has, in lower case. MX has added to them over the years.
    columns: HashMap<String, Vec<String>>,
}

impl Server {
    pub fn new(database: &Database) -> Self {
        Self { database: database.clone(), connection: None, columns: HashMap::new() }
    }

    /// A connection that has just answered. The owner's statements cannot safely be repeated, so
    /// a dead one is found out before they are sent.
    fn live(&mut self) -> Result<&mut Conn, Fault> {
        let kept = self.connection.take().and_then(|mut kept| kept.ping().ok().map(|()| kept));
        Ok(self.connection.insert(kept.map_or_else(|| connect(&self.database), Ok)?))
    }

    pub fn run(&mut self, sql: &str) -> Result<(), Fault> {
        run(self.live()?, sql).map_err(fault)
    }

    /// Has the server check a statement without running it.
    pub fn check(&mut self, sql: &str) -> Result<(), Fault> {
        let connection = self.live()?;
        // Several in one setting cannot be prepared.
        if sql.trim_end_matches([';', ' ']).contains(';') {
            return Ok(());
        }
        connection.prep(sql).map(drop).map_err(fault)
    }

    /// The greatest key in a table, which is created in the shape of `sample` if need be.
    pub fn newest(&mut self, table: &str, sample: &[Cell]) -> Result<Option<String>, Fault> {
        self.prepare(table, sample)?;
        let select = format!("SELECT CAST(MAX({}) AS CHAR) FROM {}", sample[0].0, quoted(table));
        let found = self.live()?.query_first_opt(select).map_err(fault)?;
        Ok(found.and_then(Result::ok).flatten())
    }

    pub fn has_table(&mut self, table: &str) -> Result<bool, Fault> {
        Ok(!columns(self.live()?, table).map_err(fault)?.is_empty())
    }

    /// The names of a table's columns, after creating it if there is none.
    fn prepare(&mut self, table: &str, sample: &[Cell]) -> Result<Vec<String>, Fault> {
        if let Some(known) = self.columns.get(table) {
            return Ok(known.clone());
        }
        if !self.has_table(table)? {
            let all = list(sample.iter().map(|(name, kind, _)| format!("{} {kind}", quoted(name))));
            let (table, key) = (quoted(table), &sample[0].0);
            self.run(&format!(
                "CREATE TABLE {table} ({all}, PRIMARY KEY ({key})) CHARSET utf8mb4"
            ))?;
        }
        let names = columns(self.live()?, table).map_err(fault)?;
        let names: Vec<_> = names.iter().map(|name| name.to_lowercase()).collect();
        self.columns.insert(table.to_owned(), names.clone());
        Ok(names)
    }

    /// Adds rows. Those that the table has already are replaced if `overwrite`, and else left.
    pub fn insert(
        &mut self,
        table: &str,
        rows: &[Vec<Cell>],
        overwrite: bool,
    ) -> Result<(), Fault> {
        let Some(sample) = rows.first() else { return Ok(()) };
        let present = self.prepare(table, sample)?;
        let is_present = |(place, cell): &(usize, &Cell)| {
            *place == 0 || present.contains(&cell.0.to_lowercase())
        };
        let (places, names): (Vec<_>, Vec<_>) = sample
            .iter()
            .enumerate()
            .filter(is_present)
            .map(|(place, cell)| (place, quoted(&cell.0)))
            .unzip();
        let updates = list(names.iter().map(|name| format!("{name}=VALUES({name})")));
        let ending =
            if overwrite { format!(" ON DUPLICATE KEY UPDATE {updates}") } else { String::new() };
        let sql = |rows: &[Vec<Cell>]| {
            let values = |row: &Vec<Cell>| {
                list(places.iter().map(|place| literal(row[*place].2.as_deref())))
            };
            let values = list(rows.iter().map(|row| format!("({})", values(row))));
            format!(
                "INSERT IGNORE INTO {} ({}) VALUES {values}{ending}",
                quoted(table),
                names.join(",")
            )
        };
        let connection = self.live()?;
        let inserted = match run(connection, &sql(rows)) {
            // One row that the owner's own rules reject must not hold up the table for ever.
            Err(error) if code(&error) == SIGNALLED => rows.chunks(1).try_for_each(|row| {
                run(connection, &sql(row)).or_else(|error| {
                    if code(&error) != SIGNALLED {
                        return Err(error);
                    }
                    let key = row[0][0].2.as_deref().unwrap_or_default();
                    tracing::warn!("MySQL: {table} refused the row for {key}: {}", explain(&error));
                    Ok(())
                })
            }),
            inserted => inserted,
        };
        // The table may have been dropped or altered.
        inserted.inspect_err(|_| self.columns.clear()).map_err(fault)
    }
}

/// Reads every result, because a later statement's error comes only with its own.
fn run(connection: &mut Conn, sql: &str) -> mysql::Result<()> {
    let mut results = connection.query_iter(sql)?;
    while let Some(mut rows) = results.iter() {
        rows.try_for_each(|row| row.map(drop))?;
    }
    Ok(())
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(",")
}

fn code(error: &mysql::Error) -> u16 {
    if let mysql::Error::MySqlError(said) = error { said.code } else { 0 }
}

fn fault(error: mysql::Error) -> Fault {
    let passing = code(&error) == 0 || PASSING.contains(&code(&error));
    if passing { explain(&error).into() } else { Fault::refused(explain(&error)) }
}
