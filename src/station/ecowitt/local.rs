//! Polling a gateway or console by its local HTTP interface, which has every sensor.

use std::time::Duration;

use serde_json::Value;

use super::finder::{self, Finder};
use super::{Choices, Roles, card, cloud, livedata};
use crate::error::{Error, Result};
use crate::station::driver::{Driver, Needs, StationType};
use crate::station::net::Address;
use crate::station::outlet::Outlet;
use crate::station::web::Web;
use crate::weather::{Fact, Facts};

/// A little more often than the quickest of the sensors, the WS80, reports.
const POLL: Duration = Duration::from_millis(4500);
/// Polls between looks at the batteries: about five minutes.
const BATTERY_POLLS: u64 = 64;
/// Polls in a row that may fail, as they do while the gateway serves its app.
const FAILURE_LIMIT: u8 = 3;
/// Pages of the list of sensors. Today's firmware has up to five.
const PAGE_LIMIT: usize = 8;

pub const LOCAL: StationType = StationType {
    number: 22,
    name: "Ecowitt HTTP API",
    settings: finder::SETTINGS,
    needs: Needs::Settings(&[finder::ADDRESS.row]),
    open: |reader| {
        let (finder, choices) = (Finder::read(reader, 80), Choices::read(reader));
        Box::new(Local { finder, choices, roles: Roles::default() })
    },
    history: |reader| card::history(reader).into_iter().chain(cloud::history(reader)).collect(),
};

struct Local {
    finder: Finder,
    choices: Choices,
    roles: Roles,
}

/// The body of a gateway's answer to a request such as `get_version`.
pub fn get(web: &Web, address: &Address, path: &str) -> Result<Vec<u8>> {
    let advised = |cause| Error::new(format_args!("{cause}; check [GW1000] IPAddress"));
    let answer = web.get(&format!("http://{address}/{path}")).map_err(advised)?;
    if answer.status == 200 { Ok(answer.body) } else { Err(stranger(address)) }
}

fn stranger(address: &Address) -> Error {
    Error::new(format_args!(
        "{address} does not give readings as an Ecowitt gateway does; check [GW1000] IPAddress. \
         A GW1000 needs Type=12, and most consoles with a screen need Type=14"
    ))
}

impl Driver for Local {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        outlet.caught_up();
        let (web, settings) = (Web::device(), outlet.settings());
        let (address, version) = self.finder.locate(|address| get(&web, address, "get_version"))?;
        let (mut news, mut failures) = (identity(&version), 0);
        for count in 0_u64.. {
            let answer = get(&web, &address, "get_livedata_info");
            match answer.and_then(|it| {
                livedata::decode(&it, settings.zone()).ok_or_else(|| stranger(&address))
            }) {
                Ok(mut packet) => {
                    failures = 0;
                    outlet.notice(packet.complaint());
                    packet.facts.merge(&std::mem::take(&mut news));
                    outlet.send(self.roles.assign(packet, Some(&self.choices), outlet.now()));
                }
                Err(cause) => {
                    outlet.bad_packet();
                    failures += 1;
                    if failures == FAILURE_LIMIT {
                        return Err(cause);
                    }
                }
            }
            if count % BATTERY_POLLS == 0
                && let Some(entries) = sensor_list(&web, &address)
            {
                news.merge(&livedata::sensors(&entries));
            }
            if !outlet.sleep(if failures == 0 { POLL } else { POLL / 4 }) {
                break;
            }
        }
        Ok(())
    }
}

/// The facts in a version such as `Version: GW1100A_V2.3.4`.
fn identity(answer: &[u8]) -> Facts {
    let (answer, mut facts) =
        (serde_json::from_slice::<Value>(answer).unwrap_or_default(), Facts::default());
    let version = answer["version"].as_str().and_then(|it| it.rsplit(' ').next()?.split_once('_'));
    if let Some((model, version)) = version {
        facts.set(Fact::Model, model);
        facts.set(Fact::Firmware, version);
    }
    facts
}

/// After its last page, one firmware says 404, another is empty, and a third repeats itself.
fn sensor_list(web: &Web, address: &Address) -> Option<Vec<Value>> {
    let mut all = Vec::new();
    for page in 1..=PAGE_LIMIT {
        let answer = web.get(&format!("http://{address}/get_sensors_info?page={page}")).ok()?;
        let mut entries: Vec<Value> = serde_json::from_slice(&answer.body).unwrap_or_default();
        entries.retain(|new| all.iter().all(|known: &Value| known["type"] != new["type"]));
        if entries.is_empty() {
            break;
        }
        all.extend(entries.into_iter().take(256));
    }
    Some(all).filter(|all| !all.is_empty())
}
