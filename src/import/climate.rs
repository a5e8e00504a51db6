//! Each year's rain and extremes in what is imported, and whether they can be believed. A wrong
//! unit or a summed running total passes every check of single values, but shows here.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use crate::units::{Measure, Units, fixed};
use crate::weather::Quantity::{Pressure, Rain, Temperature, WindGust, WindSpeed};
use crate::weather::{Day, Quantity};

/// The quantities whose daily figures are compared.
const COMPARED: [Quantity; 4] = [Rain, Temperature, WindSpeed, Pressure];

/// Days, added up by year and month.
#[derive(Debug, Default)]
pub struct Months(BTreeMap<(i32, u32), Month>);

#[derive(Debug, Clone, Copy, Default)]
struct Month {
    days: usize,
    /// For each of [`COMPARED`], the sum of the days' totals or means, and how many days had one.
    sums: [(f64, f64); 4],
    wettest_day: Option<f64>,
    high: Option<f64>,
    low: Option<f64>,
    gust: Option<f64>,
}

/// One year of an import, with its figures as the station shows them.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Year {
    pub year: i32,
    pub days: usize,
    pub rain: Option<String>,
    pub wettest_day: Option<String>,
    pub low: Option<String>,
    pub high: Option<String>,
    pub gust: Option<String>,
}

impl Month {
    fn merge(mut self, other: &Self) -> Self {
        let most = |a: Option<f64>, b: Option<f64>| a.into_iter().chain(b).reduce(f64::max);
        for (own, (sum, days)) in self.sums.iter_mut().zip(other.sums) {
            *own = (own.0 + sum, own.1 + days);
        }
        Self {
            days: self.days + other.days,
            sums: self.sums,
            wettest_day: most(self.wettest_day, other.wettest_day),
            high: most(self.high, other.high),
            low: self.low.into_iter().chain(other.low).reduce(f64::min),
            gust: most(self.gust, other.gust),
        }
    }

    /// A quantity's daily mean, if there are at least so many days of it.
    fn mean(&self, quantity: Quantity, least: f64) -> Option<f64> {
        let (sum, days) = self.sums[COMPARED.iter().position(|it| *it == quantity)?];
        (days >= least).then(|| sum / days)
    }
}

impl Months {
    pub fn add(&mut self, day: &Day) {
        let middle = |of| Some(f64::midpoint(day.high(of)?.value, day.low(of)?.value));
        let figure =
            |of| if of == Rain { day.total(of) } else { day.mean(of).or_else(|| middle(of)) };
        let one = Month {
            days: day.is_recorded().into(),
            sums: COMPARED.map(|of| figure(of).map_or((0.0, 0.0), |it| (it, 1.0))),
            wettest_day: day.total(Rain),
            high: day.high(Temperature).map(|it| it.value),
            low: day.low(Temperature).map(|it| it.value),
            gust: day.high(WindGust).map(|it| it.value),
        };
        let month = self.0.entry((day.date.year(), day.date.month())).or_default();
        *month = month.merge(&one);
    }

    fn by_year(&self) -> BTreeMap<i32, Month> {
        let mut years = BTreeMap::<i32, Month>::new();
        for ((year, _), month) in self.0.iter().filter(|(_, it)| it.days > 0) {
            years.insert(*year, years.get(year).copied().unwrap_or_default().merge(month));
        }
        years
    }

    pub fn years(&self, units: &Units) -> Vec<Year> {
        let show = |measure, value: Option<f64>| value.map(|it| shown(units, measure, it));
        let year = |(year, it): (i32, Month)| Year {
            year,
            days: it.days,
            rain: show(Measure::Rain, it.wettest_day.map(|_| it.sums[0].0)),
            wettest_day: show(Measure::Rain, it.wettest_day),
            low: show(Measure::Temperature, it.low),
            high: show(Measure::Temperature, it.high),
            gust: show(Measure::Wind, it.gust),
        };
        self.by_year().into_iter().map(year).collect()
    }

