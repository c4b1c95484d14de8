//! Blocks, one below another.

use super::html::{Element, Node};
use super::inline::{Extent, Paragraph, Typesetter};
use super::strip::{self, Mark, Shape, Strip};
use super::style::{Style, TextStyle};
use super::table::Table;
use crate::fonts::Fonts;
use crate::images::{self, MAX_IMAGES, Pixels};
use crate::line::Align;
use crate::{Error, Images};

const LIST_INDENT: f32 = 18.0;
/// Enough for 200 dpi across a page.
const MAX_IMAGE_SIDE: usize = 1_400;

pub(super) struct Flow<'a> {
    pub typesetter: Typesetter,
    pub page_height: f32,
    source: &'a dyn Images,
    /// By `src`. `None` if it could not be loaded.
    images: Vec<(String, Option<Pixels>)>,
}

enum Part<'a> {
    Text(Paragraph),
    Block(&'a Element),
}

/// An element's contents as paragraphs and blocks. An inline element may hold blocks too.
fn parts(element: &Element) -> Vec<Part<'_>> {
    fn gather<'a>(element: &'a Element, parts: &mut Vec<Part<'a>>, text: &mut Paragraph) {
        for child in &element.children {
            match child {
                Node::Text(words) => text.push(words, element.style.text),
                Node::Element(child) if child.tag() == "br" => text.break_line(),
                Node::Element(child) if child.is_inline() => gather(child, parts, text),
                Node::Element(block) => {
                    parts.extend([Part::Text(std::mem::take(text)), Part::Block(block)])
                }
            }
        }
    }
    let (mut parts, mut text) = (Vec::new(), Paragraph::default());
    gather(element, &mut parts, &mut text);
    parts.push(Part::Text(text));
    parts
}

impl<'a> Flow<'a> {
    pub fn new(fonts: &'static Fonts, source: &'a dyn Images, page_height: f32) -> Self {
        Self {
            typesetter: Typesetter::new(fonts),
            page_height,
            source,
            images: Vec::new(),
        }
    }

    /// The images, in the order that [`Shape::Image`] counts them.
    pub fn into_images(self) -> Result<Vec<Option<Pixels>>, Error> {
        if self.images.len() > MAX_IMAGES {
            return Err(images::TOO_MANY);
        }
        Ok(self.images.into_iter().map(|(_, pixels)| pixels).collect())
    }

    pub fn label(&self, text: &str, style: TextStyle, width: f32) -> Strip {
        let mut paragraph = Paragraph::default();
        paragraph.push(text, style);
        Strip::stack(self.typesetter.set(&paragraph, style, width))
    }

    pub fn measure(&mut self, element: &Element, room: f32) -> Extent {
        if element.tag() == "table" {
            return Table::new(element).extent(self, room);
        }
        if let Some((_, width, _)) = self.image(element, room) {
            return Extent {
                least: width,
                most: width,
            };
        }
        let extents = parts(element).into_iter().map(|part| match part {
            Part::Text(paragraph) => self.typesetter.measure(&paragraph),
            Part::Block(block) => self.measure(block, room),
        });
        let Extent { least, most } = extents.fold(Extent::default(), Extent::max);
        let indent = if element.tag() == "li" {
            LIST_INDENT
        } else {
            0.0
        };
        Extent {
            least: least + indent,
            most: most + indent,
        }
    }

    pub fn contents(&mut self, element: &Element, width: f32) -> Vec<Strip> {
        let mut strips = Vec::new();
        let mut items = 0;
        for part in parts(element) {
            let more = match part {
                Part::Text(paragraph) => self.typesetter.set(&paragraph, element.style.text, width),
                Part::Block(item) if item.tag() == "li" => {
                    items += 1;
                    let marker = if element.tag() == "ol" {
                        format!("{items}.")
                    } else {
                        "•".into()
                    };
                    self.list_item(item, &marker, width)
                }
                Part::Block(block) => self.block(block, width),
            };
            strip::extend(&mut strips, more);
        }
        strips
    }

