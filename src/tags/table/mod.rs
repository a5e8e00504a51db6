//! The table of tags, and the ways to declare one.
//!
//! It is made the first time that a page is compiled. Names share one buffer and descriptions are
//! skipped unless they will be shown, so that this costs a small part of starting the program.

mod forms;
mod index;

use std::sync::LazyLock;

use super::{NOTHING, SUBJECTS};
use crate::config::Settings;
use crate::store::Needs;
use crate::template::{Params, Shape, Value};
use crate::time::Timestamp;
use crate::units::Measure;
use crate::weather::{Kept, Quantity, Snapshot};
use index::Index;

/// Finds a tag's value. Text that has to be put together goes into the buffer.
pub trait Read: for<'a> Fn(&'a Snapshot, &mut String) -> Value<'a> + Send + Sync + 'static {}
impl<F: for<'a> Fn(&'a Snapshot, &mut String) -> Value<'a> + Send + Sync + 'static> Read for F {}

/// Makes a [`Read`] from a tag's own parameters, and may change its shape to suit them.
pub trait Bind:
    Fn(&mut Params, &Settings, &mut Shape) -> Option<Box<dyn Read>> + Send + Sync + 'static
{
}
impl<F> Bind for F where
    F: Fn(&mut Params, &Settings, &mut Shape) -> Option<Box<dyn Read>> + Send + Sync + 'static
{
}

/// What a [`Bind`] returns when all is well.
pub fn bound(
    read: impl for<'a> Fn(&'a Snapshot, &mut String) -> Value<'a> + Send + Sync + 'static,
) -> Option<Box<dyn Read>> {
    Some(Box::new(read))
}

