//! `[Data] CumulusFiles`: keeping the station folder's own Cumulus files current.
//!
//! The files themselves say how far they have got and how they are spelt, so a kill at any moment
//! loses nothing, and what Cumulus adds between two runs of webtag is simply there.

use std::fs::{self, File};
use std::sync::Arc;

use super::append::{self, Months};
use super::ini::Spelling;
use super::logs::{Counters, LAYOUTS, Logs, uncalibrated};
use super::today::Counted;
use super::{records, today};
use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::folder::Draft;
use crate::formats::cumulus::data_folder::{DataFolder, Last};
use crate::formats::cumulus::dayfile;
use crate::formats::cumulus::files::Kind;
use crate::formats::cumulus::logs::{Layout, Reset};
use crate::formats::cumulus::style::Style;
use crate::store::{Needs, Store};
use crate::time::{MetDay, Timestamp};
use crate::units::Measure;
use crate::weather::Quantity::{Evapotranspiration, Rain};
use crate::weather::Snapshot;

/// In `data`: Cumulus's files as they were before webtag first wrote to them.
pub const ORIGINALS: &str = "cumulus-originals";
/// A dayfile with no day in it can hold this much, as a row of headings.
const TITLE_BYTES: u64 = 2048;
/// In the `state` table: the units that the files are in.
const UNITS: &str = "cumulus_units";

/// A station's files, which nothing else in webtag writes while this is held.
pub(super) struct Files<'a> {
    pub settings: &'a Arc<Settings>,
    pub store: &'a Store,
    pub data: DataFolder<'a>,
    pub style: Style,
    pub last_day: Option<Last>,
    pub last_lines: [Option<Last>; 3],
    _lock: File,
}

impl<'a> Files<'a> {
    pub fn open(settings: &'a Arc<Settings>, store: &'a Store, now: Timestamp) -> Result<Self> {
        let path = settings.folder.data().join("webtag-files.lock");
        // It may be root's, after a command that was run with sudo.
        let lock = File::open(&path).or_else(|_| File::create(&path)).in_file(&path)?;
        lock.lock().in_file(&path)?;
        // Under a clock that is behind, lines that are there would be written again.
        let now = store.newest_row()?.map_or(now, |newest| newest.max(now));
        let data = DataFolder::open(&settings.folder, settings)?;
        let last_day = data.last(Kind::Dayfile, now)?;
        let [main, extra, air] = LAYOUTS.map(|layout| data.last(Kind::Log(layout), now));
        let last_lines = [main?, extra?, air?];
        let style = data.style(last_lines[0].as_ref(), last_day.as_ref());
        let files = Self { settings, store, data, style, last_day, last_lines, _lock: lock };
        files.check()?;
        copy_aside(settings).map(|()| files)
    }

    /// Refuses files that would be spoilt by what we write.
    fn check(&self) -> Result<()> {
        let refuse = |cause: String| Err(Error::file(&self.data.dir, cause));
        let logged = self.last_lines[0].as_ref().map(|last| last.time);
        if logged > self.store.cumulus_logged()? {
            return refuse(
                "Cumulus has logged here since webtag last did. Stop Cumulus and start `webtag run` \
                 again, which takes those lines first"
                    .into(),
            );
        }
        let dayfile = self.data.file("dayfile.txt");
        let has_lines = fs::metadata(&dayfile).is_ok_and(|it| it.len() > TITLE_BYTES);
        if has_lines && self.last_day.is_none() {
            return Err(Error::file(&dayfile, "its last day cannot be read; mend the end of it"));
        }
        let measures = [Measure::Temperature, Measure::Pressure, Measure::Wind, Measure::Rain];
        let units = measures.map(|measure| self.settings.units.label(measure)).join(", ");
        match self.store.state(UNITS)? {
            Some(old) if old == units => Ok(()),
            Some(old) if !self.data.files.is_empty() => refuse(format!(
                "Cumulus's files are in {old}, so nothing is added in {units}. Change the units \
                 back, or set [Data] CumulusFiles=0, or move those files out of the folder to have \
                 them all written afresh"
            )),
            _ => self.store.put_state(UNITS, &units),
        }
    }

    /// The style of the dayfile, or of a log. A new file is no wider than MX 3's in a folder of its.
    pub fn style_of(&self, log: Option<Layout>) -> Style {
        let last = log.map_or(&self.last_day, |layout| &self.last_lines[layout as usize]);
        let mut style = self.style.clone();
        style.width = style.filled.then(|| log.map_or(dayfile::MX3_WIDTH, Layout::mx3_width));
        last.as_ref().map_or(style.clone(), |last| last.style(&style, log.is_some()))
    }

