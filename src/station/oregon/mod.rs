//! Oregon Scientific's consoles, which pass on each sensor's packets as they come.

pub(super) mod wmr100;
pub(super) mod wmr200;
pub(super) mod wmr928;

use std::collections::BTreeSet;

use super::outlet::Outlet;
use crate::config::settings;
use crate::time::Timestamp;
use crate::units::Unit;
use crate::weather::Quantity::*;
use crate::weather::{Fact, Reading, Values};

/// The USB identity that the WMR100 and the WMR200 share.
pub const USB: (u16, u16) = (0x0FDE, 0xCA01);
/// Makes either start talking.
const RESET: [u8; 8] = [0x20, 0, 0x08, 0x01, 0, 0, 0, 0];
/// Seconds without a word after which a console is lost. Each sends something every minute.
const SILENCE: u32 = 150;
const SILENT: &str = "the console has gone silent; try plugging it in again";
/// Seconds without the outdoor thermometer, which sends each minute, that are lost contact.
const LOST: f64 = 300.0;
const FORECASTS: [&str; 7] =
    ["Partly Cloudy", "Rainy", "Cloudy", "Sunny", "Clear", "Snowy", "Partly Cloudy"];

settings! {
    pub SETTINGS;
    ["Station", Station, "Oregon Scientific"]
    /// The channel of the thermometer that is outdoors. The others are extra sensors.
    USB_OUTDOORS: u8 = "WMR200TempChannel", "Outdoor channel", whole(0, 10).default("1").when("", "Type", &["8", "9"]);
    /// The channel of an extra thermometer to use as the outdoor one. 0 is the usual outdoor sensor.
    SERIAL_OUTDOORS: u8 = "WMR928TempChannel", "Outdoor channel", whole(0, 3).default("0").when("", "Type", &["2"]);
}

#[derive(Debug, Default, PartialEq)]
pub struct Packet {
    values: Values,
    forecast: Option<&'static str>,
    /// Sensors, and whether each one's battery is low.
    batteries: Vec<(String, bool)>,
}

impl Packet {
    /// A thermometer of a WMR100 or WMR200. Channel 0 is the console.
    fn set_air(&mut self, channel: u8, outdoor_channel: u8, warmth: f64, humidity: Option<u8>) {
        let (values, humidity) =
            (&mut self.values, humidity.filter(|it| (1..=100).contains(it)).map(f64::from));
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
    }

    /// Their wind: a point of the compass, a byte, and two speeds of twelve bits.
    fn set_wind(&mut self, bytes: &[u8]) {
        self.values.set(WindBearing, super::usb::bearing(bytes[0] & 15));
        self.values.set(WindLatest, twelve_bits(&bytes[2..]) / 10.0);
        self.values.set(WindSpeed, f64::from(u16::from_le_bytes([bytes[3], bytes[4]]) >> 4) / 10.0);
    }

    /// Their rain, in hundredths of an inch: the rate, the hour's, the day's and the total.
    fn set_rain(&mut self, bytes: &[u8]) {
        let rain = |at: usize| {
            Unit::Inch.to_base(f64::from(u16::from_le_bytes([bytes[at], bytes[at + 1]])) / 100.0)
        };
        // The gauge shows a rate that is past its range as 9,999 mm.
        self.values.set(RainRate, Some(rain(0)).filter(|rate| *rate < 9900.0));
        self.values.set(RainCounter, rain(6));
    }

    fn set_pressure(&mut self, bytes: &[u8]) {
        self.values.set(StationPressure, twelve_bits(bytes));
        self.values.set(Pressure, twelve_bits(&bytes[2..]));
        self.forecast = FORECASTS.get(usize::from(bytes[1] >> 4)).copied();
    }
}

fn twelve_bits(bytes: &[u8]) -> f64 {
    f64::from(u16::from_le_bytes([bytes[0], bytes[1] & 15]))
}

/// Makes readings of a console's live packets.
struct Listener {
    low: BTreeSet<String>,
    /// When the outdoor thermometer was last heard.
    outdoors: Timestamp,
}

impl Listener {
    fn new(outlet: &Outlet) -> Self {
        Self { low: BTreeSet::new(), outdoors: outlet.now() }
    }

    /// `None` is a damaged packet.
    fn hear(&mut self, packet: Option<Packet>, outlet: &mut Outlet) {
        let Some(Packet { values, forecast, batteries }) = packet else {
            return outlet.bad_packet();
        };
        let mut reading = Reading { values, ..Reading::new(outlet.now()) };
        if reading.values.get(Temperature).is_some() {
            self.outdoors = reading.time;
        }
        for (sender, is_low) in batteries {
            self.low.remove(&sender);
            self.low.extend(is_low.then_some(sender));
        }
        let facts = &mut reading.facts;
        facts.set(Fact::LowBatteries, self.low.iter().cloned().collect::<Vec<_>>().join(","));
        facts.set(Fact::ContactLost, u8::from(reading.time.since(self.outdoors) > LOST));
        forecast.into_iter().for_each(|words| facts.set(Fact::Forecast, words));
        outlet.send(reading);
    }
}
