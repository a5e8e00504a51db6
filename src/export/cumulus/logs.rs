//! The lines of the monthly logs: the main one, the extra sensors' and the AirLinks'.

use std::ops::RangeInclusive;

use crate::config::Settings;
use crate::error::Result;
use crate::formats::cumulus::data_folder::Last;
use crate::formats::cumulus::line::Line;
use crate::formats::cumulus::logs::{Layout, MAIN, Reset, SNOW_TODAY, totals};
use crate::formats::cumulus::style;
use crate::store::{Store, Table};
use crate::text;
use crate::time::{Calendar, HOUR, MetDay, Timestamp};
use crate::weather::Quantity::{self, *};
use crate::weather::pipeline::snow_calendar;
use crate::weather::{Row, Sensor, own_calendar};

pub const LAYOUTS: [Layout; 3] = [Layout::Main, Layout::Extra, Layout::AirLink];
/// In seconds, when the clocks go back.
pub const LONGEST_DAY: i64 = 25 * HOUR;
/// In millimetres.
const COUNTER_SLACK: f64 = 1.0;
/// MX needs every field of the main log up to the latest gust, but for the indoor ones.
const LAST_REQUIRED: usize = 14;

/// When a running total next starts again.
fn next_reset(reset: Reset, time: Timestamp, quantity: Quantity, station: &Calendar) -> Timestamp {
    let quantity = if reset == Reset::Midnight { MidnightTemperature } else { quantity };
    let calendar = own_calendar(quantity, station).unwrap_or(station.clone());
    let day = calendar.day_at(time);
    match reset {
        Reset::Daily | Reset::Midnight => calendar.end(day),
        Reset::Yearly => calendar.start(day.season_start(1).plus(366).season_start(1)),
        Reset::Never => Timestamp::MAX,
    }
}

/// What the main log's rain counter and year of evaporation are made from.
#[derive(Clone, Copy, PartialEq)]
pub enum Counters {
    /// The stored amounts, so that corrections hold in them too.
    Summed,
    /// Rain as the station's own counter has it, before calibration.
    Station,
    /// They are left empty.
    None,
}

/// What the station's counter moves by for some rain, which Cumulus then calibrates.
pub fn uncalibrated(settings: &Settings, rain: f64) -> f64 {
    let own =
        settings.pipeline.offsets.iter().filter(|(stem, _)| Some(*stem) == Rain.rules().offset);
    own.map(|(_, it)| it.multiplier).filter(|it| *it > 0.0).fold(rain, |rain, it| rain / it)
}

/// Turns rows, in order of time, into lines as MX 5 writes them.
pub struct Logs<'a> {
    settings: &'a Settings,
    counters: Counters,
    /// Where the station's counter stood before the first line, if that is known.
    pub station_counter: Option<f64>,
    /// The same for the year's evaporation.
    pub evaporated: Option<f64>,
    columns: [Vec<(usize, Sensor)>; 3],
    /// For each of [`totals`], its sum and when that next starts again.
    totals: [(f64, Option<Timestamp>); 7],
    /// The main laser's new snow, and the snow day that it is of.
    snow: (f64, MetDay),
}

impl<'a> Logs<'a> {
    pub fn new(settings: &'a Settings, counters: Counters) -> Self {
        let columns = LAYOUTS.map(Layout::columns);
        Self {
            settings,
            counters,
            station_counter: None,
            evaporated: None,
            columns,
            totals: Default::default(),
            snow: Default::default(),
        }
    }

    /// Gives `take` each row of a span with its line, without an end, for each of [`LAYOUTS`]. A row
    /// may have nothing for a log of optional sensors. The day's totals are right from the first,
    /// and the counters go on from the main log's line `before` the span.
    pub fn each(
        &mut self,
        store: &Store,
        span: RangeInclusive<Timestamp>,
        before: Option<&Last>,
        mut take: impl FnMut(&Row, [Option<String>; 3]) -> Result<()>,
    ) -> Result<()> {
        let earlier = span.start().plus(-LONGEST_DAY)..=span.start().plus(-1);
        store.each_row(Table::Archive, earlier, |row| {
            self.line(Layout::Main, &row);
            Ok(())
        })?;
        before.into_iter().for_each(|last| self.go_on_from(last));
        // The logs follow a counter that was reset, but not one that is a tip ahead of its row.
        let counter = totals().zip(&mut self.totals).find(|((.., it), _)| *it == Reset::Never);
        if let Some(((_, total), own)) = counter.zip(self.station_counter)
            && (total.0 - own).abs() > COUNTER_SLACK
        {
            *total = (own.max(0.0), Some(Timestamp::MAX));
        }
        let yearly = totals().zip(&mut self.totals).find(|((.., it), _)| *it == Reset::Yearly);
        if let Some(((_, total), known)) = yearly.zip(self.evaporated) {
            total.0 = known;
        }
        store.each_row(Table::Archive, span, |row| {
            take(&row, LAYOUTS.map(|layout| self.line(layout, &row)))
        })
    }

