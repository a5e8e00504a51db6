//! Putting one file in its place, and removing those that it outlives.

use std::fs::{self, File};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{KEEP, Place};
use crate::backup;
use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::publish::Fault;
use crate::publish::files::host::{self, Host, Remote};
use crate::publish::files::rules::{Files, within};
use crate::store::Store;
use crate::time::Timestamp;

/// In `state`: the files that have been sent.
const SENT: &str = "sent_backups";

/// Removes an old file by its name, and says whether it is gone.
type Remover<'a> = Box<dyn FnMut(&str) -> bool + 'a>;

#[derive(Serialize, Deserialize)]
pub struct Sent {
    pub place: String,
    pub time: Timestamp,
    /// The file's name, or why it could not be written.
    pub outcome: std::result::Result<String, String>,
    /// How much history it holds.
    size: u64,
}

pub struct Job<'a> {
    pub settings: &'a Settings,
    pub store: &'a Store,
    pub copy: Option<&'a Path>,
    pub now: Timestamp,
}

impl Job<'_> {
    /// Returns the file's name.
    pub fn send(&self, place: &Place) -> Result<String> {
        let name = backup::file_name(self.settings, self.now);
        let (outcome, mut remove): (_, Remover) = match place {
            Place::Folder(dir) if !dir.is_dir() => {
                return Err(Error::file(dir, "there is no such folder; is the disk plugged in?"));
            }
            Place::Folder(dir) => {
                backup::check_private(dir, self.settings)?;
                let to = dir.join(&name);
                let placed = self.write(&to).and_then(|it| it.draft.place().in_file(&to));
                let remove =
                    |old: &str| fs::remove_file(dir.join(old)).is_ok() || !dir.join(old).exists();
                (placed, Box::new(remove))
            }
            Place::Server(remote, dir) => {
                let secrets = [remote.login.password.clone(), remote.key_passphrase.clone()];
                let public = |fault: Fault| Error::new(fault.public(&secrets));
                // Before the file is made, so that a server which is down costs the card nothing.
                drop(connect(remote).map_err(public)?);
                let written = self.write(&self.settings.folder.data().join(&name));
                let mut host = connect(remote).map_err(public)?;
                let sent = written.and_then(|it| {
                    upload_file(&mut *host, it.draft.path(), &within(dir, &name)).map_err(public)
                });
                let remove =
                    move |old: &str| !matches!(host.remove(&within(dir, old)), Err(Fault::Down(_)));
                (sent, Box::new(remove))
            }
        };
        self.note(place, outcome.clone().map(|()| name.clone()), &mut remove)?;
        outcome.map(|()| name)
    }

    fn write(&self, to: &Path) -> Result<backup::Written> {
        let written = backup::write(self.settings, to, self.copy, self.now)?;
        written.notes.iter().for_each(|note| tracing::warn!("{note}"));
        Ok(written)
    }

    pub fn ledger(&self) -> Result<Vec<Sent>> {
        Ok(self
            .store
            .state(SENT)?
            .and_then(|json| serde_json::from_str(&json).ok())
            .unwrap_or_default())
    }

    /// Notes a file, and removes those that it outlives. Only files in this database's own list
    /// are ever removed, so one that starts afresh touches none of the old history's.
    fn note(
        &self,
        place: &Place,
        outcome: Result<String>,
        remove: &mut dyn FnMut(&str) -> bool,
    ) -> Result<()> {
        let (address, size) = (place.address(), self.store.holdings()?.size(self.now));
        let mut ledger = self.ledger()?;
        ledger.retain(|old| {
            old.place != address || old.outcome.as_ref().is_ok_and(|it| Ok(it) != outcome.as_ref())
        });
        let count = ledger.iter().filter(|old| old.place == address).count() + 1;
        let mut spare = count.saturating_sub(self.settings.reader().get(&KEEP));
        if outcome.is_ok() && self.store.better_backup(self.now)?.is_none() {
            ledger.retain(|old| {
                let is_spent = spare > 0 && old.place == address && old.size <= size;
                let is_gone = is_spent
                    && old.outcome.as_ref().is_ok_and(|name| is_ours(name) && remove(name));
                spare -= usize::from(is_gone);
                !is_gone
            });
        }
        let outcome = outcome.map_err(|cause| cause.to_string());
        ledger.push(Sent { place: address, time: self.now, outcome, size });
        self.store.put_state(SENT, &serde_json::json!(ledger).to_string())
    }
}

/// The list may have come with a restored database, and must not be able to name other files.
fn is_ours(name: &str) -> bool {
    name.starts_with("webtag-station-") && !name.contains(['/', '\\'])
}

fn upload_file(host: &mut dyn Host, file: &Path, path: &str) -> Result<(), Fault> {
    let mut file = File::open(file).map_err(Fault::down)?;
    host::put(host, &Files { rename: true, ..Files::default() }, &mut file, path)?;
    let bytes = file.metadata().map_err(Fault::down)?.len();
    match host.size(path)? {
        Some(stored) if stored != bytes => {
            Err(Fault::down("the server kept only a part of the file"))
        }
        _ => Ok(()),
    }
}

#[cfg(feature = "sftp")]
fn connect(remote: &Remote) -> Result<Box<dyn Host>, Fault> {
    Ok(Box::new(crate::publish::files::sftp::Sftp::open(remote)?.private()))
}

#[cfg(not(feature = "sftp"))]
fn connect(_: &Remote) -> Result<Box<dyn Host>, Fault> {
    Ok(crate::remote::left_out("sftp")?)
}
