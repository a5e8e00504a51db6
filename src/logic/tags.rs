//! Tags within logic: those that are written in the text, and `tag()`.

use std::collections::HashMap;
use std::fmt::Write;
use std::sync::{Arc, Mutex};

use minijinja::value::Kwargs;
use minijinja::{AutoEscape, Environment, State, Value};

use super::compare::number_or_same;
use super::escape::Escape;
use super::history::{Scene, locked};
use super::source::Sources;
use super::values::{self, Moment, Shown, When};
use super::{Outcome, fault, is_named};
use crate::config::Dialect;
use crate::tags::{Binding, Page};
use crate::template::{self, Encoding, Printer, Sort, Step, Style, no_includes};
use crate::time::MetDay;
use crate::weather::Snapshot;

/// Compiled calls of `tag()` that are kept.
const KEPT: usize = 2000;
/// The tags that may walk every day, or a week of rows.
const SLOW: [&str; 5] =
    ["Stat", "QueryDayFile", "RecentRain", "RecentRainToday", "RCRecentRainToday"];

pub fn declare(environment: &mut Environment, sources: &Arc<Sources>) {
    let files = Arc::clone(sources);
    environment.add_function("_tags", move |state: &State, file: usize, call: usize| {
        written(state, &files, file, call)
            .and_then(|text| text.ok_or_else(|| fault("there is no such tag")))
            .map(Value::from_safe_string)
    });
    let (sources, compiled) = (Arc::clone(sources), Mutex::new(HashMap::new()));
    environment.add_function("tag", move |state: &State, name: &str, params: Kwargs| {
        let (scene, text) = (values::scene(state)?, spelt(name, &params)?);
        let mut compiled = locked(&compiled);
        if !compiled.contains_key(&text) {
            if compiled.len() >= KEPT {
                compiled.clear();
            }
            scene.charge(500)?;
            let style = Style { dialect: Dialect::Mx, ..scene.style.clone() };
            compiled.insert(
                text.clone(),
                Page::compile_styled("tag", &text, &sources.settings, &style, &no_includes),
            );
        }
        called(&compiled[&text], &scene, sources.escape)
    });
}

/// Pays for a step's tag, and gives the snapshot that it reads. Facts about the computer come from
/// files, so they are gathered only once.
fn prepared<'a>(page: &Page, step: &Step<Binding>, scene: &'a Scene) -> Outcome<&'a Snapshot> {
    let after = &page.template().source(step).text[step.literal.end..];
    let mut words = after.split(|it: char| !it.is_ascii_alphanumeric());
    let name = words.find(|word| !word.is_empty()).unwrap_or_default();
    scene.charge(if SLOW.iter().any(|it| it.eq_ignore_ascii_case(name)) { 4000 } else { 200 })?;
    if !page.needs().system {
        return Ok(&scene.snapshot);
    }
    Ok(scene.with_system.get_or_init(|| page.complete(&scene.snapshot).into_owned()))
}

fn written(state: &State, sources: &Sources, file: usize, call: usize) -> Outcome<Option<String>> {
    let (Some(file), scene) = (sources.file(file), values::scene(state)?) else { return Ok(None) };
    let Some(steps) = file.calls.get(call) else { return Ok(None) };
    let (template, mut out) = (file.page.template(), String::new());
    for (step, escape) in template.steps()[steps.clone()].iter().zip(&file.escapes[steps.clone()]) {
        if step.is_included() || !is_named(&file.key) {
            out.push_str(template.literal(step));
        }
        if let Some(tag) = &step.tag {
            let (text, value) = file.page.print(tag, prepared(&file.page, step, &scene)?);
            let escape =
                if *state.auto_escape() == AutoEscape::None { Escape::Plain } else { *escape };
            push(&mut out, escape, &tag.printer, &text, value.is_missing());
        }
    }
    Ok(Some(out))
}

/// Many tags print HTML on purpose, such as `&#176;C`, so there only the owner's text is escaped.
fn is_markup(printer: &Printer) -> bool {
    printer.encoding.is_some_and(|it| {
        matches!(it, Encoding::Html | Encoding::HtmlNumeric | Encoding::Xml | Encoding::Url)
    }) || !printer.free_text
}

