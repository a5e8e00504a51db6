//! One of the .ini files in `data`, changed in its own style and with the keys that we don't know.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::config::{Ini, Settings};
use crate::error::Result;
use crate::formats::cumulus::data_folder::DataFolder;
use crate::formats::cumulus::style::Style;
use crate::formats::text::{DateOrder, OrderClues, Stamp};
use crate::time::{Date, Datelike, Timelike, Timestamp};
use crate::units::{Measure, round};
use crate::{folder, text};

/// How a folder's .ini files spell numbers and times. MX's are the same everywhere, but Cumulus 1
/// follows Windows.
pub struct Spelling<'a> {
    settings: &'a Settings,
    dir: &'a Path,
    style: &'a Style,
    /// For Cumulus 1, the order of a date and its separator.
    local: Option<(DateOrder, char)>,
    twelve_hours: bool,
    /// Today's and yesterday's extremes have a time and no date, as until MX 4.
    pub clocks_only: bool,
    /// When today.ini was written.
    pub written: Option<Timestamp>,
}

impl<'a> Spelling<'a> {
    pub fn of(data: &'a DataFolder, settings: &'a Settings, style: &'a Style) -> Self {
        let load = |name| Ini::load(&data.file(name)).unwrap_or_default();
        let (today, records) = (load("today.ini"), load("alltime.ini"));
        let written = today.get("General", "Timestamp").unwrap_or_default();
        let mut clues = OrderClues::default();
        let times = records.entries().iter().filter(|entry| entry.key.ends_with("time"));
        for text in times.map(|entry| entry.value.as_str()).chain([written]) {
            Stamp::read(text).into_iter().for_each(|stamp| clues.add(0, stamp));
        }
        let twelve_hours = written.ends_with(['M', 'm']);
        let is_day_first = settings.locale.day_first() && !twelve_hours;
        let order = match written.find(|it: char| !it.is_ascii_digit()) {
            Some(4) => DateOrder::Ymd,
            _ => clues.order_of_scattered().unwrap_or(match is_day_first {
                true => DateOrder::Dmy,
                false => DateOrder::Mdy,
            }),
        };
        let separator = written.chars().find(char::is_ascii_punctuation);
        let is_clock = |time: &str| time.len() <= "00:00:00".len();
        Self {
            settings,
            dir: &data.dir,
            style,
            local: separator.filter(|_| !written.contains('T')).map(|it| (order, it)),
            twelve_hours,
            clocks_only: today.get("Temp", "HTime").map_or(style.filled, is_clock),
            written: Stamp::read(written)
                .and_then(|stamp| stamp.when(order))
                .map(|when| when.instant(settings.zone(), None)),
        }
    }

    /// A file as it stands, which may not be there.
    pub fn open(&self, name: &str) -> Result<DataIni<'_>> {
        let path = folder::find(self.dir, name);
        let old = if path.exists() { Ini::load(&path)? } else { Ini::default() };
        let mut file = DataIni { spelling: self, path, sections: Vec::new(), changed: false };
        old.entries().iter().for_each(|it| file.set(&it.section, &it.key, &it.value));
        Ok(DataIni { changed: false, ..file })
    }

    pub fn date(&self, date: Date) -> String {
        let (day, month, year) = (date.day(), date.month(), date.year());
        match self.local {
            Some((DateOrder::Mdy, mark)) => format!("{month}{mark}{day}{mark}{year}"),
            Some((DateOrder::Dmy, mark)) => format!("{day:02}{mark}{month:02}{mark}{year}"),
            Some((DateOrder::Ymd, mark)) => format!("{year}{mark}{month:02}{mark}{day:02}"),
            None => date.to_string(),
        }
    }

    pub fn time(&self, time: Timestamp) -> String {
        let local = self.settings.zone().local(time.floor(1));
        let (date, (is_pm, hour)) = (self.date(local.date()), local.hour12());
        let clock = match self.twelve_hours {
            _ if self.local.is_none() => return format!("{local:?}"),
            true => {
                let half = if is_pm { "PM" } else { "AM" };
                format!("{hour}:{:02}:{:02} {half}", local.minute(), local.second())
            }
            false => local.time().to_string(),
        };
        format!("{date} {}", self.style.respelt(&clock))
    }

    /// With its offset where Cumulus can read one, so that a repeated hour is not in doubt.
    pub fn instant(&self, time: Timestamp) -> String {
        let offset = chrono::FixedOffset::east_opt(self.settings.zone().offset(time));
        let offset = offset.filter(|_| !self.style.filled && self.local.is_none());
        self.time(time) + &offset.map(|it| it.to_string()).unwrap_or_default()
    }

    pub fn clock(&self, time: Timestamp) -> String {
        self.style.respelt(&crate::formats::cumulus::line::clock(self.settings, time))
    }
}

