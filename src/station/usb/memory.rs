//! Fine Offset's WH1080 and WH3080, which are read by reading their memory: a block of settings,
//! then a ring of records that have no times, only the minutes between them.

use std::time::Duration;

use super::fine_offset::{self, Record, TIP};
use super::{Hid, open};
use crate::config::{Reader, settings};
use crate::error::{Error, Result};
use crate::station::common::{TYPE, USE_LOGGER, WATTS_PER_LUX};
use crate::station::driver::{Driver, Needs, StationType};
use crate::station::outlet::Outlet;
use crate::time::{MINUTE, Timestamp};
use crate::weather::Quantity::*;
use crate::weather::{Fact, Logged, Reading, Values};

/// The sensors report every 48 seconds. Reading seldom makes the console's lock-ups rarer.
const POLL: Duration = Duration::from_secs(24);
const RING_START: u16 = 0x100;
/// Reads of a block in search of two alike.
const READ_LIMIT: usize = 6;
/// Seconds without a reading after which the logger may hold what we missed.
const GAP: f64 = 180.0;

settings! {
    SETTINGS;
    ["Station", Station, "Fine Offset", when("", "Type", &["5", "7"])]
    /// The first half of the console's USB identity, in decimal. It very seldom differs.
    VENDOR: u16 = "VendorID", "USB vendor", whole(0, 65_535).default("6465").unset(|it| it == -1.0);
    /// The second half of the console's USB identity, in decimal.
    PRODUCT: u16 = "ProductID", "USB product", whole(0, 65_535).default("32801").unset(|it| it == -1.0);
    /// What is added to the console's absolute pressure to give the pressure at sea level.
    OFFSET: f64 = "EWpressureoffset", "Pressure to sea level", number().unit("hPa")
        .usually("the console's").unset(|it| it >= 9999.0);
    /// More tips of the gauge than this, in a minute of the logger, are taken for a fault.
    MOST_TIPS: u32 = "EWMaxRainTipDiff", "Most tips in a minute", whole(1, 1000).default("30");
}

pub const FINE_OFFSET: StationType = StationType {
    number: 5,
    name: "Fine Offset",
    settings: SETTINGS,
    needs: Needs::Nothing,
    open: |reader| Box::new(FineOffset::read(reader)),
    history: |_| Vec::new(),
};
pub const FINE_OFFSET_SOLAR: StationType =
    StationType { number: 7, name: "Fine Offset with solar", ..FINE_OFFSET };

pub(super) struct FineOffset {
    identity: (u16, u16),
    has_light: bool,
    use_logger: bool,
    pressure_offset: Option<f64>,
    most_tips: u32,
    watts_per_lux: f64,
}

impl FineOffset {
    pub fn read(reader: &Reader) -> Self {
        Self {
            identity: (reader.get(&VENDOR), reader.get(&PRODUCT)),
            has_light: reader.get(&TYPE) == FINE_OFFSET_SOLAR.number,
            use_logger: reader.get(&USE_LOGGER),
            pressure_offset: reader.given(&OFFSET),
            most_tips: reader.get(&MOST_TIPS),
            watts_per_lux: reader.get(&WATTS_PER_LUX),
        }
    }
}

impl Driver for FineOffset {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        let mut console = open(self.identity.0, self.identity.1)?;
        let mut memory = Memory::new(console.as_mut(), self)?;
        loop {
            memory.poll(outlet)?;
            if !outlet.sleep(POLL) {
                return Ok(());
            }
        }
    }
}

pub(super) struct Memory<'a> {
    console: &'a mut dyn Hid,
    options: &'a FineOffset,
    /// hPa from station to sea-level pressure.
    pressure_offset: f64,
    last_poll: Option<Timestamp>,
}

impl<'a> Memory<'a> {
    pub fn new(console: &'a mut dyn Hid, options: &'a FineOffset) -> Result<Self> {
        let mut memory = Self { console, options, pressure_offset: 0.0, last_poll: None };
        let pressures = memory.block(0x20)?;
        let [relative, absolute] = [0, 2].map(|at| f64::from(word(&pressures, at) & 0x3FFF) / 10.0);
        memory.pressure_offset = options.pressure_offset.unwrap_or(relative - absolute);
        Ok(memory)
    }

