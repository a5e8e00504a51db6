//! Other programs' SQLite files, which are only ever read.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags};

use crate::error::{Context, Result};
use crate::text;

pub const SIGNATURE: &[u8] = b"SQLite format 3\0";

pub fn open(path: &Path) -> Result<Connection> {
    let mut header = Vec::new();
    File::open(path).and_then(|file| file.take(20).read_to_end(&mut header)).in_file(path)?;
    let mut journal = path.as_os_str().to_owned();
    journal.push("-wal");
    // Even to read a file in WAL mode, SQLite makes two more beside it. With no journal there,
    // nothing is writing to it.
    let is_at_rest = header.get(18) == Some(&2) && !Path::new(&journal).exists();
    let name = percent_encode(path.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC);
    let address = format!("file:{name}?immutable={}", u8::from(is_at_rest));
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY
        | OpenFlags::SQLITE_OPEN_URI
        | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let db = Connection::open_with_flags(address, flags).in_file(path)?;
    // Without `writable_schema`, SQLite will not look into a file that has been cut short.
    db.execute_batch("PRAGMA writable_schema = ON; PRAGMA trusted_schema = OFF").in_file(path)?;
    Ok(db)
}

/// A table's columns; none if there is no such table.
pub fn columns(db: &Connection, table: &str) -> rusqlite::Result<Vec<String>> {
    let select = "SELECT info.name FROM sqlite_schema AS it, pragma_table_info(it.name) AS info
                  WHERE it.type = 'table' AND it.name = ? COLLATE NOCASE";
    db.prepare(select)?.query_map([table], |row| row.get(0))?.collect()
}

/// A cell as a number, whichever way it was stored.
#[inline]
pub fn number(cell: ValueRef) -> Option<f64> {
    match cell {
        ValueRef::Real(value) => Some(value),
        ValueRef::Integer(value) => Some(value as f64),
        ValueRef::Text(bytes) => text::number(str::from_utf8(bytes).ok()?),
        ValueRef::Null | ValueRef::Blob(_) => None,
    }
}
