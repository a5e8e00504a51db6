//! The forms that stations upload, in Ecowitt's, Ambient's and Weather Underground's protocols.
//! They share most of their fields, and all are in US units.

use std::collections::HashMap;

use super::Packet;
use super::battery::Battery::{self, *};
use crate::error::{Error, Result};
use crate::text;
use crate::units::Unit::{self, Fahrenheit, Fixed, Inch, InchOfMercury, MilesPerHour};
use crate::weather::Quantity::{self, *};
use crate::weather::{Fact, Values};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Protocol {
    Wunderground,
    Ecowitt,
    Ambient,
}

/// Fields in an upload. A gateway with every sensor sends about 250.
const FIELD_LIMIT: usize = 1000;

/// A quantity, its unit, and the names that it goes by, best first. `#` is the sensor's number,
/// and a name without one is sensor 1's.
type Row = (Quantity, Unit, &'static [&'static str]);

const FIELDS: &[Row] = &[
    (Temperature, Fahrenheit, &["tempf"]),
    (Humidity, Fixed, &["humidity"]),
    (DewPoint, Fahrenheit, &["dewptf"]),
    (WindChill, Fahrenheit, &["windchillf"]),
    (IndoorTemperature, Fahrenheit, &["tempinf", "indoortempf"]),
    (IndoorHumidity, Fixed, &["humidityin", "indoorhumidity"]),
    (Pressure, InchOfMercury, &["baromrelin", "baromin"]),
    (StationPressure, InchOfMercury, &["baromabsin", "absbaromin"]),
    (WindSpeed, MilesPerHour, &["windspeedmph"]),
    (WindLatest, MilesPerHour, &["windgustmph", "windspeedmph"]),
    (WindBearing, Fixed, &["winddir"]),
    (DayGust, MilesPerHour, &["maxdailygust"]),
    (RainCounter, Inch, &["yearlyrainin"]),
    (SecondRainCounter, Inch, &["totalrainin"]),
    (MonthRainCounter, Inch, &["monthlyrainin"]),
    (WeekRainCounter, Inch, &["weeklyrainin"]),
    (DayRainCounter, Inch, &["dailyrainin"]),
    (RainRate, Inch, &["rainratein"]),
    (StormRain, Inch, &["eventrainin"]),
    (Solar, Fixed, &["solarradiation"]),
    (Uv, Fixed, &["uv"]),
    (BlackGlobe, Fahrenheit, &["bgt"]),
    (WetBulbGlobe, Fahrenheit, &["wbgt"]),
    (LightningStrikes, Fixed, &["lightning_num", "lightning_day"]),
    (ConsoleBattery, Fixed, &["console_batt"]),
    (Capacitor, Fixed, &["ws90cap_volt", "ws85cap_volt"]),
    (ExtraTemperature, Fahrenheit, &["temp#f"]),
    (ExtraHumidity, Fixed, &["humidity#"]),
    (UserTemperature, Fahrenheit, &["tf_ch#"]),
    (SoilTemperature, Fahrenheit, &["soiltemp#f", "soiltemp#", "soiltempf", "soil_ec_temp#"]),
    (SoilMoisture, Fixed, &["soilmoisture#", "soilhum#", "soilmoisture", "soil_ec_hum#"]),
    (SoilConductivity, Fixed, &["soil_ec_ec#", "soil_ec#"]),
    (LeafWetness, Fixed, &["leafwetness_ch#", "leafwetness#", "leafwetness"]),
    (Leak, Fixed, &["leak_ch#", "leak#"]),
    (Pm25, Fixed, &["pm25_ch#", "pm25", "pm25_in", "aqpm2.5"]),
    (Pm25Day, Fixed, &["pm25_avg_24h_ch#", "pm25_24h", "pm25_in_24h"]),
    (Pm10, Fixed, &["aqpm10"]),
    (LaserDistance, Unit::Millimetre, &["air_ch#"]),
    (LaserDepth, Unit::Millimetre, &["depth_ch#"]),
    (Co2, Fixed, &["co2", "co2in", "co2_in", "co2_in_aqin"]),
    (Co2Day, Fixed, &["co2_24h", "co2in_24h", "co2_in_24h", "co2_in_24h_aqin"]),
    (Co2Temperature, Fahrenheit, &["tf_co2", "pm_in_temp_aqin"]),
    (Co2Humidity, Fixed, &["humi_co2", "pm_in_humidity_aqin"]),
    (Co2Pm1, Fixed, &["pm1_co2"]),
    (Co2Pm1Day, Fixed, &["pm1_24h_co2"]),
    (Co2Pm25, Fixed, &["pm25_co2", "pm25_in_aqin"]),
    (Co2Pm25Day, Fixed, &["pm25_24h_co2", "pm25_in_24h_aqin"]),
    (Co2Pm4, Fixed, &["pm4_co2"]),
    (Co2Pm4Day, Fixed, &["pm4_24h_co2"]),
    (Co2Pm10, Fixed, &["pm10_co2", "pm10_in_aqin"]),
    (Co2Pm10Day, Fixed, &["pm10_24h_co2", "pm10_in_24h_aqin"]),
];
const PIEZO: &[Row] = &[
    (RainCounter, Inch, &["yrain_piezo"]),
    (MonthRainCounter, Inch, &["mrain_piezo"]),
    (WeekRainCounter, Inch, &["wrain_piezo"]),
    (DayRainCounter, Inch, &["drain_piezo"]),
    (RainRate, Inch, &["rrain_piezo"]),
    (StormRain, Inch, &["erain_piezo"]),
    (RainSensed, Fixed, &["srain_piezo"]),
];
/// Ambient has no field for the rate, and puts it in the hour's rain.
const AMBIENT: &[Row] = &[(RainRate, Inch, &["rainratein", "hourlyrainin"])];

