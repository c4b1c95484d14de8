//! What of a sale can still come back, and what it is worth.

use rust_decimal::Decimal;
use tillwright_pricing::{Charged, Currency, MAX_AMOUNT, Portion, Returnable, excerpt};
use tillwright_refusal::{Result, refusal, refuse};
use tillwright_store::fields::{OrderItem, Voucher};
use tillwright_store::{Db, Record, object};

use crate::cart::Refund;
use crate::orders::{quantity_returned, refunds_of};
use crate::{
    Cart, Clerk, Line, Quote, Role, Sale, Shop, customers, fulfillments, orders, serials, vouchers,
};

/// All that has come back of `item`, in completed sales and in `in_cart`.
fn returned(db: &Db, item: &Record, in_cart: &[Line], currency: Currency) -> Result<Returnable> {
    let mut quantity = Decimal::ZERO;
    let mut charges = Vec::new();
    for line in refunds_of(db, item)? {
        quantity = quantity.saturating_add(line.value(OrderItem::QUANTITY).abs());
        charges.push(orders::charged(&line, currency));
    }
    for line in in_cart {
        if let Some(refund) = line
            .refund()
            .filter(|refund| refund.order_item == item.sc_id)
        {
            quantity = quantity.saturating_add(line.quantity);
            charges.push(refund.charged.clone());
        }
    }
    Ok(Returnable {
        quantity,
        charged: Charged::sum(&charges, currency)?.negated(),
    })
}

/// How many of `item` can be returned beyond those in `in_cart`.
pub fn remaining(db: &Db, shop: &Shop, item: &Record, in_cart: &[Line]) -> Result<Decimal> {
    let shipment = db.follow(item, OrderItem::SHIPMENT_ID)?;
    let can_come_back = match orders::adjustment(item) {
        None => !shipment.as_ref().is_some_and(fulfillments::is_open),
        // A delivery's charge, once the delivery is called off.
        Some(_) => shipment.as_ref().is_some_and(fulfillments::is_cancelled),
    };
    if !can_come_back {
        return Ok(Decimal::ZERO);
    }
    let before = quantity_returned(db, item)?;
    let mut left = item.value(OrderItem::QUANTITY).saturating_sub(before);
    if orders::is_voucher(db, item)? {
        left = left.min(vouchers::untouched(db, item)?.len().into());
    }
    let pending = returned(db, item, in_cart, shop.currency)?.quantity - before;
    Ok(left.saturating_sub(pending).max(Decimal::ZERO).normalize())
}

/// The serial numbers of `item` that can be returned beyond those in `in_cart`.
pub fn remaining_serials(db: &Db, item: &Record, in_cart: &[Line]) -> Result<Vec<String>> {
    let mut out = serials::still_out(db, item)?;
    for line in in_cart {
        if line
            .refund()
            .is_some_and(|refund| refund.order_item == item.sc_id)
        {
            out.retain(|serial| !serials::is_listed(serial, &line.serial_numbers));
        }
    }
    if !out.is_empty() && orders::is_voucher(db, item)? {
        let untouched = vouchers::untouched(db, item)?;
        out.retain(|card| {
            untouched
                .iter()
                .any(|voucher| voucher.value(Voucher::CODE) == card)
        });
    }
    Ok(out)
}

/// What `quantity` more of `item` gives back, as negative amounts.
pub fn worth(
    db: &Db,
    shop: &Shop,
    item: &Record,
    in_cart: &[Line],
    quantity: Decimal,
    portion: Portion,
) -> Result<Charged> {
    let sold = Returnable {
        quantity: item.value(OrderItem::QUANTITY),
        charged: orders::charged(item, shop.currency),
    };
    let already = returned(db, item, in_cart, shop.currency)?;
    Ok(tillwright_pricing::refund(
        &sold,
        &already,
        quantity,
        portion,
        shop.currency,
    )?)
}

/// Reads `50%` or an amount. Nothing means all that was paid.
pub fn read_portion(shop: &Shop, text: &str) -> Result<Portion> {
    Ok(match text.strip_suffix('%') {
        Some(percent) => Portion::Percent(shop.read_number(percent.trim())?),
        None if text.is_empty() => Portion::Full,
        None => Portion::Amount(shop.read_amount(text)?),
    })
}

/// Works out each refund line from the sales as they stand now, and refuses one that is stale.
pub(crate) fn reprice(db: &Db, shop: &Shop, cart: &mut Cart) -> Result<()> {
    for place in 0..cart.lines.len() {
        let (earlier, rest) = cart.lines.split_at_mut(place);
        let Line {
            role: Role::Refund(refund),
            quantity,
            name,
            serial_numbers,
            ..
        } = &mut rest[0]
        else {
            continue;
        };
        let gone = || {
            refusal!(
                NotReturnable,
                "The sale of %{name} is no longer on this till."
            )
        };
        let item = db
            .get(object::ORDER_ITEM, &refund.order_item)?
            .ok_or_else(gone)?;
        let left = remaining(db, shop, &item, earlier)?;
        if *quantity > left {
            refuse!(
                NotReturnable,
                "Only %{count} of %{name} can still be returned.",
                count = left
            );
        }
        let out = remaining_serials(db, &item, earlier)?;
        refuse_unless_out(serial_numbers, &out)?;
        let spent_here = (cart.payments.iter()).filter_map(|payment| payment.voucher.as_ref());
        for id in spent_here {
            let voucher = db.get(object::VOUCHER, id)?;
            if voucher.is_some_and(|voucher| voucher.refers_to(Voucher::ORDER_ITEM_ID, &item)) {
                refuse!(
                    NotReturnable,
                    "%{name} has paid towards this sale. Take that payment back first."
                );
            }
        }
        refund.charged = worth(db, shop, &item, earlier, *quantity, refund.portion)?;
    }
    cart.write_off(db, shop)
}

