//! The whole station as one file: an ordinary zip of its folder, with a sound copy of the database.
//!
//! It holds the passwords, so only its owner may read it, and it is never put where it would be
//! published.

mod contents;
mod restore;
mod write;

use std::path::{Component, Path, PathBuf};

pub use restore::{is_station_file, restore};
use serde::{Deserialize, Serialize};
pub use write::{Written, file_name, write};

use crate::config::Settings;
use crate::error::{Error, Result};

/// The entry that says what the file is.
const LABEL: &str = "webtag-station.json";
const DATABASE: &str = "data/webtag.db";
const FORMAT: u32 = 1;

const MOST_FILES: usize = 50_000;
const MOST_DATABASE_BYTES: u64 = 16 << 30;
/// For all the other files together.
const MOST_OTHER_BYTES: u64 = 2 << 30;

/// The usual names of folders that web servers publish.
const WEB_ROOTS: [&str; 6] = ["public_html", "www", "wwwroot", "htdocs", "httpdocs", "web"];

#[derive(Serialize, Deserialize)]
struct Label {
    format: u32,
    /// What the station ran under, which may have been only the computer's own.
    zone: String,
    locale: String,
}

/// Refuses a folder on this computer whose files could be served or uploaded.
pub fn check_private(dir: &Path, settings: &Settings) -> Result<()> {
    let (folder, dir) = (&settings.folder, resolved(dir));
    let copies = [("FTP site", "LocalCopyFolder"), ("NOAA", "CopyDirectory")]
        .map(|(section, key)| settings.ini.get(section, key).filter(|path| !path.is_empty()));
    let copies = copies.into_iter().flatten().map(|path| folder.root().join(path));
    let own = [folder.web(), folder.templates(), folder.reports()];
    let mut published = own.into_iter().chain(copies).map(|path| resolved(&path));
    // The station itself may live under such a name, and is not published for that.
    let rest = dir.strip_prefix(resolved(folder.root())).unwrap_or(&dir);
    if published.any(|path| dir.starts_with(path)) || is_web_root(&rest.to_string_lossy()) {
        return Err(Error::file(&dir, PUBLISHED));
    }
    Ok(())
}

/// Why a folder is refused.
pub const PUBLISHED: &str = "this folder is part of a web site, and the station's file holds your passwords; choose another";

/// Whether a path, here or on a server, leads through a folder that web servers usually publish.
pub fn is_web_root(path: &str) -> bool {
    path.split(['/', '\\']).any(|part| WEB_ROOTS.iter().any(|root| part.eq_ignore_ascii_case(root)))
}

/// Where a path leads, through any links, even if its end does not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let mut real = PathBuf::new();
    for part in std::path::absolute(Path::new(".").join(path)).unwrap_or_default().components() {
        if part == Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
            real = real.canonicalize().unwrap_or(real);
        }
    }
    real
}
