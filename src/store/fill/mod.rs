//! Filling a gap in the rows with the records that a cloud or a memory card kept of it.
//!
//! The records go through a pipeline of their own, as if they had come in time. By then the
//! station's counter has told of the gap's rain in a lump, which is taken back as far as they hold it.

mod lumps;

use std::ops::Range;
use std::sync::Arc;

use lumps::{is_only_rain, rain};

use super::{Store, Table};
use crate::config::Settings;
use crate::error::Result;
use crate::time::{DAY, MINUTE, Timestamp};
use crate::weather::Quantity::Rain;
use crate::weather::pipeline::tidy;
use crate::weather::{
    Day, Filled, Missed, Nature, Rainfall, Reading, Sensor, Summaries, summarise,
};

impl Store {
    /// The parts of a span that no row covers, oldest first. Values that the owner has dropped
    /// leave their rows, so they are not fetched again.
    pub fn unheard(&self, span: Range<Timestamp>) -> Result<Vec<Range<Timestamp>>> {
        self.read(|store| {
            let (mut gaps, mut reached) = (Vec::new(), span.start);
            let mut cover = |start: Timestamp, end: Timestamp| {
                gaps.push(reached..start.min(span.end));
                reached = reached.max(end);
            };
            let after = store.row_after(span.end)?.unwrap_or(span.end);
            store.each_finest_row(span.start..=after, |row| {
                if !is_only_rain(&row) {
                    cover(row.time.plus(-i64::from(row.seconds)), row.time);
                }
            })?;
            if let Some(open) = store.open_row()? {
                cover(open.time.ceil(MINUTE).plus(-MINUTE), Timestamp::MAX);
            }
            cover(span.end, span.end);
            gaps.retain(|gap| gap.end.since(gap.start) >= MINUTE as f64);
            Ok(gaps)
        })
    }

    /// The time of the last row up to `time`, or else of the first after it.
    pub fn row_near(&self, time: Timestamp) -> Result<Option<Timestamp>> {
        let before =
            self.row_until(Table::Archive, time)?.max(self.row_until(Table::Minute, time)?);
        Ok(before.or(self.row_after(time)?))
    }

    /// Stores the records that fall in gaps, and nothing that is known already.
    pub fn fill(&self, missed: &Missed, settings: &Arc<Settings>) -> Result<Filled> {
        let start =
            |it: &Reading| it.time.plus(-i64::from(it.logged.as_ref().map_or(0, |it| it.seconds)));
        let (Some(first), Some(last)) = (missed.records.first(), missed.records.last()) else {
            return Ok(Filled::default());
        };
        self.follow_calendar(settings)?;
        self.write(|store| {
            let mut filled = Filled::default();
            for gap in store.unheard(start(first)..last.time)? {
                let mut pipeline = store.pipeline(settings, gap.start, false)?;
                let within =
                    missed.records.iter().filter(|it| it.time > gap.start && start(it) < gap.end);
                let taken = within.filter(|it| pipeline.take(clipped(it, &gap))).count();
                if taken == 0 {
                    continue;
                }
                pipeline.end_interval();
                let rows: Vec<_> = pipeline.recent().since(gap.start.plus(1)).cloned().collect();
                store.take_back_lumps(&rows, gap.start, missed.has_counter, settings)?;
                let unsaved = pipeline.unsaved();
                unsaved.days.days.values().try_for_each(|day| store.add_to_day(day, settings))?;
                store.put_among(Table::Archive, &unsaved.archive)?;
                // Minutes that are older than the others would hide the archive rows between.
                let oldest =
                    store.span(Table::Minute)?.map_or(Timestamp::MAX, |span| *span.start());
                store.put_among(
                    Table::Minute,
                    &rows[rows.partition_point(|row| row.time < oldest)..],
                )?;
                store.put_rejected(&unsaved.rejected)?;
                store.raise_rain_records(gap.end, settings)?;
                filled.records += taken;
                filled.rain = tidy(filled.rain + rows.iter().map(rain).sum::<f64>());
            }
            if filled.records > 0 {
                store.mark_changed()?;
            }
            Ok(filled)
        })
    }

    /// Adds to a day, but not to a total that it has from elsewhere than its rows, as from a day file.
    fn add_to_day(&self, more: &Day, settings: &Settings) -> Result<()> {
        let (mut more, calendar) = (more.clone(), &settings.calendar);
        let mut day = self.day(more.date)?.unwrap_or(Day::new(more.date));
        let rows =
            self.finest_rows(calendar.start(more.date).plus(-DAY)..=calendar.end(more.date))?;
        let of_rows = summarise(&rows, settings).remove(&more.date).unwrap_or_default();
        for (sensor, stat) in
            day.stats().iter().filter(|(it, _)| it.quantity.nature() == Nature::Amount)
        {
            let known = of_rows.total(*sensor);
            let stated = stat.total().unwrap_or(0.0) - known.unwrap_or(0.0);
            // Totals that are worked out from archive rows differ a little from those of minutes.
            if let Some(total) = more
                .total(*sensor)
                .filter(|_| stated > 0.01 && (known.is_none() || sensor.quantity == Rain))
            {
                more.stat_mut(*sensor).add(Nature::Amount, -stated.min(total), 0.0);
            }
        }
        day.merge(&more);
        day.shrink();
        self.put_or_delete_day(&day)
    }

    /// The rain of an hour and of 24 hours, in the day after a gap, reaches back into it.
    fn raise_rain_records(&self, after: Timestamp, settings: &Settings) -> Result<()> {
        let (mut rainfall, mut days) = (Rainfall::default(), Summaries::new(&settings.calendar));
        for row in self.finest_rows(after.plus(-Rainfall::MEMORY)..=after.plus(Rainfall::MEMORY))? {
            rainfall.add(&row);
            if row.time > after && row.values.get(Rain).is_some() {
                days.observe(&rainfall.totals(row.time, settings.zone()), row.time);
            }
        }
        days.days.values().try_for_each(|day| self.add_to_day(day, settings))
    }
}

/// A record that reaches past the end of a gap still has its levels and extremes. Its amounts are
/// partly in the rows that follow, and the counter has the rest of its rain.
fn clipped(record: &Reading, gap: &Range<Timestamp>) -> Reading {
    let mut record = record.clone();
    if let Some(logged) = record.logged.as_mut().filter(|_| record.time > gap.end) {
        logged.seconds = logged.seconds.saturating_sub(record.time.since(gap.end) as u32);
        let cleared = |(sensor, value): (Sensor, f64)| {
            (sensor, if sensor.quantity.nature() == Nature::Amount { 0.0 } else { value })
        };
        (record.time, record.values) = (gap.end, record.values.iter().map(cleared).collect());
    }
    record
}
