//! Taking out provisional values that later readings have overruled.

use super::journal::Journal;
use crate::config::Settings;
use crate::error::Result;
use crate::store::Store;
use crate::weather::fix::Edit;
use crate::weather::pipeline::{State, Withdrawn, tidy};

impl Store {
    /// A correction like any other, except that it is not the owner's and so is not theirs to undo.
    pub(in crate::store) fn withdraw(&self, what: &Withdrawn, settings: &Settings) -> Result<()> {
        let Withdrawn { sensor, times, amount } = what.clone();
        let mut rows = self.finest_rows(times.clone())?;
        let open = self.pipeline_state()?.as_ref().and_then(State::open_row);
        rows.extend(open.filter(|row| times.contains(&row.time)));
        let total: f64 = rows.iter().filter_map(|row| row.values.get(sensor)).sum();
        let value = amount.map(|amount| tidy(total - amount).max(0.0));
        let edit = Edit { sensor, value, rows: times.clone(), doubted: times, is_gap: false };
        Journal::unrecorded(self).edit(&edit, settings)?;
        self.mark_changed()
    }
}
