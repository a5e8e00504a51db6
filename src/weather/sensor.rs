//! Everything that can be measured or derived, as one table.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::rules::{Kept, Nature, Range, Rules, Stuck, USUAL};
use crate::units::Measure::{self, *};

/// A row is a name, a measure, a [`Nature`], where it is [`Kept`], a description, and any
/// [`Rules`] that differ from the usual. Names are stored and typed by owners, so they never change.
macro_rules! quantities {
    ($($variant:ident $name:literal $measure:expr, $nature:ident, $kept:ident, $about:literal
        $(, $rule:ident: $value:expr)*;)*) => {
        /// A kind of sensor or derived value.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Quantity {
            $(#[doc = $about] $variant),*
        }

        impl Quantity {
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        const TABLE: &[(&str, Measure, Nature, Kept, &str, Rules)] = &[$(
            ($name, $measure, Nature::$nature, Kept::$kept, $about, Rules { $($rule: $value,)* ..USUAL })
        ),*];
    };
}

const AIR: Range = Some(|it| it.temperature.clone());
const FELT: Range = Some(|it| it.temperature.start() - 40.0..=it.temperature.end() + 30.0);
/// It may be in a freezer, a sauna or a compost heap.
const PROBE: Range = Some(|_| -100.0..=150.0);
/// One that reads 0 has failed, or is not there.
const HYGROMETER: Range = Some(|_| 0.5..=100.0);
const HOUR_OF_RAIN: Range = Some(|it| 0.0..=it.rain_hour);
/// The most ever measured is 1,825 mm.
const DAY_OF_RAIN: Range = Some(|_| 0.0..=2000.0);
const ONE_DAY: Stuck = Some(|_| Some(1));
const TWO_DAYS: Stuck = Some(|_| Some(2));
/// Fog can last for days, and the polar night for months.
const UNLESS_FOG: Stuck = Some(|humidity| Some(if humidity < 95.0 { 2 } else { 7 }));
const UNLESS_DARK: Stuck = Some(|sun| (sun > 0.0).then_some(1));
const HUMIDITY: Option<(&str, &str)> = Some(("humidity", "%"));
const PM25: Option<(&str, &str)> = Some(("pm25", "µg/m³"));
const PM10: Option<(&str, &str)> = Some(("pm10", "µg/m³"));
const CO2: Option<(&str, &str)> = Some(("carbon_dioxide", "ppm"));
const VOLTS: Option<(&str, &str)> = Some(("voltage", "V"));

quantities! {
    Temperature "temperature" Temperature, Level, Column, "Outdoor temperature",
        aliases: &["outtemp", "temp", "outdoortemperature", "outsidetemperature"],
        offset: Some("Temp"), limits: AIR, imported: AIR, step: |it| Some(it.temperature_step),
        stuck: ONE_DAY;
    Humidity "humidity" Percent, Level, Column, "Outdoor humidity",
        aliases: &["outhumidity", "hum", "outdoorhumidity", "outsidehumidity"], offset: Some("Hum"),
        limits: HYGROMETER, imported: HYGROMETER, step: |it| Some(it.humidity_step),
        device_class: HUMIDITY, stuck: UNLESS_FOG;
    DewPoint "dew_point" Temperature, Level, Column, "Dew point",
        aliases: &["dew"], limits: Some(|it| -100.0..=it.dew_point),
        imported: Some(|it| it.temperature.start() - 20.0..=it.dew_point);
    WindChill "wind_chill" Temperature, Level, Column, "Wind chill", imported: FELT;
    HeatIndex "heat_index" Temperature, Level, Column, "Heat index", imported: FELT;
    ApparentTemperature "apparent_temperature" Temperature, Level, Column, "Apparent temperature",
        aliases: &["apptemp"], imported: FELT;
    FeelsLike "feels_like" Temperature, Level, Column, "Feels-like temperature", imported: FELT;
    Humidex "humidex" Plain(1), Level, Column, "Humidex",
        limits: Some(|_| -100.0..=100.0), imported: FELT;
    Pressure "pressure" Pressure, Level, Column, "Sea-level pressure",
        aliases: &["barometer", "press", "sealevelpressure"], offset: Some("Press"),
        step: |it| Some(it.pressure_step), stuck: ONE_DAY;
    StationPressure "station_pressure" Pressure, Level, Column, "Pressure at the station's height",
        optional: true, offset: Some("PressStn"), limits: Some(|_| 300.0..=1150.0),
        imported: Some(|it| 300.0..=it.pressure.end() + 50.0), step: |it| Some(it.pressure_step),
        stuck: ONE_DAY;
    WindSpeed "wind_speed" WindAverage, Level, Column, "Average wind speed",
        aliases: &["wind", "wspeed"], offset: Some("WindSpeed"), step: |it| it.wind_step,
        stuck: TWO_DAYS;
    // A day's highest gust has a rule of its own, which keeps its bearing too.
    WindGust "wind_gust" Wind, Level, Column, "Peak gust",
        aliases: &["gust", "wgust"], offset: Some("WindGust"), step: |it| it.gust_step,
        daily_extremes: false;
    WindLatest "wind_latest" Wind, Level, Column, "Latest wind reading",
        offset: Some("WindGust"), step: |it| it.gust_step, daily_extremes: false, stuck: TWO_DAYS;
    WindBearing "wind_bearing" Bearing, Level, Column, "Latest wind bearing",
        aliases: &["winddir", "winddirection", "bearing"], offset: Some("WindDir"),
        daily_extremes: false, stuck: TWO_DAYS;
    WindAverageBearing "wind_average_bearing" Bearing, Level, Column, "Average wind bearing",
        offset: Some("WindDir"), daily_extremes: false;
    Rain "rain" Rain, Amount, Column, "Rain",
        aliases: &["rainfall"], offset: Some("Rain"), imported: DAY_OF_RAIN;
    RainRate "rain_rate" RainRate, Level, Column, "Rain rate", offset: Some("Rain");
    Solar "solar" Solar, Level, Column, "Solar radiation",
        aliases: &["radiation", "solarrad", "solarradiation"], optional: true,
        offset: Some("Solar"), stuck: UNLESS_DARK;
    SolarMax "solar_max" Solar, Level, Column, "Solar radiation under a clear sky",
        daily_extremes: false;
    Uv "uv" Uv, Level, Column, "UV index",
        aliases: &["uvindex"], optional: true, offset: Some("UV"), stuck: UNLESS_DARK;
    // Cumulus counts it from midnight, so that a 9 am rollover does not cut a morning in two.
    Sunshine "sunshine" Hours, Amount, Column, "Sunshine hours",
        optional: true, imported: Some(|_| 0.0..=25.0), day_starts: Some(0);
    // Dew makes it a little negative at night.
    Evapotranspiration "evapotranspiration" Evaporation, Amount, Column, "Evapotranspiration",
        aliases: &["et"], optional: true, imported: Some(|_| -5.0..=50.0);
    IndoorTemperature "indoor_temperature" Temperature, Level, Column, "Indoor temperature",
        aliases: &["intemp", "insidetemperature"], optional: true, offset: Some("InTemp"),
        step: |it| Some(it.indoor_temperature_step), stuck: TWO_DAYS;
    IndoorHumidity "indoor_humidity" Percent, Level, Column, "Indoor humidity",
        aliases: &["inhumidity", "inhum", "insidehumidity"], optional: true, offset: Some("InHum"),
        imported: HYGROMETER, step: |it| Some(it.indoor_humidity_step), device_class: HUMIDITY;

    RainCounter "rain_counter" Rain, Level, Worked, "The station's running rain total",
        daily_extremes: false;
    // These five check the rain counter and fill outages. They are not stored.
    SecondRainCounter "second_rain_counter" Rain, Level, Worked, "Another running rain total, such as the one since the station was new",
        daily_extremes: false;
    MonthRainCounter "month_rain_counter" Rain, Level, Worked, "The station's own total of the month's rain",
        daily_extremes: false;
    WeekRainCounter "week_rain_counter" Rain, Level, Worked, "The station's own total of the week's rain",
        daily_extremes: false;
    DayRainCounter "day_rain_counter" Rain, Level, Worked, "The station's own total of the day's rain",
        daily_extremes: false;
    DayGust "day_gust" Wind, Level, Worked, "The station's own top gust of the day",
        daily_extremes: false;
    RainSpan "rain_seconds" Plain(0), Level, Worked, "The seconds in which a row's rain fell, if they reach back beyond the row",
        imported: Some(|_| 0.0..=1e9), daily_extremes: false;
    RainHour "rain_hour" Rain, Level, Worked, "Rain in the last hour",
        limits: HOUR_OF_RAIN, imported: HOUR_OF_RAIN;
    Rain24Hours "rain_24_hours" Rain, Level, Worked, "Rain in the last 24 hours",
        limits: DAY_OF_RAIN, imported: DAY_OF_RAIN;
    WindRun "wind_run" Distance, Amount, Worked, "Wind run",
        imported: Some(|it| 0.0..=it.wind * 86.4);
    HeatingDegreeDays "heating_degree_days" TemperatureChange, Amount, Worked, "Heating degree days";
    CoolingDegreeDays "cooling_degree_days" TemperatureChange, Amount, Worked, "Cooling degree days";
    ChillHours "chill_hours" Hours, Amount, Worked, "Chill hours";
    MidnightTemperature "midnight_temperature" Temperature, Level, Worked, "Temperature, by days from midnight",
        imported: AIR, day_starts: Some(0);
    NineAmTemperature "nine_am_temperature" Temperature, Level, Worked, "Temperature, by days from 9 am",
        imported: AIR, day_starts: Some(9 * 60);
    WetBulb "wet_bulb" Temperature, Level, Passing, "Wet-bulb temperature",
        offset: Some("WetBulb"), imported: AIR;
    Thw "thw" Temperature, Level, Passing, "Temperature, humidity and wind index", imported: FELT;
    Thsw "thsw" Temperature, Level, Passing, "Temperature, humidity, sun and wind index",
        optional: true, imported: FELT;
    CloudBase "cloud_base" CloudBase, Level, Passing, "Cloud base";
    RainSensed "rain_sensed" Plain(0), Level, Passing, "Rain detector, 1 when it feels drops",
        daily_extremes: false;
    Altimeter "altimeter" Pressure, Level, Passing, "Altimeter pressure";

    StormRain "storm_rain" Rain, Level, Extra, "Rain in the present storm", offset: Some("Rain");
    OpticalRain "optical_rain" Rain, Amount, Extra, "Rain from an RG-11 optical gauge",
        imported: DAY_OF_RAIN;
    Light "light" Plain(1), Level, Extra, "Illuminance in lux",
        device_class: Some(("illuminance", "lx"));
    BlackGlobe "black_globe" Temperature, Level, Extra, "Black-globe temperature";
    WetBulbGlobe "wet_bulb_globe" Temperature, Level, Extra, "Wet-bulb globe temperature";
    LightningDistance "lightning_distance" Distance, Level, Extra, "Distance of the last lightning strike";
    LightningStrikes "lightning_strikes" Plain(0), Amount, Extra, "Lightning strikes";
    ConsoleBattery "console_battery" Plain(2), Level, Extra, "Console battery voltage",
        device_class: VOLTS;
    ConsoleSupply "console_supply" Plain(2), Level, Extra, "Console supply voltage",
        device_class: VOLTS;
    Capacitor "capacitor" Plain(2), Level, Extra, "Sensor capacitor voltage", device_class: VOLTS;

    ExtraTemperature "extra_temperature" Temperature, Level, Extra, "Extra temperature",
        channels: 16, aliases: &["extratemp"], limits: PROBE, stuck: TWO_DAYS;
    ExtraHumidity "extra_humidity" Percent, Level, Extra, "Extra humidity",
        channels: 16, aliases: &["extrahumid", "extrahum"], imported: HYGROMETER,
        device_class: HUMIDITY;
    ExtraDewPoint "extra_dew_point" Temperature, Level, Extra, "Extra dew point", channels: 16;
    UserTemperature "user_temperature" Temperature, Level, Extra, "Probe temperature",
        channels: 8, aliases: &["usertemp"], limits: PROBE;
    SoilTemperature "soil_temperature" Temperature, Level, Extra, "Soil temperature",
        channels: 16, aliases: &["soiltemp"];
    SoilMoisture "soil_moisture" Plain(0), Level, Extra, "Soil moisture",
        channels: 16, aliases: &["soilmoist"];
    SoilConductivity "soil_conductivity" Plain(0), Level, Extra, "Soil conductivity in µS/cm", channels: 16;
    LeafTemperature "leaf_temperature" Temperature, Level, Extra, "Leaf temperature",
        channels: 4, aliases: &["leaftemp"];
    LeafWetness "leaf_wetness" Plain(0), Level, Extra, "Leaf wetness",
        channels: 8, aliases: &["leafwet"];
    Leak "leak" Plain(0), Level, Extra, "Leak sensor, 1 when wet", channels: 4;
    Pm25 "pm25" AirQuality, Level, Extra, "PM2.5", channels: 4, device_class: PM25;
    Pm25Day "pm25_24h" AirQuality, Level, Extra, "PM2.5 over 24 hours", channels: 4;
    Pm10 "pm10" AirQuality, Level, Extra, "PM10", channels: 4, device_class: PM10;
    Pm10Day "pm10_24h" AirQuality, Level, Extra, "PM10 over 24 hours", channels: 4;
    LaserDistance "laser_distance" LaserDistance, Level, Extra, "Laser distance", channels: 4;
    LaserDepth "laser_depth" LaserDistance, Level, Extra, "Laser depth",
        channels: 4, imported: Some(|_| -1e5..=1e5);
    Snowfall "snowfall" Snow, Amount, Extra, "New snow under a laser", channels: 4;

    Co2 "co2" Plain(0), Level, Extra, "CO2 in ppm", device_class: CO2;
    Co2Day "co2_24h" Plain(0), Level, Extra, "CO2 over 24 hours", device_class: CO2;
    Co2Pm1 "co2_pm1" AirQuality, Level, Extra, "CO2 sensor's PM1";
    Co2Pm1Day "co2_pm1_24h" AirQuality, Level, Extra, "CO2 sensor's PM1 over 24 hours";
    Co2Pm25 "co2_pm25" AirQuality, Level, Extra, "CO2 sensor's PM2.5", device_class: PM25;
    Co2Pm25Day "co2_pm25_24h" AirQuality, Level, Extra, "CO2 sensor's PM2.5 over 24 hours";
    Co2Pm4 "co2_pm4" AirQuality, Level, Extra, "CO2 sensor's PM4";
    Co2Pm4Day "co2_pm4_24h" AirQuality, Level, Extra, "CO2 sensor's PM4 over 24 hours";
    Co2Pm10 "co2_pm10" AirQuality, Level, Extra, "CO2 sensor's PM10", device_class: PM10;
    Co2Pm10Day "co2_pm10_24h" AirQuality, Level, Extra, "CO2 sensor's PM10 over 24 hours";
    Co2Temperature "co2_temperature" Temperature, Level, Extra, "CO2 sensor's temperature";
    Co2Humidity "co2_humidity" Percent, Level, Extra, "CO2 sensor's humidity",
        device_class: HUMIDITY;

    // Channel 1 is the indoor AirLink and 2 the outdoor one.
    AirLinkTemperature "airlink_temperature" Temperature, Level, Extra, "AirLink temperature", channels: 2;
    AirLinkHumidity "airlink_humidity" Percent, Level, Extra, "AirLink humidity",
        channels: 2, device_class: HUMIDITY;
    AirLinkPm1 "airlink_pm1" AirQuality, Level, Extra, "AirLink PM1", channels: 2;
    AirLinkPm25 "airlink_pm25" AirQuality, Level, Extra, "AirLink PM2.5",
        channels: 2, device_class: PM25;
    AirLinkPm25Hour "airlink_pm25_1h" AirQuality, Level, Extra, "AirLink PM2.5 over an hour", channels: 2;
    AirLinkPm25ThreeHours "airlink_pm25_3h" AirQuality, Level, Extra, "AirLink PM2.5 over 3 hours", channels: 2;
    AirLinkPm25Day "airlink_pm25_24h" AirQuality, Level, Extra, "AirLink PM2.5 over 24 hours", channels: 2;
    AirLinkPm25Nowcast "airlink_pm25_nowcast" AirQuality, Level, Extra, "AirLink PM2.5 NowCast", channels: 2;
    AirLinkPm10 "airlink_pm10" AirQuality, Level, Extra, "AirLink PM10",
        channels: 2, device_class: PM10;
    AirLinkPm10Hour "airlink_pm10_1h" AirQuality, Level, Extra, "AirLink PM10 over an hour", channels: 2;
    AirLinkPm10ThreeHours "airlink_pm10_3h" AirQuality, Level, Extra, "AirLink PM10 over 3 hours", channels: 2;
    AirLinkPm10Day "airlink_pm10_24h" AirQuality, Level, Extra, "AirLink PM10 over 24 hours", channels: 2;
    AirLinkPm10Nowcast "airlink_pm10_nowcast" AirQuality, Level, Extra, "AirLink PM10 NowCast", channels: 2;
    AirLinkCoverHour "airlink_cover_1h" Percent, Level, Extra, "AirLink's share of an hour's data", channels: 2;
    AirLinkCoverThreeHours "airlink_cover_3h" Percent, Level, Extra, "AirLink's share of 3 hours' data", channels: 2;
    AirLinkCoverDay "airlink_cover_24h" Percent, Level, Extra, "AirLink's share of 24 hours' data", channels: 2;
    AirLinkCoverNowcast "airlink_cover_nowcast" Percent, Level, Extra, "AirLink's share of NowCast data", channels: 2;
}

impl Quantity {
    /// Those that are [`Kept::Column`]. They lead the table, so that `Values` can index by them.
    pub const COLUMNS: &[Self] = {
        let (mut count, mut at) = (0, 0);
        while at < TABLE.len() {
            if matches!(TABLE[at].3, Kept::Column) {
                assert!(at == count, "a column must come before every other quantity");
                count += 1;
            }
            at += 1;
        }
        Self::ALL.split_at(count).0
    };

    pub const fn name(self) -> &'static str {
        TABLE[self as usize].0
    }

    pub const fn measure(self) -> Measure {
        TABLE[self as usize].1
    }

    pub const fn nature(self) -> Nature {
        TABLE[self as usize].2
    }

    pub const fn kept(self) -> Kept {
        TABLE[self as usize].3
    }

    pub const fn about(self) -> &'static str {
        TABLE[self as usize].4
    }

    pub const fn rules(self) -> &'static Rules {
        &TABLE[self as usize].5
    }

    pub const fn channels(self) -> u8 {
        self.rules().channels
    }

    /// The numbered sensor of this kind, counting from 1.
    pub fn channel(self, number: usize) -> Option<Sensor> {
        let channel = u8::try_from(number).ok().filter(|n| (1..=self.channels()).contains(n))?;
        Some(Sensor { quantity: self, channel })
    }

    /// Every sensor of this kind.
    pub fn sensors(self) -> impl Iterator<Item = Sensor> {
        (self.channels().min(1)..=self.channels())
            .map(move |channel| Sensor { quantity: self, channel })
    }
}

