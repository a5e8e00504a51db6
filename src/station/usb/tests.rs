//! The drivers against consoles in memory.

use std::collections::VecDeque;
use std::sync::Arc;

use super::memory::{FineOffset, Memory};
use super::*;
use crate::config::Settings;
use crate::hub::{Area, Event, Hub, Stop};
use crate::station::oregon::{wmr100, wmr200};
use crate::station::{BAD_PACKETS, Outlet, STATION};
use crate::time::{Clock, MINUTE, Timestamp};
use crate::weather::Quantity::*;
use crate::weather::{Fact, Reading, Snapshot};

/// Answers reads of its memory, or plays its reports and is then unplugged.
#[derive(Default)]
struct Console {
    memory: Vec<u8>,
    reports: VecDeque<[u8; 8]>,
}

impl Hid for Console {
    fn write(&mut self, report: [u8; 8]) -> Result<()> {
        if let [0xA1, high, low, ..] = report {
            let start = usize::from(u16::from_be_bytes([high, low]));
            self.reports.extend(self.memory[start..start + 32].as_chunks::<8>().0);
        }
        Ok(())
    }

    fn read(&mut self) -> Result<Option<[u8; 8]>> {
        self.reports.pop_front().map(Some).ok_or_else(|| Error::new("unplugged"))
    }
}

fn now() -> Timestamp {
    Timestamp::from_seconds(1_800_000_000)
}

/// The readings that a driver sends, and its count of bad packets.
fn drive(
    settings: &str,
    newest: Option<Timestamp>,
    driver: impl FnOnce(&mut Outlet),
) -> (Vec<Reading>, u64) {
    let settings = Arc::new(Settings::from_text(settings));
    let (hub, inbox) = Hub::new(Snapshot::empty(settings, now()), Clock::new(now));
    driver(&mut Outlet::new(&hub, STATION, &Stop::default(), newest));
    let readings = inbox.try_iter().filter_map(|event| match event {
        Event::Reading(reading) => Some(*reading),
        _ => None,
    });
    let part = hub.health.parts().remove(&(Area::Station, STATION.into())).unwrap_or_default();
    (readings.collect(), part.counts.get(BAD_PACKETS).copied().unwrap_or(0))
}

#[test]
fn a_wmr100_is_read_through_noise_with_its_outdoor_channel_moved() {
    let packet = |body: &[u8]| {
        let sum: u16 = body.iter().copied().map(u16::from).sum();
        [&[0xFF, 0xFF], body, &sum.to_le_bytes()].concat()
    };
    let air = |flags, channel| packet(&[flags, 0x42, channel, 55, 0x80, 81, 0, 0, 0, 0]);
    let stream = [
        air(0, 2)[..7].to_vec(),
        air(0x40, 2),
        air(0, 1),
        packet(&[0, 0x48, 4, 0, 0x2C, 0xF1, 0x0F, 0, 0x20]),
        packet(&[0, 0x41, 0xFF, 0xFF, 0, 0, 0, 0, 100, 0, 0, 0, 1, 1, 24]),
        packet(&[0, 0x46, 0xE8, 0x33, 0xF5, 0x03]),
    ];
    let report = |bytes: &[u8]| {
        let mut report = [bytes.len() as u8; 8];
        report[1..=bytes.len()].copy_from_slice(bytes);
        report
    };
    let reports = stream.concat().chunks(5).map(report).collect();
    let (readings, bad) = drive("", None, |outlet| {
        assert!(wmr100::listen(&mut Console { reports, ..Console::default() }, 2, outlet).is_err());
    });
    assert_eq!((readings.len(), bad), (5, 1));
    let get = |index: usize, quantity| readings[index].values.get(quantity);
    assert_eq!([get(0, Temperature), get(0, Humidity)], [Some(-5.5), Some(81.0)]);
    assert_eq!([get(1, Temperature), get(1, ExtraTemperature)], [None, Some(-5.5)]);
    assert_eq!(
        [WindBearing, WindLatest, WindSpeed].map(|it| get(2, it)),
        [90.0, 30.0, 25.5].map(Some)
    );
    assert_eq!([get(3, RainCounter), get(3, RainRate)], [Some(25.4), None]);
    assert_eq!([get(4, StationPressure), get(4, Pressure)], [Some(1000.0), Some(1013.0)]);
    let facts = [Fact::Forecast, Fact::LowBatteries].map(|fact| readings[4].facts.get(fact));
    assert_eq!(facts, [Some("Sunny"), Some("Channel 2")]);
}

