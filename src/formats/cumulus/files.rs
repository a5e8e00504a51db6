//! Which of Cumulus's files a folder holds.

use std::fs;
use std::path::{Path, PathBuf};

use super::logs::Layout;
use crate::config::paths;
use crate::error::{Context, Result};
use crate::locale::Locale;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Dayfile,
    Log(Layout),
    Today,
    Yesterday,
    Records(RecordFile),
    Recent,
    Diary,
    /// Cumulus 1's.
    XmlDiary,
}

/// What a record file is for. A finished month's or year's file comes before the present one's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum RecordFile {
    Month,
    Year,
    ByMonth,
    AllTime,
}

impl Kind {
    /// Logs are named by the month in the owner's language (`Okt24log.txt`), or from MX 4 by its
    /// number (`202410log.txt`).
    pub fn of(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        let numbered = |stem: &str, ending: &str| {
            let middle = name.strip_prefix(stem).and_then(|rest| rest.strip_suffix(ending));
            middle.is_some_and(|middle| middle.bytes().all(|byte| byte.is_ascii_digit()))
        };
        let is_log =
            name.strip_suffix("log.txt").is_some_and(|stem| stem.ends_with(char::is_numeric));
        Some(match name.as_str() {
            "dayfile.txt" => Self::Dayfile,
            "today.ini" => Self::Today,
            "yesterday.ini" => Self::Yesterday,
            "alltime.ini" => Self::Records(RecordFile::AllTime),
            "monthlyalltime.ini" => Self::Records(RecordFile::ByMonth),
            "cumulusmx.db" => Self::Recent,
            "diary.db" => Self::Diary,
            "log.xml" => Self::XmlDiary,
            _ if numbered("month", ".ini") => Self::Records(RecordFile::Month),
            _ if numbered("year", ".ini") => Self::Records(RecordFile::Year),
            _ if numbered("extralog", ".txt") => Self::Log(Layout::Extra),
            _ if numbered("airlink", "log.txt") => Self::Log(Layout::AirLink),
            // macOS leaves a `._` file beside each one that it copies.
            _ if is_log && !name.starts_with("._") => Self::Log(Layout::Main),
            _ => return None,
        })
    }
}

/// The files that Cumulus would read in a folder, its `data` or wherever its `DataPath` leads,
/// by kind and name.
pub fn list(dir: &Path) -> Result<Vec<(Kind, PathBuf)>> {
    // Whatever lies beside a `data` folder that is in use is a stray copy.
    let folder = paths::of(dir);
    for dir in [folder.cumulus_data(), folder.data(), dir.to_owned()]
        .into_iter()
        .filter(|dir| dir.is_dir())
    {
        let paths = files_in(&dir)?;
        let names: Vec<_> = paths.iter().map(|path| name(path)).collect();
        let known = paths.into_iter().filter_map(|path| Some((Kind::of(&path)?, path)));
        let mut files: Vec<_> =
            known.filter(|(kind, path)| is_own(*kind, &name(path), &names)).collect();
        if !files.is_empty() {
            files.sort();
            return Ok(files);
        }
    }
    Ok(Vec::new())
}

/// The files in `dir` and beside the `listed` ones that look like copies of Cumulus's own.
pub fn copies(dir: &Path, listed: &[(Kind, PathBuf)]) -> Result<Vec<PathBuf>> {
    let data = listed.first().and_then(|(_, path)| path.parent()).filter(|it| *it != dir);
    let all = [files_in(dir)?, data.map_or(Ok(Vec::new()), files_in)?].concat();
    let is_copy = |path: &PathBuf| {
        let name = name(path);
        let is_log =
            name.match_indices("log").any(|(at, _)| name[..at].ends_with(char::is_numeric));
        let stems = ["dayfile", "extralog", "alltime", "today", "yesterday", "month", "year"];
        let is_like = (is_log || stems.iter().any(|it| name.contains(it)))
            && [".txt", ".ini", ".bak", ".old"].iter().any(|it| name.contains(it))
            && path.parent() == data.or(Some(dir));
        // Cumulus keeps a log of broken records, and macOS a `._` file beside each one that it copies.
        (is_like || Kind::of(path).is_some())
            && !name.ends_with("alltimelog.txt")
            && !name.starts_with('.')
    };
    let mut copies: Vec<_> = all
        .into_iter()
        .filter(|it| listed.iter().all(|(_, own)| own != it))
        .filter(is_copy)
        .collect();
    copies.sort();
    Ok(copies)
}

