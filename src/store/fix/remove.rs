//! Removing all that was recorded in a stretch of time.

use super::journal::Journal;
use crate::config::Settings;
use crate::error::Result;
use crate::store::Table;
use crate::time::{DAY, Date, MetDay, Timestamp};
use crate::weather::fix::without;
use crate::weather::history::Figure;
use crate::weather::{Day, Past, Row, summarise};

impl Journal<'_> {
    /// Drops every sensor from one time to another, both included.
    pub(super) fn drop_all(
        &self,
        from: Timestamp,
        to: Timestamp,
        settings: &Settings,
    ) -> Result<()> {
        let (calendar, span) = (&settings.calendar, from..=to);
        // Only the days at either end keep anything.
        let mut edges = Vec::new();
        for end in [from, to] {
            let rows = self.store.finest_rows(end.plus(-4 * DAY)..=end.plus(4 * DAY))?;
            let left: Vec<Row> =
                rows.iter().filter(|it| !span.contains(&it.time)).cloned().collect();
            edges.push([rows, left].map(|rows| summarise(&rows, settings)));
        }
        let dates = calendar.day_closing(from).plus(-1)..=calendar.day_closing(to).plus(2);
        for stored in self.store.days(dates)? {
            let (date, nothing) = (stored.date, Day::new(stored.date));
            let is_inside = from <= calendar.start(date).plus(1) && calendar.end(date) <= to;
            let edge = &edges[usize::from(date > calendar.day_closing(from).plus(1))];
            let [old, new] = edge.each_ref().map(|days| days.get(&date).unwrap_or(&nothing));
            let left = if is_inside { nothing.clone() } else { without(&stored, old, new, &span) };
            self.put_day(&stored, &left)?;
        }
        for imported in self.store.imported_records()? {
            if matches!(imported.kind.figure(), Figure::High(_) | Figure::Low(_))
                && span.contains(&imported.record.time)
            {
                self.put_record(&imported, None)?;
            }
        }
        self.remove_rows(Table::Archive, span.clone())?;
        self.remove_rows(Table::Minute, span.clone())?;
        self.drop_wind(span.clone())?;
        self.forget_tips(&span, settings)
    }

    pub(super) fn cut(&self, from: Timestamp, settings: &Settings) -> Result<()> {
        let first = settings.calendar.day_at(from).plus(-1);
        let stored = self.store.days(first..=MetDay(Date::MAX))?;
        let mut past = Past { days: stored.clone(), ..Past::default() };
        self.store.rewind(&mut past, from, settings)?;
        stored
            .iter()
            .zip(&past.days)
            .try_for_each(|(before, after)| self.put_day(before, after))?;
        [Table::Archive, Table::Minute]
            .into_iter()
            .try_for_each(|table| self.remove_rows(table, from.plus(1)..=Timestamp::MAX))?;
        self.cut_state(from)
    }
}
