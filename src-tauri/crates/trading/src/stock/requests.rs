//! Stock that this outlet has asked for.
//!
//! A request to another location is a stock transfer, which syncs. Salesforce has no object for a
//! request to a supplier, so that has the same fields under a name of the till's own.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::{MAX_QUANTITY, excerpt};
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{StockAdjustment, StockSheetLine, StockTransfer, StockTransferItem};
use tillwright_store::{Db, Record, object};

use super::adjustments::{self, Entry, Remarks};
use super::sheets::Sheet;
use crate::ids::stable_id;
use crate::{Clerk, stock};

pub const READY: &str = "Ready";
pub const RECEIVED: &str = "Received";
pub const OBJECTS: [&str; 2] = [object::STOCK_TRANSFER, object::SUPPLIER_REQUEST];

pub(crate) fn item_object(request: &Record) -> &'static str {
    if request.object == object::STOCK_TRANSFER {
        object::STOCK_TRANSFER_ITEM
    } else {
        object::SUPPLIER_REQUEST_ITEM
    }
}

/// What the org says was sent; until then, what was asked for.
pub fn items(db: &Db, request: &Record) -> Result<Vec<Record>> {
    let mut items = all_items(db, request)?;
    if items.iter().any(is_sent) {
        items.retain(is_sent);
    }
    Ok(items)
}

/// A line that the org has took its stock from the origin when it was made.
fn is_sent(item: &Record) -> bool {
    item.sfid.is_some()
}

fn all_items(db: &Db, request: &Record) -> Result<Vec<Record>> {
    Ok(db.children(
        request,
        item_object(request),
        StockTransferItem::STOCK_TRANSFER_ID,
    )?)
}

/// The location or supplier that was asked.
pub fn origin(db: &Db, request: &Record) -> Result<Option<Record>> {
    Ok(db.follow(request, StockTransfer::ORIGIN_ID)?)
}

pub fn has_status(request: &Record, status: &str) -> bool {
    (request.get(StockTransfer::STATUS)).is_some_and(|own| own.eq_ignore_ascii_case(status))
}

/// Asks a location or a supplier for what is on the request sheet. Returns the request's id.
pub fn ask(clerk: &mut Clerk, id: &str, remarks: Remarks) -> Result<String> {
    let here = stock::location(clerk.tx, clerk.shop)?;
    let (origin, object) = match (clerk.tx.get(object::STOCK_LOCATION, id)?, &here) {
        (Some(origin), Some(here)) if origin.sc_id != here.sc_id => {
            (origin, object::STOCK_TRANSFER)
        }
        (Some(_), Some(_)) => refuse!(InvalidParam, "Ask a location other than this one."),
        (Some(_), None) => refuse!(
            NotConfigured,
            "This outlet has no stock location to send stock to."
        ),
        (None, _) => (
            clerk.find(object::ACCOUNT, id, "location or supplier")?,
            object::SUPPLIER_REQUEST,
        ),
    };
    let request = (clerk.new_record(object))
        .having(StockTransfer::ORIGIN_ID, &origin)
        .having(StockTransfer::DESTINATION_ID, here.as_ref())
        .having(StockTransfer::STATUS, READY)
        .having(StockTransfer::REFERENCE, adjustments::reference(remarks)?)
        .having(StockTransfer::DESCRIPTION, remarks.notes);
    save(clerk, &request)?;
    let lines = Sheet::Request.finish(clerk)?;
    for (product, line) in &lines {
        let item = (clerk.new_record(item_object(&request)))
            .having(StockTransferItem::STOCK_TRANSFER_ID, &request)
            .having(StockTransferItem::PRODUCT_ID, product)
            .having(
                StockTransferItem::QUANTITY,
                line.value(StockSheetLine::QUANTITY),
            );
        save(clerk, &item)?;
    }
    clerk.label = Some(format!("Stock request to {}", origin.name()));

    clerk.journal(
        "stock_requested",
        json!({"name": origin.name(), "products": lines.len()}),
        &[],
    )?;
    Ok(request.sc_id)
}

/// A request to a supplier has nothing to tell the org until its goods come.
fn save(clerk: &mut Clerk, record: &Record) -> Result<()> {
    if record.object.starts_with("tw_") {
        return Ok(clerk.tx.put(record).map(drop)?);
    }
    clerk.save(record)
}

/// A request of this outlet's that has not been received.
fn outstanding(clerk: &Clerk, id: &str) -> Result<Record> {
    let request = match clerk.tx.get(object::SUPPLIER_REQUEST, id)? {
        Some(request) => request,
        None => clerk.find(object::STOCK_TRANSFER, id, "stock request")?,
    };
    let here = stock::location(clerk.tx, clerk.shop)?;
    let is_ours = here.is_some_and(|here| request.refers_to(StockTransfer::DESTINATION_ID, &here));
    if request.object == object::STOCK_TRANSFER && !is_ours {
        refuse!(Forbidden, "That stock is for another location.");
    }
    if has_status(&request, RECEIVED) {
        refuse!(InvalidParam, "That stock has been received already.");
    }
    Ok(request)
}

