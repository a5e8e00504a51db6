//! cumulusmx.db: MX's last week, a row a minute.

use std::path::Path;

use rusqlite::types::ValueRef;

use super::decode::Decoder;
use super::source::Source;
use crate::error::{Context, Result};
use crate::formats::cumulus::logs::{Layout, MAIN, RAIN_TODAY};
use crate::formats::text::{DateOrder, Stamp, When};
use crate::import::{Intake, sqlite};
use crate::time::{DAY, LocalTime, Resolved, Timestamp};
use crate::units::Measure;
use crate::weather::{Row, Values};

/// A week, and a day over.
const MOST_ROWS: i64 = 8 * 24 * 60;

#[derive(Default)]
pub struct Recent {
    pub rows: Vec<Row>,
    /// The last row's time, and its day's rain by then.
    pub rain_today: Option<(Timestamp, f64)>,
}

pub fn read(path: &Path, source: &Source, intake: &mut Intake) -> Result<Recent> {
    let db = sqlite::open(path)?;
    let held = sqlite::columns(&db, "RecentData").in_file(path)?;
    let known = MAIN.iter().filter_map(|field| Some((field.column, field.recent?)));
    let (columns, names): (Vec<_>, Vec<_>) =
        known.filter(|(_, name)| held.iter().any(|it| it.eq_ignore_ascii_case(name))).unzip();
    let is_read =
        |name: &str| names.iter().chain(&["Timestamp"]).any(|it| it.eq_ignore_ascii_case(name));
    let has_data = |name: &str| {
        let select = format!("SELECT 1 FROM RecentData WHERE `{}` > 0", name.replace('`', "``"));
        db.query_row(&select, [], |_| Ok(())).is_ok()
    };
    intake
        .unused(held.iter().filter(|it| !is_read(it) && has_data(it)).cloned(), " of cumulusmx.db");
    let mut recent = Recent::default();
    if names.is_empty() {
        return Ok(recent);
    }
    let select = format!(
        "SELECT * FROM (SELECT Timestamp, {} FROM RecentData ORDER BY 1 DESC LIMIT {MOST_ROWS}) ORDER BY 1",
        names.join(", ")
    );
    let mut select = db.prepare(&select).in_file(path)?;
    let mut stored = select.query([]).in_file(path)?;
    let mut decoder = Decoder::new(source);
    while let Some(minute) = stored.next().in_file(path)? {
        let time = match when(minute.get_ref(0).in_file(path)?) {
            Some(When::Instant(time)) => time,
            // MX has overwritten the first pass of a repeated hour with the second.
            Some(When::Local(local)) => match source.calendar.zone.resolve(local) {
                Resolved::Once(time) | Resolved::Twice(_, time) | Resolved::Skipped(time) => time,
            },
            _ => continue,
        };
        let is_later = recent.rows.last().is_none_or(|last| last.time < time);
        if !is_later || !intake.is_in_time(time, crate::formats::Place::file(path)) {
            continue;
        }
        let mut cells = [None; 32];
        for (index, column) in (1..).zip(&columns) {
            cells[*column] = sqlite::number(minute.get_ref(index).in_file(path)?);
        }
        let mut values = Values::new();
        decoder.add(&mut values, Layout::Main, time, &cells);
        // The day's rain before the first row did not fall in its minute.
        if recent.rows.is_empty() {
            values.set(crate::weather::Quantity::Rain, 0.0);
        }
        recent.rain_today =
            cells[RAIN_TODAY].map(|rain| (time, source.units.store(Measure::Rain, rain)));
        recent.rows.push(Row { time, seconds: 60, values });
    }
    let oldest = recent.rows.last().map(|last| last.time.plus(-8 * DAY));
    recent.rows.retain(|row| Some(row.time) > oldest);
    Ok(recent)
}

/// A time in MX's databases: text, .NET's ticks on the wall clock, or lately Unix time.
pub fn when(cell: ValueRef) -> Option<When> {
    const TICKS_A_MILLISECOND: i64 = 10_000;
    match cell {
        ValueRef::Integer(ticks @ 1_000_000_000_000..) => {
            let wall: LocalTime =
                Timestamp::from_millis(Timestamp::MIN.millis() + ticks / TICKS_A_MILLISECOND).utc();
            Some(When::Local(wall))
        }
        ValueRef::Integer(seconds) => Some(When::Instant(Timestamp::from_seconds(seconds))),
        _ => Stamp::read(cell.as_str().ok()?)?.when(DateOrder::Ymd),
    }
}
