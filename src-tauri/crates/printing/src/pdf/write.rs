//! Pages to a PDF file.

use std::collections::BTreeMap;

use fontdb::ID;
use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use rustybuzz::ttf_parser::{Face, GlyphId};
use subsetter::GlyphRemapper;

use super::strip::{Mark, Shape, Strip};
use super::style::{Color, TextStyle};
use super::{MARGIN, Paper};
use crate::Error;
use crate::fonts::{Fonts, Glyph, SLANT};
use crate::images::Pixels;

const IDENTITY: SystemInfo = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};

/// The part of one font that the document uses.
struct Subset {
    font: ID,
    glyphs: GlyphRemapper,
    /// The text that each new glyph id stands for, for searching and copying.
    text: BTreeMap<u16, String>,
}

pub(super) fn pdf(
    pages: &[Strip],
    images: &[Option<Pixels>],
    title: &str,
    paper: Paper,
    fonts: &Fonts,
) -> Result<Vec<u8>, Error> {
    let mut file = File {
        pdf: Pdf::new(),
        next: Ref::new(1),
    };
    let [catalog, tree, info] = [(); 3].map(|()| file.next.bump());
    let (width, height) = paper.size();
    let mut subsets = Vec::new();
    let mut kids = Vec::new();
    for page in pages {
        let mut content = Content::new();
        page.marks
            .iter()
            .for_each(|mark| draw(&mut content, mark, height, &mut subsets));
        let (id, contents) = (file.next.bump(), file.stream(&content.finish(), None));
        file.pdf.page(id).parent(tree).contents(contents);
        kids.push(id);
    }
    let embed = |subset: &Subset| {
        fonts
            .with_data(subset.font, |data, index| file.font(subset, data, index))
            .ok_or(Error::NoFont)
    };
    let font_ids = subsets.iter().map(embed).collect::<Result<Vec<_>, _>>()?;
    let image_ids: Vec<_> = images
        .iter()
        .map(|image| image.as_ref().map(|image| file.image(image)))
        .collect();

    let mut root = file.pdf.pages(tree);
    root.count(kids.len() as i32)
        .kids(kids)
        .media_box(Rect::new(0.0, 0.0, width, height));
    let mut resources = root.resources();
    let mut names = resources.fonts();
    for (index, id) in font_ids.into_iter().enumerate() {
        names.pair(Name(format!("F{index}").as_bytes()), id);
    }
    names.finish();
    let mut names = resources.x_objects();
    for (index, id) in image_ids
        .into_iter()
        .enumerate()
        .filter_map(|(index, id)| Some((index, id?)))
    {
        names.pair(Name(format!("I{index}").as_bytes()), id);
    }
    names.finish();
    resources.finish();
    root.finish();
    file.pdf.catalog(catalog).pages(tree);
    file.pdf
        .document_info(info)
        .title(TextStr(title))
        .producer(TextStr("Tillwright"));
    Ok(file.pdf.finish())
}

fn draw(content: &mut Content, mark: &Mark, page_height: f32, subsets: &mut Vec<Subset>) {
    let (x, y) = (MARGIN + mark.x, page_height - MARGIN - mark.y);
    match mark.shape {
        Shape::Box {
            width,
            height,
            color,
        } => {
            set_color(content, color)
                .rect(x, y - height, width, height)
                .fill_nonzero();
        }
        Shape::Image {
            width,
            height,
            index,
        } => {
            content
                .save_state()
                .transform([width, 0.0, 0.0, height, x, y - height]);
            content
                .x_object(Name(format!("I{index}").as_bytes()))
                .restore_state();
        }
        Shape::Text {
            ref text,
            ref glyphs,
            style,
        } => {
            set_color(content, style.color).begin_text();
            show(content, text, glyphs, style, (x, y), subsets);
            content.end_text();
        }
    }
}

fn set_color(content: &mut Content, color: Color) -> &mut Content {
    let [red, green, blue] = color.map(|level| f32::from(level) / 255.0);
    content.set_fill_rgb(red, green, blue)
}

