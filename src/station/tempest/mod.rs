//! WeatherFlow's Tempest, and the older Air and Sky, by the UDP messages of their hub.

pub(super) mod rest;

use std::collections::VecDeque;
use std::net::Ipv4Addr;
use std::time::{Duration, Instant};

use serde_json::Value;

use super::driver::{Driver, Needs, StationType};
use super::outlet::Outlet;
use super::{common, net};
use crate::config::settings;
use crate::error::{Context, Result};
use crate::time::Timestamp;
use crate::weather::Quantity::{self, *};
use crate::weather::{Fact, Facts, Reading, Values};

/// A Tempest with a flat battery reports every five minutes.
const PATIENCE: Duration = Duration::from_secs(360);
/// Messages that are remembered, so that one heard on two networks is counted once.
const MEMORY: usize = 16;
/// Volts under which a Tempest has begun to save power.
const LOW_VOLTS: f64 = 2.375;
/// The bits of `sensor_status` for a failed barometer, thermometer, hygrometer, anemometer, rain
/// sensor or light sensor.
const FAILURES: u64 = 0x1F8;

/// Quantities by their places in a message's list.
type Places = &'static [(usize, Quantity)];

const ALL_IN_ONE: Places = &[
    (2, WindSpeed),
    (3, WindLatest),
    (4, WindBearing),
    (6, StationPressure),
    (7, Temperature),
    (8, Humidity),
    (9, Light),
    (10, Uv),
    (11, Solar),
    (12, Rain),
    (15, LightningStrikes),
    (16, ConsoleBattery),
];
const AIR: Places = &[
    (1, StationPressure),
    (2, Temperature),
    (3, Humidity),
    (4, LightningStrikes),
    (6, ConsoleBattery),
];
const SKY: Places = &[
    (1, Light),
    (2, Uv),
    (3, Rain),
    (5, WindSpeed),
    (6, WindLatest),
    (7, WindBearing),
    (10, Solar),
];

#[derive(Debug, Default, PartialEq)]
pub struct Message {
    /// The serial numbers of the device and its hub.
    senders: [String; 2],
    /// Its type and its time, which with its sender tell it from any other.
    identity: (String, Option<i64>),
    values: Values,
    facts: Facts,
}

impl Message {
    /// The serial number of the hub that sent it.
    pub fn hub(&self) -> &str {
        &self.senders[usize::from(!self.senders[1].is_empty())]
    }
}

/// `None` for what is not a hub's message. One of a type that we have no use for is empty.
pub fn decode(bytes: &[u8]) -> Option<Message> {
    message(&serde_json::from_slice(bytes).ok()?)
}

fn message(json: &Value) -> Option<Message> {
    let kind = json["type"].as_str()?;
    let list = [&json["obs"][0], &json["ob"], &json["evt"]].into_iter().find(|it| it.is_array());
    let list = list.unwrap_or(&Value::Null);
    let text = |name: &str| json[name].as_str().unwrap_or_default().to_owned();
    let mut message = Message {
        senders: [text("serial_number"), text("hub_sn")],
        identity: (kind.to_owned(), list[0].as_i64().or(json["timestamp"].as_i64())),
        ..Message::default()
    };
    // The places of the values, and of the minutes that the rain fell in.
    let (places, minutes): (Places, _) = match kind {
        "obs_st" => (ALL_IN_ONE, &list[17]),
        "obs_sky" => (SKY, &list[9]),
        "obs_air" => (AIR, &Value::Null),
        "rapid_wind" => (&[(1, WindLatest), (2, WindBearing)], &Value::Null),
        // The strike is counted in the next observation.
        "evt_strike" => (&[(1, LightningDistance)], &Value::Null),
        _ => (&[], &Value::Null),
    };
    let Message { values, facts, .. } = &mut message;
    places.iter().for_each(|(place, quantity)| values.set(*quantity, list[place].as_f64()));
    values.set(RainRate, values.get(Rain).zip(minutes.as_f64()).map(|(mm, min)| mm * 60.0 / min));
    let mut note =
        |fact, number: &Value| number.as_i64().into_iter().for_each(|it| facts.set(fact, it));
    match kind {
        "evt_strike" => note(Fact::LastLightning, &list[0]),
        "hub_status" => {
            note(Fact::LinkUptime, &json["uptime"]);
            note(Fact::Signal(0), &json["rssi"]);
        }
        "device_status" => {
            note(Fact::Uptime, &json["uptime"]);
            note(Fact::Firmware, &json["firmware_revision"]);
            note(Fact::Signal(1), &json["rssi"]);
            let is_low = json["voltage"].as_f64().is_some_and(|volts| volts < LOW_VOLTS);
            facts.set(
                Fact::LowBatteries,
                if is_low { text("serial_number") } else { String::new() },
            );
            let failures = json["sensor_status"].as_u64().unwrap_or(0) & FAILURES;
            facts.set(Fact::ContactLost, u8::from(failures != 0));
        }
        _ => {}
    }
    Some(message)
}

