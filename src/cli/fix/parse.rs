//! From what the owner typed to a correction.

use super::args::{Action, Times};
use crate::config::Settings;
use crate::error::{Context as _, Error, Result};
use crate::text;
use crate::time::{MINUTE, MetDay, Timestamp};
use crate::units::Measure;
use crate::weather::Sensor;
use crate::weather::fix::{Adjust, Fix, When};
use crate::weather::history::{Period, RecordKind};

/// `None` for an action that is no correction.
pub fn correction(action: Action, settings: &Settings) -> Result<Option<Fix>> {
    let plain = |text: &str| text::number(text).ok_or_else(|| refusal(text, "a number"));
    let adjusted = |adjust, times: Times| {
        times.range(settings).map(|(from, to)| Fix::Adjust { adjust, from, to })
    };
    Ok(Some(match action {
        Action::Drop { sensor, times } if sensor.eq_ignore_ascii_case("all") => {
            let (from, to) = times.range(settings)?;
            Fix::DropAll { from, to }
        }
        Action::Drop { sensor, times } => {
            Fix::Value { sensor: named(&sensor)?, when: times.read(settings)?, value: None }
        }
        Action::Set { sensor, value, times } => {
            let sensor = named(&sensor)?;
            let value = Some(number(&value, sensor.measure(), settings)?);
            Fix::Value { sensor, when: times.read(settings)?, value }
        }
        Action::Offset { sensor, amount, times } => {
            adjusted(Adjust::offset(named(&sensor)?, plain(&amount)?, settings), times)?
        }
        Action::Factor { sensor, factor, times } => {
            adjusted(Adjust::factor(named(&sensor)?, plain(&factor)?, settings), times)?
        }
        Action::Rain { date, amount } => {
            let day = day(&date).ok_or_else(|| refusal(&date, "a date like 2024-06-01"))?;
            Fix::DayRain { date: day, rain: number(&amount, Measure::Rain, settings)? }
        }
        Action::Record { kind: Some(kind), value: Some(value), period } => {
            let kind = RecordKind::named(&kind)
                .ok_or_else(|| refusal(&kind, "a record that `webtag fix record` lists"))?;
            let value =
                (value != "drop").then(|| number(&value, kind.measure(), settings)).transpose()?;
            let period = read_period(&period)
                .ok_or_else(|| refusal(&period, "a period like 2024-03, 2024, 03 or all"))?;
            Fix::Record { period, kind, value }
        }
        Action::Cut { time } => Fix::Cut { from: settings.zone().parse(&time)? },
        _ => return Ok(None),
    }))
}

impl Times {
    /// The first time and the last. A single time stands for its minute.
    fn range(self, settings: &Settings) -> Result<(Timestamp, Timestamp)> {
        Ok(match self.read(settings)? {
            When::At(time) => (time, time.ceil(MINUTE)),
            When::Between(from, to) => (from, to),
        })
    }

    fn read(self, settings: &Settings) -> Result<When> {
        let (calendar, zone) = (&settings.calendar, settings.zone());
        if let Some(at) = self.at.as_deref().filter(|at| day(at).is_none()) {
            return zone.parse(at).map(When::At).context("--at");
        }
        let [from, to] =
            [self.from, self.to].map(|time| time.or(self.at.clone()).unwrap_or_default());
        // The row stamped at a day's start belongs to the day before.
        let from =
            day(&from).map_or_else(|| zone.parse(&from), |day| Ok(calendar.start(day).plus(1)));
        let to = day(&to).map_or_else(|| zone.parse(&to), |day| Ok(calendar.end(day)));
        Ok(When::Between(from.context("--from")?, to.context("--to")?))
    }
}

fn day(text: &str) -> Option<MetDay> {
    text.parse().ok().map(MetDay).filter(|day| (1000..=9999).contains(&day.year()))
}

pub fn named(name: &str) -> Result<Sensor> {
    Sensor::called(name)
        .ok_or_else(|| refusal(name, "a sensor, such as temperature or soil_moisture_2"))
}

fn number(text: &str, measure: Measure, settings: &Settings) -> Result<f64> {
    let shown = text::number(text).ok_or_else(|| refusal(text, "a number"))?;
    Ok(settings.units.store(measure, shown))
}

fn read_period(text: &str) -> Option<Period> {
    match text.split_once('-') {
        _ if text == "all" => Some(Period::AllTime),
        Some((year, month)) => Some(Period::Month(year.parse().ok()?, month.parse().ok()?)),
        None if text.len() <= 2 => text.parse().ok().map(Period::ByMonth),
        None => text.parse().ok().map(Period::Year),
    }
}

fn refusal(text: &str, expected: &str) -> Error {
    Error::new(format_args!("`{text}` is not {expected}"))
}
