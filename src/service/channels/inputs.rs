//! Where records come from: TCP clients and a serial line.

use std::io::{self, ErrorKind, Read};
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use tokio::io::AsyncReadExt;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Semaphore, watch};
use tokio::time::{sleep, timeout};

use super::Shared;
use crate::channel::Framer;
use crate::error::{Context, Result};
use crate::hub::{Area, Hub, Stop};
use crate::server::Server;

pub(super) const PORT: &str = "channel port";
const PAGES: &str = "channel pages";
pub(super) const SERIAL: &str = "channel serial line";

/// Clients at once. One more is refused, so that none of the others is lost.
const CLIENT_LIMIT: usize = 256;
/// Bytes that a client may send without a good record among them.
const JUNK_LIMIT: usize = 64 << 10;
/// A pause of this long ends a packet.
const NETWORK_GAP: Duration = Duration::from_secs(2);
const SERIAL_GAP: Duration = Duration::from_millis(250);
/// The wait before a port that could not be opened is tried again.
const RETRY: Duration = Duration::from_secs(2);

/// Listens until `closed` is.
pub(super) fn sockets(hub: &Hub, shared: &Shared, mut closed: watch::Receiver<()>) -> Result<()> {
    let settings = &hub.settings().channels;
    let address = |port| SocketAddr::new(settings.bind, port);
    let mut builder = tokio::runtime::Builder::new_current_thread();
    let runtime = builder.enable_all().max_blocking_threads(2).build().context(PORT)?;
    if let Some(port) = settings.listen_port {
        runtime.spawn(listen(address(port), hub.clone(), shared.clone()));
    }
    if let Some(port) = settings.http_port {
        runtime.spawn(serve_pages(address(port), hub.clone()));
    }
    let _ = runtime.block_on(closed.changed());
    Ok(())
}

async fn serve_pages(address: SocketAddr, hub: Hub) {
    loop {
        let bound = Server::bind(address);
        hub.health.report(Area::Channel, PAGES, &bound);
        if let Ok(server) = bound {
            let Err(cause) = server.serve_channels(hub.clone()).await;
            hub.health.failed(Area::Channel, PAGES, cause);
        }
        sleep(RETRY).await;
    }
}

async fn listen(address: SocketAddr, hub: Hub, shared: Shared) {
    let listener = loop {
        match TcpListener::bind(address).await {
            Ok(listener) => break listener,
            Err(cause) => {
                let advice = "stop DataGS if it is running, or change [DataGS] ListenPort";
                let cause = format!("cannot listen on {address}: {cause}; {advice}");
                hub.health.failed(Area::Channel, PORT, cause);
            }
        }
        sleep(RETRY).await;
    };
    hub.health.succeeded(Area::Channel, PORT);
    tracing::info!("taking channels on {}", listener.local_addr().unwrap_or(address));
    let idle = Duration::from_secs(hub.settings().channels.idle_seconds.into());
    let places = Arc::new(Semaphore::new(CLIENT_LIMIT));
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            // Out of file handles, most likely.
            sleep(SERIAL_GAP).await;
            continue;
        };
        let Ok(place) = Arc::clone(&places).try_acquire_owned() else {
            hub.health.count(Area::Channel, PORT, "clients refused");
            continue;
        };
        let shared = shared.clone();
        tokio::spawn(async move {
            read_client(stream, &shared, idle).await;
            drop(place);
        });
    }
}

async fn read_client(mut stream: TcpStream, shared: &Shared, idle: Duration) {
    let (mut framer, mut buffer) = (Framer::default(), [0; 2048]);
    let mut is_first = true;
    while framer.wasted() <= JUNK_LIMIT {
        let unfinished = framer.is_inside_packet();
        match timeout(if unfinished { NETWORK_GAP } else { idle }, stream.read(&mut buffer)).await {
            Ok(Ok(length)) if std::mem::take(&mut is_first) && is_http(&buffer[..length]) => break,
            Ok(Ok(length @ 1..)) => framer.push(&buffer[..length], &mut *shared.lock()),
            Err(_) if unfinished => framer.pause(&mut *shared.lock()),
            _ => break,
        }
    }
    framer.pause(&mut *shared.lock());
}

/// Any site's page can have the owner's browser post to this port, with records as the body.
fn is_http(start: &[u8]) -> bool {
    ["GET /", "HEAD /", "OPTIONS /", "POST /"].iter().any(|line| start.starts_with(line.as_bytes()))
}

/// Reads the line until a stop, opening it again whenever it fails.
pub(super) fn serial(hub: &Hub, shared: &Shared, stop: &Stop) {
    let settings = &hub.settings().channels;
    let name = settings.serial_port.as_deref().unwrap_or_default();
    let read = || -> io::Result<()> {
        let mut port = serialport::new(name, settings.serial_speed).timeout(SERIAL_GAP).open()?;
        hub.health.succeeded(Area::Channel, SERIAL);
        tracing::info!("taking channels from {name}");
        let (mut framer, mut buffer) = (Framer::packets_only(), [0; 1024]);
        while !stop.requested() {
            match port.read(&mut buffer) {
                Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
                Ok(length) => framer.push(&buffer[..length], &mut *shared.lock()),
                Err(cause) if cause.kind() == ErrorKind::TimedOut => {
                    framer.pause(&mut *shared.lock())
                }
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                Err(cause) => return Err(cause),
            }
        }
        Ok(())
    };
    while let Err(cause) = read() {
        let advice = "check the cable, [DataGS] SerialPort, and that this user is in `dialout`";
        hub.health.failed(Area::Channel, SERIAL, format_args!("{name}: {cause}; {advice}"));
        if !stop.sleep(RETRY) {
            break;
        }
    }
}