pub struct DataIni<'a> {
    spelling: &'a Spelling<'a>,
    path: PathBuf,
    sections: Vec<(String, Vec<(String, String)>)>,
    changed: bool,
}

impl DataIni<'_> {
    fn get(&self, section: &str, key: &str) -> Option<&str> {
        let (_, pairs) =
            self.sections.iter().find(|(name, _)| name.eq_ignore_ascii_case(section))?;
        pairs.iter().find(|(its, _)| its.eq_ignore_ascii_case(key)).map(|(_, it)| it.as_str())
    }

    pub fn set(&mut self, section: &str, key: &str, value: impl Display) {
        self.put(section, key, Some(value.to_string()));
    }

    /// Sets a key, or with `None` leaves it to Cumulus's default.
    pub fn put(&mut self, section: &str, key: &str, value: Option<String>) {
        if self.get(section, key) == value.as_deref() {
            return;
        }
        self.changed = true;
        let known = self.sections.iter().position(|(name, _)| name.eq_ignore_ascii_case(section));
        let at = known.unwrap_or_else(|| {
            self.sections.push((section.to_owned(), Vec::new()));
            self.sections.len() - 1
        });
        let pairs = &mut self.sections[at].1;
        match (pairs.iter().position(|(its, _)| its.eq_ignore_ascii_case(key)), value) {
            (Some(at), Some(value)) => pairs[at].1 = value,
            (Some(at), None) => drop(pairs.remove(at)),
            (None, value) => pairs.extend(value.map(|value| (key.to_owned(), value))),
        }
    }

    /// Sets a stored value, unrounded as Cumulus keeps these. Returns whether it was there already.
    pub fn number(
        &mut self,
        section: &str,
        key: &str,
        measure: Measure,
        stored: Option<f64>,
    ) -> bool {
        // MX holds these as integers, and ignores any other spelling.
        let is_whole = matches!(measure, Measure::Percent | Measure::Bearing | Measure::Solar);
        let Spelling { settings, style, local, .. } = self.spelling;
        let shown =
            stored.map(|it| round(settings.units.show(measure, it), if is_whole { 0 } else { 9 }));
        let old = self.get(section, key).and_then(text::number);
        let is_same = old.zip(shown).is_some_and(|(old, new)| (old - new).abs() < 1e-6);
        if !is_same {
            let text = shown.map(|it| it.to_string());
            self.put(
                section,
                key,
                text.map(|it| if local.is_some() { style.respelt(&it) } else { it }),
            );
        }
        is_same
    }

    /// The date in a key's time.
    pub fn date(&self, section: &str, key: &str) -> Option<Date> {
        let order = self.spelling.local.map_or(DateOrder::Ymd, |(order, _)| order);
        Some(Stamp::read(self.get(section, key)?)?.when(order)?.date(self.spelling.settings.zone()))
    }

    /// Writes the file, unless it would say the same.
    pub fn save(self) -> Result<()> {
        if !self.changed && self.path.exists() {
            return Ok(());
        }
        let (mut text, end) = (String::new(), self.spelling.style.end);
        for (name, pairs) in self.sections.iter().filter(|(_, pairs)| !pairs.is_empty()) {
            text.extend(["[", name, "]", end]);
            pairs.iter().for_each(|(key, value)| text.extend([key, "=", value, end]));
            text += end;
        }
        folder::replace_kept(&self.path, text.as_bytes())
    }
}
