//! Misspelt names in logic, and what was probably meant.

use std::collections::HashSet;
use std::sync::Arc;

use minijinja::Environment;

use super::source::File;
use super::source::scan::{self, is_word};
use super::{filters, pictures, values};
use crate::template::lexer::Span;
use crate::template::{Report, Severity};
use crate::text::closest;
use crate::weather::Sensor;

/// The attributes of MiniJinja's `loop`, and of what `groupby` gives.
const ENGINES: [&str; 15] = [
    "index",
    "index0",
    "revindex",
    "revindex0",
    "first",
    "last",
    "length",
    "cycle",
    "depth",
    "depth0",
    "previtem",
    "nextitem",
    "changed",
    "grouper",
    "list",
];
pub const FUNCTIONS: [&str; 19] = [
    "curves",
    "stripes",
    "report",
    "day_of",
    "published",
    "words",
    "day",
    "month",
    "year",
    "season",
    "period",
    "last",
    "every",
    "plot",
    "wind_rose",
    "tag",
    "t",
    "range",
    "namespace",
];
/// Those of MiniJinja's filters that are worth suggesting.
const FILTERS: [&str; 14] = [
    "length", "first", "last", "reverse", "sort", "join", "round", "default", "map", "sum", "min",
    "max", "safe", "tojson",
];

/// What a name is used as.
#[derive(PartialEq)]
enum Use {
    Attribute,
    Filter,
    /// A variable, a keyword, or a string that may be a dictionary's key.
    Other,
}

fn names(file: &File) -> Vec<(Use, &str, Span)> {
    let (text, mut names) = (file.source.text.as_str(), Vec::new());
    for region in &file.regions {
        let words: Vec<_> = region.tokens.iter().map(|span| &text[span.clone()]).collect();
        for (at, (word, span)) in words.iter().zip(&region.tokens).enumerate() {
            match (&words[..at], scan::string(word)) {
                ([.., "|", filter, "("], Some(path)) if filters::WITH_PATHS.contains(filter) => {
                    let mut start = span.start + 1;
                    // What follows `channels` is a channel's id.
                    for name in path.split('.').take_while(|name| *name != "channels") {
                        names.extend(
                            is_word(name)
                                .then(|| (Use::Attribute, name, start..start + name.len())),
                        );
                        start += name.len() + 1;
                    }
                }
                (_, Some(key)) => names.push((Use::Other, key, span.clone())),
                _ if !is_word(word) => {}
                (["set", _, "."] | [.., "channels", "."], _) => {
                    names.push((Use::Other, word, span.clone()))
                }
                ([.., "."], _) => names.push((Use::Attribute, word, span.clone())),
                ([.., "|"], _) => names.push((Use::Filter, word, span.clone())),
                _ => names.push((Use::Other, word, span.clone())),
            }
        }
    }
    names
}

/// Finds the names that nothing has, also in branches that today's weather does not take.
pub fn misspellings(environment: &Environment, files: &[Arc<File>], report: &mut Report) {
    let used: Vec<_> = files.iter().map(|file| names(file)).collect();
    let sensors: Vec<_> = Sensor::all().map(|sensor| sensor.to_string()).collect();
    let site = environment.globals().find(|(name, _)| *name == "site");
    let in_site = site.map_or_else(Vec::new, |(_, site)| super::site::names(&site));
    let ours = || {
        sensors
            .iter()
            .chain(&in_site)
            .map(String::as_str)
            .chain(values::attribute_names().map(|it| -> &str { it }))
            .chain(pictures::ROSE_NAMES)
            .chain(ENGINES)
    };
    let own = used.iter().flatten().filter(|it| it.0 == Use::Other).map(|it| it.1);
    let (mut known, mut state): (HashSet<_>, _) =
        (own.chain(ours()).collect(), environment.empty_state());
    // A variable that always has a dot after it is never set.
    let set = files.iter().zip(&used).flat_map(|(file, names)| {
        names.iter().filter(|it| !file.source.text[it.2.end..].starts_with('.')).map(|it| it.1)
    });
    let set: HashSet<_> = set.collect();
    let is_near_global =
        |name: &str| closest(name, values::global_names()).is_some_and(|it| it != name);
    for (file, names) in files.iter().zip(&used) {
        for (how, name, span) in names {
            let (what, choices): (_, Vec<_>) = match how {
                Use::Attribute if known.contains(name) => continue,
                Use::Attribute if crate::tags::sensor_named(name).is_some() => {
                    known.insert(name);
                    continue;
                }
                Use::Attribute => ("sensor or attribute", ours().collect()),
                Use::Filter
                    if state.perform_test("filter", &[(*name).into()]).is_ok_and(|is| !is) =>
                {
                    ("filter", filter_names().collect())
                }
                Use::Other if !set.contains(name) && is_near_global(name) => {
                    ("period", values::global_names().collect())
                }
                Use::Filter | Use::Other => continue,
            };
            report.add((Severity::Error, "unknown-name"), &file.source, span.clone(), || {
                super::halves(&no_such(what, name, choices))
            });
        }
    }
}

pub fn filter_names<'a>() -> impl Iterator<Item = &'a str> {
    filters::WITH_PATHS.into_iter().chain(filters::OTHERS).chain(FILTERS)
}

pub fn no_such<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    match closest(name, known) {
        Some(meant) => format!("there is no {what} `{name}`; did you mean `{meant}`?"),
        None => format!("there is no {what} `{name}`; docs/logic.md lists the names"),
    }
}

/// A variable at the place that is used once, or is near a known name, and so is probably a slip.
pub fn unset(file: &File, span: &Span) -> Option<String> {
    let names = names(file);
    let words = || names.iter().filter(|it| it.0 == Use::Other && it.1.len() == it.2.len());
    let line_start = file.source.text[..span.start].rfind(['{', '\n']).unwrap_or(0);
    let mut here =
        words().filter(|it| it.2.start >= line_start && it.2.start < span.end).map(|it| it.1);
    here.find_map(|name| {
        let is_known = values::global_names().chain(FUNCTIONS).any(|known| known == name);
        let others = words().map(|it| it.1).filter(|other| *other != name && other.len() > 3);
        let meant = closest(name, values::global_names().map(|it| -> &str { it }).chain(others));
        let is_alone = words().filter(|it| it.1 == name).count() == 1;
        let meant = meant.filter(|meant| {
            !is_known
                && name.len() > 2
                && (is_alone || values::global_names().any(|it| it == *meant))
        })?;
        Some(format!("nothing is called `{name}`; did you mean `{meant}`?"))
    })
}
