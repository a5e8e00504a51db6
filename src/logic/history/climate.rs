//! How complete a period is, and how it compares with the same period of other years.

use std::ops::RangeInclusive;

use super::{View, locked};
use crate::error::Result;
use crate::time::{Datelike, MetDay};
use crate::weather::history::{Figure, NOISE, Period, Tally};
use crate::weather::{Day, Quantity, Sensor};

/// The share of a period that must be recorded for its total or mean to be compared with others.
const ENOUGH: f64 = 0.9;
const DAY_MINUTES: f32 = 1440.0;

/// The end of a ranking that is first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum End {
    Highest,
    Lowest,
}

impl View {
    /// From 0 to 1: how much of it has readings of a sensor, or of any.
    pub fn share(&self, sensor: Option<Sensor>) -> Result<f64> {
        let s = self.snapshot();
        (0..4).try_for_each(|_| self.charge())?;
        if let Period::Between(start, end) = self.period {
            let rows =
                self.row().into_iter().chain(s.rows(self.period).filter(|_| self.row().is_none()));
            let heard = rows.filter(|row| sensor.is_none_or(|it| row.values.get(it).is_some()));
            return Ok((heard.map(|row| f64::from(row.seconds)).sum::<f64>()
                / end.since(start).max(1.0))
            .min(1.0));
        }
        let Some(sensor) = sensor else {
            let main =
                [Quantity::Temperature, Quantity::Rain, Quantity::Pressure, Quantity::WindSpeed];
            return main
                .into_iter()
                .try_fold(0.0, |best, it| Ok(self.share(Some(it.into()))?.max(best)));
        };
        // Bearings have no summary of their own.
        let sensor =
            if Figure::Mean(sensor).is_dominant() { Quantity::WindSpeed.into() } else { sensor };
        let usual = self.usual_minutes(sensor);
        let of_day = |day: &Day| match day.stat(sensor) {
            // A dayfile's extremes stand for the whole day.
            Some(stat) if stat.weight == 0.0 => f64::from(u8::from(day.date < s.today.date)),
            Some(stat) => f64::from((stat.weight / usual).min(1.0)),
            None => 0.0,
        };
        Ok(s.days(self.period).map(of_day).sum::<f64>() / self.length().max(1) as f64)
    }

    /// Of the middle one of the latest days, since a station may always report less than all day.
    fn usual_minutes(&self, sensor: Sensor) -> f32 {
        *locked(&self.scene.usual_minutes).entry(sensor).or_insert_with(|| {
            let days = self.scene.snapshot.history.days().iter().rev();
            let weights =
                days.filter_map(|day| Some(day.stat(sensor)?.weight)).filter(|it| *it > 0.0);
            let mut weights: Vec<_> = weights.take(365).collect();
            weights.sort_by(f32::total_cmp);
            weights.get(weights.len() / 2).map_or(DAY_MINUTES, |middle| middle.min(DAY_MINUTES))
        })
    }

    /// How many days it has, whether they have come or not.
    pub fn length(&self) -> i64 {
        let count = |days: RangeInclusive<MetDay>| (days.end().since(*days.start()) + 1).max(0);
        if self.period.recurs() {
            self.runs().iter().map(|run| count(run.days())).sum()
        } else {
            count(self.days())
        }
    }

    pub fn is_over(&self) -> bool {
        match self.period {
            Period::Between(_, end) => end <= self.scene.snapshot.now,
            _ => *self.days().end() < self.scene.snapshot.today.date,
        }
    }

    pub fn is_complete(&self, sensor: Option<Sensor>) -> Result<bool> {
        Ok(self.is_over() && self.share(sensor)? >= ENOUGH - NOISE)
    }

    /// More data could only raise a high or a total, so part of a period may hold the highest of
    /// those. It cannot hold the lowest: a month with three days of data is not the driest.
    pub fn can_rank(&self, figure: Figure<Sensor>, end: End) -> Result<bool> {
        match (figure, end) {
            (Figure::High(_) | Figure::Total(_) | Figure::Range(_), End::Highest)
            | (Figure::Low(_), End::Lowest) => Ok(true),
            _ => self.is_complete(Some(figure.sensor())),
        }
    }

    /// The same days of every year since records began, its own among them.
    pub fn every_year(&self) -> Result<Vec<Self>> {
        let (own, history) = (self.days().start().year(), &self.scene.snapshot.history);
        let years = history.years().start() - 1..=*history.years().end();
        let periods = years.filter_map(|year| self.period.years_on(year - own));
        let recorded = self.scene.first_day()..=self.scene.snapshot.today.date;
        let overlaps =
            |it: &Period| it.days().end() >= recorded.start() && it.first_day() <= *recorded.end();
        periods.filter(overlaps).map(|period| self.scene.view(period)).collect()
    }

    /// The owner's own normal if there is one, or else the mean of the complete years.
    pub fn normal(&self, figure: Figure<Sensor>) -> Result<Option<f64>> {
        if let Some(stated) = self.stated_normal(figure) {
            return Ok(Some(stated));
        }
        let mut values = Vec::new();
        for year in self.every_year()?.iter().filter(|_| !figure.is_dominant()) {
            if year.is_complete(Some(figure.sensor()))? {
                values.extend(year.figure(figure)?);
            }
        }
        Ok(Tally::of(values.into_iter()).mean())
    }

    /// From the NOAA reports' settings, which have them by the month.
    fn stated_normal(&self, figure: Figure<Sensor>) -> Option<f64> {
        let (noaa, (first, last)) =
            (&self.scene.snapshot.settings.noaa, self.period.days().into_inner());
        let (normals, is_total) = match (figure, figure.sensor().quantity) {
            (Figure::Mean(_), Quantity::Temperature) => (&noaa.normal_temperature, false),
            (Figure::Total(_), Quantity::Rain) => (&noaa.normal_rain, true),
            _ => return None,
        };
        if self.period.is_endless()
            || first.0.day() != 1
            || last != last.month_end()
            || last > first.plus(366)
        {
            return None;
        }
        let months =
            (0..12).map(|months| first.months_on(months)).take_while(|month| *month <= last);
        let values: Vec<_> = months
            .map(|it| Some((normals[it.month() as usize - 1]?, ())))
            .collect::<Option<_>>()?;
        let tally = Tally::of(values.into_iter());
        if is_total { tally.total() } else { tally.mean() }
    }

    /// Its place among [`Self::every_year`], from 1, and how many of those could be ranked. Equal
    /// values share a place.
    pub fn rank(&self, figure: Figure<Sensor>, end: End) -> Result<Option<(usize, usize)>> {
        let Some((own, _)) = self.figure(figure)? else { return Ok(None) };
        let years = self.every_year()?;
        if years.is_empty() || !self.can_rank(figure, end)? {
            return Ok(None);
        }
        let (mut place, mut count) = (1, 1);
        for year in years.iter().filter(|year| year.period != self.period) {
            let Some((value, _)) = year.figure(figure)? else { continue };
            let is_ahead = if end == End::Highest { value - own } else { own - value } > NOISE;
            // A year with gaps is counted only where it is known to be ahead.
            if year.is_complete(Some(figure.sensor()))? || is_ahead && year.can_rank(figure, end)? {
                place += usize::from(is_ahead);
                count += 1;
            }
        }
        Ok(Some((place, count)))
    }
}
