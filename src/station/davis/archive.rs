//! The logger's records, of revisions A and B.

use super::fields::Fields;
use super::setup::Hardware;
use crate::time::{Date, Datelike, LocalTime, Timelike};
use crate::units::Unit;
use crate::weather::Quantity::*;
use crate::weather::{Logged, Values};

pub const LENGTH: usize = 52;

/// One interval, which ended when the console's clock showed `stamp`.
#[derive(Debug, PartialEq)]
pub struct Record {
    pub stamp: LocalTime,
    pub values: Values,
    pub logged: Logged,
}

/// A time as records and DMPAFT write it, or `None` for a year that they cannot.
pub fn stamp_bytes(time: LocalTime) -> Option<[u8; 4]> {
    let year = u32::try_from(time.year() - 2000).ok().filter(|year| *year < 128)?;
    let date = year << 9 | time.month() << 5 | time.day();
    Some((date | (time.hour() * 100 + time.minute()) << 16).to_le_bytes())
}

fn stamp(date: u16, time: u16) -> Option<LocalTime> {
    let (month, day) = ((date >> 5) & 15, date & 31);
    let date = Date::from_ymd_opt(2000 + i32::from(date >> 9), month.into(), day.into())?;
    match time {
        2400 => date.succ_opt()?.and_hms_opt(0, 0, 0),
        _ => date.and_hms_opt((time / 100).into(), (time % 100).into(), 0),
    }
}

/// `None` for a slot that was never written, or holds no date.
pub fn decode(bytes: &[u8; LENGTH], hardware: Hardware, seconds: u32) -> Option<Record> {
    let fields = Fields(bytes);
    let stamp = stamp(fields.raw(0)?, fields.raw(2)?)?;
    let mut values = Values::new();
    let mut logged = Logged { seconds, ..Logged::default() };
    values.set(Temperature, fields.temperature(4));
    logged.highs.set(Temperature, fields.temperature(6));
    logged.lows.set(Temperature, fields.temperature(8));
    values.set(Rain, fields.rain(10, hardware.bucket));
    values.set(RainRate, fields.rain(12, hardware.bucket));
    logged.highs.set(RainRate, values.get(RainRate));
    values.set(Pressure, fields.pressure(14));
    values.set(Solar, fields.word(16));
    values.set(IndoorTemperature, fields.temperature(20));
    values.set(IndoorHumidity, fields.humidity(22));
    values.set(Humidity, fields.humidity(23));
    values.set(Uv, fields.uv(28));
    values.set(Evapotranspiration, Unit::Inch.to_base(f64::from(bytes[29]) / 1000.0));

    // Sixteen points from north, which is 360 because 0 means calm.
    let bearing = |at| {
        let point = fields.byte(at).filter(|point| *point < 16.0)?;
        Some(if point == 0.0 { 360.0 } else { point * 22.5 })
    };
    let average = fields.wind(24);
    // The gust's mark for dashes is 0, which is also a calm.
    let gust = fields.wind(25).filter(|gust| average.is_some() || *gust > 0.0);
    values.set(WindSpeed, average);
    values.set(WindLatest, average);
    values.set(WindGust, gust);
    logged.highs.set(WindGust, gust);
    values.set(WindBearing, bearing(26).or(bearing(27)));
    values.set(WindAverageBearing, bearing(27));

    let is_revision_b = bytes[42] == 0;
    if is_revision_b {
        logged.highs.set(Solar, fields.word(30).filter(|_| values.get(Solar).is_some()));
        logged.highs.set(Uv, fields.uv(32).filter(|_| values.get(Uv).is_some()));
    }
    if !hardware.is_vue {
        fields.extras(&mut values, if is_revision_b { EXTRAS_B } else { EXTRAS_A });
    }
    Some(Record { stamp, values, logged })
}

type Runs = &'static [(crate::weather::Quantity, usize, usize)];

const EXTRAS_A: Runs = &[
    (SoilMoisture, 31, 4),
    (SoilTemperature, 35, 4),
    (LeafWetness, 39, 2),
    (ExtraTemperature, 43, 2),
    (ExtraHumidity, 45, 2),
];
const EXTRAS_B: Runs = &[
    (LeafTemperature, 34, 2),
    (LeafWetness, 36, 2),
    (SoilTemperature, 38, 4),
    (ExtraHumidity, 43, 2),
    (ExtraTemperature, 45, 3),
    (SoilMoisture, 48, 4),
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::station::davis::fields::Bucket;

    const PRO2: Hardware = Hardware { bucket: Bucket::TenthMillimetre, is_vue: false };

    #[test]
    fn the_makers_example_stamp() {
        let time = "2003-06-06T09:30:00".parse().unwrap();
        assert_eq!(stamp_bytes(time), Some([0xC6, 0x06, 0xA2, 0x03]));
        assert_eq!(stamp(0x06C6, 930), Some(time));
    }

    #[test]
    fn each_revision_has_its_extra_sensors_in_its_own_place() {
        let mut bytes = [0xFF; LENGTH];
        assert_eq!(decode(&bytes, PRO2, 300), None);
        bytes[..4].copy_from_slice(&[0xC6, 0x06, 0xA2, 0x03]);
        (bytes[43], bytes[45], bytes[25]) = (95, 50, 0);
        let extras = |bytes: &[u8; LENGTH]| {
            let values = decode(bytes, PRO2, 300).unwrap().values;
            assert_eq!(values.get(WindGust), None);
            (values.get(ExtraTemperature).unwrap(), values.get(ExtraHumidity).unwrap())
        };
        assert_eq!(extras(&bytes), (-15.0, 50.0));
        bytes[42] = 0;
        assert_eq!(extras(&bytes), (-40.0, 95.0));
    }
}
