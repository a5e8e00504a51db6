//! Cumulus's files: a new folder that MX 5 goes on from, and a station folder's own, kept current.

mod append;
mod diary;
mod ini;
mod live;
pub mod logs;
mod mend;
mod minutes;
mod records;
mod today;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::sync::Arc;

use base64::Engine;
pub use live::{ORIGINALS, copy_aside, update};
use logs::{Counters, LAYOUTS, Logs};
pub use mend::correcting;

use super::{Source, Written};
use crate::config::edit;
use crate::config::ini::SIZE_LIMIT;
use crate::error::{Context, Result};
use crate::folder::{self, Folder};
use crate::formats::cumulus::data_folder::DataFolder;
use crate::formats::cumulus::line;
use crate::formats::cumulus::style::Style;
use crate::store::Table;
use crate::time::{DAY, MetDay, Rollover, Timestamp};
use crate::weather::Quantity::{self, OpticalRain, Rain, Snowfall, StormRain};
use crate::weather::{Day, History, Kept, Sensor, Snapshot};

pub fn write(source: &Source, root: &Path) -> Result<Written> {
    let (settings, target) = (source.settings, Folder::new(root));
    fs::create_dir_all(target.data()).in_file(root)?;
    copy_settings(source, &target)?;
    let data = DataFolder::open(&target, settings)?;

    let (mut rows, mut last, mut left_out) = (0, None, BTreeSet::new());
    let mut logs = Logs::new(settings, Counters::Summed);
    let mut months = append::Months::new(&data, settings, LAYOUTS.map(|_| Style::MX5));
    logs.each(source.store, source.times(), None, |row, lines| {
        (rows, last) = (rows + 1, Some(row.time));
        left_out.extend(row.values.others().iter().map(|(sensor, _)| *sensor));
        months.push(row.time, lines)
    })?;
    months.flush()?;
    // These are worked out, or go into today.ini and the logs' totals.
    left_out.retain(|it: &Sensor| {
        let has_place =
            logs.has_column(*it) || [StormRain, OpticalRain, Snowfall].contains(&it.quantity);
        it.quantity.kept() == Kept::Extra && !has_place
    });

    let newest = source.store.newest_row()?.map(|it| it.min(*source.times().end()));
    let week = newest.map_or(Timestamp::MIN, |it| it.plus(-7 * DAY)).max(*source.times().start());
    let minutes = source.store.rows(Table::Minute, week..=*source.times().end())?;
    let snapshot = at_the_end(source, last.max(minutes.last().map(|row| row.time)))?;
    let mut counted = live::counted(&logs);
    let unlogged = minutes.iter().filter(|row| Some(row.time) > last);
    counted.rain += unlogged.filter_map(|row| row.values.get(Rain)).sum::<f64>();
    counted.rain = snapshot.current.rain_counter.unwrap_or(counted.rain);

    let (history, spelling) = (&snapshot.history, ini::Spelling::of(&data, settings, &Style::MX5));
    folder::replace(&data.file("dayfile.txt"), b"")?;
    append::days(&data, settings, &Style::MX5, history.days(), |_| true)?;
    records::write_past(&spelling, &snapshot, |_, _| true)?;
    records::write_present(&spelling, &snapshot)?;
    today::write(&spelling, &snapshot, counted)?;
    minutes::write(&snapshot, &minutes, counted.rain, &data.file("cumulusmx.db"))?;
    diary::write(source, &data.file("diary.db"))?;
    Ok(Written { rows, days: history.days().len(), notes: notes(source, &snapshot, &left_out) })
}

/// The station as MX will find it, with only the days that are exported. MX goes on from the `last`
/// row, and writes that day's line itself when the day is over.
fn at_the_end(source: &Source, last: Option<Timestamp>) -> Result<Snapshot> {
    let (settings, calendar) = (Arc::new(source.settings.clone()), &source.settings.calendar);
    let days: Vec<_> = source.days.iter().filter(|day| day.is_recorded()).cloned().collect();
    let date = match (last.map(|time| calendar.day_at(time)), days.last().map(|day| day.date)) {
        (Some(open), last) if last.is_none_or(|last| last <= open) => open,
        (_, last) => last.map_or(*source.dates.end(), |last| last.plus(1)),
    };
    let start = calendar.start(date);
    let mut snapshot =
        live::stored(source.store, &settings, last.map_or(start, |it| it.max(start)))?;
    let today = source.days.iter().find(|day| day.date == date).cloned();
    snapshot.today = Arc::new(today.unwrap_or(Day::new(date)));
    let mut imported = source.store.imported_records()?;
    imported.retain(|known| source.dates.contains(&known.record.day));
    snapshot.history = Arc::new(History::new(days, imported, date, &settings));
    Ok(snapshot)
}

/// The data files do not say what units and zone they are in, so the settings go with them.
fn copy_settings(source: &Source, target: &Folder) -> Result<()> {
    let (settings, own) = (source.settings, &source.settings.folder);
    let read = |path: &Path| folder::read_limited(path, SIZE_LIMIT);
    folder::replace_private(&target.settings(), &read(&own.settings())?)?;
    if own.strings().exists() {
        folder::replace(&target.strings(), &read(&own.strings())?)?;
    }
    // MX does not start without the key to its passwords.
    let [key, copy] = [own, target].map(Folder::key);
    let mut fresh = [0; 32];
    getrandom::fill(&mut fresh).in_file(&copy)?;
    let fresh = base64::engine::general_purpose::STANDARD.encode(fresh).into_bytes();
    folder::replace_private(&copy, &if key.exists() { read(&key)? } else { fresh })?;
    let first = source.days.first().map(|day| day.date);
    let started = settings.station.started.map(MetDay).or(first).map(|day| day.to_string());
    let mut changes = vec![
        ("Station", "TimeZone", settings.zone().name()),
        ("Program", "Locale", settings.locale.tag()),
    ];
    changes.extend(started.as_deref().map(|date| ("Station", "StartDateIso", date)));
    for (key, usual) in [("DataPath", "data"), ("ReportsPath", "Reports")] {
        changes.extend(settings.ini.get("Program", key).map(|_| ("Program", key, usual)));
    }
    edit::save(&target.settings(), &changes)
}

fn notes(source: &Source, s: &Snapshot, left_out: &BTreeSet<Sensor>) -> Vec<String> {
    let (mut notes, history) = (Vec::new(), &s.history);
    let Rollover { minutes, .. } = source.settings.calendar.rollover;
    if ![0, 9 * 60].contains(&minutes) {
        notes.push(
            "MX starts its days only at midnight or 9 am: change RolloverHour before it runs"
                .into(),
        );
    }
    for quantity in [Quantity::Temperature, Quantity::Pressure, Quantity::WindGust, Quantity::Rain]
    {
        let lacking = history.days().iter().filter(|day| day.stat(quantity).is_none()).count();
        if lacking > 0 {
            let (name, filler) = (quantity.about().to_lowercase(), line::filler(quantity));
            notes.push(format!(
                "{lacking} days have no {name}; MX needs a number, so they hold {filler}"
            ));
        }
    }
    if s.current.rain_counter.is_none() && s.today.total(Rain).is_some() {
        notes.push("the station's own rain counter is not known, so check the rain of the day on which MX starts".into());
    }
    if !left_out.is_empty() {
        let names: Vec<_> = left_out.iter().map(Sensor::to_string).collect();
        notes.push(format!(
            "MX's logs have no place for {}; `export csv` has them",
            names.join(", ")
        ));
    }
    notes
}
