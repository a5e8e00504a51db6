//! Present conditions, as pages show them.

use super::Pipeline;
use crate::meteo::{self, Barometer, Forecast};
use crate::time::{Datelike, HOUR, MINUTE, Timestamp};
use crate::weather::Quantity::{self, *};
use crate::weather::rainfall::day_before;
use crate::weather::{Current, Nature, Rainfall, Trends, Values, derive_all};

impl Pipeline {
    pub fn current(&self, now: Timestamp) -> Current {
        let (state, settings) = (&self.state, &*self.settings);
        let stopped = self.is_stopped(now);
        let beside =
            stopped.then(|| state.heard_since(now.plus(-settings.pipeline.sensor_seconds)));
        let all = beside.as_ref().unwrap_or(&state.values).iter();
        let mut values: Values =
            all.filter(|(it, _)| it.quantity.nature() == Nature::Level).collect();
        derive_all(&mut values, settings);

        let minute = now.floor(MINUTE);
        let most = meteo::solar_max(minute, &settings.station, &settings.pipeline.solar);
        values.set(SolarMax, most);
        // A total is unknown if the gauge has been silent for all of its time.
        let is_heard = |start: &Timestamp| state.values.get(Rain).and(state.time) >= Some(*start);
        let rain_after = |start| Some(start).filter(is_heard).map(|start| self.rain_after(start));
        let window = |start| Some(start).filter(is_heard).map(|it| self.rain_within(it, minute));
        values.set(RainHour, window(minute.plus(-HOUR)));
        values.set(Rain24Hours, window(day_before(minute, settings.zone())));
        let midnight = settings.zone().midnight(settings.zone().date(now));
        let sampled = self.wind.iter().last().filter(|_| values.get(WindSpeed) > Some(0.0));
        let bearing_start =
            sampled.map(|last| last.time.plus(-settings.pipeline.wind.bearing_seconds));
        Current {
            time: state.time,
            rain_counter: state.gauge.last_count(),
            facts: state.facts.clone(),
            trends: if stopped { Trends::default() } else { self.trends(state.closed) },
            wind: self.wind.clone(),
            bearing_range: bearing_start.and_then(|start| self.wind.bearing_range(start)),
            rain_since_midnight: rain_after(midnight),
            last_tip: state.last_tip,
            snow_depths: state.snow.0.clone(),
            raining: !stopped && self.is_raining(),
            sunny: values.get(Solar).is_some_and(|it| settings.pipeline.solar.is_sunny(it, most)),
            forecast: self.forecast(&values, now),
            stopped,
            alarms: state.alarms.clone(),
            values,
        }
    }

    pub fn is_stopped(&self, now: Timestamp) -> bool {
        self.state.time.is_some_and(|time| now > time.plus(self.state.patience(&self.settings)))
    }

    /// The rain of the rows after `start`, and of the open minute.
    pub(super) fn rain_after(&self, start: Timestamp) -> f64 {
        super::tidy(self.rainfall.after(start) + self.state.gained.get(Rain).unwrap_or(0.0))
    }

    /// The same, without rain whose time is known less closely than the window is long.
    fn rain_within(&self, start: Timestamp, end: Timestamp) -> f64 {
        let (gained, seconds) = (&self.state.gained, end.since(start));
        let open = gained.get(Rain).filter(|_| gained.get(RainSpan) <= Some(seconds));
        super::tidy(self.rainfall.within(start, seconds as i64) + open.unwrap_or(0.0))
    }

    pub(super) fn is_raining(&self) -> bool {
        let (state, rules) = (&self.state, &self.settings.pipeline);
        let closed = || self.recent.last().filter(|row| Some(row.time) >= state.time)?.rain_span();
        let span = state.gained.get(RainSpan).map(|span| span as i64).or_else(closed);
        let is_fresh = span <= Some(Rainfall::LONGEST_FOR_RATE);
        let tipped = state.last_tip.is_some() && state.last_tip == state.time && is_fresh;
        let leaf_is_wet = |(number, wet)| {
            LeafWetness.channel(number).and_then(|leaf| state.values.get(leaf)) >= Some(wet)
        };
        (rules.gauge_shows_rain && (tipped || state.values.get(RainRate) > Some(0.0)))
            || rules.wet_leaf.is_some_and(leaf_is_wet)
            || state.values.get(RainSensed) == Some(1.0)
    }

    /// The trends as they were at the last row up to `time`.
    pub(super) fn trends(&self, time: Timestamp) -> Trends {
        let change = |quantity: Quantity, hours: i64| {
            let rows = self.recent.since(time.plus(-hours * HOUR)).filter(|row| row.time <= time);
            let mut values = rows.filter_map(|row| row.values.get(quantity));
            let first = values.next()?;
            self.state.values.get(quantity).and(Some(values.next_back().unwrap_or(first) - first))
        };
        Trends {
            temperature: change(Temperature, 3).map(|change| change / 3.0),
            temperature_last_hour: change(Temperature, 1),
            pressure: change(Pressure, 3).map(|change| change / 3.0),
        }
    }

    fn forecast(&self, present: &Values, now: Timestamp) -> Option<Forecast> {
        let (dial, zone) = (&self.settings.pipeline.forecast, self.settings.zone());
        present.get(Pressure)?;
        let into_hour = (now.seconds() + i64::from(zone.offset(now))).rem_euclid(HOUR);
        let on_the_hour = self.recent.since(now.floor(1).plus(-into_hour)).next();
        let (values, time) = match on_the_hour.filter(|_| dial.hourly) {
            // On the hour, Cumulus makes its forecast before it works out that minute's trend.
            Some(row) => (&row.values, row.time.plus(-MINUTE)),
            None => (present, self.state.closed.max(self.state.time?.floor(MINUTE))),
        };
        let is_calm = values.get(WindSpeed).is_none_or(|speed| speed < 0.01);
        let until = if dial.hourly { time.plus(MINUTE) } else { now };
        let barometer = Barometer {
            pressure: values.get(Pressure)?,
            trend: self.trends(time).pressure.unwrap_or(0.0),
            bearing: self.wind.hour_bearing(until).filter(|_| !is_calm),
            month: zone.date(now).month(),
            northern: self.settings.station.latitude > 0.0,
        };
        Some(barometer.forecast(dial))
    }
}
