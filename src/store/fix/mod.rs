//! Making corrections. Each is one transaction, and a running service notices it by itself.

mod adjust;
pub(super) mod change;
mod import;
mod journal;
mod rain;
mod records;
mod remove;
mod suspects;
mod undo;
mod value;
mod withdraw;

use journal::Journal;

use super::Store;
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::time::{Date, MetDay, Timestamp};
use crate::weather::Quantity::{Rain, Rain24Hours, RainHour, WindGust, WindLatest};
use crate::weather::Sensor;
use crate::weather::fix::{Applied, Effect, Fix, When};

/// In `state`: the highest id of a correction that has been undone.
pub(super) const LAST_ID: &str = "last_fix";

impl Store {
    /// Makes a correction, or says why there is nothing to correct.
    pub fn fix(&self, fix: &Fix, settings: &Settings, now: Timestamp) -> Result<(Applied, Effect)> {
        fix.check(settings)?;
        self.follow_calendar(settings)?;
        self.write(|store| store.make(fix, settings, now))
    }

    /// What a correction would change. Nothing is stored.
    pub fn preview_fix(&self, fix: &Fix, settings: &Settings, now: Timestamp) -> Result<Effect> {
        fix.check(settings)?;
        self.write(|store| {
            store.sql(|db| db.execute_batch("SAVEPOINT preview"))?;
            let made = store.regroup(settings).and_then(|_| store.make(fix, settings, now));
            let undone = store.sql(|db| db.execute_batch("ROLLBACK TO preview; RELEASE preview"));
            made.and_then(|(_, effect)| undone.map(|()| effect))
        })
    }

    fn make(&self, fix: &Fix, settings: &Settings, now: Timestamp) -> Result<(Applied, Effect)> {
        let past = || self.past(true, MetDay(Date::MIN)..=MetDay(Date::MAX));
        let (before, summary) = (past()?, fix.summary(settings));
        let (newest, journal) = (self.newest_row()?, Journal::start(self, now, &summary)?);
        journal.seen.borrow_mut().sensor = subject(fix);
        match *fix {
            Fix::Value { sensor, when: When::At(time), value: None }
                if journal.drop_suspect_rain(sensor.quantity, time, settings)? => {}
            Fix::Value { sensor, when, value } => {
                journal.set_value(sensor, when, value, settings)?
            }
            Fix::Adjust { adjust, from, to } => journal.adjust(&adjust, from, to, settings)?,
            Fix::DropAll { from, to } => journal.drop_all(from, to, settings)?,
            Fix::DayRain { date, rain } => journal.set_day_rain(date, rain, settings, now)?,
            Fix::Record { period, kind, value } => journal.set_record(period, kind, value)?,
            Fix::Cut { from } => journal.cut(from, settings)?,
        }
        if journal.is_empty()? {
            return Err(Error::new("nothing changed: there is no such value at that time"));
        }
        journal.finish(newest)?;
        let today = settings.calendar.day_at(now);
        let effect = Effect::new(journal.seen.take(), [before, past()?], today, settings);
        Ok((Applied { id: journal.id, time: now.floor(1), summary }, effect))
    }
}

/// The sensor whose values in the rows a correction changes, if it is one.
fn subject(fix: &Fix) -> Option<Sensor> {
    match *fix {
        Fix::Value { sensor, .. } => Some(match sensor.quantity {
            RainHour | Rain24Hours => Rain.into(),
            WindGust => WindLatest.into(),
            _ => sensor,
        }),
        Fix::Adjust { adjust, .. } => Some(adjust.sensor),
        Fix::DayRain { .. } => Some(Rain.into()),
        Fix::DropAll { .. } | Fix::Record { .. } | Fix::Cut { .. } => None,
    }
}
