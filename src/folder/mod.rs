//! Where things are in a station folder, and how files in it are replaced.

mod draft;

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub use draft::{Draft, rename, sweep};

use crate::error::{Context, Error, Result};

/// A station folder. Nothing in it need exist yet.
#[derive(Debug, Clone)]
pub struct Folder {
    root: PathBuf,
    /// Where the settings put these, if not in the usual places.
    cumulus_data: Option<PathBuf>,
    reports: Option<PathBuf>,
}

impl Folder {
    pub fn new(root: impl Into<PathBuf>) -> Self {
        Self { root: root.into(), cumulus_data: None, reports: None }
    }

    pub fn moved(self, cumulus_data: Option<PathBuf>, reports: Option<PathBuf>) -> Self {
        Self { cumulus_data, reports, ..self }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// `Cumulus.ini`
    pub fn settings(&self) -> PathBuf {
        find(&self.root, "Cumulus.ini")
    }

    /// `strings.ini`
    pub fn strings(&self) -> PathBuf {
        find(&self.root, "strings.ini")
    }

    /// `UniqueId.txt`, the key to the passwords that MX has encrypted.
    pub fn key(&self) -> PathBuf {
        find(&self.root, "UniqueId.txt")
    }

    /// `currentconditions.txt`
    pub fn conditions(&self) -> PathBuf {
        find(&self.root, "currentconditions.txt")
    }

    pub fn templates(&self) -> PathBuf {
        find(&self.root, "templates")
    }

    pub fn web(&self) -> PathBuf {
        find(&self.root, "web")
    }

    pub fn reports(&self) -> PathBuf {
        self.reports.clone().unwrap_or_else(|| find(&self.root, "Reports"))
    }

    /// Where Cumulus keeps its dayfile, logs and records.
    pub fn cumulus_data(&self) -> PathBuf {
        self.cumulus_data.clone().unwrap_or_else(|| self.data())
    }

    pub fn data(&self) -> PathBuf {
        find(&self.root, "data")
    }

    /// The units that the settings were last written in.
    pub fn known_units(&self) -> PathBuf {
        self.data().join("webtag-units.ini")
    }

    pub fn verdict(&self) -> PathBuf {
        self.root().join("trial.json")
    }

    pub fn database(&self) -> PathBuf {
        self.data().join("webtag.db")
    }
}

/// Enough to tell that a file has changed without reading it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Stamp(Option<SystemTime>, u64);

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        fs::metadata(path).ok().as_ref().map(Self::from)
    }
}

impl From<&Metadata> for Stamp {
    fn from(about: &Metadata) -> Self {
        Self(about.modified().ok(), about.len())
    }
}

/// `dir/name`, in the letter case that is on disk: folders copied from Windows come in any.
pub fn find(dir: &Path, name: &str) -> PathBuf {
    let exact = dir.join(name);
    if exact.exists() {
        return exact;
    }
    let entries = fs::read_dir(dir).into_iter().flatten().flatten();
    let mut alike = entries.filter(|entry| entry.file_name().eq_ignore_ascii_case(name));
    alike.next().map_or(exact, |entry| entry.path())
}

/// Reads a whole file, refusing one of more than `limit` bytes without reading the rest.
pub fn read_limited(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let file = File::open(path).in_file(path)?;
    let size = file.metadata().map_or(0, |about| about.len());
    let mut bytes = Vec::with_capacity(size.min(limit) as usize + 1);
    file.take(limit + 1).read_to_end(&mut bytes).in_file(path)?;
    if bytes.len() as u64 > limit {
        return Err(Error::file(
            path,
            format_args!("larger than the limit of {} KiB", limit / 1024),
        ));
    }
    Ok(bytes)
}

/// Replaces a file so that a reader sees the old or the new, never a part. Returns `false`, and
/// writes nothing, when the file already holds these bytes.
///
/// The bytes are not flushed to the card: this is for output that the next pass makes again.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<bool> {
    if holds(path, bytes, bytes.len() as u64).unwrap_or(false) {
        return Ok(false);
    }
    swap_in(path, bytes, false).in_file(path)?;
    Ok(true)
}

/// [`replace`] with the bytes of another file, which may be larger than memory.
pub fn copy(from: &Path, to: &Path) -> Result<bool> {
    let open = || File::open(from).in_file(from);
    let size = fs::metadata(from).in_file(from)?.len();
    if holds(to, open()?, size).unwrap_or(false) {
        return Ok(false);
    }
    swap_in(to, open()?, false).in_file(to)?;
    Ok(true)
}

