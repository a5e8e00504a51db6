//! Which of Cumulus's files a folder holds.

use std::fs;
use std::path::{Path, PathBuf};

use super::logs::Layout;
use crate::config::paths;
use crate::error::{Context, Result};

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

/// Cumulus's files in a folder, or in its `data` or wherever its `DataPath` leads, by kind and name.
pub fn list(dir: &Path) -> Result<Vec<(Kind, PathBuf)>> {
    let mut files = Vec::new();
    let folder = paths::of(dir);
    for dir in [folder.cumulus_data(), folder.data(), dir.to_owned()]
        .into_iter()
        .filter(|dir| dir.is_dir())
    {
        for entry in fs::read_dir(&dir).in_file(&dir)? {
            let path = entry.in_file(&dir)?.path();
            files.extend(Kind::of(&path).filter(|_| path.is_file()).map(|kind| (kind, path)));
        }
        // Whatever lies beside a `data` folder that is in use is a stray copy.
        if !files.is_empty() {
            break;
        }
    }
    files.sort();
    Ok(files)
}

#[cfg(test)]
mod tests {
    use super::*;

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
