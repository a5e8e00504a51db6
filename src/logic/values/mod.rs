//! What a template sees: periods, sensors, figures and moments.

/// Makes a value of a type that has `attribute` and `Display`. It is given the test for `{% if %}`,
/// and may be given what `sort`, `min` and `max` order it by.
macro_rules! object {
    ($name:ty, |$it:ident| $is_true:expr $(, $key:expr)?) => {
        impl minijinja::value::Object for $name {
            fn repr(self: &std::sync::Arc<Self>) -> minijinja::value::ObjectRepr {
                minijinja::value::ObjectRepr::Plain
            }

            fn get_value(self: &std::sync::Arc<Self>, key: &Value) -> Option<Value> {
                self.get_value_by_str(&key.to_string())
            }

            fn get_value_by_str(self: &std::sync::Arc<Self>, name: &str) -> Option<Value> {
                crate::logic::values::answer(self.attribute(name))
            }

            fn is_true(self: &std::sync::Arc<Self>) -> bool {
                let $it = self;
                $is_true
            }

            $(fn custom_cmp(
                self: &std::sync::Arc<Self>,
                other: &minijinja::value::DynObject,
            ) -> Option<std::cmp::Ordering> {
                let key = |$it: &Self| $key;
                key(self).partial_cmp(&key(other.downcast_ref()?))
            })?
        }

        // MiniJinja prints an object by its `Debug`.
        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }
    };
}

mod figure;
mod moment;
mod period;
mod sensor;

use std::fmt;
use std::sync::Arc;

pub use figure::Shown;
use minijinja::value::{Object, ValueKind};
use minijinja::{State, Value};
pub use moment::{Moment, When};
pub use period::percent;
pub use sensor::{OfSensor, figure_named, title};

use super::history::{Scene, View};
use super::{Fault, Outcome, fault};
use crate::text::closest;
use crate::weather::history::Period;
use crate::weather::{Nature, Sensor};

/// Lists and dictionaries within each other. Freeing a much deeper one would overflow the stack.
const MAX_NESTING: usize = 32;

/// The periods that hold the present, each with its name in `Stat`.
const PRESENT: [(&str, &str); 7] = [
    ("today", "day"),
    ("this_week", "week"),
    ("this_month", "month"),
    ("this_season", "season"),
    ("this_year", "year"),
    ("this_rain_year", "rainyear"),
    ("all_time", "all"),
];

pub fn global_names() -> impl Iterator<Item = &'static str> {
    PRESENT.iter().map(|it| it.0).chain(["yesterday", "now", "this", "site"])
}

/// Every attribute of any of our values, but for the sensors.
pub fn attribute_names() -> impl Iterator<Item = &'static str> + Clone {
    [period::NAMES, period::DIARY_NAMES, sensor::NAMES, figure::NAMES, moment::NAMES]
        .into_iter()
        .flatten()
        .copied()
}

struct Globals {
    scene: Arc<Scene>,
    this: Option<Period>,
}

pub fn globals(scene: &Arc<Scene>, this: Option<Period>) -> Value {
    Value::from_object(Globals { scene: Arc::clone(scene), this })
}

/// The scene that is being rendered.
pub fn scene(state: &State) -> Outcome<Arc<Scene>> {
    let now = state.lookup("_now").and_then(|now| now.downcast_object::<Now>());
    now.map(|now| Arc::clone(&now.0))
        .ok_or_else(|| fault("`_now` is webtag's own; choose another name"))
}

impl Object for Globals {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.get_value_by_str(key.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, name: &str) -> Option<Value> {
        let s = &self.scene.snapshot;
        let period = match name {
            "now" | "_now" => return Some(Value::from_object(Now(Arc::clone(&self.scene)))),
            "this" => self.this?,
            "yesterday" => Period::day(s.today.date.plus(-1)),
            _ => {
                let (_, in_stat) = PRESENT.iter().find(|it| it.0 == name)?;
                crate::tags::PRESENT.iter().find(|it| it.0 == *in_stat)?.1(s)
            }
        };
        answer(self.scene.view(period).map(Value::from_object).map_err(Fault::from))
    }
}

