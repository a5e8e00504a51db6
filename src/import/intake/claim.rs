//! What another program says of a day, which its rows alone do not show.

use crate::time::{Calendar, MetDay, Timestamp};
use crate::weather::history::Figure;
use crate::weather::{Day, Extreme, Nature, Quantity, Sensor, WindVector, own_calendar};

/// A day as its own program summed it up. Owners correct these, and have published them, so they
/// count for more than the rows.
#[derive(Debug, Clone, PartialEq)]
pub struct Claim {
    pub day: Day,
    /// When it was written. Rows after this can add to it.
    pub until: Timestamp,
    /// How much of the day its totals and means stand for.
    minutes: f32,
    /// The dominant wind's, in whole degrees; 0 for a calm.
    pub bearing: Option<f64>,
    /// The mean wind is the wind run over the time that the rows cover.
    pub run_gives_mean: bool,
}

impl Claim {
    pub fn new(date: MetDay, until: Timestamp, calendar: &Calendar) -> Self {
        let minutes = until.min(calendar.end(date)).since(calendar.start(date)) / 60.0;
        Self {
            day: Day::new(date),
            until,
            minutes: minutes.max(1.0) as f32,
            bearing: None,
            run_gives_mean: false,
        }
    }

    /// Sets the mean of a level, or the total of an amount.
    pub fn set_sum(&mut self, sensor: impl Into<Sensor>, value: f64) {
        let sensor = sensor.into();
        let stat = self.day.stat_mut(sensor);
        (stat.sum, stat.weight, stat.count) = (0.0, 0.0, 0);
        stat.add(sensor.quantity.nature(), value, self.minutes);
    }

    /// Sets a high, a low, or the mean or total.
    pub fn state(&mut self, figure: Figure<impl Into<Sensor> + Copy>, stated: Extreme) {
        let sensor = figure.sensor();
        match figure {
            Figure::High(_) => self.day.stat_mut(sensor).set_high(Some(stated)),
            Figure::Low(_) => self.day.stat_mut(sensor).set_low(Some(stated)),
            Figure::Mean(_) | Figure::Total(_) => self.set_sum(sensor, stated.value),
            _ => {}
        }
    }

    /// Lays this over what the day's rows add up to. `last_row` is the time of the last of them.
    pub(super) fn correct(&self, day: &mut Day, last_row: Option<Timestamp>, calendar: &Calendar) {
        let better =
            |stated: Option<Extreme>, seen: Option<Extreme>, sign: f64| match (stated, seen) {
                (Some(stated), Some(seen)) if seen.time > self.until => {
                    Some(if (seen.value - stated.value) * sign > 0.0 { seen } else { stated })
                }
                _ => stated.or(seen),
            };
        let outgrown = last_row > Some(self.until);
        for (sensor, stated) in self.day.stats() {
            let stat = day.stat_mut(*sensor);
            stat.set_low(better(stated.low(), stat.low(), -1.0));
            stat.set_high(better(stated.high(), stat.high(), 1.0));
            let grew = match sensor.quantity.nature() {
                Nature::Amount => stat.sum > stated.sum,
                Nature::Level => stat.weight > stated.weight,
            };
            if stated.count > 0 && !(outgrown && grew) {
                (stat.sum, stat.weight) = (stated.sum, stated.weight);
                stat.count = stat.count.max(1);
            }
        }
        if day.high(Quantity::WindGust) == self.day.high(Quantity::WindGust) {
            day.gust_bearing = self.day.gust_bearing.or(day.gust_bearing);
        }
        self.correct_wind(day);
        for quantity in [Quantity::MidnightTemperature, Quantity::NineAmTemperature] {
            let same_days = own_calendar(quantity, calendar).as_ref() == Some(calendar);
            if same_days && let Some(air) = day.stat(Quantity::Temperature).copied() {
                day.stat_mut(quantity).set_low(air.low());
                day.stat_mut(quantity).set_high(air.high());
            }
        }
    }

    fn correct_wind(&self, day: &mut Day) {
        /// Kilometres of wind run, as metres a second times minutes.
        const RUN: f64 = 1000.0 / 60.0;
        let run = day.total(Quantity::WindRun).map(|run| run * RUN);
        if let (None, Some(run)) = (day.mean(Quantity::WindSpeed), run) {
            let mean = run / f64::from(self.minutes);
            day.stat_mut(Quantity::WindSpeed).add(Nature::Level, mean, self.minutes);
        }
        if let Some(run) = run.filter(|_| self.run_gives_mean) {
            day.stat_mut(Quantity::WindSpeed).sum = run;
        }
        if self.day.wind != WindVector::default() {
            day.wind = self.day.wind;
        }
        if let Some(bearing) = self.bearing {
            let seen = Some(day.wind.east.hypot(day.wind.north)).filter(|length| *length > 0.0);
            day.wind = WindVector::default();
            if bearing > 0.0 {
                day.wind.add(bearing, seen.or(run).unwrap_or(1.0).max(1.0));
            }
        }
    }
}
