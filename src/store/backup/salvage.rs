//! Reading around the damaged pages of a database.
//!
//! SQLite stops at a bad page, but can still look up keys whose way from the table's root does
//! not pass through it. So a table is read from both ends, and then from keys tried in between.

use std::path::Path;

use rusqlite::params_from_iter;
use rusqlite::types::Value;

use super::shape::{Cells, Shape};
use super::{is_packed, pack};
use crate::config::Settings;
use crate::error::Result;
use crate::store::{Store, Table};
use crate::time::{DAY, Date, MetDay, Timestamp, Zone};

const MOST_LISTED: usize = 20;

/// All that could be read of a database or a backup, as a sound copy in the present format.
pub struct Salvage {
    pub store: Store,
    pub is_damaged: bool,
    pub(super) holes: Vec<Hole>,
}

/// A stretch of a table that could not be read, between two keys that could.
#[derive(Debug, Clone)]
pub(super) struct Hole {
    pub table: String,
    after: Option<Cells>,
    before: Option<Cells>,
}

impl Salvage {
    /// Never changes the file. Fails only if its first pages, which list the tables, are lost.
    pub fn of(path: &Path) -> Result<Self> {
        if is_packed(path) {
            return pack::unpack(path);
        }
        let source = Store::look_into(path)?;
        if let Ok(None) = source.damage() {
            return Ok(Self {
                store: source.scratch_copy()?,
                is_damaged: false,
                holes: Vec::new(),
            });
        }
        let (store, mut holes) = (Store::scratch(source.version()?, path)?, Vec::new());
        store.write(|store| {
            for shape in store.sql(Shape::all)? {
                holes.extend(Reader { source: &source, target: store, shape }.copy()?);
            }
            Ok(())
        })?;
        store.upgrade()?;
        Ok(Self { store, is_damaged: true, holes })
    }

    /// Takes from a backup what could not be read here. Its days from `unfinished` on may have
    /// grown since, so they are used only where no rows are left to make them again.
    pub(super) fn fill(
        &self,
        backup: &Store,
        unfinished: MetDay,
        settings: &Settings,
    ) -> Result<()> {
        let copy = |hole: &Hole, more: &str| {
            let shape = self.store.sql(|db| Shape::of(db, &hole.table))?;
            let (condition, values) = hole.condition(&shape);
            let verb = "INSERT OR IGNORE";
            self.store.copy_rows(backup, &hole.table, verb, &(condition + more), &values).map(drop)
        };
        self.store.write(|_| {
            let finished = format!(" AND date < '{unfinished}'");
            for hole in &self.holes {
                copy(hole, if hole.dates().is_some() { &finished } else { "" })?;
            }
            self.rebuild_days(settings)?;
            self.holes.iter().filter(|it| it.dates().is_some()).try_for_each(|it| copy(it, ""))
        })
    }

    /// Makes the summaries that could not be read from the rows that could.
    pub fn rebuild_days(&self, settings: &Settings) -> Result<()> {
        let all = (MetDay(Date::MIN), MetDay(Date::MAX));
        // A packed backup does not say which rows a lost piece held.
        let unknown = (self.is_damaged && self.holes.is_empty()).then_some(all);
        let mut spans = self.holes.iter().filter_map(Hole::dates).chain(unknown);
        spans.try_for_each(|(first, last)| self.store.complete_days(first..=last, settings))
    }

    /// Says which rows after a time cannot be read, in a line for each of the first few stretches.
    pub fn losses(&self, after: Timestamp, zone: &Zone) -> Vec<String> {
        let mut lost = self.lost();
        lost.retain(|[_, to]| to.is_none_or(|to| to > after));
        let line = |[from, to]: &[Option<Timestamp>; 2]| {
            let from = (*from).max(Some(after).filter(|it| *it > Timestamp::MIN));
            let iso = |time: Option<_>, end: &str| time.map_or(end.into(), |it| zone.iso(it));
            format!(
                "the rows between {} and {} cannot be read",
                iso(from, "the start"),
                iso(*to, "the end")
            )
        };
        let more = lost.len().saturating_sub(MOST_LISTED);
        let rest = (more > 0)
            .then(|| format!("nor can {more} more stretches; `webtag fix gaps` lists them"));
        lost.iter().take(MOST_LISTED).map(line).chain(rest).collect()
    }

    /// The stretches of the archive that could not be read, each between two rows that could.
    /// `None` is an end of the history.
    pub(super) fn lost(&self) -> Vec<[Option<Timestamp>; 2]> {
        let time = |key: &Option<Cells>| match key.as_deref() {
            Some([Value::Integer(seconds)]) => Some(Timestamp::from_seconds(*seconds)),
            _ => None,
        };
        let holes = self.holes.iter().filter(|hole| hole.table == Table::Archive.name());
        let mut lost: Vec<_> = holes.map(|hole| [time(&hole.after), time(&hole.before)]).collect();
        lost.sort();
        lost
    }
}

impl Hole {
    /// SQL for the keys in the hole, and its parameters.
    fn condition(&self, shape: &Shape) -> (String, Cells) {
        let (mut condition, mut values) = ("true".to_owned(), Vec::new());
        for (sign, key) in [(">", &self.after), ("<", &self.before)] {
            let Some(key) = key else { continue };
            let marks = vec!["?"; key.len()].join(",");
            condition += &format!(" AND ({}) {sign} ({marks})", shape.keys(""));
            values.extend_from_slice(key);
        }
        (condition, values)
    }

