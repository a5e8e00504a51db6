//! Adding an offset to a sensor's values, or multiplying them.

use super::journal::Journal;
use crate::config::Settings;
use crate::error::Result;
use crate::time::{MINUTE, Timestamp};
use crate::weather::fix::{Adjust, Edit};
use crate::weather::history::{Figure, ImportedRecord, Record};

impl Journal<'_> {
    pub(super) fn adjust(
        &self,
        adjust: &Adjust,
        from: Timestamp,
        to: Timestamp,
        settings: &Settings,
    ) -> Result<()> {
        let (calendar, span) = (&settings.calendar, from..=to.ceil(MINUTE));
        let dates = calendar.day_closing(from).plus(-1)..=calendar.day_closing(to).plus(2);
        let (originals, records) = (self.store.days(dates)?, self.store.imported_records()?);
        let (sensor, rows) = (adjust.sensor, span.clone());
        let edit = Edit { sensor, value: None, rows, doubted: span.clone(), is_gap: false };
        self.in_batches(&edit, settings, |part| {
            let follow =
                |stored: &_, old: &_, new: &_| Adjust::follow(stored, old, new, &part.doubted);
            self.rewrite(part, |rows| adjust.rows(rows, part, settings), follow, settings)
        })?;
        for original in &originals {
            let extremes = [original.high(sensor), original.low(sensor)].into_iter().flatten();
            let mut covered = extremes.filter(|it| span.contains(&it.time));
            covered.try_for_each(|it| adjust.check_value(it.value, it.time, settings))?;
            if let Some(day) = self.store.day(original.date)? {
                self.put_day(&day, &adjust.finish(original, &day, &span, settings))?;
            }
        }
        // The records that have not followed a day are those of days that were lost.
        for imported in self.store.imported_records()?.iter().filter(|it| records.contains(it)) {
            let record = imported.record;
            if let Figure::High(of) | Figure::Low(of) | Figure::Total(of) = imported.kind.figure()
                && adjust.sensors().contains(&of.into())
                && span.contains(&record.time)
                && adjust.apply(record.value) != record.value
            {
                let record = Record { value: adjust.apply(record.value), ..record };
                self.put_record(imported, Some(&ImportedRecord { record, ..*imported }))?;
            }
        }
        Ok(())
    }
}
