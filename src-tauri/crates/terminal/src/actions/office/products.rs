//! Editing products on a till that has no org.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_store::{Record, Select, object};

use super::refuse_if_org_is_in_charge;
use crate::catalogue::{
    self, DEFAULT_RATE_FIELD, DEPOSIT_FIELD, MINIMUM_PRICE_FIELD, SALE_PRICE_FIELD,
    TAX_METHOD_FIELD,
};
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::error::{excerpt, refuse};
use crate::{Result, stock};

/// The parameters that are amounts on the product's price entry.
const PRICES: [(&str, &str); 4] = [
    ("price", "unitprice"),
    ("sale_price", SALE_PRICE_FIELD),
    ("minimum_price", MINIMUM_PRICE_FIELD),
    ("deposit", DEPOSIT_FIELD),
];

pub(crate) const ACTIONS: &[Action] = &[
    Action::new("product:save", "Add or change a product", save)
        .access(Access::Manager)
        .params(&[
            Param::optional(
                "product_id",
                Kind::Id,
                "The product to change; what is left out stays",
            ),
            Param::optional("name", Kind::Text, "Needed for a new product"),
            Param::optional("code", Kind::Text, "Needed for a new product, and unique"),
            Param::optional("barcode", Kind::Text, "Unique"),
            Param::optional(
                "category",
                Kind::Text,
                "A category's name; a new one is made",
            ),
            Param::optional("price", Kind::Amount, "Needed for a new product"),
            Param::optional("sale_price", Kind::Amount, "Charged in place of the price"),
            Param::optional("minimum_price", Kind::Amount, "No discount goes below it"),
            Param::optional(
                "deposit",
                Kind::Amount,
                "The least that a lay-by pays for each",
            ),
            Param::optional("cost", Kind::Amount, "What one costs the store"),
            Param::optional("tax", Kind::Text, "`default`, `exempt`, or a tax rate's id"),
            Param::optional("unit", Kind::Text, "`kg` or `lb` to sell by weight"),
            Param::optional("track_stock", Kind::Flag, "Whether its stock is counted"),
            Param::optional(
                "reorder_level",
                Kind::Number,
                "It is running low at this count; empty for the store's",
            ),
        ])
        .context(&["product_id"]),
    Action::new(
        "product:archive",
        "Take a product off sale, or put it back",
        archive,
    )
    .access(Access::Manager)
    .params(&[
        Param::required(
            "product_id",
            Kind::Id,
            "The product; a master takes its variants along",
        ),
        Param::optional("archived", Kind::Flag, "`false` puts it back on sale"),
    ]),
];

fn save(ctx: &mut Ctx, args: &Args) -> Result<()> {
    refuse_if_org_is_in_charge(ctx, "products")?;
    let mut product = ctx.find_or_new(object::PRODUCT, args.text("product_id"), "product")?;
    if args.text("product_id").is_none() {
        args.require::<&str>("code")?;
        args.require::<Decimal>("price")?;
        product = (product.with("isactive", true)).with("s_c__is_master__c", true);
    }
    describe(&mut product, args)?;
    refuse_if_taken(ctx, &product, args)?;
    ctx.tx.put(&product)?;

    set_stock_level(ctx, &product, args)?;
    if args.has("category") {
        let listed = catalogue::master_of(ctx.tx, &product)?;
        set_category(
            ctx,
            listed.as_ref().unwrap_or(&product),
            args.text("category"),
        )?;
    }
    let old_price = set_price(ctx, &product, args)?;
    let price = args
        .number("price")
        .filter(|price| Some(*price) != old_price);
    let details = json!({"name": product.name(), "price": price, "old_price": old_price});
    ctx.journal("product_saved", details, &[])?;
    ctx.session.dismiss(&["product_form"]);
    ctx.pass("product_id", product.sc_id);
    Ok(())
}

fn describe(product: &mut Record, args: &Args) -> Result<()> {
    if args.has("name") && args.text("name") != Some(product.display_name()) {
        product.set("name", args.text("name"));
        product.set("s_c__display_name__c", "");
    }
    if product.name().is_empty() {
        refuse!(InvalidParam, "The product needs a name.");
    }
    if args.has("code") && args.text("code").is_none() && product.text("productcode").is_some() {
        refuse!(InvalidParam, "The product needs a code.");
    }
    if let Some(unit) = args
        .text("unit")
        .filter(|unit| !["kg", "lb"].contains(unit))
    {
        refuse!(
            InvalidParam,
            "Weight is in kg or lb, not “{}”.",
            excerpt(unit)
        );
    }
    // A unit that is no weight, such as `box`, came with an import and is not the form's to clear.
    if args.text("unit").is_some() || catalogue::weight_unit(product).is_some() {
        args.copy_texts(product, &[("unit", "quantityunitofmeasure")]);
    }
    args.copy_texts(
        product,
        &[("code", "productcode"), ("barcode", "s_c__barcode__c")],
    );
    if args.has("cost") {
        product.set("s_c__cost_price__c", args.number("cost"));
    }
    if args.has("deposit") {
        product.set("s_c__require_deposit__c", args.number("deposit").is_some());
    }
    if let Some(is_tracked) = args.get::<bool>("track_stock") {
        product.set("s_c__track_inventory__c", is_tracked);
    }
    Ok(())
}

fn set_stock_level(ctx: &Ctx, product: &Record, args: &Args) -> Result<()> {
    let low = args.number("reorder_level");
    let low = low
        .map(|low| stock::check_quantity(product, low))
        .transpose()?;
    let mut level = match stock::tracked_level(ctx.tx, ctx.shop, product)? {
        Some(level) => level,
        None if args.flag("track_stock") => stock::new_level(ctx, product)?,
        None if low.is_some() => refuse!(
            InvalidParam,
            "Only a product whose stock is counted can run low."
        ),
        None => return Ok(()),
    };
    if args.has("reorder_level") {
        level.set(stock::REORDER_FIELD, low);
    }
    ctx.tx.put(&level)?;
    Ok(())
}

