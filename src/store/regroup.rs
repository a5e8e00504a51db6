//! Keeping the stored days in the calendar that the settings ask for.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use rusqlite::params;

use super::fix::change::{self, Summary};
use super::{Store, digest};
use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::time::{Calendar, Date, MetDay, Rollover, Timestamp, Zone};
use crate::weather::Day;
use crate::weather::fix::Regrouping;

/// In `state`: the calendar of the stored days. Format 1 did not note it.
const CALENDAR: &str = "calendar";
/// The most runs of dates that are named.
const MOST_RUNS: usize = 20;

/// What a change of zone or rollover did.
#[derive(Debug, Clone, PartialEq)]
pub struct Regrouped {
    old: Calendar,
    new: Calendar,
    backup: PathBuf,
    /// The days that had too few rows, and so keep their old figures.
    pub undivided: Vec<MetDay>,
}

impl fmt::Display for Regrouped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (old, new, backup) = (words(&self.old), words(&self.new), self.backup.display());
        write!(f, "Past days were regrouped to start at {new}, and not {old}. ")?;
        write!(f, "The backup made first is {backup}.")?;
        let runs = self.undivided.chunk_by(|a, b| b.since(*a) == 1).map(|run| match run {
            [first, .., last] => format!("{first} to {last}"),
            _ => run[0].to_string(),
        });
        let runs: Vec<_> = runs.collect();
        if !runs.is_empty() {
            let named = runs[..runs.len().min(MOST_RUNS)].join(", ");
            write!(f, " These days have too few rows to regroup, and keep their figures: {named}")?;
            f.write_str(if runs.len() > MOST_RUNS {
                ", and more: see `webtag fix gaps`."
            } else {
                "."
            })?;
        }
        Ok(())
    }
}

impl Store {
    /// If the zone or rollover has changed, makes a backup and regroups the past days. Whatever
    /// adds to the days or corrects them calls this first.
    pub fn follow_calendar(&self, settings: &Settings) -> Result<Option<Regrouped>> {
        if self.state(CALENDAR)? == Some(text(&settings.calendar)) {
            return Ok(None);
        }
        let regrouped = self.write(|store| {
            let Some(old) = store.other_calendar(settings)? else {
                return store.regroup(settings).map(|_| None);
            };
            let backup = store.back_up_before("regrouping")?;
            let undivided = store.regroup(settings)?;
            Ok(Some(Regrouped { old, new: settings.calendar.clone(), backup, undivided }))
        })?;
        regrouped.iter().for_each(|it| tracing::warn!("{it}"));
        Ok(regrouped)
    }

    pub fn has_other_calendar(&self, settings: &Settings) -> Result<bool> {
        self.other_calendar(settings).map(|other| other.is_some())
    }

    /// For commands that only read, and so leave the days as they are.
    pub(super) fn warn_of_other_calendar(&self, settings: &Settings) -> Result<()> {
        if let Some(old) = self.other_calendar(settings)? {
            let (old, new) = (words(&old), words(&settings.calendar));
            tracing::warn!(
                "the stored days start at {old}, and not {new}; `webtag fix regroup` changes that"
            );
        }
        Ok(())
    }

    /// The calendar of the stored days, if any of them starts at another time than the settings say.
    pub(super) fn other_calendar(&self, settings: &Settings) -> Result<Option<Calendar>> {
        let Some(noted) = self.state(CALENDAR)?.filter(|it| *it != text(&settings.calendar)) else {
            return Ok(None);
        };
        let old = calendar(&noted).in_file(&self.path)?;
        let dates: Vec<MetDay> = self.sql(|db| {
            db.prepare("SELECT date FROM day")?.query_map([], |row| row.get(0))?.collect()
        })?;
        let new = &settings.calendar;
        let differs = |date: &MetDay| {
            (old.start(*date), old.end(*date)) != (new.start(*date), new.end(*date))
        };
        Ok(dates.iter().any(differs).then_some(old))
    }

