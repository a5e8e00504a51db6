//! The rounds of checks and backups, on a clock that the tests control.

use std::fs;
use std::sync::Arc;

use super::{Backups, RETRY};
use crate::config::Settings;
use crate::folder::Folder;
use crate::hub::{Area, Health};
use crate::store::backup::backup_folder;
use crate::store::{Store, Table};
use crate::time::{Clock, DAY, HOUR, Timestamp};
use crate::weather::Row;

const START: i64 = 1_735_689_600;

struct Bench {
    backups: Backups,
    settings: Arc<Settings>,
    health: Arc<Health>,
    dir: tempfile::TempDir,
}

impl Bench {
    /// `DIR` in the settings stands for a folder beside the station's.
    fn new(text: &str) -> Self {
        let dir = tempfile::tempdir().unwrap();
        let text = text.replace("DIR", &dir.path().join("usb").to_string_lossy());
        let settings = Settings {
            folder: Folder::new(dir.path().join("station")),
            ..Settings::from_text(&text)
        };
        let row =
            |step: i64| Row { time: Timestamp::from_seconds(START - step * 300), ..Row::default() };
        let rows: Vec<_> = (0..1000).map(row).collect();
        let store = Store::open(&settings.folder.database()).unwrap();
        store.write(|store| store.put_rows(Table::Archive, &rows)).unwrap();
        let health = Arc::new(Health::new(Clock::new(|| Timestamp::from_seconds(START))));
        Self { backups: Backups::default(), settings: Arc::new(settings), health, dir }
    }

    fn tick(&mut self, seconds: i64) {
        self.backups.tick(&self.settings, &self.health, Timestamp::from_seconds(START + seconds));
        self.backups.wait();
    }
}

#[test]
fn a_backup_that_fails_is_tried_again() {
    let mut bench = Bench::new("");
    let dir = backup_folder(&bench.settings.folder.database());
    fs::write(&dir, "a file is in the way").unwrap();
    bench.tick(0);
    assert!(bench.health.is_failing(Area::Backup) && !bench.health.is_failing(Area::Database));
    fs::remove_file(&dir).unwrap();
    bench.tick(RETRY);
    assert!(!bench.health.is_failing(Area::Backup) && dir.join("daily-2025-01-01.db").exists());
}

#[test]
fn damage_raises_the_alarm_within_the_hour_even_with_backups_off() {
    let mut bench = Bench::new("[Data]\nBackups=0");
    bench.tick(0);
    assert_eq!(bench.health.dangers(), None);
    let mut bytes = fs::read(bench.settings.folder.database()).unwrap();
    let last_page = bytes.len() - 4096;
    bytes[last_page..].fill(0);
    fs::write(bench.settings.folder.database(), bytes).unwrap();
    bench.tick(HOUR);
    assert!(bench.health.dangers().unwrap().contains("the database is damaged"));
}

#[test]
fn the_station_goes_off_the_card_on_its_schedule_and_old_files_go() {
    let mut bench = Bench::new("[Backup]\nFolder=DIR\nDays=2\nKeep=2");
    let usb = bench.dir.path().join("usb");
    bench.tick(0);
    assert!(bench.health.is_failing(Area::Backup) && !usb.exists());
    fs::create_dir(&usb).unwrap();
    fs::write(usb.join("webtag-station-of-another-card.zip"), "").unwrap();
    (0..6).for_each(|day| bench.tick(day * DAY + HOUR));
    let mut names: Vec<_> = fs::read_dir(&usb).unwrap().map(|it| it.unwrap().file_name()).collect();
    names.sort();
    let wanted = ["2025-01-03T010000", "2025-01-05T010000", "of-another-card"];
    assert_eq!(
        names,
        wanted.map(|name| std::ffi::OsString::from(format!("webtag-station-{name}.zip")))
    );
    assert!(!bench.health.is_failing(Area::Backup));
}
