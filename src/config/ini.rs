//! INI files as Cumulus writes them, and as power cuts and editors leave them.

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::{folder, text};

/// The largest .ini file that is read. A full Cumulus.ini is about 20 KiB.
pub const SIZE_LIMIT: u64 = 4 << 20;

/// One `key=value` line.
#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    pub section: String,
    pub key: String,
    pub value: String,
    pub line: usize,
}

impl Entry {
    pub fn is(&self, section: &str, key: &str) -> bool {
        self.section.eq_ignore_ascii_case(section) && self.key.eq_ignore_ascii_case(key)
    }

    /// As [`edit`](super::edit) takes it.
    pub fn change(&self) -> (&str, &str, &str) {
        (&self.section, &self.key, &self.value)
    }
}

/// Something in a file that was skipped or replaced by a default.
#[derive(Debug, Clone, PartialEq)]
pub struct Warning {
    pub path: PathBuf,
    pub line: usize,
    pub message: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.path.display(), self.line, self.message)
    }
}

/// A parsed file. Names match in any letter case, and of two equal keys the later counts.
#[derive(Clone, Default)]
pub struct Ini {
    path: PathBuf,
    entries: Vec<Entry>,
    index: HashMap<String, usize>,
    warnings: Vec<Warning>,
}

/// The values are left out, since they may be passwords.
impl fmt::Debug for Ini {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ini({})", self.path.display())
    }
}

/// What one line of the file is.
pub(super) enum Line<'a> {
    Blank,
    Section(&'a str),
    Pair(&'a str, &'a str),
    Damaged(&'static str),
}

impl<'a> Line<'a> {
    pub(super) fn of(line: &'a str) -> Self {
        let line =
            line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\u{1a}');
        if line.contains('\0') {
            return Self::Damaged("it holds NUL bytes, as after a power cut");
        }
        if line.is_empty() || line.starts_with(['#', ';']) {
            return Self::Blank;
        }
        if let Some(rest) = line.strip_prefix('[') {
            // Reading on under the name as it stands keeps its keys out of the section above.
            return Self::Section(rest.split(']').next().unwrap_or(rest).trim());
        }
        match line.split_once('=') {
            Some((key, value)) if !key.is_empty() => Self::Pair(key.trim_end(), value.trim_start()),
            _ => Self::Damaged("it is not `[Section]` or `Key=value`"),
        }
    }
}

impl Ini {
    pub fn load(path: &Path) -> Result<Self> {
        let bytes = folder::read_limited(path, SIZE_LIMIT)?;
        Ok(Self::parse(path, &text::decode(&bytes).text))
    }

    /// `path` only names the file in warnings.
    pub fn parse(path: &Path, source: &str) -> Self {
        let mut ini = Self { path: path.to_owned(), ..Self::default() };
        let mut section = None;
        for (number, line) in text::lines(source) {
            match (Line::of(line), section) {
                (Line::Blank, _) => {}
                (Line::Section(name), _) => section = Some(shortened(name)),
                (Line::Pair(key, value), Some(section)) => ini.insert(section, key, value, number),
                (Line::Pair(..), None) => ini.skip(number, "no `[Section]` comes before it"),
                (Line::Damaged(cause), _) => ini.skip(number, cause),
            }
        }
        ini
    }

    fn insert(&mut self, section: &str, key: &str, value: &str, line: usize) {
        self.index.insert(folded(section, key), self.entries.len());
        self.entries.push(Entry {
            section: section.into(),
            key: key.into(),
            value: value.into(),
            line,
        });
    }

    fn skip(&mut self, line: usize, cause: &str) {
        const MOST: usize = 50;
        let message = match self.warnings.len() {
            ..MOST => format!("line skipped: {cause}"),
            MOST => "this and any further damaged lines were skipped".to_owned(),
            _ => return,
        };
        self.warnings.push(Warning { path: self.path.clone(), line, message });
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Every entry, in the file's order.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Every entry that no later one overrules.
    pub fn counting(&self) -> impl Iterator<Item = &Entry> {
        let last =
            |(index, it): &(usize, &Entry)| self.position(&it.section, &it.key) == Some(*index);
        self.entries.iter().enumerate().filter(last).map(|(_, entry)| entry)
    }

    /// The lines that were skipped.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn position(&self, section: &str, key: &str) -> Option<usize> {
        self.index.get(&folded(section, key)).copied()
    }

    pub fn entry(&self, section: &str, key: &str) -> Option<&Entry> {
        self.position(section, key).map(|index| &self.entries[index])
    }

    pub fn get(&self, section: &str, key: &str) -> Option<&str> {
        self.entry(section, key).map(|entry| entry.value.as_str())
    }
}

/// Every entry holds its section's name, so a huge one must not be multiplied.
fn shortened(name: &str) -> &str {
    &name[..name.floor_char_boundary(64)]
}

fn folded(section: &str, key: &str) -> String {
    let mut name = [section, "]", key].concat();
    name.make_ascii_lowercase();
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn damage_is_skipped_by_line_and_the_rest_is_kept() {
        let source =
            "Title\n[station]\r\n locname = C:\\Hill=top \n\0\0\0\nAltitude\n[NOAA\nCity=Bath";
        let ini = Ini::parse(Path::new("Cumulus.ini"), source);
        assert_eq!(ini.get("Station", "LocName"), Some("C:\\Hill=top"));
        assert_eq!(ini.get("NOAA", "City"), Some("Bath"));
        assert_eq!(ini.warnings().iter().map(|w| w.line).collect::<Vec<_>>(), [1, 4, 5]);
        assert!(
            ini.warnings()[1].to_string().starts_with("Cumulus.ini:4: line skipped: it holds NUL")
        );
    }
}
