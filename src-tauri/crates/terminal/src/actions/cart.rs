//! The cart's lines: adding, changing and removing them.

use rust_decimal::Decimal;
use tillwright_pricing::barcode::Measure;
use tillwright_pricing::is_percentage;
use tillwright_store::{Record, object};

use crate::Result;
use crate::cart::{Addition, Cart, Line, Role};
use crate::catalogue::{self, PriceList};
use crate::dispatch::{Action, Args, Ctx, Kind, Param};
use crate::error::{excerpt, refuse};
use crate::sale::{rentals, returns};

const ITEM: Param = Param::required("cart_item_sc_id", Kind::Id, "The line");
const PRODUCT_ID: Param = Param::optional("product_id", Kind::Id, "The product");
const PRODUCT_CODE: Param =
    Param::optional("product_code", Kind::Text, "Its code, in place of the id");
const QUANTITY: Param = Param::optional("quantity", Kind::Number, "A count, or a weight");
const PRICE: Param = Param::optional(
    "unit_price",
    Kind::Amount,
    "Overrides the price, and locks it against repricing",
);
const DISCOUNT: Param = Param::optional("unit_discount", Kind::Amount, "An amount off each unit");
const NAME: Param = Param::optional("name", Kind::Text, "Overrides the name");
const SERIALS: Param = Param::optional("serial_numbers", Kind::List, "One for each unit");
const PENDING: Param = Param::optional("pending", Kind::Flag, "A pending line holds up checkout");
const PAY_NOW: Param = Param::optional(
    "pay_now",
    Kind::Text,
    "The deposit: `all`, `none`, `25%` or an amount for each unit",
);
const DAYS: Param = Param::optional("days", Kind::Number, "How long a rental is for");
const ADDED: &[&str] = &["product_id", "cart_item_sc_id"];

pub(super) const ACTIONS: &[Action] = &[
    Action::new(
        "cart:add_product",
        "Add a product, after asking for its variant, price or rental days",
        add_product,
    )
    .params(&[
        PRODUCT_ID,
        PRODUCT_CODE,
        QUANTITY,
        PRICE,
        DISCOUNT,
        NAME,
        SERIALS,
        PENDING,
        PAY_NOW,
        DAYS,
    ])
    .context(ADDED),
    Action::new(
        "cart:scan",
        "Add by barcode, code or scale label; or look up a receipt or voucher",
        scan,
    )
    .params(&[Param::required("code", Kind::Text, "What the scanner read")])
    .context(ADDED),
    Action::new(
        "cart:item:update",
        "Change a line, or swap its product",
        update_item,
    )
    .aliases(&["cart:item_update"])
    .params(&[
        ITEM,
        QUANTITY,
        PRICE,
        DISCOUNT,
        NAME,
        SERIALS,
        PENDING,
        PRODUCT_ID,
        PRODUCT_CODE,
        PAY_NOW,
        DAYS,
        Param::optional(
            "discount_percent",
            Kind::Number,
            "A percentage off each unit, in place of an amount",
        ),
        Param::optional(
            "restock",
            Kind::Flag,
            "On a refund line: whether the goods go back in stock",
        ),
    ])
    .context(&["cart_item_sc_id"]),
    Action::new(
        "cart:item:remove",
        "Remove a line, with its rental hold and fulfillment",
        remove_item,
    )
    .aliases(&["cart:item_remove"])
    .params(&[ITEM]),
];

/// The products that `product_id` or `product_code` names; `None` where neither is given.
fn named_products(ctx: &Ctx, args: &Args) -> Result<Option<Vec<Record>>> {
    match (args.text("product_id"), args.text("product_code")) {
        (Some(id), _) => Ok(Some(vec![ctx.find(object::PRODUCT, id, "product")?])),
        (None, Some(code)) => match catalogue::by_code(ctx.tx, code)? {
            products if products.is_empty() => {
                refuse!(NotFound, "No product has the code {}.", excerpt(code))
            }
            products => Ok(Some(products)),
        },
        (None, None) => Ok(None),
    }
}

fn add_product(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let from_record = ctx.tx.get_optional(object::PRODUCT, ctx.record)?;
    let Some(products) = named_products(ctx, args)?.or(from_record.map(|product| vec![product]))
    else {
        refuse!(
            InvalidParam,
            "Say which product, by “product_id” or “product_code”."
        );
    };
    Addition::read(ctx, args)?.add(ctx, &products)
}

