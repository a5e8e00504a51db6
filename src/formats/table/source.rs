//! Where a table's lines come from: a file, or a pipe that can be read only once.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use crate::error::{Context, Error, Result};
use crate::formats::text::{self, LINE_LIMIT, Line, TOO_LONG};

/// Bytes that are kept, to find the headings in.
const START: u64 = 256 << 10;

/// The command that is reading. Each has its own limit on a line, and words for some faults.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    Feed,
    Import,
}

pub struct Source<'a> {
    pub path: &'a Path,
    pub command: Command,
    pub is_pipe: bool,
    start: Vec<u8>,
    file: File,
}

impl<'a> Source<'a> {
    pub fn open(path: &'a Path, command: Command) -> Result<Self> {
        let (file, mut start) = (File::open(path).in_file(path)?, Vec::new());
        (&file).take(START).read_to_end(&mut start).in_file(path)?;
        if text::is_packed(&start) {
            let advice = "is a spreadsheet or is compressed; save it as CSV, or unpack it";
            return Err(Error::file(path, advice));
        }
        Ok(Self { path, command, is_pipe: !path.is_file(), start, file })
    }

    /// Gives `take` the lines of the `whole`, or only those of the start.
    pub fn lines(&self, whole: bool, mut take: impl FnMut(Line) -> Result<()>) -> Result<()> {
        if !self.is_pipe {
            (&self.file).seek(SeekFrom::Start(self.start.len() as u64)).in_file(self.path)?;
        }
        let bytes = self.start.chain((&self.file).take(if whole { u64::MAX } else { 0 }));
        let is_feed = self.command == Command::Feed;
        let is_cut = !whole && self.start.len() as u64 == START;
        text::lines_of(bytes, self.path, if is_feed { 64 << 10 } else { LINE_LIMIT }, |line| {
            if is_feed && line.damage == Some(TOO_LONG) {
                let cause = "the line is longer than 64 KB; is this a text file?";
                return Err(Error::line(self.path, line.number, cause));
            }
            if is_cut && !line.ended { Ok(()) } else { take(line) }
        })
    }
}
