//! Four kinds of station, and what each sends of the true weather.

use std::rc::Rc;

use super::super::rig::Logger;
use super::truth::{LEVELS, Truth};
use crate::time::{DAY, Timestamp};
use crate::weather::Quantity::*;
use crate::weather::{Logged, Reading, Values};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    /// A counter, a clock and a logger, like a Davis.
    Console,
    /// A counter, and a logger with no clock, like a Fine Offset.
    Usb,
    /// A counter and no logger, like an Ecowitt. Some send their time.
    Uploader { has_clock: bool },
    /// The rain since its last packet, and its time, like a Tempest.
    Hub,
}

#[derive(Clone)]
pub struct Station {
    pub kind: Kind,
    pub truth: Rc<Truth>,
    /// Seconds between its logger's records.
    pub interval: i64,
    pub installed: Timestamp,
}

impl Station {
    pub fn has_logger(&self) -> bool {
        matches!(self.kind, Kind::Console | Kind::Usb)
    }

    /// A sound reading, whose packet covers `seconds` and whose counter was 0 at `zero` mm.
    pub fn live(&self, time: Timestamp, seconds: i64, zero: f64) -> Values {
        let mut values = self.levels(time);
        match self.kind {
            Kind::Hub => values.set(Rain, tenths(self.truth.rain(time.plus(-seconds), time))),
            _ => values.set(RainCounter, tenths(self.truth.counter(time) - zero)),
        }
        values
    }

    fn levels(&self, time: Timestamp) -> Values {
        LEVELS.into_iter().map(|it| (it, self.truth.level(it, time))).collect()
    }
}

impl Logger for Station {
    fn time(&self, true_time: Timestamp) -> Option<Timestamp> {
        (!matches!(self.kind, Kind::Usb | Kind::Uploader { has_clock: false })).then_some(true_time)
    }

    fn records(
        &self,
        after: Option<Timestamp>,
        true_time: Timestamp,
        now: Timestamp,
    ) -> Vec<Reading> {
        let is_counted_back = self.kind == Kind::Usb;
        let error = if is_counted_back { now.seconds() - true_time.seconds() } else { 0 };
        let oldest = self.installed.max(true_time.plus(-20 * DAY)).ceil(self.interval);
        let first = oldest.max(after.unwrap_or(oldest).plus(-error).floor(self.interval));
        let times = (1..).map(|step| first.plus(step * self.interval));
        let record = |time: Timestamp| {
            let mut values = self.levels(time);
            values.set(Rain, tenths(self.truth.rain(time.plus(-self.interval), time)));
            let logged =
                Logged { seconds: self.interval as u32, is_counted_back, ..Logged::default() };
            Reading { values, logged: Some(Box::new(logged)), ..Reading::new(time.plus(error)) }
        };
        times.take_while(|time| self.has_logger() && *time <= true_time).map(record).collect()
    }
}

fn tenths(millimetres: f64) -> f64 {
    (millimetres * 10.0).round() / 10.0
}
