//! Gathers minutes into an archive row.

use super::amounts::tidy;
use super::intake::higher;
use crate::time::{MINUTE, Timestamp};
use crate::weather::Quantity::{Rain, RainSpan, WindGust};
use crate::weather::{Nature, Row};

/// The rows since the last archive row, as one: their last levels, their highest gust, and their
/// amounts added up.
#[derive(Debug, Clone, Default)]
pub struct Interval {
    row: Option<Row>,
    /// Whether its gust is known to have blown within it.
    has_own_gust: bool,
}

impl Interval {
    /// `memory` is the seconds that the row's peak gust looks back, or 0 for a logger's own peak.
    pub fn add(&mut self, row: &Row, memory: i64) {
        let mut sum = row.clone();
        if let Some(before) = &self.row {
            sum.seconds = sum.seconds.saturating_add(before.seconds);
            // A peak that looks back past the start may be the row before's. If it is this row's,
            // the next peak has it too.
            let is_kept = self.has_own_gust || row.values.get(WindGust).is_none();
            let earlier = before.values.get(WindGust).filter(|_| is_kept);
            sum.values.set(WindGust, higher(row.values.get(WindGust), earlier));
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
        self.has_own_gust = i64::from(row.seconds) > MINUTE || i64::from(sum.seconds) >= memory;
        self.row = Some(sum);
    }

    pub fn end(&self) -> Option<Timestamp> {
        self.row.as_ref().map(|row| row.time)
    }

    pub fn lasts(&self, seconds: i64) -> bool {
        self.row.as_ref().is_some_and(|row| i64::from(row.seconds) >= seconds)
    }

    pub fn take(&mut self) -> Option<Row> {
        self.row.take()
    }
}
