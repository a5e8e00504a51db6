//! Templates with logic: MiniJinja beside the tags.
//!
//! `source` turns a file into what MiniJinja compiles, `history` answers questions about periods,
//! and `values` are those answers as a template sees them.

mod archive;
mod compare;
mod compiled;
mod escape;
mod faults;
mod filters;
mod functions;
pub mod history;
mod pictures;
pub mod query;
mod site;
mod source;
mod spelling;
mod tags;
#[cfg(test)]
mod tests;
mod translate;
mod values;

use std::io::{self, Write};
use std::sync::Arc;

pub use compiled::Compiled;
use escape::Escape;
use history::Scene;
use minijinja::syntax::SyntaxConfig;
use minijinja::{Environment, ErrorKind, UndefinedBehavior, Value};
pub use source::Loader;
use source::Sources;

use crate::config::Settings;
use crate::error::Error;
use crate::tags::Page;
use crate::template::{self, Diagnostic, MAX_OUTPUT_BYTES, Style};
use crate::time::MetDay;
use crate::weather::Snapshot;
use crate::weather::history::Period;

/// MiniJinja's fuel for one file. A step is one instruction or 64 bytes made, so this bounds both
/// the time and the memory.
pub const MAX_STEPS: u64 = 4_000_000;
/// As MiniJinja counts: a macro that calls itself uses about five each time.
const MAX_DEPTH: usize = 200;

type Fault = minijinja::Error;
type Outcome<T = Value> = Result<T, Fault>;

/// `words` is a message, and after `; ` what to do about it.
fn fault(words: impl ToString) -> Fault {
    Fault::new(ErrorKind::InvalidOperation, words.to_string())
}

/// A fault's message, and its advice.
fn halves(words: &str) -> (String, String) {
    let (message, advice) = words.split_once("; ").unwrap_or((words, ""));
    (message.to_owned(), advice.to_owned())
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        fault(error)
    }
}

/// A compiled `.j2` template. Compile it again when the settings or a file change.
pub struct Logic {
    name: String,
    environment: Environment<'static>,
    sources: Arc<Sources>,
    diagnostics: Vec<Diagnostic>,
    /// What keeps it from being made at all.
    refusal: Option<Diagnostic>,
}

/// A file's text, and the steps that it took.
pub struct Made {
    pub text: String,
    pub steps: u64,
}

impl Logic {
    /// Never fails: faults are among the [`diagnostics`](Self::diagnostics). The ending of `name`
    /// says how values are escaped, and `loader` gives every other file that it uses.
    pub fn compile(name: &str, text: &str, settings: &Arc<Settings>, loader: Loader) -> Self {
        let escape = Escape::of(name).unwrap_or(Escape::Plain);
        let sources = Arc::new(Sources::new(name, text, settings, escape, loader));
        let mut environment = Environment::new();
        let syntax = SyntaxConfig::builder().keep_trailing_newline(true).build();
        environment.set_syntax(syntax.unwrap_or_default());
        environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
        environment.set_fuel(Some(MAX_STEPS));
        environment.set_recursion_limit(MAX_DEPTH);
        // Otherwise only a debug build knows where in a line a fault is.
        environment.set_debug(true);
        let files = Arc::clone(&sources);
        environment.set_loader(move |name| Ok(files.get(name)?.map(|file| file.code.clone())));
        escape::declare(&mut environment, escape, Style::new(settings));
        archive::declare(&mut environment);
        compare::declare(&mut environment);
        filters::declare(&mut environment);
        functions::declare(&mut environment);
        pictures::declare(&mut environment);
        tags::declare(&mut environment, &sources);
        let mut diagnostics = translate::declare(&mut environment, &sources);
        let refusal = faults::find(name, &environment, &sources, &mut diagnostics);
        Self { name: name.to_owned(), environment, sources, diagnostics, refusal }
    }

    /// The faults that can be found without making it.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The tags of each of its files.
    pub fn each_page(&self, mut take: impl FnMut(&Page)) {
        self.sources.files().iter().for_each(|file| take(&file.page));
    }

    /// Changes with the text of any file that it names. `None` if it works out a name as it runs.
    pub fn fingerprint(&self) -> Option<u64> {
        self.sources.fingerprint()
    }

    /// Whether it starts with the comment that has it made only when a day ends or the past changes.
    pub fn is_daily(&self) -> bool {
        self.sources.file(0).is_some_and(|file| file.source.text.starts_with("{# once a day #}"))
    }

    /// Gives the kind of period that it makes a file for each of, if its name has a date in it.
    pub fn each(&self) -> Option<fn(MetDay) -> Period> {
        // The folders above the station's are no part of a page's name.
        let name = self.name.rsplit_once("templates/").map_or(self.name.as_str(), |it| it.1);
        let has = |part| name.contains(part);
        match (has("YYYY"), has("MM"), has("DD")) {
            (false, ..) => None,
            (true, true, true) => Some(Period::day),
            (true, true, false) => Some(Period::month_of),
            (true, false, _) => Some(|day| Period::Year(day.year())),
        }
    }

    /// `this` is the period of a dated file; by default the present one.
    pub fn render(
        &self,
        snapshot: &Snapshot,
        this: Option<Period>,
    ) -> Result<Made, Box<Diagnostic>> {
        if let Some(refusal) = &self.refusal {
            return Err(refusal.clone().into());
        }
        let scene = Scene::new(snapshot);
        let this = this.or_else(|| Some(self.each()?(snapshot.today.date)));
        let mut out = Limited::new(MAX_OUTPUT_BYTES);
        let made = self.environment.get_template(&self.name).and_then(|template| {
            let made = template.render_captured_to(values::globals(&scene, this), &mut out)?;
            Ok(made.state().fuel_levels().map_or(0, |(used, _)| used))
        });
        let steps = made.map_err(|fault| faults::explain(&fault, &self.name, &self.sources))?;
        Ok(Made { text: out.into_text(), steps: steps + scene.steps() })
    }
}

/// Whether a file is MiniJinja's.
pub fn is_named(name: &str) -> bool {
    template::without_j2(name).is_some()
}

/// Text that may not grow past a limit.
pub struct Limited {
    bytes: Vec<u8>,
    limit: usize,
    pub is_full: bool,
}

impl Limited {
    pub fn new(limit: usize) -> Self {
        Self { bytes: Vec::new(), limit, is_full: false }
    }

    pub fn into_text(self) -> String {
        String::from_utf8(self.bytes).unwrap_or_default()
    }
}

impl Write for Limited {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_full |= self.bytes.len() + bytes.len() > self.limit;
        if self.is_full { Err(io::ErrorKind::FileTooLarge.into()) } else { self.bytes.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
