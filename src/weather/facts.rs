//! What a station says about itself, apart from measurements.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A piece of text from a station or its driver, in the form that its tag prints.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize,
)]
pub enum Fact {
    /// The console's own forecast.
    Forecast,
    Model,
    Firmware,
    /// `1-ok 2-LOW …`
    TransmitterBatteries,
    /// The sensors whose batteries are low, with commas between; empty when none is.
    LowBatteries,
    /// `1` or `0`.
    ContactLost,
    /// Unix time.
    StormStart,
    /// Unix time.
    LastLightning,
    /// Kilometres.
    LastLightningDistance,
    PacketsReceived,
    PacketsMissed,
    Resynchronisations,
    LongestRun,
    CrcErrors,
    /// Per cent, for a transmitter from 1 to 8.
    Reception(u8),
    /// dBm, for a transmitter from 1 to 8, or 0 for the Wi-Fi link.
    Signal(u8),
    MulticastGood,
    MulticastBad,
    /// `name=strength` pairs, with commas between.
    SensorReception,
    /// `name=dBm` pairs, with commas between.
    SensorSignals,
    /// Bytes.
    FreeMemory,
    /// Bytes, in a gateway that is beside the station.
    ExtraFreeMemory,
    /// Seconds.
    Uptime,
    /// Seconds.
    LinkUptime,
    /// `MAC=URL` pairs, with commas between: each camera's latest picture, and its film of yesterday.
    CameraPhotos,
    CameraVideos,
    /// For AirLink 1 (indoor) or 2 (outdoor).
    AirLinkFirmware(u8),
    AirLinkSignal(u8),
    AirLinkUptime(u8),
    AirLinkLinkUptime(u8),
}

/// The latest of each fact.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Facts(BTreeMap<Fact, String>);

/// As pairs, since a numbered fact cannot be a key in JSON.
impl Serialize for Facts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&self.0)
    }
}

impl<'de> Deserialize<'de> for Facts {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(Vec::deserialize(deserializer)?.into_iter().collect()))
    }
}

impl Facts {
    /// Keeps short, plain text only: whatever a station sends, it cannot become markup or end a
    /// quoted string in a page.
    pub fn set(&mut self, fact: Fact, text: impl ToString) {
        let plain = |letter: &char| !letter.is_control() && !"<>&\"'`\\$".contains(*letter);
        self.0.insert(fact, text.to_string().chars().filter(plain).take(500).collect());
    }

    pub fn get(&self, fact: Fact) -> Option<&str> {
        self.0.get(&fact).map(String::as_str)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Fact, &str)> {
        self.0.iter().map(|(fact, text)| (*fact, text.as_str()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes every fact that `newer` has.
    pub fn merge(&mut self, newer: &Self) {
        self.0.extend(newer.0.iter().map(|(fact, text)| (*fact, text.clone())));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn station_text_cannot_become_markup() {
        let mut facts = Facts::default();
        facts.set(Fact::Firmware, "V1.2\"<script>\n");
        assert_eq!(facts.get(Fact::Firmware), Some("V1.2script"));
    }
}
