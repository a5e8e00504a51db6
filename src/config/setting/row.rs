//! Everything that is known of a setting, and the methods by which a table of them says it.

use super::{Choices, Kind};
use crate::config::Reader;
use crate::locale::Locale;
use crate::text;
use crate::units::{Measure, Unit};

/// The owner's task that a setting belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    Place,
    Station,
    Units,
    Pages,
    Readings,
    Alarms,
    Reports,
    Publishing,
    System,
    Channels,
}

impl Group {
    pub const fn title(self) -> &'static str {
        match self {
            Self::Place => "Place",
            Self::Station => "Station",
            Self::Units => "Units",
            Self::Pages => "Pages",
            Self::Readings => "Calibrating and checking readings",
            Self::Alarms => "Alarms",
            Self::Reports => "Reports and charts",
            Self::Publishing => "Publishing",
            Self::System => "Server and storage",
            Self::Channels => "Channels",
        }
    }
}

/// What may stand for the `{}` in a key.
#[derive(Debug, Clone, Copy)]
pub enum Parts {
    /// The key has no `{}`.
    None,
    /// From the first to the last.
    Numbers(u32, u32),
    Names(&'static [&'static str]),
    /// Whatever the owner writes, shown in the reference as this word.
    Any(&'static str),
}

/// A setting matters only while another has one of these values.
#[derive(Debug, Clone, Copy)]
pub struct Condition {
    pub section: &'static str,
    pub key: &'static str,
    pub values: &'static [&'static str],
}

#[derive(Debug, Clone, Copy)]
pub struct Row {
    /// Empty in a row that several sections share: see [`Row::under`].
    pub section: &'static str,
    pub key: &'static str,
    pub parts: Parts,
    /// Sections and keys that are read if this one is absent.
    pub aliases: &'static [(&'static str, &'static str)],
    pub group: Group,
    pub topic: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    /// A unit that never changes, such as "minutes".
    pub unit: &'static str,
    /// It is written in the station's unit for this, and read in the base unit.
    pub measure: Option<Measure>,
    /// The same for a unit that a setting of its own chooses.
    pub scale: Option<fn(&Reader) -> Unit>,
    /// As it would be written, but in the base unit if there is a `measure`.
    pub default: &'static str,
    /// The default as it is written under °F or inches, where it is a round figure of its own.
    pub imperial: &'static str,
    /// The default in words, where its reader works it out.
    pub usually: &'static str,
    /// Whether a number is Cumulus's placeholder for "not set".
    pub unset: Option<fn(f64) -> bool>,
    /// Whether a number asks for something that MX does and webtag does not, which `check` says.
    pub idle: Option<fn(&Reader, f64) -> bool>,
    /// Values to offer, where the kind does not list them.
    pub offered: Option<fn() -> Choices>,
    pub condition: Option<Condition>,
    /// It runs a program or names a file, so no browser may set it.
    pub file_only: bool,
    /// MX encrypts it when `EncryptedCreds` is on.
    pub encrypted: bool,
    /// What a new station's file has for it. These are the main settings, which the dashboard offers.
    pub example: Option<&'static str>,
}

/// Methods that set fields of a row.
macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident($($argument:ident: $type:ty),*) { $($fields:tt)+ })+) => {
        $($(#[$doc])* pub const fn $name(self, $($argument: $type),*) -> Self {
            Self { $($fields)+, ..self }
        })+
    };
}

type Text = &'static str;

impl Row {
    pub const fn new(section: Text, group: Group, topic: Text) -> Self {
        Self {
            section,
            key: "",
            parts: Parts::None,
            aliases: &[],
            group,
            topic,
            label: "",
            help: "",
            kind: Kind::Text,
            unit: "",
            measure: None,
            scale: None,
            default: "",
            imperial: "",
            usually: "",
            unset: None,
            idle: None,
            offered: None,
            condition: None,
            file_only: false,
            encrypted: false,
            example: None,
        }
    }

