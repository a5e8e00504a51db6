//! Changing settings while keeping the rest of the file as the owner left it.

use std::path::Path;

use super::ini::{Line, SIZE_LIMIT};
use crate::error::{Error, Result};
use crate::{folder, text};

/// Sets each `(section, key, value)` in an .ini file, making it if need be. Comments, unknown
/// keys, line ends and the encoding stay.
pub fn save(path: &Path, changes: &[(&str, &str, &str)]) -> Result<()> {
    rewrite(path, |source| edited(source, changes))
}

/// Replaces the text of an .ini file, in the encoding that it has.
pub fn rewrite(path: &Path, change: impl FnOnce(&str) -> Result<String>) -> Result<()> {
    let bytes = if path.exists() { folder::read_limited(path, SIZE_LIMIT)? } else { Vec::new() };
    let decoded = text::decode(&bytes);
    let edited = change(&decoded.text)?;
    if edited == decoded.text {
        return Ok(());
    }
    folder::replace_private(path, &decoded.encode(&edited))
}

/// The text of an .ini file with each `(section, key, value)` set.
pub fn edited(source: &str, changes: &[(&str, &str, &str)]) -> Result<String> {
    if changes.is_empty() {
        return Ok(source.to_owned());
    }
    let mut lines: Vec<String> = text::lines(source).map(|(_, line)| line.to_owned()).collect();
    for (section, key, value) in changes {
        if [section, key, value].iter().any(|part| part.contains(char::is_control)) {
            return Err(Error::new(format_args!("[{section}] {key} must be one line of text")));
        }
        set(&mut lines, section, key, value);
    }
    let end = if source.contains("\r\n") { "\r\n" } else { "\n" };
    Ok(lines.iter().flat_map(|line| [line, end]).collect())
}

fn set(lines: &mut Vec<String>, section: &str, key: &str, value: &str) {
    let (mut inside, mut existing, mut section_end) = (false, None, None);
    for (index, line) in lines.iter().enumerate() {
        match Line::of(line) {
            Line::Section(name) => inside = name.eq_ignore_ascii_case(section),
            Line::Pair(name, _) if inside && name.eq_ignore_ascii_case(key) => {
                existing = Some(index)
            }
            Line::Pair(..) => {}
            Line::Blank | Line::Damaged(_) => continue,
        }
        if inside {
            section_end = Some(index + 1);
        }
    }
    let pair = format!("{key}={value}");
    match (existing, section_end) {
        (Some(index), _) => lines[index] = pair,
        (None, Some(index)) => lines.insert(index, pair),
        (None, None) => {
            if lines.last().is_some_and(|line| !line.is_empty()) {
                lines.push(String::new());
            }
            lines.extend([format!("[{section}]"), pair]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rest_of_the_file_is_kept() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("Cumulus.ini");
        std::fs::write(&path, b"; mine\r\n[station]\r\ntype=1\r\nOdd=Gr\xFCn\r\n\r\n[X]\r\n")
            .unwrap();
        let changes =
            [("Station", "Type", "17"), ("Station", "Altitude", "5"), ("Server", "Port", "80")];
        save(&path, &changes).unwrap();
        let expected = b"; mine\r\n[station]\r\nType=17\r\nOdd=Gr\xFCn\r\nAltitude=5\r\n\r\n[X]\r\n\r\n[Server]\r\nPort=80\r\n";
        assert_eq!(std::fs::read(&path).unwrap(), expected);
    }

    #[test]
    fn a_value_cannot_add_a_setting() {
        assert!(edited("", &[("Station", "LocName", "a\nType=3")]).is_err());
    }
}
