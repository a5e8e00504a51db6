//! The pipeline, out of the database and back into it.

use std::sync::Arc;

use rusqlite::{OptionalExtension, params};

use super::{Store, Table};
use crate::config::Settings;
use crate::error::{Context, Result};
use crate::time::{DAY, HOUR, Timestamp};
use crate::weather::pipeline::{Handover, State, Stored};
use crate::weather::{Day, Pipeline, Quantity, Rainfall, Row, Values, WindSample, WindSamples};

/// Names in the `state` table. An importer may set the last, in Unix seconds.
pub(super) const STATE: &str = "pipeline";
const HANDOVER: &str = "handover";
pub(super) const LAST_TIP: &str = "last_rain_tip";

/// The rows that trends need: three hours, from the start of the hour.
const TREND_SECONDS: i64 = 4 * HOUR + 120;

impl Store {
    /// The pipeline as it stood at `at`, with a `week` of rows or only those that it needs itself.
    pub fn pipeline(
        &self,
        settings: &Arc<Settings>,
        at: Timestamp,
        week: bool,
    ) -> Result<Pipeline> {
        self.read(|store| {
            let archived = store.row_until(Table::Archive, at)?;
            let newest = store.row_until(Table::Minute, at)?.max(archived);
            let saved = store.pipeline_state()?;
            let saved = saved.filter(|state| (newest..=Some(at)).contains(&Some(state.reached())));
            let end = saved.as_ref().map(State::reached).or(newest).unwrap_or(at);
            let start = end.plus(if week { -7 * DAY } else { -TREND_SECONDS });
            let mut stored = Stored { archived, ..Stored::default() };
            store.each_finest_row(start..=end, |row| stored.recent.push(row))?;
            stored.rainfall = store.rainfall(end)?;
            stored.state = match (saved, stored.recent.last()) {
                (Some(state), _) => {
                    // The forecast goes by an hour's wind, and may have been made an hour ago.
                    let hours = if settings.pipeline.forecast.hourly { 2 * HOUR } else { HOUR };
                    let span = if week {
                        7 * DAY
                    } else {
                        settings.pipeline.wind.memory_seconds().max(hours)
                    };
                    stored.wind = store.wind_samples(end.plus(-span - 60), end)?;
                    state
                }
                (None, Some(row)) => {
                    let mut state = State::after(row, store.last_tip(at, settings)?);
                    let handover = store.handover()?.filter(|handover| handover.time <= at);
                    handover.into_iter().for_each(|handover| state.take_over(handover));
                    state
                }
                (None, None) => State::default(),
            };
            Ok(Pipeline::resume(Arc::clone(settings), stored))
        })
    }

    /// Stores what a pipeline has not saved, and returns the days that changed. Minute rows are
    /// kept for a week before the last row, or before `sure` if the later times are in doubt.
    pub fn save(&self, pipeline: &Pipeline, sure: Timestamp) -> Result<Vec<Day>> {
        let unsaved = pipeline.unsaved();
        self.write(|store| {
            store.put_rows(Table::Archive, &unsaved.archive)?;
            if let Some(last) = pipeline.recent().last() {
                // The minutes must cover all their span, which they would not after a long download.
                let held = pipeline.recent().since(Timestamp::MIN).next().map(|row| row.time);
                let has_hole = unsaved.archive.first().is_some_and(|row| Some(row.time) < held);
                // Once in some hours, since each time rewrites pages at the old end of the table.
                let old = last.time.min(if has_hole { last.time } else { sure });
                let old = old.plus(-7 * DAY).floor(6 * HOUR);
                store.delete_rows(Table::Minute, Timestamp::MIN..=old)?;
            }
            store.put_rows(Table::Minute, pipeline.recent().since(unsaved.after.plus(1)))?;
            unsaved.diary.iter().try_for_each(|(date, entry)| store.offer_snow(*date, entry))?;
            store.put_rejected(&unsaved.rejected)?;
            store.put_pipeline_state(pipeline.state())?;
            let add = |more: &Day| {
                let mut day = store.day(more.date)?.unwrap_or(Day::new(more.date));
                day.merge(more);
                day.shrink();
                store.put_day(&day).map(|()| day)
            };
            let days = unsaved.days.days.values().filter(|day| !day.stats().is_empty());
            let days = days.map(add).collect::<Result<_>>()?;
            unsaved.withdrawn.iter().try_for_each(|it| store.withdraw(it, pipeline.settings()))?;
            Ok(days)
        })
    }

