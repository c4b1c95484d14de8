//! Filling in stock sheets, and booking adjustments and stocktakes.

use rust_decimal::Decimal;
use tillwright_drawing::Page;
use tillwright_refusal::Result;
use tillwright_store::object;
use tillwright_trading::stock::adjustments::{self, Remarks};
use tillwright_trading::stock::sheets::{self, Sheet};

use super::{saved, show};
use crate::actions::{Access, Action, Args, Ctx, Kind, Param};

const SHEET: Param = Param::optional(
    "sheet",
    Kind::Text,
    "`adjustment`, `stocktake` or `request`; by default the one on show",
);
pub(super) const REFERENCE: Param =
    Param::optional("reference", Kind::Text, "Such as a delivery note's number");
pub(super) const NOTES: Param = Param::optional("notes", Kind::Text, "Anything worth knowing");

pub(crate) const ACTIONS: &[Action] = &[
    Action::new("nav:stock_adjustments", "Go to stock adjustments and stocktakes", |ctx, _| {
        show(ctx, Page::base("stock_adjustments"))
    }),
    Action::new("stock:open", "Show a stock sheet", open).params(&[SHEET]),
    Action::new("stock:enter", "Put a product on a stock sheet", enter)
        .params(&[
            SHEET,
            Param::optional("code", Kind::Text, "A barcode, product code or scale label"),
            Param::optional("product_id", Kind::Id, "In place of `code`"),
            Param::optional("quantity", Kind::Number, "The line's whole quantity; without it, one more"),
        ])
        .context(&["product_id", "quantity"]),
    Action::new("stock:remove", "Take a product off a stock sheet", remove)
        .params(&[SHEET, Param::required("product_id", Kind::Id, "The product")]),
    Action::new("stock:discard", "Empty a stock sheet", discard).params(&[SHEET]),
    Action::new("stock:adjust", "Adjust stock", adjust)
        .access(Access::Manager)
        .params(&[
            Param::required(
                "reason",
                Kind::Text,
                "`received` or `found` add the adjustment sheet's quantities; `damaged`, `expired`, `lost`, `own_use` or `sent_back` take them away",
            ),
            Param::optional("supplier_id", Kind::Id, "Who delivered, or takes the goods back"),
            REFERENCE,
            NOTES,
        ])
        .context(&["adjustment_sc_id"]),
    Action::new("stock:finish_count", "Finish the stocktake", finish_count)
        .access(Access::Manager)
        .params(&[REFERENCE, NOTES])
        .context(&["adjustment_sc_id"]),
];

/// A scan brings only its code, so the page that it was made on says which sheet is meant.
fn sheet(ctx: &Ctx, args: &Args) -> Result<Sheet> {
    match ctx.session.screen().param("sheet") {
        Some(shown) => Sheet::named(args.text("sheet").unwrap_or(shown)),
        None => Sheet::named(args.require("sheet")?),
    }
}

fn open(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let page = Page::base("stock_sheet").with("sheet", sheet(ctx, args)?.name());
    ctx.session.dismiss(&["stock_sheet", "stock_history"]);
    ctx.session.push(page);
    Ok(())
}

fn enter(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let sheet = sheet(ctx, args)?;
    let (product, scanned) = match args.text("product_id") {
        Some(id) => (ctx.find(object::PRODUCT, id, "product")?, Decimal::ONE),
        None => sheets::scanned(ctx, args.require("code")?)?,
    };
    let quantity = sheet.enter(ctx, &product, args.number("quantity"), scanned)?;
    if ctx.session.top().name == "stock_sheet" {
        ctx.session.top_mut().page.view.remove("search");
    }
    ctx.pass("quantity", quantity.to_string());
    ctx.pass("product_id", product.sc_id);
    Ok(())
}

fn remove(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let product = ctx.find(object::PRODUCT, args.require("product_id")?, "product")?;
    sheet(ctx, args)?.remove(ctx, &product)
}

fn discard(ctx: &mut Ctx, args: &Args) -> Result<()> {
    sheet(ctx, args)?.discard(ctx)?;
    ctx.session.dismiss(&["stock_sheet"]);
    Ok(())
}

pub(super) fn remarks(args: &Args) -> Remarks<'_> {
    Remarks {
        reference: args.text(REFERENCE.name),
        notes: args.text(NOTES.name),
    }
}

fn adjust(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (reason, supplier) = (args.require("reason")?, args.text("supplier_id"));
    let booked = adjustments::adjust(ctx, reason, supplier, remarks(args))?;
    ctx.session.notice = Some("Stock adjusted.".into());
    saved(ctx, "stock_sheet", "adjustment_sc_id", booked)
}

fn finish_count(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let booked = adjustments::finish_count(ctx, remarks(args))?;
    ctx.session.notice = Some("Stocktake finished.".into());
    saved(ctx, "stock_sheet", "adjustment_sc_id", booked)
}
