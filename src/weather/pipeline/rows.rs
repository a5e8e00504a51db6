//! Closing a minute or a logger's record: its row, and what it adds to the day.

use super::Pipeline;
use crate::config::Settings;
use crate::meteo;
use crate::time::{DAY, HOUR, MINUTE, Timestamp};
use crate::weather::Quantity::{self, *};
use crate::weather::{Row, Values};

impl Pipeline {
    /// Closes the minutes before a reading at `time`.
    pub(super) fn fill_until(&mut self, time: Timestamp) {
        self.advance(Timestamp::from_millis(time.millis() - 1));
        let Some(last) = self.state.time else { return };
        // With one reading so far the pace is unknown, and an hourly file is as likely as any.
        let patience = self.state.pace.map_or(HOUR, |_| 0).max(self.state.patience(&self.settings));
        // A logger's interval is not the pace of the live readings that follow its records.
        let patience =
            if self.state.is_logged { self.settings.pipeline.sensor_seconds } else { patience };
        if time > last.plus(patience) {
            // Stored with this reading, since a restart looks only a week back for such minutes.
            if time > self.state.closed.plus(DAY) {
                self.unsaved.archive.extend(self.interval.take());
            }
            return;
        }
        // Not from the last row, which is long ago after an outage, and never on a new station.
        let mut minute = self.state.closed.floor(MINUTE).plus(MINUTE).max(last.ceil(MINUTE));
        while minute < time {
            self.close_minute(minute);
            minute = minute.plus(MINUTE);
        }
    }

    pub(super) fn close_minute(&mut self, time: Timestamp) {
        let seconds = MINUTE.min(time.seconds() - self.state.closed.seconds()) as u32;
        let mut row = Row { time, seconds, values: self.state.values.clone() };
        for (sensor, amount) in std::mem::take(&mut self.state.gained).iter() {
            row.values.set(sensor, amount);
        }
        self.add_sun(&mut row);
        if self.works_out_evaporation(&row) {
            // The formula is for an hour's means. Cumulus applies it in each hour's last minute.
            let is_last = (self.local_seconds(time) + MINUTE) % HOUR == 0;
            let hour = || self.recent.since(time.plus(-HOUR)).chain([&row]);
            let lost = if is_last { evaporation(hour(), &self.settings) } else { Some(0.0) };
            row.values.set(Evapotranspiration, lost);
        }
        self.close_row(row, self.settings.pipeline.wind.gust_seconds);
    }

    pub(super) fn close_record(&mut self, mut row: Row) {
        self.add_sun(&mut row);
        if self.works_out_evaporation(&row) {
            let lost = evaporation([&row].into_iter(), &self.settings);
            row.values.set(Evapotranspiration, lost);
        }
        self.close_row(row, 0);
    }

    /// `memory` is the seconds that the row's peak gust looks back.
    pub(super) fn close_row(&mut self, mut row: Row, memory: i64) {
        let time = row.time;
        row.values.set(RainCounter, None);
        self.rainfall.add(&row);
        if row.values.get(Rain).is_some() {
            let mut totals = self.rainfall.totals(time, self.settings.zone());
            if !self.is_measured(RainRate, time) {
                let rate = self.rainfall.rate(time);
                for values in [&mut totals, &mut row.values, &mut self.state.values] {
                    values.set(RainRate, rate);
                }
            }
            self.unsaved.days.observe(&totals, time);
        }
        let days = &mut self.unsaved.days;
        let is_turnover = days.is_turnover(time);
        if is_turnover {
            days.observe(&row.values, time);
            days.open_with_gust(&row.values, time);
        }
        days.accumulate(&row, &self.settings);

        let start = time.plus(-i64::from(row.seconds));
        if self.interval.end().is_some_and(|end| end < start || days.day_end(end) < time) {
            self.unsaved.archive.extend(self.interval.take());
        }
        self.interval.add(&row, memory);
        let length = i64::from(self.settings.station.log_minutes) * MINUTE;
        if is_turnover || self.local_seconds(time) % length == 0 || self.interval.lasts(length) {
            self.unsaved.archive.extend(self.interval.take());
        }
        self.recent.push(row);
        self.recent.forget_before(time.plus(-7 * DAY));
        let before = std::mem::replace(&mut self.state.closed, time);
        self.note_snow(before);
    }

    fn add_sun(&self, row: &mut Row) {
        let Settings { station, pipeline, .. } = &*self.settings;
        let most = meteo::solar_max(row.time, station, &pipeline.solar);
        row.values.set(SolarMax, most);
        if !self.is_measured(Sunshine, row.time) {
            let hours = |sunny| if sunny { f64::from(row.seconds) / HOUR as f64 } else { 0.0 };
            let sunny = row.values.get(Solar).map(|solar| pipeline.solar.is_sunny(solar, most));
            row.values.set(Sunshine, sunny.map(hours));
        }
    }

    fn works_out_evaporation(&self, row: &Row) -> bool {
        !self.is_measured(Evapotranspiration, row.time)
            && [Temperature, Humidity, WindSpeed, Solar]
                .iter()
                .all(|it| row.values.get(*it).is_some())
    }

    /// Whether the station sends this itself.
    fn is_measured(&self, quantity: Quantity, time: Timestamp) -> bool {
        let last = self.state.time.unwrap_or(time).plus(-self.settings.pipeline.sensor_seconds);
        self.state.last(quantity).is_some_and(|(_, heard)| heard >= last)
    }

    fn local_seconds(&self, time: Timestamp) -> i64 {
        time.seconds() + i64::from(self.settings.zone().offset(time))
    }
}

/// Millimetres lost over some rows. More than one row counts as an hour at most.
pub fn evaporation<'a>(
    rows: impl Iterator<Item = &'a Row> + Clone,
    settings: &Settings,
) -> Option<f64> {
    let mean = |quantity: Quantity| {
        let values = rows.clone().map(|row| &row.values).filter_map(|it: &Values| it.get(quantity));
        let (sum, count) =
            values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
        (count > 0.0).then(|| sum / count)
    };
    // The standard atmosphere loses about 12 hPa in each 100 m.
    let usual = 1013.25 - 0.12 * settings.station.altitude;
    let hour = meteo::Hour {
        temperature: mean(Temperature)?,
        // Cumulus drops the fraction, which adds 1% to a year.
        humidity: mean(Humidity)?.floor(),
        wind: mean(WindSpeed)?,
        pressure: mean(Pressure).unwrap_or(usual),
        solar: mean(Solar)?,
        solar_max: mean(SolarMax)?,
    };
    let hours = rows.clone().map(|row| f64::from(row.seconds)).sum::<f64>() / HOUR as f64;
    Some(hour.evapotranspiration() * if rows.count() > 1 { hours.min(1.0) } else { hours })
}
