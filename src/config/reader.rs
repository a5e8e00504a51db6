//! Typed settings out of an [`Ini`], with a record of what was read and what was wrong.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::cipher::{self, Key};
use super::ini::{Entry, Ini, Warning};
use super::{Row, Secret, Setting};
use crate::text;
use crate::units::{Unit, Units};

/// Reads settings. An empty value counts as absent, and a bad one gives the default and a warning.
#[derive(Clone)]
pub struct Reader<'a> {
    pub(super) ini: &'a Ini,
    /// The section of rows that name none.
    section: &'a str,
    /// What stands for the `{}` in a key.
    part: String,
    notes: Rc<Notes>,
}

/// What a reader and its views share.
#[derive(Default)]
struct Notes {
    units: OnceCell<Units>,
    key: OnceCell<Option<Key>>,
    warnings: RefCell<Vec<Warning>>,
    asked: Option<RefCell<BTreeSet<(String, String)>>>,
}

impl<'a> Reader<'a> {
    pub fn new(ini: &'a Ini) -> Self {
        Self::noting(ini, None)
    }

    /// A reader that keeps every section and key that it is [`asked`](Self::asked) for.
    pub fn recording(ini: &'a Ini) -> Self {
        Self::noting(ini, Some(RefCell::default()))
    }

    fn noting(ini: &'a Ini, asked: Option<RefCell<BTreeSet<(String, String)>>>) -> Self {
        let notes = Rc::new(Notes { asked, ..Notes::default() });
        Self { ini, section: "", part: String::new(), notes }
    }

    /// A view in which this number or name stands for the `{}` in keys.
    pub fn at(&self, part: impl Display) -> Self {
        Self { part: part.to_string(), ..self.clone() }
    }

    /// A view in which rows that several sections share are read from this one.
    pub fn within(&self, section: &'a str) -> Self {
        Self { section, ..self.clone() }
    }

    /// The owner's value, or the default, or else nothing: 0 or empty.
    pub fn get<T: Value>(&self, setting: &Setting<T>) -> T {
        self.given(setting).unwrap_or_else(|| self.default(setting))
    }

    /// The owner's value, if there is a usable one.
    pub fn given<T: Value>(&self, setting: &Setting<T>) -> Option<T> {
        let row = &setting.row;
        self.entry(row).filter(|entry| !row.is_unset(&entry.value))?;
        let (text, number) = self.checked(row, |text| Some((text, row.kind.number(text)?)))?;
        Some(T::new(text, self.unit_of(row).map_or(number, |unit| unit.to_base(number)), row, self))
    }

    pub fn default<T: Value>(&self, setting: &Setting<T>) -> T {
        let row = &setting.row;
        let number = match self.unit_of(row).filter(|unit| row.is_imperial(*unit)) {
            Some(unit) => text::number(row.imperial).map(|number| unit.to_base(number)),
            None => row.kind.number(row.default).filter(|_| !row.default.is_empty()),
        };
        number.map(|number| T::new(row.default, number, row, self)).unwrap_or_default()
    }

    /// The unit that this file writes a row in, if that depends on its settings.
    pub fn unit_of(&self, row: &Row) -> Option<Unit> {
        row.scale.map(|unit| unit(self)).or(row.measure.map(|measure| self.units().unit(measure)))
    }

