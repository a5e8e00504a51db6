//! The owner's templates, and the built-in ones beneath them: compiled when they change, rendered on each pass.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use super::dated::Dated;
use super::sources::{self, Source, Sources};
use super::{Output, defaults};
use crate::config::{Cadence, Settings};
use crate::error::{Error, Result};
use crate::hub::{Area, Health};
use crate::logic::Compiled;
use crate::template::Diagnostic;
use crate::time::MetDay;
use crate::weather::{Diary, History, Snapshot};
use crate::{folder, text};

/// How many of a template's errors its health names.
const ERRORS_NAMED: usize = 5;
/// The health's count of the bad tags in a page that went out regardless.
pub(super) const BAD_TAGS: &str = "bad tags";

pub struct Pages {
    settings: Arc<Settings>,
    sources: Sources,
    entries: Vec<Entry>,
    /// The source of each output, by the output's name in lower case: web hosts differ on case.
    makers: HashMap<String, String>,
}

struct Entry {
    name: String,
    output: Output,
    cadence: Cadence,
    content: Content,
    /// For a template that is made once a day.
    made: Option<Made>,
}

/// Some files, and the finished days that they show.
struct Made {
    from: (Weak<History>, Weak<Diary>, MetDay),
    outputs: Vec<Output>,
}

impl Made {
    fn new(snapshot: &Snapshot, outputs: Vec<Output>) -> Self {
        let (history, diary) = (Arc::downgrade(&snapshot.history), Arc::downgrade(&snapshot.diary));
        Self { from: (history, diary, snapshot.today.date), outputs }
    }

    fn holds(&self, snapshot: &Snapshot) -> bool {
        let (history, diary, day) = &self.from;
        history.as_ptr() == Arc::as_ptr(&snapshot.history)
            && diary.as_ptr() == Arc::as_ptr(&snapshot.diary)
            && *day == snapshot.today.date
            && self.outputs.iter().all(|it| it.local.exists())
    }
}

enum Content {
    Page(Compiled),
    Dated(Compiled, Box<Dated>),
    /// Not text. Copied when it changes.
    File {
        from: PathBuf,
        copied: bool,
    },
}

impl Pages {
    pub fn new(settings: &Arc<Settings>) -> Self {
        let (sources, entries, makers) = Default::default();
        Self { settings: Arc::clone(settings), sources, entries, makers }
    }

    pub fn refresh(&mut self, sure: bool, health: &Health) -> bool {
        let found = Sources::find(&self.settings.folder);
        if !sure && found == self.sources {
            return false;
        }
        let old = std::mem::replace(&mut self.sources, found);
        let gone = |name: &str| old.has(name) && !self.sources.has(name);
        health.retain(Area::Template, |name| !gone(name));
        for (name, cause) in &self.sources.refused {
            health.failed(Area::Template, name, cause);
        }
        let former: Vec<_> = self.entries.drain(..).map(|entry| entry.name).collect();
        self.makers.clear();
        for source in &self.sources.files {
            let Some(output) = &source.output else { continue };
            let maker = self.makers.entry(output.to_lowercase()).or_insert(source.name.clone());
            let entry = if *maker == source.name {
                Entry::new(source, output, &self.settings, &self.sources)
            } else {
                Err(Error::new(format_args!("{maker} already makes {output}; rename one of them")))
            };
            match entry {
                Ok(entry) => self.entries.push(entry),
                Err(cause) => health.failed(Area::Template, &source.name, cause),
            }
        }
        let built_in = defaults::pages(&self.settings, |name| self.makes(name));
        for defaults::Page { name, output, text } in built_in {
            let name = format!("templates/{name}");
            let page = Compiled::in_site(&name, text, &self.settings);
            let content = Content::of(page, &output, &self.settings, &self.sources);
            self.makers.insert(output.to_lowercase(), name.clone());
            self.entries.push(Entry::with(name, &output, content, &self.settings));
        }
        let is_gone = |name: &str| former.iter().any(|it| it == name) && !self.has(name);
        health.retain(Area::Template, |name| !is_gone(name));
        true
    }

    fn has(&self, name: &str) -> bool {
        self.sources.has(name) || self.entries.iter().any(|entry| entry.name == name)
    }

