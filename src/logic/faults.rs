//! Faults in logic, each with its place and its cure.

use std::collections::HashSet;
use std::error::Error as _;
use std::sync::Arc;

use minijinja::{Environment, ErrorKind};

use super::source::scan::{self, is_word};
use super::source::{File, Sources};
use super::{Fault, MAX_STEPS, filters, pictures, values};
use crate::template::lexer::Span;
use crate::template::{Diagnostic, MAX_OUTPUT_BYTES, Report, Severity};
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
const FUNCTIONS: [&str; 13] = [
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

/// Loads and compiles every file that the template names, and adds their faults to `found`. Gives
/// the first that would stop it from being made.
pub fn find(
    name: &str,
    environment: &Environment,
    sources: &Sources,
    found: &mut Vec<Diagnostic>,
) -> Option<Diagnostic> {
    let (mut refusals, mut report) = (Vec::new(), Report::default());
    for file in (0..).map_while(|number| sources.file(number)) {
        found.extend(file.page.diagnostics().iter().filter(|_| !file.page.is_refused()).cloned());
        let broken =
            || environment.get_template(&file.key).err().map(|it| explain(&it, name, sources));
        refusals.extend(file.refusal.clone().or_else(broken));
        for (key, span) in file.uses().flatten() {
            let is_optional = file.source.text[span.end..].trim_start().starts_with("ignore");
            let words = match sources.get(key) {
                Ok(None) if !is_optional => {
                    format!("`{key}` cannot be used; {}", crate::template::absent())
                }
                Err(cause) => cause.to_string(),
                Ok(_) => continue,
            };
            report.add((Severity::Error, "bad-include"), &file.source, span, || halves(&words));
        }
    }
    misspellings(environment, &sources.files(), &mut report);
    found.extend(refusals.iter().cloned().chain(report.finish(name)));
    refusals.into_iter().next()
}

fn halves(words: &str) -> (String, String) {
    let (message, advice) = words.split_once("; ").unwrap_or((words, ""));
    (message.to_owned(), advice.to_owned())
}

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
fn misspellings(environment: &Environment, files: &[Arc<File>], report: &mut Report) {
    let used: Vec<_> = files.iter().map(|file| names(file)).collect();
    let sensors: Vec<_> = Sensor::all().map(|sensor| sensor.to_string()).collect();
    let ours = || {
        sensors
            .iter()
            .map(String::as_str)
            .chain(values::attribute_names().map(|it| -> &str { it }))
            .chain(pictures::ROSE_NAMES)
            .chain(ENGINES)
    };
    let own = used.iter().flatten().filter(|it| it.0 == Use::Other).map(|it| it.1);
    let (mut known, mut state): (HashSet<_>, _) =
        (own.chain(ours()).collect(), environment.empty_state());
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
                Use::Filter | Use::Other => continue,
            };
            report.add((Severity::Error, "unknown-name"), &file.source, span.clone(), || {
                halves(&no_such(what, name, choices))
            });
        }
    }
}

fn filter_names<'a>() -> impl Iterator<Item = &'a str> {
    filters::WITH_PATHS.into_iter().chain(filters::OTHERS).chain(FILTERS)
}

fn no_such<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    match closest(name, known) {
        Some(meant) => format!("there is no {what} `{name}`; did you mean `{meant}`?"),
        None => format!("there is no {what} `{name}`; docs/logic.md lists the names"),
    }
}

/// One of MiniJinja's errors, at its place in the owner's text.
pub fn explain(outer: &Fault, name: &str, sources: &Sources) -> Diagnostic {
    let chain = || std::iter::successors(Some(outer), |&it| it.source()?.downcast_ref());
    let (error, files) = (chain().last().unwrap_or(outer), sources.files());
    let place = chain().filter_map(|it| {
        let file = files.iter().find(|file| Some(file.key.as_str()) == it.name())?;
        Some((file, file.origin(it.range()?)))
    });
    let Some((file, span)) = place.last() else {
        let (message, advice) = halves(&words(error, None));
        return Diagnostic::new(Severity::Error, "logic", name, 0).saying(message, advice);
    };
    let (message, advice) = halves(&words(error, Some((file, &span))));
    // The caret goes under the name that the message quotes, if that is there.
    let quoted = message.rsplit('`').nth(1).filter(|it| is_word(it));
    let within = quoted
        .and_then(|it| Some((span.start + file.source.text[span.clone()].rfind(it)?, it.len())));
    let span = within.map_or(span, |(start, length)| start..start + length);
    Diagnostic::at(Severity::Error, "logic", &file.source, span).saying(message, advice)
}

fn words(error: &Fault, place: Option<(&Arc<File>, &Span)>) -> String {
    let detail = error.detail().map_or_else(|| error.kind().to_string(), str::to_owned);
    let name =
        detail.strip_suffix(" is unknown").and_then(|it| it.rsplit(' ').next()).unwrap_or_default();
    match error.kind() {
        ErrorKind::OutOfFuel => format!(
            "a file may take {MAX_STEPS} steps at most; look for a loop that does not end, or split the page"
        ),
        ErrorKind::WriteFailure => {
            format!("a page may have {} MiB at most; split it", MAX_OUTPUT_BYTES >> 20)
        }
        ErrorKind::UnknownFunction => no_such("function", name, FUNCTIONS),
        ErrorKind::UnknownFilter => no_such("filter", name, filter_names()),
        ErrorKind::UndefinedError => {
            place.and_then(|(file, span)| unset(file, span)).unwrap_or_else(|| {
                format!("{detail}; check its spelling, or test for it first with `{{% if … %}}`")
            })
        }
        _ if detail.contains("recursion limit") => {
            "this is nested too deeply; look for a macro or a file that uses itself".into()
        }
        _ if detail.contains("plain object") => format!(
            "{}; a figure's number is its `.value`",
            detail.replace("plain object", "figure")
        ),
        _ => detail,
    }
}

/// A variable at the place that is used once, or is near a known name, and so is probably a slip.
fn unset(file: &File, span: &Span) -> Option<String> {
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
