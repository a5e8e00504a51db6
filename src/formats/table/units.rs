//! The units of columns whose headings do not name them, from all the columns together.

use super::header::Header;
use super::makers::WEATHERLINK_TEXT;
use super::profile::Profile;
use super::role::Role;
use crate::formats::GivenUnits;
use crate::units::Unit::{self, *};
use crate::units::{Measure, Units};
use crate::weather::Quantity;
use crate::{meteo, text};

/// A table's columns, with their first rows.
pub struct Evidence<'a> {
    pub header: &'a Header,
    pub profiles: &'a [Profile],
    pub rows: &'a [Vec<&'a str>],
}

impl Evidence<'_> {
    /// Each used column's place, quantity and any unit that its heading or its cells name.
    fn columns(&self) -> impl Iterator<Item = (usize, Quantity, Option<Unit>)> {
        self.header.columns.iter().enumerate().filter_map(|(at, column)| {
            let column = (*column)?;
            Some((at, column.role.quantity()?, column.unit.or(self.profiles[at].unit)))
        })
    }

    /// The columns that leave their unit open, with their measures.
    pub fn unnamed(&self) -> Vec<(usize, Measure)> {
        let has_system = self.header.with_role(Role::UnitSystem).is_some();
        let open = self.columns().filter(|(_, of, unit)| {
            unit.is_none() && !has_system && !of.measure().spellings().is_empty()
        });
        open.map(|(at, of, _)| (at, of.measure())).collect()
    }

    fn open(&self, wanted: &[Quantity]) -> impl Iterator<Item = (Quantity, &Profile)> {
        let open = self.columns().filter(|(_, of, unit)| unit.is_none() && wanted.contains(of));
        open.map(|(at, of, _)| (of, &self.profiles[at]))
    }

    /// What other columns of the same measure name.
    fn named(&self) -> GivenUnits {
        let of = |measures: &[Measure]| {
            self.columns()
                .find_map(|(_, of, unit)| unit.filter(|_| measures.contains(&of.measure())))
        };
        GivenUnits {
            temperature: of(&[Measure::Temperature]),
            pressure: of(&[Measure::Pressure]),
            rain: of(&[Measure::Rain, Measure::RainRate]),
            wind: of(&[Measure::Wind, Measure::WindAverage]),
        }
    }

    /// The units that the table shows for certain.
    pub fn evident(&self, given: GivenUnits) -> GivenUnits {
        let sizes = GivenUnits {
            pressure: self.pressure(),
            temperature: self.temperature(),
            wind: self.wind(),
            ..GivenUnits::default()
        };
        let is_weatherlink = self.header.maker.is_some_and(|it| it.name == WEATHERLINK_TEXT);
        let own = if is_weatherlink { self.weatherlink() } else { GivenUnits::default() };
        let known = given.or(own).or(sizes).or(self.named());
        let metric = self.header.maker.and_then(|it| it.metric);
        known.or(match (known.temperature, known.pressure.map(|it| it == InchOfMercury), metric) {
            (Some(Fahrenheit), Some(true), _) | (None, Some(true), Some(_)) => GivenUnits::US,
            (Some(Fahrenheit), None, Some(_)) => GivenUnits::US,
            (Some(Celsius) | None, Some(false), Some(metric))
            | (Some(Celsius), None, Some(metric)) => metric,
            _ => GivenUnits::default(),
        })
    }

    /// A column whose unit is not `known`, and for which the station's would be a poor guess; and why.
    pub fn doubt(&self, known: GivenUnits, station: &Units) -> Option<(usize, &'static str)> {
        let is_us = |unit| matches!(unit, Fahrenheit | InchOfMercury | Inch);
        let differs = |unit: Option<Unit>, own| unit.is_some_and(|it| is_us(it) != is_us(own));
        let foreign = [
            (differs(known.pressure, station.pressure), "the pressures are not in this station's"),
            (
                differs(known.temperature, station.temperature),
                "the temperatures are not in this station's",
            ),
            (differs(known.rain, station.rain), "the rain is not in this station's"),
        ];
        let foreign = foreign.into_iter().find(|(differs, _)| *differs).map(|(_, why)| why);
        let mut filled =
            self.unnamed().into_iter().filter(|(at, _)| self.profiles[*at].numbers > 0);
        filled.find_map(|(at, measure)| {
            let it = &self.profiles[at];
            let why = match measure {
                Measure::Temperature if known.temperature.is_none() => {
                    let is_air =
                        self.header.columns[at]?.role.quantity() == Some(Quantity::Temperature);
                    let is_hot =
                        is_air && station.temperature == Celsius && it.at_share(0.5) > Some(42.0);
                    foreign.or(is_hot.then_some("it is very hot for °C"))
                }
                // Nothing is 0 in one unit and not in another.
                _ if it.high == 0.0 => None,
                Measure::Rain | Measure::RainRate if known.rain.is_none() => {
                    // A gauge tips at 0.01 in, or at 0.1 to 0.3 mm.
                    let step = Some(it.least_change).filter(|_| measure == Measure::Rain);
                    foreign.or(match (station.rain, step) {
                        (Millimetre, Some(0.0099..0.0101)) if it.changes >= 2 => {
                            Some("it moves in hundredths, as inches do")
                        }
                        (Inch, Some(0.19..0.31)) if it.changes >= 10 => {
                            Some("it moves in steps that are large for inches")
                        }
                        _ => None,
                    })
                }
                Measure::Wind | Measure::WindAverage if known.wind.is_none() => foreign,
                _ => None,
            };
            Some((at, why?))
        })
    }

    /// Pressures tell by their size.
    fn pressure(&self) -> Option<Unit> {
        let mut open =
            self.open(&[Quantity::Pressure]).chain(self.open(&[Quantity::StationPressure]));
        open.find_map(|(quantity, profile)| {
            // On a mountain, hectopascals could be taken for millimetres of mercury.
            let possible =
                if quantity == Quantity::Pressure { 850.0..1100.0 } else { 790.0..1100.0 };
            let units = [Hectopascal, InchOfMercury, MillimetreOfMercury, Kilopascal];
            let units = units
                .into_iter()
                .filter(|it| quantity == Quantity::Pressure || *it != MillimetreOfMercury);
            profile
                .values
                .iter()
                .find_map(|value| units.clone().find(|it| possible.contains(&it.to_base(*value))))
        })
    }

    /// No air has reached 57 °C, and no room below 35 °F. Otherwise the dew point tells, since it
    /// follows from the temperature and the humidity in only one of the two units.
    fn temperature(&self) -> Option<Unit> {
        let mut open =
            self.open(&[Quantity::Temperature, Quantity::IndoorTemperature, Quantity::DewPoint]);
        let by_size = open.find_map(|(quantity, it)| match (quantity, it.at_share(0.5)?) {
            (_, 57.0..130.0) | (Quantity::DewPoint, 36.0..57.0) => Some(Fahrenheit),
            (Quantity::IndoorTemperature, 5.0..30.0) => Some(Celsius),
            _ => None,
        });
        let [air, humidity, dew] =
            [Quantity::Temperature, Quantity::Humidity, Quantity::DewPoint].map(|it| self.of(it));
        let vote = |row: &Vec<&str>| {
            let [air, humidity, dew] = [air, humidity, dew].map(|at| text::number(row.get(at?)?));
            let (air, humidity, dew) =
                (air?, humidity.filter(|it| (5.0..90.0).contains(it))?, dew?);
            let miss = |unit: Unit| {
                Some((unit.express(meteo::dew_point(unit.to_base(air), humidity)?) - dew).abs())
            };
            match (miss(Celsius)?, miss(Fahrenheit)?) {
                (..0.4, 1.0..) => Some(Celsius),
                (1.0.., ..0.4) => Some(Fahrenheit),
                _ => None,
            }
        };
        let votes: Vec<_> = self.rows.iter().filter_map(vote).collect();
        let is_open = self.open(&[Quantity::Temperature, Quantity::DewPoint]).count() >= 2;
        let by_dew = [Celsius, Fahrenheit].into_iter().find(|unit| {
            is_open && votes.iter().filter(|it| *it == unit).count() * 10 > votes.len() * 9
        });
        by_size.or(by_dew)
    }

    /// EasyWeather gives each gust on the Beaufort scale too.
    fn wind(&self) -> Option<Unit> {
        let (gust, force) = (
            self.of(Quantity::WindGust)?,
            self.header.position("Gust level (bft)").or(self.header.position("Gust level(bft)"))?,
        );
        let pairs = || {
            self.rows.iter().filter_map(|row| {
                Some((text::number(row.get(gust)?)?, text::number(row.get(force)?)?))
            })
        };
        let agreed = |unit: Unit| {
            pairs()
                .filter(|(gust, force)| meteo::beaufort(unit.to_base(*gust)) as f64 == *force)
                .count()
        };
        let mut ranked =
            [MetresPerSecond, KilometresPerHour, MilesPerHour, Knots].map(|it| (agreed(it), it));
        ranked.sort_by_key(|(count, _)| *count);
        let [.., (second, _), (most, unit)] = ranked;
        (most > second && most * 10 >= pairs().count() * 8).then_some(unit)
    }

    fn of(&self, quantity: Quantity) -> Option<usize> {
        self.header.with_role(Role::Value(quantity.into()))
    }

    /// WeatherLink's export names no units, but gives them away.
    fn weatherlink(&self) -> GivenUnits {
        let Self { header, rows, .. } = self;
        let cells = |column: Option<usize>| rows.iter().map(move |row| row.get(column?).copied());
        let numbers = |column| cells(column).map(|cell| text::number(cell?));
        // Its degree days count from 65 °F or 18.3 °C, and that base can be worked back from a row.
        let [heating, cooling, minutes] =
            ["Heat D-D", "Cool D-D", "Arc. Int."].map(|it| header.position(it));
        let base = rows.iter().find_map(|row| {
            let cell = |column: Option<usize>| text::number(row.get(column?)?);
            Some(
                cell(self.of(Quantity::Temperature))?
                    + (cell(heating)? - cell(cooling)?) * 1440.0 / cell(minutes)?,
            )
        });
        let temperature = base.map(|base| if base > 40.0 { Fahrenheit } else { Celsius });
        // A Davis measures whole miles an hour.
        let gusts: Vec<_> =
            numbers(self.of(Quantity::WindGust)).flatten().filter(|gust| *gust > 0.0).collect();
        let fits = |unit: &Unit| {
            let whole = |gust: f64| {
                unit.express(MilesPerHour.to_base(MilesPerHour.express(unit.to_base(gust)).round()))
            };
            !gusts.is_empty() && gusts.iter().all(|gust| (whole(*gust) - gust).abs() < 0.051)
        };
        let wind = [MilesPerHour, KilometresPerHour, MetresPerSecond, Knots].into_iter().find(fits);
        // It gives rain rates in tenths of a millimetre, or in hundredths of an inch.
        let places = cells(self.of(Quantity::RainRate))
            .flatten()
            .find_map(|cell| Some(cell.split_once(['.', ','])?.1.len()));
        let rain = places.map(|places| if places == 1 { Millimetre } else { Inch });
        GivenUnits { temperature, rain, pressure: None, wind }
    }
}