fn holds(path: &Path, mut wanted: impl Read, size: u64) -> io::Result<bool> {
    if fs::metadata(path)?.len() != size {
        return Ok(false);
    }
    let mut file = File::open(path)?;
    let (mut old, mut new) = ([0; 8192], [0; 8192]);
    loop {
        let length = wanted.read(&mut new)?;
        file.read_exact(&mut old[..length])?;
        if length == 0 || old[..length] != new[..length] {
            return Ok(length == 0);
        }
    }
}

/// Replaces a file that may hold secrets and cannot be made again: only its owner can read it,
/// and it is on disk before it takes the old one's place.
pub fn replace_private(path: &Path, bytes: &[u8]) -> Result<()> {
    // An owner may keep the real file elsewhere and link to it.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    swap_in(&target, bytes, true).in_file(path)
}

/// Replaces a file that cannot be made again, keeping its owner and permissions.
pub fn replace_kept(path: &Path, bytes: &[u8]) -> Result<()> {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let write = |draft: Draft| {
        let mut file = File::create_new(draft.path())?;
        io::Write::write_all(&mut file, bytes)?;
        keep_owner(&file, &target);
        // Some file systems have no permissions to set.
        let _ = fs::metadata(&target).and_then(|old| file.set_permissions(old.permissions()));
        file.sync_all()?;
        drop(file);
        draft.place()
    };
    Draft::unswept(&target).and_then(write).in_file(path)
}

fn swap_in(path: &Path, mut content: impl Read, private: bool) -> io::Result<()> {
    let draft = Draft::unswept(path)?;
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    #[cfg(unix)]
    if private {
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let mut file = options.open(draft.path())?;
    io::copy(&mut content, &mut file)?;
    if private {
        keep_owner(&file, path);
        file.sync_all()?;
    }
    drop(file);
    draft.place()
}

/// A command run with sudo must not leave a private file that the service's user cannot read.
#[cfg(unix)]
fn keep_owner(new: &File, old: &Path) {
    use std::os::unix::fs::{MetadataExt, fchown};
    if let Ok(about) = fs::metadata(old) {
        // Only root may give a file away, and only root needs to.
        let _ = fchown(new, Some(about.uid()), Some(about.gid()));
    }
}

#[cfg(not(unix))]
fn keep_owner(_new: &File, _old: &Path) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unchanged_file_is_not_rewritten() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("new/page.htm");
        assert!(replace(&path, b"one").unwrap());
        assert!(!replace(&path, b"one").unwrap());
        assert!(replace(&path, b"two").unwrap());
        assert_eq!(fs::read(&path).unwrap(), b"two");
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    }

    #[test]
    fn a_file_read_during_1000_replacements_is_always_whole() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("page.htm");
        replace(&path, &[0; 9000]).unwrap();
        std::thread::scope(|scope| {
            let writer = scope.spawn(|| {
                for round in 1..=1000_u32 {
                    replace(&path, &[round as u8; 9000]).unwrap();
                }
            });
            while !writer.is_finished() {
                let bytes = fs::read(&path).unwrap();
                assert!(bytes == [bytes[0]; 9000]);
            }
        });
    }

    #[test]
    fn a_file_that_is_open_for_a_moment_is_replaced() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("page.htm");
        replace(&path, b"old").unwrap();
        let held = File::open(&path).unwrap();
        let reader = std::thread::spawn(move || {
            std::thread::sleep(std::time::Duration::from_millis(30));
            io::read_to_string(held).unwrap()
        });
        replace(&path, b"newer").unwrap();
        assert_eq!(reader.join().unwrap(), "old");
        assert_eq!(fs::read(&path).unwrap(), b"newer");
    }

    #[test]
    fn names_are_found_in_any_letter_case() {
        let dir = tempfile::tempdir().unwrap();
        fs::write(dir.path().join("CUMULUS.INI"), "[Station]").unwrap();
        assert!(Folder::new(dir.path()).settings().exists());
    }

    #[test]
    fn a_file_past_its_limit_is_refused() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("big.ini");
        fs::write(&path, [b'x'; 2049]).unwrap();
        assert!(read_limited(&path, 2048).unwrap_err().to_string().ends_with("limit of 2 KiB"));
        assert_eq!(read_limited(&path, 2049).unwrap().len(), 2049);
    }
}
