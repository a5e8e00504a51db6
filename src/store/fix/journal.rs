//! Every change that a correction makes, written down so that it can be undone.

use std::cell::Cell;

use rusqlite::{OptionalExtension, params};
use serde::{Deserialize, Serialize};

use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::store::{Store, Table};
use crate::time::{MetDay, Timestamp};
use crate::weather::fix::{Applied, Edit, unmend};
use crate::weather::history::{ImportedRecord, Period, Record, RecordKind};
use crate::weather::pipeline::State;
use crate::weather::{Day, Extreme, Quantity, Row, Sensor, Stat, Values, WindVector};

type Cells = Vec<(Sensor, Option<f64>)>;
type Figures = (Option<(f64, Timestamp)>, Option<(f64, Timestamp)>, f64, f32, u32);
type Summary = (Vec<(Sensor, Figures)>, [f64; 2], Option<f64>);

/// What was there before. Saved as JSON, so a released variant never changes.
#[derive(Serialize, Deserialize)]
enum Change {
    Cells(Table, Timestamp, Cells),
    /// The same, for the last reading.
    Present(Timestamp, Cells),
    Day(String, Summary, Summary),
    Record {
        year: i32,
        month: u32,
        kind: String,
        value: f64,
        date: String,
        times: [Timestamp; 2],
        rounding: f64,
    },
    Row(Table, Timestamp, u32, Box<Values>),
    Cut(Timestamp, Option<Box<State>>),
}

pub struct Journal<'a> {
    pub store: &'a Store,
    applied: Applied,
    changes: Cell<u64>,
}

impl<'a> Journal<'a> {
    pub fn start(store: &'a Store, time: Timestamp, summary: String) -> Result<Self> {
        let values = params![time.seconds(), summary];
        let id = store.sql(|db| {
            db.prepare("INSERT INTO fix (time, summary) VALUES (?, ?)")?.insert(values)
        })?;
        Ok(Self {
            store,
            applied: Applied { id, time: time.floor(1), summary },
            changes: Cell::new(0),
        })
    }

    /// For changes that are not to be undone. No correction has the id 0.
    pub fn unrecorded(store: &'a Store) -> Self {
        let applied = Applied { id: 0, time: Timestamp::MIN, summary: String::new() };
        Self { store, applied, changes: Cell::new(0) }
    }

    pub fn finish(self) -> Result<Applied> {
        if self.changes.get() == 0 {
            return Err(Error::new("nothing changed: there is no such value at that time"));
        }
        self.store.mark_changed().map(|()| self.applied)
    }

    pub fn put_row(&self, table: Table, before: &Row, after: &Row) -> Result<()> {
        if before == after {
            return Ok(());
        }
        self.store.update_row(table, after)?;
        self.note(&Change::Cells(
            table,
            before.time,
            before.values.changes_from(&after.values).collect(),
        ))
    }

    /// Changes present conditions, if they are those of this row.
    pub fn put_present(
        &self,
        before: &Row,
        after: &Row,
        edit: &Edit,
        settings: &Settings,
    ) -> Result<()> {
        let Some(mut state) = self.store.pipeline_state()? else { return Ok(()) };
        match edit.sensor.quantity {
            Quantity::WindLatest | Quantity::WindSpeed => {
                self.store.delete_wind_samples(edit.doubted.clone())?
            }
            Quantity::Rain if edit.value.unwrap_or(0.0) == 0.0 => {
                state.forget_tips(
                    &edit.doubted,
                    self.store.last_tip(*edit.doubted.start(), settings)?,
                );
            }
            _ => {}
        }
        if state.reached() == before.time && before != after {
            after
                .values
                .changes_from(&before.values)
                .for_each(|(sensor, value)| state.correct(sensor, value));
            self.note(&Change::Present(
                before.time,
                before.values.changes_from(&after.values).collect(),
            ))?;
        }
        self.store.put_pipeline_state(&state)
    }

    pub fn put_day(&self, before: &Day, after: &Day) -> Result<()> {
        if before == after {
            return Ok(());
        }
        self.store.put_or_delete_day(after)?;
        self.follow_month_rain(before, after)?;
        self.note(&Change::Day(before.date.to_string(), summary(before), summary(after)))
    }

    /// An imported record for a month's rain changes with the days that made it.
    fn follow_month_rain(&self, before: &Day, after: &Day) -> Result<()> {
        let [old, new] = [before, after].map(|day| day.total(Quantity::Rain).unwrap_or(0.0));
        let records = if old == new { Vec::new() } else { self.store.imported_records()? };
        for imported in records.iter().filter(|it| it.kind == RecordKind::HighMonthlyRain) {
            let record = imported.record;
            if (record.day.month_start()..=record.day).contains(&before.date) {
                let record = Record { value: (record.value + new - old).max(0.0), ..record };
                self.put_record(imported, Some(&ImportedRecord { record, ..*imported }))?;
            }
        }
        Ok(())
    }

    pub fn put_record(
        &self,
        before: &ImportedRecord,
        after: Option<&ImportedRecord>,
    ) -> Result<()> {
        let ImportedRecord { period, kind, record, checked, rounding } = *before;
        let (year, month) = period.numbers();
        let delete = "DELETE FROM imported_record WHERE (year, month, kind) = (?, ?, ?)";
        self.store.sql(|db| db.execute(delete, params![year, month, kind.name()]))?;
        after.map_or(Ok(()), |after| self.store.put_imported_record(after))?;
        let (kind, date, times) =
            (kind.name().to_owned(), record.day.to_string(), [record.time, checked]);
        self.note(&Change::Record { year, month, kind, value: record.value, date, times, rounding })
    }

