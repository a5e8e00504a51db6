//! Values that follow from others at the same instant.

use super::Quantity::{self, *};
use super::{Kept, Sensor, Values};
use crate::config::Settings;
use crate::meteo;

type Formula = fn(&Values, &Settings) -> Option<f64>;

/// Each derived quantity, the measured ones that it rests on, and its formula. A row may use those
/// above it.
const DERIVED: &[(Quantity, &[Quantity], Formula)] = &[
    (Pressure, &[StationPressure], |values, settings| {
        let (station, warmth) = (&settings.station, values.get(Temperature).unwrap_or(15.0));
        let measured = values.get(StationPressure)?;
        let reduced =
            meteo::sea_level_pressure(measured, station.altitude, warmth, station.latitude);
        // A good station pressure gives an impossible one if the altitude is wrong.
        settings.pipeline.limits.pressure.contains(&reduced).then_some(reduced)
    }),
    (Altimeter, &[StationPressure, Pressure], |values, settings| {
        let reduce = |measured| meteo::altimeter(measured, settings.station.altitude);
        let is_possible = |reduced: &f64| settings.pipeline.limits.pressure.contains(reduced);
        values.get(StationPressure).map(reduce).filter(is_possible).or(values.get(Pressure))
    }),
    (DewPoint, AIR, |values, _| moist(values, meteo::dew_point)?),
    (HeatIndex, AIR, |values, _| moist(values, meteo::heat_index)),
    (Humidex, AIR, |values, _| moist(values, meteo::humidex)),
    (WindChill, &[Temperature, WindSpeed], |values, _| {
        Some(meteo::wind_chill(values.get(Temperature)?, values.get(WindSpeed)?))
    }),
    (ApparentTemperature, WINDY, |values, _| windy(values, meteo::apparent_temperature)),
    (FeelsLike, WINDY, |values, _| windy(values, meteo::feels_like)),
    (Thw, WINDY, |values, _| windy(values, meteo::thw)),
    (Thsw, &[Temperature, Humidity, WindSpeed, Solar], |values, _| {
        let solar = values.get(Solar)?;
        windy(values, |temperature, humidity, wind| meteo::thsw(temperature, humidity, wind, solar))
    }),
    (WetBulb, AIR, |values, _| {
        let pressure = values.get(Pressure).unwrap_or(1013.25);
        Some(meteo::wet_bulb(values.get(Temperature)?, values.get(DewPoint)?, pressure))
    }),
    (CloudBase, AIR, |values, _| {
        Some(meteo::cloud_base(values.get(Temperature)?, values.get(DewPoint)?))
    }),
    (WetBulbGlobe, &[Temperature, Humidity, BlackGlobe], |values, _| {
        let globe = values.get(BlackGlobe)?;
        Some(meteo::wet_bulb_globe(values.get(Temperature)?, values.get(WetBulb)?, globe))
    }),
];

const AIR: &[Quantity] = &[Temperature, Humidity];
const WINDY: &[Quantity] = &[Temperature, Humidity, WindSpeed];

fn moist<T>(values: &Values, formula: impl Fn(f64, f64) -> T) -> Option<T> {
    Some(formula(values.get(Temperature)?, values.get(Humidity)?))
}

fn windy(values: &Values, formula: impl Fn(f64, f64, f64) -> f64) -> Option<f64> {
    Some(formula(values.get(Temperature)?, values.get(Humidity)?, values.get(WindSpeed)?))
}

/// Fills in the derived values that are stored, where they are absent and their inputs are not.
pub fn derive(values: &mut Values, settings: &Settings) {
    // The globe temperature needs the wet bulb on the way.
    let globe = values.get(BlackGlobe).is_some();
    fill(values, settings, |quantity| {
        quantity.kept() != Kept::Passing || (globe && quantity == WetBulb)
    });
}

/// Fills in every derived value that is absent and whose inputs are not.
pub fn derive_all(values: &mut Values, settings: &Settings) {
    fill(values, settings, |_| true);
}

fn fill(values: &mut Values, settings: &Settings, wanted: impl Fn(Quantity) -> bool) {
    for (quantity, _, formula) in DERIVED {
        if wanted(*quantity) && values.get(*quantity).is_none() {
            values.set(*quantity, formula(values, settings));
        }
    }
    for dew in ExtraDewPoint.sensors().take(values.highest_channel(ExtraHumidity)) {
        let of = |quantity| values.get(Sensor { quantity, ..dew });
        if let (None, Some(air)) = (values.get(dew), of(ExtraTemperature).zip(of(ExtraHumidity))) {
            values.set(dew, meteo::dew_point(air.0, air.1));
        }
    }
}

/// The derived sensors that are wrong if this one is.
pub fn dependants(sensor: Sensor) -> impl Iterator<Item = Sensor> {
    let resting = DERIVED.iter().filter(move |(_, inputs, _)| inputs.contains(&sensor.quantity));
    let extra = matches!(sensor.quantity, ExtraTemperature | ExtraHumidity);
    resting
        .map(|(quantity, ..)| Sensor::from(*quantity))
        .chain(extra.then_some(Sensor { quantity: ExtraDewPoint, ..sensor }))
}
