//! Stock levels and their history, sheets, adjustments, requests and suppliers.

use rust_decimal::Decimal;
use tillwright_refusal::Result;
use tillwright_store::fields::{
    Common, StockAdjustment, StockAdjustmentItem, StockLevel, StockMovement, StockSheetLine,
    StockTransfer,
};
use tillwright_store::{Comparison, Direction, Record, Select, object};
use tillwright_template::{Data, Variables};
use tillwright_trading::catalogue;
use tillwright_trading::stock::requests::{self, RECEIVED};
use tillwright_trading::stock::sheets::{REASONS, Sheet, reason_label};
use tillwright_trading::stock::{self};

use super::{each, parent, searched_products, subject};
use crate::canvas::{cut_to_pages, paged, rows_wanted};
use crate::screens::drops_of;
use crate::{Page, Scene, drops};

/// How many of something a dialog or a menu lists.
const MAX_LISTED: usize = 200;
const MAX_FOUND: usize = 30;
const READ_AT_ONCE: usize = 2_000;

fn newest_first(select: Select) -> Select {
    select.order_by(Common::CREATED_DATE, Direction::Descending)
}

/// Those of `products` that can have a count of their own.
fn countable(scene: &Scene, products: Vec<Record>) -> Result<Vec<Data>> {
    let mut kept = Vec::new();
    for product in products {
        if !stock::is_untracked(&product) && catalogue::variants(scene.db, &product)?.is_empty() {
            kept.push(product);
        }
    }
    drops_of(scene, kept)
}

pub(super) fn levels(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let mut products = Vec::new();
    if page.viewing("low").is_empty() || !page.viewing("search").trim().is_empty() {
        products = paged(scene, page, &searched_products(page), variables)?;
    } else {
        for level in cut_to_pages(page, low_levels(scene, page)?, variables) {
            products.extend(scene.db.follow(&level, StockLevel::PRODUCT_ID)?);
        }
    }
    products.retain(Record::is_active);
    variables.insert("products", countable(scene, products)?);
    Ok(())
}

/// The levels here that are running low, as far as the page lists them.
fn low_levels(scene: &Scene, page: &Page) -> Result<Vec<Record>> {
    let mut here = Select::from(object::STOCK_LEVEL);
    if let Some(location) = stock::location(scene.db, scene.shop)? {
        here = here.referring_to(StockLevel::STOCK_LOCATION_ID, &location);
    }
    // A select cannot compare two fields, so the highest reorder level narrows it first.
    let by_reorder_level = (here.clone()).order_by(
        StockLevel::MINIMUM_STOCK_REORDER_LEVEL,
        Direction::Descending,
    );
    let highest = scene.db.first(&by_reorder_level)?;
    let highest = highest.and_then(|level| level.get(StockLevel::MINIMUM_STOCK_REORDER_LEVEL));
    let most = stock::low_level(scene.shop).max(highest.unwrap_or_default());
    let near = here.compare(StockLevel::COUNT_ON_HAND, Comparison::AtMost, most);
    let mut low = Vec::new();
    for offset in (0..).step_by(READ_AT_ONCE) {
        let levels = scene.db.page(&near, offset, READ_AT_ONCE)?;
        let is_last = levels.len() < READ_AT_ONCE;
        low.extend((levels.into_iter()).filter(|level| stock::is_low(scene.shop, level)));
        if is_last || low.len() > rows_wanted(page) {
            break;
        }
    }
    Ok(low)
}

