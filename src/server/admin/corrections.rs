//! The editor of corrections: what `webtag fix` does, in the owner's units and local time.

use std::collections::BTreeSet;

use axum::body::Bytes;
use axum::extract::{Path, State};
use axum::response::Response;
use serde::Deserialize;
use serde_json::{Value, json};

use super::reply::{answer, change_data, date, parse};
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::export::cumulus::correcting;
use crate::hub::Hub;
use crate::server::guard::Authorised;
use crate::store::Store;
use crate::text;
use crate::time::MetDay;
use crate::units::Measure;
use crate::weather::fix::{Applied, Fix, Suspect, When, period_name, shown};
use crate::weather::history::{ImportedRecord, Period};
use crate::weather::{Kept, Sensor, Snapshot};

/// The newest corrections, and the newest suspects, that are listed.
const MOST_LISTED: usize = 200;

#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "kebab-case", deny_unknown_fields)]
enum Request {
    Drop { sensor: String, from: String, to: Option<String> },
    Set { sensor: String, from: String, to: Option<String>, value: String },
    Rain { day: String, value: String },
    DropRecord { record: String },
    SetRecord { record: String, value: String },
}

pub async fn list(_: Authorised, State(hub): State<Hub>) -> Response {
    answer(move || {
        let snapshot = hub.snapshot();
        let settings = &*snapshot.settings;
        let store = Store::open(&settings.folder.database())?;
        let iso = |time| settings.zone().iso(time);
        let made =
            |fix: &Applied| json!({ "id": fix.id, "time": iso(fix.time), "summary": fix.summary });
        let suspect = |it: &Suspect| {
            let value = shown(it.value, it.sensor.measure(), settings);
            let sensor = sensor_choice(it.sensor, settings);
            json!({ "time": iso(it.time), "sensor": sensor, "value": value, "reason": it.reason })
        };
        let mut records = store.imported_records()?;
        records.sort_by_key(|it| (std::cmp::Reverse(it.period), it.kind));
        Ok(json!({
            "sensors": Value::from_iter(sensors(&snapshot).map(|it| sensor_choice(it, settings))),
            "records": Value::from_iter(records.iter().map(|it| record_choice(it, settings))),
            "rainUnit": settings.units.label(Measure::Rain),
            "made": newest(&store.fixes()?, made),
            "suspects": newest(&store.suspects(settings)?, suspect),
        }))
    })
    .await
}

pub async fn apply(_: Authorised, State(hub): State<Hub>, body: Bytes) -> Response {
    answer(move || {
        let (request, settings) = (parse::<Request>(&body)?, hub.settings());
        let apply = |store: &Store| {
            let fix = request.fix(store, &settings)?;
            correcting(store, &settings, hub.now(), || store.fix(&fix, &settings, hub.now()))
        };
        let (fix, effect) = change_data(&hub, apply)?;
        Ok(json!({ "id": fix.id, "summary": fix.summary, "changes": effect.lines(&settings) }))
    })
    .await
}

/// Names the correction, so that a page that is behind cannot undo another.
pub async fn undo(_: Authorised, State(hub): State<Hub>, Path(id): Path<i64>) -> Response {
    answer(move || {
        let settings = hub.settings();
        let fix = change_data(&hub, |store| {
            correcting(store, &settings, hub.now(), || store.undo_fix(Some(id), &settings))
        })?;
        Ok(json!({ "id": fix.id, "summary": fix.summary }))
    })
    .await
}

fn newest<T>(oldest_first: &[T], show: impl Fn(&T) -> Value) -> Value {
    oldest_first.iter().rev().take(MOST_LISTED).map(show).collect()
}

/// Those that the station has ever had, of the kinds that rows hold.
fn sensors(snapshot: &Snapshot) -> impl Iterator<Item = Sensor> {
    let days = snapshot.history.days().iter().chain([&*snapshot.today]);
    let mut found = BTreeSet::new();
    found.extend(days.flat_map(|day| day.stats()).map(|(sensor, _)| *sensor));
    found.into_iter().filter(|it: &Sensor| matches!(it.quantity.kept(), Kept::Column | Kept::Extra))
}

fn sensor_choice(sensor: Sensor, settings: &Settings) -> Value {
    let label = match sensor.channel {
        0 => sensor.quantity.about().to_owned(),
        number => format!("{} {number}", sensor.quantity.about()),
    };
    let unit = settings.units.label(sensor.measure());
    json!({ "name": sensor.to_string(), "label": label, "unit": unit })
}

fn record_choice(imported: &ImportedRecord, settings: &Settings) -> Value {
    let period = match imported.period {
        Period::AllTime => "All time".to_owned(),
        Period::ByMonth(month) => format!("Any {}", settings.locale.month(month)),
        dated => period_name(dated),
    };
    let (kind, measure) = (imported.kind.name().replace('_', " "), imported.kind.measure());
    let label = format!("{period}: {kind}, {}", shown(imported.record.value, measure, settings));
    json!({ "name": record_name(imported), "label": label, "unit": settings.units.label(measure) })
}

fn record_name(imported: &ImportedRecord) -> String {
    format!("{}/{}", period_name(imported.period), imported.kind.name())
}

impl Request {
    fn fix(self, store: &Store, settings: &Settings) -> Result<Fix> {
        let number = |text: String, measure| match text::number(&text) {
            Some(shown) => Ok(settings.units.store(measure, shown)),
            None => Err(Error::new(format_args!("`{text:.40}` is not a number."))),
        };
        let of_sensor = |name: String, from: String, to: Option<String>, value: Option<String>| {
            let unknown = || Error::new(format_args!("`{name:.40}` is not a sensor."));
            let (sensor, zone) = (Sensor::called(&name).ok_or_else(unknown)?, settings.zone());
            let when = match to.filter(|to| !to.is_empty()) {
                Some(to) => When::Between(zone.parse(&from)?, zone.parse(&to)?),
                None => When::At(zone.parse(&from)?),
            };
            let value = value.map(|text| number(text, sensor.measure())).transpose()?;
            Ok(Fix::Value { sensor, when, value })
        };
        let of_record = |name: String, value: Option<String>| {
            let found = store.imported_records()?.into_iter().find(|it| record_name(it) == name);
            let ImportedRecord { period, kind, .. } =
                found.ok_or_else(|| Error::new("There is no such imported record."))?;
            let value = value.map(|text| number(text, kind.measure())).transpose()?;
            Ok(Fix::Record { period, kind, value })
        };
        match self {
            Self::Drop { sensor, from, to } => of_sensor(sensor, from, to, None),
            Self::Set { sensor, from, to, value } => of_sensor(sensor, from, to, Some(value)),
            Self::Rain { day, value } => {
                Ok(Fix::DayRain { date: MetDay(date(&day)?), rain: number(value, Measure::Rain)? })
            }
            Self::DropRecord { record } => of_record(record, None),
            Self::SetRecord { record, value } => of_record(record, Some(value)),
        }
    }
}
