//! MQTT: the owner's topics, and Home Assistant's.

#![cfg_attr(not(feature = "mqtt"), allow(dead_code))]

#[cfg(feature = "mqtt")]
mod broker;
#[cfg(feature = "mqtt")]
mod discovery;
#[cfg(feature = "mqtt")]
mod topics;

use std::path::PathBuf;

use super::checklist::{Checklist, trust_rows};
use super::plan::{Kind, Plan, if_built_with, plan};
use crate::config::{Reader, Secret, Settings, settings};
use crate::folder;
use crate::hub::Area;
use crate::remote::{Login, Trust};

settings! {
    SETTINGS;
    ["MQTT", Publishing, "MQTT"]
    /// The name or address of your MQTT broker.
    HOST: String = "Server", "Broker", text();
    /// The broker's port, if it is not the usual one.
    PORT: u16 = "Port", "Port", whole(1, 65_535).usually("1883, or 8883 with TLS");
    /// The user name, if the broker asks for one.
    USER: Secret = "Username", "User name", secret().encrypted();
    /// The password that goes with that user name.
    PASSWORD: Secret = "Password", "Password", secret().encrypted();
    /// Encrypt the connection to the broker.
    TLS: bool = "UseTLS", "Use TLS", switch(false);
    /// Publish every sensor so that Home Assistant finds it by itself.
    HOME_ASSISTANT: bool = "HomeAssistant", "Home Assistant", switch(false);
    /// Home Assistant's discovery prefix, if you have changed it there.
    PREFIX: String = "HomeAssistantPrefix", "Discovery prefix", text().default("homeassistant");
    /// This station's name in topics. Give each station its own.
    ID: String = "HomeAssistantId", "Name in topics", text().default("webtag");
    /// Publish the topics of `UpdateTemplate` with each reading.
    UPDATES: bool = "EnableDataUpdate", "Publish each reading", switch(false);
    /// The file of those topics, in the folder `mqtt`.
    UPDATE_TEMPLATE: String = "UpdateTemplate", "Topics for each reading", path().default("DataUpdateTemplate.txt");
    /// Publish the topics of `IntervalTemplate`, each at its own interval.
    INTERVALS: bool = "EnableInterval", "Publish at intervals", switch(false);
    /// The file of those topics, in the folder `mqtt`.
    INTERVAL_TEMPLATE: String = "IntervalTemplate", "Topics for intervals", path().default("IntervalTemplate.txt");
}

pub const MQTT: Kind = Kind { settings: &[SETTINGS, &trust_rows("MQTT", "MQTT")], plan: read };

#[derive(Debug, Clone, PartialEq)]
struct Mqtt {
    login: Login,
    tls: Option<Trust>,
    /// The topics that are sent with each reading.
    update_template: Option<PathBuf>,
    /// The topics that each have an interval.
    interval_template: Option<PathBuf>,
    /// Home Assistant's discovery prefix, and this station's name in topics.
    home_assistant: Option<(String, String)>,
}

fn read(reader: &Reader, _: &Settings) -> Vec<Plan> {
    let mut list = Checklist::new(reader, "MQTT");
    let template = |switch, name| {
        let name: String = reader.get(name);
        let path = || folder::find(&folder::find(reader.folder(), "mqtt"), &name);
        reader.get::<bool>(switch).then(path)
    };
    let id = reader.get(&ID);
    if !id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte)) {
        list.object(&ID, "may hold only letters, digits, _ and -");
    }
    let (host, tls) = (list.required(&HOST), reader.get(&TLS));
    let port = reader.given(&PORT).unwrap_or(if tls { 8883 } else { 1883 });
    let mqtt = Mqtt {
        login: list.login(host, port, [USER, PASSWORD]),
        tls: Some(list.trust()).filter(|_| tls),
        update_template: template(&UPDATES, &UPDATE_TEMPLATE),
        interval_template: template(&INTERVALS, &INTERVAL_TEMPLATE),
        home_assistant: reader.get(&HOME_ASSISTANT).then_some((reader.get(&PREFIX), id)),
    };
    let templates = mqtt.update_template.is_some() || mqtt.interval_template.is_some();
    let wanted = list.finish(templates || mqtt.home_assistant.is_some(), mqtt);
    plan(Area::Other, "MQTT", wanted, if_built_with!("mqtt", broker::destination))
}
