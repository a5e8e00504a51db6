//! Cumulus's NOAA reports against ours, figure by figure.

use std::collections::BTreeSet;
use std::fs;
use std::ops::Range;
use std::path::Path;

use super::verdict::{Section, Weight, counted};
use super::words::{ROUNDING, is_rounding};
use crate::config::Settings;
use crate::error::Result;
use crate::folder;
use crate::report::noaa::Report;
use crate::text;
use crate::weather::Snapshot;

/// A report is about 4 KB.
const SIZE_LIMIT: u64 = 1 << 20;

const STALE: &str =
    "Cumulus wrote this report before its last days were over, and has not written it again.";
const DEGREE_DAYS: &str =
    "With UseNoaaHeatCoolDays, MX counts degree days from the day's low, and not from its mean.";
const WIND: &str =
    "Cumulus works out a report's mean wind from its log lines, and webtag from the whole day.";
const RUN_TOGETHER: &str = "Two of Cumulus's columns run together.";
const DEPARTURE: &str =
    "MX gives no departure for the year's rain if the normals add up to less than 1.";

/// A word of a line, and the columns that it stands in.
type Word<'a> = (Range<usize>, &'a str);

pub fn compare(theirs: &Settings, snapshot: &Snapshot) -> Section {
    let (mut section, mut compared) = (Section::new("NOAA reports"), 0);
    let dir = theirs.folder.reports();
    let listed = fs::read_dir(&dir).into_iter().flatten().flatten();
    let mut unmatched: BTreeSet<_> =
        listed.map(|it| it.file_name().to_string_lossy().to_lowercase()).collect();
    for report in Report::all(snapshot) {
        let name = report.file_name(&snapshot.settings);
        unmatched.remove(&name.to_lowercase());
        let path = folder::find(&dir, &name);
        if path.is_file() {
            compared += 1;
            match read(&path).and_then(|text| Ok((text, report.text(snapshot)?))) {
                Ok((their, our)) => lines(&name, &their, &our, &snapshot.settings, &mut section),
                Err(cause) => {
                    section.add(Weight::Unchecked, "They could not be read.", cause.to_string())
                }
            }
        }
    }
    for name in unmatched.into_iter().filter(|name| name.contains(|it: char| it.is_ascii_digit())) {
        let reason = "Cumulus's data has no days for these. webtag leaves them as they are.";
        section.add(Weight::Unchecked, reason, name);
    }
    if compared == 0 {
        let reason = "Cumulus has saved none. Have it make them all, and start the trial again.";
        section.add(Weight::Unchecked, reason, dir.display().to_string());
    }
    Section { extent: counted(compared, "report") + " compared", ..section }
}

fn read(path: &Path) -> Result<String> {
    Ok(text::decode(&folder::read_limited(path, SIZE_LIMIT)?).text.into_owned())
}

/// The tables of a report, each as its heading and the lines up to the next. A heading is the
/// lines since a blank one that stand over a rule.
fn tables(report: &str) -> Vec<(Vec<&str>, Vec<&str>)> {
    let mut tables = vec![(Vec::new(), Vec::new())];
    let (mut since_blank, mut is_open) = (0, false);
    for line in report.lines().map(str::trim_end) {
        let Some((_, rows)) = tables.last_mut() else { break };
        if line.starts_with("-----") {
            // A table has a second rule, over its totals.
            if !std::mem::take(&mut is_open) {
                let heading = rows.split_off(rows.len() - since_blank);
                tables.push((heading, Vec::new()));
                is_open = true;
            }
            since_blank = 0;
        } else if line.is_empty() {
            since_blank = 0;
        } else {
            rows.push(line);
            since_blank += 1;
        }
    }
    tables
}

fn lines(name: &str, theirs: &str, ours: &str, settings: &Settings, section: &mut Section) {
    let (theirs, ours) = (tables(theirs), tables(ours));
    if theirs.len() != ours.len() {
        let reason = "They are in another layout than MX's plain one.";
        return section.add(Weight::Unchecked, reason, name.to_owned());
    }
    let mut found = Vec::new();
    let mut is_stale = false;
    for ((_, their_rows), (heading, our_rows)) in theirs.iter().zip(&ours) {
        // A day or a month is named by the figures at the start of its line.
        let key_words = heading.last().map_or(0, |last| 1 + usize::from(last.contains("YR MO")));
        let key = |line: &str| -> Option<Vec<u32>> {
            let is_dated =
                key_words > 0 && line.get(..3).is_some_and(|it| it.trim().parse::<u32>().is_ok());
            line.split_whitespace()
                .take(key_words)
                .map(|it| it.parse().ok())
                .collect::<Option<_>>()
                .filter(|_| is_dated)
        };
        let filled = |rows: &[&'_ str]| -> Vec<_> {
            let has_figures = |line: &&&str| line.split_whitespace().count() > key_words;
            rows.iter()
                .filter(has_figures)
                .filter_map(|line| Some((key(line)?, line.to_string())))
                .collect()
        };
        let (their_dated, our_dated) = (filled(their_rows), filled(our_rows));
        is_stale |= their_dated.last().map(|it| &it.0) < our_dated.last().map(|it| &it.0);
        let mut pairs: Vec<(String, String)> = Vec::new();
        for (key, our) in &our_dated {
            let their = their_dated.iter().find(|it| it.0 == *key).map(|it| it.1.clone());
            pairs.push((their.unwrap_or_default(), our.clone()));
        }
        let lacking = their_dated.iter().filter(|it| our_dated.iter().all(|our| our.0 != it.0));
        pairs.extend(lacking.map(|it| (it.1.clone(), String::new())));
        let last_day = their_dated.last().map(|it| it.0.clone());
        let undated = |rows: &[&str]| -> Vec<String> {
            rows.iter().filter(|line| key(line).is_none()).map(|line| line.to_string()).collect()
        };
        pairs.extend(undated(their_rows).into_iter().zip(undated(our_rows)));
        for (their, our) in pairs {
            // The days that Cumulus's report has must agree, however old it is.
            let is_settled = key_words == 0
                || key(&their).is_some() && (key_words == 1 || key(&their) < last_day);
            let line = Line { heading, is_total: key(&our).is_none(), settings };
            found.extend(line.differences(&their, &our).into_iter().map(|it| (is_settled, it)));
        }
    }
    for (is_settled, (reason, finding)) in found {
        let reason = reason.or((is_stale && !is_settled).then_some(STALE));
        section.differs(reason, format!("{name}, {finding}"));
    }
}

