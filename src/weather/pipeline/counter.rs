//! One running total of rain, which may be cleared, wrap round, lag, or be misread.
//!
//! A small rise is rain at once. Any other change is in doubt until a later reading says whether
//! the counter has really moved. Even then its way back is remembered, so that a counter which
//! leaves and returns has counted nothing.

use serde::{Deserialize, Serialize};

use super::amounts::{LAG, SURE, fault, tidy};
use super::spikes::DISAGREED;
use super::station_day::{LONGEST_DAY, StationDay};
use crate::config::pipeline::Limits;
use crate::time::{DAY, HOUR, MINUTE, Timestamp};

/// Seconds for which a counter must stay at a doubted value, unless it starts to count from it.
const SETTLING: f64 = 50.0;
/// Seconds for which a counter may lag a little before it is taken to have gone back.
const LAGGING: i64 = 10 * MINUTE;
/// Rises that are remembered, in case the counter goes back on them.
const RISES: usize = 8;

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Count {
    pub value: f64,
    pub time: Timestamp,
}

/// Where a counter stood before it moved without rain.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Former {
    value: f64,
    time: Timestamp,
    /// When it moved, and where to.
    moved: Timestamp,
    moved_to: f64,
    /// The rain that it has counted since.
    counted: f64,
    /// Whether it was due to be cleared then.
    was_due: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Rise {
    from: Count,
    rain: f64,
    time: Timestamp,
    was_doubted: bool,
}

/// How often a station clears a counter.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cleared {
    /// Each year or never. A counter from a file or a script may also turn out to be a daily one.
    Seldom,
    WeeklyOrMonthly,
    Daily,
}

/// What a counter's reading is judged by.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub cleared: Cleared,
    pub limits: &'a Limits,
    pub day: StationDay<'a>,
    /// Whether the other sensors say that the first reading was nonsense.
    pub first_is_odd: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum How {
    Rose,
    /// It rose by more than showers give, and then stood still. The rain is of no known time.
    Jumped,
    /// It came back from a wrong value.
    Returned,
    /// It started afresh, and may have missed some rain.
    Restarted,
    /// It was cleared during a silence, and holds the rain of the station's day.
    NewDay,
}

/// Rain that fell in `since..=until`, or if it is negative, was wrongly counted then.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Change {
    pub rain: f64,
    pub since: Timestamp,
    pub until: Timestamp,
    pub how: How,
}

/// What a reading means. There is no change while the counter is in doubt.
#[derive(Debug, Default)]
pub struct Verdict {
    pub change: Option<Change>,
    pub refused: Option<(Count, &'static str)>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Counter {
    pub last: Option<Count>,
    doubted: Option<Count>,
    former: Option<Former>,
    rises: Vec<Rise>,
    /// Whether two readings have agreed on more than 0, which is what a waking console says.
    is_proven: bool,
    /// When it was last at 0, and when it was last seen being cleared on the hour.
    zero: Option<Timestamp>,
    pub cleared: Option<Timestamp>,
    /// Recorded rain that it has not shown, since the logger or another counter told of it.
    #[serde(alias = "logged")]
    pub behind: f64,
    pub is_stuck: bool,
}

impl Counter {
    pub fn starting_at(count: Count) -> Self {
        Self { last: Some(count), is_proven: true, ..Self::default() }
    }

    pub fn is_in_doubt(&self) -> bool {
        self.doubted.is_some()
    }

