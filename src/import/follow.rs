//! Taking from a Cumulus folder only what is new.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::{Intake, Options, Prefer, Summary, cumulus};
use crate::config::Settings;
use crate::error::Result;
use crate::folder::{Folder, Stamp};
use crate::formats::cumulus::data_folder::{DataFolder, year_of};
use crate::formats::cumulus::files::Kind;
use crate::formats::cumulus::logs::Layout;
use crate::store::Store;
use crate::time::{HOUR, MetDay, Timestamp};

/// In the `state` table: a digest of the files' sizes and times when they were last read.
const SEEN: &str = "cumulus_seen";

/// Takes what Cumulus has logged in `source` since the last time, into a database that has had its
/// first import. `None` if there is nothing, which costs only a look at the files' ends. The source
/// is never written to, and Cumulus may be running.
///
/// [`Prefer::Stored`] is for a station that records for itself, and acts on new log lines.
/// [`Prefer::New`] is for one that only follows Cumulus: any changed file renews the latest days.
pub fn take_new(
    settings: &Settings,
    source: &Folder,
    prefer: Prefer,
    now: Timestamp,
) -> Result<Option<Summary>> {
    let data = DataFolder::open(source, settings)?;
    if data.files.is_empty() {
        return Ok(None);
    }
    let mut store = Store::open(&settings.folder.database())?;
    let mut digest = DefaultHasher::new();
    data.files.iter().for_each(|(_, path)| (path, Stamp::of(path)).hash(&mut digest));
    // Lines that a wrong clock put in the future are looked at again.
    now.floor(HOUR).hash(&mut digest);
    let seen = digest.finish().to_string();
    if store.state(SEEN)?.as_ref() == Some(&seen) {
        return Ok(None);
    }
    let known = store.cumulus_logged()?;
    // Noted at once, so that after a failure our own later rows do not hide what is still to take.
    known.map_or(Ok(()), |time| store.put_cumulus_logged(time))?;
    let logged = data.last(Kind::Log(Layout::Main), now)?.map(|last| last.time);
    let mut summary = None;
    if logged > known || prefer == Prefer::New {
        // Cumulus writes a day's line a moment after it has logged the first row of the next.
        let days_back = i64::from(prefer == Prefer::New);
        let since = known.map(|time| settings.calendar.day_closing(time).plus(-days_back));
        let options = Options { prefer, now, since, ..Options::default() };
        let first_year = options.first_day_read().map(MetDay::year);
        let mut files = data.files.clone();
        files.retain(|(kind, path)| !matches!(kind, Kind::Log(_)) || year_of(path) >= first_year);
        let read = |intake: &mut Intake| cumulus::read(source.root(), &files, intake);
        store.follow_calendar(settings)?;
        let taken = Intake::run(&mut store, settings, &options, &|_, _, _| {}, read)?;
        store.mark_changed()?;
        summary = Some(Summary { format: "what Cumulus has logged since", ..taken });
    }
    store.write(|store| {
        logged.map_or(Ok(()), |time| store.put_cumulus_logged(time))?;
        store.put_state(SEEN, &seen).map(|()| summary)
    })
}

#[test]
fn following_a_growing_log_ends_as_one_import_of_it_does() {
    use crate::store::Table;
    let log = include_str!("../../tests/fixtures/recording/data/202602log.txt");
    let dayfile = include_str!("../../tests/fixtures/recording/data/dayfile.txt");
    let now = Timestamp::from_seconds(1_772_400_000);
    let [source, follower, whole] = [(); 3].map(|()| tempfile::tempdir().unwrap());
    let station = |dir: &tempfile::TempDir| Settings {
        folder: Folder::new(dir.path()),
        ..Settings::from_text("")
    };
    let take =
        |dir| take_new(&station(dir), &Folder::new(source.path()), Prefer::New, now).unwrap();
    let write = |name: &str, text: &str| std::fs::write(source.path().join(name), text).unwrap();
    // Most of these end in the middle of a line.
    for length in (4000..log.len()).step_by(4999).chain([log.len()]) {
        write("202602log.txt", &log[..length]);
        assert!(take(&follower).is_some() && take(&follower).is_none());
    }
    write("dayfile.txt", dayfile);
    assert!(take(&follower).is_some() && take(&whole).is_some());
    assert_eq!(std::fs::read_dir(source.path()).unwrap().count(), 2);

    let [followed, imported] = [&follower, &whole].map(|dir| {
        let store = Store::open(&station(dir).folder.database()).unwrap();
        let days = MetDay::new(2026, 1, 1).unwrap()..=MetDay::new(2026, 12, 31).unwrap();
        (
            store.rows(Table::Archive, Timestamp::MIN..=Timestamp::MAX).unwrap(),
            store.days(days).unwrap(),
        )
    });
    assert_eq!(followed.0.len(), log.lines().count());
    assert!(followed == imported);
}
