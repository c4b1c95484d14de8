//! Filling in stock sheets, and booking adjustments and stocktakes.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::barcode::Measure;
use tillwright_store::{Record, object};

use super::show;
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::error::{excerpt, refuse};
use crate::session::Page;
use crate::stock::sheets::{self, EXPECTED_FIELD, Entry, REASONS, Sheet};
use crate::{Result, catalogue, stock};

const SHEET: Param = Param::optional(
    "sheet",
    Kind::Text,
    "`adjustment`, `stocktake` or `request`; by default the one on show",
);
pub(super) const REFERENCE: Param =
    Param::optional("reference", Kind::Text, "Such as a delivery note's number");
pub(super) const NOTES: Param = Param::optional("notes", Kind::Text, "Anything worth knowing");
/// What Salesforce's text fields hold.
const MAX_REFERENCE_LENGTH: usize = 255;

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
    match ctx.session.visible().0.param("sheet") {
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

/// The product that is meant, and how much of it one scan stands for.
fn product(ctx: &Ctx, args: &Args) -> Result<(Record, Decimal)> {
    if let Some(id) = args.text("product_id") {
        return Ok((ctx.find(object::PRODUCT, id, "product")?, Decimal::ONE));
    }
    match catalogue::one_by_scan(ctx.tx, ctx.shop, args.require("code")?)? {
        (product, Some(Measure::Price(_))) if catalogue::weight_unit(&product).is_some() => {
            refuse!(
                InvalidParam,
                "That label gives no weight. Search for {} and type its weight.",
                product.display_name()
            )
        }
        (product, Some(Measure::Weight(weight))) => Ok((product, weight)),
        (product, _) => Ok((product, Decimal::ONE)),
    }
}

fn enter(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let sheet = sheet(ctx, args)?;
    let (product, scanned) = product(ctx, args)?;
    let name = product.display_name();
    if !catalogue::variants(ctx.tx, &product)?.is_empty() {
        refuse!(
            InvalidParam,
            "{name} comes in variants. Pick the one you mean."
        );
    }
    stock::refuse_if_untracked(&product)?;

    let old = sheet.line(ctx.tx, &product)?;
    let so_far = old.as_ref().map(|line| line.amount("quantity"));
    let typed = args.number("quantity");
    let quantity = typed.unwrap_or(so_far.unwrap_or_default() + scanned);
    let quantity = stock::check_quantity(&product, quantity)?;
    // A typed figure is a fresh count. A further scan goes on with the count that is under way.
    let expected = match old.as_ref().filter(|_| typed.is_none()) {
        Some(line) => line.amount(EXPECTED_FIELD),
        None => (stock::tracked_level(ctx.tx, ctx.shop, &product)?.as_ref())
            .map_or(Decimal::ZERO, stock::on_hand),
    };
    // A scanned line comes to the top; one that is being typed in stays where it is.
    let place = match old.filter(|_| typed.is_some()) {
        Some(line) => line.amount("place"),
        None => ctx.tx.next_number("stock_sheet_entries")?.into(),
    };
    let line = Record::new(object::STOCK_SHEET_LINE, sheet.line_id(&product))
        .with("sheet", sheet.name())
        .with("product_id", &product)
        .with("quantity", quantity)
        .with(EXPECTED_FIELD, expected)
        .with("place", place);
    ctx.tx.put(&line)?;
    if ctx.session.top().name == "stock_sheet" {
        ctx.session.top_mut().view.remove("search");
    }
    ctx.pass("quantity", quantity.to_string());
    ctx.pass("product_id", product.sc_id);
    Ok(())
}

fn remove(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let product = ctx.find(object::PRODUCT, args.require("product_id")?, "product")?;
    match sheet(ctx, args)?.line(ctx.tx, &product)? {
        Some(line) => Ok(ctx.tx.delete(&line).map(drop)?),
        None => refuse!(NotFound, "{} is not on the sheet.", product.display_name()),
    }
}

fn discard(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let sheet = sheet(ctx, args)?;
    let details = json!({"sheet": sheet.name(), "products": sheet.take(ctx)?.len()});
    ctx.session.dismiss(&["stock_sheet"]);
    ctx.journal("stock_sheet_discarded", details, &[])
}

/// Empties a sheet that is being finished, and closes its page. Only a count of nothing counts.
pub(super) fn take_lines(ctx: &mut Ctx, sheet: Sheet) -> Result<Vec<(Record, Record)>> {
    let mut lines = sheet.take(ctx)?;
    lines.retain(|(_, line)| sheet == Sheet::Stocktake || !line.amount("quantity").is_zero());
    if lines.is_empty() {
        refuse!(InvalidParam, "Scan or search for a product first.");
    }
    ctx.session.dismiss(&["stock_sheet"]);
    Ok(lines)
}

pub(super) fn reference(args: &Args) -> Result<Option<&str>> {
    let reference = args.text("reference");
    if reference.is_some_and(|text| text.chars().count() > MAX_REFERENCE_LENGTH) {
        refuse!(
            InvalidParam,
            "A reference has at most {MAX_REFERENCE_LENGTH} characters."
        );
    }
    Ok(reference)
}

fn new_adjustment(ctx: &Ctx, args: &Args) -> Result<Record> {
    Ok((ctx.new_record(object::STOCK_ADJUSTMENT))
        .with("s_c__reference__c", reference(args)?)
        .with("s_c__notes__c", args.text("notes")))
}

fn adjust(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let reason: &str = args.require("reason")?;
    let Some(&(.., comes_in)) = REASONS.iter().find(|(key, ..)| *key == reason) else {
        let known = REASONS.map(|(key, ..)| key).join(", ");
        refuse!(
            InvalidParam,
            "“{}” is no reason. Use one of: {known}.",
            excerpt(reason)
        );
    };
    let supplier = ctx.find_optional(object::ACCOUNT, args.text("supplier_id"), "supplier")?;
    let adjustment = new_adjustment(ctx, args)?.with("s_c__supplier_id__c", supplier.as_ref());
    let sign = if comes_in {
        Decimal::ONE
    } else {
        Decimal::NEGATIVE_ONE
    };
    let entry = |(product, line): (Record, Record)| Entry {
        product,
        change: sign * line.amount("quantity"),
        counted: None,
    };
    let entries: Vec<_> = take_lines(ctx, Sheet::Adjustment)?
        .into_iter()
        .map(entry)
        .collect();
    ctx.session.notice = Some("Stock adjusted.".into());
    sheets::book(ctx, adjustment, reason, &entries)
}

/// Stock moves by what each count found over or short, so whatever was sold since stays sold.
fn finish_count(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let adjustment = new_adjustment(ctx, args)?;
    let entry = |(product, line): (Record, Record)| Entry {
        product,
        change: line
            .amount("quantity")
            .saturating_sub(line.amount(EXPECTED_FIELD)),
        counted: line.decimal("quantity"),
    };
    let entries: Vec<_> = take_lines(ctx, Sheet::Stocktake)?
        .into_iter()
        .map(entry)
        .collect();
    ctx.session.notice = Some("Stocktake finished.".into());
    sheets::book(ctx, adjustment, "stocktake", &entries)
}
