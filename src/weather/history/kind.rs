//! The kinds of record, as one table.

use super::{Figure, Found, NOISE};
use crate::units::Measure;
use crate::weather::{Day, Quantity};

/// Whether more or less is the record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Highest,
    Lowest,
}

macro_rules! kinds {
    ($($variant:ident $name:literal $direction:ident $figure:expr;)*) => {
        /// Something that a period has one best day for.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum RecordKind {
            $($variant),*
        }

        impl RecordKind {
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        const TABLE: &[(&str, Direction, Figure)] = {
            use {Figure::*, Quantity::*};
            &[$(($name, Direction::$direction, $figure)),*]
        };
    };
}

// The names are stored in databases, so they never change.
kinds! {
    HighTemperature "high_temperature" Highest High(Temperature);
    LowTemperature "low_temperature" Lowest Low(Temperature);
    HighMinimum "high_minimum" Highest Low(Temperature);
    LowMaximum "low_maximum" Lowest High(Temperature);
    HighRange "high_range" Highest Range(Temperature);
    LowRange "low_range" Lowest Range(Temperature);
    HighApparent "high_apparent_temperature" Highest High(ApparentTemperature);
    LowApparent "low_apparent_temperature" Lowest Low(ApparentTemperature);
    HighFeelsLike "high_feels_like" Highest High(FeelsLike);
    LowFeelsLike "low_feels_like" Lowest Low(FeelsLike);
    HighDewPoint "high_dew_point" Highest High(DewPoint);
    LowDewPoint "low_dew_point" Lowest Low(DewPoint);
    HighHeatIndex "high_heat_index" Highest High(HeatIndex);
    HighHumidex "high_humidex" Highest High(Humidex);
    LowWindChill "low_wind_chill" Lowest Low(WindChill);
    HighBlackGlobe "high_black_globe" Highest High(BlackGlobe);
    HighWetBulbGlobe "high_wet_bulb_globe" Highest High(WetBulbGlobe);
    HighHumidity "high_humidity" Highest High(Humidity);
    LowHumidity "low_humidity" Lowest Low(Humidity);
    HighPressure "high_pressure" Highest High(Pressure);
    LowPressure "low_pressure" Lowest Low(Pressure);
    HighGust "high_wind_gust" Highest High(WindGust);
    HighWind "high_wind_speed" Highest High(WindSpeed);
    HighWindRun "high_wind_run" Highest Total(WindRun);
    HighRainRate "high_rain_rate" Highest High(RainRate);
    HighHourlyRain "high_rain_hour" Highest High(RainHour);
    HighRain24Hours "high_rain_24_hours" Highest High(Rain24Hours);
    HighDailyRain "high_rain_day" Highest Total(Rain);
    HighMonthlyRain "high_rain_month" Highest MonthRain;
    LongestDrySpell "longest_dry_spell" Highest DrySpell;
    LongestWetSpell "longest_wet_spell" Highest WetSpell;
    HighSolar "high_solar" Highest High(Solar);
    HighUv "high_uv" Highest High(Uv);
}

impl RecordKind {
    pub const COUNT: usize = Self::ALL.len();

    pub const fn name(self) -> &'static str {
        TABLE[self as usize].0
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    pub const fn direction(self) -> Direction {
        TABLE[self as usize].1
    }

    pub const fn figure(self) -> Figure {
        TABLE[self as usize].2
    }

    pub fn measure(self) -> Measure {
        self.figure().measure()
    }

    /// Whether a day that is not over can hold this record. A night may yet be colder, so the
    /// highest minimum waits for rollover; Cumulus makes the widest range and the spells wait too.
    pub const fn counts_today(self) -> bool {
        matches!(
            (self.direction(), self.figure()),
            (Direction::Highest, Figure::High(_) | Figure::Total(_) | Figure::MonthRain)
                | (Direction::Lowest, Figure::Low(_))
        )
    }

    /// How far `value` is past `record`; negative when it falls short.
    pub fn margin(self, value: f64, record: f64) -> f64 {
        match self.direction() {
            Direction::Highest => value - record,
            Direction::Lowest => record - value,
        }
    }

    /// Whether `value` takes the record. An equal one does not.
    pub fn beats(self, value: f64, record: f64) -> bool {
        self.margin(value, record) > NOISE
    }

    /// A day's entry and, unless it belongs to the whole day, its time. `None` for the kinds that
    /// span days.
    pub fn entry(self, day: &Day) -> Found {
        self.figure().of(day)
    }
}
