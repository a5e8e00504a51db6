//! What a column's heading means.

use super::role::{Column, Role, TIME_PARTS};
use super::subjects;
use super::words::{Word, Words, squeezed};
use crate::time::Zone;
use crate::units::{Measure, Unit};
use crate::weather::Quantity::*;
use crate::weather::Sensor;

#[rustfmt::skip]
const TIMES: &[&str] = &[
    "time", "date", "datetime", "timestamp", "dateandtime", "localtime", "timelocal", "datelocal",
    "simpledate", "epoch", "unixtime", "ts", "createdat", "obstime", "obstimelocal",
    "observationtime", "logdatetime", "logdate", "timezone", "datum", "zeit", "uhrzeit", "datumzeit",
    "tijd", "datumtijd", "fecha", "hora", "tiempo", "fechahora", "fechayhora", "data", "ora", "orario",
    "tempo", "dataora", "heure", "temps", "dateheure", "dateetheure",
];

/// The units of quantities that have only one.
#[rustfmt::skip]
const FIXED: &[&str] = &[
    "pct", "percent", "rh", "deg", "degrees", "o", "wm2", "wattsm2", "index", "h", "hours", "ugm3",
    "ppm", "cb", "lux", "lx", "v", "uscm",
];

/// Other languages' spellings of units, with ours.
#[rustfmt::skip]
const UNITS: &[(&str, &str)] = &[
    ("kmu", "kmh"), ("mmu", "mmh"), ("mmuur", "mmh"), ("mmstd", "mmh"), ("mmhour", "mmh"),
    ("inhour", "inh"), ("knoten", "kt"), ("nudos", "kt"), ("noeuds", "kt"), ("nodi", "kt"),
    ("knopen", "kt"), ("oc", "c"), ("of", "f"),
];

/// What a heading says.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Meaning {
    /// `None` for what is understood and has no place, such as the indoor dew point.
    pub column: Option<Column>,
    /// Empty for one of our own names.
    pub words: Words,
}

/// Reads a heading such as `Outdoor Temperature (°C)`, `dailyrainin` or `Hi Speed`.
pub fn recognise(heading: &str) -> Option<Column> {
    understand(heading)?.column
}

pub fn understand(heading: &str) -> Option<Meaning> {
    let whole = squeezed(named_zone(heading).map_or(heading, |(rest, _)| rest));
    if let Some(role) = structural(&whole) {
        return Some(Meaning { column: Some(Column { role, unit: None }), ..Meaning::default() });
    }
    let in_degrees = ["(°)", "(º)"].iter().any(|it| heading.ends_with(it));
    // The longest name wins, so `rain` is not `ra` in inches.
    let splits = (1..=whole.len()).rev().filter_map(|at| whole.split_at_checked(at));
    let mut placeless = None;
    for (name, unit) in splits.map(|(name, unit)| (name, usual_spelling(unit))) {
        let is_plain = unit.is_empty() || FIXED.contains(&unit);
        if !is_plain && MEASURES.iter().all(|it| it.unit_named(unit).is_none()) {
            continue;
        }
        let words = Words::read(name).map(|words| by_unit(words, unit, in_degrees));
        let ours = own(name);
        // `Rain (mm/h)` is not rain.
        let is_changed = words != Words::read(name);
        let own = ours.filter(|(_, is_exact)| *is_exact && !is_changed).map(|(role, _)| role);
        let role = own.or_else(|| subjects::role(words?)).or(ours.map(|(role, _)| role));
        let column = role.and_then(|role| {
            let measure = role.quantity()?.measure();
            let unit = measure.unit_named(unit);
            (unit.is_some() || is_plain || measure.spellings().is_empty())
                .then_some(Column { role, unit })
        });
        if column.is_some() {
            return Some(Meaning {
                column,
                words: words.filter(|_| own.is_none()).unwrap_or_default(),
            });
        }
        placeless = words.map(|words| Meaning { column: None, words }).or(placeless);
    }
    placeless
}

const MEASURES: [Measure; 7] = [
    Measure::Temperature,
    Measure::Pressure,
    Measure::Wind,
    Measure::Distance,
    Measure::Rain,
    Measure::RainRate,
    Measure::CloudBase,
];

fn usual_spelling(unit: &str) -> &str {
    UNITS.iter().find(|(other, _)| *other == unit).map_or(unit, |(_, ours)| ours)
}