pub(super) fn history(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let Some(product) = subject(scene, page, object::PRODUCT)? else {
        return Ok(());
    };
    let levels = (scene.db).referring(&product, StockLevel::PRODUCT_ID)?;
    let place = |level: Record| {
        Ok(Data::map([
            (
                "location",
                parent(scene, &level, StockLevel::STOCK_LOCATION_ID)?,
            ),
            ("on_hand", stock::on_hand(&level).into()),
        ]))
    };
    variables.insert("places", each(levels, place)?);

    let mut movements = Vec::new();
    if let Some(level) = stock::tracked_level(scene.db, scene.shop, &product)? {
        let own = Select::from(object::STOCK_MOVEMENT)
            .referring_to(StockMovement::STOCK_LEVEL_ID, &level);
        movements = scene.db.page(&newest_first(own), 0, MAX_LISTED)?;
    }
    let row = |movement: Record| {
        Ok(Data::map([
            ("at", movement.text(Common::CREATED_DATE).into()),
            (
                "reason",
                movement.get(StockMovement::REASON).map(reason_label).into(),
            ),
            ("quantity", movement.value(StockMovement::QUANTITY).into()),
        ]))
    };
    variables.insert("movements", each(movements, row)?);
    Ok(())
}

pub(super) fn sheet(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let sheet = Sheet::named(page.param("sheet").unwrap_or_default())?;
    if !page.viewing("search").trim().is_empty() {
        let found = scene.db.page(&searched_products(page), 0, MAX_FOUND)?;
        variables.insert("found", countable(scene, found)?);
    }
    let lines = paged(
        scene,
        page,
        &sheet
            .lines()
            .order_by(StockSheetLine::PLACE, Direction::Descending),
        variables,
    )?;
    let row = |line: Record| {
        let (quantity, expected) = (
            line.value(StockSheetLine::QUANTITY),
            line.value(StockSheetLine::EXPECTED),
        );
        Ok(Data::map([
            ("product", parent(scene, &line, StockSheetLine::PRODUCT_ID)?),
            ("quantity", quantity.into()),
            ("expected", expected.into()),
            ("variance", quantity.saturating_sub(expected).into()),
        ]))
    };
    variables.insert("lines", each(lines, row)?);
    variables.insert("line_count", scene.db.count(&sheet.lines())?);

    let reason = |(key, label, comes_in): (&str, &str, bool)| {
        Data::map([
            ("key", key.into()),
            ("label", label.into()),
            ("in?", comes_in.into()),
        ])
    };
    variables.insert("reasons", Vec::from(REASONS.map(reason)));
    let suppliers = stock::suppliers().order_by(Common::NAME, Direction::Ascending);
    variables.insert(
        "suppliers",
        drops_of(scene, scene.db.page(&suppliers, 0, MAX_LISTED)?)?,
    );
    let here = stock::location(scene.db, scene.shop)?;
    let mut others = scene
        .db
        .page(&Select::from(object::STOCK_LOCATION), 0, MAX_LISTED)?;
    others.retain(|other| {
        other.is_active() && here.as_ref().is_some_and(|here| here.sc_id != other.sc_id)
    });
    variables.insert("locations", drops_of(scene, others)?);
    Ok(())
}

/// How many products each sheet holds so far.
fn say_what_is_under_way(scene: &Scene, variables: &mut Variables) -> Result<()> {
    for sheet in Sheet::ALL {
        variables.insert(
            format!("{}_lines", sheet.name()),
            scene.db.count(&sheet.lines())?,
        );
    }
    Ok(())
}

fn adjustment_row(scene: &Scene, adjustment: Record) -> Result<Data> {
    Ok(Data::map([
        (
            "reason",
            reason_label(
                adjustment
                    .get(StockAdjustment::REASON)
                    .unwrap_or("Adjustment"),
            )
            .into(),
        ),
        (
            "supplier",
            parent(scene, &adjustment, StockAdjustment::SUPPLIER_ID)?,
        ),
        (
            "user",
            parent(scene, &adjustment, StockAdjustment::CREATED_BY_ID)?,
        ),
        ("record", drops::of_record(scene, adjustment)?),
    ]))
}

pub(super) fn adjustments(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let past = paged(
        scene,
        page,
        &newest_first(object::STOCK_ADJUSTMENT.into()),
        variables,
    )?;
    variables.insert(
        "adjustments",
        each(past, |past| adjustment_row(scene, past))?,
    );
    say_what_is_under_way(scene, variables)
}