    /// The same with no backup, for a scratch copy. Returns the days that could not be divided.
    pub fn regroup(&self, settings: &Settings) -> Result<Vec<MetDay>> {
        self.write(|store| {
            let old = store.other_calendar(settings)?;
            store.put_state(CALENDAR, &text(&settings.calendar))?;
            let Some(old) = old else { return Ok(Vec::new()) };
            let stored = store.days(MetDay(Date::MIN)..=MetDay(Date::MAX))?;
            let stored: BTreeMap<_, _> = stored.into_iter().map(|day| (day.date, day)).collect();
            let mut regrouping = Regrouping::new(&stored, &old, settings);
            store
                .each_finest_row(Timestamp::MIN..=Timestamp::MAX, |row| regrouping.survey(&row))?;
            store.each_finest_row(Timestamp::MIN..=Timestamp::MAX, |row| regrouping.add(row))?;
            let (mut days, undivided) = regrouping.finish();
            let [from, to] = [&old, &settings.calendar].map(text);
            let is_return = store.take_former(&format!("{to} > {from}"), &stored, &mut days)?;
            let dates: std::collections::BTreeSet<_> = stored.keys().chain(days.keys()).collect();
            for date in dates {
                let day = days.get(date).cloned().unwrap_or(Day::new(*date));
                store.put_or_delete_day(&day)?;
                if !is_return {
                    store.keep_former(&format!("{from} > {to}"), stored.get(date), &day)?;
                }
            }
            store.sql(|db| {
                db.execute("INSERT OR IGNORE INTO fix_context (fix) SELECT id FROM fix", [])?;
                db.execute("UPDATE fix_context SET calendar = ? WHERE calendar IS NULL", [&from])
            })?;
            store.mark_changed().map(|()| undivided)
        })
    }

    fn keep_former(&self, change: &str, old: Option<&Day>, new: &Day) -> Result<()> {
        let old = old.map(|day| serde_json::json!(change::summary(day)).to_string());
        let values = params![change, new.date, old, day_digest(new)];
        let insert = "REPLACE INTO former_day VALUES (?, ?, ?, ?)";
        self.sql(|db| db.prepare_cached(insert)?.execute(values).map(drop))
    }

    /// Where a change is being reversed, uses the days from before it, which still have the extremes
    /// that it lost. That holds only where the days around have stayed as it left them.
    fn take_former(
        &self,
        change: &str,
        stored: &BTreeMap<MetDay, Day>,
        days: &mut BTreeMap<MetDay, Day>,
    ) -> Result<bool> {
        let take = "DELETE FROM former_day WHERE change = ? RETURNING date, summary, digest";
        let former: BTreeMap<MetDay, (Option<String>, i64)> = self.sql(|db| {
            let read = |row: &rusqlite::Row| Ok((row.get(0)?, (row.get(1)?, row.get(2)?)));
            db.prepare(take)?.query_map([change], read)?.collect()
        })?;
        let is_untouched = |date: MetDay| match (former.get(&date), stored.get(&date)) {
            (Some((_, left)), day) => *left == day_digest(day.unwrap_or(&Day::new(date))),
            (None, day) => day.is_none(),
        };
        for (date, (summary, _)) in &former {
            if (-2..=2).all(|step| is_untouched(date.plus(step))) {
                let summary = summary.as_deref().map(serde_json::from_str::<Summary>);
                match summary.transpose().in_file(&self.path)? {
                    Some(summary) => days.insert(*date, change::day(*date, summary)),
                    None => days.remove(date),
                };
            }
        }
        Ok(!former.is_empty())
    }
}

/// The same before and after a day is stored, which loses only the sign of a zero.
fn day_digest(day: &Day) -> i64 {
    let stats = serde_json::json!(change::summary(day).0).to_string();
    digest(stats.replace("-0.0,", "0.0,").as_bytes()).cast_signed()
}

/// As it is stored: the zone, the minute of the rollover, and whether that is later in summer.
fn text(calendar: &Calendar) -> String {
    let Rollover { minutes, later_in_summer } = calendar.rollover;
    serde_json::json!((calendar.zone.name(), minutes, later_in_summer)).to_string()
}

pub(super) fn calendar(text: &str) -> Result<Calendar> {
    let (zone, minutes, later_in_summer): (String, _, _) =
        serde_json::from_str(text).map_err(|_| Error::new("its days' calendar cannot be read"))?;
    Ok(Calendar { zone: Zone::named(&zone)?, rollover: Rollover { minutes, later_in_summer } })
}

fn words(Calendar { zone, rollover }: &Calendar) -> String {
    let summer = if rollover.later_in_summer { ", or an hour later in summer," } else { "" };
    format!("{:02}:{:02}{summer} in {}", rollover.minutes / 60, rollover.minutes % 60, zone.name())
}