    /// Has the totals that outlast a day go on from those in a line of the main log.
    pub fn go_on_from(&mut self, Last { line, time, .. }: &Last) {
        let cells = crate::formats::text::cells(line, crate::formats::text::separator(line));
        for ((column, quantity, reset), total) in totals().zip(&mut self.totals) {
            let shown = cells.get(column).and_then(|cell| text::number(cell));
            if let Some(shown) = shown.filter(|_| matches!(reset, Reset::Yearly | Reset::Never)) {
                let until = next_reset(reset, *time, quantity, &self.settings.calendar);
                *total = (self.settings.units.store(quantity.measure(), shown), Some(until));
            }
        }
    }

    /// A running total, as the last line had it.
    pub fn total(&self, quantity: Quantity, reset: Reset) -> f64 {
        let mut all = totals().zip(self.totals);
        all.find(|((_, of, its), _)| (*of, *its) == (quantity, reset)).map_or(0.0, |(_, it)| it.0)
    }

    pub fn has_column(&self, sensor: Sensor) -> bool {
        self.columns.iter().flatten().any(|(_, its)| *its == sensor)
    }

    /// What a column holds in place of nothing, where it cannot be empty.
    pub fn blank(layout: Layout, column: usize) -> &'static str {
        let field = MAIN.iter().find(|field| layout == Layout::Main && field.column == column);
        field.map_or("0", |field| style::blank(field.quantity))
    }

    fn line(&mut self, layout: Layout, row: &Row) -> Option<String> {
        let laser = Snowfall.channel(self.settings.pipeline.snow.primary);
        let snow = laser.and_then(|laser| row.values.get(laser));
        let (is_main, columns) = (layout == Layout::Main, &self.columns[layout as usize]);
        let has = |(sensor, _): &(Sensor, f64)| columns.iter().any(|(_, it)| it == sensor);
        if !is_main && !row.values.others().iter().any(has) {
            return None;
        }
        let mut line = Line::stamped(self.settings, layout.width(), row.time);
        for &(column, sensor) in columns {
            let is_indoor = matches!(sensor.quantity, IndoorTemperature | IndoorHumidity);
            // Many sources have one bearing, and no latest gust.
            let value = row.values.get(sensor).or_else(|| match sensor.quantity {
                WindAverageBearing => row.values.get(WindBearing),
                WindLatest => row.values.get(WindSpeed),
                _ => None,
            });
            let required = is_main && column <= LAST_REQUIRED && !is_indoor;
            line.value(column, sensor.quantity, value, required);
        }
        if is_main {
            self.add_totals(row, &mut line);
            snow.into_iter().for_each(|snow| self.add_snow(snow, row.time));
        } else if layout == Layout::Extra {
            line.value(SNOW_TODAY, Snowfall, snow.map(|_| self.snow.0), false);
        }
        Some(line.finish())
    }

    /// The row at `SnowDepthHour` shows the old day's whole total.
    fn add_snow(&mut self, fell: f64, time: Timestamp) {
        let day = snow_calendar(self.settings).day_closing(time);
        self.snow = (if day == self.snow.1 { self.snow.0 + fell } else { fell }, day);
    }

    /// As in MX, a row stamped at a reset adds to the old total, and shows the new one.
    fn add_totals(&mut self, row: &Row, line: &mut Line) {
        let calendar = &self.settings.calendar;
        for ((column, quantity, reset), (sum, until)) in totals().zip(&mut self.totals) {
            if until.is_none_or(|until| row.time > until) {
                let next = next_reset(reset, row.time.plus(-1), quantity, calendar);
                (*sum, *until) = (0.0, Some(next));
            }
            let gain = match (reset, self.counters) {
                (Reset::Never | Reset::Yearly, Counters::None) => continue,
                (Reset::Never, Counters::Station) => {
                    row.values.get(quantity).map(|rain| uncalibrated(self.settings, rain))
                }
                _ => row.values.get(quantity),
            };
            *sum = if *until == Some(row.time) { 0.0 } else { *sum + gain.unwrap_or(0.0) };
            let shown = (gain.is_some() || quantity == Rain).then_some(*sum);
            line.value(column, quantity, shown, false);
        }
    }
}
