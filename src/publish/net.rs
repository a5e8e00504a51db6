//! Connections: opened with time-outs, and kept between messages.

use std::io;
use std::net::TcpStream;

use super::Fault;
use crate::remote;

pub fn connect(host: &str, port: u16) -> Result<TcpStream, Fault> {
    remote::connect((host, port), remote::TIMEOUT)
        .map_err(|cause| Fault::down(format_args!("cannot reach {host}:{port}: {cause}")))
}

/// An error from a socket, in words that fit: Unix calls a time-out "temporarily unavailable".
pub fn lost(cause: io::Error) -> Fault {
    match cause.kind() {
        io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut => silent(),
        _ => Fault::down(format_args!("the connection failed: {cause}")),
    }
}

pub fn silent() -> Fault {
    remote::silent().into()
}

/// Does `work` on the connection in `kept`, opening one if there is none. Servers close idle
/// connections without a word, so work that fails on an old one is done again on a new one.
pub fn reusing<C, T>(
    kept: &mut Option<C>,
    open: impl FnOnce() -> Result<C, Fault>,
    mut work: impl FnMut(&mut C) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let mut attempt = |mut connection: C, kept: &mut Option<C>| {
        let outcome = work(&mut connection);
        if !matches!(outcome, Err(Fault::Down(_))) {
            *kept = Some(connection);
        }
        outcome
    };
    match kept.take().map(|old| attempt(old, kept)) {
        None | Some(Err(Fault::Down(_))) => attempt(open()?, kept),
        Some(outcome) => outcome,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_connection_is_kept_until_it_fails_and_then_replaced_at_once() {
        let work = |number: &mut u8| if *number == 1 { Err(silent()) } else { Ok(*number) };
        let mut kept = Some(1);
        assert_eq!(reusing(&mut kept, || Ok(2), work), Ok(2));
        assert_eq!(reusing(&mut kept, || Ok(3), work), Ok(2));
        kept = None;
        assert_eq!((reusing(&mut kept, || Ok(1), work), kept), (Err(silent()), None));
    }
}
