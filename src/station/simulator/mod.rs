//! A station that needs no hardware. Its weather is a pure function of place, seed and time, so
//! history made today runs without a join into readings made tomorrow.

mod climate;
mod noise;

use std::time::Duration;

use climate::{Air, Climate};
use noise::Noise;

use super::common::TYPE;
use super::driver::{Driver, Needs, StationType};
use super::outlet::Outlet;
use crate::config::{Reader, Settings, settings};
use crate::error::Result;
use crate::time::{MINUTE, Timestamp, Zone};
use crate::weather::Quantity::*;
use crate::weather::{Fact, Logged, Reading, Values};

/// As often as a Davis console reports.
const PACKET: Duration = Duration::from_millis(2500);
/// Millimetres in a tip of the rain gauge.
const TIP: f64 = 0.2;

#[derive(Debug, Clone)]
pub struct Simulator {
    climate: Climate,
    gusts: Noise,
    tips: Noise,
}

impl Simulator {
    /// The weather of the station's place, and of its `[Simulator] Seed`.
    pub fn new(settings: &Settings) -> Self {
        let seed = settings.reader().get(&SEED);
        Self {
            climate: Climate::new(&settings.station, seed),
            gusts: Noise::new(seed).branch(1 << 48),
            tips: Noise::new(seed).branch(2 << 48),
        }
    }

    /// A live packet, with the rain since the `previous` one.
    pub fn reading(&self, previous: Timestamp, time: Timestamp) -> Reading {
        let seconds = time.since(Timestamp::default());
        let air = self.climate.air(seconds);
        let eddy = 0.36 * self.gusts.wave(seconds, 31.0) + 0.3 * self.gusts.wave(seconds, 4.0);
        let swing = 24.0 * self.gusts.wave(seconds, 9.0);
        let mut values = levels(&air);
        values.set(WindLatest, tenths(air.wind * (1.0 + eddy)));
        values.set(WindBearing, compass(air.bearing + swing));
        values.set(Rain, self.rain(previous, time));
        Reading { values, ..Reading::new(time) }
    }

    /// What a logger would keep of the `seconds` that end at `time`.
    pub fn record(&self, time: Timestamp, seconds: u32) -> Reading {
        let air = self.climate.air(time.since(Timestamp::default()));
        let gust = tenths(air.wind * (1.38 + 0.28 * self.gusts.chance(time.seconds())));
        let mut values = levels(&air);
        values.set(WindLatest, tenths(air.wind));
        values.set(WindGust, gust);
        values.set(WindBearing, compass(air.bearing));
        values.set(WindAverageBearing, compass(air.bearing));
        values.set(Rain, self.rain(time.plus(-i64::from(seconds)), time));
        let logged =
            Logged { seconds, highs: Values::from_iter([(WindGust, gust)]), ..Logged::default() };
        Reading { values, logged: Some(Box::new(logged)), ..Reading::new(time) }
    }

    /// A record for each multiple of `seconds` after `from`, up to `to`.
    pub fn records(
        &self,
        from: Timestamp,
        to: Timestamp,
        seconds: u32,
    ) -> impl Iterator<Item = Reading> {
        let step = i64::from(seconds.max(1));
        let first = from.floor(step).seconds() + step;
        (first..=to.seconds())
            .step_by(step as usize)
            .map(move |end| self.record(Timestamp::from_seconds(end), seconds))
    }

    /// Each minute has its own tips, evenly spaced, so any division of a period adds up the same.
    fn rain(&self, from: Timestamp, to: Timestamp) -> f64 {
        let tips_in = |minute: i64| {
            let start = Timestamp::from_seconds(minute * MINUTE);
            let fall = self.climate.rain_rate(start.seconds() as f64) / 60.0;
            let tips = (fall / TIP + self.tips.chance(minute)).floor();
            let by = |time: Timestamp| (tips * (time.since(start) / 60.0).clamp(0.0, 1.0)).round();
            by(to) - by(from)
        };
        let minute = |time: Timestamp| time.seconds().div_euclid(MINUTE);
        tenths((minute(from)..=minute(to)).map(tips_in).sum::<f64>() * TIP)
    }
}

/// The values that packets and records share, at a real station's resolution.
fn levels(air: &Air) -> Values {
    Values::from_iter([
        (Temperature, tenths(air.temperature)),
        (Humidity, air.humidity.round()),
        (Pressure, tenths(air.pressure)),
        (WindSpeed, tenths(air.wind)),
        (RainRate, tenths(air.rain_rate)),
        (Solar, air.solar.round()),
        (Uv, tenths(air.uv)),
        (IndoorTemperature, tenths(air.indoor_temperature)),
        (IndoorHumidity, air.indoor_humidity.round()),
    ])
}

