//! The files that Cumulus made from the owner's templates against ours, tag by tag.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::UNIX_EPOCH;

use super::verdict::{Section, Weight, counted};
use super::words::{ROUNDING, is_rounding};
use crate::config::Settings;
use crate::error::Result;
use crate::store::{Needs, Store};
use crate::tags::{self, Page};
use crate::template::{self, Part};
use crate::time::{DAY, HOUR, MINUTE, Timestamp};
use crate::weather::Snapshot;
use crate::{folder, site};

const PRESENT: &str = "These change from moment to moment. Cumulus printed them from its station, and a trial has only its logs.";
const UNKEPT: &str =
    "Cumulus keeps no copy of what it makes from them. webtag's are in the trial's `web` folder.";
const UNALIGNED: &str = "The template has changed since Cumulus made the file.";

/// The subjects whose tags say nothing that Cumulus logs.
const UNLOGGED: &[(&str, &str)] = &[
    ("Batteries and reception", "Cumulus does not log these. They will come from your station."),
    ("The program", "These describe the program that made the page."),
    ("The computer", "These describe the program that made the page."),
    ("Alarms", "A trial raises no alarms."),
    ("New records", "A trial raises no alarms."),
];

/// Tags that differ on purpose, by the start of their names. docs/compatibility.md has each.
const CHOSEN: &[(&str, &str)] = &[
    (
        "ByMonth",
        "MX's records by month can lag by a tenth of a degree, and it rounds the threshold of a wet day.",
    ),
    ("MonthAvg", "MX's averages by month leave out a first day, or count part of a month."),
    ("AnnualRainfall", "webtag's is the calendar year's rain."),
    ("QueryDayFile", "webtag goes by the meteorological day."),
    ("VapourPressDeficit", "MX's figure ignores the humidity."),
    ("forum", "webtag links to a forum only if you name one."),
];

pub fn compare(theirs: &Settings, store: &Store, now: &Snapshot) -> Result<Section> {
    let (mut section, mut files, mut compared) = (Section::new("Processed files"), 0, 0);
    for (name, path) in site::templates(theirs) {
        let Ok(path) = path else { continue };
        let Some(made) = made_from(&name, &path, theirs) else {
            section.add(Weight::Unchecked, UNKEPT, name);
            continue;
        };
        // What is wrong with the template itself is in another section.
        let (Ok(page), Ok(text)) = (Page::load(&path, &name, &now.settings), template::read(&made))
        else {
            continue;
        };
        let at = modified(&made).unwrap_or(now.now).min(now.now);
        let then = store.snapshot(&now.settings, at, Needs::ALL)?;
        match tag_by_tag(&name, &page, &text, &then, &mut section)? {
            Some(count) => (files, compared) = (files + 1, compared + count),
            None => section.add(Weight::Unchecked, UNALIGNED, made.display().to_string()),
        }
    }
    let extent = format!("{} in {} compared", counted(compared, "tag"), counted(files, "file"));
    Ok(Section { extent, ..section })
}

/// Where Cumulus has left a template's output, if it has.
fn made_from(name: &str, template: &Path, theirs: &Settings) -> Option<PathBuf> {
    let file_name = template.file_name()?.to_str()?;
    let extras = theirs.site.extra_files.iter().filter(|it| it.local == name && !it.upload);
    let copies = extras.filter_map(|it| site::locate(theirs.folder.root(), &it.remote));
    // Before an upload, older releases leave it beside the template with `tmp` on its name.
    let beside = [template::output_name(file_name), format!("{file_name}tmp")];
    let beside = beside.map(|name| folder::find(template.parent().unwrap_or(template), &name));
    copies.chain(beside).find(|path| path.is_file() && path != template)
}

fn modified(path: &Path) -> Option<Timestamp> {
    let since = path.metadata().ok()?.modified().ok()?.duration_since(UNIX_EPOCH).ok()?;
    Some(Timestamp::from_seconds(since.as_secs() as i64))
}

