//! `[Offsets]` and `[Corrections]`, both of which work in the owner's units.

use crate::config::Settings;
use crate::config::pipeline::{Expression, Polynomial};
use crate::units::Units;
use crate::weather::Quantity::{self, *};
use crate::weather::{Sensor, Values};

#[derive(Clone)]
pub struct Calibration {
    offsets: Vec<(Quantity, Polynomial)>,
    corrections: Vec<Correction>,
}

#[derive(Clone)]
struct Correction {
    sensor: Sensor,
    expression: Expression,
    inputs: Vec<(String, Sensor)>,
}

impl Calibration {
    pub fn new(settings: &Settings) -> Self {
        let mut offsets = Vec::new();
        for (stem, polynomial) in &settings.pipeline.offsets {
            let quantities = Quantity::ALL.iter().filter(|it| it.rules().offset == Some(stem));
            offsets.extend(quantities.map(|quantity| (*quantity, *polynomial)));
        }
        let correction = |(name, expression): &(String, Expression)| {
            let input = |name: &str| Some((name.to_owned(), Sensor::called(name)?));
            let inputs = expression.names().into_iter().map(input).collect::<Option<_>>()?;
            Some(Correction {
                sensor: Sensor::called(name)?,
                expression: expression.clone(),
                inputs,
            })
        };
        let corrections = settings.pipeline.corrections.iter().filter_map(correction).collect();
        Self { offsets, corrections }
    }

    /// A value after the `[Offsets]` of this quantity.
    pub fn offset(&self, quantity: Quantity, raw: f64, units: &Units) -> f64 {
        let Some((_, terms)) = self.offsets.iter().find(|(it, _)| *it == quantity) else {
            return raw;
        };
        let shown = units.show(quantity.measure(), raw);
        let true_value = (terms.square * shown + terms.multiplier) * shown + terms.offset;
        within_scale(quantity, raw, units.store(quantity.measure(), true_value))
    }

    /// What an uncalibrated reading's gust counts for in an average of gusts, if that is not the
    /// calibrated gust. Such an average has the calibration of speeds.
    pub fn gust_as_speed(&self, raw: &Values, units: &Units) -> Option<f64> {
        let is_calibrated = self.offsets.iter().any(|(it, _)| matches!(it, WindSpeed | WindLatest));
        raw.get(WindLatest)
            .filter(|_| is_calibrated)
            .map(|gust| self.offset(WindSpeed, gust, units))
    }

    /// Calibrates a reading. An expression takes what the reading lacks from the `held` values.
    pub fn apply(&self, values: &mut Values, held: &Values, settings: &Settings) {
        let (units, rules) = (&settings.units, &settings.pipeline);
        if rules.humidity_98_is_100
            && values.get(Humidity).is_some_and(|it| (98.0..100.0).contains(&it))
        {
            values.set(Humidity, 100.0);
        }
        for (quantity, _) in &self.offsets {
            values.set(
                *quantity,
                values.get(*quantity).map(|raw| self.offset(*quantity, raw, units)),
            );
        }
        for Correction { sensor, expression, inputs } in &self.corrections {
            let is_sent = |sensor: &Sensor| values.get(*sensor).is_some();
            let is_new_sensor = || inputs.iter().all(|(_, input)| input != sensor);
            if !(is_sent(sensor) || (is_new_sensor() && inputs.iter().any(|(_, it)| is_sent(it)))) {
                continue;
            }
            let shown = expression.evaluate(&|name| {
                let (_, input) = inputs.iter().find(|(known, _)| known == name)?;
                Some(units.show(input.measure(), values.get(*input).or(held.get(*input))?))
            });
            if let Some(shown) = shown {
                let (raw, value) = (values.get(*sensor), units.store(sensor.measure(), shown));
                values.set(*sensor, within_scale(sensor.quantity, raw.unwrap_or(value), value));
            }
        }
        // From a station, a bearing of 0 is north. In rows it is a calm.
        if values.get(WindBearing) == Some(0.0) {
            values.set(WindBearing, 360.0);
        }
        let wanted = &rules.calculated;
        for (quantity, is_ours) in [
            (DewPoint, wanted.dew_point),
            (WindChill, wanted.wind_chill),
            (Evapotranspiration, wanted.evapotranspiration),
            (WetBulbGlobe, wanted.wet_bulb_globe),
            (Pressure, wanted.sea_level_pressure && values.get(StationPressure).is_some()),
        ] {
            if is_ours {
                values.set(quantity, None);
            }
        }
    }
}

/// Keeps a good value on its scale after an offset. A bad one is left for quality control.
fn within_scale(quantity: Quantity, raw: f64, value: f64) -> f64 {
    use crate::units::Measure::*;
    match quantity.rules().offset.map(|_| quantity.measure()) {
        Some(Percent) if (1.0..=100.0).contains(&raw) => value.clamp(1.0, 100.0),
        Some(Bearing) if (0.0..=360.0).contains(&raw) => 360.0 - (-value).rem_euclid(360.0),
        Some(Solar | Uv | Wind | WindAverage) if raw >= 0.0 => value.max(0.0),
        _ => value,
    }
}

/// A warning for each correction that cannot be applied, because it names no known sensor.
pub fn unknown_names(settings: &Settings) -> impl Iterator<Item = String> {
    settings.pipeline.corrections.iter().filter_map(|(key, expression)| {
        let mut names = expression.names().into_iter().chain([key.as_str()]);
        let name = names.find(|name| Sensor::called(name).is_none())?;
        Some(format!("[Corrections] {key}: `{name}` is not a sensor, so it is not applied"))
    })
}