    /// Adds the rows that the logs lack.
    fn add_rows(&self, s: &Snapshot) -> Result<Counted> {
        let ends = self.last_lines.each_ref().map(|last| last.as_ref().map(|it| it.time));
        let styles = LAYOUTS.map(|layout| self.style_of(Some(layout)));
        let mut months = Months::new(&self.data, self.settings, styles);
        let (mut logs, mut newest) = (Logs::new(self.settings, Counters::Station), None);
        let first = ends[0].map_or(Timestamp::MIN, |time| time.plus(60));
        if let Some(counter) = s.current.rain_counter {
            let mut rain = 0.0;
            self.store.each_finest_row(first.plus(-59)..=s.now, |row| {
                rain += row.values.get(Rain).unwrap_or(0.0)
            })?;
            logs.station_counter = Some(counter - uncalibrated(self.settings, rain));
        }
        logs.each(
            self.store,
            first..=Timestamp::MAX,
            self.last_lines[0].as_ref(),
            |row, mut lines| {
                for (line, end) in lines.iter_mut().zip(ends) {
                    line.take_if(|_| Some(row.time.floor(60)) <= end);
                }
                newest = Some(row.time);
                months.push(row.time, lines)
            },
        )
        .and_then(|()| months.flush())
        // Even after a failure, so that the lines which were written are not taken for Cumulus's.
        .and(newest.map_or(Ok(()), |time| self.store.put_cumulus_logged(time)))?;
        Ok(counted(&logs))
    }

    /// The station as it stood at its newest row, or `None` if it has none. `live` saves reading
    /// every day, if it is of that time.
    pub fn snapshot(&self, live: Option<&Snapshot>) -> Result<Option<Snapshot>> {
        let Some(newest) = self.store.newest_row()? else { return Ok(None) };
        let calendar = &self.settings.calendar;
        if let Some(live) = live.filter(|live| live.today.date == calendar.day_at(newest))
            && let Some(heard) = live.current.time.filter(|heard| *heard > newest.plus(-60))
        {
            return Ok(Some(Snapshot { now: heard.max(newest), ..live.clone() }));
        }
        stored(self.store, self.settings, newest).map(Some)
    }

    pub fn counted(&self) -> Counted {
        let mut logs = Logs::new(self.settings, Counters::Station);
        self.last_lines[0].iter().for_each(|last| logs.go_on_from(last));
        counted(&logs)
    }
}

pub(super) fn counted(logs: &Logs) -> Counted {
    let evaporation = logs.total(Evapotranspiration, Reset::Yearly);
    Counted { rain: logs.total(Rain, Reset::Never), evaporation }
}

/// The station at `time`, with all that is stored of that day: its extremes may be later than its
/// last row.
pub(super) fn stored(store: &Store, settings: &Arc<Settings>, time: Timestamp) -> Result<Snapshot> {
    let mut snapshot = store.snapshot(settings, time, Needs { system: false, ..Needs::ALL })?;
    if let Some(day) = store.day(snapshot.today.date)? {
        snapshot.today = Arc::new(day);
    }
    Ok(snapshot)
}

/// Brings the files up to what is stored.
pub fn update(
    settings: &Arc<Settings>,
    store: &Store,
    live: Option<&Snapshot>,
    now: Timestamp,
) -> Result<()> {
    let files = Files::open(settings, store, now)?;
    let Some(snapshot) = files.snapshot(live)? else { return Ok(()) };
    let counted = files.add_rows(&snapshot)?;
    let last = files.last_day.as_ref().map(|last| MetDay(last.time.utc().date()));
    let style = files.style_of(None);
    append::days(&files.data, settings, &style, snapshot.history.days(), |day| Some(day) > last)?;

    let spelling = Spelling::of(&files.data, settings, &files.style);
    let written = spelling.written.filter(|time| *time <= now.plus(crate::time::DAY));
    if written >= Some(snapshot.now.floor(1)) {
        return Ok(());
    }
    let since = written.map(|time| settings.calendar.day_at(time));
    records::write_past(&spelling, &snapshot, |period, _| Some(*period.days().end()) >= since)?;
    records::write_present(&spelling, &snapshot)?;
    today::write(&spelling, &snapshot, counted)
}

/// Copies Cumulus's files and settings into [`ORIGINALS`], unless that has been done.
pub fn copy_aside(settings: &Settings) -> Result<()> {
    let to = settings.folder.data().join(ORIGINALS);
    if to.exists() {
        return Ok(());
    }
    let data = DataFolder::open(&settings.folder, settings)?;
    let draft = Draft::beside(&to).in_file(&to)?;
    fs::create_dir(draft.path()).in_file(&to)?;
    let own = (!data.files.is_empty()).then(|| settings.folder.settings());
    for from in data.files.iter().map(|(_, path)| path).chain(&own) {
        let copy = draft.path().join(from.file_name().unwrap_or_default());
        fs::copy(from, &copy).context(format_args!(
            "copying {} to {}",
            from.display(),
            to.display()
        ))?;
        // Windows flushes only a file that can be written, and the copy may be read-only.
        let file = File::options().write(true).open(&copy).or_else(|_| File::open(&copy));
        file.and_then(|file| file.sync_all())
            .or_else(|it| if cfg!(windows) { Ok(()) } else { Err(it) })
            .in_file(&copy)?;
    }
    draft.place().in_file(&to)
}
