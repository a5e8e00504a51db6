//! One station's quarter of a year: calm days, and between them spells of trouble.
//!
//! In a spell there is a reading each minute, and up to four faults begin within minutes of each
//! other. Calm days are passed over quickly, by the logger or with a reading every four hours.

use std::rc::Rc;

use super::super::at;
use super::super::rig::Rig;
use super::Dice;
use super::station::{Kind, Station};
use super::troubles::{BootClock, CounterFault, Trouble};
use super::truth::Truth;
use crate::hub::Doubt;
use crate::time::{DAY, HOUR, MINUTE, Timestamp};
use crate::weather::Quantity::{self, RainCounter};
use crate::weather::Reading;

/// Four lives are a little over a year.
const DAYS: i64 = 92;
const CALM_PACE: i64 = 4 * HOUR;
/// Minutes of sound readings that end a spell.
const RECOVERY: i64 = 12;

/// A spell of trouble, with the calm days before it.
pub struct Spell {
    pub from: Timestamp,
    pub to: Timestamp,
    pub troubles: Vec<Trouble>,
}

pub struct Life {
    pub rig: Rig,
    pub station: Station,
    pub spells: Vec<Spell>,
    pub readings: usize,
    pub is_traced: bool,
    /// The true rain at which the counter stood at 0.
    zero: f64,
    /// The minutes for which each lasting fault has yet to run.
    clock_minutes: i64,
    disk_minutes: i64,
    counter: Option<(CounterFault, i64)>,
    spike: Option<(Quantity, f64)>,
    /// Whether the store may hold rows with wrong times, which the running service can yet mend.
    is_misdated: bool,
}

impl Life {
    pub fn lived(seed: u64, is_traced: bool) -> Self {
        let dice = &mut Dice(seed);
        let installed = at(dice.within(0..730 * DAY));
        let truth = Rc::new(Truth::new(installed.floor(HOUR), DAYS + 40, dice));
        let uploader = Kind::Uploader { has_clock: dice.one_in(2) };
        let kind = [Kind::Console, uploader, Kind::Hub, Kind::Usb][seed as usize % 4];
        let station = Station { kind, truth, interval: dice.pick(&[HOUR, 2 * HOUR]), installed };
        let settings = format!(
            "TimeZone={}\nRolloverHour={}\n[Program]\nLocale=en-GB\n[Data]\nSaveMinutes={}",
            dice.pick(&["Europe/London", "America/Chicago", "Australia/Sydney", "UTC"]),
            dice.pick(&[0, 9]),
            dice.pick(&[1, 5, 10, 10]),
        );
        let mut rig = Rig::new(&settings, installed, 0);
        rig.logger = Some(Box::new(station.clone()));
        rig.set_time_server(dice.one_in(2));
        let mut life = Self {
            rig,
            station,
            spells: Vec::new(),
            readings: 0,
            is_traced,
            zero: -dice.pick(&[0.0, 40.0, 612.4]),
            clock_minutes: 0,
            disk_minutes: 0,
            counter: None,
            spike: None,
            is_misdated: false,
        };
        life.trace(format_args!("{kind:?} {settings:?}"));
        life.minutes(RECOVERY);
        let end = installed.plus(DAYS * DAY);
        while life.rig.true_time() < end {
            let from = life.rig.true_time();
            life.calm(dice.within(0..18 * DAY).min(end.seconds() - from.seconds()));
            let troubles: Vec<_> = (0..dice.within(1..5)).map(|_| Trouble::draw(dice)).collect();
            for trouble in &troubles {
                life.minutes(dice.pick(&[0, 1, 2, 5, 12]));
                life = life.suffer(*trouble);
            }
            life.recover();
            life.spells.push(Spell { from, to: life.rig.true_time(), troubles });
        }
        life
    }

    fn calm(&mut self, seconds: i64) {
        if self.station.has_logger() {
            self.readings += (seconds / self.station.interval) as usize;
            self.rig.pass(seconds);
            return self.rig.download();
        }
        for _ in 0..seconds / CALM_PACE {
            self.rig.pass(CALM_PACE);
            let reading = self.reading(CALM_PACE);
            self.rig.recorder.receive(reading, &self.rig.health);
        }
    }

