//! Adding to a backup what was recorded after it.

use std::ops::RangeInclusive;

use rusqlite::params;
use rusqlite::types::Value;

use crate::config::Settings;
use crate::error::Result;
use crate::store::live::{LAST_TIP, STATE};
use crate::store::{Store, Table};
use crate::time::{DAY, Date, MetDay, Timestamp};
use crate::weather::fix::offer_later_extremes;
use crate::weather::{Day, Nature, Row, summarise};

/// Days whose rows are in memory at once.
const BATCH_DAYS: i64 = 14;

impl Store {
    /// The time of the last row that is not dated in the future.
    pub(super) fn reached(&self, now: Timestamp) -> Result<Option<Timestamp>> {
        let until = |table| self.row_until(table, now.plus(DAY));
        Ok(until(Table::Archive)?.max(until(Table::Minute)?))
    }

    /// Takes from a newer copy everything after this one's last row.
    pub(super) fn carry_over(
        &self,
        newer: &Self,
        settings: &Settings,
        now: Timestamp,
    ) -> Result<()> {
        self.write(|store| {
            let join = store.reached(now)?.unwrap_or(Timestamp::MIN);
            let archived = store.row_until(Table::Archive, join)?.unwrap_or(Timestamp::MIN);
            store.carry_days(newer, join, settings)?;
            // The minutes must have no stretch missing that the archive has.
            let resumed = newer.span(Table::Minute)?.map_or(Timestamp::MAX, |span| *span.start());
            if newer.row_until(Table::Archive, resumed.plus(-1))? > Some(join) {
                store.delete_rows(Table::Minute, Timestamp::MIN..=Timestamp::MAX)?;
            }
            for (table, after) in [(Table::Archive, archived), (Table::Minute, join)] {
                let after = [Value::Integer(after.seconds())];
                store.copy_rows(newer, table.name(), "REPLACE", "time > ?", &after)?;
            }
            store.put_rejected(&newer.rejected(join.plus(1)..=Timestamp::MAX)?)?;
            store.copy_rows(newer, "diary", "REPLACE", "true", &[])?;
            if newer.row_after(join)?.is_some() {
                for name in [STATE, LAST_TIP] {
                    store.set_state(name, newer.state(name)?.as_deref())?;
                }
            }
            store.take_channels(newer).map(drop)
        })
    }

    fn carry_days(&self, newer: &Self, join: Timestamp, settings: &Settings) -> Result<()> {
        let calendar = &settings.calendar;
        let last = calendar.day_at(join).plus(1);
        let mut rows = newer.finest_rows(join.plus(1)..=calendar.end(last.plus(1)))?;
        if let Some(first) = rows.first_mut() {
            self.take_off_minutes(first, join)?;
        }
        let mut later = summarise(&rows, settings);
        let mut days = newer.days(last.plus(-2)..=MetDay(Date::MAX))?.into_iter();
        days.try_for_each(|theirs| match self.day(theirs.date)? {
            Some(mut ours) if theirs.date <= last => {
                // Their day may hold ours or may not, so only what came later is added.
                let mut more = later.remove(&theirs.date).unwrap_or_default();
                offer_later_extremes(&mut more, &theirs, join);
                ours.merge(&more);
                self.put_day(&ours)
            }
            _ => self.put_day(&theirs),
        })
    }

    /// Shortens an archive row to the part after `join`, since our days hold its first minutes.
    fn take_off_minutes(&self, row: &mut Row, join: Timestamp) -> Result<()> {
        let start = row.time.plus(-i64::from(row.seconds));
        for minute in self.rows(Table::Minute, start.plus(1)..=join)? {
            row.seconds = row.seconds.saturating_sub(minute.seconds);
            for (sensor, part) in minute.values.iter() {
                if sensor.quantity.nature() == Nature::Amount {
                    let rest = row.values.get(sensor).map(|whole| (whole - part).max(0.0));
                    row.values.set(sensor, rest);
                }
            }
        }
        Ok(())
    }

    /// Gives the days of a span the sensors that their rows have and they lack.
    pub(super) fn complete_days(
        &self,
        span: RangeInclusive<MetDay>,
        settings: &Settings,
    ) -> Result<()> {
        let calendar = &settings.calendar;
        self.write(|store| {
            let headless = "INSERT OR IGNORE INTO day (date, wind_east, wind_north)
                            SELECT DISTINCT date, 0, 0 FROM day_stat WHERE date BETWEEN ? AND ?";
            store.sql(|db| db.execute(headless, [span.start(), span.end()]))?;
            let mut after = calendar.start(*span.start());
            while let Some(next) = store.row_after(after)?
                && calendar.day_closing(next) <= *span.end()
            {
                let first = calendar.day_closing(next);
                let dates = first..=first.plus(BATCH_DAYS).min(*span.end());
                after = calendar.end(*dates.end());
                let rows = calendar.start(first.plus(-1))..=after.plus(DAY);
                let made = summarise(&store.finest_rows(rows)?, settings);
                for made in made.range(dates).map(|(_, day)| day) {
                    let mut day = store.day(made.date)?.unwrap_or(Day::new(made.date));
                    if day.wind == Default::default() {
                        (day.wind, day.gust_bearing) =
                            (made.wind, day.gust_bearing.or(made.gust_bearing));
                    }
                    for (sensor, stat) in made.stats() {
                        if day.stat(*sensor).is_none() {
                            *day.stat_mut(*sensor) = *stat;
                        }
                    }
                    store.put_day(&day)?;
                }
            }
            Ok(())
        })
    }

    /// Adds another database's channel rows that this one lacks, and returns how many. Of two
    /// summaries of one span, the one with more samples is kept.
    pub(in crate::store) fn take_channels(&self, other: &Self) -> Result<u64> {
        let mut added = 0;
        self.sql(|db| {
            let mut select = other.db.prepare(
                "SELECT millis, cells, ids, logged FROM channel_row JOIN channel_layout USING (layout)
                 ORDER BY millis",
            )?;
            for row in select.query_map([], |row| <(i64, String, String, i64)>::try_from(row))? {
                let (millis, cells, ids, logged) = row?;
                db.prepare_cached("INSERT OR IGNORE INTO channel_layout (ids, logged) VALUES (?, ?)")?
                    .execute(params![ids, logged])?;
                let mut insert = db.prepare_cached(
                    "INSERT OR IGNORE INTO channel_row
                     SELECT ?, layout, ? FROM channel_layout WHERE ids = ? AND logged = ?",
                )?;
                added += insert.execute(params![millis, cells, ids, logged])? as u64;
            }
            let shape = super::shape::Shape::of(db, "channel_stat")?;
            let mut select = other.db.prepare(&shape.select(""))?;
            let mut outranks = db.prepare(
                "SELECT 1 FROM channel_stat WHERE (span, number, channel) = (?, ?, ?) AND count >= ?",
            )?;
            let mut rows = select.query([])?;
            while let Some(row) = rows.next()? {
                let (cells, count) = (shape.cells(row)?, row.get::<_, i64>("count")?);
                if !outranks.exists(params![cells[0], cells[1], cells[2], count])? {
                    shape.insert(db, "REPLACE", &cells)?;
                }
            }
            Ok(added)
        })
    }
}
