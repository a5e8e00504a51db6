//! Faults in Cumulus.ini and strings.ini. No line of them is ever shown: it may hold a password.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;

use super::{row, rows};
use crate::config::station::{ALTITUDE, IN_FEET};
use crate::config::{Entry, Ini, Reader, Row, Settings, Warning, flag};
use crate::template::{Diagnostic, Severity};
use crate::text::{self, slips};

/// The most findings of one kind that are listed.
const MOST: usize = 100;
/// The most keys that are looked at. Cumulus writes about 2,000 at most.
const MOST_KEYS: usize = 10_000;

/// What is wrong with the settings, and what is set in them to no effect.
pub fn check(settings: &Settings) -> Vec<Diagnostic> {
    let file = |path: &Path| path.strip_prefix(settings.folder.root()).unwrap_or(path).to_owned();
    let of = |severity, code, advice: &'static str| {
        move |warning: &Warning| {
            let at = Diagnostic::new(severity, code, file(&warning.path).display(), warning.line);
            at.saying(&warning.message, advice)
        }
    };
    let ini = &*settings.ini;
    let name = file(ini.path()).display().to_string();
    let damaged = of(Severity::Warning, "damaged-line", "mend or remove it");
    let advice = "`webtag run` writes this into the file; to have another value, write that";
    let mut found: Vec<_> = settings.damaged.iter().map(damaged).collect();
    found.extend(settings.invalid.iter().take(MOST).map(of(Severity::Error, "bad-setting", "")));
    found.extend(settings.converted.iter().map(of(Severity::Warning, "unit-changed", advice)));
    found.extend(ini.entries().iter().filter_map(|entry| repeated(entry, ini, &name)).take(MOST));
    found.extend(altitude_without_unit(ini, &name));
    let typos = misspelt(settings, &name);
    let mut idle = not_acted_on(settings);
    idle.retain(|entry| typos.iter().all(|typo| typo.line != entry.line));
    found.extend(typos);
    found.sort_by_cached_key(|it| (it.file.clone(), it.line));
    [found, notes(&idle, &name)].concat()
}

/// The entries that no row reads, and that ask for something: those of MX's that differ from its
/// default, and any other that is switched on. With them are the values that a row calls idle.
pub fn not_acted_on(settings: &Settings) -> Vec<&Entry> {
    let ini = &*settings.ini;
    let asks = |entry: &&Entry| match mx_default(entry) {
        Some(defaults) => !defaults.split('|').any(|default| is_same(&entry.value, default)),
        // Cumulus writes -1 for a number that is not set, and an option of a service that is off is off.
        None => {
            flag(&entry.value) == Some(true)
                && entry.value != "-1"
                && ini.get(&entry.section, "Enabled").and_then(flag) != Some(false)
        }
    };
    let reader = settings.reader();
    let is_idle = |entry: &&Entry| {
        let idle = |row: &Row| {
            let number = row.kind.number(row.kind.unquoted(&entry.value))?;
            Some(row.idle?(&reader.at(row.part_of(&entry.key)?), number))
        };
        row(&entry.section, &entry.key).and_then(idle) == Some(true)
    };
    let mut found: Vec<_> = unknown(settings).filter(asks).collect();
    found.extend(ini.counting().take(MOST_KEYS).filter(is_idle));
    found
}

fn unknown(settings: &Settings) -> impl Iterator<Item = &Entry> {
    settings.ini.counting().take(MOST_KEYS).filter(|it| row(&it.section, &it.key).is_none())
}

/// What MX takes one of its keys to be, if it is not in the file.
fn mx_default(entry: &Entry) -> Option<&'static str> {
    static MX: LazyLock<Ini> = LazyLock::new(|| Ini::parse("".as_ref(), include_str!("mx.ini")));
    let key = entry.key.to_ascii_lowercase();
    let fits = |known: &&Entry| {
        known.section.eq_ignore_ascii_case(&entry.section)
            && known.key.to_ascii_lowercase().split_once('*').is_some_and(|(start, end)| {
                key.strip_prefix(start).is_some_and(|rest| rest.ends_with(end))
            })
    };
    let known = MX.entry(&entry.section, &key).or_else(|| MX.entries().iter().find(fits))?;
    Some(&known.value)
}

