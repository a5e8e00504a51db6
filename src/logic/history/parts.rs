//! A period divided into its years, months, days, hours or rows.

use std::sync::Arc;

use super::view::Rows;
use super::{PERIOD_COST, View};
use crate::error::Result;
use crate::store::Table;
use crate::time::{HOUR, MetDay, Timestamp};
use crate::weather::history::Period;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Step {
    Row,
    Hour,
    Day,
    Week,
    Month,
    Season,
    Year,
}

impl View {
    /// Oldest first, with or without data, and none that has yet to begin.
    pub fn parts(&self, step: Step) -> Result<Vec<Self>> {
        let (mut parts, week_start) = (Vec::new(), self.scene.snapshot.settings.station.week_start);
        let around = |day: MetDay| match step {
            Step::Week => Period::week_of(day, week_start),
            Step::Month => Period::month_of(day),
            Step::Season => Period::season_of(day, 12, 3),
            Step::Year => Period::Year(day.year()),
            Step::Row | Step::Hour | Step::Day => Period::day(day),
        };
        for run in self.runs() {
            match step {
                Step::Row => self.add_rows(run, &mut parts)?,
                Step::Hour => self.add_hours(run, &mut parts)?,
                // A winter is one year's, though it lies in two.
                Step::Year if self.period.recurs() => parts.push(self.scene.view(run)?),
                _ => self.add_days(run, around, &mut parts)?,
            }
        }
        Ok(parts)
    }

    /// Itself, or each year's part of it since records began.
    pub fn runs(&self) -> Vec<Period> {
        if !self.period.recurs() {
            return vec![self.period];
        }
        let (first, today) = self.days().into_inner();
        let runs = (first.year() - 1..=today.year()).filter_map(|year| self.period.in_year(year));
        runs.filter(|run| *run.days().end() >= first && run.first_day() <= today).collect()
    }

    fn add_days(
        &self,
        run: Period,
        around: impl Fn(MetDay) -> Period,
        parts: &mut Vec<Self>,
    ) -> Result<()> {
        let (first, last) =
            if let Period::Between(..) = run { self.days() } else { run.days() }.into_inner();
        let mut day = first.max(*self.days().start());
        while day <= last.min(self.scene.snapshot.today.date) {
            let whole = around(day);
            let (start, end) = whole.days().into_inner();
            let is_cut = start < first || end > last;
            parts.push(self.scene.view(if is_cut {
                Period::Days(start.max(first), end.min(last))
            } else {
                whole
            })?);
            day = end.plus(1);
        }
        Ok(())
    }

    /// The time of one of its runs, up to now.
    fn so_far(&self, run: Period) -> (Timestamp, Timestamp) {
        let s = &self.scene.snapshot;
        let (start, end) =
            if run == self.period { self.edges() } else { run.edges(&s.settings.calendar) };
        (start, end.min(s.now))
    }

    fn add_hours(&self, run: Period, parts: &mut Vec<Self>) -> Result<()> {
        let (mut start, end) = self.so_far(run);
        let has_rows = matches!(run, Period::Between(..)) && self.row().is_none();
        let whole =
            if has_rows { self.clone() } else { self.scene.view(Period::Between(start, end))? };
        while start < end {
            self.scene.charge(PERIOD_COST)?;
            let offset = i64::from(self.scene.style.zone.offset(start));
            let next = start.plus(offset).floor(HOUR).plus(HOUR - offset).min(end);
            parts.push(Self { period: Period::Between(start, next), ..whole.clone() });
            start = next;
        }
        Ok(())
    }

    fn add_rows(&self, run: Period, parts: &mut Vec<Self>) -> Result<()> {
        let (start, end) = self.so_far(run);
        self.scene.read(|store| {
            store.each_row(Table::Archive, start.plus(1)..=end, |row| {
                self.scene.count_row()?;
                let period = Period::Between(row.time.plus(-i64::from(row.seconds)), row.time);
                parts.push(Self {
                    scene: Arc::clone(&self.scene),
                    period,
                    rows: Rows::One(row.into()),
                });
                Ok(())
            })
        })
    }
}
