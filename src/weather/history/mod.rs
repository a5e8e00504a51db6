//! The days before today, and the records and totals that are folded from them.
//!
//! A [`History`] is made once a day. Its queries take today's [`Day`], so that they are always up
//! to date; they allocate nothing, and walk months rather than days.

mod columns;
mod figure;
mod fold;
mod kind;
mod month;
mod period;
mod record;
mod spell;
mod tally;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

pub use figure::{Figure, Found};
pub use kind::RecordKind;
pub use month::MonthSummary;
pub use period::Period;
pub use record::{ImportedRecord, Record};
pub use tally::Tally;

use super::{Day, Quantity, Sensor, Stat};
use crate::config::{Settings, Station};
use crate::time::{MetDay, Timestamp};

/// Less than any sensor resolves, and more than a sum or a unit conversion is out by.
pub const NOISE: f64 = 1e-6;

#[derive(Debug, Clone)]
pub struct History {
    days: Vec<Day>,
    imported: Vec<ImportedRecord>,
    months: Vec<MonthSummary>,
    records: BTreeMap<Period, record::Records>,
    /// The one that yesterday ended.
    spell: Option<spell::Spell>,
    today: MetDay,
    today_start: Timestamp,
    columns: columns::Columns,
}

impl History {
    /// Folds the days before `today`; any others are left out.
    pub fn new(
        mut days: Vec<Day>,
        imported: Vec<ImportedRecord>,
        today: MetDay,
        settings: &Settings,
    ) -> Self {
        days.retain(|day| day.date < today);
        if !days.is_sorted_by_key(|day| day.date) {
            days.sort_by_key(|day| day.date);
        }
        let wet_threshold = settings.station.rain_day_threshold;
        let months = days
            .chunk_by(|a, b| Period::month_of(a.date) == Period::month_of(b.date))
            .map(|days| MonthSummary::new(days[0].date.month_start(), days, wet_threshold))
            .collect();
        let spells = spell::spells(&days, &imported, wet_threshold);
        let mut history = Self {
            spell: spells.last().copied().filter(|spell| today.since(spell.last) == 1),
            records: BTreeMap::new(),
            today_start: settings.calendar.start(today),
            columns: columns::Columns::default(),
            days,
            imported,
            months,
            today,
        };
        history.records = fold::records(&history, &spells, &settings.calendar);
        history
    }

    /// Oldest first.
    pub fn days(&self) -> &[Day] {
        &self.days
    }

    pub fn day(&self, date: MetDay) -> Option<&Day> {
        // Unless days are missing since, it is so many from the end.
        let guess = self.days.len().checked_sub(usize::try_from(self.today.since(date)).ok()?);
        let guessed = guess.and_then(|at| self.days.get(at)).filter(|day| day.date == date);
        guessed.or_else(|| self.between(date..=date).first())
    }

    /// `None` if the station was off.
    pub fn yesterday(&self) -> Option<&Day> {
        self.day(self.today.plus(-1))
    }

    pub fn between(&self, dates: RangeInclusive<MetDay>) -> &[Day] {
        let days = &self.days[self.days.partition_point(|day| day.date < *dates.start())..];
        &days[..days.partition_point(|day| day.date <= *dates.end())]
    }

    /// From the first day's year to today's.
    pub fn years(&self) -> RangeInclusive<i32> {
        self.days.first().map_or(self.today, |day| day.date).year()..=self.today.year()
    }

    /// A period's unbroken runs of days: one, or one a year if it recurs.
    pub fn runs(&self, period: Period) -> impl Iterator<Item = RangeInclusive<MetDay>> + use<> {
        // A winter may have begun in the year before the first day.
        let years = || self.years().start() - 1..=self.today.year();
        let years = period.recurs().then(years).into_iter().flatten();
        let whole = (!period.recurs()).then_some(period);
        years.filter_map(move |year| period.in_year(year)).chain(whole).map(Period::days)
    }

