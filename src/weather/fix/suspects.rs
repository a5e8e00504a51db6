//! Stored values that look wrong. Imported history never went through quality control.

use crate::config::Settings;
use crate::error::Result;
use crate::time::{MINUTE, Timestamp};
use crate::weather::Quantity::{self, *};
use crate::weather::history::{Figure, ImportedRecord, RecordKind};
use crate::weather::{Day, Extreme, Row, Sensor};

/// How far either side of an extreme the rows should bear it out.
const AROUND: i64 = 35 * MINUTE;
/// Millimetres in an hour that few stations ever see.
const CLOUDBURST: f64 = 100.0;

#[derive(Debug, Clone, PartialEq)]
pub struct Suspect {
    pub time: Timestamp,
    pub sensor: Sensor,
    pub value: f64,
    pub reason: String,
}

/// The extremes of a day that look wrong, judged by the days `beside` it and by the rows that
/// `rows` finds between two times.
pub fn suspects_of_day(
    day: &Day,
    beside: &[&Day],
    rows: impl Fn(Timestamp, Timestamp) -> Result<Vec<Row>>,
    settings: &Settings,
) -> Result<Vec<Suspect>> {
    let (rules, mut found) = (&settings.pipeline.limits, Vec::new());
    for (sensor, stat) in day
        .stats()
        .iter()
        .filter(|(it, _)| ![MidnightTemperature, NineAmTemperature].contains(&it.quantity))
    {
        let quantity = sensor.quantity;
        for side in [Day::high, Day::low] as [fn(&Day, Sensor) -> Option<Extreme>; 2] {
            let Some(Extreme { value, time }) = side(day, *sensor) else { continue };
            let stands_out = |step: f64| -> Result<bool> {
                let rows = rows(time.plus(-AROUND), time.plus(AROUND))?;
                let mut near: Vec<_> =
                    rows.iter().filter_map(|row| row.values.get(*sensor)).collect();
                near.sort_by(f64::total_cmp);
                let mut others = beside.iter().filter_map(|day| side(day, *sensor));
                Ok(match near.get(near.len() / 2).filter(|_| near.len() > 2) {
                    Some(median) => (value - median).abs() > step,
                    None => {
                        others.clone().count() > 0
                            && others.all(|it| (value - it.value).abs() > 3.0 * step)
                    }
                })
            };
            let is_freak_gust =
                |wind: Extreme| quantity == WindGust && value > 4.0 * wind.value + 10.0;
            let reason = match quantity.step(rules).filter(|_| quantity != WindGust) {
                _ if !quantity.limits(rules).contains(&value) => "outside the limits",
                Some(step) if stands_out(step)? => "far from the values around it",
                _ if day.high(WindSpeed).is_some_and(is_freak_gust) => "far above the day's wind",
                _ if quantity == RainHour && value > CLOUDBURST => "a rare amount for an hour",
                _ => continue,
            };
            found.push(Suspect { time, sensor: *sensor, value, reason: reason.to_owned() });
        }
        let is_deluge =
            |total: &f64| quantity == Rain && !Rain24Hours.limits(rules).contains(total);
        if let Some(value) = stat.total().filter(is_deluge) {
            let (time, reason) =
                (settings.calendar.start(day.date), "outside the limits for a day".into());
            found.push(Suspect { time, sensor: *sensor, value, reason });
        }
    }
    found.dedup();
    Ok(found)
}

pub fn suspects_of_records(records: &[ImportedRecord], settings: &Settings) -> Vec<Suspect> {
    let suspect = |&ImportedRecord { period, kind, record, .. }: &ImportedRecord| {
        let (quantity, period) = (quantity_of(kind), super::period_name(period));
        let reason = format!("the imported {} of {period} is outside the limits", kind.name());
        let is_wrong = !quantity.limits(&settings.pipeline.limits).contains(&record.value);
        is_wrong.then(|| Suspect {
            time: record.time,
            sensor: quantity.into(),
            value: record.value,
            reason,
        })
    };
    records.iter().filter_map(suspect).collect()
}

/// The quantity whose limits a record must keep.
pub(super) fn quantity_of(kind: RecordKind) -> Quantity {
    match kind.figure() {
        Figure::Total(Rain) => Rain24Hours,
        // Like these, ranges and spells are never negative.
        Figure::Range(_) => HeatingDegreeDays,
        Figure::DrySpell | Figure::WetSpell => LightningStrikes,
        figure => figure.sensor().quantity,
    }
}
