//! Adds rows up into days as they pass, and lets each day go once no later row can touch it.

use std::collections::{BTreeMap, VecDeque};

use super::Claim;
use crate::config::Settings;
use crate::time::{DAY, HOUR, MetDay, Timestamp};
use crate::weather::{Day, Quantity, Row, Summaries, Values, own_calendar};

/// A day's summary and its rows.
#[derive(Debug, Default)]
pub struct Whole {
    pub day: Day,
    pub rows: Vec<Row>,
}

pub struct Days<'a> {
    settings: &'a Settings,
    summaries: Summaries,
    /// Extremes that fell between rows.
    peaks: Summaries,
    pub claims: BTreeMap<MetDay, Claim>,
    rows: BTreeMap<MetDay, Vec<Row>>,
    /// The day of the newest row, and its end.
    current: Option<(MetDay, Timestamp)>,
    rain: [RainWindow; 2],
}

impl<'a> Days<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        let window =
            |quantity, seconds| RainWindow { quantity, seconds, falls: VecDeque::new(), sum: 0.0 };
        Self {
            settings,
            summaries: Summaries::new(&settings.calendar),
            peaks: Summaries::new(&settings.calendar),
            claims: BTreeMap::new(),
            rows: BTreeMap::new(),
            current: None,
            rain: [window(Quantity::RainHour, HOUR), window(Quantity::Rain24Hours, DAY)],
        }
    }

    /// Takes a row that is later than the last.
    pub fn add(&mut self, row: Row) {
        let calendar = &self.settings.calendar;
        let going_on = self.current.filter(|(_, end)| row.time <= *end);
        let (date, end) = going_on.unwrap_or_else(|| {
            let date = calendar.day_closing(row.time);
            (date, calendar.end(date))
        });
        self.current = Some((date, end));
        // A logged row stands for the interval before it, so unlike a live reading it does not
        // open the day that starts at its time.
        let next = (row.time == end).then(|| self.summaries.days.remove(&date.plus(1)));
        self.summaries.add_row(&row, self.settings);
        // Only Cumulus's gust looks back past the row, and it logs the latest reading beside it.
        if row.values.get(Quantity::WindLatest).is_none() && row.seconds <= 60 {
            let [gust, bearing] =
                [Quantity::WindGust, Quantity::WindBearing].map(|it| row.values.get(it));
            self.summaries.observe_gust(gust, bearing, row.time);
        }
        match next {
            Some(Some(untouched)) => drop(self.summaries.days.insert(untouched.date, untouched)),
            Some(None) => drop(self.summaries.days.remove(&date.plus(1))),
            None => {}
        }
        if let Some(fell) = row.values.get(Quantity::Rain) {
            let seconds = row.rain_span().unwrap_or(row.seconds.into());
            for window in self.rain.iter_mut().filter(|it| seconds <= it.seconds) {
                let total = window.pass(row.time, fell);
                if (fell > 0.0 || going_on.is_none())
                    && let Some(day) = self.summaries.days.get_mut(&date)
                {
                    day.stat_mut(window.quantity).observe(total, row.time);
                }
            }
        }
        self.rows.entry(date).or_default().push(row);
    }

    /// Takes extremes of the interval that ends at `time`. `bearing` is the gust's.
    pub fn add_peaks(&mut self, values: &Values, bearing: Option<f64>, time: Timestamp) {
        let time = if self.peaks.is_turnover(time) { time.plus(-1) } else { time };
        self.peaks.observe(values, time);
        self.peaks.observe_gust(values.get(Quantity::WindGust), bearing, time);
    }

    /// The oldest day, if it is finished. Some sensors' days lag the station's by up to a day.
    pub fn finished(&mut self) -> Option<Whole> {
        let (current, _) = self.current?;
        if self.rows.len() < 3 { None } else { self.take_before(current.plus(-1)) }
    }

    /// The oldest day, once there are no more rows.
    pub fn remaining(&mut self) -> Option<Whole> {
        self.take_before(MetDay(crate::time::Date::MAX))
    }

    fn take_before(&mut self, limit: MetDay) -> Option<Whole> {
        loop {
            let firsts = [
                self.summaries.days.keys().next(),
                self.peaks.days.keys().next(),
                self.claims.keys().next(),
            ];
            let date = firsts.into_iter().flatten().copied().min().filter(|date| *date < limit)?;
            let mut day = self.peaks.days.remove(&date).unwrap_or_else(|| Day::new(date));
            if let Some(seen) = self.summaries.days.remove(&date) {
                day.merge(&seen);
            }
            let rows = self.rows.remove(&date).unwrap_or_default();
            if let Some(claim) = self.claims.remove(&date) {
                claim.correct(&mut day, rows.last().map(|row| row.time), &self.settings.calendar);
            }
            // Between midnight and a 9 am rollover, the date's own figures already have a day.
            let is_tomorrow = self.current.is_some_and(|(current, _)| date == current.plus(1));
            if !rows.is_empty()
                || !self.is_only_spill(&day)
                || (is_tomorrow && !day.stats().is_empty())
            {
                return Some(Whole { day, rows });
            }
        }
    }

    /// Whether a day holds nothing but what reached into it from the days beside it.
    fn is_only_spill(&self, day: &Day) -> bool {
        let calendar = &self.settings.calendar;
        day.stats().iter().all(|(sensor, _)| own_calendar(sensor.quantity, calendar).is_some())
    }
}

/// The rain of the last so many seconds.
struct RainWindow {
    quantity: Quantity,
    seconds: i64,
    falls: VecDeque<(Timestamp, f64)>,
    sum: f64,
}

impl RainWindow {
    fn pass(&mut self, time: Timestamp, fell: f64) -> f64 {
        while let Some((_, old)) =
            self.falls.pop_front_if(|(at, _)| *at <= time.plus(-self.seconds))
        {
            self.sum = if self.falls.is_empty() { 0.0 } else { self.sum - old };
        }
        if fell > 0.0 {
            self.falls.push_back((time, fell));
            self.sum += fell;
        }
        self.sum
    }
}
