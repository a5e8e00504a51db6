//! Extra, soil, leaf, leak, lightning and heat-stress sensors.

use super::NOTHING;
use super::current::{instant, now};
use super::table::{Table, Takes, WHOLE, shape_of};
use crate::template::Shape;
use crate::units::{self, Unit};
use crate::weather::Quantity::{self, *};
use crate::weather::{Fact, Sensor};

/// The stem that goes before each sensor's number.
const NUMBERED: &[(&str, Quantity)] = &[
    ("ExtraTemp", ExtraTemperature),
    ("ExtraHum", ExtraHumidity),
    ("ExtraDP", ExtraDewPoint),
    ("UserTemp", UserTemperature),
    ("SoilTemp", SoilTemperature),
    ("SoilMoisture", SoilMoisture),
    ("SoilEC", SoilConductivity),
    ("LeafTemp", LeafTemperature),
    ("LeafWetness", LeafWetness),
    ("LeakSensor", Leak),
];

/// Where heat stress passes to levels 2, 3, 4 and 5 in the three climates of the United States
/// (Grundstein and others, 2015), in °F.
const REGIONS: [[f64; 4]; 3] =
    [[76.1, 81.0, 84.2, 86.2], [79.8, 84.6, 87.7, 89.8], [82.0, 87.0, 90.0, 92.0]];

pub fn declare(table: &mut Table) {
    table.subject("Extra sensors", NOTHING);
    for &(stem, quantity) in NUMBERED {
        if stem.starts_with("Extra") {
            let which = Takes("sensor", |params| params.whole("sensor", 1..=16).unwrap_or(1));
            let about = [quantity.about(), ", by its number"];
            table.taking(which, stem, about, shape_of(quantity), move |s, channel| {
                s.current.values.get(Sensor { quantity, channel }).into()
            });
        }
        let places = (quantity == LeafWetness).then_some(1);
        for (sensor, number) in numbered(quantity) {
            let shape = Shape { places, ..shape_of(quantity) };
            let about = [quantity.about(), ", sensor ", number];
            table.number([stem, number], about, shape, move |s| s.current.values.get(sensor));
        }
    }

    let (about, shape) = (LightningDistance.about(), shape_of(LightningDistance));
    table.number("LightningDistance", about, shape, |s| {
        let last = || s.current.facts.get(Fact::LastLightningDistance)?.parse().ok();
        now(s, LightningDistance).or_else(last)
    });
    table.time("LightningTime", "Time of the last lightning strike", "t", |s| {
        instant(s, Fact::LastLightning)
    });
    table.shaped(Shape::optional);
    let shape = shape_of(LightningStrikes);
    table.number("LightningStrikesToday", "Lightning strikes today", shape, |s| {
        s.day_total(LightningStrikes, 0)
    });

    let region = Takes("cat", |params| params.whole("cat", 0..=3_usize).unwrap_or(0));
    let about = "Heat stress from 1 to 5, by `WBGTthresholds` or a US region from 1 to 3";
    table.taking(region, "WbgtLevel", about, WHOLE.optional(), |s, region| {
        let (unit, edges) = match region.checked_sub(1) {
            Some(region) => (Unit::Fahrenheit, &REGIONS[region]),
            None => (Unit::Celsius, &s.settings.tags.heat_stress),
        };
        let level = |globe| {
            let tenths = units::truncate(unit.express(globe) * 10.0);
            edges.iter().filter(|edge| tenths >= (*edge * 10.0).round()).count() as f64 + 1.0
        };
        now(s, WetBulbGlobe).map(level).into()
    });
}

/// The sensor whose present value a tag prints.
pub fn sensor_of(tag: &str) -> Option<Sensor> {
    let stem = tag.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let (_, quantity) = NUMBERED.iter().find(|(known, _)| known.eq_ignore_ascii_case(stem))?;
    quantity.channel(tag[stem.len()..].parse().ok()?)
}

/// Each sensor of a kind, and its number as text.
pub fn numbered(quantity: Quantity) -> impl Iterator<Item = (Sensor, &'static str)> {
    const NUMBERS: [&str; 16] =
        ["1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13", "14", "15", "16"];
    quantity.sensors().zip(NUMBERS)
}
