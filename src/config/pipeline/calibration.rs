//! `[Offsets]` and `[Corrections]`, both of which work in the owner's units.

use super::Expression;
use crate::config::{Reader, settings, station};
use crate::units::Measure::{self, *};

settings! {
    pub SETTINGS;
    ["Offsets", Readings, "Calibration", number()]
    /// An amount that is added to each new reading of this sensor. History is not changed. With
    /// `CalculatedSLP=1`, and on a Tempest whose file has `PressStnOffset`, only the station pressure
    /// is calibrated.
    OFFSET: f64 = "{}Offset", "Offset", unit("the station's unit for that sensor").default("0")
        .each(&["Temp", "Hum", "Press", "PressStn", "WindDir", "Solar", "UV", "WetBulb", "InTemp", "InHum"])
        .idle(|sensor, it| it != 0.0 && is_overruled(sensor));
    /// Each new reading of this sensor is multiplied by this, before the offset is added.
    MULTIPLIER: f64 = "{}Mult", "Multiplier", default("1").each(&[
        "Temp", "Hum", "Press", "PressStn", "WindSpeed", "WindGust", "Rain", "Solar", "UV", "WetBulb", "InTemp", "InHum",
    ]).idle(|sensor, it| it != 1.0 && is_overruled(sensor));
    /// For an error that follows a curve: this times the square of the reading is added too. It
    /// works in the station's units.
    SQUARE: f64 = "{}Mult2", "Second multiplier", default("0")
        .each(&["Temp", "Hum", "Press", "PressStn", "WindSpeed", "WindGust", "Solar", "UV", "InTemp", "InHum"]);
    ["Corrections", Readings, "Calibration"]
    /// A sensor's true value, as a sum over any sensors in the station's units, such as
    /// `temperature=temperature - solar * 0.001`. These are applied in order, after the offsets.
    pub CORRECTION: String = "{}", "Correction", text().any("SENSOR");
}

/// The start of each sensor's keys in `[Offsets]`, and what it measures.
pub const STEMS: [(&str, Measure); 13] = [
    ("Temp", Temperature),
    ("Hum", Percent),
    ("Press", Pressure),
    ("PressStn", Pressure),
    ("WindSpeed", WindAverage),
    ("WindGust", Wind),
    ("WindDir", Bearing),
    ("Rain", Rain),
    ("Solar", Solar),
    ("UV", Uv),
    ("WetBulb", Temperature),
    ("InTemp", Temperature),
    ("InHum", Percent),
];

/// A calibration, on a value in the owner's units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Polynomial {
    pub offset: f64,
    pub multiplier: f64,
    pub square: f64,
}

impl Polynomial {
    const UNCHANGED: Self = Self { offset: 0.0, multiplier: 1.0, square: 0.0 };

    pub fn read(reader: &Reader, stem: &str) -> Self {
        let sensor = reader.at(stem);
        let [offset, multiplier, square] = [&OFFSET, &MULTIPLIER, &SQUARE].map(|term| {
            let has_term = term.row.part_of(&sensor.name(term).1).is_some();
            if has_term { sensor.get(term) } else { sensor.default(term) }
        });
        Self { offset, multiplier, square }
    }

    /// The keys and values that do the same in a unit whose figures are `scale` times this one's,
    /// plus `shift`. Those that stay as they are are left out.
    pub fn rescaled(self, stem: &str, scale: f64, shift: f64) -> Vec<(String, f64)> {
        let square = self.square / scale;
        let multiplier = self.multiplier - 2.0 * square * shift;
        let offset = self.offset * scale + (1.0 - self.multiplier + square * shift) * shift;
        let terms = [
            (OFFSET, self.offset, offset),
            (MULTIPLIER, self.multiplier, multiplier),
            (SQUARE, self.square, square),
        ];
        let changed = terms.into_iter().filter(|(_, old, new)| old != new);
        changed.map(|(term, _, new)| (term.row.key.replace("{}", stem), new)).collect()
    }
}

/// MX 3 calibrates the sea-level pressure that it works out for a Tempest. Later releases calibrate
/// the station pressure instead, and always write its key.
pub(super) fn is_mx4_tempest(reader: &Reader) -> bool {
    station::type_number(reader) == 16 && reader.at("PressStn").has(&OFFSET)
}

/// Whether this is the view of a sea-level pressure that comes from a calibrated station pressure.
fn is_overruled(sensor: &Reader) -> bool {
    sensor.name(&OFFSET).1.eq_ignore_ascii_case("PressOffset")
        && (sensor.at("SLP").get(&super::CALCULATED) || is_mx4_tempest(sensor))
}

/// Those that change anything, by the stem of their keys.
pub(super) fn offsets(reader: &Reader) -> Vec<(&'static str, Polynomial)> {
    let all = STEMS.into_iter().map(|(stem, _)| (stem, Polynomial::read(reader, stem)));
    all.filter(|(_, polynomial)| *polynomial != Polynomial::UNCHANGED).collect()
}

pub(super) fn corrections(reader: &Reader) -> Vec<(String, Expression)> {
    let read = |name: &str| {
        let sensor = reader.at(name);
        let parsed = Expression::parse(&sensor.given(&CORRECTION)?);
        let skipped =
            |cause| sensor.warn(&CORRECTION, format_args!("{cause}, so it is not applied"));
        Some((name.to_owned(), parsed.map_err(skipped).ok()?))
    };
    reader.parts(&CORRECTION).into_iter().filter_map(read).collect()
}