/// A unit can say more than the name: rain by the hour is a rate, and wind in degrees a direction.
fn by_unit(words: Words, unit: &str, in_degrees: bool) -> Words {
    let is_rate =
        Measure::RainRate.unit_named(unit).is_some() && Measure::Rain.unit_named(unit).is_none();
    if is_rate && words.has(Word::Rain) {
        words.without(&[Word::Hour]).with(&[Word::Rate])
    } else if (in_degrees || unit.starts_with("deg") && FIXED.contains(&unit))
        && words.has(Word::Wind)
    {
        words.with(&[Word::Direction])
    } else if words.has(Word::Solar) && matches!(unit, "lux" | "lx") {
        words.with(&[Word::Light])
    } else {
        words
    }
}

/// The unit of a measure that a heading ends with, after a space, a bracket or the like.
pub fn unit_in(heading: &str, measure: Measure) -> Option<Unit> {
    let mut starts = heading.match_indices([' ', '(', '[', '_', '-']).map(|(at, _)| at);
    starts.find_map(|at| measure.unit_named(usual_spelling(&squeezed(&heading[at..]))))
}

/// The zone in a heading such as `Date (Europe/Dublin)`, `Time (UTC+2)` or `Timezone : Asia/Dubai`,
/// and what comes before it.
pub fn named_zone(heading: &str) -> Option<(&str, Result<Zone, &str>)> {
    let (rest, name) = heading.split_once(['(', '[', ':'])?;
    let name = name.trim_matches([')', ']', ' ']);
    let offset = ["UTC", "GMT"].iter().find_map(|it| {
        name.to_uppercase().strip_prefix(it)?.trim_end_matches(":00").parse::<i8>().ok()
    });
    let is_named = name.contains('/') && name.len() > 6 && !name.contains([' ', ':']);
    let is_pattern = name.to_lowercase().contains("yy");
    if !TIMES.contains(&&*squeezed(rest)) || !(is_named || is_pattern || offset.is_some()) {
        return None;
    }
    let zone = offset.map_or(name.to_owned(), |hours| format!("Etc/GMT{:+}", -i16::from(hours)));
    Some((rest, Zone::named(&zone).map_err(|_| if is_pattern { "" } else { name })))
}

/// The columns that say when and how a row is, and not what the weather was.
fn structural(name: &str) -> Option<Role> {
    let local =
        ["utc", "gmt"].iter().find_map(|zone| name.strip_suffix(zone).or(name.strip_prefix(zone)));
    Some(match name {
        _ if TIMES.contains(&local.unwrap_or(name)) => Role::Time { utc: local.is_some() },
        "interval" | "intervalmi" | "intervalmin" | "intervalminutes" | "arcint" | "intarc" => {
            Role::Interval(60)
        }
        "seconds" | "intervals" | "intervalseconds" => Role::Interval(1),
        "usunits" => Role::UnitSystem,
        _ if name.ends_with("time") => match recognise(name.strip_suffix("time")?)?.role {
            Role::High(sensor) | Role::Value(sensor) => Role::TimeOfHigh(sensor),
            Role::Low(sensor) => Role::TimeOfLow(sensor),
            _ => return None,
        },
        _ => Role::TimePart(TIME_PARTS.iter().position(|part| *part == name)?),
    })
}

