//! Writing the station's file.

use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter};
use std::path::Path;

use chrono::{Datelike, Timelike};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use super::contents::Contents;
use super::{DATABASE, FORMAT, LABEL, Label, MOST_DATABASE_BYTES, check_private};
use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::folder::Draft;
use crate::store::Store;
use crate::time::Timestamp;

/// A station's file that is whole and on the disk. It is removed unless its draft is placed.
pub struct Written {
    pub draft: Draft,
    /// What was left out, in sentences.
    pub notes: Vec<String>,
}

/// The usual name of a file that is made now.
pub fn file_name(settings: &Settings, now: Timestamp) -> String {
    let stamp = format!("{:?}", settings.zone().local(now.floor(1))).replace(':', "");
    format!("webtag-station-{stamp}.zip")
}

/// Writes the station beside `to`. The service may be running. `copy` is a copy of the database
/// that has just been made, if there is one, which spares the card another.
pub fn write(
    settings: &Settings,
    to: &Path,
    copy: Option<&Path>,
    now: Timestamp,
) -> Result<Written> {
    check_private(to.parent().unwrap_or(Path::new("")), settings)?;
    let Contents { mut files, notes, .. } = Contents::of(settings)?;
    let database = settings.folder.database();
    let has_history = database.exists() || Store::is_lost(&database);
    let fresh = (copy.is_none() && has_history).then(|| {
        let store = Store::open(&database)?;
        store.check().and_then(|()| store.copy_beside(to))
    });
    let fresh = fresh.transpose()?;
    if let Some(copy) = copy.or(fresh.as_ref().map(Draft::path)) {
        if copy.metadata().in_file(copy)?.len() > MOST_DATABASE_BYTES {
            let gib = MOST_DATABASE_BYTES >> 30;
            return Err(Error::file(&database, format_args!("it is past the limit of {gib} GiB")));
        }
        files.push((DATABASE.to_owned(), copy.to_owned()));
    }
    let (zone, locale) = (settings.zone().name().to_owned(), settings.locale.tag().to_owned());
    let label = Label { format: FORMAT, zone, locale };
    let draft = Draft::beside(to).in_file(to)?;
    let mut zip = ZipWriter::new(BufWriter::new(create_private(draft.path()).in_file(to)?));
    let options = options(settings, now);
    zip.start_file(LABEL, options).in_file(to)?;
    serde_json::to_writer(&mut zip, &label).in_file(to)?;
    for (name, path) in files {
        let mut file = match File::open(&path) {
            // The service removes a page or a report now and then.
            Err(cause) if cause.kind() == io::ErrorKind::NotFound && name != DATABASE => continue,
            opened => opened.in_file(&path)?,
        };
        let about = file.metadata().in_file(&path)?;
        let options = options.large_file(about.len() >= 1 << 31);
        #[cfg(unix)]
        let options = options.unix_permissions(std::os::unix::fs::MetadataExt::mode(&about));
        zip.start_file(name, options).in_file(to)?;
        io::copy(&mut file, &mut zip).in_file(to)?;
    }
    let file = zip.finish().in_file(to)?.into_inner().in_file(to)?;
    file.sync_all().in_file(to)?;
    Ok(Written { draft, notes })
}

fn options(settings: &Settings, now: Timestamp) -> SimpleFileOptions {
    let local = settings.zone().local(now);
    let [month, day, hour, minute] =
        [local.month(), local.day(), local.hour(), local.minute()].map(|it| it as u8);
    let time = DateTime::from_date_and_time(local.year() as u16, month, day, hour, minute, 0);
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
    options.last_modified_time(time.unwrap_or_default())
}

/// A new file that only its owner can read.
pub(super) fn create_private(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(path)
}
