//! An account with a network that takes readings by a GET request.

use std::sync::Arc;

use super::observation::Observation;
use super::query::Query;
use crate::config::{Reader, Row, Secret, Setting, Settings, settings};
use crate::error::{Error, Result};
use crate::hub::Area;
use crate::publish::checklist::Checklist;
use crate::publish::destination::{Destination, Outcome, Sender};
use crate::publish::plan::{Plan, plan};
use crate::publish::schedule::{self, Moment, Pace};
use crate::publish::{Fault, Shared, http};
use crate::store::outbox::{Keep, Message};
use crate::time::{DAY, Timestamp};
use crate::weather::Snapshot;

/// Seconds for which a reading is worth catching up with.
const CATCH_UP_FOR: i64 = 7 * DAY;
const SUBJECT: &str = "reading";

settings! {
    SHARED;
    ["", Publishing, ""]
    /// Send readings to this network.
    ENABLED: bool = "Enabled", "Send readings", switch(false);
    /// The station's own key or password at the network, which is seldom the one that you sign in with.
    pub PASSWORD: Secret = "Password", "Station's key", secret().encrypted();
    /// How often a reading is sent. Windy and WOW take no more than one in 5 minutes.
    INTERVAL: u32 = "Interval", "Every", whole(0, 1440).unit("minutes").default("15");
    /// Another address that speaks this network's protocol.
    URL: String = "URL", "Address", text().usually("the network's");
    /// Send the UV index too.
    pub UV: bool = "SendUV", "Send UV", switch(false);
    /// The station's ID, as the network shows it.
    pub ID: String = "ID", "Station ID", text();
    /// Send solar radiation too.
    pub SOLAR: bool = "SendSR", "Send solar radiation", switch(false);
    /// After an outage, send the readings that the network missed, and those from the station's logger.
    pub CATCH_UP: bool = "CatchUp", "Catch up", switch(true);
}

/// The first `N` of the shared rows, in a network's section. Not all networks have the last three.
pub const fn rows<const N: usize>(section: &'static str) -> [Row; N] {
    Row::all_under(SHARED.split_at(N).0, section, section)
}

/// What sets a network apart, as the owner's settings have it.
#[derive(Clone)]
pub struct Network {
    pub url: &'static str,
    /// The fields for the ID and the key. With no field, the key goes as a bearer token.
    pub login: (&'static str, Option<&'static str>),
    pub least_minutes: u32,
    /// Seconds between readings, in place of `Interval`. None of them is kept for later.
    pub rapid_fire: Option<u32>,
    pub catch_up: bool,
    pub fields: Arc<dyn Fn(&mut Query) + Send + Sync>,
}

impl Network {
    /// One that takes its ID and key as Weather Underground does.
    pub fn new(url: &'static str, fields: impl Fn(&mut Query) + Send + Sync + 'static) -> Self {
        let (login, fields) = (("ID", Some("PASSWORD")), Arc::new(fields));
        Self { url, login, least_minutes: 1, rapid_fire: None, catch_up: false, fields }
    }

    /// Reads the shared rows of the list's section, which is also its name in `status`.
    pub fn plan(self, mut list: Checklist, id: &Setting<String>) -> Vec<Plan> {
        let reader: Reader = list.reader.clone();
        let minutes = reader.get(&INTERVAL).max(self.least_minutes);
        let (id, _) = (list.required(id), list.required(&PASSWORD));
        let account = Account {
            url: reader.given(&URL).unwrap_or(self.url.to_owned()),
            id,
            key: list.secret(&PASSWORD),
            seconds: self.rapid_fire.unwrap_or(minutes * 60),
            network: self,
        };
        let wanted = list.finish(reader.get(&ENABLED), account);
        plan(Area::Network, reader.name(&ENABLED).0, wanted, destination)
    }
}

#[derive(Clone)]
struct Account {
    network: Network,
    url: String,
    id: String,
    key: Secret,
    seconds: u32,
}

impl Account {
    fn query(&self, seen: &Observation) -> String {
        let mut query = Query { seen, text: String::new() };
        (self.network.fields)(&mut query);
        query.text
    }
}

