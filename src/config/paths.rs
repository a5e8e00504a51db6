//! The folders that MX lets an owner move.

use std::path::{Path, PathBuf};

use super::{Ini, Reader, Setting, settings};
use crate::folder::{Folder, find};

settings! {
    pub SETTINGS;
    ["Program", System, "Stored data", text().file_only()]
    /// The folder of Cumulus's own dayfile, logs and record files. webtag's database and backups
    /// stay in `data`.
    pub DATA: String = "DataPath", "Cumulus's data folder", default("data");
    /// The folder in which the NOAA reports are saved. Whatever is in it is served at /Reports/.
    pub REPORTS: String = "ReportsPath", "Folder of reports", default("Reports");
}

/// The folder, with its parts where the settings put them.
pub fn read(reader: &Reader, folder: &Folder) -> Folder {
    let root = folder.root();
    let data = moved(reader, &DATA).and_then(|written| {
        let found = existing(root, &written);
        if found.is_none() {
            reader
                .warn(&DATA, format_args!("there is no folder {written:.200}, so `data` is used"));
        }
        found
    });
    let reports = moved(reader, &REPORTS).and_then(|written| {
        let new = || Some(root.join(&written)).filter(|it| is_local(&written) && can_be_made(it));
        let found = existing(root, &written).or_else(new);
        let private = [root.to_owned(), folder.data()];
        let problem = match &found {
            None => "is not a folder on this computer",
            Some(path) if private.iter().any(|it| holds(path, it)) => {
                "holds the station's own files, which must not be served"
            }
            Some(_) => return found,
        };
        reader.warn(&REPORTS, format_args!("{written:.200} {problem}, so `Reports` is used"));
        None
    });
    folder.clone().moved(data, reports)
}

/// The same, for a folder whose settings are not at hand.
pub fn of(root: &Path) -> Folder {
    let folder = Folder::new(root);
    read(&Reader::new(&Ini::load(&folder.settings()).unwrap_or_default()), &folder)
}

/// The path with forward slashes, unless it is the usual one.
pub fn moved(reader: &Reader, setting: &Setting<String>) -> Option<String> {
    let written = reader.given(setting)?.trim_matches('"').replace('\\', "/");
    let plain = written.trim_start_matches("./").trim_end_matches('/');
    (!plain.eq_ignore_ascii_case(setting.row.default)).then_some(written)
}

/// The folder itself, or else one of its name in the station folder, as after a move from another computer.
pub fn existing(root: &Path, written: &str) -> Option<PathBuf> {
    let name = written.trim_end_matches('/').rsplit('/').next().filter(|name| !name.is_empty());
    [Some(root.join(written)), name.map(|name| find(root, name))]
        .into_iter()
        .flatten()
        .find(|it| it.is_dir())
}

/// A drive letter means nothing outside Windows.
fn is_local(written: &str) -> bool {
    cfg!(windows) || !written.contains(':')
}

fn can_be_made(path: &Path) -> bool {
    path.is_relative() && !path.components().any(|it| it.as_os_str() == "..")
        || path.parent().is_some_and(Path::is_dir)
}

fn holds(outer: &Path, inner: &Path) -> bool {
    let real = |path: &Path| path.join(".").canonicalize().ok();
    real(outer).zip(real(inner)).is_some_and(|(outer, inner)| inner.starts_with(outer))
}
