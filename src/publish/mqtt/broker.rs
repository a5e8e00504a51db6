//! Publishing to the broker, by MQTT 3.1.1.

use std::collections::BTreeSet;
use std::time::Duration;

use rumqttc::{Client, Connection, ConnectionError, Event, LastWill, Packet, PublishOptions, QoS};
use serde_json::{Map, Value};

use super::discovery::{self, HomeAssistant};
use super::{Mqtt, topics};
use crate::config::Settings;
use crate::error::Result;
use crate::publish::destination::{Destination, Outcome, Sender};
use crate::publish::schedule::Moment;
use crate::publish::{Fault, Shared, net};
use crate::remote;
use crate::store::outbox::{Keep, Message};
use crate::weather::{Sensor, Snapshot};

/// The largest payload, in bytes.
const PAYLOAD_LIMIT: usize = 256 << 10;

pub(super) fn destination(own: &Mqtt, settings: &Settings, _: &Shared) -> Result<Destination> {
    let (mut topics, mut flaws) = (Vec::new(), Vec::new());
    for (path, timed) in [(&own.update_template, false), (&own.interval_template, true)] {
        for topic in path.iter().flat_map(|path| topics::load(path, timed, settings)) {
            topic
                .map(|topic| topics.push(topic))
                .unwrap_or_else(|flaw| flaws.push(flaw.to_string()));
        }
    }
    let home = own.home_assistant.clone().map(|(prefix, id)| HomeAssistant { prefix, id });
    let state_topic = home.as_ref().map(HomeAssistant::state_topic);
    let maker = move |moment: &Moment| {
        let state = |topic| {
            topics::message(Keep::Passing, topic, &discovery::state(moment.snapshot), false)
        };
        let state = state_topic.as_deref().filter(|_| moment.has_new_reading()).map(state);
        topics.iter_mut().filter_map(|topic| topic.due(moment)).chain(state).collect()
    };
    let sender = Publisher { own: own.clone(), home, session: None };
    Ok(Destination { flaws, ..Destination::new(maker, sender, &[&own.login.password]) })
}

struct Publisher {
    own: Mqtt,
    home: Option<HomeAssistant>,
    session: Option<Session>,
}

struct Session {
    client: Client,
    connection: Connection,
    /// A broker may have lost what it retained, so each connection announces the sensors anew.
    announced: BTreeSet<Sensor>,
}

impl Session {
    /// With `home`, the broker tells it when the connection ends, however that happens.
    fn open(own: &Mqtt, home: Option<&HomeAssistant>) -> Result<Self, Fault> {
        let login = &own.login;
        let mut options = remote::mqtt::options(login, own.tls.as_ref())?;
        options.set_max_packet_size(4096, PAYLOAD_LIMIT + 4096);
        if let Some(home) = home {
            options.set_last_will(LastWill::new(
                home.status_topic(),
                "offline",
                QoS::AtLeastOnce,
                true,
            ));
        }
        let (client, connection) = Client::builder(options).try_build().map_err(Fault::down)?;
        let mut session = Self { client, connection, announced: BTreeSet::new() };
        let accepted = session.wait_for(|packet| matches!(packet, Packet::ConnAck(_)));
        accepted.map_err(|fault| fault.during(format_args!("{}:{}", login.host, login.port)))?;
        if let Some(home) = home {
            session.publish(&home.status_topic(), "online", true)?;
        }
        Ok(session)
    }

    /// Returns once the broker has it.
    fn publish(&mut self, topic: &str, payload: &str, retain: bool) -> Result<(), Fault> {
        if payload.len() > PAYLOAD_LIMIT {
            return Err(Fault::refused(format_args!(
                "it is larger than {} KiB",
                PAYLOAD_LIMIT >> 10
            )));
        }
        let options = PublishOptions::at_least_once().retain(retain);
        self.client.try_publish(topic, payload.to_owned(), options).map_err(Fault::refused)?;
        self.wait_for(|packet| matches!(packet, Packet::PubAck(_)))
    }

    fn wait_for(&mut self, wanted: impl Fn(&Packet) -> bool) -> Result<(), Fault> {
        // Our own packets and pings come between, but no more than a few.
        for _ in 0..16 {
            match self.connection.recv_timeout(remote::TIMEOUT).map_err(|_| net::silent())? {
                Ok(Event::Incoming(packet)) if wanted(&packet) => return Ok(()),
                Ok(_) => {}
                Err(ConnectionError::ConnectionRefused(code)) => {
                    return Err(Fault::down(format_args!(
                        "the broker said {code:?}; check Username and Password"
                    )));
                }
                Err(cause) => return Err(Fault::down(cause)),
            }
        }
        Err(net::silent())
    }
}

impl Sender for Publisher {
    fn send(&mut self, message: &Message, snapshot: &Snapshot) -> Result<Outcome, Fault> {
        let (retain, payload) = message.body.split_at_checked(1).unwrap_or_default();
        let home = self.home.as_ref().filter(|home| home.state_topic() == message.subject);
        let open = || Session::open(&self.own, self.home.as_ref());
        net::reusing(&mut self.session, open, |session| {
            if let Some(home) = home {
                let state: Map<String, Value> = serde_json::from_str(payload).unwrap_or_default();
                for sensor in state.keys().filter_map(|name| Sensor::named(name)) {
                    if session.announced.insert(sensor) {
                        let (topic, config) = home.announcement(sensor, &snapshot.settings);
                        session.publish(&topic, &config, true)?;
                    }
                }
            }
            session.publish(&message.subject, payload, retain == "1")
        })?;
        Ok(Outcome::Sent)
    }

    fn test(&mut self, _: &Snapshot) -> Result<String, Fault> {
        Session::open(&self.own, None).map(|_| "the broker let us in".to_owned())
    }

    /// Lets the connection send its pings.
    fn idle(&mut self) {
        self.session.take_if(|session| {
            let poll = || session.connection.recv_timeout(Duration::from_millis(20)).ok();
            std::iter::from_fn(poll).take(16).any(|event| event.is_err())
        });
    }
}
