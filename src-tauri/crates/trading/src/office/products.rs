//! Adding, changing and archiving products.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::fields::{
    CategoryLink, Common, Field, PriceEntry, Product, ProductTax, Reference, StockLevel, TaxRecord,
};
use tillwright_store::{Record, Select, object};

use crate::{Clerk, Edit, catalogue, stock};

/// A product as it was typed. Without an id, it is a new one.
pub struct Form<'a> {
    pub product_id: Edit<&'a str>,
    pub name: Edit<&'a str>,
    pub code: Edit<&'a str>,
    pub barcode: Edit<&'a str>,
    pub category: Edit<&'a str>,
    pub unit: Edit<&'a str>,
    /// `default`, `exempt`, or a rate's id.
    pub tax: Edit<&'a str>,
    pub price: Edit<Decimal>,
    pub sale_price: Edit<Decimal>,
    pub minimum_price: Edit<Decimal>,
    pub deposit: Edit<Decimal>,
    pub cost: Edit<Decimal>,
    pub reorder_level: Edit<Decimal>,
    pub track_stock: Option<bool>,
}

/// Returns the product's id.
pub fn save(clerk: &Clerk, form: &Form) -> Result<String> {
    let mut product = clerk.find_or_new(object::PRODUCT, form.product_id.value(), "product")?;
    if form.product_id.value().is_none() {
        form.code.require("code")?;
        form.price.require("price")?;
        product = (product.having(Common::IS_ACTIVE, true)).having(Product::IS_MASTER, true);
    }
    describe(&mut product, form)?;
    refuse_if_taken(clerk, &product, form)?;
    clerk.tx.put(&product)?;

    set_stock_level(clerk, &product, form)?;
    if form.category.is_given() {
        let listed = catalogue::master_of(clerk.tx, &product)?;
        set_category(
            clerk,
            listed.as_ref().unwrap_or(&product),
            form.category.value(),
        )?;
    }
    let old_price = set_price(clerk, &product, form)?;
    let price = form.price.value().filter(|price| Some(*price) != old_price);
    let details = json!({"name": product.name(), "price": price, "old_price": old_price});
    clerk.journal("product_saved", details, &[])?;
    Ok(product.sc_id)
}

fn describe(product: &mut Record, form: &Form) -> Result<()> {
    if form.name.is_given() && form.name.value() != Some(product.display_name()) {
        product.assign(Common::NAME, form.name.value());
        product.assign(Common::DISPLAY_NAME, "");
    }
    if product.name().is_empty() {
        refuse!(InvalidParam, "The product needs a name.");
    }
    if form.code.is_given()
        && form.code.value().is_none()
        && product.get(Product::PRODUCT_CODE).is_some()
    {
        refuse!(InvalidParam, "The product needs a code.");
    }
    if let Some(unit) = form
        .unit
        .value()
        .filter(|unit| !["kg", "lb"].contains(unit))
    {
        refuse!(
            InvalidParam,
            "Weight is in kg or lb, not “%{unit}”.",
            unit = excerpt(unit)
        );
    }
    // A unit that is no weight, such as `box`, came with an import and is not the form's to clear.
    if form.unit.value().is_some() || catalogue::weight_unit(product).is_some() {
        form.unit.apply(product, Product::QUANTITY_UNIT_OF_MEASURE);
    }
    form.code.apply(product, Product::PRODUCT_CODE);
    form.barcode.apply(product, Product::BARCODE);
    form.cost.apply(product, Product::COST_PRICE);
    if form.deposit.is_given() {
        product.assign(Product::REQUIRE_DEPOSIT, form.deposit.value().is_some());
    }
    if let Some(is_tracked) = form.track_stock {
        product.assign(Product::TRACK_INVENTORY, is_tracked);
    }
    Ok(())
}

fn set_stock_level(clerk: &Clerk, product: &Record, form: &Form) -> Result<()> {
    let low = form.reorder_level.value();
    let low = low
        .map(|low| stock::check_quantity(product, low))
        .transpose()?;
    let mut level = match stock::tracked_level(clerk.tx, clerk.shop, product)? {
        Some(level) => level,
        None if form.track_stock == Some(true) => stock::new_level(clerk, product)?,
        None if low.is_some() => refuse!(
            InvalidParam,
            "Only a product whose stock is counted can run low."
        ),
        None => return Ok(()),
    };
    if form.reorder_level.is_given() {
        level.assign(StockLevel::MINIMUM_STOCK_REORDER_LEVEL, low);
    }
    clerk.tx.put(&level)?;
    Ok(())
}

/// Products that an import left sharing a barcode can still be edited; no edit makes more of them.
fn refuse_if_taken(clerk: &Clerk, product: &Record, form: &Form) -> Result<()> {
    let check = |what: &str, holders: Vec<Record>| match holders.first() {
        Some(other) if holders.iter().all(|holder| holder.sc_id != product.sc_id) => {
            refuse!(
                InvalidParam,
                "%{name} has that %{label} already.",
                name = other.display_name(),
                label = what
            )
        }
        _ => Result::<()>::Ok(()),
    };
    if let Some(code) = form.code.value() {
        check("code", clerk.tx.products_by_code(code)?)?;
    }
    if let Some(barcode) = form.barcode.value() {
        check("barcode", clerk.tx.products_by_barcode(barcode)?)?;
    }
    Ok(())
}

