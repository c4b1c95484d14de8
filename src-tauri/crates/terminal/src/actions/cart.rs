//! The cart's lines: adding, changing and removing them.

use tillwright_pricing::barcode::Measure;
use tillwright_pricing::excerpt;
use tillwright_refusal::{Result, refuse};
use tillwright_store::{Record, object};
use tillwright_trading::{Addition, Cart, Role, catalogue};

use super::{Action, Args, Ctx, Kind, Param, adding};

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
                refuse!(
                    NotFound,
                    "No product has the code %{code}.",
                    code = excerpt(code)
                )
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
    adding::add(ctx, adding::read(ctx, args)?, &products)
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
            "No product has the barcode %{code}. Search for it by name.",
            code = excerpt(code)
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
    adding::add(ctx, addition, &products)
}

fn update_item(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let (mut cart, id) = (Cart::current(ctx.tx)?, args.require("cart_item_sc_id")?);
    let line = cart.line_mut(id)?;
    match &mut line.role {
        Role::Sale => {
            if let Some(product) = product_to_swap_in(ctx, args)? {
                cart.swap(ctx, id, &product)?;
            }
            let mut change = adding::read(ctx, args)?;
            if args.has("unit_discount") {
                change.unit_discount.get_or_insert_default();
            }
            cart.change(ctx, id, change, args.number("discount_percent"))?;
        }
        Role::Refund(refund) if args.only(&["cart_item_sc_id", "restock"]) => {
            refund.restock = args.get("restock").unwrap_or(refund.restock);
        }
        Role::Balance { .. } if args.only(&["cart_item_sc_id", "pay_now"]) => {
            adding::read(ctx, args)?.apply(line)?
        }
        _ => refuse!(
            InvalidParam,
            "This line cannot be changed that way. Remove it and add it again."
        ),
    }
    ctx.pass("cart_item_sc_id", id);
    ctx.session.dismiss(&["cart_swap"]);
    ctx.session.dismiss(&["cart_item"]);
    cart.check_and_save(ctx)
}

fn product_to_swap_in(ctx: &Ctx, args: &Args) -> Result<Option<Record>> {
    if args.text("product_id").is_some() && args.text("product_code").is_some() {
        refuse!(
            InvalidParam,
            "Give “product_id” or “product_code”, not both."
        );
    }
    let mut products = named_products(ctx, args)?.unwrap_or_default();
    if products.len() > 1 {
        refuse!(
            InvalidParam,
            "Several products have that code. Swap by “product_id”."
        );
    }
    Ok(products.pop())
}

fn remove_item(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut cart = Cart::current(ctx.tx)?;
    cart.remove(ctx, args.require("cart_item_sc_id")?)?;
    ctx.session.dismiss(&["cart_item"]);
    cart.check_and_save(ctx)
}
