//! Joins the lines of a row whose quoted cell has line ends in it.

use super::header::Header;
use super::source::Source;
use super::split::Split;
use crate::error::Result;
use crate::formats::text::{self, Line};

/// A quote that is still open after so many lines was never closed.
const MOST_LINES: usize = 50;

/// Gives `take` each row below the headings, with its cells. Comments are passed over.
pub fn each(
    source: &Source,
    whole: bool,
    header: &Header,
    mut take: impl FnMut(Line, &[&str]) -> Result<()>,
) -> Result<()> {
    let is_open = |text: &str| matches!(header.split, Split::At(separator) if text::ends_in_quote(text, separator));
    let mut give = |line: Line| take(line, &header.split.cells(line.text));
    let mut held: Vec<(usize, String)> = Vec::new();
    let apart = |held: &mut Vec<(usize, String)>, give: &mut dyn FnMut(Line) -> Result<()>| {
        held.drain(..).try_for_each(|(number, text)| {
            give(Line { number, text: &text, ended: true, damage: None })
        })
    };
    source.lines(whole, |line| {
        if line.number <= header.line || (held.is_empty() && line.text.starts_with('#')) {
            return Ok(());
        } else if held.is_empty() && !is_open(line.text) {
            return give(line);
        }
        held.push((line.number, line.text.to_owned()));
        let joined = held.iter().map(|(_, text)| text.as_str()).collect::<Vec<_>>().join(" ");
        if is_open(&joined) && held.len() < MOST_LINES && joined.len() < text::LINE_LIMIT {
            Ok(())
        } else if !is_open(&joined) && header.split.cells(&joined).len() == header.columns.len() {
            let number = std::mem::take(&mut held)[0].0;
            give(Line { number, text: &joined, ..line })
        } else {
            apart(&mut held, &mut give)
        }
    })?;
    apart(&mut held, &mut give)
}