/// One source of numbers: a quantity, and its number if there can be several.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sensor {
    pub quantity: Quantity,
    /// From 1, or 0 for a quantity with no channels.
    pub channel: u8,
}

impl Sensor {
    pub fn all() -> impl Iterator<Item = Self> {
        Quantity::ALL.iter().flat_map(|quantity| quantity.sensors())
    }

    /// Reads what `Display` writes, such as `soil_temperature_3`, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        let find = |name: &str| Quantity::ALL.iter().find(|q| q.name().eq_ignore_ascii_case(name));
        if let Some(quantity) = find(name) {
            return (quantity.channels() == 0).then(|| Self::from(*quantity));
        }
        let (stem, number) = name.rsplit_once('_')?;
        find(stem)?.channel(number.parse().ok()?)
    }

    pub const fn measure(self) -> Measure {
        self.quantity.measure()
    }

    /// Whether it tells of the inside of the owner's home.
    pub fn is_indoor(self) -> bool {
        use Quantity::{Co2Humidity, Co2Temperature, IndoorHumidity, IndoorTemperature};
        matches!(self.quantity, IndoorTemperature | IndoorHumidity | Co2Temperature | Co2Humidity)
            || self.channel == 1 && self.quantity.name().starts_with("airlink")
    }
}

/// The quantity's only sensor, or its first.
impl From<Quantity> for Sensor {
    fn from(quantity: Quantity) -> Self {
        Self { quantity, channel: quantity.channels().min(1) }
    }
}

impl fmt::Display for Sensor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.channel {
            0 => f.write_str(self.quantity.name()),
            number => write!(f, "{}_{number}", self.quantity.name()),
        }
    }
}

impl Serialize for Sensor {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Sensor {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        Self::named(&name).ok_or_else(|| serde::de::Error::custom("not a sensor"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sensor_is_found_by_its_own_name() {
        for sensor in Sensor::all() {
            assert_eq!(Sensor::named(&sensor.to_string()), Some(sensor));
        }
        assert_eq!(Sensor::named("leak_5"), None);
        assert_eq!(Sensor::named("temperature_1"), None);
    }
}
