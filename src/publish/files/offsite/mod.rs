//! Sending the whole station off the card, to a folder or an SFTP server.

mod job;

use std::path::{Path, PathBuf};

use job::Job;

use super::host::{Protocol, Remote};
use super::rules::within;
use super::upload;
use crate::backup::{self, PUBLISHED};
use crate::config::{Reader, Secret, Settings, settings};
use crate::error::{Context, Error, Result};
use crate::hub::{Area, Health};
use crate::publish::checklist::Checklist;
use crate::store::Store;
use crate::time::{DAY, HOUR, Timestamp};

settings! {
    pub SETTINGS;
    ["Backup", System, "Backups off the card"]
    /// A folder on another disk, such as a USB stick or a network share, to which the whole station
    /// is sent as one file. It must exist, and must not be part of a web site.
    FOLDER: PathBuf = "Folder", "Folder", path();
    /// An SFTP server to which the whole station is sent as one file.
    HOST: String = "Host", "SFTP server", text();
    /// That server's port.
    PORT: u16 = "Port", "Port", whole(1, 65_535).default("22");
    /// Your user name on that server.
    USER: Secret = "Username", "User name", secret();
    /// The password that goes with that user name.
    PASSWORD: Secret = "Password", "Password", secret();
    /// A private SSH key, which is tried before the password.
    KEY_FILE: PathBuf = "KeyFile", "Private key", path();
    /// The passphrase of that key, if it has one.
    PASSPHRASE: Secret = "KeyPassphrase", "Key's passphrase", secret();
    /// The fingerprint of the server's key, as `SHA256:…`. `webtag backup --send` prints it. Without
    /// it, the server must be in ~/.ssh/known_hosts.
    HOST_KEY: String = "HostKey", "Server's fingerprint", text();
    /// The folder on the server. It is made if it is missing, and must not be part of a web site.
    DIRECTORY: String = "Directory", "Folder on the server", text().default("webtag-backups");
    /// The time between two files.
    DAYS: i64 = "Days", "Send every", whole(1, 366).unit("days").default("7");
    /// How many files to keep in each place. An older one is removed only when a newer one holds
    /// at least as much.
    KEEP: usize = "Keep", "Files to keep", whole(1, 1000).default("4");
}

/// A file is large, and making it again each hour would wear the card.
const PAUSE_AFTER_FAILURE: i64 = 6 * HOUR;

enum Place {
    Folder(PathBuf),
    Server(Box<Remote>, String),
}

/// The places that the settings name, each with its name in `status`.
fn places(reader: &Reader) -> Vec<(&'static str, Result<Place>)> {
    let (mut list, host, dir) =
        (Checklist::new(reader, "Backup"), reader.get(&HOST), reader.get(&DIRECTORY));
    if backup::is_web_root(&dir) || upload::publishes(reader, &host, &dir) {
        list.object(
            &DIRECTORY,
            "is part of a web site, and the station's file holds your passwords",
        );
    }
    let remote = Remote {
        protocol: Protocol::Sftp,
        login: list.login(host.clone(), reader.get(&PORT), [USER, PASSWORD]),
        trust: Default::default(),
        active: false,
        extended_passive: false,
        key_file: reader.given(&KEY_FILE),
        key_passphrase: list.secret(&PASSPHRASE),
        host_key: reader.get(&HOST_KEY),
        section: "Backup",
    };
    let server = list.finish(!host.is_empty(), Place::Server(Box::new(remote), dir));
    let folder = reader.given(&FOLDER).map(|dir| ("backup to a folder", Ok(Place::Folder(dir))));
    folder.into_iter().chain(server.map(|place| ("backup by SFTP", place))).collect()
}

/// Reads every setting, so that the reader notes their faults.
pub fn read_settings(settings: &Settings, reader: &Reader) {
    let _ = (places(reader), reader.get(&DAYS), reader.get(&KEEP));
    if reader.given(&FOLDER).is_some_and(|dir| backup::check_private(&dir, settings).is_err()) {
        reader.warn(&FOLDER, format_args!("cannot be used: {PUBLISHED}"));
    }
}

