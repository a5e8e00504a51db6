//! Ecowitt's cloud, by version 3 of its interface: as the station, and as the history of one.

use std::ops::Range;
use std::time::Duration;

use serde_json::Value;

use super::{Choices, Roles, cloud_data, finder};
use crate::config::{Reader, Secret, Settings, settings};
use crate::error::{Error, Result};
use crate::station::driver::{Driver, Needs, StationType};
use crate::station::history::History;
use crate::station::outlet::Outlet;
use crate::station::polled;
use crate::station::web::{self, Web};
use crate::time::{DAY, HOUR, MINUTE, Timestamp, Zone};
use crate::weather::Reading;

const NAME: &str = "Ecowitt's cloud";
/// °C, hPa, m/s, mm and W/m².
const UNITS: [(&str, &str); 5] = [
    ("temp_unitid", "1"),
    ("pressure_unitid", "3"),
    ("wind_speed_unitid", "6"),
    ("rainfall_unitid", "12"),
    ("solar_irradiance_unitid", "16"),
];

settings! {
    pub SETTINGS;
    ["GW1000", Station, "Ecowitt's cloud", when("Station", "Type", &["12", "13", "14", "18", "22"])]
    /// The Application Key from your profile at ecowitt.net. With both keys, the readings of an
    /// outage are fetched from there.
    APPLICATION_KEY: Secret = "EcowittAppKey", "Application key", secret().encrypted();
    /// The API Key from the same page.
    API_KEY: Secret = "EcowittUserKey", "API key", secret().encrypted();
    /// The station's MAC address, or the IMEI of one on a mobile network, as ecowitt.net shows it.
    DEVICE: String = "EcowittMacAddress", "Station's MAC address", text().usually("`MACAddress`");
    /// How often the station reports to the cloud, and so how often the cloud is asked.
    MINUTES: u64 = "CloudDataUpdateInterval", "Ask every", whole(1, 10).unit("minutes").default("1").when("Station", "Type", &["18"]);
    /// Another address that speaks the cloud's protocol. Your keys are sent to it.
    URL: String = "CloudURL", "Cloud's address", text().default("https://api.ecowitt.net/api/v3").file_only();
}

pub const CLOUD: StationType = StationType {
    number: 18,
    name: "Ecowitt cloud",
    settings: SETTINGS,
    needs: Needs::Settings(&[APPLICATION_KEY.row, API_KEY.row, DEVICE.row]),
    open: |reader| Box::new(Cloud::read(reader)),
    history,
};

pub fn history(reader: &Reader) -> Vec<Box<dyn History>> {
    let cloud = Cloud::read(reader);
    if cloud.is_set { vec![Box::new(cloud)] } else { Vec::new() }
}

pub struct Cloud {
    url: String,
    keys: [Secret; 2],
    /// Whether the owner has written either key.
    pub is_set: bool,
    device: String,
    every: Duration,
    choices: Choices,
}

impl Cloud {
    pub fn read(reader: &Reader) -> Self {
        let keys = [APPLICATION_KEY, API_KEY].map(|it| reader.given(&it));
        Self {
            url: reader.get(&URL),
            is_set: keys.iter().any(Option::is_some),
            keys: keys.map(Option::unwrap_or_default),
            device: reader.given(&DEVICE).unwrap_or(reader.get(&finder::MAC)),
            every: Duration::from_secs(reader.get(&MINUTES) * 60),
            choices: Choices::read(reader),
        }
    }