    fn list_item(&mut self, item: &Element, marker: &str, width: f32) -> Vec<Strip> {
        let mut strips = self.block(item, width - LIST_INDENT);
        strips
            .iter_mut()
            .for_each(|strip| strip.indent(LIST_INDENT));
        if let Some(first) = strips.iter_mut().find(|strip| !strip.is_margin) {
            let style = TextStyle {
                align: Align::Left,
                ..item.style.text
            };
            first.overlay(self.label(marker, style, width), 0.0, 0.0);
        }
        strips
    }

    fn block(&mut self, element: &Element, room: f32) -> Vec<Strip> {
        let style = &element.style;
        let mut strips = if element.tag() == "table" {
            Table::new(element).strips(self, room)
        } else if let Some((index, width, height)) = self.image(element, room) {
            let place = if style.place == Align::Left {
                style.text.align
            } else {
                style.place
            };
            let (x, shape) = (
                (room - width) * place.fraction(),
                Shape::Image {
                    width,
                    height,
                    index,
                },
            );
            vec![Strip {
                marks: vec![Mark { x, y: 0.0, shape }],
                ..Strip::blank(height)
            }]
        } else {
            decorate(self.contents(element, room), style, room)
        };
        let is_heading = matches!(element.tag().as_bytes(), [b'h', b'1'..=b'6']);
        strips
            .iter_mut()
            .for_each(|strip| strip.keeps_with_next |= is_heading);
        let [above, below] = [0, 1].map(|edge| {
            let margin = Strip {
                is_margin: true,
                ..Strip::blank(style.margin[edge])
            };
            let new_page = Strip {
                starts_page: true,
                ..Strip::default()
            };
            if style.page_break[edge] {
                new_page
            } else {
                margin
            }
        });
        let mut whole = vec![above];
        strip::extend(&mut whole, strips.into_iter().chain([below]));
        whole
    }

    /// The image's index and its size on the page. One that cannot be loaded is left out.
    fn image(&mut self, element: &Element, room: f32) -> Option<(usize, f32, f32)> {
        let src = element.src.as_ref()?;
        let known = self.images.iter().position(|(known, _)| known == src);
        let index = known.unwrap_or(self.images.len());
        if known.is_none() && index <= MAX_IMAGES {
            self.images.push((
                src.clone(),
                images::load(src, self.source).ok().map(reduced),
            ));
        }
        let pixels = self.images.get(index)?.1.as_ref()?;
        let ratio = pixels.height as f32 / pixels.width as f32;
        let asked = (element.style.width, element.style.height);
        let (width, height) = match (
            asked.0.map(|w| w.of(room)),
            asked.1.map(|h| h.of(self.page_height)),
        ) {
            (Some(width), Some(height)) => (width, height),
            (Some(width), None) => (width, width * ratio),
            (None, Some(height)) => (height / ratio, height),
            (None, None) => (pixels.width as f32 * 0.75, pixels.height as f32 * 0.75),
        };
        let shrink = (room / width).min(self.page_height * 0.9 / height).min(1.0);
        (width.min(height) * shrink > 0.0).then_some((index, width * shrink, height * shrink))
    }
}

fn reduced(pixels: Pixels) -> Pixels {
    let side = pixels.width.max(pixels.height);
    if side <= MAX_IMAGE_SIDE {
        return pixels;
    }
    let scaled = |length: usize| (length * MAX_IMAGE_SIDE / side).max(1);
    pixels.resized(scaled(pixels.width), scaled(pixels.height))
}

/// Adds a box's padding, background and borders.
pub(super) fn decorate(mut strips: Vec<Strip>, style: &Style, width: f32) -> Vec<Strip> {
    let leading = |strip| Strip {
        keeps_with_next: true,
        ..strip
    };
    if let Some([top, bottom]) = style.padding {
        strips.insert(0, leading(Strip::blank(top)));
        strips.push(Strip::blank(bottom));
    }
    if let Some(color) = style.background {
        strips
            .iter_mut()
            .for_each(|strip| strip.shade(width, color));
    }
    let [top, bottom] = style
        .border
        .map(|border| border.map(|border| Strip::rule(border, width)));
    top.map(leading)
        .into_iter()
        .chain(strips)
        .chain(bottom)
        .collect()
}