/// Sends the station to each place whose last file is old enough. `copy` is a copy of the database
/// that has just been made, if there is one.
pub fn send_due(
    settings: &Settings,
    store: &Store,
    copy: Option<&Path>,
    health: &Health,
    now: Timestamp,
) {
    let (reader, job) = (settings.reader(), Job { settings, store, copy, now });
    let places = places(&reader);
    health.retain(Area::Backup, |part| {
        !part.starts_with("backup ") || places.iter().any(|it| it.0 == part)
    });
    for (name, place) in places {
        let sent = place.and_then(|place| {
            let last = job.ledger()?.into_iter().rfind(|sent| sent.place == place.address());
            // Half a day early, so that the file goes with that day's backup.
            let period = reader.get(&DAYS) * DAY - DAY / 2;
            match last.map(|last| (now.since(last.time).abs() as i64, last.outcome)) {
                Some((age, Ok(_))) if age < period => Ok(place.caution(settings)),
                Some((age, Err(cause))) if age < PAUSE_AFTER_FAILURE => Err(Error::new(cause)),
                _ => job.send(&place).map(|_| place.caution(settings)),
            }
        });
        health.report(Area::Backup, name, &sent);
        health.notice(Area::Backup, name, sent.ok().flatten());
    }
}

/// Sends the station to every place now, and says where it went.
pub fn send_now(settings: &Settings, now: Timestamp) -> Result<Vec<String>> {
    let places = places(&settings.reader());
    if places.is_empty() {
        let advice = "set Folder or Host under [Backup], to say where the station is sent";
        return Err(Error::file(&settings.folder.settings(), advice));
    }
    let store = Store::open(&settings.folder.database())?;
    let job = Job { settings, store: &store, copy: None, now };
    let send = |(name, place): (&str, Result<Place>)| {
        let place = place?;
        place.caution(settings).iter().for_each(|text| tracing::warn!("{text}"));
        job.send(&place)
            .context(name)
            .map(|file| format!("sent {}", within(&place.address(), &file)))
    };
    // One that fails must not keep the file from the other.
    places.into_iter().map(send).collect::<Vec<_>>().into_iter().collect()
}

/// Whether the settings name any place.
pub fn is_on(reader: &Reader) -> bool {
    !places(reader).is_empty()
}

/// Looks for each place, and sends nothing.
pub fn test(settings: &Settings) -> Vec<(String, Result<String>)> {
    let reach = |place: Place| match &place {
        Place::Folder(dir) if dir.is_dir() => {
            Ok(place.caution(settings).unwrap_or("the folder is there".to_owned()))
        }
        Place::Folder(dir) => Err(Error::file(dir, "there is no such folder")),
        #[cfg(feature = "sftp")]
        Place::Server(remote, _) => match super::sftp::Sftp::open(remote) {
            Ok(_) => Ok("connected and logged in".to_owned()),
            Err(fault) => {
                Err(Error::new(fault.public(std::slice::from_ref(&remote.login.password))))
            }
        },
        #[cfg(not(feature = "sftp"))]
        Place::Server(..) => crate::remote::left_out("sftp"),
    };
    let places = places(&settings.reader()).into_iter();
    places.map(|(name, place)| (name.to_owned(), place.and_then(reach))).collect()
}

impl Place {
    fn address(&self) -> String {
        match self {
            Self::Folder(dir) => {
                std::path::absolute(dir).unwrap_or(dir.clone()).display().to_string()
            }
            Self::Server(remote, dir) => format!("{}:{dir}", remote.login.host),
        }
    }

    /// A stick that is not mounted leaves an empty folder of the same name on the card.
    fn caution(&self, _settings: &Settings) -> Option<String> {
        #[cfg(unix)]
        if let Self::Folder(dir) = self {
            let disk = |path: &Path| {
                path.metadata().ok().map(|it| std::os::unix::fs::MetadataExt::dev(&it))
            };
            let text = "is on the same disk as the database, and would be lost with it";
            let is_same = disk(dir).is_some() && disk(dir) == disk(&_settings.folder.data());
            return is_same.then(|| format!("{} {text}", dir.display()));
        }
        None
    }
}
