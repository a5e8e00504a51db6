//! What the owner can say about an import.

use std::str::FromStr;

use super::csv::Mapping;
use crate::formats::text::DateOrder;
use crate::time::Timestamp;
use crate::units::{Measure, Unit, Units};

#[derive(Debug, Clone, Default)]
pub struct Options {
    /// Read and compare everything, and write nothing.
    pub dry_run: bool,
    pub prefer: Prefer,
    pub dates: Option<DateOrder>,
    pub units: GivenUnits,
    pub columns: Vec<Mapping>,
    /// Rows dated well after this are set aside.
    pub now: Timestamp,
}

/// Which side wins where the import covers a time that is already stored.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Prefer {
    /// Keep what the station holds, and only fill its gaps
    #[default]
    Stored,
    /// Replace it with what is being imported
    New,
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
        let words = list.split(',').map(|word| match word.to_lowercase().trim() {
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
pub fn named(units: &Units) -> String {
    let [a, b, c, d] = [units.temperature, units.pressure, units.wind, units.rain].map(Unit::label);
    format!("{a}, {b}, {c} and {d}")
}
