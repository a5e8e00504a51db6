//! Other programs' history, into the store. One folder a program; the source is only ever read.
//!
//! Each reader hands rows to an [`Intake`], which does what they share: it checks values, sums up
//! days, and settles overlaps with what is stored.

mod climate;
pub mod cumulus;
mod datags;
mod detect;
mod follow;
mod intake;
mod options;
mod own;
mod server;
mod setting;
mod setup;
mod spool;
mod sqlite;
mod summary;
pub mod tables;
pub mod weatherlink;
pub mod weewx;

use std::path::Path;

use cumulus::takeover;
use detect::Format;
pub use follow::take_new;
pub use intake::{Claim, Intake};
pub use options::{Options, Prefer};
use setup::Setup;
pub use summary::Summary;

use crate::config::{Overrides, Settings};
use crate::error::{Context, Result};
use crate::folder::{Draft, Folder};
use crate::formats::cumulus::files;
use crate::store::Store;
use crate::time::{Date, MetDay, Timestamp};

/// Is told the stage, and how much of how much is done.
pub type Progress<'a> = &'a dyn Fn(&'static str, u64, u64);

/// Imports a file, a folder or a server's address into a station folder. A folder with no
/// settings gets those of the source.
pub fn import(
    folder: &Folder,
    overrides: &Overrides,
    source: &Path,
    options: &Options,
    progress: Progress,
) -> Result<Summary> {
    takeover::check_data_path(source)?;
    let format = Format::of(source, options)?;
    let setup = Setup::new(folder, source, &format)?;
    let settings = setup.settings(overrides)?;
    if let Format::Cumulus(files) = &format
        && overrides.zone.is_none()
        && !folder.database().exists()
    {
        let theirs = cumulus::home(source).map(|home| home.settings().canonicalize().ok());
        let is_in_place = source.is_dir()
            && theirs.is_some_and(|theirs| theirs == folder.settings().canonicalize().ok());
        takeover::check_zone(&settings, files, setup.brings_zone || is_in_place, options.now)?;
    }
    let mut summary = store(&settings, source, &format, options, progress)?;
    summary.others.extend(setup.taken.clone());
    summary.warnings.extend(settings.warnings().map(ToString::to_string));
    let brought_anything = !summary.is_empty() || !setup.taken.is_empty();
    if brought_anything && !options.dry_run {
        setup.save()?;
    }
    Ok(summary)
}

/// Refuses a first start in a Cumulus folder whose history would be missed, or put at wrong times.
pub fn check_takeover(settings: &Settings, overrides: &Overrides, now: Timestamp) -> Result<()> {
    let root = settings.folder.root();
    takeover::check_data_path(root)?;
    match files::list(root)? {
        files if files.is_empty() || overrides.zone.is_some() => Ok(()),
        files => takeover::check_zone(settings, &files, true, now),
    }
}

/// Whether Cumulus has kept any history in this folder.
pub fn holds_cumulus_data(folder: &Folder) -> bool {
    files::list(folder.root()).is_ok_and(|files| !files.is_empty())
}

/// Imports the history that Cumulus left in the station's own folder, and logs the outcome.
pub fn first_start(settings: &Settings, now: Timestamp) -> Result<()> {
    tracing::info!("importing Cumulus's history, which is done only once");
    let summary = cumulus_history(settings, &settings.folder, now, &|_, _, _| {})?;
    summary.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));
    tracing::info!("{summary}");
    Ok(())
}

/// Imports a Cumulus folder's history, and none of its settings.
pub fn cumulus_history(
    settings: &Settings,
    source: &Folder,
    now: Timestamp,
    progress: Progress,
) -> Result<Summary> {
    let format = Format::Cumulus(files::list(source.root())?);
    store(settings, source.root(), &format, &Options { now, ..Options::default() }, progress)
}

fn store(
    settings: &Settings,
    source: &Path,
    format: &Format,
    options: &Options,
    progress: Progress,
) -> Result<Summary> {
    let path = settings.folder.database();
    let is_new = !options.dry_run && !path.exists();
    let draft = is_new.then(|| Draft::beside(&path)).transpose().in_file(&path)?;
    let mut store = draft.as_ref().map_or_else(|| Store::open_or_empty(&path), Store::in_draft)?;
    // A database whose days cannot be read fails below, with the advice that fits.
    let mut climate = climate::Months::default();
    store
        .days(MetDay(Date::MIN)..=MetDay(Date::MAX))
        .iter()
        .flatten()
        .for_each(|day| climate.add(day));
    let weather = |intake: &mut Intake| match format {
        Format::Cumulus(files) => cumulus::read(source, files, intake),
        Format::WeatherLink(files, station) => weatherlink::read(files, station.as_deref(), intake),
        Format::Weewx(archive, _) => weewx::read_file(archive, intake),
        Format::Tables(files) => tables::read(files, intake),
        Format::Server(address) => server::read(address, intake),
        Format::DataGs(_) | Format::Own(_) => Ok(()),
    };
    let read = |store: &mut Store| match format {
        Format::DataGs(files) => datags::read(files, store, settings, options, progress),
        Format::Own(path) => own::read(path, store, settings, options, progress),
        _ => Intake::run(store, settings, options, progress, weather),
    };
    let read = if options.dry_run {
        read(&mut store)
    } else {
        // A server's address may hold a password.
        let name = source.file_name().filter(|_| !matches!(format, Format::Server(_)));
        let from = name.map(|name| format!(" from {}", name.display())).unwrap_or_default();
        let entry = format!("imported {}{from}", format.name());
        store.follow_calendar(settings).and_then(|_| store.import(&entry, options.now, read))
    };
    match (&read, draft) {
        (Ok(summary), Some(draft)) if !summary.is_empty() => store.keep_draft(draft, &path)?,
        // Windows cannot remove the draft while it is open.
        (_, Some(_draft)) => drop(store),
        (_, None) => {}
    }
    let mut summary = Summary { format: format.name(), dry_run: options.dry_run, ..read? };
    summary.years = summary.months.years(&settings.units);
    summary.warnings.extend(summary.months.doubts(&climate, &settings.units));
    Ok(summary)
}
