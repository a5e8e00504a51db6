//! What every format's reader hands its rows to: checks them, adds them up into days, and has
//! another thread store them.

mod claim;
mod days;
mod minutes;
mod overlap;
mod screen;
mod writer;

use std::path::Path;
use std::sync::mpsc::{self, SyncSender};

pub use claim::Claim;
use days::{Days, Whole};
use minutes::Minutes;
pub use screen::Screen;
use writer::{Batch, Writer};

use super::{Options, Progress, Summary};
use crate::config::Settings;
use crate::error::{Error, Result};
use crate::formats::table::Understanding;
use crate::formats::{Notes, Place};
use crate::import::climate::{Months, shown};
use crate::store::Store;
use crate::time::{DAY, HOUR, MetDay, Timestamp};
use crate::units::Measure;
use crate::weather::history::ImportedRecord;
use crate::weather::pipeline::Handover;
use crate::weather::{Day, Diary, Quantity, Row, Sensor, Values, dependants, derive};

/// Rows in a transaction: about a megabyte, and too brief to hold up a running station.
const BATCH_ROWS: usize = 4096;
/// 1850-01-01. Anything earlier is a clock that was never set.
const EARLIEST: i64 = -3_786_825_600;

pub struct Intake<'a> {
    /// The station that is being imported into.
    pub settings: &'a Settings,
    pub options: &'a Options,
    pub progress: Progress<'a>,
    pub notes: Notes,
    pub screen: Screen,
    /// Lines for the summary, about anything taken that is not weather.
    pub others: Vec<String>,
    tables: Vec<Understanding>,
    months: Months,
    days: Days<'a>,
    /// Stored last, so that they are not taken for a running station's.
    minutes: Minutes,
    latest: Option<Timestamp>,
    /// The last row with rain, and the last tip as the source states it.
    last_wet: Option<Timestamp>,
    last_tip: Option<Timestamp>,
    /// Finished days that have not been sent, and what they weigh in rows.
    waiting: (Vec<Whole>, usize),
    writer: SyncSender<Batch>,
}

impl AsMut<Notes> for Intake<'_> {
    fn as_mut(&mut self) -> &mut Notes {
        &mut self.notes
    }
}

