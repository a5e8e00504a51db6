//! The routes that sum up the last interval, and each date.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Map, Value, json};

use super::open;
use crate::channel::log::sample_text;
use crate::error::Result;
use crate::store::channels::Summaries;
use crate::time::{Date, Timestamp};
use crate::weather::channels::{Grain, date_of};
use crate::weather::{Snapshot, Stat};

pub fn now(snapshot: &Snapshot) -> Value {
    let interval = &snapshot.channels.now;
    let time = interval.time.millis();
    let data = interval.heard.iter().map(|(channel, tally)| {
        if channel.average {
            json!({
                "channel": channel.id, "time": time, "n": tally.count, "avg": tally.mean,
                "min": tally.min, "max": tally.max, "stddev": tally.deviation(), "mode": "AVERAGE",
            })
        } else {
            let value = sample_text(tally.last);
            json!({"channel": channel.id, "time": time, "sampleValue": value, "mode": "SAMPLE"})
        }
    });
    json!({"data": data.collect::<Vec<_>>()})
}

pub fn by_day(snapshot: &Snapshot) -> Result<Value> {
    let settings = &snapshot.settings;
    let wanted: BTreeSet<_> =
        settings.channels.map.iter().filter(|it| it.history_by_day).map(|it| &*it.id).collect();
    let mut days = BTreeMap::<i64, BTreeMap<&str, Stat>>::new();
    let mut add = |number, id: &str, stat: &Stat| {
        if let Some(id) = wanted.get(id) {
            days.entry(number).or_default().entry(id).or_insert(Stat::EMPTY).merge(stat);
        }
    };
    let mut stored = Timestamp::MIN;
    open(snapshot)?.each_channel_stat(Grain::Date, |number, id, stat, (time, _)| {
        stored = stored.max(time);
        add(number, id, stat);
    })?;
    let mut unsaved = Summaries::default();
    let later = snapshot.channels.unsaved.iter().filter(|interval| interval.time > stored);
    later.for_each(|interval| unsaved.add(interval, &settings.calendar));
    for ((_, number, id), (stat, _)) in unsaved.0.iter().filter(|(key, _)| key.0 == Grain::Date) {
        add(*number, id, stat);
    }
    let day = |(number, stats): (i64, BTreeMap<&str, Stat>)| {
        let mut day = Map::new();
        day.insert("day".into(), digits(date_of(number)).into());
        day.insert("n".into(), stats.values().map(|stat| stat.count).max().into());
        for id in &wanted {
            let stat = stats.get(id).unwrap_or(&Stat::EMPTY);
            day.insert(format!("{id}_min"), stat.low().map(|it| it.value).into());
            day.insert(format!("{id}_max"), stat.high().map(|it| it.value).into());
            day.insert(format!("{id}_avg"), stat.mean().into());
        }
        day
    };
    Ok(json!({"summary_stats": days.into_iter().map(day).collect::<Vec<_>>()}))
}

/// The dates that have a log, newest first.
pub fn files(snapshot: &Snapshot) -> Result<Value> {
    let (store, zone) = (open(snapshot)?, snapshot.settings.zone());
    let unsaved = snapshot.channels.unsaved.iter().filter(|it| it.heard.iter().any(|it| it.0.log));
    let mut dates: BTreeSet<_> = unsaved.map(|interval| zone.date(interval.time)).collect();
    let mut from = Some(Timestamp::MIN);
    while let Some(time) = from.map_or(Ok(None), |from| store.next_logged(from))? {
        dates.insert(zone.date(time));
        from =
            zone.date(time).succ_opt().map(|next| zone.midnight(next)).filter(|next| *next > time);
    }
    let names: Vec<_> = dates.into_iter().rev().map(|date| digits(date) + ".csv").collect();
    Ok(json!({"history_files": {"files": names}}))
}

fn digits(date: Date) -> String {
    date.to_string().replace('-', "")
}