/// A console whose open record is the second of its ring, three minutes old, after records ten
/// minutes apart that have these tip counts and status bytes.
fn fine_offset(size: usize, records: &[(u16, u8)]) -> Console {
    let mut memory = vec![0xFF; 0x10000];
    memory[27..29].copy_from_slice(&(records.len() as u16).to_le_bytes());
    memory[30..32].copy_from_slice(&(0x100 + size as u16).to_le_bytes());
    memory[0x20..0x24].copy_from_slice(&[0x74, 0x27, 0x10, 0x27]);
    let slots = 0xFF00 / size;
    for (age, (tips, status)) in records.iter().rev().enumerate() {
        let [low, high] = tips.to_le_bytes();
        let minutes = if age == 0 { 3 } else { 10 };
        let record = [
            minutes, 40, 200, 0, 90, 15, 0x80, 0xAC, 0x26, 20, 0x2C, 0x10, 0, low, high, *status,
            0xA0, 0x86, 1, 3,
        ];
        let start = 0x100 + (slots + 1 - age) % slots * size;
        memory[start..start + size].copy_from_slice(&record[..size]);
    }
    Console { memory, ..Console::default() }
}

fn poll(console: &mut Console, outlet: &mut Outlet) -> Result<()> {
    Memory::new(console, &FineOffset::read(&outlet.settings().reader()))?.poll(outlet)
}

#[test]
fn a_fine_offset_logger_is_read_round_its_ring_and_through_lost_contact() {
    let records = [(1, 0), (65_533, 0), (1, 0), (0, 0x40), (3, 0), (9000, 0), (9001, 0)];
    for (settings, size, solar) in [("Type=5", 16, None), ("Type=7", 20, Some(79.0))] {
        let (readings, _) = drive(settings, Some(now().plus(-40 * MINUTE)), |outlet| {
            poll(&mut fine_offset(size, &records), outlet).unwrap();
        });
        let ages: Vec<_> = readings.iter().map(|it| now().since(it.time) / 60.0).collect();
        assert_eq!(ages, [33.0, 23.0, 13.0, 3.0, 0.0]);
        let rain: Vec<_> = readings.iter().map(|it| it.values.get(Rain)).collect();
        assert_eq!(rain, [Some(1.2), None, Some(0.6), None, None]);
        let lost = &readings[1].values;
        assert_eq!((lost.get(Temperature), lost.get(IndoorTemperature)), (None, Some(20.0)));
        let live =
            [Temperature, Pressure, WindLatest, WindBearing].map(|it| readings[4].values.get(it));
        assert_eq!(
            (live, readings[4].values.get(Solar)),
            ([-1.5, 1000.0, 30.0, 360.0].map(Some), solar)
        );
    }
}

#[test]
fn the_wrong_fine_offset_type_is_named() {
    drive("Type=5", None, |outlet| {
        let error = poll(&mut fine_offset(20, &[(0, 0)]), outlet).unwrap_err();
        assert!(error.to_string().contains("7 for one with"));
    });
}

/// A WMR200 whose clock is an hour ahead, with records for the minutes of `ages`.
struct Logger {
    ages: VecDeque<i64>,
    reports: VecDeque<[u8; 8]>,
    /// The service's clock, in seconds after [`now`]. Each read that brings nothing takes one.
    waited: Arc<std::sync::atomic::AtomicI64>,
}

