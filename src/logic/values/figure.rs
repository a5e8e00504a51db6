//! A figure, as a template prints it and asks about it.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use minijinja::Value;

use super::sensor::OfSensor;
use super::{Moment, When, unknown};
use crate::logic::history::{End, Scene, View};
use crate::logic::{Outcome, fault};
use crate::tags::whole_degrees;
use crate::time::Timestamp;
use crate::units::{Measure, Unit, fixed, push_fixed, round};
use crate::weather::history::Figure;
use crate::weather::{Nature, Sensor};

pub const NAMES: &[&str] = &[
    "value",
    "unit",
    "time",
    "compass",
    "normal",
    "departure",
    "rank",
    "rank_of",
    "rank_lowest",
    "rank_lowest_of",
];
/// Enough for any sensor, and few enough to hide the noise of a sum or a conversion.
const VALUE_PLACES: u8 = 8;

#[derive(Clone)]
pub struct Shown {
    scene: Arc<Scene>,
    /// In base units.
    pub stored: Option<f64>,
    pub measure: Measure,
    pub unit: Unit,
    pub places: u8,
    pub point: bool,
    signed: bool,
    time: Option<Timestamp>,
    /// What a tag printed for it, which may be in a form of the tag's own.
    pub printed: Option<Arc<str>>,
    /// The question that it answers.
    pub origin: Option<(Figure<Sensor>, View)>,
}

impl Shown {
    pub fn new(scene: &Arc<Scene>, stored: Option<f64>, measure: Measure) -> Self {
        let (units, stored) = (&scene.style.units, stored.filter(|it| it.is_finite()));
        let (unit, places) = (units.unit(measure), units.places(measure));
        let (point, signed, time, printed, origin) = Default::default();
        Self {
            scene: Arc::clone(scene),
            stored,
            measure,
            unit,
            places,
            point,
            signed,
            time,
            printed,
            origin,
        }
    }

    pub fn asked(view: &View, figure: Figure<Sensor>) -> Outcome<Self> {
        let sensor = figure.sensor();
        if figure == Figure::Total(sensor) && sensor.quantity.nature() == Nature::Level {
            let units = &view.scene.style.units;
            let sum = view.gather(sensor)?.shown_sum(units.unit(sensor.measure()));
            return Ok(Self::new(&view.scene, sum, Measure::Plain(units.places(sensor.measure()))));
        }
        let (value, time) = view.figure(figure)?.unzip();
        let value = if figure.is_dominant() { value.map(whole_degrees) } else { value };
        let origin = Some((figure, view.clone()));
        Ok(Self { time: time.flatten(), origin, ..Self::new(&view.scene, value, figure.measure()) })
    }

    /// A value that is a figure, or a sensor, which stands for its main one.
    pub fn of(value: &Value) -> Outcome<Option<Cow<'_, Self>>> {
        match value.downcast_object_ref::<OfSensor>() {
            Some(sensor) => sensor.main().map(|figure| Some(Cow::Owned(figure))),
            None => Ok(value.downcast_object_ref().map(Cow::Borrowed)),
        }
    }

    /// The plain number, in its unit.
    pub fn value(&self) -> Option<f64> {
        self.stored.map(|stored| round(self.unit.express(stored), VALUE_PLACES))
    }

    /// With a decimal point, for programs.
    pub fn digits(&self) -> Option<String> {
        self.stored.map(|stored| fixed(self.unit.express(stored), self.places))
    }

    pub fn rounded(&self) -> Value {
        match self.stored.map(|stored| round(self.unit.express(stored), self.places)) {
            Some(whole) if self.places == 0 => (whole as i64).into(),
            number => number.into(),
        }
    }

    /// The same question's answer, in the same form, but with another value.
    pub fn with(&self, stored: Option<f64>) -> Self {
        Self { stored, time: None, printed: None, origin: None, ..self.clone() }
    }

    pub fn attribute(&self, name: &str) -> Outcome {
        let (scene, units) = (&self.scene, &self.scene.style.units);
        let origin = || match &self.origin {
            Some((figure, view)) if view.period.years_on(0).is_some() => Ok((*figure, view)),
            _ => Err(fault(format_args!(
                "only a figure of a run of days has `{name}`; write one like `yesterday.rain.total.{name}`"
            ))),
        };
        let rank = |end| origin().and_then(|(figure, view)| Ok(view.rank(figure, end)?.unzip()));
        Ok(match name {
            "value" => self.value().into(),
            "unit" if self.unit == units.unit(self.measure) => units.label(self.measure).into(),
            "unit" => {
                [self.unit.label(), if self.measure == Measure::RainRate { "/hr" } else { "" }]
                    .concat()
                    .into()
            }
            "time" => Moment::value(scene, self.time.map_or(When::Never, When::Instant)),
            "compass" => {
                let bearing = self
                    .stored
                    .filter(|bearing| *bearing > 0.0 && self.measure == Measure::Bearing);
                bearing.map(|bearing| scene.snapshot.settings.strings.compass_point(bearing)).into()
            }
            "normal" | "departure" => {
                let (figure, view) = origin()?;
                let normal = view.normal(figure)?;
                if name == "normal" {
                    return Ok(Value::from_object(self.with(normal)));
                }
                let measure = if self.measure == Measure::Temperature {
                    Measure::TemperatureChange
                } else {
                    self.measure
                };
                let above = self.stored.zip(normal).map(|(own, normal)| own - normal);
                Value::from_object(Self { signed: true, ..Self::new(scene, above, measure) })
            }
            "rank" => rank(End::Highest)?.0.into(),
            "rank_of" => rank(End::Highest)?.1.into(),
            "rank_lowest" => rank(End::Lowest)?.0.into(),
            "rank_lowest_of" => rank(End::Lowest)?.1.into(),
            _ => return Err(unknown("a figure", name, NAMES.iter().copied())),
        })
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let style = &self.scene.style;
        let (None, Some(stored)) = (&self.printed, self.stored) else {
            return f.write_str(self.printed.as_deref().unwrap_or(&style.missing));
        };
        let number = self.unit.express(stored);
        let mut text =
            String::from(if self.signed && round(number, self.places) > 0.0 { "+" } else { "" });
        push_fixed(
            &mut text,
            number,
            self.places,
            if self.point { '.' } else { style.locale.decimal() },
        );
        f.write_str(&text)
    }
}

object!(Shown, |figure| figure.stored.is_some(), figure.value());
