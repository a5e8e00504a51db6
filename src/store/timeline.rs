//! The archive and the week of minutes, read as one run of rows.

use std::ops::RangeInclusive;
use std::path::Path;

use super::{Store, Table};
use crate::error::Result;
use crate::time::{Calendar, Timestamp};
use crate::weather::Row;
use crate::weather::history::Period;

impl Store {
    /// A handle that SQLite itself keeps from changing anything, for those who only ask.
    pub fn open_read_only(path: &Path) -> Result<Self> {
        let store = Self::open_or_empty(path)?;
        store.sql(|db| db.pragma_update(None, "query_only", true))?;
        Ok(store)
    }

    /// A period's rows, of any age.
    pub fn rows_of(&self, period: Period, calendar: &Calendar) -> Result<Vec<Row>> {
        let (start, end) = period.edges(calendar);
        self.finest_rows(start.plus(1)..=end)
    }

    /// [`Self::rows_of`] one at a time, until `take` fails.
    pub fn each_row_of(
        &self,
        period: Period,
        calendar: &Calendar,
        mut take: impl FnMut(Row) -> Result<()>,
    ) -> Result<()> {
        let (start, end) = period.edges(calendar);
        let spans = self.finest_spans(start.plus(1)..=end)?;
        spans.into_iter().try_for_each(|(table, span)| self.each_row(table, span, &mut take))
    }

    /// The length, speed and bearing of each archive row: far quicker to read than whole rows.
    pub fn each_wind(
        &self,
        span: RangeInclusive<Timestamp>,
        mut take: impl FnMut(u32, Option<f64>, Option<f64>),
    ) -> Result<()> {
        self.sql(|db| {
            let mut select = db.prepare_cached(
                "SELECT seconds, wind_speed, ifnull(wind_average_bearing, wind_bearing)
                 FROM archive WHERE time BETWEEN ? AND ?",
            )?;
            let mut rows = select.query([span.start().seconds(), span.end().seconds()])?;
            while let Some(row) = rows.next()? {
                take(row.get(0)?, row.get(1)?, row.get(2)?);
            }
            Ok(())
        })
    }

    /// The rows in a span: a minute apart where those are still held, and archive rows elsewhere.
    pub fn finest_rows(&self, span: RangeInclusive<Timestamp>) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        self.each_finest_row(span, |row| rows.push(row))?;
        Ok(rows)
    }

    pub fn each_finest_row(
        &self,
        span: RangeInclusive<Timestamp>,
        mut take: impl FnMut(Row),
    ) -> Result<()> {
        self.finest_spans(span)?.into_iter().try_for_each(|(table, span)| {
            self.each_row(table, span, |row| {
                take(row);
                Ok(())
            })
        })
    }

    /// Divides a span between the tables, so that no moment is counted twice.
    pub(super) fn finest_spans(
        &self,
        span: RangeInclusive<Timestamp>,
    ) -> Result<Vec<(Table, RangeInclusive<Timestamp>)>> {
        let (start, end) = span.clone().into_inner();
        let Some(minutes) = self.span(Table::Minute)? else {
            return Ok(vec![(Table::Archive, span)]);
        };
        let (first, last) = minutes.into_inner();
        let time_of = |select: &str, time: Timestamp| -> Result<Option<Timestamp>> {
            let found: Option<i64> = self.sql(|db| {
                db.prepare_cached(select)?.query_row([time.seconds()], |row| row.get(0))
            })?;
            Ok(found.map(Timestamp::from_seconds))
        };
        // The oldest minutes may be only the tail of an archive row, which then stands for them.
        let straddling = time_of(
            "SELECT max(time) FROM (SELECT time, seconds FROM archive WHERE time >= ?1 ORDER BY time LIMIT 1)
             WHERE seconds > (SELECT sum(seconds) FROM minute WHERE minute.time BETWEEN ?1 AND ?1 + 7200
                              AND minute.time <= (SELECT min(time) FROM archive WHERE time >= ?1))
             AND time - seconds < ?1",
            first,
        )?;
        let join = straddling.unwrap_or(first.plus(-1));
        let mut spans = vec![
            (Table::Archive, start..=end.min(join)),
            (Table::Minute, start.max(join.plus(1))..=end),
            (Table::Archive, start.max(last.max(join).plus(1))..=end),
        ];
        spans.retain(|(_, span)| !span.is_empty());
        Ok(spans)
    }

    /// The time of a table's last row up to `time`.
    pub(super) fn row_until(&self, table: Table, time: Timestamp) -> Result<Option<Timestamp>> {
        let select = format!("SELECT max(time) FROM {} WHERE time <= ?", table.name());
        let found: Option<i64> =
            self.sql(|db| db.query_row(&select, [time.seconds()], |row| row.get(0)))?;
        Ok(found.map(Timestamp::from_seconds))
    }

    /// The time of the last row in either table.
    pub fn newest_row(&self) -> Result<Option<Timestamp>> {
        let last = |table| self.row_until(table, Timestamp::MAX);
        Ok(last(Table::Archive)?.max(last(Table::Minute)?))
    }

    /// The time of the first row after `time`, in either table.
    pub(super) fn row_after(&self, time: Timestamp) -> Result<Option<Timestamp>> {
        let select = "SELECT min(time) FROM (SELECT min(time) AS time FROM archive WHERE time > ?1
                      UNION ALL SELECT min(time) FROM minute WHERE time > ?1)";
        let found: Option<i64> =
            self.sql(|db| db.query_row(select, [time.seconds()], |row| row.get(0)))?;
        Ok(found.map(Timestamp::from_seconds))
    }
}

#[test]
fn a_read_only_handle_reaches_old_rows_and_changes_none() {
    let dir = tempfile::tempdir().unwrap();
    let (path, calendar) =
        (dir.path().join("webtag.db"), crate::config::Settings::from_text("").calendar);
    let day = crate::time::MetDay::new(1996, 2, 29).unwrap();
    let rows = [calendar.start(day), calendar.end(day)].map(|time| Row { time, ..Row::default() });
    Store::open(&path).unwrap().put_rows(Table::Archive, &rows).unwrap();
    let reader = Store::open_read_only(&path).unwrap();
    assert_eq!(reader.rows_of(Period::day(day), &calendar).unwrap(), rows[1..]);
    assert!(reader.put_rows(Table::Archive, &rows).is_err());
}
