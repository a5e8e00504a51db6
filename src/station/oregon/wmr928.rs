//! Oregon Scientific's WMR928, WMR918 and WMR968, on a serial port.

use std::io::Read;
use std::time::Duration;

use super::{Listener, Packet, SERIAL_OUTDOORS, SILENCE};
use crate::error::{Context, Error, Result};
use crate::station::davis::options::SERIAL_PORT;
use crate::station::driver::{Driver, Needs, StationType};
use crate::station::outlet::Outlet;
use crate::station::{net, serial};
use crate::weather::Quantity::*;

const WIND: u8 = 0;
const RAIN: u8 = 1;
const EXTRA_AIR: u8 = 2;
const OUTDOOR_AIR: u8 = 3;
const EXTRA_THERMOMETER: u8 = 4;
const INDOORS: u8 = 5;
const NEWER_INDOORS: u8 = 6;
const MINUTE: u8 = 14;
const CLOCK: u8 = 15;

pub const WMR928: StationType = StationType {
    number: 2,
    name: "Oregon Scientific WMR928",
    settings: super::SETTINGS,
    needs: Needs::Settings(&[SERIAL_PORT.row]),
    open: |reader| {
        Box::new(Wmr928 { port: reader.get(&SERIAL_PORT), channel: reader.get(&SERIAL_OUTDOORS) })
    },
    history: |_| Vec::new(),
};

/// Finds packets in the console's stream: `FF FF`, a type, data and a sum.
#[derive(Default)]
pub struct Framer(pub Vec<u8>);

impl Framer {
    /// The next packet, `Some(None)` for a damaged one, or `None` when more bytes are needed.
    pub fn take(&mut self, outdoor_channel: u8) -> Option<Option<Packet>> {
        let start = self.0.windows(3).position(|it| it[..2] == [0xFF, 0xFF] && it[2] != 0xFF);
        self.0.drain(..start.unwrap_or(self.0.len().saturating_sub(2)));
        let length = match *self.0.get(2)? {
            WIND => 11,
            RAIN => 16,
            EXTRA_AIR | OUTDOOR_AIR | CLOCK => 9,
            EXTRA_THERMOMETER => 7,
            INDOORS => 13,
            NEWER_INDOORS => 14,
            MINUTE => 5,
            _ => 3,
        };
        let (stated, body) = self.0.get(..length)?.split_last()?;
        let is_sound =
            length > 3 && body.iter().fold(0_u8, |sum, byte| sum.wrapping_add(*byte)) == *stated;
        let packet = is_sound.then(|| decode(body[2], &body[3..], outdoor_channel));
        self.0.drain(..if is_sound { length } else { 2 });
        Some(packet)
    }
}

/// The data is half-bytes, lowest first. Most are decimal digits.
fn decode(kind: u8, data: &[u8], outdoor_channel: u8) -> Packet {
    let halves: Vec<_> = data.iter().flat_map(|byte| [byte & 15, byte >> 4]).collect();
    let digits = |from: usize, count: usize| {
        let digit = |all: f64, it: &u8| (*it < 10).then(|| all * 10.0 + f64::from(*it));
        halves.get(from..from + count)?.iter().rev().try_fold(0.0, digit)
    };
    let tenths = |from, count| digits(from, count).map(|it| it / 10.0);
    // Above the digits are the hundreds, a mark for "out of range", and the sign.
    let warmth = || {
        let size = tenths(2, 3).filter(|_| halves[5] & 4 == 0)? + f64::from(halves[5] & 3) * 100.0;
        Some(if halves[5] & 8 == 0 { size } else { -size })
    };
    let (mut packet, humidity) = (Packet::default(), digits(6, 2).filter(|it| *it > 0.0));
    let values = &mut packet.values;
    let sender = match kind {
        WIND => {
            values.set(WindBearing, digits(2, 3).map(|it| if it == 0.0 { 360.0 } else { it }));
            values.set(WindLatest, tenths(5, 3));
            values.set(WindSpeed, tenths(8, 3));
            "Wind".to_owned()
        }
        RAIN => {
            values.set(RainRate, digits(2, 3));
            values.set(RainCounter, tenths(5, 5));
            "Rain".to_owned()
        }
        EXTRA_AIR | OUTDOOR_AIR | EXTRA_THERMOMETER => {
            // Channels 1, 2 and 3 are a bit each.
            let channel =
                if kind == OUTDOOR_AIR { 0 } else { (halves[0] | 16).trailing_zeros() as u8 + 1 };
            if channel == outdoor_channel {
                values.set(Temperature, warmth());
                values.set(Humidity, humidity);
            }
            values.set_channel(ExtraTemperature, channel.into(), warmth());
            values.set_channel(ExtraHumidity, channel.into(), humidity);
            format!("Channel {channel}")
        }
        INDOORS | NEWER_INDOORS => {
            values.set(IndoorTemperature, warmth());
            values.set(IndoorHumidity, humidity);
            // The barometer counts from a base, and the owner's correction has that base in it.
            let (count, base, forecast, correction) = match kind {
                INDOORS => (
                    f64::from(data[5]),
                    795.0,
                    halves[12],
                    tenths(14, 4).map(|it| if it < 400.0 { it + 1000.0 } else { it }),
                ),
                _ => (
                    f64::from(data[5]) + f64::from(halves[12] & 1) * 256.0,
                    600.0,
                    halves[13],
                    tenths(15, 5),
                ),
            };
            values.set(StationPressure, count + base);
            values.set(Pressure, correction.map(|it| count + it));
            let words = [(2, "Cloudy"), (3, "Rainy"), (6, "Partly Cloudy"), (12, "Sunny")];
            packet.forecast =
                words.iter().find(|(code, _)| *code == forecast).map(|(_, words)| *words);
            "Indoor".to_owned()
        }
        _ => {
            packet.batteries.push(("Console".to_owned(), halves[1] & 8 != 0));
            return packet;
        }
    };
    packet.batteries.push((sender, halves[1] & 4 != 0));
    packet
}

struct Wmr928 {
    port: String,
    channel: u8,
}

impl Driver for Wmr928 {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        outlet.caught_up();
        let mut port = serial::open(&self.port, 9600, "[Station] ComportName")?;
        serial::raise_lines(port.as_mut());
        let lost = format!("the connection to {} was lost", self.port);
        port.set_timeout(Duration::from_secs(1)).context(&lost)?;
        let (mut framer, mut listener, mut silent) = (Framer::default(), Listener::new(outlet), 0);
        let mut buffer = [0; 64];
        while outlet.is_open() {
            match port.read(&mut buffer) {
                Ok(0) => return Err(Error::new(lost)),
                Ok(count) => framer.0.extend(&buffer[..count]),
                Err(cause) if net::is_timeout(&cause) => {}
                Err(cause) => return Err(cause).context(lost),
            }
            silent += 1;
            while let Some(packet) = framer.take(self.channel) {
                silent = if packet.is_some() { 0 } else { silent };
                listener.hear(packet, outlet);
            }
            if silent >= SILENCE {
                return Err(Error::new(format_args!(
                    "no WMR928 is heard on {}; check the cable and [Station] ComportName",
                    self.port
                )));
            }
        }
        Ok(())
    }
}
