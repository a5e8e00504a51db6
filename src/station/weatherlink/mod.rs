//! Davis's network devices, the WeatherLink Live and the AirLink, by their local HTTP interface.

pub(super) mod airlink;
pub(super) mod conditions;
pub(super) mod live;
pub(super) mod transmitters;

use serde_json::Value;
use ureq::Agent;

use super::net::{self, Address};
use crate::error::{Error, Result};

/// Bytes in an answer. One for eight transmitters has about 10,000.
const ANSWER_LIMIT: u64 = 256 << 10;

struct Device {
    agent: Agent,
    address: Address,
    /// The setting that holds the address, for messages.
    setting: &'static str,
}

impl Device {
    fn new(address: Option<&Address>, setting: &'static str) -> Result<Self> {
        let unset = || Error::new(format_args!("set {setting} to the device's address"));
        let config = Agent::config_builder()
            .proxy(None)
            .max_redirects(0)
            // The device serves one client at a time, so its connection is not kept.
            .max_idle_connections(0)
            .timeout_global(Some(net::TIMEOUT))
            .input_buffer_size(16 << 10)
            .output_buffer_size(4 << 10)
            .max_response_header_size(8 << 10);
        Ok(Self {
            agent: config.build().into(),
            address: address.ok_or_else(unset)?.clone(),
            setting,
        })
    }

    fn get(&self, path: &str) -> Result<Vec<u8>> {
        let Self { agent, address, setting } = self;
        let answer = agent.get(format!("http://{address}{path}")).call();
        answer
            .and_then(|mut answer| {
                answer.body_mut().with_config().limit(ANSWER_LIMIT).read_to_vec()
            })
            .map_err(|cause| {
                Error::new(format_args!("cannot read {address}: {cause}; check {setting}"))
            })
    }
}

/// What a message says. An HTTP answer wraps it in `data`, and a broadcast does not.
fn payload(bytes: &[u8]) -> Option<Value> {
    let mut message: Value = serde_json::from_slice(bytes).ok()?;
    Some(message.get_mut("data").map(Value::take).unwrap_or(message))
}
