//! A period, as a template asks about it.

use std::fmt;
use std::sync::Arc;

use minijinja::Value;

use super::sensor::{self, OfSensor};
use super::{Moment, Shown, When, sensor_or_fault};
use crate::logic::history::{Scene, Step, View};
use crate::logic::{Outcome, fault};
use crate::time::{Date, MetDay};
use crate::units::Measure;
use crate::weather::DiaryEntry;
use crate::weather::history::Period;

pub const NAMES: &[&str] = &[
    "years",
    "seasons",
    "months",
    "weeks",
    "days",
    "hours",
    "rows",
    "date",
    "last_date",
    "start",
    "end",
    "previous",
    "next",
    "finished",
    "every_year",
    "length",
    "season",
    "complete",
    "is_complete",
    "is_over",
    "sensors",
    "channels",
    "diary",
];
pub const DIARY_NAMES: &[&str] = &[
    "date",
    "note",
    "snow_depth",
    "snow_24_hours",
    "snow_falling",
    "snow_lying",
    "thunder",
    "hail",
    "fog",
    "gales",
];

pub fn percent(scene: &Arc<Scene>, share: f64, places: u8) -> Value {
    let mut figure = Shown::new(scene, Some(share * 100.0), Measure::Percent);
    figure.places = places;
    Value::from_object(figure)
}

impl View {
    /// The season that a month is in, on the station's side of the equator.
    pub fn season_name(scene: &Scene, month: u32) -> &'static str {
        let is_south = scene.snapshot.settings.station.latitude < 0.0;
        ["winter", "spring", "summer", "autumn"]
            [(month as usize / 3 + 2 * usize::from(is_south)) % 4]
    }

    fn attribute(&self, name: &str) -> Outcome {
        let scene = &self.scene;
        let list = |views: Vec<Self>| views.into_iter().map(Value::from_object).collect();
        let other = |period| scene.view(period).map(Value::from_object);
        Ok(match name {
            "years" => list(self.parts(Step::Year)?),
            "seasons" => list(self.parts(Step::Season)?),
            "months" => list(self.parts(Step::Month)?),
            "weeks" => list(self.parts(Step::Week)?),
            "days" => list(self.parts(Step::Day)?),
            "hours" => list(self.parts(Step::Hour)?),
            "rows" => list(self.parts(Step::Row)?),
            "every_year" => list(self.every_year()?),
            "date" => Moment::value(scene, When::Day(*self.days().start())),
            "last_date" => Moment::value(scene, When::Day(*self.days().end())),
            "start" => Moment::value(scene, When::Instant(self.edges().0)),
            "end" => Moment::value(scene, When::Instant(self.edges().1)),
            "previous" | "next" if self.period.is_endless() => ().into(),
            "previous" => other(self.period.plus(-1))?,
            "next" => other(self.period.plus(1))?,
            "finished" if self.is_over() => Value::from_object(self.clone()),
            "finished" if self.period.recurs() || matches!(self.period, Period::Between(..)) => {
                return Err(fault(
                    "only a run of days has `finished`; try `.years | where(\"is_over\")`",
                ));
            }
            "finished" => {
                other(Period::Days(*self.days().start(), scene.snapshot.today.date.plus(-1)))?
            }
            "length" => self.length().into(),
            "season" => Self::season_name(scene, self.days().start().month()).into(),
            "complete" => percent(scene, self.share(None)?, 0),
            "is_complete" => self.is_complete(None)?.into(),
            "is_over" => self.is_over().into(),
            "sensors" => self
                .sensors()?
                .into_iter()
                .map(|it| Value::from_object(OfSensor(self.clone(), it)))
                .collect(),
            "channels" => sensor::channels(scene, Some(self)),
            "diary" => self.diary()?,
            _ => Value::from_object(OfSensor(
                self.clone(),
                sensor_or_fault(scene, name, "a period", NAMES)?,
            )),
        })
    }

    fn diary(&self) -> Outcome {
        // Notes may be older than the first reading.
        let days = if self.period.is_endless() { self.period.days() } else { self.days() };
        let entries = self
            .scene
            .snapshot
            .diary
            .range(days.start().0..)
            .take_while(|it| *it.0 <= days.end().0);
        let entries =
            entries.filter(|it| !self.period.recurs() || self.period.holds(MetDay(*it.0)));
        entries.map(|(date, entry)| self.entry(*date, entry)).collect()
    }

    fn entry(&self, date: Date, entry: &DiaryEntry) -> Outcome {
        self.scene.charge(400)?;
        let snow = |depth| Value::from_object(Shown::new(&self.scene, depth, Measure::Snow));
        let date = Moment::value(&self.scene, When::Day(MetDay(date)));
        let ticks = [
            entry.snow_falling,
            entry.snow_lying,
            entry.thunder,
            entry.hail,
            entry.fog,
            entry.gales,
        ];
        let values =
            [date, entry.note.as_str().into(), snow(entry.snow_depth), snow(entry.snow_24_hours)];
        Ok(Value::from_pairs(
            DIARY_NAMES.iter().copied().zip(values.into_iter().chain(ticks.map(Value::from))),
        ))
    }
}

impl fmt::Display for View {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let start = |format| Moment::of_view(self).format(format).unwrap_or_default();
        let (first, last) = self.days().into_inner();
        match self.period {
            Period::Year(year) => write!(f, "{year}"),
            Period::Month(..) => f.write_str(&start(Some("Y"))),
            Period::Between(..) => f.write_str(&start(None)),
            _ if first == last => f.write_str(&start(None)),
            _ => write!(f, "{} – {}", start(None), Moment::new(&self.scene, When::Day(last))),
        }
    }
}

object!(View, |view| view.has_data(), view.edges());
