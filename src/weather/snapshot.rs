//! Everything that a page can show, at one instant.

use std::sync::Arc;

use super::channels::Channels;
use super::history::{Figure, Period, RecordKind};
use super::{Current, Day, Diary, History, Recent, Sensor, Stat, System};
use crate::config::Settings;
use crate::meteo::almanac::{Almanac, Moon};
use crate::time::{MetDay, Timestamp};

/// The station at one instant. Never changed once shared, and cheap to clone.
#[derive(Debug, Clone)]
pub struct Snapshot {
    pub settings: Arc<Settings>,
    pub now: Timestamp,
    pub current: Arc<Current>,
    /// The day that `now` is in, so far.
    pub today: Arc<Day>,
    /// Yesterday and tomorrow, for the sensors whose days do not start at rollover: see
    /// [`Snapshot::stat`].
    pub neighbours: Arc<[Day; 2]>,
    /// The days before today, and the records over them.
    pub history: Arc<History>,
    pub recent: Arc<Recent>,
    pub diary: Arc<Diary>,
    pub channels: Arc<Channels>,
    /// For the date on the wall calendar.
    pub almanac: Arc<Almanac>,
    pub moon: Moon,
    pub program: Arc<Program>,
    pub system: Arc<System>,
}

/// What the running service says about itself. A command that is not the service has none of it,
/// apart from `conditions`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Program {
    pub started: Option<Timestamp>,
    /// The last failure of any part, and when it began. It stays after the part has recovered.
    pub latest_error: Option<(Timestamp, String)>,
    /// Whether any part is failing now.
    pub failing: bool,
    /// When a database server last took an upload.
    pub database_upload: Option<Timestamp>,
    /// The text of currentconditions.txt.
    pub conditions: String,
}

impl Snapshot {
    /// A station with no readings and no history.
    pub fn empty(settings: Arc<Settings>, now: Timestamp) -> Self {
        let today = settings.calendar.day_at(now);
        Self {
            now,
            current: Arc::default(),
            today: Arc::new(Day::new(today)),
            neighbours: Arc::new([-1, 1].map(|days| Day::new(today.plus(days)))),
            history: Arc::new(History::new(Vec::new(), Vec::new(), today, &settings)),
            recent: Arc::default(),
            diary: Arc::default(),
            channels: Arc::default(),
            almanac: almanac(&settings, now),
            moon: Moon::at(now),
            program: Arc::default(),
            system: Arc::default(),
            settings,
        }
    }

    /// The same readings, seen from a moment later: for a request between two readings.
    pub fn at(&self, now: Timestamp) -> Self {
        let mut later = Self { now, ..self.clone() };
        if self.settings.zone().date(now) != self.almanac.date {
            later.almanac = almanac(&self.settings, now);
        }
        if now.floor(60) != self.now.floor(60) {
            later.moon = Moon::at(now);
        }
        later
    }

    /// A sensor's figures for today, or for so many days ago, by its own kind of day: sunshine and
    /// `MidnightTemperature` turn over at midnight, and `NineAmTemperature` at 9 am.
    pub fn stat(&self, sensor: impl Into<Sensor>, days_ago: u32) -> Option<&Stat> {
        let sensor = sensor.into();
        self.own_day(sensor, days_ago)?.stat(sensor)
    }

    /// The summary that [`Self::stat`] reads.
    pub fn own_day(&self, sensor: Sensor, days_ago: u32) -> Option<&Day> {
        let own = super::own_calendar(sensor.quantity, &self.settings.calendar);
        let today = own.map_or(self.today.date, |calendar| calendar.day_at(self.now));
        self.day(today.plus(-i64::from(days_ago)))
    }

    /// Any day's summary, as it stands now.
    pub fn day(&self, date: MetDay) -> Option<&Day> {
        let mut open = self.neighbours.iter().chain([&*self.today]);
        open.find(|day| day.date == date && !day.stats().is_empty()).or(self.history.day(date))
    }

    /// Whether a record set at `time` still counts as new, by `RecordSetTimeoutHrs`.
    pub fn is_new_record(&self, time: Timestamp) -> bool {
        time >= self.now.plus(-self.settings.pipeline.record_seconds)
    }

    /// The name of an all-time record that today has broken since `time`, if it has.
    pub fn record_set_since(&self, time: Timestamp) -> Option<String> {
        let is_broken = |kind: &&RecordKind| {
            let old = self.history.record_before_today(**kind, Period::AllTime);
            let new = self.history.record(**kind, Period::AllTime, &self.today);
            // A total has no time of its own, and stays new for the rest of its day.
            let is_total = matches!(kind.figure(), Figure::Total(_) | Figure::MonthRain);
            old.is_some() && new != old && new.is_some_and(|new| is_total || new.time >= time)
        };
        RecordKind::ALL.iter().find(is_broken).map(|kind| kind.name().replace('_', " "))
    }
}

fn almanac(settings: &Settings, now: Timestamp) -> Arc<Almanac> {
    let (station, zone) = (&settings.station, settings.zone());
    Arc::new(Almanac::new(zone.date(now), station.latitude, station.longitude, zone))
}
