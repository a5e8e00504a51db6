//! Compressed files that are named after their content, so that backups can share them.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use ring::digest::{SHA256, digest};

use crate::error::{Context, Result};
use crate::folder::{self, Draft};

/// The most that one piece, or one backup's list of them, may unpack to.
const MOST_BYTES: u64 = 64 << 20;
/// Hexadecimal digits in a name.
const NAME_LENGTH: usize = 32;

/// The folder `pieces`, beside the backups.
pub struct Pieces(PathBuf);

impl Pieces {
    pub fn within(backups: &Path) -> Self {
        Self(backups.join("pieces"))
    }

    /// Keeps other writers out until it is dropped, since a piece that no finished backup lists
    /// yet would be taken for unused.
    pub fn lock(&self) -> Result<File> {
        fs::create_dir_all(&self.0).in_file(&self.0)?;
        folder::sweep(&self.0);
        let path = self.0.join("lock");
        let file = File::options().create(true).append(true).open(&path).in_file(&path)?;
        file.lock().in_file(&path).map(|()| file)
    }

    /// Stores bytes unless they are there, and returns their name. Writing a damaged piece again
    /// mends every backup that shares it.
    pub fn put(&self, bytes: &[u8]) -> Result<String> {
        let name = name_of(bytes);
        if self.get(&name).is_none() {
            write_compressed(&self.0.join(&name), bytes)?;
        }
        Ok(name)
    }

    /// `None` if it is missing or damaged.
    pub fn get(&self, name: &str) -> Option<Vec<u8>> {
        let bytes = read_compressed(&self.0.join(is_name(name).then_some(name)?)).ok()?;
        (name_of(&bytes) == name).then_some(bytes)
    }

    /// Removes every other piece, and returns the size of those that stay.
    pub fn keep_only(&self, wanted: &BTreeSet<String>) -> Result<u64> {
        let mut bytes = 0;
        for entry in fs::read_dir(&self.0).in_file(&self.0)?.flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if wanted.contains(&name) {
                bytes += entry.metadata().map_or(0, |about| about.len());
            } else if is_name(&name) {
                fs::remove_file(entry.path()).in_file(&entry.path())?;
            }
        }
        Ok(bytes)
    }
}

fn is_name(name: &str) -> bool {
    name.len() == NAME_LENGTH && name.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn name_of(bytes: &[u8]) -> String {
    let sum = digest(&SHA256, bytes);
    sum.as_ref()[..NAME_LENGTH / 2].iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn write_compressed(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || {
        let draft = Draft::unswept(path)?;
        let mut file = GzEncoder::new(File::create(draft.path())?, Compression::default());
        file.write_all(bytes)?;
        file.finish()?.sync_all()?;
        draft.place()
    };
    write().in_file(path)
}

pub fn read_compressed(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    GzDecoder::new(File::open(path)?).take(MOST_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}
