//! The parameters that choose a period.

use std::ops::RangeInclusive;

use super::table::Takes;
use crate::template::Params;
use crate::time::{Date, Datelike, MetDay};
use crate::weather::Snapshot;
use crate::weather::history::Period;

/// The years that a tag may name.
pub const YEARS: RangeInclusive<i32> = 1800..=9999;
/// Minute rows are kept for this many hours.
const MOST_HOURS: i64 = 7 * 24;

pub const MONTH: Takes<Relative> = Takes("y m r", |params| {
    let month = params.whole("m", 1..=12).or_else(|| params.whole("month", 1..=12));
    Relative { month, ..Relative::read(params, "relmon") }
});
pub const YEAR: Takes<Relative> = Takes("y r", |params| Relative::read(params, "relyear"));
/// As in Cumulus, 0 stands for the present month.
pub const CALENDAR_MONTH: Takes<Relative> = Takes("mon", |params| {
    let key = if params.has("mon") || !params.has("m") { "mon" } else { "m" };
    let advice = "a month from 1 to 12, or 0 for this one";
    let number = params.parsed(key, advice, |text| text.parse::<u32>().ok());
    if let Some(number) = number.filter(|number| *number > 12) {
        let problem = format_args!("there is no month {number}, so this month's figure is printed");
        params.overlook(key, problem, format_args!("write {advice}"));
    }
    Relative { year: None, month: number.filter(|month| (1..=12).contains(month)), steps: 0 }
});

/// A tag's choice of a month or a year. What is not given is the present one's.
#[derive(Clone, Copy)]
pub struct Relative {
    year: Option<i32>,
    month: Option<u32>,
    steps: i32,
}

impl Relative {
    /// `r=-1` is the one before this. As in MX, the future is taken as the present.
    fn read(params: &mut Params, long_key: &'static str) -> Self {
        let year = params.whole("y", YEARS).or_else(|| params.whole("year", YEARS));
        let steps =
            params.whole("r", -2400..=2400).or_else(|| params.whole(long_key, -2400..=2400));
        Self { year, month: None, steps: steps.unwrap_or(0).min(0) }
    }

    pub fn month(self, s: &Snapshot) -> Period {
        let today = s.today.date;
        Period::Month(self.year.unwrap_or(today.year()), self.month.unwrap_or(today.month()))
            .plus(self.steps)
    }

    pub fn year(self, s: &Snapshot) -> Period {
        Period::Year(self.year.unwrap_or(s.today.date.year())).plus(self.steps)
    }

    /// The twelve months from the 1st of `month`.
    pub fn season(self, s: &Snapshot, month: u32) -> Period {
        let named = self.year.and_then(|year| MetDay::new(year, month, 1));
        Period::season_of(named.unwrap_or(s.today.date), month, 12).plus(self.steps)
    }

    /// The same month of every year; by default that of the wall calendar.
    pub fn by_month(self, s: &Snapshot) -> Period {
        Period::ByMonth(self.month.unwrap_or(s.almanac.date.month()))
    }
}

/// Finds a tag's period when it is printed.
pub type Chosen = Box<dyn Fn(&Snapshot) -> Period + Send + Sync>;

type Present = fn(&Snapshot) -> Period;

/// The periods that hold the present, by the names that `Stat` gives them.
pub const PRESENT: [(&str, Present); 7] = [
    ("day", |s| Period::day(s.today.date)),
    ("week", |s| Period::week_of(s.today.date, s.settings.station.week_start)),
    ("month", |s| Period::month_of(s.today.date)),
    ("season", |s| Period::season_of(s.today.date, 12, 3)),
    ("year", |s| Period::Year(s.today.date.year())),
    ("rainyear", |s| Period::season_of(s.today.date, s.settings.station.rain_season_start, 12)),
    ("all", |_| Period::AllTime),
];

/// `Stat`'s period: today, unless the parameters say otherwise.
pub fn any(params: &mut Params) -> Chosen {
    let (present, steps) = (params.choice("period", &PRESENT), params.whole("r", -9999..=0));
    let (from, to) = (date(params, "from").map(MetDay), date(params, "to").map(MetDay));
    if from.zip(to).is_some_and(|(from, to)| to < from) {
        params.reject("to", "`to` is before `from`", "change them round");
    }
    let (hours, days) = (params.whole("hours", 1..=MOST_HOURS), params.whole("days", 1..=99_999));
    let named = present.is_some() || steps.is_some();
    let ways = [named, hours.is_some(), days.is_some(), from.or(to).is_some()];
    if ways.into_iter().filter(|given| *given).count() > 1 {
        let advice = "keep one of `period` and `r`, `hours`, `days`, or `from` and `to`";
        params.fail("the time is given in two ways", advice);
    }
    Box::new(move |s| match (hours, days, from.or(to)) {
        (Some(hours), ..) => Period::last_hours(s.now, hours),
        (_, Some(days), _) => Period::last_days(s.today.date, days),
        (.., Some(_)) => {
            Period::Days(from.unwrap_or(MetDay(Date::MIN)), to.unwrap_or(s.today.date))
        }
        _ => present.unwrap_or(PRESENT[0].1)(s).plus(steps.unwrap_or(0)),
    })
}

pub fn date(params: &mut Params, key: &'static str) -> Option<Date> {
    params.parsed(key, "a date like 2024-03-31", parse_date)
}

pub fn parse_date(text: &str) -> Option<Date> {
    text.parse::<Date>().ok().filter(|date| YEARS.contains(&date.year()))
}
