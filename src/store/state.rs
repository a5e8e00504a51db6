//! Small named values.

use rusqlite::OptionalExtension;

use super::Store;
use crate::error::Result;

const REVISION: &str = "revision";

impl Store {
    /// Tells a running service that days, rows, records or the diary are no longer as it read them.
    pub fn mark_changed(&self) -> Result<()> {
        self.write(|store| {
            store.put_state(REVISION, &store.revision()?.wrapping_add(1).to_string())
        })
    }

    /// Differs after each [`Store::mark_changed`].
    pub fn revision(&self) -> Result<i64> {
        self.counter(REVISION)
    }

    /// A named number, which starts at 0.
    pub(super) fn counter(&self, name: &str) -> Result<i64> {
        Ok(self.state(name)?.and_then(|text| text.parse().ok()).unwrap_or(0))
    }

    /// Sets a named value, or with `None` removes it.
    pub(super) fn set_state(&self, name: &str, value: Option<&str>) -> Result<()> {
        match value {
            Some(value) => self.put_state(name, value),
            None => self.sql(|db| db.execute("DELETE FROM state WHERE name = ?", [name]).map(drop)),
        }
    }

    pub fn state(&self, name: &str) -> Result<Option<String>> {
        self.sql(|db| {
            db.prepare_cached("SELECT value FROM state WHERE name = ?")?
                .query_row([name], |row| row.get(0))
                .optional()
        })
    }

    pub fn put_state(&self, name: &str, value: &str) -> Result<()> {
        self.sql(|db| {
            db.prepare_cached("INSERT OR REPLACE INTO state VALUES (?, ?)")?
                .execute([name, value])
                .map(drop)
        })
    }
}
