//! The settings as a form shows them, and the changes that a form may make.

use serde::{Deserialize, Serialize};

use super::{Listed, checked, completed, edit, list, rows};
use crate::config::setting::{Kind, Parts};
use crate::config::{Ini, Overrides, Row, Settings, Warning};
use crate::error::{Error, Result};
use crate::folder::Folder;
use crate::station;

/// Changes in one request.
const CHANGE_LIMIT: usize = 300;
/// Characters in the part of a key that the owner names.
const NAME_LIMIT: usize = 40;

/// A new value for a key. An empty one brings back the default.
#[derive(Clone, Deserialize, Serialize)]
pub struct Change {
    pub section: String,
    pub key: String,
    pub value: String,
}

/// Why a key cannot have the value that it would have.
#[derive(Debug, Serialize)]
pub struct Refusal {
    pub section: String,
    pub key: String,
    pub message: String,
}

#[derive(Serialize)]
pub struct Field {
    #[serde(flatten)]
    pub listed: Listed,
    /// Whether a new station's file has it.
    main: bool,
    /// What other settings must be for it to matter.
    when: Vec<When>,
    /// The stations whose drivers read it. Empty if it is no driver's own.
    types: Vec<i32>,
    /// Its row's key, with `{}` where the keys of that row differ, and what stands there in this one.
    pattern: &'static str,
    part: String,
    /// Whether it only stands for the keys that the owner may add.
    blank: bool,
}

#[derive(Serialize)]
struct When {
    section: &'static str,
    key: &'static str,
    values: &'static [&'static str],
}

/// Every key, with its value as a control holds it. No secret or file's name has its value.
pub fn fields(ini: &Ini) -> Vec<Field> {
    list("", ini).into_iter().map(field).collect()
}

fn field(mut listed: Listed) -> Field {
    let row = listed.row;
    let blank = row.keys().is_empty() && listed.key == row.name();
    let value = listed.value.take().filter(|it| !row.file_only && !row.is_unset(it));
    listed.value = value.map(|it| plain(row, row.kind.unquoted(&it)));
    let when = row.condition.map(|it| When {
        section: if it.section.is_empty() { row.section } else { it.section },
        key: it.key,
        values: it.values,
    });
    let is_this = |it: &Row| (it.section, it.key) == (row.section, row.key);
    let readers = station::TYPES.iter().filter(|it| it.settings.iter().any(is_this));
    let has_own_rule = when.as_ref().is_some_and(|it| it.key == station::TYPE.row.key);
    Field {
        main: row.example.is_some(),
        types: readers.filter(|_| !has_own_rule).map(|it| it.number).collect(),
        when: when.into_iter().collect(),
        pattern: row.key,
        part: row.part_of(&listed.key).unwrap_or_default().to_owned(),
        blank,
        listed,
    }
}

/// One spelling for each choice, such as 1 for `true`.
fn plain(row: &Row, value: &str) -> String {
    match (row.kind, row.kind.number(value)) {
        (Kind::Words(words), Some(place)) => words[place as usize].0.to_owned(),
        (Kind::Switch | Kind::Choice(..) | Kind::Whole(..), Some(number)) => number.to_string(),
        _ => value.to_owned(),
    }
}

impl Change {
    fn parts(&self) -> (&str, &str, &str) {
        (&self.section, &self.key, self.value.trim())
    }

    /// Why no form may make it, whatever the other settings are.
    fn fault(&self) -> Option<String> {
        let (section, key, value) = self.parts();
        let found = rows().iter().find(|it| it.section == section && it.part_of(key).is_some());
        // A key may fit a second row, as any fits one whose names are the owner's.
        let is_barred = rows().iter().any(|it| it.file_only && it.has_key(section, key));
        let Some(row) = found.filter(|_| !is_barred) else {
            return Some(format!("`{key:.40}` can only be set in Cumulus.ini."));
        };
        let name = row.part_of(key).unwrap_or_default();
        let is_name = (1..=NAME_LIMIT).contains(&name.len())
            && name.chars().all(|it| it.is_ascii_alphanumeric() || "_-.".contains(it));
        let cause = if matches!(row.parts, Parts::Any(_)) && !is_name {
            "its name must be one word"
        } else if value.contains(char::is_control) {
            "write one line of text"
        } else if matches!(row.kind, Kind::Secret)
            && ["env:", "file:"].iter().any(|start| value.starts_with(start))
        {
            "`env:` and `file:` can only be written in Cumulus.ini"
        } else if value.is_empty() && row.example.is_none() {
            return None;
        } else {
            return checked(row, key, value).err().map(|error| error.to_string());
        };
        Some(format!("{}: {cause}.", row.label))
    }
}

/// The changes that are wrong in themselves.
pub fn refusals(changes: &[Change]) -> Vec<Refusal> {
    let refusal = |(index, it): (usize, &Change)| {
        let too_many = || format!("Change at most {CHANGE_LIMIT} settings at a time.");
        let message = if index < CHANGE_LIMIT { it.fault()? } else { too_many() };
        Some(Refusal { section: it.section.clone(), key: it.key.clone(), message })
    };
    changes.iter().take(CHANGE_LIMIT + 1).enumerate().filter_map(refusal).collect()
}

/// A folder's settings as they would be with these changes. Nothing is written.
pub fn draft(folder: &Folder, changes: &[Change]) -> Result<Ini> {
    refuse(&refusals(changes))?;
    edit::drafted(folder, &changes.iter().map(Change::parts).collect::<Vec<_>>())
}

/// [`refusals`], or else the faults that the changes would bring into the file, such as an upload
/// that is on and has no server. A running service would not take up such a file.
pub fn objections(folder: &Folder, changes: &[Change]) -> Result<Vec<Refusal>> {
    let alone = refusals(changes);
    if !alone.is_empty() {
        return Ok(alone);
    }
    let faults = |changes| {
        let ini = draft(folder, changes)?;
        let settings = Settings::new(folder, &ini, Ini::default(), &Overrides::default());
        Ok::<_, Error>(completed(settings).invalid)
    };
    let (before, mut after) = (faults(&[])?, faults(changes)?);
    after.retain(|fault| before.iter().all(|known| known.message != fault.message));
    Ok(after.iter().map(objection).collect())
}

fn objection(Warning { message, .. }: &Warning) -> Refusal {
    let named = message.strip_prefix('[').and_then(|rest| {
        let (section, rest) = rest.split_once("] ")?;
        let (key, cause) = rest.split_once(": ")?;
        let label = super::row(section, key)?.label;
        let cause = cause.trim_end_matches(", so the default is used");
        let joint = if cause.starts_with("is ") { "" } else { ":" };
        Some((section, key, format!("{label}{joint} {cause}.")))
    });
    let (section, key, message) = named.unwrap_or(("", "", message.clone()));
    Refusal { section: section.to_owned(), key: key.to_owned(), message }
}

/// Saves all of the changes or none, and gives a note of each value that was converted.
pub fn save(folder: &Folder, changes: &[Change]) -> Result<Vec<Warning>> {
    refuse(&objections(folder, changes)?)?;
    edit::save(folder, &changes.iter().map(Change::parts).collect::<Vec<_>>())
}

fn refuse(refusals: &[Refusal]) -> Result<()> {
    let messages: Vec<_> = refusals.iter().map(|it| it.message.as_str()).collect();
    if messages.is_empty() { Ok(()) } else { Err(Error::new(messages.join(" "))) }
}
