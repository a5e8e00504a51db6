//! Addresses and sockets, as the drivers need them.

use std::fmt;
use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, SocketAddr, TcpStream, UdpSocket};
use std::time::Duration;

use socket2::{Domain, Socket, Type};

use crate::config::{Reader, Setting};
use crate::error::{Error, Result};
use crate::remote;

/// How long a device on the owner's network may take to answer.
pub const TIMEOUT: Duration = Duration::from_secs(5);
/// Bytes in a datagram.
pub const DATAGRAM_LIMIT: usize = 8 << 10;

/// What a setting for an [`Address`] must be like.
pub const ADDRESS: &str = "an address like 192.168.1.20 or name:port";

/// A host name or IPv4 address, and a port.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Address {
    pub host: String,
    pub port: u16,
}

impl Address {
    /// Reads `host` or `host:port`. Cumulus saves 0.0.0.0 for an address that was never set.
    pub fn read(reader: &Reader, setting: &Setting<String>, usual_port: u16) -> Option<Self> {
        let address = reader.parsed(setting, |text| Self::parse(text, usual_port));
        address.filter(|address| address.host != "0.0.0.0")
    }

    fn parse(text: &str, usual_port: u16) -> Option<Self> {
        let text = text.strip_prefix("http://").unwrap_or(text).trim_end_matches('/');
        let (host, port) = match text.split_once(':') {
            Some((host, port)) => (host, port.parse().ok()?),
            None => (text, usual_port),
        };
        let plain = |letter: char| letter.is_ascii_alphanumeric() || "-._".contains(letter);
        ((1..=253).contains(&host.len()) && host.chars().all(plain))
            .then(|| Self { host: host.to_owned(), port })
    }

    pub fn connect(&self) -> io::Result<TcpStream> {
        remote::connect((self.host.as_str(), self.port), TIMEOUT)
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.host, self.port)
    }
}

/// A socket for broadcasts, which other programs may hear too. A read gives up after a while, so
/// that the driver notices a stop.
pub fn listen(interface: Ipv4Addr, port: u16) -> Result<UdpSocket> {
    let bind = || {
        let socket = Socket::new(Domain::IPV4, Type::DGRAM, None)?;
        socket.set_reuse_address(true)?;
        socket.set_read_timeout(Some(Duration::from_secs(1)))?;
        socket.bind(&SocketAddr::from((interface, port)).into())?;
        io::Result::Ok(socket.into())
    };
    bind().map_err(|cause| {
        Error::new(format_args!(
            "cannot listen on UDP {interface}:{port}: {cause}; stop Cumulus if it is running, \
             and check [Station] ListenAddress"
        ))
    })
}

/// Whether a read only ran out of time, or was interrupted by a signal.
pub fn is_timeout(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted)
}
