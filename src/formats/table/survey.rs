//! One pass over a table, to learn how it is written and what its columns are like.

use super::header::Header;
use super::profile::Profile;
use super::rain_kind::Series;
use super::records;
use super::role::Role;
use super::source::Source;
use super::times::Times;
use crate::formats::text::{self, OrderClues};
use crate::weather::Quantity;

#[derive(Default)]
pub struct Survey {
    pub profiles: Vec<Profile>,
    /// For each column of rain.
    pub rain: Vec<(usize, Series)>,
    pub clues: OrderClues,
    /// The first row's time, as it is written.
    pub first_time: String,
    pub is_timed: bool,
    /// `None` if no cell shows it.
    pub decimal_mark: Option<char>,
}

impl Survey {
    /// Goes through the `whole` table, or only the `sample` of its first rows.
    pub fn of(
        source: &Source,
        whole: bool,
        header: &Header,
        times: &Times,
        sample: &[Vec<&str>],
    ) -> Self {
        let quantities: Vec<_> =
            header.columns.iter().map(|it| it.and_then(|it| it.role.quantity())).collect();
        let marks = |cells: &[&str]| {
            let weather = cells.iter().zip(&quantities).filter(|(_, it)| it.is_some());
            Vec::from_iter(weather.filter_map(|(cell, _)| text::decimal_mark(cell)))
        };
        // A large number with its thousands grouped can look like either, so most cells decide.
        let seen: Vec<_> = sample.iter().flat_map(|row| marks(row)).collect();
        let count = |mark: &char| seen.iter().filter(|it| *it == mark).count();
        let is_amount = |at: &usize| {
            header.columns[*at].is_some_and(|it| {
                matches!(it.role, Role::RainToday | Role::RainTotal | Role::Value(_))
            }) && quantities[*at] == Some(Quantity::Rain)
        };
        let mut it = Self {
            profiles: vec![Profile::default(); quantities.len()],
            rain: (0..quantities.len())
                .filter(is_amount)
                .map(|at| (at, Series::default()))
                .collect(),
            decimal_mark: [',', '.'].into_iter().max_by_key(count).filter(|_| !seen.is_empty()),
            ..Self::default()
        };
        let rate = header.with_role(Role::Value(Quantity::RainRate.into()));
        let mut numbers = vec![None; quantities.len()];
        let mut add = |line: usize, cells: &[&str]| {
            let Some(stamp) = times.stamp(cells) else { return };
            it.clues.add(line, stamp);
            it.is_timed |= stamp.clock.is_some();
            if it.first_time.is_empty() {
                it.first_time = times.text(cells);
            }
            it.decimal_mark = it.decimal_mark.or_else(|| marks(cells).first().copied());
            numbers.fill(None);
            for (at, (profile, cell)) in it.profiles.iter_mut().zip(cells).enumerate() {
                let measure = quantities[at].map(Quantity::measure);
                numbers[at] = profile.add(cell, measure, it.decimal_mark.unwrap_or('.'));
            }
            for (at, series) in &mut it.rain {
                numbers[*at]
                    .into_iter()
                    .for_each(|value| series.add(stamp, value, rate.and_then(|at| numbers[at])));
            }
        };
        if whole {
            // A line that stops the reading does so again when its turn comes.
            let _ = records::each(source, !source.is_pipe, header, |line, cells| {
                add(line.number, cells);
                Ok(())
            });
        } else {
            sample.iter().for_each(|cells| add(0, cells));
        }
        it
    }
}
