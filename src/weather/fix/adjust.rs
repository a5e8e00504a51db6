//! An offset or a factor, for a sensor that read wrongly for a while.

use std::ops::RangeInclusive;

use super::days::{further, put, sensors, shifted, stat};
use super::{Edit, shown};
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::time::Timestamp;
use crate::units::Measure;
use crate::weather::Quantity::{self, *};
use crate::weather::pipeline::tidy;
use crate::weather::{Day, Extreme, Kept, Nature, Row, Sensor, Stat, WindVector, own_calendar};

/// A value in base units becomes `factor` times itself, plus `offset`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Adjust {
    pub sensor: Sensor,
    factor: f64,
    offset: f64,
}

impl Adjust {
    /// Adds an amount that is in the station's units.
    pub fn offset(sensor: Sensor, amount: f64, settings: &Settings) -> Self {
        let store = |shown| settings.units.store(sensor.measure(), shown);
        Self { sensor, factor: 1.0, offset: store(amount) - store(0.0) }
    }

    /// Multiplies the value as the station's units show it, whose zero may not be ours.
    pub fn factor(sensor: Sensor, factor: f64, settings: &Settings) -> Self {
        let zero = settings.units.store(sensor.measure(), 0.0);
        Self { sensor, factor, offset: zero * (1.0 - factor) }
    }

    pub(super) fn check(&self) -> Result<()> {
        let quantity = self.sensor.quantity;
        let fault = match (quantity.nature(), quantity.measure()) {
            _ if quantity.kept() == Kept::Worked => "is worked out; correct what it is made from",
            _ if self.factor <= 0.0 => "cannot be multiplied by 0 or less",
            (Nature::Amount, _) if self.offset != 0.0 => {
                "adds up, so it takes a factor and no offset"
            }
            (_, Measure::Bearing) if self.factor != 1.0 => {
                "is a bearing, so it takes only an offset"
            }
            _ => return Ok(()),
        };
        Err(Error::new(format_args!("{} {fault}", self.sensor)))
    }

    pub(super) fn summary(&self, settings: &Settings) -> String {
        if self.factor != 1.0 {
            return format!("multiplied {} by {}", self.sensor, self.factor);
        }
        let (units, measure) = (&settings.units, self.sensor.measure());
        let amount = tidy(units.show(measure, self.offset) - units.show(measure, 0.0));
        let amount = format!("{amount} {}", units.label(measure));
        format!("added {} to {}", amount.trim_end(), self.sensor)
    }

    /// The sensor, and those that are the same measurement in another form.
    pub fn sensors(&self) -> Vec<Sensor> {
        let twins: &[Quantity] = match self.sensor.quantity {
            Temperature => &[Temperature, MidnightTemperature, NineAmTemperature],
            WindGust | WindLatest => &[WindGust, WindLatest],
            WindBearing | WindAverageBearing => &[WindBearing, WindAverageBearing],
            WindSpeed if self.offset == 0.0 => &[WindSpeed, WindRun],
            Rain => &[Rain, RainRate, RainHour, Rain24Hours],
            _ => return vec![self.sensor],
        };
        twins.iter().map(|quantity| Sensor::from(*quantity)).collect()
    }

    pub fn apply(&self, value: f64) -> f64 {
        let moved = value * self.factor + self.offset;
        match self.sensor.measure() {
            // A bearing of 0 is a calm.
            Measure::Bearing if value == 0.0 => 0.0,
            Measure::Bearing => 360.0 - (-moved).rem_euclid(360.0),
            Measure::Percent => moved.clamp(0.0, 100.0),
            Measure::Wind | Measure::WindAverage | Measure::Solar | Measure::Uv => moved.max(0.0),
            _ => moved,
        }
    }

    /// Refuses to make a possible value into one that no station could have measured.
    pub fn check_value(&self, value: f64, time: Timestamp, settings: &Settings) -> Result<()> {
        let limits = self.sensor.quantity.limits(&settings.pipeline.limits);
        if limits.contains(&self.apply(value)) || !limits.contains(&value) {
            return Ok(());
        }
        let new = shown(self.apply(value), self.sensor.measure(), settings);
        let time = settings.zone().iso(time);
        Err(Error::new(format_args!("that gives {new} at {time}, which is outside the limits")))
    }

