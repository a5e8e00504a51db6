//! Tables as mere rows of cells, so that copying them needs no change when the schema grows.

use rusqlite::types::Value;
use rusqlite::{Connection, params_from_iter};

use crate::error::Result;
use crate::store::Store;

pub type Cells = Vec<Value>;

pub struct Shape {
    pub table: String,
    /// The key's come first.
    pub columns: Vec<String>,
    /// Each column's declared type.
    types: Vec<String>,
    /// How many columns the key has.
    pub key: usize,
}

impl Shape {
    /// The tables of a database, which must have no schema but ours.
    pub fn all(db: &Connection) -> rusqlite::Result<Vec<Self>> {
        let mut tables = db.prepare(
            "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*'",
        )?;
        tables.query_map([], |row| Self::of(db, &row.get::<_, String>(0)?))?.collect()
    }

    pub fn of(db: &Connection, table: &str) -> rusqlite::Result<Self> {
        let mut about = db.prepare(
            "SELECT name, type, pk > 0 FROM pragma_table_info(?) ORDER BY pk = 0, pk, cid",
        )?;
        let mut all: Vec<(String, String, bool)> =
            about.query_map([table], |row| row.try_into())?.collect::<Result<_, _>>()?;
        if all.first().is_none_or(|(.., is_key)| !is_key) {
            all.insert(0, ("rowid".into(), "INTEGER".into(), true));
        }
        let key = all.iter().filter(|(.., is_key)| *is_key).count();
        let (columns, types) = all.into_iter().map(|(name, kind, _)| (name, kind)).unzip();
        Ok(Self { table: table.to_owned(), columns, types, key })
    }

    /// The key's columns, each followed by `order`.
    pub fn keys(&self, order: &str) -> String {
        list(&self.columns[..self.key], order)
    }

    /// A query for whole rows.
    pub fn select(&self, rest: &str) -> String {
        format!("SELECT {} FROM {} {rest}", list(&self.columns, ""), quoted(&self.table))
    }

    /// `verb` is `REPLACE` or `INSERT OR IGNORE`. Returns whether a row was written.
    pub fn insert(&self, db: &Connection, verb: &str, cells: &[Value]) -> rusqlite::Result<bool> {
        let (columns, marks) = (list(&self.columns, ""), vec!["?"; cells.len()].join(","));
        let insert = format!("{verb} INTO {} ({columns}) VALUES ({marks})", quoted(&self.table));
        Ok(db.prepare_cached(&insert)?.execute(params_from_iter(cells))? > 0)
    }

    pub fn cells(&self, row: &rusqlite::Row) -> rusqlite::Result<Cells> {
        (0..self.columns.len()).map(|column| row.get(column)).collect()
    }

    /// Whether each cell is of its column's type, as those of a damaged page may not be.
    pub fn fits(&self, cells: &[Value]) -> bool {
        cells.iter().zip(&self.types).all(|(cell, kind)| match (cell, kind.as_str()) {
            (Value::Null, _) | (Value::Integer(_), "INTEGER" | "REAL") => true,
            (Value::Real(number), "REAL") => number.is_finite(),
            (Value::Text(_), "TEXT") => true,
            (_, kind) => !["INTEGER", "REAL", "TEXT"].contains(&kind),
        })
    }
}

impl Store {
    /// Copies the rows of a table that meet a condition. Returns how many were written.
    pub(super) fn copy_rows(
        &self,
        from: &Self,
        table: &str,
        verb: &str,
        condition: &str,
        values: &[Value],
    ) -> Result<u64> {
        self.sql(|db| {
            let shape = Shape::of(db, table)?;
            let mut select = from.db.prepare(&shape.select(&format!("WHERE {condition}")))?;
            let rows = select.query_map(params_from_iter(values), |row| shape.cells(row))?;
            rows.map(|cells| shape.insert(db, verb, &cells?).map(u64::from)).sum()
        })
    }
}

fn quoted(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}

fn list(names: &[String], after: &str) -> String {
    names.iter().map(|name| quoted(name) + after).collect::<Vec<_>>().join(", ")
}
