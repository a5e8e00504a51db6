//! Reading keys that have no row.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::{Entry, Reader, flag};
use crate::text;

/// One `[Section]` of a [`Reader`]. An empty value counts as absent.
#[derive(Clone, Copy)]
pub struct Section<'a> {
    reader: &'a Reader<'a>,
    name: &'a str,
}

impl<'a> Reader<'a> {
    pub fn section(&'a self, name: &'a str) -> Section<'a> {
        Section { reader: self, name }
    }
}

impl<'a> Section<'a> {
    fn entry(&self, key: &str) -> Option<&'a Entry> {
        self.reader.peek(self.name, key)
    }

    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.entry(key).map(|entry| entry.value.as_str())
    }

    /// Whether the key is there, even with an empty value.
    pub fn has(&self, key: &str) -> bool {
        self.reader.ini.position(self.name, key).is_some()
    }

    /// The keys of this section as written, for numbered or owner-named settings.
    pub fn keys(&self) -> impl Iterator<Item = &'a str> {
        let name = self.name;
        let mine = self
            .reader
            .ini
            .entries()
            .iter()
            .filter(move |entry| entry.section.eq_ignore_ascii_case(name));
        mine.map(|entry| entry.key.as_str())
    }

    /// The folder that the file is in, which relative paths start from.
    pub fn folder(&self) -> &'a std::path::Path {
        self.reader.ini.path().parent().unwrap_or("".as_ref())
    }

    pub fn text(&self, key: &str, default: &str) -> String {
        self.get(key).unwrap_or(default).to_owned()
    }

    /// Adds a warning about a key's value. Keep secrets out of `problem`.
    pub fn warn(&self, key: &str, problem: impl Display) {
        self.reader.warn_of(self.name, key, problem);
    }

    /// A value, quoted or not, that `parse` accepts; any other is warned of as not `expected`.
    pub fn parsed<T>(
        &self,
        key: &str,
        expected: impl Display,
        parse: impl FnOnce(&'a str) -> Option<T>,
    ) -> Option<T> {
        let value = self.get(key)?;
        let unquoted = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let parsed = parse(unquoted.filter(|inner| !inner.contains('"')).unwrap_or(value));
        if parsed.is_none() {
            let shown = &value[..value.floor_char_boundary(60)];
            self.warn(key, format_args!("`{shown}` is not {expected}, so the default is used"));
        }
        parsed
    }

    pub fn flag(&self, key: &str, default: bool) -> bool {
        self.parsed(key, "1 or 0", flag).unwrap_or(default)
    }

    /// A number with either decimal mark.
    pub fn number(&self, key: &str) -> Option<f64> {
        self.parsed(key, "a number", text::number)
    }

    pub fn number_in(&self, key: &str, range: RangeInclusive<f64>) -> Option<f64> {
        let expected = format_args!("a number from {} to {}", range.start(), range.end());
        self.parsed(key, expected, |value| text::number(value).filter(|n| range.contains(n)))
    }

    /// A whole number within a range.
    pub fn whole<T>(&self, key: &str, range: RangeInclusive<T>) -> Option<T>
    where
        T: TryFrom<i64> + PartialOrd + Display,
    {
        let expected = format_args!("a whole number from {} to {}", range.start(), range.end());
        self.parsed(key, expected, |value| {
            let number = text::number(value).filter(|number| number.fract() == 0.0)?;
            T::try_from(number as i64).ok().filter(|number| range.contains(number))
        })
    }

    /// One of `options`, by its number from 0, as Cumulus saves a drop-down list.
    pub fn choice<T: Copy>(&self, key: &str, options: &[T]) -> Option<T> {
        self.whole(key, 0..=options.len().checked_sub(1)?).map(|index| options[index])
    }
}
