//! LOOP and LOOP2 packets: the console's present readings.

use super::crc;
use super::fields::Fields;
use super::setup::Hardware;
use crate::time::Date;
use crate::units::Unit;
use crate::weather::Quantity::*;
use crate::weather::{Fact, Facts, Values};

pub const LENGTH: usize = 99;
/// Volts under which the console's three cells are nearly spent.
const LOW_CONSOLE: f64 = 3.5;

#[derive(Debug, Default, PartialEq)]
pub struct Packet {
    /// `Evapotranspiration` is the total of the console's day.
    pub values: Values,
    pub facts: Facts,
    pub is_loop2: bool,
    pub storm_start: Option<Date>,
    pub forecast_rule: Option<u8>,
}

/// Finds packets in a stream of bytes, whatever noise lies between them.
#[derive(Default)]
pub struct Framer(Vec<u8>);

impl Framer {
    pub fn push(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    /// The next packet, `Some(None)` for a damaged one, or `None` when more bytes are needed.
    pub fn take(&mut self, hardware: Hardware) -> Option<Option<Packet>> {
        let start = self.0.windows(3).position(|three| three == b"LOO");
        self.0.drain(..start.unwrap_or(self.0.len().saturating_sub(2)));
        let packet = decode(self.0.first_chunk()?, hardware);
        // A packet that lost bytes has the start of the next one inside it.
        self.0.drain(..if packet.is_some() { LENGTH } else { 1 });
        Some(packet)
    }
}

fn decode(bytes: &[u8; LENGTH], hardware: Hardware) -> Option<Packet> {
    if !crc::is_sound(bytes) || bytes[4] > 1 {
        return None;
    }
    let fields = Fields(bytes);
    let mut packet = Packet { is_loop2: bytes[4] == 1, ..Packet::default() };
    let values = &mut packet.values;
    values.set(Pressure, fields.pressure(7));
    values.set(IndoorTemperature, fields.temperature(9));
    values.set(IndoorHumidity, fields.humidity(11));
    values.set(Temperature, fields.temperature(12));
    values.set(WindBearing, fields.word(16).filter(|degrees| (1.0..=360.0).contains(degrees)));
    values.set(Humidity, fields.humidity(33));
    values.set(RainRate, fields.rain(41, hardware.bucket));
    values.set(Uv, fields.uv(43));
    values.set(Solar, fields.word(44));
    values.set(StormRain, fields.rain(46, hardware.bucket));
    values.set(Evapotranspiration, fields.word(56).map(|raw| Unit::Inch.to_base(raw / 1000.0)));
    let lost = [Temperature, Humidity, WindBearing].iter().all(|kind| values.get(*kind).is_none());
    // The console puts 0 for a wind that it cannot hear.
    values.set(WindLatest, fields.wind(14).filter(|speed| !lost || *speed > 0.0));
    packet.facts.set(Fact::ContactLost, u8::from(lost));
    packet.storm_start = fields.raw(48).and_then(|raw| {
        Date::from_ymd_opt(
            2000 + i32::from(raw & 0x7F),
            (raw >> 12).into(),
            ((raw >> 7) & 31).into(),
        )
    });
    if packet.is_loop2 {
        second(fields, &mut packet.values);
    } else {
        first(bytes, hardware, &mut packet);
    }
    Some(packet)
}

fn first(bytes: &[u8; LENGTH], hardware: Hardware, packet: &mut Packet) {
    let (fields, values) = (Fields(bytes), &mut packet.values);
    values.set(WindSpeed, fields.wind(15));
    values.set(DayRainCounter, fields.rain(50, hardware.bucket));
    values.set(MonthRainCounter, fields.rain(52, hardware.bucket));
    values.set(RainCounter, fields.rain(54, hardware.bucket));
    if !hardware.is_vue {
        // Leaf wetnesses 3 and 4 have bytes, but no console fills them.
        let runs = [
            (ExtraTemperature, 18, 7),
            (SoilTemperature, 25, 4),
            (LeafTemperature, 29, 4),
            (ExtraHumidity, 34, 7),
            (SoilMoisture, 62, 4),
            (LeafWetness, 66, 2),
        ];
        fields.extras(values, &runs);
    }
    let volts = fields.word(87).map(|raw| (raw * 300.0 / 512.0).floor() / 100.0);
    values.set(ConsoleBattery, volts);
    let is_low = |transmitter: &u8| bytes[86] & (1 << (transmitter - 1)) != 0;
    note_batteries(&mut packet.facts, is_low, volts.is_some_and(|volts| volts <= LOW_CONSOLE));
    packet.forecast_rule = Some(bytes[90]);
}

/// Sets the facts about the batteries of transmitters 1 to 8 and of the console.
pub fn note_batteries(facts: &mut Facts, is_low: impl Fn(&u8) -> bool, console_is_low: bool) {
    let state = |number| format!("{number}-{}", if is_low(&number) { "LOW" } else { "ok" });
    facts.set(Fact::TransmitterBatteries, (1..=8).map(state).collect::<Vec<_>>().join(" "));
    let console = console_is_low.then(|| "Console".to_owned());
    let transmitters = (1..=8).filter(is_low).map(|number| format!("Transmitter {number}"));
    facts.set(
        Fact::LowBatteries,
        console.into_iter().chain(transmitters).collect::<Vec<_>>().join(","),
    );
}

/// The dew point, heat index and wind chill here are in whole degrees, so ours are finer.
fn second(fields: Fields, values: &mut Values) {
    let speed = |mph| Unit::MilesPerHour.to_base(mph);
    values.set(WindSpeed, fields.word(18).map(|tenths| speed(tenths / 10.0)));
    // Davis's document says tenths; consoles send whole miles an hour.
    values.set(WindGust, fields.word(22).filter(|mph| *mph < 255.0).map(speed));
    let thsw = fields.signed(39).filter(|degrees| *degrees != 255.0);
    values.set(Thsw, thsw.map(|degrees| Unit::Fahrenheit.to_base(degrees)));
    values.set(StationPressure, fields.pressure(67));
    values.set(Altimeter, fields.pressure(69));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::station::davis::fields::Bucket;

    const PRO2: Hardware = Hardware { bucket: Bucket::FifthMillimetre, is_vue: false };

    /// A packet with dashes for everything but the given bytes.
    fn packet(kind: u8, changes: &[(usize, &[u8])]) -> Vec<u8> {
        let mut bytes = [0xFF; LENGTH - 2];
        bytes[..5].copy_from_slice(&[b'L', b'O', b'O', 0, kind]);
        let dashes: [(usize, &[u8]); 5] =
            [(7, &[0, 0]), (10, &[0x7F]), (13, &[0x7F, 0]), (39, &[0xFF, 0xFF]), (86, &[0])];
        for (at, new) in dashes.iter().chain(changes) {
            bytes[*at..][..new.len()].copy_from_slice(new);
        }
        crc::sealed(&bytes)
    }

    fn decoded(bytes: &[u8], hardware: Hardware) -> Packet {
        decode(bytes.try_into().unwrap(), hardware).unwrap()
    }

    #[test]
    fn dashes_are_absent_and_mean_lost_contact() {
        for bytes in [packet(0, &[]), packet(1, &[(39, &[0xFF, 0]), (22, &[0xFF, 0])])] {
            let packet = decoded(&bytes, PRO2);
            assert_eq!(packet.values, Values::new());
            assert_eq!(
                (packet.facts.get(Fact::ContactLost), packet.storm_start),
                (Some("1"), None)
            );
        }
    }

    #[test]
    fn rain_follows_the_collector_and_a_vue_has_no_extra_sensors() {
        let bytes = packet(0, &[(54, &[100, 0]), (19, &[122]), (12, &[0xFF, 0xFF])]);
        let vue = decoded(&bytes, Hardware { bucket: Bucket::HundredthInch, is_vue: true }).values;
        let pro = decoded(&bytes, PRO2).values;
        assert_eq!((pro.get(RainCounter), vue.get(RainCounter)), (Some(20.0), Some(25.4)));
        let extra = ExtraTemperature.channel(2).unwrap();
        assert_eq!((pro.get(extra), vue.get(extra)), (Some(0.0), None));
        // -0.1 °F has the bytes that mean dashes elsewhere.
        assert!((pro.get(Temperature).unwrap() + 17.83).abs() < 0.01);
    }

    #[test]
    fn batteries_and_the_storm() {
        let packet = decoded(&packet(0, &[(86, &[0b100, 0x30, 2]), (48, &[0x10, 0x51])]), PRO2);
        assert_eq!(packet.facts.get(Fact::LowBatteries), Some("Console,Transmitter 3"));
        assert!(
            packet.facts.get(Fact::TransmitterBatteries).unwrap().starts_with("1-ok 2-ok 3-LOW")
        );
        assert_eq!(packet.storm_start, Date::from_ymd_opt(2016, 5, 2));
    }

    #[test]
    fn the_stream_resynchronises_after_noise_and_lost_bytes() {
        let good = packet(0, &[(33, &[80])]);
        let mut framer = Framer::default();
        let mut found = Vec::new();
        for byte in [b"\x06LO", &good[..40], &good, &good].concat() {
            framer.push(&[byte]);
            found.extend(framer.take(PRO2).map(|packet| packet.is_some()));
        }
        assert_eq!(found, [false, true, true]);
    }
}
