//! Bringing a station back from its file, which is trusted no more than any other input.

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use zip::ZipArchive;

use super::write::create_private;
use super::{DATABASE, FORMAT, LABEL, Label, MOST_DATABASE_BYTES, MOST_FILES, MOST_OTHER_BYTES};
use crate::config::{Overrides, Settings, edit};
use crate::error::{Context, Error, Result};
use crate::folder::{Draft, Folder, rename};
use crate::store::backup::{Restore, Restored};
use crate::time::Timestamp;

type Zip = ZipArchive<BufReader<File>>;

/// Whether a file is a zip, and so no backup of the database alone.
pub fn is_station_file(path: &Path) -> bool {
    let mut start = [0; 4];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut start));
    read.is_ok() && start == *b"PK\x03\x04"
}

/// Restores all of it into a folder that has no station. A folder that has one keeps its settings
/// and templates, and gets only the history. No service may be running there.
pub fn restore(
    file: &Path,
    folder: &Folder,
    overrides: &Overrides,
    exact: bool,
    now: Timestamp,
) -> Result<Restored> {
    let (mut zip, label) = open(file)?;
    let mut entries = entries(&mut zip).map_err(|cause| refusal(file, cause))?;
    let is_new = !folder.settings().exists();
    entries.retain(|(_, name)| is_new || name == Path::new(DATABASE));
    let staging = Draft::beside(&folder.settings()).in_file(folder.root())?;
    for (index, name) in &entries {
        unpack(&mut zip, *index, &staging.path().join(name))
            .map_err(|cause| Error::file(file, format_args!("{}: {cause}", name.display())))?;
    }
    let staged = Folder::new(staging.path());
    let database = staging.path().join(DATABASE);
    if !is_new && !database.exists() {
        return Err(refusal(file, "it holds no history, and this folder has settings already"));
    }
    let named = |error: Error| {
        let inner = format!("{}: {DATABASE}", file.display());
        Error::new(error.to_string().replace(&*database.to_string_lossy(), &inner))
    };
    let mut restored = Restored { backup: file.to_owned(), kept: None, notes: Vec::new() };
    let mut files = Vec::new();
    if is_new {
        if !staged.settings().is_file() {
            return Err(refusal(file, "it has no Cumulus.ini"));
        }
        restored.notes.extend(keep_place(&staged, &label)?);
        files = moves(staging.path(), folder.root())?;
        files.retain(|(from, _)| *from != database);
        if let Some((_, to)) = files.iter().find(|(_, to)| to.symlink_metadata().is_ok()) {
            return Err(Error::file(to, "this is in the way; restore into an empty folder"));
        }
    }
    if database.exists() {
        let settings = Settings::load(if is_new { &staged } else { folder }, overrides)?;
        let settings = Settings { folder: folder.clone(), ..settings };
        let history =
            Restore { backup: Some(&database), exact }.run(&settings, now).map_err(named)?;
        restored.kept = history.kept;
        restored.notes.extend(history.notes);
    }
    // The settings come last, since it is they that make the folder a station.
    files.sort_by_key(|(from, _)| *from == staged.settings());
    files.iter().try_for_each(|(from, to)| rename(from, to).in_file(to))?;
    restored.notes.push(match is_new {
        true => "The settings, templates and reports are back. Start the station with `webtag run`.",
        false => "This folder has a station already, so its settings, templates and reports were left as they are.",
    }.to_owned());
    Ok(restored)
}

fn refusal(file: &Path, cause: impl std::fmt::Display) -> Error {
    Error::file(file, format_args!("not a usable backup of a station: {cause}"))
}

fn open(path: &Path) -> Result<(Zip, Label)> {
    let file = BufReader::new(File::open(path).in_file(path)?);
    let cut = |cause| refusal(path, format_args!("it is damaged or cut short ({cause})"));
    let mut zip = ZipArchive::new(file).map_err(cut)?;
    let label = zip.by_name(LABEL).map_err(|_| refusal(path, "webtag did not write it"))?;
    match serde_json::from_reader(label.take(4096)) {
        Ok(label @ Label { format: FORMAT, .. }) => Ok((zip, label)),
        Ok(_) => Err(refusal(path, "a newer webtag wrote it")),
        Err(_) => Err(refusal(path, format_args!("its {LABEL} is damaged"))),
    }
}

