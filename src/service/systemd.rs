//! Tells systemd that the service has started and is alive, by the protocol in sd_notify(3).

use std::time::{Duration, Instant};

/// How often the watchdog is fed, if it asks for no more than that.
const USUAL_PACE: Duration = Duration::from_secs(10);

/// Does nothing unless systemd has named its socket.
pub struct Systemd {
    socket: Option<std::ffi::OsString>,
    pace: Duration,
    fed: Option<Instant>,
}

impl Systemd {
    pub fn find() -> Self {
        let limit = std::env::var("WATCHDOG_USEC").ok().and_then(|text| text.parse().ok());
        let pace = limit.map_or(USUAL_PACE, |it| USUAL_PACE.min(Duration::from_micros(it) / 4));
        Self { socket: std::env::var_os("NOTIFY_SOCKET"), pace, fed: None }
    }

    /// Only the thread that records calls this, so that a restart follows if it hangs.
    pub fn alive(&mut self) {
        if self.fed.is_none() {
            self.tell("READY=1");
        }
        if self.fed.is_none_or(|fed| fed.elapsed() >= self.pace) {
            self.fed = Some(Instant::now());
            self.tell("WATCHDOG=1");
        }
    }

    pub fn stopping(&self) {
        self.tell("STOPPING=1");
    }

    fn tell(&self, message: &str) {
        if let Some(Err(cause)) = self.socket.as_ref().map(|name| send(name, message)) {
            tracing::debug!("telling systemd {message}: {cause}");
        }
    }
}

#[cfg(target_os = "linux")]
fn send(name: &std::ffi::OsStr, message: &str) -> std::io::Result<()> {
    use std::os::linux::net::SocketAddrExt;
    use std::os::unix::net::{SocketAddr, UnixDatagram};
    let address = match name.as_encoded_bytes().strip_prefix(b"@") {
        Some(name) => SocketAddr::from_abstract_name(name)?,
        None => SocketAddr::from_pathname(name)?,
    };
    let socket = UnixDatagram::unbound()?;
    socket.set_nonblocking(true)?;
    socket.send_to_addr(message.as_bytes(), &address).map(drop)
}

#[cfg(not(target_os = "linux"))]
fn send(_name: &std::ffi::OsStr, _message: &str) -> std::io::Result<()> {
    Ok(())
}
