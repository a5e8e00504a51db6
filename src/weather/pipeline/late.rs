//! What a pipeline needs for records that come after the readings which follow them.

use super::Pipeline;
use super::amounts::tidy;
use super::state::State;
use crate::time::{HOUR, Timestamp};
use crate::weather::Quantity::RainSpan;

impl Pipeline {
    /// Ends the open archive row early, since stored rows follow it.
    pub fn end_interval(&mut self) {
        self.unsaved.archive.extend(self.interval.take());
    }
}

impl State {
    /// Whether a counter has yet to tell of the rain of a silence.
    pub fn awaits_rain(&self, from: Timestamp, to: Timestamp) -> bool {
        self.reached() < to.plus(HOUR) && self.gauge.is_behind(from.plus(-HOUR), to)
    }

    /// Whether rain of unknown days was set aside for a silence that holds this time.
    pub fn has_undated(&self, time: Timestamp) -> bool {
        self.undated.is_some_and(|(_, from, to)| from < time && time <= to.plus(HOUR))
    }

    /// Notes that some of that rain has found its days.
    pub fn date_rain(&mut self, dated: f64) {
        let left = self.undated.map(|(rain, from, to)| (tidy(rain - dated), from, to));
        // Counters and records round differently.
        self.undated = left.filter(|(rain, ..)| *rain > 0.05);
    }

    /// Notes that the open minute's rain fell within so many seconds.
    pub fn narrow_rain(&mut self, seconds: f64) {
        self.gained.set(RainSpan, seconds);
    }

    pub fn note_tip(&mut self, time: Option<Timestamp>) {
        self.last_tip = self.last_tip.max(time);
    }
}