    /// Its first and last dates, if it is in the days' summaries.
    fn dates(&self) -> Option<(MetDay, MetDay)> {
        let date = |key: &Option<Cells>, end| match key.as_ref().and_then(|key| key.first()) {
            Some(Value::Text(text)) => MetDay(text.parse().unwrap_or(end)),
            _ => MetDay(end),
        };
        let is_of_days = ["day", "day_stat"].contains(&self.table.as_str());
        is_of_days.then(|| (date(&self.after, Date::MIN), date(&self.before, Date::MAX)))
    }
}

struct Reader<'a> {
    source: &'a Store,
    target: &'a Store,
    shape: Shape,
}

impl Reader<'_> {
    /// Copies the table, and returns what is left out.
    fn copy(&self) -> Result<Vec<Hole>> {
        let whole = Hole { table: self.shape.table.clone(), after: None, before: None };
        let (mut waiting, mut holes) = (vec![whole], Vec::new());
        while let Some(mut hole) = waiting.pop() {
            if self.narrow(&mut hole, true)? {
                continue;
            }
            self.narrow(&mut hole, false)?;
            match self.island(&hole)? {
                Some(key) => waiting.extend([
                    Hole { before: Some(key.clone()), ..hole.clone() },
                    Hole { after: Some(key), ..hole },
                ]),
                None => holes.push(hole),
            }
        }
        Ok(holes)
    }

    /// Copies rows from one end of a hole until one cannot be read. Returns whether all could.
    fn narrow(&self, hole: &mut Hole, upwards: bool) -> Result<bool> {
        let (condition, values) = hole.condition(&self.shape);
        let order = self.shape.keys(if upwards { "" } else { " DESC" });
        let select = self.shape.select(&format!("WHERE {condition} ORDER BY {order}"));
        let Ok(mut select) = self.source.db.prepare(&select) else { return Ok(false) };
        let Ok(rows) = select.query_map(params_from_iter(values), |row| self.shape.cells(row))
        else {
            return Ok(false);
        };
        for cells in rows {
            let Some(key) = self.keep(cells.ok())? else { return Ok(false) };
            *(if upwards { &mut hole.after } else { &mut hole.before }) = Some(key);
        }
        Ok(true)
    }

    /// Copies a row from somewhere inside a hole, and returns its key.
    fn island(&self, hole: &Hole) -> Result<Option<Cells>> {
        let first = |key: &Option<Cells>| key.as_ref().and_then(|key| key.first().cloned());
        let ends = [(first(&hole.after), 1), (first(&hole.before), -1)];
        // Steps that grow slowly cross any distance, and pass over only what is small beside it.
        let steps = std::iter::successors(Some(1_i64), |step| step.checked_add(step / 16 + 1));
        let tries = steps.flat_map(|step| {
            ends.iter().filter_map(move |(end, sign)| moved(end.as_ref()?, step * sign))
        });
        let (column, order) = (&self.shape.columns[0], self.shape.keys(""));
        let is_endless = ends.iter().all(|(end, _)| end.is_none());
        let tries = tries.chain(every_date(column).filter(|_| is_endless));
        let (condition, bounds) = hole.condition(&self.shape);
        // The hole's ends are tested apart, or SQLite might start its search from one of them.
        let select = self.shape.select(&format!(
            "WHERE {column} >= ? AND iif({condition}, 1, 0) ORDER BY {order} LIMIT 1"
        ));
        let inside = |start: &Value| {
            first(&hole.after).is_none_or(|it| precedes(&it, start))
                && first(&hole.before).is_none_or(|it| precedes(start, &it))
        };
        let Ok(mut select) = self.source.db.prepare(&select) else { return Ok(None) };
        for start in tries.filter(inside) {
            let values = params_from_iter([&start].into_iter().chain(&bounds));
            let found = select.query_row(values, |row| self.shape.cells(row));
            if let Some(key) = self.keep(found.ok())? {
                return Ok(Some(key));
            }
        }
        Ok(None)
    }

    /// Stores a row and returns its key, unless it makes no sense or has been seen, as it may have
    /// when a damaged page points back into the table.
    fn keep(&self, cells: Option<Cells>) -> Result<Option<Cells>> {
        let Some(mut cells) = cells.filter(|cells| self.shape.fits(cells)) else { return Ok(None) };
        let is_new = self.target.sql(|db| self.shape.insert(db, "INSERT OR IGNORE", &cells))?;
        cells.truncate(self.shape.key);
        Ok(is_new.then_some(cells))
    }
}

/// A key for each date from 1970 to 2100, for a table of which neither end can be read.
fn every_date(column: &str) -> impl Iterator<Item = Value> {
    (0..47_500).map_while(move |days| match column {
        "time" => Some(Value::Integer(days * DAY)),
        "millis" => Some(Value::Integer(days * DAY * 1000)),
        "date" => Some(Value::Text(MetDay::default().plus(days).to_string())),
        _ => None,
    })
}

/// A number so much greater, or a date so many days later.
fn moved(key: &Value, step: i64) -> Option<Value> {
    match key {
        Value::Integer(number) => number.checked_add(step).map(Value::Integer),
        Value::Text(text) => {
            let date = MetDay(text.parse().ok()?).plus(step);
            (1000..=9999).contains(&date.year()).then(|| Value::Text(date.to_string()))
        }
        _ => None,
    }
}

fn precedes(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Integer(a), Value::Integer(b)) => a < b,
        (Value::Text(a), Value::Text(b)) => a < b,
        _ => false,
    }
}
