//! Archive and minute rows.

use std::fmt::Write;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::Store;
use crate::error::Result;
use crate::time::Timestamp;
use crate::weather::{Quantity, Row, Sensor, Values};

/// A table of rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Table {
    /// Kept for ever, at the log interval.
    Archive,
    /// Kept for a week.
    Minute,
}

impl Table {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Archive => "archive",
            Self::Minute => "minute",
        }
    }
}

pub(super) const CORE: &[Quantity] = Quantity::COLUMNS;

static COLUMNS: LazyLock<String> = LazyLock::new(|| columns(CORE));

/// The columns that [`bind_row`] writes for these quantities. [`read_row`] reads those of [`CORE`].
pub(super) fn columns(quantities: &[Quantity]) -> String {
    let names: String = quantities.iter().flat_map(|quantity| [quantity.name(), ", "]).collect();
    format!("time, seconds, {names}others")
}

/// A parameter for each of those columns.
pub(super) fn marks(quantities: &[Quantity]) -> String {
    vec!["?"; column_count(quantities)].join(",")
}

const fn column_count(quantities: &[Quantity]) -> usize {
    quantities.len() + 3
}

impl Store {
    /// Stores the station's own rows, in place of any with the same times.
    pub fn put_rows<'a>(
        &self,
        table: Table,
        rows: impl IntoIterator<Item = &'a Row>,
    ) -> Result<()> {
        let marks = marks(CORE);
        let insert =
            format!("INSERT OR REPLACE INTO {} ({}) VALUES ({marks})", table.name(), *COLUMNS);
        self.sql(|db| {
            let mut insert = db.prepare_cached(&insert)?;
            rows.into_iter().try_for_each(|row| {
                bind_row(&mut insert, 0, CORE, row)?;
                insert.raw_execute().map(drop)
            })
        })
    }

    /// Changes a stored row, which keeps its source.
    pub(super) fn update_row(&self, table: Table, row: &Row) -> Result<()> {
        let marks = marks(CORE);
        let update =
            format!("UPDATE {} SET ({}) = ({marks}) WHERE time = ?1", table.name(), *COLUMNS);
        self.sql(|db| {
            let mut update = db.prepare_cached(&update)?;
            bind_row(&mut update, 0, CORE, row)?;
            update.raw_execute().map(drop)
        })
    }

    /// Gives each row in a span to `take`, oldest first, holding one at a time.
    pub fn each_row(
        &self,
        table: Table,
        span: RangeInclusive<Timestamp>,
        mut take: impl FnMut(Row) -> Result<()>,
    ) -> Result<()> {
        let select = format!(
            "SELECT {} FROM {} WHERE time BETWEEN ? AND ? ORDER BY time",
            *COLUMNS,
            table.name()
        );
        let explain = |error| self.explain(error);
        let mut select = self.db.prepare_cached(&select).map_err(explain)?;
        let rows = select.query_map([span.start().seconds(), span.end().seconds()], read_row);
        rows.map_err(explain)?.try_for_each(|row| take(row.map_err(explain)?))
    }

    /// The rows in a span, oldest first.
    pub fn rows(&self, table: Table, span: RangeInclusive<Timestamp>) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        self.each_row(table, span, |row| {
            rows.push(row);
            Ok(())
        })?;
        Ok(rows)
    }

    /// The times of the oldest and newest rows.
    pub fn span(&self, table: Table) -> Result<Option<RangeInclusive<Timestamp>>> {
        let select = format!(
            "SELECT (SELECT min(time) FROM {0}), (SELECT max(time) FROM {0})",
            table.name()
        );
        let (first, last): (Option<i64>, Option<i64>) =
            self.sql(|db| db.query_row(&select, [], |row| row.try_into()))?;
        Ok(first
            .zip(last)
            .map(|(first, last)| Timestamp::from_seconds(first)..=Timestamp::from_seconds(last)))
    }

    pub fn delete_rows(&self, table: Table, span: RangeInclusive<Timestamp>) -> Result<usize> {
        let delete = format!("DELETE FROM {} WHERE time BETWEEN ? AND ?", table.name());
        let span = [span.start().seconds(), span.end().seconds()];
        let deleted = self.sql(|db| db.prepare_cached(&delete)?.execute(span))?;
        if table == Table::Archive {
            self.note_removed(deleted as u64)?;
        }
        Ok(deleted)
    }
}

/// Binds the [`columns`] of one of a statement's rows, which are numbered from 0.
pub(super) fn bind_row(
    statement: &mut rusqlite::Statement,
    number: usize,
    quantities: &[Quantity],
    row: &Row,
) -> rusqlite::Result<()> {
    let first = 1 + number * column_count(quantities);
    statement.raw_bind_parameter(first, row.time.seconds())?;
    statement.raw_bind_parameter(first + 1, row.seconds)?;
    for (index, quantity) in (first + 2..).zip(quantities) {
        statement.raw_bind_parameter(index, row.values.get(*quantity))?;
    }
    statement.raw_bind_parameter(first + 2 + quantities.len(), others_json(&row.values))
}

pub(super) fn read_row(stored: &rusqlite::Row) -> rusqlite::Result<Row> {
    let mut values = Values::new();
    for (index, quantity) in (2..).zip(CORE) {
        values.set(*quantity, stored.get::<_, Option<f64>>(index)?);
    }
    let others = stored.get_ref(column_count(CORE) - 1)?.as_str().unwrap_or_default();
    for (name, value) in
        others.trim_matches(['{', '}']).split(',').filter_map(|pair| pair.split_once(':'))
    {
        if let Some(sensor) = Sensor::named(name.trim_matches(['"', ' '])) {
            values.set(sensor, value.trim().parse().ok());
        }
    }
    Ok(Row { time: Timestamp::from_seconds(stored.get(0)?), seconds: stored.get(1)?, values })
}

fn others_json(values: &Values) -> Option<String> {
    let mut json = String::new();
    for (sensor, value) in values.others() {
        let _ = write!(json, "{}\"{sensor}\":{value}", if json.is_empty() { '{' } else { ',' });
    }
    (!json.is_empty()).then(|| json + "}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sensor_comes_back_exactly() {
        let store = Store::in_memory().unwrap();
        let values =
            Sensor::all().zip(1..).map(|(sensor, n)| (sensor, f64::from(n) / 7.0)).collect();
        let rows = [
            Row { time: Timestamp::from_seconds(60), seconds: 60, values },
            Row { time: Timestamp::from_seconds(120), seconds: 60, values: Values::new() },
        ];
        for table in [Table::Archive, Table::Minute] {
            store.put_rows(table, &rows).unwrap();
            assert_eq!(store.rows(table, Timestamp::MIN..=Timestamp::MAX).unwrap(), rows);
            assert_eq!(store.span(table).unwrap(), Some(rows[0].time..=rows[1].time));
        }
    }
}
