//! What a console says about itself, and the changes that can be made to it.

use super::console::Console;
use super::fields::{Bucket, Fields};
use crate::error::{Error, Result};
use crate::time::{Date, Datelike, LocalTime, Timelike};
use crate::weather::{Fact, Facts};

// Addresses in the console's EEPROM.
const LATITUDE: usize = 0x0B;
const LONGITUDE: usize = 0x0D;
const ALTITUDE: usize = 0x0F;
const MANUAL_SUMMER_TIME: usize = 0x12;
const TRANSMITTERS_IN_USE: usize = 0x17;
const TRANSMITTERS: usize = 0x19;
const SETUP_BITS: usize = 0x2B;
const RAIN_YEAR: usize = 0x2C;
const INTERVAL: usize = 0x2D;

/// By their codes in bits 4 and 5 of the setup bits.
const BUCKETS: [Bucket; 3] =
    [Bucket::HundredthInch, Bucket::FifthMillimetre, Bucket::TenthMillimetre];
const TRANSMITTER_KINDS: [&str; 10] = [
    "sensor suite",
    "temperature",
    "humidity",
    "temperature and humidity",
    "wind",
    "rain",
    "leaf",
    "soil",
    "soil and leaf",
    "SensorLink",
];
/// The minutes between records that a logger can be set to.
pub const INTERVALS: [u8; 7] = [1, 5, 10, 15, 30, 60, 120];

/// What must be known to read a console's packets and records.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Hardware {
    pub bucket: Bucket,
    /// A Vue has no extra sensors, and leaves noise in their bytes.
    pub is_vue: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Setup {
    pub hardware: Hardware,
    pub interval_minutes: u8,
    pub rain_year_month: u8,
    pub altitude_feet: f64,
    pub latitude: f64,
    pub longitude: f64,
    pub large_wind_cups: bool,
    pub automatic_summer_time: bool,
    /// The number and kind of each that is listened to.
    pub transmitters: Vec<(u8, &'static str)>,
}

/// The barometer's calibration, in inches of mercury and feet.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Barometer {
    pub reading: f64,
    pub altitude_feet: f64,
    pub correction: f64,
}

impl Setup {
    pub fn model(&self) -> &'static str {
        if self.hardware.is_vue { "Vantage Vue" } else { "Vantage Pro or Pro2" }
    }
}

impl Console {
    pub fn setup(&mut self) -> Result<Setup> {
        let model = self.insist("WRD", |console| {
            if console.send(b"WRD\x12\x4D\n")? { console.exactly(1) } else { Ok(None) }
        })?;
        let memory = self.fetch(&format!("EEBRD 00 {:02X}", INTERVAL + 1), INTERVAL + 1)?;
        let number = |at| Fields(&memory).signed(at).unwrap_or_default();
        let transmitter = |index: u8| {
            let kind = memory[TRANSMITTERS + 2 * usize::from(index)] & 15;
            let in_use = memory[TRANSMITTERS_IN_USE] & (1 << index) != 0;
            Some((index + 1, *TRANSMITTER_KINDS.get(usize::from(kind)).filter(|_| in_use)?))
        };
        let bucket = BUCKETS.get(usize::from(memory[SETUP_BITS] >> 4 & 3));
        Ok(Setup {
            hardware: Hardware { bucket: *bucket.unwrap_or(&BUCKETS[0]), is_vue: model == [17] },
            interval_minutes: memory[INTERVAL].max(1),
            rain_year_month: memory[RAIN_YEAR],
            altitude_feet: number(ALTITUDE),
            latitude: number(LATITUDE) / 10.0,
            longitude: number(LONGITUDE) / 10.0,
            large_wind_cups: memory[SETUP_BITS] & 8 != 0,
            automatic_summer_time: memory[MANUAL_SUMMER_TIME] == 0,
            transmitters: (0..8).filter_map(transmitter).collect(),
        })
    }

