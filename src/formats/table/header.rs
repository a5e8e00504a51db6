//! Finds a table's headings among its first lines.

use std::path::Path;

use super::names::{Column, Role, recognise};
use crate::error::{Error, Result};
use crate::formats::text::{self, Stamp};

/// How far down a title or a preamble may push the headings.
pub const MOST_LINES: usize = 101;
const MOST_COLUMNS: usize = 1000;

/// How lines divide into cells.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Split {
    At(u8),
    /// Columns that are lined up with spaces.
    Spaces,
}

impl Split {
    fn of(line: &str) -> Self {
        let separator = text::separator(line);
        if line.as_bytes().contains(&separator) { Self::At(separator) } else { Self::Spaces }
    }

    pub fn cells(self, line: &str) -> Vec<&str> {
        match self {
            Self::At(separator) => text::cells(line, separator),
            Self::Spaces => {
                words(line, |word| ["a", "p", "am", "pm"].contains(&&*word.to_lowercase()))
                    .into_iter()
                    .map(|(start, end)| &line[start..end])
                    .collect()
            }
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Header {
    pub split: Split,
    pub headings: Vec<String>,
    /// For each heading. `None` is a column that is not used.
    pub columns: Vec<Option<Column>>,
    /// The number of the last line that is not data.
    pub line: usize,
}

/// `--column HEADING=MEANING`, where a number stands for that column.
type Mapping = (String, String);

impl Header {
    /// `lines` are the first of the file, with their numbers.
    pub fn find(path: &Path, lines: &[(usize, String)], mappings: &[Mapping]) -> Result<Self> {
        if let Some((_, meaning)) =
            mappings.iter().find(|(_, it)| it != "skip" && recognise(it).is_none())
        {
            let advice = "write a sensor and its unit, like temperature_f or rain_today_mm, or time, or skip";
            return Err(Error::new(format_args!("--column: `{meaning}` is not known; {advice}")));
        }
        let first_row = lines.iter().position(|(_, line)| is_row(line));
        let (above, rows) = lines.split_at(first_row.unwrap_or(lines.len()));
        let mut tried = Vec::new();
        // A row with few figures, or a faulty one, may come before the first that is plainly one.
        let is_dated =
            |line| Stamp::read(Split::of(line).cells(line).first().unwrap_or(&"")).is_some();
        let undated = above.iter().enumerate().rev().filter(|(_, (_, line))| !is_dated(line));
        for (at, (number, line)) in undated.take(10) {
            let split = Split::of(line);
            tried.push(Self::new(split, headings(split, "", line), *number, mappings));
            // WeatherLink breaks its headings over two lines, and others have a line of units.
            if let Some((_, upper)) = above[..at].last() {
                tried.push(Self::new(split, headings(split, upper, line), *number, mappings));
            }
        }
        if let Some((number, row)) = rows.first() {
            let (split, above) = (Split::of(row), number - 1);
            tried.push(Self::new(
                split,
                vec![String::new(); split.cells(row).len()],
                above,
                mappings,
            ));
        }
        let best = tried.into_iter().rev().max_by_key(Self::score).filter(|best| best.score() > 0);
        let advice = "name them like --column 1=time --column 2=temperature_c";
        let best = best.ok_or_else(|| {
            Error::file(path, format_args!("not a known format, and no headings of a time and of weather were found: no line names the columns, as `time,temperature_c,humidity` would; {advice}"))
        })?;
        match mappings
            .iter()
            .find(|(key, _)| !(0..best.headings.len()).any(|at| picks(key, at, &best.headings)))
        {
            Some((key, _)) => Err(Error::line(
                path,
                best.line.max(1),
                format_args!("--column: there is no column `{key}`"),
            )),
            None => Ok(best),
        }
    }

    fn new(split: Split, mut headings: Vec<String>, line: usize, mappings: &[Mapping]) -> Self {
        headings.truncate(MOST_COLUMNS);
        let mapped = |at| {
            mappings.iter().find(|(key, _)| picks(key, at, &headings)).map(|(_, it)| recognise(it))
        };
        let mut columns: Vec<_> = (0..headings.len()).map(|at| mapped(at).flatten()).collect();
        for (at, heading) in headings.iter().enumerate().filter(|(at, _)| mapped(*at).is_none()) {
            // Of two columns with one meaning, the first is used.
            let is_new = |new: &Column| {
                new.role.is_time() || columns.iter().flatten().all(|it| it.role != new.role)
            };
            columns[at] = recognise(heading).filter(is_new);
        }
        Self { split, headings, columns, line }
    }

    /// How much is understood; 0 unless there is both a time and some weather.
    fn score(&self) -> usize {
        let known = || self.columns.iter().flatten();
        let weather = known()
            .filter(|it| it.role.quantity().is_some())
            .map(|it| 2 + usize::from(it.unit.is_some()));
        if known().any(|it| it.role.is_time()) { weather.sum() } else { 0 }
    }

    /// The column that has a role.
    pub fn with_role(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|it| it.is_some_and(|it| it.role == role))
    }

    /// WeatherLink's export, which never names its units.
    pub fn is_weatherlink(&self) -> bool {
        self.position("Arc. Int.").is_some()
    }

    pub fn position(&self, heading: &str) -> Option<usize> {
        self.headings.iter().position(|it| it.eq_ignore_ascii_case(heading))
    }
}

fn picks(key: &str, at: usize, headings: &[String]) -> bool {
    key.parse() == Ok(at + 1) || key.to_lowercase() == headings[at].to_lowercase()
}

/// Whether a line is data: it has two or more figures, and more of them than words.
fn is_row(line: &str) -> bool {
    let cells = Split::of(line).cells(line);
    let is_figure = |cell: &str| {
        cell.trim_start_matches(['-', '+', '−']).starts_with(|it: char| it.is_ascii_digit())
            || Stamp::read(cell).is_some()
    };
    let filled = || cells.iter().filter(|cell| !text::is_blank(cell));
    let figures = filled().filter(|cell| is_figure(cell)).count();
    let is_dated = filled().next().is_some_and(|first| Stamp::read(first).is_some());
    figures >= 2 && (is_dated || figures * 2 > filled().count())
}

/// Each column's words on the upper line and the lower.
fn headings(split: Split, upper: &str, lower: &str) -> Vec<String> {
    let join = |upper: &str, lower: &str| {
        [upper, lower].join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
    };
    let lower = lower.trim_start_matches('#');
    if split != Split::Spaces {
        let upper = split.cells(upper.trim_start_matches('#'));
        let each = split.cells(lower).into_iter().enumerate();
        return each.map(|(at, lower)| join(upper.get(at).unwrap_or(&""), lower)).collect();
    }
    let mut upper_words = words(upper, |_| false).into_iter().peekable();
    let column = |(start, end): (usize, usize)| {
        let over =
            std::iter::from_fn(|| upper_words.next_if(|(from, to)| from.midpoint(*to) <= end));
        join(
            &over.map(|(from, to)| &upper[from..to]).collect::<Vec<_>>().join(" "),
            &lower[start..end],
        )
    };
    words(lower, |word| word.bytes().all(|byte| byte.is_ascii_digit()))
        .into_iter()
        .map(column)
        .collect()
}

/// Where each word starts and ends. One that `continues` is part of the word before it.
fn words(line: &str, continues: impl Fn(&str) -> bool) -> Vec<(usize, usize)> {
    let (mut spans, mut start) = (Vec::<(usize, usize)>::new(), 0);
    for word in line.split(' ') {
        match spans.last_mut() {
            _ if word.is_empty() => {}
            Some((_, end)) if word.len() <= 2 && continues(word) => *end = start + word.len(),
            _ => spans.push((start, start + word.len())),
        }
        start += word.len() + 1;
    }
    spans
}
