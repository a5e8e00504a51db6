//! The summaries of the channels.

use std::collections::BTreeMap;

use rusqlite::params;

use crate::config::Settings;
use crate::error::Result;
use crate::store::Store;
use crate::time::{Calendar, Timestamp};
use crate::weather::Stat;
use crate::weather::channels::{self, Channels, Grain, Interval, SLICES_KEPT};

/// A summary, and the last value in it.
type Summary = (Stat, (Timestamp, f64));

/// Summaries by grain, number and channel.
#[derive(Default)]
pub struct Summaries(pub BTreeMap<(Grain, i64, String), Summary>);

impl Summaries {
    pub fn add(&mut self, interval: &Interval, calendar: &Calendar) {
        let time = interval.time;
        for grain in [Grain::Slice, Grain::Day, Grain::Date] {
            let number = grain.number(time, calendar);
            for (channel, tally) in &interval.heard {
                let last = (time, tally.value(channel));
                let stat = match grain {
                    Grain::Date => channels::single(last.1, time),
                    _ => channels::summary(channel, tally, time),
                };
                let entry = self.0.entry((grain, number, channel.id.clone()));
                let (so_far, latest) = entry.or_insert((Stat::EMPTY, last));
                so_far.merge(&stat);
                *latest = last;
            }
        }
    }
}

const MERGE: &str = "INSERT INTO channel_stat VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)
    ON CONFLICT DO UPDATE SET
        low = min(low, ?4), low_millis = iif(?4 < low, ?5, low_millis),
        high = max(high, ?6), high_millis = iif(?6 > high, ?7, high_millis),
        sum = sum + ?8, count = count + ?9,
        last = iif(?11 > last_millis, ?10, last), last_millis = max(last_millis, ?11)";

impl Store {
    pub(super) fn add_summaries(&self, summaries: &Summaries) -> Result<()> {
        self.sql(|db| {
            let mut merge = db.prepare_cached(MERGE)?;
            let mut newest = i64::MIN + SLICES_KEPT;
            for ((grain, number, id), (stat, (time, last))) in &summaries.0 {
                let Some((low, high)) = stat.low().zip(stat.high()) else { continue };
                let (low_time, high_time) = (low.time.millis(), high.time.millis());
                merge.execute(params![
                    *grain as u8,
                    number,
                    id,
                    low.value,
                    low_time,
                    high.value,
                    high_time,
                    stat.sum,
                    stat.count,
                    last,
                    time.millis()
                ])?;
                newest = newest.max(time.seconds());
            }
            db.prepare_cached("DELETE FROM channel_stat WHERE span = 0 AND number < ?")?
                .execute([newest - SLICES_KEPT])
                .map(drop)
        })
    }

    /// Hands over the summaries of one grain in order: number, channel, summary and last value.
    pub fn each_channel_stat(
        &self,
        grain: Grain,
        mut take: impl FnMut(i64, &str, &Stat, (Timestamp, f64)),
    ) -> Result<()> {
        self.sql(|db| {
            let mut query =
                db.prepare_cached("SELECT * FROM channel_stat WHERE span = ? ORDER BY number")?;
            let mut rows = query.query([grain as u8])?;
            while let Some(row) = rows.next()? {
                let time = |column| row.get(column).map(Timestamp::from_millis);
                let mut stat = Stat::EMPTY;
                stat.observe(row.get(3)?, time(4)?);
                stat.observe(row.get(5)?, time(6)?);
                (stat.sum, stat.count) = (row.get(7)?, row.get(8)?);
                stat.weight = stat.count as f32;
                take(row.get(1)?, &row.get::<_, String>(2)?, &stat, (time(10)?, row.get(9)?));
            }
            Ok(())
        })
    }

    /// The channels as they stood at `at`, to the last whole slice before it.
    pub fn channels(&self, at: Timestamp, settings: &Settings) -> Result<Channels> {
        let mut all = Channels::default();
        let mut unfinished = Vec::new();
        for grain in [Grain::Day, Grain::Slice] {
            self.each_channel_stat(grain, |number, id, stat, last| {
                if last.0 > at {
                    let today =
                        grain == Grain::Day && number == grain.number(at, &settings.calendar);
                    return unfinished.extend(today.then(|| (number, id.to_owned())));
                }
                let track = all.track(id);
                let series = if grain == Grain::Day { &mut track.days } else { &mut track.slices };
                series.add(number, stat, i64::MIN);
                track.latest = track.latest.filter(|latest| latest.0 > last.0).or(Some(last));
            })?;
        }
        for (number, id) in unfinished {
            let start = settings.calendar.start(settings.calendar.day_at(at));
            let track = all.track(&id);
            track.days.add(number, &track.slices.stat(start.seconds()..=i64::MAX), i64::MIN);
        }
        Ok(all)
    }
}
