//! A fault, with its place and its cure: as text with a caret, or as data for the dashboard.

use std::fmt::{self, Display};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use serde::Serialize;

use super::lexer::Span;

/// The most of each severity that are listed for one template.
pub const MAX_DIAGNOSTICS: usize = 100;
/// Bytes of a long line that are shown on each side of a fault.
const MARGIN: usize = 200;

/// A text, and what to call it in messages.
#[derive(Debug, PartialEq, Eq)]
pub struct Source {
    pub name: String,
    pub text: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The tag prints nothing.
    Error,
    /// It prints, but probably not what was meant.
    Warning,
    /// Worth knowing; nothing need change.
    Note,
}

/// One fault. `Display` gives the text with a caret.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The kind of fault, such as `unknown-tag`.
    pub code: &'static str,
    pub message: String,
    /// What to do about it.
    pub advice: String,
    pub file: String,
    /// From 1, or 0 for the file as a whole.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    /// The number of characters at fault.
    pub length: usize,
    #[serde(skip)]
    excerpt: Option<Excerpt>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
struct Excerpt {
    text: String,
    marked: Span,
    /// The line starts before the excerpt does.
    cut: bool,
}

impl Diagnostic {
    /// A fault whose line is not to be shown.
    pub fn new(severity: Severity, code: &'static str, file: impl Display, line: usize) -> Self {
        let (message, advice, file) = (String::new(), String::new(), file.to_string());
        Self { severity, code, message, advice, file, line, column: 1, length: 0, excerpt: None }
    }

    /// A fault at a place in a text.
    pub fn at(severity: Severity, code: &'static str, source: &Source, span: Span) -> Self {
        let text = &source.text;
        let before = &text.as_bytes()[..span.start];
        let start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1);
        let rest = memchr::memchr2(b'\n', b'\r', &text.as_bytes()[span.start..]);
        let end = rest.map_or(text.len(), |at| span.start + at);
        let lone_returns = memchr::memchr_iter(b'\r', before)
            .filter(|at| text.as_bytes().get(at + 1) != Some(&b'\n'));
        let line = 1 + memchr::memchr_iter(b'\n', before).count() + lone_returns.count();
        let marked_end = text.floor_char_boundary(span.end.min(end).min(span.start + MARGIN));
        let from = text.floor_char_boundary(span.start.saturating_sub(MARGIN).max(start));
        let to = text.floor_char_boundary((marked_end + MARGIN).min(end));
        Self {
            column: text[start..span.start].chars().count() + 1,
            length: text[span.start..marked_end].chars().count(),
            excerpt: Some(Excerpt {
                text: text[from..to].to_owned(),
                marked: span.start - from..marked_end - from,
                cut: from > start,
            }),
            ..Self::new(severity, code, &source.name, line)
        }
    }

    pub fn saying(self, message: impl Display, advice: impl Display) -> Self {
        Self { message: message.to_string(), advice: advice.to_string(), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Whether it points where another does.
    pub fn is_at(&self, other: &Self) -> bool {
        (&self.file, self.line, self.column) == (&other.file, other.line, other.column)
    }

    /// `file:line:column: message; advice`, for a log.
    pub fn summary(&self) -> String {
        let Self { file, line, column, message, advice, .. } = self;
        let place = if *line == 0 { file.clone() } else { format!("{file}:{line}:{column}") };
        let joint = if advice.is_empty() { "" } else { "; " };
        format!("{place}: {message}{joint}{advice}")
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(level.primary_title(&self.message));
        let origin = Origin::path(&self.file);
        if let Some(Excerpt { text, marked, cut }) = &self.excerpt {
            let mark = AnnotationKind::Primary.span(marked.clone()).label(&self.advice);
            let snippet = Snippet::source(text).line_start(self.line).annotation(mark);
            group = if *cut {
                group.element(origin.line(self.line).char_column(self.column)).element(snippet)
            } else {
                group.element(snippet.path(&self.file))
            };
        } else {
            group = group.element(if self.line == 0 { origin } else { origin.line(self.line) });
            if !self.advice.is_empty() {
                group = group.element(Level::HELP.message(&self.advice));
            }
        }
        // A cut excerpt has no path of its own, for which the renderer leaves a bare marker.
        let text = Renderer::plain().render(&[group]);
        f.write_str(
            &text.lines().filter(|line| line.trim() != ":::").collect::<Vec<_>>().join("\n"),
        )
    }
}

/// Gathers diagnostics up to [`MAX_DIAGNOSTICS`], and only counts the rest.
#[derive(Debug, Default)]
pub struct Report {
    listed: Vec<Diagnostic>,
    /// How many of each severity were met.
    met: [usize; 3],
}

impl Report {
    /// One that lists nothing.
    pub(super) fn muted() -> Self {
        Self { listed: Vec::new(), met: [MAX_DIAGNOSTICS; 3] }
    }

    /// `words` gives the message and the advice, and is called only if they will be shown.
    pub fn add<M: Display, A: Display>(
        &mut self,
        (severity, code): (Severity, &'static str),
        source: &Source,
        span: Span,
        words: impl FnOnce() -> (M, A),
    ) {
        let met = &mut self.met[severity as usize];
        *met += 1;
        if *met <= MAX_DIAGNOSTICS {
            let (message, advice) = words();
            let found = Diagnostic::at(severity, code, source, span).saying(message, advice);
            // A file that is included twice has its faults once.
            if !self.listed.contains(&found) {
                self.listed.push(found);
            }
        }
    }

    pub fn finish(mut self, file: &str) -> Vec<Diagnostic> {
        let more: usize = self.met.iter().map(|met| met.saturating_sub(MAX_DIAGNOSTICS)).sum();
        if more > 0 {
            let note = Diagnostic::new(Severity::Note, "more", file, 0);
            let message = format!("{more} more faults are not listed");
            self.listed.push(note.saying(message, "mend these first"));
        }
        self.listed
    }
}
