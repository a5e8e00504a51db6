//! Templates, built-in files and reports out into `web/` and `Reports/`.

mod assets;
mod built_in;
mod dated;
pub mod defaults;
mod extras;
mod pages;
pub mod reports;
mod sources;
mod upgrade;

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
    /// The default site's static files, once they are up to date.
    assets: Option<Vec<Output>>,
}

impl Site {
    /// Compiles every template.
    pub fn new(settings: &Arc<Settings>, health: &Arc<Health>) -> Self {
        health.retain(Area::Template, |_| false);
        if let Err(cause) = upgrade::run(settings) {
            health.failed(Area::Template, "upgrading the default site", cause);
        }
        let mut site = Self {
            health: Arc::clone(health),
            pages: Pages::new(settings),
            extras: Extras::new(settings),
            built_ins: BuiltIns::default(),
            reports: reports::Reports::default(),
            assets: None,
        };
        site.refresh(true);
        site
    }

    /// Compiles the templates again if any file among them has changed, or if the caller is
    /// `sure` that one has. Returns whether it did.
    pub fn refresh(&mut self, sure: bool) -> bool {
        let has_changed = self.pages.refresh(sure, &self.health);
        self.assets.take_if(|_| has_changed);
        has_changed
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
        // The pages show the saved reports.
        let is_live = cadence == Cadence::Realtime;
        let reports = if is_live { Vec::new() } else { self.reports.pass(snapshot, health) };
        let mut outputs = self.pages.pass(cadence, snapshot, health);
        let taken = |name: &str| self.pages.makes(name);
        outputs.extend(self.built_ins.pass(cadence, snapshot, health, taken));
        outputs.extend(reports);
        outputs.extend(self.extras.pass(cadence, snapshot, health));
        if cadence == Cadence::Interval && defaults::is_on(&snapshot.settings) {
            outputs.extend(self.assets(&snapshot.settings));
        }
        outputs
    }

    /// A site's other static files are the owner's affair: Cumulus never uploaded them.
    fn assets(&mut self, settings: &Settings) -> Vec<Output> {
        if !self.assets.as_ref().is_some_and(|all| all.iter().all(|it| it.local.exists())) {
            let (web, within) = (settings.folder.web(), &settings.default_site.folder);
            let taken = |name: &str| self.pages.makes(&format!("{within}{name}"));
            let laid = assets::lay(&web.join(within), taken);
            self.health.report(Area::Template, "styles and scripts", &laid);
            let output = |name: &String| Output::web(&web, &format!("{within}{name}"));
            self.assets = laid.ok().map(|(names, _)| names.iter().map(output).collect());
        }
        self.assets.clone().unwrap_or_default()
    }
}

/// The default site's templates that are in use. They may include files of the owner's.
pub fn built_in_templates(settings: &Settings) -> Vec<defaults::Page> {
    let own = Sources::find(&settings.folder).files;
    let outputs = own.iter().filter_map(|it| it.output.as_deref());
    defaults::pages(settings, |name| outputs.clone().any(|it| it.eq_ignore_ascii_case(name)))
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
