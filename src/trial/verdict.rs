//! What a trial has found, as data for the dashboard and as text for the terminal.

use std::fmt;
use std::path::Path;

use serde::Serialize;

use crate::weather::Snapshot;

/// The findings of one kind that the terminal lists. The dashboard has the rest.
const MOST_PRINTED: usize = 10;
/// The findings of one kind that are kept. Any more are only counted.
const MOST_KEPT: usize = 500;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Verdict {
    pub source: String,
    /// When Cumulus last logged, by the station's clock.
    pub logged: Option<String>,
    pub can_switch: bool,
    pub summary: String,
    pub sections: Vec<Section>,
}

/// One kind of thing that was looked at.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Section {
    pub title: &'static str,
    /// What was looked at, such as "14 reports compared".
    pub extent: String,
    pub groups: Vec<Group>,
}

/// The findings that have one cause.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Group {
    pub weight: Weight,
    pub reason: String,
    pub count: usize,
    pub findings: Vec<String>,
}

/// The gravest comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Weight {
    /// Something that the owner uses would stop working.
    Unsupported,
    Unexplained,
    /// A setting that would have no effect. Only the owner knows whether it matters.
    Ignored,
    Explained,
    /// It could not be looked at.
    Unchecked,
}

impl Weight {
    fn label(self) -> &'static str {
        match self {
            Self::Unsupported => "Not supported",
            Self::Unexplained => "Unexplained",
            Self::Ignored => "Not acted on",
            Self::Explained => "Explained",
            Self::Unchecked => "Not compared",
        }
    }
}

impl Section {
    pub fn new(title: &'static str) -> Self {
        Self { title, ..Self::default() }
    }

    pub fn add(&mut self, weight: Weight, reason: &str, finding: String) {
        let place = self.groups.iter().position(|it| (it.weight, &*it.reason) == (weight, reason));
        let place = place.unwrap_or_else(|| {
            let place = self.groups.partition_point(|it| it.weight <= weight);
            let group = Group { weight, reason: reason.into(), count: 0, findings: Vec::new() };
            self.groups.insert(place, group);
            place
        });
        let group = &mut self.groups[place];
        group.count += 1;
        if group.findings.len() < MOST_KEPT {
            group.findings.push(finding);
        }
    }

    /// A difference between Cumulus's output and ours, with its reason if one is known.
    pub fn differs(&mut self, reason: Option<&str>, finding: String) {
        let unknown = "webtag knows no reason for these. Look at them before you switch.";
        let weight = if reason.is_some() { Weight::Explained } else { Weight::Unexplained };
        self.add(weight, reason.unwrap_or(unknown), finding);
    }
}

impl Verdict {
    pub(super) fn new(source: &Path, snapshot: &Snapshot, sections: Vec<Section>) -> Self {
        let count = |weight| -> usize {
            let groups = sections.iter().flat_map(|section| &section.groups);
            groups.filter(|group| group.weight == weight).map(|group| group.count).sum()
        };
        let said = |weight, one: &str, many: &str| match count(weight) {
            0 => None,
            1 => Some(format!("1 {one}")),
            count => Some(format!("{count} {many}")),
        };
        let obstacles = [
            said(
                Weight::Unsupported,
                "thing that you use is not supported",
                "things that you use are not supported",
            ),
            said(Weight::Unexplained, "difference is unexplained", "differences are unexplained"),
        ];
        let obstacles: Vec<_> = obstacles.into_iter().flatten().collect();
        let summary = match (obstacles.is_empty(), count(Weight::Ignored)) {
            (true, 0) => "You can switch. Every difference that was found is explained.".into(),
            (true, _) => {
                "You can switch, if you can do without the settings that are not acted on.".into()
            }
            (false, _) => format!("Look before you switch: {}.", obstacles.join(", and ")),
        };
        let local = |time| snapshot.settings.zone().local(time).to_string()[..16].to_owned();
        Self {
            source: source.display().to_string(),
            logged: snapshot.current.time.map(local),
            can_switch: obstacles.is_empty(),
            summary,
            sections,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Beside {}", self.source)?;
        for Section { title, extent, groups } in &self.sections {
            let all_well =
                if groups.is_empty() { ". No difference or fault was found." } else { "" };
            writeln!(f, "\n{title}: {extent}{all_well}")?;
            for Group { weight, reason, count, findings } in groups {
                writeln!(f, "  {} ({count}). {reason}", weight.label())?;
                let most = if *weight == Weight::Explained { 3 } else { MOST_PRINTED };
                findings.iter().take(most).try_for_each(|it| writeln!(f, "    {it}"))?;
                if *count > most {
                    writeln!(
                        f,
                        "    and {} more, on the dashboard and in trial.json",
                        count - most
                    )?;
                }
            }
        }
        writeln!(f, "\n{}", self.summary)
    }
}

/// Such as "1 report" or "14 reports".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
