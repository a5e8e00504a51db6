//! Setting or dropping a sensor's values.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::journal::Journal;
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::store::Table;
use crate::time::{DAY, HOUR, MINUTE, MetDay, Timestamp};
use crate::weather::Quantity::{Rain, WindGust, WindLatest, WindSpeed};
use crate::weather::fix::{Edit, When, mend};
use crate::weather::pipeline::{Interval, State};
use crate::weather::{Day, Nature, Row, Sensor, summarise};

/// Days whose rows are in memory at once.
const BATCH_DAYS: i64 = 14;

impl Journal<'_> {
    pub(super) fn set_value(
        &self,
        sensor: Sensor,
        when: When,
        value: Option<f64>,
        settings: &Settings,
    ) -> Result<()> {
        let sensor = if sensor.quantity == WindGust { WindLatest.into() } else { sensor };
        let (rows, doubted) = match when {
            When::At(time) => self.locate(sensor, time, settings)?,
            When::Between(from, to) => (from..=to.ceil(MINUTE), from..=to.ceil(MINUTE)),
        };
        let (from, to) = doubted.clone().into_inner();
        let is_gap = value.is_none() && to.since(from) > (22 * HOUR) as f64;
        let edit = Edit { sensor, value, rows, doubted, is_gap };
        self.drop_records(&edit)?;
        if value.is_some() && sensor.quantity.nature() == Nature::Amount {
            if to > from.plus(BATCH_DAYS * DAY) {
                return Err(Error::new(format_args!(
                    "a total can be set for {BATCH_DAYS} days at most"
                )));
            }
            return self.edit(&edit, settings);
        }
        self.in_batches(&edit, settings, |part| self.edit(part, settings))
    }

    /// Hands `work` each part of an edit that has stored days. No two parts share a row.
    pub(super) fn in_batches(
        &self,
        edit: &Edit,
        settings: &Settings,
        work: impl Fn(&Edit) -> Result<()>,
    ) -> Result<()> {
        let (calendar, (from, to)) = (&settings.calendar, edit.doubted.clone().into_inner());
        // The first batch starts a day early, so that it has the row which opens a day.
        let mut next = calendar.day_closing(from).plus(-1);
        while let Some(first) =
            self.store.first_day_from(next)?.filter(|it| calendar.start(*it) <= to)
        {
            let is_joined = first == next && next > calendar.day_closing(from).plus(-1);
            let start =
                Timestamp::from_millis(calendar.start(first).millis() + i64::from(is_joined));
            next = first.plus(BATCH_DAYS);
            let part = edit.within(start, calendar.start(next));
            if !part.doubted.is_empty() {
                work(&part)?;
            }
        }
        Ok(())
    }

    /// The rows that hold the value of a moment, and the times at which it may have made extremes.
    fn locate(
        &self,
        sensor: Sensor,
        time: Timestamp,
        settings: &Settings,
    ) -> Result<(RangeInclusive<Timestamp>, RangeInclusive<Timestamp>)> {
        // Pages give the time of an extreme to the minute.
        let moment = time..time.plus(if time == time.floor(MINUTE) { MINUTE } else { 1 });
        let date = settings.calendar.day_closing(time);
        let days = self.store.days(date..=date.plus(1))?;
        let summarised = if sensor.quantity == WindLatest { WindGust.into() } else { sensor };
        let mut extremes =
            days.iter().flat_map(|day| [day.high(summarised), day.low(summarised)]).flatten();
        let extreme = extremes.find(|extreme| moment.contains(&extreme.time));
        let stated = extreme.map_or(time, |extreme| extreme.time);
        let (mut rows, _) = self.rows(stated..=stated.plus(3 * HOUR))?;
        // A day file drops the seconds, so its extreme may have come just after a row of that time.
        let is_early = extreme.zip(rows.first()).is_some_and(|(extreme, row)| {
            row.time == stated.floor(MINUTE) && row.values.get(summarised) != Some(extreme.value)
        });
        let time = stated.plus(is_early.into());
        rows.drain(..usize::from(is_early));
        if rows.first().is_some_and(|row| row.time.plus(-MINUTE.max(row.seconds.into())) > time) {
            rows.clear();
        }
        let last = match extreme {
            // A value is held in the rows until the sensor next reports.
            Some(extreme) => {
                rows.iter().take_while(|row| row.values.get(sensor) == Some(extreme.value)).last()
            }
            None => rows.first(),
        };
        let end = last.map_or(Timestamp::MIN, |row| row.time);
        let start = Timestamp::from_millis(time.ceil(MINUTE).plus(-MINUTE).millis() + 1);
        Ok((time..=end, start.min(stated)..=end.max(time.ceil(MINUTE))))
    }

    /// The rows of a span and, last, the reading of the open minute if that is in it too.
    pub(super) fn rows(&self, span: RangeInclusive<Timestamp>) -> Result<(Vec<Row>, bool)> {
        let mut rows = self.store.finest_rows(span.clone())?;
        let open = self.store.pipeline_state()?.as_ref().and_then(State::open_row);
        let open = open.filter(|it| {
            span.contains(&it.time) && rows.last().is_none_or(|row| row.time < it.time)
        });
        let is_open = open.is_some();
        rows.extend(open);
        Ok((rows, is_open))
    }

    pub(super) fn edit(&self, edit: &Edit, settings: &Settings) -> Result<()> {
        let change = |rows: &[Row]| Ok(edit.apply(rows, settings));
        self.rewrite(
            edit,
            change,
            |stored, old, new| mend(stored, old, new, edit, settings),
            settings,
        )?;
        if edit.sensor.quantity == Rain {
            self.forget_tips(&edit.doubted, settings)
        } else {
            Ok(())
        }
    }

    /// Changes the rows within an edit's reach. Each day is then mended, given what its rows made
    /// of it before and after.
    pub(super) fn rewrite(
        &self,
        edit: &Edit,
        change: impl Fn(&[Row]) -> Result<Vec<Row>>,
        mend: impl Fn(&Day, &Day, &Day) -> Day,
        settings: &Settings,
    ) -> Result<()> {
        let (before, is_open) = self.rows(edit.reach())?;
        let after = change(&before)?;
        let closed = before.len() - usize::from(is_open);
        for (table, span) in self.store.finest_spans(edit.reach())? {
            let pairs =
                before[..closed].iter().zip(&after).filter(|(row, _)| span.contains(&row.time));
            pairs.into_iter().try_for_each(|(before, after)| self.put_row(table, before, after))?;
            if table == Table::Minute {
                self.follow_minutes(span, &before[..closed], &after[..closed], settings)?;
            }
        }
        if let Some((before, after)) = before.last().zip(after.last()) {
            self.put_present(before, after)?;
        }
        if [WindLatest, WindSpeed].contains(&edit.sensor.quantity) {
            self.drop_wind(edit.doubted.clone())?;
        }

        let days = |rows: &[Row]| -> BTreeMap<MetDay, Day> {
            // The open minute has made extremes, but is in no total yet.
            let is_level = |(sensor, _): &(Sensor, f64)| sensor.quantity.nature() == Nature::Level;
            let open = rows[closed..]
                .iter()
                .map(|row| Row { values: row.values.iter().filter(is_level).collect(), ..*row });
            summarise(&rows[..closed].iter().cloned().chain(open).collect::<Vec<_>>(), settings)
        };
        let (old, new, nothing) = (days(&before), days(&after), Day::default());
        let date = |time: &Timestamp| settings.calendar.day_closing(*time);
        for stored in self
            .store
            .days(date(edit.doubted.start()).plus(-1)..=date(edit.doubted.end()).plus(2))?
        {
            let [old, new] = [&old, &new].map(|days| days.get(&stored.date).unwrap_or(&nothing));
            self.put_day(&stored, &mend(&stored, old, new))?;
        }
        Ok(())
    }

    /// Changes each archive row as the minutes that made it have changed.
    fn follow_minutes(
        &self,
        span: RangeInclusive<Timestamp>,
        before: &[Row],
        after: &[Row],
        settings: &Settings,
    ) -> Result<()> {
        for stored in self.store.rows(Table::Archive, span)? {
            let index = |time: Timestamp| before.partition_point(|row| row.time <= time);
            let minutes = index(stored.time.plus(-i64::from(stored.seconds)))..index(stored.time);
            let gather = |rows: &[Row]| {
                let mut interval = Interval::default();
                rows[minutes.clone()]
                    .iter()
                    .for_each(|row| interval.add(row, settings.pipeline.wind.gust_seconds));
                interval.take().unwrap_or_default()
            };
            let mut row = stored.clone();
            let (old, new) = (gather(before), gather(after));
            new.values
                .changes_from(&old.values)
                .for_each(|(sensor, value)| row.values.set(sensor, value));
            self.put_row(Table::Archive, &stored, &row)?;
        }
        Ok(())
    }
}
