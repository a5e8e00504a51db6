//! Numbers as Ecowitt writes them for people: `9.00 km/h`, `57%`, `--.-`.

use crate::units::Measure;
use crate::units::Unit::{self, *};
use crate::weather::{Quantity, Sensor, Values};

/// Lux in a foot-candle.
const FOOT_CANDLE: f64 = 10.763_910_4;

/// A number and whatever follows it. Dashes and `None` are a sensor that is not heard.
fn split(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let end = text.find(|it: char| !matches!(it, '0'..='9' | '.' | '-')).unwrap_or(text.len());
    let number = text[..end].parse().ok().filter(|it: &f64| it.is_finite())?;
    Some((number, text[end..].trim()))
}

pub fn number(text: &str) -> Option<f64> {
    split(text).map(|(number, _)| number)
}

/// A number in its base unit. `None` if its unit is not one of that measure's.
fn to_base(number: f64, measure: Measure, unit: &str) -> Option<f64> {
    let unit: Unit = match (measure, unit) {
        (Measure::Temperature, "c" | "℃") => Celsius,
        (Measure::Temperature, "f" | "℉") => Fahrenheit,
        (Measure::Pressure, "hpa") => Hectopascal,
        (Measure::Pressure, "kpa") => Kilopascal,
        (Measure::Pressure, "inhg") => InchOfMercury,
        (Measure::Pressure, "mmhg") => MillimetreOfMercury,
        (Measure::Wind | Measure::WindAverage, _) => match unit {
            "m/s" => MetresPerSecond,
            "km/h" => KilometresPerHour,
            "mph" => MilesPerHour,
            "knots" | "knot" => Knots,
            "ft/s" => Foot,
            // The middle of the force, by the WMO's formula.
            "bft" => return Some(0.836 * number.max(0.0).powf(1.5)),
            _ => return None,
        },
        (Measure::Rain | Measure::RainRate | Measure::LaserDistance, _) => {
            match unit.trim_end_matches("/hr").trim_end_matches("/h") {
                "mm" => Millimetre,
                "cm" => Centimetre,
                "in" => Inch,
                "ft" => return Some(Inch.to_base(number * 12.0)),
                "m" => return Some(number * 1000.0),
                _ => return None,
            }
        }
        (Measure::Distance, "km") => Kilometre,
        (Measure::Distance, "mi") => Mile,
        (Measure::Distance, "nmi") => NauticalMile,
        (Measure::Solar, "w/m2" | "w/m²") => Fixed,
        (Measure::Temperature | Measure::Pressure | Measure::Distance | Measure::Solar, _) => {
            return None;
        }
        _ => Fixed,
    };
    Some(unit.to_base(number))
}

/// Sets a sensor from text whose unit follows its number, or else is `unit`. Fails with the unit, if
/// it is unknown. Sunlight that is given in lux becomes `Light`.
pub fn set(values: &mut Values, sensor: Sensor, text: &str, unit: &str) -> Result<(), String> {
    if sensor.quantity == Quantity::Leak && number(text).is_none() {
        let state = ["normal", "leak"].iter().position(|it| text.to_lowercase().starts_with(it));
        values.set(sensor, state.map(|state| state as f64));
    }
    let Some((number, own)) = split(text) else { return Ok(()) };
    let written = if own.is_empty() { unit } else { own };
    let unit = written.trim_start_matches(['°', 'º']).to_lowercase();
    let lux = match unit.strip_prefix('k').map_or((1.0, &*unit), |rest| (1000.0, rest)) {
        (times, "lux" | "lx") => Some(times),
        (times, "fc") => Some(times * FOOT_CANDLE),
        _ => None,
    };
    match lux.filter(|_| sensor.quantity == Quantity::Solar) {
        Some(lux) => values.set(Quantity::Light, number * lux),
        None => {
            let unknown = || {
                format!(
                    "{sensor} in `{}`",
                    written.chars().take(12).collect::<String>().escape_debug()
                )
            };
            values.set(sensor, to_base(number, sensor.measure(), &unit).ok_or_else(unknown)?);
        }
    }
    Ok(())
}
