//! Any table of text with a column of times: CSV as programs and people write it, and
//! WeatherLink's export.

use std::path::PathBuf;

use chrono::NaiveTime;

use super::Intake;
use super::spool::{Spool, Spooled};
use crate::error::Result;
use crate::formats::Place;
use crate::formats::table::{Command, Entry, Gauge, Header, Table};
use crate::formats::text::{Cadence, Timeline, When};
use crate::formats::weewx::from_north;
use crate::time::{MINUTE, MetDay};
use crate::weather::Quantity::{Rain, WindAverageBearing, WindBearing, WindGust, WindSpeed};
use crate::weather::{Extreme, Row, Stat, Values, own_calendar};

/// Reads the files as one history, in whatever order their rows are.
pub fn read(files: &[PathBuf], intake: &mut Intake) -> Result<()> {
    let (mut spool, mut tables) = (Spool::new()?, Vec::new());
    for (path, done) in files.iter().zip(1..) {
        match Table::open(path, Command::Import, &intake.options.hints, intake.settings) {
            Ok(table) => {
                let unused =
                    Some(Vec::from_iter(table.unused()).join(", ")).filter(|it| !it.is_empty());
                let unused = unused.map(|list| format!("columns not used: {list} (see --column)"));
                for line in table.assumed().into_iter().chain(unused) {
                    intake.others.extend((!intake.others.contains(&line)).then_some(line));
                }
                let mut timeline = Timeline::new(intake.settings.zone());
                table.each_row(intake, |intake, place, when, cells| {
                    let time = match when {
                        When::Date(date) => {
                            take_day(MetDay(date), &table, cells, place, intake);
                            return Ok(());
                        }
                        When::Local(local) => timeline.instant(local),
                        When::Instant(time) => time,
                    };
                    let (file, cells) = (tables.len(), cells.to_vec());
                    let line = Spooled { time, file, line: place.line, cells };
                    if intake.is_in_time(time, place) { spool.push(&line) } else { Ok(()) }
                })?;
                tables.push((path, table.header));
            }
            Err(failure) if files.len() > 1 => intake.notes.failure(failure),
            Err(failure) => return Err(failure),
        }
        (intake.progress)("reading", done, files.len() as u64);
    }
    take_rows(&spool, &tables, intake)
}

fn take_rows(spool: &Spool, tables: &[(&PathBuf, Header)], intake: &mut Intake) -> Result<()> {
    let mut cadence = Cadence::new(spool.first_interval()?.unwrap_or(5 * MINUTE));
    let mut gauge = Gauge::default();
    let mut take = |(first, entry): (Spooled, Entry), intake: &mut Intake| {
        let (time, place) = (first.time, Place::line(tables[first.file].0, first.line));
        let Entry { mut values, highs, lows, rain, seconds, .. } = entry;
        let seconds = seconds.unwrap_or(cadence.seconds(time));
        if values.get(Rain).is_none()
            && let Some((fell, since)) = gauge.fell(time, rain, intake.settings.zone())
        {
            let start = time.plus(-i64::from(seconds));
            // Rain that fell in a gap gets a row that covers the gap, so that no other source
            // can bring it in again.
            let gap = since.filter(|since| fell > 0.0 && start.since(*since) >= f64::from(seconds));
            if let Some(since) = gap {
                let values = Values::from_iter([(Rain, fell)]);
                intake
                    .row(Row { time: start, seconds: start.since(since) as u32, values }, place)?;
            }
            values.set(Rain, if gap.is_some() { 0.0 } else { fell });
        }
        // Beside a wind, a bearing of 0 is north.
        if values.get(WindSpeed) > Some(0.0) && values.get(WindBearing).is_none() {
            values.set(WindAverageBearing, from_north(values.get(WindAverageBearing)));
        }
        values.set(WindBearing, values.get(WindBearing).or(values.get(WindAverageBearing)));
        for peaks in [highs, lows].into_iter().filter(|peaks| !peaks.is_empty()) {
            intake.peaks(peaks, None, time, place);
        }
        intake.row(Row { time, seconds, values }, place)
    };
    let (mut pending, mut done) = (None::<(Spooled, Entry)>, 0);
    spool.each(|line| {
        done += 1;
        (intake.progress)("storing", done, spool.count());
        if let Some(finished) = pending.take_if(|(first, _)| first.time != line.time) {
            take(finished, intake)?;
        }
        let (path, header) = &tables[line.file];
        match &mut pending {
            // Files with other columns hold other sensors.
            Some((first, _)) if tables[first.file].1.columns == header.columns => {
                if first.cells != line.cells {
                    let first = Place::line(tables[first.file].0, first.line);
                    let cause = format_args!("{first} has the same time; is the time zone right?");
                    intake.notes.skip(Place::line(path, line.line), cause);
                }
            }
            _ => pending
                .get_or_insert_with(|| (line.clone(), Entry::default()))
                .1
                .add(header, &line.cells),
        }
        Ok(())
    })?;
    pending.map_or(Ok(()), |last| take(last, intake))
}

/// A line with a date and no time sums up that day. An extreme with no time gets the day's start.
fn take_day(date: MetDay, table: &Table, cells: &[Option<f64>], place: Place, intake: &mut Intake) {
    let (station, mut entry) = (&intake.settings.calendar, Entry::default());
    let start = station.start(date);
    if intake.claimed(date).is_some() {
        return intake.notes.skip(place, format_args!("{date} is on an earlier line too"));
    } else if !intake.is_in_time(start, place) {
        return;
    }
    entry.add(&table.header, cells);
    let Entry { mut values, mut highs, lows, clocks, rain, .. } = entry;
    values.set(Rain, values.get(Rain).or(rain.today).or(rain.counter));
    highs.set(WindGust, values.get(WindGust));
    let claim = intake.claim_day(date);
    (claim.bearing, claim.day.gust_bearing) =
        (values.get(WindAverageBearing), values.get(WindBearing));
    [WindGust, WindAverageBearing, WindBearing].into_iter().for_each(|it| values.set(it, None));
    for (sensor, value) in values.iter() {
        if intake.allows(sensor, value, start, place) {
            intake.claim_day(date).set_sum(sensor, value);
        }
    }
    let setters = [Stat::set_high, Stat::set_low];
    for ((extremes, clocks), set) in [highs, lows].iter().zip(clocks).zip(setters) {
        for (sensor, value) in extremes.iter() {
            let calendar = own_calendar(sensor.quantity, station).unwrap_or(station.clone());
            let clock = clocks
                .get(sensor)
                .and_then(|it| NaiveTime::from_num_seconds_from_midnight_opt(it as u32, 0));
            let time = clock.map_or(start, |clock| calendar.time_in(date, clock));
            if intake.allows(sensor, value, time, place) {
                set(intake.claim_day(date).day.stat_mut(sensor), Some(Extreme { value, time }));
            }
        }
    }
}
