//! Where a table's lines come from: a file, a pipe that can be read only once, or a sheet.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::workbook::Workbook;
use crate::error::{Context, Error, Result};
use crate::formats::text::{self, LINE_LIMIT, Line, TOO_LONG};

/// The bytes of a file, and the rows of a sheet, that count as its start.
const START: u64 = 256 << 10;
const START_ROWS: usize = 400;

/// The command that is reading. Each has its own limit on a line, and words for some faults.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    Feed,
    Import,
}

pub struct Source {
    /// For messages. One of several sheets has its name after the file's.
    pub path: PathBuf,
    pub command: Command,
    pub is_pipe: bool,
    content: Content,
}

enum Content {
    Text { start: Vec<u8>, file: File },
    Sheet(Rc<Workbook>, usize),
}

impl Source {
    /// A file's one table, or one for each sheet.
    pub fn open(path: &Path, command: Command) -> Result<Vec<Self>> {
        let (file, mut start) = (File::open(path).in_file(path)?, Vec::new());
        (&file).take(START).read_to_end(&mut start).in_file(path)?;
        let is_pipe = !path.is_file();
        let source = |path, content| Self { path, command, is_pipe, content };
        if start.starts_with(b"PK\x03\x04") && !is_pipe {
            let book = Rc::new(Workbook::open(path)?);
            let sheets = book.sheets.iter().enumerate().map(|(at, name)| {
                let named = format!("{}[{}]", path.display(), name.replace(char::is_control, " "));
                let path = if book.sheets.len() > 1 { named.into() } else { path.to_owned() };
                source(path, Content::Sheet(Rc::clone(&book), at))
            });
            return Ok(sheets.collect());
        } else if text::is_packed(&start) {
            let advice =
                "is an old spreadsheet or is compressed; save it as CSV or .xlsx, or unpack it";
            return Err(Error::file(path, advice));
        }
        Ok(vec![source(path.to_owned(), Content::Text { start, file })])
    }

    /// The first lines with their numbers, and any fault that came before there were `count`.
    pub fn first_lines(&self, count: usize) -> (Vec<(usize, String)>, Result<()>) {
        let mut lines = Vec::new();
        let read = self.lines(false, |line| {
            lines.push((line.number, line.text.to_owned()));
            if lines.len() < count { Ok(()) } else { Err(Error::new("enough")) }
        });
        let read = if lines.len() < count { read } else { Ok(()) };
        (lines, read)
    }

    /// Gives `take` the lines of the `whole`, or only those of the start.
    pub fn lines(&self, whole: bool, mut take: impl FnMut(Line) -> Result<()>) -> Result<()> {
        let (start, mut file) = match &self.content {
            Content::Text { start, file } => (start, file),
            Content::Sheet(book, sheet) => {
                return book.lines(
                    *sheet,
                    if whole { usize::MAX } else { START_ROWS },
                    &self.path,
                    take,
                );
            }
        };
        if !self.is_pipe {
            file.seek(SeekFrom::Start(start.len() as u64)).in_file(&self.path)?;
        }
        let bytes = start.chain(file.take(if whole { u64::MAX } else { 0 }));
        let is_feed = self.command == Command::Feed;
        let is_cut = !whole && start.len() as u64 == START;
        text::lines_of(bytes, &self.path, if is_feed { 64 << 10 } else { LINE_LIMIT }, |line| {
            if is_feed && line.damage == Some(TOO_LONG) {
                let cause = "the line is longer than 64 KB; is this a text file?";
                return Err(Error::line(&self.path, line.number, cause));
            }
            // Weather Underground ends its lines as a web page does.
            let text = line.text.strip_suffix("<br>").unwrap_or(line.text);
            let is_left = (is_cut && !line.ended) || (text.is_empty() && line.damage.is_none());
            if is_left { Ok(()) } else { take(Line { text, ..line }) }
        })
    }
}
