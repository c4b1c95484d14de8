//! Whether sales reach the org at the totals of their receipts, and stay so once activated.

use rust_decimal::{Decimal, dec};
use serde_json::json;
use tillwright_store::fields::{
    Common, FulfillmentItem, Order, OrderItem, Outlet, Payment, PaymentItem, Shipment,
};
use tillwright_store::{Record, object};
use tillwright_trading::catalogue;

use super::bench::{Bench, MARK, Miss, Rung, Seen, expect, sfid};

fn sum(records: &[Record], field: &str) -> Decimal {
    tillwright_pricing::saturating_sum(records.iter().map(|record| record.amount(field)))
}

/// Completes the cart and activates its order, which must keep the receipt's total and tax.
fn arrives_exactly(bench: &mut Bench) -> Seen<(Rung, Record)> {
    let (rung, order) = bench.complete()?;
    let step = order.value(Order::CHECKOUT_STEP);
    expect(step == "pos-complete", || {
        format!("The checkout step is “{step}”")
    })?;
    bench.activate(&order)?;
    bench.pause();
    let order = bench.again(&order)?;
    let lines = bench
        .org
        .find(object::ORDER_ITEM, OrderItem::ORDER_ID, sfid(&order))?;
    let payments = bench
        .org
        .find(object::PAYMENT, Payment::ORDER_ID, sfid(&order))?;
    for (what, in_org, printed) in [
        (
            "total",
            order.value(Order::TOTAL_AMOUNT),
            rung.amount("total"),
        ),
        (
            "lines' tax",
            sum(&lines, OrderItem::TAX_AMOUNT),
            rung.amount("tax"),
        ),
        (
            "payment",
            sum(&payments, Payment::AMOUNT),
            rung.amount("total"),
        ),
    ] {
        expect(in_org == printed, || {
            format!("The order's {what} is {in_org}, and the receipt's {printed}")
        })?;
    }
    Ok((rung, order))
}

fn described((rung, order): (Rung, Record)) -> String {
    let (number, total, tax) = (
        order.value(Order::ORDER_NUMBER),
        rung.text("total"),
        rung.text("tax"),
    );
    format!("Order {number} keeps its total of {total} and its tax of {tax} once activated")
}

pub(super) fn taxed(bench: &mut Bench) -> Seen {
    let product = bench.goods("taxed product", |_, _, _, quote| {
        Ok(!quote.rates.is_empty())
    })?;
    bench.add(&product, Decimal::ONE)?;
    let (rung, order) = arrives_exactly(bench)?;
    expect(!order.value(Order::SEND_CONFIRMATION), || {
        "Send Confirmation is ticked, so the customer would get the web shop's emails".into()
    })?;
    Ok(described((rung, order)))
}

pub(super) fn odd_total(bench: &mut Bench) -> Seen {
    let product = bench.goods("product that takes a discount", |_, _, _, quote| {
        Ok(quote.reducible && quote.minimum_price < quote.price)
    })?;
    bench.add(&product, dec!(3))?;
    let least = least_amount(bench)?;
    bench.run(
        "cart:discount",
        json!({"discount_type": "amount", "discount_amount": least}),
    )?;
    arrives_exactly(bench).map(described)
}

fn least_amount(bench: &Bench) -> Seen<Decimal> {
    bench.read(|_, shop| Ok(Decimal::new(1, shop.currency.places())))
}

pub(super) fn weighed(bench: &mut Bench) -> Seen {
    let product = bench.product("product by weight", |_, _, product, _| {
        Ok(catalogue::weight_unit(product).is_some())
    })?;
    bench.add(&product, dec!(0.575))?;
    arrives_exactly(bench).map(described)
}

