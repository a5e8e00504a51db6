//! The data in a gateway's answers. Live data is a run of items, each a byte that says what it is
//! and then a big-endian number, in metric units.

use super::Packet;
use super::battery::Battery::{self, *};
use super::frame::Command;
use crate::weather::Quantity::{self, *};
use crate::weather::{Fact, Facts, Sensor};

/// How a number is written.
#[derive(Clone, Copy)]
enum Number {
    /// Two bytes with a sign, in tenths.
    Celsius,
    /// So many bytes.
    Tenths(usize),
    Whole(usize),
}
use Number::*;

impl Number {
    fn length(self) -> usize {
        match self {
            Celsius => 2,
            Tenths(length) | Whole(length) => length,
        }
    }

    /// A lost sensor has all ones, or the largest signed number.
    fn read(self, bytes: &[u8]) -> Option<f64> {
        let bytes = bytes.get(..self.length())?;
        let raw = bytes.iter().fold(0, |all, byte| all << 8 | u32::from(*byte));
        let is_lost = bytes.iter().all(|byte| *byte == 0xFF);
        match self {
            Celsius => (raw != 0x7FFF).then(|| f64::from(raw as u16 as i16) / 10.0),
            Tenths(_) => (!is_lost).then(|| f64::from(raw) / 10.0),
            Whole(_) => (!is_lost).then(|| f64::from(raw)),
        }
    }
}

enum Item {
    Value(Sensor, Number),
    Piezo(Quantity, Number),
    /// A WN34, with a byte for its battery after its temperature.
    Probe(u8),
    /// A WH45 or WH46: so many of `AIR_QUALITY`, and a byte for its battery.
    AirQuality(usize),
    StrikeDistance,
    StrikeTime,
    FreeMemory,
    /// So many bytes that we have no use for.
    Unused(usize),
}

const AIR_QUALITY: [(Quantity, Number); 12] = [
    (Co2Temperature, Celsius),
    (Co2Humidity, Whole(1)),
    (Co2Pm10, Tenths(2)),
    (Co2Pm10Day, Tenths(2)),
    (Co2Pm25, Tenths(2)),
    (Co2Pm25Day, Tenths(2)),
    (Co2, Whole(2)),
    (Co2Day, Whole(2)),
    (Co2Pm1, Tenths(2)),
    (Co2Pm1Day, Tenths(2)),
    (Co2Pm4, Tenths(2)),
    (Co2Pm4Day, Tenths(2)),
];

