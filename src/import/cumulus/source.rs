//! The settings that a Cumulus folder's files were written under.

use std::path::Path;

use crate::config::{Ini, Overrides, Settings, paths};
use crate::error::Result;
use crate::folder::Folder;
use crate::formats::unit_names;
use crate::import::Intake;
use crate::time::Calendar;
use crate::units::Units;
use crate::weather::pipeline::snow_calendar;
use crate::weather::{Quantity, Sensor};

/// How Cumulus was set up when it wrote its files.
pub struct Source {
    pub units: Units,
    pub calendar: Calendar,
    /// The laser whose new snow is in the extra log, and the days that it is added up over.
    pub snow: Option<(Sensor, Calendar)>,
}

impl Source {
    /// For files with no Cumulus.ini of their own: the station's settings, and any `--units`.
    pub fn like_station(intake: &Intake) -> Self {
        let settings = intake.settings;
        Self {
            units: intake.options.hints.units.over(settings.units),
            calendar: settings.calendar.clone(),
            snow: snow(settings),
        }
    }

    pub fn of(home: &Folder, intake: &mut Intake) -> Result<Self> {
        let path = home.settings();
        let ini = Ini::load(&path)?;
        let zone = Some(intake.settings.zone().clone());
        let own =
            Settings::new(home, &ini, Ini::default(), &Overrides { zone, ..Overrides::default() });
        if ini.get("Station", "TempUnit").is_none() && !ini.warnings().is_empty() {
            let source = Self::like_station(intake);
            let units = unit_names(&source.units);
            intake.notes.about(
                &path,
                format_args!(
                    "it is damaged, so the files are read as {units}; --units says otherwise"
                ),
            );
            return Ok(source);
        }
        if own.calendar != intake.settings.calendar {
            intake.notes.about(
                &path,
                "its days start at another hour than this station's; they keep their dates",
            );
        }
        Ok(Self {
            units: intake.options.hints.units.over(own.units),
            snow: snow(&own),
            calendar: own.calendar,
        })
    }
}

fn snow(settings: &Settings) -> Option<(Sensor, Calendar)> {
    Quantity::Snowfall.channel(settings.pipeline.snow.primary).zip(Some(snow_calendar(settings)))
}

/// The folder whose Cumulus.ini goes with a folder or a file: that folder, or the one that it is
/// the `data` of.
pub fn home(path: &Path) -> Option<Folder> {
    let path = std::path::absolute(path).ok()?;
    let dir = if path.is_dir() { &path } else { path.parent()? };
    let is_named = dir.file_name().is_some_and(|name| name.eq_ignore_ascii_case("data"));
    let above = dir.parent().filter(|above| is_named || paths::of(above).cumulus_data() == dir);
    [Some(dir), above]
        .into_iter()
        .flatten()
        .map(Folder::new)
        .find(|folder| folder.settings().is_file())
}
