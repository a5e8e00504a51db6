//! Our rows as those of schema.sql, each a JSON object of its columns, and back. Reading gives
//! `None` for a row that we could not have written.

use serde_json::{Map, Value, json};

use crate::time::{Date, MetDay, Timestamp};
use crate::weather::history::{ImportedRecord, Period, Record, RecordKind};
use crate::weather::{Day, DiaryEntry, Extreme, Kept, Quantity, Row, Sensor, Values, WindVector};

pub const SCHEMA: &str = include_str!("schema.sql");

pub fn from_row(row: &Row) -> Value {
    let column = |(sensor, value): (Sensor, f64)| (sensor.to_string(), Value::from(value));
    let is_core = |(sensor, _): &(Sensor, f64)| sensor.quantity.kept() == Kept::Column;
    let mut object: Value =
        row.values.iter().filter(is_core).map(column).collect::<Map<_, _>>().into();
    (object["time"], object["seconds"]) = (row.time.to_string().into(), row.seconds.into());
    if !row.values.others().is_empty() {
        object["others"] = row.values.others().iter().copied().map(column).collect();
    }
    object
}

/// The object has its time as Unix seconds too, under `unix`.
pub fn to_row(object: &Value) -> Option<Row> {
    let core = Quantity::COLUMNS.iter();
    let core =
        core.filter_map(|quantity| Some(((*quantity).into(), object[quantity.name()].as_f64()?)));
    let others = object["others"].as_object().into_iter().flatten();
    let others = others.filter_map(|(name, value)| Sensor::named(name).zip(value.as_f64()));
    let values: Values = core.chain(others).collect();
    Some(Row { time: instant(&object["unix"])?, seconds: whole(&object["seconds"])?, values })
}

pub fn from_day(day: &Day) -> Value {
    let pair = |extreme: Option<Extreme>| extreme.map(|it| (it.value, it.time.seconds()));
    let stats = day.stats().iter().map(|(sensor, stat)| {
        let (low, high) = (pair(stat.low()), pair(stat.high()));
        let figures =
            json!({"low": low, "high": high, "sum": stat.sum, "minutes": stat.weight, "count": stat.count});
        (sensor.to_string(), figures)
    });
    json!({
        "date": day.date.to_string(),
        "wind_east": day.wind.east,
        "wind_north": day.wind.north,
        "gust_bearing": day.gust_bearing,
        "stats": stats.collect::<Value>(),
    })
}

pub fn to_day(object: &Value) -> Option<Day> {
    let mut day = Day::new(MetDay(date(&object["date"])?));
    day.wind =
        WindVector { east: object["wind_east"].as_f64()?, north: object["wind_north"].as_f64()? };
    day.gust_bearing = object["gust_bearing"].as_f64();
    let extreme =
        |pair: &Value| Some(Extreme { value: pair[0].as_f64()?, time: instant(&pair[1])? });
    for (name, figures) in object["stats"].as_object()? {
        // A newer release may know more sensors.
        let Some(stat) = Sensor::named(name).map(|sensor| day.stat_mut(sensor)) else { continue };
        stat.set_low(extreme(&figures["low"]));
        stat.set_high(extreme(&figures["high"]));
        (stat.sum, stat.weight) = (figures["sum"].as_f64()?, figures["minutes"].as_f64()? as f32);
        stat.count = whole(&figures["count"])?;
    }
    Some(day)
}

pub fn from_entry(date: Date, entry: &DiaryEntry) -> Value {
    let mut object = json!(entry);
    // PostgreSQL's text cannot hold a NUL.
    (object["date"], object["note"]) =
        (date.to_string().into(), entry.note.replace('\0', "").into());
    object
}

pub fn to_entry(object: &Value) -> Option<(Date, DiaryEntry)> {
    date(&object["date"]).zip(serde_json::from_value(object.clone()).ok())
}

pub fn from_record(imported: &ImportedRecord) -> Value {
    let ((year, month), record) = (imported.period.numbers(), imported.record);
    json!({
        "year": year,
        "month": month,
        "kind": imported.kind.name(),
        "value": record.value,
        "time": record.time.seconds(),
        "date": record.day.to_string(),
        "checked": imported.checked.seconds(),
        "rounding": imported.rounding,
    })
}

pub fn to_record(object: &Value) -> Option<ImportedRecord> {
    let (year, month) = (whole(&object["year"])?, whole(&object["month"]).filter(|it| *it <= 12)?);
    let (time, day) = (instant(&object["time"])?, MetDay(date(&object["date"])?));
    Some(ImportedRecord {
        period: Period::numbered(year.try_into().ok()?, month),
        kind: RecordKind::named(object["kind"].as_str()?)?,
        record: Record { value: object["value"].as_f64()?, time, day },
        checked: instant(&object["checked"])?,
        rounding: object["rounding"].as_f64()?,
    })
}

fn instant(value: &Value) -> Option<Timestamp> {
    value.as_i64().map(Timestamp::from_seconds)
}

fn date(value: &Value) -> Option<Date> {
    value.as_str()?.parse().ok()
}

fn whole(value: &Value) -> Option<u32> {
    value.as_u64()?.try_into().ok()
}

#[test]
fn every_core_sensor_has_a_column() {
    for quantity in Quantity::COLUMNS {
        assert!(SCHEMA.contains(&format!(" {} float8", quantity.name())), "{quantity:?}");
    }
}
