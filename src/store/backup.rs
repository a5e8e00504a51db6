//! Copies of the database, each of which is a whole database itself.

use std::fs;
use std::path::{Path, PathBuf};

use rusqlite::config::DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER as TRIGGERS;
use rusqlite::{Connection, OpenFlags};

use super::Store;
use super::schema::{APPLICATION_ID, STEPS};
use crate::error::{Context, Error, Result};
use crate::folder::{Draft, rename};
use crate::time::Date;

/// Where the backups of a database are kept.
pub fn backup_folder(database: &Path) -> PathBuf {
    database.with_file_name("backups")
}

/// Every backup in the folder, the least recently written first.
pub fn backups(database: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(backup_folder(database)).into_iter().flatten().flatten();
    let is_database = |path: &PathBuf| path.extension().is_some_and(|it| it == "db");
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).filter(is_database).collect();
    paths.sort_by_cached_key(|path| {
        (fs::metadata(path).and_then(|it| it.modified()).ok(), path.clone())
    });
    paths
}

impl Store {
    /// Writes a copy, which appears only when it is whole. The service may be running.
    pub fn back_up(&self, to: &Path) -> Result<()> {
        self.copy_beside(to)?.place().in_file(to)
    }

    fn copy_beside(&self, to: &Path) -> Result<Draft> {
        let draft = Draft::beside(to).in_file(to)?;
        let name = draft.path().to_string_lossy();
        self.sql(|db| db.execute("VACUUM INTO ?", [name])).context(to.display())?;
        draft.flush().in_file(to).map(|()| draft)
    }

    /// Makes a date's backup if there is none, and keeps so many. A damaged database replaces none.
    pub fn back_up_daily(&self, date: Date, keep: usize) -> Result<()> {
        let to = backup_folder(&self.path).join(format!("daily-{date}.db"));
        if keep == 0 || to.exists() {
            return Ok(());
        }
        self.check()?;
        let is_daily = |path: &PathBuf| {
            path.file_name().is_some_and(|it| it.to_string_lossy().starts_with("daily-"))
        };
        let daily: Vec<_> = backups(&self.path).into_iter().filter(is_daily).collect();
        let spent = &daily[..(daily.len() + 1).saturating_sub(keep)];
        // Bringing an old copy up to date writes a week's changes to the card, and not years.
        match spent.last().filter(|old| self.bring_up_to_date(old).is_ok_and(|done| done)) {
            Some(old) => rename(old, &to).in_file(&to)?,
            None => self.back_up(&to)?,
        }
        spent
            .iter()
            .filter(|old| old.exists())
            .try_for_each(|old| fs::remove_file(old).in_file(old))
    }

    /// Reads every page, to find damage.
    fn check(&self) -> Result<()> {
        let verdict: String =
            self.sql(|db| db.query_row("PRAGMA main.quick_check(1)", [], |row| row.get(0)))?;
        if verdict == "ok" {
            Ok(())
        } else {
            Err(super::open::damaged(&self.path, verdict.replace('\n', " ")))
        }
    }

    /// Makes a copy hold what this database does. Returns `false` if it has another schema.
    fn bring_up_to_date(&self, copy: &Path) -> Result<bool> {
        Self::open_backup(copy)?;
        self.sql(|db| db.execute("ATTACH ? AS copy", [copy.to_string_lossy()]))?;
        // Only the copy is written, so the service is not held up.
        let triggers = |on| self.sql(|db| db.set_db_config(TRIGGERS, on));
        let done = triggers(false).and_then(|_| self.read(|store| store.sql(copy_changes)));
        triggers(true)?;
        self.sql(|db| db.execute_batch("DETACH copy")).and(done)
    }

    /// Opens a backup without changing it, if it is whole and of a format that we can read.
    fn open_backup(path: &Path) -> Result<Self> {
        let refuse = |cause: &dyn std::fmt::Display| {
            Error::file(path, format_args!("not a usable backup: {cause}"))
        };
        let db = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE)
            .map_err(|it| refuse(&it))?;
        let about =
            "SELECT * FROM pragma_application_id, pragma_user_version, pragma_quick_check(1)";
        match db
            .query_row(about, [], |row| <(i32, u32, String)>::try_from(row))
            .map_err(|it| refuse(&it))?
        {
            (id, ..) if id != APPLICATION_ID => Err(refuse(&"webtag did not write it")),
            (_, version, _) if version as usize > STEPS.len() => {
                Err(refuse(&"a newer webtag wrote it"))
            }
            (.., verdict) if verdict != "ok" => Err(refuse(&"it is damaged")),
            _ => Ok(Self { db, path: path.to_owned() }),
        }
    }

    /// Puts a backup in the database's place, which no service may be using. The file that was
    /// there is kept with an `ending` on its name; returns that name.
    pub fn restore(database: &Path, backup: &Path, ending: &str) -> Result<Option<PathBuf>> {
        let kept = with_ending(database, ending);
        if kept.exists() {
            return Err(Error::file(&kept, "this file is in the way; try again in a second"));
        }
        let fresh = Self::open_backup(backup)?.copy_beside(database)?;
        for part in ["-wal", "-shm", ""] {
            let old = with_ending(database, part);
            if old.exists() {
                rename(&old, &with_ending(&kept, part)).in_file(&old)?;
            }
        }
        fresh.place().in_file(database)?;
        Ok(kept.exists().then_some(kept))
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
    // Backups are ordered by when they were written, so this one must be even if nothing changed.
    db.pragma_update(Some("copy"), "application_id", APPLICATION_ID).map(|()| true)
}

pub(super) fn with_ending(path: &Path, ending: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(ending);
    name.into()
}