/// The files to unpack, once all of them have been checked.
fn entries(zip: &mut Zip) -> Result<Vec<(usize, PathBuf)>, String> {
    if zip.len() > MOST_FILES {
        return Err(format!("it has more than the limit of {MOST_FILES} files"));
    }
    let (mut entries, mut others) = (Vec::new(), 0_u64);
    for index in 0..zip.len() {
        let entry = zip.by_index(index).map_err(|cause| cause.to_string())?;
        let name = entry.name().map_err(|cause| cause.to_string())?.into_owned();
        if entry.is_dir() || name == LABEL {
            continue;
        }
        // Windows drops the dots and spaces at the end of a name.
        let is_plain = |part: &str| {
            !part.trim_end_matches(['.', ' ']).is_empty() && !part.contains(['\\', ':', '\0'])
        };
        if entry.is_symlink() || !name.split('/').all(is_plain) {
            return Err(format!("{name:.200?} would lead outside the station's folder"));
        }
        // SQLite would take such a file for the database's journal.
        if name != DATABASE && name.to_lowercase().starts_with(DATABASE) {
            return Err(format!("{name:.200?} does not belong in it"));
        }
        others = others.saturating_add(if name == DATABASE { 0 } else { entry.size() });
        if entry.size() > MOST_DATABASE_BYTES || others > MOST_OTHER_BYTES {
            let [database, others] = [MOST_DATABASE_BYTES >> 30, MOST_OTHER_BYTES >> 30];
            return Err(format!(
                "it is past the limit of {database} GiB for the database or {others} GiB for the rest"
            ));
        }
        entries.push((index, PathBuf::from(name)));
    }
    Ok(entries)
}

fn unpack(zip: &mut Zip, index: usize, to: &Path) -> io::Result<()> {
    let entry = zip.by_index(index)?;
    let (size, _mode) = (entry.size(), entry.unix_mode());
    fs::create_dir_all(to.parent().unwrap_or(to))?;
    let mut file = create_private(to)?;
    // Reading past the end is what checks the sum, and shows a size that was untrue.
    if io::copy(&mut entry.take(size + 1), &mut file)? != size {
        return Err(io::Error::other("its size is not as stated"));
    }
    #[cfg(unix)]
    if let Some(mode) =
        _mode.filter(|_| !to.file_name().is_some_and(|it| it.eq_ignore_ascii_case("Cumulus.ini")))
    {
        file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(mode & 0o755 | 0o600))?;
    }
    file.sync_all()
}

/// A station that went by its old computer's zone or language must not take this one's.
fn keep_place(staged: &Folder, label: &Label) -> Result<Vec<String>> {
    let here = Settings::load(staged, &Overrides::default())?;
    let wanted = [
        ("Station", "TimeZone", &*label.zone, here.zone().name()),
        ("Program", "Locale", &*label.locale, here.locale.tag()),
    ];
    let differing = wanted.into_iter().filter(|(.., old, new)| old != new);
    let changes: Vec<_> = differing.map(|(section, key, old, _)| (section, key, old)).collect();
    if !changes.is_empty() {
        edit::save(&staged.settings(), &changes)?;
    }
    let note = |(_, key, value): &(&str, &str, &str)| {
        format!("{key} is set to {value}, as the station had it.")
    };
    Ok(changes.iter().map(note).collect())
}

/// The renames that bring one folder's contents into another. Only real folders are entered, so
/// no link can lead a file elsewhere.
fn moves(from: &Path, to: &Path) -> Result<Vec<(PathBuf, PathBuf)>> {
    let mut all = Vec::new();
    for entry in fs::read_dir(from).in_file(from)? {
        let entry = entry.in_file(from)?;
        let target = to.join(entry.file_name());
        if entry.path().is_dir() && entry.file_name() == "data" {
            fs::create_dir_all(&target).in_file(&target)?;
        }
        if entry.path().is_dir() && target.symlink_metadata().is_ok_and(|about| about.is_dir()) {
            all.extend(moves(&entry.path(), &target)?);
        } else {
            all.push((entry.path(), target));
        }
    }
    Ok(all)
}