fn scan(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let code = args.require("code")?;
    let (products, measure) = catalogue::by_scan(ctx.tx, ctx.shop, code)?;
    if products.is_empty() {
        if super::order::show_scanned(ctx, code)? || super::voucher::show_scanned(ctx, code)? {
            return Ok(());
        }
        refuse!(
            NotFound,
            "No product has the barcode {}. Search for it by name.",
            excerpt(code)
        );
    }
    let addition = match measure {
        Some(Measure::Weight(weight)) => Addition {
            quantity: Some(weight),
            ..Addition::default()
        },
        Some(Measure::Price(price)) => Addition {
            label_price: Some(price),
            ..Addition::default()
        },
        None => Addition::default(),
    };
    addition.add(ctx, &products)
}

fn update_item(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut cart = Cart::current(ctx.tx)?;
    let contact = cart.contact.clone();
    let line = cart.line_mut(args.require("cart_item_sc_id")?)?;
    ctx.pass("cart_item_sc_id", &*line.sc_id);
    let mut to_confirm = None;
    match &mut line.role {
        Role::Sale => {
            if swap_product(ctx, args, line, contact.as_deref())? {
                to_confirm.clone_from(&line.fulfillment);
            }
            update_goods(ctx, args, line)?;
        }
        Role::Refund(refund) if args.only(&["cart_item_sc_id", "restock"]) => {
            refund.restock = args.get("restock").unwrap_or(refund.restock);
        }
        Role::Balance { .. } if args.only(&["cart_item_sc_id", "pay_now"]) => {
            Addition::read(ctx, args)?.apply(line)?
        }
        _ => refuse!(
            InvalidParam,
            "This line cannot be changed that way. Remove it and add it again."
        ),
    }
    for plan in &mut cart.fulfillments {
        plan.needs_confirming |= Some(&plan.sc_id) == to_confirm.as_ref();
    }
    ctx.session.dismiss(&["cart_swap"]);
    ctx.session.dismiss(&["cart_item"]);
    cart.check_and_save(ctx)
}

fn update_goods(ctx: &Ctx, args: &Args, line: &mut Line) -> Result<()> {
    let mut change = Addition::read(ctx, args)?;
    if args.has("unit_discount") {
        change.unit_discount.get_or_insert_default();
    }
    if let Some(rental) = &line.rental
        && let Some(product) = line.product_record(ctx.tx)?
    {
        let days = change.days.unwrap_or(rental.days.into());
        let serial = change
            .serial_numbers
            .take()
            .and_then(|serials| serials.into_iter().next());
        rentals::hold(ctx, line, &product, days, serial.as_deref())?;
        line.set_quote(line.quote.clone());
    }
    change.apply(line)?;
    if let Some(percent) = args.number("discount_percent") {
        if !is_percentage(percent) {
            refuse!(InvalidParam, "A discount is a percentage from 0 to 100.");
        }
        line.unit_discount = line.unit_price * percent / Decimal::ONE_HUNDRED;
    }
    Ok(())
}

/// Returns whether there was a product to swap to.
fn swap_product(ctx: &Ctx, args: &Args, line: &mut Line, contact: Option<&str>) -> Result<bool> {
    if args.text("product_id").is_some() && args.text("product_code").is_some() {
        refuse!(
            InvalidParam,
            "Give “product_id” or “product_code”, not both."
        );
    }
    let Some(products) = named_products(ctx, args)? else {
        return Ok(false);
    };
    let [product] = &products[..] else {
        refuse!(
            InvalidParam,
            "Several products have that code. Swap by “product_id”."
        );
    };
    if !catalogue::can_be_swapped_in(ctx.tx, product)? {
        refuse!(
            InvalidParam,
            "A line cannot be swapped to {}. Add it to the cart instead.",
            product.display_name()
        );
    }
    // A price, discount or serial number given for one product says nothing about another.
    let Line {
        sc_id,
        quantity,
        deposit,
        pending,
        fulfillment,
        ..
    } = std::mem::take(line);
    *line = Line {
        sc_id,
        quantity,
        deposit,
        pending,
        fulfillment,
        ..Line::default()
    };
    line.set_product(
        product,
        PriceList::new(&ctx.scene(), contact)?.require(product)?,
    );
    Ok(true)
}

fn remove_item(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut cart = Cart::current(ctx.tx)?;
    let removed = cart.line_mut(args.require("cart_item_sc_id")?)?.clone();
    if removed.role == Role::Shipping {
        refuse!(
            InvalidParam,
            "The charge goes with its delivery. Change the delivery instead."
        );
    }
    cart.lines.retain(|line| line.sc_id != removed.sc_id);
    returns::write_off(ctx.tx, ctx.shop, &mut cart)?;
    ctx.session.dismiss(&["cart_item"]);
    cart.check_and_save(ctx)
}