    /// What `parse` makes of the owner's value, or else of the default. It is for a row that is
    /// [`like`](Row::like) something.
    pub fn parsed<T>(
        &self,
        setting: &Setting<String>,
        parse: impl Fn(&'a str) -> Option<T>,
    ) -> Option<T> {
        let default = Some(setting.row.default).filter(|default| !default.is_empty());
        self.checked(&setting.row, &parse).or_else(|| parse(default?))
    }

    fn checked<T>(&self, row: &Row, parse: impl Fn(&'a str) -> Option<T>) -> Option<T> {
        let value = &self.entry(row)?.value;
        let parsed = parse(row.kind.unquoted(value));
        if parsed.is_none() {
            let (shown, expected) = (&value[..value.floor_char_boundary(60)], row.kind.expected());
            self.complain(row, format_args!("`{shown}` is not {expected}, so the default is used"));
        }
        parsed
    }

    /// Whether MX has encrypted this value, and it cannot be decrypted.
    pub fn is_locked(&self, setting: &Setting<Secret>) -> bool {
        self.decrypted(&setting.row) == Some(None)
    }

    /// `None` unless the value is encrypted.
    fn decrypted(&self, row: &Row) -> Option<Option<String>> {
        let written = &self.entry(row)?.value;
        (row.encrypted && self.get(&cipher::ENCRYPTED) && cipher::is_ciphertext(written)).then(
            || self.notes.key.get_or_init(|| Key::load(self.folder())).as_ref()?.decrypt(written),
        )
    }

    /// Whether the key is there, even with an empty value.
    pub fn has<T>(&self, setting: &Setting<T>) -> bool {
        let (section, key) = self.name(setting);
        self.ini.entry(section, &key).is_some()
    }

    /// What stands for the `{}` in each of this row's keys that the file has, in the file's order.
    pub fn parts<T>(&self, setting: &Setting<T>) -> Vec<&'a str> {
        let section = self.name(setting).0;
        let entries = self.ini.counting().filter(|it| it.section.eq_ignore_ascii_case(section));
        entries.filter_map(|entry| setting.row.part_of(&entry.key)).collect()
    }

    /// A row's section and key in this view.
    pub fn name<T>(&self, setting: &Setting<T>) -> (&'a str, String) {
        self.filled(setting.row.section, setting.row.key)
    }

    fn filled(&self, section: &'static str, key: &str) -> (&'a str, String) {
        (if section.is_empty() { self.section } else { section }, key.replace("{}", &self.part))
    }

    /// The line that gives a row its value.
    pub fn entry(&self, row: &Row) -> Option<&'a Entry> {
        let names = std::iter::once((row.section, row.key)).chain(row.aliases.iter().copied());
        let names = names.map(|(section, key)| self.filled(section, key));
        // Every name is looked up, so that an older one is not reported as unread.
        names.map(|(section, key)| self.find(section, &key)).fold(None, Option::or)
    }

    fn find(&self, section: &str, key: &str) -> Option<&'a Entry> {
        if let Some(asked) = &self.notes.asked {
            asked.borrow_mut().insert((section.to_owned(), key.to_owned()));
        }
        self.ini.entry(section, key).filter(|entry| !entry.value.is_empty())
    }

    /// Adds a warning about a setting's value. Keep secrets out of `problem`.
    pub fn warn<T>(&self, setting: &Setting<T>, problem: impl Display) {
        self.complain(&setting.row, problem);
    }

    fn complain(&self, row: &Row, problem: impl Display) {
        let (section, key) = self.filled(row.section, row.key);
        match self.entry(row).filter(|_| self.ini.entry(section, &key).is_none()) {
            Some(older) => self.warn_of(&older.section, &older.key, problem),
            None => self.warn_of(section, &key, problem),
        }
    }

    fn warn_of(&self, section: &str, key: &str, problem: impl Display) {
        let line = self.ini.entry(section, key).map_or(1, |entry| entry.line);
        let message = format!("[{section}] {key}: {problem}");
        let warning = Warning { path: self.ini.path().to_owned(), line, message };
        let mut warnings = self.notes.warnings.borrow_mut();
        // One setting may be read in several places.
        if !warnings.iter().rev().take(1000).any(|known| *known == warning) {
            warnings.push(warning);
        }
    }

    /// The station's units.
    pub fn units(&self) -> &Units {
        self.notes.units.get_or_init(|| super::units::read(self))
    }

    /// The folder that the file is in, which relative paths start from.
    pub fn folder(&self) -> &'a Path {
        self.ini.path().parent().unwrap_or("".as_ref())
    }

    /// The values that could not be used.
    pub fn warnings(&self) -> Vec<Warning> {
        self.notes.warnings.borrow().clone()
    }

    pub fn asked(&self) -> BTreeSet<(String, String)> {
        self.notes.asked.as_ref().map(|asked| asked.borrow().clone()).unwrap_or_default()
    }
}

