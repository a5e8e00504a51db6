//! The set-up guide: a small server that runs in a folder with no settings, until it has some.
//!
//! Its page stays open when the service takes the port over, and does its last steps through the
//! dashboard's routes.

mod bring;
mod code;
mod routes;
mod station;
mod upload;

use std::fs;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub use code::token;
pub use station::instructions;
use tokio::sync::Notify;

use super::lock::Lock;
use super::network::for_others;
use super::systemd::Systemd;
use crate::config::Overrides;
use crate::error::{Context, Error, Result};
use crate::folder::{self, Folder};
use crate::server::Server;
use crate::server::signin::Guesses;
use crate::time::Clock;

const USUAL_PORT: u16 = 8998;
const MADE_ELSEWHERE: &str =
    "This folder has been given settings in another way. Restart webtag, and it will use them";

struct Guide {
    folder: Folder,
    overrides: Overrides,
    clock: Clock,
    address: SocketAddr,
    /// Whether the owner chose the address, so that it must stay even for a station that uploads.
    keeps_bind: bool,
    code: String,
    guesses: Guesses,
    job: Mutex<bring::Job>,
    uploaded: Mutex<upload::Tally>,
    finished: Notify,
}

/// Is there from when the guide first writes settings until the owner has a password.
fn unfinished(folder: &Folder) -> PathBuf {
    folder.data().join("setup-unfinished")
}

/// The address and the code, which the package's installer prints.
fn invitation(folder: &Folder) -> PathBuf {
    folder.data().join("setup-address")
}

pub fn is_needed(folder: &Folder) -> bool {
    !folder.settings().exists() || unfinished(folder).exists()
}

/// Serves the guide until the folder is ready to run, and gives the port that it had.
pub fn run(
    folder: &Folder,
    overrides: &Overrides,
    bind: Option<IpAddr>,
    clock: &Clock,
) -> Result<u16> {
    let _lock = Lock::take(folder)?;
    let ip = bind.unwrap_or(Ipv4Addr::LOCALHOST.into());
    let server = Server::bind(SocketAddr::new(ip, overrides.port.unwrap_or(USUAL_PORT)))?;
    let guide = Arc::new(Guide {
        folder: folder.clone(),
        overrides: overrides.clone(),
        clock: clock.clone(),
        address: server.address,
        keeps_bind: bind.is_some(),
        code: code::new()?,
        guesses: Guesses::new(),
        job: Mutex::default(),
        uploaded: Mutex::default(),
        finished: Notify::new(),
    });
    upload::clear(&guide)?;
    guide.invite()?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    runtime.context("HTTP")?.block_on(async {
        let mut serving = std::pin::pin!(server.answer(routes::all(Arc::clone(&guide))));
        tokio::select! {
            Err(cause) = &mut serving => return Err(cause).context("HTTP"),
            () = guide.watch() => {}
            () = guide.finished.notified() => {}
        }
        // Time for the last answer to leave.
        tokio::time::sleep(Duration::from_millis(200)).await;
        Ok(())
    })?;
    let _ = fs::remove_file(invitation(folder));
    Ok(guide.address.port())
}

impl Guide {
    fn invite(&self) -> Result<()> {
        let (address, code) = (for_others(self.address), &self.code);
        let words = format!("to set up your station, open http://{address}/admin#code={code}");
        folder::replace_private(&invitation(&self.folder), format!("{words}\n").as_bytes())?;
        tracing::info!("{words}");
        if self.address.ip().is_loopback() {
            tracing::info!("to open it on another computer or a phone, start with --bind 0.0.0.0");
        }
        Ok(())
    }

    /// Keeps systemd content, and speaks up if the owner has gone round the guide. It never ends.
    async fn watch(&self) {
        let (mut systemd, mut warned) = (Systemd::find(), false);
        loop {
            systemd.alive();
            if !warned && !is_needed(&self.folder) && self.job().is_open() {
                tracing::warn!("{MADE_ELSEWHERE}");
                warned = true;
            }
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
    }

    fn job(&self) -> MutexGuard<'_, bring::Job> {
        self.job.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Comes before anything is written, so that a guide which is cut off starts again.
    fn claim_folder(&self) -> Result<()> {
        if !is_needed(&self.folder) {
            return Err(Error::new(format_args!("{MADE_ELSEWHERE}.")));
        }
        folder::replace(&unfinished(&self.folder), b"").map(drop)
    }
}
