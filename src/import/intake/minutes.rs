//! Completing the week of minutes, in which Cumulus keeps only its main sensors.

use std::collections::BTreeSet;

use crate::time::MINUTE;
use crate::weather::{Nature, Row, Sensor};

/// Seconds by which the minutes may outlast the log's last row, if its interval is shorter.
const LEAST_HOLD: i64 = 15 * MINUTE;

#[derive(Default)]
pub struct Minutes {
    pub rows: Vec<Row>,
    /// The sensors that the minutes have of their own.
    own: BTreeSet<Sensor>,
}

impl Minutes {
    pub fn new(rows: Vec<Row>) -> Self {
        let own = rows.iter().flat_map(|row| row.values.iter()).map(|(it, _)| it).collect();
        Self { rows, own }
    }

    /// Takes what only the log has: a level holds until the next row, and an amount counts once.
    pub fn complete(&mut self, logged: &Row) {
        let end = logged.time.plus(i64::from(logged.seconds).max(LEAST_HOLD));
        if self.rows.first().is_none_or(|first| end < first.time) {
            return;
        }
        let index = |time| self.rows.partition_point(|row| row.time < time);
        let (first, last) = (index(logged.time), index(end));
        let is_within = self.rows[0].time <= logged.time;
        for (sensor, value) in logged.values.iter().filter(|(it, _)| !self.own.contains(it)) {
            if sensor.quantity.nature() == Nature::Level {
                self.rows[first..last].iter_mut().for_each(|row| row.values.set(sensor, value));
            } else if let Some(row) = self.rows.get_mut(first).filter(|_| is_within) {
                row.values.set(sensor, value + row.values.get(sensor).unwrap_or(0.0));
            }
        }
    }
}
