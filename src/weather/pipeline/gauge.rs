//! A station's rain counters, held against each other.
//!
//! One counter leads. Each knows how far it is behind the rain that has been recorded, so that
//! another can stand in while it is absent, in doubt or stuck, and no rain is counted twice.

use serde::{Deserialize, Serialize};

use super::amounts::{Count, LAG, SURE, tidy};
use super::counter::{Change, Cleared, Counter, How, Setting};
use super::station_day::{LONGEST_DAY, StationDay};
use crate::config::Settings;
use crate::time::{HOUR, Timestamp, Zone};
use crate::weather::Quantity::{self, *};
use crate::weather::Values;

/// The counters, in the order in which they lead: one that is seldom cleared misses least.
const COUNTERS: [(Quantity, Cleared); 5] = [
    (RainCounter, Cleared::Seldom),
    (SecondRainCounter, Cleared::Seldom),
    (MonthRainCounter, Cleared::WeeklyOrMonthly),
    (WeekRainCounter, Cleared::WeeklyOrMonthly),
    (DayRainCounter, Cleared::Daily),
];
const DAILY: usize = 4;
/// Millimetres by which counters differ through rounding: a little over a hundredth of an inch.
const ROUNDING: f64 = 0.3;
/// Millimetres that a counter has missed before it is called stuck.
const STUCK: f64 = 1.5;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Gauge {
    /// Format 1 saved this one's fields alone, in this place.
    #[serde(flatten)]
    main: Counter,
    others: [Counter; 4],
}

/// What one reading of the counters means.
#[derive(Debug, Default)]
pub struct Gain {
    /// `None` while every counter is in doubt.
    pub change: Option<Change>,
    /// The part of the rain that fell since the start of the station's day, and that start, if the
    /// day began in a silence.
    pub today: Option<(f64, Timestamp)>,
    pub refused: Vec<(Quantity, Count, &'static str)>,
}

/// A counter that is not in doubt.
#[derive(Clone, Copy)]
struct Heard {
    index: usize,
    change: Change,
    /// The rain that it shows beyond what has been recorded.
    ahead: f64,
    /// Whether it can have missed no rain.
    is_witness: bool,
}

impl Gauge {
    /// Where the main counter last stood.
    pub fn last_count(&self) -> Option<f64> {
        self.main.last.map(|last| last.value)
    }

