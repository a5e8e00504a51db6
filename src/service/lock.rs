//! One service to a folder, and how other commands find it.

use std::fs::{self, File, TryLockError};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};
use std::path::PathBuf;
use std::time::Duration;

use crate::error::{Context, Error, Result};
use crate::folder::{self, Folder};

/// Held for as long as the service runs. The system frees it however the process ends.
pub struct Lock {
    _file: File,
}

fn lock_file(folder: &Folder) -> PathBuf {
    folder.data().join("webtag.lock")
}

/// Apart from the lock, because Windows lets nobody read a locked file.
fn address_file(folder: &Folder) -> PathBuf {
    folder.data().join("webtag.address")
}

impl Lock {
    pub fn take(folder: &Folder) -> Result<Self> {
        let path = lock_file(folder);
        fs::create_dir_all(folder.data()).in_file(&folder.data())?;
        let file = File::options().create(true).append(true).open(&path).in_file(&path)?;
        // `is_held` holds it for an instant.
        for _ in 0..5 {
            match file.try_lock() {
                Ok(()) => return Ok(Self { _file: file }),
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(40)),
                Err(TryLockError::Error(cause)) => return Err(Error::file(&path, cause)),
            }
        }
        let place = running(folder).map(|at| format!(" at http://{at}/")).unwrap_or_default();
        let cause = format_args!("webtag is already running in this folder{place}; stop it first");
        Err(Error::file(&path, cause))
    }
}

/// Records where the service listens, for [`running`].
pub(super) fn announce(folder: &Folder, address: SocketAddr) {
    if let Err(cause) = folder::replace(&address_file(folder), address.to_string().as_bytes()) {
        tracing::warn!("{cause}");
    }
}

/// Whether a service has ever run in a folder.
pub(super) fn has_run(folder: &Folder) -> bool {
    address_file(folder).exists()
}

/// Whether a service is running in a folder.
pub fn is_held(folder: &Folder) -> bool {
    let tried = File::open(lock_file(folder)).map(|file| file.try_lock_shared());
    matches!(tried, Ok(Err(TryLockError::WouldBlock)))
}

/// Where this computer reaches the service that is running in a folder, if one is.
pub fn running(folder: &Folder) -> Option<SocketAddr> {
    let address = fs::read_to_string(address_file(folder)).ok()?.parse().ok()?;
    is_held(folder).then(|| reachable(address))
}

pub(super) fn reachable(mut address: SocketAddr) -> SocketAddr {
    if address.ip().is_unspecified() {
        let ipv4 = address.is_ipv4();
        address.set_ip(if ipv4 { Ipv4Addr::LOCALHOST.into() } else { Ipv6Addr::LOCALHOST.into() });
    }
    address
}
