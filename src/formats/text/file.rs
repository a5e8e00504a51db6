//! A text file that is read more than once: for how it is laid out, and then for its rows.

use std::fs::File;
use std::ops::ControlFlow;
use std::path::Path;

use super::{Line, each_line};
use crate::error::{Context, Result};

/// Gives `take` every line of a file that is not blank, until it fails.
pub fn read_lines(path: &Path, mut take: impl FnMut(Line) -> Result<()>) -> Result<()> {
    let mut file = File::open(path).in_file(path)?;
    let failure = each_line(&mut file, |line| {
        take(line).err().map_or(ControlFlow::Continue(()), ControlFlow::Break)
    });
    failure.in_file(path)?.map_or(Ok(()), Err)
}

/// The first lines that are not blank, with their numbers.
pub fn first_lines(path: &Path, count: usize) -> Result<Vec<(usize, String)>> {
    let mut lines = Vec::new();
    let mut file = File::open(path).in_file(path)?;
    let read = each_line(&mut file, |line| {
        lines.push((line.number, line.text.to_owned()));
        if lines.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    read.in_file(path).map(|_| lines)
}