    /// What is hard to believe anywhere, or at a station that has `stored` this.
    pub fn doubts(&self, stored: &Self, units: &Units) -> Vec<String> {
        let (mut doubts, show) =
            (Vec::new(), |of: Quantity, value| shown(units, of.measure(), value));
        for (year, it) in self.by_year() {
            let months = || self.0.range((year, 1)..=(year, 12));
            let wettest_month = months().map(|(_, it)| it.sums[0].0).reduce(f64::max);
            let extremes = [
                ("rain of", Rain, it.wettest_day.filter(|it| *it > 400.0), " in one day"),
                ("rain of", Rain, wettest_month.filter(|it| *it > 1200.0), " in one month"),
                ("a temperature of", Temperature, it.high.filter(|it| *it > 50.0), ""),
                (
                    "a mean temperature of",
                    Temperature,
                    it.mean(Temperature, 7.0).filter(|it| *it > 38.0),
                    "",
                ),
                ("a gust of", WindGust, it.gust.filter(|it| *it > 55.0), ""),
                ("a mean wind of", WindSpeed, it.mean(WindSpeed, 7.0).filter(|it| *it > 15.0), ""),
                (
                    "a mean sea-level pressure of",
                    Pressure,
                    it.mean(Pressure, 14.0).filter(|it| !(980.0..1045.0).contains(it)),
                    "",
                ),
                ("rain of", Rain, it.mean(Rain, 300.0).filter(|it| *it == 0.0), " all year"),
            ];
            for (what, of, value, when) in extremes {
                doubts.extend(value.map(|it| {
                    format!("{year} has {what} {}{when}, which is hard to believe", show(of, it))
                }));
            }
            // Each with the fewest days that say anything, and what counts as far.
            type IsFar = fn(f64, f64) -> bool;
            let far: [(Quantity, &str, f64, IsFar); 4] = [
                (Temperature, "mean temperature", 7.0, |new, usual| (new - usual).abs() > 9.0),
                (WindSpeed, "mean wind", 21.0, |new, usual| {
                    usual > 0.3 && !(0.3..3.0).contains(&(new / usual))
                }),
                (Rain, "rain a day", 21.0, |new, usual| new > 5.0 * usual && new > 10.0),
                (Rain, "rain a day", 150.0, |new, usual| {
                    usual > 0.5 && !(0.15..4.0).contains(&(new / usual))
                }),
            ];
            let mut found: Vec<_> = far.into_iter().filter_map(|(of, what, least, is_far)| {
                let (new, usual) = stored.beside(months(), of, least).filter(|it| is_far(it.0, it.1))?;
                let [new, usual] = [new, usual].map(|it| show(of, it));
                Some(format!("{year}'s {what} is {new}, where this station's history has {usual} for the same months"))
            }).collect();
            found.dedup();
            doubts.extend(found);
        }
        doubts.into_iter().map(|it| it + "; check the source's columns and units").collect()
    }

    /// A quantity's daily mean in some `months`, and ours in the same months of any year.
    fn beside<'a>(
        &self,
        months: impl Iterator<Item = (&'a (i32, u32), &'a Month)>,
        of: Quantity,
        least: f64,
    ) -> Option<(f64, f64)> {
        let (mut new, mut usual, mut days) = (0.0, 0.0, 0.0);
        for ((_, number), month) in months {
            let alike = self.0.iter().filter(|((_, its), _)| its == number);
            let held = alike.fold(Month::default(), |all, (_, it)| all.merge(it));
            if let Some((own, held)) = month.mean(of, 1.0).zip(held.mean(of, 20.0)) {
                let weight = month.days as f64;
                (new, usual, days) = (new + own * weight, usual + held * weight, days + weight);
            }
        }
        (days >= least).then(|| (new / days, usual / days))
    }
}

/// A value in base units, as the owner would write it.
pub fn shown(units: &Units, measure: Measure, value: f64) -> String {
    let figures = fixed(units.show(measure, value).clamp(-1e12, 1e12), units.places(measure));
    format!("{figures} {}", units.label(measure)).trim_end().to_owned()
}

impl fmt::Display for Year {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} day{}", self.year, self.days, if self.days == 1 { "" } else { "s" })?;
        let figures = [
            ("rain", &self.rain),
            ("wettest day", &self.wettest_day),
            ("low", &self.low),
            ("high", &self.high),
            ("gust", &self.gust),
        ];
        let mut known = figures.into_iter().filter_map(|(name, it)| Some((name, it.as_ref()?)));
        known.try_for_each(|(name, figure)| write!(f, ", {name} {figure}"))
    }
}
