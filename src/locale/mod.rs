//! Decimal marks, date patterns and names, by locale.
//!
//! The two tables are Unicode CLDR data, credited in each. Locales that agree share a row, and only
//! the row that is asked for is ever parsed.

mod lookup;

use std::collections::BTreeSet;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

const PATTERNS: &str = include_str!("patterns.tsv");
const NAMES: &str = include_str!("names.tsv");

/// How one locale writes numbers and dates. Cheap to clone.
#[derive(Clone, PartialEq)]
pub struct Locale(Arc<Data>);

#[derive(Clone, PartialEq)]
struct Data {
    tag: &'static str,
    decimal: char,
    date_separator: &'static str,
    time_separator: &'static str,
    am_pm: [&'static str; 2],
    patterns: [&'static str; 6],
    names: Names,
}

#[derive(Clone, PartialEq)]
struct Names {
    /// Long, then short.
    days: [[&'static str; 7]; 2],
    /// Long, short, genitive, short genitive.
    months: [[&'static str; 12]; 4],
}

/// The date and time layouts that each locale has, as .NET custom formats.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pattern {
    ShortDate,
    LongDate,
    ShortTime,
    LongTime,
    MonthDay,
    YearMonth,
}

impl Locale {
    /// A locale by its tag in any letter case: `de-DE`, `de`, or the shell's `de_DE.UTF-8`.
    pub fn named(tag: &str) -> Option<Self> {
        lookup::find(tag).map(|(tag, row)| Self::parse(tag, row))
    }

    pub fn all() -> impl Iterator<Item = Self> {
        lookup::all().map(|(tag, row)| Self::parse(tag, row))
    }

    /// The computer's locale, or en-GB, in which Cumulus was written, if it has none.
    pub fn system() -> Self {
        sys_locale::get_locales().find_map(|tag| Self::named(&tag)).unwrap_or_else(Self::british)
    }

    /// English names and a decimal point, for what other programs read.
    pub fn british() -> Self {
        let (tag, row) = lookup::find("en-GB").unwrap_or_default();
        Self::parse(tag, row)
    }

    fn parse(tag: &'static str, row: &'static str) -> Self {
        let [names, decimal, date_separator, time_separator, am, pm, patterns @ ..] =
            split::<12>(row, '\t');
        let names = rows(NAMES).nth(names.parse().unwrap_or(0)).unwrap_or_default();
        Self(Arc::new(Data {
            tag,
            decimal: decimal.chars().next().unwrap_or('.'),
            date_separator,
            time_separator,
            am_pm: [am, pm],
            patterns,
            names: Names::parse(names),
        }))
    }

    /// With another decimal mark, with am and pm in small letters, or with no spaces in short dates.
    pub fn adjusted(self, decimal: Option<char>, small_am_pm: bool, tight_dates: bool) -> Self {
        let mut data = Arc::unwrap_or_clone(self.0);
        data.decimal = decimal.unwrap_or(data.decimal);
        if small_am_pm {
            data.am_pm = data.am_pm.map(|word| kept(word.to_lowercase()));
        }
        if tight_dates && data.date_separator.contains(' ') {
            for text in [&mut data.date_separator, &mut data.patterns[Pattern::ShortDate as usize]]
            {
                *text = kept(text.replace(' ', ""));
            }
        }
        Self(Arc::new(data))
    }

    pub fn tag(&self) -> &str {
        self.0.tag
    }

    pub fn decimal(&self) -> char {
        self.0.decimal
    }

    pub fn date_separator(&self) -> &'static str {
        self.0.date_separator
    }

    pub fn time_separator(&self) -> &'static str {
        self.0.time_separator
    }

    /// The words for before and after noon.
    pub fn am_pm(&self) -> [&'static str; 2] {
        self.0.am_pm
    }

    pub fn pattern(&self, pattern: Pattern) -> &'static str {
        self.0.patterns[pattern as usize]
    }

    /// Whether a short date has its day before its month.
    pub fn day_first(&self) -> bool {
        let pattern = self.pattern(Pattern::ShortDate);
        pattern.find('d') < pattern.find('M')
    }

    /// A day's name, from 0 for Sunday.
    pub fn weekday(&self, day: u32) -> &'static str {
        self.0.names.days[0][day as usize % 7]
    }

    pub fn short_weekday(&self, day: u32) -> &'static str {
        self.0.names.days[1][day as usize % 7]
    }

