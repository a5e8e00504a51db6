//! A folder that Cumulus MX 5 opens and carries on from.

mod diary;
mod logs;
mod records;

use std::fs;
use std::path::Path;

use super::{Source, Written};
use crate::config::{edit, ini};
use crate::error::{Context, Result};
use crate::folder::{self, Folder};
use crate::formats::cumulus::{dayfile, line};
use crate::time::{MetDay, Rollover};
use crate::weather::{Day, History, Quantity, Sensor};

pub fn write(source: &Source, root: &Path) -> Result<Written> {
    let (settings, target) = (source.settings, Folder::new(root));
    let data = target.data();
    fs::create_dir_all(&data).in_file(&data)?;
    copy_settings(source, &target)?;
    let end = logs::write(source, &data)?;

    // MX goes on from the last row, and writes that day's line itself when the day is over.
    let after_days = source.days.iter().rfind(|day| has_weather(day)).map(|day| day.date);
    let row_day = end.time.map(|time| settings.calendar.day_at(time));
    let date = match (row_day, after_days) {
        (Some(open), last) if last.is_none_or(|last| last <= open) => open,
        (_, last) => last.map_or(*source.dates.end(), |last| last.plus(1)),
    };
    let today = source.days.iter().find(|day| day.date == date).cloned().unwrap_or(Day::new(date));
    let mut imported = source.store.imported_records()?;
    imported.retain(|known| source.dates.contains(&known.record.day));
    let days = source.days.iter().filter(|day| has_weather(day)).cloned().collect();
    let history = History::new(days, imported, date, settings);

    let lines = history.days().iter().zip(dayfile::chill_so_far(settings, history.days()));
    let lines = lines.map(|(day, chill)| dayfile::line(settings, day, chill) + line::END);
    folder::replace(&data.join("dayfile.txt"), lines.collect::<String>().as_bytes())?;
    for (name, text) in records::files(settings, &history, &today, &end) {
        folder::replace(&data.join(name), text.as_bytes())?;
    }
    diary::write(source, &data.join("diary.db"))?;
    Ok(Written { rows: end.rows, days: history.days().len(), notes: notes(source, &history, &end) })
}

/// False of a day that holds only the overlap from the days beside it.
fn has_weather(day: &Day) -> bool {
    use Quantity::{MidnightTemperature, NineAmTemperature, Sunshine};
    let overlaps = [MidnightTemperature, NineAmTemperature, Sunshine];
    day.stats().iter().any(|(sensor, _)| !overlaps.contains(&sensor.quantity))
}

/// The data files do not say what units and zone they are in, so the settings go with them.
fn copy_settings(source: &Source, target: &Folder) -> Result<()> {
    let (settings, own) = (source.settings, &source.settings.folder);
    let read = |path: &Path| folder::read_limited(path, ini::SIZE_LIMIT);
    folder::replace_private(&target.settings(), &read(&own.settings())?)?;
    if own.strings().exists() {
        folder::replace(&target.strings(), &read(&own.strings())?)?;
    }
    let first = source.days.first().map(|day| day.date);
    let started = settings.station.started.map(MetDay).or(first).map(|day| day.to_string());
    let mut changes = vec![
        ("Station", "TimeZone", settings.zone().name()),
        ("Program", "Locale", settings.locale.tag()),
    ];
    changes.extend(started.as_deref().map(|date| ("Station", "StartDateIso", date)));
    edit::save(&target.settings(), &changes)
}

fn notes(source: &Source, history: &History, end: &logs::End) -> Vec<String> {
    let mut notes = Vec::new();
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
    if !end.left_out.is_empty() {
        let names: Vec<_> = end.left_out.iter().map(Sensor::to_string).collect();
        notes.push(format!(
            "MX's logs have no place for {}; `export csv` has them",
            names.join(", ")
        ));
    }
    notes
}