    fn suffer(mut self, trouble: Trouble) -> Self {
        if matches!(trouble, Trouble::PowerCut { .. } | Trouble::Kill | Trouble::Restart) {
            self.outlive_misdating();
        }
        self.trace(format_args!("{trouble:?}"));
        match trouble {
            Trouble::Jump { by, minutes } => self.set_clock(by, minutes),
            Trouble::PowerCut { seconds, clock, minutes } => {
                self.rig.pass(seconds);
                self.rig.boot();
                let error = match clock {
                    BootClock::Right => 0,
                    BootClock::Stale(more) => -seconds - more,
                    BootClock::Unset => 30 - self.rig.true_time().seconds(),
                    BootClock::Ahead(by) => by,
                };
                self.set_clock(error, minutes);
                self.rig = self.rig.restart();
            }
            Trouble::Silence { seconds } => {
                // A wrong clock is put right meanwhile, and the service has time to notice.
                let wrong = (self.clock_minutes * MINUTE).clamp(MINUTE, seconds);
                let noticing = (seconds - wrong).min(HOUR);
                for step in [wrong, noticing, seconds - wrong - noticing] {
                    self.rig.turn();
                    self.rig.pass(step);
                    self.rig.turn();
                    self.set_clock(0, 0);
                }
                self.rig.download();
            }
            Trouble::Kill => self.rig = self.rig.restart(),
            Trouble::Restart => {
                assert!(self.rig.recorder.flush().is_ok() || self.disk_minutes > 0);
                self.rig = self.rig.restart();
            }
            Trouble::FullDisk { minutes } => {
                self.disk_minutes = minutes;
                self.rig.store().refuse_writes(true);
            }
            Trouble::CounterReset => self.zero = self.station.truth.counter(self.rig.true_time()),
            Trouble::Counter { shows, minutes } => self.counter = Some((shows, minutes)),
            Trouble::Spike(quantity, by) => self.spike = Some((quantity, by)),
        }
        self.note_misdating();
        self
    }

    /// Rows made under a wrong clock that nothing contradicted cannot be told from true ones by a
    /// later run, so the service is not ended until it has mended them.
    fn outlive_misdating(&mut self) {
        self.run_while(|life| life.is_misdated);
    }

    fn recover(&mut self) {
        self.run_while(|life| {
            let is_faulty = life.clock_minutes + life.disk_minutes > 0 || life.counter.is_some();
            is_faulty || life.is_misdated || life.rig.recorder.held() > 0 || life.time_error() != 0
        });
        self.minutes(RECOVERY);
        // The running service would have made many, and they keep days in memory.
        self.rig.recorder.snapshot(self.rig.true_time());
    }

    fn run_while(&mut self, is_unwell: impl Fn(&Self) -> bool) {
        let start = self.rig.true_time();
        while is_unwell(self) {
            assert!(
                self.rig.true_time() < start.plus(6 * HOUR),
                "it has not recovered since {start}"
            );
            self.minutes(1);
        }
    }

    fn minutes(&mut self, count: i64) {
        for _ in 0..count {
            self.rig.pass(MINUTE);
            let reading = self.reading(MINUTE);
            self.rig.send(reading);
            self.note_misdating();
            self.counter =
                self.counter.map(|(fault, left)| (fault, left - 1)).filter(|it| it.1 > 0);
            if count_down(&mut self.clock_minutes) {
                self.rig.set_clock_error(0);
            }
            if count_down(&mut self.disk_minutes) {
                self.rig.store().refuse_writes(false);
            }
        }
    }

    fn reading(&mut self, seconds: i64) -> Reading {
        let mut values = self.station.live(self.rig.true_time(), seconds, self.zero);
        if let Some((counter, (fault, _))) = values.get(RainCounter).zip(self.counter) {
            let shown = match fault {
                CounterFault::Zero => Some(0.0),
                CounterFault::Nothing => None,
                CounterFault::TooMuch(by) => Some(counter + by),
            };
            values.set(RainCounter, shown);
        }
        if let Some((quantity, by)) = self.spike.take() {
            values.set(quantity, values.get(quantity).map(|value| value + by));
        }
        self.readings += 1;
        let timekeeper = &self.rig.health.timekeeper;
        if self.is_traced {
            let (error, doubt) = (self.rig.clock_error(), timekeeper.doubt());
            self.trace(format_args!(
                "{values:?} clock {error} ours {} {doubt:?}",
                self.time_error()
            ));
        }
        Reading { values, ..Reading::new(timekeeper.now()) }
    }

    fn set_clock(&mut self, error: i64, minutes: i64) {
        self.rig.set_clock_error(error);
        self.clock_minutes = minutes;
    }

    /// How far the service's time is ahead of the truth.
    fn time_error(&self) -> i64 {
        self.rig.health.timekeeper.now().seconds() - self.rig.true_time().seconds()
    }

    fn note_misdating(&mut self) {
        let holds = self.rig.health.timekeeper.doubt().is_some_and(Doubt::holds_readings);
        let is_unmended = self.is_misdated && self.rig.recorder.is_failing();
        self.is_misdated = is_unmended || (self.time_error() != 0 && !holds);
    }

    fn trace(&self, what: std::fmt::Arguments) {
        if self.is_traced {
            println!("{} {what}", self.rig.true_time());
        }
    }
}

/// Returns whether that was the last minute.
fn count_down(minutes: &mut i64) -> bool {
    let is_last = *minutes == 1;
    *minutes = (*minutes - 1).max(0);
    is_last
}
