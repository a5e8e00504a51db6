//! What must hold at the end of a life.

use std::collections::BTreeMap;

use super::Totals;
use super::life::{Life, Spell};
use super::truth::{TIP, Truth};
use crate::report::noaa::Report;
use crate::tags::Page;
use crate::template::no_includes;
use crate::time::{DAY, Date, HOUR, MINUTE, MetDay, Timestamp};
use crate::weather::Quantity::{self, *};
use crate::weather::pipeline::Rejected;
use crate::weather::{Day, Row, Snapshot};

type Outcome = Result<(), String>;

/// Room for binary fractions, in millimetres.
const NOISE: f64 = 0.001;

macro_rules! ensure {
    ($holds:expr, $($message:tt)*) => {
        let holds: bool = $holds;
        if !holds {
            return Err(format!($($message)*));
        }
    };
}

struct History<'a> {
    truth: &'a Truth,
    /// Seconds between the logger's records, or 0 if there is no logger.
    interval: i64,
    rows: Vec<Row>,
    days: Vec<Day>,
    rejected: Vec<Rejected>,
}

pub fn all(mut life: Life, totals: &mut Totals) -> Outcome {
    let stored = life.rig.stored();
    let running = life.rig.recorder.snapshot(stored.now);
    let (store, always) = (life.rig.store(), Timestamp::MIN..=Timestamp::MAX);
    let history = History {
        truth: &life.station.truth,
        interval: if life.station.has_logger() { life.station.interval } else { 0 },
        rows: store.finest_rows(always.clone()).unwrap(),
        days: store.days(MetDay(Date::MIN)..=MetDay(Date::MAX)).unwrap(),
        rejected: store.rejected(always).unwrap(),
    };
    let (start, end) = (life.station.installed, stored.now);
    totals.days += (end.seconds() - start.seconds()) / DAY;
    totals.troubles += life.spells.iter().map(|spell| spell.troubles.len()).sum::<usize>();
    totals.readings += life.readings;
    totals.fallen += history.truth.rain(start, end);
    totals.stored += history.rows.iter().map(rain).sum::<f64>();

    if life.is_traced {
        for row in &history.rows {
            let truth = history.truth.rain(row.time.plus(-i64::from(row.seconds)), row.time);
            let [stored, span] = [Rain, RainSpan].map(|it| row.values.get(it));
            println!(
                "{} row of {} s: {stored:?} mm over {span:?} s; {truth:.1} fell",
                row.time, row.seconds
            );
        }
        history.rejected.iter().for_each(|it| println!("{} {it:?}", it.time));
    }
    let during = |time: Timestamp| {
        let spell = life.spells.iter().find(|spell| time <= spell.to);
        format!("{:?} after {:?}", life.station.kind, spell.map(|spell| &spell.troubles))
    };
    for (before, row) in history.rows.iter().zip(&history.rows[1..]) {
        ensure!((start..=end).contains(&row.time), "a row is dated {}", row.time);
        history.is_true(row, before).map_err(|fault| format!("{fault}; {}", during(row.time)))?;
    }
    let mut short = history.truth.rain(start, life.spells[0].from);
    short -= history
        .rows
        .iter()
        .take_while(|row| row.time <= life.spells[0].from.ceil(MINUTE))
        .map(rain)
        .sum::<f64>();
    for spell in &life.spells {
        // The logger's next record may make up what was missed just before the spell.
        let late =
            short.clamp(0.0, history.truth.rain(spell.from.floor(history.interval), spell.from));
        short += history
            .rain_adds_up(spell, late)
            .map_err(|fault| format!("{fault}; {}", during(spell.to)))?;
    }
    for day in &history.days {
        history
            .extremes_are_true(day)
            .map_err(|(time, fault)| format!("{fault}; {}", during(time)))?;
    }
    history.rows_and_days_agree(&stored)?;
    [stored, running].iter().try_for_each(|snapshot| history.pages_agree(snapshot))
}

