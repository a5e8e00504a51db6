//! MX's Realtime, Monthly and Dayfile tables: their columns, and a row of each in the owner's units.

use std::ops::RangeInclusive;

use crate::config::Settings;
use crate::error::Result;
use crate::formats::cumulus::logs::{Field, MAIN, Reset};
use crate::formats::cumulus::realtime::Kind;
use crate::formats::cumulus::{dayfile, line};
use crate::report::realtime;
use crate::store::{Store, Table};
use crate::time::{Date, MetDay, Timestamp};
use crate::units::{Measure, fixed};
use crate::weather::Quantity::{self, *};
use crate::weather::{Day, Row, Snapshot};

/// A column's name, its type in a table that we create, and its value in one row. The first of a
/// row is the table's key.
pub type Cell = (String, String, Option<String>);

const TEXT: &str = "varchar(16)";

pub fn realtime(snapshot: &Snapshot) -> Vec<Cell> {
    let mut cells = Cells::timed(&snapshot.settings, snapshot.now);
    let decimals = snapshot.settings.units.decimals;
    for (field, value) in realtime::values(snapshot) {
        let kind = match field.kind {
            Kind::Number => decimal(decimals.temperature.max(decimals.wind).max(1)),
            Kind::Whole => decimal(0),
            Kind::Rain => decimal(decimals.rain),
            Kind::Pressure => decimal(decimals.pressure),
            Kind::Trend | Kind::Clock | Kind::Text => TEXT.to_owned(),
        };
        cells.all.push((field.tag.to_owned(), kind, value));
    }
    cells.all
}

/// What has added up by a row's time.
#[derive(Default)]
pub struct SoFar {
    /// Since rollover.
    day: Day,
    /// Since the midnight that began this date.
    midnight: Day,
}

/// The Monthly table's rows in a span that lies within one meteorological day.
pub fn monthly_rows(
    store: &Store,
    span: RangeInclusive<Timestamp>,
    snapshot: &Snapshot,
) -> Result<Vec<(Timestamp, Vec<Cell>)>> {
    let (calendar, zone) = (&snapshot.settings.calendar, snapshot.settings.zone());
    let date = calendar.day_closing(*span.start());
    let (start, mut rows) = (calendar.start(date), Vec::new());
    let mut so_far = SoFar { day: Day::new(date), ..SoFar::default() };
    store.each_row(Table::Archive, zone.midnight(date.0).plus(1)..=*span.end(), |row| {
        let wall_date = MetDay(zone.date(row.time.plus(-1)));
        if so_far.midnight.date != wall_date {
            so_far.midnight = Day::new(wall_date);
        }
        for quantity in [Rain, Evapotranspiration, Sunshine, OpticalRain] {
            let Some(amount) = row.values.get(quantity) else { continue };
            let days = [Some(&mut so_far.midnight), (row.time > start).then_some(&mut so_far.day)];
            for day in days.into_iter().flatten() {
                day.stat_mut(quantity).add(quantity.nature(), amount, 0.0);
            }
        }
        if span.contains(&row.time) {
            rows.push((row.time, monthly(&row, &so_far, snapshot)));
        }
        Ok(())
    })?;
    Ok(rows)
}

pub fn monthly(row: &Row, so_far: &SoFar, snapshot: &Snapshot) -> Vec<Cell> {
    let (mut cells, day) = (Cells::timed(&snapshot.settings, row.time), &so_far.day);
    let since = |quantity, first: MetDay| {
        let mut sum = snapshot.history.stat(quantity, first..=day.date.plus(-1), day);
        sum.merge(day.stat(quantity)?);
        sum.total()
    };
    for &Field { quantity, sql, reset, .. } in MAIN {
        let value = match reset {
            None => row.values.get(quantity),
            Some(Reset::Never) => since(quantity, MetDay(Date::MIN)),
            Some(Reset::Yearly) => since(quantity, day.date.season_start(1)),
            Some(Reset::Daily) if quantity != Sunshine => day.total(quantity),
            Some(Reset::Daily | Reset::Midnight) => so_far.midnight.total(quantity),
        };
        cells.number(sql, quantity, value);
    }
    cells.finish("FeelsLike")
}

pub fn dayfile(day: &Day, snapshot: &Snapshot) -> Vec<Cell> {
    let settings = &snapshot.settings;
    let mut cells = Cells::keyed(settings, "LogDate", "date", day.date.to_string());
    let season = day.date.season_start(settings.station.chill_season_start);
    let mut chill = snapshot.history.stat(ChillHours, season..=day.date.plus(-1), day);
    chill.merge(&day.stat(ChillHours).copied().unwrap_or_default());
    for column in 0..dayfile::WIDTH {
        for field in dayfile::FIELDS {
            let figure = || field.of(day, chill.total());
            if field.column == column {
                cells.number(field.sql, field.quantity(), figure().0);
            } else if let Some((_, name)) = field.time.filter(|(own, _)| *own == column) {
                let clock = figure().1.map(|time| line::clock(settings, time));
                cells.all.push((name.to_owned(), TEXT.to_owned(), clock));
            }
        }
    }
    cells.finish("MaxFeelsLike")
}

/// Wider than MX's, which cannot hold a year's rain in millimetres.
fn decimal(places: u8) -> String {
    format!("decimal({},{places})", 6 + places)
}

struct Cells<'a> {
    settings: &'a Settings,
    all: Vec<Cell>,
    /// Each bearing again, as a point of the compass.
    points: Vec<Cell>,
}

impl<'a> Cells<'a> {
    fn keyed(settings: &'a Settings, name: &str, kind: &str, key: String) -> Self {
        Self { settings, all: vec![(name.into(), kind.into(), Some(key))], points: Vec::new() }
    }

    fn timed(settings: &'a Settings, time: Timestamp) -> Self {
        let local = settings.zone().local(time.floor(1));
        Self::keyed(settings, "LogDateTime", "datetime", local.to_string())
    }

    fn number(&mut self, name: &str, quantity: Quantity, stored: Option<f64>) {
        let (units, measure) = (&self.settings.units, quantity.measure());
        let value = stored.map(|stored| fixed(units.show(measure, stored), units.places(measure)));
        self.all.push((name.to_owned(), decimal(units.places(measure)), value));
        if measure == Measure::Bearing {
            let point = stored.map(|it| self.settings.strings.compass_point(it).to_owned());
            self.points.push((format!("{name}Sym"), TEXT.to_owned(), point));
        }
    }

    /// MX has the points of the compass before the first column that it added after them.
    fn finish(mut self, later: &str) -> Vec<Cell> {
        let at = self.all.iter().position(|(name, ..)| name == later).unwrap_or(self.all.len());
        self.all.splice(at..at, self.points);
        self.all
    }
}
