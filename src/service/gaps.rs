//! Healing outages: fetching what the station's cloud or card has for the gaps in the rows.
//!
//! This has a thread of its own and works behind the live readings, so it delays none of them.

use std::ops::Range;
use std::sync::mpsc;
use std::time::Duration;

use crate::config::Settings;
use crate::error::{Error, Result};
use crate::hub::{Area, Event, Hub, Stop};
use crate::station::{History, Lent};
use crate::store::Store;
use crate::time::{DAY, HOUR, MINUTE, Timestamp};
use crate::weather::{Filled, Missed};

/// Its name in the service's health.
pub const PART: &str = "missed readings";
/// Gaps that ended longer ago than this, or began longer ago than the second, are left to the owner.
const RECENT: i64 = 7 * DAY;
const LONGEST: i64 = 90 * DAY;
/// Seconds until the next try, which double. A station may be slow to give its backlog to its cloud.
const FIRST_RETRY: i64 = 2 * MINUTE;
/// Tries after which a source that has nothing is believed: about eight hours.
const TRIES: u32 = 9;
/// Requests that go a second apart. The rest keep within WeatherLink's 1,000 an hour.
const QUICK_REQUESTS: u32 = 60;
/// Records that are stored at a time, so that the recorder is never held up for long.
const BATCH: usize = 360;

/// One search of the sources for the gaps in a span.
pub struct Fetch<'a> {
    pub store: &'a Store,
    pub settings: &'a Settings,
    pub span: Range<Timestamp>,
    pub now: Timestamp,
    /// Waits, and returns `false` to give up.
    pub pause: &'a dyn Fn(Duration) -> bool,
    pub keep: &'a mut dyn FnMut(Missed) -> Result<Filled>,
}

impl Fetch<'_> {
    /// Asks one source for what is missing. `filled` grows even if it fails half-way.
    pub fn from(&mut self, source: &mut dyn History, filled: &mut Filled) -> Result<()> {
        let (gaps, lent) =
            (self.store.unheard(self.span.clone())?, Lent::read(&self.settings.reader()));
        let (mut reached, mut requests) = (self.span.start, 0);
        // Gaps that are close together share a request.
        while let Some(gap) = gaps.iter().find(|gap| gap.end > reached) {
            let start = gap.start.max(reached);
            let limit = start.plus(source.page_seconds());
            reached =
                gaps.iter().rfind(|gap| gap.start < limit).map_or(limit, |gap| gap.end.min(limit));
            if requests > 0
                && !(self.pause)(Duration::from_secs(if requests < QUICK_REQUESTS { 1 } else { 4 }))
            {
                break;
            }
            requests += 1;
            let mut records = source.records(start..reached, self.settings, self.now)?;
            // A record that the page ends in is the next page's, unless the gap ends there too.
            let latest = if gaps.iter().any(|gap| gap.end == reached) {
                reached.plus(4 * HOUR)
            } else {
                reached
            };
            records.retain(|it| {
                it.logged.is_some() && start < it.time && it.time <= latest.min(self.now)
            });
            records.iter_mut().for_each(|it| lent.withhold(&mut it.values));
            for batch in records.chunks(BATCH) {
                let more = (self.keep)(Missed {
                    records: batch.to_vec(),
                    has_counter: source.station_has_counter(),
                })?;
                *filled = Filled {
                    records: filled.records + more.records,
                    rain: filled.rain + more.rain,
                };
            }
        }
        Ok(())
    }
}

/// The gaps in words, or nothing if there are none.
pub fn describe(gaps: &[Range<Timestamp>], settings: &Settings) -> Option<String> {
    let longest = gaps.iter().max_by_key(|gap| gap.end.millis() - gap.start.millis())?;
    let [from, to] =
        [longest.start, longest.end].map(|it| settings.zone().local(it.floor(MINUTE)).to_string());
    let [from, to] = [&from, &to].map(|it| it.strip_suffix(":00").unwrap_or(it));
    Some(match gaps.len() {
        1 => format!("{from} to {to}"),
        count => format!("{count} gaps, of which the longest is {from} to {to}"),
    })
}

