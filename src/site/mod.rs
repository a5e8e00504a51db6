//! Templates, built-in files and reports out into `web/` and `Reports/`.

mod built_in;
mod dated;
pub mod defaults;
mod extras;
mod pages;
pub mod reports;
mod sources;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::config::{Cadence, Settings};
use crate::hub::{Area, Health, Part};
use crate::template::Diagnostic;
use crate::weather::Snapshot;
use built_in::BuiltIns;
use extras::Extras;
pub use extras::locate;
pub use pages::encode;
use pages::{BAD_TAGS, Pages};
use sources::Sources;

/// What an [`Output`] is, which decides where on a server it goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// `remote` is relative to the site's folder.
    Web,
    /// `remote` is the name of a NOAA report.
    Report,
    /// `remote` is as the owner wrote it.
    Extra,
}

/// A file that a pass is responsible for, changed or not.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Output {
    pub local: PathBuf,
    /// With `/` between folders.
    pub remote: String,
    pub kind: Kind,
}

impl Output {
    fn web(web: &Path, name: &str) -> Self {
        Self { local: web.join(name), remote: name.to_owned(), kind: Kind::Web }
    }
}

/// A station's site under one set of settings. Each file's outcome goes to the health, and no
/// file's failure affects another.
pub struct Site {
    health: Arc<Health>,
    pages: Pages,
    extras: Extras,
    built_ins: BuiltIns,
    reports: reports::Reports,
}

impl Site {
    /// Compiles every template.
    pub fn new(settings: &Arc<Settings>, health: &Arc<Health>) -> Self {
        health.retain(Area::Template, |_| false);
        let mut site = Self {
            health: Arc::clone(health),
            pages: Pages::new(settings),
            extras: Extras::new(settings),
            built_ins: BuiltIns::default(),
            reports: reports::Reports::default(),
        };
        site.refresh(true);
        site
    }

    /// Compiles the templates again if any file among them has changed, or if the caller is
    /// `sure` that one has. Returns whether it did.
    pub fn refresh(&mut self, sure: bool) -> bool {
        self.pages.refresh(sure, &self.health)
    }

    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.pages.diagnostics()
    }

    /// Whether the last pass left some of a dated template's older files to the next.
    pub fn is_behind(&self) -> bool {
        self.pages.is_behind()
    }

    /// Whether every file was written, with bad tags or without.
    pub fn is_whole(&self) -> bool {
        let written = |part: &Part| part.error.is_none() || part.counts.get(BAD_TAGS) > Some(&0);
        self.health.parts().iter().all(|((area, _), part)| *area != Area::Template || written(part))
    }

    /// Makes the files of one cadence, and lists those that a destination should now hold.
    ///
    /// An interval pass also lists the static files, and brings up to date and lists whatever
    /// depends on finished days alone, so a correction or an upload that was missed is made good.
    pub fn pass(&mut self, cadence: Cadence, snapshot: &Snapshot) -> Vec<Output> {
        let health = &*self.health;
        let mut outputs = self.pages.pass(cadence, snapshot, health);
        let taken = |name: &str| self.pages.makes(name);
        outputs.extend(self.built_ins.pass(cadence, snapshot, health, taken));
        if cadence != Cadence::Realtime {
            outputs.extend(self.reports.pass(snapshot, health));
        }
        outputs.extend(self.extras.pass(cadence, snapshot, health));
        if cadence == Cadence::Interval {
            let statics = defaults::installed(&snapshot.settings.folder);
            outputs.extend(statics.filter(|file| !self.pages.makes(&file.remote)));
        }
        outputs
    }
}

/// The name and path of each file whose tags a pass fills in, Cumulus's extra files included. A
/// file that cannot be used has the cause in place of its path.
pub fn templates(settings: &Settings) -> Vec<(String, Result<PathBuf, String>)> {
    let Sources { files, refused, .. } = Sources::find(&settings.folder);
    let pages = files
        .into_iter()
        .filter(|it| it.output.is_some() && sources::is_text(&it.path) != Ok(false));
    let mut all: Vec<_> = pages.map(|page| (page.name, Ok(page.path))).collect();
    all.extend(refused.into_iter().map(|(name, cause)| (name, Err(cause))));
    for extra in
        settings.site.extra_files.iter().filter(|it| it.process && !it.local.starts_with('<'))
    {
        let path = extras::locate(settings.folder.root(), &extra.local);
        let cause = "there is no such file; correct its ExtraLocal setting";
        all.push((extra.local.clone(), path.ok_or_else(|| cause.to_owned())));
    }
    all
}
