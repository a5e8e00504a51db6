//! Putting a reading through quality control.

use super::spikes::{DISAGREED, Judgement};
use super::{Pipeline, Rejected, Withdrawn, amounts};
use crate::time::{HOUR, Timestamp};
use crate::weather::Quantity::{Rain, WindGust, WindLatest, WindSpeed};
use crate::weather::{Sensor, Values, dependants};

impl Pipeline {
    /// Whether a reading, as the station sent it, makes nonsense of a provisional one.
    pub(super) fn dispute(&mut self, raw: &Values, time: Timestamp) -> bool {
        if !self.state.quality.spikes.has_provisional() {
            return false;
        }
        let mut values = raw.clone();
        self.calibration.apply(&mut values, &self.state.values, &self.settings);
        self.state.quality.spikes.dispute(&values, time, &self.settings.pipeline.limits)
    }

    /// The seconds since the gauge was last heard.
    pub(super) fn rain_unheard(&self, time: Timestamp) -> i64 {
        self.state.last(Rain).map_or(HOUR, |(_, heard)| time.since(heard) as i64)
    }

    /// Takes out what fails quality control, with whatever the station derived from it.
    /// `rain_seconds` is the time that its rain fell in, or `None` if a counter vouches for it.
    pub(super) fn check(
        &mut self,
        values: &mut Values,
        time: Timestamp,
        rain_seconds: Option<i64>,
    ) {
        let limits = &self.settings.pipeline.limits;
        let (mut refused, mut overruled) = (Vec::new(), Vec::new());
        for (sensor, value) in values.iter() {
            let fault = if sensor.quantity == Rain {
                rain_seconds.and_then(|seconds| amounts::fault(value, seconds, limits))
            } else if !sensor.quantity.limits(limits).contains(&value) {
                Some("outside the limits")
            } else if limits.spike_filter && self.is_freak_gust(sensor, value, values) {
                Some("far above the wind around it")
            } else {
                let last = self.state.last(sensor);
                match self.state.quality.spikes.judge(sensor, value, time, last, limits) {
                    Judgement::Good => None,
                    Judgement::Spike => Some("a sudden jump"),
                    Judgement::Overrules(odd, since) => {
                        overruled.push((sensor, odd, since));
                        None
                    }
                }
            };
            refused.extend(fault.map(|reason| Rejected::new(time, sensor, value, reason)));
        }
        for (sensor, odd, since) in overruled {
            let times = since..=Timestamp::from_millis(time.millis() - 1).max(since);
            self.reject(Rejected::new(since, sensor, odd, DISAGREED));
            self.withdraw(Withdrawn { sensor, times, amount: None });
        }
        for rejected in refused {
            for sensor in rejected.sensor.into_iter().flat_map(|it| dependants(it).chain([it])) {
                values.set(sensor, None);
            }
            self.reject(rejected);
        }
    }

    /// A gust as strong as the worst hurricanes bring, with no gale before it or beside it.
    fn is_freak_gust(&self, sensor: Sensor, gust: f64, reading: &Values) -> bool {
        /// Metres a second. Thunderstorms do bring lesser gusts out of a calm.
        const FREAK: f64 = 60.0;
        if gust <= FREAK || ![WindLatest, WindGust].contains(&sensor.quantity) {
            return false;
        }
        let before = self.state.last(WindLatest).or(self.state.last(WindGust));
        // A station that has no average sends its latest wind in that place.
        let speed = reading.get(WindSpeed).filter(|speed| *speed < gust);
        let around = speed.into_iter().chain(before.map(|(gust, _)| gust));
        around.reduce(f64::max).is_some_and(|wind| wind < gust / 3.0)
    }

    /// A logger's high or low is believed if the record's own value is, and is not far from it.
    pub(super) fn check_extremes(
        &mut self,
        extremes: &mut Values,
        record: &Values,
        time: Timestamp,
    ) {
        for (sensor, value) in extremes.clone().iter() {
            let limits = &self.settings.pipeline.limits;
            let step = sensor
                .quantity
                .step(limits)
                .filter(|_| limits.spike_filter && sensor.quantity != WindGust);
            let far =
                |step: f64| record.get(sensor).is_none_or(|it| (value - it).abs() > 2.0 * step);
            if !sensor.quantity.limits(limits).contains(&value) || step.is_some_and(far) {
                extremes.set(sensor, None);
                self.reject(Rejected::new(time, sensor, value, "the logger's extreme is unlikely"));
            }
        }
    }
}
