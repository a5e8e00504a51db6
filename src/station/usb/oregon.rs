//! Oregon Scientific's WMR100, WMR88 and WMRS200, which pass on each sensor's packets as they come.

use std::collections::BTreeSet;

use super::{Hid, bearing, open, temperature};
use crate::config::settings;
use crate::error::{Error, Result};
use crate::station::driver::{Driver, Needs, StationType};
use crate::station::outlet::Outlet;
use crate::units::Unit;
use crate::weather::Quantity::*;
use crate::weather::{Fact, Reading, Values};

const VENDOR: u16 = 0x0FDE;
const PRODUCT: u16 = 0xCA01;
/// Makes the console start talking.
const RESET: [u8; 8] = [0x20, 0, 0x08, 0x01, 0, 0, 0, 0];
/// Seconds without a report after which the console is reset. It sends its clock each minute.
const SILENCE: u32 = 150;
/// Seconds without the outdoor thermometer, which sends each minute, that are lost contact.
const LOST: f64 = 300.0;

const RAIN: u8 = 0x41;
const AIR: u8 = 0x42;
const POND: u8 = 0x44;
const BAROMETER: u8 = 0x46;
const UV: u8 = 0x47;
const WIND: u8 = 0x48;
const CLOCK: u8 = 0x60;
const FORECASTS: [&str; 7] =
    ["Partly Cloudy", "Rainy", "Cloudy", "Sunny", "Clear", "Snowy", "Partly Cloudy"];

#[derive(Debug, Default, PartialEq)]
pub struct Packet {
    values: Values,
    forecast: Option<&'static str>,
    /// Its sender, and whether that one's battery is low.
    battery: Option<(String, bool)>,
}

/// Finds packets in the console's stream: `FF FF`, flags, a type, data and a sum.
#[derive(Default)]
pub struct Framer(Vec<u8>);

impl Framer {
    /// The first byte of a report says how many of the rest count.
    pub fn push(&mut self, [count, bytes @ ..]: [u8; 8]) {
        self.0.extend(bytes.iter().take(count.into()));
    }

    /// The next packet, `Some(None)` for a damaged one, or `None` when more bytes are needed.
    pub fn take(&mut self, outdoor_channel: u8) -> Option<Option<Packet>> {
        let start = self.0.windows(3).position(|it| it[..2] == [0xFF, 0xFF] && it[2] != 0xFF);
        self.0.drain(..start.unwrap_or(self.0.len().saturating_sub(2)));
        let length = match *self.0.get(3)? {
            RAIN => 17,
            AIR | CLOCK => 12,
            WIND => 11,
            BAROMETER => 8,
            POND => 7,
            UV => 6,
            _ => 2,
        };
        let (body, stated) = self.0.get(2..2 + length)?.split_last_chunk()?;
        let sum: u16 = body.iter().copied().map(u16::from).sum();
        let is_sound = !body.is_empty() && sum == u16::from_le_bytes(*stated);
        let packet = is_sound.then(|| decode(body, outdoor_channel));
        self.0.drain(..if is_sound { 2 + length } else { 2 });
        Some(packet)
    }
}

/// `body` has the length that its type calls for.
fn decode(body: &[u8], outdoor_channel: u8) -> Packet {
    let mut packet = Packet::default();
    let values = &mut packet.values;
    let twelve_bits = |at: usize| f64::from(u16::from_le_bytes([body[at], body[at + 1] & 15]));
    let rain = |at: usize| {
        Unit::Inch.to_base(f64::from(u16::from_le_bytes([body[at], body[at + 1]])) / 100.0)
    };
    let sender = match body[1] {
        AIR | POND => {
            let channel = body[2] & 15;
            let warmth = temperature(body[3], body[4] & 0x8F);
            let humidity =
                body.get(5).map(|it| f64::from(*it)).filter(|it| (1.0..=100.0).contains(it));
            if channel == outdoor_channel {
                values.set(Temperature, warmth);
                values.set(Humidity, humidity);
            } else if channel == 0 {
                values.set(IndoorTemperature, warmth);
                values.set(IndoorHumidity, humidity);
            }
            // Cumulus lists channels from 2 as extra sensors, even the one that is outdoors.
            if channel > 1 || channel != outdoor_channel {
                values.set_channel(ExtraTemperature, channel.into(), warmth);
                values.set_channel(ExtraHumidity, channel.into(), humidity);
            }
            Some(format!("Channel {channel}"))
        }
        WIND => {
            values.set(WindBearing, bearing(body[2] & 15));
            values.set(WindLatest, twelve_bits(4) / 10.0);
            values.set(WindSpeed, f64::from(u16::from_le_bytes([body[5], body[6]]) >> 4) / 10.0);
            Some("Wind".to_owned())
        }
        RAIN => {
            // The gauge shows a rate that is past its range as 9,999 mm.
            values.set(RainRate, Some(rain(2)).filter(|rate| *rate < 9900.0));
            values.set(RainCounter, rain(8));
            Some("Rain".to_owned())
        }
        UV => {
            values.set(Uv, f64::from(body[3]));
            Some("UV".to_owned())
        }
        BAROMETER => {
            values.set(StationPressure, twelve_bits(2));
            values.set(Pressure, twelve_bits(4));
            packet.forecast = FORECASTS.get(usize::from(body[3] >> 4)).copied();
            None
        }
        _ => Some("Console".to_owned()),
    };
    packet.battery = sender.map(|name| (name, body[0] & 0x40 != 0));
    packet
}

settings! {
    SETTINGS;
    ["Station", Station, "Oregon Scientific", when("", "Type", &["8"])]
    /// The channel of the thermometer that is outdoors. The others are extra sensors.
    OUTDOORS: u8 = "WMR200TempChannel", "Outdoor channel", whole(0, 10).default("1");
}

pub const WMR100: StationType = StationType {
    number: 8,
    name: "Oregon Scientific WMR100",
    settings: SETTINGS,
    needs: Needs::Nothing,
    open: |reader| Box::new(Oregon(reader.get(&OUTDOORS))),
};

/// The channel that is outdoors.
struct Oregon(u8);

impl Driver for Oregon {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        outlet.caught_up();
        listen(open(VENDOR, PRODUCT)?.as_mut(), self.0, outlet)
    }
}

pub(super) fn listen(console: &mut dyn Hid, channel: u8, outlet: &mut Outlet) -> Result<()> {
    console.write(RESET)?;
    let (mut framer, mut low) = (Framer::default(), BTreeSet::new());
    let (mut silent, mut outdoors) = (0, outlet.now());
    while outlet.is_open() {
        let Some(report) = console.read()? else {
            silent += 1;
            if silent == SILENCE {
                return Err(Error::new("the console has gone silent; try plugging it in again"));
            }
            continue;
        };
        silent = 0;
        framer.push(report);
        while let Some(packet) = framer.take(channel) {
            let Some(Packet { values, forecast, battery }) = packet else {
                outlet.bad_packet();
                continue;
            };
            let mut reading = Reading { values, ..Reading::new(outlet.now()) };
            if reading.values.get(Temperature).is_some() {
                outdoors = reading.time;
            }
            if let Some((sender, is_low)) = battery {
                if is_low {
                    low.insert(sender)
                } else {
                    low.remove(&sender)
                };
            }
            let facts = &mut reading.facts;
            facts.set(Fact::LowBatteries, low.iter().cloned().collect::<Vec<_>>().join(","));
            facts.set(Fact::ContactLost, u8::from(reading.time.since(outdoors) > LOST));
            forecast.into_iter().for_each(|words| facts.set(Fact::Forecast, words));
            outlet.send(reading);
        }
    }
    Ok(())
}
