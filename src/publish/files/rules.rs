//! Which files go to a destination, and where.

use std::collections::BTreeSet;

use crate::config::{Reader, Setting};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Files {
    pub folder: String,
    pub realtime: bool,
    /// Interval and end-of-day pages.
    pub interval: bool,
    /// The folder for NOAA reports, if they are sent.
    pub reports: Option<String>,
    /// Whether Cumulus's extra web files are sent: the realtime ones, and the rest.
    pub realtime_extras: bool,
    pub interval_extras: bool,
    /// Cumulus's own data files that are switched off, in lower case and without an ending.
    pub withheld: BTreeSet<String>,
    /// Write under a temporary name, then rename.
    pub rename: bool,
    pub delete_first: bool,
}

pub fn within(folder: &str, name: &str) -> String {
    match folder {
        "" => name.to_owned(),
        _ => format!("{}/{name}", folder.trim_end_matches(['/', '\\'])),
    }
}

/// MX has a switch for each of its data files, such as `FTP-tempdata` or `RealtimeTxtCopy`.
pub fn withheld(
    reader: &Reader,
    named: &Setting<bool>,
    realtime: &Setting<bool>,
) -> BTreeSet<String> {
    let files = reader.parts(named).into_iter().map(|file| (file, named));
    let all = files.chain(REALTIME_FILES.iter().map(|file| (*file, realtime)));
    let off = all.filter(|(file, switch)| !reader.at(file).get(switch));
    off.map(|(file, _)| file.to_ascii_lowercase()).collect()
}

pub const REALTIME_FILES: &[&str] = &["Realtime", "RealtimeGauges"];
