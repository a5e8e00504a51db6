//! Making corrections. Each is one transaction, and a running service notices it by itself.

mod journal;
mod suspects;
mod value;
mod withdraw;

use journal::Journal;

use super::{Store, Table};
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::time::{Date, MetDay, Timestamp};
use crate::weather::fix::{Applied, Fix, When, period_name};
use crate::weather::history::{ImportedRecord, Period, Record, RecordKind};
use crate::weather::{Day, Nature, Past, Quantity, Stat};

impl Store {
    /// Makes a correction, or says why there is nothing to correct.
    pub fn fix(&self, fix: &Fix, settings: &Settings, now: Timestamp) -> Result<Applied> {
        fix.check(settings)?;
        self.write(|store| {
            let journal = Journal::start(store, now, fix.summary(settings))?;
            match *fix {
                Fix::Value { sensor, when, value } => {
                    journal.set_value(sensor, when, value, settings)?
                }
                Fix::DayRain { date, rain } => journal.set_day_rain(date, rain, settings, now)?,
                Fix::Record { period, kind, value } => journal.set_record(period, kind, value)?,
                Fix::Cut { from } => journal.cut(from, settings)?,
            }
            journal.finish()
        })
    }
}

impl Journal<'_> {
    fn set_day_rain(
        &self,
        date: MetDay,
        rain: f64,
        settings: &Settings,
        now: Timestamp,
    ) -> Result<()> {
        let (start, end) = (settings.calendar.start(date), settings.calendar.end(date));
        if start > now {
            return Err(Error::new(format_args!("{date} has not begun")));
        }
        let day = || Ok::<_, Error>(self.store.day(date)?.unwrap_or(Day::new(date)));
        // Rows that had no rain cannot say when it fell, so then only the day changes.
        if day()?.total(Quantity::Rain) > Some(0.0) {
            let when = When::Between(start.plus(1), end);
            self.set_value(Quantity::Rain.into(), when, Some(rain), settings)?;
        }
        let (before, mut after) = (day()?, day()?);
        let stat = after.stat_mut(Quantity::Rain);
        if *stat == Stat::EMPTY {
            stat.add(Nature::Amount, 0.0, 0.0);
        }
        (stat.sum, stat.count) = (rain, stat.count.max(1));
        self.put_day(&before, &after)
    }

    fn set_record(&self, period: Period, kind: RecordKind, value: Option<f64>) -> Result<()> {
        let records = self.store.imported_records()?;
        let Some(named) = records.iter().find(|it| (it.period, it.kind) == (period, kind)) else {
            return Err(Error::new(format_args!(
                "no {} of {} was imported; a record from the station's own days changes when \
                 its value is set or dropped",
                kind.name(),
                period_name(period)
            )));
        };
        // One event is often in several record files, and any of them would bring it back.
        let is_same = |it: &&ImportedRecord| it.kind == kind && it.record.day == named.record.day;
        records.iter().filter(is_same).try_for_each(|old| {
            let new = value
                .map(|value| ImportedRecord { record: Record { value, ..old.record }, ..*old });
            self.put_record(old, new.as_ref())
        })
    }

    fn cut(&self, from: Timestamp, settings: &Settings) -> Result<()> {
        let first = settings.calendar.day_at(from).plus(-1);
        let stored = self.store.days(first..=MetDay(Date::MAX))?;
        let mut past = Past { days: stored.clone(), ..Past::default() };
        self.store.rewind(&mut past, from, settings)?;
        stored
            .iter()
            .zip(&past.days)
            .try_for_each(|(before, after)| self.put_day(before, after))?;
        [Table::Archive, Table::Minute]
            .into_iter()
            .try_for_each(|table| self.cut_rows(table, from))?;
        self.cut_state(from)
    }
}
