//! A date or a time.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use minijinja::Value;

use super::{Now, unknown};
use crate::config::Dialect;
use crate::logic::history::{Scene, View, locked};
use crate::logic::{Outcome, fault};
use crate::tags::parse_date;
use crate::template::{DateFormat, MAX_VALUE_BYTES};
use crate::time::{Datelike, LocalTime, MetDay, Timelike, Timestamp};
use crate::weather::history::Period;

pub const NAMES: &[&str] =
    &["year", "month", "day", "weekday", "day_of_year", "hour", "minute", "unix", "value"];
const FORMATS_KEPT: usize = 100;

#[derive(Clone, Copy)]
pub enum When {
    Day(MetDay),
    Instant(Timestamp),
    /// The time of an extreme that there was not.
    Never,
}

#[derive(Clone)]
pub struct Moment {
    scene: Arc<Scene>,
    pub when: When,
    /// What a tag printed for it.
    pub printed: Option<Arc<str>>,
}

impl Moment {
    pub fn new(scene: &Arc<Scene>, when: When) -> Self {
        Self { scene: Arc::clone(scene), when, printed: None }
    }

    pub fn value(scene: &Arc<Scene>, when: When) -> Value {
        Value::from_object(Self::new(scene, when))
    }

    /// A value that is a moment, `now`, or a period, which stands for its start or its row's time.
    pub fn of(value: &Value) -> Option<Self> {
        if let Some(Now(scene)) = value.downcast_object_ref() {
            return Some(Self::new(scene, When::Instant(scene.snapshot.now)));
        }
        value
            .downcast_object_ref()
            .map(Self::of_view)
            .or_else(|| value.downcast_object_ref().cloned())
    }

    pub fn of_view(view: &View) -> Self {
        let when = match view.period {
            Period::Between(start, end) => {
                When::Instant(if view.row().is_some() { end } else { start })
            }
            _ => When::Day(*view.days().start()),
        };
        Self::new(&view.scene, when)
    }

    /// As [`Self::of`], or from text in ISO form.
    pub fn read(scene: &Arc<Scene>, value: &Value) -> Outcome<Self> {
        let when = match value.as_str() {
            Some(text) if text.len() > 10 => scene.style.zone.parse(text).ok().map(When::Instant),
            Some(text) => parse_date(text).map(|date| When::Day(MetDay(date))),
            None => (value.is_none() || value.is_undefined()).then_some(When::Never),
        };
        let moment = Self::of(value).or(when.map(|when| Self::new(scene, when)));
        moment.ok_or_else(|| {
            fault(format_args!(
                "`{value:.40}` is not a date; write one like \"2024-06-14\" or \"2024-06-14T09:30\""
            ))
        })
    }

    pub fn is_missing(&self) -> bool {
        matches!(self.when, When::Never)
    }

    /// The meteorological day that it is in.
    pub fn day(&self) -> Option<MetDay> {
        match self.when {
            When::Day(day) => Some(day),
            When::Instant(time) => Some(self.scene.snapshot.settings.calendar.day_at(time)),
            When::Never => None,
        }
    }

    fn instant(&self) -> Option<Timestamp> {
        if let When::Instant(time) = self.when {
            Some(time)
        } else {
            Some(self.scene.style.zone.midnight(self.day()?.0))
        }
    }

    fn local(&self) -> Option<LocalTime> {
        if let When::Instant(time) = self.when {
            Some(self.scene.style.zone.local(time))
        } else {
            Some(self.day()?.0.into())
        }
    }

    pub fn iso(&self) -> Option<String> {
        if let When::Instant(time) = self.when {
            Some(self.scene.style.zone.iso(time))
        } else {
            Some(self.day()?.to_string())
        }
    }

    /// `None` unless one is a moment and the other a moment or text. A time is compared with a date
    /// by its day.
    pub fn compare(left: &Value, right: &Value) -> Outcome<Option<Option<Ordering>>> {
        let is_period = |value: &Value| value.downcast_object_ref::<View>().is_some();
        let Some(Self { scene, .. }) = Self::of(left).or_else(|| Self::of(right)) else {
            return Ok(None);
        };
        if is_period(left) && is_period(right) || left.is_number() || right.is_number() {
            return Ok(None);
        }
        let (left, right) = (Self::read(&scene, left)?, Self::read(&scene, right)?);
        Ok(Some(match (left.when, right.when) {
            (When::Instant(left), When::Instant(right)) => Some(left.cmp(&right)),
            _ => left.day().zip(right.day()).map(|(left, right)| left.cmp(&right)),
        }))
    }

    /// In one of MX's formats; by default as `Stat` prints a time.
    pub fn format(&self, format: Option<&str>) -> Outcome<String> {
        let (style, mut out) = (&self.scene.style, String::new());
        let format = format.unwrap_or(if matches!(self.when, When::Day(_)) { "d" } else { "g" });
        let mut formats = locked(&self.scene.formats);
        if !formats.contains_key(format) {
            if format.len() > MAX_VALUE_BYTES {
                return Err(fault(format_args!(
                    "a date format may have {MAX_VALUE_BYTES} bytes at most; shorten it"
                )));
            } else if formats.len() >= FORMATS_KEPT {
                formats.clear();
            }
            self.scene.charge(100 + format.len() as u64)?;
            formats.insert(
                format.to_owned(),
                DateFormat::new(format, Dialect::Mx, self.scene.snapshot.settings.date_locale())
                    .map_err(fault)?
                    .into(),
            );
        }
        match self.when {
            When::Day(day) => formats[format].push_local(&mut out, day.0.into(), &style.zone),
            When::Instant(time) => formats[format].push(&mut out, time, style.zone.offset(time)),
            When::Never => out.push_str(&style.missing),
        }
        Ok(out)
    }

    fn attribute(&self, name: &str) -> Outcome {
        let part: fn(LocalTime) -> u32 = match name {
            "value" => return Ok(self.iso().into()),
            "unix" => return Ok(self.instant().map(Timestamp::seconds).into()),
            "year" => return Ok(self.local().map(|it| it.year()).into()),
            "month" => |it| it.month(),
            "day" => |it| it.day(),
            "weekday" => |it| it.weekday().number_from_monday(),
            "day_of_year" => |it| it.ordinal(),
            "hour" => |it| it.hour(),
            "minute" => |it| it.minute(),
            _ => return Err(unknown("a date or time", name, NAMES.iter().copied())),
        };
        Ok(self.local().map(part).into())
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.printed {
            Some(printed) => f.write_str(printed),
            None => f.write_str(&self.format(None).unwrap_or_default()),
        }
    }
}

object!(Moment, |moment| !moment.is_missing(), moment.instant());
