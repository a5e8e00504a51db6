//! Backups through the accidents that could outlive them.

use std::fs;
use std::ops::Range;
use std::path::PathBuf;

use super::{Restore, Restored, Salvage, backup_folder, backups};
use crate::config::Settings;
use crate::folder::Folder;
use crate::store::{Store, Table};
use crate::time::{DAY, Date, HOUR, MetDay, Timestamp};
use crate::weather::Quantity::{Rain, Temperature};
use crate::weather::fix::Fix;
use crate::weather::{Day, Row, summarise};

const PAGE: usize = 4096;

struct Station {
    settings: Settings,
    _dir: tempfile::TempDir,
}

/// The start of a day, counted from 1 January 2025.
fn at(day: i64) -> Timestamp {
    Timestamp::from_seconds(1_735_689_600 + day * DAY)
}

impl Station {
    fn new() -> Self {
        let dir = tempfile::tempdir().unwrap();
        Self {
            settings: Settings { folder: Folder::new(dir.path()), ..Settings::from_text("") },
            _dir: dir,
        }
    }

    fn path(&self) -> PathBuf {
        self.settings.folder.database()
    }

    fn store(&self) -> Store {
        fs::create_dir_all(self.settings.folder.data()).unwrap();
        Store::create(&self.path()).unwrap()
    }

    /// Stores a row for each half hour, with 0.25 mm of rain.
    fn record(&self, days: Range<i64>) {
        let row = |step: i64| {
            let values = [(Temperature, (step * 7 % 230) as f64 / 8.0), (Rain, 0.25)];
            Row {
                time: at(0).plus(step * HOUR / 2 - 60),
                seconds: 1800,
                values: values.into_iter().collect(),
            }
        };
        let rows: Vec<_> = (days.start * 48 + 1..=days.end * 48).map(row).collect();
        let record = |store: &Store| {
            store.put_rows(Table::Archive, &rows)?;
            summarise(&rows, &self.settings).into_values().try_for_each(|more| {
                let mut day = store.day(more.date)?.unwrap_or(Day::new(more.date));
                day.merge(&more);
                store.put_day(&day)
            })
        };
        self.store().write(record).unwrap();
    }

    fn back_up(&self, day: i64) {
        self.store().back_up_daily(at(day).utc().date(), 7, at(day)).unwrap();
    }

    fn live(&self, days: Range<i64>) {
        for day in days {
            self.record(day..day + 1);
            self.back_up(day + 1);
        }
    }

    fn restore(&self, day: i64) -> Restored {
        Restore::default().run(&self.settings, at(day)).unwrap()
    }

    fn history(&self) -> (Vec<Row>, Vec<Day>) {
        history(&self.store())
    }

    fn names(&self) -> Vec<String> {
        let files = super::backup_files(&self.path());
        files.iter().map(|path| path.file_name().unwrap().display().to_string()).collect()
    }

    /// Zeroes one of a table's pages, chosen by its type and its place among those.
    fn zero(&self, table: &str, kind: &str, place: usize) {
        let select = "SELECT pageno FROM dbstat WHERE name = ? AND pagetype = ? ORDER BY path LIMIT 1 OFFSET ?";
        let values = rusqlite::params![table, kind, place as i64];
        let page: i64 = self.store().db.query_row(select, values, |row| row.get(0)).unwrap();
        let mut bytes = fs::read(self.path()).unwrap();
        bytes[(page as usize - 1) * PAGE..][..PAGE].fill(0);
        fs::write(self.path(), bytes).unwrap();
    }
}

fn history(store: &Store) -> (Vec<Row>, Vec<Day>) {
    let rows = store.rows(Table::Archive, Timestamp::MIN..=Timestamp::MAX).unwrap();
    (rows, store.days(MetDay(Date::MIN)..=MetDay(Date::MAX)).unwrap())
}

