//! Gathers minutes into an archive row.

use super::amounts::tidy;
use super::intake::higher;
use crate::time::Timestamp;
use crate::weather::Quantity::{Rain, RainSpan, WindGust};
use crate::weather::{Nature, Row};

/// The rows since the last archive row, as one: their last levels, their highest gust, and their
/// amounts added up.
#[derive(Debug, Clone, Default)]
pub struct Interval(Option<Row>);

impl Interval {
    pub fn add(&mut self, row: &Row) {
        let mut sum = row.clone();
        if let Some(before) = &self.0 {
            sum.seconds = sum.seconds.saturating_add(before.seconds);
            sum.values.set(WindGust, higher(row.values.get(WindGust), before.values.get(WindGust)));
            for (sensor, amount) in before.values.iter() {
                if sensor.quantity.nature() == Nature::Amount {
                    sum.values.set(sensor, amount + row.values.get(sensor).unwrap_or(0.0));
                }
            }
            sum.values.set(Rain, sum.values.get(Rain).map(tidy));
            let reach = before.rain_span().map(|span| span + row.time.since(before.time) as i64);
            let span = reach.max(row.rain_span()).filter(|span| *span > sum.seconds.into());
            sum.values.set(RainSpan, span.map(|span| span as f64));
        }
        self.0 = Some(sum);
    }

    pub fn end(&self) -> Option<Timestamp> {
        self.0.as_ref().map(|row| row.time)
    }

    pub fn lasts(&self, seconds: i64) -> bool {
        self.0.as_ref().is_some_and(|row| i64::from(row.seconds) >= seconds)
    }

    pub fn take(&mut self) -> Option<Row> {
        self.0.take()
    }
}