/// Returns the price as it was.
fn set_price(clerk: &Clerk, product: &Record, form: &Form) -> Result<Option<Decimal>> {
    let prices = [
        (form.price, PriceEntry::UNIT_PRICE),
        (form.sale_price, PriceEntry::SALE_PRICE),
        (form.minimum_price, Common::MINIMUM_SELL_PRICE),
        (form.deposit, Common::DEPOSIT_AMOUNT),
    ];
    let mut entry = match catalogue::own_entry(clerk.tx, clerk.shop, product)? {
        Some(entry) => entry,
        None if !form.tax.is_given() && prices.iter().all(|(price, _)| !price.is_given()) => {
            return Ok(None);
        }
        None => (clerk.new_record(object::PRICE_ENTRY))
            .having(
                PriceEntry::PRICE_BOOK_ID,
                &catalogue::own_book(clerk.tx, clerk.shop)?,
            )
            .having(PriceEntry::PRODUCT_ID, product)
            .having(Common::IS_ACTIVE, product.is_active()),
    };
    let old_price = entry.get(PriceEntry::UNIT_PRICE);
    for (price, field) in prices {
        price.apply(&mut entry, field);
    }
    let Some(price) = entry.get(PriceEntry::UNIT_PRICE) else {
        refuse!(InvalidParam, "The product needs a price.");
    };
    if entry.value(PriceEntry::SALE_PRICE) > price {
        refuse!(
            InvalidParam,
            "The sale price is above the price. Lower it or clear it."
        );
    }
    if entry.value(Common::MINIMUM_SELL_PRICE) > price {
        refuse!(
            InvalidParam,
            "The lowest price is above the price. Lower it or clear it."
        );
    }
    if let Some(tax) = form.tax.value() {
        set_tax(clerk, product, &mut entry, tax)?;
    }
    clerk.tx.put(&entry)?;
    Ok(old_price)
}

fn set_tax(clerk: &Clerk, product: &Record, entry: &mut Record, tax: &str) -> Result<()> {
    let rate =
        (!["default", "exempt"].contains(&tax)).then(|| clerk.find(object::TAX, tax, "tax rate"));
    let rate = rate.transpose()?;
    if tax == "exempt" {
        entry.assign(Common::TAX_METHOD, "exempt");
    } else if catalogue::is_exempt(entry) {
        entry.assign(Common::TAX_METHOD, "inherit");
    }
    // A rate with no switch is general while nothing links to it, which this must not change.
    for rate in clerk.tx.all(&Select::from(object::TAX))? {
        let is_default = catalogue::is_default_rate(clerk.tx, &rate)?;
        clerk.tx.put(&rate.having(TaxRecord::DEFAULT, is_default))?;
    }
    link(
        clerk,
        product,
        object::PRODUCT_TAX,
        [ProductTax::PRODUCT_ID, ProductTax::TAX_ID],
        rate.as_ref(),
    )
}

fn set_category(clerk: &Clerk, product: &Record, name: Option<&str>) -> Result<()> {
    let named = |name| -> Result<Record> {
        let known = clerk
            .tx
            .first(&Select::from(object::CATEGORY).equal(Common::NAME, name))?;
        let category = known.unwrap_or_else(|| {
            clerk
                .new_record(object::CATEGORY)
                .having(Common::NAME, name)
        });
        clerk.tx.put(&category)?;
        Ok(category)
    };
    let category = name.map(named).transpose()?;
    link(
        clerk,
        product,
        object::CATEGORY_LINK,
        [CategoryLink::PRODUCT_ID, CategoryLink::CATEGORY_ID],
        category.as_ref(),
    )
}

/// Links the product to `target` alone. A form shows the first link, so that one means no change.
fn link(
    clerk: &Clerk,
    product: &Record,
    object: &str,
    [from, to]: [&Field<Reference>; 2],
    target: Option<&Record>,
) -> Result<()> {
    let links = clerk.tx.referring(product, from)?;
    if (links.first().zip(target)).is_some_and(|(link, target)| link.refers_to(to, target)) {
        return Ok(());
    }
    for link in &links {
        clerk.tx.delete(link)?;
    }
    if let Some(target) = target {
        let link = clerk.new_record(object).having(from, product);
        clerk.tx.put(&link.having(to, target))?;
    }
    Ok(())
}

/// A till sells whatever has an active price, so the prices go off with the product.
pub fn archive(clerk: &Clerk, id: &str, archived: bool) -> Result<()> {
    let product = clerk.find(object::PRODUCT, id, "product")?;
    let kind = if archived {
        "product_archived"
    } else {
        "product_restored"
    };
    clerk.journal(kind, json!({"name": product.display_name()}), &[])?;

    let variants = catalogue::variants(clerk.tx, &product)?.into_iter();
    for product in variants.map(|(_, variant)| variant).chain([product]) {
        let entries = clerk.tx.referring(&product, PriceEntry::PRODUCT_ID)?;
        for record in entries.into_iter().chain([product]) {
            clerk.tx.put(&record.having(Common::IS_ACTIVE, !archived))?;
        }
    }
    Ok(())
}
