//! The system's fonts, loaded when first needed, and text shaped with them.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{LazyLock, Mutex, PoisonError};

use fontdb::{Database, FaceInfo, ID, Stretch, Style};
use rustybuzz::ttf_parser::Face;
use rustybuzz::{Direction, UnicodeBuffer};
use unicode_bidi::ParagraphBidiInfo;

use crate::Error;
use crate::text::char_cells;

const MONOSPACE: &[&str] = &[
    "DejaVu Sans Mono",
    "Menlo",
    "Consolas",
    "Noto Sans Mono",
    "Liberation Mono",
    "Courier New",
];
const SANS: &[&str] = &[
    "Noto Sans",
    "Segoe UI",
    "Helvetica Neue",
    "Arial",
    "Liberation Sans",
    "DejaVu Sans",
];

/// How far italic letters lean, for each unit of height.
pub(crate) const SLANT: f32 = 0.2;

static SYSTEM: LazyLock<Fonts> = LazyLock::new(|| {
    let mut database = Database::new();
    database.load_system_fonts();
    Fonts {
        database,
        chosen: Mutex::default(),
    }
});

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Typeface {
    pub monospace: bool,
    pub bold: bool,
}

/// One glyph of shaped text. Lengths are in ems.
#[derive(Debug, Clone)]
pub(crate) struct Glyph {
    pub font: ID,
    pub id: u16,
    pub advance: f32,
    pub offset: (f32, f32),
    /// The bytes of the text that it shows, or helps to show.
    pub cluster: Range<usize>,
}

pub(crate) struct Fonts {
    database: Database,
    chosen: Mutex<HashMap<(char, Typeface), Option<ID>>>,
}

impl Fonts {
    pub fn system() -> Result<&'static Self, Error> {
        SYSTEM
            .font_for('0', Typeface::default())
            .map(|_| &*SYSTEM)
            .ok_or(Error::NoFont)
    }

    /// Maps the font's file for the length of the call, so that no font stays in memory.
    pub fn with_data<T>(&self, font: ID, read: impl FnOnce(&[u8], u32) -> Option<T>) -> Option<T> {
        self.database.with_face_data(font, read).flatten()
    }

    pub fn with_face<T>(&self, font: ID, read: impl FnOnce(Face) -> Option<T>) -> Option<T> {
        self.with_data(font, |data, index| read(Face::parse(data, index).ok()?))
    }

    /// The best font that has an outline for `c`.
    fn font_for(&self, c: char, typeface: Typeface) -> Option<ID> {
        // Monospaced Arabic and the like read badly, so only alphabets and signs keep to the grid.
        let on_grid = matches!(c, ..'\u{530}' | '\u{1e00}'..'\u{2c00}');
        let typeface = Typeface {
            monospace: typeface.monospace && on_grid,
            ..typeface
        };
        let mut chosen = self.chosen.lock().unwrap_or_else(PoisonError::into_inner);
        *chosen.entry((c, typeface)).or_insert_with(|| {
            let mut faces: Vec<_> = self.database.faces().collect();
            faces.sort_by_cached_key(|face| rank(face, typeface));
            faces
                .iter()
                .map(|face| face.id)
                .find(|&font| self.covers(font, c))
        })
    }

    fn covers(&self, font: ID, c: char) -> bool {
        let glyph = self.with_face(font, |face| {
            let has_outlines = face.tables().glyf.is_some() || face.tables().cff.is_some();
            face.glyph_index(c)
                .filter(|_| has_outlines && face.tables().sbix.is_none())
        });
        glyph.is_some()
    }

    /// One line of text as glyphs from left to right, whatever its scripts and directions.
    pub fn shape(&self, text: &str, typeface: Typeface) -> Vec<Glyph> {
        let mut glyphs = Vec::new();
        if text.is_empty() {
            return glyphs;
        }
        let (levels, runs) = ParagraphBidiInfo::new(text, None).visual_runs(0..text.len());
        for run in runs {
            let is_rtl = levels[run.start].is_rtl();
            let mut pieces = self.split_by_font(text, run, typeface);
            if is_rtl {
                pieces.reverse();
            }
            for (font, range) in pieces {
                glyphs.extend(
                    self.shape_piece(font, text, range, is_rtl)
                        .unwrap_or_default(),
                );
            }
        }
        glyphs
    }

    fn split_by_font(
        &self,
        text: &str,
        run: Range<usize>,
        typeface: Typeface,
    ) -> Vec<(ID, Range<usize>)> {
        let mut pieces: Vec<(ID, Range<usize>)> = Vec::new();
        for (at, c) in text[run.clone()].char_indices() {
            let range = run.start + at..run.start + at + c.len_utf8();
            // A mark belongs with its letter. What no font has shows as the usual empty box.
            let font = (pieces.last().map(|piece| piece.0))
                .filter(|&font| char_cells(c) == 0 && self.covers(font, c))
                .or_else(|| self.font_for(c, typeface))
                .or_else(|| self.font_for('0', typeface));
            match (pieces.last_mut(), font) {
                (Some(last), Some(font)) if last.0 == font => last.1.end = range.end,
                (_, Some(font)) => pieces.push((font, range)),
                (_, None) => {}
            }
        }
        pieces
    }

    fn shape_piece(
        &self,
        font: ID,
        text: &str,
        range: Range<usize>,
        is_rtl: bool,
    ) -> Option<Vec<Glyph>> {
        self.with_face(font, |face| {
            let em = f32::from(face.units_per_em());
            let mut buffer = UnicodeBuffer::new();
            buffer.push_str(&text[range.clone()]);
            buffer.set_direction(if is_rtl {
                Direction::RightToLeft
            } else {
                Direction::LeftToRight
            });
            // A ligature would take one cell for two letters.
            let no_ligatures = ["-liga".parse().ok()?];
            let shaped = rustybuzz::shape(&rustybuzz::Face::from_face(face), &no_ligatures, buffer);
            let start_of = |info: &rustybuzz::GlyphInfo| range.start + info.cluster as usize;
            let mut starts: Vec<usize> = shaped.glyph_infos().iter().map(start_of).collect();
            starts.sort_unstable();
            let placed = shaped.glyph_infos().iter().zip(shaped.glyph_positions());
            let glyphs = placed.map(|(info, position)| {
                let start = start_of(info);
                let next = starts.get(starts.partition_point(|&other| other <= start));
                Glyph {
                    font,
                    id: info.glyph_id as u16,
                    advance: position.x_advance as f32 / em,
                    offset: (position.x_offset as f32 / em, position.y_offset as f32 / em),
                    cluster: start..next.copied().unwrap_or(range.end),
                }
            });
            Some(glyphs.collect())
        })
    }
}

/// Lower is better: upright, a family that we know, and the right weight.
fn rank(face: &FaceInfo, typeface: Typeface) -> impl Ord + use<> {
    let family = face.families.first().map_or("", |(name, _)| name);
    let known = if typeface.monospace {
        MONOSPACE
    } else {
        &SANS[..1]
    };
    let place = |names: &[&str]| {
        names
            .iter()
            .position(|&name| name == family)
            .unwrap_or(usize::MAX)
    };
    (
        face.style != Style::Normal || face.stretch != Stretch::Normal,
        place(known),
        face.monospaced != typeface.monospace,
        !family.starts_with("Noto Sans"),
        place(SANS),
        face.weight
            .0
            .abs_diff(if typeface.bold { 700 } else { 400 }),
        face.post_script_name.clone(),
    )
}
