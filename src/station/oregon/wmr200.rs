//! Oregon Scientific's WMR200, which has a logger. It gives up each record once, oldest first, and
//! logs again whenever nothing asks it for live packets.

use super::{Listener, Packet, RESET, SILENCE, SILENT, USB, USB_OUTDOORS};
use crate::error::{Error, Result};
use crate::station::common::USE_LOGGER;
use crate::station::driver::{Driver, Needs, StationType};
use crate::station::history;
use crate::station::outlet::Outlet;
use crate::station::usb::{Hid, open, temperature};
use crate::time::{Date, LocalTime, MINUTE, Timestamp};
use crate::weather::Quantity::Uv;
use crate::weather::Reading;

// What the console is told.
const GO_LIVE: u8 = 0xD0;
const NEXT_RECORD: u8 = 0xDA;
const STOP: u8 = 0xDF;
// What it sends.
const HAS_RECORDS: u8 = 0xD1;
const RECORD: u8 = 0xD2;
const WIND: u8 = 0xD3;
const RAIN: u8 = 0xD4;
const UV: u8 = 0xD5;
const BAROMETER: u8 = 0xD6;
const AIR: u8 = 0xD7;
const STATUS: u8 = 0xD9;

/// Seconds between requests for live packets. It stops sending them 30 seconds after the last.
const HEARTBEAT: f64 = 20.0;
/// Seconds without a record after which the logger is taken to be empty.
const DRAINED: f64 = 15.0;

pub const WMR200: StationType = StationType {
    number: 9,
    name: "Oregon Scientific WMR200",
    settings: super::SETTINGS,
    needs: Needs::Nothing,
    open: |reader| {
        Box::new(Wmr200 { channel: reader.get(&USB_OUTDOORS), use_logger: reader.get(&USE_LOGGER) })
    },
    history: |_| Vec::new(),
};

#[derive(Debug, PartialEq)]
pub enum Message {
    HasRecords,
    /// Each with the console's time.
    Record(Option<LocalTime>, Packet),
    Live(Option<LocalTime>, Packet),
    Damaged,
}

/// Finds packets in the console's stream: a type, a length, the time, data and a sum.
#[derive(Default)]
pub struct Framer(Vec<u8>);

impl Framer {
    /// The first byte of a report says how many of the rest count.
    pub fn push(&mut self, [count, bytes @ ..]: [u8; 8]) {
        self.0.extend(bytes.iter().take(count.into()));
    }

    /// `None` when more bytes are needed.
    pub fn take(&mut self, outdoor_channel: u8) -> Option<Message> {
        let start = self.0.iter().position(|byte| (HAS_RECORDS..=STATUS).contains(byte));
        self.0.drain(..start.unwrap_or(self.0.len()));
        if *self.0.first()? == HAS_RECORDS {
            self.0.remove(0);
            return Some(Message::HasRecords);
        }
        let length = usize::from(*self.0.get(1)?);
        let fits = match self.0[0] {
            // Seven bytes for the console's thermometer, and for each of up to ten others.
            RECORD => (42..=112).contains(&length) && length % 7 == 0,
            kind => [(WIND, 16), (RAIN, 22), (UV, 10), (BAROMETER, 13), (AIR, 16), (STATUS, 8)]
                .contains(&(kind, length)),
        };
        let (body, stated) = self.0.get(..if fits { length } else { 2 })?.split_last_chunk()?;
        let is_sound =
            fits && body.iter().copied().map(u16::from).sum::<u16>() == u16::from_le_bytes(*stated);
        let message = if is_sound { decode(body, outdoor_channel) } else { Message::Damaged };
        self.0.drain(..if is_sound { length } else { 1 });
        Some(message)
    }
}

