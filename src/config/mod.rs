//! Cumulus.ini and strings.ini, read into typed settings, one file a subject.

pub mod alarms;
pub mod channels;
pub mod cipher;
pub mod default_site;
pub mod edit;
pub mod graphs;
pub mod ini;
pub mod locale;
pub mod noaa;
pub mod paths;
pub mod pipeline;
mod reader;
mod secret;
pub mod server;
pub mod setting;
pub mod site;
pub mod station;
pub mod strings;
pub mod tags;
pub mod units;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use ini::{Entry, Ini, Warning};
pub use reader::Reader;
pub use secret::Secret;
pub use server::Server;
pub(crate) use setting::settings;
pub use setting::{Group, Row, Setting, flag};
pub use site::{Cadence, Dialect, ExtraFile, Site};
pub use station::Station;
pub use strings::Strings;

use crate::error::{Error, Result};
use crate::folder::Folder;
use crate::locale::{Locale, Pattern};
use crate::time::{Calendar, Zone};
use crate::units::Units;

/// What the command line sets in place of the file.
#[derive(Debug, Clone, Default)]
pub struct Overrides {
    pub locale: Option<Locale>,
    pub zone: Option<Zone>,
    pub dialect: Option<Dialect>,
    pub port: Option<u16>,
    pub no_publish: bool,
}

/// All of a station's settings. Thresholds and offsets are in base units.
#[derive(Debug, Clone)]
pub struct Settings {
    pub folder: Folder,
    /// The file that these were read from.
    pub ini: Arc<Ini>,
    pub units: Units,
    pub locale: Locale,
    pub calendar: Calendar,
    pub strings: Strings,
    pub station: Station,
    pub site: Site,
    pub default_site: default_site::DefaultSite,
    pub server: Server,
    pub pipeline: pipeline::Pipeline,
    pub alarms: alarms::Alarms,
    pub noaa: noaa::Noaa,
    pub graphs: graphs::Graphs,
    pub tags: tags::Tags,
    pub channels: channels::Channels,
    /// The Cumulus folder that this one is a trial of, if it is.
    pub trial_of: Option<PathBuf>,
    /// Whether anything may be sent, started, or copied out of the station's folder.
    pub publishes: bool,
    /// Lines that were skipped.
    pub damaged: Vec<Warning>,
    /// Values that were replaced by their defaults.
    pub invalid: Vec<Warning>,
    /// Values that were converted, because the owner has changed their unit by hand.
    pub converted: Vec<Warning>,
}

impl Settings {
    /// Reads a folder's Cumulus.ini, which must exist, and its strings.ini, which need not.
    pub fn load(folder: &Folder, overrides: &Overrides) -> Result<Self> {
        let path = folder.settings();
        if !path.exists() {
            let advice =
                "not found; run `webtag init` or `webtag import`, or name the folder with --dir";
            return Err(Error::file(&path, advice));
        }
        let strings = folder.strings();
        let strings = if strings.exists() { Ini::load(&strings)? } else { Ini::default() };
        Ok(Self::new(folder, &Ini::load(&path)?, strings, overrides))
    }

    pub fn new(folder: &Folder, ini: &Ini, strings: Ini, overrides: &Overrides) -> Self {
        let mut settings = Self::read(folder, &Reader::new(ini), strings, overrides);
        settings.damaged = [ini.warnings(), settings.strings.own.warnings()].concat();
        settings
    }

    /// Settings from the text of a Cumulus.ini. Unless it says otherwise they are en-GB and UTC,
    /// whatever the computer's are.
    pub fn from_text(source: &str) -> Self {
        let source = format!("[Program]\nLocale=en-GB\n[Station]\nTimeZone=UTC\n{source}");
        let ini = Ini::parse(Path::new("Cumulus.ini"), &source);
        Self::new(&Folder::new(""), &ini, Ini::default(), &Overrides::default())
    }

    pub fn read(folder: &Folder, reader: &Reader, strings: Ini, overrides: &Overrides) -> Self {
        let units = *reader.units();
        let zone = station::zone(reader);
        let (mut site, mut server) = (Site::read(reader), Server::read(reader));
        site.dialect = overrides.dialect.unwrap_or(site.dialect);
        server.port = overrides.port.unwrap_or(server.port);
        let trial_of = reader.given(&server::TRIAL_OF);
        Self {
            publishes: !overrides.no_publish && trial_of.is_none(),
            trial_of,
            folder: paths::read(reader, folder),
            ini: Arc::new(reader.ini.clone()),
            locale: locale::read(reader, overrides.locale.as_ref()),
            calendar: Calendar {
                zone: overrides.zone.clone().or(zone).unwrap_or_else(Zone::system),
                rollover: station::rollover(reader),
            },
            strings: Strings::new(strings),
            station: Station::read(reader),
            site,
            default_site: default_site::DefaultSite::read(reader),
            server,
            pipeline: pipeline::Pipeline::read(reader),
            alarms: alarms::Alarms::read(reader),
            noaa: noaa::Noaa::read(reader),
            graphs: graphs::Graphs::read(reader),
            tags: tags::Tags::read(reader),
            channels: channels::Channels::read(reader),
            units,
            damaged: Vec::new(),
            invalid: reader.warnings(),
            converted: Vec::new(),
        }
    }

    /// The tag of the site's language, such as `de-DE`.
    pub fn language(&self) -> &str {
        self.date_locale().tag()
    }

    /// What the site writes its dates in: the locale, unless the site is in another language.
    pub fn date_locale(&self) -> &Locale {
        let is_own = |it: &&Locale| !self.locale.tag().starts_with(&format!("{}-", it.tag()));
        let chosen = self.default_site.language.as_ref().filter(is_own);
        chosen.filter(|it| it.tag() != self.locale.tag()).unwrap_or(&self.locale)
    }

    /// Whether the site's clock has am and pm.
    pub fn is_12_hour(&self) -> bool {
        match self.site.time_format {
            locale::TimeFormat::Local => {
                self.date_locale().pattern(Pattern::ShortTime).contains('h')
            }
            chosen => chosen == locale::TimeFormat::TwelveHour,
        }
    }

    /// For rows that are declared in the modules above this one.
    pub fn reader(&self) -> Reader<'_> {
        Reader::new(&self.ini)
    }

    pub fn zone(&self) -> &Zone {
        &self.calendar.zone
    }

    pub fn warnings(&self) -> impl Iterator<Item = &Warning> {
        self.damaged.iter().chain(&self.invalid)
    }
}
