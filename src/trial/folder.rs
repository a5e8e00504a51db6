//! The trial's own folder: Cumulus's settings without whatever could reach outside it, and copies
//! of the owner's templates.

use std::collections::BTreeSet;
use std::fs;
use std::net::SocketAddr;
use std::path::{self, Path, PathBuf};
use std::sync::Arc;

use crate::config::setting::{Group, Kind};
use crate::config::{Cadence, Entry, Ini, Overrides, Settings, edit};
use crate::error::{Context, Error, Result};
use crate::folder::{self, Folder};
use crate::locale::Locale;
use crate::time::Zone;
use crate::{catalogue, site, template};

/// The section that keeps `--locale` and `--timezone` for later starts.
const FLAGS: &str = "Trial";
const PREAMBLE: &str = "; `webtag trial` makes this file from Cumulus's own at each start, without its passwords,\n\
    ; destinations and programs. Change your settings in Cumulus.\n";

/// Cumulus's settings as a takeover would read them.
pub fn source_settings(source: &Folder, overrides: &Overrides) -> Result<Arc<Settings>> {
    Ok(Arc::new(catalogue::completed(Settings::load(source, overrides)?)))
}

/// Makes the trial's folder. What an earlier trial stored goes, so that whatever the owner has since
/// mended in Cumulus counts.
pub fn prepare(
    trial: &Folder,
    theirs: &Settings,
    overrides: &Overrides,
    address: SocketAddr,
) -> Result<()> {
    let source = theirs.folder.root().canonicalize().in_file(theirs.folder.root())?;
    let mut changes: Vec<_> =
        theirs.ini.counting().filter(|it| is_harmless(it)).map(owned).collect();
    let mut set = |section: &str, key: &str, value: &str| {
        changes.push([section, key, value].map(str::to_owned));
    };
    set("Program", "TrialOf", &source.to_string_lossy());
    set("Server", "Bind", &address.ip().to_string());
    set("Server", "Port", &address.port().to_string());
    if let Some(locale) = &overrides.locale {
        set(FLAGS, "Locale", locale.tag());
        set("Program", "Locale", locale.tag());
    }
    if let Some(zone) = &overrides.zone {
        set(FLAGS, "TimeZone", zone.name());
        set("Station", "TimeZone", zone.name());
    }
    let mut names = BTreeSet::new();
    for (number, extra) in theirs.site.extra_files.iter().filter(|it| it.process).enumerate() {
        let Some(template) = site::locate(&source, &extra.local) else { continue };
        let name = extra
            .remote
            .rsplit(['/', '\\'])
            .next()
            .filter(|it| !it.starts_with(['.', '<']) && !it.contains(':'));
        let name = name
            .filter(|it| !it.is_empty() && names.insert(*it))
            .map_or(format!("extra-{number}.txt"), str::to_owned);
        for (key, value) in [
            ("ExtraLocal", &*template.to_string_lossy()),
            ("ExtraRemote", &format!("web/{name}")),
            ("ExtraProcess", "1"),
            ("ExtraUTF", if extra.utf8 { "1" } else { "0" }),
            ("ExtraRealtime", if extra.cadence == Cadence::Realtime { "1" } else { "0" }),
        ] {
            set("FTP site", &format!("{key}{number}"), value);
        }
    }
    let changes: Vec<_> = changes.iter().map(|[a, b, c]| (&**a, &**b, &**c)).collect();
    folder::replace(&trial.settings(), edit::edited(PREAMBLE, &changes)?.as_bytes())?;
    let stored = ["", "-wal", "-shm"].map(|ending| {
        let mut name = trial.database().into_os_string();
        name.push(ending);
        PathBuf::from(name)
    });
    let reports = fs::read_dir(trial.reports()).into_iter().flatten().flatten().map(|it| it.path());
    for path in
        stored.into_iter().chain(reports).chain([trial.known_units()]).filter(|it| it.is_file())
    {
        fs::remove_file(&path).in_file(&path)?;
    }
    copy_templates(trial, theirs)
}

