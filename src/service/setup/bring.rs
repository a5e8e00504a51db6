//! Bringing in another program's history, or a backup, while the page asks how far it has got.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;

use serde::{Deserialize, Serialize};

use super::{Guide, unfinished, upload};
use crate::backup;
use crate::config::station::ZONE;
use crate::config::{Overrides, edit};
use crate::error::{Context, Error, Result};
use crate::hub::caught;
use crate::import::{self, Options};
use crate::time::Zone;

#[derive(Clone, Default, Serialize)]
#[serde(tag = "state", rename_all = "lowercase")]
pub enum Job {
    #[default]
    Idle,
    Working {
        stage: &'static str,
        percent: u64,
    },
    Done {
        report: String,
        warnings: Vec<String>,
    },
    Failed {
        cause: String,
    },
    /// The guide has ended, and its code is spent.
    Finished,
}

impl Job {
    pub fn is_open(&self) -> bool {
        !matches!(self, Self::Working { .. } | Self::Finished)
    }

    pub fn must_be_open(&self) -> Result<()> {
        match self {
            Self::Working { .. } => Err(Error::new("Wait until the history has been read.")),
            Self::Finished => Err(Error::new("The station has been set up already.")),
            _ => Ok(()),
        }
    }
}

#[derive(Deserialize)]
pub struct Wish {
    /// On this computer, or among the uploads.
    path: String,
    uploaded: bool,
    backup: bool,
    /// Empty for the one that the source's own settings name.
    zone: String,
}

pub fn start(guide: &Arc<Guide>, wish: Wish) -> Result<()> {
    let source = match wish.uploaded {
        true => upload::path(guide, &wish.path)?,
        false => PathBuf::from(wish.path.trim()),
    };
    if let Err(cause) = source.metadata() {
        let advice = "Write its whole path. The packaged service cannot see into home folders, so \
            there, choose it in the browser instead.";
        return Err(Error::file(&source, format_args!("{cause}. {advice}")));
    }
    let mut overrides = guide.overrides.clone();
    if !wish.zone.trim().is_empty() {
        overrides.zone = Some(Zone::named(wish.zone.trim())?);
    }
    let mut job = guide.job();
    job.must_be_open()?;
    guide.claim_folder()?;
    let guide = Arc::clone(guide);
    let work = move || {
        let outcome = caught(|| bring(&guide, &source, wish.backup, &overrides)).flatten();
        if !guide.folder.settings().exists() {
            let _ = std::fs::remove_file(unfinished(&guide.folder));
        }
        upload::clear(&guide).err().into_iter().for_each(|cause| tracing::warn!("{cause}"));
        *guide.job() = outcome.unwrap_or_else(|cause| Job::Failed { cause: cause.to_string() });
    };
    thread::Builder::new().name("import".into()).spawn(work).context("importing")?;
    *job = Job::Working { stage: "starting", percent: 0 };
    Ok(())
}

fn bring(guide: &Guide, source: &Path, is_backup: bool, overrides: &Overrides) -> Result<Job> {
    let (folder, now) = (&guide.folder, guide.clock.now());
    if is_backup && backup::is_station_file(source) {
        let report = backup::restore(source, folder, overrides, false, now)?.to_string();
        return Ok(Job::Done { report, warnings: Vec::new() });
    }
    let progress = |stage, done: u64, total: u64| {
        *guide.job() = Job::Working { stage, percent: done.saturating_mul(100) / total.max(1) };
    };
    let options = Options { now, ..Options::default() };
    let summary = import::import(folder, overrides, source, &options, &progress)?;
    if summary.is_empty() {
        let warnings = summary.warnings.join("\n");
        return Err(Error::new(format_args!("Nothing in it could be imported.\n{warnings}")));
    }
    if let Some(zone) = &overrides.zone {
        edit::save(&folder.settings(), &[(ZONE.row.section, ZONE.row.key, zone.name())])?;
    }
    Ok(Job::Done { report: summary.to_string(), warnings: summary.warnings.clone() })
}