/// A battery's field and its sensor, with `#` for the sensor's number.
type Batteries = &'static [(&'static str, &'static str, Battery)];

const ECOWITT_BATTERIES: Batteries = &[
    ("wh24batt", "WH24", Flag),
    ("wh25batt", "WH25", Flag),
    ("wh26batt", "WH26", Flag),
    ("wh65batt", "WH65", Flag),
    ("wh40batt", "WH40", OneCell),
    ("wh57batt", "WH57", Level),
    ("wh68batt", "WH68", OneCell),
    ("wh80batt", "WS80", TwoCells),
    ("wh85batt", "WS85", TwoCells),
    ("wh90batt", "WS90", TwoCells),
    ("co2_batt", "WH45", Level),
    ("batt#", "WH31CH#", Flag),
    ("soilbatt#", "WH51CH#", OneCell),
    ("soil_ec_batt#", "WH52CH#", OneCell),
    ("pm25batt#", "WH41CH#", Level),
    ("leakbatt#", "WH55CH#", Level),
    ("tf_batt#", "WH34CH#", OneCell),
    ("leaf_batt#", "WH35CH#", OneCell),
    ("ldsbatt#", "WH54CH#", OneCell),
];
const AMBIENT_BATTERIES: Batteries = &[
    ("battout", "Outdoor", Okay),
    ("battin", "Indoor", Okay),
    ("battrain", "Rain", Okay),
    ("batt_25", "PM2.5", Okay),
    ("batt_25in", "Indoor PM2.5", Okay),
    ("batt_co2", "CO2", Okay),
    ("batt_lightning", "Lightning", Flag),
    ("batt#", "Sensor #", Okay),
    ("battr#", "Relay #", Okay),
    ("batleak#", "Leak #", Flag),
    ("battsm#", "Soil #", Okay),
];
const WUNDERGROUND_BATTERIES: Batteries = &[("lowbatt", "Station", Flag)];

/// An upload's fields, by their names in lower case.
struct Form(HashMap<String, String>);

impl Form {
    /// Stations put -9999 for a sensor that they have lost.
    fn number(&self, name: &str) -> Option<f64> {
        text::number(self.0.get(name)?).filter(|number| *number > -999.0)
    }

    /// The first of `names` that the sensor with this number has.
    fn find(&self, names: &[&str], channel: u8) -> Option<f64> {
        names.iter().find_map(|name| match name.contains('#') {
            true => self.number(&name.replace('#', &channel.to_string())),
            false => self.number(name).filter(|_| channel <= 1),
        })
    }

    fn read(&self, rows: &[Row], values: &mut Values) {
        for (quantity, unit, names) in rows {
            for sensor in quantity.sensors() {
                values.set(sensor, self.find(names, sensor.channel).map(|it| unit.to_base(it)));
            }
        }
    }

