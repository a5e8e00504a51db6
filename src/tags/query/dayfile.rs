//! `<#QueryDayFile>`, with the parameters that MX gives it.

use std::ops::RangeInclusive;

use super::tally::{ANY, Tally};
use crate::config::Settings;
use crate::formats::cumulus::dayfile;
use crate::tags::periods::{self, months_before};
use crate::tags::table::{Read, WHOLE, bound};
use crate::template::{Params, Shape, Value};
use crate::text;
use crate::time::{Datelike, MetDay, Timestamp};
use crate::units::{Measure, Units};
use crate::weather::Quantity;
use crate::weather::history::Aspect::{self, *};
use crate::weather::history::Figure;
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

/// Which days are asked about.
#[derive(Clone, Copy)]
enum Days {
    Between(MetDay, MetDay),
    MonthsBack(i32),
    YearsBack(i32),
    /// Each year gives a result, and `resfunc` chooses among them.
    EachYear(Part),
}

#[derive(Clone, Copy)]
enum Part {
    Whole,
    Month(u32),
    Date(u32, u32),
    DaysBack(i64),
}

struct Query {
    field: (Quantity, Aspect),
    function: Function,
    within: RangeInclusive<f64>,
    days: Days,
    highest: bool,
}

pub fn bind(params: &mut Params, settings: &Settings, shape: &mut Shape) -> Option<Box<dyn Read>> {
    let query = Query::read(params, &settings.units)?;
    let (measure, units) = (query.field.0.measure(), settings.units);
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
        let total = |tally: &Tally| match shown {
            true => Some(units.show(measure, tally.mean()?) * f64::from(tally.count)),
            false => tally.total(),
        };
        match query.answer(s, total) {
            None => Value::Missing,
            Some((value, first, day)) if dated => Value::Dated(value, query.time(s, first, day)),
            Some((_, first, day)) if date_only => query.time(s, first, day).into(),
            Some((value, ..)) => value.into(),
        }
    })
}

/// A result, the first of the days that gave it, and the day that had it if it is an extreme.
type Answer<'a> = (f64, MetDay, Option<&'a Day>);

impl Query {
    fn read(params: &mut Params, units: &Units) -> Option<Self> {
        let field = params.choice("value", &Vec::from_iter(dayfile::queries()));
        let field = field.and_then(|figure| match figure {
            Figure::High(of) => Some((of, High)),
            Figure::Low(of) => Some((of, Low)),
            Figure::Total(of) => Some((of, Whole)),
            _ => None,
        });
        let function = params.choice("function", &FUNCTIONS);
        let days = Days::read(params);
        let highest = params.choice("resfunc", &[("min", false), ("max", true)]).unwrap_or(false);
        // One day has one value, whatever the function.
        let one_day = matches!(days, Some(Days::EachYear(Part::Date(..) | Part::DaysBack(_))));
        let function = function.or(one_day.then_some(Function::Max));
        let (Some(field), Some(function), Some(days)) = (field, function, days) else {
            let advice = "write it like `value=HighTemp function=max from=ThisYear`";
            params.fail("`QueryDayFile` needs `value`, `function` and `from`", advice);
            return None;
        };
        let expected = "a comparison in quotes, like `where=\">=25\"`";
        let within = params.parsed("where", expected, |text| condition(text, field.0, units));
        Some(Self { field, function, within: within.unwrap_or(ANY), days, highest })
    }

