//! How a value is written, by the language of the place that it goes into.

use std::sync::Arc;

use minijinja::value::{Kwargs, ValueKind};
use minijinja::{AutoEscape, Environment, State, Value};

use super::values::{self, Moment, Shown};
use super::{Outcome, fault};
use crate::template::surroundings::{Language, Place, Surroundings};
use crate::template::{Encoding, Style, output_name};
use crate::text;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Escape {
    Plain,
    Html,
    Xml,
    Csv,
    /// Where JSON takes a value.
    Json,
    JsonString,
    /// A JavaScript file or element. Its strings cannot be told from its code without parsing it,
    /// so text is escaped for a string, and a figure is a number.
    Script,
    /// Where PHP takes a value.
    Php,
    PhpSingleQuoted,
    /// Also a heredoc or a comment.
    PhpDoubleQuoted,
}

use Escape::*;

impl Escape {
    const ALL: [Self; 10] =
        [Plain, Html, Xml, Csv, Json, JsonString, Script, Php, PhpSingleQuoted, PhpDoubleQuoted];

    /// By the ending of a file's name.
    pub fn of(name: &str) -> Option<Self> {
        Some(match output_name(name).rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "htm" | "html" | "shtml" => Html,
            "xml" | "svg" | "rss" | "atom" | "xhtml" | "kml" => Xml,
            "json" | "geojson" | "webmanifest" => Json,
            "js" | "mjs" => Script,
            "php" | "phtml" => Php,
            "csv" => Csv,
            _ => return None,
        })
    }

    /// Whether a figure is a number with a decimal point here, or else null.
    pub fn is_code(self) -> bool {
        matches!(self, Json | Script | Php)
    }

    pub fn push_text(self, out: &mut String, text: &str) {
        let mut quoted = |quote, encoding: Encoding| {
            out.push(quote);
            encoding.push(out, text);
            out.push(quote);
        };
        match self {
            Json => quoted('"', Encoding::Json),
            Php => quoted('\'', Encoding::Php),
            Plain => out.push_str(text),
            Html => Encoding::Html.push(out, text),
            Xml => Encoding::Xml.push(out, text),
            Csv => out.push_str(&text::csv_cell(text)),
            JsonString => Encoding::Json.push(out, text),
            Script => Encoding::Js.push(out, text),
            PhpSingleQuoted => Encoding::Php.push(out, text),
            PhpDoubleQuoted => text.chars().for_each(|letter| match letter {
                '\0'..='\x1f' | '\\' | '"' | '$' | '?' | '*' => {
                    out.push_str(&format!("\\x{:02x}", u32::from(letter)))
                }
                _ => out.push(letter),
            }),
        }
    }

    /// A number or the sign for none, which a spreadsheet must not take for a formula to guard.
    pub fn push_figure(self, out: &mut String, text: &str) {
        match self {
            Csv if text.contains(',') => out.extend(["\"", text, "\""]),
            Csv => out.push_str(text),
            _ => self.push_text(out, text),
        }
    }

    fn push(self, out: &mut String, value: &Value, state: &State, style: &Style) -> Outcome<()> {
        if let Some(text) = value.as_str() {
            if value.is_safe() { out.push_str(text) } else { self.push_text(out, text) }
        } else if let Some(figure) = Shown::of(value)? {
            match self.is_code() {
                true => out.push_str(figure.digits().as_deref().unwrap_or("null")),
                false => self.push_figure(out, &figure.to_string()),
            }
        } else if value.is_undefined() {
        } else if !self.is_code() {
            match value.kind() {
                ValueKind::None => self.push_figure(out, &style.missing),
                ValueKind::Number => self.push_figure(out, &value.to_string()),
                _ if Moment::of(value).is_some_and(|it| it.is_missing()) => {
                    self.push_figure(out, &style.missing)
                }
                _ => self.push_text(out, &value.to_string()),
            }
        } else {
            let plain = values::plain(value, state)?;
            match plain.kind() {
                ValueKind::String => self.push(out, &plain, state, style)?,
                ValueKind::Seq | ValueKind::Map if self == Php => {
                    push_array(out, &plain, state, style)?
                }
                _ => out.push_str(json(&plain)?.as_str().unwrap_or_default()),
            }
        }
        Ok(())
    }
}

