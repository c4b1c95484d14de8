//! Glyph outlines as black dots.

use ab_glyph_rasterizer::{Point, Rasterizer, point};
use rustybuzz::ttf_parser::{GlyphId, OutlineBuilder};

use crate::fonts::{Fonts, Glyph};

/// The share of a dot that must be covered. Under a half, so that thin strokes survive.
const INK: f32 = 0.4;
/// No real glyph is larger, in dots, even at size 6.
const MAX_GLYPH_DOTS: f32 = 1_000.0;

/// Where a glyph goes and how it is stretched, in dots.
pub(super) struct Placement {
    pub origin: (f32, f32),
    pub em: (f32, f32),
    pub slant: f32,
}

pub(super) fn draw(
    fonts: &Fonts,
    glyph: &Glyph,
    at: &Placement,
    mut ink: impl FnMut(usize, usize),
) {
    fonts.with_face(glyph.font, |face| {
        let unit = f32::from(face.units_per_em());
        let to_dots = |x: f32, y: f32| {
            let (x, y) = (x / unit + glyph.offset.0, y / unit + glyph.offset.1);
            point(
                at.origin.0 + (x + y * at.slant) * at.em.0,
                at.origin.1 - y * at.em.1,
            )
        };
        let bounds = face.glyph_bounding_box(GlyphId(glyph.id))?;
        let low = to_dots(bounds.x_min.into(), bounds.y_min.into());
        let high = to_dots(bounds.x_max.into(), bounds.y_max.into());
        let (left, top) = (low.x.floor() - 1.0, high.y.floor() - 1.0);
        let (width, height) = (high.x.ceil() + 2.0 - left, low.y.ceil() + 2.0 - top);
        if ![width, height]
            .iter()
            .all(|side| (3.0..MAX_GLYPH_DOTS).contains(side))
        {
            return None;
        }
        let mut pen = Pen {
            rasterizer: Rasterizer::new(width as usize, height as usize),
            // A font's stated bounds can be wrong, and the rasterizer trusts its input.
            place: |x, y| {
                let dot = to_dots(x, y);
                point(
                    (dot.x - left).clamp(0.0, width - 1.0),
                    (dot.y - top).clamp(0.0, height - 1.0),
                )
            },
            start: Point::default(),
            last: Point::default(),
        };
        face.outline_glyph(GlyphId(glyph.id), &mut pen)?;
        pen.rasterizer.for_each_pixel_2d(|x, y, coverage| {
            let (x, y) = (left + x as f32, top + y as f32);
            if coverage >= INK && x >= 0.0 && y >= 0.0 {
                ink(x as usize, y as usize);
            }
        });
        Some(())
    });
}

struct Pen<F> {
    rasterizer: Rasterizer,
    place: F,
    start: Point,
    last: Point,
}

impl<F: Fn(f32, f32) -> Point> Pen<F> {
    /// Moves on to a point, and gives the one before.
    fn advance(&mut self, x: f32, y: f32) -> Point {
        std::mem::replace(&mut self.last, (self.place)(x, y))
    }
}

impl<F: Fn(f32, f32) -> Point> OutlineBuilder for Pen<F> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.advance(x, y);
        self.start = self.last;
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let from = self.advance(x, y);
        self.rasterizer.draw_line(from, self.last);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let from = self.advance(x, y);
        self.rasterizer
            .draw_quad(from, (self.place)(x1, y1), self.last);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let from = self.advance(x, y);
        self.rasterizer
            .draw_cubic(from, (self.place)(x1, y1), (self.place)(x2, y2), self.last);
    }

    fn close(&mut self) {
        self.rasterizer.draw_line(self.last, self.start);
        self.last = self.start;
    }
}