    /// The rows as they should be. `edit` says which.
    pub fn rows(&self, before: &[Row], edit: &Edit, settings: &Settings) -> Result<Vec<Row>> {
        let mut after = before.to_vec();
        // The rate follows the rain by its own rule.
        let direct = if self.sensor.quantity == Rain { vec![self.sensor] } else { self.sensors() };
        for row in after.iter_mut().filter(|row| edit.rows.contains(&row.time)) {
            for sensor in &direct {
                let Some(value) = row.values.get(*sensor) else { continue };
                if *sensor == self.sensor {
                    self.check_value(value, row.time, settings)?;
                }
                let value = Some(self.apply(value));
                Edit { sensor: *sensor, value, ..edit.clone() }.set_level(row, settings);
            }
        }
        edit.follow(before, &mut after, settings);
        Ok(after)
    }

    /// A stored day whose figures have moved as far as those of its rows did, so that an extreme
    /// which fell between two rows keeps its lead and its time.
    pub fn follow(
        stored: &Day,
        before: &Day,
        after: &Day,
        span: &RangeInclusive<Timestamp>,
    ) -> Day {
        let mut day = shifted(stored, before, after);
        for sensor in sensors([stored, after]) {
            let [held, old, new] = [stored, before, after].map(|day| stat(day, sensor));
            let settle = |side: fn(&Stat) -> Option<Extreme>, sign| match (
                side(&held),
                side(&old),
                side(&new),
            ) {
                (held, old, new) if old == new => held,
                (Some(held), Some(old), Some(new))
                    if span.contains(&held.time) || held.value == old.value =>
                {
                    let moved = Extreme { value: new.value + (held.value - old.value), ..held };
                    Some(if old.time == new.time { moved } else { new })
                }
                (held, _, new) => further(held, new, sign),
            };
            let mut moved = stat(&day, sensor);
            moved.set_high(settle(Stat::high, 1.0));
            moved.set_low(settle(Stat::low, -1.0));
            put(&mut day, sensor, moved);
        }
        day
    }

    /// Makes the sensor's own figures exact, given the day as it was at first. This is all that
    /// changes in a day that has no rows.
    pub fn finish(
        &self,
        original: &Day,
        followed: &Day,
        span: &RangeInclusive<Timestamp>,
        settings: &Settings,
    ) -> Day {
        let mut day = followed.clone();
        let holds = |quantity| {
            let own = own_calendar(quantity, &settings.calendar);
            let calendar = own.as_ref().unwrap_or(&settings.calendar);
            span.contains(&calendar.start(day.date).plus(1))
                && span.contains(&calendar.end(day.date))
        };
        let is_whole = holds(self.sensor.quantity);
        let wholes: Vec<_> =
            self.sensors().into_iter().map(|it| (it, holds(it.quantity))).collect();
        for (sensor, is_whole) in wholes {
            let (was, mut now) = (stat(original, sensor), stat(followed, sensor));
            // A window of rain may reach back before the span, which only the rows can tell.
            let is_window = [RainHour, Rain24Hours].contains(&sensor.quantity);
            if is_window && (!is_whole || was != now) {
                continue;
            }
            let settle = |side: fn(&Stat) -> Option<Extreme>, sign| {
                let Some(old) = side(&was).filter(|it| span.contains(&it.time)) else {
                    return side(&now);
                };
                let new = Some(Extreme { value: self.apply(old.value), ..old });
                // The row that opens the day may be outside the span, and so be the extreme.
                let rival = side(&now).filter(|it| it.time != old.time);
                further(new, rival.filter(|it| !is_whole || !span.contains(&it.time)), sign)
            };
            let (high, low) = (settle(Stat::high, 1.0), settle(Stat::low, -1.0));
            now.set_high(high);
            now.set_low(low);
            match (sensor.quantity.nature(), was.mean()) {
                (Nature::Amount, _) if is_whole => now.sum = tidy(was.sum * self.factor),
                (_, Some(mean)) if is_whole && was.sum == now.sum => {
                    now.sum = self.apply(mean) * f64::from(was.weight);
                }
                _ => {}
            }
            put(&mut day, sensor, now);
        }
        if self.sensor.measure() == Measure::Bearing {
            self.turn(original, &mut day, span, is_whole);
        }
        day
    }

    fn turn(
        &self,
        original: &Day,
        day: &mut Day,
        span: &RangeInclusive<Timestamp>,
        is_whole: bool,
    ) {
        if original.high(WindGust).is_some_and(|gust| span.contains(&gust.time)) {
            day.gust_bearing = original.gust_bearing.map(|bearing| self.apply(bearing));
        }
        if let Some(bearing) = original.wind.bearing().filter(|_| is_whole) {
            day.wind = WindVector::default();
            day.wind.add(self.apply(bearing), original.wind.east.hypot(original.wind.north));
        }
    }
}
