//! Notices an unused column that seems to hold a main sensor which the table otherwise lacks.

use super::names::{recognise, unit_in};
use super::role::Role;
use super::words::Word::{self, *};
use super::words::Words;
use crate::units::{Measure, Unit};
use crate::weather::Quantity as Q;

/// Each main sensor's name, its quantities, the words that suggest it, and its measure.
const MAIN: [(&str, &[Q], &[Word], Measure); 4] = [
    ("temperature", &[Q::Temperature], &[Temp], Measure::Temperature),
    ("rain", &[Q::Rain], &[Rain], Measure::Rain),
    ("wind", &[Q::WindSpeed, Q::WindGust, Q::WindLatest], &[Wind, Gust, Speed], Measure::Wind),
    ("pressure", &[Q::Pressure, Q::StationPressure], &[Pressure], Measure::Pressure),
];

/// Words that show a column to be something else.
const OTHERS: &[Word] = &[Battery, Snow, Evaporation, Direction, Run, Rate, Chill, Lightning];
/// Words that show a temperature not to be that of the air outside.
const OTHER_TEMPERATURES: &[Word] =
    &[Indoor, Soil, Leaf, Probe, AirSensor, Dew, Heat, Feels, Apparent];

/// A main sensor that would be lost.
pub struct Lost {
    pub sensor: &'static str,
    /// The column that seems to hold it, and its likeliest meaning for `--column`.
    pub column: usize,
    pub meaning: String,
}

/// `used` are the quantities that are there. Each of the `unused` columns has its place, its
/// heading and any usual value.
pub fn lost(used: &[Q], unused: &[(usize, &str, Option<f64>)]) -> Vec<Lost> {
    let missing = MAIN.iter().filter(|(_, own, ..)| !own.iter().any(|it| used.contains(it)));
    let found = missing.filter_map(|&(sensor, quantities, suggests, measure)| {
        let (column, heading, _) = unused.iter().find(|(_, heading, usual)| {
            let words = Words::glimpse(heading);
            let is_other = words.has_any(OTHERS)
                || (words.has(Channel) && heading.contains(char::is_numeric))
                || (measure == Measure::Temperature && words.has_any(OTHER_TEMPERATURES));
            let is_other_main = MAIN.iter().any(|(.., its, _)| words.has_any(its));
            let unit = unit_in(heading, measure).filter(|it| match measure {
                Measure::Pressure => {
                    *it != Unit::Kilopascal && unit_in(heading, Measure::Rain).is_none()
                }
                _ => true,
            });
            let by_size = measure == Measure::Pressure
                && words == Words::default()
                && matches!(usual, Some(970.0..1045.0));
            !is_other && (words.has_any(suggests) || (!is_other_main && unit.is_some()) || by_size)
        })?;
        let own = recognise(heading)
            .map(|it| it.role)
            .filter(|it| it.quantity().is_some_and(|it| quantities.contains(&it)));
        let is_gust = Words::glimpse(heading).has(Gust);
        let usual =
            Role::Value(quantities[usize::from(is_gust && measure == Measure::Wind)].into());
        Some(Lost { sensor, column: *column, meaning: own.unwrap_or(usual).name() })
    });
    found.collect()
}

/// Why nothing is imported. `options` are the `--column` options that would take the columns.
pub fn refusal(lost: &[Lost], names: &[String], options: &[String]) -> String {
    let sensors = Vec::from_iter(lost.iter().map(|it| it.sensor)).join(" or ");
    let rain = match lost.iter().any(|it| it.meaning == "rain") {
        true => {
            "\nWrite rain_today in place of rain for the day's total so far, or rain_counter for a total that runs on."
        }
        false => "",
    };
    format!(
        "nothing was imported, because there would be no {sensors}, which `{}` may hold. If so, add:\n  {}{rain}\nTo go on without, add --allow-missing.",
        names.join("` and `"),
        options.join(" ")
    )
}

/// The option that gives a column a meaning, ready to paste into any shell.
pub fn option(headings: &[String], at: usize, meaning: &str) -> String {
    let heading = &headings[at];
    let is_safe = !heading.is_empty()
        && !heading.contains(['"', '$', '`', '\\', '!'])
        && !heading.starts_with(|it: char| it == '-' || it.is_ascii_digit())
        && headings.iter().filter(|it| it.eq_ignore_ascii_case(heading)).count() == 1;
    match is_safe {
        true => format!("--column \"{heading}={meaning}\""),
        false => format!("--column {}={meaning}", at + 1),
    }
}
