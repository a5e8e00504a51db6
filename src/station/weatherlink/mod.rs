//! Davis's network devices, the WeatherLink Live and the AirLink, by their local HTTP interface.

pub(super) mod airlink;
pub(super) mod cloud;
pub(super) mod cloud_data;
pub(super) mod conditions;
pub(super) mod device;
pub(super) mod health;
pub(super) mod live;
pub(super) mod transmitters;

use serde_json::Value;

/// What a message says. An HTTP answer wraps it in `data`, and a broadcast does not.
fn payload(bytes: &[u8]) -> Option<Value> {
    let mut message: Value = serde_json::from_slice(bytes).ok()?;
    Some(message.get_mut("data").map(Value::take).unwrap_or(message))
}
