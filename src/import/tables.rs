//! Any table of text with a column of times: CSV as programs and people write it, and
//! WeatherLink's export.

use std::path::PathBuf;

use super::Intake;
use super::spool::Spool;
use crate::error::Result;
use crate::formats::Place;
use crate::formats::table::{Command, Entry, Gauge, Table};
use crate::formats::text::{Timeline, When, time_in};
use crate::formats::weewx::from_north;
use crate::time::{MINUTE, MetDay};
use crate::weather::Quantity::{Rain, WindAverageBearing, WindBearing, WindGust, WindSpeed};
use crate::weather::history::Figure;
use crate::weather::{Extreme, Row, Values, own_calendar};

/// Reads the files as one history, in whatever order their rows are.
pub fn read(files: &[PathBuf], intake: &mut Intake) -> Result<()> {
    let mut spool = Spool::new()?;
    for (path, done) in files.iter().zip(1..) {
        match Table::open(path, Command::Import, &intake.options.hints, intake.settings) {
            Ok(table) => {
                let unused =
                    Some(Vec::from_iter(table.unused()).join(", ")).filter(|it| !it.is_empty());
                let unused = unused.map(|list| format!("columns not used: {list} (see --column)"));
                for line in table.assumed().into_iter().chain(unused) {
                    intake.others.extend((!intake.others.contains(&line)).then_some(line));
                }
                spool.start(path, table.header.columns.clone());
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
                    if intake.is_in_time(time, place) {
                        spool.push(time, place.line, cells)
                    } else {
                        Ok(())
                    }
                })?;
            }
            Err(failure) if files.len() > 1 => intake.notes.failure(failure),
            Err(failure) => return Err(failure),
        }
        (intake.progress)("reading", done, files.len() as u64);
    }
    let mut gauge = Gauge::default();
    spool.each(5 * MINUTE, intake, |intake, Row { time, seconds: usual, .. }, place, lines| {
        let mut entry = Entry::default();
        lines.iter().for_each(|(columns, cells)| entry.add(columns, cells));
        let Entry { mut values, highs, lows, rain, seconds, .. } = entry;
        let seconds = seconds.unwrap_or(usual);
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
    })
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
    entry.add(&table.header.columns, cells);
    let Entry { mut values, mut highs, lows, clocks, rain, .. } = entry;
    values.set(Rain, values.get(Rain).or(rain.today).or(rain.counter));
    highs.set(WindGust, values.get(WindGust));
    let claim = intake.claim_day(date);
    (claim.bearing, claim.day.gust_bearing) =
        (values.get(WindAverageBearing), values.get(WindBearing));
    [WindGust, WindAverageBearing, WindBearing].into_iter().for_each(|it| values.set(it, None));
    let [high_times, low_times] = &clocks;
    let sums = values.iter().map(|(it, value)| (Figure::Total(it), value, None));
    let highs = highs.iter().map(|(it, value)| (Figure::High(it), value, high_times.get(it)));
    let lows = lows.iter().map(|(it, value)| (Figure::Low(it), value, low_times.get(it)));
    for (figure, value, clock) in sums.chain(highs).chain(lows) {
        let own = own_calendar(figure.sensor().quantity, station).filter(|_| clock.is_some());
        let time = time_in(own.as_ref().unwrap_or(station), date, clock);
        if intake.allows(figure.sensor(), value, time, place) {
            intake.claim_day(date).state(figure, Extreme { value, time });
        }
    }
}
