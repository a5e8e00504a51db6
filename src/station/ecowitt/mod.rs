//! Fine Offset's Wi-Fi stations, as sold by Ecowitt, Ambient and others: their uploads, and the
//! gateways that can be polled.

mod battery;
pub(super) mod camera;
pub(super) mod card;
pub(super) mod cloud;
pub(super) mod cloud_data;
pub(super) mod custom_server;
pub(super) mod finder;
pub(super) mod form;
pub(super) mod frame;
pub(super) mod gateway;
pub(super) mod items;
pub(super) mod livedata;
pub(super) mod local;
mod measure;

use super::common::WATTS_PER_LUX;
use super::counter::Counter;
use super::history;
use crate::config::{Reader, settings};
use crate::time::Timestamp;
use crate::weather::Quantity::{self, *};
use crate::weather::pipeline::rain_counters;
use crate::weather::{Fact, Facts, Reading, Sensor, Values};

settings! {
    pub SETTINGS;
    ["GW1000", Station, "Ecowitt and Ambient sensors", when("Station", "Type", &["12", "13", "14", "15", "18", "22"])]
    /// The number of an extra sensor to use for the outdoor temperature and humidity. 0 is the
    /// usual outdoor sensor, and 99 is the indoor one.
    OUTDOORS: usize = "PrimaryTHSensor", "Outdoor sensor", whole(0, 99).default("0");
    /// The number of an extra sensor to use for the indoor temperature and humidity. 0 is the usual one.
    INDOORS: usize = "PrimaryIndoorTHSensor", "Indoor sensor", whole(0, 16).default("0");
    /// Which gauge measures the rain, if the station has both kinds.
    PIEZO_GAUGE: bool = "PrimaryRainSensor", "Rain gauge", choice(&["Tipping bucket", "Piezo"])
        .usually("the bucket, if there is one");
    /// Say that it is raining as soon as a piezo gauge feels drops.
    PIEZO_SENSES: bool = "UsePiezoIsRaining", "The piezo gauge shows rain", switch(false);
    /// If this WN34 probe is in the soil, the number of the soil temperature that it becomes. With 0
    /// it stays a user temperature.
    SOIL_PROBE: usize = "WN34MapChan{}", "Soil channel of probe", whole(0, 16).numbered(1, 8).default("0");
}

/// The sensors that the owner has chosen.
#[derive(Clone)]
pub struct Choices {
    outdoor_channel: usize,
    indoor_channel: usize,
    piezo: Option<bool>,
    piezo_senses: bool,
    watts_per_lux: f64,
    /// WN34 probes that are in the soil: their channels, and the soil channels that they become.
    soil_probes: Vec<(usize, usize)>,
}

impl Choices {
    pub fn read(reader: &Reader) -> Self {
        let probes = (1..=8).map(|probe| (probe, reader.at(probe).get(&SOIL_PROBE)));
        Self {
            outdoor_channel: reader.get(&OUTDOORS),
            indoor_channel: reader.get(&INDOORS),
            piezo: reader.given(&PIEZO_GAUGE),
            piezo_senses: reader.get(&PIEZO_SENSES),
            watts_per_lux: reader.get(&WATTS_PER_LUX),
            soil_probes: probes.filter(|(_, soil)| *soil > 0).collect(),
        }
    }
}

/// `PrimaryTHSensor`'s number for the indoor sensor.
const INDOOR: usize = 99;

/// What a station said, before the owner's settings give its sensors their roles.
#[derive(Debug, Default, PartialEq)]
pub struct Packet {
    /// `LightningStrikes` is the total of the station's day.
    pub values: Values,
    /// The rain of a piezo-electric gauge, which may stand beside a bucket.
    pub piezo: Values,
    pub facts: Facts,
    /// Sensors that were left out, with their units, because those are unknown.
    pub unknown: Vec<String>,
}

impl Packet {
    /// Sets a sensor from text such as `9.00 km/h`, or from a number and its `unit`.
    fn read(&mut self, sensor: Sensor, is_piezo: bool, text: &str, unit: &str) {
        let values = if is_piezo { &mut self.piezo } else { &mut self.values };
        if let Err(unknown) = measure::set(values, sensor, text, unit)
            && self.unknown.len() < 8
        {
            self.unknown.push(unknown);
        }
    }

    fn complaint(&self) -> Option<String> {
        let advice = "choose other units in the station's app";
        let list = self.unknown.join(", ");
        (!list.is_empty())
            .then(|| format!("these are left out, since their units are unknown: {list}; {advice}"))
    }

    /// Until a first strike, the time is all ones and the distance means nothing.
    fn set_last_strike(&mut self, time: Option<f64>, distance: Option<f64>) {
        let time = time.filter(|time| (1.0..f64::from(u32::MAX)).contains(time));
        if let Some(time) = time {
            self.facts.set(Fact::LastLightning, time as u32);
            self.values.set(LightningDistance, distance.filter(|km| *km < 255.0));
        }
    }
}

