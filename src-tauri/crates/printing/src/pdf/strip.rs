//! Laid-out content, as strips across the page that are never split.

use std::rc::Rc;

use super::style::{Border, Color, TextStyle};
use crate::fonts::Glyph;

/// Something drawn, in points from the top left of its strip. Text is placed by its baseline.
#[derive(Clone)]
pub(super) struct Mark {
    pub x: f32,
    pub y: f32,
    pub shape: Shape,
}

#[derive(Clone)]
pub(super) enum Shape {
    Text {
        text: String,
        glyphs: Vec<Glyph>,
        style: TextStyle,
    },
    Box {
        width: f32,
        height: f32,
        color: Color,
    },
    Image {
        width: f32,
        height: f32,
        index: usize,
    },
}

#[derive(Clone, Default)]
pub(super) struct Strip {
    pub height: f32,
    pub marks: Vec<Mark>,
    /// Space between blocks. Neighbouring margins merge, and one that heads a page is dropped.
    pub is_margin: bool,
    pub starts_page: bool,
    pub keeps_with_next: bool,
    /// The table header that goes above it if it comes first on a page.
    pub header: Option<Rc<Strip>>,
}

impl Strip {
    pub fn blank(height: f32) -> Self {
        Self {
            height,
            ..Self::default()
        }
    }

    pub fn rule(border: Border, width: f32) -> Self {
        let mut strip = Self::blank(border.thickness);
        strip.shade(width, border.color);
        strip
    }

    pub fn stack(strips: impl IntoIterator<Item = Self>) -> Self {
        let mut stack = Self::default();
        strips.into_iter().for_each(|strip| stack.append(strip));
        stack
    }

    pub fn append(&mut self, below: Self) {
        self.overlay(below, 0.0, self.height);
    }

    pub fn overlay(&mut self, other: Self, x: f32, y: f32) {
        self.height = self.height.max(y + other.height);
        let moved = |mark: Mark| Mark {
            x: mark.x + x,
            y: mark.y + y,
            ..mark
        };
        self.marks.extend(other.marks.into_iter().map(moved));
    }

    pub fn indent(&mut self, x: f32) {
        self.marks.iter_mut().for_each(|mark| mark.x += x);
    }

    /// Puts a colour behind everything.
    pub fn shade(&mut self, width: f32, color: Color) {
        let shape = Shape::Box {
            width,
            height: self.height,
            color,
        };
        self.marks.insert(
            0,
            Mark {
                x: 0.0,
                y: 0.0,
                shape,
            },
        );
    }
}

/// Adds strips below others, merging the margins where they meet.
pub(super) fn extend(strips: &mut Vec<Strip>, more: impl IntoIterator<Item = Strip>) {
    for strip in more {
        match strips.last_mut() {
            Some(last) if last.is_margin && strip.is_margin => {
                last.height = last.height.max(strip.height)
            }
            _ => strips.push(strip),
        }
    }
}
