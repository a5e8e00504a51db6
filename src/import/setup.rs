//! Settings, names and templates that come with a history. They only ever fill gaps: nothing that
//! the owner has chosen is replaced.

use std::path::{Path, PathBuf};

use super::cumulus;
use super::detect::{Format, files_ending};
use super::setting::Setting;
use super::weatherlink::DataSets;
use super::weewx::Conf;
use crate::config::ini::SIZE_LIMIT;
use crate::config::station::ZONE;
use crate::config::{Entry, Ini, Overrides, Reader, Settings, edit, paths, strings};
use crate::error::Result;
use crate::folder::{self, Folder, find};
use crate::text;

/// Files for the station folder, which are written once the import has worked.
pub struct Setup<'a> {
    folder: &'a Folder,
    files: Vec<(PathBuf, Vec<u8>)>,
    /// Lines for the summary.
    pub taken: Vec<String>,
    /// Whether the time zone is the one in Cumulus's settings.
    pub brings_zone: bool,
}

impl<'a> Setup<'a> {
    pub fn new(folder: &'a Folder, source: &Path, format: &Format) -> Result<Self> {
        let mut setup = Self { folder, files: Vec::new(), taken: Vec::new(), brings_zone: false };
        let is_new = !folder.settings().exists();
        match format {
            Format::Cumulus(_) => match cumulus::home(source) {
                Some(home) if is_new => setup.copy_cumulus(&home)?,
                Some(home) => setup.take_unchosen(&home)?,
                None => {}
            },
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

    fn copy_cumulus(&mut self, home: &Folder) -> Result<()> {
        let bytes = folder::read_limited(&home.settings(), SIZE_LIMIT)?;
        let decoded = text::decode(&bytes);
        let ini = Ini::parse(&home.settings(), &decoded.text);
        // The new station must not write into the folders of the old.
        let moved = [paths::DATA, paths::REPORTS].into_iter();
        let moved = moved.filter(|it| paths::moved(&Reader::new(&ini), it).is_some());
        let usual: Vec<_> = moved.map(|it| (it.row.section, it.row.key, it.row.default)).collect();
        // Cumulus's files stay behind, so there are none to keep current.
        let files = ini.get("Data", "CumulusFiles").map(|_| ("Data", "CumulusFiles", "0"));
        let changes = [&usual[..], files.as_slice()].concat();
        self.copy(&home.settings(), self.folder.settings())?;
        if !changes.is_empty() {
            self.files.retain(|(path, _)| *path != self.folder.settings());
            self.files.push((
                self.folder.settings(),
                decoded.encode(&edit::edited(&decoded.text, &changes)?),
            ));
        }
        if !usual.is_empty() {
            self.taken.push(
                "DataPath and ReportsPath are set to the new station's own folders".to_owned(),
            );
        }
        self.brings_zone = true;
        self.copy(&home.key(), self.folder.key())?;
        self.copy(&home.strings(), self.folder.strings())
    }

    fn take_unchosen(&mut self, home: &Folder) -> Result<()> {
        let (path, words) = (self.folder.settings(), self.folder.strings());
        let bytes = folder::read_limited(&path, SIZE_LIMIT)?;
        let decoded = text::decode(&bytes);
        let (own, theirs) = (Ini::parse(&path, &decoded.text), Ini::load(&home.settings())?);
        let taken = cumulus::unchosen::taken(&own, &theirs, self.folder.database().exists());
        if !taken.is_empty() {
            let changes: Vec<_> = taken.iter().map(Entry::change).collect();
            self.files.push((path, decoded.encode(&edit::edited(&decoded.text, &changes)?)));
            self.brings_zone = taken.iter().any(|it| it.is(ZONE.row.section, ZONE.row.key));
            let is_main = |it: &&Entry| own.entry(&it.section, &it.key).is_some();
            let main: Vec<_> = taken.iter().filter(is_main).map(|it| it.key.as_str()).collect();
            self.taken.push(format!(
                "settings from its Cumulus.ini, where you had chosen none: {}, and {} more",
                main.join(", "),
                taken.len() - main.len()
            ));
            if own.get("Station", "Type") == Some("17") {
                self.taken.push(
                    "[Station] Type is still 17, the simulator: set it before `webtag run`"
                        .to_owned(),
                );
            }
        }
        let is_unedited = std::fs::read(&words).is_ok_and(|it| strings::is_unedited(&it));
        if is_unedited && home.strings().is_file() {
            let theirs = folder::read_limited(&home.strings(), SIZE_LIMIT)?;
            if theirs != strings::ENGLISH.as_bytes() {
                self.files.push((words, theirs));
                self.taken.push("copied: strings.ini".to_owned());
            }
        }
        Ok(())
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
