//! `/api/status`, which the dashboard and `webtag status` read, and `/healthz`.

use std::collections::BTreeMap;
use std::time::Instant;

use axum::extract::State;
use axum::http::StatusCode;
use axum::response::Response;
use serde::{Deserialize, Serialize};

use crate::hub::{Area, Doubt, Hub};
use crate::time::Timestamp;

const STOPPED: &str = "the station has stopped sending";
const STUCK: &str = "recording has hung; restart webtag, and check the disk";
const WAITING: &str = "Waiting for the first reading. Check that the station is on, that [Station] \
    Type names it, and its cable or network address";

/// The health of a running service. Times are ISO 8601, in the station's zone.
#[derive(Serialize, Deserialize)]
pub struct Status {
    pub healthy: bool,
    pub problems: Vec<String>,
    /// What the owner should know, and is no failure.
    #[serde(default)]
    pub notices: Vec<String>,
    pub version: String,
    pub now: String,
    pub started: Option<String>,
    pub station: Station,
    pub alarms: Vec<Alarm>,
    pub parts: Vec<Part>,
}

#[derive(Serialize, Deserialize)]
pub struct Station {
    pub name: String,
    pub last_reading: Option<String>,
    pub age_seconds: Option<u64>,
    pub stopped: bool,
}

/// An alarm that is on.
#[derive(Serialize, Deserialize)]
pub struct Alarm {
    pub name: String,
    pub since: Option<String>,
    pub message: String,
}

/// One station, template or destination.
#[derive(Serialize, Deserialize)]
pub struct Part {
    pub area: String,
    pub name: String,
    pub last_run: Option<String>,
    pub last_success: Option<String>,
    pub error: Option<String>,
    pub notice: Option<String>,
    pub counts: BTreeMap<String, u64>,
}

pub(super) fn area_name(area: Area) -> &'static str {
    match area {
        Area::Data => "data",
        Area::Backup => "backup",
        Area::Service => "service",
        Area::Settings => "settings",
        Area::Station => "station",
        Area::Channel => "channel",
        Area::Database => "database",
        Area::Template => "template",
        Area::Upload => "upload",
        Area::Network => "network",
        Area::SharedDatabase => "shared_database",
        Area::Other => "other",
    }
}

impl Status {
    fn new(hub: &Hub) -> Self {
        let snapshot = hub.snapshot();
        let (settings, current) = (&*snapshot.settings, &*snapshot.current);
        let iso = |time: Option<Timestamp>| time.map(|time| settings.zone().iso(time));
        let parts = hub.health.parts().into_iter().map(|((area, name), part)| Part {
            area: area_name(area).into(),
            name,
            last_run: iso(part.last_run),
            last_success: iso(part.last_success),
            error: part.error,
            notice: part.notice,
            counts: part.counts.into_iter().map(|(what, count)| (what.into(), count)).collect(),
        });
        let parts: Vec<_> = parts.collect();
        let faults =
            parts.iter().filter_map(|it| Some(format!("{}: {}", it.name, it.error.as_ref()?)));
        let is_held = hub.health.timekeeper.doubt().is_some_and(Doubt::holds_readings);
        let stopped = current.stopped && !is_held;
        let own = [(hub.heartbeat.has_stopped(Instant::now()), STUCK), (stopped, STOPPED)];
        let own = own.into_iter().filter(|(holds, _)| *holds).map(|(_, text)| text.to_owned());
        let problems: Vec<_> = own.chain(faults).collect();
        let is_new = current.time.is_none() && !is_held && !settings.channels.gathers();
        let notices =
            parts.iter().filter_map(|it| Some(format!("{}: {}", it.name, it.notice.as_ref()?)));
        let notices = is_new.then(|| WAITING.to_owned()).into_iter().chain(notices).collect();
        let alarms = current.alarms.on().map(|raised| Alarm {
            name: raised.alarm.name().into(),
            since: iso(raised.since),
            message: raised.message(settings),
        });
        Self {
            healthy: problems.is_empty(),
            problems,
            notices,
            version: env!("CARGO_PKG_VERSION").into(),
            now: settings.zone().iso(snapshot.now),
            started: iso(snapshot.program.started),
            station: Station {
                name: settings.station.name.clone(),
                last_reading: iso(current.time),
                age_seconds: current.time.map(|time| snapshot.now.since(time) as u64),
                stopped,
            },
            alarms: alarms.collect(),
            parts,
        }
    }
}

pub(super) async fn get(State(hub): State<Hub>) -> Response {
    super::json_reply(serde_json::json!(Status::new(&hub)).to_string())
}

/// Fails only while readings are being lost. A watchdog that restarts the service would not mend
/// a template or a web host.
pub(super) async fn healthz(State(hub): State<Hub>) -> (StatusCode, String) {
    match why_unwell(&hub, Instant::now()) {
        Some(cause) => (StatusCode::SERVICE_UNAVAILABLE, format!("{cause}\n")),
        None => (StatusCode::OK, "ok\n".into()),
    }
}

fn why_unwell(hub: &Hub, now: Instant) -> Option<&'static str> {
    let current = hub.snapshot().current;
    if hub.heartbeat.has_stopped(now) {
        Some(STUCK)
    } else if hub.health.is_failing(Area::Database) {
        Some("the database is failing")
    } else if let Some(doubt) = hub.health.timekeeper.doubt().filter(|it| it.holds_readings()) {
        (!doubt.is_routine()).then_some("the clock is wrong, so readings wait in memory")
    } else if current.stopped {
        Some(STOPPED)
    } else {
        let is_unread = current.time.is_none() && hub.health.is_failing(Area::Station);
        is_unread.then_some("the station cannot be read")
    }
}

#[test]
fn healthz_follows_the_heartbeat_and_not_a_backup() {
    use crate::{config::Settings, time::Clock, weather::Snapshot};
    let first = Snapshot::empty(Settings::from_text("").into(), Timestamp::default());
    let (hub, _inbox) = Hub::new(first, Clock::new(Timestamp::default));
    hub.health.failed(Area::Backup, "backup", "the folder cannot be written");
    let later = Instant::now() + std::time::Duration::from_secs(61);
    assert_eq!(why_unwell(&hub, later), Some(STUCK));
    hub.heartbeat.beat(later);
    assert_eq!(why_unwell(&hub, later), None);
}