    pub fn read(&mut self, now: Count, setting: Setting) -> Verdict {
        if !(0.0..1e9).contains(&now.value) {
            return Verdict { change: None, refused: Some((now, "outside the limits")) };
        }
        let Some(last) = self.last else {
            self.stand_at(now);
            return Verdict::default();
        };
        let Setting { limits, day, .. } = setting;
        if setting.cleared == Cleared::Daily
            && let Some(time) = day.began_unseen((last.value, last.time), (now.value, now.time))
            && is_possible(Count { value: 0.0, time }, now, limits)
        {
            self.former = None;
            return self.count(Count { value: 0.0, time }, now, How::NewDay);
        }
        let is_due = now.value < last.value && self.is_due(last, now, setting);
        let is_repeated = self.doubted.is_some_and(|it| is_possible(it, now, limits));
        let is_back = |former: &Former| !is_due && former.is_back(last, now, is_repeated, limits);
        if let Some(Former { value, time, counted, .. }) = self.former.filter(is_back) {
            (self.former, self.cleared) = (None, None);
            self.rises.clear();
            return self.count(Count { value: value + counted, time }, now, How::Returned);
        }
        if setting.first_is_odd && !self.is_proven && last.value == 0.0 && now.value > 0.0 {
            return self.replace_first(last, now);
        }
        if is_sure(last, now, limits) {
            let glitch = self.doubted.filter(|it| is_possible(last, *it, limits));
            let refused = glitch.map(|glitch| (glitch, "the counter jumped"));
            return Verdict { refused, ..self.count(last, now, How::Rose) };
        }
        let is_lag = (0.0..=LAG).contains(&(last.value - now.value)) && !is_restart(last, now);
        if is_lag && !is_due && self.doubted.is_none_or(|it| now.time < it.time.plus(LAGGING)) {
            self.doubted = self.doubted.filter(|it| it.value < last.value).or(Some(now));
            return Verdict::default();
        }
        match self.rises.iter().rposition(|rise| !is_due && rise.is_undone(last, now)) {
            Some(index) => self.take_back(index, last, now),
            None => self.doubt(last, now, setting, is_due),
        }
    }

    /// Waits for a second reading to bear out a fall or a large rise.
    fn doubt(&mut self, last: Count, now: Count, setting: Setting, is_due: bool) -> Verdict {
        let (limits, fall) = (setting.limits, last.value - now.value);
        let Some(doubted) = self.doubted.filter(|it| is_possible(*it, now, limits)) else {
            self.doubted = Some(now);
            let reason = match () {
                () if fall < 0.0 && !is_possible(last, now, limits) => Some("the counter jumped"),
                () if is_due || fall <= LAG => None,
                () if setting.cleared != Cleared::Seldom && is_restart(last, now) => None,
                () => Some("the counter fell"),
            };
            return Verdict { change: None, refused: reason.map(|reason| (now, reason)) };
        };
        if now.value == doubted.value && now.time.since(doubted.time) < SETTLING {
            return Verdict::default();
        }
        if is_possible(last, doubted, limits) {
            // A cloudburst does not both start and stop dead.
            let before = self.rises.last().filter(|rise| rise.time == last.time);
            let beside = before.map_or(0.0, |rise| pace(rise.from, last)).max(pace(doubted, now));
            return match beside >= pace(last, doubted) / 4.0 {
                true => self.count(last, now, How::Rose),
                false if !self.is_proven => self.replace_first(last, now),
                false => self.count(last, now, How::Jumped),
            };
        }
        let was_due = doubted.value < last.value && self.is_due(last, doubted, setting);
        if was_due && doubted.time.since(last.time) <= (5 * MINUTE) as f64 {
            self.cleared = Some(doubted.time);
        }
        // Of two moves in a row, the way back is to where it stood before both.
        let earlier = self.former.filter(|it| !it.was_due && last.value == it.moved_to);
        let (Count { value, time }, Count { value: moved_to, time: moved }) = (last, doubted);
        let former = Former { value, time, moved, moved_to, counted: 0.0, was_due };
        self.former = Some(earlier.map_or(former, |earlier| Former { moved_to, ..earlier }))
            .filter(|_| self.is_proven || moved_to < last.value);
        self.rises.clear();
        // A counter that has started again from zero has counted only rain since.
        let zero = Count { value: 0.0, time: last.time };
        let from_zero = is_restart(last, doubted) || (was_due && is_sure(zero, doubted, limits));
        self.count(if from_zero { zero } else { doubted }, now, How::Restarted)
    }

    /// Whether the station would clear this counter between two readings.
    fn is_due(&self, last: Count, now: Count, setting: Setting) -> bool {
        let day = setting.day;
        match setting.cleared {
            // Some consoles let the owner choose the hour.
            Cleared::Daily => day.turns(last.time, now.time) || day.is_on_the_hour(now.time),
            Cleared::WeeklyOrMonthly => day.turns(last.time, now.time),
            Cleared::Seldom => {
                let is_daily = self.zero.is_some_and(|it| last.time <= it.plus(LONGEST_DAY));
                is_daily && day.turns(last.time, now.time)
            }
        }
    }