    fn low_batteries(&self, batteries: Batteries) -> String {
        let mut low = Vec::new();
        for (field, sensor, battery) in batteries {
            let is_low =
                |number: &u8| self.find(&[field], *number).is_some_and(|it| battery.is_low(it));
            low.extend(
                (1..=16).filter(is_low).map(|number| sensor.replace('#', &number.to_string())),
            );
        }
        low.join(",")
    }
}

pub fn decode(bytes: &[u8], protocol: Protocol) -> Result<Packet> {
    let pairs = form_urlencoded::parse(bytes.trim_ascii()).take(FIELD_LIMIT + 1);
    let form = Form(pairs.map(|(name, value)| (name.to_ascii_lowercase(), value.into())).collect());
    if form.0.len() > FIELD_LIMIT {
        return Err(Error::new(format_args!("the upload has more than {FIELD_LIMIT} fields")));
    }
    let mut packet = Packet::default();
    form.read(FIELDS, &mut packet.values);
    form.read(PIEZO, &mut packet.piezo);
    if protocol == Protocol::Ambient {
        form.read(AMBIENT, &mut packet.values);
    }
    if packet.values.is_empty() && packet.piezo.is_empty() {
        return Err(Error::new(
            "the upload has no readings; check the station's choice of protocol",
        ));
    }
    // Ambient's leak sensors say 2 when they are out of touch.
    for sensor in Leak.sensors() {
        packet.values.set(sensor, packet.values.get(sensor).filter(|state| *state <= 1.0));
    }
    let distance = form.find(&["lightning", "lightning_distance"], 0);
    packet.set_last_strike(form.number("lightning_time"), distance);

    let batteries = match protocol {
        Protocol::Ambient => AMBIENT_BATTERIES,
        Protocol::Wunderground => WUNDERGROUND_BATTERIES,
        Protocol::Ecowitt => ECOWITT_BATTERIES,
    };
    let facts = &mut packet.facts;
    facts.set(Fact::LowBatteries, form.low_batteries(batteries));
    if let Some(model) = form.0.get("model") {
        facts.set(Fact::Model, model);
    }
    if let Some(software) = form.0.get("stationtype").or(form.0.get("softwaretype")) {
        facts.set(Fact::Firmware, software.split_once('_').map_or(&**software, |(_, rest)| rest));
    }
    for (fact, name) in [(Fact::Uptime, "runtime"), (Fact::FreeMemory, "heap")] {
        form.number(name).into_iter().for_each(|number| facts.set(fact, number as u64));
    }
    Ok(packet)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(upload: &str, protocol: Protocol) -> Packet {
        decode(upload.as_bytes(), protocol).unwrap()
    }

    #[test]
    fn lost_and_empty_sensors_are_absent() {
        let upload = "tempf=-9999&humidity=&UV=3&lightning=27&lightning_time=&leak1=2&dewptf=NaN";
        assert_eq!(decoded(upload, Protocol::Ecowitt).values, Values::from_iter([(Uv, 3.0)]));
        assert!(decode(b"PASSKEY=1", Protocol::Ecowitt).is_err());
    }

    #[test]
    fn ambients_lightning_and_leak_batteries_are_low_at_1() {
        let low = |state: u8| {
            let upload =
                format!("tempf=50&batt_lightning={state}&batleak2={state}&battout={state}");
            decoded(&upload, Protocol::Ambient).facts.get(Fact::LowBatteries).map(str::to_owned)
        };
        assert_eq!([low(0), low(1)], ["Outdoor", "Lightning,Leak 2"].map(|it| Some(it.to_owned())));
    }

    #[test]
    fn each_protocol_has_its_own_batteries_and_rate() {
        let upload = "hourlyrainin=1&batt1=0&batt2=1&soilbatt3=1.2&soilbatt4=1.3&wh90batt=2.3";
        let upload = format!("{upload}&tempf=50&pm25batt1=1&wh57batt=5");
        let ecowitt = decoded(&upload, Protocol::Ecowitt);
        let ambient = decoded(&upload, Protocol::Ambient);
        assert_eq!(ecowitt.facts.get(Fact::LowBatteries), Some("WS90,WH31CH2,WH51CH3,WH41CH1"));
        assert_eq!(ambient.facts.get(Fact::LowBatteries), Some("Sensor 1"));
        assert_eq!(
            (ecowitt.values.get(RainRate), ambient.values.get(RainRate)),
            (None, Some(25.4))
        );
    }
}
