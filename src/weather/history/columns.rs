//! One figure of every day, side by side, for questions that month summaries cannot answer.
//!
//! Counting the frosts of 30 years through each [`Day`] is a cache miss a day. A column is made
//! the first time that it is asked for, and lasts as long as its [`History`].

use std::sync::OnceLock;

use super::{Figure, History, Period};
use crate::weather::{Day, Quantity, Sensor};

type Slots<T> = OnceLock<Box<[T]>>;

/// By quantity, then by channel, then by figure. NaN is a day that lacks it.
#[derive(Debug, Clone, Default)]
pub(super) struct Columns(Slots<Slots<[Slots<f64>; 5]>>);

fn slot<T: Default>(slots: &Slots<T>, count: usize, index: usize) -> Option<&T> {
    slots.get_or_init(|| (0..count).map(|_| T::default()).collect()).get(index)
}

impl History {
    /// The finished days of a period that have a figure, each after its value.
    pub fn column<S: Into<Sensor> + Copy>(
        &self,
        figure: Figure<S>,
        period: Period,
    ) -> impl Iterator<Item = (f64, &Day)> {
        let column = self.whole_column(figure).unwrap_or_default();
        self.runs(period).flat_map(move |run| {
            let first = self.days().partition_point(|day| day.date < *run.start());
            let figures = column.get(first..).unwrap_or_default().iter().copied();
            figures.zip(self.between(run)).filter(|(value, _)| !value.is_nan())
        })
    }

    /// A value for each of [`Self::days`], or none at all if no day ever had the figure.
    pub fn whole_column<S: Into<Sensor> + Copy>(&self, figure: Figure<S>) -> Option<&[f64]> {
        let make = || {
            let value = |day| figure.value(day).unwrap_or(f64::NAN);
            let column: Box<[f64]> = self.days().iter().map(value).collect();
            if column.iter().all(|value| value.is_nan()) { Box::default() } else { column }
        };
        let place = match figure {
            Figure::High(_) => 0,
            Figure::Low(_) => 1,
            Figure::Mean(_) => 2,
            Figure::Total(_) => 3,
            Figure::Range(_) => 4,
            Figure::MonthRain | Figure::DrySpell | Figure::WetSpell => return None,
        };
        let Sensor { quantity, channel } = figure.sensor();
        let channels = slot(&self.columns.0, Quantity::ALL.len(), quantity as usize)?;
        let figures = slot(channels, usize::from(quantity.channels()) + 1, channel.into())?;
        Some(&**figures[place].get_or_init(make)).filter(|column| !column.is_empty())
    }
}
