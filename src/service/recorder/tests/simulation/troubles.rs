//! The faults that are drawn.

use super::Dice;
use crate::time::{DAY, HOUR, MINUTE};
use crate::weather::Quantity::{self, *};

/// Each that lasts does so for `minutes` of readings.
#[derive(Debug, Clone, Copy)]
pub enum Trouble {
    /// The wall clock is out by so many seconds.
    Jump {
        by: i64,
        minutes: i64,
    },
    /// The computer is off, and then boots with this clock.
    PowerCut {
        seconds: i64,
        clock: BootClock,
        minutes: i64,
    },
    /// The service runs, and hears nothing.
    Silence {
        seconds: i64,
    },
    Kill,
    Restart,
    FullDisk {
        minutes: i64,
    },
    CounterReset,
    Counter {
        shows: CounterFault,
        minutes: i64,
    },
    /// One reading is out by so much.
    Spike(Quantity, f64),
}

#[derive(Debug, Clone, Copy)]
pub enum BootClock {
    Right,
    /// So many seconds before the power went.
    Stale(i64),
    Unset,
    Ahead(i64),
}

#[derive(Debug, Clone, Copy)]
pub enum CounterFault {
    Zero,
    Nothing,
    TooMuch(f64),
}

impl Trouble {
    pub fn draw(dice: &mut Dice) -> Self {
        let sizes = [4 * MINUTE, 20 * MINUTE, 3 * HOUR, 2 * DAY, 30 * DAY, 365 * DAY];
        let lengths = [3 * MINUTE, 25 * MINUTE, 2 * HOUR, 6 * HOUR, 34 * HOUR, 3 * DAY];
        let seconds = dice.pick(&lengths);
        let (seconds, minutes) =
            (seconds + dice.within(0..seconds / 2), dice.pick(&[1, 2, 2, 10, 10, 25, 80]));
        match dice.within(0..13) {
            0 | 1 => Self::Jump { by: dice.pick(&sizes) * dice.pick(&[-1, 1]), minutes },
            2..=4 => {
                let (stale, ahead) =
                    (BootClock::Stale(dice.within(0..HOUR)), BootClock::Ahead(dice.pick(&sizes)));
                let clock = dice.pick(&[
                    BootClock::Right,
                    BootClock::Stale(0),
                    stale,
                    BootClock::Unset,
                    ahead,
                ]);
                Self::PowerCut { seconds, clock, minutes }
            }
            5 => Self::Silence { seconds },
            6 => Self::Kill,
            7 => dice.pick(&[Self::Kill, Self::Restart]),
            8 => Self::FullDisk { minutes },
            9 => Self::CounterReset,
            10 => Self::Counter {
                shows: dice.pick(&[CounterFault::Zero, CounterFault::Nothing]),
                minutes,
            },
            11 => Self::Counter {
                shows: CounterFault::TooMuch(dice.pick(&[30.0, 800.0])),
                minutes: minutes.min(2),
            },
            _ => {
                let spikes = [
                    (Temperature, 25.0),
                    (Temperature, -30.0),
                    (Pressure, -110.0),
                    (WindLatest, 70.0),
                ];
                let (quantity, by) = dice.pick(&spikes);
                Self::Spike(quantity, by)
            }
        }
    }
}
