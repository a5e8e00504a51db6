//! WeatherLink's cloud, by version 2 of its interface: as the station, and as the history of one.

use std::ops::Range;
use std::time::Duration;

use serde_json::Value;

use super::cloud_data;
use super::transmitters::Transmitters;
use crate::config::{Reader, Row, Secret, Settings, settings};
use crate::error::{Error, Result};
use crate::station::driver::{Driver, Needs, StationType};
use crate::station::history::History;
use crate::station::outlet::Outlet;
use crate::station::web::{self, Web};
use crate::station::{net, polled};
use crate::time::{HOUR, Timestamp};
use crate::weather::Reading;

const NAME: &str = "WeatherLink's cloud";
/// As often as the best subscription has news. Davis allows 1,000 requests an hour.
const POLL: Duration = Duration::from_secs(60);

settings! {
    pub SETTINGS;
    ["WLL", Station, "WeatherLink's cloud", when("Station", "Type", &["11", "19", "20"])]
    /// The v2 API Key from your account page at weatherlink.com. With it and a Pro subscription,
    /// the readings of an outage are fetched from there.
    pub KEY: Secret = "WLv2ApiKey", "API key", secret().encrypted();
    /// The API Secret from the same page.
    pub SECRET: Secret = "WLv2ApiSecret", "API secret", secret().encrypted();
    /// The station's number at weatherlink.com. You need it only if your account has several, and
    /// `webtag status` then lists them.
    pub ID: u64 = "WLStationId", "Station's number", whole(1, i64::MAX).unset(|it| it < 1.0).usually("the only one");
    /// The station's UUID, which may stand in place of its number.
    UUID: String = "WLStationUuid", "Station's UUID", text();
    /// Another address that speaks the cloud's protocol. Your keys are sent to it.
    URL: String = "CloudURL", "Cloud's address", text().default("https://api.weatherlink.com/v2").file_only();
}

const NEEDED: &[Row] = &[KEY.row, SECRET.row];

pub const CLOUD_LIVE: StationType = StationType {
    number: 19,
    name: "Davis cloud, WeatherLink Live or Console",
    settings: SETTINGS,
    needs: Needs::Settings(NEEDED),
    open: |reader| Box::new(Cloud::read(reader)),
    history,
};
pub const CLOUD_VANTAGE: StationType =
    StationType { number: 20, name: "Davis cloud, Vantage", ..CLOUD_LIVE };

pub fn history(reader: &Reader) -> Vec<Box<dyn History>> {
    let cloud = Cloud::read(reader);
    if cloud.account.is_set { vec![Box::new(cloud)] } else { Vec::new() }
}

/// One station of one account.
pub struct Account {
    url: String,
    /// The section that has the keys.
    pub section: &'static str,
    pub keys: [Secret; 2],
    /// Whether the owner has written either key.
    pub is_set: bool,
    pub station: Option<String>,
}

impl Account {
    pub fn read(reader: &Reader) -> Self {
        let keys = [KEY, SECRET].map(|it| reader.given(&it));
        Self {
            url: reader.get(&URL),
            section: "WLL",
            is_set: keys.iter().any(Option::is_some),
            keys: keys.map(Option::unwrap_or_default),
            station: reader
                .given(&ID)
                .map(|id| id.to_string())
                .or(reader.given(&UUID).map(|it| net::plain(&it))),
        }
    }

    pub fn current(&mut self) -> Result<Value> {
        let path = format!("current/{}", self.station()?);
        self.ask(&path, &[])
    }

    /// The records after the start of a span, up to its end.
    pub fn historic(&mut self, span: Range<Timestamp>) -> Result<Value> {
        let path = format!("historic/{}", self.station()?);
        let [start, end] = [span.start, span.end].map(|it| it.seconds().to_string());
        self.ask(&path, &[("start-timestamp", &start), ("end-timestamp", &end)])
    }

    fn station(&mut self) -> Result<String> {
        if let Some(station) = &self.station {
            return Ok(station.clone());
        }
        let answer = self.ask("stations", &[])?;
        let all = answer["stations"].as_array().map_or(&[][..], Vec::as_slice);
        if let [only] = all
            && let Some(id) = only["station_id"].as_u64()
        {
            return Ok(self.station.insert(id.to_string()).clone());
        }
        let named = |it: &Value| {
            Some(format!(
                "{} ({})",
                it["station_id"].as_u64()?,
                net::plain(it["station_name"].as_str()?)
            ))
        };
        let list = all.iter().filter_map(named).take(12).collect::<Vec<_>>().join(", ");
        Err(Error::new(match all {
            [] => format!("{NAME} has no station in the account of [{}] WLv2ApiKey", self.section),
            _ => format!("set [{}] WLStationId to one of these: {list}", self.section),
        }))
    }

    /// The cloud's own words are never shown, since they may repeat a key.
    fn ask(&self, path: &str, query: &[(&str, &str)]) -> Result<Value> {
        let keys = format!("[{}] WLv2ApiKey and WLv2ApiSecret", self.section);
        if self.keys.iter().any(Secret::is_empty) {
            return Err(Error::new(format_args!("set {keys} to your keys from weatherlink.com")));
        }
        let url =
            web::url(&self.url, path, &[&[("api-key", self.keys[0].expose())], query].concat());
        let answer = Web::cloud().get_with(&url, ("X-Api-Secret", self.keys[1].expose()))?;
        let json = serde_json::from_slice::<Value>(
            answer.body.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&answer.body),
        );
        let problem = match (answer.status, json) {
            (200, Ok(json)) if json["sensors"].is_array() || json["stations"].is_array() => {
                return Ok(json);
            }
            (401, _) => format!("does not accept {keys}"),
            (403, _) if path.starts_with("historic") => format!(
                "gives no history for {keys}. That takes a Pro subscription; without one, set [Station] UseDataLogger=0"
            ),
            (403 | 404, _) => format!("has no such station for {keys}; check WLStationId"),
            (429 | 500.., _) => "is busy, or has been asked too often".to_owned(),
            (status, _) => format!("sent a damaged answer or a refusal, with status {status}"),
        };
        Err(Error::new(format_args!("{NAME} {problem}")))
    }
}

struct Cloud {
    account: Account,
    roles: Transmitters,
}

impl Cloud {
    fn read(reader: &Reader) -> Self {
        Self { account: Account::read(reader), roles: Transmitters::read(reader) }
    }
}

impl Driver for Cloud {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        polled::repeat(outlet, POLL, |outlet| {
            let answer = self.account.current()?;
            let nothing = || {
                Error::new(format_args!(
                    "{NAME} has no readings of the station; check the transmitters' numbers in [WLL]"
                ))
            };
            let reading = cloud_data::latest(&answer, &self.roles, &outlet.settings());
            polled::send_if_new(outlet, reading.ok_or_else(nothing)?, NAME)
        })
    }
}

impl History for Cloud {
    fn name(&self) -> &'static str {
        NAME
    }

    /// Davis allows a day, but a day of one-minute records is a very large answer.
    fn page_seconds(&self) -> i64 {
        12 * HOUR
    }

    fn records(
        &mut self,
        span: Range<Timestamp>,
        settings: &Settings,
        now: Timestamp,
    ) -> Result<Vec<Reading>> {
        // The record that the span ends in is stamped up to an hour after it.
        let answer =
            self.account.historic(span.start..span.end.plus(HOUR).min(now.max(span.end)))?;
        Ok(cloud_data::history(&answer, &self.roles, settings))
    }
}
