//! A drawing as SVG, which follows the reader's light or dark setting.

use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::drawing::{Anchor, Drawing, Ink, Point, Shape};
use crate::units::{push_fixed, round};

pub fn write(drawing: &Drawing) -> String {
    scoped(drawing, "")
}

/// For the middle of a page, whose styles it shares with the page and with every other plot.
pub fn write_inline(drawing: &Drawing) -> String {
    let mut inks = DefaultHasher::new();
    drawing.marks.iter().for_each(|mark| (mark.ink.0, mark.ink.1).hash(&mut inks));
    scoped(drawing, &format!("plot-{:08x}", inks.finish() as u32))
}

/// With a `name`, its styles reach only the drawings that have that class.
fn scoped(drawing: &Drawing, name: &str) -> String {
    let (class, within) = match name {
        "" => Default::default(),
        _ => (format!(" class=\"plot {name}\""), format!(".{name} ")),
    };
    let (width, height) = (drawing.width, drawing.height);
    let mut inks = Vec::new();
    let mut body = String::new();
    if let Some(paper) = drawing.paper {
        let class = class_of(paper, &mut inks);
        let _ = write!(body, r#"<rect class="i{class}" width="{width}" height="{height}"/>"#);
    }
    for mark in &drawing.marks {
        let mut style = format!(r#" class="i{}""#, class_of(mark.ink, &mut inks));
        if mark.opacity < 1.0 {
            let _ = write!(style, r#" opacity="{}""#, mark.opacity);
        }
        push_shape(&mut body, &mark.shape, &style);
    }
    let rules = |pick: fn(&Ink) -> u32| -> String {
        let rule = |(class, ink)| format!("{within}.i{class}{{color:#{:06x}}}", pick(ink));
        inks.iter().enumerate().map(rule).collect()
    };
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\"{class} width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" font-family=\"Figtree,system-ui,Arial,sans-serif\" \
         stroke-linejoin=\"round\" stroke-linecap=\"round\"><title>{}</title><style>\
         {within}rect,{within}path,{within}text{{fill:currentColor}}{within}path[stroke-width]{{fill:none;stroke:currentColor}}\
         {}@media(prefers-color-scheme:dark){{{}}}</style>{body}</svg>\n",
        escaped(&drawing.title),
        rules(|ink| ink.0),
        rules(|ink| ink.1),
    )
}

fn class_of(ink: Ink, inks: &mut Vec<Ink>) -> usize {
    inks.iter().position(|known| *known == ink).unwrap_or_else(|| {
        inks.push(ink);
        inks.len() - 1
    })
}

fn push_shape(out: &mut String, shape: &Shape, style: &str) {
    let mut path = String::new();
    let stroke = match shape {
        Shape::Lines(runs, width) => {
            runs.iter().for_each(|run| push_run(&mut path, run, ""));
            Some(*width)
        }
        Shape::Areas(outlines) => {
            outlines.iter().for_each(|outline| push_run(&mut path, outline, "z"));
            None
        }
        // A line of no length with round caps is a dot, in a third of the bytes of a circle.
        Shape::Dots(centres, radius) => {
            centres.iter().for_each(|centre| push_run(&mut path, &[*centre], "h0"));
            Some(radius * 2.0)
        }
        Shape::Text { at: (x, y), text, size, anchor } => {
            let anchor = match anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            let _ = write!(
                out,
                r#"<text{style} x="{x:.1}" y="{y:.1}" font-size="{size}" text-anchor="{anchor}">{}</text>"#,
                escaped(text)
            );
            return;
        }
    };
    let stroke = stroke.map(|width| format!(r#" stroke-width="{width}""#)).unwrap_or_default();
    let _ = write!(out, r#"<path{style}{stroke} d="{path}"/>"#);
}

/// Steps from point to point, which are shorter to write than places.
fn push_run(out: &mut String, run: &[Point], end: &str) {
    let mut last = (0.0, 0.0);
    for (index, (x, y)) in run.iter().enumerate() {
        let place = (round(f64::from(*x), 1), round(f64::from(*y), 1));
        out.push(['M', 'l', ' '][index.min(2)]);
        push_fixed(out, place.0 - last.0, 1, '.');
        out.push(' ');
        push_fixed(out, place.1 - last.1, 1, '.');
        last = place;
    }
    out.push_str(end);
}

/// ASCII whatever it is given, so that a host's idea of the encoding cannot matter.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for letter in text.chars().filter(|letter| !letter.is_control()) {
        if letter.is_ascii() && !matches!(letter, '<' | '>' | '&') {
            out.push(letter);
        } else {
            let _ = write!(out, "&#{};", u32::from(letter));
        }
    }
    out
}
