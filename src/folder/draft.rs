//! How a file or folder appears whole or not at all: it is written under another name first.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;
use std::{fs, io};

/// A draft is `.webtag-PROCESS-SERIAL.tmp`, and SQLite may add a journal's ending to that.
const PREFIX: &str = ".webtag-";
/// The endings of the first release's drafts.
const OLD_ENDINGS: [&str; 2] = [".db.part", ".db-importing"];
const DAY: Duration = Duration::from_hours(24);

/// A name beside a target, for the caller to write a file or folder under. Whatever is there is
/// removed unless it is [`place`](Self::place)d.
pub struct Draft {
    path: PathBuf,
    target: PathBuf,
}

impl Draft {
    /// Makes the target's folder, and [`sweep`]s it.
    pub fn beside(target: &Path) -> io::Result<Self> {
        sweep(target.parent().unwrap_or(Path::new("")));
        Self::unswept(target)
    }

    /// For small files that are written too often to read their folder each time.
    pub fn unswept(target: &Path) -> io::Result<Self> {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        let dir = target.parent().unwrap_or(Path::new(""));
        fs::create_dir_all(dir)?;
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        let path = dir.join(format!("{PREFIX}{}-{serial}.tmp", std::process::id()));
        // One left by a power cut would lend the new file its permissions, or be a link.
        remove(&path);
        Ok(Self { path, target: target.to_owned() })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Puts a file's bytes on the disk, which one that cannot be made again needs before `place`.
    pub fn flush(&self) -> io::Result<()> {
        fs::File::options().write(true).open(&self.path)?.sync_all()
    }

    /// Gives the draft the target's name, in place of any file there.
    pub fn place(self) -> io::Result<()> {
        rename(&self.path, &self.target)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        remove(&self.path);
    }
}

/// Windows refuses while a web server or a virus scanner has either file open, which is not long.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let mut retries = 0..if cfg!(windows) { 100 } else { 0 };
    loop {
        match fs::rename(from, to) {
            Err(_) if retries.next().is_some() => std::thread::sleep(Duration::from_millis(5)),
            outcome => return outcome,
        }
    }
}

/// Removes the drafts that a kill or a power cut left in a folder: those whose process is gone,
/// or, where that cannot be told, that have not changed for a day.
pub fn sweep(dir: &Path) {
    let processes = Path::new("/proc");
    for entry in fs::read_dir(Path::new(".").join(dir)).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let draft = name.strip_prefix(PREFIX).filter(|rest| rest.contains(".tmp"));
        let is_left = draft.and_then(|rest| rest.split_once('-')).is_some_and(|(process, _)| {
            let age = entry.metadata().ok().and_then(|it| it.modified().ok()?.elapsed().ok());
            age > Some(DAY) || processes.join("self").exists() && !processes.join(process).exists()
        });
        let is_ours = name.starts_with("webtag") || dir.ends_with("backups");
        if is_left || is_ours && OLD_ENDINGS.iter().any(|ending| name.ends_with(ending)) {
            remove(&entry.path());
        }
    }
}

/// Usually nothing is there, and what cannot be removed is left for the next sweep.
fn remove(path: &Path) {
    if fs::remove_file(path).is_err_and(|cause| cause.kind() != io::ErrorKind::NotFound) {
        let _ = fs::remove_dir_all(path);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn only_the_drafts_of_processes_that_are_gone_are_swept() {
    let dir = tempfile::tempdir().unwrap();
    let live = Draft::beside(&dir.path().join("a")).unwrap();
    let kept = [live.path().to_owned(), dir.path().join("mine.db.part")];
    let left = [".webtag-99999999-0.tmp-wal", "webtag.db-importing"].map(|it| dir.path().join(it));
    kept.iter().chain(&left).for_each(|path| fs::write(path, "half").unwrap());
    fs::create_dir_all(dir.path().join(".webtag-99999999-1.tmp/data")).unwrap();
    sweep(dir.path());
    assert!(kept.iter().all(|path| path.exists()));
    assert_eq!(fs::read_dir(dir.path()).unwrap().count(), kept.len());
}
