//! A stretch of time: what every tag, report, graph and route asks about.

use std::ops::RangeInclusive;

use crate::time::{Calendar, Date, Datelike, HOUR, MetDay, Timestamp};

/// Meteorological days, or the time between two instants. The first four kinds keep records.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Period {
    /// A year, and a month of it from 1.
    Month(i32, u32),
    Year(i32),
    /// One month, from 1, of every year.
    ByMonth(u32),
    AllTime,
    /// One month and day of every year.
    ByDate(u32, u32),
    /// So many months of every year, from a first month.
    BySeason(u32, i32),
    /// So many months from a first day.
    Season(MetDay, i32),
    /// The first day and the last.
    Days(MetDay, MetDay),
    /// After the first instant, up to the second. Its figures come from rows, not from days.
    Between(Timestamp, Timestamp),
}

impl Period {
    pub fn day(day: MetDay) -> Self {
        Self::Days(day, day)
    }

    pub fn month_of(day: MetDay) -> Self {
        Self::Month(day.year(), day.month())
    }

    /// The week that holds a day, where `first` is 0 for Sunday and 1 for Monday.
    pub fn week_of(day: MetDay, first: u32) -> Self {
        Self::last_days(day.week_start(first).plus(6), 7)
    }

    /// The run of `months` that holds a day, where one such run starts in `first_month`.
    pub fn season_of(day: MetDay, first_month: u32, months: i32) -> Self {
        let into = (day.month() as i32 - first_month as i32).rem_euclid(months);
        Self::Season(day.months_on(-into), months)
    }

    pub fn last_days(last: MetDay, days: i64) -> Self {
        Self::Days(last.plus(1 - days), last)
    }

    pub fn last_hours(now: Timestamp, hours: i64) -> Self {
        Self::Between(now.plus(-hours * HOUR), now)
    }

    /// A period of records as it is stored: a year and a month, with 0 for "every".
    pub fn numbers(self) -> (i32, u32) {
        match self {
            Self::Month(year, month) => (year, month),
            Self::Year(year) => (year, 0),
            Self::ByMonth(month) => (0, month),
            _ => (0, 0),
        }
    }

    pub fn numbered(year: i32, month: u32) -> Self {
        match (year, month) {
            (0, 0) => Self::AllTime,
            (0, month) => Self::ByMonth(month),
            (year, 0) => Self::Year(year),
            (year, month) => Self::Month(year, month),
        }
    }

    /// The four periods of records that a day is in.
    pub fn around(day: MetDay) -> [Self; 4] {
        [Self::month_of(day), Self::Year(day.year()), Self::ByMonth(day.month()), Self::AllTime]
    }

    pub fn holds(self, day: MetDay) -> bool {
        let holds = |part: Self| part.days().contains(&day);
        match self.recurs() {
            true => [0, 1].into_iter().filter_map(|ago| self.in_year(day.year() - ago)).any(holds),
            false => holds(self),
        }
    }

    /// Whether it comes round each year, with other days in between.
    pub fn recurs(self) -> bool {
        matches!(self, Self::ByMonth(_) | Self::ByDate(..) | Self::BySeason(..))
    }

    /// Whether it has no first day and no last.
    pub fn is_endless(self) -> bool {
        self == Self::AllTime || self.recurs()
    }

    /// The same days so many years later, or earlier if negative. `None` if that year lacks them.
    pub fn years_on(self, years: i32) -> Option<Self> {
        let moved = |day: MetDay| day.0.with_year(day.year() + years).map(MetDay);
        match self {
            Self::Month(year, month) => Some(Self::Month(year + years, month)),
            Self::Year(year) => Some(Self::Year(year + years)),
            Self::Season(first, months) => Some(Self::Season(moved(first)?, months)),
            Self::Days(first, last) if first == last => moved(first).map(Self::day),
            // A run that starts or ends on 29 February loses that day.
            Self::Days(first, last) => Some(Self::Days(
                moved(first).or_else(|| moved(first.plus(1)))?,
                moved(last).or_else(|| moved(last.plus(-1)))?,
            )),
            _ => None,
        }
    }

    /// One year's part of all time, or of a period that recurs.
    pub fn in_year(self, year: i32) -> Option<Self> {
        match self {
            Self::AllTime => Some(Self::Year(year)),
            Self::ByMonth(month) => Some(Self::Month(year, month)),
            Self::ByDate(month, day) => MetDay::new(year, month, day).map(Self::day),
            Self::BySeason(month, months) => {
                Some(Self::Season(MetDay::new(year, month, 1)?, months))
            }
            _ => None,
        }
    }

    /// From its first day to its last. The time between two instants has none.
    pub fn days(self) -> RangeInclusive<MetDay> {
        let (earliest, latest) = (MetDay(Date::MIN), MetDay(Date::MAX));
        let months = |first: Option<MetDay>, count| match first {
            Some(first) => first..=first.months_on(count).plus(-1),
            None => latest..=earliest,
        };
        match self {
            Self::Month(year, month) => months(MetDay::new(year, month, 1), 1),
            Self::Year(year) => months(MetDay::new(year, 1, 1), 12),
            Self::Season(first, count) => months(Some(first), count),
            Self::Days(first, last) => first..=last,
            Self::AllTime | Self::ByMonth(_) | Self::ByDate(..) | Self::BySeason(..) => {
                earliest..=latest
            }
            Self::Between(..) => latest..=earliest,
        }
    }

    pub fn first_day(self) -> MetDay {
        *self.days().start()
    }

    /// The instants at which it starts and ends.
    pub fn edges(self, calendar: &Calendar) -> (Timestamp, Timestamp) {
        match self {
            Self::Between(start, end) => (start, end),
            _ => (calendar.start(self.first_day()), calendar.end(*self.days().end())),
        }
    }

    /// The period of the same length that is so many later, or earlier if negative.
    pub fn plus(self, steps: i32) -> Self {
        match self {
            Self::Month(..) => Self::month_of(self.first_day().months_on(steps)),
            Self::Year(year) => Self::Year(year + steps),
            Self::Season(first, months) => Self::Season(first.months_on(months * steps), months),
            Self::Days(first, last) => {
                let days = (last.since(first) + 1) * i64::from(steps);
                Self::Days(first.plus(days), last.plus(days))
            }
            Self::Between(start, end) => {
                let seconds = end.since(start) as i64 * i64::from(steps);
                Self::Between(start.plus(seconds), end.plus(seconds))
            }
            Self::AllTime | Self::ByMonth(_) | Self::ByDate(..) | Self::BySeason(..) => self,
        }
    }
}
