//! The files of a template, each turned into the code that MiniJinja compiles.
//!
//! Tags become calls, so that what they print is never read as code. `rewrite` has the other
//! changes. [`File::origin`] leads from a place in the code back to what the owner wrote.

mod rewrite;
pub mod scan;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use rewrite::Edits;
use scan::{Region, Sort};

use super::escape::{Escape, Follower};
use super::is_named;
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::tags::Page;
use crate::template::lexer::Span;
use crate::template::{self, Diagnostic, MAX_BYTES, MAX_INCLUDES, Severity, Source};

/// Gives the text of a file, by a path within `templates/` that has only plain names and `/` in it.
pub type Loader = Arc<dyn Fn(&str) -> Result<String> + Send + Sync>;

pub struct Sources {
    pub settings: Arc<Settings>,
    /// For values in a file whose name does not say what it is.
    pub escape: Escape,
    loader: Loader,
    files: Mutex<Vec<Arc<File>>>,
    /// Of every text that was loaded.
    texts: Mutex<DefaultHasher>,
}

pub struct File {
    /// What templates call it.
    pub key: String,
    pub source: Source,
    pub regions: Vec<Region>,
    pub code: String,
    pub page: Page,
    /// The steps of `page` that each call in the code stands for.
    pub calls: Vec<Range<usize>>,
    /// For each step's value.
    pub escapes: Vec<Escape>,
    pub refusal: Option<Diagnostic>,
    edits: Edits,
}

impl Sources {
    pub fn new(
        name: &str,
        text: &str,
        settings: &Arc<Settings>,
        escape: Escape,
        loader: Loader,
    ) -> Self {
        let (files, mut texts) = (Mutex::default(), DefaultHasher::new());
        text.hash(&mut texts);
        let sources =
            Self { settings: Arc::clone(settings), escape, loader, files, texts: texts.into() };
        sources.add(name, Source { name: name.to_owned(), text: text.to_owned() });
        sources
    }

    pub fn files(&self) -> Vec<Arc<File>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn file(&self, number: usize) -> Option<Arc<File>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner).get(number).cloned()
    }

    /// A file by the name that a template gives it, or `None` if there is none.
    pub fn get(&self, key: &str) -> Result<Option<Arc<File>>> {
        let refuse =
            |why: &dyn std::fmt::Display| Error::new(format_args!("`{key}` cannot be used; {why}"));
        let files = self.files();
        if let Some(file) = files.iter().find(|file| file.key == key) {
            return Ok(Some(Arc::clone(file)));
        }
        let path = template::include_path(key)
            .ok_or_else(|| refuse(&"give its path within templates/, with no `..`"))?;
        let Some(text) = self.read(&path).map_err(|cause| refuse(&cause))? else { return Ok(None) };
        let bytes: usize = files.iter().map(|file| file.source.text.len()).sum();
        if files.len() > MAX_INCLUDES || bytes + text.len() > MAX_BYTES {
            let limit = format!(
                "a template may have {MAX_INCLUDES} files and {} MiB at most",
                MAX_BYTES >> 20
            );
            return Err(refuse(&limit));
        }
        Ok(Some(self.add(key, Source { name: format!("templates/{path}"), text })))
    }

    /// The text at a path within `templates/`, or `None` if there is none.
    pub fn read(&self, path: &str) -> Result<Option<String>> {
        let text = match (self.loader)(path) {
            Err(cause) if cause == template::absent() => None,
            text => Some(text?),
        };
        text.hash(&mut *self.texts.lock().unwrap_or_else(PoisonError::into_inner));
        Ok(text)
    }

    pub fn fingerprint(&self) -> Option<u64> {
        let is_worked_out = |file: &Arc<File>| file.uses().any(|used| used.is_none());
        let texts = self.texts.lock().unwrap_or_else(PoisonError::into_inner).finish();
        (!self.files().iter().any(is_worked_out)).then_some(texts)
    }

    fn add(&self, key: &str, source: Source) -> Arc<File> {
        let mut files = self.files.lock().unwrap_or_else(PoisonError::into_inner);
        let file = Arc::new(File::new(key, files.len(), source, self));
        files.push(Arc::clone(&file));
        file
    }
}

