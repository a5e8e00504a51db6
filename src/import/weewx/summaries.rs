//! The extremes that weewx and wview saw between rows.

use std::collections::HashMap;
use std::path::Path;

use super::archive::Archive;
use crate::error::Result;
use crate::formats::Place;
use crate::formats::weewx::{System, from_north};
use crate::import::Intake;
use crate::time::{Calendar, DAY, HOUR, MetDay, Timestamp};
use crate::weather::Quantity::{self, *};
use crate::weather::{Extreme, Nature, Sensor, Values};

/// The tables of wview-hilow.sdb, which have a row an hour.
const WVIEW_TABLES: [(&str, Quantity); 12] = [
    ("outTemp", Temperature),
    ("inTemp", IndoorTemperature),
    ("outHumidity", Humidity),
    ("inHumidity", IndoorHumidity),
    ("dewPoint", DewPoint),
    ("windChill", WindChill),
    ("heatIndex", HeatIndex),
    ("baromPressure", Pressure),
    ("windGust", WindGust),
    ("rainRate", RainRate),
    ("solarRadiation", Solar),
    ("UV", Uv),
];

#[derive(Clone, Copy)]
struct Peak {
    time: Timestamp,
    sensor: Sensor,
    /// The tables do not name their units: those are the units of the rows round them.
    value: f64,
    bearing: Option<f32>,
    /// The day that it is filed under, if that is one of the station's, and whether as the high.
    stated: Option<(MetDay, bool)>,
}

#[derive(Default)]
pub struct Summaries {
    /// Newest first.
    peaks: Vec<Peak>,
    /// Each day's rain and mean temperature.
    sums: Vec<(MetDay, Quantity, f64)>,
}

impl Summaries {
    /// Reads weewx's `archive_day_…` tables for these columns.
    pub fn of_weewx(
        archive: &mut dyn Archive,
        columns: &[(String, Sensor)],
        calendar: &Calendar,
    ) -> Result<Self> {
        let mut all = Self::default();
        let mut days = HashMap::new();
        // `wind` has the gust's bearing too.
        let wind = [("wind".to_owned(), WindGust.into())];
        for (name, sensor) in wind.iter().chain(columns) {
            let (table, quantity) = (format!("archive_day_{name}"), sensor.quantity);
            let held = archive.columns(&table)?;
            let mut wanted =
                vec!["dateTime", "min", "mintime", "max", "maxtime", "sum", "count", "max_dir"];
            wanted.truncate(if held.iter().any(|it| it == "max_dir") { 8 } else { 7 });
            if !wanted.iter().all(|name| held.iter().any(|it| it.eq_ignore_ascii_case(name))) {
                continue;
            }
            let has_peaks = quantity.nature() == Nature::Level
                && !matches!(quantity, WindBearing | WindAverageBearing | SolarMax);
            archive.each(&table, &wanted, &mut |cells| {
                let &[Some(start), low, low_time, high, high_time, sum, count, ref bearing @ ..] =
                    cells
                else {
                    return Ok(());
                };
                let start = Timestamp::from_seconds(start as i64);
                // weewx's days start at midnight, in whatever zone its computer was set to.
                let date = *days.entry(start).or_insert_with(|| {
                    Some(calendar.day_at(start)).filter(|day| calendar.start(*day) == start)
                });
                let low = peak(*sensor, low, low_time, None)
                    .filter(|_| !matches!(quantity, WindGust | WindSpeed));
                let high = peak(*sensor, high, high_time, bearing.first().copied().flatten());
                for (peak, is_high) in
                    [(low, false), (high, true)].into_iter().filter(|_| has_peaks)
                {
                    let is_within =
                        |peak: &Peak| (start..=start.plus(DAY + HOUR)).contains(&peak.time);
                    all.peaks.extend(peak.map(|peak| Peak {
                        stated: date.filter(|_| is_within(&peak)).map(|date| (date, is_high)),
                        ..peak
                    }));
                }
                if let (Rain | Temperature, Some(date), Some(sum), Some(count @ 1.0..)) =
                    (quantity, date, sum, count)
                {
                    all.sums.push((
                        date,
                        quantity,
                        if quantity == Rain { sum } else { sum / count },
                    ));
                }
                Ok(())
            })?;
        }
        Ok(all.sorted())
    }

