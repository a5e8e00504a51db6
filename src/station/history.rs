//! Where the readings of an outage can be had afterwards: a maker's cloud, or a memory card.

use std::ops::Range;

use crate::config::Settings;
use crate::error::Result;
use crate::time::Timestamp;
use crate::weather::Quantity::*;
use crate::weather::pipeline::{rain_counters, tidy};
use crate::weather::{Logged, Reading};

pub trait History: Send {
    /// For messages, such as "Ecowitt's cloud".
    fn name(&self) -> &'static str;

    /// The most seconds that one request may ask for.
    fn page_seconds(&self) -> i64;

    /// Whether the station's live readings have a running total of rain, which has then told of
    /// the outage's rain already.
    fn station_has_counter(&self) -> bool {
        true
    }

    /// Oldest first, at least the records that overlap a span. Each is `logged`, and has the `Rain`
    /// of its own interval.
    fn records(
        &mut self,
        span: Range<Timestamp>,
        settings: &Settings,
        now: Timestamp,
    ) -> Result<Vec<Reading>>;
}

/// A reading as the record of the seconds before it. Its latest wind is the interval's gust.
pub fn as_record(mut reading: Reading, seconds: u32) -> Reading {
    let (values, mut logged) = (&mut reading.values, Logged { seconds, ..Logged::default() });
    logged.highs.set(WindGust, values.get(WindLatest));
    values.set(WindGust, values.get(WindLatest));
    values.set(WindAverageBearing, values.get(WindBearing));
    Reading { logged: Some(Box::new(logged)), ..reading }
}

/// Puts in place of each record's running total what it gained. Rain that fell while the source
/// itself heard nothing belongs to no one record, and is left to the station's live counter.
pub fn gains(records: &mut [Reading]) {
    let mut last: Option<(Timestamp, f64)> = None;
    for index in 0..records.len() {
        let next = records.get(index + 1).and_then(|it| it.values.get(RainCounter));
        let Reading { time, values, logged, .. } = &mut records[index];
        let total = values.get(RainCounter);
        rain_counters().for_each(|counter| values.set(counter, None));
        let Some(total) = total else { continue };
        // A total that leaves and comes straight back was misread.
        let is_glitch = last.zip(next).is_some_and(|((_, before), after)| {
            before <= after && !(before..=after).contains(&total)
        });
        let seconds = logged.as_ref().map_or(0.0, |it| f64::from(it.seconds));
        let before = last.filter(|(then, _)| time.since(*then) <= 3.0 * seconds);
        values.set(
            Rain,
            before.map(|(_, before)| match total - before {
                _ if is_glitch => 0.0,
                gain @ 0.0.. => tidy(gain),
                // It was cleared for a new year, or else the owner has typed in a lower one.
                _ if total < before / 2.0 && total <= 5.0 => total,
                _ => 0.0,
            }),
        );
        if !is_glitch {
            last = Some((*time, total));
        }
    }
}

#[test]
fn totals_become_rain_through_a_glitch_a_new_year_and_a_hole() {
    let totals =
        [(0, 600.0), (1, 600.4), (2, 0.0), (3, 600.6), (4, 0.2), (5, 0.4), (50, 9.0), (51, 9.2)];
    let mut records = totals.map(|(step, total)| {
        let values = [(RainCounter, total)].into_iter().collect();
        as_record(Reading { values, ..Reading::new(Timestamp::from_seconds(step * 300)) }, 300)
    });
    gains(&mut records);
    let expected = [None, Some(0.4), Some(0.0), Some(0.2), Some(0.2), Some(0.2), None, Some(0.2)];
    assert_eq!(records.map(|it| it.values.get(Rain)), expected);
}
