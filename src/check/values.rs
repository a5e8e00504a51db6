//! Values that would break the JSON or PHP around them.

use super::sample_time;
use crate::template::surroundings::{Language, Place, Surroundings};
use crate::template::{Encoding, Printer, Report, Severity, Sort, Style, Template};

/// A code, what the tag does, and what to do about it.
type Finding = (&'static str, String, String);

pub fn check<B>(name: &str, template: &Template<B>, report: &mut Report) {
    let mut texts = template.steps().iter().map(|step| template.literal(step));
    let start = texts.find(|text| !text.trim().is_empty()).unwrap_or_default();
    let Some(mut around) = Language::of(name, start).map(Surroundings::new) else { return };
    for step in template.steps() {
        around.pass(template.literal(step));
        let (Some(tag), source) = (&step.tag, template.source(step)) else { continue };
        let (printer, language) = (&tag.printer, around.language);
        let found = match around.place {
            Place::String(quote) => [in_string(printer, language, quote), None],
            Place::Code if around.starts_value() => {
                [as_code(printer, language), when_missing(printer, language, template.style())]
            }
            _ => [None, None],
        };
        for (code, does, advice) in found.into_iter().flatten() {
            report.add((Severity::Warning, code), source, tag.span.clone(), || {
                let name = tag.syntax(source).map_or("", |syntax| syntax.name);
                (format!("`{name}` {does}, which breaks the {}", language.name()), advice)
            });
        }
        around.pass_tag();
    }
}

fn in_string(printer: &Printer, language: Language, quote: char) -> Option<Finding> {
    let is_safe = match printer.encoding {
        None => false,
        Some(Encoding::Php) => quote == '\'',
        Some(Encoding::Json) => quote == '"',
        Some(_) => true,
    };
    let advice = match (language, quote) {
        (Language::Json, _) => "add `enc=json`",
        (Language::Php, '\'') => "add `enc=php`",
        (Language::Php, _) => "put it in single quotes, with `enc=php`",
    };
    (printer.free_text && !is_safe)
        .then(|| ("unescaped-text", "may hold a quote".to_owned(), advice.to_owned()))
}

/// A value that stands outside any string.
fn as_code(printer: &Printer, language: Language) -> Option<Finding> {
    let is_json = language == Language::Json;
    let unquoted =
        |does: &str| Some(("unquoted-value", does.to_owned(), "put it in quotes".into()));
    match (printer.sort, &printer.date) {
        (Sort::Number, None) if printer.places > 0 && printer.mark != '.' => {
            Some(("decimal-comma", "has a decimal comma".to_owned(), "add `rc=y`".to_owned()))
        }
        (Sort::Number, None) if printer.digits > 1 => unquoted("may start with a zero"),
        (Sort::Number, None) if printer.signed && is_json => unquoted("may start with a plus"),
        (Sort::Text, _) if printer.free_text => unquoted("is text"),
        (Sort::Time, Some(format)) => {
            let mut sample = String::new();
            format.push(&mut sample, sample_time(), 0);
            // A format may bring its own quotes, or make a list for `new Date(…)` or `mktime(…)`.
            let is_valid = serde_json::from_str::<serde_json::Value>(&format!("[{sample}]"))
                .is_ok()
                || (!is_json && sample.starts_with('\''));
            unquoted(&format!("prints like `{sample}`")).filter(|_| !is_valid)
        }
        _ => None,
    }
}

fn when_missing(printer: &Printer, language: Language, style: &Style) -> Option<Finding> {
    let text = printer.missing(style);
    let is_valid = match language {
        Language::Json => serde_json::from_str::<serde_json::Value>(text).is_ok(),
        Language::Php => {
            text.contains(|letter: char| letter.is_alphanumeric() || "'\"".contains(letter))
        }
    };
    let is_given = printer.fallback.is_some();
    ((printer.optional || is_given) && !is_valid).then(|| {
        let shown = if text.is_empty() { "nothing".to_owned() } else { format!("`{text}`") };
        let advice = if is_given { "write `nv=null`" } else { "add `nv=null`" };
        ("missing-value", format!("prints {shown} when it has no value"), advice.to_owned())
    })
}
