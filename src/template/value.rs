//! What a [`Vocabulary`] gives the engine: a [`Shape`] once, and a [`Value`] at each render.

use std::borrow::Cow;

use super::{Encoding, Params};
use crate::time::{Date, LocalTime, Timestamp};
use crate::units::Measure;

/// The names that a template may use.
pub trait Vocabulary {
    /// What a tag keeps in order to find its value quickly.
    type Binding;

    /// Resolves a name, in any letter case, and reads the parameters that are the tag's own.
    /// Gives `None` for an unknown name, or after [`Params::reject`] or [`Params::fail`].
    fn bind(&self, name: &str, params: &mut Params) -> Option<(Self::Binding, Shape)>;

    /// Every name, to suggest one for a typing mistake.
    fn names(&self) -> Vec<String>;
}

/// A tag's value at one render.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Value<'a> {
    Missing,
    /// In the stored unit of the shape's measure. One that is not finite is missing.
    Number(f64),
    Instant(Timestamp),
    /// An instant, shown as a clock on UTC would.
    Utc(Timestamp),
    /// A number and when it was measured, for a shape [`with_time`](Shape::with_time).
    Dated(f64, Timestamp),
    /// A wall-clock time, shown as it is in any zone.
    Local(LocalTime),
    Date(Date),
    /// Seconds.
    Duration(i64),
    Text(&'a str),
    /// Text that was just written to the scratch buffer.
    Written,
}

impl Value<'_> {
    pub fn is_missing(self) -> bool {
        match self {
            Self::Number(number) | Self::Dated(number, _) => !number.is_finite(),
            _ => matches!(self, Self::Missing),
        }
    }
}

/// What sort of value a tag has, which decides the parameters that it takes.
#[derive(Debug, Clone, PartialEq)]
pub enum Kind {
    Number(Measure),
    /// An instant, wall-clock time or date, with its default .NET format.
    Time(Cow<'static, str>),
    /// With its default format: `HH:mm`, or `{0:%d} days` as MX 5 writes them.
    Duration(Cow<'static, str>),
    Text,
}

/// How a tag prints when it has no parameters, and what `check` should know about it.
#[derive(Debug, Clone, PartialEq)]
pub struct Shape {
    pub kind: Kind,
    /// Decimals, in place of the measure's.
    pub places: Option<u8>,
    /// A decimal point in any locale.
    pub point: bool,
    /// A plus before a number that is above zero once rounded.
    pub signed: bool,
    /// The fewest digits before the decimal mark.
    pub digits: u8,
    /// The default format of a [`Value::Dated`], and what goes before, between and after its parts.
    pub with_time: Option<(&'static str, &'static [&'static str; 3])>,
    /// Printed for [`Value::Missing`], unless the owner has changed the `MissingValue` setting.
    pub missing: Option<&'static str>,
    /// Applied unless `enc=` names another.
    pub encoding: Option<Encoding>,
    /// Many stations never have a value for it.
    pub optional: bool,
    /// The owner writes it, so it may hold quotes and markup.
    pub free_text: bool,
}

impl Shape {
    const fn of(kind: Kind) -> Self {
        Self {
            kind,
            places: None,
            point: false,
            signed: false,
            digits: 1,
            with_time: None,
            missing: None,
            encoding: None,
            optional: false,
            free_text: false,
        }
    }

    pub const fn number(measure: Measure) -> Self {
        Self::of(Kind::Number(measure))
    }

    pub fn time(format: impl Into<Cow<'static, str>>) -> Self {
        Self::of(Kind::Time(format.into()))
    }

    pub fn duration(format: impl Into<Cow<'static, str>>) -> Self {
        Self::of(Kind::Duration(format.into()))
    }

    pub const fn text() -> Self {
        Self::of(Kind::Text)
    }

    pub fn places(self, places: u8) -> Self {
        Self { places: Some(places), ..self }
    }

    pub fn point(self) -> Self {
        Self { point: true, ..self }
    }

    pub fn signed(self) -> Self {
        Self { signed: true, ..self }
    }

    pub fn digits(self, digits: u8) -> Self {
        Self { digits, ..self }
    }

    pub fn with_time(self, format: &'static str, frame: &'static [&'static str; 3]) -> Self {
        Self { with_time: Some((format, frame)), ..self }
    }

    pub fn missing(self, text: &'static str) -> Self {
        Self { missing: Some(text), ..self }
    }

    pub fn encoded(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    pub fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    pub fn free_text(self) -> Self {
        Self { free_text: true, ..self }
    }
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
}

impl From<f64> for Value<'_> {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

/// Cumulus prints a flag as 1 or 0.
impl From<bool> for Value<'_> {
    fn from(flag: bool) -> Self {
        Self::Number(u8::from(flag).into())
    }
}

impl From<Timestamp> for Value<'_> {
    fn from(time: Timestamp) -> Self {
        Self::Instant(time)
    }
}

impl From<Date> for Value<'_> {
    fn from(date: Date) -> Self {
        Self::Date(date)
    }
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}
