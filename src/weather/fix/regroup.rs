//! Dividing the same weather into other days, after a change of zone or rollover.
//!
//! A stored day knows more than its rows, and an owner may have corrected it and not them. So the
//! rows are first made to agree with their old day, and what they cannot explain stays on its date.

use std::collections::BTreeMap;

use super::days::{further, put, stat};
use crate::config::Settings;
use crate::time::{Calendar, MetDay};
use crate::weather::Quantity::{Rain, WindGust, WindLatest};
use crate::weather::pipeline::tidy;
use crate::weather::{Day, Nature, Rainfall, Row, Sensor, Stat, Summaries, own_calendar};

/// Minutes of a day that its rows may lack, since a row can reach over a rollover.
const SLACK: f32 = 60.0;

/// Is given every row twice, oldest first: all to [`Self::survey`], then all to [`Self::add`].
pub struct Regrouping<'a> {
    stored: &'a BTreeMap<MetDay, Day>,
    old: &'a Calendar,
    settings: &'a Settings,
    /// What the rows make of the old days, and of the new.
    seen: Summaries,
    made: Summaries,
    rainfall: Rainfall,
}

impl<'a> Regrouping<'a> {
    /// `settings` has the new calendar.
    pub fn new(
        stored: &'a BTreeMap<MetDay, Day>,
        old: &'a Calendar,
        settings: &'a Settings,
    ) -> Self {
        let (seen, made) = (Summaries::new(old), Summaries::new(&settings.calendar));
        Self { stored, old, settings, seen, made, rainfall: Rainfall::default() }
    }

    pub fn survey(&mut self, row: &Row) {
        self.seen.accumulate(row, self.settings);
    }

    pub fn add(&mut self, mut row: Row) {
        self.agree(&mut row);
        self.made.add_row(&row, self.settings);
        self.rainfall.add(&row);
        if row.values.get(Rain).is_some() {
            self.made.observe(&self.rainfall.totals(row.time, self.settings.zone()), row.time);
        }
    }

    /// Holds a row within its old day's extremes, and to its share of that day's totals.
    fn agree(&self, row: &mut Row) {
        let usual = self.old.day_closing(row.time);
        for (sensor, value) in row.values.clone().iter() {
            let own = own_calendar(sensor.quantity, self.old);
            let date = own.map_or(usual, |calendar| calendar.day_closing(row.time));
            let summed = if sensor.quantity == WindLatest { WindGust.into() } else { sensor };
            let Some(held) = self.stored.get(&date).and_then(|day| day.stat(summed)) else {
                continue;
            };
            let value = match sensor.quantity.nature() {
                Nature::Amount => {
                    let seen = self.seen.days.get(&date).and_then(|day| day.total(sensor));
                    let too_much =
                        seen.zip(held.total()).filter(|(seen, held)| *seen > held + 1e-6);
                    too_much.map_or(value, |(seen, held)| value * held / seen)
                }
                Nature::Level => {
                    let value = held.high().map_or(value, |high| value.min(high.value));
                    held.low().map_or(value, |low| value.max(low.value))
                }
            };
            row.values.set(sensor, value);
        }
    }

    /// The new days, and the dates of old ones that had too few rows to be divided.
    pub fn finish(mut self) -> (BTreeMap<MetDay, Day>, Vec<MetDay>) {
        let mut days = std::mem::take(&mut self.made.days);
        // A row at a rollover opens a day, which is none if nothing follows.
        days.retain(|date, day| has_samples(day) || self.stored.contains_key(date));
        let (nothing, mut undivided) = (Day::default(), Vec::new());
        for (date, stored) in self.stored {
            let seen = self.seen.days.get(date).unwrap_or(&nothing);
            let minutes = |day: &Day| on_station_days(day).map(|it| it.weight).fold(0.0, f32::max);
            let has_rows = on_station_days(seen).next().is_some();
            let length = (self.old.end(*date).since(self.old.start(*date)) / 60.0) as f32;
            let is_short = minutes(stored).min(length) > minutes(seen) + SLACK;
            if has_samples(stored) && (!has_rows || is_short) {
                undivided.push(*date);
            }
            let day = days.entry(*date).or_insert_with(|| Day::new(*date));
            day.wind.east += stored.wind.east - seen.wind.east;
            day.wind.north += stored.wind.north - seen.wind.north;
            for (sensor, held) in stored.stats() {
                let new = own_calendar(sensor.quantity, &self.settings.calendar);
                let day = days.entry(*date).or_insert_with(|| Day::new(*date));
                if new.is_some() && new == own_calendar(sensor.quantity, self.old) {
                    put(day, *sensor, *held);
                    continue;
                }
                keep_rest(day, *sensor, held, &stat(seen, *sensor));
                let calendar = new.as_ref().unwrap_or(&self.settings.calendar);
                let stays = !has_rows && (has_samples(stored) || stored.is_recorded());
                move_extremes(&mut days, stored, *sensor, Some(calendar).filter(|_| !stays));
            }
        }
        days.retain(|_, day| !day.stats().is_empty());
        (days, undivided)
    }
}

fn has_samples(day: &Day) -> bool {
    day.stats().iter().any(|(_, stat)| stat.count > 0)
}

fn on_station_days(day: &Day) -> impl Iterator<Item = &Stat> {
    let usual = day.stats().iter().filter(|(it, _)| it.quantity.rules().day_starts.is_none());
    usual.map(|(_, stat)| stat)
}

/// Adds the part of an old day's mean or total that its rows do not account for.
fn keep_rest(day: &mut Day, sensor: Sensor, held: &Stat, seen: &Stat) {
    let (mut sums, minutes) = (stat(day, sensor), (held.weight - seen.weight).max(0.0));
    let is_lacking = held.count > 0 && (seen.count == 0 || minutes > SLACK);
    match sensor.quantity.nature() {
        Nature::Amount if is_lacking || held.sum > seen.sum + 1e-6 => {
            sums.sum = tidy(sums.sum + (held.sum - seen.sum).max(0.0));
        }
        Nature::Level if is_lacking => sums.sum += held.sum - seen.sum,
        _ => return,
    }
    if is_lacking {
        sums.weight += minutes;
    }
    sums.count = (sums.count + held.count.saturating_sub(seen.count)).max(1);
    put(day, sensor, sums);
}

/// Offers an old day's high and low to the days of a calendar that hold their times, or with no
/// calendar to the day of the same date.
fn move_extremes(
    days: &mut BTreeMap<MetDay, Day>,
    old: &Day,
    sensor: Sensor,
    to: Option<&Calendar>,
) {
    for (extreme, sign) in [(old.high(sensor), 1.0), (old.low(sensor), -1.0)] {
        let Some(extreme) = extreme else { continue };
        let date = to.map_or(old.date, |calendar| calendar.day_closing(extreme.time));
        let day = days.entry(date).or_insert_with(|| Day::new(date));
        let stat = day.stat_mut(sensor);
        match sign > 0.0 {
            true => stat.set_high(further(stat.high(), Some(extreme), sign)),
            false => stat.set_low(further(stat.low(), Some(extreme), sign)),
        }
        if sensor.quantity == WindGust && day.high(sensor) == Some(extreme) {
            day.gust_bearing = old.gust_bearing;
        }
    }
}