fn json(plain: &Value) -> Outcome {
    minijinja::filters::tojson(plain, None, Kwargs::from_iter::<[(&str, Value); 0]>([]))
}

fn push_array(out: &mut String, plain: &Value, state: &State, style: &Style) -> Outcome<()> {
    out.push('[');
    for item in plain.try_iter()? {
        Php.push(out, &item, state, style)?;
        if plain.kind() == ValueKind::Map {
            out.push_str(" => ");
            Php.push(out, &plain.get_item(&item)?, state, style)?;
        }
        out.push_str(", ");
    }
    out.truncate(out.trim_end_matches(", ").len());
    out.push(']');
    Ok(())
}

/// Follows a file's own text, to know what sort of place each value is in.
pub struct Follower {
    file: Escape,
    code: Option<Surroundings>,
    in_script: bool,
    /// Between `<script` and its `>`.
    in_opening: bool,
}

impl Follower {
    pub fn new(file: Escape) -> Self {
        let language =
            [(Json, Language::Json), (Php, Language::Php)].into_iter().find(|it| it.0 == file);
        Self {
            file,
            code: language.map(|(_, language)| Surroundings::new(language)),
            in_script: false,
            in_opening: false,
        }
    }

    pub fn pass(&mut self, text: &str) {
        self.code.iter_mut().for_each(|code| code.pass(text));
        let lower = text.to_ascii_lowercase();
        // The element's own attributes are still HTML.
        let opened = lower.rfind("<script").map(|at| (at, lower[at..].contains('>')));
        let closed = lower.rfind("</script").map(|at| (at, false));
        match opened.max(closed) {
            Some((at, is_in)) => {
                (self.in_script, self.in_opening) =
                    (is_in, !is_in && opened.is_some_and(|it| it.0 == at))
            }
            None if self.in_opening && text.contains('>') => {
                (self.in_script, self.in_opening) = (true, false)
            }
            None => {}
        }
    }

    pub fn escape(&self) -> Escape {
        match (self.file, self.code.as_ref().map(|code| &code.place)) {
            (Json, Some(Place::String(_))) => JsonString,
            (Html, _) | (_, Some(Place::Page)) => {
                if self.in_script {
                    Script
                } else {
                    Html
                }
            }
            (Php, Some(Place::String('\''))) => PhpSingleQuoted,
            (Php, Some(place)) if *place != Place::Code => PhpDoubleQuoted,
            (file, _) => file,
        }
    }
}

pub fn declare(environment: &mut Environment, usual: Escape, style: Style) {
    // Under any kind but `None`, what a macro gives is not escaped a second time.
    environment.set_auto_escape_callback(move |_| match usual {
        Html | Xml | Php | Plain => AutoEscape::Html,
        _ => AutoEscape::Custom("webtag".into()),
    });
    let written = Arc::new(move |escape: Escape, value: &Value, state: &State| {
        let mut out = String::new();
        let escape = if *state.auto_escape() == AutoEscape::None { Plain } else { escape };
        escape.push(&mut out, value, state, &style).map(|()| out)
    });
    let write = Arc::clone(&written);
    environment
        .set_formatter(move |out, state, value| Ok(out.write_str(&write(usual, value, state)?)?));
    environment.add_function("_print", move |state: &State, escape: usize, value: &Value| {
        let escape = *Escape::ALL.get(escape).ok_or_else(|| fault("there is no such escape"))?;
        match value.is_undefined() {
            true => Ok(value.clone()),
            false => written(escape, value, state).map(Value::from_safe_string),
        }
    });
    environment.add_filter(
        "tojson",
        |state: &State, value: &Value, indent: Option<Value>, options: Kwargs| {
            minijinja::filters::tojson(&values::plain(value, state)?, indent, options)
        },
    );
}
