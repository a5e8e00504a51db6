//! The station's place, units and settings.

use std::fmt::Write;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::NOTHING;
use super::table::{Table, Takes, WHOLE, bound, written};
use crate::config::{Settings, Station};
use crate::station::{self, MODEL};
use crate::template::{Encoding, Shape};
use crate::units::{self, Measure};
use crate::weather::Snapshot;

const UNITS: &[(&str, Measure, &str)] = &[
    ("windunit", Measure::Wind, "wind speed"),
    ("windrununit", Measure::Distance, "wind run"),
    ("pressunit", Measure::Pressure, "pressure"),
    ("rainunit", Measure::Rain, "rain"),
    ("snowunit", Measure::Snow, "snow"),
    ("cloudbaseunit", Measure::CloudBase, "the cloud base"),
];

type Setting<T> = (&'static str, &'static str, fn(&Settings) -> T);

const NUMBERS: &[Setting<u32>] = &[
    ("interval", "Minutes between updates", |it| it.site.update_minutes),
    ("realtimeinterval", "Seconds between realtime updates", |it| it.site.realtime_millis / 1000),
    ("graphperiod", "Hours in the recent graphs", |it| it.graphs.hours),
    ("dailygraphperiod", "Days in the daily graphs", |it| it.graphs.days),
    ("CumulusPort", "The port that pages are served on", |it| it.server.port.into()),
];

const OPTIONS: &[Setting<bool>] = &[
    ("useApparent", "apparent temperature in place of feels-like", |it| it.tags.use_apparent),
    ("showSolar", "solar figures", |it| it.tags.show_solar),
    ("showUV", "the UV index", |it| it.tags.show_uv),
    ("showSnow", "snow", |it| it.tags.show_snow),
];

pub fn declare(table: &mut Table) {
    table.subject("Station", NOTHING);
    table.text("location", "The station's name", |s| Some(&s.settings.station.name));
    table.shaped(Shape::free_text).escaped("location");
    table.text("longlocation", "The station's description", |s| {
        Some(&s.settings.station.description)
    });
    table.shaped(Shape::free_text).escaped("longlocation");
    table.text("NoaaCity", "The town in the NOAA reports", |s| Some(&s.settings.noaa.city));
    table.shaped(Shape::free_text);
    table.text("NoaaState", "The state in the NOAA reports", |s| Some(&s.settings.noaa.state));
    table.shaped(Shape::free_text);
    coordinate(table, "latitude", ['N', 'S'], |station| station.latitude);
    coordinate(table, "longitude", ['E', 'W'], |station| station.longitude);
    table.written("altitude", "Altitude and its unit, for HTML", |s, out| {
        altitude(s, "&nbsp;", out)
    });
    table.written("altitudenoenc", "Altitude and its unit", |s, out| altitude(s, " ", out));
    table.text("stationtype", "The station's model", |s| {
        let own = s.settings.ini.get(MODEL.row.section, MODEL.row.key).filter(|it| !it.is_empty());
        let reported = s.current.facts.get(crate::weather::Fact::Model);
        own.or(reported).or_else(|| station::name(station::number(&s.settings)?))
    });
    table.shaped(Shape::free_text).for_script("stationtype");
    table.number("stationId", "The number of the station's `Type`", WHOLE, |s| {
        station::number(&s.settings).map(f64::from)
    });
    for &(name, about, read) in NUMBERS {
        table.number(name, about, WHOLE, move |s| Some(read(&s.settings).into()));
    }
    for &(name, what, read) in OPTIONS {
        table
            .flag(["Option_", name], ["1 if pages should show ", what], move |s| read(&s.settings));
    }
    table.text("Option_noaaFormat", "`text` or `html`, as NOAA reports are saved", |s| {
        Some(if s.settings.noaa.html { "html" } else { "text" })
    });
    links(table);

    table.subject("Units", NOTHING);
    let degrees = |s: &Snapshot| s.settings.units.label(Measure::Temperature);
    table.text("tempunitnoenc", "Unit of temperature", move |s| Some(degrees(s)));
    table.form("tempunit", ", for HTML", |shape| shape.encoded(Encoding::HtmlNumeric));
    table.text("tempunitnodeg", "Unit of temperature: C or F", move |s| {
        degrees(s).strip_prefix('°')
    });
    for &(name, measure, what) in UNITS {
        table.text(name, ["Unit of ", what], move |s| Some(s.settings.units.label(measure)));
    }
}

