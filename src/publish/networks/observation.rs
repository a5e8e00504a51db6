//! What a network is told of one instant.

use crate::time::{HOUR, Timestamp};
use crate::weather::{Quantity, Rainfall, Row, Snapshot, Values};

/// In base units.
pub struct Observation {
    pub time: Timestamp,
    pub values: Values,
    /// Networks count days from midnight, whatever the station's rollover.
    pub rain_today: Option<f64>,
    /// Rain since the last observation was due.
    pub rain_in_interval: Option<f64>,
    /// The mean speed and bearing over two minutes.
    pub two_minute_wind: (Option<f64>, Option<f64>),
}

impl Observation {
    pub fn latest(snapshot: &Snapshot, interval: i64) -> Option<Self> {
        let current = &snapshot.current;
        let time = current.time.filter(|_| !current.values.is_empty())?;
        // Whole minutes, so that one interval starts where the last ended.
        let minute = snapshot.recent.last().map_or(time, |row| row.time);
        Some(Self {
            time,
            values: current.values.clone(),
            rain_today: current.rain_since_midnight,
            rain_in_interval: rain(snapshot, minute.plus(-interval), minute),
            two_minute_wind: (
                current.wind.average(time.plus(-120)),
                current.wind.bearing(time.plus(-120)),
            ),
        })
    }

    pub fn logged(row: &Row, snapshot: &Snapshot) -> Self {
        let (time, zone, mut values) = (row.time, snapshot.settings.zone(), row.values.clone());
        values.set(Quantity::RainHour, rain(snapshot, time.plus(-HOUR), time));
        let rain_today = rain(snapshot, zone.midnight(zone.date(time)), time);
        Self { time, values, rain_today, rain_in_interval: None, two_minute_wind: (None, None) }
    }
}

fn rain(snapshot: &Snapshot, after: Timestamp, until: Timestamp) -> Option<f64> {
    let rows = snapshot.recent.since(after.plus(1)).take_while(|row| row.time <= until);
    // Networks take these as rates, so rain from a longer silence is left out.
    let longest = (until.since(after) as i64).max(Rainfall::LONGEST_FOR_RATE);
    let timed = |row: &Row| {
        row.values
            .get(Quantity::Rain)
            .map(|rain| if row.rain_span() > Some(longest) { 0.0 } else { rain })
    };
    rows.filter_map(timed).reduce(|sum, rain| sum + rain)
}
