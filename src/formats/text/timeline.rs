//! From wall-clock times to instants and intervals.

use std::collections::HashSet;

use chrono::NaiveTime;

use crate::time::{Calendar, HOUR, LocalTime, MetDay, Resolved, Timestamp, Zone};

/// Places a file's local times, in the order that they are written.
pub struct Timeline<'a> {
    zone: &'a Zone,
    previous: Option<Timestamp>,
    newest_first: bool,
    /// What has been used of repeated hours.
    taken: HashSet<Timestamp>,
}

impl<'a> Timeline<'a> {
    pub fn new(zone: &'a Zone) -> Self {
        Self { zone, previous: None, newest_first: false, taken: HashSet::new() }
    }

    /// When the clocks go back, the hour that repeats keeps the file's order.
    pub fn instant(&mut self, local: LocalTime) -> Timestamp {
        let time = match self.zone.resolve(local) {
            Resolved::Once(time) | Resolved::Skipped(time) => {
                self.newest_first = self.previous.is_some_and(|previous| time < previous);
                time
            }
            Resolved::Twice(early, late) => {
                let in_order = match self.previous {
                    Some(previous) if self.newest_first && late < previous => late,
                    _ if self.newest_first => early,
                    previous => self.zone.instant_after(local, previous),
                };
                let other = if in_order == early { late } else { early };
                let time = if self.taken.contains(&in_order) { other } else { in_order };
                self.taken.insert(time);
                time
            }
        };
        self.previous = Some(time);
        time
    }
}

/// When in a day the clock showed so many seconds after midnight. With none, the day's start.
pub fn time_in(calendar: &Calendar, date: MetDay, seconds: Option<f64>) -> Timestamp {
    let clock = seconds.and_then(|it| NaiveTime::from_num_seconds_from_midnight_opt(it as u32, 0));
    clock.map_or_else(|| calendar.start(date), |clock| calendar.time_in(date, clock))
}

/// Says how long each row stands for, where a format does not. An outage is not a long interval.
pub struct Cadence {
    previous: Option<Timestamp>,
    gap: i64,
    seconds: i64,
}

impl Cadence {
    /// Synoptic reports are the furthest apart that rows usually are.
    const LONGEST: i64 = 6 * HOUR;

    /// `usual` is the first row's seconds.
    pub fn new(usual: i64) -> Self {
        Self { previous: None, gap: usual, seconds: usual.clamp(1, Self::LONGEST) }
    }

    /// For times in order.
    pub fn seconds(&mut self, time: Timestamp) -> u32 {
        if let Some(previous) = self.previous.replace(time).filter(|previous| *previous < time) {
            let gap = time.since(previous) as i64;
            if gap <= self.gap.saturating_mul(2).min(Self::LONGEST) {
                self.seconds = gap;
            }
            self.gap = gap;
        }
        self.seconds as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_hour_keeps_its_order_either_way_up() {
        let london = Zone::named("Europe/London").unwrap();
        let mut clocks = ["00:00", "00:30", "01:00", "01:30", "01:00", "01:30", "02:00", "02:30"];
        for step in [1800.0, -1800.0] {
            let mut timeline = Timeline::new(&london);
            let times =
                clocks.map(|at| timeline.instant(format!("2024-10-27T{at}:00").parse().unwrap()));
            assert!(times.windows(2).all(|pair| pair[1].since(pair[0]) == step), "{times:?}");
            clocks.reverse();
        }
    }

    #[test]
    fn an_outage_is_passed_over_and_a_new_interval_is_learnt() {
        let mut cadence = Cadence::new(300);
        let seconds = [0, 300, 9000, 9300, 11_100, 12_900]
            .map(|at| cadence.seconds(Timestamp::from_seconds(at)));
        assert_eq!(seconds, [300, 300, 300, 300, 300, 1800]);
    }
}
