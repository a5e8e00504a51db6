//! DataGS's CSV logs.
//!
//! DataGS leaves a silent channel out of a row, and the later cells move left. So only a row with
//! as many cells as the header can be read at all.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Options, Progress, Summary};
use crate::channel::log::DATE_HEADING;
use crate::config::Settings;
use crate::config::channels::Channel;
use crate::error::{Error, Result};
use crate::formats::text::{self, DateOrder, Line, OrderClues, Stamp, When};
use crate::formats::{Notes, Place};
use crate::store::Store;
use crate::store::channels::Layout;
use crate::time::{MetDay, Timestamp};
use crate::weather::channels::{Interval, Tally};

/// Values stored in one transaction, roughly.
const BATCH: usize = 50_000;

fn is_heading(line: &str) -> bool {
    let start = line.trim_start_matches(['"', ' ']).get(..DATE_HEADING.len());
    start.is_some_and(|start| start.eq_ignore_ascii_case(DATE_HEADING))
}

pub fn is_log(path: &Path) -> bool {
    text::first_lines(path, 5).is_ok_and(|lines| lines.iter().any(|(_, line)| is_heading(line)))
}

pub fn read(
    files: &[PathBuf],
    store: &Store,
    settings: &Settings,
    options: &Options,
    progress: Progress,
) -> Result<Summary> {
    let (mut summary, mut notes) = (Summary::default(), Notes::default());
    for (done, path) in files.iter().enumerate() {
        progress("channels", done as u64, files.len() as u64);
        if !is_log(path) {
            notes.about(path, "is not one of DataGS's logs, and was left out");
            continue;
        }
        let order = match options.hints.dates.map_or_else(|| date_order(path), Ok) {
            Ok(order) => order,
            Err(failure) => {
                notes.failure(failure);
                continue;
            }
        };
        let (summary, notes) = (&mut summary, &mut notes);
        let mut log = Log { path, store, settings, options, order, summary, notes, columns: None };
        let (mut batch, mut last) = (Vec::new(), None);
        text::read_lines(path, |line| {
            batch.extend(log.line(&line, &mut last).map(Arc::new));
            let width = log.columns.as_ref().map_or(0, |(_, channels)| channels.len());
            if batch.len() * width >= BATCH { log.store(&mut batch) } else { Ok(()) }
        })?;
        log.store(&mut batch)?;
    }
    Ok(Summary { warnings: notes.into_lines(), ..summary })
}

/// DataGS writes the year first, but a spreadsheet may have saved the file since.
fn date_order(path: &Path) -> Result<DateOrder> {
    let clues = OrderClues::of_file(path)?;
    clues.order().map_err(|(line, advice)| Error::line(path, line, advice))
}

struct Log<'a> {
    path: &'a Path,
    store: &'a Store,
    settings: &'a Settings,
    options: &'a Options,
    order: DateOrder,
    summary: &'a mut Summary,
    notes: &'a mut Notes,
    /// The separator and the channels, once the header has been read.
    columns: Option<(u8, Vec<Arc<Channel>>)>,
}

impl Log<'_> {
    fn line(&mut self, line: &Line, last: &mut Option<Timestamp>) -> Option<Interval> {
        if is_heading(line.text) {
            if self.columns.is_none() {
                self.columns = Some(self.header(line));
            }
            return None;
        }
        let place = Place::line(self.path, line.number);
        let row =
            self.row(line, *last).inspect_err(|cause| self.notes.skip(place, cause)).ok()??;
        *last = Some(row.time);
        Some(row)
    }

    fn header(&mut self, line: &Line) -> (u8, Vec<Arc<Channel>>) {
        let (separator, known) = (text::separator(line.text), &self.settings.channels);
        let channel = |id: &str| {
            let alike = || known.map.iter().find(|channel| plain(&channel.id).eq(plain(id)));
            known.find(id).or_else(alike).cloned().unwrap_or_else(|| {
                let message = format_args!("`{id}` is stored, but the channel map lacks it");
                self.notes.add(Place::line(self.path, line.number), "unlisted channels", message);
                Arc::new(Channel::unlisted(id.to_owned()))
            })
        };
        (separator, text::cells(line.text, separator).into_iter().skip(2).map(channel).collect())
    }

    /// `None` for a title, or for an interval in which nothing was heard.
    fn row(&mut self, line: &Line, last: Option<Timestamp>) -> Result<Option<Interval>, String> {
        let Some((separator, channels)) = &self.columns else { return Ok(None) };
        let cells = text::cells(line.text, *separator);
        if let Some(damage) = line.damage {
            return Err(damage.to_owned());
        }
        if cells.iter().skip(2).all(|cell| cell.is_empty()) {
            return Ok(None);
        }
        let (have, want) = (cells.len() - 2, channels.len());
        if have != want {
            let more = if have > want { "; this day's other rows may be shifted too" } else { "" };
            return Err(format!(
                "it has {have} values for {want} channels, so its columns cannot be trusted{more}"
            ));
        }
        let stamp = Stamp::read(cells[0]).and_then(|stamp| stamp.when(self.order));
        let second = match stamp {
            Some(When::Local(local)) => {
                self.settings.zone().instant_after(local, last.map(|it| it.plus(-1)))
            }
            Some(When::Instant(time)) => time,
            _ => return Err("its time is not like 2015-01-22 10:59:38".into()),
        };
        let millis = cells[1].parse::<i64>().ok().filter(|millis| (0..1000).contains(millis));
        let time =
            Timestamp::from_millis(second.millis() + millis.ok_or("its milliseconds are bad")?);
        let mut heard = Vec::new();
        for (channel, cell) in channels.iter().zip(&cells[2..]) {
            match crate::text::number(cell).filter(|value| value.abs() <= 1e100) {
                Some(value) => heard.push((Arc::clone(channel), Tally::of(value))),
                None if ["", "null", "NaN"].contains(cell) => {}
                None => self.notes.add(
                    Place::line(self.path, line.number),
                    "values left out",
                    format_args!("the value of {} is not a number, and was left out", channel.id),
                ),
            }
        }
        Ok((!heard.is_empty()).then_some(Interval { time, heard }))
    }

    fn store(&mut self, batch: &mut Vec<Arc<Interval>>) -> Result<()> {
        let (batch, Some((_, channels))) = (std::mem::take(batch), &self.columns) else {
            return Ok(());
        };
        let ids: Vec<_> = channels.iter().map(|channel| channel.id.clone()).collect();
        let mut new = 0;
        if self.options.dry_run {
            for interval in &batch {
                new += usize::from(!self.store.has_channel_row(interval.time)?);
            }
        } else {
            new = self.store.put_intervals(
                &batch,
                &Layout { logged: ids.len(), ids },
                self.settings,
            )?;
        }
        self.summary.channel_rows.taken += new as u64;
        self.summary.channel_rows.same += (batch.len() - new) as u64;
        for day in batch.iter().map(|interval| MetDay(self.settings.zone().date(interval.time))) {
            let (first, last) = self.summary.span.unwrap_or((day, day));
            self.summary.span = Some((first.min(day), last.max(day)));
        }
        Ok(())
    }
}

/// An id without regard to letter case, or to how its words are joined.
fn plain(id: &str) -> impl Iterator<Item = char> {
    id.chars().filter(|c| !"_- ".contains(*c)).flat_map(char::to_lowercase)
}
