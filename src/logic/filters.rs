//! Filters: choosing among periods, and changing how a figure or a date prints.

use minijinja::value::{Kwargs, ValueKind};
use minijinja::{Environment, State, Value};

use super::compare::{self, number_or_same};
use super::history::{End, View};
use super::values::{self, Moment, Shown, figure_named, view_of};
use super::{Outcome, fault};
use crate::units::Measure;
use crate::weather::Sensor;
use crate::weather::history::{Figure, Period, Tally};

/// Those whose first argument is a path, such as `"rain.total"`.
pub const WITH_PATHS: [&str; 5] = ["top", "bottom", "where", "mean", "total"];
pub const OTHERS: [&str; 5] = ["spells", "date", "unit", "dp", "rc"];

pub fn declare(environment: &mut Environment) {
    for (name, end) in [("top", End::Highest), ("bottom", End::Lowest)] {
        environment.add_filter(
            name,
            move |state: &State, list: &Value, path: &str, count: usize| {
                ranked(state, list, path, count, end)
            },
        );
    }
    environment.add_filter("where", matching);
    environment.add_filter("spells", spells);
    environment.add_filter("mean", |state: &State, list: &Value, path: Option<&str>| {
        folded(state, list, path, Tally::mean)
    });
    environment.add_filter("total", |state: &State, list: &Value, path: Option<&str>| {
        folded(state, list, path, Tally::total)
    });
    environment.add_filter("date", |state: &State, value: &Value, format: Option<&str>| {
        Moment::read(&values::scene(state)?, value)?.format(format)
    });
    environment.add_filter("unit", unit);
    environment.add_filter("dp", decimals);
    environment.add_filter("rc", |state: &State, value: &Value| {
        reprinted(state, value, |figure| {
            figure.point = true;
            Ok(())
        })
    });
    // A missing figure sorts first, but is not the least.
    environment.add_filter("min", |state: &State, list: &Value, options: Kwargs| {
        let path = options.peek::<Option<&str>>("attribute")?.unwrap_or_default().to_owned();
        let mut present = Vec::new();
        each(state, list, &path, |item, found| {
            present.extend((!number_or_same(&found)?.is_none()).then_some(item));
            Ok(())
        })?;
        minijinja::filters::min(state, present.into(), options)
    });
    environment.add_function("_kept", |state: &State, value: &Value| {
        values::copied(value, state, 0, &|leaf| Ok(leaf.clone()))
    });
}

/// Hands over each item of a list, with what is at `path` in it.
fn each(
    state: &State,
    list: &Value,
    path: &str,
    mut take: impl FnMut(Value, Value) -> Outcome<()>,
) -> Outcome<()> {
    if list.kind() == ValueKind::Plain {
        return Err(fault("this needs a list; write one like `this_year.days`"));
    }
    let (scene, names) =
        (values::scene(state)?, Vec::from_iter(path.split('.').filter(|it| !it.is_empty())));
    // Nearly every path is a sensor and a figure, which need be looked up only once.
    let figure: Option<Figure<Sensor>> = match names[..] {
        [sensor, figure] if !figure.ends_with("_time") => {
            scene.sensor(sensor).and_then(|it| figure_named(figure, it))
        }
        _ => None,
    };
    for item in list.try_iter()?.checked() {
        let item = item?;
        state.consume_fuel(1)?;
        let found = match figure.zip(item.downcast_object_ref::<View>()) {
            Some((figure, view)) => Value::from_object(Shown::asked(view, figure)?),
            None => names.iter().try_fold(item.clone(), |value, name| attribute(&value, name))?,
        };
        take(item, found)?;
    }
    Ok(())
}

fn attribute(value: &Value, name: &str) -> Outcome {
    // Iterating is the only public way to raise the error that a value may hold.
    let found =
        Value::from(vec![value.get_attr(name)?]).try_iter()?.checked().next().transpose()?;
    found
        .filter(|it| !it.is_undefined())
        .ok_or_else(|| values::unknown("an item of this list", name, []))
}

fn number(value: &Value) -> Outcome<Option<f64>> {
    match number_or_same(value)? {
        none if none.is_none() => Ok(None),
        number => f64::try_from(number)
            .map(Some)
            .map_err(|_| fault("this needs figures; give a path like \"rain.total\"")),
    }
}

