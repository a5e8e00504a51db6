//! What programs can use.

use std::path::PathBuf;
use std::sync::Arc;

use crate::config::{Overrides, Settings};
use crate::error::{Error, Result};
use crate::folder::Folder;
use crate::service::clock;
use crate::store::Store;
use crate::tags::Page;
use crate::time::Timestamp;

/// A station folder, for reading. A service may be running in it.
///
/// ```
/// # let dir = tempfile::tempdir()?;
/// # let folder = dir.path();
/// std::fs::write(folder.join("Cumulus.ini"), "[Station]\nLocName=Hill Farm")?;
/// let station = webtag::Station::open(folder)?;
///
/// let page = station.render_at("<#location> in <#year>", "2024-06-01T14:30")?;
/// assert_eq!(page, "Hill Farm in 2024");
/// assert!(station.render("<#tmep>").unwrap_err().to_string().contains("temp"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Station {
    settings: Arc<Settings>,
}

impl Station {
    /// Reads the folder's settings. Fails if it has no Cumulus.ini.
    pub fn open(folder: impl Into<PathBuf>) -> Result<Self> {
        let settings = crate::catalogue::load(&Folder::new(folder), &Overrides::default())?;
        Ok(Self { settings: Arc::new(settings) })
    }

    /// Fills in a template's tags from what is stored. A bad tag is an error.
    pub fn render(&self, template: &str) -> Result<String> {
        self.fill(template, clock::system().now())
    }

    /// [`render`](Self::render) as it would have been at an ISO time, which is the station's local
    /// time unless it has an offset.
    pub fn render_at(&self, template: &str, time: &str) -> Result<String> {
        self.fill(template, self.settings.zone().parse(time)?)
    }

    fn fill(&self, template: &str, at: Timestamp) -> Result<String> {
        let page = Page::in_site("template", template, &self.settings);
        if let Some(fault) = page.diagnostics().iter().find(|found| found.is_error()) {
            return Err(Error::new(fault.summary()));
        }
        let store = Store::open_or_empty(&self.settings.folder.database())?;
        let snapshot = store.snapshot(&self.settings, at, page.needs())?;
        let mut text = String::new();
        page.render(&page.complete(&snapshot), &mut text).map(|()| text)
    }
}
