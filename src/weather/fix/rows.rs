//! What a correction does to rows.

use std::ops::RangeInclusive;

use crate::config::Settings;
use crate::config::pipeline::Wind;
use crate::time::{DAY, HOUR, Timestamp};
use crate::weather::Quantity::{self, *};
use crate::weather::pipeline::{evaporation, tidy};
use crate::weather::{Nature, Rainfall, Row, Sensor, WindSample, WindSamples, dependants, derive};

/// A change to one sensor, with its times settled.
#[derive(Debug, Clone)]
pub struct Edit {
    pub sensor: Sensor,
    pub value: Option<f64>,
    /// The times of the rows to change. Empty for a spike that fell between two rows.
    pub rows: RangeInclusive<Timestamp>,
    /// The times at which an extreme is no longer believed.
    pub doubted: RangeInclusive<Timestamp>,
    /// Whether a dropped amount is unknown. If not, there was none of it.
    pub is_gap: bool,
}

impl Edit {
    /// The sensors whose figures rest on this one.
    pub fn affected(&self) -> Vec<Sensor> {
        let more: &[Quantity] = match self.sensor.quantity {
            Temperature => &[
                MidnightTemperature,
                NineAmTemperature,
                HeatingDegreeDays,
                CoolingDegreeDays,
                ChillHours,
            ],
            WindSpeed => &[WindRun],
            WindLatest => &[WindGust],
            Rain => &[RainRate, RainHour, Rain24Hours],
            _ => &[],
        };
        let more = more.iter().map(|quantity| Sensor::from(*quantity));
        [self.sensor].into_iter().chain(dependants(self.sensor)).chain(more).collect()
    }

    /// The same change, for a part of its time.
    pub fn within(&self, from: Timestamp, to: Timestamp) -> Self {
        let clip = |span: &RangeInclusive<Timestamp>| from.max(*span.start())..=to.min(*span.end());
        Self { rows: clip(&self.rows), doubted: clip(&self.doubted), ..self.clone() }
    }

    /// The rows that [`Edit::apply`] needs: all of each day that the change can reach, and the 24
    /// hours before them.
    pub fn reach(&self) -> RangeInclusive<Timestamp> {
        self.doubted.start().plus(-3 * DAY)..=self.doubted.end().plus(3 * DAY)
    }

    /// The rows as they should be.
    pub fn apply(&self, before: &[Row], settings: &Settings) -> Vec<Row> {
        let mut after = before.to_vec();
        if self.sensor.quantity.nature() == Nature::Amount {
            self.set_total(&mut after);
        } else {
            self.chosen(&mut after).for_each(|row| self.set_level(row, settings));
        }
        if self.sensor.quantity == WindLatest {
            self.follow_gust(&mut after, settings.pipeline.wind.gust_seconds);
        }
        if matches!(self.sensor.quantity, WindLatest | WindBearing) {
            follow_bearing(before, &mut after, &settings.pipeline.wind);
        }
        self.follow(before, &mut after, settings);
        after
    }

    /// Brings into step what is worked out over several rows.
    pub(super) fn follow(&self, before: &[Row], after: &mut [Row], settings: &Settings) {
        match self.sensor.quantity {
            Rain => follow_rain(before, after),
            Temperature | Humidity | WindSpeed | Pressure | Solar => {
                follow_evaporation(before, after, settings);
            }
            _ => {}
        }
    }

