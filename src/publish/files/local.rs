//! A folder on this computer, or one that is mounted on it.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::PathBuf;

use super::host::Host;
use super::ledger::Ledger;
use super::rules::{Files, REALTIME_FILES, withheld, within};
use super::uploader::{self, Open};
use crate::config::{Reader, Settings, settings};
use crate::hub::Area;
use crate::publish::Fault;
use crate::publish::checklist::Checklist;
use crate::publish::plan::{Kind, Plan, plan};

settings! {
    SETTINGS;
    ["FTP site", Publishing, "A local copy of the site"]
    /// Copy the site to another folder as well, such as that of a web server on this computer.
    ENABLED: bool = "EnableLocalCopy", "Copy the site", switch(false);
    /// The folder that the site is copied to.
    FOLDER: String = "LocalCopyFolder", "Folder", path();
    /// Switch this off to leave realtime.txt or realtimegauges.txt out of the copy.
    REALTIME_FILE: bool = "{}TxtCopy", "Copy this realtime file", switch(true).each(REALTIME_FILES);
    /// Switch this off to leave one data file out of the copy, as in `Copy-tempdata=0`.
    DATA_FILE: bool = "Copy-{}", "Copy this data file", switch(true).any("NAME");
    ["NOAA", Publishing, "A local copy of the site"]
    /// Copy the NOAA reports too.
    REPORTS: bool = "AutoCopy", "Copy the reports", switch(false);
    /// The folder that the NOAA reports are copied to.
    REPORTS_FOLDER: String = "CopyDirectory", "Reports' folder", path().usually("Reports, in the copy");
}

pub const COPY: Kind = Kind { settings: &[SETTINGS], plan: read };

fn read(reader: &Reader, _: &Settings) -> Vec<Plan> {
    let mut list = Checklist::new(reader, "FTP site");
    let (pages, reports) = (reader.get(&ENABLED), reader.given(&REPORTS_FOLDER));
    let folder = if pages || reports.is_none() { list.required(&FOLDER) } else { String::new() };
    let files = Files {
        realtime: pages,
        interval: pages,
        reports: reader.get(&REPORTS).then(|| reports.unwrap_or(within(&folder, "Reports"))),
        withheld: withheld(reader, &DATA_FILE, &REALTIME_FILE),
        rename: true,
        folder,
        ..Files::default()
    };
    let wanted = list.finish(pages || files.reports.is_some(), files);
    plan(Area::Upload, "Local copy", wanted, |rules, settings, store| {
        let root = settings.folder.root().to_owned();
        let open: Open = Box::new(move || Ok(Box::new(Local(root.clone()))));
        Ok(uploader::destination(rules, open, Ledger::new(String::new(), store), &[]))
    })
}

/// Relative paths start from this folder.
struct Local(PathBuf);

impl Host for Local {
    fn write(&mut self, path: &str, file: &mut dyn Read) -> Result<(), Fault> {
        let mut copy = File::create(self.0.join(path)).map_err(Fault::refused)?;
        io::copy(file, &mut copy).map(drop).map_err(Fault::down)
    }

    fn size(&mut self, path: &str) -> Result<Option<u64>, Fault> {
        Ok(fs::metadata(self.0.join(path)).ok().map(|about| about.len()))
    }

    fn rename(&mut self, from: &str, to: &str) -> Result<(), Fault> {
        crate::folder::rename(&self.0.join(from), &self.0.join(to)).map_err(Fault::refused)
    }

    fn remove(&mut self, path: &str) -> Result<(), Fault> {
        fs::remove_file(self.0.join(path)).map_err(Fault::refused)
    }

    fn make_folder(&mut self, path: &str) -> Result<(), Fault> {
        fs::create_dir(self.0.join(path)).map_err(Fault::refused)
    }
}
