//! Reaching other people's servers: what publishing to them and importing from them share.

mod account;
#[cfg(any(feature = "mysql", feature = "postgres"))]
pub mod address;
#[cfg(feature = "mqtt")]
pub mod mqtt;
#[cfg(feature = "mysql")]
pub mod mysql;
#[cfg(feature = "postgres")]
pub mod postgres;
pub mod tls;

use std::io;
use std::net::{TcpStream, ToSocketAddrs};
use std::time::Duration;

pub use account::{Database, Login, Security, Trust};

use crate::error::Error;

/// The longest that a server may take to accept a connection.
pub const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// The longest that a server may stay silent when it owes an answer.
pub const TIMEOUT: Duration = Duration::from_secs(30);

/// Connects to the first of a host's addresses that answers. No step waits longer than `patience`.
pub fn connect(host: impl ToSocketAddrs, patience: Duration) -> io::Result<TcpStream> {
    let mut outcome = Err(io::ErrorKind::AddrNotAvailable.into());
    for address in host.to_socket_addrs()? {
        let attempt = |_| TcpStream::connect_timeout(&address, patience.min(CONNECT_TIMEOUT));
        outcome = outcome.or_else(attempt);
    }
    let stream = outcome?;
    stream.set_nodelay(true)?;
    limit(&stream, patience).map(|()| stream)
}

pub fn limit(stream: &TcpStream, patience: Duration) -> io::Result<()> {
    stream.set_read_timeout(Some(patience))?;
    stream.set_write_timeout(Some(patience))
}

pub fn silent() -> Error {
    Error::new(format_args!("the server did not answer in {} s", TIMEOUT.as_secs()))
}

#[cfg(not(all(
    feature = "sftp",
    feature = "mqtt",
    feature = "mysql",
    feature = "postgres",
    feature = "email"
)))]
pub fn left_out<T>(feature: &str) -> crate::error::Result<T> {
    Err(Error::new(format_args!(
        "this webtag was built without the `{feature}` feature, which is needed for that"
    )))
}
