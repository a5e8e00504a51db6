//! What every command starts from: the folder, the flags and the clock.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use crate::catalogue;
use crate::config::{Overrides, Settings, edit};
use crate::error::{Context as _, Error, Result};
use crate::folder::Folder;
use crate::locale::Locale;
use crate::service::clock;
use crate::time::{Clock, Timestamp, Zone};

#[derive(Clone)]
pub struct Context {
    pub folder: Folder,
    /// Whether `--dir` was given.
    pub folder_named: bool,
    pub overrides: Overrides,
    pub clock: Clock,
}

impl Context {
    pub fn new(dir: Option<PathBuf>, locale: Option<&str>, zone: Option<&str>) -> Result<Self> {
        let locale = locale.map(|tag| {
            Locale::named(tag).ok_or_else(|| {
                Error::new(format_args!("`{tag}` is not a locale; write one like en-GB"))
            })
        });
        Ok(Self {
            folder_named: dir.is_some(),
            folder: Folder::new(dir.unwrap_or_else(|| ".".into())),
            overrides: Overrides {
                locale: locale.transpose()?,
                zone: zone.map(Zone::named).transpose()?,
                ..Overrides::default()
            },
            clock: clock::system(),
        })
    }

    pub fn with_port(&self, port: Option<u16>) -> Self {
        Self { overrides: Overrides { port, ..self.overrides.clone() }, ..self.clone() }
    }

    /// Loads the settings, and prints their warnings.
    pub fn settings(&self) -> Result<Arc<Settings>> {
        let settings = catalogue::load(&self.folder, &self.overrides)?;
        settings
            .warnings()
            .chain(&settings.converted)
            .for_each(|warning| tracing::warn!("{warning}"));
        Ok(Arc::new(settings))
    }

    /// Writes `--locale` and `--timezone` into the settings, if they were given.
    pub fn save_flags(&self) -> Result<()> {
        let locale =
            self.overrides.locale.as_ref().map(|locale| ("Program", "Locale", locale.tag()));
        let zone = self.overrides.zone.as_ref().map(|zone| ("Station", "TimeZone", zone.name()));
        let changes: Vec<_> = locale.into_iter().chain(zone).collect();
        if changes.is_empty() { Ok(()) } else { edit::save(&self.folder.settings(), &changes) }
    }

    /// The instant that `--at` names, or the present.
    pub fn at(&self, at: Option<&str>, settings: &Settings) -> Result<Timestamp> {
        at.map_or_else(|| Ok(self.clock.now()), |text| settings.zone().parse(text).context("--at"))
    }

    /// Writes a result to stdout. A reader that has gone, as `head` does, is no error.
    pub fn print(&self, bytes: impl AsRef<[u8]>) -> Result<()> {
        let mut stdout = io::stdout().lock();
        match stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            written => written.context("standard output"),
        }
    }
}
