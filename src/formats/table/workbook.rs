//! The sheets of an .xlsx workbook, as lines of text with tabs.

use std::cell::RefCell;
use std::fmt::Write;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use calamine::{DataRef, Reader, Xlsx};
use chrono::TimeDelta;

use super::split::MOST_COLUMNS;
use crate::error::{Context, Error, Result};
use crate::formats::text::Line;
use crate::time::{DAY, Date, LocalTime};

/// The most that a workbook may unpack to, which is about 400,000 rows of 30 columns. Sheets are
/// read a row at a time, but its texts and styles are held in memory, and so have a lower limit.
const UNPACKED_LIMIT: u64 = 512 << 20;
const HELD_LIMIT: u64 = 64 << 20;
const MOST_SHEETS: usize = 200;
const LONGEST_CELL: usize = 200;

pub struct Workbook {
    book: RefCell<Xlsx<BufReader<File>>>,
    pub sheets: Vec<String>,
}

impl Workbook {
    pub fn open(path: &Path) -> Result<Self> {
        let unreadable = || {
            let advice =
                "is compressed, or is no whole .xlsx workbook; save it as CSV, or unpack it";
            Error::file(path, advice)
        };
        let open = || File::open(path).map(BufReader::new).in_file(path);
        if !is_within_limits(open()?).map_err(|_| unreadable())? {
            let advice =
                "unpacks to more than the limit of 512 MiB, or 64 MiB of text; save it as CSV";
            return Err(Error::file(path, advice));
        }
        let book = Xlsx::new(open()?).map_err(|_| unreadable())?;
        let sheets = book.sheet_names();
        match sheets.len() {
            0 => Err(unreadable()),
            1..=MOST_SHEETS => Ok(Self { book: book.into(), sheets }),
            _ => Err(Error::file(path, "has more than the limit of 200 sheets; save it as CSV")),
        }
    }

    /// Gives `take` the first `most` rows of a sheet that are not empty. `path` names it in messages.
    pub fn lines(
        &self,
        sheet: usize,
        most: usize,
        path: &Path,
        mut take: impl FnMut(Line) -> Result<()>,
    ) -> Result<()> {
        let mut book = self.book.borrow_mut();
        let mut cells = book.worksheet_cells_reader(&self.sheets[sheet]).in_file(path)?;
        let (mut text, mut row, mut column, mut given) = (String::new(), 0, 0, 0);
        while given < most {
            let cell = cells.next_cell().in_file(path)?;
            let place = cell.as_ref().map(calamine::Cell::get_position);
            if place.is_none_or(|(its, _)| its != row) {
                if !text.trim().is_empty() {
                    given += 1;
                    // A line with no tab would be split at something else.
                    text.extend((column == 0).then_some('\t'));
                    take(Line {
                        number: row as usize + 1,
                        text: &text,
                        ended: true,
                        damage: None,
                    })?;
                }
                text.clear();
                column = 0;
            }
            let (Some(cell), Some((its_row, its_column))) = (cell, place) else { break };
            row = its_row;
            if (its_column as usize) < MOST_COLUMNS && (its_column > column || text.is_empty()) {
                text.extend((column..its_column).map(|_| '\t'));
                column = its_column;
                write(&mut text, cell.get_value());
            }
        }
        Ok(())
    }
}

/// A part may understate its size, so each is unpacked to find out.
fn is_within_limits(file: BufReader<File>) -> zip::result::ZipResult<bool> {
    let (mut archive, mut left) = (zip::ZipArchive::new(file)?, [HELD_LIMIT, UNPACKED_LIMIT]);
    for index in 0..archive.len() {
        let part = archive.by_index(index)?;
        let is_sheet = part.name_raw().starts_with(b"xl/worksheets/");
        let (left, stated) = (&mut left[usize::from(is_sheet)], part.size());
        let size = if stated > *left {
            stated
        } else {
            io::copy(&mut part.take(*left + 1), &mut io::sink())?
        };
        let Some(rest) = left.checked_sub(size) else { return Ok(false) };
        *left = rest;
    }
    Ok(true)
}

fn write(out: &mut String, value: &DataRef) {
    let text = match value {
        DataRef::SharedString(text) => *text,
        DataRef::String(text) | DataRef::DateTimeIso(text) => text,
        DataRef::Float(number) if number.abs() < 1e15 => {
            &format!("{}", crate::units::round(*number, 9))
        }
        DataRef::Int(number) => &number.to_string(),
        DataRef::DateTime(time) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            let date =
                Date::from_ymd_opt(year.into(), month.into(), day.into()).unwrap_or_default();
            let (days, seconds) = (time.as_f64(), (time.as_f64().fract() * DAY as f64).round());
            let local = LocalTime::from(date) + TimeDelta::seconds(seconds as i64);
            let _ = match (days < 1.0, seconds == 0.0) {
                (true, _) => write!(out, "{}", local.time()),
                (false, true) => write!(out, "{date}"),
                (false, false) => write!(out, "{local}"),
            };
            ""
        }
        _ => "",
    };
    let plain = |letter: char| if letter.is_control() || letter == '"' { ' ' } else { letter };
    out.extend(text.chars().take(LONGEST_CELL).map(plain));
}
