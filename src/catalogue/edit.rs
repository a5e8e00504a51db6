//! Changing Cumulus.ini so that what it says keeps its meaning.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::{completed, passwords, units};
use crate::config::{Entry, Ini, Row, Settings, Warning, edit, ini};
use crate::error::{Error, Result};
use crate::folder::{self, Folder};
use crate::text;

/// Characters in a value from a form.
const VALUE_LIMIT: usize = 500;

/// Held from reading the file to replacing it, so that two saves both count.
static SAVING: Mutex<()> = Mutex::new(());

/// Sets each `(section, key, value)` in a station's settings, and converts the values that are
/// written in a unit which this changes. It gives a note of each conversion. Passwords are
/// encrypted if MX has encrypted the file's others.
pub fn save(folder: &Folder, changes: &[(&str, &str, &str)]) -> Result<Vec<Warning>> {
    let _alone = SAVING.lock().unwrap_or_else(PoisonError::into_inner);
    let path = folder.settings();
    let mut notes = Vec::new();
    edit::rewrite(&path, |source| {
        let edited = changed(folder, source.to_owned(), changes)?;
        notes = edited.notes;
        let hidden = passwords::encrypted(&Ini::parse(&path, &edited.text))?;
        edit::edited(&edited.text, &hidden.iter().map(Entry::change).collect::<Vec<_>>())
    })?;
    let ini = Ini::load(&path)?;
    if let Some(entries) = units::dependent(&ini) {
        let heading = "; The units that Cumulus.ini's values were last written in. Do not edit.\n";
        let text =
            edit::edited(heading, &entries.into_iter().map(Entry::change).collect::<Vec<_>>())?;
        folder::replace(&folder.known_units(), text.as_bytes())?;
    }
    Ok(notes)
}

/// The file as [`save`] would leave it.
pub(super) fn drafted(folder: &Folder, changes: &[(&str, &str, &str)]) -> Result<Ini> {
    Ok(Ini::parse(&folder.settings(), &changed(folder, source(folder)?, changes)?.text))
}

fn changed(folder: &Folder, source: String, changes: &[(&str, &str, &str)]) -> Result<Edited> {
    let path = folder.settings();
    let current = converted(&path, &remembered(folder)?, source, &[])?;
    let before = Ini::parse(&path, &current.text);
    let edited = converted(&path, &before, edit::edited(&current.text, changes)?, changes)?;
    Ok(Edited { text: edited.text, notes: [current.notes, edited.notes].concat() })
}

fn source(folder: &Folder) -> Result<String> {
    Ok(text::decode(&folder::read_limited(&folder.settings(), ini::SIZE_LIMIT)?).text.into_owned())
}

/// Writes into the file what [`load`](super::load) has converted, encrypts the passwords that
/// were typed into it, and remembers its units so that the next change by hand is noticed.
pub fn tidy(folder: &Folder) {
    if let Err(error) = save(folder, &[]) {
        tracing::warn!("{error}; if you change a unit by hand, convert the values that use it");
    }
}

/// The text of the file, and what was converted in it.
pub(super) struct Edited {
    pub text: String,
    pub notes: Vec<Warning>,
}

/// The file as it should be, if a unit in it has been changed by hand.
pub(super) fn after_change_by_hand(folder: &Folder) -> Result<Option<Edited>> {
    let edited = converted(&folder.settings(), &remembered(folder)?, source(folder)?, &[])?;
    Ok(Some(edited).filter(|edited| !edited.notes.is_empty()))
}

fn remembered(folder: &Folder) -> Result<Ini> {
    let path = folder.known_units();
    if path.exists() { Ini::load(&path) } else { Ok(Ini::default()) }
}

/// Converts what `text` has in common with `before`, apart from the values that were just `given`.
fn converted(
    path: &Path,
    before: &Ini,
    text: String,
    given: &[(&str, &str, &str)],
) -> Result<Edited> {
    if before.entries().is_empty() {
        return Ok(Edited { text, notes: Vec::new() });
    }
    let mut found = units::converted(before, &Ini::parse(path, &text))?;
    found.retain(|entry| given.iter().all(|(section, key, _)| !entry.is(section, key)));
    let note = |Entry { section, key, value, line }: &Entry| {
        let old = before.get(section, key).map(|old| format!(" from {old}")).unwrap_or_default();
        let message =
            format!("[{section}] {key} is converted{old} to {value}, as its unit changed");
        Warning { path: path.to_owned(), line: *line, message }
    };
    let changes: Vec<_> = found.iter().map(Entry::change).collect();
    Ok(Edited { text: edit::edited(&text, &changes)?, notes: found.iter().map(note).collect() })
}

/// Refuses a value from a form, unless the service would read it without complaint.
pub fn checked(row: &Row, key: &str, value: &str) -> Result<()> {
    let refuse = |cause: &str| Err(Error::new(format_args!("{}: {cause}.", row.label)));
    if value.chars().count() > VALUE_LIMIT {
        return refuse(&format!("{VALUE_LIMIT} characters at most"));
    }
    let choices = row.choices();
    if !choices.is_empty() && choices.iter().all(|(choice, _)| choice != value) {
        return refuse("that is not one of the choices");
    }
    // A new station has a value for these, and the default in its place would be a surprise.
    if value.is_empty() && row.example.is_some() && row.kind.number(value).is_none() {
        return refuse(&format!("write {}", row.kind.expected()));
    }
    let alone = completed(Settings::from_text(&edit::edited("", &[(row.section, key, value)])?));
    let start = format!("[{}] {key}: ", row.section);
    match alone.invalid.iter().find_map(|warning| warning.message.strip_prefix(&start)) {
        Some(cause) => refuse(cause.trim_end_matches(", so the default is used")),
        None => Ok(()),
    }
}
