//! Any sensors over any period, as a table with no template.

mod column;

use std::io::Write;

use super::history::{Scene, Step, View};
use crate::error::{Error, Result};
use crate::export::table::{Cell, Sink};
use crate::export::text::{Csv, Json};
use crate::tags::parse_date;
use crate::time::{DAY, MetDay};
use crate::units::round;
use crate::weather::Snapshot;
use crate::weather::history::Period;
use column::Column;

/// Rows and hours are read so many days at a time, so that any number of years takes little memory.
const DAYS_AT_ONCE: i64 = 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Csv,
    Json,
}

/// A question, as the command and the route take it.
pub struct Query {
    /// Sensors, each with a figure or not: `temperature`, `rain.total`, `channels.86.high`.
    pub names: Vec<String>,
    pub from: Option<String>,
    pub to: Option<String>,
    /// One line for the whole period, if this is not given.
    pub by: Option<Step>,
    pub format: Format,
}

impl Query {
    pub fn write(&self, snapshot: &Snapshot, out: impl Write) -> Result<()> {
        let (scene, columns) = (Scene::new(snapshot), self.columns(snapshot)?);
        let period = self.period(&scene)?;
        let mut sink: Box<dyn Sink> = match self.format {
            Format::Csv => Box::new(Csv::new(out)),
            Format::Json => Box::new(Json::new(out)),
        };
        let is_timed = matches!(self.by, Some(Step::Row | Step::Hour))
            || self.by.is_none() && matches!(period, Period::Between(..));
        let heads: &[&str] = match self.by {
            Some(Step::Row) => &["time"],
            _ if is_timed => &["start", "end", "complete"],
            _ => &["date", "last_date", "complete"],
        };
        // Nothing is written until it is known that the question can be answered.
        let mut names = Some(
            heads
                .iter()
                .map(|it| (*it).to_owned())
                .chain(columns.iter().map(|it| it.name.clone()))
                .collect(),
        );
        for piece in self.pieces(&scene, period) {
            let scene = Scene::new(snapshot);
            let whole = if self.by == Some(Step::Row) {
                scene.bare_view(piece)
            } else {
                scene.view(piece)?
            };
            for view in self.by.map_or_else(|| Ok(vec![whole.clone()]), |step| whole.parts(step))? {
                let line = line(&view, is_timed, &columns)?;
                names.take().map_or(Ok(()), |names| sink.start(names))?;
                sink.line(line)?;
            }
        }
        names.map_or(Ok(()), |names| sink.start(names))?;
        sink.finish()
    }

    /// Today, if neither end is given. A date that ends a period is a part of it.
    fn period(&self, scene: &Scene) -> Result<Period> {
        let (s, calendar) = (&scene.snapshot, &scene.snapshot.settings.calendar);
        let read = |text: &Option<String>, usual: MetDay| match text.as_deref() {
            None => Ok(Period::day(usual)),
            Some(text) if text.len() > 10 => {
                calendar.zone.parse(text).map(|time| Period::Between(time, time))
            }
            Some(text) => parse_date(text).map(|date| Period::day(MetDay(date))).ok_or_else(|| {
                Error::new(format_args!(
                    "`{text}` is not a date; write one like 2024-06-14 or 2024-06-14T09:30"
                ))
            }),
        };
        let first = if self.to.is_some() { scene.first_day() } else { s.today.date };
        let (from, to) = (read(&self.from, first)?, read(&self.to, s.today.date)?);
        let (start, end) = (from.edges(calendar).0, to.edges(calendar).1);
        match (from, to) {
            _ if end <= start && self.from.is_some() && self.to.is_some() => {
                Err(Error::new("the period ends before it starts; change `from` and `to` round"))
            }
            (Period::Days(first, _), Period::Days(_, last)) => Ok(Period::Days(first, last)),
            _ => Ok(Period::Between(start, end.max(start))),
        }
    }

    fn pieces(&self, scene: &Scene, period: Period) -> Vec<Period> {
        if !matches!(self.by, Some(Step::Row | Step::Hour)) {
            return vec![period];
        }
        let calendar = &scene.snapshot.settings.calendar;
        let (start, end) = period.edges(calendar);
        // The first row may be the one that ends the day before the first.
        let earliest =
            calendar.start(scene.first_day()).plus(-i64::from(self.by == Some(Step::Row)) * DAY);
        let (mut start, end, mut pieces) =
            (start.max(earliest), end.min(scene.snapshot.now), Vec::new());
        while start < end {
            let next = calendar.zone.midnight(calendar.day_at(start).plus(DAYS_AT_ONCE).0).min(end);
            pieces.push(Period::Between(start, next));
            start = next;
        }
        pieces
    }
}

fn line(view: &View, is_timed: bool, columns: &[Column]) -> Result<Vec<Cell>> {
    let time = |time| Cell::Text(view.scene.style.zone.iso(time));
    let (start, end) = view.edges();
    let mut cells = match view.days().into_inner() {
        _ if view.row().is_some() => vec![time(end)],
        _ if is_timed => vec![time(start), time(end)],
        (first, last) => vec![Cell::Text(first.to_string()), Cell::Text(last.to_string())],
    };
    if view.row().is_none() {
        cells.push(Cell::Number(round(view.share(None)? * 100.0, 0)));
    }
    for column in columns {
        let (value, when) = column.find(view)?.unzip();
        let cell = if column.part.ends_with("_time") {
            when.flatten().map(time)
        } else {
            value.map(Cell::Number)
        };
        cells.push(cell.unwrap_or(Cell::Empty));
    }
    Ok(cells)
}
