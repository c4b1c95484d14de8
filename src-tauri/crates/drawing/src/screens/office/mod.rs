//! The manager's screens. Those with no `opens_as` are opened by an action that checks who asks.

mod chart;
mod editing;
mod journal;
mod report;
mod shift;
mod stock;
mod table;

use tillwright_refusal::Result;
use tillwright_store::fields::{Common, Field, Reference};
use tillwright_store::{Direction, Record, Select, object};
use tillwright_template::Data;

use super::Screen;
use crate::{Layer, Page, Scene, drops};

pub(super) const SCREENS: &[Screen] = &[
    Screen::new("balances_report").prepare(report::balances),
    Screen::new("cash_in").opens_as(Layer::Modal),
    Screen::new("cash_out").opens_as(Layer::Modal),
    Screen::new("edit_products").prepare(editing::products),
    Screen::new("edit_shipping_rates").prepare(editing::shipping_rates),
    Screen::new("edit_staff").prepare(editing::staff),
    Screen::new("edit_store").prepare(editing::store),
    Screen::new("edit_taxes").prepare(editing::taxes),
    Screen::new("end_shift").prepare(shift::count),
    Screen::new("exceptions_report").prepare(report::exceptions),
    Screen::new("journal").prepare(journal::prepare),
    Screen::new("office").opens_as(Layer::Base),
    Screen::new("past_shifts").prepare(shift::past),
    Screen::new("product_form")
        .opens_as(Layer::Modal)
        .prepare(editing::product_form),
    Screen::new("sales_report").prepare(report::sales),
    Screen::new("shift").opens_as(Layer::Base),
    Screen::new("shipping_rate_form").opens_as(Layer::Modal),
    Screen::new("staff_form")
        .opens_as(Layer::Modal)
        .prepare(editing::staff_form),
    Screen::new("stock_adjustment")
        .opens_as(Layer::Modal)
        .prepare(stock::adjustment),
    Screen::new("stock_adjustments").prepare(stock::adjustments),
    Screen::new("stock_history")
        .opens_as(Layer::Modal)
        .prepare(stock::history),
    Screen::new("stock_levels")
        .opens_as(Layer::Base)
        .prepare(stock::levels),
    Screen::new("stock_report").prepare(report::stock),
    Screen::new("stock_request")
        .opens_as(Layer::Modal)
        .prepare(stock::request),
    Screen::new("stock_requests").prepare(stock::requests),
    Screen::new("stock_sheet").prepare(stock::sheet),
    Screen::new("supplier_form")
        .opens_as(Layer::Modal)
        .prepare(stock::supplier),
    Screen::new("suppliers").prepare(stock::suppliers),
    Screen::new("tax_form")
        .opens_as(Layer::Modal)
        .prepare(editing::taxes),
    Screen::new("z_report").opens_as(Layer::Base),
];

/// The record of `object` that the page was opened on.
fn subject(scene: &Scene, page: &Page, object: &str) -> Result<Option<Record>> {
    Ok(scene.db.get_optional(object, page.param("record_id"))?)
}

/// The drop of the record that `field` refers to.
fn parent(scene: &Scene, record: &Record, field: &Field<Reference>) -> Result<Data> {
    let parent = scene.db.follow(record, field)?;
    parent.map_or(Ok(Data::Nil), |parent| drops::of_record(scene, parent))
}

/// Products by name, or those that the page's search finds.
fn searched_products(page: &Page) -> Select {
    match page.viewing("search").trim() {
        "" => Select::from(object::PRODUCT).order_by(Common::NAME, Direction::Ascending),
        search => Select::from(object::PRODUCT).search(search),
    }
}

fn each<T>(
    items: impl IntoIterator<Item = T>,
    row: impl FnMut(T) -> Result<Data>,
) -> Result<Vec<Data>> {
    items.into_iter().map(row).collect()
}
