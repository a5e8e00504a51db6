//! channeldata.json, for the default site's table and charts of the channels.

use serde_json::{Value, json};

use crate::config::channels::Channel;
use crate::time::MetDay;
use crate::units;
use crate::weather::channels::{SLICE, Track, date_of, day_number};
use crate::weather::history::Period;
use crate::weather::{Snapshot, Stat};

/// Days in a chart.
const DAYS: i64 = 366;

/// An empty object if there are no channels.
pub fn data(snapshot: &Snapshot) -> String {
    let (map, tracks) = (&snapshot.settings.channels.map, &snapshot.channels.tracks);
    let unlisted = tracks.keys().filter(|id| map.iter().all(|channel| channel.id != ***id));
    let unlisted: Vec<_> = unlisted.map(|id| Channel::unlisted(id.to_string())).collect();
    // In a long map, the flags say which few are worth a chart.
    let flagged = |channel: &Channel| channel.recent || channel.history_by_day;
    let all_charted = !map.iter().any(|channel| flagged(channel));
    let all = map.iter().map(|channel| &**channel).chain(&unlisted);
    let listed: Vec<_> = all.map(|it| one(it, all_charted || flagged(it), snapshot)).collect();
    if listed.is_empty() { json!({}) } else { json!({"channels": listed}) }.to_string()
}

fn one(channel: &Channel, charted: bool, snapshot: &Snapshot) -> Value {
    let (settings, silent) = (&snapshot.settings, Track::default());
    let track = snapshot.channels.tracks.get(&*channel.id).unwrap_or(&silent);
    let shown = |value: f64| units::round(channel.coarse(value), channel.places());
    let figures = |stat: &Stat| {
        [stat.low().map(|it| it.value), stat.mean(), stat.high().map(|it| it.value)]
            .map(|it| it.map(shown))
    };
    let today = day_number(snapshot.today.date.0);
    let slices = track.slices.within(i64::MIN..=i64::MAX).filter(|_| charted);
    let recent =
        slices.map(|(start, stat)| json!([(start + SLICE / 2) * 1000, stat.mean().map(shown)]));
    let days = track.days.within(today - DAYS..=today).filter(|_| charted).map(|(number, stat)| {
        json!([settings.calendar.start(MetDay(date_of(*number))).millis(), figures(stat)])
    });
    let present =
        snapshot.channels.present(&channel.id, snapshot.now, settings.channels.interval_millis);
    json!({
        "id": channel.id, "title": channel.title, "description": channel.description,
        "units": channel.units, "decimals": channel.places(),
        "value": present.map(|(_, value)| shown(value)), "today": figures(&track.gather(Period::day(snapshot.today.date), &snapshot.history)),
        "recent": recent.collect::<Vec<_>>(), "days": days.collect::<Vec<_>>(),
    })
}