    fn count(&mut self, from: Count, now: Count, how: How) -> Verdict {
        let rain = tidy(now.value - from.value);
        if rain > 0.0 {
            self.rises.retain(|rise| rise.rain > LAG);
            self.rises.drain(..self.rises.len().saturating_sub(RISES - 1));
            let was_doubted = how == How::Jumped;
            self.rises.push(Rise { from, rain, time: now.time, was_doubted });
            self.former.iter_mut().for_each(|former| former.counted += rain);
        }
        self.is_proven |= now.value > 0.0;
        self.stand_at(now);
        let change = Change { rain, since: from.time, until: now.time, how };
        Verdict { change: Some(change), refused: None }
    }

    fn take_back(&mut self, index: usize, last: Count, now: Count) -> Verdict {
        let rise = self.rises[index];
        self.rises.truncate(index);
        self.stand_at(now);
        let rain = -tidy(last.value - now.value).min(rise.rain);
        let change = Change { rain, since: rise.from.time, until: rise.time, how: How::Returned };
        Verdict { change: Some(change), refused: None }
    }

    fn replace_first(&mut self, first: Count, now: Count) -> Verdict {
        let refused = Some((first, DISAGREED));
        let from = self.doubted.filter(|it| it.value <= now.value).unwrap_or(now);
        Verdict { refused, ..self.count(from, now, How::Restarted) }
    }

    fn stand_at(&mut self, now: Count) {
        (self.last, self.doubted) = (Some(now), None);
        self.zero = (now.value == 0.0).then_some(now.time).or(self.zero);
    }
}

impl Former {
    /// Whether a counter has come back in one step, and has not counted its way there.
    fn is_back(&self, last: Count, now: Count, is_repeated: bool, limits: &Limits) -> bool {
        let is_within = |seconds: i64| now.time <= self.moved.plus(seconds);
        let over = tidy(now.value - self.value);
        if self.moved_to > self.value {
            return is_within(LONGEST_DAY)
                && now.value < last.value
                && (0.0..=SURE).contains(&over);
        }
        let stood_still = last.value == self.moved_to;
        let is_leap = !is_sure(last, now, limits) && now.value - last.value > self.counted;
        let is_likely = match self.was_due {
            // One day's rain may well be as much as the last one's.
            true => (is_leap && over <= SURE) || (stood_still && over == 0.0 && self.value > SURE),
            false if stood_still => is_leap || is_within(LONGEST_DAY) || over == 0.0,
            false => is_within(2 * MINUTE) || (is_leap && is_within(7 * DAY)),
        };
        let from = Count { value: self.value, time: self.time };
        let could_be = if is_repeated { is_possible } else { is_sure };
        last.value < self.value && is_likely && could_be(from, now, limits)
    }
}

impl Rise {
    /// Whether a fall goes back on this rise, and is not the counter starting afresh.
    fn is_undone(&self, last: Count, now: Count) -> bool {
        let is_exact = now.value == self.from.value;
        let was_glitch = self.was_doubted && now.time <= self.time.plus(HOUR);
        now.time <= self.time.plus(LONGEST_DAY)
            && now.value >= self.from.value
            && last.value - now.value >= self.rain / 2.0
            && (!is_restart(last, now) || (is_exact && (now.value > 0.0 || was_glitch)))
    }
}

fn is_restart(from: Count, to: Count) -> bool {
    to.value < from.value / 2.0 && to.value <= SURE
}

fn minutes(from: Count, to: Count) -> f64 {
    (to.time.since(from.time) / MINUTE as f64).max(1.0)
}

fn pace(from: Count, to: Count) -> f64 {
    (to.value - from.value) / minutes(from, to)
}

fn is_sure(from: Count, to: Count, limits: &Limits) -> bool {
    // Showers are short, so a longer wait does not make much more rain likely.
    is_possible(from, to, limits) && to.value - from.value <= SURE * minutes(from, to).sqrt() + 1e-6
}

fn is_possible(from: Count, to: Count, limits: &Limits) -> bool {
    fault(tidy(to.value - from.value), to.time.since(from.time) as i64, limits).is_none()
}
