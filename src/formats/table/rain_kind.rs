//! Whether a column of rain holds what fell in each row, the day's total so far, or a counter.
//! Summing a running total makes a month's rain forty times too much.

use super::role::Role;
use crate::formats::text::{DateOrder, Stamp, When};
use crate::time::{LocalTime, Timelike, Zone};
use crate::weather::Quantity;

/// Far more wet rows than it takes to tell.
const ENOUGH: usize = 50_000;

/// A column's values round its rain, each with its time and any rate of rain.
#[derive(Default)]
pub struct Series(Vec<(Stamp, f64, Option<f64>)>);

/// What became of each value above 0 in the next row.
#[derive(Debug, Default)]
pub struct Steps {
    held: usize,
    /// It held while the rate said that no rain fell.
    held_dry: usize,
    rose: usize,
    /// It fell when a day's total may start again.
    reset: usize,
    /// It fell at another time.
    fell: usize,
    new_dates: usize,
    starts_dry: bool,
    /// Whether a day's total has started again by the first row of every date.
    pub restarts_with_date: bool,
}

impl Series {
    pub fn add(&mut self, stamp: Stamp, value: f64, rate: Option<f64>) {
        if let ([.., (_, 0.0, _), (_, 0.0, _)], 0.0) = (&self.0[..], value) {
            self.0.pop();
        }
        if self.0.len() < ENOUGH {
            self.0.push((stamp, value, rate));
        }
    }

    pub fn steps(&self, order: DateOrder, zone: &Zone) -> Steps {
        let local = |stamp: Stamp| match stamp.when(order)? {
            When::Date(date) => Some(LocalTime::from(date)),
            When::Local(local) => Some(local),
            When::Instant(time) => Some(zone.local(time)),
        };
        let mut rows: Vec<_> =
            self.0.iter().filter_map(|it| Some((local(it.0)?, it.1, it.2))).collect();
        rows.sort_by_key(|it| it.0);
        rows.dedup_by_key(|it| it.0);
        let mut steps =
            Steps { starts_dry: rows.first().is_some_and(|it| it.1 == 0.0), ..Steps::default() };
        let (mut falls, mut is_carried) = ([0; 24], false);
        for &[(then, before, _), (now, value, rate)] in
            rows.array_windows().filter(|[it, _]| it.1 > 0.0)
        {
            let is_new_date = then.date() != now.date();
            steps.new_dates += usize::from(is_new_date);
            if value == before {
                steps.held += 1;
                is_carried |= is_new_date;
                steps.held_dry += usize::from(rate == Some(0.0));
            } else if value > before {
                steps.rose += 1;
            } else if is_new_date {
                steps.reset += 1;
            } else {
                falls[now.hour() as usize] += 1;
            }
        }
        // A console may start its day at any hour, but it keeps to that, give or take summer time.
        let all: usize = falls.iter().sum();
        let usual = (0..24).map(|hour| falls[hour] + falls[(hour + 1) % 24]).max().unwrap_or(0);
        let resets = if usual >= 3 && usual * 5 >= all * 4 { usual } else { falls[0] };
        steps.restarts_with_date = steps.reset > 0 && resets == 0 && !is_carried;
        (steps.reset, steps.fell) = (steps.reset + resets, all - resets);
        steps
    }
}

impl Steps {
    fn count(&self) -> usize {
        self.held + self.rose + self.reset + self.fell
    }

    /// Every shower ends with a fall, where a total falls only once a day.
    fn falls_often(&self, percent: usize) -> bool {
        self.fell > 0 && self.fell * 100 >= self.count() * percent
    }

    /// A total stands still long after the rain has stopped.
    fn runs_on(&self) -> bool {
        let stands = self.held >= 12 && (self.starts_dry || self.rose + self.reset > 0);
        let climbs = self.rose >= 12 || (self.held_dry >= 2 && self.held_dry * 2 > self.held);
        (stands || climbs) && self.fell * 50 <= self.count()
    }

    /// Which kind of running total. With no reset in sight, what the first row holds may have
    /// fallen at any time, and a counter leaves that out.
    fn running(&self, usual: Role) -> Role {
        match self.reset {
            0 if self.new_dates == 0 => usual,
            resets if resets > 0 && resets * 2 >= self.new_dates => Role::RainToday,
            _ if self.new_dates >= 2 => Role::RainTotal,
            _ => usual,
        }
    }

    /// The role of a column that is only called rain, or `None` if the values cannot decide.
    /// `usual` is what its maker puts there.
    pub fn of_plain(&self, usual: Option<Role>) -> Option<Role> {
        let each_row = Role::Value(Quantity::Rain.into());
        match usual {
            Some(usual) if usual == each_row || !self.contradicts_running() => Some(usual),
            // With no wet row before another, every reading of it gives the same rain.
            _ if self.falls_often(6) || self.held + self.rose + self.fell == 0 => Some(each_row),
            _ => self.runs_on().then(|| self.running(Role::RainTotal)),
        }
    }

    /// The same for a column whose heading says which it is. Only plain evidence counts against that.
    pub fn of_stated(&self, role: Role) -> Option<Role> {
        match role {
            Role::Value(_) => {
                let is_total =
                    self.runs_on() && self.held >= 50 && self.rose >= 2 && self.starts_dry;
                (!is_total).then_some(role)
            }
            _ if self.contradicts_running() => None,
            Role::RainTotal if self.reset >= 2 => Some(self.running(role)),
            _ => Some(role),
        }
    }

    fn contradicts_running(&self) -> bool {
        self.fell >= 4 && self.falls_often(20)
    }
}

#[test]
fn the_values_tell_the_three_kinds_apart() {
    let kind = |hourly: &[f64]| {
        let mut series = Series::default();
        for (hour, value) in hourly.iter().enumerate().rev() {
            let time = format!("2024-03-{} {}:00", 14 + hour / 24, hour % 24);
            series.add(Stamp::read(&time).unwrap(), *value, None);
        }
        series.steps(DateOrder::Ymd, &Zone::utc()).of_plain(None).map(Role::name)
    };
    let day = [[0.0, 0.0, 0.4].as_slice(), &[1.2; 21]].concat();
    assert_eq!(kind(&day.repeat(2)).unwrap(), "rain_today");
    assert_eq!(kind(&[&[0.6; 9], &day.repeat(4)[..]].concat()).unwrap(), "rain_today");
    assert_eq!(kind(&[[512.0; 30], [514.2; 30]].concat()).unwrap(), "rain_counter");
    assert_eq!(kind(&[0.0, 0.0, 0.2, 0.2, 1.4, 0.4, 0.0, 0.0]).unwrap(), "rain");
    assert_eq!(kind(&[0.0; 5]).unwrap(), "rain");
    assert_eq!(kind(&[0.0, 0.2, 0.4, 0.4]), None);
}
