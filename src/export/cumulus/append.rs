//! Adding lines to the end of the dayfile and the logs.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use super::logs::{LAYOUTS, Logs};
use crate::config::Settings;
use crate::error::{Context, Result};
use crate::formats::cumulus::data_folder::{DataFolder, tail};
use crate::formats::cumulus::dayfile::{self, FIELDS};
use crate::formats::cumulus::style::{self, Style};
use crate::text;
use crate::time::{MetDay, Timestamp};
use crate::weather::Day;

/// Text that is gathered before it is written, so that memory stays flat.
const BATCH_BYTES: usize = 256 << 10;

/// Puts each log's lines into their month's file.
pub struct Months<'a> {
    data: &'a DataFolder<'a>,
    settings: &'a Settings,
    styles: [Style; 3],
    /// The first day of the month whose lines are waiting, with a time in it.
    month: Option<(MetDay, Timestamp)>,
    waiting: [String; 3],
}

impl<'a> Months<'a> {
    pub fn new(data: &'a DataFolder, settings: &'a Settings, styles: [Style; 3]) -> Self {
        Self { data, settings, styles, month: None, waiting: Default::default() }
    }

    /// Takes lines in MX 5's style, in order of time.
    pub fn push(&mut self, time: Timestamp, lines: [Option<String>; 3]) -> Result<()> {
        let month = self.settings.calendar.day_at(time).month_start();
        if self.month.is_none_or(|(open, _)| open != month) || self.waiting[0].len() > BATCH_BYTES {
            self.flush()?;
            self.month = Some((month, time));
        }
        for (layout, line) in LAYOUTS.into_iter().zip(lines) {
            let style = &self.styles[layout as usize];
            let line = line.map(|line| style.line(&line, |column| Logs::blank(layout, column)));
            self.waiting[layout as usize].extend(line);
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<()> {
        let Some((_, time)) = self.month else { return Ok(()) };
        // The main log goes last: it is where the next start looks for what is done.
        for layout in LAYOUTS.into_iter().rev() {
            let lines = std::mem::take(&mut self.waiting[layout as usize]);
            if !lines.is_empty() {
                let path = self.data.log(layout, time);
                append(&path, &lines, &self.styles[layout as usize])?;
            }
        }
        Ok(())
    }
}

/// What a column of the dayfile holds in place of nothing, where it cannot be empty.
pub fn day_blank(column: usize) -> &'static str {
    let field = FIELDS.iter().find(|field| field.column == column);
    field.map_or("00:00", |field| style::blank(field.quantity()))
}

/// Adds the lines of the days that are `wanted` to the dayfile.
pub fn days(
    data: &DataFolder,
    settings: &Settings,
    style: &Style,
    days: &[Day],
    wanted: impl Fn(MetDay) -> bool,
) -> Result<()> {
    let days = days.iter().zip(dayfile::chill_so_far(settings, days));
    let lines: String = days
        .filter(|(day, _)| wanted(day.date))
        .map(|(day, chill)| style.line(&dayfile::file_line(settings, day, chill), day_blank))
        .collect();
    if lines.is_empty() { Ok(()) } else { append(&data.file("dayfile.txt"), &lines, style) }
}

/// Adds all of the lines or none, in the file's own encoding.
fn append(path: &Path, lines: &str, style: &Style) -> Result<()> {
    let write = || -> io::Result<()> {
        let mut file = File::options().create(true).append(true).open(path)?;
        let (length, bytes) = (file.metadata()?.len(), tail(path)?);
        let mut end = text::decode(&bytes);
        end.had_bom = false;
        let is_cut = !end.text.is_empty() && !end.text.ends_with(['\n', '\r']);
        let bytes = end.encode(&[if is_cut { style.end } else { "" }, lines].concat());
        file.write_all(&bytes).and_then(|()| file.sync_data()).inspect_err(|_| {
            // MX does not start on an empty log.
            let _ = if length == 0 { std::fs::remove_file(path) } else { file.set_len(length) };
        })
    };
    write().in_file(path)
}
