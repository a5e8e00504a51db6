//! From what a station sent to present conditions.

use super::Pipeline;
use super::amounts::tidy;
use crate::time::{MINUTE, Timestamp};
use crate::weather::Quantity::*;
use crate::weather::{Logged, Nature, Row, Sensor, Values, WindSample, derive};

impl Pipeline {
    pub(super) fn take_live(&mut self, time: Timestamp, mut values: Values) {
        self.fill_until(time);
        let first_is_odd = self.dispute(&values, time);
        let is_counted = self.count_rain(&mut values, time, first_is_odd);
        let missed = self.missed_gust(&mut values, time);
        let gust_as_speed = self.calibration.gust_as_speed(&values, &self.settings.units);
        self.calibration.apply(&mut values, &self.state.values, &self.settings);
        self.check(&mut values, time, (!is_counted).then(|| self.rain_unheard(time)));
        // An amount is of the time since the last one, unless the station says how hard it rains.
        if let Some((_, since)) = self.state.last(Rain).filter(|_| !is_counted)
            && values.get(Rain) > Some(0.0)
            && values.get(RainRate).is_none()
        {
            self.note_rain_since(since, time);
        }
        self.gain(&mut values, time);
        // A station's own peak looks back some minutes, so it is news only when it rises.
        let peak = values.get(WindGust).filter(|peak| {
            self.state.last(WindGust).is_none_or(|(before, _)| *peak > before)
                || values.get(WindLatest).is_none()
        });
        let gust = higher(peak, values.get(WindLatest)).or(values.get(WindSpeed));
        self.merge(&values, gust_as_speed, time, false);
        let (days, now) = (&mut self.unsaved.days, &self.state.values);
        days.observe(now, time);
        days.observe_gust(gust, now.get(WindBearing), time);
        days.observe_gust(missed, None, time);
        // Our own rate is that of the last whole minute, whose row has offered it as an extreme.
        if now.get(RainRate).is_none() && now.get(Rain).is_some() {
            self.state.values.set(RainRate, self.rainfall.rate(time.ceil(MINUTE).plus(-MINUTE)));
        }
        self.watch_weather(time);
    }

    /// A device beside the station adds to the station's rows, and makes none of its own: they
    /// would stand in the way of the logger's records after an outage.
    pub(super) fn take_beside(&mut self, time: Timestamp, mut values: Values) {
        self.dispute(&values, time);
        self.calibration.apply(&mut values, &self.state.values, &self.settings);
        self.check(&mut values, time, Some(self.rain_unheard(time)));
        self.state.repeats.hear(&values, time);
        self.gain(&mut values, time);
        for (sensor, value) in values.iter() {
            self.state.hear(sensor, value, time);
            self.state.values.set(sensor, self.state.last(sensor).map(|(held, _)| held));
        }
    }

    /// Adds a reading's amounts to the open minute.
    fn gain(&mut self, values: &mut Values, time: Timestamp) {
        self.measure_snow(values, time);
        for (sensor, amount) in amounts(values) {
            let before = self.state.gained.get(sensor).unwrap_or(0.0);
            self.state.gained.set(sensor, tidy(before + amount));
        }
    }

