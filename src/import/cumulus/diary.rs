//! The weather diary: MX's diary.db, and Cumulus 1's log.xml.

use std::path::Path;

use super::recent;
use super::source::Source;
use crate::error::{Context, Result};
use crate::formats::text::{DateOrder, Stamp};
use crate::import::{Intake, sqlite};
use crate::units::Measure;
use crate::weather::{Diary, DiaryEntry};
use crate::{config, folder, text};

const XML_LIMIT: u64 = 16 << 20;

pub fn read_database(path: &Path, source: &Source, intake: &mut Intake) -> Result<Diary> {
    let db = sqlite::open(path)?;
    let names = sqlite::columns(&db, "DiaryData").in_file(path)?;
    let mut diary = Diary::new();
    if names.is_empty() {
        return Ok(diary);
    }
    let mut select = db.prepare("SELECT * FROM DiaryData").in_file(path)?;
    let mut rows = select.query([]).in_file(path)?;
    while let Some(row) = rows.next().in_file(path)? {
        let cell = |name: &str| {
            row.get_ref(names.iter().position(|it| it.eq_ignore_ascii_case(name))?).ok()
        };
        let field = |name: &str| {
            let words = cell(name)?
                .as_bytes()
                .ok()
                .map(|bytes| String::from_utf8_lossy(bytes).into_owned());
            words.or_else(|| Some(sqlite::number(cell(name)?)?.to_string()))
        };
        match cell("Date").or(cell("Timestamp")).and_then(recent::when) {
            Some(when) => {
                drop(diary.insert(when.date(&source.calendar.zone), entry(field, source)))
            }
            None => intake.notes.about(path, "an entry with no date is left out"),
        }
    }
    Ok(diary)
}

/// The file is a Delphi data set: an element `ROW` for each day, with its fields as attributes.
pub fn read_xml(path: &Path, source: &Source, intake: &mut Intake) -> Result<Diary> {
    let bytes = folder::read_limited(path, XML_LIMIT)?;
    let mut diary = Diary::new();
    for row in text::decode(&bytes).text.split("<ROW ").skip(1) {
        let mut parts = row.split('"');
        let attributes: Vec<_> = std::iter::from_fn(|| parts.next().zip(parts.next())).collect();
        let field = |wanted: &str| {
            let is_it = |name: &str| name.trim_matches([' ', '=']).eq_ignore_ascii_case(wanted);
            attributes.iter().find(|(name, _)| is_it(name)).map(|(_, value)| unescaped(value))
        };
        // The set keeps its edits: 1 marks what a row was before one, and 2 a deleted row.
        if field("RowState")
            .and_then(|state| state.parse::<u8>().ok())
            .is_some_and(|state| state & 3 != 0)
        {
            continue;
        }
        match field("EntryDate").and_then(|text| Stamp::read(text.get(..8)?)?.when(DateOrder::Ymd))
        {
            Some(when) => {
                drop(diary.insert(when.date(&source.calendar.zone), entry(field, source)))
            }
            None => intake.notes.about(path, "an entry with no date is left out"),
        }
    }
    Ok(diary)
}

fn entry(field: impl Fn(&str) -> Option<String>, source: &Source) -> DiaryEntry {
    let flag = |name| field(name).and_then(|value| config::flag(&value)).unwrap_or(false);
    let depth = |name| {
        Some(source.units.store(Measure::Snow, text::number(&field(name)?)?))
            .filter(|it| *it >= 0.0)
    };
    DiaryEntry {
        note: field("Entry").unwrap_or_default(),
        snow_depth: depth("SnowDepth"),
        snow_24_hours: depth("Snow24h"),
        snow_falling: flag("SnowFalling"),
        snow_lying: flag("SnowLying"),
        thunder: flag("Thunder"),
        hail: flag("Hail"),
        fog: flag("Fog"),
        gales: flag("Gales"),
    }
}

fn unescaped(xml: &str) -> String {
    let mut parts = xml.split('&');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let letter = |name: &str| match name {
            "amp" => Some('&'),
            "lt" => Some('<'),
            "gt" => Some('>'),
            "quot" => Some('"'),
            "apos" => Some('\''),
            _ => char::from_u32(name.strip_prefix('#')?.parse().ok()?),
        };
        let known = part.split_once(';').and_then(|(name, rest)| Some((letter(name)?, rest)));
        let (letter, rest) = known.unwrap_or(('&', part));
        plain.push(letter);
        plain.push_str(rest);
    }
    plain
}