    fn answer<'a>(
        &self,
        s: &'a Snapshot,
        total: impl Fn(&Tally) -> Option<f64>,
    ) -> Option<Answer<'a>> {
        let today = s.today.date;
        let over = |dates: RangeInclusive<MetDay>| {
            let (first, column) = (*dates.start(), (self.field.0.into(), self.field.1));
            let tally = Tally::new(s, column, dates, &self.within);
            let (value, day) = match self.function {
                Function::Min => tally.low.map(|(low, day)| (low, Some(day)))?,
                Function::Max => tally.high.map(|(high, day)| (high, Some(day)))?,
                Function::Sum => (total(&tally)?, None),
                Function::Mean => (tally.mean()?, None),
                // A year with no days has no count, but a month that has just begun has 0.
                Function::Count if tally.days == 0 && first != today => return None,
                Function::Count => (tally.count.into(), None),
            };
            Some((value, first, day))
        };
        match self.days {
            Days::Between(first, last) => over(first..=last),
            Days::MonthsBack(back) => {
                let first = months_before(today.year(), today.month(), back)?;
                over(first..=first.month_end())
            }
            Days::YearsBack(back) => over(Part::Whole.of(today.year() - back, today)?),
            Days::EachYear(part) => {
                let years = s.history.days().first()?.date.year()..=today.year();
                let better = |a: f64, b: f64| if self.highest { a > b } else { a < b };
                let answers = years.filter_map(|year| over(part.of(year, today)?));
                answers.reduce(|best, next| if better(next.0, best.0) { next } else { best })
            }
        }
    }

    fn time(&self, s: &Snapshot, first: MetDay, day: Option<&Day>) -> Timestamp {
        let extreme = day.and_then(|day| match self.field {
            (quantity, High) => day.high(quantity),
            (quantity, Low) => day.low(quantity),
            (_, Whole) => None,
        });
        let midnight = || s.settings.zone().midnight(day.map_or(first, |day| day.date).0);
        extreme.map_or_else(midnight, |extreme| extreme.time)
    }
}

/// The stored values that meet a comparison such as `>=25`, which is in the owner's units.
fn condition(text: &str, quantity: Quantity, units: &Units) -> Option<RangeInclusive<f64>> {
    // Less than any sensor resolves, and more than a unit conversion is out by.
    const NOISE: f64 = 1e-6;
    let (sign, number) = text.split_at(text.find(|letter| !"<=>".contains(letter))?);
    let (limit, measure) = (text::number(number.trim())?, quantity.measure());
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

impl Days {
    fn read(params: &mut Params) -> Option<Self> {
        // MX's own guide gives the longer keys.
        let key = if params.has("dateFrom") { "dateFrom" } else { "from" };
        let last = periods::date(params, "to").or_else(|| periods::date(params, "dateTo"));
        let expected = "a date like 2024-03-31, `ThisMonth`, `ThisYear`, `Month-1`, `Year-1`, \
                        `Month12`, `Yearly`, `ThisDay`, `Day-1` or `Day1225`";
        params.parsed(key, expected, |text| match periods::parse_date(text) {
            Some(first) => {
                Some(Self::Between(MetDay(first), MetDay(last.unwrap_or(crate::time::Date::MAX))))
            }
            None => Self::named(text),
        })
    }

    fn named(text: &str) -> Option<Self> {
        let word = text.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let is = |known: &str| word.eq_ignore_ascii_case(known);
        Some(match text[word.len()..].parse::<u16>().ok() {
            None if word != text => return None,
            None if is("ThisMonth") => Self::MonthsBack(0),
            None if is("ThisYear") => Self::YearsBack(0),
            None if is("ThisDay") => Self::EachYear(Part::DaysBack(0)),
            None if is("Yearly") => Self::EachYear(Part::Whole),
            Some(back) if is("Month-") => Self::MonthsBack(back.into()),
            Some(back) if is("Year-") => Self::YearsBack(back.into()),
            Some(back) if is("Day-") => Self::EachYear(Part::DaysBack(back.into())),
            Some(month @ 1..=12) if is("Month") => Self::EachYear(Part::Month(month.into())),
            Some(digits) if is("Day") => {
                let (month, day) = (u32::from(digits / 100), u32::from(digits % 100));
                // A leap year has every date.
                MetDay::new(2024, month, day).map(|_| Self::EachYear(Part::Date(month, day)))?
            }
            _ => return None,
        })
    }
}

impl Part {
    fn of(self, year: i32, today: MetDay) -> Option<RangeInclusive<MetDay>> {
        let one = |month, day| MetDay::new(year, month, day).map(|date| date..=date);
        match self {
            Self::Whole => Some(MetDay::new(year, 1, 1)?..=MetDay::new(year, 12, 31)?),
            Self::Month(month) => MetDay::new(year, month, 1).map(|it| it..=it.month_end()),
            Self::Date(month, day) => one(month, day),
            Self::DaysBack(back) => one(today.plus(-back).month(), today.plus(-back).0.day()),
        }
    }
}
