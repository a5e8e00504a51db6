//! The unit and decimals settings.

use super::{Reader, settings, station};
use crate::units::Unit::{self, *};
use crate::units::{Decimals, Units};

/// In the order of Cumulus's numbers.
pub const PRESSURE_UNITS: [Unit; 4] = [Millibar, Hectopascal, InchOfMercury, Kilopascal];

settings! {
    pub SETTINGS;
    ["Station", Units, "Units"]
    /// The unit in which temperatures are shown.
    pub TEMPERATURE: usize = "TempUnit", "Temperature", choice(&["°C", "°F"]).default("0").example("0");
    /// The unit of wind speeds. Wind run follows it: miles with mph, nautical miles with knots, and
    /// otherwise kilometres.
    pub WIND: usize = "WindUnit", "Wind", choice(&["m/s", "mph", "km/h", "knots"]).default("2").example("2");
    /// The unit in which pressures are shown.
    pub PRESSURE: usize = "PressureUnit", "Pressure", choice(&["mb", "hPa", "inHg", "kPa"]).default("1").example("1");
    /// The unit of rain and evaporation.
    pub RAIN: usize = "RainUnit", "Rain", choice(&["mm", "inches"]).default("0").example("0");
    /// The unit of snow depths.
    SNOW: usize = "SnowDepthUnit", "Snow", choice(&["cm", "inches"]).default("0");
    /// The unit of a laser sensor's distance and depth. The key is spelt as MX spells it.
    LASER: usize = "LaserDistancehUnit", "Laser", choice(&["cm", "inches", "mm"]).usually("as snow");
    /// Show the height of the cloud base in feet, and not in metres.
    CLOUD_IN_FEET: bool = "CloudBaseInFeet", "Cloud base in feet", switch(true);

    ["Station", Units, "Decimal places", whole(0, 6)]
    /// Decimal places of temperatures, wind run, hours of sunshine, the UV index and air quality.
    PLACES: u8 = "{}Decimals", "Decimals",
        each(&["Temp", "WindRun", "SunshineHrs", "UV", "AirQuality"]).default("1");
    /// Decimal places of pressures.
    PRESSURE_PLACES: u8 = "PressDecimals", "Pressure", usually("1, or 2 for inHg and kPa");
    /// Show one more decimal place of pressure, which a Vantage console measures.
    FINER_PRESSURE: bool = "DavisIncrementPressureDP", "Finer pressure", switch(false).when("", "Type", &["0", "1"]);
    /// Decimal places of rain.
    RAIN_PLACES: u8 = "RainDecimals", "Rain", usually("1, or 2 for inches");
    /// Decimal places of gusts, and of the average wind.
    WIND_PLACES: u8 = "Wind{}Decimals", "Wind", each(&["Speed", "SpeedAvg"]).usually("0, or 1 for m/s");
    /// Show wind speeds as whole numbers, even in m/s.
    ROUND_WIND: bool = "RoundWindSpeed", "Round wind speeds", switch(false);
}

pub fn read(reader: &Reader) -> Units {
    let wind = [MetresPerSecond, MilesPerHour, KilometresPerHour, Knots][reader.get(&WIND)];
    let pressure = PRESSURE_UNITS[reader.get(&PRESSURE)];
    let rain = [Millimetre, Inch][reader.get(&RAIN)];
    let snow = [Centimetre, Inch][reader.get(&SNOW)];
    let places = |name| reader.at(name).get(&PLACES);
    let wind_places = u8::from(!reader.get(&ROUND_WIND) && wind == MetresPerSecond);
    let is_coarse = matches!(pressure, InchOfMercury | Kilopascal);
    let is_finer = reader.get(&FINER_PRESSURE) && matches!(station::type_number(reader), 0 | 1);
    Units {
        temperature: [Celsius, Fahrenheit][reader.get(&TEMPERATURE)],
        pressure,
        wind,
        rain,
        cloud_base: if reader.get(&CLOUD_IN_FEET) { Foot } else { Metre },
        snow,
        laser: reader.given(&LASER).map_or(snow, |it| [Centimetre, Inch, Millimetre][it]),
        decimals: Decimals {
            temperature: places("Temp"),
            pressure: reader.given(&PRESSURE_PLACES).unwrap_or(1 + u8::from(is_coarse))
                + u8::from(is_finer),
            wind: reader.at("Speed").given(&WIND_PLACES).unwrap_or(wind_places),
            wind_average: reader.at("SpeedAvg").given(&WIND_PLACES).unwrap_or(wind_places),
            wind_run: places("WindRun"),
            rain: reader.given(&RAIN_PLACES).unwrap_or(1 + u8::from(rain == Inch)),
            sunshine: places("SunshineHrs"),
            uv: places("UV"),
            air_quality: places("AirQuality"),
        },
    }
}
