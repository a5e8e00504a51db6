//! How each part of the service last fared, for `status`, the dashboard and the alarms.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Stop, Timekeeper};
use crate::time::{Clock, Timestamp};

/// A kind of part.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Area {
    /// Data that has been lost, or soon will be. See [`Health::danger`].
    Data,
    Settings,
    Station,
    /// The channels' inputs and rows.
    Channel,
    Database,
    Backup,
    /// The clock, and the service's own threads.
    Service,
    Template,
    /// FTP, SFTP and local copy.
    Upload,
    /// Weather networks and custom HTTP calls.
    Network,
    /// MySQL and PostgreSQL.
    SharedDatabase,
    /// MQTT, e-mail and external programs.
    Other,
}

/// One station, template or destination.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Part {
    pub last_run: Option<Timestamp>,
    pub last_success: Option<Timestamp>,
    /// Why the last run failed. Anyone who can reach the server can read it: no secrets.
    pub error: Option<String>,
    /// What the owner should know of it, which is no failure.
    pub notice: Option<String>,
    /// Such as `bad packets` or `queued`.
    pub counts: BTreeMap<&'static str, u64>,
}

type Parts = BTreeMap<(Area, String), Part>;

/// Every part's state. A failure is logged when it starts or changes, and again when it ends,
/// so a day of the same fault is two lines.
pub struct Health {
    pub timekeeper: Arc<Timekeeper>,
    parts: Arc<Mutex<Parts>>,
    /// Once this is requested, reports through this handle are ignored.
    until: Option<Stop>,
}

impl Health {
    pub fn new(clock: Clock) -> Self {
        Self { timekeeper: Arc::new(Timekeeper::new(clock)), parts: Arc::default(), until: None }
    }

    /// A handle for a thread that may be left behind in a slow call. What it reports after its
    /// stop would stand for ever, since nothing would be there to clear it.
    pub fn until(&self, stop: &Stop) -> Self {
        let (timekeeper, parts) = (Arc::clone(&self.timekeeper), Arc::clone(&self.parts));
        Self { timekeeper, parts, until: Some(stop.clone()) }
    }

    /// Whether anything may be pruned, backed up or sent on the clock's word.
    pub fn clock_is_trusted(&self) -> bool {
        self.timekeeper.doubt().is_none()
    }

    /// Sets or clears something that the owner should know, and that is no failure.
    pub fn notice(&self, area: Area, name: &str, text: Option<String>) {
        let Some(text) = text else { return self.clear(area, name, |part| part.notice = None) };
        if self.update(area, name, |part| part.notice.replace(text.clone()).as_ref() != Some(&text))
        {
            tracing::warn!("{name}: {text}");
        }
    }

    /// Sets or clears a report that data is lost or endangered, which raises an alarm. The text
    /// says what has happened and what to do.
    pub fn danger(&self, name: &str, text: Option<String>) {
        match text {
            Some(text) => self.failed(Area::Data, name, text),
            None => self.clear(Area::Data, name, |part| *part = Part::default()),
        }
    }

    /// Why data is lost or endangered, if it is.
    pub fn dangers(&self) -> Option<String> {
        let parts = self.lock();
        let grave = parts.iter().filter(|((area, _), _)| matches!(area, Area::Data | Area::Backup));
        let causes =
            grave.filter_map(|((_, name), part)| Some(format!("{name}: {}", part.error.as_ref()?)));
        causes.reduce(|all, cause| format!("{all}. {cause}"))
    }

    pub fn succeeded(&self, area: Area, name: &str) {
        let now = Some(self.timekeeper.now());
        let was_failing = self.update(area, name, |part| {
            (part.last_run, part.last_success) = (now, now);
            part.error.take().is_some()
        });
        if was_failing {
            tracing::info!("{name}: working again");
        }
    }

    pub fn failed(&self, area: Area, name: &str, cause: impl Display) {
        let (now, cause) = (Some(self.timekeeper.now()), cause.to_string());
        let is_news = self.update(area, name, |part| {
            part.last_run = now;
            part.error.replace(cause.clone()).as_ref() != Some(&cause)
        });
        if is_news {
            tracing::warn!("{name}: {cause}");
        }
    }

    pub fn report<T, E: Display>(&self, area: Area, name: &str, outcome: &Result<T, E>) {
        match outcome {
            Ok(_) => self.succeeded(area, name),
            Err(cause) => self.failed(area, name, cause),
        }
    }

    /// Adds one to a count.
    pub fn count(&self, area: Area, name: &str, what: &'static str) {
        self.update(area, name, |part| *part.counts.entry(what).or_default() += 1);
    }

    /// Sets a count.
    pub fn gauge(&self, area: Area, name: &str, what: &'static str, value: u64) {
        self.update(area, name, |part| part.counts.insert(what, value));
    }

    /// Keeps, of an area's parts, those whose names pass.
    pub fn retain(&self, area: Area, keep: impl Fn(&str) -> bool) {
        self.lock().retain(|(its_area, name), _| *its_area != area || keep(name));
    }

    pub fn is_failing(&self, area: Area) -> bool {
        self.lock().iter().any(|((its_area, _), part)| *its_area == area && part.error.is_some())
    }

    /// A copy of every part, by area and name.
    pub fn parts(&self) -> BTreeMap<(Area, String), Part> {
        self.lock().clone()
    }

    fn update<T: Default>(&self, area: Area, name: &str, change: impl FnOnce(&mut Part) -> T) -> T {
        let mut parts = self.lock();
        if self.until.as_ref().is_some_and(Stop::requested) {
            return T::default();
        }
        change(parts.entry((area, name.to_owned())).or_default())
    }

    /// Changes a part if there is one, and forgets it if that leaves nothing to tell.
    fn clear(&self, area: Area, name: &str, mut change: impl FnMut(&mut Part)) {
        self.lock().retain(|(its_area, its_name), part| {
            let is_named = *its_area == area && its_name == name;
            if is_named {
                change(part);
            }
            !is_named || *part != Part::default()
        });
    }

    fn lock(&self) -> MutexGuard<'_, Parts> {
        self.parts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[test]
fn a_thread_that_was_left_behind_reports_nothing() {
    let (health, stop) = (Health::new(Clock::new(Timestamp::default)), Stop::default());
    let hanging = health.until(&stop);
    hanging.failed(Area::Upload, "FTP", "refused");
    assert!(health.is_failing(Area::Upload));
    stop.request();
    health.retain(Area::Upload, |_| false);
    hanging.failed(Area::Upload, "FTP", "timed out");
    assert!(health.parts().is_empty());
}