pub(super) fn refund(bench: &mut Bench) -> Seen {
    bench.add(&bench.any_goods()?, Decimal::ONE)?;
    let (rung, order) = bench.complete()?;
    bench.activate(&order)?;
    let sold = bench.only(object::ORDER_ITEM, OrderItem::ORDER_ID, sfid(&order))?;
    bench.run(
        "order:return",
        json!({"order_sc_id": rung.text("order_sc_id")}),
    )?;
    arrives_exactly(bench)?;
    let line = bench.only(
        object::ORDER_ITEM,
        OrderItem::LINKED_ORDER_ITEM_ID,
        sfid(&sold),
    )?;
    Ok(if line.value(OrderItem::QUANTITY) < Decimal::ZERO {
        "A second order has a negative line, linked to the first".into()
    } else {
        "It arrived linked, at a negative price, since the org takes no negative quantities".into()
    })
}

pub(super) fn lay_by(bench: &mut Bench) -> Seen {
    let product = bench.any_goods()?;
    bench.add(&product, Decimal::ONE)?;
    bench.run(
        "cart:deposit:set",
        json!({"pay_now": "51%", "hold": true, "recipient": MARK}),
    )?;
    let (deposit, order) = bench.complete()?;
    bench.activate(&order)?;
    bench.run(
        "order:pay_balance",
        json!({"order_sc_id": deposit.text("order_sc_id")}),
    )?;
    let rounding = bench
        .run("payment:add", json!({"method": "cash"}))?
        .amount("rounding");
    bench.send()?;
    let total = bench.again(&order)?.value(Order::TOTAL_AMOUNT);
    let payments = bench
        .org
        .find(object::PAYMENT, Payment::ORDER_ID, sfid(&order))?;
    let (count, paid) = (payments.len(), sum(&payments, Payment::AMOUNT));
    expect((count, paid) == (2, total), || {
        format!("The order of {total} has {count} payments of {paid} in all")
    })?;
    Ok(format!(
        "Two payments settle the activated order, with cash rounding of {rounding}"
    ))
}

pub(super) fn delivery(bench: &mut Bench) -> Seen {
    let outlet = bench.read(|_, shop| Ok(shop.outlet.clone()))?;
    bench.add(&bench.any_goods()?, Decimal::ONE)?;
    let plan = json!({
        "type": "delivery", "recipient": MARK, "street": MARK, "shipping_price": 0,
        "city": outlet.get(Outlet::CITY), "state": outlet.get(Outlet::STATE),
        "postal_code": outlet.get(Outlet::ZIP_CODE),
    });
    if let Err(Miss::Wrong(refusal)) = bench.run("cart:fulfillment:set", plan) {
        return Err(Miss::Lacks(refusal));
    }
    let (_, order) = bench.complete()?;
    let shipment = bench.only(object::SHIPMENT, Shipment::ORDER_ID, sfid(&order))?;
    bench.only(
        object::FULFILLMENT_ITEM,
        FulfillmentItem::SHIPMENT_ID,
        sfid(&shipment),
    )?;
    let payment = bench.only(object::PAYMENT, Payment::ORDER_ID, sfid(&order))?;
    let items = bench.org.find(
        object::PAYMENT_ITEM,
        PaymentItem::PAYMENT_ID,
        sfid(&payment),
    )?;
    let (paid, itemised) = (
        payment.value(Payment::AMOUNT),
        sum(&items, PaymentItem::AMOUNT),
    );
    expect(paid == itemised, || {
        format!("A payment of {paid} has items of {itemised}")
    })?;
    expect(shipment.get(Shipment::SHIPPING_STREET).is_some(), || {
        "The address is only on the order and in the shipment's notes. Name the shipment's own fields under `rename`".into()
    })?;
    Ok("Its shipment has the address and its item, and its payment has items".into())
}

/// As after a lost reply whose sale did arrive.
pub(super) fn sent_twice(bench: &mut Bench) -> Seen {
    bench.add(&bench.any_goods()?, Decimal::ONE)?;
    let rung = bench.pay(json!({"method": "card"}))?;
    let rows = bench.till.store().read(|db| db.outbox(0, u32::MAX))?;
    bench.send()?;
    (bench.till.store()).write(|tx| rows.iter().try_for_each(|row| tx.requeue(row)))?;
    bench.send()?;
    let order = bench.only(object::ORDER, Common::SC_ID, rung.text("order_sc_id"))?;
    bench.only(object::PAYMENT, Payment::ORDER_ID, sfid(&order))?;
    Ok("The org has one order and one payment".into())
}
