//! One step of a correction or an import, as it is written down.

use serde::{Deserialize, Serialize};

use crate::store::Table;
use crate::time::{MetDay, Timestamp};
use crate::weather::pipeline::State;
use crate::weather::{Day, DiaryEntry, Extreme, Sensor, Stat, Values, WindVector};

type Cells = Vec<(Sensor, Option<f64>)>;
type Figures = (Option<(f64, Timestamp)>, Option<(f64, Timestamp)>, f64, f32, u32);
pub type Summary = (Vec<(Sensor, Figures)>, [f64; 2], Option<f64>);

/// What was there before. Saved as JSON, so a released variant never changes.
#[derive(Serialize, Deserialize)]
pub enum Change {
    Cells(Table, Timestamp, Cells),
    /// The same, for the last reading.
    Present(Timestamp, Cells),
    Day(String, Summary, Summary),
    Record {
        year: i32,
        month: u32,
        kind: String,
        value: f64,
        date: String,
        times: [Timestamp; 2],
        rounding: f64,
    },
    Row(Table, Timestamp, u32, Box<Values>),
    Cut(Timestamp, Option<Box<State>>),
    /// A row that was removed or replaced, with its `source`.
    Removed(Table, Timestamp, u32, i64, Box<Values>),
    /// Rows that were not there: the first time, the seconds from one to the next, and the last.
    Added(Table, Vec<[i64; 3]>),
    /// A day that was not there.
    NewDay(String),
    /// A record that was not there: year, month and kind.
    NewRecord(i32, u32, String),
    Diary(String, Option<DiaryEntry>),
    /// A value of `state`.
    Named(String, Option<String>),
    /// Wind readings that were removed: time, gust, speed and bearing.
    Wind(Vec<(i64, f64, f64, f64)>),
}

pub fn summary(day: &Day) -> Summary {
    let pair = |extreme: Option<Extreme>| extreme.map(|it| (it.value, it.time.floor(1)));
    let figures =
        |stat: &Stat| (pair(stat.low()), pair(stat.high()), stat.sum, stat.weight, stat.count);
    let stats = day.stats().iter().map(|(sensor, stat)| (*sensor, figures(stat))).collect();
    (stats, [day.wind.east, day.wind.north], day.gust_bearing)
}

pub fn day(date: MetDay, (stats, [east, north], gust_bearing): Summary) -> Day {
    let mut day = Day::new(date);
    (day.wind, day.gust_bearing) = (WindVector { east, north }, gust_bearing);
    for (sensor, (low, high, sum, weight, count)) in stats {
        let stat = day.stat_mut(sensor);
        stat.set_low(low.map(|(value, time)| Extreme { value, time }));
        stat.set_high(high.map(|(value, time)| Extreme { value, time }));
        (stat.sum, stat.weight, stat.count) = (sum, weight, count);
    }
    day
}
