//! Which of a WeatherLink Live's transmitters supplies what.

use crate::config::{Reader, Setting, settings};

settings! {
    pub SETTINGS;
    ["WLL", Station, "WeatherLink Live", when("Station", "Type", &["11", "19"]).whole(0, 8)]
    /// The number of the transmitter with the outdoor thermometer, from 1 to 8. 0 is none.
    AIR: u8 = "PrimaryTempHumTxId", "Thermometer's transmitter", default("1");
    /// The number of the transmitter with the anemometer. 0 is none.
    WIND: u8 = "PrimaryWindTxId", "Wind transmitter", default("1");
    /// The number of the transmitter with the rain collector. 0 is none.
    RAIN: u8 = "PrimaryRainTxId", "Rain transmitter", default("1");
    /// The number of the transmitter with the solar sensor. 0 is none.
    SOLAR: u8 = "PrimarySolarTxId", "Solar transmitter", usually("the thermometer's");
    /// The number of the transmitter with the UV sensor. 0 is none.
    UV: u8 = "PrimaryUvTxId", "UV transmitter", usually("the thermometer's");
    /// The transmitter that supplies this extra temperature. 0 is none.
    EXTRA: u8 = "ExtraTempTxId{}", "Extra temperature's transmitter", numbered(1, 16).default("0");
    /// Take the humidity of that transmitter too.
    HYGROMETER: bool = "ExtraHumOnTxId{}", "Extra humidity", switch(true).numbered(1, 16);
    /// The transmitter that supplies this soil temperature. 0 is none.
    SOIL: u8 = "ExtraSoilTempTxId{}", "Soil temperature's transmitter", numbered(1, 16).default("0");
    /// The transmitter that supplies this soil moisture. 0 is none.
    MOISTURE: u8 = "ExtraSoilMoistureTxId{}", "Soil moisture's transmitter", numbered(1, 16).default("0");
    /// The transmitter that supplies this leaf wetness. 0 is none.
    LEAF: u8 = "ExtraLeafTxId{}", "Leaf wetness's transmitter", numbered(1, 8).default("0");
    ["WLL", Station, "WeatherLink Live", when("Station", "Type", &["11", "19"]).whole(1, 4).numbered(1, 16)]
    /// The socket of this extra temperature, if its transmitter is a soil and leaf station.
    EXTRA_SOCKET: usize = "ExtraTempIdx{}", "Extra temperature's socket", usually("each in turn");
    /// The socket of the soil and leaf station that this soil thermometer is plugged into.
    SOIL_SOCKET: usize = "ExtraSoilTempIdx{}", "Soil temperature's socket", usually("each in turn");
    /// The socket of the soil and leaf station that this soil moisture sensor is plugged into.
    MOISTURE_SOCKET: usize = "ExtraSoilMoistureIdx{}", "Soil moisture's socket", usually("each in turn");
    /// The socket of the soil and leaf station that this leaf wetness sensor is plugged into.
    LEAF_SOCKET: usize = "ExtraLeafIdx{}", "Leaf wetness's socket", whole(1, 2).numbered(1, 8).usually("each in turn");
}

/// Each is from 1 to 8, or 0 for none.
pub struct Transmitters {
    pub air: u8,
    pub wind: u8,
    pub rain: u8,
    pub solar: u8,
    pub uv: u8,
    pub extra_temperatures: Vec<Slot>,
    pub extra_humidities: Vec<Slot>,
    pub soil_temperatures: Vec<Slot>,
    pub soil_moistures: Vec<Slot>,
    pub leaf_wetnesses: Vec<Slot>,
}

/// Where one of our numbered sensors is plugged in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Slot {
    pub channel: usize,
    pub transmitter: u8,
    /// The socket of a soil and leaf station, from 1.
    pub socket: usize,
}

impl Transmitters {
    pub fn read(reader: &Reader) -> Self {
        let slots = |transmitter: Setting<u8>,
                     socket: Setting<usize>,
                     channels: usize,
                     sockets: usize| {
            let slot = |channel: usize| Slot {
                channel,
                transmitter: reader.at(channel).get(&transmitter),
                socket: reader.at(channel).given(&socket).unwrap_or((channel - 1) % sockets + 1),
            };
            (1..=channels).map(slot).filter(|slot| slot.transmitter > 0).collect::<Vec<_>>()
        };
        let (air, extra_temperatures) = (reader.get(&AIR), slots(EXTRA, EXTRA_SOCKET, 16, 4));
        let humid: Vec<_> = (1..=16).map(|channel| reader.at(channel).get(&HYGROMETER)).collect();
        let has_hygrometer = |slot: &Slot| humid[slot.channel - 1];
        Self {
            air,
            wind: reader.get(&WIND),
            rain: reader.get(&RAIN),
            solar: reader.given(&SOLAR).unwrap_or(air),
            uv: reader.given(&UV).unwrap_or(air),
            extra_humidities: extra_temperatures.iter().copied().filter(has_hygrometer).collect(),
            extra_temperatures,
            soil_temperatures: slots(SOIL, SOIL_SOCKET, 16, 4),
            soil_moistures: slots(MOISTURE, MOISTURE_SOCKET, 16, 4),
            leaf_wetnesses: slots(LEAF, LEAF_SOCKET, 8, 2),
        }
    }
}
