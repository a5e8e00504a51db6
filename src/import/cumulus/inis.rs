//! What the .ini files in `data` share: numbers in the owner's units, and times in any spelling.

use std::path::PathBuf;

use super::source::Source;
use crate::config::{Entry, Ini};
use crate::formats::cumulus::files::Kind;
use crate::formats::text::{DateOrder, OrderClues, Stamp, When};
use crate::formats::{Place, excerpt};
use crate::import::Intake;
use crate::text;
use crate::time::{Date, Datelike, Timestamp};
use crate::units::Measure;

/// One file, and how to read it.
pub struct DataIni<'a> {
    pub kind: Kind,
    pub ini: Ini,
    pub source: &'a Source,
    order: DateOrder,
}

/// Reads the files that can be read, and names the rest.
pub fn load<'a>(
    files: &[(Kind, PathBuf)],
    source: &'a Source,
    intake: &mut Intake,
) -> Vec<DataIni<'a>> {
    let mut loaded = Vec::new();
    for (kind, path) in files {
        if !matches!(kind, Kind::Today | Kind::Yesterday | Kind::Records(_)) {
            continue;
        }
        match Ini::load(path) {
            Ok(ini) => {
                ini.warnings().iter().for_each(|warning| intake.notes.failure(warning));
                if ini.entries().is_empty() && ini.warnings().is_empty() {
                    intake.notes.about(path, "skipped: it is empty");
                }
                loaded.push((*kind, ini));
            }
            Err(error) => intake.notes.failure(error),
        }
    }
    let Some(order) = intake.options.hints.dates.or_else(|| date_order(&loaded)) else {
        for (_, ini) in &loaded {
            let advice = "skipped: day and month cannot be told apart in its dates; \
                          say which is first with --dates dmy or --dates mdy";
            intake.notes.about(ini.path(), advice);
        }
        return Vec::new();
    };
    loaded.into_iter().map(|(kind, ini)| DataIni { kind, ini, source, order }).collect()
}

/// Cumulus 1 writes these dates as Windows was set to, whatever it does in the logs.
fn date_order(files: &[(Kind, Ini)]) -> Option<DateOrder> {
    let mut clues = OrderClues::default();
    let entries = files.iter().flat_map(|(_, ini)| ini.entries());
    for entry in entries.filter(|entry| entry.key.to_lowercase().contains("time")) {
        stamp(&entry.value).into_iter().for_each(|stamp| clues.add(entry.line, stamp));
    }
    clues.order_of_scattered().or_else(|| {
        let (_, today) = files.iter().find(|(kind, _)| *kind == Kind::Today)?;
        let month: u32 = today.get("General", "CurrentMonth")?.parse().ok()?;
        let written = stamp(today.get("General", "Timestamp")?)?.date;
        let fits = |order| written.in_order(order).is_some_and(|date| date.month() == month);
        let [dmy, mdy] = [DateOrder::Dmy, DateOrder::Mdy].map(fits);
        (dmy != mdy).then_some(if dmy { DateOrder::Dmy } else { DateOrder::Mdy })
    })
}

/// `None` too for the times that stand for "never": year 1, or Delphi's 30 December 1899.
fn stamp(text: &str) -> Option<Stamp> {
    let is_never = ["0001", "0000", "1899"]
        .iter()
        .any(|year| text.split(|c: char| !c.is_ascii_digit()).any(|part| part == *year));
    Stamp::read(bare(text)).filter(|_| !is_never)
}

/// A value without the quotes or the comment that an owner's edit has put round it.
pub fn bare(value: &str) -> &str {
    value.split([';', '#']).next().unwrap_or_default().trim().trim_matches(['"', '\''])
}

impl DataIni<'_> {
    pub fn place(&self, entry: &Entry) -> Place<'_> {
        Place::line(self.ini.path(), entry.line)
    }

    /// A number as it is written. Anything else under the key is listed.
    pub fn number(
        &self,
        section: &str,
        key: &str,
        intake: &mut Intake,
    ) -> Option<(f64, Place<'_>)> {
        let entry = self.ini.entry(section, key).filter(|entry| !entry.value.is_empty())?;
        let number = text::number(bare(&entry.value));
        if number.is_none() {
            intake.notes.skip(
                self.place(entry),
                format_args!("`{}` is not a number", excerpt(&entry.value)),
            );
        }
        Some((number?, self.place(entry)))
    }

    pub fn stored(&self, measure: Measure, shown: f64) -> f64 {
        self.source.units.store(measure, shown)
    }

    /// A date and time, and the date as it is written.
    pub fn time(&self, section: &str, key: &str) -> Option<(Timestamp, Date)> {
        let zone = &self.source.calendar.zone;
        Some(match stamp(self.ini.get(section, key)?)?.when(self.order)? {
            When::Date(date) => (zone.midnight(date), date),
            When::Local(local) => (zone.instant(local), local.date()),
            When::Instant(time) => (time, zone.date(time)),
        })
    }

    /// How far the dayfile's rounding can move a value, in base units.
    pub fn rounding(&self, measure: Measure) -> f64 {
        let half_digit = 0.5 / 10_f64.powi(self.source.units.places(measure).into());
        self.stored(measure, half_digit) - self.stored(measure, 0.0)
    }
}