/// Places each glyph on its own, since shaping may move any of them.
fn show(
    content: &mut Content,
    text: &str,
    glyphs: &[Glyph],
    style: TextStyle,
    (mut x, y): (f32, f32),
    subsets: &mut Vec<Subset>,
) {
    let slant = if style.italic { SLANT } else { 0.0 };
    let round = |length: f32| (length * 100.0).round() / 100.0;
    for run in glyphs.chunk_by(|a, b| a.font == b.font) {
        let font = run[0].font;
        let index = subsets
            .iter()
            .position(|subset| subset.font == font)
            .unwrap_or_else(|| {
                subsets.push(Subset {
                    font,
                    glyphs: GlyphRemapper::new(),
                    text: BTreeMap::new(),
                });
                subsets.len() - 1
            });
        content.set_font(Name(format!("F{index}").as_bytes()), style.size);
        for cluster in run.chunk_by(|a, b| a.cluster == b.cluster) {
            // The text goes with the glyph that takes room, and not with the marks on it.
            let mut unclaimed = Some(&text[cluster[0].cluster.clone()]);
            for glyph in cluster {
                let id = subsets[index].glyphs.remap(glyph.id);
                if let Some(letters) = unclaimed.take_if(|_| glyph.advance > 0.0) {
                    let known = subsets[index]
                        .text
                        .entry(id)
                        .or_insert_with(|| letters.to_owned());
                    if letters.len() < known.len() {
                        letters.clone_into(known);
                    }
                }
                let at = (
                    x + glyph.offset.0 * style.size,
                    y + glyph.offset.1 * style.size,
                );
                content.set_text_matrix([1.0, 0.0, slant, 1.0, round(at.0), round(at.1)]);
                content.show(Str(&id.to_be_bytes()));
                x += glyph.advance * style.size;
            }
        }
    }
}

struct File {
    pdf: Pdf,
    next: Ref,
}

impl File {
    fn stream(&mut self, data: &[u8], subtype: Option<Name>) -> Ref {
        let (id, packed) = (self.next.bump(), compress_to_vec_zlib(data, 6));
        let mut stream = self.pdf.stream(id, &packed);
        stream.filter(Filter::FlateDecode);
        if let Some(subtype) = subtype {
            stream.pair(Name(b"Subtype"), subtype);
        }
        id
    }

    fn image(&mut self, pixels: &Pixels) -> Ref {
        let (id, packed) = (
            self.next.bump(),
            compress_to_vec_zlib(pixels.rgb.as_flattened(), 6),
        );
        let mut image = self.pdf.image_xobject(id, &packed);
        image
            .width(pixels.width as i32)
            .height(pixels.height as i32)
            .bits_per_component(8);
        image.filter(Filter::FlateDecode);
        image.color_space().device_rgb();
        id
    }

    fn font(&mut self, subset: &Subset, data: &[u8], index: u32) -> Option<Ref> {
        let face = Face::parse(data, index).ok()?;
        let is_cff = face.tables().cff.is_some();
        let program = subsetter::subset(data, index, &subset.glyphs).ok()?;
        let program = self.stream(&program, is_cff.then_some(Name(b"OpenType")));
        let mut cmap = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        subset
            .text
            .iter()
            .for_each(|(&id, text)| cmap.pair_with_multiple(id, text.chars()));
        let cmap = self.stream(&cmap.finish(), None);

        let [font, descendant, descriptor] = [(); 3].map(|()| self.next.bump());
        let name = format!("TILLWR+Font{}", font.get());
        let name = Name(name.as_bytes());
        let scaled = |units: f32| units * 1000.0 / f32::from(face.units_per_em());
        let mut type0 = self.pdf.type0_font(font);
        type0
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"));
        type0.descendant_font(descendant).to_unicode(cmap);
        type0.finish();

        let mut cid = self.pdf.cid_font(descendant);
        cid.subtype(if is_cff {
            CidFontType::Type0
        } else {
            CidFontType::Type2
        });
        cid.base_font(name)
            .system_info(IDENTITY)
            .font_descriptor(descriptor);
        if !is_cff {
            cid.cid_to_gid_map_predefined(Name(b"Identity"));
        }
        let advance = |id| scaled(face.glyph_hor_advance(GlyphId(id)).unwrap_or(0).into());
        cid.widths()
            .consecutive(0, subset.glyphs.remapped_gids().map(advance));
        cid.finish();

        let bounds = face.global_bounding_box();
        let [left, bottom, right, top, ascent, descent] = [
            bounds.x_min,
            bounds.y_min,
            bounds.x_max,
            bounds.y_max,
            face.ascender(),
            face.descender(),
        ]
        .map(|units| scaled(units.into()));
        let mut about = self.pdf.font_descriptor(descriptor);
        about
            .name(name)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(left, bottom, right, top));
        about
            .italic_angle(0.0)
            .ascent(ascent)
            .descent(descent)
            .cap_height(ascent)
            .stem_v(80.0);
        about.pair(
            Name(if is_cff { b"FontFile3" } else { b"FontFile2" }),
            program,
        );
        Some(font)
    }
}
