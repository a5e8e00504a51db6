//! One running total of rain, which may be cleared, wrap round, lag, or be misread.
//!
//! A small rise is rain at once. Any other change is in doubt until a later reading says whether
//! the counter has really moved. Even then its way back is remembered, so that a counter which
//! leaves and returns has counted nothing.

use serde::{Deserialize, Serialize};

use super::amounts::{Count, LAG, is_possible, is_restart, is_sure, pace, tidy};
use super::detours::Detours;
use super::spikes::DISAGREED;
use super::station_day::{LONGEST_DAY, StationDay};
use crate::config::pipeline::Limits;
use crate::time::{MINUTE, Timestamp};

/// Seconds for which a counter must stay at a doubted value, unless it starts to count from it.
const SETTLING: f64 = 50.0;
/// Millimetres that a shower may bring between two readings, as when a few messages were lost.
const BURST: f64 = 10.0;
/// Seconds for which a counter may lag a little before it is taken to have gone back.
const LAGGING: i64 = 10 * MINUTE;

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
    /// It fell short of a provisional rise, which is not believed for now.
    Withheld,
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
    /// The time of the reading that the rain came with.
    pub came: Timestamp,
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
    pub doubted: Option<Count>,
    detours: Detours,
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

    /// Notes rain that a logger has told of, up to `time`. It is all the rain after `whole_since`.
    pub fn logged(&mut self, rain: f64, whole_since: Timestamp, time: Timestamp) {
        if let Some(last) = &mut self.last {
            // After a hole in the records, whatever more the counter shows may be from that hole.
            if whole_since <= last.time.plus(MINUTE) {
                last.time = time;
            }
            self.doubted = None;
            self.behind += rain;
        }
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
            self.detours = Detours::default();
            return self.count(Count { value: 0.0, time }, now, How::NewDay);
        }
        let is_due = now.value < last.value && self.is_due(last, now, setting);
        let is_repeated = self.doubted.is_some_and(|it| is_possible(it, now, limits));
        if !is_due && let Some(from) = self.detours.take_return(last, now, is_repeated, limits) {
            self.cleared = None;
            return self.count(from, now, How::Returned);
        }
        if !is_due && let Some(verdict) = self.second_thoughts(last, now) {
            return verdict;
        }
        if setting.first_is_odd && !self.is_proven && last.value == 0.0 && now.value > 0.0 {
            return self.replace_first(last, now);
        }
        if is_sure(self.expected(last, now), now, limits) {
            let glitch =
                self.doubted.filter(|it| is_possible(self.expected(last, *it), *it, limits));
            let refused = glitch.map(|glitch| (glitch, "the counter jumped"));
            // One that stood at 0 through logged rain was not counting, so it cannot time its rise.
            let was_blank = last.value == 0.0 && self.behind > 0.0 && now.value > self.behind;
            let how = if was_blank { How::Jumped } else { How::Rose };
            return Verdict { refused, ..self.count(last, now, how) };
        }
        let is_lag = (0.0..=LAG).contains(&(last.value - now.value)) && !is_restart(last, now);
        if is_lag && !is_due && self.doubted.is_none_or(|it| now.time < it.time.plus(LAGGING)) {
            self.doubted = self.doubted.filter(|it| it.value < last.value).or(Some(now));
            return Verdict::default();
        }
        let undone = if is_due { None } else { self.take_back(last, now) };
        undone.unwrap_or_else(|| self.doubt(last, now, setting, is_due))
    }

    /// Forgets the rain that it is behind by, unless it should return from where it has moved to.
    pub fn catch_up(&mut self, missed: f64) {
        self.detours.missed(missed.max(0.0));
        self.behind = 0.0;
    }

    /// A provisional rise goes if the counter is soon short of where it should be. It is counted
    /// again if the counter gets back there.
    fn second_thoughts(&mut self, last: Count, now: Count) -> Option<Verdict> {
        if now.value >= last.value + self.behind - LAG {
            return None;
        }
        if self.behind <= LAG
            && let Some(verdict) = self.take_back(last, now)
        {
            return Some(verdict);
        }
        let rise = self.detours.take_provisional()?;
        let rain = -tidy(last.value - rise.from.value);
        self.detours.rose(rise.from, rain, rise.time, false);
        (self.last, self.doubted) = (Some(rise.from), None);
        let change = Change {
            rain,
            since: rise.from.time,
            until: last.time,
            how: How::Withheld,
            came: rise.time,
        };
        Some(Verdict { change: Some(change), refused: None })
    }

    /// Waits for a second reading to bear out a fall or a large rise.
    fn doubt(&mut self, last: Count, now: Count, setting: Setting, is_due: bool) -> Verdict {
        let (limits, fall) = (setting.limits, last.value - now.value);
        let Some(doubted) = self.doubted.filter(|it| is_possible(*it, now, limits)) else {
            self.doubted = Some(now);
            let reason = match () {
                () if fall < 0.0 && !is_possible(self.expected(last, now), now, limits) => {
                    Some("the counter jumped")
                }
                () if is_due || fall <= LAG => None,
                () if setting.cleared != Cleared::Seldom && is_restart(last, now) => None,
                () => Some("the counter fell"),
            };
            return Verdict { change: None, refused: reason.map(|reason| (now, reason)) };
        };
        if now.value == doubted.value && now.time.since(doubted.time) < SETTLING {
            return Verdict::default();
        }
        let expected = self.expected(last, doubted);
        if is_possible(expected, doubted, limits) {
            // A cloudburst does not both start and stop dead.
            let before = self.detours.last_rise().filter(|rise| rise.time == last.time);
            let beside = before.map_or(0.0, |rise| pace(rise.from, last)).max(pace(doubted, now));
            return match beside >= pace(expected, doubted) / 4.0 {
                true => self.count(last, now, How::Rose),
                false if !self.is_proven => self.replace_first(last, now),
                false if doubted.value - expected.value <= BURST => {
                    self.count(last, now, How::Rose)
                }
                false => self.count(last, now, How::Jumped),
            };
        }
        let was_due = doubted.value < last.value && self.is_due(last, doubted, setting);
        if was_due && doubted.time.since(last.time) <= (5 * MINUTE) as f64 {
            self.cleared = Some(doubted.time);
        }
        self.detours.moved(last, doubted, was_due);
        // A counter that has started again from zero has counted only rain since.
        let zero = Count { value: 0.0, time: last.time };
        let from_zero = is_restart(last, doubted) || (was_due && is_sure(zero, doubted, limits));
        if !from_zero {
            self.catch_up(self.behind);
        }
        self.count(if from_zero { zero } else { doubted }, now, How::Restarted)
    }

    /// Where a rise starts from, once the rain that is known of already is allowed for.
    fn expected(&self, last: Count, now: Count) -> Count {
        let known = self.behind.min(now.value - last.value).max(0.0);
        Count { value: last.value + known, ..last }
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
        // What the logger or another counter has told of is not this one's to take back.
        let own = self.expected(from, now);
        self.detours.rose(own, tidy(now.value - own.value), now.time, how != How::Rose);
        self.is_proven |= now.value > 0.0;
        self.stand_at(now);
        let change = Change { rain, since: from.time, until: now.time, how, came: now.time };
        Verdict { change: Some(change), refused: None }
    }

    fn take_back(&mut self, last: Count, now: Count) -> Option<Verdict> {
        let rise = self.detours.take_undone(last, now)?;
        let rain = -tidy(last.value - now.value).min(rise.rain);
        self.detours.rose(last, rain, now.time, false);
        self.stand_at(now);
        let change = Change {
            rain,
            since: rise.from.time,
            until: rise.time,
            how: How::Returned,
            came: rise.time,
        };
        Some(Verdict { change: Some(change), refused: None })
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