/// `now`
pub struct Now(Arc<Scene>);

impl Now {
    fn attribute(&self, name: &str) -> Outcome {
        let (scene, s) = (&self.0, &self.0.snapshot);
        match name {
            "time" => return Ok(Moment::value(scene, When::Instant(s.now))),
            "date" => return Ok(Moment::value(scene, When::Day(s.today.date))),
            "channels" => return Ok(sensor::channels(scene, None)),
            _ => {}
        }
        let sensor = sensor_or_fault(scene, name, "`now`", &["time", "date", "channels"])?;
        let value = match sensor.quantity.nature() {
            Nature::Amount => s.day_total(sensor, 0),
            Nature::Level => s.current.values.get(sensor),
        };
        Ok(Value::from_object(Shown::new(scene, value, sensor.measure())))
    }
}

impl fmt::Display for Now {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.attribute("time").unwrap_or_default())
    }
}

object!(Now, |_now| true);

impl fmt::Debug for Globals {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("the station")
    }
}

/// MiniJinja raises an error that is held in a value as soon as that is used.
fn answer(outcome: Outcome) -> Option<Value> {
    Some(outcome.unwrap_or_else(Value::from))
}

/// What to say of a name that is none of `known`.
pub fn unknown<'a>(owner: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Fault {
    match closest(name, known) {
        Some(meant) => fault(format_args!("{owner} has no `{name}`; did you mean `{meant}`?")),
        None => fault(format_args!("{owner} has no `{name}`; docs/logic.md lists the names")),
    }
}

/// `others` are the owner's attributes that are not sensors.
pub fn sensor_or_fault(scene: &Scene, name: &str, owner: &str, others: &[&str]) -> Outcome<Sensor> {
    scene.sensor(name).ok_or_else(|| {
        let sensors: Vec<_> = Sensor::all().map(|sensor| sensor.to_string()).collect();
        unknown(owner, name, sensors.iter().map(String::as_str).chain(others.iter().copied()))
    })
}

/// A value with only numbers, text and none in it: a figure as it is rounded, and a time in ISO form.
pub fn plain(value: &Value, state: &State) -> Outcome {
    copied(value, state, 0, &|leaf| {
        Ok(match (Shown::of(leaf)?, Moment::of(leaf)) {
            (Some(figure), _) => figure.rounded(),
            (_, Some(moment)) => moment.iso().into(),
            _ if leaf.kind() == ValueKind::Plain => leaf.to_string().into(),
            _ if leaf.is_undefined() => ().into(),
            _ if f64::try_from(leaf.clone()).is_ok_and(|number| !number.is_finite()) => ().into(),
            _ => leaf.clone(),
        })
    })
}

/// A copy of lists and dictionaries that refers to no other, with `leaf` applied to all else.
pub fn copied(
    value: &Value,
    state: &State,
    depth: usize,
    leaf: &dyn Fn(&Value) -> Outcome,
) -> Outcome {
    if !matches!(value.kind(), ValueKind::Seq | ValueKind::Iterable | ValueKind::Map) {
        return leaf(value);
    } else if depth >= MAX_NESTING {
        return Err(fault(format_args!(
            "lists and dictionaries may be {MAX_NESTING} deep at most"
        )));
    }
    let within =
        |item: &Value| state.consume_fuel(1).and_then(|()| copied(item, state, depth + 1, leaf));
    if value.kind() != ValueKind::Map {
        return value.try_iter()?.checked().map(|item| within(&item?)).collect();
    }
    let pairs = value.try_iter()?.map(|key| Ok((within(&key)?, within(&value.get_item(&key)?)?)));
    Ok(Value::from_pairs(pairs.collect::<Outcome<Vec<_>>>()?))
}

pub fn view_of(value: &Value) -> Outcome<&View> {
    value
        .downcast_object_ref()
        .ok_or_else(|| fault("this needs a period; write one like `this_month`"))
}
