//! A Tempest's history, from WeatherFlow's REST interface.

use std::ops::Range;

use serde_json::{Value, json};

use crate::config::{Reader, Secret, Settings, settings};
use crate::error::{Error, Result};
use crate::station::history::{self, History};
use crate::station::net;
use crate::station::web::{self, Web};
use crate::time::{HOUR, MINUTE, Timestamp};
use crate::weather::Quantity::{ConsoleBattery, Rain, RainRate};
use crate::weather::Reading;

const NAME: &str = "Tempest's cloud";
/// What MX saves when there is no token.
const NO_TOKEN: &str = "api token";

settings! {
    pub SETTINGS;
    ["Station", Station, "Tempest", when("", "Type", &["16"])]
    /// A token from Settings, Data Authorizations at tempestwx.com. With it, the readings of an
    /// outage are fetched from there.
    TOKEN: Secret = "WeatherFlowToken", "Access token", secret();
    /// The number of your Tempest, which is not that of its station or its hub. You need it only if
    /// you have several, and `webtag status` then lists them.
    DEVICE: u64 = "WeatherFlowDeviceId", "Device's number", whole(1, i64::MAX).unset(|it| it < 1.0).usually("the only one");
    /// Another address that speaks the cloud's protocol. Your token is sent to it.
    URL: String = "WeatherFlowURL", "Cloud's address", text().default("https://swd.weatherflow.com/swd/rest").file_only();
}

pub fn history(reader: &Reader) -> Vec<Box<dyn History>> {
    let (url, device) = (reader.get(&URL), reader.given(&DEVICE));
    let token = reader.given(&TOKEN).filter(|it| it.expose() != NO_TOKEN);
    token.into_iter().map(|token| Box::new(Rest { url: url.clone(), token, device }) as _).collect()
}

struct Rest {
    url: String,
    token: Secret,
    device: Option<u64>,
}

impl Rest {
    fn ask(&self, path: &str, query: &[(&str, &str)]) -> Result<Value> {
        let url = web::url(&self.url, path, &[&[("token", self.token.expose())], query].concat());
        let answer = Web::cloud().get(&url)?;
        let json: Value = serde_json::from_slice(&answer.body).unwrap_or_default();
        let problem = match (answer.status, json["status"]["status_code"].as_u64()) {
            (200, Some(0)) => return Ok(json),
            (401 | 403, _) | (_, Some(401 | 403)) => {
                "does not accept [Station] WeatherFlowToken".to_owned()
            }
            (404, _) | (_, Some(404)) => {
                "has no device of yours with [Station] WeatherFlowDeviceId".to_owned()
            }
            (429 | 500.., _) => "is busy, or has been asked too often".to_owned(),
            (_, Some(code)) => format!("refused the request, with code {code}"),
            (status, None) => format!("sent a damaged answer, with status {status}"),
        };
        Err(Error::new(format_args!("{NAME} {problem}")))
    }

    fn device(&mut self) -> Result<u64> {
        if let Some(device) = self.device {
            return Ok(device);
        }
        let answer = self.ask("stations", &[])?;
        let devices = answer["stations"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|it| it["devices"].as_array());
        // A device that was replaced stays in the list, without a serial number.
        let named = |it: &Value| {
            Some((it["device_id"].as_u64()?, net::plain(it["serial_number"].as_str()?)))
        };
        let tempests: Vec<_> = devices
            .flatten()
            .filter(|it| it["device_type"] == "ST")
            .filter_map(named)
            .take(12)
            .collect();
        if let [(only, _)] = tempests[..] {
            return Ok(*self.device.insert(only));
        }
        let list: Vec<_> = tempests.iter().map(|(id, serial)| format!("{id} ({serial})")).collect();
        let list = if list.is_empty() { "none".to_owned() } else { list.join(", ") };
        Err(Error::new(format_args!(
            "set [Station] WeatherFlowDeviceId; the Tempests of your account are: {list}"
        )))
    }
}

impl History for Rest {
    fn name(&self) -> &'static str {
        NAME
    }

    /// A longer span than a day comes in coarser steps than a minute.
    fn page_seconds(&self) -> i64 {
        23 * HOUR
    }

    fn station_has_counter(&self) -> bool {
        false
    }

    fn records(
        &mut self,
        span: Range<Timestamp>,
        _: &Settings,
        _: Timestamp,
    ) -> Result<Vec<Reading>> {
        let path = format!("observations/device/{}", self.device()?);
        let [start, end] = [span.start, span.end].map(|it| it.seconds().to_string());
        Ok(records(&self.ask(&path, &[("time_start", &start), ("time_end", &end)])?))
    }
}

/// Each observation is the list that the hub broadcasts, and belongs to the minute that it ends in.
pub fn records(answer: &Value) -> Vec<Reading> {
    let step = answer["bucket_step_minutes"].as_u64().unwrap_or(1);
    let record = |list: &Value| {
        let mut values = super::message(&json!({"type": answer["type"], "obs": [list]}))?.values;
        // A Tempest that is short of power reports less often.
        let minutes = list[17].as_u64().unwrap_or(1).max(step).clamp(1, 1440) as u32;
        values.set(RainRate, values.get(Rain).map(|rain| rain * 60.0 / f64::from(minutes)));
        let time = Timestamp::from_seconds(list[0].as_i64()?).ceil(MINUTE);
        let has_weather = values.iter().any(|(sensor, _)| sensor.quantity != ConsoleBattery);
        has_weather
            .then(|| history::as_record(Reading { values, ..Reading::new(time) }, minutes * 60))
    };
    let mut all: Vec<_> =
        answer["obs"].as_array().into_iter().flatten().take(3000).filter_map(record).collect();
    all.sort_by_key(|it| it.time);
    all
}
