//! Noticing that the settings were edited, and deciding whether to take them up.

use crate::catalogue;
use crate::config::{Overrides, Settings};
use crate::error::{Error, Result};
use crate::folder::{Folder, Stamp};

type Stamps = [Option<Stamp>; 2];

/// Watches Cumulus.ini and strings.ini.
pub struct Edits {
    folder: Folder,
    read: Stamps,
    seen: Stamps,
}

impl Edits {
    pub fn new(folder: &Folder) -> Self {
        catalogue::tidy(folder);
        let now = stamps(folder);
        Self { folder: folder.clone(), read: now, seen: now }
    }

    /// Whether there is an edit to read. It must be as it was at the last call, so that a file
    /// is not read while an editor is still writing it.
    pub fn settled(&mut self) -> bool {
        let before = std::mem::replace(&mut self.seen, stamps(&self.folder));
        self.seen == before && self.seen != self.read
    }

    /// The settings on disk, unless they have a fault that the `old` ones did not. A default in
    /// place of a mistyped value could, say, move the rollover of a running station.
    pub fn read(&mut self, old: &Settings, overrides: &Overrides) -> Result<Settings> {
        self.read = stamps(&self.folder);
        let new = catalogue::load(&self.folder, overrides)?;
        let path = self.folder.settings();
        let fresh = new
            .warnings()
            .find(|warning| old.warnings().all(|known| known.message != warning.message));
        if let Some(warning) = fresh {
            return Err(Error::new(warning));
        }
        if new.ini.entries().is_empty() {
            return Err(Error::file(&path, "it holds no settings"));
        }
        new.converted.iter().for_each(|note| tracing::warn!("{note}"));
        catalogue::tidy(&self.folder);
        Ok(new)
    }
}

fn stamps(folder: &Folder) -> Stamps {
    [folder.settings(), folder.strings()].map(|path| Stamp::of(&path))
}
