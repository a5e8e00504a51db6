//! What must be true of a Cumulus folder before its history starts a station.

use std::path::{Path, PathBuf};

use crate::config::paths::{self, DATA};
use crate::config::{Ini, Reader, Settings};
use crate::error::{Error, Result};
use crate::folder::Folder;
use crate::formats::cumulus::files::{self, Kind};
use crate::formats::cumulus::logs::Layout;
use crate::formats::text;
use crate::time::{DAY, Timelike, Timestamp, Zone};

/// The newest logs that are looked at. A year of them has both summer and winter time.
const LOGS: usize = 12;

/// Refuses a folder whose `DataPath` leads nowhere, which would start with no history.
pub fn check_data_path(root: &Path) -> Result<()> {
    let file = Folder::new(root).settings();
    let ini = Ini::load(&file).unwrap_or_default();
    match paths::moved(&Reader::new(&ini), &DATA) {
        Some(path) if paths::existing(root, &path).is_none() && files::list(root)?.is_empty() => {
            let advice = "connect that drive, correct DataPath, or put the files in `data`";
            let cause = format!(
                "[Program] DataPath: there is no folder {path:.200}, so no history was found; {advice}"
            );
            Err(Error::file(&file, cause))
        }
        _ => Ok(()),
    }
}

/// Refuses a zone that is not the one in which the files were written. To MX `TimeZone` only labels
/// the charts, and its files follow the computer's clock. `is_cumulus_own` says that the zone comes
/// from Cumulus's settings, and not from an owner who chose it for webtag.
pub fn check_zone(
    settings: &Settings,
    files: &[(Kind, PathBuf)],
    is_cumulus_own: bool,
    now: Timestamp,
) -> Result<()> {
    let (zone, computer, stamps) = (settings.zone(), Zone::system(), stamps(files));
    let misfit =
        |zone: &Zone| stamps.iter().find(|(_, time, offset)| !is_same(zone.offset(*time), *offset));
    let seasons = [0, 91, 182, 273].map(|days| now.plus(-days * DAY));
    let (problem, likely) = if let Some((path, time, offset)) = misfit(zone) {
        let log = path.file_name().unwrap_or_default().display();
        let (theirs, ours) = (from_utc(*offset), from_utc(zone.offset(*time)));
        let problem = format!("{log} was written at {theirs}, when that zone was at {ours}");
        (problem, misfit(&computer).is_none().then_some(&computer))
    } else if is_cumulus_own
        && stamps.is_empty()
        && seasons.iter().any(|it| zone.offset(*it) != computer.offset(*it))
    {
        let problem = format!(
            "this computer's is {}, and Cumulus logs by its computer's clock",
            computer.name()
        );
        (problem, None)
    } else {
        return Ok(());
    };
    let (name, example) = (zone.name(), likely.map_or("ZONE", Zone::name));
    Err(Error::new(format_args!(
        "the time zone in the settings is {name}, but {problem}. History would be hours out, so nothing \
         was imported. Run this again with `--timezone {example}`, naming the zone of the clock that \
         Cumulus ran by"
    )))
}

/// MX 5's lines have both the wall clock and Unix time. This gives the first of each recent log:
/// its file, its time, and the seconds by which the wall clock was ahead of UTC, within a day.
fn stamps(files: &[(Kind, PathBuf)]) -> Vec<(&Path, Timestamp, i32)> {
    let stamp = |line: &str| {
        let cells = text::cells(line, text::separator(line));
        let unix = cells.get(1)?.parse().ok().filter(|it| (100_000_000..1 << 33).contains(it))?;
        let (wall, time) =
            (text::clock(cells[0].rsplit(' ').next()?)?, Timestamp::from_seconds(unix));
        let ahead = wall.seconds - i64::from(time.utc().num_seconds_from_midnight());
        // No zone is more than 11 hours behind. Those over 13 ahead are the same within a day.
        Some((time, ((ahead + 11 * 3600 + 60).rem_euclid(DAY) - 11 * 3600 - 60) as i32))
    };
    let logs = files.iter().filter(|(kind, _)| *kind == Kind::Log(Layout::Main));
    let mut stamps: Vec<_> = logs
        .filter_map(|(_, path)| {
            let (time, offset) =
                text::first_lines(path, 5).ok()?.iter().find_map(|(_, line)| stamp(line))?;
            Some((path.as_path(), time, offset))
        })
        .collect();
    stamps.sort_by_key(|(_, time, _)| std::cmp::Reverse(*time));
    stamps.truncate(LOGS);
    stamps
}

/// The wall clock in a log has no seconds.
fn is_same(offset: i32, other: i32) -> bool {
    (i64::from(offset - other) + 120).rem_euclid(DAY) <= 240
}

fn from_utc(offset: i32) -> String {
    let minutes = (offset.abs() + 450) / 900 * 15;
    format!("UTC{}{:02}:{:02}", if offset < -450 { '-' } else { '+' }, minutes / 60, minutes % 60)
}
