//! weewx's observation types, and its three unit systems.

use crate::units::{Measure, Unit};
use crate::weather::Quantity::{self, *};
use crate::weather::Sensor;

/// The value of `usUnits`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[value(rename_all = "lower")]
pub enum System {
    Us,
    Metric,
    MetricWx,
}

impl System {
    pub const ALL: [Self; 3] = [Self::Us, Self::Metric, Self::MetricWx];

    pub fn numbered(number: f64) -> Option<Self> {
        Self::ALL.into_iter().find(|system| f64::from(system.number()) == number)
    }

    pub fn number(self) -> u8 {
        [1, 16, 17][self as usize]
    }

    pub fn unit(self, quantity: Quantity) -> Unit {
        use Unit::*;
        let units = match (quantity, quantity.measure()) {
            // weewx converts the humidex as though it were a temperature.
            (Humidex, _) | (_, Measure::Temperature) => [Fahrenheit, Celsius, Celsius],
            (_, Measure::Pressure) => [InchOfMercury, Millibar, Millibar],
            (_, Measure::Wind | Measure::WindAverage) => {
                [MilesPerHour, KilometresPerHour, MetresPerSecond]
            }
            (_, Measure::Rain | Measure::RainRate | Measure::Evaporation | Measure::Snow) => {
                [Inch, Centimetre, Millimetre]
            }
            (_, Measure::Distance) => [Mile, Kilometre, Kilometre],
            (_, Measure::CloudBase) => [Foot, Metre, Metre],
            _ => [Fixed; 3],
        };
        units[self as usize]
    }
}

/// The columns of weewx's usual schema that we have a sensor for.
#[rustfmt::skip]
const USUAL: &[(&str, Quantity)] = &[
    ("outTemp", Temperature), ("outHumidity", Humidity), ("dewpoint", DewPoint),
    ("windchill", WindChill), ("heatindex", HeatIndex), ("appTemp", ApparentTemperature),
    ("humidex", Humidex), ("barometer", Pressure), ("pressure", StationPressure),
    ("altimeter", Altimeter), ("windSpeed", WindSpeed), ("windDir", WindAverageBearing),
    ("windGust", WindGust), ("windGustDir", WindBearing), ("windrun", WindRun), ("rain", Rain),
    ("rainRate", RainRate), ("radiation", Solar), ("maxSolarRad", SolarMax), ("UV", Uv),
    ("ET", Evapotranspiration), ("inTemp", IndoorTemperature), ("inHumidity", IndoorHumidity),
    ("cloudbase", CloudBase), ("illuminance", Light), ("lightning_distance", LightningDistance),
    ("lightning_strike_count", LightningStrikes), ("consBatteryVoltage", ConsoleBattery),
    ("supplyVoltage", ConsoleSupply), ("co2", Co2), ("pm2_5", Pm25), ("pm10_0", Pm10),
];
/// Those that are numbered, each with how many there are.
#[rustfmt::skip]
const NUMBERED: &[(&str, Quantity, usize)] = &[
    ("extraTemp", ExtraTemperature, 8), ("extraHumid", ExtraHumidity, 8),
    ("soilTemp", SoilTemperature, 4), ("soilMoist", SoilMoisture, 4),
    ("leafTemp", LeafTemperature, 2), ("leafWet", LeafWetness, 2),
];
/// Columns that are read, but that an export does not make.
const RARE: &[(&str, Quantity)] =
    &[("sunshineDur", Sunshine), ("luminosity", Light), ("pm1_0", Co2Pm1), ("snow", Snowfall)];

/// Where the drivers for Ecowitt put a piezo gauge.
pub const PIEZO: [(&str, Quantity); 2] = [("p_rain", Rain), ("p_rainRate", RainRate)];

/// Each column of the usual schema.
pub fn columns() -> impl Iterator<Item = (String, Sensor)> {
    let numbered = NUMBERED.iter().flat_map(|&(stem, quantity, count)| {
        quantity.sensors().take(count).map(move |it| (format!("{stem}{}", it.channel), it))
    });
    USUAL.iter().map(|&(name, quantity)| (name.to_owned(), quantity.into())).chain(numbered)
}

/// The sensor that is read from a column. What can be worked out again from the rest is not.
pub fn sensor(column: &str) -> Option<Sensor> {
    let listed = USUAL.iter().chain(RARE).find(|(name, _)| name.eq_ignore_ascii_case(column));
    let sensor =
        listed.map(|(_, quantity)| Sensor::from(*quantity)).or_else(|| Sensor::called(column));
    sensor.filter(|it| listed.is_none() || !matches!(it.quantity, Altimeter | CloudBase | WindRun))
}

/// North is 360 here, since 0 is Cumulus's calm.
pub fn from_north(bearing: Option<f64>) -> Option<f64> {
    bearing.map(|degrees| if degrees == 0.0 { 360.0 } else { degrees })
}

#[test]
fn the_importer_takes_each_column_for_the_same_sensor() {
    for (name, written) in columns() {
        let is_derived = matches!(written.quantity, Altimeter | CloudBase | WindRun);
        assert_eq!(sensor(&name), (!is_derived).then_some(written), "{name}");
    }
}
