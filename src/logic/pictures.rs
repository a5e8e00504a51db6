//! A period as a plot, and as the figures of a wind rose.

use std::sync::Arc;

use minijinja::value::{Kwargs, Rest, ValueKind};
use minijinja::{Environment, State, Value};

use super::history::rose::{PETALS, Rose, Roses};
use super::history::{Scene, View};
use super::values::{self, Shown, figure_named, percent, sensor_or_fault, view_of};
use super::{Outcome, fault};
use crate::report::plot;
use crate::units::Measure;
use crate::weather::Sensor;
use crate::weather::history::{Figure, Period};

pub const ROSE_NAMES: [&str; 7] = ["calm", "petals", "most", "bearing", "share", "speed", "bands"];
const MOST_TRACES: usize = 6;

pub fn declare(environment: &mut Environment) {
    environment.add_function("plot", draw);
    let roses = Roses::default();
    environment.add_function("wind_rose", move |state: &State, periods: &Value| {
        let mut all = Rose::default();
        match view_of(periods) {
            Ok(view) => all = roses.of(view)?,
            Err(cause) if !matches!(periods.kind(), ValueKind::Seq | ValueKind::Iterable) => {
                return Err(cause);
            }
            Err(_) => {
                for period in periods.try_iter()? {
                    all.merge(&roses.of(view_of(&period)?)?);
                }
            }
        }
        rose(&values::scene(state)?, &all)
    });
}

/// `plot(this_month, "temperature.high", "temperature.low", title="June")`
fn draw(period: &Value, paths: Rest<String>, options: Kwargs) -> Outcome {
    let view = view_of(period)?;
    let (title, labels) =
        (options.get::<Option<String>>("title")?, options.get::<Option<Vec<String>>>("labels")?);
    options.assert_all_used()?;
    if view.period.recurs() || !(1..=MOST_TRACES).contains(&paths.len()) {
        return Err(fault(format_args!(
            "a plot has one run of time and 1 to {MOST_TRACES} sensors; write it like `plot(today, \"temperature\")`"
        )));
    }
    let (mut lines, scene) = (Vec::new(), &view.scene);
    for (index, path) in paths.iter().enumerate() {
        let (name, part) =
            path.split_once('.').map_or((path.as_str(), None), |(name, part)| (name, Some(part)));
        let sensor = sensor_or_fault(scene, name, "the station", &[])?;
        let known = ["high", "low", "mean", "total", "range"];
        let figure = match part {
            Some(part) => figure_named(part, sensor)
                .ok_or_else(|| values::unknown("a plotted sensor", part, known))?,
            None => super::history::main_figure(sensor),
        };
        let is_alone = paths.iter().all(|other| other.split('.').next() == Some(name));
        let usual =
            if is_alone { part.unwrap_or_default().to_owned() } else { values::title(sensor) };
        lines.push((
            labels.as_ref().and_then(|labels| labels.get(index).cloned()).unwrap_or(usual),
            figure,
        ));
    }
    let unit = |line: &(String, Figure<Sensor>)| scene.style.units.label(line.1.measure());
    if lines.iter().any(|line| unit(line) != unit(&lines[0])) {
        return Err(fault("these sensors have different units; draw a plot for each"));
    }
    // A week or less is drawn from rows, if it has any: days from a dayfile have none.
    let (start, end) = view.edges();
    let by_rows =
        (view.length() <= 7).then(|| scene.view(Period::Between(start, end))).transpose()?;
    let by_days = || scene.view(Period::Days(*view.days().start(), *view.days().end()));
    let shown = match view.period {
        Period::Between(..) => view.clone(),
        _ => by_rows.filter(View::has_data).map_or_else(by_days, Ok)?,
    };
    scene.charge(20_000 + view.length().unsigned_abs())?;
    (0..10 * lines.len()).try_for_each(|_| shown.charge())?;
    // Several sensors are named in the legend, which needs the room.
    let is_one = lines.iter().all(|line| line.1.sensor() == lines[0].1.sensor());
    let title = title.or(is_one.then(|| values::title(lines[0].1.sensor()))).unwrap_or_default();
    Ok(Value::from_safe_string(plot::inline(
        shown.snapshot(),
        shown.period,
        &title,
        &view.to_string(),
        &lines,
    )))
}

/// None if there was no wind to measure.
fn rose(scene: &Arc<Scene>, rose: &Rose) -> Outcome {
    scene.charge(5000)?;
    let seconds = rose.petals.map(|bands| bands.iter().sum::<f64>());
    let whole = rose.calm + seconds.iter().sum::<f64>();
    let share = |part: f64| percent(scene, part / whole, 1);
    let petal = |index: usize| {
        let bearing = index as f64 * 360.0 / PETALS as f64;
        let speed =
            Shown::new(scene, Some(rose.runs[index] / seconds[index]), Measure::WindAverage);
        Value::from_pairs([
            ("bearing", bearing.into()),
            ("name", scene.snapshot.settings.strings.compass_point(bearing).into()),
            ("share", share(seconds[index])),
            ("speed", Value::from_object(speed)),
            ("bands", rose.petals[index].into_iter().map(share).collect()),
        ])
    };
    let most = seconds.into_iter().fold(0.0, f64::max);
    let parts = [
        ("calm", share(rose.calm)),
        ("most", share(most)),
        ("petals", (0..PETALS).map(petal).collect()),
    ];
    Ok((whole > 0.0).then(|| Value::from_pairs(parts)).into())
}
