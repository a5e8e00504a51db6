//! Backups that are whole databases, which any SQLite tool can open.

use std::path::Path;
use std::time::Duration;

use rusqlite::config::DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER as TRIGGERS;
use rusqlite::{Connection, OpenFlags};

use super::{unusable, with_ending};
use crate::error::{Context, Result};
use crate::folder::Draft;
use crate::store::Store;
use crate::store::schema::{APPLICATION_ID, STEPS};

impl Store {
    /// Writes a copy, which appears only when it is whole. The service may be running.
    pub fn back_up(&self, to: &Path) -> Result<()> {
        self.copy_beside(to)?.place().in_file(to)
    }

    /// A copy that has not taken its name yet.
    pub fn copy_beside(&self, to: &Path) -> Result<Draft> {
        let draft = Draft::beside(to).in_file(to)?;
        let name = draft.path().to_string_lossy();
        self.sql(|db| db.execute("VACUUM INTO ?", [name])).context(to.display())?;
        draft.flush().in_file(to).map(|()| draft)
    }

    /// Makes a copy hold what this database does, by writing only what has changed. Returns
    /// `false` if it has another schema.
    pub(super) fn bring_up_to_date(&self, copy: &Path) -> Result<bool> {
        self.sql(|db| db.execute("ATTACH ? AS copy", [copy.to_string_lossy()]))?;
        // Only the copy is written, so the service is not held up.
        let triggers = |on| self.sql(|db| db.set_db_config(TRIGGERS, on));
        let done = triggers(false).and_then(|_| self.read(|store| store.sql(copy_changes)));
        triggers(true)?;
        self.sql(|db| db.execute_batch("DETACH copy")).and(done)
    }

    /// Opens one of our files, of any format that we can read, to look at it without changing it.
    pub(super) fn look_into(path: &Path) -> Result<Self> {
        let has = |ending| with_ending(path, ending).exists();
        // A copy that a power cut caught half updated must roll itself back.
        let access = match has("-journal") {
            true => OpenFlags::SQLITE_OPEN_READ_WRITE,
            false => OpenFlags::SQLITE_OPEN_READ_ONLY,
        };
        // With no journal nothing is writing, and SQLite then need make no files beside this one.
        let at_rest = u8::from(!has("-journal") && !has("-wal"));
        let name = path.as_os_str().as_encoded_bytes();
        let name = percent_encoding::percent_encode(name, percent_encoding::NON_ALPHANUMERIC);
        let open = || {
            let address = format!("file:{name}?immutable={at_rest}");
            let db = Connection::open_with_flags(address, access | OpenFlags::SQLITE_OPEN_URI)?;
            // Without `writable_schema`, SQLite will not look into a file that has been cut short.
            db.execute_batch("PRAGMA writable_schema = ON; PRAGMA trusted_schema = OFF")?;
            let number = |name| db.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
            Ok::<_, rusqlite::Error>((number("application_id")?, number("user_version")?, db))
        };
        match open().map_err(|cause| unusable(path, cause))? {
            (id, ..) if id != APPLICATION_ID => Err(unusable(path, "webtag did not write it")),
            (_, version, _) if version.unsigned_abs() as usize > STEPS.len() => {
                Err(unusable(path, "a newer webtag wrote it"))
            }
            (.., db) => Ok(Self::on(db, path)),
        }
    }

    /// The same, unless any of it is damaged.
    pub(super) fn open_whole(path: &Path) -> Result<Self> {
        let store = Self::look_into(path)?;
        match store.damage() {
            Ok(None) => Ok(store),
            _ => Err(unusable(path, "it is damaged")),
        }
    }

    /// A copy in the present format, which may be changed and leaves no file behind.
    pub(super) fn scratch_copy(&self) -> Result<Self> {
        let mut copy = Self::scratch(0, &self.path)?;
        let pages = rusqlite::backup::Backup::new(&self.db, &mut copy.db);
        let copied = pages.and_then(|it| it.run_to_completion(i32::MAX, Duration::ZERO, None));
        copied.map_err(|error| self.explain(error))?;
        copy.upgrade().map(|()| copy)
    }
}

fn copy_changes(db: &Connection) -> rusqlite::Result<bool> {
    let texts = |select: &str| -> rusqlite::Result<Vec<String>> {
        db.prepare(select)?.query_map([], |row| row.get(0))?.collect()
    };
    let schema = |name| {
        texts(&format!("SELECT sql FROM {name}.sqlite_schema WHERE sql NOT NULL ORDER BY name"))
    };
    if schema("main")? != schema("copy")? {
        return Ok(false);
    }
    // SQLite's own counters come last, since filling a table moves them.
    for table in texts(
        "SELECT name FROM main.sqlite_schema WHERE type = 'table' ORDER BY name GLOB 'sqlite_*'",
    )? {
        let names = |filter| {
            texts(&format!(
                "SELECT format('\"%w\"', name) FROM pragma_table_info('{table}') {filter}"
            ))
        };
        let (mut columns, mut keys) = (names("")?, names("WHERE pk")?);
        if keys.is_empty() {
            keys.push("rowid".into());
            columns.push("rowid".into());
        }
        let same = |names: &[String]| {
            names.iter().map(|it| format!("new.{it} IS old.{it}")).collect::<Vec<_>>().join(" AND ")
        };
        let (whole, key, columns) = (same(&columns), same(&keys), columns.join(", "));
        db.execute_batch(&format!(
            "DELETE FROM copy.{table} AS old WHERE NOT EXISTS (SELECT 1 FROM main.{table} AS new WHERE {whole});
             INSERT INTO copy.{table} ({columns}) SELECT {columns} FROM main.{table} AS new
             WHERE NOT EXISTS (SELECT 1 FROM copy.{table} AS old WHERE {key})"
        ))?;
    }
    Ok(true)
}
