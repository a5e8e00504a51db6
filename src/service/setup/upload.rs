//! Files that the browser sends in pieces, for a history that is on another computer.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::PoisonError;

use super::Guide;
use crate::error::{Context, Error, Result};

const MOST_BYTES: u64 = 4 << 30;
const MOST_FILES: u32 = 20_000;
const MOST_LEVELS: usize = 8;

#[derive(Default)]
pub struct Tally {
    bytes: u64,
    files: u32,
}

fn place(guide: &Guide) -> PathBuf {
    guide.folder.data().join("setup-upload")
}

/// Where an uploaded name is kept, which is never outside the uploads' own folder.
pub fn path(guide: &Guide, name: &str) -> Result<PathBuf> {
    let parts: Vec<_> = Path::new(name).components().collect();
    let is_plain = parts.iter().all(|part| matches!(part, Component::Normal(_)))
        && !name.contains(|it: char| it.is_control() || it == '\\');
    if !is_plain || !(1..=MOST_LEVELS).contains(&parts.len()) {
        let rule = format_args!("a name must be plain, and {MOST_LEVELS} levels deep at most");
        return Err(Error::new(format_args!("{name:?} cannot be uploaded: {rule}.")));
    }
    Ok(place(guide).join(name))
}

pub fn clear(guide: &Guide) -> Result<()> {
    *guide.uploaded.lock().unwrap_or_else(PoisonError::into_inner) = Tally::default();
    match fs::remove_dir_all(place(guide)) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(()),
        removed => removed.in_file(&place(guide)),
    }
}

/// Adds a piece to a file, which must have `offset` bytes so far.
pub fn append(guide: &Guide, name: &str, offset: u64, piece: &[u8]) -> Result<()> {
    let path = path(guide, name)?;
    let mut tally = guide.uploaded.lock().unwrap_or_else(PoisonError::into_inner);
    tally.bytes += piece.len() as u64;
    tally.files += u32::from(offset == 0);
    if tally.bytes > MOST_BYTES || tally.files > MOST_FILES {
        let limit = format!("{} GiB and {MOST_FILES} files", MOST_BYTES >> 30);
        return Err(Error::new(format_args!("An upload may have {limit} at most.")));
    }
    if fs::metadata(&path).map_or(0, |it| it.len()) != offset {
        return Err(Error::new(format_args!("A piece of {name} is missing. Send it again.")));
    }
    path.parent().map_or(Ok(()), fs::create_dir_all).in_file(&path)?;
    let file = File::options().create(true).append(true).open(&path);
    file.and_then(|mut file| file.write_all(piece)).in_file(&path)
}
