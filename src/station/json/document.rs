//! The JSON station's document: groups of values, and the units that they are in.

use serde_json::Value;

use crate::error::{Error, Result};
use crate::text;
use crate::time::Timestamp;
use crate::units::{Measure, Unit};
use crate::weather::Quantity::{self, *};
use crate::weather::{Fact, Facts, Values};

/// A quantity, its group and its name there. A numbered sensor's group is a list of objects, each
/// with an `index`. Of two rows for one quantity, the later has the say.
const FIELDS: &[(Quantity, &str, &str)] = &[
    (Temperature, "temperature", "outdoor"),
    (IndoorTemperature, "temperature", "indoor"),
    (DewPoint, "temperature", "dewpoint"),
    (BlackGlobe, "temperature", "blackglobe"),
    (Humidity, "humidity", "outdoor"),
    (IndoorHumidity, "humidity", "indoor"),
    (WindSpeed, "wind", "speed"),
    (WindLatest, "wind", "speed"),
    (WindLatest, "wind", "gust10m"),
    (WindBearing, "wind", "direction"),
    (RainCounter, "rain", "year"),
    (RainCounter, "rain", "counter"),
    (SecondRainCounter, "rain", "year"),
    (RainRate, "rain", "rate"),
    (Pressure, "pressure", "sealevel"),
    (StationPressure, "pressure", "absolute"),
    (Solar, "solar", "irradiation"),
    (Uv, "solar", "uvi"),
    (ExtraTemperature, "extratemp", "temperature"),
    (ExtraHumidity, "extratemp", "humidity"),
    (UserTemperature, "usertemp", "temperature"),
    (SoilTemperature, "soiltemp", "temperature"),
    (SoilMoisture, "soilmoisture", "value"),
    (LeafWetness, "leafwetness", "value"),
    (Pm25, "airquality", "pm2p5"),
    (Pm25Day, "airquality", "pm2p5avg24h"),
    (Pm10, "airquality", "pm10"),
    (Pm10Day, "airquality", "pm10avg24h"),
    (Co2, "co2", "co2"),
    (Co2Day, "co2", "co2_24h"),
    (Co2Pm25, "co2", "pm2p5"),
    (Co2Pm25Day, "co2", "pm2p5avg24h"),
    (Co2Pm10, "co2", "pm10"),
    (Co2Pm10Day, "co2", "pm10avg24h"),
    (LaserDistance, "laserdist", "range"),
    (LaserDepth, "laserdist", "depth"),
    (LightningDistance, "lightning", "distance"),
    (LightningStrikes, "lightning", "strikes"),
];

#[derive(Debug, PartialEq)]
pub struct Document {
    /// `LightningStrikes` is a running total.
    pub values: Values,
    pub facts: Facts,
    pub updated: Option<Timestamp>,
}

pub fn decode(bytes: &[u8]) -> Result<Document> {
    let json: Value = serde_json::from_str(&without_comments(&text::decode(bytes).text))
        .map_err(|cause| Error::new(format_args!("not JSON: {cause}")))?;
    let mut values = Values::new();
    for (quantity, group, name) in FIELDS.iter().copied() {
        let members = member(&json, group);
        for object in members.as_array().map_or(std::slice::from_ref(members), Vec::as_slice) {
            let Some(value) = number(object, group, name)? else { continue };
            let value = unit(member(&json, "units"), quantity.measure())?.to_base(value);
            let most = quantity.channels();
            let sensor = match number(object, group, "index")? {
                _ if most == 0 => Some(quantity.into()),
                index => index
                    .filter(|it| it.fract() == 0.0)
                    .and_then(|it| quantity.channel(it as usize)),
            };
            let unnumbered =
                || Error::new(format_args!("each `{group}` needs an `index` from 1 to {most}"));
            values.set(sensor.ok_or_else(unnumbered)?, value);
        }
    }
    // With no `counter`, the year's total is the only one.
    if values.get(SecondRainCounter) == values.get(RainCounter) {
        values.set(SecondRainCounter, None);
    }
    if values.is_empty() {
        return Err(Error::new("the document has no readings; docs/stations.md shows its form"));
    }
    let mut facts = Facts::default();
    if let Some(time) = number(member(&json, "lightning"), "lightning", "time")? {
        facts.set(Fact::LastLightning, time as i64);
    }
    let updated =
        number(&json, "", "lastupdated")?.map(|time| Timestamp::from_seconds(time as i64));
    Ok(Document { values, facts, updated })
}

