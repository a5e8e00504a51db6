//! HTTP requests to a device or to its maker's cloud. No error repeats any of a URL but its host.

use std::io::Read;
use std::time::Duration;

use ureq::http::{Response, Uri};
use ureq::tls::TlsConfig;
use ureq::{Agent, Body};

use super::net;
use crate::error::{Error, Result};
use crate::remote::{self, tls};

/// Bytes in a device's answer. A gateway with every sensor sends about 15,000.
const DEVICE_LIMIT: u64 = 256 << 10;
/// Bytes in a cloud's answer. A page of history has up to 3 million.
const CLOUD_LIMIT: u64 = 8 << 20;

pub struct Web {
    agent: Agent,
    limit: u64,
}

pub struct Answer {
    pub status: u16,
    pub body: Vec<u8>,
}

impl Web {
    pub fn device() -> Self {
        Self::new(net::TIMEOUT, DEVICE_LIMIT)
    }

    pub fn cloud() -> Self {
        Self::new(remote::TIMEOUT, CLOUD_LIMIT)
    }

    /// A whole answer must come within `patience`, and have no more than `limit` bytes.
    pub fn new(patience: Duration, limit: u64) -> Self {
        let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(tls::provider());
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .proxy(None)
            .user_agent(concat!("webtag/", env!("CARGO_PKG_VERSION")))
            .http_status_as_error(false)
            // A redirection would take the owner's keys to another server.
            .max_redirects(0)
            // A device serves one client at a time, so its connection is not kept.
            .max_idle_connections(0)
            .timeout_connect(Some(patience.min(remote::CONNECT_TIMEOUT)))
            .timeout_global(Some(patience))
            .input_buffer_size(32 << 10)
            .output_buffer_size(16 << 10)
            .max_response_header_size(16 << 10);
        Self { agent: config.build().into(), limit }
    }

    pub fn get(&self, url: &str) -> Result<Answer> {
        self.whole(url, self.agent.get(url).call())
    }

    pub fn get_with(&self, url: &str, (header, value): (&str, &str)) -> Result<Answer> {
        self.whole(url, self.agent.get(url).header(header, value).call())
    }

    pub fn post(&self, url: &str, content_type: &str, body: &[u8]) -> Result<Answer> {
        self.whole(url, self.agent.post(url).content_type(content_type).send(body))
    }

    /// A file that is too large to hold.
    pub fn stream(&self, url: &str) -> Result<impl Read + use<>> {
        let response = self.agent.get(url).call().map_err(|cause| failed(url, cause))?;
        match response.status().as_u16() {
            200 => Ok(response.into_body().into_with_config().limit(self.limit).reader()),
            status => Err(Error::new(format_args!("{} answered with status {status}", host(url)))),
        }
    }

    fn whole(&self, url: &str, sent: Result<Response<Body>, ureq::Error>) -> Result<Answer> {
        let read = sent.and_then(|mut response| {
            let body = response.body_mut().with_config().limit(self.limit).read_to_vec()?;
            Ok(Answer { status: response.status().as_u16(), body })
        });
        read.map_err(|cause| failed(url, cause))
    }
}

fn host(url: &str) -> String {
    let uri = url.parse::<Uri>().unwrap_or_default();
    let port = uri.port().map(|port| format!(":{port}")).unwrap_or_default();
    format!("{}{port}", uri.host().unwrap_or("the server"))
}

fn failed(url: &str, cause: ureq::Error) -> Error {
    let host = host(url);
    Error::new(match cause {
        ureq::Error::BadUri(_) | ureq::Error::Http(_) => {
            "the address is not an http:// or https:// URL, or a key has odd characters".to_owned()
        }
        ureq::Error::Timeout(_) => format!("{host} did not answer in time"),
        ureq::Error::BodyExceedsLimit(most) => {
            format!("{host} sent an answer of more than {} KiB", most >> 10)
        }
        ureq::Error::Io(cause) => format!("cannot reach {host}: {cause}"),
        _ => format!("cannot read {host}: {cause}"),
    })
}

/// A URL with a query. `base` may end in a slash.
pub fn url(base: &str, path: &str, query: &[(&str, &str)]) -> String {
    let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(query).finish();
    format!("{}/{path}?{query}", base.trim_end_matches('/'))
}
