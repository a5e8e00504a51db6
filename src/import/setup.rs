//! Settings, names and templates that come with a history. They only ever fill gaps: nothing that
//! the station folder has is replaced.

use std::path::{Path, PathBuf};

use super::cumulus;
use super::detect::{Format, files_ending};
use super::setting::Setting;
use super::weatherlink::DataSets;
use super::weewx::Conf;
use crate::config::ini::SIZE_LIMIT;
use crate::config::{Ini, Overrides, Settings, edit};
use crate::error::Result;
use crate::folder::{self, Folder, find};
use crate::text;

/// Files for the station folder, which are written once the import has worked.
pub struct Setup<'a> {
    folder: &'a Folder,
    files: Vec<(PathBuf, Vec<u8>)>,
    /// Lines for the summary.
    pub taken: Vec<String>,
}

impl<'a> Setup<'a> {
    pub fn new(folder: &'a Folder, source: &Path, format: &Format) -> Result<Self> {
        let mut setup = Self { folder, files: Vec::new(), taken: Vec::new() };
        let is_new = !folder.settings().exists();
        match format {
            Format::Cumulus(_) if is_new => {
                if let Some(home) = cumulus::home(source) {
                    setup.copy(&home.settings(), folder.settings())?;
                    setup.copy(&home.key(), folder.key())?;
                    setup.copy(&home.strings(), folder.strings())?;
                }
            }
            Format::Weewx(_, Some(path)) => {
                let conf = Conf::load(path)?;
                // Thresholds are written in the station's units, so only a new one can take others.
                let units = if is_new { conf.units() } else { Vec::new() };
                setup.fill(
                    folder.settings(),
                    [conf.place(), units].concat(),
                    "settings from weewx.conf",
                )?;
            }
            Format::WeatherLink(_, Some(station)) => setup.take_weatherlink(station)?,
            Format::Server(address) if is_new => {
                if let Some(mirrored) = super::server::settings(address)? {
                    setup.files.push((folder.settings(), mirrored.into()));
                    setup.taken.push("settings from the server".to_owned());
                }
            }
            _ => {}
        }
        if is_new && setup.pending(&folder.settings()).is_none() {
            setup.files.push((folder.settings(), b"[Station]\n".to_vec()));
        }
        Ok(setup)
    }

    /// The station's settings, as they will be.
    pub fn settings(&self, overrides: &Overrides) -> Result<Settings> {
        let path = self.folder.settings();
        let Some(bytes) = self.pending(&path) else {
            return Settings::load(self.folder, overrides);
        };
        Ok(Settings::new(
            self.folder,
            &Ini::parse(&path, &text::decode(bytes).text),
            Ini::default(),
            overrides,
        ))
    }

    pub fn save(&self) -> Result<()> {
        let private = [self.folder.settings(), self.folder.key()];
        self.files.iter().try_for_each(|(path, bytes)| match private.contains(path) {
            true => folder::replace_private(path, bytes),
            false => folder::replace(path, bytes).map(drop),
        })
    }

    fn pending(&self, path: &Path) -> Option<&[u8]> {
        self.files.iter().find(|(to, _)| to == path).map(|(_, bytes)| bytes.as_slice())
    }

    fn take_weatherlink(&mut self, station: &Path) -> Result<()> {
        let read = |name| {
            let path = Some(find(station, name)).filter(|path| path.is_file());
            path.map(|path| {
                Ok(text::decode(&folder::read_limited(&path, SIZE_LIMIT)?).text.into_owned())
            })
            .transpose()
        };
        if let Some(sets) = read("DataSets.dat")? {
            let sets = DataSets::parse(&sets, read("DataLists.dat")?.as_deref());
            self.fill(self.folder.settings(), sets.colours(), "plot colours")?;
            self.fill(self.folder.strings(), sets.captions(), "sensor names")?;
        }
        for path in files_ending(&find(station, "Templates"), "htx") {
            self.copy(&path, self.folder.templates().join(path.file_name().unwrap_or_default()))?;
        }
        Ok(())
    }

    fn copy(&mut self, from: &Path, to: PathBuf) -> Result<()> {
        if from.is_file() && !to.exists() {
            self.taken.push(format!("copied: {}", from.file_name().unwrap_or_default().display()));
            self.files.push((to, folder::read_limited(from, SIZE_LIMIT)?));
        }
        Ok(())
    }

    /// Adds the settings that an .ini file does not have.
    fn fill(&mut self, path: PathBuf, settings: Vec<Setting>, what: &str) -> Result<()> {
        let bytes =
            if path.exists() { folder::read_limited(&path, SIZE_LIMIT)? } else { Vec::new() };
        let decoded = text::decode(&bytes);
        let ini = Ini::parse(&path, &decoded.text);
        let has =
            |section: &str, key: &str| ini.get(section, key).is_some_and(|value| !value.is_empty());
        // The unit belongs to the altitude that is there.
        let is_wanted = |it: &&Setting| {
            let goes_with_altitude = it.key == "AltitudeInFeet" && has("Station", "Altitude");
            !has(&it.section, &it.key) && !goes_with_altitude
        };
        let lacking: Vec<_> = settings
            .iter()
            .filter(is_wanted)
            .map(|it| (&*it.section, &*it.key, &*it.value))
            .collect();
        if !lacking.is_empty() {
            self.taken.push(format!("{what}: {} taken", lacking.len()));
            self.files
                .push((path.clone(), decoded.encode(&edit::edited(&decoded.text, &lacking)?)));
        }
        Ok(())
    }
}
