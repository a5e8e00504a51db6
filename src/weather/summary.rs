//! How readings and rows add up to days.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Quantity::{self, *};
use super::{Day, Nature, Row, Sensor, Values};
use crate::config::Settings;
use crate::time::{Calendar, MetDay, Rollover, Timestamp};

/// The calendar of a quantity whose days do not start at the station's rollover.
pub fn own_calendar(quantity: Quantity, station: &Calendar) -> Option<Calendar> {
    let minutes = quantity.rules().day_starts?;
    let rollover = Rollover { minutes, later_in_summer: false };
    Some(Calendar { zone: station.zone.clone(), rollover })
}

/// Finds days in one calendar, remembering the last so that most times cost two comparisons.
#[derive(Debug, Clone)]
struct Finder {
    calendar: Calendar,
    date: MetDay,
    span: Range<Timestamp>,
}

impl Finder {
    fn new(calendar: Calendar) -> Self {
        Self { calendar, date: MetDay::default(), span: Timestamp::MIN..Timestamp::MIN }
    }

    /// The day that an interval ending at `time` is in, and the next if `time` starts it.
    fn find(&mut self, time: Timestamp) -> (MetDay, Option<MetDay>) {
        if time <= self.span.start || time > self.span.end {
            self.date = self.calendar.day_closing(time);
            self.span = self.calendar.start(self.date)..self.calendar.end(self.date);
        }
        (self.date, (time == self.span.end).then(|| self.date.plus(1)))
    }
}

/// Days being added up. Levels stamped at a rollover close the old day and open the new one.
#[derive(Debug, Clone)]
pub struct Summaries {
    pub days: BTreeMap<MetDay, Day>,
    station: Finder,
    midnight: Finder,
    nine_am: Finder,
}

impl Summaries {
    pub fn new(calendar: &Calendar) -> Self {
        let own =
            |quantity| Finder::new(own_calendar(quantity, calendar).unwrap_or(calendar.clone()));
        Self {
            days: BTreeMap::new(),
            station: Finder::new(calendar.clone()),
            midnight: own(MidnightTemperature),
            nine_am: own(NineAmTemperature),
        }
    }

    /// Takes in a stored row: its extremes, means and totals.
    pub fn add_row(&mut self, row: &Row, settings: &Settings) {
        self.observe(&row.values, row.time);
        // A peak gust looks back, and just after rollover it may be yesterday's.
        let looks_back = row.time.plus(-settings.pipeline.wind.gust_seconds);
        let own_peak = looks_back >= self.station.span.start || row.seconds > 60;
        let (peak, latest) = (row.values.get(WindGust), row.values.get(WindLatest));
        let gust = if own_peak { peak.or(latest) } else { latest };
        self.observe_gust(gust, row.values.get(WindBearing), row.time);
        self.open_with_gust(&row.values, row.time);
        self.accumulate(row, settings);
    }

    /// Offers levels as extremes.
    pub fn observe(&mut self, values: &Values, time: Timestamp) {
        self.offer(values, time, true);
    }

    /// Offers the extremes of an interval that ends at `time`, which open no day.
    pub fn observe_within(&mut self, values: &Values, time: Timestamp) {
        self.offer(values, time, false);
    }

    fn offer(&mut self, values: &Values, time: Timestamp, opens: bool) {
        let (date, next) = self.station.find(time);
        for date in [date].into_iter().chain(next.filter(|_| opens)) {
            self.day(date)
                .take_values(values, is_summarised, |stat, _, value| stat.observe(value, time));
        }
        let Some(temperature) = values.get(Temperature) else { return };
        let (midnight, nine_am) = (self.midnight.find(time), self.nine_am.find(time));
        for (quantity, (date, next)) in
            [(MidnightTemperature, midnight), (NineAmTemperature, nine_am)]
        {
            for date in [date].into_iter().chain(next.filter(|_| opens)) {
                self.day(date).stat_mut(quantity).observe(temperature, time);
            }
        }
    }