    /// The `data` of an answer. The cloud's own words are never shown, since they may repeat a key.
    pub fn ask(&self, path: &str, query: &[(&str, &str)]) -> Result<Value> {
        if self.keys.iter().any(Secret::is_empty) {
            return Err(Error::new(
                "set [GW1000] EcowittAppKey and EcowittUserKey to your keys from ecowitt.net",
            ));
        }
        let keys = [("application_key", self.keys[0].expose()), ("api_key", self.keys[1].expose())];
        let answer = Web::cloud().get(&web::url(&self.url, path, &[&keys, query].concat()))?;
        let mut json: Value =
            serde_json::from_str(&String::from_utf8_lossy(&answer.body)).unwrap_or_default();
        let problem = match (answer.status, json["code"].as_i64()) {
            (200, Some(0)) => return Ok(json["data"].take()),
            (429 | 500.., _) | (_, Some(-1 | 45_001)) => {
                "is busy, or has been asked too often".to_owned()
            }
            (_, Some(40_010 | 40_017)) => "does not accept [GW1000] EcowittAppKey".to_owned(),
            (_, Some(40_011 | 40_018)) => "does not accept [GW1000] EcowittUserKey".to_owned(),
            (_, Some(40_012 | 40_019 | 48_001)) => {
                "has no station of yours with [GW1000] EcowittMacAddress".to_owned()
            }
            (_, Some(code)) => format!("refused the request, with code {code}"),
            (status, None) => format!("sent a damaged answer, with status {status}"),
        };
        Err(Error::new(format_args!("{NAME} {problem}")))
    }

    fn ask_of_station(&self, path: &str, query: &[(&str, &str)]) -> Result<Value> {
        let digits: Vec<_> =
            self.device.to_ascii_uppercase().chars().filter(char::is_ascii_hexdigit).collect();
        let pairs: Vec<String> = digits.chunks(2).map(|pair| pair.iter().collect()).collect();
        let (name, device) = match digits.len() {
            12 => ("mac", pairs.join(":")),
            15 => ("imei", pairs.concat()),
            _ => {
                return Err(Error::new(
                    "set [GW1000] EcowittMacAddress to the station's MAC address",
                ));
            }
        };
        self.ask(path, &[&[(name, &*device)], &UNITS[..], query].concat())
    }
}

/// The cloud takes times in the station's own zone.
pub fn local(time: Timestamp, zone: &Zone) -> String {
    zone.local(time.floor(1)).to_string()
}

impl Driver for Cloud {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        let mut roles = Roles::default();
        polled::repeat(outlet, self.every, |outlet| {
            let data = self.ask_of_station("device/real_time", &[("call_back", "all")])?;
            let nothing = || {
                Error::new(format_args!(
                    "{NAME} has nothing recent from the station; check its Wi-Fi"
                ))
            };
            let (time, packet) = cloud_data::latest(&data).ok_or_else(nothing)?;
            let complaint = packet.complaint();
            polled::send_if_new(outlet, roles.assign(packet, Some(&self.choices), time), NAME)?;
            complaint.map_or(Ok(()), |complaint| Err(Error::new(complaint)))
        })
    }
}

impl History for Cloud {
    fn name(&self) -> &'static str {
        NAME
    }

    /// A request for five-minute records may span a day, and starts a little before its page.
    fn page_seconds(&self) -> i64 {
        22 * HOUR
    }

    fn records(
        &mut self,
        span: Range<Timestamp>,
        settings: &Settings,
        now: Timestamp,
    ) -> Result<Vec<Reading>> {
        // The cloud thins its records out as they age.
        let (cycle, seconds) = match now.since(span.start) as i64 / DAY {
            ..89 => ("5min", 5 * MINUTE),
            89..364 => ("30min", 30 * MINUTE),
            _ => ("4hour", 4 * HOUR),
        };
        // The record before the span has the rain total that the first one adds to.
        let [start, end] =
            [span.start.plus(-3 * seconds), span.end].map(|it| local(it, settings.zone()));
        let groups = cloud_data::groups();
        let query = [
            ("start_date", &*start),
            ("end_date", &end),
            ("cycle_type", cycle),
            ("call_back", &groups),
        ];
        let mut packets =
            cloud_data::history(&self.ask_of_station("device/history", &query)?, seconds);
        // The newest may be still open.
        packets.retain(|time, _| *time <= now);
        if let Some(complaint) = packets.values().find_map(super::Packet::complaint) {
            return Err(Error::new(complaint));
        }
        Ok(super::records(packets, seconds as u32, &self.choices))
    }
}