    /// Reads wview-hilow.sdb, keeping each day's best.
    pub fn of_wview(hilow: &mut dyn Archive, calendar: &Calendar) -> Result<Self> {
        let mut all = Self::default();
        for (table, quantity) in WVIEW_TABLES {
            if hilow.columns(table)?.is_empty() {
                continue;
            }
            let (mut best, mut day_end) = ([None::<Peak>; 2], Timestamp::MIN);
            let wanted = ["dateTime", "low", "timeLow", "high", "timeHigh", "whenHigh"];
            hilow.each(table, &wanted, &mut |cells| {
                let &[Some(hour), low, low_time, high, high_time, bearing] = cells else {
                    return Ok(());
                };
                let hour = Timestamp::from_seconds(hour as i64);
                if hour >= day_end {
                    all.peaks.extend(std::mem::take(&mut best).into_iter().flatten());
                    day_end = calendar.end(calendar.day_at(hour));
                }
                let seen = [
                    peak(quantity.into(), low, low_time, None),
                    peak(
                        quantity.into(),
                        high,
                        high_time,
                        bearing.filter(|_| quantity == WindGust),
                    ),
                ];
                for ((held, seen), sign) in best.iter_mut().zip(seen).zip([-1.0, 1.0]) {
                    let beats = |seen: &Peak| {
                        held.is_none_or(|held| (seen.value - held.value) * sign > 0.0)
                    };
                    *held = seen.filter(beats).or(*held);
                }
                Ok(())
            })?;
            all.peaks.extend(best.into_iter().flatten());
        }
        Ok(all.sorted())
    }

    fn sorted(mut self) -> Self {
        self.peaks.sort_by_key(|peak| peak.time);
        self.peaks.reverse();
        self
    }

    /// Hands over everything up to the row at `time`, which has this `gust` and unit system.
    pub fn pass(
        &mut self,
        time: Timestamp,
        gust: Option<f64>,
        system: System,
        path: &Path,
        intake: &mut Intake,
    ) {
        let (calendar, place) = (&intake.settings.calendar, Place::file(path));
        // Owners prune old rows to save space, and keep the summaries.
        for (date, quantity, value) in std::mem::take(&mut self.sums) {
            let value = system.unit(quantity).to_base(value);
            if calendar.end(date) < time && intake.screen.allows(quantity, value) {
                intake.claim_day(date).set_sum(quantity, value);
            }
        }
        let row_time = time;
        while let Some(Peak { time, sensor, value, bearing, stated }) =
            self.peaks.pop_if(|peak| peak.time <= time)
        {
            let value = system.unit(sensor.quantity).to_base(value);
            // Under the time of a row, weewx files its own mean of that interval. Under any other
            // it is one passing sample, as older versions kept, and that is no average.
            if sensor.quantity == WindSpeed
                && (time != row_time || gust.is_some_and(|it| value >= it))
            {
                continue;
            }
            if !intake.is_in_time(time, place) || !intake.allows(sensor, value, time, place) {
                continue;
            }
            let bearing = from_north(bearing.map(f64::from));
            // Temperatures also have days that start at other hours.
            if stated.is_none() || sensor.quantity == Temperature {
                intake.peaks(Values::from_iter([(sensor, value)]), bearing, time, place);
            }
            // Like a dayfile's, these figures are the ones that the owner has published.
            let Some((date, is_high)) = stated else { continue };
            let day = &mut intake.claim_day(date).day;
            if !is_high {
                day.stat_mut(sensor).set_low(Some(Extreme { value, time }));
            } else if day.high(sensor).is_none_or(|held| value > held.value) {
                day.stat_mut(sensor).set_high(Some(Extreme { value, time }));
                day.gust_bearing = bearing.or(day.gust_bearing);
            }
        }
    }
}

fn peak(
    sensor: Sensor,
    value: Option<f64>,
    time: Option<f64>,
    bearing: Option<f64>,
) -> Option<Peak> {
    let time = Timestamp::from_seconds(time.filter(|time| *time > 0.0)? as i64);
    Some(Peak {
        time,
        sensor,
        value: value?,
        bearing: bearing.map(|degrees| degrees as f32),
        stated: None,
    })
}
