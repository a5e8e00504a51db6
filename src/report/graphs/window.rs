//! The rows that a chart's points come from.

use std::collections::BTreeSet;

use crate::config::Settings;
use crate::time::{Calendar, DAY, HOUR, Rollover, Timestamp};
use crate::weather::{Quantity, Row, Sensor, Snapshot};

/// Rows, oldest first, that can be walked once for each series.
pub trait Rows<'a>: DoubleEndedIterator<Item = &'a Row> + Clone {}

impl<'a, T: DoubleEndedIterator<Item = &'a Row> + Clone> Rows<'a> for T {}

/// The rows from one instant on.
pub struct Window<R> {
    from: Timestamp,
    /// They start earlier, so that a running total has the whole of its first day.
    rows: R,
}

/// `GraphHours` of minute rows.
pub fn recent(snapshot: &Snapshot) -> Window<impl Rows<'_>> {
    let from = snapshot.now.plus(-i64::from(snapshot.settings.graphs.hours) * HOUR);
    Window::new(from, snapshot.recent.since(Window::first_needed(from)))
}

impl Window<()> {
    /// The time of the oldest row that a window from this instant needs.
    pub fn first_needed(from: Timestamp) -> Timestamp {
        from.plus(-DAY - HOUR)
    }
}

impl<'a, R: Rows<'a>> Window<R> {
    pub fn new(from: Timestamp, rows: R) -> Self {
        Self { from, rows }
    }

    fn shown(&self) -> impl Iterator<Item = &'a Row> {
        self.rows.clone().skip_while(|row| row.time < self.from)
    }

    pub(super) fn levels(&self, sensor: Sensor) -> impl Iterator<Item = (Timestamp, f64)> {
        self.shown().filter_map(move |row| Some((row.time, row.values.get(sensor)?)))
    }

    pub(super) fn has(&self, sensor: Sensor) -> bool {
        let mut newest_first = self.rows.clone().rev().take_while(|row| row.time >= self.from);
        newest_first.any(|row| row.values.get(sensor).is_some())
    }

    /// The sensors past the core ones that have a value.
    pub(super) fn extra_sensors(&self) -> BTreeSet<Sensor> {
        let mut found = BTreeSet::new();
        let mut before: &[(Sensor, f64)] = &[];
        for others in self.shown().map(|row| row.values.others()) {
            // Nearly every row has the sensors of the one before.
            if !others.iter().map(|it| it.0).eq(before.iter().map(|it| it.0)) {
                found.extend(others.iter().map(|it| it.0));
            }
            before = others;
        }
        found
    }

    /// An amount since each day's rollover, or new snow since the hour at which it is measured.
    pub fn running_total(
        &self,
        settings: &Settings,
        sensor: Sensor,
    ) -> impl Iterator<Item = (Timestamp, f64)> {
        let mut calendar: Calendar = settings.calendar.clone();
        if sensor.quantity == Quantity::Snowfall {
            let minutes = settings.station.snow_depth_hour * 60;
            calendar.rollover = Rollover { minutes, later_in_summer: false };
        }
        let (mut total, mut day_end) = (0.0, Timestamp::MIN);
        let totals = self.rows.clone().filter_map(move |row| {
            if row.time > day_end {
                (total, day_end) = (0.0, calendar.end(calendar.day_closing(row.time)));
            }
            total += row.values.get(sensor)?;
            Some((row.time, total))
        });
        totals.filter(|(time, _)| *time >= self.from)
    }
}
