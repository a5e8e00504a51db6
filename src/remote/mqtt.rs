//! What publishing to an MQTT broker and subscribing to one share.

use std::sync::Arc;

use rumqttc::{Broker, MqttOptions, TlsConfiguration, Transport};

use super::{Login, Trust, tls};
use crate::error::{Context, Result};

const KEEP_ALIVE_SECONDS: u16 = 60;

pub fn options(login: &Login, trust: Option<&Trust>) -> Result<MqttOptions> {
    let id = format!("webtag{:08x}", getrandom::u32().context("making a client name")?);
    let mut options = MqttOptions::new(id, Broker::tcp(&login.host, login.port));
    options.set_keep_alive(KEEP_ALIVE_SECONDS);
    if !login.user.is_empty() {
        options.set_credentials(&login.user, login.password.expose().to_owned());
    }
    if let Some(trust) = trust {
        let secure = TlsConfiguration::Rustls(Arc::new(tls::config(trust)?));
        options.set_transport(Transport::tls_with_config(secure));
    }
    Ok(options)
}
