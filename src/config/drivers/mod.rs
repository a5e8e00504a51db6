//! Which station there is, and how to reach it.

mod address;
mod davis;
mod ecowitt;
mod kind;
mod others;

use std::net::Ipv4Addr;

pub use address::Address;
pub use davis::{AirLink, Bucket, Cable, Live, Slot, Vantage};
pub use ecowitt::{Ecowitt, ExtraSensors, Gauge, SensorGroup};
pub use kind::{Kind, supported};
pub use others::{FineOffset, JsonFile, Tempest};

use super::{Reader, Secret, settings};
use crate::error::Result;
use crate::time::{Timestamp, Zone};

settings! {
    pub SETTINGS;
    ["Station", Station, "The station"]
    /// The kind of station. docs/stations.md says how to connect each.
    TYPE: i32 = "Type", "Type", whole(-1, i32::MAX as i64).default("-1").example("17")
        .offering(|| supported().map(|(number, name)| (number.to_string(), name)).collect());
}

#[derive(Debug, Clone, PartialEq)]
pub struct Drivers {
    /// Cumulus's `Type`, or -1.
    pub type_number: i32,
    /// The owner's own words for the station, if any.
    pub model: String,
    /// Whether to download what the station logged while it was not being read.
    pub use_logger: bool,
    /// The interface on which UDP is heard and sent.
    pub listen: Ipv4Addr,
    /// What an upload must carry, if anything.
    pub upload_keys: Vec<Secret>,
    /// W/m² in a lux of sunlight.
    pub watts_per_lux: f64,
    pub vantage: Vantage,
    pub live: Live,
    pub air_links: Vec<AirLink>,
    pub ecowitt: Ecowitt,
    pub extra: ExtraSensors,
    pub fine_offset: FineOffset,
    /// The WMR100's channel that is the outdoor sensor.
    pub oregon_channel: u8,
    pub tempest: Tempest,
    pub json_file: Option<JsonFile>,
    pub simulation: Simulation,
}

/// `[Simulator]`
#[derive(Debug, Clone, PartialEq)]
pub struct Simulation {
    pub seed: u64,
    /// Kept as text, because it is in the station's zone.
    start: Option<String>,
    /// Make up the time since the start, or since the newest row, as fast as it can be stored.
    pub full_speed: bool,
}

impl Drivers {
    pub fn read(reader: &Reader) -> Self {
        let station = reader.section("Station");
        let keys = Secret::read(station, "UploadKey");
        let keys = keys.expose().split(',').map(str::trim).filter(|key| !key.is_empty());
        let mut upload_keys: Vec<_> = keys.map(Secret::new).collect();
        if upload_keys.is_empty() && station.get("UploadKey").is_some() {
            // A key whose file or variable is missing must lock the door, not open it.
            upload_keys.push(Secret::default());
        }
        let watts_per_lux = reader.section("Solar").number_in("LuxToWM2", 0.0001..=1.0);
        Self {
            type_number: reader.get(&TYPE),
            model: station.text("Model", ""),
            use_logger: station.flag("UseDataLogger", true),
            listen: station
                .parsed("ListenAddress", "an address like 192.168.1.5", |text| text.parse().ok())
                .unwrap_or(Ipv4Addr::UNSPECIFIED),
            upload_keys,
            watts_per_lux: watts_per_lux.unwrap_or(0.0079),
            vantage: Vantage::read(station),
            live: Live::read(reader),
            air_links: AirLink::read(reader.section("AirLink")),
            ecowitt: Ecowitt::read(reader.section("GW1000")),
            extra: ExtraSensors::read(reader),
            fine_offset: FineOffset::read(station),
            oregon_channel: station.whole("WMR200TempChannel", 0..=10).unwrap_or(1),
            tempest: Tempest::read(station),
            json_file: JsonFile::read(reader.section("JsonStation")),
            simulation: Simulation::read(reader),
        }
    }

    /// The station, or why there is no driver for it.
    pub fn kind(&self) -> Result<Kind> {
        kind::of(self.type_number)
    }

    /// What the `Type` stands for, supported or not.
    pub fn type_name(&self) -> Option<&'static str> {
        kind::name(self.type_number)
    }
}

impl Simulation {
    fn read(reader: &Reader) -> Self {
        let section = reader.section("Simulator");
        let time = |text: &str| Zone::utc().parse(text).ok().map(|_| text.to_owned());
        Self {
            seed: section.whole("Seed", 0..=u32::MAX).unwrap_or(1).into(),
            start: section.parsed("StartTime", "a time like 2024-06-01T14:30", time),
            full_speed: section.flag("FullSpeed", false),
        }
    }

    pub fn start(&self, zone: &Zone) -> Option<Timestamp> {
        zone.parse(self.start.as_ref()?).ok()
    }
}