/// Of equals, the earlier comes first.
fn ranked(state: &State, list: &Value, path: &str, count: usize, end: End) -> Outcome {
    let mut all = Vec::new();
    each(state, list, path, |item, found| {
        all.extend(
            number(&found)?
                .map(|number| (if end == End::Highest { -number } else { number }, item, found)),
        );
        Ok(())
    })?;
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut best = Vec::new();
    for (_, item, found) in all {
        if best.len() >= count {
            break;
        }
        let origin = Shown::of(&found)?.and_then(|figure| figure.origin.clone());
        if origin.map_or(Ok(true), |(figure, view)| view.can_rank(figure, end))? {
            best.push(item);
        }
    }
    Ok(best.into())
}

/// `where("temperature.low", "<", 0)`, or `where("is_complete")`.
fn matching(
    state: &State,
    list: &Value,
    path: &str,
    sign: Option<&str>,
    limit: Option<&Value>,
) -> Outcome {
    sign.map(compare::meets).transpose()?;
    let mut kept = Vec::new();
    each(state, list, path, |item, found| {
        let is_kept = match (sign, limit) {
            (Some(sign), Some(limit)) => {
                !number_or_same(&found)?.is_none() && compare::holds(&found, sign, limit)?
            }
            (Some(_), None) => {
                return Err(fault(
                    "`where` has nothing to compare with; write it like `where(\"rain.total\", \">\", 5)`",
                ));
            }
            (None, _) => found.is_true(),
        };
        kept.extend(is_kept.then_some(item));
        Ok(())
    })?;
    Ok(kept.into())
}

/// Each run of periods that follow each other, as one.
fn spells(state: &State, list: &Value) -> Outcome {
    let mut runs: Vec<Period> = Vec::new();
    each(state, list, "", |item, _| {
        let view = view_of(&item)?;
        let (first, last) = view.days().into_inner();
        match (runs.last_mut(), view.period) {
            (Some(Period::Between(_, end)), Period::Between(start, later)) if *end == start => {
                *end = later
            }
            (_, Period::Between(..)) => runs.push(view.period),
            (Some(Period::Days(_, end)), _) if end.plus(1) == first => *end = last,
            _ => runs.push(Period::Days(first, last)),
        }
        Ok(())
    })?;
    let scene = values::scene(state)?;
    runs.into_iter().map(|run| Ok(Value::from_object(scene.view(run)?))).collect()
}

/// Leaves out the items that lack the figure, and prints as they do.
fn folded(
    state: &State,
    list: &Value,
    path: Option<&str>,
    fold: fn(&Tally<()>) -> Option<f64>,
) -> Outcome {
    let (mut form, mut numbers) = (None, Vec::new());
    each(state, list, path.unwrap_or_default(), |_, found| {
        if form.is_none() {
            form = Shown::of(&found)?.map(|figure| figure.with(None));
        }
        numbers.extend(number(&found)?.map(|number| (number, ())));
        Ok(())
    })?;
    let result = fold(&Tally::of(numbers.into_iter()));
    Ok(match form {
        Some(form) => Value::from_object(form.with(result.map(|number| form.unit.to_base(number)))),
        None => Value::from_object(Shown::new(&values::scene(state)?, result, Measure::Plain(1))),
    })
}

/// A figure or a plain number, to be printed in another way.
fn reprinted(
    state: &State,
    value: &Value,
    change: impl FnOnce(&mut Shown) -> Outcome<()>,
) -> Outcome {
    let mut figure = match Shown::of(value)? {
        Some(figure) => figure.into_owned(),
        None => Shown::new(
            &values::scene(state)?,
            number(value)?,
            Measure::Plain(u8::from(!value.is_integer())),
        ),
    };
    figure.printed = None;
    change(&mut figure).map(|()| Value::from_object(figure))
}

fn unit(state: &State, value: &Value, word: &str) -> Outcome {
    reprinted(state, value, |figure| {
        let usual =
            figure.measure.spellings().iter().filter_map(|(_, names)| names.split(' ').next());
        let advice = match usual.collect::<Vec<_>>().join("`, `") {
            none if none.is_empty() => "it has no choice of units".to_owned(),
            usual => format!("write one of `{usual}`"),
        };
        let named = figure.measure.unit_named(word);
        figure.unit = named.ok_or_else(|| {
            fault(format_args!("`{word}` is not a unit of this figure; {advice}"))
        })?;
        Ok(())
    })
}

fn decimals(state: &State, value: &Value, places: i64) -> Outcome {
    reprinted(state, value, |figure| {
        let places = u8::try_from(places).ok().filter(|places| *places <= 15);
        figure.places = places
            .ok_or_else(|| fault("`dp` cannot be that; write a whole number from 0 to 15"))?;
        Ok(())
    })
}
