//! Any table of text with a column of times: CSV as programs and people write it, and
//! WeatherLink's export.

use std::path::PathBuf;

use super::Intake;
use super::spool::Spool;
use crate::error::{Error, Result};
use crate::formats::Place;
use crate::formats::table::{self, Column, Command, Entry, Gauge, Source, Table};
use crate::formats::text::{Timeline, When, time_in};
use crate::formats::weewx::from_north;
use crate::time::{DAY, MINUTE, MetDay, Zone};
use crate::units::Measure;
use crate::weather::Quantity::{Rain, WindAverageBearing, WindBearing, WindGust, WindSpeed};
use crate::weather::history::Figure;
use crate::weather::{Extreme, Row, Values, own_calendar};

/// What is kept of a table until its rows are stored.
struct Layout {
    columns: Vec<Option<Column>>,
    restarts_with_date: bool,
    /// The zone of its dates, at whose midnight a day's total starts again.
    zone: Zone,
}

/// Files that give the same sensors are rivals for a time.
impl PartialEq for Layout {
    fn eq(&self, other: &Self) -> bool {
        self.columns == other.columns
    }
}

/// Reads the files as one history, in whatever order their rows are.
pub fn read(files: &[PathBuf], intake: &mut Intake) -> Result<()> {
    let (hints, mut spool) = (&intake.options.hints, Spool::new()?);
    table::check_meanings(hints)?;
    let (mut headings, mut failures) = (Vec::new(), Vec::new());
    for (path, done) in files.iter().zip(1..) {
        let sheets = Source::open(path, Command::Import).map_err(|it| failures.push(it));
        for source in sheets.unwrap_or_default() {
            match Table::open(source, hints, intake.settings) {
                Ok(table) => {
                    headings.extend(
                        (!headings.contains(&table.header.headings))
                            .then(|| table.header.headings.clone()),
                    );
                    // A mistyped --column is the likeliest cause of a refusal that comes again.
                    let mistyped = hints.check_used(&headings).err().map(|it| format!("{it}\n"));
                    accept(&table, intake).map_err(|it| {
                        Error::new(format!("{}{it}", mistyped.unwrap_or_default()))
                    })?;
                    gather(&table, &mut spool, intake)?;
                }
                Err(failure) => failures.push(failure),
            }
        }
        (intake.progress)("reading", done, files.len() as u64);
    }
    if let ([_], [failure, ..], []) = (files, &failures[..], &headings[..]) {
        return Err(failure.clone());
    }
    failures.into_iter().for_each(|failure| intake.notes.failure(failure));
    if !headings.is_empty() {
        hints.check_used(&headings).map_err(Error::new)?;
    }
    store(&spool, intake)
}

/// Refuses a table that would be misread or would lose a main sensor, and otherwise puts what was
/// made of it into the summary. Nothing has been stored by then.
fn accept(table: &Table, intake: &mut Intake) -> Result<()> {
    let path = &table.source.path;
    let loss = table.loss().filter(|_| !intake.options.allow_missing);
    let mut refusals = table.questions.clone();
    refusals.extend(loss.map(|it| Error::file(path, it).to_string()));
    if !refusals.is_empty() {
        return Err(Error::new(refusals.join("\n")));
    }
    let (own, now) = (intake.settings.zone(), intake.options.now);
    let differs =
        [now, now.plus(-182 * DAY)].iter().any(|it| table.zone.offset(*it) != own.offset(*it));
    let (its, own) = (table.zone.name(), own.name());
    let zone = differs.then(|| {
        format!("times read in {its}, as the heading says; the station's days follow {own} (see --timezone)")
    });
    table.assumed().into_iter().chain(zone).for_each(|line| intake.remark(line));
    intake.unused(table.unused().map(|at| table.header.name(at)), " (see --column)");
    intake.understood(table.understanding());
    Ok(())
}

fn gather(table: &Table, spool: &mut Spool<Layout>, intake: &mut Intake) -> Result<()> {
    let (columns, restarts_with_date) = (table.header.columns.clone(), table.restarts_with_date);
    spool.start(
        &table.source.path,
        Layout { columns, restarts_with_date, zone: table.zone.clone() },
    );
    let mut timeline = Timeline::new(&table.zone);
    table.each_row(intake, |intake, place, when, cells| {
        let time = match when {
            When::Date(date) => {
                take_day(MetDay(date), table, cells, place, intake);
                return Ok(());
            }
            When::Local(local) => timeline.instant(local),
            When::Instant(time) => time,
        };
        if intake.is_in_time(time, place) { spool.push(time, place.line, cells) } else { Ok(()) }
    })
}

fn store(spool: &Spool<Layout>, intake: &mut Intake) -> Result<()> {
    let (mut gauge, mut last) = (Gauge::default(), None);
    spool.each(5 * MINUTE, intake, |intake, Row { time, seconds: usual, .. }, place, lines| {
        let mut entry = Entry::default();
        lines.iter().for_each(|(layout, cells)| entry.add(&layout.columns, cells));
        gauge.restarts_with_date = lines.iter().any(|(layout, _)| layout.restarts_with_date);
        let zone = lines.first().map_or(intake.settings.zone(), |(layout, _)| &layout.zone).clone();
        let Entry { mut values, highs, lows, rain, seconds, .. } = entry;
        let (seconds, before) = (seconds.unwrap_or(usual), last.replace(time));
        if values.get(Rain).is_none()
            && let Some((fell, since)) = gauge.fell(time, rain, &zone)
        {
            if let Some((rain, since)) = gauge.undated {
                let (rain, since) = (intake.shown(Measure::Rain, rain), intake.settings.zone().local(since));
                let message = format_args!("{rain} of rain is left out: it fell in the gap since {since}, on days that are not known");
                intake.notes.add(place, "gaps with rain", message);
            }
            let start = time.plus(-i64::from(seconds));
            // Rain that fell in a gap gets a row that covers the gap, so that no other source
            // can bring it in again.
            let gap = since.and(before).filter(|since| fell > 0.0 && start.since(*since) >= f64::from(seconds));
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
