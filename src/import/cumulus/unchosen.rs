//! The settings that a station made by `init` takes from the Cumulus folder that it imports.

use crate::config::station::{ALTITUDE, IN_FEET, LATITUDE, LONGITUDE};
use crate::config::{Entry, Ini, Row, graphs, noaa, site, station, units};

/// Cumulus's entries for the place, the days, the units and the reports, where `own` still has what
/// `init` wrote or nothing.
pub fn taken(own: &Ini, theirs: &Ini, has_history: bool) -> Vec<Entry> {
    let value = |row: &Row| own.get(row.section, row.key);
    let is_untouched = |row: &Row| value(row) == row.example;
    let position = [LATITUDE.row, LONGITUDE.row, ALTITUDE.row, IN_FEET.row];
    let is_placed = !position[..2].iter().all(is_untouched);
    // Only `init` writes this key, which Cumulus does not have.
    if value(&site::GRAPH_MINUTES.row).is_none() || (is_placed && has_history) {
        return Vec::new();
    }
    // An owner who gave the place was asked for the units too, and one who has written a level
    // wrote it in them.
    let has_levels = own.entries().iter().any(|it| {
        ["Offsets", "Corrections", "Alarms", "NOAA"]
            .iter()
            .any(|name| it.section.eq_ignore_ascii_case(name))
    });
    let takes_units = !is_placed && !has_levels;
    let main_units = [units::TEMPERATURE.row, units::RAIN.row];
    let has_their_units = takes_units && main_units.iter().all(is_untouched);
    let takes_position = position.iter().all(is_untouched);
    let lists = [station::SETTINGS, noaa::SETTINGS, graphs::SETTINGS];
    let rows = lists.into_iter().chain(takes_units.then_some(units::SETTINGS)).flatten();
    let rows: Vec<_> = rows
        .filter(|row| row.measure.is_none() || has_their_units)
        .filter(|row| takes_position || position.iter().all(|it| it.key != row.key))
        .chain([&crate::config::locale::LOCALE.row])
        .collect();
    let is_open = |it: &&Entry| {
        let row = rows.iter().find(|row| row.has_key(&it.section, &it.key));
        let written = own.get(&it.section, &it.key);
        row.is_some_and(|row| written.is_none() || written == row.example)
            && !it.value.is_empty()
            && written != Some(&it.value)
    };
    theirs.counting().filter(is_open).cloned().collect()
}