    /// A month's name, from 1, as it stands alone.
    pub fn month(&self, month: u32) -> &'static str {
        self.month_form(month, false, false)
    }

    pub fn short_month(&self, month: u32) -> &'static str {
        self.month_form(month, true, false)
    }

    /// A month's name. Many languages use the genitive beside the number of a day.
    pub fn month_form(&self, month: u32, short: bool, genitive: bool) -> &'static str {
        let form = usize::from(short) + 2 * usize::from(genitive);
        self.0.names.months[form][(month as usize % 12 + 11) % 12]
    }

    /// The month, from 1, that a word names in any form, letter case and with or without its stop.
    pub fn month_named(&self, word: &str) -> Option<u32> {
        self.0.names.month_named(&fold(word))
    }

    /// The month that a word names in English, or else in most of the languages that have it.
    pub fn any_month_named(word: &str) -> Option<u32> {
        Self::british().month_named(word).or_else(|| {
            let word = fold(word);
            let mut votes = [0_u32; 12];
            for month in rows(NAMES).filter_map(|row| Names::parse(row).month_named(&word)) {
                votes[month as usize - 1] += 1;
            }
            let voted = (1..=12).zip(votes).filter(|(_, votes)| *votes > 0);
            voted.max_by_key(|(_, votes)| *votes).map(|(month, _)| month)
        })
    }
}

impl Names {
    fn parse(row: &'static str) -> Self {
        let [days, short_days, long, short, genitive, short_genitive] = split(row, '\t');
        let or = |own: &'static str, usual| if own.is_empty() { usual } else { own };
        let months = [long, short, or(genitive, long), or(short_genitive, short)];
        Self {
            days: [days, short_days].map(|list| split(list, '|')),
            months: months.map(|list| split(list, '|')),
        }
    }

    fn month_named(&self, folded: &str) -> Option<u32> {
        let mut all = self.months.iter().flat_map(|form| (1..).zip(form));
        all.find(|(_, name)| letters(name).eq(folded.chars())).map(|(month, _)| month)
    }
}

impl fmt::Debug for Locale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.tag())
    }
}

/// A changed word, to stand beside those of the tables. Each is kept once, however often it is made.
fn kept(word: String) -> &'static str {
    static WORDS: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut words = WORDS.lock().unwrap_or_else(PoisonError::into_inner);
    let word = words.get(word.as_str()).copied().unwrap_or_else(|| word.leak());
    words.insert(word);
    word
}

fn letters(word: &str) -> impl Iterator<Item = char> {
    word.trim().trim_end_matches('.').chars().flat_map(char::to_lowercase)
}

fn fold(word: &str) -> String {
    letters(word).collect()
}

fn rows(table: &'static str) -> impl Iterator<Item = &'static str> {
    table.lines().filter(|line| !line.starts_with('#'))
}

fn split<const N: usize>(text: &'static str, separator: char) -> [&'static str; N] {
    let mut fields = text.split(separator);
    std::array::from_fn(|_| fields.next().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_locale_is_whole() {
        assert_eq!(lookup::all().count(), 549);
        for (tag, _) in lookup::all() {
            let locale = Locale::named(tag).unwrap();
            assert_eq!(locale.tag(), tag);
            let Data { patterns, names, .. } = &*locale.0;
            let mut words = names.days.iter().flatten().chain(names.months.iter().flatten());
            assert!(words.all(|word| !word.is_empty()) && !patterns.contains(&""), "{tag}");
        }
    }

    #[test]
    fn a_tag_may_be_spelt_as_people_and_shells_do() {
        for (written, tag) in [
            ("de", "de-DE"),
            ("DE_at.UTF-8", "de-AT"),
            ("fr_BE@euro", "fr-BE"),
            ("en", "en-US"),
            ("sv", "sv-SE"),
            ("cs", "cs-CZ"),
            ("no_NO", "nb-NO"),
            ("zh_TW", "zh-Hant-TW"),
            ("sr-Latn", "sr-Latn-RS"),
            ("de-US", "de-DE"),
        ] {
            assert_eq!(Locale::named(written).unwrap().tag(), tag, "{written}");
        }
        for bad in ["", "C", "POSIX", "xx-YY", "german", "en-Britain", "-"] {
            assert_eq!(Locale::named(bad), None, "{bad}");
        }
    }

    #[test]
    fn months_are_known_by_any_of_their_names() {
        let polish = Locale::named("pl").unwrap();
        assert_eq!((polish.month(3), polish.month_form(3, false, true)), ("marzec", "marca"));
        assert_eq!((polish.month_named("MARCA"), polish.month_named("lis")), (Some(3), Some(11)));
        for (word, month) in [("Okt", 10), ("janv.", 1), ("MÄR", 3), ("Sept", 9), ("mrt", 3)] {
            assert_eq!(Locale::any_month_named(word), Some(month), "{word}");
        }
        assert_eq!(Locale::any_month_named("Extra"), None);
    }
}
