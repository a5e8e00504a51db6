//! Cumulus's extra web files: any file, processed or not, to any place.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Kind, Output, pages};
use crate::config::{Cadence, ExtraFile, Settings};
use crate::error::{Error, Result};
use crate::folder::{self, Stamp};
use crate::formats::cumulus::data_folder::DataFolder;
use crate::formats::cumulus::logs::{CURRENT, Layout};
use crate::hub::{Area, Health};
use crate::logic::Compiled;
use crate::report::noaa::Report;
use crate::time::MINUTE;
use crate::weather::Snapshot;

/// What Cumulus puts the latest reports' names in place of, as [`Report::latest`] orders them.
const REPORTS: [&str; 2] = ["<noaamonthfile>", "<noaayearfile>"];

pub struct Extras {
    settings: Arc<Settings>,
    /// For each of the settings' files that is processed.
    compiled: Vec<Option<(Option<Stamp>, Compiled)>>,
}

impl Extras {
    pub fn new(settings: &Arc<Settings>) -> Self {
        let compiled = settings.site.extra_files.iter().map(|_| None).collect();
        Self { settings: Arc::clone(settings), compiled }
    }

    /// Lists the files that are to be uploaded.
    pub fn pass(&mut self, cadence: Cadence, snapshot: &Snapshot, health: &Health) -> Vec<Output> {
        let mut outputs = Vec::new();
        let settings = Arc::clone(&self.settings);
        let files = settings.site.extra_files.iter().enumerate();
        for (index, file) in files.filter(|(_, file)| file.cadence == cadence) {
            let name = format!("{} to {}", file.local, file.remote);
            match self.make(index, file, &name, snapshot, health) {
                Ok(output) => outputs.extend(output.filter(|_| file.upload)),
                Err(cause) => health.failed(Area::Template, &name, cause),
            }
        }
        outputs
    }

    fn make(
        &mut self,
        index: usize,
        file: &ExtraFile,
        name: &str,
        snapshot: &Snapshot,
        health: &Health,
    ) -> Result<Option<Output>> {
        let settings = &*self.settings;
        let Some((source, remote)) = ends(file, snapshot)? else { return Ok(None) };
        let local = match (file.upload, file.process) {
            (true, true) => settings.folder.data().join("extra").join(index.to_string()),
            (true, false) => source.clone(),
            (false, _) => destination(settings.folder.root(), &remote, &source)?,
        };
        let leaves_folder = !local.starts_with(settings.folder.root()) || remote.contains("..");
        if !settings.publishes && !file.upload && leaves_folder {
            let why = "not copied, because nothing is published";
            health.notice(Area::Template, name, Some(why.into()));
            return Ok(None);
        }
        if file.process {
            let stamp = Stamp::of(&source);
            let page = match self.compiled[index].take() {
                Some((known, page)) if known == stamp => page,
                _ => Compiled::load(&source, &file.local, &self.settings)?,
            };
            let written = pages::write(&page, snapshot, file.utf8, &local, name, health);
            self.compiled[index] = Some((stamp, page));
            if !written {
                return Ok(None);
            }
        } else {
            if !file.upload {
                folder::copy(&source, &local)?;
            }
            health.succeeded(Area::Template, name);
        }
        Ok(Some(Output { local, remote, kind: Kind::Extra }))
    }
}

/// The file to read and the name to give it, or `None` for a report when there is none yet.
fn ends(file: &ExtraFile, snapshot: &Snapshot) -> Result<Option<(PathBuf, String)>> {
    let folder = &snapshot.settings.folder;
    let (mut source, mut remote) = (None, file.remote.clone());
    for (marker, report) in REPORTS.into_iter().zip(Report::latest(snapshot)) {
        let name = report.file_name(&snapshot.settings);
        remote = remote.replace(marker, &name);
        if file.local == marker {
            source = Some(folder.reports().join(name));
        }
    }
    for (marker, layout) in CURRENT {
        if file.local == marker || remote.contains(marker) {
            let log = current_log(layout, snapshot)?;
            remote = remote.replace(marker, &log.file_name().unwrap_or_default().to_string_lossy());
            source = source.or((file.local == marker).then_some(log));
        }
    }
    let source = match source {
        Some(report) => report,
        None if REPORTS.contains(&file.local.as_str()) => return Ok(None),
        None if file.local.starts_with('<') => {
            return Err(Error::new("webtag keeps no custom logs; a template can make such a file"));
        }
        None => locate(folder.root(), &file.local)
            .ok_or_else(|| Error::new("there is no such file; correct its ExtraLocal setting"))?,
    };
    Ok(Some((source, remote)))
}

/// The log of the interval before the last, so that a month's final line goes out too.
fn current_log(layout: Layout, snapshot: &Snapshot) -> Result<PathBuf> {
    let settings = &*snapshot.settings;
    if !settings.pipeline.cumulus_files {
        return Err(Error::new("Cumulus's logs are not being kept; set [Data] CumulusFiles=1"));
    }
    let time = snapshot.now.plus(-(i64::from(settings.station.log_minutes) + 1) * MINUTE);
    let log = DataFolder::open(&settings.folder, settings)?.log(layout, time);
    if log.exists() { Ok(log) } else { Err(Error::file(&log, "nothing has been logged in it yet")) }
}

/// A file by a path that may have been written on Windows, or before the folder was moved: the
/// path itself, or else the longest end of it that is in the station folder.
pub fn locate(root: &Path, written: &str) -> Option<PathBuf> {
    let parts: Vec<_> = written.split(['/', '\\']).filter(|part| !part.is_empty()).collect();
    let within =
        |skip| parts[skip..].iter().fold(root.to_owned(), |dir, part| folder::find(&dir, part));
    let mut places = [root.join(written)].into_iter().chain((0..parts.len()).map(within));
    places.find(|path| path.is_file())
}

/// Where a file that is not uploaded is copied to.
fn destination(root: &Path, written: &str, source: &Path) -> Result<PathBuf> {
    if !cfg!(windows) && (written.contains(":\\") || written.starts_with("\\\\")) {
        return Err(Error::new("that is a Windows path; correct its ExtraRemote setting"));
    }
    let path = root.join(written.replace('\\', "/"));
    if path.canonicalize().ok() == source.canonicalize().ok() {
        return Err(Error::new("the copy would replace the original"));
    }
    Ok(path)
}