    pub fn cut_rows(&self, table: Table, from: Timestamp) -> Result<()> {
        let later = from.plus(1)..=Timestamp::MAX;
        self.store.each_row(table, later.clone(), |row| {
            self.note(&Change::Row(table, row.time, row.seconds, Box::new(row.values)))
        })?;
        self.store.delete_rows(table, later).map(drop)
    }

    /// The last change of a cut, and so the first to be undone.
    pub fn cut_state(&self, from: Timestamp) -> Result<()> {
        let state = self.store.pipeline_state()?.filter(|state| state.reached() > from);
        if state.is_none() && self.changes.get() == 0 {
            return Ok(());
        }
        if state.is_some() {
            self.store.put_pipeline_state(&State::default())?;
            self.store.delete_wind_samples(from..=Timestamp::MAX)?;
        }
        self.note(&Change::Cut(from, state.map(Box::new)))
    }

    fn note(&self, change: &Change) -> Result<()> {
        if self.applied.id == 0 {
            return Ok(());
        }
        let (json, number) =
            (serde_json::to_string(change).in_file(&self.store.path)?, self.changes.get());
        self.changes.set(number + 1);
        self.store.sql(|db| {
            let mut insert = db.prepare_cached("INSERT INTO fix_change VALUES (?, ?, ?)")?;
            insert.execute(params![self.applied.id, number as i64, json]).map(drop)
        })
    }
}

impl Store {
    /// The corrections that stand, oldest first.
    pub fn fixes(&self) -> Result<Vec<Applied>> {
        self.sql(|db| {
            db.prepare("SELECT * FROM fix ORDER BY id")?.query_map([], read_fix)?.collect()
        })
    }

    /// Takes back the latest correction. Readings that have come since are kept.
    pub fn undo_fix(&self) -> Result<Applied> {
        self.write(|store| {
            let latest = "SELECT * FROM fix ORDER BY id DESC LIMIT 1";
            let fix = store.sql(|db| db.query_row(latest, [], read_fix).optional())?;
            let fix = fix.ok_or_else(|| Error::new("there is no correction to undo"))?;
            let take = "DELETE FROM fix_change WHERE fix = ?1
                        AND number = (SELECT max(number) FROM fix_change WHERE fix = ?1) RETURNING change";
            let next = || store.sql(|db| db.prepare_cached(take)?.query_row([fix.id], |row| row.get::<_, String>(0)).optional());
            while let Some(json) = next()? {
                store.undo(serde_json::from_str(&json).in_file(&store.path)?)?;
            }
            store.sql(|db| db.execute("DELETE FROM fix WHERE id = ?", [fix.id]))?;
            store.mark_changed().map(|()| fix)
        })
    }

    fn undo(&self, change: Change) -> Result<()> {
        let read_date = |text: &str| text.parse().map(MetDay).in_file(&self.path);
        match change {
            Change::Cells(table, time, cells) => {
                self.rows(table, time..=time)?.into_iter().try_for_each(|mut row| {
                    cells.iter().for_each(|(sensor, value)| row.values.set(*sensor, *value));
                    self.update_row(table, &row)
                })
            }
            Change::Present(time, cells) => {
                let Some(mut state) = self.pipeline_state()?.filter(|it| it.reached() == time)
                else {
                    return Ok(());
                };
                cells.into_iter().for_each(|(sensor, value)| state.correct(sensor, value));
                self.put_pipeline_state(&state)
            }
            Change::Day(date, before, after) => {
                let date = read_date(&date)?;
                let present = self.day(date)?.unwrap_or(Day::new(date));
                self.put_or_delete_day(&unmend(&present, &day(date, before), &day(date, after)))
            }
            Change::Record { year, month, kind, value, date, times: [time, checked], rounding } => {
                let period = Period::numbered(year, month);
                let record = Record { value, time, day: read_date(&date)? };
                let kind =
                    RecordKind::named(&kind).ok_or("an unknown record").in_file(&self.path)?;
                self.put_imported_record(&ImportedRecord {
                    period,
                    kind,
                    record,
                    checked,
                    rounding,
                })
            }
            Change::Row(table, time, seconds, values) => {
                self.put_rows(table, [&Row { time, seconds, values: *values }])
            }
            Change::Cut(from, _) if self.row_after(from)?.is_some() => {
                Err(Error::new("that cut cannot be undone, since readings have taken its place"))
            }
            Change::Cut(_, state) => state.map_or(Ok(()), |state| self.put_pipeline_state(&state)),
        }
    }
}

fn read_fix(row: &rusqlite::Row) -> rusqlite::Result<Applied> {
    Ok(Applied {
        id: row.get(0)?,
        time: Timestamp::from_seconds(row.get(1)?),
        summary: row.get(2)?,
    })
}

fn summary(day: &Day) -> Summary {
    let pair = |extreme: Option<Extreme>| extreme.map(|it| (it.value, it.time.floor(1)));
    let figures =
        |stat: &Stat| (pair(stat.low()), pair(stat.high()), stat.sum, stat.weight, stat.count);
    let stats = day.stats().iter().map(|(sensor, stat)| (*sensor, figures(stat))).collect();
    (stats, [day.wind.east, day.wind.north], day.gust_bearing)
}

fn day(date: MetDay, (stats, [east, north], gust_bearing): Summary) -> Day {
    let mut day = Day::new(date);
    (day.wind, day.gust_bearing) = (WindVector { east, north }, gust_bearing);
    for (sensor, (low, high, sum, weight, count)) in stats {
        let stat = day.stat_mut(sensor);
        stat.set_low(low.map(|(value, time)| Extreme { value, time }));
        stat.set_high(high.map(|(value, time)| Extreme { value, time }));
        (stat.sum, stat.weight, stat.count) = (sum, weight, count);
    }
    day
}
