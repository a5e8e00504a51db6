//! Stations that send their readings to our HTTP server.

use super::awaited::AwaitedUploads;
use super::common::TYPE;
use super::driver::{Needs, StationType};
use super::ecowitt::form::{self, Protocol};
use super::ecowitt::{Choices, Roles, cloud};
use super::extra::{self, Lent};
use super::json;
use super::outlet::{EXTRA_SENSORS, STATION};
use crate::config::{Reader, Secret, Setting, settings};
use crate::error::{Error, Result};
use crate::time::Timestamp;
use crate::weather::Reading;

settings! {
    SETTINGS;
    ["Station", Station, "Stations that upload"]
    /// Keys, with commas between. An upload must have one of them in its `PASSKEY`, `PASSWORD`,
    /// `MAC` or `key` field. With none, any program that can reach the server can send readings.
    KEYS: Secret = "UploadKey", "Upload keys", secret();
}

pub const ECOWITT: StationType = StationType {
    number: 14,
    name: "Ecowitt upload",
    settings: SETTINGS,
    needs: Needs::Uploads,
    open: |_| Box::new(AwaitedUploads("ecowitt")),
    history: cloud::history,
};
pub const AMBIENT: StationType = StationType {
    number: 15,
    name: "Ambient upload",
    open: |_| Box::new(AwaitedUploads("ambient")),
    history: |_| Vec::new(),
    ..ECOWITT
};
pub const WUNDERGROUND: StationType = StationType {
    number: 13,
    name: "Wunderground upload",
    open: |_| Box::new(AwaitedUploads("wunderground")),
    ..ECOWITT
};

/// One of the routes under /station/.
#[derive(Clone, Copy)]
pub struct Route {
    pub name: &'static str,
    /// `None` is a JSON document.
    pub form: Option<Protocol>,
    opener: Opener,
}

#[derive(Clone, Copy)]
enum Opener {
    Type(i32),
    /// The switch of a second station that lends its sensors.
    Second(&'static Setting<bool>),
}
use Opener::*;

pub const ROUTES: [Route; 7] = [
    Route { name: "wunderground", form: Some(Protocol::Wunderground), opener: Type(13) },
    Route { name: "ecowitt", form: Some(Protocol::Ecowitt), opener: Type(14) },
    Route { name: "ambient", form: Some(Protocol::Ambient), opener: Type(15) },
    Route { name: "json", form: None, opener: Type(21) },
    Route { name: "ecowittextra", form: Some(Protocol::Ecowitt), opener: Second(&extra::ECOWITT) },
    Route { name: "ambientextra", form: Some(Protocol::Ambient), opener: Second(&extra::AMBIENT) },
    Route { name: "jsonextra", form: None, opener: Second(&extra::JSON) },
];

/// The route that the station in the settings uploads to, if it is one that uploads.
pub fn expected(reader: &Reader) -> Option<Route> {
    ROUTES.into_iter().find(|route| route.part() == STATION && route.check_open(reader).is_ok())
}

impl Route {
    /// What to type into the station's app, under its customised server: each label and value.
    pub fn instructions(self, host: &str, port: u16) -> [(&'static str, String); 4] {
        let (protocol, end) = match self.form {
            Some(Protocol::Ecowitt) => ("Ecowitt", ""),
            Some(Protocol::Ambient) => ("AmbientWeather", "?"),
            Some(Protocol::Wunderground) => ("Wunderground", "?"),
            None => ("JSON, by POST", ""),
        };
        [
            ("Protocol", protocol.to_owned()),
            ("Server", host.to_owned()),
            ("Path", format!("/station/{}{end}", self.name)),
            ("Port", port.to_string()),
        ]
    }

    pub fn named(name: &str) -> Option<Self> {
        ROUTES.into_iter().find(|route| route.name == name)
    }

    /// Its name in the service's health.
    pub fn part(self) -> &'static str {
        if matches!(self.opener, Second(_)) { EXTRA_SENSORS } else { STATION }
    }

    /// Fails, naming the setting to change, unless the settings expect uploads here.
    pub fn check_open(self, reader: &Reader) -> Result<()> {
        let needed = match self.opener {
            Type(number) if reader.get(&TYPE) != number => format!("[Station] Type={number}"),
            Type(_) if self.form.is_none() && !json::is_posted(reader) => {
                "[JsonStation] ConnectionType=1".to_owned()
            }
            Second(it) if !reader.get(it) => format!("[{}] {}=1", it.row.section, it.row.key),
            _ => return Ok(()),
        };
        Err(Error::new(format_args!("uploads here need {needed}")))
    }
}

/// What the settings say of uploads.
pub struct Options {
    /// What an upload must carry, if anything.
    pub keys: Vec<Secret>,
    choices: Choices,
    lent: Lent,
}

impl Options {
    pub fn read(reader: &Reader) -> Self {
        let split = |keys: Secret| {
            let keys = keys.expose().split(',').map(str::trim).filter(|key| !key.is_empty());
            // An empty key matches nothing, so a missing file or variable locks the door.
            keys.chain([""]).map(Secret::new).collect()
        };
        let keys = reader.given(&KEYS).map(split).unwrap_or_default();
        Self { keys, choices: Choices::read(reader), lent: Lent::read(reader) }
    }
}

/// Turns uploads into readings, remembering what it must from one to the next.
#[derive(Default)]
pub struct Receiver {
    /// The first station's, and the second's.
    roles: [Roles; 2],
    json: [json::Station; 2],
}

impl Receiver {
    /// The station's own time is not used, because many have none or a wrong one.
    pub fn take(
        &mut self,
        route: Route,
        content: &[u8],
        options: &Options,
        now: Timestamp,
    ) -> Result<Reading> {
        let is_second = route.part() != STATION;
        let (which, own) = (usize::from(is_second), (!is_second).then_some(&options.choices));
        let mut reading = match route.form {
            Some(protocol) => self.roles[which].assign(form::decode(content, protocol)?, own, now),
            None => self.json[which].take(content, now)?,
        };
        if is_second {
            return Ok(options.lent.take(&reading));
        }
        options.lent.withhold(&mut reading.values);
        Ok(reading)
    }
}
