//! The names that owners give sensors, in files, settings and commands.

use super::{Quantity, Sensor};

impl Sensor {
    /// A sensor by any of its names, whatever their letter case, spaces and underscores.
    pub fn called(name: &str) -> Option<Self> {
        let wanted = squeezed(name);
        let ours = Quantity::ALL.iter().map(|quantity| (*quantity, squeezed(quantity.name())));
        let others = Quantity::ALL.iter().flat_map(|quantity| {
            quantity.rules().aliases.iter().map(|name| (*quantity, (*name).to_owned()))
        });
        ours.chain(others).find_map(|(quantity, name)| match wanted.strip_prefix(&name)? {
            "" => (quantity.channels() == 0).then(|| quantity.into()),
            // `pm10_2` is not `pm1` number 02.
            number if number.starts_with('0') => None,
            number => quantity.channel(number.parse().ok()?),
        })
    }
}

fn squeezed(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

#[test]
fn every_sensor_answers_to_its_name_and_to_weewxs() {
    use Quantity::*;
    for sensor in Sensor::all() {
        assert_eq!(Sensor::called(&sensor.to_string().replace('_', " ")), Some(sensor));
    }
    assert_eq!(Sensor::called("outTemp"), Some(Temperature.into()));
    assert_eq!(Sensor::called("extraTemp3"), ExtraTemperature.channel(3));
    assert_eq!(Sensor::called("temperature2"), None);
}
