//! The template language. Knows no weather.
//!
//! `lexer` finds the tags, `compile` binds each through a [`Vocabulary`] and settles how it prints,
//! and `render` then only copies text and formats values.

pub mod built_in;
pub mod catalogue;
mod compile;
pub mod date;
mod diagnostic;
mod encode;
mod files;
mod formats;
pub mod htx;
pub mod lexer;
mod params;
mod printer;
mod render;
pub mod surroundings;
#[cfg(test)]
mod tests;
mod value;

use std::ops::Range;
use std::sync::Arc;

pub use crate::text::closest;
pub use date::DateFormat;
pub use diagnostic::{Diagnostic, Report, Severity, Source};
pub use encode::Encoding;
pub use files::{
    Loader, absent, find_include, include_path, is_partial, load_include, no_includes, output_name,
    read, without_j2,
};
pub use params::Params;
pub use printer::{Printer, Sort};
pub use render::Part;
pub use value::{Kind, Shape, Value, Vocabulary};

use crate::config::{Dialect, Settings};
use crate::locale::Locale;
use crate::time::Zone;
use crate::units::Units;

/// The most text in a template, counting each include as often as it is included.
pub const MAX_BYTES: usize = 4 << 20;
/// The longest page.
pub const MAX_OUTPUT_BYTES: usize = 16 << 20;
/// The most tags in a template, counted likewise. A full list of tags has about 1,100.
pub const MAX_TAGS: usize = 50_000;
/// The longest tag, with its parameters.
pub const MAX_TAG_BYTES: usize = 4096;
/// The most parameters of a tag, and the most that includes may hand down to the tags in them.
pub const MAX_PARAMS: usize = 32;
/// The longest value of a parameter.
pub const MAX_VALUE_BYTES: usize = 1024;
/// The most fields in all the different date formats of a template.
pub const MAX_FIELDS: usize = 50_000;
/// How deep includes may be nested.
pub const MAX_INCLUDE_DEPTH: usize = 8;
/// The most different files that a template may include.
pub const MAX_INCLUDES: usize = 200;

/// The settings that decide how values print.
#[derive(Debug, Clone)]
pub struct Style {
    pub locale: Locale,
    pub zone: Zone,
    pub units: Units,
    pub dialect: Dialect,
    pub missing: String,
    /// As if every tag had `rc=y`.
    pub point: bool,
}

impl Style {
    pub fn new(settings: &Settings) -> Self {
        Self {
            locale: settings.locale.clone(),
            zone: settings.zone().clone(),
            units: settings.units,
            dialect: settings.site.dialect,
            missing: settings.site.missing_value.clone(),
            point: false,
        }
    }
}

/// A compiled template. `B` is what the vocabulary bound each tag to.
#[derive(Debug)]
pub struct Template<B> {
    sources: Vec<Arc<Source>>,
    steps: Vec<Step<B>>,
    style: Style,
    includes: Vec<String>,
    diagnostics: Vec<Diagnostic>,
}

/// Text to copy, and the tag that follows it.
#[derive(Debug)]
pub struct Step<B> {
    /// The place of its file in the template's sources.
    source: usize,
    pub literal: Range<usize>,
    pub tag: Option<Tag<B>>,
}

/// A tag that was bound without fault.
#[derive(Debug)]
pub struct Tag<B> {
    pub binding: B,
    pub printer: Printer,
    /// Where it is in the step's source.
    pub span: Range<usize>,
}

impl<B> Step<B> {
    /// Whether it is from a file that the template includes.
    pub fn is_included(&self) -> bool {
        self.source > 0
    }
}

impl<B> Tag<B> {
    /// The tag as it was written, read again from its step's source.
    pub fn syntax<'a>(&self, source: &'a Source) -> Option<lexer::Syntax<'a>> {
        lexer::tag_in(&source.text, self.span.clone(), &mut Vec::new())
    }
}

impl<B> Template<B> {
    pub fn source(&self, step: &Step<B>) -> &Source {
        &self.sources[step.source]
    }

    pub fn literal(&self, step: &Step<B>) -> &str {
        &self.source(step).text[step.literal.clone()]
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The files asked for, found or not, as paths within `templates/`.
    pub fn includes(&self) -> &[String] {
        &self.includes
    }

    pub fn steps(&self) -> &[Step<B>] {
        &self.steps
    }

    pub fn style(&self) -> &Style {
        &self.style
    }
}
