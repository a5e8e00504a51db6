//! What each day contributes to a report, and the folds over those days.

use crate::config::Settings;
use crate::time::{MetDay, Timestamp};
use crate::units::{Measure, round};
use crate::weather::history::Figure::{self, High, Low, Mean, Total};
use crate::weather::history::{NOISE, Tally};
use crate::weather::{Day, Extreme, Quantity, Stat, WindVector};

/// 65 °F, from which the US Weather Service counts degree days.
pub const SIMPLE_BASE: f64 = (65.0 - 32.0) / 1.8;

/// One day in the owner's units. All but rain are rounded as a dayfile holds them, so that a
/// column adds up to its total and a high printed as 27.0 counts as 27.
pub struct PrintedDay {
    pub date: MetDay,
    pub mean: Option<f64>,
    pub high: Option<Extreme>,
    pub low: Option<Extreme>,
    pub heating: Option<f64>,
    pub cooling: Option<f64>,
    pub rain: Option<f64>,
    pub gust: Option<Extreme>,
    /// In base units.
    pub speed: Stat,
    pub wind: WindVector,
}

impl PrintedDay {
    pub fn new(day: &Day, settings: &Settings) -> Self {
        let (units, noaa) = (&settings.units, &settings.noaa);
        let shown = |figure: Figure| Some(units.show(figure.measure(), figure.value(day)?));
        let extreme = |figure: Figure, places: u8| {
            Some(Extreme { value: round(shown(figure)?, places.max(1)), time: figure.of(day)?.1? })
        };
        let (temperature, places) = (Quantity::Temperature, units.decimals.temperature);
        let [high, low] = [High(temperature), Low(temperature)].map(|it| extreme(it, places));
        let middle = high.zip(low).map(|(high, low)| f64::midpoint(high.value, low.value));
        let measured = shown(Mean(temperature)).filter(|_| !noaa.mean_of_extremes);
        let mean = measured.map(|mean| round(mean, places.max(1))).or(middle);
        let degree_days = |quantity, base: f64, sign: f64| {
            let beyond =
                |base, mean: f64| (sign * (mean - units.show(Measure::Temperature, base))).max(0.0);
            let amount = if noaa.simple_degree_days {
                middle.map(|middle| beyond(SIMPLE_BASE, middle))
            } else {
                shown(Total(quantity)).or(mean.map(|mean| beyond(base, mean)))
            };
            amount.map(|amount| round(amount, 1))
        };
        Self {
            date: day.date,
            mean,
            high,
            low,
            heating: degree_days(Quantity::HeatingDegreeDays, noaa.heating_base, -1.0),
            cooling: degree_days(Quantity::CoolingDegreeDays, noaa.cooling_base, 1.0),
            rain: shown(Total(Quantity::Rain)),
            gust: extreme(High(Quantity::WindGust), units.decimals.wind),
            speed: day.stat(Quantity::WindSpeed).copied().unwrap_or_default(),
            wind: day.wind,
        }
    }
}

/// Picks one figure of a day.
pub type Pick = fn(&PrintedDay) -> Option<f64>;

pub const MEAN: Pick = |day| day.mean;
pub const HIGH: Pick = |day| Some(day.high?.value);
pub const LOW: Pick = |day| Some(day.low?.value);
pub const HEATING: Pick = |day| day.heating;
pub const COOLING: Pick = |day| day.cooling;
pub const RAIN: Pick = |day| day.rain;
pub const GUST: Pick = |day| Some(day.gust?.value);

pub fn time(extreme: Option<Extreme>) -> Option<Timestamp> {
    extreme.map(|extreme| extreme.time)
}

/// Some days. Each fold leaves out the days that lack its figure, and is `None` if all do.
#[derive(Clone, Copy)]
pub struct Days<'a>(pub &'a [PrintedDay]);

impl Days<'_> {
    pub fn tally(self, pick: Pick) -> Tally<MetDay> {
        Tally::of(self.0.iter().filter_map(|day| Some((pick(day)?, day.date))))
    }

    /// Days past each of the four temperature limits.
    pub fn temperature_counts(self, limits: [f64; 4]) -> [usize; 4] {
        let tests = [(HIGH, 1.0), (HIGH, -1.0), (LOW, -1.0), (LOW, -1.0)];
        std::array::from_fn(|index| self.reaching(tests[index].0, limits[index], tests[index].1))
    }

    /// Days with at least each amount of rain.
    pub fn rain_counts(self, limits: [f64; 3]) -> [usize; 3] {
        limits.map(|limit| self.reaching(RAIN, limit, 1.0))
    }

    fn reaching(self, pick: Pick, limit: f64, sign: f64) -> usize {
        self.0.iter().filter_map(pick).filter(|value| sign * (value - limit) > -NOISE).count()
    }

    /// Every sample of the wind's speed.
    pub fn speed(self) -> Stat {
        self.0.iter().map(|day| day.speed).collect()
    }
}

/// The direction of several winds together, each given as a bearing and a weight. Those with no
/// weight count only if none has one, as when there is a dayfile but no logs.
pub fn dominant(winds: impl Iterator<Item = (Option<f64>, Option<f64>)>) -> Option<f64> {
    let (mut weighted, mut plain) = (WindVector::default(), WindVector::default());
    for (bearing, weight) in winds.filter_map(|(bearing, weight)| Some((bearing?, weight))) {
        weighted.add(bearing, weight.unwrap_or(0.0));
        plain.add(bearing, 1.0);
    }
    weighted.bearing().or(plain.bearing())
}