fn room(dir: &std::path::Path) -> u64 {
    let size =
        |path: PathBuf| if path.is_dir() { room(&path) } else { path.metadata().unwrap().len() };
    fs::read_dir(dir).unwrap().map(|entry| size(entry.unwrap().path())).sum()
}

#[test]
fn daily_weekly_and_monthly_backups_fit_in_three_times_the_database() {
    let station = Station::new();
    station.live(0..40);
    let daily = (4..=10).map(|day| format!("daily-2025-02-{day:02}.backup"));
    let older = [
        "monthly-2025-01-01",
        "monthly-2025-02-01",
        "weekly-2025-01-06",
        "weekly-2025-01-13",
        "weekly-2025-01-20",
        "weekly-2025-01-27",
    ];
    let older = older.map(|name| format!("{name}.backup"));
    let wanted: Vec<_> = daily.chain(["daily-2025-02-10.db".into()]).chain(older).collect();
    assert_eq!(station.names(), wanted);
    assert!(room(&backup_folder(&station.path())) <= 3 * station.path().metadata().unwrap().len());

    let (all, whole) = (backups(&station.path(), at(40)), station.history());
    assert!(all[all.len() - 2..].iter().all(|it| history(&it.open().unwrap()) == whole));
    assert_eq!(history(&all[0].open().unwrap()).0, whole.0[..48]);
}

#[test]
fn a_history_that_starts_afresh_replaces_no_backup_of_the_old() {
    let station = Station::new();
    station.record(0..20);
    station.live(20..23);
    let (old, names) = (station.history(), station.names());
    fs::remove_file(station.path()).unwrap();
    assert!(Store::open(&station.path()).err().unwrap().to_string().contains("is missing"));
    station.live(24..34);
    assert!(names.iter().all(|name| station.names().contains(name)));
    let (better, days) = station.store().better_backup(at(34)).unwrap().unwrap();
    // The first morning's readings belong to the 9 am day of 31 December too.
    assert_eq!((better.file_name().unwrap().to_str(), days), (Some("daily-2025-01-24.backup"), 24));

    let new = station.history();
    station.restore(34);
    assert_eq!(station.history().0, [old.0, new.0].concat());
    let rain: f64 = station.history().1.iter().filter_map(|day| day.total(Rain)).sum();
    assert_eq!((rain, station.store().better_backup(at(34)).unwrap()), (33.0 * 12.0, None));
}

#[test]
fn what_is_removed_on_purpose_lets_old_backups_go() {
    let station = Station::new();
    station.live(0..3);
    let fix = Fix::DropAll { from: at(1).plus(1), to: at(2) };
    station.store().fix(&fix, &station.settings, at(3)).unwrap();
    assert_eq!(station.store().better_backup(at(3)).unwrap(), None);
    station.store().db.execute("DELETE FROM archive WHERE time < ?", [at(1).seconds()]).unwrap();
    assert!(station.store().better_backup(at(3)).unwrap().is_some());
}

#[test]
fn a_zeroed_page_is_found_and_everything_else_is_carried_over() {
    // Among the days before the backup, among those after it, and the rows of old days.
    for (table, place) in [("day_stat", 0), ("day_stat", 4), ("day", 0), ("archive", 2)] {
        let station = Station::new();
        station.record(0..30);
        station.back_up(30);
        station.record(30..44);
        let fix = Fix::DayRain { date: MetDay(at(20).utc().date()), rain: 6.0 };
        station.store().fix(&fix, &station.settings, at(44)).unwrap();
        let (whole, names) = (station.history(), station.names());
        station.zero(table, "leaf", place);
        let refused = station.store().back_up_daily(at(44).utc().date(), 1, at(44)).unwrap_err();
        assert!(refused.to_string().contains("backup --restore") && station.names() == names);
        station.restore(44);
        assert_eq!(station.history().0, whole.0, "{table}");
        let totals = |days: &[Day]| {
            Vec::from_iter(days.iter().map(|it| (it.total(Rain), it.high(Temperature))))
        };
        assert_eq!(totals(&station.history().1), totals(&whole.1), "{table} {place}");
    }
}

