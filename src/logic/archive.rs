//! Functions that hand a page much of the past at once, faster than a loop could.

use std::collections::BTreeMap;
use std::fmt::Write as _;

use minijinja::{Environment, State, Value};

use super::history::main_figure;
use super::values::{self, Moment, Shown, When, figure_named, sensor_or_fault, view_of};
use super::{Outcome, fault};
use crate::report::noaa::Report;
use crate::time::{MINUTE, MetDay, Timestamp};
use crate::units::round;
use crate::weather::Quantity;
use crate::weather::history::{Figure, Period};

const MOST_POINTS: i64 = 10_000;

pub fn declare(environment: &mut Environment) {
    environment.add_function("curves", curves);
    environment.add_function("stripes", stripes);
    environment.add_function("report", report);
    environment.add_function("day_of", day_of);
}

/// For each sensor that has rows in the period, its number for each step of so many minutes.
fn curves(period: &Value, names: Vec<String>, minutes: u32) -> Outcome {
    let view = view_of(period)?;
    let (scene, (start, end), step) = (&view.scene, view.edges(), i64::from(minutes) * MINUTE);
    if step == 0 || end.since(start) as i64 / step > MOST_POINTS {
        return Err(fault(format_args!(
            "a curve may have {MOST_POINTS} points at most; give it more minutes or a shorter period"
        )));
    }
    let loaded = scene.view(Period::Between(start, end))?;
    let rows: Vec<_> = loaded.snapshot().rows(loaded.period).collect();
    let step_of = |time: Timestamp| ((time.since(start) as i64 - 1) / step) as usize;
    let steps: Vec<_> = rows.chunk_by(|a, b| step_of(a.time) == step_of(b.time)).collect();
    let mut all = Vec::new();
    for name in names {
        loaded.charge()?;
        let figure = main_figure(sensor_or_fault(scene, &name, "the station", &[])?);
        let (units, measure) = (&scene.style.units, figure.measure());
        // Amounts are added up again, and must not gather the errors of rounding.
        let places = units.places(measure) + 2 * u8::from(matches!(figure, Figure::Total(_)));
        let mut points = Vec::new();
        for rows in &steps {
            let Some((value, _)) = figure.of_rows(rows.iter().copied()) else { continue };
            let shown = round(units.show(measure, value), places);
            points.resize(step_of(rows[0].time), Value::from(()));
            points.push(if shown.fract() == 0.0 { (shown as i64).into() } else { shown.into() });
        }
        all.extend((!points.is_empty()).then(|| (name, Value::from(points))));
    }
    Ok(Value::from_pairs(all))
}

/// For each whole degree Celsius, an SVG path with a square for each day that had it as its mean.
fn stripes(period: &Value) -> Outcome {
    let view = view_of(period)?;
    (0..10).try_for_each(|_| view.charge())?;
    let (first, mut paths) = (*view.days().start(), BTreeMap::<i64, String>::new());
    for day in view.snapshot().days(view.period) {
        if let Some(mean) = Figure::Mean(Quantity::Temperature).value(day) {
            let path = paths.entry(mean.round() as i64).or_default();
            let _ = write!(path, "M{} 0h1v1h-1", day.date.since(first));
        }
    }
    let pair =
        |(degrees, path): (i64, String)| Value::from(vec![Value::from(degrees), path.into()]);
    Ok(paths.into_iter().map(pair).collect())
}

/// The text of a month's or a year's NOAA report.
fn report(period: &Value) -> Outcome {
    let view = view_of(period)?;
    let report = match view.period {
        Period::Month(year, month) => Report::new(year, Some(month)),
        Period::Year(year) => Report::new(year, None),
        _ => None,
    };
    let advice = "only a month or a year has a report; write it like `report(month(2024, 6))`";
    view.scene.charge(50_000)?;
    Ok(report.ok_or_else(|| fault(advice))?.plain_text(&view.scene.snapshot).into())
}

/// The day that set a record, which is not always the date of the record's time: a day's low may
/// be read at the very rollover, and an imported record may have a date and no time.
fn day_of(state: &State, time: &Value, record: &Value, path: &str) -> Outcome {
    let scene = values::scene(state)?;
    let (name, part) = path.split_once('.').unwrap_or((path, "high"));
    let figure = figure_named(part, sensor_or_fault(&scene, name, "the station", &[])?);
    let (record, moment) =
        (Shown::of(record)?.and_then(|it| it.stored), Moment::read(&scene, time)?);
    let (Some(figure), Some(record), Some(day)) = (figure, record, moment.day()) else {
        return Err(fault("write it like `day_of(time, figure, \"temperature.low\")`"));
    };
    let dated = match moment.when {
        When::Instant(time) if scene.style.zone.midnight(scene.style.zone.date(time)) == time => {
            MetDay(scene.style.zone.date(time))
        }
        _ => day,
    };
    // Cumulus's files round their figures, and not all in the same unit.
    let slack = 0.06;
    let is_it = |day: &MetDay| {
        let own = scene.snapshot.value(figure, Period::day(*day));
        own.is_some_and(|own| (own - record).abs() < slack)
    };
    let found = [dated, day, dated.plus(-1)].into_iter().find(is_it).unwrap_or(dated);
    Ok(Value::from_object(scene.view(Period::day(found))?))
}
