//! A file's lines, a block at a time, so that its size does not matter.

use std::io::{self, Read};
use std::ops::ControlFlow;

use crate::text;

/// The longest line that is read. MX's widest log has about 700 bytes a line.
pub const LINE_LIMIT: usize = 32 << 10;
pub const TOO_LONG: &str = "skipped: longer than the limit of 32 KiB";
const BLOCK: u64 = 64 << 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Line<'a> {
    /// From 1.
    pub number: usize,
    /// Empty if the line was too long.
    pub text: &'a str,
    /// False for a last line with no line end.
    pub ended: bool,
    /// What was left out of `text`, and why.
    pub damage: Option<&'static str>,
}

/// Gives `take` every line that is not blank, until it breaks. `limit` is the longest.
pub fn each_line<B>(
    mut file: impl Read,
    limit: usize,
    mut take: impl FnMut(Line) -> ControlFlow<B>,
) -> io::Result<Option<B>> {
    let (mut block, mut decoded) = (Vec::new(), String::new());
    let mut decoder = None;
    let mut pending = Pending { limit, ..Pending::default() };
    loop {
        block.clear();
        let last = file.by_ref().take(BLOCK).read_to_end(&mut block)? == 0;
        let decoder = decoder.get_or_insert_with(|| text::decode(&block).encoding.new_decoder());
        decoded.clear();
        decoded.reserve(decoder.max_utf8_buffer_length(block.len()).unwrap_or(0));
        let _ = decoder.decode_to_string(&block, &mut decoded, last);
        let mut rest = decoded.as_str();
        while let Some(end) = memchr::memchr2(b'\r', b'\n', rest.as_bytes()) {
            pending.push(&rest[..end]);
            let is_return = rest[end..].starts_with('\r');
            let second_half = pending.after_return && !is_return;
            if !second_half && let ControlFlow::Break(reason) = pending.give(true, &mut take) {
                return Ok(Some(reason));
            }
            pending.after_return = is_return;
            rest = &rest[end + 1..];
        }
        pending.push(rest);
        if last {
            return Ok(pending.give(false, &mut take).break_value());
        }
    }
}

/// The line that is being gathered.
#[derive(Default)]
struct Pending {
    limit: usize,
    text: String,
    number: usize,
    too_long: bool,
    had_nul: bool,
    /// Nothing has come since a carriage return.
    after_return: bool,
}

impl Pending {
    fn push(&mut self, mut part: &str) {
        self.after_return &= part.is_empty();
        // A power cut leaves NULs where a write was lost, and the next line follows them.
        if let Some(nul) = memchr::memrchr(0, part.as_bytes()) {
            self.text.clear();
            (self.had_nul, part) = (true, &part[nul + 1..]);
        }
        self.too_long |= self.text.len() + part.len() > self.limit;
        if !self.too_long {
            self.text.push_str(part);
        }
    }

    fn give<B>(
        &mut self,
        ended: bool,
        take: &mut impl FnMut(Line) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.number += 1;
        // East Asian keyboards type wide digits and punctuation, and web pages pad with no-break spaces.
        if !self.text.is_ascii() {
            let narrow = |wide: char| match wide {
                '！'..='～' => char::from_u32(u32::from(wide) - 0xFEE0).unwrap_or(wide),
                '\u{a0}' => ' ',
                _ => wide,
            };
            self.text = self.text.chars().map(narrow).collect();
        }
        let (text, damage) = if self.too_long {
            ("", Some(TOO_LONG))
        } else {
            let text = self.text.trim_matches(['\u{feff}', '\u{1a}']);
            (text, self.had_nul.then_some("NUL bytes skipped, as a power cut leaves them"))
        };
        let flow = if text.trim().is_empty() && damage.is_none() {
            ControlFlow::Continue(())
        } else {
            take(Line { number: self.number, text, ended, damage })
        };
        self.text.clear();
        (self.too_long, self.had_nul) = (false, false);
        flow
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(bytes: &[u8]) -> Vec<(usize, String, bool)> {
        let mut found = Vec::new();
        each_line::<()>(bytes, LINE_LIMIT, |line| {
            found.push((line.number, line.text.to_owned(), line.damage.is_some()));
            ControlFlow::Continue(())
        })
        .unwrap();
        found
    }

    #[test]
    fn blocks_and_encodings_do_not_show() {
        let source = "a°\r\n\r\nbc\rd\n".repeat(20_000);
        let whole = text::lines(&source).filter(|(_, line)| !line.is_empty());
        let expected: Vec<_> = whole.map(|(n, line)| (n, line.to_owned(), false)).collect();
        let utf16 = format!("\u{feff}{source}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [source.as_bytes().to_vec(), text::to_latin1(&source), utf16] {
            assert!(lines(&bytes) == expected);
        }
    }

    #[test]
    fn damage_costs_only_its_own_line() {
        let source = format!("{}\nhal\0\0\0whole\nlast", "x".repeat(LINE_LIMIT + 1));
        let expected = [(1, "".into(), true), (2, "whole".into(), true), (3, "last".into(), false)];
        assert_eq!(lines(source.as_bytes()), expected);
    }
}
