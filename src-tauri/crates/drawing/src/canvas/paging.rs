//! How much of a list a page shows.

use tillwright_refusal::Result;
use tillwright_store::{Record, Select};
use tillwright_template::Variables;

use crate::{Page, Scene};

const PAGE_SIZE: usize = 48;
/// Past this many pages, a list is quicker searched than scrolled.
const MAX_PAGES: usize = 20;

/// As much of `select` as has been scrolled to. Sets what `parts/more` needs to ask for more.
pub(crate) fn paged(
    scene: &Scene,
    page: &Page,
    select: &Select,
    variables: &mut Variables,
) -> Result<Vec<Record>> {
    let records = scene.db.page(select, 0, rows_wanted(page) + 1)?;
    Ok(cut_to_pages(page, records, variables))
}

/// As [`paged`], for records that are at hand.
pub(crate) fn cut_to_pages<T>(
    page: &Page,
    mut records: Vec<T>,
    variables: &mut Variables,
) -> Vec<T> {
    let pages = pages_wanted(page);
    if records.len() > pages * PAGE_SIZE {
        records.truncate(pages * PAGE_SIZE);
        variables.insert("next_page", (pages < MAX_PAGES).then_some(pages + 1));
        variables.insert("cut_short", pages == MAX_PAGES);
    }
    records
}

pub(crate) fn rows_wanted(page: &Page) -> usize {
    pages_wanted(page) * PAGE_SIZE
}

fn pages_wanted(page: &Page) -> usize {
    let pages = page.viewing("pages").parse().unwrap_or(1);
    pages.clamp(1, MAX_PAGES)
}
