//! `<#QueryDayFile>`, with the parameters that MX gives it.

use std::ops::RangeInclusive;

use crate::config::Settings;
use crate::formats::cumulus::dayfile;
use crate::tags::periods::{self, Chosen};
use crate::tags::table::{Read, WHOLE, bound};
use crate::template::{Params, Shape, Value};
use crate::text;
use crate::time::{Date, Datelike, MetDay, Timestamp};
use crate::units::{Measure, Units};
use crate::weather::history::{Figure, NOISE, Period, Tally};
use crate::weather::{Day, Snapshot};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Function {
    Min,
    Max,
    Sum,
    Mean,
    Count,
}

const FUNCTIONS: [(&str, Function); 5] = [
    ("min", Function::Min),
    ("max", Function::Max),
    ("sum", Function::Sum),
    ("avg", Function::Mean),
    ("count", Function::Count),
];

struct Query {
    field: Figure,
    function: Function,
    within: RangeInclusive<f64>,
    period: Chosen,
    highest: bool,
}

pub fn bind(params: &mut Params, settings: &Settings, shape: &mut Shape) -> Option<Box<dyn Read>> {
    let query = Query::read(params, &settings.units)?;
    let (measure, units) = (query.field.measure(), settings.units);
    // A sum of temperatures cannot be converted afterwards, as °F does not start from 0 °C.
    let shown = query.function == Function::Sum && measure == Measure::Temperature;
    let (number, format) = match query.function {
        Function::Count => (WHOLE, "MM/yyyy"),
        _ => (Shape::number(if shown { Measure::Plain(1) } else { measure }).places(1), "g"),
    };
    let (dated, date_only) = (params.flag("showdate"), params.flag("dateonly"));
    let (dated, date_only) = (dated == Some(true), date_only == Some(true));
    *shape = match (dated, date_only) {
        (true, _) => number.with_time(format, &["[\"", "\",\"", "\"]"]).missing("[\"-\",\"-\"]"),
        (false, true) => Shape::time(format).optional(),
        (false, false) => number.optional(),
    };
    bound(move |s, _| {
        let total = |tally: &Tally<&Day>| match shown {
            true => Some(units.show(measure, tally.mean()?) * f64::from(tally.count)),
            false => tally.total(),
        };
        match query.answer(s, total) {
            None => Value::Missing,
            Some((value, day)) if dated => Value::Dated(value, query.time(s, day)),
            Some((_, day)) if date_only => query.time(s, day).into(),
            Some((value, _)) => value.into(),
        }
    })
}

/// A result, and the first of the days that gave it, or the day that had it if it is an extreme.
type Answer = (f64, MetDay);

impl Query {
    fn read(params: &mut Params, units: &Units) -> Option<Self> {
        let field = params.choice("value", &Vec::from_iter(dayfile::queries()));
        let function = params.choice("function", &FUNCTIONS);
        let (period, one_day) = period(params).unzip();
        let highest = params.choice("resfunc", &[("min", false), ("max", true)]).unwrap_or(false);
        // One day has one value, whatever the function.
        let function = function.or((one_day == Some(true)).then_some(Function::Max));
        let (Some(field), Some(function), Some(period)) = (field, function, period) else {
            let advice = "write it like `value=HighTemp function=max from=ThisYear`";
            params.fail("`QueryDayFile` needs `value`, `function` and `from`", advice);
            return None;
        };
        let expected = "a comparison in quotes, like `where=\">=25\"`";
        let within =
            params.parsed("where", expected, |text| condition(text, field.measure(), units));
        let within = within.unwrap_or(f64::NEG_INFINITY..=f64::INFINITY);
        Some(Self { field, function, within, period, highest })
    }