/// Fills the recent gaps whenever the station comes back, until a stop.
pub fn heal(hub: &Hub, sources: &mut [Box<dyn History>], stop: &Stop) -> Result<()> {
    let (mut heard, mut is_first) = (hub.snapshot().current.time, true);
    // When to try, and how often that has been done.
    let mut next: Option<(Timestamp, u32)> = None;
    let mut back = Timestamp::MIN;
    while stop.sleep(Duration::from_millis(500)) {
        let snapshot = hub.snapshot();
        if let Some(live) = snapshot.current.time.filter(|live| Some(*live) > heard) {
            // The minutes between slow readings have rows.
            let after = heard.unwrap_or(Timestamp::MIN).plus(2 * MINUTE);
            let rows = snapshot.recent.since(after).take_while(|row| row.time < live.plus(-MINUTE));
            let minutes = live.since(after) / MINUTE as f64 - 3.0;
            if std::mem::take(&mut is_first) || (rows.count() as f64) < minutes {
                (next, back) = (Some((Timestamp::MIN, 0)), live.ceil(MINUTE).plus(-MINUTE));
            }
            heard = Some(live);
        }
        let is_due = |(time, _): &mut (Timestamp, u32)| {
            *time <= snapshot.now && hub.health.clock_is_trusted()
        };
        let Some((_, tries)) = next.take_if(is_due) else { continue };
        let outcome = try_once(hub, sources, back, stop);
        let is_worth_more = match &outcome {
            Ok(left) => {
                tries < TRIES && left.last().is_some_and(|gap| gap.end > snapshot.now.plus(-DAY))
            }
            Err(_) => true,
        };
        next = is_worth_more.then(|| (hub.now().plus(FIRST_RETRY << tries.min(7)), tries + 1));
        // The last few minutes take a while to reach a cloud.
        let lasting = |mut left: Vec<Range<Timestamp>>| {
            left.retain(|gap| gap.end.since(gap.start) > (15 * MINUTE) as f64);
            let names: Vec<_> = sources.iter().map(|it| it.name()).collect();
            describe(&left, &snapshot.settings)
                .map(|gaps| format!("{} had no readings for {gaps}", names.join(" and ")))
        };
        hub.health.report(Area::Station, PART, &outcome);
        hub.health.notice(Area::Station, PART, outcome.ok().and_then(lasting));
    }
    Ok(())
}

/// The gaps that are left. Fails if a source did, and the others did not make up for it.
fn try_once(
    hub: &Hub,
    sources: &mut [Box<dyn History>],
    until: Timestamp,
    stop: &Stop,
) -> Result<Vec<Range<Timestamp>>> {
    let (settings, now) = (hub.settings(), hub.now());
    let store = Store::open_read_only(&settings.folder.database())?;
    let Some(start) = store.row_near(now.plus(-RECENT))? else { return Ok(Vec::new()) };
    let span = start.max(now.plus(-LONGEST))..until;
    let mut keep = |missed| {
        let (answer, filled) = mpsc::channel();
        hub.send(Event::Missed(Box::new(missed), answer));
        filled.recv().unwrap_or(Err(Error::new("the service is stopping")))
    };
    let mut fetch = Fetch {
        store: &store,
        settings: &settings,
        span: span.clone(),
        now,
        pause: &|time| stop.sleep(time),
        keep: &mut keep,
    };
    let mut failure = None;
    for source in sources {
        let mut filled = Filled::default();
        if let Err(cause) = fetch.from(source.as_mut(), &mut filled) {
            hub.health.count(Area::Station, PART, "failed requests");
            tracing::info!("{}: {cause}", source.name());
            failure = failure.or(Some(Error::new(format_args!(
                "they cannot be had from {} yet: {cause}",
                source.name()
            ))));
        }
        if filled.records > 0 {
            tracing::info!("filled in {} records from {}", filled.records, source.name());
        }
    }
    let left = store.unheard(span)?;
    failure.filter(|_| !left.is_empty()).map_or(Ok(left), Err)
}