/// A cart can wait a long time between taking a refund or a balance and being paid.
pub(crate) fn refuse_stale_sales(clerk: &Clerk, cart: &Cart) -> Result<()> {
    let refunds = cart.lines.iter().filter_map(Line::refund);
    let ids = refunds.map(|refund| refund.order.as_str());
    for id in ids.chain(cart.balance_of()) {
        if let Some(order) = clerk.tx.get(object::ORDER, id)? {
            orders::refuse_unless_sure(clerk.tx, clerk.shop, &order, clerk.now)?;
        }
    }
    Ok(())
}

pub fn refuse_unless_out(named: &[String], out: &[String]) -> Result<()> {
    match named.iter().find(|serial| !serials::is_listed(serial, out)) {
        Some(serial) => refuse!(
            NotReturnable,
            "Serial number %{serial} is not out on that sale.",
            serial = excerpt(serial)
        ),
        None => Ok(()),
    }
}

/// What is to come back of one order line.
pub struct Wanted<'a> {
    pub item: &'a Record,
    /// By default as many as are named, or with none named all that remain.
    pub quantity: Option<Decimal>,
    pub portion: Portion,
    pub serial_numbers: Vec<String>,
}

/// The units that come back. They need no naming where all that are out do.
fn units(
    name: &str,
    named: &[String],
    mut out: Vec<String>,
    [quantity, left]: [Decimal; 2],
) -> Result<Vec<String>> {
    refuse_unless_out(named, &out)?;
    let (quantity, numbered) = (quantity.ceil(), Decimal::from(out.len()));
    if named.is_empty() && quantity >= left && numbered <= quantity {
        return Ok(out);
    }
    out.retain(|serial| serials::is_listed(serial, named));
    let unnumbered = (left.ceil() - numbered).max(Decimal::ZERO);
    match Decimal::from(out.len()) {
        count if count > quantity => {
            refuse!(InvalidParam, "%{name} has more serial numbers than units.")
        }
        count if count + unnumbered < quantity.min(left) => refuse!(
            SerialNumbersNeeded,
            "Say which %{name} is coming back, by its serial number."
        ),
        _ => Ok(out),
    }
}

/// Puts a refund line in the cart for each that is wanted, and returns their ids.
/// The sale must have arrived whole, which only the sync can tell.
pub fn add_to_cart(
    clerk: &mut Clerk,
    sale: &Sale,
    wanted: Vec<Wanted>,
    restock: bool,
) -> Result<Vec<String>> {
    let mut cart = Cart::current(clerk.tx)?;
    let first_new = cart.lines.len();
    for Wanted {
        item,
        quantity,
        portion,
        serial_numbers,
    } in wanted
    {
        let left = remaining(clerk.tx, clerk.shop, item, &cart.lines)?;
        let named = (!serial_numbers.is_empty()).then(|| serial_numbers.len().into());
        let quantity = quantity.or(named).unwrap_or(left);
        if left.is_zero() || quantity.is_zero() {
            continue;
        }

        let (order, order_item) = (sale.order.sc_id.clone(), item.sc_id.clone());
        let refund = Refund {
            order,
            order_item,
            portion,
            charged: Charged::default(),
            restock,
            of_charge: orders::adjustment(item).is_some(),
        };
        let mut line = refund_line(clerk, item, quantity, refund)?;
        let out = remaining_serials(clerk.tx, item, &cart.lines)?;
        line.serial_numbers = units(&line.name, &serial_numbers, out, [quantity, left])?;
        cart.lines.push(line);
    }
    if cart.lines.len() == first_new {
        refuse!(
            NotReturnable,
            "Nothing there can be returned: it has come back already, or has not been handed over."
        );
    }
    reprice(clerk.tx, clerk.shop, &mut cart)?;
    let added: Vec<_> = cart.lines[first_new..]
        .iter()
        .map(|line| line.sc_id.clone())
        .collect();

    let buyer = customers::buyer(clerk.tx, clerk.shop, &sale.order)?;
    let contact = cart.contact.clone().or(buyer.map(|buyer| buyer.sc_id));
    cart.change_contact(clerk, contact).map(|()| added)
}

fn refund_line(clerk: &Clerk, item: &Record, quantity: Decimal, refund: Refund) -> Result<Line> {
    let sold = orders::Goods::of(clerk.tx, item)?;
    // Another till's line can hold any number.
    let bounded = |price: Decimal| price.clamp(-MAX_AMOUNT, MAX_AMOUNT);
    let quote = Quote {
        entry: item.get(OrderItem::PRICE_BOOK_ENTRY_ID).map(str::to_owned),
        original_price: bounded(item.value(OrderItem::LIST_PRICE)),
        tax_inclusive: item.value(OrderItem::TAX_INCLUSIVE),
        ..Quote::default()
    };
    let mut line = Line {
        sc_id: clerk.new_id(),
        role: Role::Refund(refund),
        product: item.get(OrderItem::PRODUCT_ID).map(str::to_owned),
        code: sold.code,
        name: sold.name,
        unit: sold.unit,
        unit_price: bounded(sold.unit_price),
        is_voucher: orders::is_voucher(clerk.tx, item)?,
        pack_weight: item.get(OrderItem::PACK_WEIGHT),
        quote,
        ..Line::default()
    };
    line.set_quantity(quantity)?;
    Ok(line)
}
