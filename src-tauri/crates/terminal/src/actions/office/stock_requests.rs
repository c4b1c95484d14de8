//! Asking another location or a supplier for stock, and taking it in.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::MAX_QUANTITY;
use tillwright_store::{Record, object};

use super::show;
use super::stock::{NOTES, REFERENCE, reference, take_lines};
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::error::{excerpt, refuse};
use crate::session::Page;
use crate::stock::requests::{
    self, DESTINATION_FIELD, ITEM_LINK_FIELD, ORIGIN_FIELD, READY, RECEIVED, STATUS_FIELD,
};
use crate::stock::sheets::{self, Entry, Sheet};
use crate::{Result, stock};

const REQUEST: Param = Param::required("request_sc_id", Kind::Id, "The request");

pub(crate) const ACTIONS: &[Action] = &[
    Action::new("nav:stock_requests", "Go to stock requests", |ctx, _| {
        show(ctx, Page::base("stock_requests"))
    }),
    Action::new(
        "stock:request",
        "Ask for what is on the request sheet",
        request,
    )
    .params(&[
        Param::required(
            "origin_id",
            Kind::Id,
            "Another stock location, or a supplier",
        ),
        REFERENCE,
        NOTES,
    ])
    .context(&["request_sc_id"]),
    Action::new("stock:receive", "Take requested stock in", receive)
        .access(Access::Manager)
        .params(&[
            REQUEST,
            Param::optional(
                "received_<product_id>",
                Kind::Number,
                "What came of one product; by default all that was asked for",
            ),
        ])
        .context(&["adjustment_sc_id"]),
    Action::new(
        "stock:cancel_request",
        "Withdraw a stock request that is not yet on its way",
        cancel,
    )
    .params(&[REQUEST]),
];

fn request(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (id, here) = (
        args.require("origin_id")?,
        stock::location(ctx.tx, ctx.shop)?,
    );
    let (origin, object) = match (ctx.tx.get(object::STOCK_LOCATION, id)?, &here) {
        (Some(origin), Some(here)) if origin.sc_id != here.sc_id => {
            (origin, object::STOCK_TRANSFER)
        }
        (Some(_), Some(_)) => refuse!(InvalidParam, "Ask a location other than this one."),
        (Some(_), None) => refuse!(
            NotConfigured,
            "This outlet has no stock location to send stock to."
        ),
        (None, _) => (
            ctx.find(object::ACCOUNT, id, "location or supplier")?,
            object::SUPPLIER_REQUEST,
        ),
    };
    let request = (ctx.new_record(object))
        .with(ORIGIN_FIELD, &origin)
        .with(DESTINATION_FIELD, here.as_ref())
        .with(STATUS_FIELD, READY)
        .with("s_c__reference__c", reference(args)?)
        .with("s_c__description__c", args.text("notes"));
    save(ctx, &request)?;
    let lines = take_lines(ctx, Sheet::Request)?;
    for (product, line) in &lines {
        let item = (ctx.new_record(requests::item_object(&request)))
            .with(ITEM_LINK_FIELD, &request)
            .with("s_c__product_id__c", product)
            .with("s_c__quantity__c", line.amount("quantity"));
        save(ctx, &item)?;
    }
    ctx.label = Some(format!("Stock request to {}", origin.name()));
    ctx.pass("request_sc_id", request.sc_id);
    ctx.journal(
        "stock_requested",
        json!({"name": origin.name(), "products": lines.len()}),
        &[],
    )
}

/// A request to a supplier has nothing to tell the org until its goods come.
fn save(ctx: &mut Ctx, record: &Record) -> Result<()> {
    if record.object.starts_with("tw_") {
        return Ok(ctx.tx.put(record).map(drop)?);
    }
    ctx.save(record)
}

/// A request of this outlet's that has not been received.
fn outstanding(ctx: &Ctx, args: &Args) -> Result<Record> {
    let id = args.require("request_sc_id")?;
    let request = match ctx.tx.get(object::SUPPLIER_REQUEST, id)? {
        Some(request) => request,
        None => ctx.find(object::STOCK_TRANSFER, id, "stock request")?,
    };
    let here = stock::location(ctx.tx, ctx.shop)?;
    let is_ours = here.is_some_and(|here| request.refers_to(DESTINATION_FIELD, &here));
    if request.object == object::STOCK_TRANSFER && !is_ours {
        refuse!(Forbidden, "That stock is for another location.");
    }
    if requests::has_status(&request, RECEIVED) {
        refuse!(InvalidParam, "That stock has been received already.");
    }
    Ok(request)
}

fn receive(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let request = outstanding(ctx, args)?;
    let entries = received(ctx, &request, args)?;
    let origin = requests::origin(ctx.tx, &request)?;
    let (supplier, location) = match origin {
        Some(origin) if origin.object == object::ACCOUNT => (Some(origin), None),
        location => (None, location),
    };
    // Named after its request, so that the org takes it once even if two tills receive the goods.
    let mut adjustment = (ctx.new_record(object::STOCK_ADJUSTMENT))
        .with("s_c__supplier_id__c", supplier.as_ref())
        .with("s_c__reference__c", request.text("s_c__reference__c"));
    adjustment.sc_id = crate::importing::stable_id("received", &request.sc_id);
    let reason = if supplier.is_some() {
        "received"
    } else {
        "transfer"
    };
    sheets::book(ctx, adjustment, reason, &entries)?;

    if let Some(location) = location {
        for Entry {
            product, change, ..
        } in &entries
        {
            if let Some(level) = stock::level(ctx.tx, product, Some(&location))? {
                stock::move_level(ctx, level, product, -*change, reason, None)?;
            }
        }
    }
    let today = ctx.shop.date_of(ctx.now).to_string();
    ctx.session.dismiss(&["stock_request"]);
    save(
        ctx,
        &request
            .with(STATUS_FIELD, RECEIVED)
            .with("s_c__received_date__c", today),
    )
}

fn received(ctx: &Ctx, request: &Record, args: &Args) -> Result<Vec<Entry>> {
    let mut entries = Vec::<Entry>::new();
    for item in requests::items(ctx.tx, request)? {
        let Some(product) = ctx
            .tx
            .parent(&item, "s_c__product_id__c", object::PRODUCT)?
        else {
            continue;
        };
        let change = item
            .amount("s_c__quantity__c")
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
    for (id, quantity) in args.numbers_under("received_") {
        let Some(entry) = entries.iter_mut().find(|entry| entry.product.has_id(id)) else {
            refuse!(
                InvalidParam,
                "“{}” is no product of this request.",
                excerpt(id)
            );
        };
        entry.change = stock::check_quantity(&entry.product, quantity)?;
    }
    entries.retain(|entry| !entry.change.is_zero());
    if entries.is_empty() {
        refuse!(
            InvalidParam,
            "Nothing came, so there is nothing to take in."
        );
    }
    Ok(entries)
}

fn cancel(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let request = outstanding(ctx, args)?;
    if !requests::has_status(&request, READY) {
        refuse!(InvalidParam, "That stock is on its way already.");
    }
    for record in requests::items(ctx.tx, &request)?.iter().chain([&request]) {
        if request.object == object::STOCK_TRANSFER {
            ctx.delete(record)?;
        } else {
            ctx.tx.delete(record)?;
        }
    }
    let origin = requests::origin(ctx.tx, &request)?;
    ctx.session.dismiss(&["stock_request"]);
    ctx.journal(
        "stock_request_withdrawn",
        json!({"name": origin.as_ref().map(Record::name)}),
        &[],
    )
}
