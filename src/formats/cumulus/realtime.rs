//! realtime.txt, and MX's MySQL table of the same fields.

use Kind::*;

pub struct Field {
    /// The tag that fills it, which is also its name in SQL.
    pub tag: &'static str,
    pub kind: Kind,
    /// Whether MX writes 0 for a station that lacks the sensor.
    pub is_optional: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Number,
    Whole,
    Rain,
    Pressure,
    /// A number with its sign, which MX's table holds as text.
    Trend,
    /// A time of day.
    Clock,
    /// Words, and the numbers that MX's table holds as text.
    Text,
}

/// The fields in order, after the date and the time.
#[rustfmt::skip]
pub const FIELDS: &[Field] = &[
    field("temp", Number), field("hum", Whole), field("dew", Number), field("wspeed", Number),
    field("wlatest", Number), field("bearing", Text), field("rrate", Rain), field("rfall", Rain),
    field("press", Pressure), field("currentwdir", Text), field("beaufortnumber", Text),
    field("windunit", Text), field("tempunitnodeg", Text), field("pressunit", Text),
    field("rainunit", Text), field("windrun", Number), field("presstrendval", Trend),
    field("rmonth", Rain), field("ryear", Rain), optional("rfallY", Rain),
    optional("intemp", Number), optional("inhum", Whole), field("wchill", Number),
    field("temptrend", Trend), field("tempTH", Number), field("TtempTH", Clock),
    field("tempTL", Number), field("TtempTL", Clock), field("windTM", Number),
    field("TwindTM", Clock), field("wgustTM", Number), field("TwgustTM", Clock),
    field("pressTH", Pressure), field("TpressTH", Clock), field("pressTL", Pressure),
    field("TpressTL", Clock), field("version", Text), field("build", Text), field("wgust", Number),
    field("heatindex", Number), field("humidex", Number), optional("UV", Number),
    optional("ET", Rain), optional("SolarRad", Number), field("avgbearing", Text),
    field("rhour", Rain), optional("forecastnumber", Text), field("isdaylight", Text),
    field("SensorContactLost", Text), field("wdir", Text), field("cloudbasevalue", Text),
    field("cloudbaseunit", Text), field("apptemp", Number), optional("SunshineHours", Number),
    optional("CurrentSolarMax", Number), optional("IsSunny", Text), field("FeelsLike", Number),
    field("rweek", Rain),
];

const fn field(tag: &'static str, kind: Kind) -> Field {
    Field { tag, kind, is_optional: false }
}

const fn optional(tag: &'static str, kind: Kind) -> Field {
    Field { tag, kind, is_optional: true }
}
