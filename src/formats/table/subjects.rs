//! Which words together name which quantity.

use super::role::Role;
use super::words::Word::{self, *};
use super::words::Words;
use crate::weather::{Quantity as Q, Sensor};

/// Each quantity, the words that it needs, and those that may go with them. A quantity with
/// channels needs a number too, and the others must have none. The first that fits is taken.
const SUBJECTS: &[(Q, &[Word], &[Word])] = &[
    (Q::Temperature, &[Temp], &[Outdoor]),
    (Q::IndoorTemperature, &[Temp, Indoor], &[]),
    (Q::Humidity, &[Hum], &[Outdoor, Relative]),
    (Q::IndoorHumidity, &[Hum, Indoor], &[Relative]),
    (Q::DewPoint, &[Dew], &[Outdoor, Temp]),
    (Q::WindChill, &[Chill], &[Outdoor, Temp, Wind]),
    (Q::HeatIndex, &[Heat], &[Outdoor]),
    (Q::FeelsLike, &[Feels], &[Outdoor, Temp]),
    (Q::ApparentTemperature, &[Apparent, Temp], &[Outdoor]),
    (Q::Thw, &[Thw], &[]),
    (Q::Thsw, &[Thsw], &[]),
    (Q::BlackGlobe, &[BlackGlobe], &[]),
    (Q::WetBulbGlobe, &[WetBulbGlobe], &[]),
    (Q::Pressure, &[Pressure], &[Relative]),
    (Q::StationPressure, &[Pressure, Absolute], &[]),
    (Q::WindSpeed, &[Wind], &[Speed]),
    (Q::WindSpeed, &[Speed], &[]),
    (Q::WindGust, &[Gust], &[Wind, Speed]),
    (Q::WindAverageBearing, &[Direction], &[Wind]),
    (Q::WindBearing, &[Direction, Gust], &[Wind]),
    (Q::WindRun, &[Run], &[Wind, Total]),
    (Q::Rain, &[Rain], &[Piezo]),
    (Q::RainRate, &[Rate], &[Rain, Piezo]),
    (Q::Solar, &[Solar], &[]),
    (Q::Uv, &[Uv], &[]),
    (Q::Light, &[Light], &[Solar]),
    (Q::Evapotranspiration, &[Evaporation], &[]),
    (Q::LightningDistance, &[Lightning, Distance], &[]),
    (Q::Co2, &[Co2], &[AirSensor, Indoor]),
    (Q::Co2Temperature, &[AirSensor, Temp], &[]),
    (Q::Co2Humidity, &[AirSensor, Hum], &[]),
    (Q::Co2Pm25, &[AirSensor, Pm25], &[]),
    (Q::Co2Pm10, &[AirSensor, Pm10], &[]),
    (Q::ExtraTemperature, &[Temp], &[Channel, Ordinal]),
    (Q::ExtraHumidity, &[Hum], &[Channel, Ordinal]),
    (Q::ExtraDewPoint, &[Dew], &[Channel]),
    (Q::UserTemperature, &[Probe], &[Channel, Temp]),
    (Q::SoilTemperature, &[Soil, Temp], &[Channel]),
    (Q::SoilMoisture, &[Soil], &[Channel, Moisture, Hum]),
    (Q::SoilConductivity, &[Soil, Conductivity], &[Channel]),
    (Q::LeafTemperature, &[Leaf, Temp], &[Channel]),
    (Q::LeafWetness, &[Leaf], &[Channel, Moisture, Hum]),
    (Q::Pm25, &[Pm25], &[Channel]),
    (Q::Pm10, &[Pm10], &[Channel]),
];

/// The role that some words name.
pub fn role(words: Words) -> Option<Role> {
    if words.number.is_none() && words.is(&[Rain, Day], &[Piezo, Total, Mean]) {
        return Some(Role::RainToday);
    } else if words.number.is_none()
        && words.has_any(&[Total, Year])
        && words.is(&[Rain], &[Piezo, Total, Year])
    {
        return Some(Role::RainTotal);
    }
    let sensor = sensor(words.without(&[High, Low, Mean]))?;
    Some(match (words.has(High), words.has(Low), sensor.quantity) {
        (true, true, _) => return None,
        // To most makers the highest speed is the gust.
        (true, _, Q::WindSpeed) if words.has(Mean) => Role::High(sensor),
        (true, _, Q::WindSpeed | Q::WindGust) => Role::Value(Q::WindGust.into()),
        (true, _, Q::WindAverageBearing) => Role::Value(Q::WindBearing.into()),
        (true, ..) => Role::High(sensor),
        (_, true, _) => Role::Low(sensor),
        _ => Role::Value(sensor),
    })
}

fn sensor(words: Words) -> Option<Sensor> {
    // WeatherLink's `Temp 2nd` is the first extra sensor, and a lone soil sensor has no number.
    let number = words.number.map(|it| it.saturating_sub(words.has(Ordinal).into()));
    let number = number.or(words.has_any(&[Soil, Leaf]).then_some(1));
    let mut fitting = SUBJECTS.iter().filter(|(_, needed, allowed)| words.is(needed, allowed));
    fitting.find_map(|(quantity, ..)| match number {
        Some(number) => quantity.channel(number),
        None => (quantity.channels() == 0).then(|| (*quantity).into()),
    })
}
