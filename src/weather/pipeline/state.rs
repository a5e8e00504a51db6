//! What the pipeline remembers between readings, and across a restart.

use serde::{Deserialize, Serialize};

use super::gauge::Gauge;
use super::notices::Repeats;
use super::quality::Quality;
use super::rain::Undated;
use super::snow::{Smoothed, Snow};
use super::top_gust::TopGust;
use crate::config::Settings;
use crate::time::{HOUR, MINUTE, Timestamp};
use crate::weather::{Alarms, Facts, Nature, Quantity, Row, Sensor, Values};

/// The slowest pace of readings that still makes an unbroken record.
const SLOWEST_PACE: i64 = 3 * HOUR;

/// Saved as JSON. A field that an older release did not save takes its default.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct State {
    /// When the last reading came.
    pub(super) time: Option<Timestamp>,
    /// Seconds between the last two readings.
    pub(super) pace: Option<i64>,
    /// Whether the last reading was a logger's record.
    pub(super) is_logged: bool,
    /// The time of the last row.
    pub(super) closed: Timestamp,
    /// What each sensor last said, and when. An amount is held as 0.
    pub(super) heard: Vec<(Sensor, f64, Timestamp)>,
    /// Measured and derived values at `time`.
    pub(super) values: Values,
    /// The amounts gained in the open minute, and its `RainSpan`.
    pub(super) gained: Values,
    pub(super) last_tip: Option<Timestamp>,
    pub(super) quality: Quality,
    pub(super) gauge: Gauge,
    pub(super) undated: Option<Undated>,
    pub(super) top_gust: TopGust,
    pub(super) repeats: Repeats,
    pub(super) snow: Snow,
    pub(super) smoothed: Vec<Smoothed>,
    pub(super) facts: Facts,
    pub(super) alarms: Alarms,
}

/// What another program knew at `time`, beyond its rows.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Handover {
    pub time: Timestamp,
    pub facts: Facts,
    pub snow_depths: Values,
}

impl Default for State {
    fn default() -> Self {
        Self {
            time: None,
            pace: None,
            is_logged: false,
            closed: Timestamp::MIN,
            heard: Vec::new(),
            values: Values::new(),
            gained: Values::new(),
            last_tip: None,
            quality: Quality::default(),
            gauge: Gauge::default(),
            undated: None,
            top_gust: TopGust::default(),
            repeats: Repeats::default(),
            snow: Snow::default(),
            smoothed: Vec::new(),
            facts: Facts::default(),
            alarms: Alarms::default(),
        }
    }
}

impl State {
    /// As much as a stored row tells: for a past time, or after an import.
    pub fn after(row: &Row, last_tip: Option<Timestamp>) -> Self {
        Self {
            time: Some(row.time),
            pace: Some(row.seconds.into()),
            closed: row.time,
            values: row
                .values
                .iter()
                .filter(|(sensor, _)| sensor.quantity != Quantity::RainSpan)
                .map(|(sensor, value)| (sensor, held(sensor, value)))
                .collect(),
            last_tip,
            ..Self::default()
        }
    }

    pub fn take_over(&mut self, handover: Handover) {
        (self.facts, self.snow) = (handover.facts, Snow(handover.snow_depths));
    }

    /// The time of the last reading or row, whichever is later.
    pub fn reached(&self) -> Timestamp {
        self.time.map_or(self.closed, |time| time.max(self.closed))
    }

    /// The end of the minute that has a reading and no row yet.
    pub(super) fn open_minute(&self) -> Option<Timestamp> {
        self.time.filter(|time| *time > self.closed).map(|time| time.ceil(MINUTE))
    }

    /// Seconds of silence after which the station has stopped. One that always reports every half
    /// hour has not stopped after twenty minutes.
    pub(super) fn patience(&self, settings: &Settings) -> i64 {
        let pace = self.pace.filter(|pace| *pace <= SLOWEST_PACE).unwrap_or(0);
        settings.pipeline.sensor_seconds.max(pace + pace / 2)
    }

    /// A sensor's last good value, and when it came.
    pub(super) fn last(&self, sensor: impl Into<Sensor>) -> Option<(f64, Timestamp)> {
        let (_, value, time) = self.heard[self.position(sensor.into()).ok()?];
        Some((value, time))
    }

    pub(super) fn hear(&mut self, sensor: Sensor, value: f64, time: Timestamp) {
        let entry = (sensor, held(sensor, value), time);
        match self.position(sensor) {
            Ok(index) => self.heard[index] = entry,
            Err(index) => self.heard.insert(index, entry),
        }
    }

    /// The values of the sensors heard from at or after `time`.
    pub(super) fn heard_since(&self, time: Timestamp) -> Values {
        let fresh = self.heard.iter().filter(|(.., heard)| *heard >= time);
        fresh.map(|(sensor, value, _)| (*sensor, *value)).collect()
    }

    /// Puts a correction into the last reading.
    pub fn correct(&mut self, sensor: Sensor, value: Option<f64>) {
        if sensor.quantity.nature() == Nature::Level {
            self.values.set(sensor, value);
            // The next reading is then judged afresh, and not against the wrong value.
            self.heard.retain(|(heard, ..)| *heard != sensor);
        } else if self.open_minute().is_some() {
            self.gained.set(sensor, value);
        }
    }

    /// When the gauge last tipped, which a correction may change.
    pub fn last_tip_mut(&mut self) -> &mut Option<Timestamp> {
        &mut self.last_tip
    }

    /// The reading of the open minute, as a row that has not lasted any time yet.
    pub fn open_row(&self) -> Option<Row> {
        let mut values = self.values.clone();
        self.gained.iter().for_each(|(sensor, amount)| values.set(sensor, amount));
        values.set(Quantity::RainCounter, None);
        self.open_minute().and(self.time).map(|time| Row { time, seconds: 0, values })
    }

    fn position(&self, sensor: Sensor) -> Result<usize, usize> {
        self.heard.binary_search_by_key(&sensor, |(sensor, ..)| *sensor)
    }
}

fn held(sensor: Sensor, value: f64) -> f64 {
    if sensor.quantity.nature() == Nature::Amount { 0.0 } else { value }
}