    setters! {
        named(key: Text, label: Text, help: Text) { key, label, help: help.trim_ascii() }
        /// A shared row as one section has it. It is read through `Reader::within`.
        under(section: Text, topic: Text) { section, topic }

        switch(on: bool) { kind: Kind::Switch, default: if on { "1" } else { "0" } }
        whole(least: i64, most: i64) { kind: Kind::Whole(least, most) }
        month() { kind: Kind::Whole(1, 12), offered: Some(months) }
        number() { kind: Kind::Number(f64::NEG_INFINITY, f64::INFINITY) }
        between(least: f64, most: f64) { kind: Kind::Number(least, most) }
        /// Labels that are numbered from 0.
        choice(labels: &'static [Text]) { kind: Kind::Choice(0, labels) }
        choice_from(first: i64, labels: &'static [Text]) { kind: Kind::Choice(first, labels) }
        words(words: &'static [(Text, Text)]) { kind: Kind::Words(words) }
        text() { kind: Kind::Text }
        like(expected: Text) { kind: Kind::Like(expected) }
        path() { kind: Kind::Path, file_only: true }
        secret() { kind: Kind::Secret }

        numbered(first: u32, last: u32) { parts: Parts::Numbers(first, last) }
        each(names: &'static [Text]) { parts: Parts::Names(names) }
        any(word: Text) { parts: Parts::Any(word) }
        formerly(aliases: &'static [(Text, Text)]) { aliases }

        unit(unit: Text) { unit }
        measured(measure: Measure) { measure: Some(measure) }
        scaled(unit: fn(&Reader) -> Unit, in_words: Text) { scale: Some(unit), unit: in_words }
        default(default: Text) { default }
        imperial(imperial: Text) { imperial }
        usually(usually: Text) { usually, default: "" }
        unset(is_placeholder: fn(f64) -> bool) { unset: Some(is_placeholder) }
        idle(is_idle: fn(&Reader, f64) -> bool) { idle: Some(is_idle) }
        offering(choices: fn() -> Choices) { offered: Some(choices) }
        /// An empty `section` is the row's own.
        when(section: Text, key: Text, values: &'static [Text]) {
            condition: Some(Condition { section, key, values })
        }
        file_only() { file_only: true }
        encrypted() { encrypted: true }
        example(value: Text) { example: Some(value) }
    }

    /// Its keys, unless there are too many to list.
    pub fn keys(&self) -> Vec<String> {
        let mut parts: Vec<_> = match self.parts {
            Parts::None => vec![String::new()],
            Parts::Numbers(first, last) if last - first < 100 => {
                (first..=last).map(|it| it.to_string()).collect()
            }
            Parts::Names(names) => names.iter().map(|name| (*name).to_owned()).collect(),
            Parts::Numbers(..) | Parts::Any(_) => Vec::new(),
        };
        parts.dedup();
        parts.iter().map(|part| self.key.replace("{}", part)).collect()
    }

    /// Whether this is one of its keys, under its present name or an older one.
    pub fn has_key(&self, section: &str, key: &str) -> bool {
        let mut names =
            std::iter::once((self.section, self.key)).chain(self.aliases.iter().copied());
        names.any(|(own, name)| {
            own.eq_ignore_ascii_case(section) && self.part_in(name, key).is_some()
        })
    }

    /// Whether a value is Cumulus's placeholder for "not set".
    pub fn is_unset(&self, value: &str) -> bool {
        self.unset.is_some_and(|is| text::number(self.kind.unquoted(value)).is_some_and(is))
    }

    /// Whether it has a default of its own for this unit.
    pub fn is_imperial(&self, unit: Unit) -> bool {
        !self.imperial.is_empty() && matches!(unit, Unit::Fahrenheit | Unit::Inch)
    }

    /// All `N` of some shared rows, as one section has them.
    pub const fn all_under<const N: usize>(rows: &[Self], section: Text, topic: Text) -> [Self; N] {
        assert!(rows.len() == N);
        let (mut all, mut index) = ([rows[0]; N], 0);
        while index < N {
            all[index] = rows[index].under(section, topic);
            index += 1;
        }
        all
    }

    /// What stands for the `{}` in `key`, if that is one of this row's keys.
    pub fn part_of<'a>(&self, key: &'a str) -> Option<&'a str> {
        self.part_in(self.key, key)
    }

    fn part_in<'a>(&self, pattern: &str, key: &'a str) -> Option<&'a str> {
        let Some((start, end)) = pattern.split_once("{}") else {
            return pattern.eq_ignore_ascii_case(key).then_some("");
        };
        let (head, rest) = key.split_at_checked(start.len())?;
        let (part, tail) = rest.split_at_checked(rest.len().checked_sub(end.len())?)?;
        let fits = match self.parts {
            Parts::Numbers(first, last) => {
                part.parse().is_ok_and(|it| (first..=last).contains(&it))
            }
            Parts::Names(names) => names.iter().any(|name| name.eq_ignore_ascii_case(part)),
            Parts::None | Parts::Any(_) => true,
        };
        (fits && head.eq_ignore_ascii_case(start) && tail.eq_ignore_ascii_case(end)).then_some(part)
    }
}

fn months() -> Choices {
    (1..=12).map(|month| (month.to_string(), Locale::british().month(month))).collect()
}
