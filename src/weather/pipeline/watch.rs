//! The causes of the alarms.

use super::{Pipeline, Rejected};
use crate::config::alarms::Alarm;
use crate::time::Timestamp;
use crate::weather::Fact;
use crate::weather::Quantity::*;

impl Pipeline {
    /// Notes the cause of an alarm, with its detail, or that there is none.
    pub fn watch(&mut self, alarm: Alarm, cause: Option<&str>, time: Timestamp) {
        if let Some(rule) = self.settings.alarms.rule(alarm) {
            self.state.alarms.observe(rule, cause, time);
        }
    }

    /// Looks for the causes that need no reading. Call it once a minute.
    pub fn watch_silence(&mut self, now: Timestamp) {
        let stopped = self.is_stopped(now);
        self.watch(Alarm::DataStopped, stopped.then_some(""), now);
        if stopped {
            self.watch(Alarm::Spike, None, now);
        }
    }

    pub(super) fn watch_rejection(&mut self, rejected: &Rejected) {
        let Some(sensor) = rejected.sensor else { return };
        self.watch(Alarm::Spike, Some(&format!("{sensor}, {}", rejected.reason)), rejected.time);
    }

    /// Looks for the causes that lie in a reading.
    pub(super) fn watch_weather(&mut self, time: Timestamp) {
        let mut alarms = std::mem::take(&mut self.state.alarms);
        let (values, facts) = (&self.state.values, &self.state.facts);
        let trends = || self.trends(self.state.closed);
        let batteries = facts.get(Fact::LowBatteries).unwrap_or_default();
        for rule in &self.settings.alarms.rules {
            let above = |value: Option<f64>| value.is_some_and(|it| it > rule.threshold + 1e-9);
            let below = |value: Option<f64>| value.is_some_and(|it| it < rule.threshold - 1e-9);
            let falling = |trend: Option<f64>| above(trend.map(|trend| -trend));
            let is_caused = match rule.alarm {
                Alarm::LowTemperature => below(values.get(Temperature)),
                Alarm::HighTemperature => above(values.get(Temperature)),
                Alarm::TemperatureUp => above(trends().temperature),
                Alarm::TemperatureDown => falling(trends().temperature),
                Alarm::LowPressure => below(values.get(Pressure)),
                Alarm::HighPressure => above(values.get(Pressure)),
                Alarm::PressureUp => above(trends().pressure),
                Alarm::PressureDown => falling(trends().pressure),
                Alarm::RainToday => {
                    let calendar = &self.settings.calendar;
                    above(Some(self.rain_after(calendar.start(calendar.day_closing(time)))))
                }
                Alarm::RainRate => above(values.get(RainRate)),
                Alarm::Raining => self.is_raining(),
                Alarm::Gust => above(values.get(WindGust)),
                Alarm::WindSpeed => above(values.get(WindSpeed)),
                Alarm::SensorContact => facts.get(Fact::ContactLost) == Some("1"),
                Alarm::BatteryLow => !batteries.is_empty(),
                Alarm::DataStopped => false,
                // Its cause, if any, has been noted already in this reading.
                Alarm::Spike
                    if alarms.0.iter().any(|it| it.alarm == rule.alarm && it.seen >= time) =>
                {
                    continue;
                }
                Alarm::Spike => false,
                Alarm::HttpUpload
                | Alarm::DatabaseUpload
                | Alarm::FileUpload
                | Alarm::DataAtRisk
                | Alarm::NewRecord => continue,
            };
            let detail = if rule.alarm == Alarm::BatteryLow { batteries } else { "" };
            alarms.observe(rule, is_caused.then_some(detail), time);
        }
        self.state.alarms = alarms;
    }
}
