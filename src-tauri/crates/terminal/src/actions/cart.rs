//! Building the cart.

use rust_decimal::Decimal;
use serde_json::json;
use tillwright_pricing::barcode::Measure;
use tillwright_pricing::{Deposit, Discount};
use tillwright_store::{Record, object};

use crate::cart::{Addition, Cart, Line, Role, parse_deposit};
use crate::catalogue::{self, PriceList};
use crate::dispatch::{Access, Action, Args, Ctx, Kind, Param};
use crate::error::{excerpt, refuse};
use crate::session::Page;
use crate::{Result, rentals, returns};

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
    Action::new(
        "cart:add_contact",
        "Set the customer, and reprice the cart",
        add_contact,
    )
    .params(&[Param::required("contact_sc_id", Kind::Id, "The customer")])
    .context(&["contact_sc_id"]),
    Action::new(
        "cart:remove_contact",
        "Remove the customer, and reprice the cart",
        remove_contact,
    ),
    Action::new(
        "cart:discount",
        "Discount the whole cart; with no parameters, ask by how much",
        discount,
    )
    .params(&[
        Param::optional(
            "discount_amount",
            Kind::Text,
            "How much; 0 removes the discount",
        ),
        Param::optional(
            "discount_type",
            Kind::Text,
            "`amount` or `percentage` (also `dollar`, `percent`)",
        ),
    ]),
    Action::new(
        "cart:deposit:set",
        "Set how much of the cart is paid now",
        set_deposit,
    )
    .params(&[Param::required(
        "pay_now",
        Kind::Text,
        "`all`, `none`, `25%` or an amount for the whole cart",
    )]),
    Action::new("cart:note", "Set the note that goes on the order", set_note)
        .params(&[Param::optional("note", Kind::Text, "Empty to remove it")]),
    Action::new("cart:park", "Set the cart aside on this register", park)
        .params(&[Param::optional("name", Kind::Text, "What to list it as")])
        .context(&["cart_sc_id"]),
    Action::new(
        "cart:resume",
        "Take up a parked cart, parking the current one",
        resume,
    )
    .params(&[Param::required("cart_sc_id", Kind::Id, "The parked cart")])
    .context(&["cart_sc_id"]),
    Action::new("cart:void", "Void a sale that is not yet paid", void)
        .access(Access::Manager)
        .params(&[Param::optional(
            "cart_sc_id",
            Kind::Id,
            "A parked cart, in place of the current one",
        )]),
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
    let from_record = ctx
        .record
        .map_or(Ok(None), |id| ctx.tx.get(object::PRODUCT, id))?;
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
    ctx.session.dismiss(&["cart_item"]);
    cart.check_and_save(ctx)
}

