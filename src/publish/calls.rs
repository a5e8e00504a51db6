//! The owner's own HTTP calls. Each is a destination, so that a dead one delays no other.

use std::sync::Arc;

use super::destination::{Destination, Outcome, Sender};
use super::plan::{Kind, Plan, plan};
use super::schedule::{MINUTES, Moment, PLACES, Timer, When, every_minutes};
use super::tagged::Tagged;
use super::{Fault, Shared, http};
use crate::config::{Reader, Secret, Setting, Settings, settings};
use crate::error::{Error, Result};
use crate::hub::Area;
use crate::store::outbox::{Keep, Message};
use crate::template::Encoding;
use crate::weather::Snapshot;

settings! {
    SETTINGS;
    ["HTTP", Publishing, "Your own HTTP calls"]
    /// Make the calls of this schedule.
    ENABLED: bool = "CustomHttp{}Enabled", "Make the calls", switch(false).each(&["Seconds", "Minutes", "Rollover"]);
    /// An address to call every so many seconds. It may hold tags after its host.
    BY_SECONDS: Secret = "CustomHttpSecondsString{}", "Address, by seconds", secret().each(PLACES);
    /// How often those addresses are called.
    SECONDS: u32 = "CustomHttpSecondsInterval", "Every", whole(1, 86_400).unit("seconds").default("10");
    /// An address to call every so many minutes. It may hold tags after its host.
    BY_MINUTES: Secret = "CustomHttpMinutesString{}", "Address, by minutes", secret().each(PLACES);
    /// The minutes between calls of those addresses.
    MINUTES_CHOICE: i32 = "CustomHttpMinutesIntervalIndex", "Minutes", choice_from(-1, MINUTES).default("6");
    /// An address to call when the day ends. Today's tags still hold the day that is ending.
    AT_ROLLOVER: Secret = "CustomHttpRolloverString{}", "Address, at rollover", secret().each(PLACES);
}

pub const CALLS: Kind = Kind { settings: &[SETTINGS], plan: calls };

/// A URL with tags in it, which owners put passwords in, and the setting that holds it.
struct Call {
    key: String,
    url: Secret,
    when: When,
}

fn calls(reader: &Reader, _: &Settings) -> Vec<Plan> {
    let minutes = every_minutes(reader.get(&MINUTES_CHOICE)).unwrap_or(When::every(600));
    let schedules = [
        ("Seconds", BY_SECONDS, When::every(reader.get(&SECONDS))),
        ("Minutes", BY_MINUTES, minutes),
        ("Rollover", AT_ROLLOVER, When::Rollover),
    ];
    let mut plans = Vec::new();
    for (schedule, address, when) in schedules {
        let is_on = reader.at(schedule).get(&ENABLED);
        for place in PLACES.iter().map(|place| reader.at(place)) {
            let (_, key) = place.name(&address);
            // The variable or file of a call that is off need not exist.
            let is_wanted = place.given::<String>(&Setting::new(address.row)).is_some() && is_on;
            let call =
                is_wanted.then(|| Ok(Call { key: key.clone(), url: place.get(&address), when }));
            plans.extend(plan(Area::Network, &key, call, destination));
        }
    }
    plans
}

fn destination(call: &Call, settings: &Settings, _: &Shared) -> Result<Destination> {
    let url = Arc::new(Tagged::neutral(&call.key, call.url.expose(), settings)?);
    // A tag before the path could send the call, and its password, to another server.
    let has_path = url.head.split_once("://").is_some_and(|(_, rest)| rest.contains(['/', '?']));
    if !url.tags.is_empty() && !has_path {
        return Err(Error::new(
            "the address must start with http:// or https:// and a host without tags",
        ));
    }
    http::address(&fill(&url, &[])).map_err(Error::new)?;
    let caller = Caller { url: Arc::clone(&url), client: http::Client::new(settings)? };
    let keep = match call.when {
        When::Every { seconds: ..60, .. } => Keep::Passing,
        When::Every { .. } => Keep::Owed,
        When::Rollover | When::Start => Keep::Every,
    };
    let mut timer = Timer::new(call.when);
    // The values are queued without the URL, which may hold a password.
    let maker = move |moment: &Moment| {
        let values = timer.due(moment).map(|then| serde_json::json!(url.values(&then)).to_string());
        let expires = timer.expiry(moment.snapshot.now);
        values.map(|values| Message::new(keep, "call", values).until(expires)).into_iter().collect()
    };
    Ok(Destination::new(maker, caller, &[&call.url, &http::proxy_password(settings)]))
}

/// A parameter whose whole value is a tag that has none is left out.
fn fill(url: &Tagged, values: &[Option<String>]) -> String {
    let mut text = url.head.clone();
    for (index, (tag, value)) in url.tags.iter().zip(values).enumerate() {
        let mut after = tag.after.as_str();
        let ends = after.starts_with('&') || (after.is_empty() && index + 1 == values.len());
        match (value, text.rfind(['?', '&'])) {
            (Some(value), _) => tag.push(&mut text, value, Encoding::Url),
            (None, Some(start)) if ends && text.ends_with('=') => {
                text.truncate(start + usize::from(!after.is_empty()));
                after = after.strip_prefix('&').unwrap_or(after);
            }
            (None, _) => {}
        }
        text.push_str(after);
    }
    // Cumulus took spaces and accents in the owner's own part too.
    let mut safe = String::new();
    for letter in text.chars() {
        match letter {
            '!'..='~' if !"\"<>\\^`{|}".contains(letter) => safe.push(letter),
            _ => Encoding::Url.push(&mut safe, letter.encode_utf8(&mut [0; 4])),
        }
    }
    safe
}

struct Caller {
    url: Arc<Tagged>,
    client: http::Client,
}

impl Sender for Caller {
    fn send(&mut self, message: &Message, _: &Snapshot) -> Result<Outcome, Fault> {
        let values: Vec<_> = serde_json::from_str(&message.body).map_err(Fault::refused)?;
        if values.len() != self.url.tags.len() {
            return Err(Fault::refused("its tags were changed while it waited"));
        }
        let answer = self.client.get(&fill(&self.url, &values), None)?;
        // The page may repeat any part of the URL, and it is not known which parts are secret.
        if answer.status < 400 { Ok(Outcome::Sent) } else { Err(answer.fault("")) }
    }

    /// The call is not made, because it may do anything.
    fn test(&mut self, snapshot: &Snapshot) -> Result<String, Fault> {
        http::reach(&fill(&self.url, &[]), &snapshot.settings)
    }
}