    fn answer(&self, s: &Snapshot, total: impl Fn(&Tally<&Day>) -> Option<f64>) -> Option<Answer> {
        let period = (self.period)(s);
        let by_month = matches!(period, Period::ByMonth(_));
        let over = |period: Period| {
            let days = s.history.column(self.field, period);
            let mut days = days.filter(|(value, _)| self.within.contains(value)).peekable();
            // MX dates a sum or a mean by the first day in it, unless months are being compared.
            let first = period.first_day();
            let began = days.peek().filter(|_| !by_month).map_or(first, |(_, day)| day.date);
            let tally = Tally::of(days);
            match self.function {
                Function::Min => tally.low.map(|(low, day)| (low, day.date)),
                Function::Max => tally.high.map(|(high, day)| (high, day.date)),
                Function::Sum => Some((total(&tally)?, began)),
                Function::Mean => Some((tally.mean()?, began)),
                Function::Count => {
                    // A year with no days has no count, but a month that has just begun has 0.
                    let known = s.history.whole_column(self.field).is_some()
                        && !s.history.between(period.days()).is_empty();
                    (known || first == s.today.date).then_some((tally.count.into(), first))
                }
            }
        };
        if !period.recurs() && period != Period::AllTime {
            return over(period);
        }
        // Each year gives a result, and `resfunc` chooses among them.
        s.history.days().first()?;
        let years = Tally::of(s.history.years().filter_map(|year| over(period.in_year(year)?)));
        if self.highest { years.high } else { years.low }
    }

    fn time(&self, s: &Snapshot, date: MetDay) -> Timestamp {
        let has_time = match self.function {
            Function::Min | Function::Max => true,
            Function::Mean => !matches!((self.period)(s), Period::ByMonth(_)),
            Function::Sum | Function::Count => false,
        };
        let day = s.history.day(date).filter(|_| has_time);
        day.and_then(|day| self.field.of(day)?.1)
            .unwrap_or_else(|| s.settings.zone().midnight(date.0))
    }
}

/// The stored values that meet a comparison such as `>=25`, which is in the owner's units.
fn condition(text: &str, measure: Measure, units: &Units) -> Option<RangeInclusive<f64>> {
    let (sign, number) = text.split_at(text.find(|letter| !"<=>".contains(letter))?);
    let limit = text::number(number.trim())?;
    let half_digit = 0.5 / 10_f64.powi(units.places(measure).into());
    let (from, to) = match sign {
        ">" => (limit + NOISE, f64::INFINITY),
        ">=" => (limit - NOISE, f64::INFINITY),
        "<" => (f64::NEG_INFINITY, limit - NOISE),
        "<=" => (f64::NEG_INFINITY, limit + NOISE),
        "=" | "==" => (limit - half_digit - NOISE, limit + half_digit - NOISE),
        _ => return None,
    };
    Some(units.store(measure, from)..=units.store(measure, to))
}

/// The period, and whether it is one day of each year.
fn period(params: &mut Params) -> Option<(Chosen, bool)> {
    // MX's own guide gives the longer keys.
    let key = if params.has("dateFrom") { "dateFrom" } else { "from" };
    let last = periods::date(params, "to").or_else(|| periods::date(params, "dateTo"));
    let expected = "a date like 2024-03-31, `ThisMonth`, `ThisYear`, `Month-1`, `Year-1`, \
                    `Month12`, `Yearly`, `ThisDay`, `Day-1` or `Day1225`";
    params.parsed(key, expected, |text| match periods::parse_date(text) {
        Some(first) => fixed(Period::Days(MetDay(first), MetDay(last.unwrap_or(Date::MAX)))),
        None => named(text),
    })
}

fn fixed(period: Period) -> Option<(Chosen, bool)> {
    Some((Box::new(move |_| period), matches!(period, Period::ByDate(..))))
}

fn named(text: &str) -> Option<(Chosen, bool)> {
    let word = text.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let number = if word == text { None } else { Some(text[word.len()..].parse::<u16>().ok()?) };
    let back = -i32::from(number.unwrap_or(0));
    Some(match (word.to_ascii_lowercase().as_str(), number.map(u32::from)) {
        ("thismonth", None) | ("month-", Some(_)) => {
            (Box::new(move |s| Period::month_of(s.today.date).plus(back)), false)
        }
        ("thisyear", None) | ("year-", Some(_)) => {
            (Box::new(move |s| Period::Year(s.today.date.year() + back)), false)
        }
        ("thisday", None) | ("day-", Some(_)) => {
            let every_year = |day: MetDay| Period::ByDate(day.month(), day.0.day());
            (Box::new(move |s| every_year(s.today.date.plus(back.into()))), true)
        }
        ("yearly", None) => fixed(Period::AllTime)?,
        ("month", Some(month @ 1..=12)) => fixed(Period::ByMonth(month))?,
        // A leap year has every date.
        ("day", Some(digits)) if MetDay::new(2024, digits / 100, digits % 100).is_some() => {
            fixed(Period::ByDate(digits / 100, digits % 100))?
        }
        _ => return None,
    })
}