impl Intake<'_> {
    /// Runs `read`, and stores what it gives.
    pub fn run(
        store: &mut Store,
        settings: &Settings,
        options: &Options,
        progress: Progress,
        read: impl FnOnce(&mut Intake) -> Result<()>,
    ) -> Result<Summary> {
        let (sender, batches) = mpsc::sync_channel(2);
        std::thread::scope(|scope| {
            let writing = scope.spawn(move || {
                let mut writer = Writer { store, settings, options, summary: Summary::default() };
                batches
                    .into_iter()
                    .try_for_each(|batch| writer.take(batch))
                    .map(|()| writer.summary)
            });
            let mut intake = Intake {
                settings,
                options,
                progress,
                notes: Notes::default(),
                screen: Screen::new(&settings.pipeline.limits),
                others: Vec::new(),
                tables: Vec::new(),
                months: Months::default(),
                days: Days::new(settings),
                minutes: Minutes::default(),
                latest: None,
                last_wet: None,
                last_tip: None,
                waiting: (Vec::new(), 0),
                writer: sender,
            };
            let read = read(&mut intake).and_then(|()| intake.finish());
            let Intake { notes, others, tables, months, writer, .. } = intake;
            drop(writer);
            // The writer's failure comes first, since it is what stops the reader.
            let stored = writing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            read.map(|()| Summary {
                warnings: notes.into_lines(),
                others,
                tables,
                months,
                ..stored
            })
        })
    }

    /// Takes the next row, in base units. Rows must come in order of time.
    pub fn row(&mut self, mut row: Row, place: Place) -> Result<()> {
        if !self.is_in_time(row.time, place) {
            return Ok(());
        }
        if let Some(latest) = self.latest {
            if row.time <= latest {
                let (time, latest) = (self.local(row.time), self.local(latest));
                let message = format_args!(
                    "the row for {time} is left out: it comes after that for {latest}"
                );
                self.notes.add(place, "rows out of order", message);
                return Ok(());
            }
            row.seconds = row.seconds.min(row.time.since(latest) as u32);
        }
        self.clean(&mut row.values, row.time, place);
        if row.values.is_empty() {
            return Ok(());
        }
        self.latest = Some(row.time);
        derive(&mut row.values, self.settings);
        if row.values.get(Quantity::Rain).is_some_and(|rain| rain > 0.0) {
            self.last_wet = Some(row.time);
        }
        self.minutes.complete(&row);
        self.days.add(row);
        while let Some(whole) = self.days.finished() {
            self.queue(whole)?;
        }
        Ok(())
    }

    /// Takes highs or lows that were seen between rows, at or just before `time`, and the bearing
    /// of any gust among them. They must come before the next day's rows.
    pub fn peaks(
        &mut self,
        mut values: Values,
        bearing: Option<f64>,
        time: Timestamp,
        place: Place,
    ) {
        if self.is_possible_time(time) {
            self.clean(&mut values, time, place);
            self.days.add_peaks(&values, bearing, time);
        }
    }

    /// Takes a program's own summary of a day. It must come before that day's rows.
    pub fn claim(&mut self, claim: Claim) {
        self.days.claims.insert(claim.day.date, claim);
    }

    /// A claim that has been taken, until rows arrive.
    pub fn claimed(&mut self, date: MetDay) -> Option<&mut Claim> {
        self.days.claims.get_mut(&date)
    }

    /// The same, made if there is none.
    pub fn claim_or(&mut self, date: MetDay, make: impl FnOnce() -> Claim) -> &mut Claim {
        self.days.claims.entry(date).or_insert_with(make)
    }

    /// The same, for the whole of one of the station's days.
    pub fn claim_day(&mut self, date: MetDay) -> &mut Claim {
        let calendar = &self.settings.calendar;
        self.claim_or(date, || Claim::new(date, Timestamp::MAX, calendar))
    }

    /// Every claim, until rows arrive.
    pub fn claims(&self) -> impl Iterator<Item = &Claim> {
        self.days.claims.values()
    }

    /// Takes the last week's rows, a minute apart and in order.
    pub fn minutes(&mut self, mut rows: Vec<Row>, place: Place) {
        rows.retain(|row| self.is_in_time(row.time, place));
        for row in &mut rows {
            self.clean(&mut row.values, row.time, place);
            derive(&mut row.values, self.settings);
        }
        self.minutes = Minutes::new(rows);
    }

    /// Takes a day of our own making with its rows, in place of any call to [`Self::row`].
    pub fn whole_day(&mut self, day: Day, mut rows: Vec<Row>, source: &Path) -> Result<()> {
        if !self.is_in_time(self.settings.calendar.start(day.date), Place::file(source)) {
            return Ok(());
        }
        rows.retain(|row| self.is_possible_time(row.time));
        self.queue(Whole { day, rows })
    }

    /// Takes minute rows of our own making, which have been checked once.
    pub fn minutes_as_they_are(&mut self, rows: Vec<Row>) {
        self.minutes = Minutes::new(rows);
    }

    pub fn records(&mut self, records: Vec<ImportedRecord>) -> Result<()> {
        self.send(Batch::Records(records))
    }

    pub fn diary(&mut self, diary: Diary) -> Result<()> {
        self.send(Batch::Diary(diary))
    }

    pub fn handover(&mut self, handover: Handover) -> Result<()> {
        self.send(Batch::Handover(Box::new(handover)))
    }

    /// Takes the time of the gauge's last tip, which is a little before the end of its row.
    pub fn last_rain_tip(&mut self, time: Timestamp) {
        self.last_tip = Some(time).filter(|time| self.is_possible_time(*time));
    }

    /// Adds a line to the summary, once.
    pub fn remark(&mut self, line: String) {
        self.others.extend((!self.others.contains(&line)).then_some(line));
    }

    /// Names the columns that hold data and are not used.
    pub fn unused(&mut self, headings: impl Iterator<Item = String>, advice: &str) {
        let list = Vec::from_iter(headings).join(", ");
        if !list.is_empty() {
            self.remark(format!("columns not used: {list}{advice}"));
        }
    }

    /// Takes what was made of a file's columns. Files that are alike are listed together.
    pub fn understood(&mut self, table: Understanding) {
        match self.tables.iter_mut().find(|it| it.columns == table.columns) {
            Some(alike) => alike.files.extend(table.files),
            None => self.tables.push(table),
        }
    }

    /// Whether a value in base units is possible. One that is not is listed.
    pub fn allows(&mut self, sensor: Sensor, value: f64, time: Timestamp, place: Place) -> bool {
        let allowed = self.screen.allows(sensor.quantity, value);
        if !allowed {
            self.refuse(&sensor.to_string(), sensor.measure(), value, time, place);
        }
        allowed
    }

    /// Lists an impossible value.
    pub fn refuse(
        &mut self,
        name: &str,
        measure: Measure,
        value: f64,
        time: Timestamp,
        place: Place,
    ) {
        let (shown, time) = (self.shown(measure, value), self.local(time));
        let message = format_args!("{name} of {shown} at {time} is impossible, and left out");
        self.notes.add(place, "impossible values", message);
    }

    /// A value in base units, as the owner would write it.
    pub fn shown(&self, measure: Measure, value: f64) -> String {
        shown(&self.settings.units, measure, value)
    }

    /// Whether weather can have been recorded at this time. If not, that is listed.
    pub fn is_in_time(&mut self, time: Timestamp, place: Place) -> bool {
        let possible = self.is_possible_time(time);
        if !possible {
            let fault = if time > self.options.now { "in the future" } else { "too long ago" };
            let message = format!("set aside: {} is {fault}", self.local(time));
            self.notes.add(place, "impossible dates", message);
        }
        possible
    }

    fn is_possible_time(&self, time: Timestamp) -> bool {
        // A day's grace allows for a wrong zone.
        time.seconds() >= EARLIEST && time <= self.options.now.plus(DAY)
    }

    fn local(&self, time: Timestamp) -> crate::time::LocalTime {
        self.settings.zone().local(time.floor(1))
    }

    /// Removes impossible values, and those that were worked out from them.
    fn clean(&mut self, values: &mut Values, time: Timestamp, place: Place) {
        let impossible = |screen: &Screen, values: &Values| {
            values.iter().find(|(sensor, value)| !screen.allows(sensor.quantity, *value))
        };
        while let Some((sensor, value)) = impossible(&self.screen, values) {
            self.refuse(&sensor.to_string(), sensor.measure(), value, time, place);
            dependants(sensor).chain([sensor]).for_each(|sensor| values.set(sensor, None));
        }
    }

    fn queue(&mut self, whole: Whole) -> Result<()> {
        self.months.add(&whole.day);
        self.waiting.1 += whole.rows.len() + whole.day.stats().len();
        self.waiting.0.push(whole);
        if self.waiting.1 < BATCH_ROWS { Ok(()) } else { self.send_waiting() }
    }

    fn finish(&mut self) -> Result<()> {
        while let Some(whole) = self.days.remaining() {
            self.queue(whole)?;
        }
        self.send_waiting()?;
        let minutes = std::mem::take(&mut self.minutes.rows);
        self.send(Batch::Minutes(minutes))?;
        let stated = self.last_tip.filter(|tip| Some(tip.plus(HOUR)) >= self.last_wet);
        stated.or(self.last_wet).map_or(Ok(()), |time| self.send(Batch::LastRainTip(time)))
    }

    fn send_waiting(&mut self) -> Result<()> {
        let (days, _) = std::mem::take(&mut self.waiting);
        self.send(Batch::Days(days))
    }

    fn send(&self, batch: Batch) -> Result<()> {
        self.writer.send(batch).map_err(|_| Error::new("the database stopped taking rows"))
    }
}