/// `body` has the length that its type calls for.
fn decode(body: &[u8], outdoor_channel: u8) -> Message {
    let mut packet = Packet::default();
    let air = |packet: &mut Packet, bytes: &[u8]| {
        packet.set_air(
            bytes[0] & 15,
            outdoor_channel,
            temperature(bytes[1], bytes[2] & 0x8F),
            Some(bytes[3]),
        );
    };
    let uv = |packet: &mut Packet, byte: u8| {
        packet.values.set(Uv, (byte != 0xFF).then(|| f64::from(byte & 15)))
    };
    match body[0] {
        WIND => packet.set_wind(&body[7..]),
        RAIN => packet.set_rain(&body[7..]),
        UV => uv(&mut packet, body[7]),
        BAROMETER => packet.set_pressure(&body[7..]),
        AIR => air(&mut packet, &body[7..]),
        RECORD => {
            packet.set_rain(&body[7..]);
            packet.set_wind(&body[20..]);
            uv(&mut packet, body[27]);
            packet.set_pressure(&body[28..]);
            body[33..]
                .chunks_exact(7)
                .take(usize::from(body[32]) + 1)
                .for_each(|it| air(&mut packet, it));
        }
        _ => {
            let bits =
                [("Channel 1", 4, 0x02), ("Wind", 4, 0x01), ("UV", 5, 0x20), ("Rain", 5, 0x10)];
            packet.batteries =
                bits.map(|(name, at, bit)| (name.to_owned(), body[at] & bit != 0)).into();
        }
    }
    let time = body.get(2..7).and_then(|it| {
        let date = Date::from_ymd_opt(2000 + i32::from(it[4]), it[3].into(), it[2].into())?;
        date.and_hms_opt(it[1].into(), it[0].into(), 0)
    });
    if body[0] == RECORD { Message::Record(time, packet) } else { Message::Live(time, packet) }
}

pub struct Wmr200 {
    pub channel: u8,
    pub use_logger: bool,
}

impl Driver for Wmr200 {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        self.listen(open(USB.0, USB.1)?.as_mut(), outlet)
    }
}

impl Wmr200 {
    pub fn listen(&self, console: &mut dyn Hid, outlet: &mut Outlet) -> Result<()> {
        let tell = |console: &mut dyn Hid, command| console.write([1, command, 0, 0, 0, 0, 0, 0]);
        console.write(RESET)?;
        let (mut framer, mut listener, mut silent) = (Framer::default(), Listener::new(outlet), 0);
        let (settings, mut asked_live) = (outlet.settings(), Timestamp::MIN);
        // Reading a record erases it, so that is left to a run that stores it. Until the records
        // end, live packets are dropped: they would shut out those that are older.
        let mut last_record = Some(outlet.now()).filter(|_| self.use_logger && outlet.may_change);
        // The seconds by which the console's clock is ahead, and whether it has a record to give.
        let (mut ahead, mut has_more) = (None, false);
        while outlet.is_open() {
            let now = outlet.now();
            if now.since(asked_live).abs() >= HEARTBEAT {
                asked_live = now;
                tell(console, GO_LIVE)?;
            }
            // It may be a minute before a live packet shows the console's clock.
            if last_record
                .take_if(|last| now.since(*last) > DRAINED && !(has_more && ahead.is_none()))
                .is_some()
            {
                outlet.caught_up();
            }
            if last_record.is_some() && ahead.is_some() && std::mem::take(&mut has_more) {
                last_record = Some(now);
                tell(console, NEXT_RECORD)?;
            }
            let Some(report) = console.read()? else {
                silent += 1;
                if silent == SILENCE {
                    return Err(Error::new(SILENT));
                }
                continue;
            };
            silent = 0;
            framer.push(report);
            while let Some(message) = framer.take(self.channel) {
                match message {
                    Message::HasRecords => has_more = true,
                    Message::Live(Some(shown), _) if last_record.is_some() => {
                        let minutes =
                            (shown - settings.zone().local(now.floor(MINUTE))).num_minutes();
                        ahead =
                            ahead.or(Some(if minutes.abs() > 1 { minutes * MINUTE } else { 0 }));
                    }
                    Message::Live(_, packet) if last_record.is_none() => {
                        listener.hear(Some(packet), outlet)
                    }
                    Message::Live(..) => {}
                    Message::Record(Some(stamp), packet) => {
                        let local = Timestamp::from_utc(stamp).plus(-ahead.unwrap_or(0)).utc();
                        let time = settings.zone().instant_after(local, outlet.newest());
                        if outlet.newest() < Some(time) && time <= now {
                            // The owner chooses from 1 to 15 minutes between records.
                            let seconds = outlet
                                .newest()
                                .map_or(60.0, |newest| time.since(newest))
                                .clamp(60.0, 900.0);
                            let reading = Reading { values: packet.values, ..Reading::new(time) };
                            outlet.send(history::as_record(reading, seconds as u32));
                        }
                        has_more = true;
                    }
                    Message::Record(None, _) | Message::Damaged => {
                        has_more |= last_record.is_some() && ahead.is_some();
                        outlet.bad_packet();
                    }
                }
            }
        }
        // It starts to log at once.
        tell(console, STOP)
    }
}
