//! Finds a table's headings among its first lines, and what each seems to mean.

use std::path::Path;

use super::makers::{MAKERS, Maker, Sign};
use super::names::{Meaning, named_zone, recognise, understand, unit_in};
use super::role::{Column, Role};
use super::split::{MOST_COLUMNS, Split, headings, is_row};
use super::words::{Words, squeezed};
use super::{cell, main_sensors};
use crate::error::{Error, Result};
use crate::formats::Hints;
use crate::formats::text::Stamp;

/// How far down a title or a preamble may push the headings.
pub const MOST_LINES: usize = 101;

#[derive(Debug, Clone, PartialEq)]
pub struct Header {
    pub split: Split,
    pub headings: Vec<String>,
    /// For each heading. `None` is a column that is not used.
    pub columns: Vec<Option<Column>>,
    /// For each heading, what it says.
    pub words: Vec<Words>,
    /// For each heading, whether `--column` has settled it.
    pub is_given: Vec<bool>,
    pub maker: Option<&'static Maker>,
    /// The number of the last line that is not data.
    pub line: usize,
}

impl Header {
    /// `lines` are the first of the file, with their numbers.
    pub fn find(path: &Path, lines: &[(usize, String)], hints: &Hints) -> Result<Self> {
        let first_row = lines.iter().position(|(_, line)| is_row(line)).unwrap_or(lines.len());
        let row = lines.get(first_row).map(|(number, line)| (*number, Split::of(line), line));
        let cells = row.map(|(_, split, line)| split.cells(line)).unwrap_or_default();
        let new = |split, headings, line| Self::new(path, &cells, split, headings, line, hints);
        let best = |tried: Vec<Self>| {
            tried.into_iter().rev().max_by_key(Self::score).filter(|it| it.score() > 0)
        };
        let among = |end: usize| {
            // A row with few figures, or a faulty one, may come before the first that is plainly one.
            let is_dated =
                |line| Stamp::read(Split::of(line).cells(line).first().unwrap_or(&"")).is_some();
            let above = lines[..end].iter().enumerate().rev();
            let mut tried = Vec::new();
            for (at, (number, line)) in
                above.filter(|(_, (_, it))| !is_dated(it) && !is_row(it)).take(10)
            {
                let split = Split::of(line);
                tried.push(new(split, headings(split, "", line, false), *number));
                // WeatherLink breaks its headings over two lines, Ecowitt has groups above them, and
                // others have a line of units below.
                if let Some((_, upper)) =
                    lines[..at].iter().rfind(|(_, it)| it.contains(char::is_alphanumeric))
                {
                    tried.extend(
                        [false, true]
                            .map(|it| new(split, headings(split, upper, line, it), *number)),
                    );
                }
            }
            tried
        };
        let mut tried = among(first_row);
        tried.extend(
            row.map(|(number, split, _)| new(split, vec![String::new(); cells.len()], number - 1)),
        );
        // A preamble may have a line of figures, such as the station's position.
        best(tried).or_else(|| best(among(lines.len().min(first_row + 4)))).ok_or_else(|| {
            let message = "not a known format, and no headings of a time and of weather were found: \
                no line names the columns, as `time,temperature_c,humidity` would; \
                name them like --column 1=time --column 2=temperature_c";
            Error::file(path, message)
        })
    }

    fn new(
        path: &Path,
        row: &[&str],
        split: Split,
        mut headings: Vec<String>,
        line: usize,
        hints: &Hints,
    ) -> Self {
        headings.truncate(MOST_COLUMNS);
        let is_bare = headings.iter().all(String::is_empty);
        let maker = MAKERS.iter().find(|maker| {
            let fits = maker.headings.is_empty()
                || (row.len() >= maker.headings.len() && (is_bare || headings.len() > row.len()));
            fits && maker.signs.iter().all(|sign| holds(sign, path, &headings, row))
        });
        if let Some(known) = maker.map(|it| it.headings).filter(|it| !it.is_empty()) {
            headings = (0..row.len().min(MOST_COLUMNS))
                .map(|at| known.get(at).copied().unwrap_or_default().into())
                .collect();
        }
        let (mut columns, mut words, mut is_given) = (Vec::new(), Vec::new(), Vec::new());
        for (at, heading) in headings.iter().enumerate() {
            let given = hints.meaning(at, heading);
            let mut own = maker.into_iter().flat_map(|it| it.meanings);
            let own = own.find(|(its, _)| squeezed(its) == squeezed(heading)).map(|(_, it)| *it);
            let meaning = match given.or(own) {
                Some(meaning) => Meaning { column: stated(meaning, heading), ..Meaning::default() },
                None => understand(heading).unwrap_or_default(),
            };
            columns.push(meaning.column);
            words.push(meaning.words);
            is_given.push(given.is_some());
        }
        Self { split, headings, columns, words, is_given, maker, line }
    }

    /// How much is understood; 0 unless there is both a time and some weather.
    fn score(&self) -> usize {
        let known: Vec<_> = self.columns.iter().flatten().collect();
        let is_first =
            |(at, column): &(usize, &&Column)| known[..*at].iter().all(|it| it.role != column.role);
        let weather = known
            .iter()
            .enumerate()
            .filter(|(_, it)| it.role.quantity().is_some())
            .filter(is_first);
        let score = weather.map(|(_, it)| 2 + usize::from(it.unit.is_some()));
        // Headings that only look like weather are worth a refusal that says what to add.
        let resembles = || {
            let all: Vec<_> = self.headings.iter().map(|it| (0, it.as_str(), None)).collect();
            usize::from(!main_sensors::lost(&[], &all).is_empty())
        };
        match score.sum() {
            _ if !known.iter().any(|it| it.role.is_time()) => 0,
            0 => resembles(),
            score => score,
        }
    }

    /// The first column that has a role.
    pub fn with_role(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|it| it.is_some_and(|it| it.role == role))
    }

    pub fn position(&self, heading: &str) -> Option<usize> {
        self.headings.iter().position(|it| it.eq_ignore_ascii_case(heading))
    }

    /// What to call a column in a message.
    pub fn name(&self, at: usize) -> String {
        Some(self.headings[at].clone())
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| format!("column {}", at + 1))
    }

    pub fn option(&self, at: usize, meaning: &str) -> String {
        main_sensors::option(&self.headings, at, meaning)
    }
}

/// A column whose meaning is given. Where that names no unit, the heading still may.
pub fn stated(meaning: &str, heading: &str) -> Option<Column> {
    let Column { role, unit } = recognise(meaning)?;
    Some(Column { role, unit: unit.or_else(|| unit_in(heading, role.quantity()?.measure())) })
}

fn holds(sign: &Sign, path: &Path, headings: &[String], row: &[&str]) -> bool {
    match *sign {
        Sign::Heading(start) => headings.iter().any(|it| {
            let is_words = !start.contains(['&', '(']);
            if is_words {
                squeezed(it).starts_with(&squeezed(start))
            } else {
                it.to_lowercase().starts_with(start)
            }
        }),
        Sign::ZoneInBrackets => headings.first().is_some_and(|it| {
            it.contains('/')
                && it.ends_with(')')
                && named_zone(it).is_some_and(|(_, zone)| zone.is_ok())
        }),
        Sign::FileEndsWith(end) => path.to_string_lossy().to_lowercase().ends_with(end),
        Sign::Cells { time, compass } => {
            row.get(time).and_then(|it| Stamp::read(it)).is_some_and(|it| it.clock.is_some())
                && row.get(compass).is_some_and(|it| cell::compass(it, None).is_some())
                && row.len() >= 21
        }
    }
}
