//! A [`Snapshot`] out of the database.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Store;
use crate::config::Settings;
use crate::error::Result;
use crate::folder::{self, Folder};
use crate::text;
use crate::time::{Date, MetDay, Timestamp};
use crate::weather::history::Period;
use crate::weather::{Day, History, Past, Snapshot, rewind, summarise};

/// The costly parts of a snapshot that a caller will read. Today, yesterday and present
/// conditions are always loaded.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Needs {
    /// Every day, and the records.
    pub history: bool,
    /// The week of minute rows and the wind rose. Without it there are four hours of rows.
    pub recent: bool,
    /// Facts about the computer, which the caller gathers itself.
    pub system: bool,
}

impl Needs {
    pub const ALL: Self = Self { history: true, recent: true, system: true };

    pub fn and(self, other: Self) -> Self {
        Self {
            history: self.history || other.history,
            recent: self.recent || other.recent,
            system: self.system || other.system,
        }
    }
}

impl Store {
    /// The station as it stood at `at`.
    pub fn snapshot(
        &self,
        settings: &Arc<Settings>,
        at: Timestamp,
        needs: Needs,
    ) -> Result<Snapshot> {
        self.read(|store| {
            store.warn_of_other_calendar(settings)?;
            let mut snapshot = Snapshot::empty(Arc::clone(settings), at);
            let today = snapshot.today.date;
            let mut pipeline = store.pipeline(settings, at, needs.recent)?;
            pipeline.advance(at);
            // A service that was running would have looked at least twice by now.
            (0..2).for_each(|_| pipeline.watch_silence(at));
            let mut past = store.past(needs.history, today.plus(-1)..=today.plus(1))?;
            store.rewind(&mut past, at, settings)?;
            past.fill_history(&mut snapshot, &pipeline);
            past.fill_present(&mut snapshot, &pipeline);
            Arc::make_mut(&mut snapshot.program).conditions = conditions(&settings.folder);
            if settings.channels.gathers() || !settings.channels.map.is_empty() {
                snapshot.channels = Arc::new(store.channels(at, settings)?);
            }
            Ok(snapshot)
        })
    }

    /// The finished days and their records, in whatever calendar they are stored.
    pub fn history(&self, settings: &Settings, now: Timestamp) -> Result<History> {
        let today = settings.calendar.day_at(now);
        let Past { mut days, imported, .. } = self.past(true, today..=today)?;
        days.retain(Day::is_recorded);
        Ok(History::new(days, imported, today, settings))
    }

    /// The days in a span, or with `history` all up to its end, and the imported records.
    pub fn past(&self, history: bool, days: RangeInclusive<MetDay>) -> Result<Past> {
        let first = if history { MetDay(Date::MIN) } else { *days.start() };
        Ok(Past {
            days: self.days(first..=*days.end())?,
            imported: if history { self.imported_records()? } else { Vec::new() },
            diary: Arc::new(self.diary()?),
        })
    }

    /// Takes out of the days around `at` whatever came after it.
    pub(super) fn rewind(&self, past: &mut Past, at: Timestamp, settings: &Settings) -> Result<()> {
        let today = settings.calendar.day_at(at);
        let next = self.row_after(at)?;
        let mut rebuilt = None;
        for day in past.days.iter_mut().filter(|day| day.date >= today.plus(-1)) {
            // Reading the rows is slow, and a day with nothing later comes back whole without them.
            if rewind(day, &Day::new(day.date), at, next, settings) == *day {
                continue;
            }
            if rebuilt.is_none() {
                // The row at a rollover opens the new day too.
                let period = Period::Between(settings.calendar.start(today.plus(-2)).plus(-1), at);
                rebuilt = Some(summarise(&self.rows_of(period, &settings.calendar)?, settings));
            }
            let rows = rebuilt.as_mut().and_then(|days| days.remove(&day.date)).unwrap_or_default();
            *day = rewind(day, &rows, at, next, settings);
        }
        Ok(())
    }
}

/// The owner's words on the weather, as one line. Nothing if the file is missing or over 64 KB.
pub fn conditions(folder: &Folder) -> String {
    let bytes = folder::read_limited(&folder.conditions(), 64 * 1024).unwrap_or_default();
    let words = text::decode(&bytes).text;
    text::lines(words.trim()).map(|(_, line)| line).collect::<Vec<_>>().join(" ")
}
