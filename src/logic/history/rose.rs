//! How long the wind blew from each direction, and how hard.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Mutex;

use super::{Step, View, locked};
use crate::error::Result;
use crate::meteo;
use crate::weather::Quantity;
use crate::weather::history::Period;

pub const PETALS: usize = 16;
/// Beaufort forces 1 to 5, and 6 or more.
pub const BANDS: usize = 6;
/// The work of reading one row's wind. Thirty years of five-minute rows fit in one file's limit.
const ROW_COST: u64 = 6;
const MONTHS_KEPT: usize = 2000;

/// In seconds.
#[derive(Clone, Default)]
pub struct Rose {
    pub calm: f64,
    /// Clockwise from north.
    pub petals: [[f64; BANDS]; PETALS],
    /// Metres of wind from each direction.
    pub runs: [f64; PETALS],
}

/// The roses of finished days, a month at a time, each with a fingerprint of its days' winds. Only
/// rows can give a rose, and a page would otherwise read years of them at every pass.
#[derive(Default)]
pub struct Roses(Mutex<HashMap<Period, (u64, Rose)>>);

impl Rose {
    fn add(&mut self, seconds: u32, speed: Option<f64>, bearing: Option<f64>) {
        let (Some(speed), seconds) = (speed, f64::from(seconds)) else { return };
        match (meteo::beaufort(speed), bearing) {
            // A bearing of 0 is a calm.
            (0, _) | (_, Some(0.0)) => self.calm += seconds,
            (force, Some(bearing)) => {
                let petal = (bearing * PETALS as f64 / 360.0 + 0.5) as usize % PETALS;
                self.petals[petal][force.min(BANDS) - 1] += seconds;
                self.runs[petal] += speed * seconds;
            }
            (_, None) => {}
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.calm += other.calm;
        let own = self.petals.iter_mut().flatten().chain(&mut self.runs);
        own.zip(other.petals.iter().flatten().chain(&other.runs))
            .for_each(|(own, more)| *own += more);
    }
}

impl Roses {
    pub fn of(&self, view: &View) -> Result<Rose> {
        let (mut rose, s) = (Rose::default(), view.snapshot());
        if let Period::Between(..) = view.period {
            view.charge()?;
            for row in s.rows(view.period) {
                let bearing = row
                    .values
                    .get(Quantity::WindAverageBearing)
                    .or(row.values.get(Quantity::WindBearing));
                rose.add(row.seconds, row.values.get(Quantity::WindSpeed), bearing);
            }
            return Ok(rose);
        }
        let stored = view.scene.stored_until()?;
        for month in view.parts(Step::Month)? {
            let (first, last) = month.days().into_inner();
            let finished = Period::Days(first, last.min(s.today.date.plus(-1)));
            let mut winds = DefaultHasher::new();
            s.days(finished)
                .for_each(|day| [day.wind.east, day.wind.north].map(f64::to_bits).hash(&mut winds));
            s.gather(Quantity::WindSpeed.into(), finished).count.hash(&mut winds);
            stored.min(finished.edges(&s.settings.calendar).1).hash(&mut winds);
            month.charge()?;
            let mut kept = locked(&self.0);
            if kept.get(&finished).is_none_or(|(known, _)| *known != winds.finish()) {
                if kept.len() >= MONTHS_KEPT {
                    kept.clear();
                }
                kept.insert(finished, (winds.finish(), read(view, finished)?));
            }
            rose.merge(&kept[&finished].1);
            if last >= s.today.date {
                rose.merge(&read(view, Period::day(s.today.date))?);
            }
        }
        Ok(rose)
    }
}

fn read(view: &View, period: Period) -> Result<Rose> {
    let (mut rose, mut rows, s) = (Rose::default(), 0, view.snapshot());
    let (start, end) = period.edges(&s.settings.calendar);
    view.scene.read(|store| {
        store.each_wind(start.plus(1)..=end.min(s.now), |seconds, speed, bearing| {
            rows += 1;
            rose.add(seconds, speed, bearing);
        })
    })?;
    view.scene.charge(200 + rows * ROW_COST).map(|()| rose)
}
