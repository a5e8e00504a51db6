//! `<#Stat>`: one figure of one sensor over any stretch of time.

use crate::config::Settings;
use crate::tags::days::whole_degrees;
use crate::tags::table::{Read, WHOLE, bound};
use crate::tags::{channels, current, periods, sensors};
use crate::template::{Params, Shape, Value, closest};
use crate::units::Measure;
use crate::weather::history::Figure::{self, High, Low, Mean, Total};
use crate::weather::{Nature, Sensor, Stat};

/// What is printed of a figure.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Number,
    Time,
    /// How many samples it came from.
    Count,
}

/// Reads `fn`, and gives the shape of its result for values that print as `own`.
fn function<S: Copy>(params: &mut Params, of: S, own: Shape) -> Option<(Figure<S>, Part, Shape)> {
    let functions = [
        ("min", (Low(of), Part::Number)),
        ("max", (High(of), Part::Number)),
        ("mean", (Mean(of), Part::Number)),
        ("avg", (Mean(of), Part::Number)),
        ("sum", (Total(of), Part::Number)),
        ("count", (Total(of), Part::Count)),
        ("mintime", (Low(of), Part::Time)),
        ("maxtime", (High(of), Part::Time)),
    ];
    let Some((figure, part)) = params.choice("fn", &functions) else {
        params.fail("`fn` is not given", "add one like `fn=max`");
        return None;
    };
    let shape = match part {
        Part::Number => own,
        Part::Time => Shape::time("g"),
        Part::Count => WHOLE,
    };
    Some((figure, part, shape.optional()))
}

pub fn bind(params: &mut Params, settings: &Settings, shape: &mut Shape) -> Option<Box<dyn Read>> {
    if params.has("channel") {
        return bind_channel(params, settings, shape);
    }
    let (period, sensor) = (periods::any(params), sensor(params)?);
    let measure = sensor.measure();
    let (figure, part);
    (figure, part, *shape) = function(params, sensor, Shape::number(measure))?;
    match (figure, part) {
        (_, Part::Count) => bound(move |s, _| f64::from(s.gather(sensor, period(s)).count).into()),
        (_, Part::Time) => {
            bound(move |s, _| s.figure(figure, period(s)).and_then(|it| it.1).into())
        }
        (Total(_), _) if sensor.quantity.nature() == Nature::Level => {
            *shape = Shape::number(Measure::Plain(settings.units.places(measure))).optional();
            let unit = settings.units.unit(measure);
            bound(move |s, _| s.gather(sensor, period(s)).shown_sum(unit).into())
        }
        _ if figure.is_dominant() => {
            bound(move |s, _| s.value(figure, period(s)).map(whole_degrees).into())
        }
        _ => bound(move |s, _| s.value(figure, period(s)).into()),
    }
}

fn bind_channel(
    params: &mut Params,
    settings: &Settings,
    shape: &mut Shape,
) -> Option<Box<dyn Read>> {
    let (period, channel) = (periods::any(params), channels::named(params, "channel", settings)?);
    let (figure, part);
    (figure, part, *shape) = function(params, (), channels::number(channel.places()))?;
    bound(move |s, _| {
        let track = s.channels.tracks.get(&*channel.id);
        let stat = track.map_or(Stat::EMPTY, |track| track.gather(period(s), &s.history));
        match (part, figure.of_stat(&stat)) {
            (Part::Count, _) => f64::from(stat.count).into(),
            (Part::Number, Some((value, _))) => channel.coarse(value).into(),
            (Part::Time, Some((_, time))) => time.into(),
            (_, None) => Value::Missing,
        }
    })
}

/// By its own name, by that of the tag for its present value, or by weewx's.
pub fn sensor_named(name: &str) -> Option<Sensor> {
    Sensor::named(name)
        .or_else(|| current::sensor_of(name))
        .or_else(|| sensors::sensor_of(name))
        .or_else(|| Sensor::called(name))
}

fn sensor(params: &mut Params) -> Option<Sensor> {
    let Some(name) = params.get("of") else {
        params.fail("`of` is not given", "name a sensor, like `of=temperature`");
        return None;
    };
    let found = sensor_named(name);
    if found.is_none() {
        let names: Vec<_> = Sensor::all().map(|sensor| sensor.to_string()).collect();
        let advice = match closest(name, names.iter().map(String::as_str)) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "docs/tags.md lists the sensors".to_owned(),
        };
        params.reject("of", "there is no such sensor", advice);
    }
    found
}