fn item(code: u8, command: Command) -> Option<Item> {
    let one = |quantity: Quantity, number| Item::Value(quantity.into(), number);
    let nth =
        |quantity, index: u8, number| Item::Value(Sensor { quantity, channel: index + 1 }, number);
    // The day's and week's rain are wider in the newer command.
    let width = if command == Command::Rain { 4 } else { 2 };
    Some(match code {
        0x01 => one(IndoorTemperature, Celsius),
        0x02 => one(Temperature, Celsius),
        0x03 => one(DewPoint, Celsius),
        0x04 => one(WindChill, Celsius),
        0x06 => one(IndoorHumidity, Whole(1)),
        0x07 => one(Humidity, Whole(1)),
        0x08 => one(StationPressure, Tenths(2)),
        0x09 => one(Pressure, Tenths(2)),
        0x0A => one(WindBearing, Whole(2)),
        0x0B => one(WindSpeed, Tenths(2)),
        0x0C => one(WindLatest, Tenths(2)),
        0x0D => one(StormRain, Tenths(2)),
        0x0E => one(RainRate, Tenths(2)),
        0x10 => one(DayRainCounter, Tenths(width)),
        0x11 => one(WeekRainCounter, Tenths(width)),
        0x12 => one(MonthRainCounter, Tenths(4)),
        0x13 => one(RainCounter, Tenths(4)),
        0x14 => one(SecondRainCounter, Tenths(4)),
        0x15 => one(Light, Tenths(4)),
        0x17 => one(Uv, Whole(1)),
        0x19 => one(DayGust, Tenths(2)),
        0x1A..=0x21 => nth(ExtraTemperature, code - 0x1A, Celsius),
        0x22..=0x29 => nth(ExtraHumidity, code - 0x22, Whole(1)),
        0x2A => one(Pm25, Tenths(2)),
        0x2B..=0x4A if code % 2 == 1 => nth(SoilTemperature, (code - 0x2B) / 2, Celsius),
        0x2B..=0x4A => nth(SoilMoisture, (code - 0x2C) / 2, Whole(1)),
        0x4D..=0x50 => nth(Pm25Day, code - 0x4D, Tenths(2)),
        0x51..=0x53 => nth(Pm25, code - 0x50, Tenths(2)),
        0x58..=0x5B => nth(Leak, code - 0x58, Whole(1)),
        0x60 => Item::StrikeDistance,
        0x61 => Item::StrikeTime,
        0x62 => one(LightningStrikes, Whole(4)),
        0x63..=0x6A => Item::Probe(code - 0x62),
        0x6B => Item::AirQuality(12),
        0x6C => Item::FreeMemory,
        0x70 => Item::AirQuality(8),
        0x72..=0x79 => nth(LeafWetness, code - 0x72, Whole(1)),
        0x80 => Item::Piezo(RainRate, Tenths(2)),
        0x81 => Item::Piezo(StormRain, Tenths(2)),
        0x83 => Item::Piezo(DayRainCounter, Tenths(4)),
        0x84 => Item::Piezo(WeekRainCounter, Tenths(4)),
        0x85 => Item::Piezo(MonthRainCounter, Tenths(4)),
        0x86 => Item::Piezo(RainCounter, Tenths(4)),
        0x7A | 0x7B => Item::Unused(1),
        0x05 | 0x0F | 0x16 | 0x82 => Item::Unused(2),
        0x88 => Item::Unused(3),
        0x18 => Item::Unused(6),
        0x4C => Item::Unused(16),
        0x87 => Item::Unused(20),
        _ => return None,
    })
}

/// Adds the items of a `LiveData` or `Rain` answer. Items do not state their lengths, so an
/// unknown one ends the reading, and its code is returned.
pub fn decode(mut data: &[u8], command: Command, packet: &mut Packet) -> Option<u8> {
    let (mut strike_time, mut strike_distance, mut unknown) = (None, None, None);
    while let Some(code) = data.split_off_first() {
        let mut next = |number: Number| {
            let (bytes, rest) = data.split_at(number.length().min(data.len()));
            data = rest;
            number.read(bytes)
        };
        let mut unused = 0;
        match item(*code, command) {
            Some(Item::Value(sensor, number)) => packet.values.set(sensor, next(number)),
            Some(Item::Piezo(quantity, number)) => packet.piezo.set(quantity, next(number)),
            Some(Item::Probe(channel)) => {
                packet.values.set(Sensor { quantity: UserTemperature, channel }, next(Celsius));
                unused = 1;
            }
            Some(Item::AirQuality(count)) => {
                for (quantity, number) in AIR_QUALITY.into_iter().take(count) {
                    packet.values.set(quantity, next(number));
                }
                unused = 1;
            }
            Some(Item::StrikeDistance) => strike_distance = next(Whole(1)),
            Some(Item::StrikeTime) => strike_time = next(Whole(4)),
            Some(Item::FreeMemory) => {
                packet.facts.set(Fact::FreeMemory, next(Whole(4)).unwrap_or_default());
            }
            Some(Item::Unused(length)) => unused = length,
            None => (unknown, unused) = (Some(*code), usize::MAX),
        }
        data = data.get(unused..).unwrap_or_default();
    }
    packet.set_last_strike(strike_time, strike_distance);
    unknown
}

