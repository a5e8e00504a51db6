//! Rain from a table that gives running totals.

use crate::formats::running::{Running, Step, Totals, most_rain};
use crate::time::{HOUR, Timelike, Timestamp, Zone};

/// The longest silence over which a total's rise is still put down to one time.
const LONGEST_GAP: i64 = 6 * HOUR;

#[derive(Default)]
pub struct Gauge {
    running: Running,
    before: Option<(Timestamp, Totals)>,
    /// See [`super::Table::restarts_with_date`].
    pub restarts_with_date: bool,
    /// What a counter last gained in a gap too long to date it, and when the gap began.
    pub undated: Option<(f64, Timestamp)>,
}

impl Gauge {
    /// The rain since the last row that had totals, and that row's time if it is recent.
    pub fn fell(
        &mut self,
        time: Timestamp,
        mut totals: Totals,
        zone: &Zone,
    ) -> Option<(f64, Option<Timestamp>)> {
        totals.today.or(totals.counter)?;
        let before = self.before;
        let step = before.map_or(Step::AfterOutage, |(then, held)| {
            let is_new_date = zone.date(then) != zone.date(time);
            // Where the table does not show when its day's total starts again, that is at one of these.
            let may_reset = is_new_date || matches!(zone.local(time).hour(), 0 | 9 | 10);
            // A counter alone is all that a table with a row a day has.
            let longest = if totals.today.is_some() { LONGEST_GAP } else { 25 * HOUR };
            match time.since(then) as i64 > longest && is_new_date {
                true => Step::AfterOutage,
                false if self.restarts_with_date && is_new_date => Step::NextDay,
                false if self.restarts_with_date => Step::SameDay,
                false if may_reset && totals.today < held.today => Step::NextDay,
                false => Step::SameDay,
            }
        });
        // A total that has started again by the row for midnight is the new day's, and that row
        // closes the old one. So its rain waits for the next row.
        if step == Step::NextDay
            && totals.counter.is_none()
            && time == zone.midnight(zone.date(time))
        {
            totals.today = Some(0.0);
        }
        self.before = Some((time, totals));
        self.undated = before.filter(|_| step == Step::AfterOutage).and_then(|(then, held)| {
            let unseen = totals.counter? - held.counter? - totals.today.unwrap_or(0.0);
            (unseen > 0.3).then_some((unseen, then))
        });
        let since = before.map(|(then, _)| then).filter(|_| step != Step::AfterOutage);
        let hours = since.map_or(24.0, |then| time.since(then) / HOUR as f64);
        Some((self.running.gain(totals, step, most_rain(hours))?, since))
    }
}
