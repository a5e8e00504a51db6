//! A spike filter that lets a real front through, and second thoughts about what it let through.
//!
//! A value with no recent one to be held against is used at once, but is provisional: if the
//! readings after it agree on something far from it, it is withdrawn.

use serde::{Deserialize, Serialize};

use crate::config::pipeline::Limits;
use crate::time::{MINUTE, Timestamp};
use crate::units::Measure;
use crate::weather::{Sensor, Values};

/// A jump is real once so many readings agree, over at least so many seconds: a console repeats
/// one bad value until its sensor next reports.
const WITNESSES: u32 = 3;
const WITNESS_SECONDS: f64 = 30.0;
/// The believable step grows by its own size in each such time without a reading.
const STEP_SECONDS: f64 = 30.0 * MINUTE as f64;
/// Seconds for which a value stays provisional, even if readings agree with it.
pub const PROBATION: i64 = 10 * MINUTE;
/// Steps from one reading to the next that no front explains.
const ODD_STEPS: f64 = 2.0;
pub const DISAGREED: &str = "later readings disagree with it";

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Spikes {
    /// Those that are not believed yet, and those that are believed for now.
    jumps: Vec<Jump>,
    provisional: Vec<Jump>,
    /// The time of a provisional reading that the one in hand is far from, in any sensor.
    #[serde(skip)]
    disputed: Option<Timestamp>,
}

/// A sensor that has left its last good value, or had none.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Jump {
    sensor: Sensor,
    value: f64,
    since: Timestamp,
    witnesses: u32,
    from: Option<f64>,
}

pub enum Judgement {
    Good,
    Spike,
    /// Good, unlike this value that the sensor has had since this time.
    Overrules(f64, Timestamp),
}

impl Spikes {
    pub fn has_provisional(&self) -> bool {
        !self.provisional.is_empty()
    }

    /// Looks over a whole reading before its values are judged. Returns whether it makes nonsense
    /// of a provisional one.
    pub fn dispute(&mut self, values: &Values, time: Timestamp, rules: &Limits) -> bool {
        self.provisional.retain(|it| it.witnesses < WITNESSES || time < it.since.plus(PROBATION));
        let is_far = |held: &&Jump| {
            let quantity = held.sensor.quantity;
            let value = values.get(held.sensor).filter(|it| quantity.limits(rules).contains(it));
            let most = quantity.step(rules).map(|step| ODD_STEPS * step);
            value.zip(most).is_some_and(|(value, most)| (value - held.value).abs() > most)
        };
        self.disputed = self.provisional.iter().find(is_far).map(|held| held.since);
        self.disputed.is_some()
    }

    /// Judges a value, given the sensor's `last` good one.
    pub fn judge(
        &mut self,
        sensor: Sensor,
        value: f64,
        time: Timestamp,
        last: Option<(f64, Timestamp)>,
        rules: &Limits,
    ) -> Judgement {
        let Some(step) = sensor.quantity.step(rules).filter(|_| rules.spike_filter) else {
            return Judgement::Good;
        };
        let (earlier, held) = (take(&mut self.jumps, sensor), take(&mut self.provisional, sensor));
        let new = Jump { sensor, value, since: time, witnesses: 1, from: last.map(|it| it.0) };
        let Some((good, heard)) = last else { return self.admit(new) };
        let is_near = |other: f64| (value - other).abs() <= step;
        let borne_out = |jump: Jump| Jump { value, witnesses: jump.witnesses + 1, ..jump };
        if is_near(good) {
            self.provisional.extend(held.map(borne_out));
            return Judgement::Good;
        }
        if (value - good).abs() <= step * (1.0 + time.since(heard) / STEP_SECONDS) {
            return self.admit(new);
        }
        let jump = earlier.filter(|jump| is_near(jump.value)).map_or(new, borne_out);
        let is_front = jump.witnesses >= WITNESSES && time.since(jump.since) >= WITNESS_SECONDS;
        if let Some(held) = held {
            let is_back = held.from.is_some_and(is_near);
            let is_odd = (value - good).abs() > ODD_STEPS * step
                || self.disputed == Some(held.since)
                || (is_back && held.witnesses < WITNESSES);
            // The reading before the provisional one is a witness too.
            if is_odd && (is_front || jump.witnesses + u32::from(is_back) > held.witnesses) {
                if !is_back {
                    self.admit(Jump { since: time, from: held.from, ..jump });
                }
                return Judgement::Overrules(good, held.since);
            }
        }
        if is_front {
            return self.admit(Jump { since: time, ..jump });
        }
        self.jumps.push(jump);
        self.provisional.extend(held);
        Judgement::Spike
    }

    fn admit(&mut self, jump: Jump) -> Judgement {
        // A lull says nothing against the gust before it.
        if !matches!(jump.sensor.measure(), Measure::Wind | Measure::WindAverage) {
            self.provisional.push(jump);
        }
        Judgement::Good
    }
}

fn take(jumps: &mut Vec<Jump>, sensor: Sensor) -> Option<Jump> {
    jumps.iter().position(|jump| jump.sensor == sensor).map(|index| jumps.swap_remove(index))
}
