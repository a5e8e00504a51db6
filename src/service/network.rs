//! The thread that serves HTTP and hears signals.

use std::net::{Ipv4Addr, SocketAddr, UdpSocket};
use std::thread;
use std::time::Duration;

use super::{lock, threads};
use crate::config::Settings;
use crate::error::{Context, Result};
use crate::hub::{Area, Event, Hub, Stop};
use crate::server::Server;

/// Threads for reading files and for slow requests.
const WORKERS: usize = 4;
/// How long a stop may take. systemd and Windows kill a service that takes much longer.
const LONGEST_STOP: Duration = Duration::from_secs(45);

fn wanted(settings: &Settings) -> SocketAddr {
    SocketAddr::new(settings.server.bind, settings.server.port)
}

/// Where other devices reach a server. For one that listens everywhere, that is this computer's
/// address on the network of its default route.
pub fn for_others(address: SocketAddr) -> SocketAddr {
    let routed = || {
        let socket = UdpSocket::bind((Ipv4Addr::UNSPECIFIED, 0)).ok()?;
        // This only looks the route up, to an address that is kept for examples. Nothing is sent.
        socket.connect((Ipv4Addr::new(192, 0, 2, 1), 9)).ok()?;
        Some(SocketAddr::new(socket.local_addr().ok()?.ip(), address.port()))
    };
    address.ip().is_unspecified().then(routed).flatten().unwrap_or(lock::reachable(address))
}

/// Takes the port, so that a clash is known before anything else starts.
pub fn bind(settings: &Settings) -> Result<Server> {
    Server::bind(wanted(settings))
}

/// Signals are heard from when this returns.
pub fn start(server: Server, hub: &Hub) -> Result<()> {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    let runtime = builder.enable_all().max_blocking_threads(WORKERS).build().context("HTTP")?;
    runtime.block_on(async { hear_signals(hub) }).context("signals")?;
    let hub = hub.clone();
    let (address, mut first) = (server.address, Some(server));
    let run = move || {
        threads::supervise(&hub.health, "HTTP server", &Stop::default(), || {
            let again = || Server::bind(wanted(&hub.settings())).or_else(|_| Server::bind(address));
            let served = first.take().map_or_else(again, Ok);
            runtime.block_on(async {
                // Signals are heard only in here, so it is entered even with no port to serve.
                tokio::time::sleep(Duration::from_millis(1)).await;
                serve(served?, hub.clone()).await
            })
        });
    };
    thread::Builder::new().name("http".into()).spawn(run).map(drop).context("HTTP")
}

/// Serves, and moves when the settings name another address. It ends only on a fault.
async fn serve(mut server: Server, hub: Hub) -> Result<()> {
    let mut snapshots = hub.subscribe();
    let mut asked = wanted(&hub.settings());
    loop {
        let address = server.address;
        lock::announce(&hub.settings().folder, address);
        tracing::info!("serving http://{}/", lock::reachable(address));
        tracing::info!("the dashboard is at http://{}/admin", for_others(address));
        tokio::select! {
            Err(cause) = server.serve(hub.clone()) => return Err(cause).context("HTTP"),
            _ = snapshots.wait_for(|latest| wanted(&latest.settings) != asked) => {}
        }
        asked = wanted(&hub.settings());
        let moved = Server::bind(asked);
        hub.health.report(Area::Settings, "[Server]", &moved);
        server = moved.or_else(|_| Server::bind(address))?;
    }
}

/// Sending may wait, while a logger download fills the inbox.
fn pass_on(hub: &Hub, event: Event) {
    if matches!(event, Event::Stop) {
        tokio::spawn(async {
            tokio::time::sleep(LONGEST_STOP).await;
            tracing::error!("the recorder is stuck, so the service ends without saving again");
            // Time for that line to be written.
            tokio::time::sleep(Duration::from_secs(1)).await;
            std::process::exit(1);
        });
    }
    let hub = hub.clone();
    tokio::task::spawn_blocking(move || hub.send(event));
}

#[cfg(unix)]
fn hear_signals(hub: &Hub) -> std::io::Result<()> {
    use tokio::signal::unix::{SignalKind, signal};
    for kind in [SignalKind::terminate(), SignalKind::interrupt(), SignalKind::hangup()] {
        let (mut signals, hub) = (signal(kind)?, hub.clone());
        tokio::spawn(async move {
            while signals.recv().await.is_some() {
                pass_on(
                    &hub,
                    if kind == SignalKind::hangup() { Event::Reload } else { Event::Stop },
                );
            }
        });
    }
    Ok(())
}

#[cfg(not(unix))]
fn hear_signals(hub: &Hub) -> std::io::Result<()> {
    use tokio::signal::windows::{ctrl_c, ctrl_close, ctrl_shutdown};
    let (mut interrupt, mut close, mut shutdown) = (ctrl_c()?, ctrl_close()?, ctrl_shutdown()?);
    let hub = hub.clone();
    tokio::spawn(async move {
        tokio::select! { _ = interrupt.recv() => {}, _ = close.recv() => {}, _ = shutdown.recv() => {} }
        pass_on(&hub, Event::Stop);
    });
    Ok(())
}
