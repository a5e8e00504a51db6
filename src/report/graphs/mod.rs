//! MX's graph data: objects whose members are series of `[milliseconds, value]`.

#[rustfmt::skip]
pub(super) mod charts;
mod describe;
mod json;
pub(super) mod seasons;

use std::borrow::Cow;
use std::collections::BTreeSet;

pub use describe::{available, config, units};
use json::Object;

use crate::config::graphs::Audience;
use crate::config::{Cadence, Settings};
use crate::time::{HOUR, Timestamp};
use crate::weather::history::{Figure, Period};
use crate::weather::{Kept, Nature, Quantity, Row, Sensor, Snapshot};

/// One file's series.
pub struct Chart {
    /// The days that it has a point for. Without them, its points are `GraphHours` of minute rows.
    days: Option<fn(&Snapshot) -> Period>,
    /// Its heading in availabledata.json, if it has one.
    group: &'static str,
    lines: &'static [Line],
}

/// One series, or one for each numbered sensor of a kind.
#[derive(Clone, Copy)]
struct Line {
    /// Its name in the file. For numbered sensors, the strings.ini section that names them.
    key: &'static str,
    /// Its name in availabledata.json, if it has one.
    label: &'static str,
    /// The `[Graphs]` key that hides it, if there is one.
    switch: &'static str,
    source: Source,
}

#[derive(Clone, Copy)]
enum Source {
    /// A row's level. An amount is added up through each day.
    Rows(Quantity),
    /// The level of the first of these that the station has, by quantity and channel.
    FirstOf(&'static [(Quantity, u8)]),
    Numbered(Quantity),
    Daily(Figure),
}

/// A line's series that a station has and shows.
struct Series<'a> {
    key: Cow<'a, str>,
    line: &'a Line,
    sensor: Sensor,
}

impl Chart {
    pub const fn cadence(&self) -> Cadence {
        if self.days.is_none() { Cadence::Interval } else { Cadence::EndOfDay }
    }

    /// Whether it has only sensors that most stations lack.
    pub fn is_extra(&self) -> bool {
        self.lines.iter().all(|line| match line.source {
            Source::Rows(quantity) => quantity.kept() != Kept::Column,
            source => matches!(source, Source::FirstOf(_) | Source::Numbered(_)),
        })
    }

    pub fn json(&self, snapshot: &Snapshot, audience: Audience) -> String {
        let (settings, mut out) = (&*snapshot.settings, Object::default());
        let days =
            self.days.map_or(&[][..], |days| snapshot.history.between(days(snapshot).days()));
        let midnights: Vec<_> =
            days.iter().map(|day| settings.zone().midnight(day.date.0)).collect();
        for Series { key, line, sensor } in self.series(snapshot, audience) {
            let (unit, places) =
                (settings.units.unit(sensor.measure()), settings.units.places(sensor.measure()));
            let show = |(time, value)| (time, unit.express(value));
            if let Source::Daily(figure) = line.source {
                let points = midnights.iter().zip(days);
                let points = points.filter_map(|(time, day)| Some((*time, figure.value(day)?)));
                out.series(&key, places, points.map(show));
            } else if sensor.quantity.nature() == Nature::Amount {
                out.series(&key, places, running_total(snapshot, sensor).map(show));
            } else {
                let points =
                    rows(snapshot).filter_map(|row| Some((row.time, row.values.get(sensor)?)));
                out.series(&key, places, points.map(show));
            }
        }
        out.finish()
    }

    fn series<'a>(&'a self, snapshot: &'a Snapshot, audience: Audience) -> Vec<Series<'a>> {
        let extras = if self.is_extra() { extra_sensors(snapshot) } else { BTreeSet::new() };
        let mut all: Vec<Series> = Vec::new();
        for line in self.lines {
            let named = |sensor| Series { key: line.key.into(), line, sensor };
            match line.source {
                Source::Numbered(kind) => {
                    for sensor in kind.sensors().filter(|sensor| extras.contains(sensor)) {
                        let key = sensor_name(&snapshot.settings, line.key, sensor.channel).into();
                        all.push(Series { key, line, sensor });
                    }
                }
                Source::FirstOf(choices) => {
                    let mut sensors =
                        choices.iter().map(|&(quantity, channel)| Sensor { quantity, channel });
                    all.extend(sensors.find(|sensor| extras.contains(sensor)).map(named));
                }
                Source::Rows(kind) => all.push(named(kind.into())),
                Source::Daily(figure) => all.push(named(figure.sensor())),
            }
        }
        all.retain(|it| {
            snapshot.settings.graphs.shows(it.line.switch, it.sensor.channel, audience)
        });
        all
    }
}

/// A numbered sensor's name. It is also the key of its series, so no two are the same.
fn sensor_name(settings: &Settings, section: &str, channel: u8) -> String {
    let own = |channel: u8| settings.strings.own.get(section, &format!("Sensor{channel}"));
    match own(channel).filter(|name| !name.is_empty()) {
        Some(name) if (1..channel).all(|earlier| own(earlier) != Some(name)) => name.to_owned(),
        Some(name) => format!("{name} {channel}"),
        None => format!("Sensor {channel}"),
    }
}

fn window_start(snapshot: &Snapshot) -> Timestamp {
    snapshot.now.plus(-i64::from(snapshot.settings.graphs.hours) * HOUR)
}

fn rows(snapshot: &Snapshot) -> impl DoubleEndedIterator<Item = &Row> {
    snapshot.recent.since(window_start(snapshot))
}

/// The sensors past the core ones that have a recent value.
fn extra_sensors(snapshot: &Snapshot) -> BTreeSet<Sensor> {
    let mut found = BTreeSet::new();
    let mut before: &[(Sensor, f64)] = &[];
    for others in rows(snapshot).map(|row| row.values.others()) {
        // Nearly every row has the sensors of the one before.
        if !others.iter().map(|it| it.0).eq(before.iter().map(|it| it.0)) {
            found.extend(others.iter().map(|it| it.0));
        }
        before = others;
    }
    found
}

/// An amount since each day's rollover.
fn running_total(snapshot: &Snapshot, sensor: Sensor) -> impl Iterator<Item = (Timestamp, f64)> {
    let (calendar, from) = (&snapshot.settings.calendar, window_start(snapshot));
    let (mut total, mut day_end) = (0.0, Timestamp::MIN);
    let rows = snapshot.recent.since(calendar.start(calendar.day_closing(from)));
    let totals = rows.filter_map(move |row| {
        if row.time > day_end {
            (total, day_end) = (0.0, calendar.end(calendar.day_closing(row.time)));
        }
        total += row.values.get(sensor)?;
        Some((row.time, total))
    });
    totals.filter(move |(time, _)| *time >= from)
}