    /// Keeps what an import says of the present, unless something later is known.
    pub fn offer_handover(&self, handover: &Handover) -> Result<()> {
        if self.handover()?.is_some_and(|known| known.time >= handover.time) {
            return Ok(());
        }
        self.import_state(HANDOVER, &serde_json::to_string(handover).in_file(&self.path)?)
    }

    fn handover(&self) -> Result<Option<Handover>> {
        Ok(self.state(HANDOVER)?.and_then(|json| serde_json::from_str(&json).ok()))
    }

    /// Too many bytes to write each minute, so this is for a clean stop.
    pub fn put_wind_samples(&self, wind: &WindSamples) -> Result<()> {
        self.sql(|db| {
            db.execute("DELETE FROM wind_sample", [])?;
            let mut insert = db.prepare("INSERT INTO wind_sample VALUES (?, ?, ?, ?)")?;
            wind.iter().try_for_each(|it| {
                insert.execute(params![it.time.millis(), it.gust, it.speed, it.bearing]).map(drop)
            })
        })
    }

    /// `None` also if it cannot be read, since the rows say nearly as much.
    pub(super) fn pipeline_state(&self) -> Result<Option<State>> {
        Ok(self.state(STATE)?.and_then(|json| serde_json::from_str(&json).ok()))
    }

    pub(super) fn put_pipeline_state(&self, state: &State) -> Result<()> {
        self.put_state(STATE, &serde_json::to_string(state).in_file(&self.path)?)
    }

    fn wind_samples(&self, from: Timestamp, to: Timestamp) -> Result<Vec<WindSample>> {
        self.sql(|db| {
            let mut select = db.prepare(
                "SELECT * FROM wind_sample WHERE millis BETWEEN ? AND ? ORDER BY millis",
            )?;
            let samples = select.query_map([from.millis(), to.millis()], |row| {
                let time = Timestamp::from_millis(row.get(0)?);
                Ok(WindSample::new(time, row.get(1)?, row.get(2)?, row.get(3)?))
            });
            samples?.collect()
        })
    }

    fn rainfall(&self, end: Timestamp) -> Result<Rainfall> {
        let mut rainfall = Rainfall::default();
        for (table, span) in self.finest_spans(end.plus(-Rainfall::MEMORY)..=end)? {
            let table = table.name();
            let select = format!(
                "SELECT time, seconds, rain, others ->> '{}' FROM {table}
                 WHERE time BETWEEN ? AND ? AND rain > 0",
                Quantity::RainSpan.name()
            );
            self.sql(|db| {
                let mut select = db.prepare(&select)?;
                let mut rows = select.query([span.start().seconds(), span.end().seconds()])?;
                while let Some(row) = rows.next()? {
                    let mut values = Values::from_iter([(Quantity::Rain, row.get(2)?)]);
                    values.set(Quantity::RainSpan, row.get::<_, Option<f64>>(3)?);
                    let time = Timestamp::from_seconds(row.get(0)?);
                    rainfall.add(&Row { time, seconds: row.get(1)?, values });
                }
                Ok(())
            })?;
        }
        Ok(rainfall)
    }

    /// When it last rained, up to `at`.
    pub(super) fn last_tip(&self, at: Timestamp, settings: &Settings) -> Result<Option<Timestamp>> {
        let last_wet = |table: Table, from: Timestamp| {
            let select = format!(
                "SELECT time, time - seconds FROM {} WHERE time BETWEEN ? AND ? AND rain > 0 ORDER BY time DESC",
                table.name()
            );
            let span = [from.seconds(), at.seconds()];
            self.sql(|db| db.query_row(&select, span, |row| <(i64, i64)>::try_from(row)).optional())
        };
        // A station with no gauge must not cost a search of all its rows.
        let today = settings.calendar.day_at(at);
        let has_gauge =
            self.days(today.plus(-1)..=today)?.iter().any(|day| day.stat(Quantity::Rain).is_some());
        let from = at.plus(if has_gauge { -366 * DAY } else { -DAY });
        let row = last_wet(Table::Minute, from)?
            .map_or_else(|| last_wet(Table::Archive, from), |it| Ok(Some(it)))?;
        // The other program knew the minute, where a row knows only its interval.
        let imported = self.state(LAST_TIP)?.and_then(|text| text.parse::<i64>().ok());
        let imported = imported
            .filter(|tip| *tip <= at.seconds() && row.is_none_or(|(_, start)| *tip >= start - 60));
        Ok(imported.or(row.map(|(time, _)| time)).map(Timestamp::from_seconds))
    }
}