#[test]
fn rows_between_two_damaged_pages_are_found() {
    let station = Station::new();
    station.record(0..40);
    let (select, store) = (
        "SELECT ncell FROM dbstat WHERE name = 'archive' AND pagetype = 'leaf' ORDER BY path",
        station.store(),
    );
    let cells: Vec<i64> = store
        .db
        .prepare(select)
        .unwrap()
        .query_map([], |row| row.get(0))
        .unwrap()
        .flatten()
        .collect();
    drop(store);
    let last = cells.len() - 1;
    [last, 9, 7, 0].into_iter().for_each(|place| station.zero("archive", "leaf", place));
    let salvage = Salvage::of(&station.path()).unwrap();
    let lost: i64 = [last, 9, 7, 0].map(|place| cells[place]).iter().sum();
    assert_eq!((history(&salvage.store).0.len() as i64, salvage.lost().len()), (40 * 48 - lost, 4));
}

#[test]
fn a_backup_from_a_clock_that_was_a_year_ahead_is_not_the_best() {
    let station = Station::new();
    station.live(0..3);
    station.record(368..369);
    station.back_up(369);
    let cut = Fix::Cut { from: at(3) };
    station.store().fix(&cut, &station.settings, at(3)).unwrap();
    station.live(3..15);
    let whole = station.history();
    fs::write(station.path(), [0]).unwrap();
    assert!(station.restore(15).backup.ends_with("daily-2025-01-16.db"));
    assert_eq!(station.history(), whole);
    assert!(!station.names().iter().any(|name| name.contains("2026")), "{:?}", station.names());
}

#[test]
fn either_kind_of_backup_stands_in_for_the_other_and_is_made_good() {
    let station = Station::new();
    station.live(0..3);
    let dir = backup_folder(&station.path());
    fs::write(dir.join("daily-2025-01-04.db"), "damaged").unwrap();
    let whole = station.history();
    fs::remove_file(station.path()).unwrap();
    assert!(station.restore(3).backup.ends_with("daily-2025-01-04.backup"));
    assert_eq!(station.history(), whole);

    fs::read_dir(dir.join("pieces"))
        .unwrap()
        .for_each(|it| fs::write(it.unwrap().path(), "x").unwrap());
    station.back_up(4);
    let all = backups(&station.path(), at(4));
    assert!(all[all.len() - 2..].iter().all(|it| history(&it.open().unwrap()) == whole));
}

#[test]
fn the_first_releases_daily_copies_are_packed_and_still_restore() {
    let station = Station::new();
    let dir = backup_folder(&station.path());
    fs::create_dir_all(&dir).unwrap();
    for name in ["daily-2024-05-31.db", "daily-2024-06-01.db"] {
        fs::write(dir.join(name), include_bytes!("../../../tests/fixtures/formats/1.db")).unwrap();
    }
    station.restore(0);
    let old = station.history();
    station.live(0..1);
    assert_eq!(station.names().iter().filter(|name| name.ends_with(".db")).count(), 1);
    let packed = dir.join("daily-2024-05-31.backup");
    Restore { backup: Some(&packed), exact: true }.run(&station.settings, at(1)).unwrap();
    assert_eq!(station.history(), old);
}

#[cfg(unix)]
#[test]
fn a_database_that_is_deleted_while_it_is_open_is_written_again() {
    let station = Station::new();
    station.record(0..2);
    let (open, whole) = (station.store(), station.history());
    assert!(!open.is_orphaned());
    fs::remove_file(station.path()).unwrap();
    open.put_state("since", "yes").unwrap();
    assert!(open.is_orphaned());
    let rescued = open.rescue().unwrap();
    rescued.put_state("after", "yes").unwrap();
    drop(open);
    assert_eq!(station.history(), whole);
    assert!(["since", "after"].iter().all(|name| station.store().state(name).unwrap().is_some()));
}