fn item_row(scene: &Scene, item: Record) -> Result<Data> {
    Ok(Data::map([
        (
            "product",
            parent(scene, &item, StockAdjustmentItem::PRODUCT_ID)?,
        ),
        (
            "quantity",
            item.value(StockAdjustmentItem::QUANTITY).normalize().into(),
        ),
        (
            "before",
            item.get(StockAdjustmentItem::STOCK_ON_HAND).into(),
        ),
        (
            "change",
            item.get(StockAdjustmentItem::UNIT_VARIANCE)
                .unwrap_or(Decimal::ZERO)
                .into(),
        ),
    ]))
}

pub(super) fn adjustment(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    if let Some(adjustment) = subject(scene, page, object::STOCK_ADJUSTMENT)? {
        let items = Select::from(object::STOCK_ADJUSTMENT_ITEM)
            .referring_to(StockAdjustmentItem::MANUAL_STOCK_ADJUSTMENT_ID, &adjustment);
        let items = paged(scene, page, &items, variables)?;
        variables.insert("items", each(items, |item| item_row(scene, item))?);
        variables.insert("adjustment", adjustment_row(scene, adjustment)?);
    }
    Ok(())
}

fn request_row(scene: &Scene, request: Record) -> Result<Data> {
    Ok(Data::map([
        (
            "origin",
            requests::origin(scene.db, &request)?
                .as_ref()
                .map(Record::name)
                .into(),
        ),
        ("received?", requests::has_status(&request, RECEIVED).into()),
        (
            "ready?",
            requests::has_status(&request, requests::READY).into(),
        ),
        ("record", drops::of_record(scene, request)?),
    ]))
}

pub(super) fn requests(scene: &Scene, _: &Page, variables: &mut Variables) -> Result<()> {
    let mut all = scene.db.page(
        &newest_first(object::SUPPLIER_REQUEST.into()),
        0,
        MAX_LISTED,
    )?;
    if let Some(here) = stock::location(scene.db, scene.shop)? {
        let transfers =
            Select::from(object::STOCK_TRANSFER).referring_to(StockTransfer::DESTINATION_ID, &here);
        all.extend(scene.db.page(&newest_first(transfers), 0, MAX_LISTED)?);
    }
    // What is still awaited comes first.
    all.sort_by_cached_key(|request| {
        (
            requests::has_status(request, RECEIVED),
            std::cmp::Reverse(request.get(Common::CREATED_DATE)),
        )
    });
    variables.insert(
        "requests",
        each(all, |request| request_row(scene, request))?,
    );
    say_what_is_under_way(scene, variables)
}

pub(super) fn request(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    for object in requests::OBJECTS {
        if let Some(request) = subject(scene, page, object)? {
            let items = requests::items(scene.db, &request)?;
            variables.insert("items", each(items, |item| item_row(scene, item))?);
            variables.insert("request", request_row(scene, request)?);
        }
    }
    Ok(())
}

pub(super) fn suppliers(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    let select = (stock::suppliers().search(page.viewing("search")))
        .order_by(Common::NAME, Direction::Ascending);
    let suppliers = paged(scene, page, &select, variables)?;
    variables.insert("suppliers", drops_of(scene, suppliers)?);
    Ok(())
}

pub(super) fn supplier(scene: &Scene, page: &Page, variables: &mut Variables) -> Result<()> {
    if let Some(supplier) = subject(scene, page, object::ACCOUNT)? {
        let own = Select::from(object::STOCK_ADJUSTMENT)
            .referring_to(StockAdjustment::SUPPLIER_ID, &supplier);
        let latest = scene.db.page(&newest_first(own), 0, MAX_FOUND)?;
        variables.insert(
            "adjustments",
            each(latest, |past| adjustment_row(scene, past))?,
        );
    }
    Ok(())
}
