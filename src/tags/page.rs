//! A template whose tags are bound to the weather.

use std::cell::Cell;
use std::fmt;

use super::NOTHING;
use super::table::{Read, Source, Table};
use crate::config::Settings;
use crate::error::Result;
use crate::store::Needs;
use crate::template::{
    Diagnostic, Encoding, Kind, Loader, Params, Part, Shape, Style, Tag, Template, Value,
    Vocabulary,
};
use crate::weather::Snapshot;

/// A compiled page. Rendering it takes no lock, runs no SQL and allocates nothing per tag.
#[derive(Debug)]
pub struct Page {
    template: Template<Binding>,
    needs: Needs,
}

impl Page {
    /// Never fails: a bad tag prints nothing and is among the [`diagnostics`](Self::diagnostics).
    /// `name` is for messages. Compile it again when the settings change.
    pub fn compile(name: &str, text: &str, settings: &Settings, loader: Loader) -> Self {
        Self::compile_styled(name, text, settings, &Style::new(settings), loader)
    }

    /// For text that programs read, which needs another style than the owner's.
    pub fn compile_styled(
        name: &str,
        text: &str,
        settings: &Settings,
        style: &Style,
        loader: Loader,
    ) -> Self {
        let tags = Tags {
            table: Table::shared(),
            settings,
            formats: own_formats(settings),
            needs: Cell::new(NOTHING),
        };
        let template = Template::compile(name, text, style, &tags, loader);
        Self { template, needs: tags.needs.get() }
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.template.diagnostics()
    }

    /// For its includes, and its tags' places and shapes.
    pub fn template(&self) -> &Template<Binding> {
        &self.template
    }

    /// The parts of a snapshot that its tags read.
    pub fn needs(&self) -> Needs {
        self.needs
    }

    /// Appends the page. Fails only if that grows past the limit on output.
    pub fn render(&self, snapshot: &Snapshot, out: &mut String) -> Result<()> {
        self.template.render(|binding, scratch| binding.value(snapshot, scratch), out)
    }

    /// Appends the page with every value escaped.
    pub fn render_encoded(
        &self,
        snapshot: &Snapshot,
        encoding: Encoding,
        out: &mut String,
    ) -> Result<()> {
        let values = |binding: &Binding, scratch: &mut String| binding.value(snapshot, scratch);
        self.template.render_encoded(encoding, values, out)
    }

    /// What one of its tags prints, and the value behind that.
    pub fn print<'a>(&self, tag: &Tag<Binding>, snapshot: &'a Snapshot) -> (String, Value<'a>) {
        self.template.print(&tag.printer, |scratch| tag.binding.value(snapshot, scratch))
    }

    /// Hands over the page piece by piece, with values apart from the text around them.
    pub fn render_parts(&self, snapshot: &Snapshot, take: impl FnMut(Part)) -> Result<()> {
        self.template.render_parts(|binding, scratch| binding.value(snapshot, scratch), take)
    }
}

/// What one tag of a page reads.
pub enum Binding {
    Shared(&'static dyn Read),
    /// Holds the tag's own parameters.
    Own(Box<dyn Read>),
}

impl Binding {
    fn value<'a>(&self, snapshot: &'a Snapshot, scratch: &mut String) -> Value<'a> {
        match self {
            Self::Shared(read) => read(snapshot, scratch),
            Self::Own(read) => read(snapshot, scratch),
        }
    }
}

impl fmt::Debug for Binding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Binding").finish_non_exhaustive()
    }
}

struct Tags<'a> {
    table: &'static Table,
    settings: &'a Settings,
    formats: Vec<(&'static str, &'a str)>,
    /// Of the tags that have been bound.
    needs: Cell<Needs>,
}

impl Vocabulary for Tags<'_> {
    type Binding = Binding;

    fn bind(&self, name: &str, params: &mut Params) -> Option<(Binding, Shape)> {
        let (entry, source) = self.table.find(name)?;
        let mut shape = entry.shape.clone();
        let binding = match source {
            Source::Fixed(read) => Binding::Shared(&**read),
            Source::Bound(bind) => Binding::Own(bind(params, self.settings, &mut shape)?),
        };
        if let Kind::Time(format) | Kind::Duration(format) = &mut shape.kind
            && let Some((_, own)) = self.formats.iter().find(|(usual, _)| usual == format)
        {
            *format = own.to_string().into();
        }
        self.needs.set(self.needs.get().and(entry.needs));
        Some((binding, shape))
    }

    fn names(&self) -> Vec<String> {
        self.table.index.names().map(str::to_owned).collect()
    }
}

/// The default formats that strings.ini replaces, each with its replacement.
fn own_formats(settings: &Settings) -> Vec<(&'static str, &str)> {
    let own = |key| settings.strings.own.get("WebTags", key).filter(|own| !own.is_empty());
    super::formats::BY_KEY.iter().filter_map(|(key, usual)| Some((*usual, own(key)?))).collect()
}
