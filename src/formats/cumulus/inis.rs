//! The keys of the .ini files in `data`: today's and yesterday's figures, and the records.

use super::files::RecordFile;
use crate::weather::Quantity::*;
use crate::weather::history::Figure::{self, High, Low, Total};
use crate::weather::history::RecordKind::{self, *};

/// Each figure's section, key, and the key of its time.
pub const DAY_KEYS: &[(&str, &str, &str, Figure)] = &[
    ("Wind", "Speed", "SpTime", High(WindSpeed)),
    ("Wind", "Gust", "Time", High(WindGust)),
    ("Wind", "Windrun", "", Total(WindRun)),
    ("Temp", "Low", "LTime", Low(Temperature)),
    ("Temp", "High", "HTime", High(Temperature)),
    ("Temp", "AvgTemp", "", Total(Temperature)),
    ("Temp", "HeatingDegreeDays", "", Total(HeatingDegreeDays)),
    ("Temp", "CoolingDegreeDays", "", Total(CoolingDegreeDays)),
    ("TempMidnight", "Low", "LTime", Low(MidnightTemperature)),
    ("TempMidnight", "High", "HTime", High(MidnightTemperature)),
    ("Temp9am", "Low", "LTime", Low(NineAmTemperature)),
    ("Temp9am", "High", "HTime", High(NineAmTemperature)),
    ("Pressure", "Low", "LTime", Low(Pressure)),
    ("Pressure", "High", "HTime", High(Pressure)),
    ("Rain", "High", "HTime", High(RainRate)),
    ("Rain", "HourlyHigh", "HHourlyTime", High(RainHour)),
    ("Rain", "High24h", "High24hTime", High(Rain24Hours)),
    ("Humidity", "Low", "LTime", Low(Humidity)),
    ("Humidity", "High", "HTime", High(Humidity)),
    ("Solar", "SunshineHours", "", Total(Sunshine)),
    ("Solar", "HighSolarRad", "HighSolarRadTime", High(Solar)),
    ("Solar", "HighUV", "HighUVTime", High(Uv)),
    ("HeatIndex", "High", "HTime", High(HeatIndex)),
    ("AppTemp", "Low", "LTime", Low(ApparentTemperature)),
    ("AppTemp", "High", "HTime", High(ApparentTemperature)),
    ("FeelsLike", "Low", "LTime", Low(FeelsLike)),
    ("FeelsLike", "High", "HTime", High(FeelsLike)),
    ("Humidex", "High", "HTime", High(Humidex)),
    ("WindChill", "Low", "LTime", Low(WindChill)),
    ("Dewpoint", "Low", "LTime", Low(DewPoint)),
    ("Dewpoint", "High", "HTime", High(DewPoint)),
    ("BGT", "High", "HTime", High(BlackGlobe)),
    ("WBGT", "High", "HTime", High(WetBulbGlobe)),
    ("Lightning", "StrikesToday", "", Total(LightningStrikes)),
];

/// Each record's section and stem in the all-time files, and its section and keys in the others.
#[rustfmt::skip]
const RECORD_KEYS: &[(RecordKind, &str, &str, [&str; 3])] = &[
    (HighTemperature, "Temperature", "hightemp", ["Temp", "High", "HTime"]),
    (LowTemperature, "Temperature", "lowtemp", ["Temp", "Low", "LTime"]),
    (HighMinimum, "Temperature", "highmintemp", ["Temp", "HighMin", "HMTime"]),
    (LowMaximum, "Temperature", "lowmaxtemp", ["Temp", "LowMax", "LMTime"]),
    (HighRange, "Temperature", "hightemprange", ["Temp", "HighRange", "HighRangeTime"]),
    (LowRange, "Temperature", "lowtemprange", ["Temp", "LowRange", "LowRangeTime"]),
    (HighApparent, "Temperature", "highapptemp", ["AppTemp", "High", "HTime"]),
    (LowApparent, "Temperature", "lowapptemp", ["AppTemp", "Low", "LTime"]),
    (HighFeelsLike, "Temperature", "highfeelslike", ["FeelsLike", "High", "HTime"]),
    (LowFeelsLike, "Temperature", "lowfeelslike", ["FeelsLike", "Low", "LTime"]),
    (HighDewPoint, "Temperature", "highdewpoint", ["Dewpoint", "High", "HTime"]),
    (LowDewPoint, "Temperature", "lowdewpoint", ["Dewpoint", "Low", "LTime"]),
    (HighHeatIndex, "Temperature", "highheatindex", ["HeatIndex", "High", "HTime"]),
    (HighHumidex, "Temperature", "highhumidex", ["Humidex", "High", "HTime"]),
    (LowWindChill, "Temperature", "lowchill", ["WindChill", "Low", "LTime"]),
    (HighBlackGlobe, "Temperature", "highbgt", ["BGT", "High", "HTime"]),
    (HighWetBulbGlobe, "Temperature", "highwbgt", ["WBGT", "High", "HTime"]),
    (HighHumidity, "Humidity", "highhumidity", ["Humidity", "High", "HTime"]),
    (LowHumidity, "Humidity", "lowhumidity", ["Humidity", "Low", "LTime"]),
    (HighPressure, "Pressure", "highpressure", ["Pressure", "High", "HTime"]),
    (LowPressure, "Pressure", "lowpressure", ["Pressure", "Low", "LTime"]),
    (HighGust, "Wind", "highgust", ["Wind", "Gust", "Time"]),
    (HighWind, "Wind", "highwind", ["Wind", "Speed", "SpTime"]),
    (HighWindRun, "Wind", "highdailywindrun", ["Wind", "Windrun", "WindrunTime"]),
    (HighRainRate, "Rain", "highrainrate", ["Rain", "High", "HTime"]),
    (HighHourlyRain, "Rain", "highhourlyrain", ["Rain", "HourlyHigh", "HHourlyTime"]),
    (HighRain24Hours, "Rain", "high24hourrain", ["Rain", "24Hour", "24HourTime"]),
    (HighDailyRain, "Rain", "highdailyrain", ["Rain", "DailyHigh", "HDailyTime"]),
    (HighMonthlyRain, "Rain", "highmonthlyrain", ["Rain", "MonthlyHigh", "HMonthlyTime"]),
    (LongestDrySpell, "Rain", "longestdryperiod", ["Rain", "LongestDryPeriod", "LongestDryPeriodTime"]),
    (LongestWetSpell, "Rain", "longestwetperiod", ["Rain", "LongestWetPeriod", "LongestWetPeriodTime"]),
];

/// Each record's section, key and key of its time in a file. `month` is that of a by-month record.
pub fn record_keys(
    file: RecordFile,
    month: u32,
) -> impl Iterator<Item = (RecordKind, [String; 3])> {
    RECORD_KEYS.iter().map(move |&(kind, section, stem, short)| {
        let long = |section| [section, format!("{stem}value"), format!("{stem}time")];
        match file {
            RecordFile::Month | RecordFile::Year => (kind, short.map(String::from)),
            RecordFile::ByMonth => (kind, long(format!("{section}{month:02}"))),
            RecordFile::AllTime => (kind, long(section.into())),
        }
    })
}
