//! The letters of PNG images: Figtree at weight 500, cut down to Latin-1 (figtree-LICENSE.txt).

use std::sync::LazyLock;

use tiny_skia::PathBuilder;
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::drawing::Point;

static FACE: LazyLock<Option<Face<'static>>> =
    LazyLock::new(|| Face::parse(include_bytes!("figtree.ttf"), 0).ok());

/// Whether every letter can be drawn.
pub fn covers(text: &str) -> bool {
    glyphs(text).count() == text.chars().count()
}

/// In pixels.
pub fn width(text: &str, size: f32) -> f32 {
    glyphs(text).map(|(face, glyph)| advance(face, glyph, size)).sum()
}

/// With a guess for the letters that only a browser's font has. Those of East Asia are square.
pub fn likely_width(text: &str, size: f32) -> f32 {
    let unknown = text.chars().filter(|letter| !covers(letter.encode_utf8(&mut [0; 4])));
    width(text, size)
        + size * unknown.map(|it| if it < '\u{2e80}' { 0.55 } else { 1.0 }).sum::<f32>()
}

/// Adds the outlines of a text that starts at a point on its baseline.
pub fn trace(path: &mut PathBuilder, text: &str, start: Point, size: f32) {
    let mut pen = Pen { path, origin: start, scale: 0.0 };
    for (face, glyph) in glyphs(text) {
        pen.scale = size / f32::from(face.units_per_em());
        face.outline_glyph(glyph, &mut pen);
        pen.origin.0 += advance(face, glyph, size);
    }
}

fn glyphs(text: &str) -> impl Iterator<Item = (&'static Face<'static>, GlyphId)> {
    text.chars().filter_map(|letter| {
        let face = FACE.as_ref()?;
        Some((face, face.glyph_index(letter)?))
    })
}

fn advance(face: &Face, glyph: GlyphId, size: f32) -> f32 {
    f32::from(face.glyph_hor_advance(glyph).unwrap_or(0)) * size / f32::from(face.units_per_em())
}

struct Pen<'a> {
    path: &'a mut PathBuilder,
    origin: Point,
    scale: f32,
}

impl Pen<'_> {
    /// A font's y runs upwards.
    fn place(&self, x: f32, y: f32) -> Point {
        (self.origin.0 + x * self.scale, self.origin.1 - y * self.scale)
    }
}

impl OutlineBuilder for Pen<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.place(x, y);
        self.path.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.place(x, y);
        self.path.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let (pull, end) = (self.place(x1, y1), self.place(x, y));
        self.path.quad_to(pull.0, pull.1, end.0, end.1);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let (first, second, end) = (self.place(x1, y1), self.place(x2, y2), self.place(x, y));
        self.path.cubic_to(first.0, first.1, second.0, second.1, end.0, end.1);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
