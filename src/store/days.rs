//! Day summaries.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use rusqlite::params;
use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ToSql, ValueRef};

use super::Store;
use crate::error::Result;
use crate::time::{MetDay, Timestamp};
use crate::weather::{Day, Extreme, Sensor, Stat, WindVector};

impl ToSql for MetDay {
    fn to_sql(&self, to: Assign) -> rusqlite::Result<()> {
        // Dates are compared as text, which holds for years of four digits.
        to.assign_transient_text(match self.year() {
            ..0 => "0000-01-01".into(),
            10_000.. => "9999-12-31".into(),
            _ => self.to_string(),
        })
    }
}

impl FromSql for MetDay {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        value.as_str()?.parse().map(MetDay).map_err(|error| FromSqlError::Other(Box::new(error)))
    }
}

impl Store {
    /// Stores a day in place of the one with its date.
    pub fn put_day(&self, day: &Day) -> Result<()> {
        let date = day.date.to_string();
        self.write(|store| {
            store.sql(|db| {
                db.prepare_cached(
                    "INSERT INTO day (date, wind_east, wind_north, gust_bearing) VALUES (?1, ?2, ?3, ?4)
                     ON CONFLICT DO UPDATE SET wind_east = ?2, wind_north = ?3, gust_bearing = ?4",
                )?
                .execute(params![date, day.wind.east, day.wind.north, day.gust_bearing])?;
                // Rows are changed where they lie, so that the minute's save dirties few pages.
                let names: String = day.stats().iter().map(|(sensor, _)| format!(" {sensor} ")).collect();
                db.prepare_cached("DELETE FROM day_stat WHERE date = ? AND NOT instr(?, ' ' || sensor || ' ')")?
                    .execute([&date, &names])?;
                let mut insert = db.prepare_cached(
                    "INSERT INTO day_stat VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
                     SET (low, low_time, high, high_time, sum, minutes, count) = (?3, ?4, ?5, ?6, ?7, ?8, ?9)",
                )?;
                let parts = |extreme: Option<Extreme>| extreme.map(|e| (e.value, e.time.seconds())).unzip();
                for (sensor, stat) in day.stats() {
                    let ((low, low_time), (high, high_time)) = (parts(stat.low()), parts(stat.high()));
                    let name = sensor.to_string();
                    insert.execute(params![date, name, low, low_time, high, high_time, stat.sum, stat.weight, stat.count])?;
                }
                Ok(())
            })
        })
    }

    /// A day with no figures left is a missing day.
    pub(super) fn put_or_delete_day(&self, day: &Day) -> Result<()> {
        self.put_day(day)?;
        if day.stats().is_empty() {
            self.sql(|db| db.execute("DELETE FROM day WHERE date = ?", [day.date]))?;
            self.note_removed(1)?;
        }
        Ok(())
    }

    /// The first date from this one on that has a summary.
    pub(super) fn first_day_from(&self, date: MetDay) -> Result<Option<MetDay>> {
        self.sql(|db| {
            db.query_row("SELECT min(date) FROM day WHERE date >= ?", [date], |row| row.get(0))
        })
    }

    pub fn day(&self, date: MetDay) -> Result<Option<Day>> {
        Ok(self.days(date..=date)?.pop())
    }

    /// The days in a span that have a summary, oldest first.
    pub fn days(&self, span: RangeInclusive<MetDay>) -> Result<Vec<Day>> {
        self.sql(|db| {
            let mut stats = db.prepare_cached("SELECT * FROM day_stat WHERE date = ?")?;
            let mut sensors = HashMap::<String, Option<Sensor>>::new();
            let mut select = db.prepare_cached(
                "SELECT date, wind_east, wind_north, gust_bearing FROM day WHERE date BETWEEN ? AND ? ORDER BY date",
            )?;
            let days = select.query_map([span.start(), span.end()], |row| {
                let mut day = Day::new(row.get(0)?);
                day.wind = WindVector { east: row.get(1)?, north: row.get(2)? };
                day.gust_bearing = row.get(3)?;
                let mut stats = stats.query([day.date])?;
                while let Some(stat) = stats.next()? {
                    let name = stat.get_ref(1)?.as_str()?;
                    let known = sensors.get(name).copied();
                    let sensor = known.unwrap_or_else(|| *sensors.entry(name.into()).or_insert(Sensor::named(name)));
                    if let Some(sensor) = sensor {
                        *day.stat_mut(sensor) = read_stat(stat, 2)?;
                    }
                }
                day.shrink();
                Ok(day)
            })?;
            days.collect()
        })
    }
}

/// Reads low, low_time, high, high_time, sum, minutes and count, from column `first`.
pub(super) fn read_stat(row: &rusqlite::Row, first: usize) -> rusqlite::Result<Stat> {
    let extreme = |column| -> rusqlite::Result<_> {
        let (value, time): (Option<f64>, Option<i64>) = (row.get(column)?, row.get(column + 1)?);
        Ok(value
            .zip(time)
            .map(|(value, time)| Extreme { value, time: Timestamp::from_seconds(time) }))
    };
    let mut stat = Stat::EMPTY;
    stat.set_low(extreme(first)?);
    stat.set_high(extreme(first + 2)?);
    (stat.sum, stat.weight, stat.count) =
        (row.get(first + 4)?, row.get(first + 5)?, row.get(first + 6)?);
    Ok(stat)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::weather::{Nature, Quantity};

    #[test]
    fn a_day_comes_back_whole_and_replaces_the_old_one() {
        let store = Store::in_memory().unwrap();
        let mut day = Day::new(MetDay::new(2024, 2, 29).unwrap());
        day.stat_mut(Quantity::Uv).observe(3.0, Timestamp::from_seconds(5));
        store.put_day(&day).unwrap();
        day.remove(Quantity::Uv);
        day.stat_mut(Quantity::Rain).add(Nature::Amount, 0.2, 1.0);
        day.stat_mut(Quantity::SoilTemperature).observe(7.1, Timestamp::from_seconds(9));
        day.wind.add(200.0, 3.0);
        store.put_day(&day).unwrap();
        assert_eq!(store.day(day.date).unwrap(), Some(day));
    }
}
