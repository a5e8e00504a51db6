//! Plot images of the last day, week, month and year, and the moon.
//!
//! A [`Snapshot`] becomes a `Drawing` of a few kinds of shape, which `svg` or `raster` writes.

mod axis;
mod chart;
mod drawing;
mod font;
mod moon;
mod raster;
mod samples;
mod subjects;
mod svg;
#[cfg(test)]
mod tests;

use drawing::Ink;
use subjects::{Fit, SUBJECTS, Style, Subject, Trace};

use crate::error::Result;
use crate::meteo::almanac::Moon;
use crate::time::{HOUR, MINUTE};
use crate::weather::history::{Figure, Period};
use crate::weather::{Nature, Sensor, Snapshot};

/// One of the periods up to now that every subject has an image of.
#[derive(Debug)]
struct Latest {
    /// In file names, so it never changes.
    name: &'static str,
    words: &'static str,
    /// How long it takes to change enough to be worth a write and an upload.
    seconds: i64,
    period: fn(&Snapshot) -> Period,
}

#[rustfmt::skip]
const LATEST: &[Latest] = &[
    Latest { name: "day", words: "last 24 hours", seconds: 5 * MINUTE, period: |s| Period::last_hours(s.now, 24) },
    Latest { name: "week", words: "last 7 days", seconds: HOUR, period: |s| Period::last_hours(s.now, 7 * 24) },
    Latest { name: "month", words: "last 31 days", seconds: 3 * HOUR, period: |s| Period::last_days(s.today.date, 31) },
    Latest { name: "year", words: "last 365 days", seconds: 12 * HOUR, period: |s| Period::last_days(s.today.date, 365) },
];

#[derive(Debug, Clone, Copy)]
enum Picture {
    Chart(&'static Latest, &'static Subject),
    Moon,
}

#[derive(Debug, Clone, Copy)]
enum Format {
    Svg,
    Png,
}

/// One image file of the site.
#[derive(Debug, Clone, Copy)]
pub struct Image {
    picture: Picture,
    format: Format,
}

/// Any figures over any period, as SVG to put in a page. Each has its label, and all one unit.
pub fn inline(
    snapshot: &Snapshot,
    period: Period,
    title: &str,
    words: &str,
    lines: &[(String, Figure<Sensor>)],
) -> String {
    let inks =
        [Ink::WARM, Ink::COLD, Ink::WIND, Ink::AIR, Ink::SUN, Ink::WATER].into_iter().cycle();
    let is_amount = |figure: Figure<Sensor>| figure.sensor().quantity.nature() == Nature::Amount;
    let mut traces = Vec::new();
    for ((label, figure), ink) in lines.iter().zip(inks) {
        let (style, ink) = match lines.len() {
            _ if figure.is_dominant() => (Style::Dots, ink),
            1 if is_amount(*figure) => (Style::Bars, Ink::COLD),
            1 => (Style::Shaded, ink),
            _ => (Style::Line, ink),
        };
        traces.push(Trace(label, *figure, style, ink));
    }
    // The first trace decides whether there is anything to draw.
    traces.sort_by_cached_key(|trace| snapshot.figure(trace.1, period).is_none());
    let usual = |trace: &Trace<Sensor>| {
        let alike = |subject: &&Subject| {
            subject.recent.iter().any(|it| it.1.measure() == trace.1.measure())
        };
        let fit = if is_amount(trace.1) { Fit::FromZero(1.0) } else { Fit::Around(1.0) };
        SUBJECTS.iter().find(alike).map_or(fit, |subject| subject.fit)
    };
    let fit = traces.first().map_or(Fit::Around(1.0), usual);
    svg::write_inline(&chart::draw_traces(snapshot, period, [title, words], fit, &traces))
}

/// Every image.
pub fn images() -> impl Iterator<Item = Image> {
    let charts = |latest| SUBJECTS.iter().map(move |subject| Picture::Chart(latest, subject));
    let pictures = LATEST.iter().flat_map(charts).chain([Picture::Moon]);
    pictures.flat_map(|picture| [Format::Svg, Format::Png].map(|format| Image { picture, format }))
}

impl Image {
    /// The path under `web/`.
    pub fn name(self) -> String {
        let ending = match self.format {
            Format::Svg => "svg",
            Format::Png => "png",
        };
        match self.picture {
            Picture::Chart(latest, subject) => {
                format!("images/{}-{}.{ending}", latest.name, subject.name)
            }
            Picture::Moon => format!("images/moon.{ending}"),
        }
    }

    /// How long it takes to change enough to be worth a write and an upload.
    pub fn seconds(self) -> i64 {
        match self.picture {
            Picture::Chart(latest, _) => latest.seconds,
            Picture::Moon => HOUR,
        }
    }

    pub fn make(self, snapshot: &Snapshot) -> Result<Vec<u8>> {
        let drawing = match self.picture {
            Picture::Chart(latest, subject) => {
                chart::draw(snapshot, (latest.period)(snapshot), latest.words, subject)
            }
            Picture::Moon => {
                let southern = snapshot.settings.station.latitude < 0.0;
                moon::draw(Moon::at(snapshot.now).percent(), southern)
            }
        };
        match self.format {
            Format::Svg => Ok(svg::write(&drawing).into_bytes()),
            Format::Png => raster::png(&drawing),
        }
    }
}
