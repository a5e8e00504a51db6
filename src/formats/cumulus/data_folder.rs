//! The dayfile and logs that a folder has: where they end, and how the next are named and spelt.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::files::{self, Kind};
use super::logs::Layout;
use super::style::{Style, dated, is_day_first};
use crate::config::Settings;
use crate::error::{Context, Error, Result};
use crate::folder::{Folder, find};
use crate::locale::Locale;
use crate::text;
use crate::time::{DAY, Datelike, MetDay, Timestamp};

/// Enough of a file's end to reach back past an hour that the clocks repeat.
const TAIL_BYTES: u64 = 64 << 10;

pub struct DataFolder<'a> {
    settings: &'a Settings,
    pub dir: PathBuf,
    pub files: Vec<(Kind, PathBuf)>,
}

/// Where a dayfile or a kind of log ends.
pub struct Last {
    pub time: Timestamp,
    pub line: String,
    /// The last line that is surely whole.
    whole: String,
    path: PathBuf,
}

impl<'a> DataFolder<'a> {
    /// `settings` give the zone, the rollover and the locale.
    pub fn open(folder: &Folder, settings: &'a Settings) -> Result<Self> {
        let files = files::list(folder.root())?;
        let dir = files.first().and_then(|(_, path)| path.parent()).map(Path::to_owned);
        Ok(Self { settings, dir: dir.unwrap_or_else(|| folder.cumulus_data()), files })
    }

    pub fn file(&self, name: &str) -> PathBuf {
        find(&self.dir, name)
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().filter(move |(its, _)| *its == kind).map(|(_, path)| path)
    }

    /// The latest line of a kind of file. Those from a clock that was well ahead of `now` are
    /// passed over.
    pub fn last(&self, kind: Kind, now: Timestamp) -> Result<Option<Last>> {
        let mut years = BTreeMap::<_, Vec<_>>::new();
        self.of_kind(kind).for_each(|path| years.entry(year_of(path)).or_default().push(path));
        let mut last = None::<Last>;
        for paths in years.range(..=Some(now.utc().year() + 1)).rev().map(|(_, paths)| paths) {
            for path in paths {
                let bytes = tail(path).in_file(path)?;
                let text = text::decode(&bytes).text;
                if !is_day_first(&text) {
                    return Err(Error::file(
                        path,
                        "its dates do not start with the day, as Cumulus writes them; a spreadsheet may have saved it",
                    ));
                }
                let lines = dated(&text, kind != Kind::Dayfile, self.settings.zone());
                let skip = usize::from(bytes.len() as u64 >= TAIL_BYTES);
                let lines = lines[skip..].iter().filter_map(|(line, time)| Some(((*time)?, *line)));
                let mut lines = lines.filter(|(time, _)| *time <= now.plus(DAY));
                let Some((time, line)) = lines.clone().max_by_key(|(time, _)| *time) else {
                    continue;
                };
                // A power cut may have ended the last line early.
                let latest = [lines.next_back(), lines.next_back()].into_iter().flatten().rev();
                let width = |line: &&str| {
                    line.matches(char::from(crate::formats::text::separator(line))).count()
                };
                let whole =
                    latest.map(|(_, line)| line).max_by_key(|it| (width(it), it.ends_with('\n')));
                if last.as_ref().is_none_or(|last| last.time < time) {
                    let (line, whole) = (line.to_owned(), whole.unwrap_or(line).to_owned());
                    last = Some(Last { time, line, whole, path: path.to_path_buf() });
                }
            }
            if last.is_some() {
                break;
            }
        }
        Ok(last)
    }

    /// The style of the folder as a whole, from where its main log or else its dayfile ends.
    pub fn style(&self, log: Option<&Last>, dayfile: Option<&Last>) -> Style {
        let is_old =
            log.map_or_else(|| self.is_before_mx4(), |last| named_by(&last.path).is_some());
        let usual = if is_old { Style::mx3(&self.settings.locale) } else { Style::MX5 };
        let style = dayfile.map_or(usual.clone(), |last| usual.like(&last.whole, false));
        let mut style = log.map_or(style.clone(), |last| style.like(&last.whole, true));
        style.width = None;
        style
    }

