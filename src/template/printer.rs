//! How one tag prints: its shape and the common parameters, settled once.

use std::sync::Arc;

use super::date::{DateFormat, FormatError};
use super::formats::Formats;
use super::lexer::Quotes;
use super::params::one_of;
use super::{Encoding, Kind, Params, Shape, Style, Value};
use crate::time::Timestamp;
use crate::units::{self, Measure, Unit};

/// The most decimals that `dp` may ask for, which is all that a value holds.
const MAX_PLACES: u8 = 15;

/// A [`Kind`], without what only compiling needs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Number,
    Time,
    Duration,
    Text,
}

/// Everything that is needed to turn a value into text: a [`Shape`] under a tag's parameters.
#[derive(Debug)]
pub struct Printer {
    pub sort: Sort,
    pub measure: Option<Measure>,
    pub unit: Unit,
    pub places: u8,
    pub mark: char,
    truncate: bool,
    pub signed: bool,
    pub digits: u8,
    pub date: Option<Arc<DateFormat>>,
    frame: &'static [&'static str; 3],
    pub encoding: Option<Encoding>,
    /// The value of `nv`.
    pub fallback: Option<Box<str>>,
    missing: Option<&'static str>,
    pub optional: bool,
    pub free_text: bool,
}

impl Printer {
    #[inline]
    pub(super) fn new(
        shape: &Shape,
        params: &mut Params,
        style: &Style,
        formats: &mut Formats,
    ) -> Self {
        let (sort, unit, places) = match shape.kind {
            Kind::Number(measure) => {
                let places = shape.places.unwrap_or_else(|| style.units.places(measure));
                (Sort::Number, style.units.unit(measure), places)
            }
            Kind::Time(_) => (Sort::Time, Unit::Fixed, 0),
            Kind::Duration(_) => (Sort::Duration, Unit::Fixed, 0),
            Kind::Text => (Sort::Text, Unit::Fixed, 0),
        };
        let mut printer = Self {
            sort,
            measure: if let Kind::Number(measure) = shape.kind { Some(measure) } else { None },
            unit,
            places,
            mark: if shape.point || style.point { '.' } else { style.locale.decimal() },
            truncate: false,
            signed: shape.signed,
            digits: shape.digits,
            date: date_format(shape, params, formats),
            frame: shape.with_time.map_or(&[""; 3], |(_, frame)| frame),
            encoding: shape.encoding,
            fallback: None,
            missing: shape.missing,
            optional: shape.optional,
            free_text: shape.free_text,
        };
        if !params.is_empty() {
            printer.adjust(&shape.kind, params);
        }
        printer
    }

    fn adjust(&mut self, kind: &Kind, params: &mut Params) {
        // Owners put `rc=y` on every tag of a file, so it is never called idle.
        if params.flag("rc") == Some(true) {
            self.mark = '.';
        }
        if let Kind::Number(measure) = *kind {
            let places = params.whole("dp", 0..=MAX_PLACES).unwrap_or(self.places);
            self.truncate = params.flag("tc").unwrap_or(false);
            self.places = if self.truncate { 0 } else { places };
            self.unit = unit(measure, params).unwrap_or(self.unit);
        }
        // As in MX, `nv='-'` prints its quotes, which PHP and SQL need.
        self.fallback = params.param("nv").map(|nv| {
            if nv.quotes == Quotes::Single { nv.written.into() } else { nv.value.into() }
        });
        self.encoding = params.choice("enc", &Encoding::NAMES).or(self.encoding);
    }

    /// What is printed when there is no value.
    pub fn missing<'a>(&'a self, style: &'a Style) -> &'a str {
        let own = self.missing.filter(|_| style.missing == "-");
        self.fallback.as_deref().or(own).unwrap_or(&style.missing)
    }

    /// Appends a value that is not missing, before any encoding.
    pub(super) fn push(&self, out: &mut String, value: Value, written: &str, style: &Style) {
        let zone = &style.zone;
        match (value, self.date.as_deref()) {
            (Value::Text(text), _) => out.push_str(text),
            (Value::Written, _) => out.push_str(written),
            (Value::Number(number), _) | (Value::Dated(number, _), None) => {
                self.push_number(out, number);
            }
            (Value::Dated(number, time), Some(_)) => self.push_dated(out, number, time, style),
            (Value::Instant(time), Some(date)) => date.push(out, time, zone.offset(time)),
            (Value::Utc(time), Some(date)) => date.push_utc(out, time),
            (Value::Local(local), Some(date)) => date.push_local(out, local, zone),
            (Value::Date(day), Some(date)) => date.push_local(out, day.into(), zone),
            (Value::Duration(seconds), Some(date)) => date.push_duration(out, seconds),
            (Value::Missing, _) | (_, None) => out.push_str(self.missing(style)),
        }
    }

    fn push_number(&self, out: &mut String, stored: f64) {
        let mut number = self.unit.express(stored);
        if self.truncate {
            number = units::truncate(number);
        }
        if self.signed || self.digits > 1 {
            let rounded = units::round(number, self.places);
            if rounded < 0.0 {
                out.push('-');
            } else if rounded > 0.0 && self.signed {
                out.push('+');
            }
            number = rounded.abs();
            let digits = (number as u64).checked_ilog10().unwrap_or(0) + 1;
            out.extend((digits..self.digits.into()).map(|_| '0'));
        }
        units::push_fixed(out, number, self.places, self.mark);
    }

    fn push_dated(&self, out: &mut String, number: f64, time: Timestamp, style: &Style) {
        let [before, between, after] = self.frame;
        out.push_str(before);
        self.push_number(out, number);
        out.push_str(between);
        self.push(out, Value::Instant(time), "", style);
        out.push_str(after);
    }
}

fn unit(measure: Measure, params: &mut Params) -> Option<Unit> {
    let spellings = measure.spellings();
    if spellings.is_empty() {
        return None;
    }
    // An include's `unit=f` is meant for the temperatures in it, and is no fault of the others.
    if !params.owns("unit") {
        return measure.unit_named(params.get("unit")?);
    }
    let usual = one_of(spellings.iter().filter_map(|(_, names)| names.split(' ').next()));
    params.parsed("unit", usual, |word| measure.unit_named(word))
}

#[inline]
fn date_format(
    shape: &Shape,
    params: &mut Params,
    formats: &mut Formats,
) -> Option<Arc<DateFormat>> {
    let default: &str = match &shape.kind {
        Kind::Time(default) | Kind::Duration(default) => default,
        _ => shape.with_time?.0,
    };
    let (own, is_duration) = (params.get("format"), matches!(shape.kind, Kind::Duration(_)));
    let report = |fault: FormatError| {
        params.reject_part("format", "bad-format", Some(fault.span), fault.problem, fault.advice);
    };
    formats.get(own.unwrap_or(default), own.is_some(), is_duration).map_err(report).ok()
}
