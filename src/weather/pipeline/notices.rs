//! What the owner should look into: sensors that are stuck, and rain that belongs to no day.

use serde::{Deserialize, Serialize};

use super::Pipeline;
use crate::time::{DAY, HOUR, Timestamp};
use crate::units::{Measure, fixed};
use crate::weather::{Sensor, Values};

/// Seconds between two readings beyond which nobody knows what the sensor did.
const LONGEST_WAIT: i64 = 3 * HOUR;
/// Seconds for which rain of unknown days is mentioned.
const UNDATED_SECONDS: i64 = 3 * DAY;

/// Each watched sensor's value, when it was last heard, and the seconds that it has repeated it for.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Repeats(Vec<(Sensor, f64, Timestamp, i64)>);

impl Repeats {
    pub fn hear(&mut self, reading: &Values, time: Timestamp) {
        for (sensor, value) in reading.iter().filter(|(it, _)| it.quantity.rules().stuck.is_some())
        {
            match self.0.binary_search_by_key(&sensor, |(sensor, ..)| *sensor) {
                Ok(index) => {
                    let (_, before, heard, seconds) = self.0[index];
                    let wait = (time.seconds() - heard.seconds()).clamp(0, LONGEST_WAIT);
                    let seconds = if value == before { seconds + wait } else { 0 };
                    self.0[index] = (sensor, value, time, seconds);
                }
                Err(index) => self.0.insert(index, (sensor, value, time, 0)),
            }
        }
    }
}

impl Pipeline {
    /// A sentence for each thing that is amiss, with what to do about it.
    pub fn notices(&self, now: Timestamp) -> Vec<String> {
        let (units, zone) = (&self.settings.units, self.settings.zone());
        let shown = |value: f64, measure: Measure| {
            let number = fixed(units.show(measure, value), units.places(measure));
            format!("{number} {}", units.label(measure)).trim_end().to_owned()
        };
        let mut notices = Vec::new();
        for (sensor, value, heard, seconds) in self.state.repeats.0.iter().copied() {
            let days = sensor.quantity.rules().stuck.and_then(|days| days(value));
            let limit = days.map(|days| days * DAY).filter(|limit| seconds >= *limit);
            if let Some(limit) = limit.filter(|_| now <= heard.plus(LONGEST_WAIT)) {
                notices.push(format!(
                    "{sensor} seems stuck: it has been {} for over {} hours. It is still recorded. \
                     Check the sensor and its battery, and remove wrong values with `webtag fix drop`",
                    shown(value, sensor.measure()),
                    limit / HOUR,
                ));
            }
        }
        notices.extend(self.state.gauge.stuck(now).map(|total| {
            format!(
                "the station's rain total is stuck at {}, so rain is taken from its other counters. \
                 Clear that total on the console",
                shown(total, Measure::Rain)
            )
        }));
        let undated = self.state.undated.filter(|(.., to)| now <= to.plus(UNDATED_SECONDS));
        notices.extend(undated.map(|(rain, from, to)| {
            format!(
                "{} of rain fell between {} and {}, while the station was not heard. Its days are \
                 unknown, so it is in no total: give it to them with `webtag fix rain DATE AMOUNT`",
                shown(rain, Measure::Rain),
                zone.date(from),
                zone.date(to.plus(-1)),
            )
        }));
        notices
    }
}