/// A line of a table.
struct Line<'a> {
    heading: &'a [&'a str],
    is_total: bool,
    settings: &'a Settings,
}

impl Line<'_> {
    /// Each figure that differs, with its reason if one is known.
    fn differences(&self, theirs: &str, ours: &str) -> Vec<(Option<&'static str>, String)> {
        let (their_words, our_words) = (words(theirs), words(ours));
        let joined =
            |words: &[Word], gap| words.iter().map(|it| it.1).collect::<Vec<_>>().join(gap);
        if their_words.len() != our_words.len() {
            let is_squeezed = is_rounding(&joined(&their_words, ""), &joined(&our_words, ""))
                || runs_together(&their_words, &our_words);
            let [theirs, ours] = [&their_words, &our_words].map(|it| match it.is_empty() {
                true => "no such line".to_owned(),
                false => format!("`{}`", joined(it, " ")),
            });
            return vec![(
                is_squeezed.then_some(RUN_TOGETHER),
                format!("Cumulus has {theirs}, and webtag {ours}"),
            )];
        }
        let place = match (self.is_total, self.heading.last()) {
            (false, Some(last)) if last.contains("YR MO") => format!("month {}", our_words[1].1),
            (false, _) => format!("day {}", our_words[0].1),
            _ if ours.starts_with(' ') && !self.heading.is_empty() => "totals".to_owned(),
            _ => format!("`{}`", joined(&our_words, " ")),
        };
        let differs = |(their, our): &(&Word, &Word)| {
            their.1 != our.1
                && text::number(their.1).is_none_or(|it| Some(it) != text::number(our.1))
        };
        let explain = |(their, our): (&Word, &Word)| {
            let title = if place.starts_with('`') { String::new() } else { self.title(&our.0) };
            let place = [&*place, &title].join(if title.is_empty() { "" } else { ", " });
            (
                self.reason(&title, their.1, our.1),
                format!("{place}: Cumulus has {}, and webtag {}", their.1, our.1),
            )
        };
        their_words.iter().zip(&our_words).filter(differs).map(explain).collect()
    }

    /// The words of the heading that stand over these columns.
    fn title(&self, columns: &Range<usize>) -> String {
        let over = |(its, _): &Word| its.start < columns.end && columns.start < its.end;
        // The first line of a year's table may be a sentence.
        let lines = self.heading.iter().filter(|line| !line.contains('('));
        lines.flat_map(|line| words(line)).filter(over).map(|it| it.1).collect::<Vec<_>>().join(" ")
    }

    fn reason(&self, title: &str, theirs: &str, ours: &str) -> Option<&'static str> {
        let is_degree_days = title.contains("Heat") || title.contains("Cool");
        // Any other whole number is a date or a count of days.
        let is_measured = is_degree_days || theirs.contains([':', '.', ',']);
        if is_degree_days && self.settings.noaa.simple_degree_days {
            Some(DEGREE_DAYS)
        } else if is_measured && is_rounding(theirs, ours) {
            Some(ROUNDING)
        } else if title.contains("Dom") || title.starts_with("Avg") {
            Some(WIND)
        } else if self.is_total && title.contains("Norm") && text::number(theirs) == Some(0.0) {
            Some(DEPARTURE)
        } else {
            None
        }
    }
}

/// Whether each of their words is one or more of ours, to within a rounding.
fn runs_together(theirs: &[Word], ours: &[Word]) -> bool {
    let mut ours = ours.iter().map(|it| it.1);
    let all_found = theirs.iter().all(|(_, their)| {
        let mut joined = String::new();
        while joined.len() < their.len() {
            let Some(next) = ours.next() else { return false };
            joined += next;
            if is_rounding(their, &joined) {
                return true;
            }
        }
        false
    });
    all_found && ours.next().is_none() && !theirs.is_empty()
}

fn words(line: &str) -> Vec<Word<'_>> {
    let mut column = 0;
    let pieces = line.split([' ', '\u{a0}', '\u{202f}']).map(|word| {
        let columns = column..column + word.chars().count();
        column = columns.end + 1;
        // Cumulus 1 ends a threshold with a colon.
        (columns, word.trim_end_matches(':'))
    });
    pieces.filter(|(_, word)| !word.is_empty()).collect()
}