    fn chosen<'a>(&self, rows: &'a mut [Row]) -> impl DoubleEndedIterator<Item = &'a mut Row> {
        rows.iter_mut().filter(|row| self.rows.contains(&row.time))
    }

    pub(super) fn set_level(&self, row: &mut Row, settings: &Settings) {
        let was_absent = row.values.get(self.sensor).is_none();
        if row.values.get(self.sensor) == self.value {
            return;
        }
        row.values.set(self.sensor, self.value);
        let mut derived = row.values.clone();
        dependants(self.sensor).for_each(|sensor| derived.set(sensor, None));
        derive(&mut derived, settings);
        for sensor in dependants(self.sensor) {
            if was_absent || row.values.get(sensor).is_some() {
                row.values.set(sensor, derived.get(sensor));
            }
        }
        if let (Solar, Some(most)) = (self.sensor.quantity, row.values.get(SolarMax)) {
            let sunny = self.value.map(|solar| settings.pipeline.solar.is_sunny(solar, most));
            let hours = f64::from(row.seconds) / HOUR as f64;
            row.values.set(Sunshine, sunny.map(|sunny| if sunny { hours } else { 0.0 }));
        }
    }

    /// Shares a total among the rows as it was shared before, or evenly if they had none.
    fn set_total(&self, rows: &mut [Row]) {
        let amount = |row: &Row| row.values.get(self.sensor);
        let old: f64 = self.chosen(rows).filter_map(|row| amount(row)).sum();
        let share = |row: &Row| {
            if old > 0.0 { amount(row).unwrap_or(0.0) } else { row.seconds.max(1).into() }
        };
        let (whole, mut done): (f64, f64) = (self.chosen(rows).map(|row| share(row)).sum(), 0.0);
        for row in self.chosen(rows) {
            let start = done;
            done += share(row);
            // Rounding the running total keeps the sum of the rows exact.
            let part = |total: f64| tidy(tidy(total * done / whole) - tidy(total * start / whole));
            let none = amount(row).filter(|_| !self.is_gap).map(|_| 0.0);
            row.values.set(self.sensor, self.value.map(part).or(none));
        }
    }

    /// A peak stays in the rows for some minutes after its gust.
    fn follow_gust(&self, rows: &mut [Row], memory: i64) {
        let first = rows.partition_point(|row| row.time < *self.rows.start());
        let last = rows.partition_point(|row| row.time < *self.doubted.end());
        let wrong = rows.get(last).and_then(|row| row.values.get(WindGust));
        let end = self.doubted.end().plus(memory);
        for index in first..rows.len() {
            let (time, peak) = (rows[index].time, rows[index].values.get(WindGust));
            if index > last && (time > end || peak != wrong) {
                break;
            }
            let window =
                rows[..=index].iter().rev().take_while(|row| row.time >= time.plus(-memory));
            let gusts = window.filter_map(|row| row.values.get(WindLatest)).chain(self.value);
            let peak = gusts.reduce(f64::max);
            rows[index].values.set(WindGust, peak);
        }
    }
}

/// A rate that we worked out is worked out again, and a station's own is scaled with the rain.
fn follow_rain(before: &[Row], after: &mut [Row]) {
    let (mut old, mut new) = (Rainfall::default(), Rainfall::default());
    for (was, row) in before.iter().zip(after) {
        old.add(was);
        new.add(row);
        let (Some(rate), from, to) =
            (was.values.get(RainRate), old.rate(row.time), new.rate(row.time))
        else {
            continue;
        };
        // A station's rate dies away over a quarter of an hour.
        let lately =
            |rainfall: &Rainfall| rainfall.after(row.time.plus(-HOUR / 4 - i64::from(row.seconds)));
        let scaled = if lately(&old) > 0.0 { rate * (lately(&new) / lately(&old)) } else { rate };
        let rate = if rate == from { to } else { scaled };
        let is_gap = was.values.get(Rain).is_some() && row.values.get(Rain).is_none();
        row.values.set(RainRate, Some(rate).filter(|_| !is_gap));
    }
}

/// The mean bearing, which is weighted by the gusts, turns as far as that of the rows does.
fn follow_bearing(before: &[Row], after: &mut [Row], rules: &Wind) {
    let (mut old, mut new) = (WindSamples::default(), WindSamples::default());
    for (was, row) in before.iter().zip(after) {
        let start = row.time.plus(-rules.bearing_seconds);
        let means = [(&mut old, was), (&mut new, &*row)].map(|(samples, row)| {
            WindSample::of(&row.values, row.time, rules)
                .into_iter()
                .for_each(|it| samples.push(it));
            samples.bearing(start)
        });
        if let Some(mean) = was.values.get(WindAverageBearing).filter(|_| means[0] != means[1]) {
            let turned =
                |to: f64| means[0].map_or(to, |from| 360.0 - (from - to - mean).rem_euclid(360.0));
            row.values.set(WindAverageBearing, means[1].map(turned));
        }
    }
}

/// Evaporation changes by as much as the formula's answer does.
fn follow_evaporation(before: &[Row], after: &mut [Row], settings: &Settings) {
    for (index, was) in before.iter().enumerate() {
        let Some(lost) = was.values.get(Evapotranspiration).filter(|lost| *lost > 0.0) else {
            continue;
        };
        let hour_start = before.partition_point(|row| row.time < was.time.plus(-HOUR));
        let span = if was.seconds > 60 { index } else { hour_start }..=index;
        if before[span.clone()] == after[span.clone()] {
            continue;
        }
        let formula = |rows: &[Row]| evaporation(rows[span.clone()].iter(), settings);
        if let Some(old) = formula(before) {
            let new = formula(after).map(|new| (lost + new - old).max(0.0));
            after[index].values.set(Evapotranspiration, new);
        }
    }
}
