//! A second station that lends its sensors: which values are its, and which the first one's.

use crate::config::drivers::{ExtraSensors, SensorGroup};
use crate::weather::Quantity::{self, *};
use crate::weather::{Fact, Reading, Values};

fn group(quantity: Quantity) -> Option<SensorGroup> {
    Some(match quantity {
        Solar | Light => SensorGroup::Solar,
        Uv => SensorGroup::Uv,
        ExtraTemperature | ExtraHumidity | ExtraDewPoint => SensorGroup::Air,
        SoilTemperature => SensorGroup::SoilTemperature,
        SoilMoisture => SensorGroup::SoilMoisture,
        SoilConductivity => SensorGroup::SoilConductivity,
        LeafWetness => SensorGroup::Leaf,
        UserTemperature => SensorGroup::Probe,
        Pm25 | Pm25Day | Pm10 | Pm10Day => SensorGroup::Particles,
        LightningDistance | LightningStrikes => SensorGroup::Lightning,
        Leak => SensorGroup::Leak,
        LaserDistance | LaserDepth => SensorGroup::Laser,
        BlackGlobe | WetBulbGlobe => SensorGroup::Globe,
        Co2 | Co2Day | Co2Pm1 | Co2Pm1Day | Co2Pm25 | Co2Pm25Day | Co2Pm4 | Co2Pm4Day | Co2Pm10
        | Co2Pm10Day | Co2Temperature | Co2Humidity => SensorGroup::Co2,
        _ => return None,
    })
}

fn is_lent(quantity: Quantity, extra: &ExtraSensors) -> bool {
    group(quantity).is_some_and(|group| extra.groups.contains(&group))
}

/// Removes from the first station's values those that the second one supplies.
pub fn withhold(values: &mut Values, extra: &ExtraSensors) {
    if !extra.groups.is_empty() {
        *values = values.iter().filter(|(sensor, _)| !is_lent(sensor.quantity, extra)).collect();
    }
}

/// What is taken of the second station's reading.
pub fn lent(whole: &Reading, extra: &ExtraSensors) -> Reading {
    let values = whole.values.iter().filter(|(sensor, _)| is_lent(sensor.quantity, extra));
    let mut reading =
        Reading { values: values.collect(), beside: true, ..Reading::new(whole.time) };
    let strike = whole.facts.get(Fact::LastLightning);
    if let Some(time) = strike.filter(|_| is_lent(LightningStrikes, extra)) {
        reading.facts.set(Fact::LastLightning, time);
    }
    if let Some(bytes) = whole.facts.get(Fact::FreeMemory) {
        reading.facts.set(Fact::ExtraFreeMemory, bytes);
    }
    reading
}
