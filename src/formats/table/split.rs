//! How a line divides into cells, and two lines into headings.

use crate::formats::text::{self, Stamp};

pub const MOST_COLUMNS: usize = 1000;

/// How lines divide into cells.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Split {
    At(u8),
    /// Columns that are lined up with spaces.
    Spaces,
}

impl Split {
    pub fn of(line: &str) -> Self {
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

/// Whether a line is data: it has two or more figures, and more of them than words.
pub fn is_row(line: &str) -> bool {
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

/// Each column's words on the upper line and the lower. If `grouped`, an upper cell also stands
/// over the empty ones after it.
pub fn headings(split: Split, upper: &str, lower: &str, grouped: bool) -> Vec<String> {
    let join = |upper: &str, lower: &str| {
        [upper, lower]
            .join(" ")
            .replace("<br>", "")
            .replace("<BR>", "")
            .replace("<Br>", "")
            .replace(char::is_control, " ")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    let lower = lower.trim_start_matches('#');
    if split != Split::Spaces {
        let upper = split.cells(upper.trim_start_matches('#'));
        let mut group = "";
        let each = split.cells(lower).into_iter().enumerate().map(|(at, lower)| {
            let own = upper.get(at).copied().unwrap_or_default();
            let over = if own.is_empty() && grouped && !lower.is_empty() { group } else { own };
            // What has nothing under it is a heading, and no group.
            group = if lower.is_empty() { "" } else { over };
            join(over, lower)
        });
        return each.collect();
    }
    // Columns are lined up by letters, and an accented one takes two bytes.
    let letters = |line: &str, bytes: usize| line[..bytes].chars().count();
    let mut upper_words = words(upper, |_| false).into_iter().peekable();
    let column = |(start, end): (usize, usize)| {
        let is_over = |(from, to): &(usize, usize)| {
            letters(upper, *from).midpoint(letters(upper, *to)) <= letters(lower, end)
        };
        let over = std::iter::from_fn(|| upper_words.next_if(is_over));
        join(
            &over.map(|(from, to)| &upper[from..to]).collect::<Vec<_>>().join(" "),
            &lower[start..end],
        )
    };
    words(lower, |word| word.bytes().all(|byte| byte.is_ascii_digit()))
        .into_iter()
        .take(MOST_COLUMNS)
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