fn destination(account: &Account, settings: &Settings, _: &Shared) -> Result<Destination> {
    http::address(&account.url).map_err(|fault| Error::new(fault.during("URL")))?;
    let sender = Uploader { account: account.clone(), client: http::Client::new(settings)? };
    let secrets = [&account.key, &http::proxy_password(settings)];
    let mut reporter =
        Reporter { pace: Pace::new(account.seconds), account: account.clone(), last: None };
    Ok(Destination::new(move |moment| reporter.due(moment), sender, &secrets))
}

struct Reporter {
    account: Account,
    pace: Pace,
    /// The time of the last reading that was queued, or of the last before this run.
    last: Option<Timestamp>,
}

impl Reporter {
    fn due(&mut self, moment: &Moment) -> Vec<Message> {
        let (snapshot, interval) = (moment.snapshot, i64::from(self.account.seconds));
        self.last = self.last.or(moment.previous.current.time);
        if !moment.is_live() || !self.pace.due(snapshot.now) {
            return Vec::new();
        }
        let Some(latest) = Observation::latest(snapshot, interval) else { return Vec::new() };
        let mut all = Vec::new();
        // After a stop, the station's logger has supplied what the network missed.
        if let Some(mut last) = self.last.filter(|_| self.account.network.catch_up) {
            let rows = snapshot.recent.since(last);
            for row in rows.take_while(|row| row.time <= latest.time.plus(-interval)) {
                if row.time >= last.plus(interval) {
                    all.push(self.message(&Observation::logged(row, snapshot), snapshot.now));
                    last = row.time;
                }
            }
        }
        self.last = Some(latest.time);
        all.push(self.message(&latest, snapshot.now));
        all
    }

    fn message(&self, observation: &Observation, now: Timestamp) -> Message {
        let (keep, seconds) = match &self.account.network {
            Network { rapid_fire: Some(_), .. } => (Keep::Passing, 60),
            Network { catch_up: true, .. } => (Keep::Every, CATCH_UP_FOR),
            _ => (Keep::Owed, i64::from(self.account.seconds)),
        };
        Message::new(keep, SUBJECT, self.account.query(observation)).until(now.plus(seconds))
    }
}

struct Uploader {
    account: Account,
    client: http::Client,
}

impl Uploader {
    fn upload(&self, query: &str) -> Result<Outcome, Fault> {
        let Account { url, id, key, network, .. } = &self.account;
        let id = format!("{}={}", network.login.0, http::encode(id));
        let (login, bearer) = match network.login.1 {
            Some(field) => (format!("{id}&{field}={}", http::encode(key.expose())), None),
            None => (id, Some(key.expose())),
        };
        let joint = if url.contains('?') { '&' } else { '?' };
        let answer = self.client.get(&format!("{url}{joint}{login}&{query}"), bearer)?;
        // The two oldest protocols report a wrong password in the text of a 200.
        let words = answer.body.to_ascii_lowercase();
        let objects = words.trim_start().starts_with("error") || words.contains("invalid");
        match answer.status {
            200..=299 if !objects => Ok(Outcome::Sent),
            // It has this reading already, from a try whose answer was lost.
            409 => Ok(Outcome::Sent),
            200..=299 | 401 | 403 => {
                Err(answer.fault(format_args!("(check the ID and password): {}", answer.body)))
            }
            _ => Err(answer.fault(&answer.body)),
        }
    }
}

impl Sender for Uploader {
    fn send(&mut self, message: &Message, _: &Snapshot) -> Result<Outcome, Fault> {
        self.upload(&message.body)
    }

    /// No network checks a password without taking a reading.
    fn test(&mut self, snapshot: &Snapshot) -> Result<String, Fault> {
        let latest = Observation::latest(snapshot, self.account.seconds.into());
        let Some(latest) = latest.filter(|_| schedule::is_live(snapshot)) else {
            let reached = http::reach(&self.account.url, &snapshot.settings)?;
            return Ok(format!(
                "{reached}; with no fresh reading to send, the password is untried"
            ));
        };
        self.upload(&self.account.query(&latest))?;
        Ok("took the latest reading".to_owned())
    }
}
