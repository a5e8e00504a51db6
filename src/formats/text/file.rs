//! A text file that is read more than once: for how it is laid out, and then for its rows.

use std::fs::File;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;

use super::lines::{LINE_LIMIT, Line, each_line};
use crate::error::{Context, Result};

/// Gives `take` every line of a file that is not blank, until it fails.
pub fn read_lines(path: &Path, take: impl FnMut(Line) -> Result<()>) -> Result<()> {
    lines_of(File::open(path).in_file(path)?, path, LINE_LIMIT, take)
}

/// The same for any source, which `path` names, and any `limit` on a line's length.
pub fn lines_of(
    source: impl Read,
    path: &Path,
    limit: usize,
    mut take: impl FnMut(Line) -> Result<()>,
) -> Result<()> {
    let failure = each_line(source, limit, |line| {
        take(line).err().map_or(ControlFlow::Continue(()), ControlFlow::Break)
    });
    failure.in_file(path)?.map_or(Ok(()), Err)
}

/// The first lines that are not blank, with their numbers.
pub fn first_lines(path: &Path, count: usize) -> Result<Vec<(usize, String)>> {
    let mut lines = Vec::new();
    let read = each_line(File::open(path).in_file(path)?, LINE_LIMIT, |line| {
        lines.push((line.number, line.text.to_owned()));
        if lines.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    read.in_file(path).map(|_| lines)
}

/// Whether a file that starts so is a workbook or an archive.
pub fn is_packed(start: &[u8]) -> bool {
    let signatures: [&[u8]; 5] =
        [b"PK\x03\x04", b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"\xd0\xcf\x11\xe0"];
    signatures.iter().any(|signature| start.starts_with(signature))
}