/// Makes readings of one station's packets.
#[derive(Default)]
pub struct Roles {
    strikes: Counter,
    /// Once a bucket has been heard, its silence is no reason to count from another gauge's total.
    has_bucket: bool,
}

impl Roles {
    /// `options` are for the first station only.
    pub fn assign(&mut self, packet: Packet, options: Option<&Choices>, now: Timestamp) -> Reading {
        let Packet { mut values, piezo, mut facts, .. } = packet;
        self.strikes.take_gain(&mut values, LightningStrikes);
        // Some gateways show a bucket that they do not have, with totals of 0.
        self.has_bucket |= rain_counters().any(|counter| values.get(counter) > Some(0.0));
        let is_piezo =
            !self.has_bucket && rain_counters().any(|counter| piezo.get(counter).is_some());
        if options.and_then(|options| options.piezo).unwrap_or(is_piezo) {
            let rain = rain_counters().chain([RainRate, StormRain]);
            rain.for_each(|quantity| values.set(quantity, piezo.get(quantity)));
        }
        if let Some(options) = options {
            let from_light = values.get(Light).map(|lux| (lux * options.watts_per_lux).round());
            values.set(Solar, values.get(Solar).or(from_light));
            values.set(RainSensed, piezo.get(RainSensed).filter(|_| options.piezo_senses));
            stand_in(&mut values, options);
        }
        let is_heard = [Temperature, WindLatest].iter().any(|kind| values.get(*kind).is_some());
        facts.set(Fact::ContactLost, u8::from(!is_heard));
        Reading { values, facts, ..Reading::new(now) }
    }
}

/// A card's or the cloud's packets, oldest first, as the records of so many seconds each.
fn records(
    packets: impl IntoIterator<Item = (Timestamp, Packet)>,
    seconds: u32,
    choices: &Choices,
) -> Vec<Reading> {
    let mut roles = Roles::default();
    let readings =
        packets.into_iter().map(|(time, packet)| roles.assign(packet, Some(choices), time));
    let heard = readings.filter(|reading| !reading.values.is_empty());
    let mut records: Vec<_> = heard.map(|reading| history::as_record(reading, seconds)).collect();
    history::gains(&mut records);
    records
}

/// Puts the sensors that the owner chose in the place of the usual ones.
fn stand_in(values: &mut Values, options: &Choices) {
    let sent = values.clone();
    let of = |quantity: Quantity, channel| sent.get(quantity.channel(channel)?);
    let air = |channel| match channel {
        INDOOR => (sent.get(IndoorTemperature), sent.get(IndoorHumidity)),
        _ => (of(ExtraTemperature, channel), of(ExtraHumidity, channel)),
    };
    if options.outdoor_channel > 0 {
        let (temperature, humidity) = air(options.outdoor_channel);
        values.set(Temperature, temperature);
        values.set(Humidity, humidity);
        // The station worked these out from its own thermometer.
        values.set(DewPoint, None);
        values.set(WindChill, None);
    }
    if options.indoor_channel > 0 {
        let (temperature, humidity) = air(options.indoor_channel);
        values.set(IndoorTemperature, temperature);
        values.set(IndoorHumidity, humidity);
    }
    for (probe, soil) in options.soil_probes.iter().copied() {
        values.set_channel(SoilTemperature, soil, of(UserTemperature, probe));
        values.set_channel(UserTemperature, probe, None);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Settings;

    fn assigned(roles: &mut Roles, settings: &str, upload: &str) -> Values {
        let options =
            Choices::read(&Settings::from_text(&format!("[GW1000]\n{settings}")).reader());
        let packet = form::decode(upload.as_bytes(), form::Protocol::Ecowitt).unwrap();
        roles.assign(packet, Some(&options), Timestamp::default()).values
    }

    #[test]
    fn the_gauge_is_the_chosen_one_and_never_changes_by_itself() {
        let (both, piezo) = ("yearlyrainin=1&yrain_piezo=2", "yrain_piezo=2");
        let mut roles = Roles::default();
        let mut counter =
            |settings, upload| assigned(&mut roles, settings, upload).get(RainCounter);
        assert_eq!(counter("", piezo), Some(50.8));
        assert_eq!(counter("", "yearlyrainin=0&yrain_piezo=2"), Some(50.8));
        assert_eq!(counter("", both), Some(25.4));
        assert_eq!(counter("", piezo), None);
        assert_eq!(counter("PrimaryRainSensor=1", both), Some(50.8));
    }

    #[test]
    fn extra_sensors_stand_in() {
        let settings = "PrimaryTHSensor=2\nWN34MapChan1=3";
        let upload = "tempf=32&dewptf=30&temp2f=50&humidity2=70&tf_ch1=41";
        let values = assigned(&mut Roles::default(), settings, upload);
        assert_eq!((values.get(Temperature), values.get(Humidity)), (Some(10.0), Some(70.0)));
        assert_eq!(values.get(SoilTemperature.channel(3).unwrap()), Some(5.0));
        assert_eq!((values.get(DewPoint), values.get(UserTemperature)), (None, None));
    }
}