settings! {
    SETTINGS;
    ["Station", Station, "Tempest", when("", "Type", &["16"])]
    /// The UDP port on which the hub broadcasts.
    pub PORT: u16 = "WeatherFlowTcpPort", "Hub's port", whole(1, 65_535).default("50222");
    /// If there are several devices or hubs on your network, the serial numbers of yours, with
    /// commas between.
    pub SERIALS: String = "WeatherFlowSerialNo", "Serial numbers", text().usually("all");
}

pub const TEMPEST: StationType = StationType {
    number: 16,
    name: "WeatherFlow Tempest",
    settings: SETTINGS,
    needs: Needs::Nothing,
    open: |reader| {
        let (port, serials) = (reader.get(&PORT), reader.get(&SERIALS));
        Box::new(Tempest { interface: common::interface(reader), port, serials })
    },
    history: rest::history,
};

struct Tempest {
    interface: Ipv4Addr,
    port: u16,
    serials: String,
}

impl Driver for Tempest {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        outlet.caught_up();
        let socket = net::listen(self.interface, self.port)?;
        let serials = || self.serials.split(',').map(str::trim).filter(|it| !it.is_empty());
        let is_ours = |message: &Message| {
            let is_sender =
                |serial: &str| message.senders.iter().any(|it| it.eq_ignore_ascii_case(serial));
            serials().next().is_none() || serials().any(is_sender)
        };
        let (mut heard, mut recent) = (Instant::now(), VecDeque::new());
        let mut buffer = [0; net::DATAGRAM_LIMIT];
        while outlet.is_open() {
            if heard.elapsed() > PATIENCE {
                heard = Instant::now();
                outlet.trouble(format_args!(
                    "no readings on UDP port {}; the hub must be on this network, and the firewall \
                     and [Station] WeatherFlowSerialNo must let it through",
                    self.port
                ));
            }
            let count = match socket.recv(&mut buffer) {
                Err(cause) if net::is_timeout(&cause) => continue,
                received => received.context("cannot hear the hub")?,
            };
            let Some(message) = decode(&buffer[..count]) else {
                outlet.bad_packet();
                continue;
            };
            let mark = (message.senders.clone(), message.identity.clone());
            if !is_ours(&message) || recent.contains(&mark) {
                continue;
            }
            recent.truncate(MEMORY);
            recent.push_front(mark);
            let Message { values, facts, identity: (_, stamp), .. } = message;
            if !values.is_empty() {
                stamp
                    .into_iter()
                    .for_each(|it| outlet.timekeeper().station_says(Timestamp::from_seconds(it)));
                heard = Instant::now();
            }
            if !(values.is_empty() && facts.is_empty()) {
                outlet.send(Reading { values, facts, ..Reading::new(outlet.now()) });
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_observation_with_a_sleeping_anemometer() {
        let list = "1700000000,null,null,null,null,300,990.5,7.5,94,0,0,0,0.5,1,0,2,2.4,5";
        let values =
            decode(format!(r#"{{"type":"obs_st","obs":[[{list}]]}}"#).as_bytes()).unwrap().values;
        let found = [StationPressure, Temperature, Rain, RainRate, LightningStrikes]
            .map(|it| values.get(it));
        assert_eq!(found, [990.5, 7.5, 0.5, 6.0, 2.0].map(Some));
        assert_eq!(values.get(WindLatest), None);
    }

    #[test]
    fn a_lightning_disturber_is_no_failure() {
        let lost = |status: u32| {
            let message = format!(r#"{{"type":"device_status","sensor_status":{status}}}"#);
            decode(message.as_bytes()).unwrap().facts.get(Fact::ContactLost) == Some("1")
        };
        assert_eq!((lost(0x4), lost(0x40)), (false, true));
    }
}