/// Degrees, minutes and seconds for HTML, or a plain number if `dp` is given.
fn coordinate(table: &mut Table, name: &str, sides: [char; 2], read: fn(&Station) -> f64) {
    let about = ["The station's ", name, ": degrees, minutes and seconds, or a number with `dp`"];
    for (ending, plain) in [("", false), ("JsEnc", true)] {
        let about = [about[0], about[1], about[2], if plain { ", for a script" } else { "" }];
        table.custom("dp", [name, ending], about, Shape::text(), move |params, _, shape| {
            if params.has("dp") {
                *shape = Shape::number(Measure::Plain(2));
                return bound(move |s, _| read(&s.settings.station).into());
            }
            // Entities would be escaped a second time by `enc=`.
            let plain = plain || params.has("enc");
            shape.encoding = plain.then_some(Encoding::JsonNumeric);
            bound(move |s, out| written(sexagesimal(read(&s.settings.station), sides, plain, out)))
        });
    }
}

fn sexagesimal(angle: f64, sides: [char; 2], plain: bool, out: &mut String) -> Option<()> {
    let side = sides[usize::from(angle < 0.0)];
    let seconds = (angle.abs() * 3600.0).round() as u32;
    let (d, m, s) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
    if plain {
        write!(out, "{side}\u{a0}{d:02}°\u{a0}{m:02}'\u{a0}{s:02}\"").ok()
    } else {
        write!(out, "{side}&nbsp;{d:02}&deg;&nbsp;{m:02}&#39;&nbsp;{s:02}&quot;").ok()
    }
}

fn altitude(s: &Snapshot, space: &str, out: &mut String) -> Option<()> {
    let Station { altitude, altitude_unit: unit, .. } = s.settings.station;
    write!(out, "{}{space}{}", units::round(unit.express(altitude), 0), unit.label()).ok()
}

fn links(table: &mut Table) {
    table.text("forumurl", "Address of the owner's forum", |s| Some(&s.settings.tags.forum));
    table.shaped(Shape::free_text);
    table.written("forum", "A link to the forum, or nothing", |s, out| {
        link(&s.settings.tags.forum, "forum", out)
    });
    const CAMERA: Takes<usize> =
        Takes("camera", |params| params.whole("camera", 1..=4).unwrap_or(1) - 1);
    let address = Shape::text().free_text();
    table.taking(CAMERA, "webcamurl", "Address of a webcam", address, |s, camera| {
        s.settings.tags.webcams[camera].as_str().into()
    });
    let about = "A link to a webcam, or nothing";
    table.custom(CAMERA.0, "webcam", about, Shape::text(), |params, _, _| {
        let camera = CAMERA.1(params);
        bound(move |s, out| written(link(&s.settings.tags.webcams[camera], "webcam", out)))
    });
}

/// As it stands between the colons of the menu on Cumulus's old pages. MX's own templates put it
/// in JSON too, so it has no quotes, and the address has nothing that would need them.
fn link(address: &str, words: &str, out: &mut String) -> Option<()> {
    const UNSAFE: &AsciiSet =
        &CONTROLS.add(b' ').add(b'"').add(b'\'').add(b'`').add(b'<').add(b'>').add(b'\\').add(b'$');
    if address.is_empty() {
        return Some(());
    }
    write!(out, ":<a href={}>{words}</a>:", utf8_percent_encode(address, UNSAFE)).ok()
}
