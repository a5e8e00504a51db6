//! The one way in for readings: calibrate, check, derive, accumulate.
//!
//! The result depends on the readings alone, and not on when the clock ticked or the program
//! restarted. A minute with a reading closes when time passes it. Minutes with none are filled
//! when the next reading comes, if it comes soon enough, so an outage leaves a gap.

mod amounts;
mod archive;
mod calibrate;
mod checks;
mod conditions;
mod counter;
mod detours;
mod gauge;
mod intake;
mod late;
mod lightning;
mod notices;
mod quality;
mod rain;
mod rows;
mod snow;
mod spikes;
mod state;
mod station_day;
mod top_gust;
mod watch;

use std::sync::Arc;

pub use amounts::tidy;
pub use archive::Interval;
pub use calibrate::unknown_names;
pub use gauge::rain_counters;
pub use quality::{Rejected, Withdrawn};
pub(super) use rows::evaporation;
pub use snow::snow_calendar;
pub use state::{Handover, State};

use super::{DiaryEntry, Rainfall, Reading, Recent, Row, Summaries, WindSample, WindSamples};
use crate::config::Settings;
use crate::time::{Date, MINUTE, Timestamp};

/// How late a live reading may be, as when two drivers share a queue.
const LATENESS: i64 = MINUTE;
/// Rejections that may wait: days of a broken sensor, while the disk is full as well.
const MOST_UNSAVED: usize = 10_000;

#[derive(Clone)]
pub struct Pipeline {
    settings: Arc<Settings>,
    calibration: calibrate::Calibration,
    state: State,
    wind: WindSamples,
    recent: Recent,
    rainfall: Rainfall,
    interval: Interval,
    unsaved: Unsaved,
}

/// What the store holds of a pipeline.
#[derive(Debug, Default)]
pub struct Stored {
    pub state: State,
    pub recent: Recent,
    pub rainfall: Rainfall,
    pub wind: Vec<WindSample>,
    /// The time of the last archive row.
    pub archived: Option<Timestamp>,
}

/// What has happened since the last save. The days are additions to the stored ones, so a save
/// never overwrites a correction made in between.
#[derive(Clone)]
pub struct Unsaved {
    pub days: Summaries,
    pub archive: Vec<Row>,
    pub rejected: Vec<Rejected>,
    /// The snow that a laser has measured for a date.
    pub diary: Vec<(Date, DiaryEntry)>,
    /// Saving these changes stored rows, so the pipeline must then be read from the store again.
    pub withdrawn: Vec<Withdrawn>,
    /// The rows of [`Pipeline::recent`] after this are new.
    pub after: Timestamp,
}

impl Unsaved {
    fn new(settings: &Settings, after: Timestamp) -> Self {
        let days = Summaries::new(&settings.calendar);
        Self {
            days,
            archive: Vec::new(),
            rejected: Vec::new(),
            diary: Vec::new(),
            withdrawn: Vec::new(),
            after,
        }
    }
}

impl Pipeline {
    pub fn resume(settings: Arc<Settings>, stored: Stored) -> Self {
        let Stored { state, recent, rainfall, wind: samples, archived } = stored;
        let mut wind = WindSamples::default();
        samples.into_iter().for_each(|sample| wind.push(sample));
        // Samples are saved at a clean stop. After a kill, the rows stand in for the lost ones.
        let sampled = wind.iter().last().map(|sample| sample.time.ceil(MINUTE));
        let lost = recent.since(sampled.unwrap_or(Timestamp::MIN).plus(1));
        lost.filter_map(|row| WindSample::of(&row.values, row.time, &settings.pipeline.wind))
            .for_each(|sample| wind.push(sample));
        let mut interval = Interval::default();
        recent
            .since(archived.unwrap_or(Timestamp::MIN).plus(1))
            .for_each(|row| interval.add(row, settings.pipeline.wind.gust_seconds));
        Self {
            calibration: calibrate::Calibration::new(&settings),
            unsaved: Unsaved::new(&settings, state.closed),
            settings,
            state,
            wind,
            recent,
            rainfall,
            interval,
        }
    }

    /// Takes a reading, unless it is older than what has been taken already.
    pub fn take(&mut self, mut reading: Reading) -> bool {
        let newest = self.newest().unwrap_or(Timestamp::MIN);
        self.state.facts.merge(&reading.facts);
        if reading.time >= newest.plus(-LATENESS) {
            self.note_lightning(&reading);
        }
        match reading.logged.take() {
            // The clock may have closed the record's last minute, after the newest reading.
            Some(_) if reading.time.floor(1) <= self.state.reached() => return false,
            Some(logged) => self.take_logged(reading.time.floor(1), reading.values, *logged),
            None if reading.time < newest.plus(-LATENESS) => return false,
            None if reading.values.is_empty() => {}
            None if reading.beside => self.take_beside(reading.time, reading.values),
            None => {
                let open = Timestamp::from_millis(self.state.closed.millis() + 1);
                self.take_live(reading.time.max(newest).max(open), reading.values);
            }
        }
        true
    }

    /// Closes the open minute if it has ended. Returns whether it had.
    pub fn advance(&mut self, now: Timestamp) -> bool {
        let ended = self.state.open_minute().filter(|end| *end <= now);
        ended.inspect(|end| self.close_minute(*end)).is_some()
    }

    /// The time of the last reading.
    pub fn newest(&self) -> Option<Timestamp> {
        self.state.time
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn recent(&self) -> &Recent {
        &self.recent
    }

    pub fn wind(&self) -> &WindSamples {
        &self.wind
    }

    pub fn unsaved(&self) -> &Unsaved {
        &self.unsaved
    }

    pub fn mark_saved(&mut self) {
        self.unsaved = Unsaved::new(&self.settings, self.state.closed);
    }

    /// Carries on under new settings.
    pub fn configure(&mut self, settings: Arc<Settings>) {
        self.calibration = calibrate::Calibration::new(&settings);
        let days = std::mem::take(&mut self.unsaved.days.days);
        self.unsaved.days = Summaries::new(&settings.calendar);
        self.unsaved.days.days = days;
        self.state.alarms.0.retain(|raised| settings.alarms.rule(raised.alarm).is_some());
        self.settings = settings;
    }

    /// Notes a value that is not used, with its reason.
    pub fn reject(&mut self, rejected: Rejected) {
        if self.state.quality.is_news(&rejected) && self.unsaved.rejected.len() < MOST_UNSAVED {
            self.watch_rejection(&rejected);
            self.unsaved.rejected.push(rejected);
        }
    }

    fn withdraw(&mut self, withdrawn: Withdrawn) {
        if self.unsaved.withdrawn.len() < MOST_UNSAVED {
            self.unsaved.withdrawn.push(withdrawn);
        }
    }
}
