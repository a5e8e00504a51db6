//! Taking back the latest correction or import. Readings that have come since are kept.

use rusqlite::{OptionalExtension, params};

use super::LAST_ID;
use super::change::{Change, day};
use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::store::live::{LAST_TIP, STATE};
use crate::store::{Store, Table, regroup};
use crate::time::{DAY, MetDay, Timestamp};
use crate::weather::fix::{Applied, offer_later_extremes, unmend};
use crate::weather::history::{ImportedRecord, Period, Record, RecordKind};
use crate::weather::pipeline::State;
use crate::weather::{Day, Row, summarise};

/// The tables that hold something of each correction, by `fix`.
const NOTES: [&str; 4] = ["fix_change", "fix_context", "fix_channel_row", "fix_channel_stat"];

/// A row of `fix_context`. A correction from format 1 has none, and an import that was cut off
/// has no `reached`.
#[derive(Default)]
struct Around {
    is_import: bool,
    reached: Option<Timestamp>,
    calendar: Option<String>,
    tip_before: Option<String>,
    pipeline_before: Option<String>,
    pipeline_after: Option<String>,
}

impl Store {
    /// The corrections and imports that stand, oldest first.
    pub fn fixes(&self) -> Result<Vec<Applied>> {
        let read = |row: &rusqlite::Row| {
            let time = Timestamp::from_seconds(row.get(1)?);
            Ok(Applied { id: row.get(0)?, time, summary: row.get(2)? })
        };
        self.sql(|db| db.prepare("SELECT * FROM fix ORDER BY id")?.query_map([], read)?.collect())
    }

    /// Takes back the latest. A caller that names the one it means can take back no other.
    pub fn undo_fix(&self, id: Option<i64>, settings: &Settings) -> Result<Applied> {
        self.write(|store| {
            let fix = store.latest_fix(id)?;
            let around = store.around(fix.id)?;
            if around.is_import {
                // Its source may be gone by now.
                let backup = store.back_up_before("undoing-an-import")?;
                tracing::info!("what was imported is still in the backup {}", backup.display());
            }
            // Its changes were made to the days of the calendar of that time.
            let calendar = around.calendar.as_deref().map(regroup::calendar).transpose()?;
            let calendar = calendar.or(store.other_calendar(settings)?);
            let then = Settings {
                calendar: calendar.unwrap_or(settings.calendar.clone()),
                ..settings.clone()
            };
            store.regroup(&then)?;
            store.undo_changes(&fix, &around, &then)?;
            store.forget_fix(fix.id)?;
            store.put_state(LAST_ID, &store.counter(LAST_ID)?.max(fix.id).to_string())?;
            store.follow_calendar(settings)?;
            store.mark_changed().map(|()| fix)
        })
    }

    fn latest_fix(&self, id: Option<i64>) -> Result<Applied> {
        let mut all = self.fixes()?;
        let is_known = all.iter().any(|fix| Some(fix.id) == id);
        match (all.pop(), id) {
            (Some(latest), Some(id)) if is_known && latest.id != id => {
                Err(Error::new(format_args!(
                    "Only the latest correction can be undone, and that is number {}: {}",
                    latest.id, latest.summary
                )))
            }
            (_, Some(id)) if !is_known => Err(Error::new(format_args!(
                "Only the latest correction can be undone. Number {id} has been undone already, \
                 or was never made"
            ))),
            (latest, _) => latest.ok_or_else(|| Error::new("there is no correction to undo")),
        }
    }

    fn around(&self, id: i64) -> Result<Around> {
        let read = |row: &rusqlite::Row| {
            Ok(Around {
                is_import: row.get("is_import")?,
                reached: row.get::<_, Option<i64>>("reached")?.map(Timestamp::from_seconds),
                calendar: row.get("calendar")?,
                tip_before: row.get("tip_before")?,
                pipeline_before: row.get("pipeline_before")?,
                pipeline_after: row.get("pipeline_after")?,
            })
        };
        let select = "SELECT * FROM fix_context WHERE fix = ?";
        self.sql(|db| db.query_row(select, [id], read).optional()).map(Option::unwrap_or_default)
    }

    pub(super) fn forget_fix(&self, id: i64) -> Result<()> {
        self.sql(|db| {
            db.execute("DELETE FROM fix WHERE id = ?", [id])?;
            let delete = |table| db.execute(&format!("DELETE FROM {table} WHERE fix = ?"), [id]);
            NOTES.into_iter().try_for_each(|table| delete(table).map(drop))
        })
    }

    /// Lets every correction stand for good, when what they replaced cannot all be read.
    pub(in crate::store) fn forget_fixes(&self) -> Result<()> {
        let last = self.fixes()?.last().map_or(0, |fix| fix.id);
        self.put_state(LAST_ID, &self.counter(LAST_ID)?.max(last).to_string())?;
        let empty = |table| self.sql(|db| db.execute_batch(&format!("DELETE FROM {table}")));
        NOTES.into_iter().chain(["fix"]).try_for_each(empty)
    }