/// A sensor's name, its kind of battery, and what its battery's byte is multiplied by.
pub fn sensor(code: u8) -> Option<(String, Battery, f64)> {
    let (model, first, battery, scale) = match code {
        0 => ("WH65", None, Flag, 1.0),
        1 => ("WH68", None, OneCell, 0.02),
        2 => ("WS80", None, TwoCells, 0.02),
        3 => ("WH40", None, OneCell, 0.1),
        4 => ("WH25", None, Flag, 1.0),
        5 => ("WH26", None, Flag, 1.0),
        6..=13 => ("WH31", Some(6), Flag, 1.0),
        14..=21 => ("WH51", Some(14), OneCell, 0.1),
        22..=25 => ("WH41", Some(22), Level, 1.0),
        26 => ("WH57", None, Level, 1.0),
        27..=30 => ("WH55", Some(27), Level, 1.0),
        31..=38 => ("WH34", Some(31), OneCell, 0.02),
        39 => ("WH45", None, Level, 1.0),
        40..=47 => ("WH35", Some(40), OneCell, 0.02),
        48 => ("WS90", None, TwoCells, 0.02),
        49 => ("WS85", None, TwoCells, 0.02),
        // Channels 9 to 16.
        58..=65 => ("WH51", Some(50), OneCell, 0.1),
        66..=69 => ("WH54", Some(66), Level, 1.0),
        70 => ("WN20", None, Level, 1.0),
        71 => ("WN38", None, Level, 1.0),
        _ => return None,
    };
    let name = first.map_or(model.to_owned(), |first| format!("{model}CH{}", code - first + 1));
    Some((name, battery, scale))
}

/// The batteries and signals in a `Sensors` answer: for each sensor a code, four bytes of
/// identity, a battery and a signal from 0 to 4.
pub fn sensors(data: &[u8]) -> Facts {
    let (mut low, mut signals) = (Vec::new(), Vec::new());
    for [code, identity @ .., charge, signal] in data.as_chunks::<7>().0.iter().copied() {
        // The two highest identities are "switched off" and "searching".
        let is_paired = u32::from_be_bytes(identity) < u32::MAX - 1;
        let Some((name, battery, scale)) = sensor(code).filter(|_| is_paired) else { continue };
        // A newer WH40 counts in hundredths of a volt.
        let scale = if code == 3 && charge > 20 { 0.01 } else { scale };
        signals.push(format!("{name}={signal}"));
        if signal > 0 && battery.is_low(f64::from(charge) * scale) {
            low.push(name);
        }
    }
    let mut facts = Facts::default();
    facts.set(Fact::LowBatteries, low.join(","));
    facts.set(Fact::SensorReception, signals.join(","));
    facts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::weather::Values;

    #[test]
    fn items_are_read_up_to_an_unknown_one() {
        let data: [&[u8]; 8] = [
            &[0x02, 0xFF, 0xFF],
            &[0x10, 0, 9],
            &[0x2E, 40],
            &[0x64, 0, 200, 75],
            &[0x07, 0xFF],
            &[0x70, 0, 215, 50, 0, 61, 0, 78, 0, 49, 0, 75, 1, 199, 1, 217, 6],
            &[0x60, 12, 0x61, 0x60, 0, 0, 0],
            &[0x71, 0x06, 50],
        ];
        let mut packet = Packet::default();
        assert_eq!(decode(&data.concat(), Command::LiveData, &mut packet), Some(0x71));
        let get = |name| packet.values.get(Sensor::named(name).unwrap());
        let names = ["temperature", "soil_moisture_2", "user_temperature_2", "co2", "co2_pm25"];
        assert_eq!(names.map(get), [-0.1, 40.0, 20.0, 455.0, 4.9].map(Some));
        assert_eq!(["humidity", "indoor_humidity"].map(get), [None, None]);
        assert_eq!(get("lightning_distance"), Some(12.0));
    }

    #[test]
    fn the_rain_answer_has_wider_totals() {
        let mut packet = Packet::default();
        decode(&[0x10, 0, 0, 0, 9, 0x83, 0, 0, 0, 9, 0x86, 0, 0, 1, 0], Command::Rain, &mut packet);
        assert_eq!(packet.piezo, Values::from_iter([(RainCounter, 25.6), (DayRainCounter, 0.9)]));
        assert_eq!(packet.values, Values::from_iter([(DayRainCounter, 0.9)]));
    }

    #[test]
    fn batteries_of_paired_sensors() {
        let data =
            [[0, 0, 0, 0, 9, 0, 4], [15, 0, 0, 0, 7, 12, 3], [26, 0xFF, 0xFF, 0xFF, 0xFE, 0, 0]];
        let facts = sensors(data.as_flattened());
        assert_eq!(facts.get(Fact::LowBatteries), Some("WH51CH2"));
        assert_eq!(facts.get(Fact::SensorReception), Some("WH65=4,WH51CH2=3"));
    }
}
