//! What a column's heading means, in the words of the programs that people export from.

use crate::units::{Measure, Unit};
use crate::weather::Quantity::{self, *};
use crate::weather::Sensor;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A date, a time of day, or both.
    Time {
        utc: bool,
    },
    /// The year, month, day, hour or minute, from 0.
    TimePart(usize),
    /// How long the row stands for, in so many seconds.
    Interval(u32),
    /// weewx's `usUnits`.
    UnitSystem,
    /// A level, or an amount that was gained in the row.
    Value(Sensor),
    High(Sensor),
    Low(Sensor),
    /// When a day's high or low was.
    TimeOfHigh(Sensor),
    TimeOfLow(Sensor),
    /// The day's rain so far.
    RainToday,
    /// A total that runs on for longer.
    RainTotal,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Column {
    pub role: Role,
    pub unit: Option<Unit>,
}

impl Role {
    pub fn quantity(self) -> Option<Quantity> {
        match self {
            Self::Value(sensor) | Self::High(sensor) | Self::Low(sensor) => Some(sensor.quantity),
            Self::RainToday | Self::RainTotal => Some(Rain),
            _ => None,
        }
    }

    pub fn is_time(self) -> bool {
        matches!(self, Self::Time { .. } | Self::TimePart(_))
    }
}

const TIMES: &str = "time date datetime timestamp dateandtime localtime timelocal datelocal simpledate epoch \
                     unixtime ts createdat obstime obstimelocal observationtime logdatetime logdate \
                     datum zeit uhrzeit datumzeit tijd fecha hora data ora heure";

/// Names beside those that [`Sensor::called`] knows.
const NAMES: &[(Quantity, &str)] = &[
    (
        Temperature,
        "tempout outsidetemp outdoortemp airtemp airtemperature temperatur temperatura température außentemperatur",
    ),
    (
        Humidity,
        "outhum humout rh relativehumidity outsidehum luftfeuchte luftfeuchtigkeit humidité humedad",
    ),
    (DewPoint, "dewpt dewpointtemperature taupunkt"),
    (WindChill, "chill"),
    (Thw, "thwindex"),
    (Thsw, "thswindex"),
    (
        Pressure,
        "bar baro barom baromrel relpressure relativepressure barometricpressure airpressure slp mslp luftdruck pression",
    ),
    (StationPressure, "abspressure absolutepressure baromabs"),
    (WindSpeed, "speed windgeschwindigkeit"),
    (WindGust, "gusts gustspeed windgustspeed windspeedgust"),
    (
        WindAverageBearing,
        "dominantbearing dir direction winddir winddirection winddirectiondegrees windrichtung",
    ),
    (WindBearing, "hidir gustbearing gustdir gustdirection windgustdir highwinddirection"),
    (WindRun, "run"),
    (Rain, "precip precipitation prcp rainaccumulation regen niederschlag pluie lluvia"),
    (RainRate, "rate preciprate precipitationrate hourlyprecip rainfallrate"),
    (Uv, "uvi ultravioletradiationindex"),
    (IndoorTemperature, "tempin indoortemp insidetemp"),
    (IndoorHumidity, "humidityin humin insidehum"),
];

const RAIN_TODAY: &str =
    "dailyrain dailyrainfall raintoday todayrain dayrain precipaccum preciptotal";
const RAIN_TOTAL: &str =
    "raincounter totalrain totalrainfall raintotal yearlyrain yearrain cumulativerain";
/// The units of quantities that have only one.
const FIXED: &str = "pct percent deg degrees wm2 wattsm2 index h hours ugm3 µgm3 μgm3 ppm cb lux v rh uscm µscm μscm";

