//! `t()` and `words()`

use std::sync::Arc;

use minijinja::value::{Kwargs, Rest};
use minijinja::{Environment, State, Value};

use super::source::Sources;
use super::values::{self, Shown};
use super::{Outcome, fault};
use crate::template::catalogue::{Catalogue, placeholders};
use crate::template::{Diagnostic, Severity, Source};

/// Gives the catalogue's faults.
pub fn declare(environment: &mut Environment, sources: &Sources) -> Vec<Diagnostic> {
    let (mut catalogue, mut faults) = (Catalogue::new(sources.settings.language()), Vec::new());
    for path in catalogue.files() {
        let name = format!("templates/{path}");
        match sources.read(&path) {
            Ok(Some(text)) => faults.extend(catalogue.add(&Source { name, text })),
            Ok(None) => {}
            Err(cause) => {
                faults.push(Diagnostic::new(Severity::Error, "bad-file", name, 0).saying(cause, ""))
            }
        }
    }
    environment.add_global("language", sources.settings.language());
    super::site::declare(environment, sources, catalogue.spoken());
    let catalogue = Arc::new(catalogue);
    let shared = Arc::clone(&catalogue);
    // For a script, which fills in the names in braces itself.
    environment.add_function("words", move |texts: Rest<String>| {
        let pair =
            |english: &String| Some((english.clone(), shared.get(english, None)?.to_owned()));
        Value::from_pairs(texts.iter().filter_map(pair))
    });
    environment.add_function(
        "t",
        move |state: &mut State, english: &str, plural: Option<&str>, values: Kwargs| {
            translate(state, &catalogue, english, plural, &values)
        },
    );
    faults
}

fn translate(
    state: &mut State,
    catalogue: &Catalogue,
    english: &str,
    plural: Option<&str>,
    values: &Kwargs,
) -> Outcome {
    let count = values.get::<Option<&Value>>("n")?.map(count).transpose()?.flatten();
    if plural.is_some() && !values.has("n") {
        return Err(fault(
            "a text with a plural needs its count; write it like `t(\"{n} day\", \"{n} days\", n=3)`",
        ));
    }
    let untranslated = plural.filter(|_| count != Some((1.0, 0))).unwrap_or(english);
    let mut rest = catalogue.get(english, count).unwrap_or(untranslated);
    let scene = values::scene(state)?;
    // Markup among the values, such as a link, stays markup, and then the words must be escaped here.
    let has_markup =
        values.args().any(|name| values.peek::<&Value>(name).is_ok_and(Value::is_safe));
    let mut out = String::new();
    let mut push = |piece: Value| -> Outcome<()> {
        let text =
            if has_markup { minijinja::filters::escape(state, &piece)? } else { piece }.to_string();
        state.consume_fuel(1 + text.len() as u64 / 16)?;
        out.push_str(&text);
        Ok(())
    };
    while let Some(name) = placeholders(rest).next() {
        let (before, after) = rest.split_once(&format!("{{{name}}}")).unwrap_or((rest, ""));
        if !values.has(name) {
            return Err(fault(format_args!("`{name}` is not given; add it, like `{name}=…`")));
        }
        let value = values.peek::<&Value>(name)?;
        push(before.into())?;
        push(match value {
            _ if value.is_none() => scene.style.missing.as_str().into(),
            _ if value.is_number() => {
                value.to_string().replace('.', &scene.style.locale.decimal().to_string()).into()
            }
            _ if value.is_safe() => value.clone(),
            _ => value.to_string().into(),
        })?;
        rest = after;
    }
    push(rest.into())?;
    Ok(if has_markup { Value::from_safe_string(out) } else { out.into() })
}

/// A count as it is printed: its value and its decimals.
fn count(value: &Value) -> Outcome<Option<(f64, u8)>> {
    Ok(match Shown::of(value)? {
        Some(figure) => f64::try_from(figure.rounded()).ok().map(|count| (count, figure.places)),
        None => {
            f64::try_from(value.clone()).ok().map(|count| (count, u8::from(!value.is_integer())))
        }
    })
}