    /// Whether a template has claimed this path under `web/`.
    pub fn makes(&self, output: &str) -> bool {
        self.makers.contains_key(&output.to_lowercase())
    }

    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.entries.iter().flat_map(|entry| match &entry.content {
            Content::Page(page) | Content::Dated(page, _) => page.diagnostics(),
            Content::File { .. } => &[],
        })
    }

    /// Whether the last pass left dated files to the next.
    pub fn is_behind(&self) -> bool {
        self.entries
            .iter()
            .any(|it| matches!(&it.content, Content::Dated(_, dated) if dated.is_behind))
    }

    pub fn pass(&mut self, cadence: Cadence, snapshot: &Snapshot, health: &Health) -> Vec<Output> {
        let mut outputs = Vec::new();
        for entry in self.entries.iter_mut().filter(|entry| entry.cadence == cadence) {
            if let Some(made) = entry.made.as_ref().filter(|made| made.holds(snapshot)) {
                outputs.extend_from_slice(&made.outputs);
                continue;
            }
            let (to, is_daily) = (&entry.output.local, entry.content.is_daily());
            let written = match &mut entry.content {
                Content::Page(page) => {
                    write(page, snapshot, self.settings.site.utf8, to, &entry.name, health)
                }
                Content::Dated(page, dated) => {
                    let Compiled::Logic(logic) = &*page else { continue };
                    let taken = |name: &str| self.makers.contains_key(&name.to_lowercase());
                    let (files, outcome) = dated.pass(logic, snapshot, taken);
                    report(page, &outcome, &entry.name, health);
                    let is_done = is_daily && outcome.is_ok() && !dated.is_behind;
                    entry.made = is_done.then(|| Made::new(snapshot, files.clone()));
                    outputs.extend(files);
                    continue;
                }
                Content::File { copied: true, .. } if to.exists() => true,
                Content::File { from, copied } => {
                    let outcome = folder::copy(from, to);
                    health.report(Area::Template, &entry.name, &outcome);
                    *copied = outcome.is_ok();
                    *copied
                }
            };
            entry.made =
                (written && is_daily).then(|| Made::new(snapshot, vec![entry.output.clone()]));
            outputs.extend(written.then(|| entry.output.clone()));
        }
        outputs
    }
}

impl Content {
    fn of(page: Compiled, output: &str, settings: &Settings, all: &Sources) -> Self {
        match &page {
            Compiled::Logic(logic) if let Some(each) = logic.each() => {
                let template = logic.fingerprint().unwrap_or_else(|| all.fingerprint());
                Self::Dated(page, Dated::new(output, each, template, settings).into())
            }
            _ => Self::Page(page),
        }
    }

    fn is_daily(&self) -> bool {
        matches!(self, Self::Page(Compiled::Logic(it)) | Self::Dated(Compiled::Logic(it), _) if it.is_daily())
    }
}

impl Entry {
    fn new(source: &Source, output: &str, settings: &Arc<Settings>, all: &Sources) -> Result<Self> {
        let content = if sources::is_text(&source.path)? {
            Content::of(
                Compiled::load(&source.path, &source.name, settings)?,
                output,
                settings,
                all,
            )
        } else {
            Content::File { from: source.path.clone(), copied: false }
        };
        Ok(Self::with(source.name.clone(), output, content, settings))
    }

    fn with(name: String, output: &str, content: Content, settings: &Settings) -> Self {
        let file_name = output.rsplit('/').next().unwrap_or(output).to_ascii_lowercase();
        let realtime = file_name.starts_with("realtime");
        Self {
            name,
            output: Output::web(&settings.folder.web(), output),
            cadence: if realtime { Cadence::Realtime } else { Cadence::Interval },
            content,
            made: None,
        }
    }
}

/// Renders a page into its file, bad tags or not, and reports how that went. Returns whether the
/// file now holds the page.
pub(super) fn write(
    page: &Compiled,
    snapshot: &Snapshot,
    utf8: bool,
    to: &Path,
    name: &str,
    health: &Health,
) -> bool {
    let text = page.render(name, snapshot).map_err(|fault| Error::new(fault.summary()));
    let written = text.and_then(|text| folder::replace(to, &encode(&text, utf8)).map(drop));
    report(page, &written, name, health);
    written.is_ok()
}

fn report(page: &Compiled, written: &Result<()>, name: &str, health: &Health) {
    let errors: Vec<_> = page.diagnostics().iter().filter(|found| found.is_error()).collect();
    let mut named: Vec<_> = errors.iter().take(ERRORS_NAMED).map(|found| found.summary()).collect();
    if errors.len() > ERRORS_NAMED {
        named.push("and more; `webtag check` lists them all".to_owned());
    }
    let bad_tags = if written.is_ok() { errors.len() } else { 0 };
    health.gauge(Area::Template, name, BAD_TAGS, bad_tags as u64);
    match written {
        Ok(()) if bad_tags > 0 => health.failed(Area::Template, name, named.join("\n")),
        outcome => health.report(Area::Template, name, outcome),
    }
}

/// A page's bytes: UTF-8, or else ISO-8859-1.
pub fn encode(page: &str, utf8: bool) -> Cow<'_, [u8]> {
    if utf8 { page.as_bytes().into() } else { text::to_latin1(page).into() }
}
