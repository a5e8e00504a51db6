//! What was skipped or settled, by file and line.

use std::collections::HashMap;
use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

/// Where in the source something stands.
#[derive(Debug, Clone, Copy)]
pub struct Place<'a> {
    pub path: &'a Path,
    /// From 1, or 0 where there are no lines.
    pub line: usize,
}

impl<'a> Place<'a> {
    pub fn line(path: &'a Path, line: usize) -> Self {
        Self { path, line }
    }

    pub fn file(path: &'a Path) -> Self {
        Self { path, line: 0 }
    }
}

impl Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            0 => write!(f, "{}", self.path.display()),
            line => write!(f, "{}:{line}", self.path.display()),
        }
    }
}

/// Warnings. Years of a broken sensor must neither bury the rest nor fill the memory, so past a
/// limit those of one topic in one file are only counted.
#[derive(Debug, Default)]
pub struct Notes {
    listed: Vec<String>,
    /// How many there have been, and the line of the last.
    topics: HashMap<(PathBuf, &'static str), (u64, usize)>,
}

impl Notes {
    const MOST_ALIKE: u64 = 20;

    /// `topic` is a plural, such as `impossible values`.
    pub fn add(&mut self, place: Place, topic: &'static str, message: impl Display) {
        let (count, line) = self.topics.entry((place.path.to_owned(), topic)).or_default();
        (*count, *line) = (*count + 1, place.line);
        if *count <= Self::MOST_ALIKE {
            self.listed.push(format!("{place}: {message}"));
        }
    }

    /// A line that could not be used.
    pub fn skip(&mut self, place: Place, cause: impl Display) {
        self.add(place, "skipped lines", format_args!("line skipped: {cause}"));
    }

    /// Something about a file as a whole.
    pub fn about(&mut self, path: &Path, message: impl Display) {
        self.add(Place::file(path), "warnings", message);
    }

    /// A failure that names its own place.
    pub fn failure(&mut self, failure: impl Display) {
        self.listed.push(failure.to_string());
    }

    /// How many have been added, listed or not.
    pub fn count(&self) -> u64 {
        self.topics.values().map(|(count, _)| count).sum()
    }

    /// The warnings so far, for a reader that tells them as it goes.
    pub fn take_listed(&mut self) -> Vec<String> {
        std::mem::take(&mut self.listed)
    }

    pub fn into_lines(mut self) -> Vec<String> {
        let mut long: Vec<_> =
            self.topics.into_iter().filter(|(_, (n, _))| *n > Self::MOST_ALIKE).collect();
        long.sort();
        for ((path, topic), (count, line)) in long {
            let (place, more) = (Place::line(&path, line), count - Self::MOST_ALIKE);
            self.listed
                .push(format!("{place}: the last of {more} more {topic}, which are not listed"));
        }
        self.listed
    }
}

/// The start of a cell, for quoting in a message.
pub fn excerpt(text: &str) -> &str {
    &text[..text.floor_char_boundary(40)]
}
