//! The diary.

use rusqlite::params;

use super::Store;
use crate::error::Result;
use crate::time::{Date, MetDay};
use crate::weather::{Diary, DiaryEntry};

impl Store {
    /// Stores a date's entry in place of any that it has.
    pub fn put_diary(&self, date: Date, entry: &DiaryEntry) -> Result<()> {
        let DiaryEntry {
            note,
            snow_depth,
            snow_24_hours,
            snow_falling,
            snow_lying,
            thunder,
            hail,
            fog,
            gales,
        } = entry;
        let values = params![
            MetDay(date),
            note,
            snow_depth,
            snow_24_hours,
            snow_falling,
            snow_lying,
            thunder,
            hail,
            fog,
            gales
        ];
        self.sql(|db| {
            db.execute("INSERT OR REPLACE INTO diary VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", values)
                .map(drop)
        })?;
        self.mark_changed()
    }

    /// Stores an entry that a laser has made. Whatever the owner has written for that date stays.
    pub(super) fn offer_snow(&self, date: Date, measured: &DiaryEntry) -> Result<()> {
        let mut entry = self.diary()?.remove(&date).unwrap_or_else(|| measured.clone());
        entry.snow_depth = entry.snow_depth.or(measured.snow_depth);
        entry.snow_24_hours = entry.snow_24_hours.or(measured.snow_24_hours);
        self.put_diary(date, &entry)
    }

    pub fn delete_diary(&self, date: Date) -> Result<()> {
        self.sql(|db| db.execute("DELETE FROM diary WHERE date = ?", [MetDay(date)]))?;
        self.mark_changed()
    }

    pub fn diary(&self) -> Result<Diary> {
        let entry = |row: &rusqlite::Row| {
            let entry = DiaryEntry {
                note: row.get(1)?,
                snow_depth: row.get(2)?,
                snow_24_hours: row.get(3)?,
                snow_falling: row.get(4)?,
                snow_lying: row.get(5)?,
                thunder: row.get(6)?,
                hail: row.get(7)?,
                fog: row.get(8)?,
                gales: row.get(9)?,
            };
            Ok((row.get::<_, MetDay>(0)?.0, entry))
        };
        self.sql(|db| db.prepare("SELECT * FROM diary")?.query_map([], entry)?.collect())
    }
}
