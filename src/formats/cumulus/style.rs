//! How the lines of a folder's dayfile and logs are spelt. Until MX 4 that followed the computer's
//! locale, and each version has had its own number of fields.

use super::line::{self, END};
use crate::formats::text::{self, DateOrder, OrderClues, Stamp, Timeline, When};
use crate::locale::Locale;
use crate::time::{Timestamp, Zone};
use crate::weather::{Kept, Quantity};

/// The fewest fields of a line in any version.
const FEWEST_FIELDS: usize = 12;

#[derive(Debug, Clone, PartialEq)]
pub struct Style {
    pub separator: char,
    pub decimal: char,
    date: char,
    clock: char,
    /// A log's line starts with its date and time and then Unix time, as from MX 5.
    unix: bool,
    /// `None` for as many fields as MX 5 writes.
    pub width: Option<usize>,
    pub end: &'static str,
    /// No field is empty, since Cumulus 1 and MX 3 cannot read one.
    pub filled: bool,
}

impl Style {
    pub const MX5: Self = Self {
        separator: ',',
        decimal: '.',
        date: '/',
        clock: ':',
        unix: true,
        width: None,
        end: END,
        filled: false,
    };

    /// As MX 3 writes in a locale.
    pub fn mx3(locale: &Locale) -> Self {
        let first = |text: &str, usual| text.chars().next().unwrap_or(usual);
        Self {
            separator: if locale.decimal() == ',' { ';' } else { ',' },
            decimal: locale.decimal(),
            date: first(locale.date_separator(), '/'),
            clock: first(locale.time_separator(), ':'),
            unix: false,
            filled: true,
            ..Self::MX5
        }
    }

    /// As a line with its line end is written. What it does not show is as in `self`.
    pub fn like(&self, written: &str, is_log: bool) -> Self {
        let separator = text::separator(written);
        let cells = text::cells(written, separator);
        let mark = |cell: &str| cell.chars().find(char::is_ascii_punctuation);
        let unix = if is_log { unix_time(&cells).is_some() } else { self.unix };
        let clock = cells.get(if is_log { 1 } else { 3 }).and_then(|cell| mark(cell));
        let has_commas = cells.iter().any(|cell| text::decimal_mark(cell) == Some(','));
        Self {
            separator: separator.into(),
            decimal: if has_commas && separator != b',' { ',' } else { '.' },
            date: mark(cells[0]).unwrap_or(self.date),
            clock: clock.unwrap_or(self.clock),
            unix,
            width: Some(cells.len()),
            end: [END, "\r"].into_iter().find(|end| written.ends_with(end)).unwrap_or("\n"),
            filled: self.filled,
        }
    }

    /// The fields of one of MX 5's lines in this style. `blank` gives what a column holds in place
    /// of nothing.
    pub fn fields(&self, line: &str, blank: impl Fn(usize) -> &'static str) -> Vec<String> {
        let mut fields: Vec<_> = line.split(',').collect();
        if let Some((date, clock)) = fields[0].split_once(' ').filter(|_| !self.unix) {
            (fields[0], fields[1]) = (date, clock);
        }
        fields.resize(self.width.unwrap_or(fields.len()), "");
        let field = |(column, text): (usize, &str)| {
            self.respelt(if text.is_empty() && self.filled { blank(column) } else { text })
        };
        fields.into_iter().enumerate().map(field).collect()
    }

    /// A number, date or time with this style's marks.
    pub fn respelt(&self, text: &str) -> String {
        let respell = |letter| match letter {
            '.' => self.decimal,
            '/' => self.date,
            ':' => self.clock,
            _ => letter,
        };
        text.chars().map(respell).collect()
    }

    /// The whole line, with its end.
    pub fn line(&self, line: &str, blank: impl Fn(usize) -> &'static str) -> String {
        if *self == Self::MX5 {
            return [line, END].concat();
        }
        self.fields(line, blank).join(&self.separator.to_string()) + self.end
    }
}

/// What stands for no value where a field cannot be empty. Cumulus logs 0 for a sensor that the
/// station lacks, but 0 for a missing temperature would be taken for weather.
pub fn blank(quantity: Quantity) -> &'static str {
    let is_optional = quantity.rules().optional || quantity.kept() == Kept::Extra;
    if is_optional { "0" } else { line::filler(quantity) }
}

/// Each line of a file's text, with its end, and its time if it has one: for a log the minute, and
/// for the dayfile the start of its date in UTC.
pub fn dated<'a>(text: &'a str, is_log: bool, zone: &Zone) -> Vec<(&'a str, Option<Timestamp>)> {
    let mut timeline = Timeline::new(zone);
    let mut time = |line: &str| {
        let cells = text::cells(line, text::separator(line));
        let when = Stamp::read(cells[0]).filter(|_| cells.len() >= FEWEST_FIELDS)?;
        let when = when.when(DateOrder::Dmy)?;
        let time = match (when, unix_time(&cells)) {
            _ if !is_log => Timestamp::from_utc(when.date(zone).into()),
            (_, Some(time)) => time,
            (When::Date(date), _) => {
                let clock = chrono::TimeDelta::seconds(text::clock(cells[1])?.seconds);
                timeline.instant(chrono::NaiveDateTime::from(date) + clock)
            }
            _ => return None,
        };
        Some(time.floor(60))
    };
    text.split_inclusive(line_end(text)).map(|line| (line, time(line))).collect()
}

/// False of a file that a spreadsheet has saved with its dates turned round.
pub fn is_day_first(text: &str) -> bool {
    let mut clues = OrderClues::default();
    let firsts = text.split(line_end(text)).map(|line| text::cells(line, text::separator(line))[0]);
    firsts.filter_map(Stamp::read).for_each(|stamp| clues.add(0, stamp));
    clues.day_first_unless_plain() == DateOrder::Dmy
}

/// A spreadsheet on a Mac may end lines with a carriage return alone.
fn line_end(text: &str) -> char {
    if text.contains('\n') { '\n' } else { '\r' }
}

fn unix_time(cells: &[&str]) -> Option<Timestamp> {
    cells.get(1)?.parse().ok().filter(|seconds| *seconds > 100_000_000).map(Timestamp::from_seconds)
}

#[test]
fn a_line_is_spelt_as_the_one_before_it() {
    let ours = "05/11/24 09:30,1730795400,-1.5,55,,0.2";
    for (before, expected) in [
        ("04.11.24;16:40;10,9;55;2,2\n", "05.11.24;09:30;-1,5;55;0\n"),
        ("04-11-24,16.40,10.9,55,2.2,0,0\r\n", "05-11-24,09.30,-1.5,55,0,0.2,0\r\n"),
        ("04/11/24 16:40,1730734800,10.9,55,,1\n", "05/11/24 09:30,1730795400,-1.5,55,0,0.2\n"),
    ] {
        let style = Style { filled: true, ..Style::MX5 }.like(before, true);
        assert_eq!(style.line(ours, |_| "0"), expected);
    }
}

#[test]
fn lines_are_found_whatever_ends_them() {
    for end in ["\n", "\r\n", "\r"] {
        let text = ["27", "28"].map(|day| format!("{day}/02/26{}{end}", ",1".repeat(15))).concat();
        let lines = dated(&text, false, &Zone::utc());
        assert_eq!(lines[1].1.map(Timestamp::seconds), Some(1_772_236_800));
        assert_eq!(Style::MX5.like(lines[1].0, false).end, end);
    }
}
