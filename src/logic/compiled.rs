//! A template of either kind, for those who make pages and do not mind which.

use std::path::Path;
use std::sync::Arc;

use super::{Loader, Logic, is_named};
use crate::config::Settings;
use crate::error::Result;
use crate::store::Needs;
use crate::tags::Page;
use crate::template::{self, Diagnostic, Severity};
use crate::weather::Snapshot;

pub enum Compiled {
    Tags(Box<Page>),
    Logic(Box<Logic>),
}

impl Compiled {
    pub fn load(path: &Path, name: &str, settings: &Arc<Settings>) -> Result<Self> {
        Ok(Self::in_site(name, &template::read(path)?, settings))
    }

    /// Compiles text whose other files come from the station's `templates/`.
    pub fn in_site(name: &str, text: &str, settings: &Arc<Settings>) -> Self {
        let templates = settings.folder.templates();
        Self::new(
            name,
            text,
            settings,
            Arc::new(move |name| template::load_include(&templates, name)),
        )
    }

    /// `loader` gives every include, layout, file of macros and catalogue.
    pub fn new(name: &str, text: &str, settings: &Arc<Settings>, loader: Loader) -> Self {
        match is_named(name) {
            true => Self::Logic(Logic::compile(name, text, settings, loader).into()),
            false => Self::Tags(Page::compile(name, text, settings, &*loader).into()),
        }
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Self::Tags(page) => page.diagnostics(),
            Self::Logic(logic) => logic.diagnostics(),
        }
    }

    pub fn needs(&self) -> Needs {
        match self {
            Self::Tags(page) => page.needs(),
            Self::Logic(_) => Needs::ALL,
        }
    }

    /// The page, bad tags or not, or else the fault that stopped it.
    pub fn render(&self, name: &str, snapshot: &Snapshot) -> Result<String, Box<Diagnostic>> {
        let page = match self {
            Self::Tags(page) => page,
            Self::Logic(logic) => return logic.render(snapshot, None).map(|made| made.text),
        };
        if let Some(refusal) = page.diagnostics().first().filter(|_| page.is_refused()) {
            return Err(refusal.clone().into());
        }
        let mut text = String::new();
        let made = page.render(&page.complete(snapshot), &mut text).map(|()| text);
        made.map_err(|cause| {
            Diagnostic::new(Severity::Error, "limit", name, 0).saying(cause, "").into()
        })
    }
}
