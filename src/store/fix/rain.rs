//! Corrections to rain, which reach the rate, the wettest hour and the time of the last tip too.

use std::ops::RangeInclusive;

use super::journal::Journal;
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::store::Store;
use crate::store::live::LAST_TIP;
use crate::time::{DAY, Date, HOUR, MINUTE, MetDay, Timestamp};
use crate::weather::Quantity::{self, Rain, Rain24Hours, RainHour};
use crate::weather::fix::{Edit, When, cap_rain, thin_rain};
use crate::weather::pipeline::{State, tidy};
use crate::weather::{Day, Extreme, Nature, Row, Stat, summarise};

/// A date further than this before the first stored day is taken for a mistyped one.
const MOST_DAYS_BEFORE: i64 = 31;

impl Journal<'_> {
    pub(super) fn set_day_rain(
        &self,
        date: MetDay,
        rain: f64,
        settings: &Settings,
        now: Timestamp,
    ) -> Result<()> {
        if settings.calendar.start(date) > now {
            return Err(Error::new(format_args!("{date} has not begun")));
        }
        let first = self.store.first_day_from(MetDay(Date::MIN))?;
        if let Some(first) = first.filter(|first| first.since(date) > MOST_DAYS_BEFORE) {
            return Err(Error::new(format_args!(
                "{date} is long before the history, which starts on {first}. If the year is right, \
                 bring such days in with `webtag import`"
            )));
        }
        self.scale_day_rain(date, rain, settings)
    }

    fn scale_day_rain(&self, date: MetDay, rain: f64, settings: &Settings) -> Result<()> {
        let span = settings.calendar.start(date).plus(1)..=settings.calendar.end(date);
        let day = || Ok::<_, Error>(self.store.day(date)?.unwrap_or(Day::new(date)));
        let old = day()?.total(Rain).unwrap_or(0.0);
        let had_wet_rows = self.rain_in(&span)? > 0.0;
        // Rows that had no rain cannot say when it fell, so then only the day changes.
        if had_wet_rows || (old > 0.0 && rain == 0.0) {
            let when = When::Between(*span.start(), *span.end());
            self.set_value(Rain.into(), when, Some(rain), settings)?;
        }
        let (before, mut after) = (day()?, day()?);
        let stat = after.stat_mut(Rain);
        if *stat == Stat::EMPTY {
            stat.add(Nature::Amount, 0.0, 0.0);
        }
        (stat.sum, stat.count) = (rain, stat.count.max(1));
        if rain == 0.0 || (rain < old && !had_wet_rows) {
            let share = if rain == 0.0 { 0.0 } else { rain / old };
            thin_rain(&mut after, share, self.made_of_rows(date, settings)?.as_ref());
        }
        self.put_day(&before, &after)?;
        if rain < old { self.cap_rain(date, settings) } else { Ok(()) }
    }

    /// Drops the rain behind a figure that `fix list` names: an hour's, 24 hours', or that of a day
    /// which is past the limits. Returns `false` for anything else.
    pub(super) fn drop_suspect_rain(
        &self,
        quantity: Quantity,
        time: Timestamp,
        settings: &Settings,
    ) -> Result<bool> {
        let calendar = &settings.calendar;
        if quantity == Rain {
            let (date, limits) =
                (calendar.day_at(time), Rain24Hours.limits(&settings.pipeline.limits));
            let total = self.store.day(date)?.and_then(|day| day.total(Rain));
            let is_named =
                time == calendar.start(date) && total.is_some_and(|it| !limits.contains(&it));
            return is_named
                .then(|| self.scale_day_rain(date, 0.0, settings))
                .transpose()
                .map(|it| it.is_some());
        }
        let window = match quantity {
            RainHour => HOUR,
            Rain24Hours => DAY,
            _ => return Ok(false),
        };
        let end = time.ceil(MINUTE);
        let span = end.plus(1 - window)..=end;
        let edit = Edit {
            sensor: Rain.into(),
            value: None,
            rows: span.clone(),
            doubted: span.clone(),
            is_gap: false,
        };
        self.drop_records(&edit)?;
        if self.rain_in(&span)? > 0.0 {
            return self.edit(&edit, settings).map(|()| true);
        }
        // With no rows, the day's figure is all that says how much fell.
        let date = calendar.day_closing(time);
        for before in self.store.days(date..=date.plus(1))? {
            let is_named = |high: &Extreme| high.time.floor(MINUTE) == time.floor(MINUTE);
            let Some(high) = before.high(quantity).filter(is_named) else { continue };
            let (mut after, rows) = (before.clone(), self.made_of_rows(before.date, settings)?);
            if let Some(total) = before.total(Rain) {
                after.stat_mut(Rain).sum = tidy(total - high.value).max(0.0);
            }
            for quantity in [Quantity::RainRate, RainHour, quantity] {
                if before
                    .high(quantity)
                    .is_some_and(|it| (*span.start()..=end.plus(HOUR / 4)).contains(&it.time))
                {
                    after
                        .stat_mut(quantity)
                        .set_high(rows.as_ref().and_then(|it| it.high(quantity)));
                }
                if after.stat(quantity) == Some(&Stat::EMPTY) {
                    after.remove(quantity);
                }
            }
            self.put_day(&before, &after)?;
            self.cap_rain(before.date, settings)?;
        }
        self.forget_tips(&span, settings).map(|()| true)
    }

    /// Holds the figures of a day, and of the next, to the rain that is left.
    fn cap_rain(&self, date: MetDay, settings: &Settings) -> Result<()> {
        for before in self.store.days(date..=date.plus(1))? {
            let earlier = self.store.day(before.date.plus(-1))?.and_then(|day| day.total(Rain));
            let mut after = before.clone();
            cap_rain(&mut after, settings.calendar.start(before.date), earlier.unwrap_or(0.0));
            self.put_day(&before, &after)?;
        }
        Ok(())
    }

    fn rain_in(&self, span: &RangeInclusive<Timestamp>) -> Result<f64> {
        let (rows, _) = self.rows(span.clone())?;
        Ok(rows.iter().filter_map(|row| row.values.get(Rain)).sum())
    }

    /// What a day's rows make of it.
    fn made_of_rows(&self, date: MetDay, settings: &Settings) -> Result<Option<Day>> {
        let span = settings.calendar.start(date.plus(-2))..=settings.calendar.end(date);
        Ok(summarise(&self.store.finest_rows(span)?, settings).remove(&date))
    }

    /// Goes back to the tip before a span, if the rain of the last one has gone from it.
    pub(super) fn forget_tips(
        &self,
        span: &RangeInclusive<Timestamp>,
        settings: &Settings,
    ) -> Result<()> {
        let imported = self.store.state(LAST_TIP)?.and_then(|text| text.parse().ok());
        if let Some(tip) = imported.map(Timestamp::from_seconds).filter(|tip| span.contains(tip))
            && !self.store.fell_at(tip)?
        {
            self.store.set_state(LAST_TIP, None)?;
        }
        self.store.settle_last_tip(settings)
    }
}

