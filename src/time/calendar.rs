//! The meteorological day, which may start at any time of day.

use std::fmt;

use chrono::{NaiveTime, TimeDelta};

use super::{Date, Datelike, Timestamp, Zone};

/// A meteorological day, named by the date on which it starts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MetDay(pub Date);

impl MetDay {
    pub fn new(year: i32, month: u32, day: u32) -> Option<Self> {
        Date::from_ymd_opt(year, month, day).map(Self)
    }

    /// So many days later, or earlier if negative.
    pub fn plus(self, days: i64) -> Self {
        let moved = TimeDelta::try_days(days).and_then(|delta| self.0.checked_add_signed(delta));
        Self(moved.unwrap_or(if days < 0 { Date::MIN } else { Date::MAX }))
    }

    /// Days from `earlier` to this.
    pub fn since(self, earlier: Self) -> i64 {
        (self.0.num_days_from_ce() - earlier.0.num_days_from_ce()).into()
    }

    pub fn year(self) -> i32 {
        self.0.year()
    }

    /// 1 to 12.
    pub fn month(self) -> u32 {
        self.0.month()
    }

    /// The first day of this month.
    pub fn month_start(self) -> Self {
        self.plus(-i64::from(self.0.day0()))
    }

    /// The first day of the month that is so many later, or earlier if negative.
    pub fn months_on(self, months: i32) -> Self {
        let count = self.year() * 12 + self.month() as i32 - 1 + months;
        Self::new(count.div_euclid(12), count.rem_euclid(12) as u32 + 1, 1).unwrap_or(self)
    }

    /// The last day of this month.
    pub fn month_end(self) -> Self {
        self.month_start().plus(31).month_start().plus(-1)
    }

    /// The first day of the year-long season, beginning in `month`, that holds this day.
    pub fn season_start(self, month: u32) -> Self {
        Self::new(self.year() - i32::from(self.month() < month), month, 1).unwrap_or(self)
    }

    /// The first day of this week, where `first` is 0 for Sunday and 1 for Monday.
    pub fn week_start(self, first: u32) -> Self {
        self.plus(-i64::from((self.0.weekday().num_days_from_sunday() + 7 - first % 7) % 7))
    }
}

impl fmt::Display for MetDay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// When one day ends and the next starts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Rollover {
    /// Minutes after midnight on the wall clock.
    pub minutes: u32,
    /// An hour later in summer, so that every day has 24 hours.
    pub later_in_summer: bool,
}

/// Divides time into meteorological days.
#[derive(Debug, Clone, PartialEq)]
pub struct Calendar {
    pub zone: Zone,
    pub rollover: Rollover,
}

impl Calendar {
    /// The first instant of a day.
    pub fn start(&self, day: MetDay) -> Timestamp {
        let at = |minutes: u32| {
            let local = day.0.and_time(NaiveTime::MIN);
            let later = local.checked_add_signed(TimeDelta::minutes(minutes.into()));
            self.zone.instant(later.unwrap_or(local))
        };
        let plain = at(self.rollover.minutes);
        if self.rollover.later_in_summer && self.zone.is_summer(plain) {
            at(self.rollover.minutes + 60)
        } else {
            plain
        }
    }

    /// The instant at which a day ends and the next starts.
    pub fn end(&self, day: MetDay) -> Timestamp {
        self.start(day.plus(1))
    }

    /// The day that an instant is in. The rollover itself is in the new day.
    pub fn day_at(&self, time: Timestamp) -> MetDay {
        let date = MetDay(self.zone.date(time));
        let started = [date, date.plus(-1)].into_iter().find(|day| self.start(*day) <= time);
        started.unwrap_or(date.plus(-2))
    }

    /// The day that owns an interval ending at `time`: a row stamped at rollover closes the old day.
    pub fn day_closing(&self, time: Timestamp) -> MetDay {
        self.day_at(Timestamp::from_millis(time.millis() - 1))
    }

    /// The instant, within a day, at which the wall clock shows `clock`. With a 9 am rollover,
    /// 04:00 is on the next date.
    pub fn time_in(&self, day: MetDay, clock: NaiveTime) -> Timestamp {
        let same_date = self.zone.instant(day.0.and_time(clock));
        if same_date >= self.start(day) {
            same_date
        } else {
            self.zone.instant(day.plus(1).0.and_time(clock))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn calendar(zone: &str, minutes: u32, later_in_summer: bool) -> Calendar {
        Calendar {
            zone: Zone::named(zone).unwrap(),
            rollover: Rollover { minutes, later_in_summer },
        }
    }

    fn day(text: &str) -> MetDay {
        MetDay(text.parse().unwrap())
    }

    fn hours(calendar: &Calendar, date: &str) -> f64 {
        calendar.end(day(date)).since(calendar.start(day(date))) / 3600.0
    }

    #[test]
    fn before_a_9am_rollover_it_is_still_last_year() {
        let london = calendar("Europe/London", 540, false);
        let at = |text| london.zone.parse(text).unwrap();
        assert_eq!(london.day_at(at("2026-01-01T08:30")), day("2025-12-31"));
        assert_eq!(london.day_at(at("2026-01-01T09:00")), day("2026-01-01"));
        assert_eq!(london.day_closing(at("2026-01-01T09:00")), day("2025-12-31"));
    }

    #[test]
    fn clock_changes_alter_a_day_unless_summer_rolls_over_later() {
        let fixed = calendar("Europe/London", 540, false);
        assert_eq!((hours(&fixed, "2026-03-28"), hours(&fixed, "2026-10-24")), (23.0, 25.0));
        let later = calendar("Europe/London", 540, true);
        for offset in 0..365 {
            assert_eq!(hours(&later, &day("2026-01-01").plus(offset).to_string()), 24.0);
        }
    }

    #[test]
    fn a_day_with_no_midnight_starts_at_one() {
        let paulo = calendar("America/Sao_Paulo", 0, false);
        assert_eq!(paulo.zone.iso(paulo.start(day("2018-11-04"))), "2018-11-04T01:00:00-02:00");
    }

    #[test]
    fn any_time_of_day_can_be_the_rollover() {
        let odd = calendar("Asia/Kolkata", 510, false);
        assert_eq!(odd.day_at(odd.zone.parse("2026-05-02T08:29:59").unwrap()), day("2026-05-01"));
        assert_eq!(odd.day_at(odd.zone.parse("2026-05-02T08:30").unwrap()), day("2026-05-02"));
    }

    #[test]
    fn weeks_months_and_seasons() {
        let leap = day("2024-02-14");
        assert_eq!(leap.month_end(), day("2024-02-29"));
        assert_eq!(leap.season_start(10), day("2023-10-01"));
        assert_eq!(
            (leap.week_start(0), leap.week_start(1)),
            (day("2024-02-11"), day("2024-02-12"))
        );
    }
}