    /// The firmware's version. The first Vantage Pro has only a date.
    pub fn firmware(&mut self, has_version: bool) -> Result<Option<String>> {
        let version = if has_version { self.ask("NVER", 1)? } else { None };
        let lines = if version.is_some() { version } else { self.ask("VER", 1)? };
        Ok(lines.map(|lines| lines.concat()))
    }

    /// How well the sensors have been heard since midnight.
    pub fn reception(&mut self) -> Result<Facts> {
        use Fact::*;
        let line = self.ask("RXCHECK", 1)?.unwrap_or_default().concat();
        // The counts are unsigned, but are printed as if they had a sign.
        let counts = line.split_whitespace().map_while(|count| count.parse::<i32>().ok());
        let names = [PacketsReceived, PacketsMissed, Resynchronisations, LongestRun, CrcErrors];
        let mut facts = Facts::default();
        names.into_iter().zip(counts).for_each(|(name, count)| facts.set(name, count & 0xFFFF));
        Ok(facts)
    }

    pub fn barometer(&mut self) -> Result<Barometer> {
        let lines = self.ask("BARDATA", 9)?.unwrap_or_default();
        let number = |name: &str| -> Option<f64> {
            lines.iter().find_map(|line| line.strip_prefix(name)?.trim().parse().ok())
        };
        let read = || {
            Some(Barometer {
                reading: number("BAR ")? / 1000.0,
                altitude_feet: number("ELEVATION ")?,
                correction: number("BARCAL ")? / 1000.0,
            })
        };
        read().ok_or_else(|| self.refusal("BARDATA"))
    }

    /// What the console's clock shows, if that is a time at all.
    pub fn time(&mut self) -> Result<Option<LocalTime>> {
        let bytes = self.fetch("GETTIME", 6)?;
        let part = |index: usize| u32::from(bytes[index]);
        let date = Date::from_ymd_opt(1900 + i32::from(bytes[5]), part(4), part(3));
        Ok(date.and_then(|date| date.and_hms_opt(part(2), part(1), part(0))))
    }

    pub fn set_time(&mut self, time: LocalTime) -> Result<()> {
        let year = u8::try_from(time.year() - 1900).ok().filter(|year| *year >= 100);
        let year = year.ok_or_else(|| Error::new("this computer's clock has not been set"))?;
        let parts = [time.second(), time.minute(), time.hour(), time.day(), time.month()];
        self.store("SETTIME", &[&parts.map(|part| part as u8)[..], &[year]].concat())
    }

    /// The logger is cleared too, so that its records are all of one length.
    pub fn set_interval(&mut self, minutes: u8) -> Result<()> {
        self.order(&format!("SETPER {minutes}"))?;
        self.clear_logger()
    }

    /// With no `reading` in inches of mercury, any correction is removed.
    pub fn set_barometer(&mut self, reading: Option<f64>, altitude_feet: f64) -> Result<()> {
        let thousandths = (reading.unwrap_or(0.0) * 1000.0).round() as i32;
        self.order(&format!("BAR={thousandths} {}", altitude_feet.round() as i32))
    }

    pub fn set_bucket(&mut self, bucket: Bucket) -> Result<()> {
        let code = (0..).zip(BUCKETS).find(|(_, known)| *known == bucket).map(|(code, _)| code);
        let code: u8 =
            code.ok_or_else(|| Error::new(format_args!("a console has no {bucket} setting")))?;
        let bits = self.fetch(&format!("EEBRD {SETUP_BITS:02X} 01"), 1)?[0];
        self.store(&format!("EEBWR {SETUP_BITS:02X} 01"), &[bits & !0x30 | code << 4])?;
        self.command("NEWSETUP")
    }

    pub fn set_rain_year(&mut self, month: u8) -> Result<()> {
        self.store(&format!("EEBWR {RAIN_YEAR:02X} 01"), &[month])
    }

    pub fn set_logging(&mut self, on: bool) -> Result<()> {
        self.order(if on { "START" } else { "STOP" })
    }

    pub fn clear_logger(&mut self) -> Result<()> {
        self.command("CLRLOG")
    }
}
