//! Addresses and sockets, as the drivers need them.

use std::fmt;
use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpStream, UdpSocket};
use std::time::{Duration, Instant};

use socket2::{Domain, Socket, Type};

use crate::config::{Reader, Setting};
use crate::error::{Error, Result};
use crate::remote;

/// How long a device on the owner's network may take to answer.
pub const TIMEOUT: Duration = Duration::from_secs(5);
/// How long a search waits for answers, and how many devices it takes note of.
pub const SEARCH_TIME: Duration = Duration::from_secs(2);
const FOUND_LIMIT: usize = 32;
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

    pub fn parse(text: &str, usual_port: u16) -> Option<Self> {
        let text = text.strip_prefix("http://").unwrap_or(text).trim_end_matches('/');
        let (host, port) = match text.split_once(':') {
            Some((host, port)) => (host, port.parse().ok()?),
            None => (text, usual_port),
        };
        let plain = |letter: char| letter.is_ascii_alphanumeric() || "-._".contains(letter);
        ((1..=253).contains(&host.len()) && host.chars().all(plain))
            .then(|| Self { host: host.to_owned(), port })
    }

    /// As an owner would write it, where this port is the usual one.
    pub fn written(&self, usual_port: u16) -> String {
        if self.port == usual_port { self.host.clone() } else { self.to_string() }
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

/// A socket from which to ask every device on a network.
pub fn asking(interface: Ipv4Addr) -> io::Result<UdpSocket> {
    let socket = UdpSocket::bind((interface, 0))?;
    socket.set_broadcast(true).map(|()| socket)
}

/// The different things that datagrams say within some time. A question may be lost, so it is
/// asked again half-way.
pub fn gather<T: PartialEq>(
    socket: &UdpSocket,
    time: Duration,
    ask: impl Fn() -> io::Result<()>,
    decode: impl Fn(&[u8], IpAddr) -> Option<T>,
) -> io::Result<Vec<T>> {
    socket.set_read_timeout(Some(Duration::from_millis(100)))?;
    let (mut buffer, mut all) = ([0; DATAGRAM_LIMIT], Vec::new());
    for _ in 0..2 {
        ask()?;
        let started = Instant::now();
        while started.elapsed() < time / 2 && all.len() < FOUND_LIMIT {
            let heard = socket.recv_from(&mut buffer).ok();
            let said = heard.and_then(|(count, sender)| decode(&buffer[..count], sender.ip()));
            all.extend(said.filter(|new| !all.contains(new)));
        }
    }
    Ok(all)
}

/// A name that a device gave itself, made safe to show and to save.
pub fn plain(name: &str) -> String {
    let is_plain = |letter: &char| letter.is_ascii_alphanumeric() || " -._".contains(*letter);
    name.chars().filter(is_plain).take(64).collect::<String>().trim().to_owned()
}

/// Whether a read only ran out of time, or was interrupted by a signal.
pub fn is_timeout(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted)
}