    /// Offers a gust as the high of the day that `time` closes.
    pub fn observe_gust(&mut self, gust: Option<f64>, bearing: Option<f64>, time: Timestamp) {
        let (date, _) = self.station.find(time);
        self.offer_gust(date, gust, bearing, time);
    }

    /// At a rollover, starts the new day's gusts from the latest.
    pub fn open_with_gust(&mut self, values: &Values, time: Timestamp) {
        if let (_, Some(next)) = self.station.find(time) {
            self.offer_gust(next, values.get(WindLatest), values.get(WindBearing), time);
        }
    }

    fn offer_gust(
        &mut self,
        date: MetDay,
        gust: Option<f64>,
        bearing: Option<f64>,
        time: Timestamp,
    ) {
        let Some(value) = gust else { return };
        let day = self.day(date);
        if day.high(WindGust).is_none_or(|high| value > high.value) {
            day.stat_mut(WindGust).set_high(Some(super::Extreme { value, time }));
            day.gust_bearing = bearing;
        }
    }

    /// Adds a row to means and totals, and to what is integrated over time: wind run, the dominant
    /// direction, degree days and chill hours.
    pub fn accumulate(&mut self, row: &Row, settings: &Settings) {
        let (values, rules) = (&row.values, &settings.pipeline);
        let (minutes, hours) = (row.seconds as f32 / 60.0, f64::from(row.seconds) / 3600.0);
        if let Some(sunshine) = values.get(Sunshine) {
            let (date, _) = self.midnight.find(row.time);
            self.day(date).stat_mut(Sunshine).add(Nature::Amount, sunshine, minutes);
        }
        let (date, _) = self.station.find(row.time);
        let day = self.day(date);
        let is_added = |sensor: Sensor| match sensor.quantity.nature() {
            Nature::Amount => sensor.quantity != Sunshine,
            _ => is_summarised(sensor),
        };
        day.take_values(values, is_added, |stat, sensor, value| {
            stat.add(sensor.quantity.nature(), value, minutes);
        });
        let mut gain = |quantity: Quantity, amount: f64| {
            if values.get(quantity).is_none() {
                day.stat_mut(quantity).add(Nature::Amount, amount, minutes);
            }
        };
        if let Some(temperature) = values.get(Temperature) {
            gain(HeatingDegreeDays, (rules.heating_base - temperature).max(0.0) * hours / 24.0);
            gain(CoolingDegreeDays, (temperature - rules.cooling_base).max(0.0) * hours / 24.0);
            let chilly = rules.chill.0 < temperature && temperature < rules.chill.1;
            gain(ChillHours, if chilly { hours } else { 0.0 });
        }
        if let Some(speed) = values.get(WindSpeed) {
            gain(WindRun, speed * 3.6 * hours);
            let bearing = values.get(WindAverageBearing).or(values.get(WindBearing));
            if let Some(bearing) = bearing.filter(|bearing| *bearing > 0.0) {
                day.wind.add(bearing, speed * f64::from(minutes));
            }
        }
    }

    /// The end of the station's day that an interval ending at `time` is in.
    pub fn day_end(&mut self, time: Timestamp) -> Timestamp {
        self.station.find(time);
        self.station.span.end
    }

    /// Whether any kind of day starts at `time`.
    pub fn is_turnover(&mut self, time: Timestamp) -> bool {
        let mut finders = [&mut self.station, &mut self.midnight, &mut self.nine_am].into_iter();
        finders.any(|finder| finder.find(time).1.is_some())
    }

    fn day(&mut self, date: MetDay) -> &mut Day {
        self.days.entry(date).or_insert_with(|| Day::new(date))
    }
}

fn is_summarised(sensor: Sensor) -> bool {
    sensor.quantity.nature() == Nature::Level && sensor.quantity.rules().daily_extremes
}