    pub fn day<'a>(&self, zone: &'a Zone) -> StationDay<'a> {
        StationDay { zone, seen: self.others[DAILY - 1].cleared }
    }

    pub fn is_new(&self) -> bool {
        self.counters().all(|counter| counter.last.is_none())
    }

    /// Gives the daily counter a start, from what is known of the day without it.
    pub fn start_day(&mut self, count: Count) {
        *self.counter(DAILY) = Counter::starting_at(count);
    }

    pub fn read(
        &mut self,
        values: &Values,
        time: Timestamp,
        first_is_odd: bool,
        settings: &Settings,
    ) -> Gain {
        let (day, limits) = (self.day(settings.zone()), &settings.pipeline.limits);
        let (mut gain, mut heard) = (Gain::default(), Vec::new());
        let mut is_long_silence = false;
        for (index, (quantity, cleared)) in COUNTERS.into_iter().enumerate() {
            let Some(value) = values.get(quantity) else { continue };
            let counter = self.counter(index);
            is_long_silence = counter.last.is_some_and(|it| time > it.time.plus(LONGEST_DAY));
            let setting = Setting { cleared, limits, day, first_is_odd };
            let verdict = counter.read(Count { value, time }, setting);
            gain.refused.extend(verdict.refused.map(|(count, why)| (quantity, count, why)));
            let Some(change) = verdict.change else { continue };
            let is_witness = counter.behind <= ROUNDING && !is_afresh(change);
            heard.push(Heard { index, change, ahead: change.rain - counter.behind, is_witness });
        }
        let in_step = |it: &&Heard| it.ahead >= -ROUNDING;
        let lead = heard.iter().filter(in_step).find(|it| !is_afresh(it.change));
        let Some(&lead) = lead.or(heard.iter().find(in_step)).or(heard.first()) else {
            return gain;
        };
        let mut change = wrongly_counted(&heard).unwrap_or_else(|| agreed(lead, &heard, day));
        if let Some(daily) = heard.last().filter(|it| it.change.how == How::NewDay) {
            // After so long, no other counter can know better.
            if is_long_silence && daily.ahead > change.rain {
                change = Change { rain: tidy(daily.ahead), ..daily.change };
            }
            gain.today = Some((daily.change.rain.min(change.rain), daily.change.since));
        }
        for it in &heard {
            let behind = tidy(change.rain - it.ahead);
            if behind < -ROUNDING && (it.index == lead.index || !is_afresh(it.change)) {
                let count = Count { value: -behind, time };
                gain.refused.push((Rain, count, "the station's other counters do not show it"));
            }
            let keeps_step = change.rain > 0.0
                && it.change.rain > 0.0
                && (it.change.rain - change.rain).abs() < ROUNDING / 2.0;
            let is_settled = behind < -ROUNDING
                || keeps_step
                || is_afresh(it.change)
                || it.change.rain < 0.0
                || (it.index == lead.index && change.rain <= lead.ahead.max(0.0) + 1e-6);
            let counter = self.counter(it.index);
            counter.behind = behind;
            // One that was at 0 and still is may have dropped out, and yet show what it is behind by.
            let is_blank =
                it.change.how == How::Rose && counter.last.is_some_and(|it| it.value == 0.0);
            if is_settled && !is_blank && it.change.how != How::Withheld {
                counter.catch_up(if it.change.rain < 0.0 { 0.0 } else { behind });
            }
            counter.is_stuck = counter.behind > STUCK && it.change.how == How::Rose;
        }
        for index in (0..COUNTERS.len()).filter(|index| heard.iter().all(|it| it.index != *index)) {
            let counter = self.counter(index);
            // One that starts in this reading has all of its rain in it.
            if counter.last.is_some_and(|last| last.time < time) {
                counter.behind = tidy(counter.behind + change.rain).max(0.0);
            }
        }
        Gain { change: Some(change), ..gain }
    }

    /// Notes a logger's record, whose rain no counter must give again.
    pub fn logged(
        &mut self,
        rain: Option<f64>,
        counter: Option<f64>,
        whole_since: Timestamp,
        time: Timestamp,
    ) {
        let mut main = self.main.clone();
        match (counter, rain) {
            (None, None) => return,
            (Some(value), _) => main = Counter::starting_at(Count { value, time }),
            (None, Some(rain)) => main.logged(rain, whole_since, time),
        }
        // The others may have been cleared at any time among the records.
        *self = Self { main, ..Self::default() };
    }

    /// The value of the counter that should lead, if it stands still while others count.
    pub fn stuck(&self, now: Timestamp) -> Option<f64> {
        let is_heard = |it: &&Counter| it.last.is_some_and(|last| now <= last.time.plus(HOUR));
        self.counters().find(is_heard).filter(|it| it.is_stuck)?.last.map(|last| last.value)
    }

    /// Whether a counter that was last believed within a span is in doubt, or none has been since.
    pub fn is_behind(&self, from: Timestamp, to: Timestamp) -> bool {
        let time = |it: &Counter| it.last.map(|last| last.time);
        let is_unheard = self.counters().all(|it| time(it) <= Some(to));
        let mut waiting = self.counters().filter(|it| (Some(from)..=Some(to)).contains(&time(it)));
        waiting.any(|it| is_unheard || it.doubted.is_some())
    }

    fn counters(&self) -> impl Iterator<Item = &Counter> {
        [&self.main].into_iter().chain(&self.others)
    }

    fn counter(&mut self, index: usize) -> &mut Counter {
        index.checked_sub(1).map_or(&mut self.main, |index| &mut self.others[index])
    }
}

pub fn rain_counters() -> impl Iterator<Item = Quantity> {
    COUNTERS.into_iter().map(|(quantity, _)| quantity)
}

fn is_afresh(change: Change) -> bool {
    matches!(change.how, How::Restarted | How::NewDay)
}

/// Recorded rain that a counter has gone back on, and that no other still shows.
fn wrongly_counted(heard: &[Heard]) -> Option<Change> {
    let back = heard.iter().find(|it| it.change.rain < 0.0)?.change;
    let rain = tidy(heard.iter().map(|it| it.ahead).fold(back.rain, f64::max));
    (rain < 0.0).then_some(Change { rain, ..back })
}

/// The lead's rain, unless the others agree on something else.
fn agreed(lead: Heard, heard: &[Heard], day: StationDay) -> Change {
    let own = Change { rain: tidy(lead.ahead.max(0.0)), ..lead.change };
    let mut others: Vec<_> = heard.iter().filter(|it| it.index != lead.index).collect();
    others.sort_by(|a, b| b.ahead.total_cmp(&a.ahead));
    let Some(most) = others.first() else { return own };
    // Much rain that a sound counter knows nothing of is a glitch, or a total that was typed in.
    if own.rain > SURE && own.rain > most.ahead + LAG {
        let denies = |it: &&Heard| {
            let is_whole = COUNTERS[it.index].1 == Cleared::Seldom
                || !day.turns(it.change.since, it.change.until);
            it.is_witness && is_whole && it.ahead >= most.ahead - ROUNDING
        };
        if others.iter().any(denies) {
            return Change { rain: tidy(most.ahead.max(0.0)), ..most.change };
        }
    }
    // Half of the others outvote a lead that stands still. One alone is not believed in a jump.
    let votes = others.len().div_ceil(2).max(if most.change.how == How::Jumped { 2 } else { 1 });
    let is_still =
        lead.change.rain == 0.0 && !matches!(lead.change.how, How::Returned | How::Withheld);
    others.retain(|it| it.ahead > ROUNDING && it.change.how != How::Restarted);
    match others.get(votes - 1).filter(|_| is_still) {
        Some(other) => Change { rain: tidy(other.ahead), ..other.change },
        None => own,
    }
}