impl Store {
    /// Saves a pipeline that has not seen a correction, and keeps the last tip as that left it
    /// unless the gauge has tipped since.
    pub fn keeping_last_tip(&self, save: impl FnOnce() -> Result<()>) -> Result<()> {
        let corrected = self.pipeline_state()?;
        save()?;
        match corrected.zip(self.pipeline_state()?) {
            Some((corrected, saved)) => self.put_with_tip_of(saved, corrected.reached(), corrected),
            None => Ok(()),
        }
    }

    /// Stores a state with another's last tip, unless its own is later than a time.
    pub(super) fn put_with_tip_of(
        &self,
        mut state: State,
        until: Timestamp,
        mut other: State,
    ) -> Result<()> {
        if *state.last_tip_mut() <= Some(until) {
            *state.last_tip_mut() = *other.last_tip_mut();
        }
        self.put_pipeline_state(&state)
    }

    /// Makes the time of the last tip agree with the rows, after they have been corrected.
    pub(super) fn settle_last_tip(&self, settings: &Settings) -> Result<()> {
        let Some(mut state) = self.pipeline_state()? else { return Ok(()) };
        let (reached, tip) = (state.reached(), *state.last_tip_mut());
        let found = self.last_tip(reached, settings)?;
        let stands = match tip {
            // The pipeline knows the second, and a row only its interval.
            Some(tip) if self.fell_at(tip)? => {
                found <= self.row_after(tip.plus(-1))?.max(Some(tip))
            }
            // An imported tip, which has no row, is also what is found.
            tip => tip == found,
        };
        if !stands {
            *state.last_tip_mut() = found;
            self.put_pipeline_state(&state)?;
        }
        Ok(())
    }

    /// Whether the row that holds a time has rain.
    fn fell_at(&self, time: Timestamp) -> Result<bool> {
        let is_wet = |row: &Row| row.values.get(Rain) > Some(0.0);
        let rows = self.finest_rows(time.ceil(1)..=time.plus(3 * HOUR))?;
        let open = self.pipeline_state()?.and_then(|state| state.open_row());
        Ok(rows.first().or(open.as_ref()).is_some_and(is_wet))
    }
}