/// A member in any letter case, or null.
fn member<'a>(object: &'a Value, name: &str) -> &'a Value {
    let mut members = object.as_object().into_iter().flatten();
    members
        .find(|(key, _)| key.trim().eq_ignore_ascii_case(name))
        .map_or(&Value::Null, |(_, it)| it)
}

/// Scripts often put their numbers in quotes.
fn number(object: &Value, group: &str, name: &str) -> Result<Option<f64>> {
    let found = match member(object, name) {
        Value::Null => return Ok(None),
        Value::String(quoted) if quoted.trim().is_empty() => return Ok(None),
        Value::String(quoted) => text::number(quoted),
        other => other.as_f64(),
    };
    let dot = if group.is_empty() { "" } else { "." };
    found.map(Some).ok_or_else(|| Error::new(format_args!("`{group}{dot}{name}` is not a number")))
}

fn unit(units: &Value, measure: Measure) -> Result<Unit> {
    use Unit::*;
    let (name, choices): (_, &[_]) = match measure {
        Measure::Temperature => ("temperature", &[("C", Celsius), ("F", Fahrenheit)]),
        Measure::Wind | Measure::WindAverage => (
            "windspeed",
            &[
                ("ms", MetresPerSecond),
                ("mph", MilesPerHour),
                ("kph", KilometresPerHour),
                ("knots", Knots),
            ],
        ),
        Measure::Rain | Measure::RainRate => ("rainfall", &[("mm", Millimetre), ("in", Inch)]),
        Measure::Pressure => {
            ("pressure", &[("hPa", Hectopascal), ("kPa", Kilopascal), ("inHg", InchOfMercury)])
        }
        Measure::LaserDistance => {
            ("laserdist", &[("mm", Millimetre), ("cm", Centimetre), ("in", Inch)])
        }
        Measure::Distance => ("lightning", &[("km", Kilometre), ("mi", Mile)]),
        _ => return Ok(Fixed),
    };
    let given = member(units, name).as_str().unwrap_or_default().trim();
    let chosen = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(given));
    chosen.map(|(_, unit)| *unit).or_else(|| measure.unit_named(given)).ok_or_else(|| {
        let words: Vec<_> = choices.iter().map(|(word, _)| *word).collect();
        Error::new(format_args!("`units.{name}` must be one of {}", words.join(", ")))
    })
}

/// MX allows comments, and its example has them. Line ends stay, so that errors keep their lines.
fn without_comments(source: &str) -> String {
    let (mut kept, mut rest, mut is_quoted) = (String::new(), source, false);
    while let Some(first) = rest.chars().next() {
        let length = match (is_quoted, rest.as_bytes()) {
            (false, [b'/', b'/', ..]) => rest.find('\n').unwrap_or(rest.len()),
            (false, [b'/', b'*', ..]) => rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
            _ => 0,
        };
        if length > 0 {
            kept.extend(rest[..length].matches('\n'));
            rest = &rest[length..];
            continue;
        }
        let escaped = rest.chars().nth(1).filter(|_| is_quoted && first == '\\');
        let (text, after) = rest.split_at(first.len_utf8() + escaped.map_or(0, char::len_utf8));
        kept.push_str(text);
        is_quoted ^= first == '"';
        rest = after;
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_come_in_their_stated_units() {
        let source = r#"{"note": "a \" // b", // from the shed
            "units": {"temperature": "F", "rainfall": "in", "windspeed": "kph"}, /* all three */
            "Temperature": {"outdoor": "50", "indoor": null}, "wind": {"speed": 18, "gust10m": 36},
            "rain": {"year": 1}, "soiltemp": [{"index": 2, "temperature": 41}]}"#;
        let mut expected = Values::from_iter([
            (Temperature, 10.0),
            (WindSpeed, 5.0),
            (WindLatest, 10.0),
            (RainCounter, 25.4),
        ]);
        expected.set_channel(SoilTemperature, 2, 5.0);
        assert_eq!(decode(source.as_bytes()).unwrap().values, expected);
    }

    #[test]
    fn each_fault_is_named() {
        for (source, message) in [
            ("/*\n*/{\n,}", "not JSON: key must be a string at line 3 column 1"),
            (r#"{"temperature":{"outdoor":5}}"#, "`units.temperature` must be one of C, F"),
            (r#"{"humidity":{"outdoor":"wet"}}"#, "`humidity.outdoor` is not a number"),
            (r#"{"leafwetness":[{"value":1}]}"#, "each `leafwetness` needs an `index` from 1 to 8"),
        ] {
            assert_eq!(decode(source.as_bytes()).unwrap_err().to_string(), message);
        }
    }
}