impl File {
    fn new(key: &str, number: usize, source: Source, sources: &Sources) -> Self {
        let (text, has_logic) = (&source.text, is_named(key));
        let regions = if has_logic { scan::regions(text) } else { Vec::new() };
        let loader = |path: &str| sources.read(path)?.ok_or_else(template::absent);
        let page =
            Page::compile(&source.name, &without_tags(text, &regions), &sources.settings, &loader);
        let refusal = page.diagnostics().first().filter(|_| page.is_refused()).cloned();
        let (code, calls, escapes, edits) = Default::default();
        let mut file = Self {
            key: key.to_owned(),
            source,
            regions,
            code,
            page,
            calls,
            escapes,
            refusal,
            edits,
        };
        file.follow(number, sources.escape);
        if has_logic {
            file.code = file.edits.apply(&file.source.text);
        } else {
            file.calls = std::iter::once(0..file.escapes.len()).collect();
            file.code = format!("{{{{ _tags({number}, 0) }}}}");
        }
        file
    }

    /// Goes through the text in order, to settle how each value is escaped and note the edits.
    fn follow(&mut self, number: usize, usual: Escape) {
        let (template, text) = (self.page.template(), self.source.text.as_str());
        let mut follower = Follower::new(Escape::of(&self.key).unwrap_or(usual));
        let (steps, mut regions) = (template.steps(), self.regions.iter().peekable());
        for (index, step) in steps.iter().enumerate() {
            if step.is_included() || !is_named(&self.key) {
                follower.pass(template.literal(step));
                self.escapes.push(follower.escape());
                continue;
            }
            let mut from = step.literal.start;
            while let Some(region) = regions.next_if(|region| region.span.end <= step.literal.end) {
                if region.span.start < from {
                    let found = Diagnostic::at(
                        Severity::Error,
                        "bad-tag",
                        &self.source,
                        region.span.clone(),
                    );
                    let advice = "write it like `{{ tag(\"RecentOutsideTemp\", h=n) }}`";
                    self.refusal = Some(found.saying("a tag cannot have logic inside it", advice));
                    continue;
                }
                let is_text = region.sort == Sort::Raw;
                follower
                    .pass(&text[from..if is_text { region.span.end } else { region.span.start }]);
                self.edits.rewrite(text, region, Some(follower.escape()).filter(|it| *it != usual));
                from = region.span.end;
            }
            follower.pass(&text[from..step.literal.end]);
            self.escapes.push(follower.escape());
            let Some(more) = steps[index + 1..].iter().position(|it| !it.is_included()) else {
                break;
            };
            let tag = step.literal.end..steps[index + 1 + more].literal.start;
            // A brace before it would run into the call's own. The minus takes the space out again.
            let open = if text[..tag.start].ends_with('{') { " {{-" } else { "{{" };
            self.edits.replace(tag, format!("{open} _tags({number}, {}) }}}}", self.calls.len()));
            self.calls.push(index..index + 1 + more);
        }
    }

    /// Each file that it includes, extends or imports, and where it says so; `None` for one whose
    /// name is worked out.
    pub fn uses(&self) -> impl Iterator<Item = Option<(&str, Span)>> {
        let text = self.source.text.as_str();
        self.regions.iter().filter(|it| it.sort == Sort::Statement).filter_map(move |region| {
            let [word, name, rest @ ..] = &region.tokens[..] else { return None };
            ["include", "extends", "import", "from"].contains(&&text[word.clone()]).then(|| {
                let is_alone = rest.first().is_none_or(|next| {
                    ["as", "import", "ignore", "with", "without"].contains(&&text[next.clone()])
                });
                Some((scan::string(&text[name.clone()]).filter(|_| is_alone)?, name.clone()))
            })
        })
    }

    /// Where a part of the code was in the owner's text.
    pub fn origin(&self, span: Span) -> Span {
        let at = |offset| self.source.text.floor_char_boundary(self.edits.origin(offset));
        at(span.start)..at(span.end).max(at(span.start))
    }
}

/// The text, with what only looks like a tag spoilt: that in a string, a comment or a raw block.
fn without_tags(text: &str, regions: &[Region]) -> String {
    let (mut out, mut from) = (String::with_capacity(text.len()), 0);
    for Region { span, .. } in regions {
        out.push_str(&text[from..span.start]);
        out.push_str(&text[span.clone()].replace("<#", "< "));
        from = span.end;
    }
    out + &text[from..]
}
