//! From the numbers on a log's line to a row's values.

use super::absent::{Zeros, is_optional};
use super::lines::is_placeholder;
use super::source::Source;
use crate::formats::cumulus::logs::{self, Layout, Reset};
use crate::formats::running::{Running, Step, Totals, most_rain};
use crate::time::{Calendar, HOUR, MetDay, Timestamp};
use crate::units::Measure;
use crate::weather::pipeline::tidy;
use crate::weather::{Quantity, Sensor, Values, own_calendar};

/// Reads lines in order of time.
pub struct Decoder<'a> {
    source: &'a Source,
    columns: [Vec<(usize, Sensor)>; 3],
    zeros: Zeros,
    amounts: Vec<Amount>,
    previous: Timestamp,
    /// The last total of new snow, and the day that it was of.
    snow: Option<(MetDay, f64)>,
}

struct Amount {
    quantity: Quantity,
    /// The columns of its total for the day, and of its counter.
    today: usize,
    counter: Option<usize>,
    running: Running,
    calendar: Calendar,
    /// When the day's total next starts again.
    reset: Timestamp,
}

impl<'a> Decoder<'a> {
    pub fn new(source: &'a Source) -> Self {
        let daily = logs::totals().filter(|(.., reset)| *reset == Reset::Daily);
        let amount = |(today, quantity, _)| Amount {
            quantity,
            today,
            counter: logs::totals()
                .find(|it| it.1 == quantity && matches!(it.2, Reset::Yearly | Reset::Never))
                .map(|(column, ..)| column),
            running: Running::default(),
            calendar: own_calendar(quantity, &source.calendar).unwrap_or(source.calendar.clone()),
            reset: Timestamp::MIN,
        };
        let amounts = daily.map(amount).collect();
        let columns = [Layout::Main, Layout::Extra, Layout::AirLink].map(Layout::columns);
        Self {
            source,
            columns,
            zeros: Zeros::default(),
            amounts,
            previous: Timestamp::MIN,
            snow: None,
        }
    }

    /// Adds a line's values, in base units.
    pub fn add(
        &mut self,
        values: &mut Values,
        layout: Layout,
        time: Timestamp,
        cells: &[Option<f64>],
    ) {
        let cell = |column: usize| cells.get(column).copied().flatten();
        for &(column, sensor) in &self.columns[layout as usize] {
            let measure = sensor.measure();
            // 999 is a real concentration of CO2.
            let can_be_high =
                matches!(measure, Measure::Plain(0) | Measure::AirQuality | Measure::LaserDistance);
            let Some(value) =
                cell(column).filter(|value| can_be_high || !is_placeholder(measure, *value))
            else {
                continue;
            };
            if (layout == Layout::Main && !is_optional(sensor.quantity))
                // No Cumulus that knows of lasers writes 0 for one that is absent.
                || measure == Measure::LaserDistance
                || self.zeros.is_reading(sensor, value, time)
            {
                values.set(sensor, self.source.units.store(measure, value));
            }
        }
        if layout == Layout::Main {
            self.add_amounts(values, time, cell);
        } else if layout == Layout::Extra
            && let Some(((laser, calendar), total)) =
                self.source.snow.as_ref().zip(cell(logs::SNOW_TODAY))
        {
            // The line at the hour of measuring still has the old day's total.
            let (day, total) =
                (calendar.day_closing(time), self.source.units.store(Measure::Snow, total));
            let before = self.snow.replace((day, total)).filter(|(of, _)| *of == day);
            values.set(*laser, tidy(total - before.map_or(0.0, |(_, before)| before)).max(0.0));
        }
    }

    fn add_amounts(
        &mut self,
        values: &mut Values,
        time: Timestamp,
        cell: impl Fn(usize) -> Option<f64>,
    ) {
        let hours = time.since(self.previous) / HOUR as f64;
        self.previous = time;
        for amount in &mut self.amounts {
            let Amount { quantity, today, counter, .. } = *amount;
            let mut step = Step::SameDay;
            if time >= amount.reset {
                amount.reset = amount.calendar.end(amount.calendar.day_at(time));
                step = if hours > 1.0 { Step::AfterOutage } else { Step::NextDay };
            }
            let stored = |column| Some(self.source.units.store(quantity.measure(), cell(column)?));
            let totals = Totals { today: stored(today), counter: counter.and_then(stored) };

            let most = if quantity == Quantity::Sunshine { hours + 0.5 } else { most_rain(hours) };
            let gain = amount.running.gain(totals, step, most);
            let mut is_there = |today| self.zeros.is_reading(quantity.into(), today, time);
            if !is_optional(quantity) || totals.today.is_some_and(&mut is_there) {
                values.set(quantity, gain);
            }
        }
    }
}
