//! Paragraphs: styled text broken into lines.

use std::cell::RefCell;
use std::collections::HashMap;

use super::strip::{Mark, Shape, Strip};
use super::style::TextStyle;
use crate::fonts::{Fonts, Glyph, Typeface};
use crate::text::{self, char_cells, is_blank};

const LINE_HEIGHT: f32 = 1.4;
const BASELINE: f32 = 1.05;
/// Rounding must not wrap a cell that was measured to fit.
const SLACK: f32 = 0.05;

/// Text in one style with no place to break inside it.
struct Piece {
    text: String,
    style: TextStyle,
}

/// What stands between two places where a line may break.
#[derive(Default)]
struct Word {
    pieces: Vec<Piece>,
    /// The style of the space after it, if it has one.
    space: Option<TextStyle>,
    is_closed: bool,
}

/// Text between two blocks: lines as the author broke them.
#[derive(Default)]
pub(super) struct Paragraph {
    lines: Vec<Vec<Word>>,
    current: Vec<Word>,
}

impl Paragraph {
    pub fn push(&mut self, text: &str, style: TextStyle) {
        for c in text::printable(text).chars() {
            if c == '\n' && style.keeps_line_breaks {
                self.break_line();
            } else if c == '\n' || is_blank(c) {
                if let Some(word) = self.current.last_mut() {
                    word.space = Some(style);
                    word.is_closed = style.wraps;
                }
            } else {
                self.letter(c, style);
            }
        }
    }

    fn letter(&mut self, c: char, style: TextStyle) {
        // Chinese and Japanese have no spaces, and break before any character but a stop.
        let breaks_before = style.wraps && char_cells(c) == 2 && !"、。，．）」！？".contains(c);
        if breaks_before || self.current.last().is_none_or(|word| word.is_closed) {
            self.current.push(Word::default());
        }
        if let Some(word) = self.current.last_mut() {
            if let Some(style) = word.space.take() {
                join(&mut word.pieces, " ", style);
            }
            join(&mut word.pieces, c.encode_utf8(&mut [0; 4]), style);
        }
    }

    pub fn break_line(&mut self) {
        self.lines.push(std::mem::take(&mut self.current));
    }

    fn lines(&self) -> impl Iterator<Item = &Vec<Word>> {
        self.lines
            .iter()
            .chain(Some(&self.current).filter(|words| !words.is_empty()))
    }
}

fn join(pieces: &mut Vec<Piece>, text: &str, style: TextStyle) {
    match pieces.last_mut() {
        Some(last) if last.style == style => last.text.push_str(text),
        _ => pieces.push(Piece {
            text: text.to_owned(),
            style,
        }),
    }
}

/// The narrowest and the widest that something can usefully be.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Extent {
    pub least: f32,
    pub most: f32,
}

impl Extent {
    pub fn max(self, other: Self) -> Self {
        Self {
            least: self.least.max(other.least),
            most: self.most.max(other.most),
        }
    }
}

pub(super) struct Typesetter {
    fonts: &'static Fonts,
    shaped: RefCell<HashMap<(String, bool), Vec<Glyph>>>,
}

impl Typesetter {
    pub fn new(fonts: &'static Fonts) -> Self {
        Self {
            fonts,
            shaped: RefCell::default(),
        }
    }

    /// The glyphs and their width.
    fn shape(&self, text: &str, style: TextStyle) -> (Vec<Glyph>, f32) {
        let mut shaped = self.shaped.borrow_mut();
        let glyphs = (shaped.entry((text.to_owned(), style.bold))).or_insert_with(|| {
            self.fonts.shape(
                text,
                Typeface {
                    monospace: false,
                    bold: style.bold,
                },
            )
        });
        (
            glyphs.clone(),
            glyphs.iter().map(|glyph| glyph.advance).sum::<f32>() * style.size,
        )
    }

    /// The widths of a word and of the space after it.
    fn widths(&self, word: &Word) -> (f32, f32) {
        let letters = word
            .pieces
            .iter()
            .map(|piece| self.shape(&piece.text, piece.style).1);
        (
            letters.sum(),
            word.space.map_or(0.0, |style| self.shape(" ", style).1),
        )
    }

    pub fn measure(&self, paragraph: &Paragraph) -> Extent {
        let mut extent = Extent::default();
        for words in paragraph.lines() {
            let mut x = 0.0;
            for (width, space) in words.iter().map(|word| self.widths(word)) {
                extent = extent.max(Extent {
                    least: width,
                    most: x + width,
                });
                x += width + space;
            }
        }
        extent
    }

    pub fn set(&self, paragraph: &Paragraph, block: TextStyle, room: f32) -> Vec<Strip> {
        let mut lines = Vec::new();
        for words in paragraph.lines() {
            let mut line = Vec::new();
            let (mut x, mut space) = (0.0, None);
            for word in words {
                let (width, space_width) = self.widths(word);
                if !line.is_empty() && x + width > room + SLACK {
                    lines.push(std::mem::take(&mut line));
                    x = 0.0;
                } else if let Some(style) = space {
                    join(&mut line, " ", style);
                }
                if width > room + SLACK {
                    x = self.split(word, room, &mut line, &mut lines);
                } else {
                    word.pieces
                        .iter()
                        .for_each(|piece| join(&mut line, &piece.text, piece.style));
                    x += width;
                }
                x += space_width;
                space = word.space;
            }
            lines.push(line);
        }
        lines
            .into_iter()
            .map(|line| self.strip(line, block, room))
            .collect()
    }

    /// Breaks a word that no line can hold, and gives the width of its last part.
    fn split(
        &self,
        word: &Word,
        room: f32,
        line: &mut Vec<Piece>,
        lines: &mut Vec<Vec<Piece>>,
    ) -> f32 {
        let mut x = 0.0;
        for Piece { text, style } in &word.pieces {
            let mut rest = text.as_str();
            while !rest.is_empty() {
                let letter;
                (letter, rest) = text::split_at_cells(rest, 1);
                let width = self.shape(letter, *style).1;
                if !line.is_empty() && x + width > room {
                    lines.push(std::mem::take(line));
                    x = 0.0;
                }
                join(line, letter, *style);
                x += width;
            }
        }
        x
    }

    fn strip(&self, line: Vec<Piece>, block: TextStyle, room: f32) -> Strip {
        let size = line
            .iter()
            .map(|piece| piece.style.size)
            .reduce(f32::max)
            .unwrap_or(block.size);
        let mut strip = Strip::blank(size * LINE_HEIGHT);
        let (mut x, y) = (0.0, size * BASELINE);
        for Piece { text, style } in line {
            let (glyphs, width) = self.shape(&text, style);
            strip.marks.push(Mark {
                x,
                y,
                shape: Shape::Text {
                    text,
                    glyphs,
                    style,
                },
            });
            if style.underline {
                let shape = Shape::Box {
                    width,
                    height: style.size / 20.0,
                    color: style.color,
                };
                strip.marks.push(Mark {
                    x,
                    y: y + style.size / 8.0,
                    shape,
                });
            }
            x += width;
        }
        strip.indent((room - x).max(0.0) * block.align.fraction());
        strip
    }
}
