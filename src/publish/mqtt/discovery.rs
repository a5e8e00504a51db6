//! Home Assistant: one state topic with every sensor, and a discovery message for each.

use serde_json::{Map, Value, json};

use crate::config::Settings;
use crate::units::{Measure, Unit, round};
use crate::weather::{Nature, Quantity, Sensor, Snapshot};

/// Its discovery prefix, and this station's name in topics.
#[derive(Clone)]
pub struct HomeAssistant {
    pub prefix: String,
    pub id: String,
}

/// Present levels and today's totals, in the owner's units, by sensor name.
pub fn state(snapshot: &Snapshot) -> String {
    let units = &snapshot.settings.units;
    let is_level = |sensor: &Sensor| sensor.quantity.nature() == Nature::Level;
    let levels = snapshot.current.values.iter().filter(|(sensor, _)| is_level(sensor));
    let amounts = Sensor::all().filter(|sensor| !is_level(sensor));
    let totals = amounts.filter_map(|sensor| Some((sensor, snapshot.stat(sensor, 0)?.total()?)));
    let shown = levels.chain(totals).map(|(sensor, value)| {
        let measure = sensor.measure();
        (sensor.to_string(), round(units.show(measure, value), units.places(measure)).into())
    });
    Value::Object(shown.collect::<Map<_, _>>()).to_string()
}

impl HomeAssistant {
    pub fn state_topic(&self) -> String {
        format!("{}/state", self.id)
    }

    /// Holds `online` or `offline`.
    pub fn status_topic(&self) -> String {
        format!("{}/status", self.id)
    }

    /// The topic and payload that describe a sensor.
    pub fn announcement(&self, sensor: Sensor, settings: &Settings) -> (String, String) {
        let (Self { prefix, id }, quantity) = (self, sensor.quantity);
        let (class, unit) = class_and_unit(quantity, settings);
        let (ending, state_class) = match (quantity.nature(), sensor.measure()) {
            (Nature::Amount, _) => (" today", "total_increasing"),
            (_, Measure::Bearing) => ("", "measurement_angle"),
            _ => ("", "measurement"),
        };
        let number =
            if sensor.channel > 0 { format!(" {}", sensor.channel) } else { String::new() };
        let station = Some(settings.station.name.as_str()).filter(|name| !name.is_empty());
        let mut config = json!({
            "name": format!("{}{number}{ending}", quantity.about()),
            "unique_id": format!("{id}_{sensor}"),
            "state_topic": self.state_topic(),
            "value_template": format!("{{{{ value_json.get('{sensor}') }}}}"),
            "availability_topic": self.status_topic(),
            "expire_after": settings.pipeline.sensor_seconds,
            "state_class": state_class,
            "suggested_display_precision": settings.units.places(sensor.measure()),
            "device": {
                "identifiers": [id],
                "name": station.unwrap_or("Weather station"),
                "model": "webtag",
                "sw_version": env!("CARGO_PKG_VERSION"),
            },
        });
        for (key, value) in [("device_class", class), ("unit_of_measurement", unit)] {
            if !value.is_empty() {
                config[key] = value.into();
            }
        }
        (format!("{prefix}/sensor/{id}/{sensor}/config"), config.to_string())
    }
}

/// Home Assistant refuses a unit that its device class does not list.
fn class_and_unit(quantity: Quantity, settings: &Settings) -> (&'static str, &'static str) {
    let unit = settings.units.unit(quantity.measure());
    let label = match unit {
        Unit::Millibar => "mbar",
        Unit::InchOfMercury => "inHg",
        Unit::Knots => "kn",
        Unit::Mile => "mi",
        Unit::NauticalMile => "nmi",
        _ => unit.label(),
    };
    match (quantity.rules().device_class, quantity.measure()) {
        (Some(own), _) => own,
        (_, Measure::Temperature) => ("temperature", label),
        (_, Measure::Pressure) => ("atmospheric_pressure", label),
        (_, Measure::Wind | Measure::WindAverage) => ("wind_speed", label),
        (_, Measure::Bearing) => ("wind_direction", "°"),
        (_, Measure::Rain) => ("precipitation", label),
        (_, Measure::RainRate) => {
            ("precipitation_intensity", if unit == Unit::Inch { "in/h" } else { "mm/h" })
        }
        (_, Measure::Solar) => ("irradiance", "W/m²"),
        (_, Measure::Distance | Measure::CloudBase | Measure::Snow | Measure::LaserDistance) => {
            ("distance", label)
        }
        (_, Measure::Hours) => ("duration", "h"),
        (_, Measure::Percent) => ("", "%"),
        (_, Measure::AirQuality) => ("", "µg/m³"),
        (_, Measure::Uv) => ("", "UV index"),
        (_, Measure::TemperatureChange | Measure::Evaporation | Measure::Plain(_)) => ("", label),
    }
}