/// How many tags were compared, or `None` if the text between them is not the template's.
fn tag_by_tag(
    name: &str,
    page: &Page,
    theirs: &str,
    then: &Snapshot,
    section: &mut Section,
) -> Result<Option<usize>> {
    let template = page.template();
    let (ours, without_present) = (values(page, then)?, values(page, &without_present(then))?);
    // The text before each tag, and that after the last.
    let (mut written, mut between) = (Vec::new(), vec![String::new()]);
    for step in template.steps() {
        between.last_mut().into_iter().for_each(|text| *text += template.literal(step));
        if let Some(tag) = &step.tag {
            written.push(&template.source(step).text[tag.span.clone()]);
            between.push(String::new());
        }
    }
    let plain = |text: &str| text.replace('\r', "").replace(['\u{a0}', '\u{202f}'], " ");
    let (theirs, between): (_, Vec<_>) =
        (plain(theirs), between.iter().map(|it| plain(it)).collect());
    let ours: Vec<_> = ours.iter().map(|it| plain(it)).collect();
    let Some(printed) = printed(&theirs, &between, &ours) else { return Ok(None) };
    for (index, (theirs, ours)) in printed.iter().zip(&ours).enumerate() {
        if let Some(theirs) = theirs.filter(|theirs| theirs != ours) {
            let follows_present = without_present.get(index).is_none_or(|it| plain(it) != *ours);
            let (tag, shown) = (written[index], &theirs[..theirs.floor_char_boundary(80)]);
            let finding = format!("{name}, {tag}: Cumulus has `{shown}`, and webtag `{ours}`");
            section.differs(reason(tag, theirs, ours, follows_present), finding);
        }
    }
    Ok(Some(printed.iter().flatten().count()))
}

fn values(page: &Page, snapshot: &Snapshot) -> Result<Vec<String>> {
    let mut values = Vec::new();
    page.render_parts(snapshot, |part| {
        if let Part::Value { text, .. } = part {
            values.push(text.to_owned());
        }
    })?;
    Ok(values)
}

/// The same finished days, with no readings since and another time of day. A tag that then prints
/// something else depends on the present.
fn without_present(then: &Snapshot) -> Snapshot {
    let (start, end) =
        crate::weather::history::Period::day(then.today.date).edges(&then.settings.calendar);
    let step = DAY / 4 + HOUR + MINUTE + 1;
    let other = if then.now.plus(step) < end {
        then.now.plus(step)
    } else {
        then.now.plus(-step).max(start)
    };
    let history = Arc::clone(&then.history);
    let (diary, almanac) = (Arc::clone(&then.diary), Arc::clone(&then.almanac));
    Snapshot { history, diary, almanac, ..Snapshot::empty(Arc::clone(&then.settings), other) }
}

/// What Cumulus printed for each tag. One that touches the next cannot be told from it, unless it
/// is what we print.
fn printed<'a>(
    mut text: &'a str,
    between: &[String],
    ours: &[String],
) -> Option<Vec<Option<&'a str>>> {
    text = text.trim_start_matches('\u{feff}').strip_prefix(between.first()?.as_str())?;
    let (mut printed, mut is_joined) = (Vec::new(), false);
    for (index, (our, after)) in ours.iter().zip(&between[1..]).enumerate() {
        let is_last = index + 1 == ours.len();
        let agrees =
            text.strip_prefix(our.as_str()).is_some_and(|rest| rest.starts_with(after.as_str()));
        let length = match () {
            _ if is_last => text.trim_end().strip_suffix(after.trim_end())?.len(),
            _ if agrees && !is_joined => our.len(),
            _ if after.is_empty() => 0,
            _ => text.find(after.as_str())?,
        };
        let is_clear = !is_joined && (is_last || agrees || !after.is_empty());
        printed.push(is_clear.then(|| &text[..length]));
        is_joined = !is_clear && after.is_empty();
        text = text.get(length + after.len()..).unwrap_or_default();
    }
    Some(printed)
}

fn reason(tag: &str, theirs: &str, ours: &str, follows_present: bool) -> Option<&'static str> {
    let name = tag.trim_start_matches("<#").split([' ', '>']).next().unwrap_or_default();
    let listed = tags::list(name, None).into_iter().find(|it| it.name.eq_ignore_ascii_case(name));
    let subject = listed.map_or("", |it| it.subject);
    let starts =
        |start: &str| name.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start));
    let is_escaped =
        || [theirs, ours].map(|it| serde_json::from_str::<String>(&format!("\"{it}\"")).ok());
    if is_rounding(theirs, ours) {
        Some(ROUNDING)
    } else if matches!(is_escaped(), [Some(theirs), Some(ours)] if theirs == ours) {
        Some("They are the same text, escaped in another way.")
    } else if let Some((_, reason)) = UNLOGGED.iter().find(|it| it.0 == subject) {
        Some(reason)
    } else if follows_present {
        Some(PRESENT)
    } else if !ours.contains(char::is_alphanumeric) && crate::text::number(theirs) == Some(0.0) {
        Some(
            "Cumulus prints 0 for a sensor or a period that it has no readings of, and webtag a dash.",
        )
    } else {
        CHOSEN.iter().find(|it| starts(it.0)).map(|it| it.1)
    }
}
