//! A second station that lends its sensors: which values are its, and which the first one's.

use crate::config::{Reader, Row, Setting, settings};
use crate::weather::Quantity::{self, *};
use crate::weather::{Fact, Reading, Values};

settings! {
    pub SETTINGS;
    ["GW1000", Station, "A second station's sensors"]
    /// Take sensors from a second Ecowitt station, which uploads to `/station/ecowittextra`.
    pub ECOWITT: bool = "ExtraSensorDataEnabled", "From an Ecowitt", switch(false);
    ["Ambient", Station, "A second station's sensors"]
    /// Take sensors from a second Ambient station, which uploads to `/station/ambientextra`.
    pub AMBIENT: bool = "ExtraSensorDataEnabled", "From an Ambient", switch(false);
    ["JsonExtraStation", Station, "A second station's sensors"]
    /// Take sensors from a program that posts JSON to `/station/jsonextra`, or keeps it in a file.
    pub JSON: bool = "ExtraSensorDataEnabled", "From JSON", switch(false);
    ["ExtraSensors", Station, "A second station's sensors"]
    /// Take this kind of sensor from the second station, and not from the first.
    TAKE: bool = "ExtraSensorUse{}", "Take these sensors", switch(false).each(SWITCHES);
}

/// MX 3 keeps the switches with each make, and MX 5 in a section of their own.
pub const OLDER: &[Row] = &[older("GW1000"), older("Ambient")];

const fn older(section: &'static str) -> Row {
    let help = "MX 3's place for these switches, which counts where `[ExtraSensors]` lacks one.";
    Row { section, help, ..TAKE.row.file_only() }
}

const SWITCHES: &[&str] = &[
    "Solar",
    "Uv",
    "TempHum",
    "SoilTemp",
    "SoilMoist",
    "SoilEc",
    "LeafWet",
    "UserTemp",
    "AQI",
    "Co2",
    "Lightning",
    "Leak",
    "LaserDist",
    "BGT",
];

/// The switch that covers a quantity.
fn switch(quantity: Quantity) -> Option<&'static str> {
    Some(match quantity {
        Solar | Light => "Solar",
        Uv => "Uv",
        ExtraTemperature | ExtraHumidity | ExtraDewPoint => "TempHum",
        SoilTemperature => "SoilTemp",
        SoilMoisture => "SoilMoist",
        SoilConductivity => "SoilEc",
        LeafWetness => "LeafWet",
        UserTemperature => "UserTemp",
        Pm25 | Pm25Day | Pm10 | Pm10Day => "AQI",
        LightningDistance | LightningStrikes => "Lightning",
        Leak => "Leak",
        LaserDistance | LaserDepth => "LaserDist",
        BlackGlobe | WetBulbGlobe => "BGT",
        Co2 | Co2Day | Co2Pm1 | Co2Pm1Day | Co2Pm25 | Co2Pm25Day | Co2Pm4 | Co2Pm4Day | Co2Pm10
        | Co2Pm10Day | Co2Temperature | Co2Humidity => "Co2",
        _ => return None,
    })
}

/// The switches that are on.
#[derive(Debug, Clone, Default)]
pub struct Lent(Vec<&'static str>);

impl Lent {
    pub fn read(reader: &Reader) -> Self {
        let [ecowitt, ambient, json] = [ECOWITT, AMBIENT, JSON].map(|it| reader.get(&it));
        let is_on = |name: &&str| {
            let [gw1000, ambients] = [0, 1].map(|it| reader.at(name).get(&Setting::new(OLDER[it])));
            let older = if ambient && !ecowitt { ambients } else { gw1000 };
            reader.at(name).given(&TAKE).unwrap_or(older) && (ecowitt || ambient || json)
        };
        Self(SWITCHES.iter().copied().filter(is_on).collect())
    }

    fn covers(&self, quantity: Quantity) -> bool {
        switch(quantity).is_some_and(|name| self.0.contains(&name))
    }

    /// Removes from the first station's values those that the second one supplies.
    pub fn withhold(&self, values: &mut Values) {
        if !self.0.is_empty() {
            *values = values.iter().filter(|(sensor, _)| !self.covers(sensor.quantity)).collect();
        }
    }

    /// What is taken of the second station's reading.
    pub fn take(&self, whole: &Reading) -> Reading {
        let values = whole.values.iter().filter(|(sensor, _)| self.covers(sensor.quantity));
        let mut reading =
            Reading { values: values.collect(), beside: true, ..Reading::new(whole.time) };
        let strike = whole.facts.get(Fact::LastLightning);
        if let Some(time) = strike.filter(|_| self.covers(LightningStrikes)) {
            reading.facts.set(Fact::LastLightning, time);
        }
        if let Some(bytes) = whole.facts.get(Fact::FreeMemory) {
            reading.facts.set(Fact::ExtraFreeMemory, bytes);
        }
        reading
    }
}
