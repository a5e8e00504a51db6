//! Oregon Scientific's WMR100, WMR88 and WMRS200.

use super::{Listener, Packet, RESET, SILENCE, SILENT, USB, USB_OUTDOORS};
use crate::error::{Error, Result};
use crate::station::driver::{Driver, Needs, StationType};
use crate::station::outlet::Outlet;
use crate::station::usb::{Hid, open, temperature};
use crate::weather::Quantity::Uv;

const RAIN: u8 = 0x41;
const AIR: u8 = 0x42;
const POND: u8 = 0x44;
const BAROMETER: u8 = 0x46;
const UV: u8 = 0x47;
const WIND: u8 = 0x48;
const CLOCK: u8 = 0x60;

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
    let sender = match body[1] {
        AIR | POND => {
            let (channel, warmth) = (body[2] & 15, temperature(body[3], body[4] & 0x8F));
            packet.set_air(channel, outdoor_channel, warmth, body.get(5).copied());
            Some(format!("Channel {channel}"))
        }
        WIND => {
            packet.set_wind(&body[2..]);
            Some("Wind".to_owned())
        }
        RAIN => {
            packet.set_rain(&body[2..]);
            Some("Rain".to_owned())
        }
        UV => {
            packet.values.set(Uv, f64::from(body[3]));
            Some("UV".to_owned())
        }
        BAROMETER => {
            packet.set_pressure(&body[2..]);
            None
        }
        _ => Some("Console".to_owned()),
    };
    packet.batteries.extend(sender.map(|name| (name, body[0] & 0x40 != 0)));
    packet
}

pub const WMR100: StationType = StationType {
    number: 8,
    name: "Oregon Scientific WMR100",
    settings: super::SETTINGS,
    needs: Needs::Nothing,
    open: |reader| Box::new(Oregon(reader.get(&USB_OUTDOORS))),
    history: |_| Vec::new(),
};

/// The channel that is outdoors.
struct Oregon(u8);

impl Driver for Oregon {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        outlet.caught_up();
        listen(open(USB.0, USB.1)?.as_mut(), self.0, outlet)
    }
}

pub fn listen(console: &mut dyn Hid, channel: u8, outlet: &mut Outlet) -> Result<()> {
    console.write(RESET)?;
    let (mut framer, mut listener, mut silent) = (Framer::default(), Listener::new(outlet), 0);
    while outlet.is_open() {
        let Some(report) = console.read()? else {
            silent += 1;
            if silent == SILENCE {
                return Err(Error::new(SILENT));
            }
            continue;
        };
        silent = 0;
        framer.push(report);
        while let Some(packet) = framer.take(channel) {
            listener.hear(packet, outlet);
        }
    }
    Ok(())
}