/// Parameters that a family shares: their keys with spaces between, and how to read them.
pub struct Takes<A>(pub &'static str, pub fn(&mut Params) -> A);

/// A name or a description: one piece of text, or several to be joined.
pub trait Words {
    fn pieces(&self) -> &[&str];
}

impl Words for &str {
    fn pieces(&self) -> &[&str] {
        std::slice::from_ref(self)
    }
}

impl<const N: usize> Words for [&str; N] {
    fn pieces(&self) -> &[&str] {
        self
    }
}

pub enum Source {
    Fixed(Box<dyn Read>),
    Bound(Box<dyn Bind>),
}

pub struct Entry {
    pub shape: Shape,
    pub needs: Needs,
    /// Its place in `Table::sources`, which the forms of one tag share.
    source: usize,
}

/// What the reference says of a tag.
#[derive(Clone)]
pub struct Note {
    pub subject: &'static str,
    pub about: String,
    pub keys: &'static str,
}

pub struct Table {
    pub index: Index,
    entries: Vec<Entry>,
    sources: Vec<Source>,
    /// One for each entry, if they were asked for.
    pub notes: Option<Vec<Note>>,
    subject: (&'static str, Needs),
}

impl Table {
    pub fn shared() -> &'static Self {
        static TABLE: LazyLock<Table> = LazyLock::new(|| Table::new(None));
        &TABLE
    }

    pub fn with_notes() -> Self {
        Self::new(Some(Vec::new()))
    }

    fn new(notes: Option<Vec<Note>>) -> Self {
        let mut table = Self {
            index: Index::new(),
            entries: Vec::with_capacity(Index::MOST),
            sources: Vec::with_capacity(Index::MOST),
            notes,
            subject: ("", NOTHING),
        };
        SUBJECTS.iter().for_each(|declare| declare(&mut table));
        table
    }

    pub fn find(&self, name: &str) -> Option<(&Entry, &Source)> {
        let entry = &self.entries[self.index.find(name)?];
        Some((entry, &self.sources[entry.source]))
    }

    /// Starts a heading of the reference, and says what the tags under it need of the store.
    pub fn subject(&mut self, title: &'static str, needs: Needs) {
        self.subject = (title, needs);
    }

    pub fn value(
        &mut self,
        name: impl Words,
        about: impl Words,
        shape: Shape,
        read: impl for<'a> Fn(&'a Snapshot, &mut String) -> Value<'a> + Send + Sync + 'static,
    ) -> &mut Self {
        self.add(name.pieces(), about.pieces(), "", shape, Source::Fixed(Box::new(read)))
    }

    pub fn number(
        &mut self,
        name: impl Words,
        about: impl Words,
        shape: Shape,
        read: impl Fn(&Snapshot) -> Option<f64> + Send + Sync + 'static,
    ) -> &mut Self {
        self.value(name, about, shape, move |snapshot, _| read(snapshot).into())
    }

    /// Prints 1 or 0.
    pub fn flag(
        &mut self,
        name: impl Words,
        about: impl Words,
        read: impl Fn(&Snapshot) -> bool + Send + Sync + 'static,
    ) -> &mut Self {
        self.value(name, about, WHOLE, move |snapshot, _| read(snapshot).into())
    }

    pub fn text(
        &mut self,
        name: impl Words,
        about: impl Words,
        read: impl Fn(&Snapshot) -> Option<&str> + Send + Sync + 'static,
    ) -> &mut Self {
        self.value(name, about, Shape::text(), move |snapshot, _| read(snapshot).into())
    }

    /// Text that is put together when it is printed. `write` gives `None` if there is none.
    pub fn written(
        &mut self,
        name: impl Words,
        about: impl Words,
        write: impl Fn(&Snapshot, &mut String) -> Option<()> + Send + Sync + 'static,
    ) -> &mut Self {
        self.value(name, about, Shape::text(), move |snapshot, out| written(write(snapshot, out)))
    }

    pub fn time(
        &mut self,
        name: impl Words,
        about: impl Words,
        format: &'static str,
        read: impl Fn(&Snapshot) -> Option<Timestamp> + Send + Sync + 'static,
    ) -> &mut Self {
        self.value(name, about, Shape::time(format), move |snapshot, _| read(snapshot).into())
    }

    /// A tag with parameters of its own.
    pub fn taking<A: Copy + Send + Sync + 'static>(
        &mut self,
        Takes(keys, parse): Takes<A>,
        name: impl Words,
        about: impl Words,
        shape: Shape,
        read: impl Fn(&Snapshot, A) -> Value<'_> + Copy + Send + Sync + 'static,
    ) -> &mut Self {
        self.custom(keys, name, about, shape, move |params, _, _| {
            let argument = parse(params);
            bound(move |snapshot, _| read(snapshot, argument))
        })
    }

    /// A tag whose parameters decide what sort of value it has, or must suit the settings.
    pub fn custom(
        &mut self,
        keys: &'static str,
        name: impl Words,
        about: impl Words,
        shape: Shape,
        bind: impl Fn(&mut Params, &Settings, &mut Shape) -> Option<Box<dyn Read>>
        + Send
        + Sync
        + 'static,
    ) -> &mut Self {
        self.add(name.pieces(), about.pieces(), keys, shape, Source::Bound(Box::new(bind)))
    }

    fn add(
        &mut self,
        name: &[&str],
        about: &[&str],
        keys: &'static str,
        shape: Shape,
        source: Source,
    ) -> &mut Self {
        let (subject, needs) = self.subject;
        self.index.push(name);
        self.entries.push(Entry { shape, needs, source: self.sources.len() });
        self.sources.push(source);
        if let Some(notes) = &mut self.notes {
            notes.push(Note { subject, about: about.concat(), keys });
        }
        self
    }
}

/// A count, or any other number with no unit and no decimals.
pub const WHOLE: Shape = Shape::number(Measure::Plain(0));

/// How a quantity's values print.
pub fn shape_of(quantity: Quantity) -> Shape {
    let optional = quantity.rules().optional || quantity.kept() == Kept::Extra;
    Shape { optional, ..Shape::number(quantity.measure()) }
}

/// The value of text that was written to the buffer, if it was.
pub fn written(done: Option<()>) -> Value<'static> {
    done.map_or(Value::Missing, |()| Value::Written)
}