/// Refuses a folder that is not new or an earlier trial of the same Cumulus. Gives the flags, with
/// those of that earlier trial where they are not given again.
pub fn claim(trial: &Folder, cumulus: &Folder, flags: &Overrides) -> Result<Overrides> {
    if !cumulus.settings().is_file() {
        return Err(Error::file(
            cumulus.root(),
            "there is no Cumulus.ini here; name the folder that Cumulus runs in",
        ));
    }
    let source = &cumulus.root().canonicalize().in_file(cumulus.root())?;
    let advice = "name a new folder for the trial with --dir, outside Cumulus's";
    if real_path(trial.root())?.starts_with(source) {
        return Err(Error::file(
            trial.root(),
            format_args!("a trial never writes to Cumulus's folder; {advice}"),
        ));
    }
    let is_used = trial.settings().exists()
        || [trial.database(), trial.web(), trial.reports()].iter().any(|it| it.exists());
    let old =
        if trial.settings().exists() { Ini::load(&trial.settings())? } else { Ini::default() };
    match old.get("Program", "TrialOf") {
        Some(of) if Path::new(of) != source => {
            Err(Error::file(trial.root(), format_args!("this is a trial of {of}; {advice}")))
        }
        None if is_used => {
            Err(Error::file(trial.root(), format_args!("this folder holds a station; {advice}")))
        }
        _ => Ok(Overrides {
            locale: flags.locale.clone().or_else(|| Locale::named(old.get(FLAGS, "Locale")?)),
            zone: flags.zone.clone().or_else(|| Zone::named(old.get(FLAGS, "TimeZone")?).ok()),
            ..flags.clone()
        }),
    }
}

/// With its links followed, for a folder that need not exist yet.
fn real_path(path: &Path) -> Result<PathBuf> {
    let whole = path::absolute(path).in_file(path)?;
    let real = whole
        .ancestors()
        .find_map(|part| Some(part.canonicalize().ok()?.join(whole.strip_prefix(part).ok()?)));
    Ok(real.unwrap_or(whole))
}

/// Whether it is a setting of ours that only says how the weather is counted and shown.
fn is_harmless(entry: &Entry) -> bool {
    let is_extra_file =
        entry.is("FTP site", &entry.key) && entry.key.to_ascii_lowercase().starts_with("extra");
    let reaches_out = [Group::Publishing, Group::System, Group::Channels];
    catalogue::row(&entry.section, &entry.key).is_some_and(|row| {
        !(is_extra_file
            || row.file_only
            || matches!(row.kind, Kind::Secret)
            || reaches_out.contains(&row.group))
    })
}

fn owned(entry: &Entry) -> [String; 3] {
    [&entry.section, &entry.key, &entry.value].map(Clone::clone)
}

fn copy_templates(trial: &Folder, theirs: &Settings) -> Result<()> {
    let source = &theirs.folder;
    let own = [(source.strings(), trial.strings()), (source.conditions(), trial.conditions())];
    let in_web = site::templates(theirs).into_iter().filter_map(|(name, path)| {
        let name = name
            .strip_prefix("web/")
            .filter(|it| template::output_name(it) != *it && !it.contains(['/', '\\']))?;
        Some((path.ok()?, trial.web().join(name)))
    });
    for (from, to) in own.into_iter().chain(in_web).filter(|(from, _)| from.is_file()) {
        folder::copy(&from, &to)?;
    }
    // The templates of a station that already uses webtag's own folder for them.
    let mut folders = vec![PathBuf::new()];
    while let Some(within) = folders.pop() {
        for entry in fs::read_dir(source.templates().join(&within)).into_iter().flatten().flatten()
        {
            match entry.file_type().in_file(&entry.path())? {
                kind if kind.is_dir() => folders.push(within.join(entry.file_name())),
                kind if kind.is_file() => drop(folder::copy(
                    &entry.path(),
                    &trial.templates().join(&within).join(entry.file_name()),
                )?),
                _ => {}
            }
        }
    }
    Ok(())
}
