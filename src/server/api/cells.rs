//! The cells of MX's tables, which are scraps of HTML.

use axum::response::Response;
use serde_json::json;

use crate::config::{Dialect, Settings};
use crate::report::captions;
use crate::template::{DateFormat, Encoding};
use crate::time::Timestamp;
use crate::units::{Measure, push_fixed};

const MISSING: &str = "-";

pub fn table(rows: Vec<Vec<String>>) -> Response {
    super::json_reply(json!({"data": rows}).to_string())
}

/// The owner's words, kept as text.
pub fn text(words: &str) -> String {
    let mut out = String::new();
    Encoding::Html.push(&mut out, words);
    out
}

pub fn caption(settings: &Settings, key: &str) -> String {
    text(captions::caption(settings, key))
}

/// A stored value in the owner's unit and locale.
pub fn number(settings: &Settings, measure: Measure, stored: Option<f64>) -> String {
    let Some(stored) = stored else { return MISSING.into() };
    let (units, mut out) = (&settings.units, String::new());
    let (value, places) = (units.show(measure, stored), units.places(measure));
    push_fixed(&mut out, value, places, settings.locale.decimal());
    out
}

pub fn unit(settings: &Settings, measure: Measure) -> String {
    match measure {
        Measure::Hours => "hrs".into(),
        _ => settings.units.label(measure).replace('°', "&deg;").replace('²', "<sup>2</sup>"),
    }
}

/// A time in one of .NET's standard formats. A time of day is on the owner's choice of clock.
pub fn time(settings: &Settings, format: &str, time: Option<Timestamp>) -> String {
    let format = match (format, settings.site.time_format.formats()) {
        ("t", [own, _]) | ("T", [_, own]) => own,
        _ => format,
    };
    let format = DateFormat::new(format, Dialect::Mx, &settings.locale).ok();
    let Some((format, time)) = format.zip(time) else { return MISSING.into() };
    let mut out = String::new();
    format.push(&mut out, time, settings.zone().offset(time));
    out
}
