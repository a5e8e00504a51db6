//! Every setting's row, gathered from the modules that read them, and what is made from them all.

mod check;
mod edit;
mod example;
pub mod form;
mod listing;
mod passwords;
#[cfg(test)]
mod tests;
mod units;

use std::sync::LazyLock;

pub use check::{check, not_acted_on};
pub use edit::{checked, save, tidy};
pub use example::{example, wrapped};
pub use listing::{Listed, list, nearest};

use crate::config::{self, Ini, Overrides, Reader, Row, Settings, pipeline};
use crate::error::Result;
use crate::folder::Folder;
use crate::{publish, station};

/// By the owner's task, and within that in the order of this list.
pub fn rows() -> &'static [Row] {
    static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
        let mut rows = [
            config::station::SETTINGS,
            &station::settings(),
            config::units::SETTINGS,
            config::locale::SETTINGS,
            config::default_site::SETTINGS,
            config::site::SETTINGS,
            config::tags::SETTINGS,
            pipeline::calibration::SETTINGS,
            pipeline::limits::SETTINGS,
            pipeline::wind::SETTINGS,
            pipeline::sky::SETTINGS,
            config::server::SETTINGS,
            config::cipher::SETTINGS,
            pipeline::SETTINGS,
            pipeline::snow::SETTINGS,
            config::paths::SETTINGS,
            config::alarms::SETTINGS,
            config::noaa::SETTINGS,
            config::graphs::SETTINGS,
            &publish::settings(),
            config::channels::SETTINGS,
        ]
        .concat();
        rows.sort_by_key(|row| row.group);
        rows
    });
    &ROWS
}

/// Reads the rows that [`Settings`] does not hold, so that their faults are found.
fn read_the_rest(settings: &Settings, reader: &Reader) {
    reader.get(&config::server::PASSWORD_HASH);
    station::read_settings(reader);
    publish::read_settings(settings, reader);
}

/// The row that a key belongs to.
pub fn row(section: &str, key: &str) -> Option<&'static Row> {
    rows().iter().find(|row| row.has_key(section, key))
}

/// A folder's settings, with the faults of every row. Values that were written for a unit which
/// the owner has since changed by hand are converted.
pub fn load(folder: &Folder, overrides: &Overrides) -> Result<Settings> {
    let mut settings = Settings::load(folder, overrides)?;
    if let Some(edited) = edit::after_change_by_hand(folder)? {
        let ini = Ini::parse(&folder.settings(), &edited.text);
        settings = Settings::new(folder, &ini, settings.strings.own, overrides);
        settings.converted = edited.notes;
    }
    Ok(completed(settings))
}

/// The settings, with the faults of every row.
pub fn completed(mut settings: Settings) -> Settings {
    let ini = settings.ini.clone();
    let reader = Reader::new(&ini);
    read_the_rest(&settings, &reader);
    passwords::check_key(&reader, &ini);
    let mut more = reader.warnings();
    more.retain(|warning| !settings.invalid.contains(warning));
    settings.invalid.extend(more);
    settings
}