fn push(out: &mut String, escape: Escape, printer: &Printer, text: &str, missing: bool) {
    use Encoding as Own;
    let is_escaped = matches!(
        (escape, printer.encoding),
        (Escape::Html | Escape::Xml, Some(Own::Html | Own::HtmlNumeric | Own::Xml))
            | (Escape::JsonString | Escape::Script, Some(Own::Json | Own::JsonNumeric | Own::Js))
            | (Escape::PhpSingleQuoted, Some(Own::Php))
    );
    let is_number = printer.sort == Sort::Number && printer.date.is_none();
    // `<#WindRoseData>` is a list of numbers, and `<#year>` is one.
    let is_json = || {
        !printer.free_text
            && serde_json::from_str::<Vec<serde_json::Value>>(&format!("[{text}]"))
                .is_ok_and(|it| !it.is_empty())
    };
    match escape {
        _ if missing && printer.fallback.is_some() => out.push_str(text),
        Escape::Json | Escape::Php if missing => out.push_str("null"),
        Escape::Script if missing && is_number => out.push_str("null"),
        _ if is_escaped => out.push_str(text),
        _ if escape.is_code() && is_number => {
            let digits = text.replace(printer.mark, ".");
            let (sign, digits) = digits
                .strip_prefix('-')
                .map_or(("", digits.trim_start_matches('+')), |rest| ("-", rest));
            let digits = digits.trim_start_matches('0');
            let _ = write!(
                out,
                "{sign}{}{digits}",
                if digits.starts_with(|it: char| it.is_ascii_digit()) { "" } else { "0" }
            );
        }
        _ if escape.is_code() && is_json() => out.push_str(text),
        Escape::Html if is_markup(printer) => out.push_str(text),
        _ if is_number || missing => escape.push_figure(out, text),
        _ => escape.push_text(out, text),
    }
}

/// A call as the tag that it stands for. No value can end the tag or start another.
fn spelt(name: &str, params: &Kwargs) -> Outcome<String> {
    let is_word = |word: &str| {
        !word.is_empty()
            && word.chars().all(|it| it.is_ascii_alphanumeric() || matches!(it, '_' | '-' | '.'))
    };
    if !is_word(name) || !params.args().all(is_word) {
        return Err(fault(
            "`tag` takes a tag's name alone; write it like `tag(\"RecentOutsideTemp\", h=3)`",
        ));
    }
    let mut text = format!("<#{name}");
    for key in params.args() {
        let given = number_or_same(&params.get::<Value>(key)?)?;
        let value = match (Moment::of(&given), f64::try_from(given.clone())) {
            (Some(moment), _) => moment.day().map(|day| day.to_string()).unwrap_or_default(),
            _ if given.kind() == minijinja::value::ValueKind::Bool => {
                if given.is_true() { "y" } else { "n" }.to_owned()
            }
            (_, Ok(number)) => number.to_string(),
            _ => given.to_string(),
        };
        if value.contains('"') || value.contains("<#") {
            return Err(fault(format_args!("`{key}` cannot hold `\"` or `<#`; take that out")));
        }
        let _ = write!(text, " {key}=\"{value}\"");
    }
    Ok(text + ">")
}

/// A number as a figure, a time as a moment, and anything else as text.
fn called(page: &Page, scene: &Arc<Scene>, usual: Escape) -> Outcome {
    // A parameter that has no effect is surely a slip, and only here can it be said.
    if let Some(found) = page.diagnostics().first() {
        return Err(fault(format_args!("{}; {}", found.message, found.advice)));
    }
    let tag = page.template().steps().first().and_then(|step| Some((step, step.tag.as_ref()?)));
    let (step, tag) =
        tag.ok_or_else(|| fault("that is not a tag; `webtag tags WORD` searches them"))?;
    let ((text, value), printer) = (page.print(tag, prepared(page, step, scene)?), &tag.printer);
    let when = match value {
        template::Value::Instant(time) | template::Value::Utc(time) => Some(When::Instant(time)),
        template::Value::Local(local) => Some(When::Instant(scene.style.zone.instant(local))),
        template::Value::Date(date) => Some(When::Day(MetDay(date))),
        _ => (printer.sort == Sort::Time && value.is_missing()).then_some(When::Never),
    };
    Ok(match (printer.measure.filter(|_| printer.date.is_none()), when) {
        (Some(measure), _) => {
            let stored =
                if let template::Value::Number(number) = value { Some(number) } else { None };
            let mut figure = Shown::new(scene, stored, measure);
            (figure.unit, figure.places, figure.printed) =
                (printer.unit, printer.places, Some(text.into()));
            Value::from_object(figure)
        }
        (_, Some(when)) => {
            let mut moment = Moment::new(scene, when);
            moment.printed = Some(text.into());
            Value::from_object(moment)
        }
        _ if usual == Escape::Html && is_markup(printer) && text.contains(['&', '<']) => {
            Value::from_safe_string(text)
        }
        _ => text.into(),
    })
}
