//! A long table a page at a time, as the DataTables of MX's pages ask for it.

use axum::extract::RawQuery;
use serde_json::{Value, json};

use super::{Refusal, parameter};

/// The most lines in one reply: eleven years of days.
const PAGE_LIMIT: usize = 4000;

/// The page that was asked for, which is offered each line of the table in turn.
pub struct Page {
    draw: u64,
    start: usize,
    length: usize,
    search: Option<String>,
    offered: usize,
    matched: usize,
    lines: Vec<Value>,
}

impl Page {
    pub fn asked(query: &RawQuery) -> Result<Self, Refusal> {
        let whole = "a whole number";
        // DataTables asks for all with -1.
        let length =
            parameter::<i64>(query, "length", whole)?.and_then(|n| usize::try_from(n).ok());
        Ok(Self {
            draw: parameter(query, "draw", whole)?.unwrap_or(0),
            start: parameter(query, "start", whole)?.unwrap_or(0),
            length: length.map_or(PAGE_LIMIT, |length| length.min(PAGE_LIMIT)),
            search: parameter(query, "search[value]", "text")?,
            offered: 0,
            matched: 0,
            lines: Vec::new(),
        })
    }

    /// The line's text is made only to search it or show it, and its cells only to show it.
    pub fn offer(&mut self, line: impl FnOnce() -> String, cells: impl FnOnce(&str) -> Value) {
        self.offered += 1;
        let is_shown = self.matched >= self.start && self.lines.len() < self.length;
        let line = if is_shown || self.search.is_some() { line() } else { String::new() };
        if self.search.as_ref().is_none_or(|search| line.contains(search)) {
            self.matched += 1;
            self.lines.extend(is_shown.then(|| cells(&line)));
        }
    }

    /// A line of one of Cumulus's files, after its number in that file.
    pub fn offer_numbered(&mut self, number: usize, line: impl FnOnce() -> String) {
        self.offer(line, |line| {
            [json!(number)].into_iter().chain(line.split(',').map(Value::from)).collect()
        });
    }

    pub fn finish(self) -> String {
        let Self { draw, offered, matched, lines, .. } = self;
        json!({"data": lines, "recordsTotal": offered, "draw": draw, "recordsFiltered": matched})
            .to_string()
    }
}