impl Logger {
    fn say(&mut self, kind: u8, age: i64, data: &[u8]) {
        use crate::time::{Datelike, Timelike};
        let time = now().plus(3600 - age * MINUTE).utc();
        let stamp =
            [time.minute(), time.hour(), time.day(), time.month(), time.year() as u32 - 2000];
        let body = [&[kind, data.len() as u8 + 9], &stamp.map(|it| it as u8)[..], data].concat();
        let sum: u16 = body.iter().copied().map(u16::from).sum();
        self.send(&[body, sum.to_le_bytes().into()].concat());
    }

    fn send(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(7) {
            let mut report = [chunk.len() as u8; 8];
            report[1..=chunk.len()].copy_from_slice(chunk);
            self.reports.push_back(report);
        }
    }
}

impl Hid for Logger {
    fn write(&mut self, report: [u8; 8]) -> Result<()> {
        match report[1] {
            0xD0 => {
                self.send(&[0x55, 0xD1][..1 + usize::from(!self.ages.is_empty())]);
                self.say(0xD7, 0, &[1, 55, 0x80, 81, 0, 0, 0]);
            }
            0xDA if let Some(age) = self.ages.pop_front() => {
                let rain = [0, 0, 0, 0, 0, 0, 100 - age as u8, 0, 0, 0, 1, 1, 7];
                let rest = [4, 0, 0x2C, 0xF1, 0x0F, 0, 0x20, 0xFF, 0xE8, 0x33, 0xF5, 0x33, 1];
                let air = [0, 200, 0, 40, 0, 0, 0, 1, 15, 0, 90, 0, 0, 0];
                self.say(0xD2, age, &[&rain[..], &rest, &air].concat());
            }
            _ => {}
        }
        Ok(())
    }

    fn read(&mut self) -> Result<Option<[u8; 8]>> {
        let idle = i64::from(self.reports.is_empty());
        match self.waited.fetch_add(idle, std::sync::atomic::Ordering::Relaxed) {
            ..30 => Ok(self.reports.pop_front()),
            _ => Err(Error::new("unplugged")),
        }
    }
}

#[test]
fn a_wmr200_gives_its_records_by_our_clock_before_any_live_packet_and_not_to_a_watcher() {
    for may_change in [true, false] {
        let mut logger =
            Logger { ages: [4, 3, 2, 1].into(), reports: VecDeque::new(), waited: Arc::default() };
        let waited = Arc::clone(&logger.waited);
        let clock =
            Clock::new(move || now().plus(waited.load(std::sync::atomic::Ordering::Relaxed)));
        let (hub, inbox) = Hub::new(Snapshot::empty(Settings::from_text("").into(), now()), clock);
        let mut outlet =
            Outlet::new(&hub, STATION, &Stop::default(), Some(now().plus(-4 * MINUTE)));
        outlet.may_change = may_change;
        wmr200::Wmr200 { channel: 1, use_logger: true }
            .listen(&mut logger, &mut outlet)
            .unwrap_err();
        let shown = |event| {
            let Event::Reading(it) = event else { panic!("{event:?}") };
            let values = [Temperature, RainCounter, WindGust, Pressure]
                .map(|kind| it.values.get(kind).unwrap_or(0.0));
            format!("{} {values:.1?}", it.time.since(now()))
        };
        let live = "20 [-5.5, 0.0, 0.0, 0.0]";
        let records = [
            "-180 [1.5, 24.6, 30.0, 1013.0]",
            "-120 [1.5, 24.9, 30.0, 1013.0]",
            "-60 [1.5, 25.1, 30.0, 1013.0]",
            live,
        ];
        let watched = ["0 [-5.5, 0.0, 0.0, 0.0]", live];
        assert_eq!(
            inbox.try_iter().map(shown).collect::<Vec<_>>(),
            if may_change { &records[..] } else { &watched }
        );
        assert_eq!(logger.ages.is_empty(), may_change);
    }
}