fn update_goods(ctx: &Ctx, args: &Args, line: &mut Line) -> Result<()> {
    let mut change = Addition::read(ctx, args)?;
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
        if !(Decimal::ZERO..=Decimal::ONE_HUNDRED).contains(&percent) {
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
    let has_variants = !catalogue::variants(ctx.tx, product)?.is_empty();
    if has_variants || catalogue::is_rental(product) || catalogue::is_voucher_card(product) {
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

fn add_contact(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let contact = ctx.find(object::CONTACT, args.require("contact_sc_id")?, "customer")?;
    ctx.session.dismiss(&["cart_customers"]);
    ctx.pass("contact_sc_id", &*contact.sc_id);
    Cart::current(ctx.tx)?.change_contact(ctx, Some(contact.sc_id))
}

fn remove_contact(ctx: &mut Ctx, _: &Args) -> Result<()> {
    Cart::current(ctx.tx)?.change_contact(ctx, None)
}

fn filled_cart(ctx: &Ctx) -> Result<Cart> {
    Cart::current(ctx.tx)?.filled()
}

fn discount(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut cart = filled_cart(ctx)?;
    if !args.has("discount_amount") && !args.has("discount_type") {
        ctx.prompt(Page::modal("cart_discount"));
        return Ok(());
    }
    let typed: &str = args.require("discount_amount")?;
    let discount = match args
        .require::<&str>("discount_type")?
        .to_lowercase()
        .as_str()
    {
        "amount" | "dollar" => {
            Discount::Amount(ctx.shop.locale.parse_amount(typed, ctx.shop.currency)?)
        }
        "percentage" | "percent" => {
            Discount::Percent(ctx.shop.read_number(typed.trim_end_matches(['%', ' ']))?)
        }
        other => refuse!(
            InvalidParam,
            "A discount is an amount or a percentage, not “{}”.",
            excerpt(other)
        ),
    };
    cart.discount = None;
    let totals = cart.totals(ctx.shop)?;
    let reached = cart
        .lines
        .iter()
        .zip(&totals.lines)
        .filter(|(line, _)| line.role == Role::Sale && line.quote.reducible);
    let most: Decimal = reached
        .map(|(_, priced)| priced.charged.subtotal - priced.charged.discount)
        .sum();
    let (Discount::Amount(size) | Discount::Percent(size)) = discount;
    if size > Decimal::ZERO
        && (most.is_zero() || matches!(discount, Discount::Amount(amount) if amount > most))
    {
        refuse!(
            InvalidParam,
            "Only {} of this cart can be discounted.",
            ctx.shop.money(most)
        );
    }
    cart.discount = Some(discount).filter(|_| !size.is_zero());
    ctx.answer_prompt(&["cart_discount"]);
    cart.check_and_save(ctx)
}

fn set_deposit(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut cart = filled_cart(ctx)?;
    let deposits = match parse_deposit(args.require("pay_now")?, ctx.shop)? {
        Deposit::PerUnit(whole) => {
            let minimums: Vec<_> = cart
                .lines
                .iter()
                .map(|line| line.quote.minimum_deposit * line.quantity)
                .collect();
            let shares = tillwright_pricing::spread_deposit(
                whole,
                &cart.totals(ctx.shop)?,
                &minimums,
                ctx.shop.currency,
            )?;
            shares.into_iter().map(Deposit::Line).collect()
        }
        deposit => vec![deposit; cart.lines.len()],
    };
    for (line, deposit) in cart
        .lines
        .iter_mut()
        .zip(deposits)
        .filter(|(line, _)| line.refund().is_none())
    {
        line.deposit = deposit;
    }
    ctx.session.dismiss(&["cart_deposit"]);
    cart.check_and_save(ctx)
}

fn set_note(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let mut cart = Cart::current(ctx.tx)?;
    cart.note = args.text("note").map(str::to_owned);
    ctx.session.dismiss(&["cart_note"]);
    cart.check_and_save(ctx)
}

fn park(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let sc_id = filled_cart(ctx)?.park(ctx, args.text("name"))?;
    ctx.pass("cart_sc_id", sc_id);
    ctx.session.go_home();
    ctx.session.notice = Some("Sale parked.".into());
    Ok(())
}

fn resume(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let sc_id: &str = args.require("cart_sc_id")?;
    Cart::resume(ctx, sc_id)?;
    ctx.pass("cart_sc_id", sc_id);
    ctx.session.go_home();
    Ok(())
}

fn void(ctx: &mut Ctx, args: &Args) -> Result<()> {
    let cart = match args.text("cart_sc_id") {
        Some(id) => Cart::load(ctx.tx, &ctx.find(object::CART, id, "parked cart")?)?,
        None => Cart::current(ctx.tx)?,
    };
    cart.refuse_if_part_paid("voiding it")?;
    let items: Vec<_> = cart
        .lines
        .iter()
        .map(|line| json!([line.code, line.signed_quantity()]))
        .collect();
    ctx.journal(
        "void",
        json!({"total": cart.totals(ctx.shop)?.total, "items": items}),
        &[],
    )?;
    ctx.session.go_home();
    cart.discard(ctx)
}