fn is_same(value: &str, default: &str) -> bool {
    let number = |it: &str| text::number(it).or(flag(it).map(f64::from));
    let is_equal = number(value).is_some_and(|it| Some(it) == number(default));
    is_equal || value.is_empty() || default == "*" || value.eq_ignore_ascii_case(default)
}

/// MX always writes the unit, so this is a file written by hand, perhaps in metres.
fn altitude_without_unit(ini: &Ini, file: &str) -> Option<Diagnostic> {
    let reader = Reader::new(ini);
    let entry = reader
        .entry(&ALTITUDE.row)
        .filter(|_| reader.get(&ALTITUDE) != 0.0 && !reader.has(&IN_FEET))?;
    let at = Diagnostic::new(Severity::Note, "altitude-unit", file, entry.line);
    Some(at.saying(
        "[Station] Altitude is taken to be in feet, where MX 5 would take metres",
        "write AltitudeInFeet=1, or 0 for metres",
    ))
}

fn repeated(entry: &Entry, ini: &Ini, file: &str) -> Option<Diagnostic> {
    let last = ini.entry(&entry.section, &entry.key).filter(|last| last.value != entry.value)?;
    let message = format!("{} is set again on line {}, which counts", named(entry), last.line);
    let at = Diagnostic::new(Severity::Warning, "repeated-setting", file, entry.line);
    Some(at.saying(message, "remove one of them"))
}

/// Keys that are neither ours nor MX's, and that are one slip away from a key that the file lacks.
fn misspelt(settings: &Settings, file: &str) -> Vec<Diagnostic> {
    let keys = rows().iter().flat_map(|row| row.keys().into_iter().map(|key| (row.section, key)));
    let absent: Vec<_> =
        keys.filter(|(section, key)| settings.ini.get(section, key).is_none()).collect();
    // Older releases have keys that we don't read, and they often differ from ours by a number alone.
    let letters = |key: &str| key.replace(|it: char| it.is_ascii_digit(), "");
    let found = unknown(settings).filter(|entry| mx_default(entry).is_none()).filter_map(|entry| {
        let (_, meant) = absent.iter().find(|(section, key)| {
            section.eq_ignore_ascii_case(&entry.section)
                && key.len() > 5
                && key.len().abs_diff(entry.key.len()) < 2
                && slips(key, &entry.key) == 1
                && !letters(key).eq_ignore_ascii_case(&letters(&entry.key))
        })?;
        let at = Diagnostic::new(Severity::Warning, "unknown-setting", file, entry.line);
        let message = format!("{} is not a setting", named(entry));
        Some(at.saying(message, format!("did you mean `{meant}`?")))
    });
    found.take(MOST).collect()
}

/// One note for each section and reason.
fn notes(idle: &[&Entry], file: &str) -> Vec<Diagnostic> {
    let mut sections = BTreeMap::<_, Vec<_>>::new();
    for entry in idle {
        let why = if mx_default(entry).is_some() || row(&entry.section, &entry.key).is_some() {
            "changed from MX's default"
        } else {
            "switched on"
        };
        sections.entry((entry.section.to_ascii_lowercase(), why)).or_default().push(entry);
    }
    let notes = sections.iter().map(|((_, why), entries)| {
        let keys: Vec<_> = entries.iter().map(|entry| entry.key.as_str()).collect();
        let message =
            format!("{why}, but not acted on: [{}] {}", entries[0].section, keys.join(", "));
        Diagnostic::new(Severity::Note, "not-acted-on", file, entries[0].line).saying(message, "")
    });
    let mut notes: Vec<_> = notes.take(MOST).collect();
    notes.sort_by_key(|note| note.line);
    notes
}

fn named(entry: &Entry) -> String {
    format!("[{}] {}", entry.section, entry.key)
}
