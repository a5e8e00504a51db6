//! Faults in logic, each with its place and its cure.

use std::error::Error as _;
use std::sync::Arc;

use minijinja::{Environment, ErrorKind};

use super::source::scan::is_word;
use super::source::{File, Sources};
use super::spelling::{FUNCTIONS, filter_names, misspellings, no_such, unset};
use super::{Fault, MAX_STEPS, halves};
use crate::template::lexer::Span;
use crate::template::{Diagnostic, MAX_OUTPUT_BYTES, Report, Severity};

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
        ErrorKind::SyntaxError if detail.contains("end of input") => {
            format!("{detail}; is an `{{% endfor %}}`, an `{{% endif %}}` or a `}}}}` missing?")
        }
        _ if detail.contains("; ") => detail,
        _ => format!(
            "{}; docs/logic.md shows how to write it",
            detail.replace("i64", "a whole number").replace("usize", "a count")
        ),
    }
}