impl History<'_> {
    /// A row with a wrong time has the wrong temperature and pressure for it. A value may also
    /// stand from the row before, between the readings of a station that seems to report slowly.
    fn is_true(&self, row: &Row, before: &Row) -> Outcome {
        for quantity in [Temperature, Pressure] {
            let (stored, truth) = (row.values.get(quantity), self.truth.level(quantity, row.time));
            let is_near = stored.is_none_or(|stored| (stored - truth).abs() <= 0.4);
            let is_near = is_near || stored == before.values.get(quantity);
            ensure!(is_near, "{quantity:?} at {} is {stored:?}, not {truth}", row.time);
        }
        Ok(())
    }

    /// No more rain is stored than fell, and what is missing is in a gap or has been rejected.
    /// Returns how much is missing.
    fn rain_adds_up(&self, &Spell { from, to, .. }: &Spell, late: f64) -> Result<f64, String> {
        let span = from.ceil(MINUTE).plus(1)..=to.ceil(MINUTE);
        let rows = || self.rows.iter().filter(|row| span.contains(&row.time));
        let (stored, fallen): (f64, _) = (rows().map(rain).sum(), self.truth.rain(from, to));
        // An archive row may reach over either end.
        let edge = |time: Timestamp| self.truth.rain(time.plus(-11 * MINUTE), time.plus(MINUTE));
        let figures = format!("{stored:.1} mm is stored from {from} to {to}, and {fallen:.1} fell");
        // A logger's record may close the last minute.
        let rest = |time: Timestamp| self.truth.rain(time, time.ceil(MINUTE));
        ensure!(stored <= fallen + late + edge(from) + rest(to) + NOISE, "{figures}");
        let (mut excused, mut covered) = (edge(to) + rest(from), from);
        for row in rows().filter(|row| row.values.get(Rain).is_some()) {
            let start = row.time.plus(-i64::from(row.seconds));
            if start > covered.plus(1) {
                excused += self.truth.rain(covered.plus(-MINUTE), start.plus(MINUTE));
            }
            covered = row.time;
        }
        for rejected in self.rejected.iter().filter(|it| span.contains(&it.time)) {
            excused += match rejected.sensor.map(|sensor| sensor.quantity) {
                Some(Rain) => rejected.value.unwrap_or(0.0),
                // What fell between its last good value and a reset is gone with it.
                Some(RainCounter) => {
                    self.truth.rain(rejected.time.plus(-21 * MINUTE), rejected.time.plus(MINUTE))
                }
                _ => 0.0,
            };
        }
        // So is what only it held of the record that the spell began in.
        if self
            .rejected
            .iter()
            .any(|it| span.contains(&it.time) && it.sensor == Some(RainCounter.into()))
        {
            excused += self.truth.rain(from, from.ceil(self.interval));
        }
        ensure!(stored + excused + NOISE >= fallen, "{figures}, of which {excused:.1} is reported");
        Ok(fallen - stored)
    }

    /// Every record is some day's extreme, and each must have happened when it is said to have.
    fn extremes_are_true(&self, day: &Day) -> Result<(), (Timestamp, String)> {
        let truth = self.truth;
        for (sensor, stat) in day.stats() {
            for (extreme, sign) in [(stat.high(), 1.0), (stat.low(), -1.0)] {
                let Some(extreme) = extreme else { continue };
                let time = extreme.time;
                let fell =
                    |seconds: i64| truth.rain(time.plus(-seconds - 5 * MINUTE), time.plus(MINUTE));
                let in_hour = |back: i64| {
                    truth.rain(
                        time.floor(HOUR).plus(-back * HOUR),
                        time.floor(HOUR).plus((1 - back) * HOUR),
                    )
                };
                let furthest = |quantity| {
                    let at = |back: i64| {
                        truth.level(quantity, time.plus(-back * 10 * MINUTE)) * sign + 0.3
                    };
                    // A day opens with the last reading, which may be hours old.
                    let is_fresh = at(0) >= extreme.value * sign;
                    (0..if is_fresh { 1 } else { 28 }).map(at).fold(f64::MIN, f64::max) * sign
                };
                let bound = match sensor.quantity {
                    it @ (Temperature | Pressure | Humidity) => furthest(it),
                    WindGust if sign > 0.0 => furthest(WindLatest),
                    // A tip that comes early in the five minutes of a rate adds to it.
                    RainRate if sign > 0.0 => {
                        (0..3).map(in_hour).fold(0.0, f64::max) * 1.25 + TIP * 13.0
                    }
                    RainHour if sign > 0.0 => fell(HOUR).max(fell(2 * HOUR) / 2.0) + TIP,
                    Rain24Hours if sign > 0.0 => fell(DAY + 3 * HOUR) + TIP,
                    _ => continue,
                };
                if (extreme.value - bound) * sign > NOISE {
                    let value = extreme.value;
                    return Err((
                        time,
                        format!("{sensor} reached {value} at {time}, beyond {bound:.1}"),
                    ));
                }
            }
        }
        Ok(())
    }

    fn rows_and_days_agree(&self, snapshot: &Snapshot) -> Outcome {
        let mut by_rows = BTreeMap::<MetDay, f64>::new();
        for row in &self.rows {
            let date = snapshot.settings.calendar.day_closing(row.time);
            *by_rows.entry(date).or_default() += rain(row);
            let day =
                self.days.binary_search_by_key(&date, |day| day.date).map(|at| &self.days[at]);
            let stat = day.ok().and_then(|day| day.stat(Temperature));
            let range = stat.and_then(|stat| Some(stat.low()?.value..=stat.high()?.value));
            // A row holds the last reading, which may be from just before its day began.
            let is_first = row.time <= snapshot.settings.calendar.start(date).plus(20 * MINUTE);
            let is_within = |value| is_first || range.is_some_and(|range| range.contains(&value));
            ensure!(
                row.values.get(Temperature).is_none_or(is_within),
                "the row at {} is outside its day's range",
                row.time
            );
        }
        for day in &self.days {
            let (rows, own) = (by_rows.remove(&day.date).unwrap_or(0.0), total([day], Rain));
            ensure!((rows - own).abs() < NOISE, "{} has {own} mm, and its rows {rows}", day.date);
        }
        ensure!(by_rows.values().all(|rain| *rain == 0.0), "these rows have no day: {by_rows:?}");
        Ok(())
    }

    /// The tags and the NOAA reports say what the days do.
    fn pages_agree(&self, snapshot: &Snapshot) -> Outcome {
        let today = snapshot.today.date;
        let so_far = || self.days.iter().filter(|day| day.date <= today);
        let highs = so_far().filter_map(|day| Some(day.stat(Temperature)?.high()?.value));
        let expected = [
            total(so_far().filter(|day| day.date == today), Rain),
            total(so_far().filter(|day| day.date.year() == today.year()), Rain),
            highs.fold(f64::MIN, f64::max),
        ];
        let (text, mut shown) = ("<#rfall> <#ryear> <#tempH>", String::new());
        Page::compile("tags", text, &snapshot.settings, &no_includes)
            .render(snapshot, &mut shown)
            .unwrap();
        let agrees = shown.split(' ').zip(expected).all(|(shown, value)| prints_as(shown, value));
        ensure!(agrees, "{text} is {shown}, and the days say {expected:?}");

        let finished: Vec<_> = so_far().filter(|day| day.date < today).collect();
        for month in finished.chunk_by(|a, b| a.date.month() == b.date.month()) {
            let (date, rain) = (month[0].date, total(month.iter().copied(), Rain));
            let report =
                Report::new(date.year(), Some(date.month())).unwrap().text(snapshot).unwrap();
            let summary = report.lines().rev().take_while(|line| !line.starts_with("---")).last();
            let cell = summary.and_then(|line| line.split_whitespace().nth(7)).unwrap_or_default();
            ensure!(
                rain == 0.0 || prints_as(cell, rain),
                "the report for {date} has {cell} mm, not {rain}"
            );
        }
        Ok(())
    }
}

fn rain(row: &Row) -> f64 {
    row.values.get(Rain).unwrap_or(0.0)
}

fn total<'a>(days: impl IntoIterator<Item = &'a Day>, quantity: Quantity) -> f64 {
    days.into_iter().filter_map(|day| day.total(quantity)).sum()
}

fn prints_as(text: &str, value: f64) -> bool {
    text.parse().is_ok_and(|shown: f64| (shown - value).abs() < 0.051)
}
