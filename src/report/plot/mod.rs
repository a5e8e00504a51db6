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
mod wording;

use drawing::Ink;
use subjects::{Fit, SUBJECTS, Style, Subject, Trace};
use wording::Wording;

use crate::error::Result;
use crate::meteo::almanac::Moon;
use crate::template::catalogue::Catalogue;
use crate::time::{HOUR, MINUTE};
use crate::weather::history::{Figure, Period};
use crate::weather::{Nature, Sensor, Snapshot};

/// One of the periods up to now that every subject has an image of.
#[derive(Debug)]
struct Latest {
    /// In file names, so it never changes.
    name: &'static str,
    /// With `{n}` for the count.
    words: (&'static str, u16),
    /// How long it takes to change enough to be worth a write and an upload.
    seconds: i64,
    period: fn(&Snapshot) -> Period,
}

#[rustfmt::skip]
const LATEST: &[Latest] = &[
    Latest { name: "day", words: ("The last 24 hours", 24), seconds: 5 * MINUTE, period: |s| Period::last_hours(s.now, 24) },
    Latest { name: "week", words: ("The last {n} days", 7), seconds: HOUR, period: |s| Period::last_hours(s.now, 7 * 24) },
    Latest { name: "month", words: ("The last {n} days", 31), seconds: 3 * HOUR, period: |s| Period::last_days(s.today.date, 31) },
    Latest { name: "year", words: ("The last {n} days", 365), seconds: 12 * HOUR, period: |s| Period::last_days(s.today.date, 365) },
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
    let catalogue = Catalogue::of_site(&snapshot.settings);
    let wording = Wording { catalogue: Some(&catalogue), any_letters: true };
    svg::write_inline(&chart::draw_traces(snapshot, period, [title, words], fit, &traces, wording))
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
        match (self.picture, self.format) {
            // A PNG takes many times as long to draw, and the site's own pages show the SVG.
            (Picture::Chart(latest, _), Format::Png) => latest.seconds.max(30 * MINUTE),
            (Picture::Chart(latest, _), Format::Svg) => latest.seconds,
            (Picture::Moon, _) => HOUR,
        }
    }

    #[cfg(test)]
    fn make(self, snapshot: &Snapshot) -> Result<Vec<u8>> {
        self.make_in(&Catalogue::of_site(&snapshot.settings), snapshot)
    }

    /// In English if it is a PNG and our font lacks some of the language's letters.
    pub fn make_in(self, catalogue: &Catalogue, snapshot: &Snapshot) -> Result<Vec<u8>> {
        let drawing = match self.picture {
            Picture::Chart(latest, subject) => {
                let any_letters = matches!(self.format, Format::Svg);
                let mut wording = Wording { catalogue: Some(catalogue), any_letters };
                let labels = subject.recent.iter().chain(subject.daily).map(|trace| trace.0);
                let mut texts = labels.chain([subject.title, chart::EMPTY, chart::TOTAL]);
                if !texts.all(|text| wording.can_write(wording.say(text))) {
                    wording = Wording::default();
                }
                let words = wording.count(latest.words.0, latest.words.1);
                chart::draw(snapshot, (latest.period)(snapshot), &words, subject, wording)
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
