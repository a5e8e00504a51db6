//! Data out: a Cumulus folder, a weewx archive, CSV and JSON.

pub mod cumulus;
pub mod table;
pub mod text;
pub mod weewx;

use std::fs;
use std::ops::RangeInclusive;
use std::path::Path;

use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::folder::Draft;
use crate::store::{Store, Table};
use crate::time::{MetDay, Timestamp};
use crate::weather::{Day, Diary, Row};

/// What a station has stored for some days.
pub struct Source<'a> {
    store: &'a Store,
    settings: &'a Settings,
    dates: RangeInclusive<MetDay>,
    /// Oldest first. The last may not be over.
    days: Vec<Day>,
}

/// How much was written.
#[derive(Debug, Default)]
pub struct Written {
    pub rows: usize,
    pub days: usize,
    /// What the format could not hold, or the owner must do next.
    pub notes: Vec<String>,
}

impl<'a> Source<'a> {
    pub fn new(
        store: &'a Store,
        settings: &'a Settings,
        dates: RangeInclusive<MetDay>,
    ) -> Result<Self> {
        Ok(Self { days: store.days(dates.clone())?, store, settings, dates })
    }

    /// The times of the rows that these days own: a row stamped at rollover closes the old day.
    fn times(&self) -> RangeInclusive<Timestamp> {
        let calendar = &self.settings.calendar;
        calendar.start(*self.dates.start()).plus(1)..=calendar.end(*self.dates.end())
    }

    /// Gives each archive row to `take`, oldest first, holding one at a time.
    fn each_row(&self, take: impl FnMut(Row) -> Result<()>) -> Result<()> {
        self.store.each_row(Table::Archive, self.times(), take)
    }

    fn diary(&self) -> Result<Diary> {
        let mut diary = self.store.diary()?;
        diary.retain(|date, _| self.dates.contains(&MetDay(*date)));
        Ok(diary)
    }
}

/// Has `make` write a file or folder that then appears whole at `path`, which must be new or an
/// empty folder.
pub fn create<T>(path: &Path, make: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
    let is_empty_folder = fs::read_dir(path).is_ok_and(|mut entries| entries.next().is_none());
    if path.file_name().is_none() || !is_empty_folder && fs::symlink_metadata(path).is_ok() {
        let cause = "already exists, and an export replaces nothing; give a new name";
        return Err(Error::file(path, cause));
    }
    let draft = Draft::beside(path).in_file(path)?;
    let made = make(draft.path())?;
    if is_empty_folder && draft.path().is_dir() {
        fs::remove_dir(path).in_file(path)?;
    }
    draft.place().in_file(path).map(|()| made)
}

#[test]
fn a_failed_export_leaves_nothing_and_an_old_file_stays() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("out.csv");
    let write = |draft: &Path| fs::write(draft, "new").in_file(draft);
    assert!(create(&path, |draft| write(draft).and(Err::<(), _>(Error::new("full")))).is_err());
    assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 0);
    fs::write(&path, "old").unwrap();
    assert!(create(&path, write).unwrap_err().to_string().contains("already exists"));
    assert_eq!(fs::read(&path).unwrap(), b"old");
}