/// Reads a heading such as `Outdoor Temperature (°C)`, `dailyrainin` or `Hi Speed`.
pub fn recognise(heading: &str) -> Option<Column> {
    let heading = heading
        .get(..heading.len().min(80))?
        .replace('℃', "c")
        .replace('℉', "f")
        .replace('²', "2")
        .replace('³', "3");
    let squeezed: String = heading
        .chars()
        .filter(|it| it.is_alphanumeric() && *it != 'º')
        .flat_map(char::to_lowercase)
        .collect();
    if let Some(role) = structural(&squeezed) {
        return Some(Column { role, unit: None });
    }
    // The longest name wins, so `rain` is not `ra` in inches.
    let mut splits = (1..=squeezed.len()).rev().filter_map(|at| squeezed.split_at_checked(at));
    splits.find_map(|(name, unit)| {
        let measures = [
            Measure::Temperature,
            Measure::Pressure,
            Measure::Wind,
            Measure::Distance,
            Measure::Rain,
            Measure::RainRate,
            Measure::CloudBase,
        ];
        let is_plain = unit.is_empty() || among(FIXED, unit);
        let role = (is_plain || measures.iter().any(|it| it.unit_named(unit).is_some()))
            .then(|| role(name))??;
        let measure = role.quantity()?.measure();
        let unit = measure.unit_named(unit);
        (unit.is_some() || is_plain || measure.spellings().is_empty())
            .then_some(Column { role, unit })
    })
}

fn among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// The columns that say when and how a row is, and not what the weather was.
fn structural(name: &str) -> Option<Role> {
    let local =
        ["utc", "gmt"].iter().find_map(|zone| name.strip_suffix(zone).or(name.strip_prefix(zone)));
    let part = ["year", "month", "day", "hour", "minute"].iter().position(|part| *part == name);
    Some(match name {
        _ if among(TIMES, local.unwrap_or(name)) => Role::Time { utc: local.is_some() },
        "interval" | "intervalmi" | "intervalmin" | "intervalminutes" | "arcint" => {
            Role::Interval(60)
        }
        "seconds" | "intervals" | "intervalseconds" => Role::Interval(1),
        "usunits" => Role::UnitSystem,
        _ if name.ends_with("time") => match role(name.strip_suffix("time")?)? {
            Role::High(sensor) | Role::Value(sensor) => Role::TimeOfHigh(sensor),
            Role::Low(sensor) => Role::TimeOfLow(sensor),
            _ => return None,
        },
        _ => Role::TimePart(part?),
    })
}

fn role(name: &str) -> Option<Role> {
    if among(RAIN_TODAY, name) {
        return Some(Role::RainToday);
    } else if among(RAIN_TOTAL, name) {
        return Some(Role::RainTotal);
    }
    let beside = |words: &str| {
        words
            .split(' ')
            .find_map(|word| sensor(name.strip_prefix(word).or(name.strip_suffix(word))?))
    };
    let high = || match beside("high hi maximum max peak")? {
        // To others the highest speed is the gust; our own export means the highest average.
        it if matches!(it.quantity, WindSpeed | WindGust) && name != "windspeedhigh" => {
            Some(Role::Value(WindGust.into()))
        }
        it => Some(Role::High(it)),
    };
    let plain = sensor(name).or_else(|| beside("average avg mean total")).map(Role::Value);
    plain.or_else(high).or_else(|| beside("low lo minimum min").map(Role::Low))
}

fn sensor(name: &str) -> Option<Sensor> {
    let listed = NAMES
        .iter()
        .find(|(_, names)| among(names, name))
        .map(|(quantity, _)| Sensor::from(*quantity));
    listed.or_else(|| numbered(name)).or_else(|| Sensor::called(name))
}

/// WeatherLink's `Temp 2nd` is the first extra sensor, and `Soil 1 Moist.` has its number inside.
fn numbered(name: &str) -> Option<Sensor> {
    let (stem, rest) = name.split_at(name.find(|it: char| it.is_ascii_digit())?);
    let (number, ending) =
        rest.split_at(rest.find(|it: char| !it.is_ascii_digit()).unwrap_or(rest.len()));
    let number: usize = number.parse().ok()?;
    match (stem, ending) {
        ("temp", "nd" | "rd" | "th") => ExtraTemperature.channel(number.checked_sub(1)?),
        ("hum", "nd" | "rd" | "th") => ExtraHumidity.channel(number.checked_sub(1)?),
        ("ch", "temperature") => ExtraTemperature.channel(number),
        ("ch", "humidity") => ExtraHumidity.channel(number),
        ("soil" | "leaf", _) if !ending.is_empty() => {
            Sensor::called(&format!("{stem}{ending}{number}"))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
