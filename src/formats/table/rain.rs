//! Rain from a table that gives running totals.

use crate::formats::running::{Running, Step, Totals, most_rain};
use crate::time::{HOUR, Timelike, Timestamp, Zone};

/// The longest silence over which a total's rise is still put down to one time.
const LONGEST_GAP: i64 = 6 * HOUR;

#[derive(Default)]
pub struct Gauge {
    running: Running,
    before: Option<(Timestamp, Totals)>,
}

impl Gauge {
    /// The rain since the last row that had totals, and that row's time if it is recent.
    pub fn fell(
        &mut self,
        time: Timestamp,
        totals: Totals,
        zone: &Zone,
    ) -> Option<(f64, Option<Timestamp>)> {
        totals.today.or(totals.counter)?;
        let before = self.before.replace((time, totals));
        let step = before.map_or(Step::AfterOutage, |(then, held)| {
            let is_new_date = zone.date(then) != zone.date(time);
            // The table does not say when its day's total starts again, but that is at one of these.
            let may_reset = is_new_date || matches!(zone.local(time).hour(), 0 | 9 | 10);
            match time.since(then) as i64 > LONGEST_GAP && is_new_date {
                true => Step::AfterOutage,
                false if may_reset && totals.today < held.today => Step::NextDay,
                false => Step::SameDay,
            }
        });
        let since = before.map(|(then, _)| then).filter(|_| step != Step::AfterOutage);
        let hours = since.map_or(24.0, |then| time.since(then) / HOUR as f64);
        Some((self.running.gain(totals, step, most_rain(hours))?, since))
    }
}
