//! Packed backups. Each is a gzipped JSON list of the pieces that hold each table's rows.
//!
//! A piece is a run of cells, each a byte for its type and then its value: nothing for NULL,
//! eight little-endian bytes for a number, or a length like that and then a text's or blob's bytes.

use std::path::Path;

use rusqlite::types::{Value, ValueRef};
use serde::{Deserialize, Serialize};

use super::pieces::{Pieces, read_compressed, write_compressed};
use super::shape::{Cells, Shape};
use super::{Holdings, Salvage, unusable};
use crate::error::{Context, Result};
use crate::store::Store;
use crate::store::schema::STEPS;

/// A piece ends after about one key in so many. Its ends thus depend on the keys alone, and a row
/// that is added, changed or removed makes one new piece.
const ROWS: u64 = 1024;
const MOST_PIECE_BYTES: usize = 4 << 20;

const NULL: u8 = 0;
const INTEGER: u8 = 1;
const REAL: u8 = 2;
const TEXT: u8 = 3;
const BLOB: u8 = 4;

#[derive(Serialize, Deserialize)]
pub struct List {
    /// That of the database.
    format: usize,
    pub holdings: Holdings,
    tables: Vec<Table>,
}

#[derive(Serialize, Deserialize)]
struct Table {
    name: String,
    columns: Vec<String>,
    pieces: Vec<String>,
}

impl List {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = read_compressed(path).map_err(|cause| unusable(path, cause))?;
        serde_json::from_slice(&bytes).map_err(|_| unusable(path, "it is damaged"))
    }

    pub fn pieces(self) -> impl Iterator<Item = String> {
        self.tables.into_iter().flat_map(|table| table.pieces)
    }
}

impl Store {
    /// Writes a packed backup, for which the caller holds the lock on the pieces.
    pub(super) fn pack(&self, to: &Path) -> Result<()> {
        let pieces = pieces_of(to);
        let list = self.read(|store| {
            let shapes = store.sql(Shape::all)?;
            let tables = shapes.into_iter().map(|shape| store.pack_table(shape, &pieces));
            let tables = tables.collect::<Result<_>>()?;
            Ok(List { format: store.version()?, holdings: store.holdings()?, tables })
        })?;
        write_compressed(to, &serde_json::to_vec(&list).in_file(to)?)
    }

    fn pack_table(&self, shape: Shape, pieces: &Pieces) -> Result<Table> {
        let explain = |error| self.explain(error);
        let select = shape.select(&format!("ORDER BY {}", shape.keys("")));
        let mut select = self.db.prepare(&select).map_err(explain)?;
        let mut rows = select.query([]).map_err(explain)?;
        let (mut names, mut bytes) = (Vec::new(), Vec::new());
        while let Some(row) = rows.next().map_err(explain)? {
            let (start, mut is_last) = (bytes.len(), false);
            for column in 0..shape.columns.len() {
                encode(row.get_ref(column).map_err(explain)?, &mut bytes);
                if column + 1 == shape.key {
                    is_last = (crate::store::digest(&bytes[start..]) >> 32).is_multiple_of(ROWS);
                }
            }
            if is_last || bytes.len() >= MOST_PIECE_BYTES {
                names.push(pieces.put(&bytes)?);
                bytes.clear();
            }
        }
        if !bytes.is_empty() {
            names.push(pieces.put(&bytes)?);
        }
        Ok(Table { name: shape.table, columns: shape.columns, pieces: names })
    }
}

/// All that can be read of a packed backup.
pub fn unpack(path: &Path) -> Result<Salvage> {
    let (list, pieces) = (List::read(path)?, pieces_of(path));
    if !(1..=STEPS.len()).contains(&list.format) {
        return Err(unusable(path, "a newer webtag wrote it"));
    }
    let (store, mut is_damaged) = (Store::scratch(list.format, path)?, false);
    store.write(|store| {
        // The schema is our own, so nothing in the file is ever run as SQL.
        for mut shape in store.sql(Shape::all)? {
            let Some(table) = list.tables.iter().find(|it| it.name == shape.table) else {
                continue;
            };
            shape.columns.clone_from(&table.columns);
            for name in &table.pieces {
                let rows = pieces.get(name).and_then(|it| decode(&it, table.columns.len()));
                is_damaged |= rows.is_none();
                let insert = |cells: &Cells| store.sql(|db| shape.insert(db, "REPLACE", cells));
                rows.iter().flatten().try_for_each(|cells| insert(cells).map(drop))?;
            }
        }
        Ok(())
    })?;
    store.upgrade()?;
    Ok(Salvage { store, is_damaged, holes: Vec::new() })
}

fn pieces_of(backup: &Path) -> Pieces {
    Pieces::within(backup.parent().unwrap_or(Path::new("")))
}

fn encode(cell: ValueRef, out: &mut Vec<u8>) {
    let (kind, number, bytes) = match cell {
        ValueRef::Null => return out.push(NULL),
        ValueRef::Integer(number) => (INTEGER, number.cast_unsigned(), &[][..]),
        ValueRef::Real(number) => (REAL, number.to_bits(), &[][..]),
        ValueRef::Text(bytes) => (TEXT, bytes.len() as u64, bytes),
        ValueRef::Blob(bytes) => (BLOB, bytes.len() as u64, bytes),
    };
    out.push(kind);
    out.extend_from_slice(&number.to_le_bytes());
    out.extend_from_slice(bytes);
}

fn decode(mut bytes: &[u8], columns: usize) -> Option<Vec<Cells>> {
    let mut rows = Vec::new();
    while !bytes.is_empty() && columns > 0 {
        rows.push((0..columns).map(|_| decode_cell(&mut bytes)).collect::<Option<_>>()?);
    }
    Some(rows)
}

fn decode_cell(bytes: &mut &[u8]) -> Option<Value> {
    let kind = *bytes.split_off_first()?;
    if kind == NULL {
        return Some(Value::Null);
    }
    let number = u64::from_le_bytes(bytes.split_off(..8)?.try_into().ok()?);
    let mut rest = || bytes.split_off(..usize::try_from(number).ok()?);
    match kind {
        INTEGER => Some(Value::Integer(number.cast_signed())),
        REAL => Some(Value::Real(f64::from_bits(number))),
        TEXT => Some(Value::Text(String::from_utf8_lossy(rest()?).into_owned())),
        BLOB => Some(Value::Blob(rest()?.to_vec())),
        _ => None,
    }
}
