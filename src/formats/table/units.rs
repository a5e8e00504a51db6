//! The units of columns whose headings do not name them.

use super::cell;
use super::header::Header;
use super::names::Role;
use crate::formats::GivenUnits;
use crate::text;
use crate::units::Measure;
use crate::units::Unit::{self, *};
use crate::weather::Quantity;

/// The columns that leave their unit open, with their measures.
pub fn unnamed(header: &Header, rows: &[Vec<&str>]) -> Vec<(usize, Measure)> {
    let has_system = header.with_role(Role::UnitSystem).is_some();
    let open = header.columns.iter().enumerate().filter_map(|(at, column)| {
        let measure =
            column.filter(|it| it.unit.is_none() && !has_system)?.role.quantity()?.measure();
        let first = rows.iter().find_map(|row| cell::number(row.get(at)?, measure, '.').ok()?);
        let is_open =
            !measure.spellings().is_empty() && first.is_none_or(|(_, unit)| unit.is_none());
        is_open.then_some((at, measure))
    });
    open.collect()
}

/// What the first rows show. Pressures tell by their size, and WeatherLink's export gives the rest away.
pub fn evident(header: &Header, rows: &[Vec<&str>]) -> GivenUnits {
    let of = |quantity: Quantity| header.with_role(Role::Value(quantity.into()));
    let cells = |column: Option<usize>| rows.iter().map(move |row| row.get(column?).copied());
    let numbers = |column| cells(column).map(|cell| text::number(cell?));
    let is_sea_level = |unit: &Unit, value| (850.0..1100.0).contains(&unit.to_base(value));
    let pressure = numbers(of(Quantity::Pressure)).flatten().find_map(|value| {
        [Hectopascal, InchOfMercury, MillimetreOfMercury, Kilopascal]
            .into_iter()
            .find(|unit| is_sea_level(unit, value))
    });
    if !header.is_weatherlink() {
        return GivenUnits { pressure, ..GivenUnits::default() };
    }
    // Its degree days count from 65 °F or 18.3 °C, and that base can be worked back from a row.
    let [heating, cooling, minutes] =
        ["Heat D-D", "Cool D-D", "Arc. Int."].map(|it| header.position(it));
    let base = rows.iter().find_map(|row| {
        let cell = |column: Option<usize>| text::number(row.get(column?)?);
        Some(
            cell(of(Quantity::Temperature))?
                + (cell(heating)? - cell(cooling)?) * 1440.0 / cell(minutes)?,
        )
    });
    let temperature = base.map(|base| if base > 40.0 { Fahrenheit } else { Celsius });
    // A Davis measures whole miles an hour.
    let gusts: Vec<_> =
        numbers(of(Quantity::WindGust)).flatten().filter(|gust| *gust > 0.0).collect();
    let fits = |unit: &Unit| {
        let whole = |gust: f64| {
            unit.express(MilesPerHour.to_base(MilesPerHour.express(unit.to_base(gust)).round()))
        };
        !gusts.is_empty() && gusts.iter().all(|gust| (whole(*gust) - gust).abs() < 0.051)
    };
    let wind = [MilesPerHour, KilometresPerHour, MetresPerSecond, Knots].into_iter().find(fits);
    // It gives rain rates in tenths of a millimetre, or in hundredths of an inch.
    let places = cells(of(Quantity::RainRate))
        .flatten()
        .find_map(|cell| Some(cell.split_once(['.', ','])?.1.len()));
    let rain = places.map(|places| if places == 1 { Millimetre } else { Inch });
    GivenUnits { temperature, rain, pressure, wind }
}