    fn undo_changes(&self, fix: &Applied, around: &Around, settings: &Settings) -> Result<()> {
        let is_untouched = around.reached.is_some() && self.state(STATE)? == around.pipeline_after;
        let reached = around.reached.unwrap_or(fix.time);
        let take = "DELETE FROM fix_change WHERE fix = ?1
                    AND number = (SELECT max(number) FROM fix_change WHERE fix = ?1) RETURNING change";
        let next = || {
            self.sql(|db| {
                db.prepare_cached(take)?
                    .query_row([fix.id], |row| row.get::<_, String>(0))
                    .optional()
            })
        };
        while let Some(json) = next()? {
            self.undo(serde_json::from_str(&json).in_file(&self.path)?, reached, settings)?;
        }
        self.undo_channels(fix.id, fix.time)?;
        if around.reached.is_some() || around.is_import {
            self.set_state(LAST_TIP, around.tip_before.as_deref())?;
        }
        // A service that ran on from the last imported row must not wait for its time any more.
        let read = self.pipeline_state()?.map(|state| state.reached());
        let newest = self.newest_row()?;
        if is_untouched || (around.is_import && read > newest && read <= Some(reached)) {
            return self.set_state(STATE, around.pipeline_before.as_deref());
        }
        // Minutes that have come back may be older than the week that the table holds.
        if let Some(newest) = newest.filter(|newest| *newest > reached) {
            self.delete_rows(Table::Minute, Timestamp::MIN..=newest.plus(-7 * DAY - DAY / 4))?;
        }
        let before = around.pipeline_before.as_deref().map(serde_json::from_str::<State>);
        if let Some((state, Ok(before))) = self.pipeline_state()?.zip(before) {
            self.put_with_tip_of(state, reached, before)?;
        }
        self.settle_last_tip(settings)
    }

    /// `reached` is the time of the newest reading when the change was made.
    fn undo(&self, change: Change, reached: Timestamp, settings: &Settings) -> Result<()> {
        let read_date = |text: &str| text.parse().map(MetDay).in_file(&self.path);
        match change {
            Change::Cells(table, time, cells) => {
                self.rows(table, time..=time)?.into_iter().try_for_each(|mut row| {
                    cells.iter().for_each(|(sensor, value)| row.values.set(*sensor, *value));
                    self.update_row(table, &row)
                })
            }
            Change::Present(time, cells) => {
                let Some(mut state) = self.pipeline_state()?.filter(|it| it.reached() == time)
                else {
                    return Ok(());
                };
                cells.into_iter().for_each(|(sensor, value)| state.correct(sensor, value));
                self.put_pipeline_state(&state)
            }
            Change::Day(date, before, after) => {
                let date = read_date(&date)?;
                let present = self.day(date)?.unwrap_or(Day::new(date));
                let mut restored = unmend(&present, &day(date, before), &day(date, after));
                // A wrong extreme may have kept a later, true one from counting.
                offer_later_extremes(
                    &mut restored,
                    &self.day_since(date, reached, settings)?,
                    reached,
                );
                self.put_or_delete_day(&restored)
            }
            Change::NewDay(date) => {
                let date = read_date(&date)?;
                let mut rest = self.day_since(date, reached, settings)?;
                self.day(date)?.iter().for_each(|it| offer_later_extremes(&mut rest, it, reached));
                self.put_or_delete_day(&rest)
            }
            Change::Record { year, month, kind, value, date, times: [time, checked], rounding } => {
                let period = Period::numbered(year, month);
                let record = Record { value, time, day: read_date(&date)? };
                let kind =
                    RecordKind::named(&kind).ok_or("an unknown record").in_file(&self.path)?;
                self.put_imported_record(&ImportedRecord {
                    period,
                    kind,
                    record,
                    checked,
                    rounding,
                })
            }
            Change::NewRecord(year, month, kind) => {
                let delete = "DELETE FROM imported_record WHERE (year, month, kind) = (?, ?, ?)";
                self.sql(|db| db.execute(delete, params![year, month, kind]).map(drop))
            }
            Change::Row(table, time, seconds, values) => {
                self.put_rows(table, [&Row { time, seconds, values: *values }])
            }
            Change::Removed(table, time, seconds, source, values) => {
                self.put_rows(table, [&Row { time, seconds, values: *values }])?;
                let update = format!("UPDATE {} SET source = ? WHERE time = ?", table.name());
                self.sql(|db| {
                    db.prepare_cached(&update)?.execute([source, time.seconds()]).map(drop)
                })
            }
            Change::Added(table, runs) => runs.into_iter().try_for_each(|run| {
                let delete = format!(
                    "DELETE FROM {} WHERE time BETWEEN ?1 AND ?3 AND (time - ?1) % ?2 = 0",
                    table.name()
                );
                let deleted = self.sql(|db| db.prepare_cached(&delete)?.execute(run))?;
                self.note_removed(if table == Table::Archive { deleted as u64 } else { 0 })
            }),
            Change::Diary(date, None) => self.delete_diary(read_date(&date)?.0),
            Change::Diary(date, Some(entry)) => self.put_diary(read_date(&date)?.0, &entry),
            Change::Named(name, value) => self.set_state(&name, value.as_deref()),
            Change::Wind(samples) => self.sql(|db| {
                let mut insert = db.prepare("INSERT INTO wind_sample VALUES (?, ?, ?, ?)")?;
                samples.into_iter().try_for_each(|sample| insert.execute(sample).map(drop))
            }),
            Change::Cut(from, _) if self.row_after(from)?.is_some() => {
                Err(Error::new("that cut cannot be undone, since readings have taken its place"))
            }
            Change::Cut(_, state) => state.map_or(Ok(()), |state| self.put_pipeline_state(&state)),
        }
    }

    /// What the rows after a time add to a day.
    fn day_since(&self, date: MetDay, after: Timestamp, settings: &Settings) -> Result<Day> {
        let calendar = &settings.calendar;
        let span = calendar.start(date.plus(-2)).max(after.plus(1))..=calendar.end(date.plus(1));
        let rows = if span.is_empty() { Vec::new() } else { self.finest_rows(span)? };
        Ok(summarise(&rows, settings).remove(&date).unwrap_or(Day::new(date)))
    }
}
