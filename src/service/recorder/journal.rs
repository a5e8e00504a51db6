//! Live readings as the station sent them, kept while their times may have to change.

use std::collections::VecDeque;

use crate::time::{MINUTE, Timestamp};
use crate::weather::{Nature, Quantity, Reading};

/// Readings that are kept one by one. After those, each minute's are joined.
const UNJOINED: usize = 500;
/// A week of minutes, in about 5 MB.
const MOST: usize = 10_080;

/// Oldest first. The pipeline has had the first few; the rest are owed to it.
#[derive(Default)]
pub struct Journal {
    readings: VecDeque<Reading>,
    given: usize,
}

impl Journal {
    pub fn owed(&self) -> usize {
        self.readings.len() - self.given
    }

    /// The time of the first reading that is owed.
    pub fn next_time(&self) -> Option<Timestamp> {
        self.readings.get(self.given).map(|reading| reading.time)
    }

    pub fn is_full(&self) -> bool {
        self.readings.len() > MOST
    }

    /// Keeps a reading that is still owed.
    pub fn hold(&mut self, reading: Reading) {
        self.push(reading, self.given);
    }

    /// Keeps a reading that the pipeline has had, when none is owed.
    pub fn note(&mut self, reading: Reading) {
        self.push(reading, 0);
        self.given = self.readings.len();
    }

    /// The next reading that is owed, unless it is after `until`.
    pub fn give(&mut self, until: Timestamp) -> Option<Reading> {
        let next = self.readings.get(self.given).filter(|reading| reading.time <= until)?;
        self.given += 1;
        Some(next.clone())
    }

    pub fn forget_given(&mut self) {
        self.readings.drain(..std::mem::take(&mut self.given));
        if self.readings.is_empty() {
            self.readings.shrink_to_fit();
        }
    }

    /// Moves every reading by so many milliseconds, and owes them all again.
    pub fn shift(&mut self, millis: i64) {
        self.given = 0;
        for reading in &mut self.readings {
            reading.time = Timestamp::from_millis(reading.time.millis() + millis);
        }
    }

    /// Adds a reading, or joins it to one of its minute that is not among the first `fixed`.
    fn push(&mut self, reading: Reading, fixed: usize) {
        let minute = reading.time.ceil(MINUTE);
        let open = (fixed.max(UNJOINED)..self.readings.len()).rev();
        let earlier = open
            .take_while(|index| self.readings[*index].time.ceil(MINUTE) == minute)
            .find(|index| self.readings[*index].beside == reading.beside);
        let earlier = earlier.and_then(|index| self.readings.remove(index));
        self.readings.push_back(earlier.into_iter().fold(reading, join));
    }
}

/// The later reading, with the earlier one's amounts, its gust, and whatever only it has.
fn join(mut later: Reading, mut earlier: Reading) -> Reading {
    for (sensor, before) in earlier.values.iter() {
        let is_peak = [Quantity::WindLatest, Quantity::WindGust].contains(&sensor.quantity);
        let joined = match later.values.get(sensor) {
            None => before,
            Some(now) if sensor.quantity.nature() == Nature::Amount => before + now,
            Some(now) if is_peak => before.max(now),
            Some(now) => now,
        };
        later.values.set(sensor, joined);
    }
    earlier.facts.merge(&later.facts);
    Reading { facts: earlier.facts, ..later }
}

#[test]
fn a_long_wait_costs_one_reading_a_minute_and_keeps_the_rain_and_the_gust() {
    let mut journal = Journal::default();
    for step in 1..=6000 {
        let gust = if step == 4001 { 30.0 } else { 5.0 };
        let values = [(Quantity::Rain, 0.5), (Quantity::WindLatest, gust)].into_iter().collect();
        journal.hold(Reading { values, ..Reading::new(Timestamp::from_seconds(step * 3)) });
    }
    assert_eq!(journal.owed(), UNJOINED + 275);
    let all: Vec<_> = std::iter::from_fn(|| journal.give(Timestamp::MAX)).collect();
    let each = |quantity: Quantity| all.iter().filter_map(move |it| it.values.get(quantity));
    assert_eq!(each(Quantity::Rain).sum::<f64>(), 3000.0);
    assert_eq!(each(Quantity::WindLatest).fold(0.0, f64::max), 30.0);
}
