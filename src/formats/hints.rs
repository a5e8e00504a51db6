//! What the owner can say about a file that does not show it.

use std::str::FromStr;

use super::text::DateOrder;
use crate::units::{Measure, Unit, Units};

#[derive(Debug, Clone, Default, clap::Args)]
pub struct Hints {
    /// How to read a date such as 01/02/03, if the file does not show it
    #[arg(long, value_enum, value_name = "ORDER")]
    pub dates: Option<DateOrder>,
    /// The units of a file that does not name them: metric, us, or a list such as C,hPa,m/s,mm
    #[arg(long, value_name = "LIST", default_value = "", hide_default_value = true)]
    pub units: GivenUnits,
    /// What a table's column holds, by its heading or number: T1=temperature_f, 1=time or Wind=skip
    #[arg(long = "column", value_name = "COLUMN=MEANING", value_parser = mapping)]
    pub columns: Vec<(String, String)>,
}

impl Hints {
    /// What `--column` says of a column, which is counted from 0.
    pub fn meaning(&self, at: usize, heading: &str) -> Option<&str> {
        let given = self.columns.iter().find(|(key, _)| picks(key, at, heading));
        given.map(|(_, meaning)| meaning.as_str())
    }

    /// Fails if a `--column` is for none of these lists of headings.
    pub fn check_used(&self, tables: &[Vec<String>]) -> Result<(), String> {
        let all = || tables.iter().flat_map(|headings| headings.iter().enumerate());
        let unused = self.columns.iter().find(|(key, _)| !all().any(|(at, it)| picks(key, at, it)));
        unused.map_or(Ok(()), |(key, _)| Err(format!("--column: there is no column `{key}`")))
    }
}

fn picks(key: &str, at: usize, heading: &str) -> bool {
    key.parse() == Ok(at + 1) || key.to_lowercase() == heading.to_lowercase()
}

fn mapping(text: &str) -> Result<(String, String), &'static str> {
    let (column, meaning) = text.rsplit_once('=').ok_or("write it like T1=temperature_f")?;
    Ok((column.trim().to_owned(), meaning.trim().to_owned()))
}

/// The units of a file that does not name its own, as far as they are known.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct GivenUnits {
    pub temperature: Option<Unit>,
    pub rain: Option<Unit>,
    pub pressure: Option<Unit>,
    pub wind: Option<Unit>,
}

impl GivenUnits {
    pub const US: Self = Self {
        temperature: Some(Unit::Fahrenheit),
        rain: Some(Unit::Inch),
        pressure: Some(Unit::InchOfMercury),
        wind: Some(Unit::MilesPerHour),
    };

    /// Whether the unit of a measure follows from these.
    pub fn has(self, measure: Measure) -> bool {
        match measure {
            Measure::Temperature | Measure::TemperatureChange => self.temperature.is_some(),
            Measure::Rain | Measure::RainRate | Measure::Evaporation => self.rain.is_some(),
            Measure::Pressure => self.pressure.is_some(),
            Measure::Wind | Measure::WindAverage | Measure::Distance => self.wind.is_some(),
            _ => false,
        }
    }

    /// These units, and `others` where these have none.
    pub fn or(self, others: Self) -> Self {
        Self {
            temperature: self.temperature.or(others.temperature),
            rain: self.rain.or(others.rain),
            pressure: self.pressure.or(others.pressure),
            wind: self.wind.or(others.wind),
        }
    }

    /// These units, and `usual` for the rest.
    pub fn over(self, usual: Units) -> Units {
        Units {
            temperature: self.temperature.unwrap_or(usual.temperature),
            rain: self.rain.unwrap_or(usual.rain),
            pressure: self.pressure.unwrap_or(usual.pressure),
            wind: self.wind.unwrap_or(usual.wind),
            ..usual
        }
    }
}

/// Reads a list such as `C,hPa,km/h,mm`, in which `metric` and `us` stand for four units each.
impl FromStr for GivenUnits {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let words = list.split_terminator(',').map(|word| match word.to_lowercase().trim() {
            "metric" => "C,hPa,km/h,mm",
            "us" => "F,inHg,mph,in",
            _ => word,
        });
        let mut given = Self::default();
        for word in words.flat_map(|words| words.split(',')) {
            // Rain comes before pressure, so that `in` is inches of rain.
            let slots = [
                (Measure::Temperature, &mut given.temperature),
                (Measure::Rain, &mut given.rain),
                (Measure::Pressure, &mut given.pressure),
                (Measure::Wind, &mut given.wind),
            ];
            let mut named =
                slots.into_iter().filter_map(|(of, slot)| Some((of.unit_named(word)?, slot)));
            let (unit, slot) = named.next().ok_or_else(|| {
                format!("`{word}` is not a unit; write metric, us, or a list like C,hPa,m/s,mm")
            })?;
            *slot = Some(unit);
        }
        Ok(given)
    }
}

/// Such as `°C, hPa, km/h and mm`.
pub fn unit_names(units: &Units) -> String {
    let [a, b, c, d] = [units.temperature, units.pressure, units.wind, units.rain].map(Unit::label);
    format!("{a}, {b}, {c} and {d}")
}
