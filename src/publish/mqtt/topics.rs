//! MX's topic templates: a JSON file of topics, each with a payload that has tags in it.

use std::path::Path;

use serde::Deserialize;

use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::publish::schedule::When;
use crate::publish::schedule::{Moment, Timer};
use crate::publish::tagged::Tagged;
use crate::store::outbox::{Keep, Message};
use crate::template::Encoding;
use crate::time::Timestamp;
use crate::{folder, text};

/// The largest template file, in bytes.
const FILE_LIMIT: u64 = 1 << 20;
/// MX's, for a topic that names none.
const USUAL_SECONDS: u32 = 600;

#[derive(Deserialize)]
struct File {
    topics: Vec<Option<Written>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Written {
    topic: String,
    data: String,
    #[serde(default)]
    retain: bool,
    interval: Option<u32>,
    do_not_trigger_on_tags: Option<String>,
}

pub struct Topic {
    name: String,
    payload: Tagged,
    retain: bool,
    /// `None` for one that goes with each reading.
    timer: Option<Timer>,
    /// If it is sent only on a change, the tags that do not count.
    ignored: Option<Vec<String>>,
    /// The values that counted, when it was last sent.
    last: Option<Vec<Option<String>>>,
}

/// A file's topics, each ready or with what is wrong with it.
pub fn load(path: &Path, timed: bool, settings: &Settings) -> Vec<Result<Topic>> {
    let file = folder::read_limited(path, FILE_LIMIT)
        .and_then(|bytes| serde_json::from_str::<File>(&text::decode(&bytes).text).in_file(path));
    let compile = |written: Written| {
        let Written { topic: name, data, retain, interval, do_not_trigger_on_tags } = written;
        if name.is_empty()
            || name.len() > 1024
            || name.contains(['+', '#'])
            || name.contains(char::is_control)
        {
            return Err(Error::file(path, format_args!("{name:.60} is not a topic to publish to")));
        }
        let names = |list: String| list.split([',', ' ']).map(str::to_ascii_lowercase).collect();
        Ok(Topic {
            payload: Tagged::neutral(&name, &data, settings).in_file(path)?,
            timer: timed.then(|| Timer::new(When::every(interval.unwrap_or(USUAL_SECONDS)))),
            ignored: do_not_trigger_on_tags.filter(|_| !timed).map(names),
            last: None,
            name,
            retain,
        })
    };
    match file {
        Ok(file) => file.topics.into_iter().flatten().map(compile).collect(),
        Err(cause) => vec![Err(cause)],
    }
}

impl Topic {
    pub fn due(&mut self, moment: &Moment) -> Option<Message> {
        let snapshot = moment.snapshot;
        let (keep, expires) = match &mut self.timer {
            Some(timer) => timer.due(moment).map(|_| (Keep::Owed, timer.expiry(snapshot.now)))?,
            None => moment.has_new_reading().then_some((Keep::Passing, Timestamp::MAX))?,
        };
        let values = self.payload.values(snapshot);
        if let Some(ignored) = &self.ignored {
            let tagged = self.payload.tags.iter().zip(&values);
            let counted =
                tagged.filter(|(tag, _)| !ignored.contains(&tag.name.to_ascii_lowercase()));
            let counted: Vec<_> = counted.map(|(_, value)| value.clone()).collect();
            if self.last.replace(counted.clone()) == Some(counted) {
                return None;
            }
        }
        let payload = self.fill(&values, &snapshot.settings.site.missing_value);
        Some(message(keep, &self.name, &payload, self.retain).until(expires))
    }

    /// A payload that starts like JSON stays JSON: text is escaped, and a missing number is null.
    fn fill(&self, values: &[Option<String>], missing: &str) -> String {
        let mut payload = self.payload.head.clone();
        let is_json = payload.trim_start().starts_with(['{', '[', '"']);
        let toggles =
            |text: &str| text.replace("\\\\", "").replace("\\\"", "").matches('"').count() % 2 == 1;
        let mut quoted = toggles(&payload);
        for (tag, value) in self.payload.tags.iter().zip(values) {
            match value.as_deref() {
                value if is_json && quoted => {
                    tag.push(&mut payload, value.unwrap_or(missing), Encoding::Json)
                }
                None if is_json => payload.push_str("null"),
                value => payload.push_str(value.unwrap_or(missing)),
            }
            payload.push_str(&tag.after);
            quoted ^= toggles(&tag.after);
        }
        payload
    }
}

/// The body's first character says whether the broker is to retain the rest.
pub fn message(keep: Keep, topic: &str, payload: &str, retain: bool) -> Message {
    Message::new(keep, topic, format!("{}{payload}", u8::from(retain)))
}