    /// Sends the present readings, after any records that were missed.
    pub fn poll(&mut self, outlet: &mut Outlet) -> Result<()> {
        let head = self.block(0)?;
        let (count, address) = (word(&head, 27), word(&head, 30));
        if address.checked_sub(RING_START).is_none_or(|offset| offset % self.record_size() != 0) {
            return Err(Error::new(
                "the console's records are not where this Type has them; [Station] Type is 5 for \
                 a Fine Offset without a light sensor, and 7 for one with",
            ));
        }
        let (record, now) = (self.record(address)?, outlet.now());
        if self.last_poll.replace(now).is_none_or(|last| now.since(last) > GAP)
            && self.options.use_logger
        {
            let end = now.floor(MINUTE).plus(-i64::from(record.minutes) * MINUTE);
            self.catch_up(address, count, end, outlet)?;
        }
        let mut reading = Reading { values: self.complete(record.values), ..Reading::new(now) };
        reading.values.set(RainCounter, record.tips.map(|tips| f64::from(tips) * TIP));
        reading.facts.set(Fact::ContactLost, u8::from(record.contact_lost));
        outlet.send(reading);
        Ok(())
    }

    /// Walks back from the open record at `address`, whose predecessor ended at `end`.
    fn catch_up(
        &mut self,
        mut address: u16,
        count: u16,
        mut end: Timestamp,
        outlet: &mut Outlet,
    ) -> Result<()> {
        let size = self.record_size();
        let mut records = Vec::new();
        for _ in 1..count.min(RING_START.wrapping_neg() / size) {
            address = if address > RING_START { address - size } else { size.wrapping_neg() };
            let record = self.record(address)?;
            let minutes = record.minutes;
            if !(1..=240).contains(&minutes) || !outlet.is_open() {
                break;
            }
            records.push((end, record));
            // One that is stored already is read too, for the rain total that the next adds to.
            if Some(end) <= outlet.newest() {
                break;
            }
            end = end.plus(-i64::from(minutes) * MINUTE);
        }
        let mut last_tips = None;
        for (time, Record { minutes, values, tips, .. }) in records.into_iter().rev() {
            let most = self.options.most_tips * u32::from(minutes);
            let gained =
                tips.zip(last_tips).map(|(tips, last): (u16, u16)| tips.wrapping_sub(last));
            last_tips = tips.or(last_tips);
            let mut values = self.complete(values);
            let believed = gained.filter(|tips| u32::from(*tips) <= most);
            values.set(Rain, believed.map(|tips| f64::from(tips) * TIP));
            let mut logged = Logged {
                seconds: u32::from(minutes) * 60,
                is_counted_back: true,
                ..Logged::default()
            };
            logged.highs.set(WindGust, values.get(WindLatest));
            values.set(WindGust, values.get(WindLatest));
            if outlet.newest() < Some(time) {
                outlet.send(Reading {
                    values,
                    logged: Some(Box::new(logged)),
                    ..Reading::new(time)
                });
            }
        }
        Ok(())
    }

    fn complete(&self, mut values: Values) -> Values {
        values.set(Pressure, values.get(StationPressure).map(|it| it + self.pressure_offset));
        values.set(Solar, values.get(Light).map(|lux| (lux * self.options.watts_per_lux).round()));
        values
    }

    fn record_size(&self) -> u16 {
        if self.options.has_light { 20 } else { 16 }
    }

    fn record(&mut self, address: u16) -> Result<Record> {
        // A read must not run off the end of the memory.
        let start = address.min(u16::MAX - 31);
        let (block, mut bytes) = (self.block(start)?, [0; 20]);
        bytes.iter_mut().zip(&block[usize::from(address - start)..]).for_each(|(to, it)| *to = *it);
        Ok(fine_offset::decode(&bytes, self.options.has_light))
    }

    /// There is no checksum, and the console may write as we read, so two reads must agree.
    fn block(&mut self, address: u16) -> Result<[u8; 32]> {
        let [high, low] = address.to_be_bytes();
        let mut last = None;
        for _ in 0..READ_LIMIT {
            self.console.write([0xA1, high, low, 0x20, 0xA1, high, low, 0x20])?;
            let reports: Option<Vec<_>> =
                (0..4).map(|_| self.console.read()).collect::<Result<_>>()?;
            let block = reports.and_then(|reports| reports.as_flattened().first_chunk().copied());
            if let Some(block) = block.filter(|_| block == last) {
                return Ok(block);
            }
            last = block;
        }
        Err(Error::new(
            "the console does not answer on USB; if it has locked up, unplug it and take its \
             batteries out for a moment",
        ))
    }
}

fn word(block: &[u8; 32], at: usize) -> u16 {
    u16::from_le_bytes([block[at], block[at + 1]])
}