    /// For a folder with no log to tell by. Every later MX marks its Cumulus.ini.
    fn is_before_mx4(&self) -> bool {
        let is_marked = self.settings.ini.get("Program", "EncryptedCreds").is_some();
        !is_marked && self.of_kind(Kind::Today).next().is_some()
    }

    /// The log that a line with this time belongs in, which may not be there yet.
    pub fn log(&self, layout: Layout, time: Timestamp) -> PathBuf {
        let day = self.settings.calendar.day_at(time);
        let numbered = self.file(&layout.file_name(day.year(), day.month()));
        let mut logs: Vec<_> = self.of_kind(Kind::Log(Layout::Main)).collect();
        // A folder that MX 4 has converted may still hold the old files.
        let is_numbered = logs.iter().any(|path| named_by(path).is_none());
        if layout != Layout::Main || is_numbered || (logs.is_empty() && !self.is_before_mx4()) {
            return numbered;
        }
        logs.sort_by_key(|path| std::cmp::Reverse(year_of(path)));
        let month = self.month_name(day.month(), &logs[..logs.len().min(24)]);
        self.file(&format!("{month}{:02}log.txt", day.year() % 100))
    }

    /// The name that these logs have for a month, or else the one in their language.
    fn month_name(&self, month: u32, logs: &[&PathBuf]) -> String {
        let named = |path: &&PathBuf| Some((self.month_of(path)?, named_by(path)?));
        let known: Vec<_> = logs.iter().filter_map(named).collect();
        if let Some((_, name)) = known.iter().find(|(its, _)| *its == month) {
            return name.clone();
        }
        let name = |locale: &Locale, month| locale.short_month(month).replace('.', "");
        let fits = |locale: &Locale| known.iter().all(|(month, its)| name(locale, *month) == *its);
        let likeliest = [self.settings.locale.clone(), Locale::british()].into_iter();
        let common = ["de", "nl", "fr", "es", "it", "pt"].into_iter().filter_map(Locale::named);
        let locale = likeliest.chain(common).chain(Locale::all()).find(fits);
        name(&locale.unwrap_or_else(|| self.settings.locale.clone()), month)
    }

    fn month_of(&self, log: &Path) -> Option<u32> {
        let lines = crate::formats::text::first_lines(log, 3).ok()?;
        let time =
            lines.iter().rev().find_map(|(_, it)| dated(it, true, self.settings.zone()).pop()?.1);
        time.map(|time| MetDay::month(self.settings.calendar.day_at(time)))
    }
}

impl Last {
    /// How to write the line after it.
    pub fn style(&self, of_folder: &Style, is_log: bool) -> Style {
        of_folder.like(&self.whole, is_log)
    }
}

/// The month's name in `Okt24log.txt`; `None` for `202410log.txt`.
fn named_by(log: &Path) -> Option<String> {
    let name = log.file_name()?.to_string_lossy();
    let stem = name.get(..name.len().checked_sub("24log.txt".len())?)?;
    (stem.len() != 4 || stem.parse::<u32>().is_err()).then(|| stem.to_owned())
}

/// The year in the name of a log.
pub fn year_of(log: &Path) -> Option<i32> {
    let name = log.file_name()?.to_string_lossy();
    let digits = name.rsplit(|it: char| !it.is_ascii_digit()).find(|run| !run.is_empty())?;
    match digits.len() {
        6 => digits[..4].parse().ok(),
        length => Some(2000 + digits[length.saturating_sub(2)..].parse::<i32>().ok()?),
    }
}

/// The end of a file, from an even place so that UTF-16 stays whole.
pub fn tail(path: &Path) -> io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL_BYTES) & !1))?;
    file.take(2 * TAIL_BYTES).read_to_end(&mut bytes).map(|_| bytes)
}