/// A type that a setting can be read as.
pub trait Value: Default {
    /// From a value that its row accepts, and the number that it stands for.
    fn new(text: &str, number: f64, row: &Row, reader: &Reader) -> Self;
}

macro_rules! numbers {
    ($($type:ty)+) => { $(impl Value for $type {
        fn new(_: &str, number: f64, _: &Row, _: &Reader) -> Self {
            number as Self
        }
    })+ };
}
numbers!(u8 u16 u32 u64 usize i32 i64 f64);

impl Value for bool {
    fn new(_: &str, number: f64, _: &Row, _: &Reader) -> Self {
        number != 0.0
    }
}

impl Value for String {
    fn new(text: &str, _: f64, _: &Row, _: &Reader) -> Self {
        text.to_owned()
    }
}

impl Value for PathBuf {
    fn new(text: &str, _: f64, _: &Row, reader: &Reader) -> Self {
        reader.folder().join(text)
    }
}

/// One whose variable, file or key is missing is warned of, and is empty.
impl Value for Secret {
    fn new(text: &str, _: f64, row: &Row, reader: &Reader) -> Self {
        let found = match reader.decrypted(row) {
            Some(plain) => plain.map(Self::new).ok_or_else(|| cipher::LOCKED.to_owned()),
            None => Self::resolve(text, reader.folder()),
        };
        found.inspect_err(|problem| reader.complain(row, problem)).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::settings;
    use crate::units::Measure;

    settings! {
        ROWS;
        ["a", Place, "Test", when("", "Z", &["1"])]
        /// A number.
        X: f64 = "x", "X", number().formerly(&[("B", "Old")]);
        /// A month.
        Y: u32 = "Y", "Y", whole(1, 12).default("7");
        /// A switch.
        Z: bool = "Z", "Z", switch(false);
        ["", Place, "Shared"]
        /// A temperature
        /// for each sensor.
        BASE: f64 = "Base{}C", "Base", between(0.0, 99.0).numbered(1, 3)
            .measured(Measure::Temperature).default("18").imperial("50").unset(|it| it < -99.0);
    }

    #[test]
    fn a_bad_value_is_named() {
        let ini = Ini::parse("C.ini".as_ref(), "[A]\nX=1,5\nY=13\nZ=\"TRUE\"");
        let reader = Reader::new(&ini);
        assert_eq!((reader.given(&X), reader.given(&Y), reader.get(&Y)), (Some(1.5), None, 7));
        assert!(reader.get(&Z));
        let expected =
            "C.ini:3: [a] Y: `13` is not a whole number from 1 to 12, so the default is used";
        assert_eq!(
            reader.warnings().iter().map(Warning::to_string).collect::<Vec<_>>(),
            [expected]
        );
    }

    #[test]
    fn numbers_units_placeholders_and_older_names_come_from_the_row() {
        let source = "[Station]\nTempUnit=1\n[B]\nOld=4\nbase2c=32\nBase3C=-1000\nBase4C=1";
        let ini = Ini::parse("C.ini".as_ref(), source);
        let reader = Reader::new(&ini).within("B");
        assert_eq!((reader.get(&X), reader.parts(&BASE)), (4.0, vec!["2", "3"]));
        assert_eq!([1, 2, 3].map(|number| reader.at(number).get(&BASE)), [10.0, 0.0, 10.0]);
        assert_eq!((ROWS[3].help, reader.warnings()), ("A temperature for each sensor.", vec![]));
    }
}
