//! Lays out one plot: title, legend, grid and traces.

use super::drawing::{Anchor, Drawing, Ink, Point, Shape};
use super::samples::{self, Sample};
use super::subjects::{Fit, Style, Subject, Trace};
use super::wording::Wording;
use super::{axis, font};
use crate::time::Timestamp;
use crate::units::{Measure, Unit, push_fixed};
use crate::weather::history::{Figure, Period};
use crate::weather::{Sensor, Snapshot};

pub const EMPTY: &str = "No readings";
pub const TOTAL: &str = "Total";

const WIDTH: u16 = 480;
const HEIGHT: u16 = 230;
const MARGIN: f32 = 12.0;
const TITLE_LINE: f32 = 23.0;
const TITLE_SIZE: f32 = 16.0;
const LABEL_SIZE: f32 = 12.5;
// The edges of the grid. A half puts a hairline on one row of pixels.
const LEFT: f32 = 48.0;
const RIGHT: f32 = WIDTH as f32 - MARGIN - 8.0;
const TOP: f32 = 42.5;
const BOTTOM: f32 = HEIGHT as f32 - 27.5;

/// Turns times and values into pixels.
struct Frame {
    times: (Timestamp, Timestamp),
    /// In `unit`.
    values: (f64, f64),
    unit: Unit,
}

impl Frame {
    fn x(&self, time: Timestamp) -> f32 {
        let (left, right) = self.times;
        LEFT + (RIGHT - LEFT) * (time.since(left) / right.since(left)) as f32
    }

    fn y(&self, shown: f64) -> f32 {
        let (low, high) = self.values;
        BOTTOM - (BOTTOM - TOP) * ((shown - low) / (high - low)).clamp(0.0, 1.0) as f32
    }

    fn point(&self, sample: &Sample) -> Point {
        ((self.x(sample.start) + self.x(sample.end)) / 2.0, self.y(self.unit.express(sample.value)))
    }

    /// The stretches with no gap in them.
    fn runs(&self, samples: &[Sample]) -> Vec<Vec<Point>> {
        let points = |run: &[Sample]| run.iter().map(|sample| self.point(sample)).collect();
        samples.chunk_by(Sample::reaches).map(points).collect()
    }
}

pub fn draw(
    snapshot: &Snapshot,
    period: Period,
    words: &str,
    subject: &Subject,
    wording: Wording,
) -> Drawing {
    let traces = if matches!(period, Period::Between(..)) { subject.recent } else { subject.daily };
    draw_traces(snapshot, period, [wording.say(subject.title), words], subject.fit, traces, wording)
}

/// `words` say what the period is. The traces share the first one's unit.
pub fn draw_traces<S: Into<Sensor> + Copy>(
    snapshot: &Snapshot,
    period: Period,
    [title, words]: [&str; 2],
    fit: Fit,
    traces: &[Trace<S>],
    wording: Wording,
) -> Drawing {
    let settings = &snapshot.settings;
    let measure = traces.first().map_or(Measure::Plain(0), |trace| trace.1.measure());
    let mut drawing = Drawing {
        width: WIDTH,
        height: HEIGHT,
        title: if title.is_empty() { words.to_owned() } else { format!("{title}, {words}") },
        paper: Some(Ink::PAPER),
        marks: Vec::new(),
    };
    let unit = if measure == Measure::Bearing { "" } else { settings.units.label(measure) };
    let title = format!("{title} {unit}");
    drawing.write(title.trim(), (MARGIN, TITLE_LINE), TITLE_SIZE, Anchor::Start, Ink::TEXT);

    let mut series: Vec<_> =
        traces.iter().map(|trace| (*trace, samples::gather(snapshot, period, *trace))).collect();
    // With no sensor there is no time axis either, so the file never changes or needs sending.
    if series.first().is_none_or(|(_, samples)| samples.is_empty()) {
        let middle = (f32::from(WIDTH) / 2.0, (TOP + BOTTOM) / 2.0);
        drawing.write(wording.say(EMPTY), middle, TITLE_SIZE, Anchor::Middle, Ink::FAINT);
        return drawing;
    }
    series.retain(|(_, samples)| !samples.is_empty());

    let values = series.iter().flat_map(|(_, samples)| samples).map(|sample| sample.value);
    let range = values.fold((f64::MAX, f64::MIN), |(low, high), it| (low.min(it), high.max(it)));
    let ticks = axis::value_ticks(settings, measure, fit, range, wording);
    let end = |tick: Option<&(f64, String)>| tick.map_or(0.0, |(value, _)| *value);
    let frame = Frame {
        times: period.edges(&settings.calendar),
        values: (end(ticks.first()), end(ticks.last())),
        unit: settings.units.unit(measure),
    };
    grid(&mut drawing, &frame, &ticks, &axis::time_ticks(settings, frame.times, wording));
    let label = |Trace(label, figure, style, _): Trace<S>| match (figure, style) {
        (Figure::Total(_), Style::Bars) if label.is_empty() => {
            let mut text = format!("{} ", wording.say(TOTAL));
            let total = frame.unit.express(snapshot.value(figure, period).unwrap_or(0.0));
            push_fixed(&mut text, total, settings.units.places(measure), settings.locale.decimal());
            text
        }
        _ => wording.say(label).to_owned(),
    };
    legend(&mut drawing, series.iter().map(|(trace, _)| (label(*trace), trace.3)));
    for (index, (trace, samples)) in series.iter().enumerate().rev() {
        let next = series.get(index + 1).map_or(&[][..], |(_, samples)| samples);
        plot(&mut drawing, &frame, (trace.2, trace.3), samples, next);
    }
    drawing
}

