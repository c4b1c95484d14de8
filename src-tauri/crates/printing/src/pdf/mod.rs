//! A4 and Letter documents from simple HTML: headings, paragraphs, lists, tables, rules and images.

mod flow;
mod html;
mod inline;
mod pages;
mod strip;
mod style;
mod table;
mod write;

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::fonts::Fonts;
use crate::{Error, Images};

/// 18 mm, in points.
const MARGIN: f32 = 51.0;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Paper {
    #[default]
    A4,
    Letter,
}

impl Paper {
    /// Width and height, in points.
    fn size(self) -> (f32, f32) {
        match self {
            Self::A4 => (595.28, 841.89),
            Self::Letter => (612.0, 792.0),
        }
    }

    /// The size within the margins.
    fn body(self) -> (f32, f32) {
        let (width, height) = self.size();
        (width - 2.0 * MARGIN, height - 2.0 * MARGIN)
    }
}

impl FromStr for Paper {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.trim().to_ascii_lowercase().as_str() {
            "a4" => Ok(Self::A4),
            "letter" => Ok(Self::Letter),
            _ => Err(Error::Profile(format!(
                "The paper is A4 or Letter, not “{name:.40}”."
            ))),
        }
    }
}

/// The PDF file. It embeds only the glyphs that it uses, and its text can be searched and copied.
pub fn from_html(html: &str, paper: Paper, images: &dyn Images) -> Result<Vec<u8>, Error> {
    let page = html::parse(html)?;
    let fonts = Fonts::system()?;
    let mut flow = flow::Flow::new(fonts, images, paper.body().1);
    let strips = flow.contents(&page.body, paper.body().0);
    let mut pages = pages::fill(strips, paper.body().1)?;
    pages::number(&mut pages, &flow, paper);
    write::pdf(&pages, &flow.into_images()?, &page.title, paper, fonts)
}

/// The distinct `src` values that a document will ask [`Images`] for.
pub fn image_sources(html: &str) -> Vec<String> {
    fn gather(element: &html::Element, sources: &mut Vec<String>) {
        sources.extend(element.src.clone());
        element.elements().for_each(|child| gather(child, sources));
    }
    let mut sources = Vec::new();
    if let Ok(page) = html::parse(html) {
        gather(&page.body, &mut sources);
    }
    crate::images::external(sources)
}
