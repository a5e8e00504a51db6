//! A cell's number, with whatever people and programs put round it.

use super::words::squeezed;
use crate::formats::text::{grouped, is_blank};
use crate::units::{Measure, Unit};

const COMPASS: [&str; 16] = [
    "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW",
    "N",
];

/// A cell that is neither a number nor blank.
#[derive(Debug, PartialEq, Eq)]
pub struct Unreadable;

/// The number, and the unit if one follows it, as in `55.2 °F`. `mark` is the file's decimal mark.
pub fn number(
    cell: &str,
    measure: Measure,
    mark: char,
) -> Result<Option<(f64, Option<Unit>)>, Unreadable> {
    // What many loggers write for no reading.
    let plain = |value: f64| (![-9999.0, -999.0, -999.9].contains(&value)).then_some((value, None));
    if let ('.', Ok(value @ -1e15..1e15)) = (mark, cell.parse()) {
        return Ok(plain(value));
    }
    // A spreadsheet's apostrophe keeps a minus sign from starting a formula.
    let cell = cell.trim_start_matches('\'');
    if is_blank(cell)
        || (measure == Measure::Bearing && ["calm", "variable"].contains(&&*cell.to_lowercase()))
    {
        return Ok(None);
    }
    // A number with both marks shows for itself which is which.
    let mark = cell
        .rfind('.')
        .zip(cell.rfind(','))
        .map_or(mark, |(point, comma)| if point > comma { '.' } else { ',' });
    // Only light is logged in tens of thousands.
    let grouping = if mark == '.' { ',' } else { '.' };
    let is_light = measure == Measure::Plain(1)
        && cell.rsplit_once(grouping).is_some_and(|(_, it)| it.len() == 3);
    if let Some(value) = grouped(&cell.replace(|it| is_light && it == grouping, ""), mark) {
        return Ok(plain(value));
    }
    if measure == Measure::Bearing
        && let Some(bearing) = compass(cell, None)
    {
        return Ok(Some((bearing, None)));
    }
    let (figures, word) = cell.split_at(
        cell.find(|it: char| it.is_alphabetic() || "°%℃℉".contains(it)).ok_or(Unreadable)?,
    );
    if is_blank(figures.trim()) && !figures.is_empty() {
        return Ok(None);
    }
    let unit = measure.unit_named(&squeezed(word));
    let value = grouped(figures.trim(), mark)
        .filter(|_| unit.is_some() || measure.spellings().is_empty() || word == "°");
    Ok(Some((value.ok_or(Unreadable)?, unit)))
}

/// The bearing of a point of the compass. `O` is east in German and Dutch, and west in Spanish,
/// French and Italian, so it is read only if `letter_o` says which, as `E` or `W`.
pub fn compass(word: &str, letter_o: Option<&str>) -> Option<f64> {
    let mut word = Some(word).filter(|it| it.len() <= 16)?.to_uppercase();
    for (long, short) in [("NORTH", "N"), ("SOUTH", "S"), ("EAST", "E"), ("WEST", "W"), ("Z", "S")]
    {
        word = word.replace(long, short);
    }
    let word = word.replace('O', letter_o.unwrap_or("O"));
    // EasyWeather has its own spelling of four points.
    let odd = [("NEE", "ENE"), ("SEE", "ESE"), ("SWW", "WSW"), ("NWW", "WNW")];
    let word = odd.into_iter().find(|(its, _)| *its == word).map_or(&*word, |(_, usual)| usual);
    let point = COMPASS.iter().zip(1..).find(|(point, _)| **point == word);
    point.map(|(_, number)| f64::from(number) * 22.5)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grouping_units_and_compass_points() {
        let read =
            |cell, measure, mark| number(cell, measure, mark).map(|it| it.map(|(value, _)| value));
        for (cell, mark) in [
            ("1,013.2", '.'),
            ("1.013,2", ','),
            ("1 013,2 hPa", ','),
            ("1013,2", '.'),
            ("1,013.2", ','),
        ] {
            assert_eq!(read(cell, Measure::Pressure, mark), Ok(Some(1013.2)), "{cell}");
        }
        assert_eq!(read("1,050", Measure::Solar, '.'), Ok(Some(1050.0)));
        assert_eq!(read("1,050", Measure::Rain, ','), Ok(Some(1.05)));
        assert_eq!(read("North", Measure::Bearing, '.'), Ok(Some(360.0)));
        assert_eq!(
            number("55 °F", Measure::Temperature, '.'),
            Ok(Some((55.0, Some(Unit::Fahrenheit))))
        );
        assert_eq!(read("55 mph", Measure::Temperature, '.'), Err(Unreadable));
    }
}
