//! A weewx archive in SQLite: a row for each interval, and a summary of each column for each date.

mod summary;

use std::path::Path;

use rusqlite::{Connection, params_from_iter};

use super::{Source, Written};
use crate::error::{Context, Result};
use crate::formats::weewx::{self, System};
use crate::store::Table;
use crate::time::{HOUR, MetDay, Rollover, Timestamp};
use crate::units::Unit;
use crate::weather::Quantity::*;
use crate::weather::{Row, Sensor};
use summary::Summaries;

/// One of the archive's columns.
struct Column {
    name: String,
    sensor: Sensor,
    unit: Unit,
}

impl Column {
    /// In the archive's unit.
    fn value(&self, row: &Row) -> Option<f64> {
        let get = |quantity| row.values.get(quantity);
        let bearing = |first, second| get(first).or(get(second)).filter(|bearing| *bearing > 0.0);
        let stored = match self.sensor.quantity {
            // weewx has no direction for a calm, where Cumulus has 0.
            WindAverageBearing => bearing(WindAverageBearing, WindBearing),
            WindBearing => bearing(WindBearing, WindAverageBearing),
            WindRun => get(WindRun)
                .or_else(|| Some(get(WindSpeed)? * 3.6 * f64::from(row.seconds) / HOUR as f64)),
            _ => row.values.get(self.sensor),
        };
        stored.map(|stored| self.unit.express(stored))
    }
}

pub fn write(source: &Source, system: System, path: &Path) -> Result<Written> {
    let column =
        |(name, sensor): (_, Sensor)| Column { name, sensor, unit: system.unit(sensor.quantity) };
    let columns: Vec<_> = weewx::columns().map(column).collect();
    let db = Connection::open(path).in_file(path)?;
    let names: String = columns.iter().map(|column| format!(", `{}` REAL", column.name)).collect();
    // A failed export is thrown away whole, so it needs no journal.
    let schema = format!(
        "PRAGMA journal_mode = OFF; BEGIN;
         CREATE TABLE archive (`dateTime` INTEGER NOT NULL PRIMARY KEY, `usUnits` INTEGER NOT NULL, `interval` INTEGER NOT NULL{names});
         {}",
        summary::schema(&columns)
    );
    db.execute_batch(&schema).in_file(path)?;
    db.set_prepared_statement_cache_capacity(columns.len() + 2);
    let insert = format!(
        "INSERT INTO archive VALUES (?, {}, ?{})",
        system.number(),
        ", ?".repeat(columns.len())
    );
    let mut insert = db.prepare(&insert).in_file(path)?;

    let (zone, times) = (source.settings.zone(), source.times());
    let (mut written, mut newest) = (Written::default(), None::<Timestamp>);
    let from_midnight = source.settings.calendar.rollover == Rollover::default();
    let mut rowless = 0;
    for date in dates(source) {
        let span = zone.midnight(date.0).plus(1)..=zone.midnight(date.plus(1).0);
        let mut summaries = Summaries::new(&columns);
        let wanted = *span.start().max(times.start())..=*span.end().min(times.end());
        let rows = source.store.rows(Table::Archive, wanted)?;
        for row in &rows {
            let values: Vec<_> = columns.iter().map(|column| column.value(row)).collect();
            let minutes = (f64::from(row.seconds) / 60.0).round().max(1.0);
            summaries.add_row(row.time, minutes * 60.0, &values);
            let start = [row.time.seconds() as f64, minutes].map(Some);
            insert.execute(params_from_iter(start.into_iter().chain(values))).in_file(path)?;
            newest = Some(row.time);
        }
        let near = &source.days[source.days.partition_point(|day| day.date < date.plus(-1))..];
        for day in near.iter().take_while(|day| day.date <= date) {
            if day.date == date || !from_midnight {
                summaries.add_extremes(day, &span, from_midnight);
            }
            if rows.is_empty() && day.date == date {
                rowless += usize::from(summaries.add_sums(day));
            }
        }
        written.days += usize::from(summaries.insert(&db, zone.midnight(date.0)).in_file(path)?);
        written.rows += rows.len();
    }
    summary::finish(&db, newest).and_then(|()| db.execute_batch("COMMIT")).in_file(path)?;
    if rowless > 0 {
        written.notes.push(format!(
            "{rowless} days have no rows, and are only in the daily summaries: weewx reports on nothing \
             before its first row, and `weectl database rebuild-daily` drops them"
        ));
    }
    Ok(written)
}

/// Every date that a day reaches into.
fn dates(source: &Source) -> Vec<MetDay> {
    let mut dates: Vec<_> =
        source.days.iter().flat_map(|day| [day.date, day.date.plus(1)]).collect();
    dates.dedup();
    dates
}
