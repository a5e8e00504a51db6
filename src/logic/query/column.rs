//! The figures that a query names.

use std::sync::Arc;

use super::Query;
use crate::config::channels::Channel;
use crate::error::{Error, Result};
use crate::export::table::column;
use crate::logic::history::{Step, View, main_figure};
use crate::logic::values::{figure_named, title};
use crate::tags::{sensor_named, whole_degrees};
use crate::text::closest;
use crate::time::Timestamp;
use crate::units::round;
use crate::weather::history::Figure;
use crate::weather::{Nature, Sensor, Snapshot};

const MOST_COLUMNS: usize = 100;

#[derive(Clone)]
enum Of {
    Sensor(Sensor),
    Channel(Arc<Channel>),
}

pub struct Column {
    pub name: String,
    of: Of,
    /// One of the words that [`figure_named`] takes, or nothing for a row's own value.
    pub part: String,
}

impl Query {
    pub(super) fn columns(&self, snapshot: &Snapshot) -> Result<Vec<Column>> {
        let (settings, mut columns) = (&snapshot.settings, Vec::new());
        for written in self
            .names
            .iter()
            .flat_map(|names| names.split(','))
            .map(str::trim)
            .filter(|it| !it.is_empty())
        {
            let channel = written.strip_prefix("channels.");
            let rest = channel.unwrap_or(written);
            let (name, part) =
                rest.split_once('.').map_or((rest, None), |(name, part)| (name, Some(part)));
            let of = match channel {
                Some(_) => settings
                    .channels
                    .accept(name)
                    .map(Of::Channel)
                    .ok_or_else(|| Error::new(format_args!("there is no channel `{name}`")))?,
                None => Of::Sensor(sensor(name)?),
            };
            let parts = match (part, &of) {
                (Some(part), _) => vec![part],
                (None, _) if self.by == Some(Step::Row) => vec![""],
                (None, Of::Sensor(sensor)) if sensor.quantity.nature() == Nature::Amount => {
                    vec!["total"]
                }
                (None, Of::Sensor(sensor)) if main_figure(*sensor).is_dominant() => vec!["mean"],
                (None, Of::Sensor(sensor)) if main_figure(*sensor) == Figure::High(*sensor) => {
                    vec!["high"]
                }
                (None, _) => vec!["low", "mean", "high"],
            };
            for part in parts {
                columns.push(Column::new(of.clone(), part, snapshot)?);
            }
        }
        match columns.len() {
            1..=MOST_COLUMNS => Ok(columns),
            _ => Err(Error::new(format_args!(
                "ask for 1 to {MOST_COLUMNS} figures, such as `temperature` or `rain.total`"
            ))),
        }
    }
}

fn sensor(name: &str) -> Result<Sensor> {
    sensor_named(name).ok_or_else(|| {
        let names: Vec<_> = Sensor::all().map(|sensor| sensor.to_string()).collect();
        match closest(name, names.iter().map(String::as_str)) {
            Some(meant) => {
                Error::new(format_args!("there is no sensor `{name}`; did you mean `{meant}`?"))
            }
            None => Error::new(format_args!(
                "there is no sensor `{name}`; docs/tags.md lists the sensors"
            )),
        }
    })
}

impl Column {
    fn new(of: Of, part: &str, snapshot: &Snapshot) -> Result<Self> {
        if !part.is_empty() && figure_named(part, ()).is_none() {
            let advice = "write high, low, mean, total, range, high_time or low_time";
            return Err(Error::new(format_args!("a sensor has no `{part}`; {advice}")));
        }
        let joint = if part.is_empty() { "" } else { "_" };
        let name = match &of {
            Of::Channel(channel) => format!("channel_{}{joint}{part}", channel.id),
            Of::Sensor(sensor) if part == "total" && sensor.quantity.nature() == Nature::Level => {
                return Err(Error::new(format_args!(
                    "{} has no total; ask for its mean",
                    title(*sensor)
                )));
            }
            Of::Sensor(sensor) if part.ends_with("_time") => format!("{sensor}_{part}"),
            Of::Sensor(sensor) => {
                column(&snapshot.settings, format_args!("{sensor}{joint}{part}"), sensor.measure())
            }
        };
        Ok(Self { name, of, part: part.to_owned() })
    }

    /// As its tag would print it: in the station's unit, and rounded.
    pub fn find(&self, view: &View) -> Result<Option<(f64, Option<Timestamp>)>> {
        let units = &view.scene.style.units;
        match &self.of {
            Of::Channel(channel) => {
                let found = figure_named(&self.part, ())
                    .unwrap_or(Figure::Mean(()))
                    .of_stat(&view.channel(channel)?);
                Ok(found
                    .map(|(value, time)| (round(channel.coarse(value), channel.places()), time)))
            }
            Of::Sensor(sensor) => {
                let figure = figure_named(&self.part, *sensor).unwrap_or(main_figure(*sensor));
                let shown = |value| match figure.measure() {
                    _ if figure.is_dominant() => whole_degrees(value),
                    measure => round(units.show(measure, value), units.places(measure)),
                };
                Ok(view.figure(figure)?.map(|(value, time)| (shown(value), time)))
            }
        }
    }
}