    /// The summaries of the months that start in a period.
    pub fn months_of(&self, period: Period) -> impl Iterator<Item = &MonthSummary> {
        self.runs(period).flat_map(|run| {
            let from = self.months.partition_point(|month| month.start() < *run.start());
            self.months[from..].iter().take_while(move |month| month.start() <= *run.end())
        })
    }

    /// The months that have a finished day, oldest first.
    pub fn months(&self) -> &[MonthSummary] {
        &self.months
    }

    pub fn month(&self, year: i32, month: u32) -> Option<&MonthSummary> {
        let start = MetDay::new(year, month, 1)?;
        self.months.get(self.months.binary_search_by_key(&start, MonthSummary::start).ok()?)
    }

    /// A period's record as it stood at rollover: the one that today has to beat.
    pub fn record_before_today(&self, kind: RecordKind, period: Period) -> Option<Record> {
        self.records.get(&period)?.get(kind)
    }

    /// A period's record, today included.
    pub fn record(&self, kind: RecordKind, period: Period, today: &Day) -> Option<Record> {
        let before = self.record_before_today(kind, period);
        let beats = |new: &Record| before.is_none_or(|old| kind.beats(new.value, old.value));
        let new = period.holds(today.date).then(|| self.entry_today(kind, today));
        new.flatten().filter(beats).or(before)
    }

    fn entry_today(&self, kind: RecordKind, today: &Day) -> Option<Record> {
        let (value, time) = match kind.figure() {
            Figure::MonthRain => {
                (self.total_since(Quantity::Rain, today.date.month_start(), today)?, None)
            }
            _ => kind.entry(today).filter(|_| kind.counts_today())?,
        };
        Some(Record { value, time: time.unwrap_or(self.today_start), day: today.date })
    }

    /// Dry days in a row, up to yesterday.
    pub fn dry_days(&self) -> u32 {
        self.spell_of(RecordKind::LongestDrySpell)
    }

    /// Wet days in a row, up to yesterday.
    pub fn wet_days(&self) -> u32 {
        self.spell_of(RecordKind::LongestWetSpell)
    }

    fn spell_of(&self, kind: RecordKind) -> u32 {
        self.spell.filter(|spell| spell.kind == kind).map_or(0, |spell| spell.length)
    }

    /// One sensor's extremes, mean and total over any days, today included if it is among them.
    pub fn stat(
        &self,
        sensor: impl Into<Sensor>,
        dates: RangeInclusive<MetDay>,
        today: &Day,
    ) -> Stat {
        let (sensor, (first, last)) = (sensor.into(), dates.clone().into_inner());
        // A month is whole if the range holds all that there is of it.
        let ends_by_last =
            |month: &MonthSummary| last >= self.today.plus(-1) || month.start().month_end() <= last;
        let months = &self.months[self.months.partition_point(|month| month.start() < first)..];
        let months = &months[..months.partition_point(ends_by_last)];
        let (head, tail) = match months.first().zip(months.last()) {
            Some((early, late)) => (
                self.between(first..=early.start().plus(-1)),
                self.between(late.start().month_end().plus(1)..=last),
            ),
            None => (self.between(first..=last), &[][..]),
        };
        let parts = head.iter().chain(months.iter().map(|month| &month.whole)).chain(tail);
        let parts = parts.chain(dates.contains(&today.date).then_some(today));
        parts.filter_map(|part| part.stat(sensor).copied()).collect()
    }

    /// An amount from a day until now. [`MetDay`] gives the starts of weeks and seasons.
    pub fn total_since(
        &self,
        sensor: impl Into<Sensor>,
        first: MetDay,
        today: &Day,
    ) -> Option<f64> {
        self.stat(sensor, first..=today.date, today).total()
    }

    /// The rain season's total, with what the owner says fell before records began.
    pub fn season_rain(&self, station: &Station, today: &Day) -> Option<f64> {
        let start = today.date.season_start(station.rain_season_start);
        let measured = self.total_since(Quantity::Rain, start, today);
        match station.rain_before_records.filter(|(year, _)| *year == today.date.year()) {
            Some((_, earlier)) => Some(earlier + measured.unwrap_or(0.0)),
            None => measured,
        }
    }
}
