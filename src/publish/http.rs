//! GET requests, for the weather networks and the owner's own calls.

use std::fmt::Display;
use std::io::Read;

use ureq::http::Uri;
use ureq::tls::TlsConfig;
use ureq::{Agent, ProxyProtocol};

use super::checklist::Checklist;
use super::plan::Wanted;
use super::{Fault, net};
use crate::config::{Reader, Secret, Settings, settings};
use crate::error::{Error, Result};
use crate::remote::{self, Login, tls};
use crate::template::Encoding;

settings! {
    pub SETTINGS;
    ["Proxies", Publishing, "HTTP proxy"]
    /// A proxy through which the weather networks, apart from CWOP, and your own calls are reached.
    /// It must allow CONNECT.
    HOST: String = "HTTPProxyName", "Proxy", text();
    /// The port on which the proxy listens.
    PORT: u16 = "HTTPProxyPort", "Port", whole(1, 65_535).default("80").unset(|it| it == 0.0);
    /// The user name, if the proxy asks for one.
    USER: Secret = "HTTPProxyUser", "User name", secret().encrypted();
    /// The password that goes with that user name.
    PASSWORD: Secret = "HTTPProxyPassword", "Password", secret().encrypted();
}

pub fn proxy(reader: &Reader) -> Wanted<Login> {
    let mut list = Checklist::new(reader, "Proxies");
    let proxy = list.login(reader.get(&HOST), reader.get(&PORT), [USER, PASSWORD]);
    list.finish(!proxy.host.is_empty(), proxy)
}

/// Bytes of an answer that are read. The networks answer in a line.
const ANSWER_LIMIT: u64 = 8 << 10;

/// Text that stays one value wherever it is put in a URL.
pub fn encode(text: &str) -> String {
    let mut encoded = String::new();
    Encoding::Url.push(&mut encoded, text);
    encoded
}

pub struct Answer {
    pub status: u16,
    pub body: String,
}

impl Answer {
    /// A failure, of the kind that says whether the same request might succeed later.
    pub fn fault(&self, cause: impl Display) -> Fault {
        let cause = format!("the server said {} {cause}", self.status);
        if matches!(self.status, 408 | 429 | 500..) {
            Fault::Down(cause)
        } else {
            Fault::Refused(cause)
        }
    }
}

pub struct Client(Agent);

impl Client {
    pub fn new(settings: &Settings) -> Result<Self> {
        let proxy = proxy(&settings.reader()).transpose()?.map(|login| {
            let mut proxy =
                ureq::Proxy::builder(ProxyProtocol::Http).host(&login.host).port(login.port);
            if !login.user.is_empty() {
                proxy = proxy.username(&login.user).password(login.password.expose());
            }
            proxy.build().map_err(|_| Error::new("[Proxies] does not describe a proxy"))
        });
        let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(tls::provider());
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .proxy(proxy.transpose()?)
            .user_agent(concat!("webtag/", env!("CARGO_PKG_VERSION")))
            .http_status_as_error(false)
            .timeout_connect(Some(remote::CONNECT_TIMEOUT))
            .timeout_global(Some(remote::TIMEOUT))
            // The defaults are 128 KiB each, for every destination.
            .input_buffer_size(32 << 10)
            .output_buffer_size(32 << 10)
            .max_response_header_size(32 << 10);
        Ok(Self(config.build().into()))
    }

    /// No error repeats any of the URL but its host.
    pub fn get(&self, url: &str, bearer: Option<&str>) -> Result<Answer, Fault> {
        let (host, _) = address(url)?;
        let mut request = self.0.get(url);
        if let Some(token) = bearer {
            request = request.header("Authorization", format!("Bearer {token}"));
        }
        let mut response = request.call().map_err(|cause| match cause {
            ureq::Error::BadUri(_) | ureq::Error::Http(_) => not_a_url(),
            ureq::Error::Timeout(_) => Fault::down(format_args!("{host} did not answer in time")),
            ureq::Error::Io(cause) => Fault::down(format_args!("cannot reach {host}: {cause}")),
            _ => Fault::down(format_args!("cannot reach {host}: {cause}")),
        })?;
        let mut body = Vec::new();
        // The status has come, so the request was taken, whatever becomes of the rest.
        let _ = response.body_mut().as_reader().take(ANSWER_LIMIT).read_to_end(&mut body);
        Ok(Answer {
            status: response.status().as_u16(),
            body: String::from_utf8_lossy(&body).into(),
        })
    }
}

/// The host and port of a URL.
pub fn address(url: &str) -> Result<(String, u16), Fault> {
    let uri: Uri = url.parse().map_err(|_| not_a_url())?;
    let usual_port = match uri.scheme_str() {
        Some("http") => 80,
        Some("https") => 443,
        _ => return Err(not_a_url()),
    };
    let host = uri.host().ok_or_else(not_a_url)?.trim_matches(['[', ']']);
    Ok((host.to_owned(), uri.port_u16().unwrap_or(usual_port)))
}

fn not_a_url() -> Fault {
    Fault::refused("the address is not an http:// or https:// URL")
}

/// Connects to a URL's server, or to the proxy, without asking it anything.
pub fn reach(url: &str, settings: &Settings) -> Result<String, Fault> {
    let (host, port) = match proxy(&settings.reader()) {
        Some(Ok(proxy)) => (proxy.host, proxy.port),
        _ => address(url)?,
    };
    net::connect(&host, port).map(|_| format!("reached {host}:{port}"))
}

pub fn proxy_password(settings: &Settings) -> Secret {
    proxy(&settings.reader()).and_then(Result::ok).unwrap_or_default().password
}