fn files_in(dir: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(dir).in_file(dir)?.map(|entry| Ok(entry.in_file(dir)?.path()));
    Ok(entries.collect::<Result<Vec<_>>>()?.into_iter().filter(|path| path.is_file()).collect())
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether Cumulus gave a file its name, and still reads it beside the `others`.
fn is_own(kind: Kind, name: &str, others: &[String]) -> bool {
    let digits = name.bytes().filter(u8::is_ascii_digit).count();
    match kind {
        Kind::Records(RecordFile::Month) => [0, 6].contains(&digits),
        Kind::Records(RecordFile::Year) => [0, 4].contains(&digits),
        Kind::Log(Layout::Extra | Layout::AirLink) => digits == 6,
        Kind::Log(Layout::Main) if is_numbered_log(name) => true,
        Kind::Log(Layout::Main) => {
            let stem = name.trim_end_matches("log.txt");
            let Some((word, year)) = stem.split_at_checked(stem.len().saturating_sub(2)) else {
                return false;
            };
            let month = || {
                word.parse()
                    .ok()
                    .filter(|it| (1..=12).contains(it))
                    .or_else(|| Locale::any_month_named(word))
            };
            // Windows has short names of months that are in no list, so one that could be is taken.
            let could_be = (1..=5).contains(&word.chars().count())
                && word.chars().all(|it| it.is_alphabetic() || it == '.')
                && !others.iter().any(|it| {
                    it != name
                        && it.ends_with("log.txt")
                        && it.len() > 9
                        && name.ends_with(it.as_str())
                });
            // MX 4 makes a new file of each month, and reads only that.
            let is_converted = || {
                let mut numbered =
                    others.iter().filter(|it| is_numbered_log(it) && it[2..4] == *year).peekable();
                numbered.peek().is_some()
                    && month().is_some_and(|month| numbered.any(|it| it[4..6].parse() == Ok(month)))
            };
            (could_be || month().is_some()) && !is_converted()
        }
        _ => true,
    }
}

fn is_numbered_log(name: &str) -> bool {
    name.strip_suffix("log.txt")
        .is_some_and(|it| it.len() == 6 && it.bytes().all(|it| it.is_ascii_digit()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copies_are_named_and_not_listed() {
        let own = [
            "201203log.txt",
            "Feb12log.txt",
            "Mrz13log.txt",
            "dayfile.txt",
            "févr.14log.txt",
            "1月15log.txt",
            "11月15log.txt",
        ];
        let copied = [
            "Copy of Feb12log.txt",
            "Feb12log - Copy.txt",
            "Mar12log.txt",
            "dayfile (1).txt",
            "month2.ini",
            "oldApr12log.txt",
            "xFeb12log.txt",
        ];
        let dir = tempfile::tempdir().unwrap();
        own.iter()
            .chain(&copied)
            .chain(&["alltimelog.txt"])
            .for_each(|it| fs::write(dir.path().join(it), "").unwrap());
        let listed = list(dir.path()).unwrap();
        assert_eq!(copies(dir.path(), &listed).unwrap(), copied.map(|it| dir.path().join(it)));
        assert_eq!(listed.len(), own.len());
    }

    #[test]
    fn logs_are_known_in_any_language_and_other_logs_are_not_taken_for_them() {
        for name in ["Okt24log.txt", "janv.24log.txt", "202410log.txt", "10月24LOG.TXT"] {
            assert_eq!(Kind::of(name.as_ref()), Some(Kind::Log(Layout::Main)), "{name}");
        }
        for name in ["alltimelog.txt", "monthlyalltimelog.txt", "mine-202410.txt", "yearly.ini"] {
            assert_eq!(Kind::of(name.as_ref()), None, "{name}");
        }
    }
}
