//! MX's graph data: objects whose members are series of `[milliseconds, value]`.

#[rustfmt::skip]
pub(super) mod charts;
mod describe;
mod json;
pub(super) mod seasons;
mod window;

use std::borrow::Cow;
use std::collections::BTreeSet;

pub use describe::{available, config, has_24_hours, units};
use json::Object;
use window::recent;
pub use window::{Rows, Window};

use crate::config::graphs::Audience;
use crate::config::{Cadence, Settings};
use crate::weather::history::{Figure, Period};
use crate::weather::{Kept, Nature, Quantity, Sensor, Snapshot};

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
        if self.is_of_rows() { Cadence::Interval } else { Cadence::EndOfDay }
    }

    /// Whether it has only sensors that most stations lack.
    pub fn is_extra(&self) -> bool {
        self.lines.iter().all(|line| match line.source {
            Source::Rows(quantity) => quantity.kept() != Kept::Column,
            source => matches!(source, Source::FirstOf(_) | Source::Numbered(_)),
        })
    }

    /// Whether its points are rows, and so may be asked for over another [`Window`].
    pub const fn is_of_rows(&self) -> bool {
        self.days.is_none()
    }

    pub fn json(&self, snapshot: &Snapshot, audience: Audience) -> String {
        together(&[self], snapshot, audience, &recent(snapshot))
    }

    fn add_to<'a>(
        &self,
        out: &mut Object,
        snapshot: &Snapshot,
        audience: Audience,
        window: &Window<impl Rows<'a>>,
    ) {
        let settings = &*snapshot.settings;
        let days =
            self.days.map_or(&[][..], |days| snapshot.history.between(days(snapshot).days()));
        let midnights: Vec<_> =
            days.iter().map(|day| settings.zone().midnight(day.date.0)).collect();
        for Series { key, line, sensor } in self.series(snapshot, audience, window) {
            let (unit, places) =
                (settings.units.unit(sensor.measure()), settings.units.places(sensor.measure()));
            let show = |(time, value)| (time, unit.express(value));
            if let Source::Daily(figure) = line.source {
                let points = midnights.iter().zip(days);
                let points = points.filter_map(|(time, day)| Some((*time, figure.value(day)?)));
                out.series(&key, places, points.map(show));
            } else if sensor.quantity.nature() == Nature::Amount {
                out.series(&key, places, window.running_total(settings, sensor).map(show));
            } else {
                out.series(&key, places, window.levels(sensor).map(show));
            }
        }
    }

    fn series<'a, 'r>(
        &'a self,
        snapshot: &'a Snapshot,
        audience: Audience,
        window: &Window<impl Rows<'r>>,
    ) -> Vec<Series<'a>> {
        let extras = if self.is_extra() { window.extra_sensors() } else { BTreeSet::new() };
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
        if audience == Audience::Public && snapshot.settings.default_site.withholds_indoor {
            all.retain(|it| !it.sensor.is_indoor());
        }
        all.retain(|it| {
            snapshot.settings.graphs.shows(it.line.switch, it.sensor.channel, audience)
        });
        all
    }
}

/// The series of several charts in one object.
pub fn together<'a>(
    charts: &[&Chart],
    snapshot: &Snapshot,
    audience: Audience,
    window: &Window<impl Rows<'a>>,
) -> String {
    let mut out = Object::default();
    charts.iter().for_each(|chart| chart.add_to(&mut out, snapshot, audience, window));
    out.finish()
}

/// The line of MX's charts that has a numbered sensor.
fn line_of(sensor: Sensor) -> Option<&'static Line> {
    let mut lines = super::FILES.iter().filter_map(|file| file.chart()).flat_map(|it| it.lines);
    lines.find(|line| matches!(line.source, Source::Numbered(kind) if kind == sensor.quantity))
}

/// What the owner calls a numbered sensor in strings.ini, unless that is MX's own stand-in.
pub fn caption(settings: &Settings, sensor: Sensor) -> Option<&str> {
    let own = settings.strings.own.get(line_of(sensor)?.key, &format!("Sensor{}", sensor.channel));
    own.filter(|name| !name.is_empty() && *name != format!("Sensor {}", sensor.channel))
}

/// Whether `[Graphs]` keeps a numbered sensor for the API alone.
pub fn is_private(settings: &Settings, sensor: Sensor) -> bool {
    line_of(sensor).is_some_and(|line| {
        let shows = |audience| settings.graphs.shows(line.switch, sensor.channel, audience);
        shows(Audience::Local) && !shows(Audience::Public)
    })
}

/// A numbered sensor's name. It is also the key of its series, so no two are the same.
pub fn sensor_name(settings: &Settings, section: &str, channel: u8) -> String {
    let own = |channel: u8| settings.strings.own.get(section, &format!("Sensor{channel}"));
    match own(channel).filter(|name| !name.is_empty()) {
        Some(name) if (1..channel).all(|earlier| own(earlier) != Some(name)) => name.to_owned(),
        Some(name) => format!("{name} {channel}"),
        None => format!("Sensor {channel}"),
    }
}