    pub(super) fn take_logged(&mut self, time: Timestamp, mut values: Values, mut logged: Logged) {
        self.advance(time.plus(-1));
        let seconds = i64::from(logged.seconds.max(1));
        let first_is_odd = self.dispute(&values, time);
        let is_counted =
            values.get(Rain).is_none() && self.count_rain(&mut values, time, first_is_odd);
        let mut measured = values.get(Rain);
        let counter = values.get(RainCounter);
        let gust_as_speed = self.calibration.gust_as_speed(&values, &self.settings.units);
        for part in [&mut values, &mut logged.highs, &mut logged.lows] {
            self.calibration.apply(part, &self.state.values, &self.settings);
        }
        self.check(&mut values, time, (!is_counted).then_some(seconds));

        // The first record after a stop covers minutes that were taken live.
        let start = time.plus(-seconds);
        let open = std::mem::take(&mut self.state.gained);
        let whole = values.get(Rain);
        for (sensor, amount) in amounts(&values.clone()) {
            let rows = self.recent.since(start.plus(1)).filter_map(|row| row.values.get(sensor));
            let new = (amount - rows.sum::<f64>()).max(open.get(sensor).unwrap_or(0.0));
            values.set(sensor, tidy(new));
        }
        if let Some((whole, new)) = whole.zip(values.get(Rain)).filter(|(whole, _)| *whole > 0.0) {
            measured = measured.map(|raw| raw * (new - open.get(Rain).unwrap_or(0.0)) / whole);
        }
        if !is_counted {
            // Live rain that may be older than the record has been taken from it, perhaps wrongly.
            let is_older =
                |row: &Row| row.rain_span().is_some_and(|span| row.time.plus(-span) < start);
            let is_unsure =
                open.get(RainSpan).is_some() || self.recent.since(start.plus(1)).any(is_older);
            let whole_since = if is_unsure { time } else { start };
            self.state.gauge.logged(
                measured.filter(|_| whole.is_some()),
                counter,
                whole_since,
                time,
            );
        }

        self.merge(&values, gust_as_speed, time, true);
        self.state.pace = Some(seconds);
        let mut row = Row { time, seconds: 0, values: self.state.values.clone() };
        row.seconds = seconds.min(time.seconds() - self.state.closed.seconds()) as u32;
        amounts(&values).for_each(|(sensor, amount)| row.values.set(sensor, amount));
        // What the live minutes missed may have fallen at any time in the record.
        let is_rest = i64::from(row.seconds) < seconds && values.get(Rain) > Some(0.0);
        let span = open.get(RainSpan).filter(|span| *span > seconds as f64);
        row.values.set(RainSpan, span.or(is_rest.then_some(seconds as f64)));
        self.unsaved.days.observe(&self.state.values, time);
        let mut gust = higher(values.get(WindGust), values.get(WindLatest));
        for mut extremes in [logged.highs, logged.lows] {
            self.check_extremes(&mut extremes, &values, time);
            gust = higher(gust, extremes.get(WindGust));
            self.unsaved.days.observe_within(&extremes, time);
        }
        self.unsaved.days.observe_gust(gust, row.values.get(WindBearing), time);
        row.values.set(WindGust, gust);
        self.close_record(row);
        self.watch_weather(time);
    }

    /// Joins a reading to those before it, and works out the rest.
    fn merge(
        &mut self,
        reading: &Values,
        gust_as_speed: Option<f64>,
        time: Timestamp,
        is_record: bool,
    ) {
        let (rules, state) = (&self.settings.pipeline, &mut self.state);
        reading.iter().for_each(|(sensor, value)| state.hear(sensor, value, time));
        state.repeats.hear(reading, time);
        if state.time != Some(time) {
            state.pace = state.time.map(|before| time.seconds() - before.seconds());
        }
        (state.time, state.is_logged) = (Some(time), is_record);
        if reading.get(Rain) > Some(0.0) {
            state.last_tip = Some(time);
        }
        let mut values = state.heard_since(time.plus(-rules.sensor_seconds));
        if is_record {
            // A peak belongs to its own record.
            state
                .heard
                .retain(|(sensor, ..)| ![WindGust, WindAverageBearing].contains(&sensor.quantity));
        }
        if rules.wind.zero_when_calm
            && values.get(WindLatest).or(values.get(WindSpeed)) == Some(0.0)
        {
            values.set(WindBearing, 0.0);
        }
        if [WindLatest, WindSpeed].iter().any(|wind| reading.get(*wind).is_some()) {
            let is_of_gusts = !rules.wind.average_of_speeds || values.get(WindSpeed).is_none();
            // A gust that was rejected counts for nothing.
            let speed = reading.get(WindLatest).and(gust_as_speed).filter(|_| is_of_gusts);
            if let Some(mut sample) = WindSample::of(&values, time, &rules.wind) {
                sample.speed = speed.unwrap_or(sample.speed);
                self.wind.push(sample);
            }
        }
        self.wind.describe(&mut values, &rules.wind, is_record);
        let is_reduced = values.get(Pressure).is_none() && !rules.calculated.sea_level_pressure;
        derive(&mut values, &self.settings);
        // A station that sends only its own pressure has nothing else for `PressOffset` to act on.
        if let Some(reduced) = values.get(Pressure).filter(|_| is_reduced) {
            values.set(Pressure, self.calibration.offset(Pressure, reduced, &self.settings.units));
        }
        state.values = values;
    }
}

fn amounts(values: &Values) -> impl Iterator<Item = (Sensor, f64)> {
    values.iter().filter(|(sensor, _)| sensor.quantity.nature() == Nature::Amount)
}

pub(super) fn higher(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    if b > a { b } else { a }
}
