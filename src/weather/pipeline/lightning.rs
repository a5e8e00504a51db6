//! The last lightning strike, which is shown until the next however long that takes.

use super::Pipeline;
use crate::weather::Quantity::{LightningDistance, LightningStrikes};
use crate::weather::{Fact, Reading};

impl Pipeline {
    /// Notes a strike for a station that only counts them. Call it before the reading is taken.
    pub(super) fn note_lightning(&mut self, reading: &Reading) {
        let counted = self.state.last(LightningStrikes).map(|(_, time)| time.seconds());
        let facts = &mut self.state.facts;
        if let Some(distance) = reading.values.get(LightningDistance) {
            facts.set(Fact::LastLightningDistance, distance);
        }
        if reading.values.get(LightningStrikes) > Some(0.0) {
            // A Tempest tells of a strike at once, and counts it in its next report.
            let known = facts.get(Fact::LastLightning).and_then(|time| time.parse().ok());
            let is_told = counted.is_some() && known > counted;
            if !is_told && reading.facts.get(Fact::LastLightning).is_none() {
                facts.set(Fact::LastLightning, reading.time.seconds());
            }
        }
    }
}
