//! Strips onto pages.

use super::flow::Flow;
use super::strip::Strip;
use super::style::TextStyle;
use super::{MARGIN, Paper};
use crate::Error;
use crate::line::Align;

const MAX_PAGES: usize = 200;
/// How far to look for the end of what a heading keeps with it.
const MAX_KEPT_STRIPS: usize = 12;

/// Each page is one tall strip.
pub(super) fn fill(strips: Vec<Strip>, page_height: f32) -> Result<Vec<Strip>, Error> {
    let needs: Vec<f32> = (0..strips.len())
        .map(|index| kept_height(&strips[index..]))
        .collect();
    let mut pages = Vec::new();
    let mut page = Strip::default();
    for (strip, need) in strips.into_iter().zip(needs) {
        let is_full = !strip.is_margin && page.height + need > page_height;
        if (strip.starts_page || is_full) && page.height > 0.0 {
            pages.push(std::mem::take(&mut page));
            if let Some(header) = &strip.header {
                page.append(Strip::clone(header));
            }
        }
        if pages.len() >= MAX_PAGES {
            return Err(Error::TooLarge("it has more than 200 pages"));
        }
        if !strip.is_margin || page.height > 0.0 {
            page.append(strip);
        }
    }
    if pages.is_empty() || !page.marks.is_empty() {
        pages.push(page);
    }
    Ok(pages)
}

/// The height of the first strip, with whatever must share its page.
fn kept_height(strips: &[Strip]) -> f32 {
    let is_last = |strip: &Strip| !strip.keeps_with_next && !strip.is_margin;
    let kept = strips
        .iter()
        .take(MAX_KEPT_STRIPS)
        .position(is_last)
        .unwrap_or(0);
    strips[..=kept].iter().map(|strip| strip.height).sum()
}

/// Writes `2/3` in the bottom margin, if there is more than one page.
pub(super) fn number(pages: &mut [Strip], flow: &Flow, paper: Paper) {
    let style = TextStyle {
        size: 8.0,
        color: [0x66; 3],
        align: Align::Center,
        ..TextStyle::default()
    };
    let ((width, height), count) = (paper.body(), pages.len());
    for (index, page) in pages.iter_mut().enumerate().filter(|_| count > 1) {
        let label = flow.label(&format!("{}/{count}", index + 1), style, width);
        page.overlay(label, 0.0, height + MARGIN / 3.0);
    }
}
