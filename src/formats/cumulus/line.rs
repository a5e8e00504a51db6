//! The fields of MX 5's data files, which are the same in every locale.

use crate::config::Settings;
use crate::time::{Date, Datelike, Timelike, Timestamp};
use crate::units::{Measure, push_fixed};
use crate::weather::Quantity;

/// MX writes this on Windows, and reads it anywhere.
pub const END: &str = "\r\n";

/// For a field that MX will not have empty: its own mark for a temperature that was never set,
/// or else what it logs for a station without the sensor.
pub fn filler(quantity: Quantity) -> &'static str {
    if quantity.measure() == Measure::Temperature { "-9999" } else { "0" }
}

/// A stored value in the owner's unit, precise enough to give the same reports again.
pub fn number(settings: &Settings, measure: Measure, stored: f64) -> String {
    let (units, mut out) = (&settings.units, String::new());
    let usual = units.places(measure);
    let most = match measure {
        // A gauge that tips in the other unit would lose a little every day.
        Measure::Rain | Measure::Evaporation => usual + 2,
        Measure::Hours => usual.max(2),
        Measure::Temperature
        | Measure::TemperatureChange
        | Measure::Wind
        | Measure::WindAverage => usual.max(1),
        _ => usual,
    };
    push_fixed(&mut out, units.show(measure, stored), most, '.');
    for _ in usual..most {
        if out.ends_with('0') {
            out.pop();
        }
    }
    out.truncate(out.trim_end_matches('.').len());
    out
}

/// A line's fields by column, counted from 0.
pub struct Line<'a> {
    settings: &'a Settings,
    fields: Vec<String>,
}

impl<'a> Line<'a> {
    pub fn dated(settings: &'a Settings, width: usize, date: Date) -> Self {
        let mut fields = vec![self::date(date)];
        fields.resize(width, String::new());
        Self { settings, fields }
    }

    /// A log's line, which has its time twice so that a repeated hour is not in doubt.
    pub fn stamped(settings: &'a Settings, width: usize, time: Timestamp) -> Self {
        let mut line = Self::dated(settings, width, settings.zone().date(time));
        line.fields[0] += &format!(" {}", clock(settings, time));
        line.fields[1] = time.seconds().to_string();
        line
    }

    /// MX refuses a line in which a `required` field is empty.
    pub fn value(
        &mut self,
        column: usize,
        quantity: Quantity,
        stored: Option<f64>,
        required: bool,
    ) {
        let text = stored.map(|stored| number(self.settings, quantity.measure(), stored));
        self.fields[column] =
            text.or(required.then(|| filler(quantity).into())).unwrap_or_default();
    }

    pub fn time(&mut self, column: usize, time: Option<Timestamp>, required: bool) {
        let text = time.map(|time| clock(self.settings, time));
        self.fields[column] = text.or(required.then(|| "00:00".into())).unwrap_or_default();
    }

    /// With no line end.
    pub fn finish(self) -> String {
        self.fields.join(",")
    }
}

pub fn date(date: Date) -> String {
    format!("{:02}/{:02}/{:02}", date.day(), date.month(), date.year() % 100)
}

pub fn clock(settings: &Settings, time: Timestamp) -> String {
    let local = settings.zone().local(time);
    format!("{:02}:{:02}", local.hour(), local.minute())
}
