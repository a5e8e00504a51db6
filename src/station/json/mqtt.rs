//! JSON documents that another program publishes to a topic of an MQTT broker.

#![cfg_attr(not(feature = "mqtt"), allow(dead_code))]

use std::path::PathBuf;

use super::Source;
use crate::config::{Reader, Secret, Setting, settings};
use crate::error::Result;
use crate::remote::{Login, Trust};
use crate::station::driver::Driver;
use crate::station::outlet::Outlet;

settings! {
    pub SETTINGS;
    ["", Station, "", when("", "ConnectionType", &["2"])]
    /// The name or address of the MQTT broker.
    HOST: String = "MqttServer", "Broker", text();
    /// The port on which the broker listens.
    PORT: u16 = "MqttServerPort", "Broker's port", whole(1, 65_535).default("1883");
    /// The topic that the other program publishes its readings to.
    TOPIC: String = "MqttTopic", "Topic", text();
    /// Encrypt the connection to the broker.
    TLS: bool = "MqttUseTls", "Use TLS", switch(false);
    /// A PEM file of your own certificate authority, or of the broker's certificate.
    CERTIFICATE: PathBuf = "MqttCertificateFile", "Certificate to trust", path();
    /// The user name, if the broker asks for one.
    USER: Secret = "MqttUsername", "User name", secret();
    /// The password that goes with that user name.
    PASSWORD: Secret = "MqttPassword", "Password", secret();
}

pub struct Subscriber {
    source: Source,
    login: Login,
    tls: Option<Trust>,
    topic: String,
}

impl Subscriber {
    /// The reader is within the source's section.
    pub(super) fn read(reader: &Reader, source: Source) -> Self {
        // MX encrypts these for the first station only. A plain one is read either way.
        let [user, password] =
            [USER, PASSWORD].map(|it| reader.get(&Setting::<Secret>::new(it.row.encrypted())));
        let login = Login {
            host: reader.get(&HOST),
            port: reader.get(&PORT),
            user: user.expose().to_owned(),
            password,
        };
        let tls =
            reader.get(&TLS).then_some(Trust { file: reader.given(&CERTIFICATE), anything: false });
        Self { source, login, tls, topic: reader.get(&TOPIC) }
    }
}

#[cfg(not(feature = "mqtt"))]
impl Driver for Subscriber {
    fn run(&mut self, _: &mut Outlet) -> Result<()> {
        crate::remote::left_out("mqtt")
    }
}

#[cfg(feature = "mqtt")]
impl Driver for Subscriber {
    fn run(&mut self, outlet: &mut Outlet) -> Result<()> {
        use std::time::{Duration, Instant};

        use rumqttc::{Client, ConnectionError, Event, Packet, QoS, SubscribeReasonCode};

        use crate::error::{Context, Error};
        use crate::remote::{self, mqtt};

        outlet.caught_up();
        let (section, Login { host, port, .. }) = (self.source.section, &self.login);
        let fault = |cause: &dyn std::fmt::Display| {
            Error::new(format_args!("the broker at {host}:{port}: {cause}"))
        };
        if host.is_empty() || self.topic.is_empty() {
            return Err(Error::new(format_args!("set [{section}] MqttServer and MqttTopic")));
        }
        let mut options = mqtt::options(&self.login, self.tls.as_ref())?;
        options.set_max_packet_size(super::FILE_LIMIT as usize, 4096);
        let (client, mut connection) = Client::builder(options).try_build().context("MQTT")?;
        client
            .try_subscribe(&self.topic, QoS::AtLeastOnce)
            .context(format_args!("[{section}] MqttTopic"))?;
        // Until the broker has answered, a wait that is cut short would start the connection anew.
        let (mut patience, mut heard) = (remote::TIMEOUT, Instant::now());
        while outlet.is_open() {
            match connection.recv_timeout(patience) {
                Ok(Ok(Event::Incoming(Packet::ConnAck(_)))) => patience = Duration::from_secs(1),
                Ok(Ok(Event::Incoming(Packet::SubAck(ack))))
                    if ack.return_codes.contains(&SubscribeReasonCode::Failure) =>
                {
                    return Err(fault(&format_args!(
                        "it refuses [{section}] MqttTopic to this user"
                    )));
                }
                Ok(Ok(Event::Incoming(Packet::Publish(message)))) => {
                    heard = Instant::now();
                    // A retained message may be of any age, unless it says.
                    if !message.retain
                        || memchr::memmem::find(&message.payload, b"lastupdated").is_some()
                    {
                        let reading = self.source.take(&message.payload, outlet.now());
                        self.source.deliver(reading, outlet);
                    }
                }
                Ok(Err(ConnectionError::ConnectionRefused(code))) => {
                    return Err(fault(&format_args!(
                        "it said {code:?}; check [{section}] MqttUsername and MqttPassword"
                    )));
                }
                Ok(Err(cause)) => return Err(fault(&cause)),
                Err(_) if patience == remote::TIMEOUT => return Err(fault(&remote::silent())),
                Ok(Ok(_)) | Err(_) => {}
            }
            if heard.elapsed().as_secs_f64() > super::STALE {
                heard = Instant::now();
                outlet.trouble(fault(&format_args!("nothing comes to [{section}] MqttTopic")));
            }
        }
        Ok(())
    }
}
