//! The rows, the days and the diary as tables, in the owner's units.

use std::collections::BTreeSet;

use super::Source;
use crate::config::Settings;
use crate::error::Result;
use crate::time::Timestamp;
use crate::units::{Measure, Unit, round};
use crate::weather::{Day, DiaryEntry, Nature, Sensor};

/// Enough for a 0.2 mm tip in inches, and few enough to hide the noise of a conversion.
const PLACES: u8 = 6;

/// Which table to write.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Table {
    /// A line for each log interval
    Rows,
    /// A line for each day, with its extremes, means and totals
    Days,
    /// Notes and snow
    Diary,
}

pub enum Cell {
    Empty,
    Number(f64),
    Text(String),
}

/// A format that a table can be written in.
pub trait Sink {
    fn start(&mut self, columns: Vec<String>) -> Result<()>;
    fn line(&mut self, cells: Vec<Cell>) -> Result<()>;
    fn finish(&mut self) -> Result<()>;
}

impl Table {
    /// Returns the number of lines. Only sensors that have a value get a column.
    pub fn write(self, source: &Source, sink: &mut dyn Sink) -> Result<usize> {
        let lines = match self {
            Self::Rows => rows(source, sink),
            Self::Days => days(source, sink),
            Self::Diary => diary(source, sink),
        }?;
        sink.finish().map(|()| lines)
    }
}

/// A name with its unit, as `feed` and `import` read them: `wind_gust_mph`.
pub fn column(settings: &Settings, name: impl ToString, measure: Measure) -> String {
    let unit = settings.units.unit(measure);
    let spelt = measure.spellings().iter().find(|(known, _)| *known == unit);
    let word = match (measure, spelt.and_then(|(_, words)| words.split(' ').next())) {
        (Measure::RainRate, _) => {
            if unit == Unit::Inch {
                "inh"
            } else {
                "mmh"
            }
        }
        (Measure::Solar, _) => "wm2",
        (_, Some(word)) => word,
        (_, None) => return name.to_string(),
    };
    format!("{}_{word}", name.to_string())
}

fn number(settings: &Settings, measure: Measure, stored: Option<f64>) -> Cell {
    stored.map_or(Cell::Empty, |stored| {
        Cell::Number(round(settings.units.show(measure, stored), PLACES))
    })
}

fn time(settings: &Settings, time: Option<Timestamp>) -> Cell {
    time.map_or(Cell::Empty, |time| Cell::Text(settings.zone().iso(time)))
}

fn rows(source: &Source, sink: &mut dyn Sink) -> Result<usize> {
    let (settings, mut sensors, mut count) = (source.settings, BTreeSet::new(), 0);
    source.each_row(|row| {
        sensors.extend(row.values.iter().map(|(sensor, _)| sensor));
        count += 1;
        Ok(())
    })?;
    let names = sensors.iter().map(|sensor| column(settings, sensor, sensor.measure()));
    sink.start(["time".into(), "interval_seconds".into()].into_iter().chain(names).collect())?;
    source.each_row(|row| {
        let start = [time(settings, Some(row.time)), Cell::Number(row.seconds.into())];
        let values = sensors.iter().map(|it| number(settings, it.measure(), row.values.get(*it)));
        sink.line(start.into_iter().chain(values).collect())
    })?;
    Ok(count)
}

/// Takes one of a day's figures for a sensor, and its time if it has one.
type Pick = fn(&Day, Sensor) -> Option<(f64, Option<Timestamp>)>;

const FIGURES: [(&str, Nature, Pick); 4] = [
    ("low", Nature::Level, |day, sensor| day.low(sensor).map(|it| (it.value, Some(it.time)))),
    ("high", Nature::Level, |day, sensor| day.high(sensor).map(|it| (it.value, Some(it.time)))),
    ("mean", Nature::Level, |day, sensor| Some((day.mean(sensor)?, None))),
    ("total", Nature::Amount, |day, sensor| Some((day.total(sensor)?, None))),
];

fn days(source: &Source, sink: &mut dyn Sink) -> Result<usize> {
    let (settings, days) = (source.settings, &source.days);
    let mut names = Vec::from(["date", "dominant_bearing", "gust_bearing"].map(String::from));
    let mut picks = Vec::new();
    for sensor in Sensor::all() {
        for (word, _, pick) in FIGURES.iter().filter(|it| it.1 == sensor.quantity.nature()) {
            let Some((_, when)) = days.iter().find_map(|day| pick(day, sensor)) else { continue };
            names.push(column(settings, format_args!("{sensor}_{word}"), sensor.measure()));
            names.extend(when.map(|_| format!("{sensor}_{word}_time")));
            picks.push((sensor, pick, when.is_some()));
        }
    }
    sink.start(names)?;
    for day in days {
        let bearings = [day.wind.bearing().map(f64::round), day.gust_bearing];
        let mut cells = vec![Cell::Text(day.date.to_string())];
        cells.extend(bearings.map(|bearing| number(settings, Measure::Bearing, bearing)));
        for &(sensor, pick, timed) in &picks {
            let (value, when) = pick(day, sensor).unzip();
            cells.push(number(settings, sensor.measure(), value));
            cells.extend(timed.then(|| time(settings, when.flatten())));
        }
        sink.line(cells)?;
    }
    Ok(days.len())
}

fn diary(source: &Source, sink: &mut dyn Sink) -> Result<usize> {
    let (settings, diary) = (source.settings, source.diary()?);
    let depths = ["snow_depth", "snow_24_hours"].map(|name| column(settings, name, Measure::Snow));
    let flags = ["snow_falling", "snow_lying", "thunder", "hail", "fog", "gales"].map(String::from);
    sink.start(["date".into(), "note".into()].into_iter().chain(depths).chain(flags).collect())?;
    for (date, entry) in &diary {
        let DiaryEntry { snow_falling, snow_lying, thunder, hail, fog, gales, .. } = *entry;
        let mut cells = vec![Cell::Text(date.to_string()), Cell::Text(entry.note.clone())];
        cells.extend(
            [entry.snow_depth, entry.snow_24_hours].map(|it| number(settings, Measure::Snow, it)),
        );
        cells.extend(
            [snow_falling, snow_lying, thunder, hail, fog, gales].map(|on| Cell::Number(on.into())),
        );
        sink.line(cells)?;
    }
    Ok(diary.len())
}
