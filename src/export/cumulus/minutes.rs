//! cumulusmx.db, with the last week a row a minute. MX makes its other tables itself.

use std::path::Path;

use rusqlite::{Connection, params_from_iter};

use super::logs::uncalibrated;
use crate::error::{Context, Result};
use crate::formats::cumulus::logs::{MAIN, Reset};
use crate::time::Timestamp;
use crate::units::{Measure, round};
use crate::weather::Quantity::Rain;
use crate::weather::{Row, Snapshot};

/// `rows` end at the snapshot's time, when the station's rain counter stood at `counter`.
pub fn write(s: &Snapshot, rows: &[Row], counter: f64, path: &Path) -> Result<()> {
    let (calendar, units) = (&s.settings.calendar, &s.settings.units);
    let fields: Vec<_> = MAIN.iter().filter_map(|field| Some((field, field.recent?))).collect();
    let columns: String = fields.iter().map(|(_, name)| format!(", {name} float")).collect();
    let rain = |row: &Row| row.values.get(Rain).unwrap_or(0.0);
    let mut counter = counter - uncalibrated(&s.settings, rows.iter().map(rain).sum());
    // The first row's day may have begun before it.
    let mut day_end =
        rows.first().map_or(Timestamp::MIN, |it| calendar.end(calendar.day_closing(it.time)));
    let whole_day = s.day(calendar.day_closing(day_end)).and_then(|day| day.total(Rain));
    let in_rows: f64 = rows.iter().take_while(|row| row.time <= day_end).map(rain).sum();
    let mut today = (whole_day.unwrap_or(0.0) - in_rows).max(0.0);
    let fill = |db: Connection| {
        // MX takes -1 for no particle sensor.
        db.execute_batch(&format!(
            "BEGIN; CREATE TABLE RecentData (Timestamp integer primary key not null{columns},
             Pm2p5 float DEFAULT -1, Pm10 float DEFAULT -1)"
        ))?;
        let names: String = fields.iter().flat_map(|(_, name)| [", ", name]).collect();
        let marks = ", ?".repeat(fields.len());
        let mut insert =
            db.prepare(&format!("INSERT INTO RecentData (Timestamp{names}) VALUES (?{marks})"))?;
        for row in rows {
            counter += uncalibrated(&s.settings, rain(row));
            today = if row.time > day_end { rain(row) } else { today + rain(row) };
            if row.time >= day_end {
                today = if row.time == day_end { 0.0 } else { today };
                day_end = calendar.end(calendar.day_at(row.time));
            }
            let cells = fields.iter().map(|(field, _)| {
                let measure = field.quantity.measure();
                let stored = match field.reset {
                    Some(Reset::Never) => Some(counter),
                    Some(_) => Some(today),
                    None => row.values.get(field.quantity),
                };
                let is_whole = matches!(measure, Measure::Bearing | Measure::Solar);
                stored.map(|it| round(units.show(measure, it), if is_whole { 0 } else { 9 }))
            });
            insert.execute(params_from_iter(
                [Some(row.time.seconds() as f64)].into_iter().chain(cells),
            ))?;
        }
        db.execute_batch("COMMIT")
    };
    Connection::open(path).and_then(fill).in_file(path)
}
