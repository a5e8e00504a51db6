//! Which of a station folder's files go into its backup: all but those known to be of no use.

use std::fs;
use std::path::{Path, PathBuf};

use super::{MOST_FILES, MOST_OTHER_BYTES, resolved};
use crate::config::Settings;
use crate::error::{Context, Error, Result};

/// Cumulus's own program, backups and logs, and what belongs to the file system or to tools.
const SKIPPED_FOLDERS: [&str; 7] =
    ["backup", "MXdiags", "interface", "runtimes", "lost+found", ".git", "node_modules"];
const SKIPPED_ENDINGS: [&str; 7] = ["dll", "exe", "so", "pdb", "dylib", "deb", "log"];
/// Deeper than this is taken for a loop of links.
const DEEPEST: usize = 32;

#[derive(Default)]
pub struct Contents {
    /// Each file's name in the zip, and its path.
    pub files: Vec<(String, PathBuf)>,
    /// What the owner would expect to be in it and is not, in sentences.
    pub notes: Vec<String>,
    bytes: u64,
}

impl Contents {
    pub fn of(settings: &Settings) -> Result<Self> {
        let (mut contents, root) = (Self::default(), settings.folder.root());
        contents.add_folder(&Path::new(".").join(root), "")?;
        let reports = settings.folder.reports();
        if reports.is_dir()
            && !resolved(&reports).starts_with(resolved(root))
            && !reports.is_symlink()
        {
            contents.add_folder(&reports, "Reports/")?;
        }
        for entry in settings.ini.entries() {
            let (path, key) = (Path::new(&entry.value), &entry.key);
            let is_key = key.ends_with("File") && path.is_absolute() && path.is_file();
            if is_key && !resolved(path).starts_with(resolved(root)) {
                contents.leave_out(
                    path,
                    &format!("{key} names it, but it is outside the station's folder"),
                );
            }
        }
        contents.files.sort();
        contents.files.dedup_by(|a, b| a.0 == b.0);
        Ok(contents)
    }

    /// `prefix` is the folder's name in the zip, with a `/` after it unless it is the top.
    fn add_folder(&mut self, dir: &Path, prefix: &str) -> Result<()> {
        for entry in fs::read_dir(dir).in_file(dir)? {
            let entry = entry.in_file(dir)?;
            let (path, name) = (entry.path(), entry.file_name());
            let Some(name) = name.to_str().filter(|name| !name.contains(['\\', ':'])) else {
                self.leave_out(&path, "its name would not work on every computer");
                continue;
            };
            // A page that is being replaced may be gone by now, and a link may lead nowhere.
            let Ok(about) = fs::metadata(&path) else { continue };
            if !is_wanted(prefix, name, about.is_dir()) {
                continue;
            }
            let is_link = entry.file_type().is_ok_and(|kind| kind.is_symlink());
            let is_own = prefix.is_empty()
                && ["data", "templates", "Reports"].iter().any(|it| it.eq_ignore_ascii_case(name));
            if about.is_file() {
                self.add_file(format!("{prefix}{name}"), path, about.len())?;
            } else if about.is_dir()
                && (is_link && !is_own || prefix.matches('/').count() >= DEEPEST)
            {
                self.leave_out(&path, "it is a link to another folder");
            } else if about.is_dir() {
                let name = if name.eq_ignore_ascii_case("data") && prefix.is_empty() {
                    "data"
                } else {
                    name
                };
                self.add_folder(&path, &format!("{prefix}{name}/"))?;
            }
        }
        Ok(())
    }

    fn add_file(&mut self, name: String, path: PathBuf, bytes: u64) -> Result<()> {
        self.bytes += bytes;
        // The label and the database count too.
        if self.files.len() + 2 >= MOST_FILES || self.bytes > MOST_OTHER_BYTES {
            let gib = MOST_OTHER_BYTES >> 30;
            return Err(Error::file(
                &path,
                format_args!(
                    "the station's folder holds more than the limit of {MOST_FILES} files or {gib} GiB, \
                 apart from its database; move out what is not the station's"
                ),
            ));
        }
        self.files.push((name, path));
        Ok(())
    }

    fn leave_out(&mut self, path: &Path, why: &str) {
        self.notes
            .push(format!("{} is left out: {why}. Keep a copy of it yourself.", path.display()));
    }
}

fn is_wanted(prefix: &str, name: &str, is_folder: bool) -> bool {
    let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
    let is_one_of = |text: &str, list: &[&str]| list.iter().any(|it| it.eq_ignore_ascii_case(text));
    let is_station_file = name.starts_with("webtag-station") && is_one_of(ending, &["zip", "json"]);
    match prefix {
        _ if name.starts_with(".webtag-") || is_station_file => false,
        "" if is_folder => !is_one_of(name, &SKIPPED_FOLDERS),
        "" => !is_one_of(ending, &SKIPPED_ENDINGS) && !is_one_of(ending, &["zip", "db"]),
        // Cumulus's logs are in the database already.
        "data/" => {
            !is_folder
                && !name.starts_with("webtag.db")
                && !is_one_of(ending, &["txt", "lock", "address", "db", "zip"])
        }
        _ => true,
    }
}
