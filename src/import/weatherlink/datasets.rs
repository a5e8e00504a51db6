//! DataSets.dat and DataLists.dat: what the owner calls each sensor, and its colour in plots.

use std::collections::BTreeMap;

use crate::formats::table::{Role, recognise};
use crate::import::setting::Setting;
use crate::text;
use crate::weather::Quantity::{self, *};
use crate::weather::Sensor;

/// Each quantity's key in `[GraphColours]`, and its section of captions in strings.ini.
const KEYS: &[(Quantity, &str, &str)] = &[
    (Temperature, "TempColour", ""),
    (IndoorTemperature, "InTempColour", ""),
    (HeatIndex, "HIColour", ""),
    (DewPoint, "DPColour", ""),
    (WindChill, "WCColour", ""),
    (Humidity, "OutHumColour", ""),
    (IndoorHumidity, "InHumColour", ""),
    (Pressure, "PressureColour", ""),
    (WindSpeed, "WindAvgColour", ""),
    (WindGust, "WindGustColour", ""),
    (WindRun, "WindRunColour", ""),
    (WindAverageBearing, "WindBearingAvgColour", ""),
    (WindBearing, "WindBearingColour", ""),
    (Rain, "Rainfall", ""),
    (RainRate, "RainRate", ""),
    (Solar, "SolarColour", ""),
    (Uv, "UVColour", ""),
    (ExtraTemperature, "ExtraTempColour", "ExtraTempCaptions"),
    (ExtraHumidity, "ExtraHumColour", "ExtraHumCaptions"),
    (SoilTemperature, "SoilTempColour", "SoilTempCaptions"),
    (SoilMoisture, "SoilMoistColour", "SoilMoistureCaptions"),
    (LeafWetness, "LeafWetness", "LeafWetnessCaptions"),
];

#[derive(Debug, Clone, PartialEq)]
struct Variable {
    name: String,
    /// `#rrggbb`
    colour: Option<String>,
}

/// The sensors that the station has.
#[derive(Debug, Default)]
pub struct DataSets(BTreeMap<Sensor, Variable>);

impl DataSets {
    /// `sets` has every sensor that WeatherLink knows, and `lists` picks those that are in use.
    pub fn parse(sets: &str, lists: Option<&str>) -> Self {
        let lines =
            || text::lines(sets).map(|(_, line)| line).filter(|line| !line.trim().is_empty());
        // The first set is of archived data. It has its name above it, and a full stop below.
        let archived = lines().skip(1).take_while(|line| line.trim() != ".").take(500);
        let pick = |(_, line): (usize, &str)| {
            let mut numbers = line.split_whitespace().map(str::parse::<usize>);
            (numbers.next()? == Ok(0)).then(|| numbers.next()?.ok())?
        };
        let used: Option<Vec<_>> = lists.map(|lists| text::lines(lists).filter_map(pick).collect());
        let in_use = archived
            .enumerate()
            .filter(|(at, _)| used.as_ref().is_none_or(|used| used.contains(at)));
        Self(in_use.filter_map(|(_, line)| variable(line)).collect())
    }

    pub fn colours(&self) -> Vec<Setting> {
        let setting = |(quantity, key, _): &(Quantity, &str, &str)| {
            let colour = |sensor| {
                self.0.get(&sensor).and_then(|it| it.colour.as_deref()).unwrap_or_default()
            };
            let list: Vec<_> = quantity.sensors().map(colour).collect();
            list.iter()
                .any(|colour| !colour.is_empty())
                .then(|| Setting::new("GraphColours", key, list.join(",")))
        };
        KEYS.iter().filter_map(setting).collect()
    }

    pub fn captions(&self) -> Vec<Setting> {
        let setting = |(sensor, variable): (&Sensor, &Variable)| {
            let (.., section) = KEYS
                .iter()
                .find(|(of, _, section)| *of == sensor.quantity && !section.is_empty())?;
            Some(Setting::new(section, &format!("Sensor{}", sensor.channel), &variable.name))
        };
        self.0.iter().filter_map(setting).collect()
    }
}

/// Davis does not publish what the numbers in the second field stand for. So a variable is known
/// by its two-line heading in the browser, which exports have too, or else by either of its names.
fn variable(line: &str) -> Option<(Sensor, Variable)> {
    let fields: Vec<_> = line.split('\t').map(str::trim).collect();
    let &[name, _, above, below, _, _, short_name, _, _, _, web_colour, ..] = fields.as_slice()
    else {
        return None;
    };
    let heading = [above, below].join(" ");
    let Role::Value(sensor) = [&heading, short_name, name].into_iter().find_map(recognise)?.role
    else {
        return None;
    };
    let colour = web_colour.parse::<u32>().ok().map(|colour| {
        let [red, green, blue, _] = colour.to_le_bytes();
        format!("#{red:02x}{green:02x}{blue:02x}")
    });
    Some((sensor, Variable { name: name.to_owned(), colour }))
}