/// Products that an import left sharing a barcode can still be edited; no edit makes more of them.
fn refuse_if_taken(ctx: &Ctx, product: &Record, args: &Args) -> Result<()> {
    let check = |what, holders: Vec<Record>| match holders.first() {
        Some(other) if holders.iter().all(|holder| holder.sc_id != product.sc_id) => {
            refuse!(
                InvalidParam,
                "{} has that {what} already.",
                other.display_name()
            )
        }
        _ => Ok(()),
    };
    if let Some(code) = args.text("code") {
        check("code", ctx.tx.products_by_code(code)?)?;
    }
    if let Some(barcode) = args.text("barcode") {
        check("barcode", ctx.tx.products_by_barcode(barcode)?)?;
    }
    Ok(())
}

/// Returns the price as it was.
fn set_price(ctx: &Ctx, product: &Record, args: &Args) -> Result<Option<Decimal>> {
    let mut entry = match catalogue::own_entry(ctx.tx, ctx.shop, product)? {
        Some(entry) => entry,
        None if !args.has("tax") && PRICES.iter().all(|(param, _)| !args.has(param)) => {
            return Ok(None);
        }
        None => (ctx.new_record(object::PRICE_ENTRY))
            .with("pricebook2id", &catalogue::own_book(ctx.tx, ctx.shop)?)
            .with("product2id", product)
            .with("isactive", product.is_active()),
    };
    let old_price = entry.decimal("unitprice");
    for (param, field) in PRICES {
        if args.has(param) {
            entry.set(field, args.number(param));
        }
    }
    let Some(price) = entry.decimal("unitprice") else {
        refuse!(InvalidParam, "The product needs a price.");
    };
    if entry.amount(SALE_PRICE_FIELD) > price {
        refuse!(
            InvalidParam,
            "The sale price is above the price. Lower it or clear it."
        );
    }
    if entry.amount(MINIMUM_PRICE_FIELD) > price {
        refuse!(
            InvalidParam,
            "The lowest price is above the price. Lower it or clear it."
        );
    }
    if let Some(tax) = args.text("tax") {
        set_tax(ctx, product, &mut entry, tax)?;
    }
    ctx.tx.put(&entry)?;
    Ok(old_price)
}

fn set_tax(ctx: &Ctx, product: &Record, entry: &mut Record, tax: &str) -> Result<()> {
    let rate =
        (!["default", "exempt"].contains(&tax)).then(|| ctx.find(object::TAX, tax, "tax rate"));
    let rate = rate.transpose()?;
    if tax == "exempt" {
        entry.set(TAX_METHOD_FIELD, "exempt");
    } else if catalogue::is_exempt(entry) {
        entry.set(TAX_METHOD_FIELD, "inherit");
    }
    // A rate with no switch is general while nothing links to it, which this must not change.
    for rate in ctx.tx.all(&Select::from(object::TAX))? {
        let is_default = catalogue::is_default_rate(ctx.tx, &rate)?;
        ctx.tx.put(&rate.with(DEFAULT_RATE_FIELD, is_default))?;
    }
    link(
        ctx,
        product,
        object::PRODUCT_TAX,
        "s_c__tax_id__c",
        rate.as_ref(),
    )
}

fn set_category(ctx: &Ctx, product: &Record, name: Option<&str>) -> Result<()> {
    let named = |name| -> Result<Record> {
        let known = ctx
            .tx
            .first(&Select::from(object::CATEGORY).equal("name", name))?;
        let category = known.unwrap_or_else(|| ctx.new_record(object::CATEGORY).with("name", name));
        ctx.tx.put(&category)?;
        Ok(category)
    };
    let category = name.map(named).transpose()?;
    link(
        ctx,
        product,
        object::CATEGORY_LINK,
        "s_c__category_id__c",
        category.as_ref(),
    )
}

/// Links the product to `target` alone. A form shows the first link, so that one means no change.
fn link(
    ctx: &Ctx,
    product: &Record,
    object: &str,
    field: &str,
    target: Option<&Record>,
) -> Result<()> {
    let links = ctx.tx.children(product, object, "s_c__product_id__c")?;
    if (links.first().zip(target)).is_some_and(|(link, target)| link.refers_to(field, target)) {
        return Ok(());
    }
    for link in &links {
        ctx.tx.delete(link)?;
    }
    if let Some(target) = target {
        let link = ctx.new_record(object).with("s_c__product_id__c", product);
        ctx.tx.put(&link.with(field, target))?;
    }
    Ok(())
}

/// A till sells whatever has an active price, so the prices go off with the product.
fn archive(ctx: &mut Ctx, args: &Args) -> Result<()> {
    refuse_if_org_is_in_charge(ctx, "products")?;
    let product = ctx.find(object::PRODUCT, args.require("product_id")?, "product")?;
    let archived = args.get("archived").unwrap_or(true);
    let kind = if archived {
        "product_archived"
    } else {
        "product_restored"
    };
    ctx.journal(kind, json!({"name": product.display_name()}), &[])?;

    let variants = catalogue::variants(ctx.tx, &product)?.into_iter();
    for product in variants.map(|(_, variant)| variant).chain([product]) {
        let entries = ctx
            .tx
            .children(&product, object::PRICE_ENTRY, "product2id")?;
        for record in entries.into_iter().chain([product]) {
            ctx.tx.put(&record.with("isactive", !archived))?;
        }
    }
    ctx.session.dismiss(&["product_form"]);
    Ok(())
}
