//! The monthly and yearly climatological summaries, in Cumulus's layout.

mod figures;
mod html;
mod month;
mod style;
mod year;

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use crate::config::{Dialect, Settings};
use crate::error::Result;
use crate::template::DateFormat;
use crate::text;
use crate::time::MetDay;
use crate::weather::history::Period;
use crate::weather::{History, Snapshot};
use figures::PrintedDay;

/// One report: a year's, or one of its months'.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Report(Period);

impl Report {
    /// `None` unless the year has four digits and the month, if any, is from 1 to 12.
    pub fn new(year: i32, month: Option<u32>) -> Option<Self> {
        MetDay::new(year, month.unwrap_or(1), 1).filter(|_| (1000..=9999).contains(&year))?;
        Some(Self(Period::numbered(year, month.unwrap_or(0))))
    }

    fn around(day: MetDay) -> [Self; 2] {
        [Self(Period::month_of(day)), Self(Period::Year(day.year()))]
    }

    /// Every report that has a finished day, oldest first, each year after its months.
    pub fn all(snapshot: &Snapshot) -> Vec<Self> {
        Self::of(&snapshot.history)
    }

    pub fn of(history: &History) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for month in history.months() {
            let [month, year] = Self::around(month.whole.date);
            all.pop_if(|last| *last == year);
            all.extend([month, year]);
        }
        all
    }

    /// The month and year of the last finished day.
    pub fn latest(snapshot: &Snapshot) -> Vec<Self> {
        snapshot.history.days().last().into_iter().flat_map(|day| Self::around(day.date)).collect()
    }

    /// The days that it covers.
    pub fn dates(self) -> RangeInclusive<MetDay> {
        self.0.days()
    }

    /// Whether the period has a finished day.
    pub fn has_days(self, snapshot: &Snapshot) -> bool {
        !snapshot.history.between(self.dates()).is_empty()
    }

    /// Its name in `Reports/`.
    pub fn file_name(self, settings: &Settings) -> String {
        let (first, yearly) = (self.0.first_day(), matches!(self.0, Period::Year(_)));
        let format = if yearly { &settings.noaa.year_file } else { &settings.noaa.month_file };
        match DateFormat::new(format, Dialect::Mx, &settings.locale) {
            Ok(format) => {
                let mut name = String::new();
                format.push_local(&mut name, first.0.into(), settings.zone());
                name
            }
            Err(_) if yearly => format!("NOAAYR{}.txt", first.year()),
            Err(_) => format!("NOAAMO{:02}{:02}.txt", first.month(), first.year() % 100),
        }
    }

    /// The report as text or HTML, by the settings. Fails only if the owner's HTML layout for it
    /// cannot be read.
    pub fn text(self, snapshot: &Snapshot) -> Result<String> {
        let (settings, (layout, sheet)) = (&*snapshot.settings, self.sheet(snapshot));
        if settings.noaa.html { html::fill(&sheet, layout, settings) } else { Ok(sheet.text) }
    }

    /// The report without HTML. The saved one comes first, since it may be Cumulus's own.
    pub fn plain_text(self, snapshot: &Snapshot) -> String {
        let settings = &*snapshot.settings;
        let path = settings.folder.reports().join(self.file_name(settings));
        let saved =
            crate::template::read(&path).ok().filter(|it| !it.trim_start().starts_with('<'));
        saved.filter(|_| !settings.noaa.html).unwrap_or_else(|| self.sheet(snapshot).1.text)
    }

    /// The name of its HTML layout, and its figures.
    fn sheet(self, snapshot: &Snapshot) -> (&'static str, style::Sheet) {
        let settings = &*snapshot.settings;
        let days = snapshot.history.between(self.dates());
        let days: Vec<_> = days.iter().map(|day| PrintedDay::new(day, settings)).collect();
        if let Period::Year(year) = self.0 {
            ("HtmlTemplateYear.htm", year::sheet(year, &days, snapshot))
        } else {
            ("HtmlTemplateMonth.htm", month::sheet(self.0.first_day(), &days, settings))
        }
    }

    /// The report's file, in the encoding that the settings ask for.
    pub fn bytes(self, snapshot: &Snapshot) -> Result<Vec<u8>> {
        let report = self.text(snapshot)?;
        Ok(if snapshot.settings.noaa.utf8 { report.into_bytes() } else { text::to_latin1(&report) })
    }
}

/// noaa.json: the reports' names, which a page on a static host has no other way to list.
pub fn index(snapshot: &Snapshot) -> String {
    let (mut years, mut months) = (Vec::new(), Vec::<Value>::new());
    for report in Report::all(snapshot) {
        let file = report.file_name(&snapshot.settings);
        let (year, month) = report.0.numbers();
        if month == 0 {
            let months = std::mem::take(&mut months);
            years.push(json!({"year": year, "file": file, "months": months}));
        } else {
            months.push(json!({"month": month, "file": file}));
        }
    }
    json!({"folder": "Reports/", "years": years}).to_string()
}

#[cfg(test)]
mod tests;