fn tenths(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

/// From 1 to 360, since 0 means calm.
fn compass(degrees: f64) -> f64 {
    (degrees.round() - 1.0).rem_euclid(360.0) + 1.0
}

settings! {
    SETTINGS;
    ["Simulator", Station, "Simulator", when("Station", "Type", &["17"])]
    /// The simulator's weather depends only on the place, the time and this number.
    SEED: u64 = "Seed", "Seed", whole(0, u32::MAX as i64).default("1");
    /// Run the service's clock from this time, in the station's zone.
    START: String = "StartTime", "Start at", like("a time like 2024-06-01T14:30").usually("now");
    /// Keep the real clock, and fill in the weather from the start time, or from the newest row, as
    /// fast as it can be stored.
    FULL_SPEED: bool = "FullSpeed", "Fill in the past", switch(false);
}

pub const SIMULATOR: StationType = StationType {
    number: 17,
    name: "Simulator",
    settings: SETTINGS,
    needs: Needs::Nothing,
    open: |reader| {
        // These two are read for their warnings, and again once the place and zone are known.
        let _ = (reader.get(&SEED), start(reader, &Zone::utc()));
        Box::new(Simulated { full_speed: reader.get(&FULL_SPEED) })
    },
    history: |_| Vec::new(),
};

fn start(reader: &Reader, zone: &Zone) -> Option<Timestamp> {
    reader.parsed(&START, |text| zone.parse(text).ok())
}

/// Where the service's clock begins, if the station is a simulator that has a clock of its own.
pub fn clock_start(settings: &Settings) -> Option<Timestamp> {
    let reader = settings.reader();
    let applies = reader.get(&TYPE) == SIMULATOR.number && !reader.get(&FULL_SPEED);
    start(&reader, settings.zone()).filter(|_| applies)
}

/// Runs the simulator as the station.
struct Simulated {
    full_speed: bool,
}

impl Driver for Simulated {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        let settings = outlet.settings();
        let (simulator, start) =
            (Simulator::new(&settings), start(&settings.reader(), settings.zone()));
        if let Some(from) = outlet.newest().or(start).filter(|_| self.full_speed) {
            let records = simulator.records(from, outlet.now(), settings.station.log_minutes * 60);
            records.take_while(|record| outlet.send(record.clone())).for_each(drop);
        }
        let mut previous = outlet.now();
        loop {
            let now = outlet.now();
            // A computer that slept, or whose clock jumped, has no rain to report for the gap.
            let mut reading = simulator.reading(previous.clamp(now.plus(-MINUTE), now), now);
            reading.facts.set(Fact::Model, "Simulator");
            previous = now;
            if !(outlet.send(reading) && outlet.sleep(PACKET)) {
                return Ok(());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::time::{DAY, HOUR};
    use crate::weather::Quantity;

    /// 2025-01-01
    const NEW_YEAR: i64 = 1_735_689_600;

    fn at(latitude: f64) -> Simulator {
        Simulator::new(&Settings::from_text(&format!("Latitude={latitude}")))
    }

    fn series(latitude: f64, days: std::ops::Range<i64>, quantity: Quantity) -> Vec<f64> {
        let day = |number| Timestamp::from_seconds(NEW_YEAR + number * DAY);
        let simulator = at(latitude);
        let records = simulator.records(day(days.start), day(days.end), HOUR as u32);
        records.map(|record| record.values.get(quantity).unwrap()).collect()
    }

    fn mean(values: &[f64]) -> f64 {
        values.iter().sum::<f64>() / values.len() as f64
    }

    #[test]
    fn seasons_follow_the_hemisphere() {
        let warming = |latitude| {
            mean(&series(latitude, 181..212, Temperature))
                - mean(&series(latitude, 0..31, Temperature))
        };
        assert!((9.0..20.0).contains(&warming(52.0)));
        assert!((-15.0..-6.0).contains(&warming(-37.0)));
        assert!(series(78.0, 0..5, Solar).iter().all(|solar| *solar == 0.0));
        assert!(series(78.0, 170..175, Solar).iter().all(|solar| *solar > 0.0));
    }

    #[test]
    fn a_temperate_year_has_a_temperate_climate() {
        let rain = series(52.0, 0..365, Rain);
        let total: f64 = rain.iter().sum();
        let wet_days = rain.chunks(24).filter(|day| day.iter().sum::<f64>() > 0.1).count();
        assert!((450.0..1200.0).contains(&total), "{total} mm");
        assert!((100..220).contains(&wet_days), "{wet_days} wet days");
        let humidity = mean(&series(52.0, 0..365, Humidity));
        assert!((68.0..88.0).contains(&humidity), "{humidity}%");
    }

    #[test]
    fn packets_and_records_agree_on_the_rain() {
        let simulator = at(52.0);
        let (from, to) =
            (Timestamp::from_seconds(NEW_YEAR), Timestamp::from_seconds(NEW_YEAR + 7 * DAY));
        let rain = |reading: Reading| reading.values.get(Rain).unwrap();
        let logged: f64 = simulator.records(from, to, 1800).map(rain).sum();
        let packet =
            |index: i64| simulator.reading(from.plus(index * 42), from.plus(index * 42 + 42));
        let live: f64 = (0..7 * DAY / 42).map(packet).map(rain).sum();
        assert!(logged > 0.0 && (logged - live).abs() < 1e-6, "{logged} and {live}");
    }
}