fn grid(
    drawing: &mut Drawing,
    frame: &Frame,
    values: &[(f64, String)],
    times: &[(Timestamp, String)],
) {
    let mut rules = Vec::new();
    for (value, label) in values {
        let y = frame.y(*value).floor() + 0.5;
        rules.push(vec![(LEFT, y), (RIGHT, y)]);
        drawing.write(label, (LEFT - 7.0, y + 4.0), LABEL_SIZE, Anchor::End, Ink::FAINT);
    }
    for (time, label) in times {
        let x = frame.x(*time).floor() + 0.5;
        rules.push(vec![(x, TOP), (x, BOTTOM + 4.0)]);
        drawing.write(label, (x, BOTTOM + 18.0), LABEL_SIZE, Anchor::Middle, Ink::FAINT);
    }
    drawing.add(Shape::Lines(rules, 1.0), Ink::RULE);
}

fn legend(drawing: &mut Drawing, traces: impl DoubleEndedIterator<Item = (String, Ink)>) {
    let mut right = RIGHT;
    for (label, ink) in traces.rev().filter(|trace| !trace.0.is_empty()) {
        // A browser may set the SVG in a wider font than ours.
        let left = right - font::likely_width(&label, LABEL_SIZE) * 1.15;
        drawing.write(&label, (left, TITLE_LINE - 1.0), LABEL_SIZE, Anchor::Start, Ink::FAINT);
        drawing.add(Shape::Dots(vec![(left - 9.0, TITLE_LINE - 5.5)], 4.0), ink);
        right = left - 22.0;
    }
}

fn plot(
    drawing: &mut Drawing,
    frame: &Frame,
    (style, ink): (Style, Ink),
    samples: &[Sample],
    next: &[Sample],
) {
    match style {
        Style::Bars => return drawing.add(Shape::Areas(bars(frame, samples)), ink),
        Style::Dots => {
            let centres = samples.iter().map(|sample| frame.point(sample)).collect();
            return drawing.wash(Shape::Dots(centres, 2.0), ink, 0.8);
        }
        Style::Line | Style::Shaded | Style::Band => {}
    }
    let (lone, runs): (Vec<_>, Vec<_>) =
        frame.runs(samples).into_iter().partition(|run| run.len() == 1);
    if style != Style::Line {
        let other: Vec<_> = next.iter().map(|sample| frame.point(sample)).collect();
        let floor = (style == Style::Band).then_some(&other[..]);
        drawing.wash(Shape::Areas(runs.iter().map(|run| shade(run, floor)).collect()), ink, 0.13);
    }
    drawing.add(Shape::Lines(runs, if samples.len() > 300 { 1.25 } else { 1.75 }), ink);
    if !lone.is_empty() {
        drawing.add(Shape::Dots(lone.concat(), 2.0), ink);
    }
}

/// The outline between a run and another trace, or else the axis.
fn shade(run: &[Point], floor: Option<&[Point]>) -> Vec<Point> {
    let mut outline = run.to_vec();
    if let [(left, _), .., (right, _)] = *run {
        match floor {
            Some(floor) => {
                outline.extend(floor.iter().rev().filter(|(x, _)| (left..=right).contains(x)));
            }
            None => outline.extend([(right, BOTTOM), (left, BOTTOM)]),
        }
    }
    outline
}

fn bars(frame: &Frame, samples: &[Sample]) -> Vec<Vec<Point>> {
    let bar = |sample: &Sample| {
        let (left, right, top) =
            (frame.x(sample.start), frame.x(sample.end), frame.point(sample).1);
        let gap = if right - left > 3.0 { (right - left) * 0.14 } else { 0.0 };
        vec![(left + gap, BOTTOM), (left + gap, top), (right - gap, top), (right - gap, BOTTOM)]
    };
    samples.iter().filter(|sample| sample.value > 0.0).map(bar).collect()
}