/// A sensor by any of the names that settings and commands take, perhaps with a word for one of
/// its figures. Also whether that is just as our own export has it.
fn own(name: &str) -> Option<(Role, bool)> {
    type Figure = fn(Sensor) -> Role;
    let figures: [(&[&str], Figure); 3] = [
        (&["", "mean", "total", "average", "avg"], Role::Value),
        (&["high", "hi", "maximum", "max", "peak"], Role::High),
        (&["low", "lo", "minimum", "min"], Role::Low),
    ];
    let (role, is_exact) = figures.into_iter().find_map(|(words, role)| {
        words.iter().find_map(|word| {
            let rest = name.strip_suffix(word).or(name.strip_prefix(word))?;
            let sensor = Sensor::called(rest)?;
            let is_exported = ["", "mean", "high", "low"].contains(word) && name.ends_with(word);
            Some((role(sensor), is_exported && squeezed(&sensor.to_string()) == rest))
        })
    })?;
    Some(match role {
        Role::Value(it) if it.quantity == RainCounter => (Role::RainTotal, is_exact),
        Role::High(it) if it.quantity == WindGust => (Role::Value(it), is_exact),
        _ => (role, is_exact),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::weather::Quantity;

    #[test]
    fn every_sensor_is_known_by_its_own_name_and_unit() {
        for sensor in Sensor::all().filter(|it| it.quantity != RainCounter) {
            let (unit, names) = sensor.measure().spellings().last().copied().unzip();
            let heading = format!("{sensor}_{}", names.unwrap_or("").split(' ').next().unwrap());
            let role = Role::Value(sensor);
            assert_eq!(recognise(&heading), Some(Column { role, unit }), "{heading}");
        }
    }

    #[test]
    fn the_languages_that_consoles_write_in() {
        #[rustfmt::skip]
        let headings = [
            ("temperature", ["Außentemperatur(℃)", "Temperatura exterior(℃)", "Température extérieure(℃)", "Temperatura esterna(℃)", "Buitentemperatuur(℃)"]),
            ("indoor_humidity", ["Luftfeuchtigkeit Innen(%)", "Humedad interior(%)", "Humidité intérieure(%)", "Umidità interna(%)", "Luchtvochtigheid binnen(%)"]),
            ("dew_point", ["Taupunkt (°C)", "Punto de rocío (°C)", "Point de rosée (°C)", "Punto di rugiada (°C)", "Dauwpunt (°C)"]),
            ("wind_speed", ["Durch. Windgeschwindigkeit (m/s)", "Velocidad media del viento (km/h)", "Vitesse moyenne du vent (km/h)", "Vento(km/h)", "Gem. windsnelheid (km/u)"]),
            ("wind_gust", ["Böen (m/s)", "Ráfaga de viento (km/h)", "Rafale de vent (km/h)", "Raffica(km/h)", "Windstoot(km/h)"]),
            ("wind_average_bearing", ["Windrichtung(°)", "Dirección del viento(°)", "Direction du vent (°)", "Direzione del vento(°)", "Windrichting(°)"]),
            ("pressure", ["Rel. Luftdruck(hpa)", "Presión atmosférica (hPa)", "Pression relative(hpa)", "Pressione rel.(hpa)", "Relatieve luchtdruk(hpa)"]),
            ("rain_today", ["Regen/Tag(mm)", "Lluvia diaria(mm)", "Pluie journalière(mm)", "Piog. Giorno(mm)", "Dagelijkse regen(mm)"]),
            ("rain_rate", ["Regenrate (mm/h)", "Intensidad de lluvia (mm/h)", "Intensité de pluie (mm/h)", "Intensità di pioggia (mm/h)", "Regenintensiteit (mm/u)"]),
        ];
        for (name, heading) in headings.iter().flat_map(|(name, all)| all.map(|it| (name, it))) {
            assert_eq!(
                recognise(heading).map(|it| it.role.name()).as_deref(),
                Some(*name),
                "{heading}"
            );
        }
    }

    #[test]
    fn a_roles_name_is_read_as_that_role() {
        let levels = Sensor::all().filter(|it| !matches!(it.quantity, RainCounter | WindGust));
        let extremes = levels.flat_map(|it| [Role::High(it), Role::TimeOfLow(it)]);
        for role in extremes.chain([Role::RainToday, Role::RainTotal, Role::Time { utc: true }]) {
            assert_eq!(recognise(&role.name()).map(|it| it.role), Some(role));
        }
    }

    #[test]
    fn the_headings_of_common_exports() {
        let value = |quantity: Quantity| Role::Value(quantity.into());
        for (heading, role, unit) in [
            ("Outdoor Temperature(℃)", value(Temperature), Some(Unit::Celsius)),
            ("tempinf", value(IndoorTemperature), Some(Unit::Fahrenheit)),
            ("High Temp - °F", Role::High(Temperature.into()), Some(Unit::Fahrenheit)),
            ("Barometer - in Hg", value(Pressure), Some(Unit::InchOfMercury)),
            ("WindSpeedGustMPH", value(WindGust), Some(Unit::MilesPerHour)),
            ("Hi Speed", value(WindGust), None),
            ("dailyrainin", Role::RainToday, Some(Unit::Inch)),
            ("Rain", value(Rain), None),
            ("Solar Rad. (W/m²)", value(Solar), None),
            ("Soil 2 Moist.", Role::Value(SoilMoisture.channel(2).unwrap()), None),
            ("Temp 2nd", value(ExtraTemperature), None),
            ("DateUTC", Role::Time { utc: true }, None),
        ] {
            assert_eq!(recognise(heading), Some(Column { role, unit }), "{heading}");
        }
        for heading in ["Rain (mph)", "Solar Energy", "Heat D-D", "In Dew", "Weekly Rain(mm)", ""] {
            assert_eq!(recognise(heading), None, "{heading}");
        }
    }
}
