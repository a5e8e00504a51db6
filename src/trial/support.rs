//! What the owner uses that webtag does not support: settings, tags, the station and destinations.

use super::verdict::{Section, Weight, counted};
use crate::config::Settings;
use crate::error::Result;
use crate::tags::Page;
use crate::template::Diagnostic;
use crate::{catalogue, check, publish, site, station};

pub fn settings(theirs: &Settings) -> Section {
    let mut section = Section::new("Settings");
    for found in catalogue::check(theirs) {
        let (weight, reason) = match found.is_error() {
            true => (Weight::Unsupported, "webtag would use its default in place of these values."),
            false => (Weight::Ignored, "`webtag settings` lists what webtag has."),
        };
        section.add(weight, reason, found.summary());
    }
    Section { extent: counted(theirs.ini.entries().len(), "key") + " read", ..section }
}

pub fn templates(theirs: &Settings) -> Section {
    let (mut section, all) = (Section::new("Tags"), site::templates(theirs));
    for (name, path) in &all {
        let page = path
            .clone()
            .and_then(|path| Page::load(&path, name, theirs).map_err(|it| it.to_string()));
        match page {
            Ok(page) => {
                check::page(name, &page).into_iter().filter(Diagnostic::is_error).for_each(|it| {
                    let reason =
                        "These would print nothing. `webtag check` shows each in its line.";
                    section.add(Weight::Unsupported, reason, it.summary());
                })
            }
            Err(cause) => section.add(
                Weight::Unsupported,
                "These cannot be read.",
                format!("{name}: {cause}"),
            ),
        }
    }
    Section { extent: counted(all.len(), "template") + " read", ..section }
}

/// By their settings alone: a trial connects to none of them.
pub fn equipment(theirs: &std::sync::Arc<Settings>) -> Result<Section> {
    let mut section = Section::new("Station and destinations");
    let mut usable = Vec::new();
    let station = station::chosen(theirs).map(|_| station::number(theirs).and_then(station::name));
    match station {
        Ok(name) => usable.extend(name.map(str::to_owned)),
        Err(cause) => section.add(
            Weight::Unsupported,
            "webtag could not read your station.",
            cause.to_string(),
        ),
    }
    for (name, outcome) in publish::survey(theirs)? {
        match outcome {
            Ok(()) => usable.push(name),
            Err(cause) => section.add(
                Weight::Unsupported,
                "Nothing would be sent there.",
                format!("{name}: {cause}"),
            ),
        }
    }
    let is_switch = |key: &str| ["Enable", "Enabled"].iter().any(|it| it.eq_ignore_ascii_case(key));
    for switch in catalogue::not_acted_on(theirs).into_iter().filter(|it| is_switch(&it.key)) {
        let reason = "webtag has no such service or device.";
        section.add(Weight::Unsupported, reason, format!("[{}]", switch.section));
    }
    let extent = if usable.is_empty() {
        "none is usable".into()
    } else {
        format!("webtag can use {}", usable.join(", "))
    };
    Ok(Section { extent, ..section })
}
