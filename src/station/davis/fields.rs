//! The kinds of number in LOOP packets and archive records, each with its mark for "dashes".

use std::fmt;

use crate::units::Unit;
use crate::weather::{Quantity, Values};

/// The size of a rain collector's tip.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Bucket {
    FifthMillimetre,
    HundredthInch,
    TenthMillimetre,
    ThousandthInch,
}

impl Bucket {
    pub const fn millimetres(self) -> f64 {
        match self {
            Self::FifthMillimetre => 0.2,
            Self::HundredthInch => 0.254,
            Self::TenthMillimetre => 0.1,
            Self::ThousandthInch => 0.0254,
        }
    }
}

impl fmt::Display for Bucket {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FifthMillimetre => "0.2mm",
            Self::HundredthInch => "0.01in",
            Self::TenthMillimetre => "0.1mm",
            Self::ThousandthInch => "0.001in",
        })
    }
}

/// Little-endian fields by their offsets. Values come out in base units.
#[derive(Clone, Copy)]
pub struct Fields<'a>(pub &'a [u8]);

impl Fields<'_> {
    /// 255 is dashes.
    pub fn byte(self, at: usize) -> Option<f64> {
        self.0.get(at).filter(|byte| **byte != 0xFF).map(|byte| f64::from(*byte))
    }

    pub fn raw(self, at: usize) -> Option<u16> {
        Some(u16::from_le_bytes(*self.0.get(at..)?.first_chunk()?))
    }

    /// 32767 and 65535 are dashes.
    pub fn word(self, at: usize) -> Option<f64> {
        self.raw(at).filter(|word| !matches!(word, 0x7FFF | 0xFFFF)).map(f64::from)
    }

    /// Both ends of the range are dashes.
    pub fn signed(self, at: usize) -> Option<f64> {
        let number = self.raw(at)?.cast_signed();
        (!matches!(number, i16::MAX | i16::MIN)).then_some(number.into())
    }

    /// Tenths of a degree Fahrenheit.
    pub fn temperature(self, at: usize) -> Option<f64> {
        self.signed(at).map(|tenths| Unit::Fahrenheit.to_base(tenths / 10.0))
    }

    /// Whole degrees Fahrenheit, from -90.
    pub fn extra_temperature(self, at: usize) -> Option<f64> {
        self.byte(at).map(|degrees| Unit::Fahrenheit.to_base(degrees - 90.0))
    }

    pub fn humidity(self, at: usize) -> Option<f64> {
        self.byte(at).filter(|percent| (1.0..=100.0).contains(percent))
    }

    /// Thousandths of an inch of mercury; 0 is dashes.
    pub fn pressure(self, at: usize) -> Option<f64> {
        // 32.767 inHg is past the barometer's range, so it can stand for dashes here too.
        self.word(at).filter(|raw| *raw > 0.0).map(|raw| Unit::InchOfMercury.to_base(raw / 1000.0))
    }

    /// Whole miles an hour.
    pub fn wind(self, at: usize) -> Option<f64> {
        self.byte(at).map(|speed| Unit::MilesPerHour.to_base(speed))
    }

    /// Tips, or tips an hour.
    pub fn rain(self, at: usize, bucket: Bucket) -> Option<f64> {
        self.raw(at)
            .filter(|tips| *tips != 0xFFFF)
            .map(|tips| f64::from(tips) * bucket.millimetres())
    }

    pub fn uv(self, at: usize) -> Option<f64> {
        self.byte(at).map(|tenths| tenths / 10.0)
    }

    /// Reads runs of numbered sensors, a byte each: their kind, first offset and count.
    pub fn extras(self, values: &mut Values, runs: &[(Quantity, usize, usize)]) {
        use Quantity::*;
        for (quantity, first, count) in runs.iter().copied() {
            for index in 0..count {
                let value = match quantity {
                    ExtraHumidity => self.humidity(first + index),
                    SoilMoisture | LeafWetness => self.byte(first + index),
                    _ => self.extra_temperature(first + index),
                };
                values.set_channel(quantity, index + 1, value);
            }
        }
    }
}