/// Takes in all that was asked for, but for products of which `came` has another quantity.
/// Returns the adjustment's id.
pub fn receive(clerk: &mut Clerk, id: &str, came: &[(&str, Decimal)]) -> Result<String> {
    let request = outstanding(clerk, id)?;
    let (earlier, awaited): (Vec<_>, Vec<_>) = (items(clerk.tx, &request)?.into_iter())
        .partition(|item| item.get(StockTransferItem::QUANTITY_RECEIVED).is_some());
    let entries = received(clerk, &awaited, came)?;
    if entries.is_empty() && earlier.is_empty() {
        refuse!(
            InvalidParam,
            "Nothing came, so there is nothing to take in."
        );
    }
    let origin = origin(clerk.tx, &request)?;
    let (supplier, location) = match origin {
        Some(origin) if origin.object == object::ACCOUNT => (Some(origin), None),
        location => (None, location),
    };
    // Named after its request, so that the org takes it once even if two tills receive the goods.
    let mut adjustment = (clerk.new_record(object::STOCK_ADJUSTMENT))
        .having(StockAdjustment::SUPPLIER_ID, supplier.as_ref())
        .having(
            StockAdjustment::REFERENCE,
            request.get(StockTransfer::REFERENCE),
        );
    adjustment.sc_id = stable_id("received", &request.sc_id);
    let reason = if supplier.is_some() {
        "received"
    } else {
        "transfer"
    };
    let booked = adjustments::book(clerk, adjustment, reason, &entries)?;

    if let Some(location) = location {
        for Entry {
            product, change, ..
        } in &entries
        {
            let sent = (awaited.iter())
                .filter(|item| {
                    is_sent(item) && item.refers_to(StockTransferItem::PRODUCT_ID, product)
                })
                .map(|item| item.value(StockTransferItem::QUANTITY));
            let unsent = sent.fold(*change, Decimal::saturating_sub);
            let level = stock::level(clerk.tx, product, Some(&location))?;
            if let Some(level) = level.filter(|_| unsent > Decimal::ZERO) {
                stock::move_level(clerk, level, product, -unsent, reason, None)?;
            }
        }
    }
    let today = clerk.shop.date_of(clerk.now);
    let earlier: Vec<_> = earlier.into_iter().filter_map(|item| item.sfid).collect();

    save(
        clerk,
        &request
            .having(StockTransfer::STATUS, RECEIVED)
            .having(StockTransfer::RECEIVED_DATE, today)
            .having(StockTransfer::LINES_RECEIVED_EARLIER, earlier.join(" ")),
    )?;
    Ok(booked)
}

fn received(clerk: &Clerk, items: &[Record], came: &[(&str, Decimal)]) -> Result<Vec<Entry>> {
    let mut entries = Vec::<Entry>::new();
    for item in items {
        let Some(product) = clerk.tx.follow(item, StockTransferItem::PRODUCT_ID)? else {
            continue;
        };
        let change = item
            .value(StockTransferItem::QUANTITY)
            .clamp(Decimal::ZERO, MAX_QUANTITY);
        match entries
            .iter_mut()
            .find(|entry| entry.product.sc_id == product.sc_id)
        {
            Some(entry) => entry.change += change,
            None => entries.push(Entry {
                product,
                change,
                counted: None,
            }),
        }
    }
    for &(id, quantity) in came {
        let Some(entry) = entries.iter_mut().find(|entry| entry.product.has_id(id)) else {
            refuse!(
                InvalidParam,
                "“%{name}” is no product of this request.",
                name = excerpt(id)
            );
        };
        entry.change = stock::check_quantity(&entry.product, quantity)?;
    }
    entries.retain(|entry| !entry.change.is_zero());
    Ok(entries)
}

pub fn cancel(clerk: &mut Clerk, id: &str) -> Result<()> {
    let request = outstanding(clerk, id)?;
    if !has_status(&request, READY) {
        refuse!(InvalidParam, "That stock is on its way already.");
    }
    for record in all_items(clerk.tx, &request)?.iter().chain([&request]) {
        if request.object == object::STOCK_TRANSFER {
            clerk.delete(record)?;
        } else {
            clerk.tx.delete(record)?;
        }
    }
    let origin = origin(clerk.tx, &request)?;

    clerk.journal(
        "stock_request_withdrawn",
        json!({"name": origin.as_ref().map(Record::name)}),
        &[],
    )
}
