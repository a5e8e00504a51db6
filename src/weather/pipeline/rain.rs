//! From the station's counters to the rain of a row, and what is known of when it fell.

use super::amounts::{Count, tidy};
use super::counter::{Change, How};
use super::gauge::{Gain, rain_counters};
use super::station_day::{LONGEST_DAY, SILENCE};
use super::{Pipeline, Rejected, Withdrawn};
use crate::time::{HOUR, MINUTE, Timestamp};
use crate::weather::Quantity::{self, *};
use crate::weather::{Row, Values};

/// The seconds that a counter's jump is taken to have built up in: too long for any rate or hour.
const JUMP_SECONDS: i64 = 12 * HOUR;

/// Rain that belongs to no known day, and the time that it fell in.
pub type Undated = (f64, Timestamp, Timestamp);

impl Pipeline {
    /// Puts the rain that the counters have gained in their place. Returns whether there were any.
    pub(super) fn count_rain(
        &mut self,
        values: &mut Values,
        time: Timestamp,
        first_is_odd: bool,
    ) -> bool {
        let Some(total) = rain_counters().find_map(|it| values.get(it)) else { return false };
        self.start_from_rows(values, time);
        let Gain { change, today, refused } =
            self.state.gauge.read(values, time, first_is_odd, &self.settings);
        rain_counters().for_each(|counter| values.set(counter, None));
        values.set(RainCounter, refused.is_empty().then_some(total));
        for (quantity, count, reason) in refused {
            // To an owner they are all one gauge.
            let quantity = if quantity == Rain { Rain } else { RainCounter };
            self.reject(Rejected::new(count.time, quantity.into(), count.value, reason));
        }
        values.set(Rain, change.map_or(0.0, |change| self.place(change, today, time)));
        true
    }

    /// Notes that the open minute has rain which may have fallen at any time after `since`.
    pub(super) fn note_rain_since(&mut self, since: Timestamp, time: Timestamp) {
        let seconds = time.ceil(MINUTE).since(since.ceil(MINUTE));
        if seconds > MINUTE as f64 && Some(seconds) > self.state.gained.get(RainSpan) {
            self.state.gained.set(RainSpan, seconds);
        }
    }

    /// One value as calibration leaves it.
    pub(super) fn calibrated(&self, quantity: Quantity, raw: f64) -> f64 {
        let mut values = Values::from_iter([(quantity, raw)]);
        self.calibration.apply(&mut values, &self.state.values, &self.settings);
        values.get(quantity).unwrap_or(raw)
    }

    /// After an import no counter is known, but the rows say how much of the day's rain is new.
    fn start_from_rows(&mut self, values: &Values, time: Timestamp) {
        let before = self.state.time.filter(|before| time > before.plus(SILENCE));
        let (Some(before), Some(stated)) = (before, values.get(DayRainCounter)) else { return };
        if self.state.gauge.is_new() {
            let start = self.state.gauge.day(self.settings.zone()).start(time);
            let known = self.rain_after(start) / self.calibrated(Rain, 1.0);
            let value = tidy(known.min(stated));
            self.state.gauge.start_day(Count { value, time: before.max(start) });
        }
    }

    /// Sends rain to the day that it fell on. Returns what is left for this reading.
    fn place(&mut self, change: Change, today: Option<(f64, Timestamp)>, time: Timestamp) -> f64 {
        let Change { mut rain, mut since, until, how, came } = change;
        if rain < 0.0 {
            let amount = self.calibrated(Rain, -rain);
            // It is in the rows from its own reading on, unless a part went to the day before.
            let own = came.ceil(MINUTE).plus(-MINUTE);
            if self.rain_after(own) + 1e-6 >= amount || came > since.plus(LONGEST_DAY) {
                since = own;
            }
            // What is not in the rows was set aside as belonging to no day.
            let excess = (amount - self.rain_after(since)).max(0.0);
            let undated = self.state.undated.map(|(rain, from, to)| (rain - excess, from, to));
            self.state.undated = undated.filter(|(rain, ..)| tidy(*rain) > 0.0);
            let times = since.plus(1).min(until)..=until.ceil(MINUTE);
            self.reject(Rejected::new(until, Rain.into(), amount, "the counter went back"));
            self.rainfall.take_back(&times, amount);
            self.withdraw(Withdrawn { sensor: Rain.into(), times, amount: Some(amount) });
            return 0.0;
        }
        if let Some((today, start)) = today.filter(|(_, start)| *start > self.state.closed) {
            let earlier = self.dated(tidy(rain - today), since, start, time);
            if earlier > 0.0 {
                let span = start.since(since.ceil(MINUTE)).max(MINUTE as f64);
                let values = [(Rain, self.calibrated(Rain, earlier)), (RainSpan, span)];
                self.close_row(
                    Row { time: start, seconds: 60, values: Values::from_iter(values) },
                    0,
                );
            }
            (rain, since) = (today, start);
        }
        let rain = self.dated(rain, since, time, time);
        if rain > 0.0 {
            let longer = time.plus(-JUMP_SECONDS);
            self.note_rain_since(if how == How::Jumped { since.min(longer) } else { since }, time);
        }
        rain
    }

    /// The rain of a span, or 0 if that is too long to be given to one day.
    fn dated(&mut self, rain: f64, from: Timestamp, to: Timestamp, now: Timestamp) -> f64 {
        if rain == 0.0 || to <= from.plus(LONGEST_DAY) {
            return rain;
        }
        let (rain, reason) =
            (self.calibrated(Rain, rain), "fell on unknown days, while the station was off");
        self.reject(Rejected::new(now, Rain.into(), rain, reason));
        self.state.undated = Some((rain, from, to));
        0.0
    }
}
