//! Another database of webtag's, or a backup of one, damaged or not.

use std::path::Path;

use super::summary::Tally;
use super::{Intake, Options, Progress, Summary};
use crate::config::Settings;
use crate::error::Result;
use crate::store::backup::Salvage;
use crate::store::{Store, Table};
use crate::time::{Date, MetDay, Timestamp};

pub fn read(
    path: &Path,
    store: &mut Store,
    settings: &Settings,
    options: &Options,
    progress: Progress,
) -> Result<Summary> {
    let salvage = Salvage::of(path)?;
    salvage.rebuild_days(settings)?;
    let (source, calendar) = (&salvage.store, &settings.calendar);
    let undivided = source.regroup(settings)?;
    let mut summary = Intake::run(store, settings, options, progress, |intake| {
        // Its days are taken as they are, since they hold the corrections and the extremes that
        // fell between rows.
        let days = source.days(MetDay(Date::MIN)..=MetDay(Date::MAX))?;
        let count = days.len() as u64;
        for (day, done) in days.into_iter().zip(1..) {
            let span = calendar.start(day.date).plus(1)..=calendar.end(day.date);
            intake.whole_day(day, source.rows(Table::Archive, span)?, path)?;
            progress("days", done, count);
        }
        let minutes = source.rows(Table::Minute, Timestamp::MIN..=options.now)?;
        intake.minutes_as_they_are(minutes);
        intake.records(source.imported_records()?)?;
        intake.diary(source.diary()?)
    })?;
    let (taken, all) = store.import_channels(source, options.dry_run)?;
    summary.channel_rows = Tally { taken, same: all.saturating_sub(taken), ..Tally::default() };
    let mut warn = |text: String| summary.warnings.push(format!("{}: {text}", path.display()));
    if salvage.is_damaged {
        warn("it is damaged, and all that can still be read was taken".into());
    }
    salvage.losses(Timestamp::MIN, settings.zone()).into_iter().for_each(&mut warn);
    if let Some((first, last)) = undivided.first().zip(undivided.last()) {
        warn(format!(
            "its days start at another time, and {} of them, from {first} to {last}, have too few \
             rows to regroup",
            undivided.len()
        ));
    }
    Ok(summary)
}
