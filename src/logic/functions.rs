//! The functions that choose a period.

use std::sync::Arc;

use minijinja::value::Kwargs;
use minijinja::{Environment, State, Value};

use super::history::{Scene, View};
use super::values::{self, Moment, When, view_of};
use super::{Outcome, fault};
use crate::tags::YEARS;
use crate::time::MetDay;
use crate::weather::history::Period;

pub fn declare(environment: &mut Environment) {
    environment.add_function("day", |state: &State, date: &Value| {
        choose(state, |scene| Ok(Period::day(day_of(&Moment::read(scene, date)?)?)))
    });
    environment.add_function("month", |state: &State, year: i64, month: i64| {
        choose(state, |_| Ok(Period::month_of(first_of(year, month)?)))
    });
    environment.add_function("year", |state: &State, year: i64| {
        choose(state, |_| Ok(Period::Year(first_of(year, 1)?.year())))
    });
    environment.add_function("season", |state: &State, year: i64, name: &str| {
        choose(state, |scene| {
            Ok(Period::Season(first_of(year, season_start(scene, name)?.into())?, 3))
        })
    });
    environment.add_function("period", between);
    environment.add_function("last", last);
    environment.add_function("every", every);
}

fn choose(state: &State, period: impl FnOnce(&Arc<Scene>) -> Outcome<Period>) -> Outcome {
    let scene = values::scene(state)?;
    Ok(Value::from_object(scene.view(period(&scene)?)?))
}

fn within(name: &str, number: i64, range: std::ops::RangeInclusive<i64>) -> Outcome<i64> {
    let advice = format_args!("write a whole number from {} to {}", range.start(), range.end());
    range
        .contains(&number)
        .then_some(number)
        .ok_or_else(|| fault(format!("`{name}` cannot be {number}; {advice}")))
}

fn first_of(year: i64, month: i64) -> Outcome<MetDay> {
    let year = within("year", year, (*YEARS.start()).into()..=(*YEARS.end()).into())?;
    Ok(MetDay::new(year as i32, within("month", month, 1..=12)? as u32, 1).unwrap_or_default())
}

fn day_of(moment: &Moment) -> Outcome<MetDay> {
    moment.day().ok_or_else(|| fault("there is no date here; test for one first with `{% if … %}`"))
}

fn season_start(scene: &Scene, name: &str) -> Outcome<u32> {
    let name = if name == "fall" { "autumn" } else { name };
    let start = [3, 6, 9, 12].into_iter().find(|month| View::season_name(scene, *month) == name);
    start.ok_or_else(|| {
        fault(format_args!(
            "`{name}` is not a season; write `spring`, `summer`, `autumn` or `winter`"
        ))
    })
}

fn between(state: &State, first: &Value, last: &Value) -> Outcome {
    choose(state, |scene| {
        let (from, to) = (Moment::read(scene, first)?, Moment::read(scene, last)?);
        // A period counts up to its end.
        let last_day = view_of(last).map_or_else(|_| day_of(&to), |view| Ok(*view.days().end()))?;
        match (from.when, to.when) {
            (When::Instant(start), When::Instant(end)) if start <= end => {
                Ok(Period::Between(start, end))
            }
            (When::Day(_), _) | (_, When::Day(_)) if day_of(&from)? <= last_day => {
                Ok(Period::Days(day_of(&from)?, last_day))
            }
            _ => day_of(&from)
                .and(Err(fault("this period ends before it starts; change the two round"))),
        }
    })
}

fn last(state: &State, options: Kwargs) -> Outcome {
    let (days, hours) = (options.get::<Option<i64>>("days")?, options.get::<Option<i64>>("hours")?);
    options.assert_all_used()?;
    choose(state, |scene| match (days, hours) {
        (Some(days), None) => {
            Ok(Period::last_days(scene.snapshot.today.date, within("days", days, 1..=99_999)?))
        }
        (None, Some(hours)) => {
            Ok(Period::last_hours(scene.snapshot.now, within("hours", hours, 1..=99_999)?))
        }
        _ => Err(fault("`last` needs one length; write `last(days=30)` or `last(hours=6)`")),
    })
}

fn every(state: &State, options: Kwargs) -> Outcome {
    let number = |name, most| -> Outcome<Option<u32>> {
        options
            .get::<Option<i64>>(name)?
            .map(|it| Ok(within(name, it, 1..=most)? as u32))
            .transpose()
    };
    let numbers = (number("month", 12)?, number("day", 31)?, number("months", 12)?);
    let season = options.get::<Option<&str>>("season")?;
    options.assert_all_used()?;
    choose(state, |scene| match (numbers, season) {
        ((Some(month), None, None), None) => Ok(Period::ByMonth(month)),
        // A leap year has every date.
        ((Some(month), Some(day), None), None) if MetDay::new(2024, month, day).is_some() => {
            Ok(Period::ByDate(month, day))
        }
        ((Some(month), None, Some(months)), None) => Ok(Period::BySeason(month, months as i32)),
        ((None, None, None), Some(name)) => Ok(Period::BySeason(season_start(scene, name)?, 3)),
        _ => Err(fault(
            "no year has such a time; write it like `every(month=6)`, `every(month=6, day=14)` or `every(season=\"winter\")`",
        )),
    })
}
