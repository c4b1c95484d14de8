//! The drops of a completed sale: the order, its lines, payments, fulfillments and vouchers.

use rust_decimal::Decimal;
use tillwright_pricing::saturating_sum;
use tillwright_refusal::Result;
use tillwright_store::fields::{Common, Order, OrderItem, Payment, Shipment, Voucher};
use tillwright_store::{Record, object};
use tillwright_template::Data;
use tillwright_trading::sale::returns;
use tillwright_trading::{Goods, Sale, customers, fulfillments, orders, tenders, vouchers};

use super::{Attribute, Held, field, held, list, parent, taxes};
use crate::Scene;

pub(super) fn order(scene: &Scene, own: &Held, name: &str) -> Attribute {
    let (db, order) = (scene.db, &own.record);
    let cashier = || db.follow(order, Order::ASSISTED_BY_USER_ID);
    Ok(Some(match name {
        "name" | "reference" | "order_number" => orders::receipt_number(order).into(),
        "ordered_at" => field(order, Order::SUBMITTED_DATE),
        "order_type" => field(order, Order::POS_ORDER_TYPE),
        "additional_payment_path" => field(order, Order::PAYMENT_LINK),
        "currency_code" => order
            .get(Order::CURRENCY)
            .unwrap_or(scene.shop.currency.code())
            .into(),
        "contact" => customers::buyer(db, scene.shop, order)?.map(held).into(),
        "account" => parent(scene, order, Order::ACCOUNT_ID)?,
        "assisted_by" => cashier()?.map(held).into(),
        "assisted_by_name" => cashier()?.as_ref().map(Record::name).into(),
        "store" => held(scene.shop.store.clone()),
        "outlet" => held(scene.shop.outlet.clone()),
        "fulfillments" => list(db.referring(order, Shipment::ORDER_ID)?),
        _ => {
            return amounts(
                scene,
                own.derive(|| Sale::load(db, scene.shop, order.clone()))?,
                name,
            );
        }
    }))
}

fn amounts(scene: &Scene, sale: &Sale, name: &str) -> Attribute {
    let charged = &sale.charged;
    let adjustments = || {
        sale.items
            .iter()
            .filter(|item| orders::adjustment(item).is_some())
    };
    let goods = || {
        sale.items
            .iter()
            .filter(|item| orders::adjustment(item).is_none())
    };
    let sum = |amounts: &mut dyn Iterator<Item = Decimal>| Data::from(saturating_sum(amounts));
    Ok(Some(match name {
        "items" => list(goods().cloned()),
        "adjustment_items" => list(adjustments().cloned()),
        "item_count" => sum(&mut goods().map(|item| {
            item.get(OrderItem::UNIT)
                .map_or(item.value(OrderItem::QUANTITY).abs(), |_| Decimal::ONE)
        })),
        "payments" => list(sale.payments.iter().cloned()),
        "sub_total" => charged.subtotal.into(),
        "sub_total_excl_tax" => (charged.total - charged.tax).into(),
        "total" => (charged.total + sale.rounding).into(),
        "total_tax" => charged.tax.into(),
        "total_discount" | "transaction_discount" => charged.discount.into(),
        "total_shipping" => sum(&mut adjustments().map(|item| item.value(OrderItem::TOTAL_PRICE))),
        "total_deposit" => sum(&mut goods().map(|item| item.value(Common::DEPOSIT_AMOUNT))),
        "total_paid" => sale.paid().into(),
        "total_payable" | "amount_due_now" => sale.balance().into(),
        "rounding" => sale.rounding.into(),
        "change_given" => sum(&mut sale
            .payments
            .iter()
            .map(|payment| payment.value(Payment::CHANGE_GIVEN))),
        "deposit_owing?" => (sale.balance() > Decimal::ZERO).into(),
        "has_pos_discount?" => (!charged.discount.is_zero()).into(),
        "refund?" => (charged.total < Decimal::ZERO).into(),
        "tax_inclusive?" => {
            (!charged.tax.is_zero() && charged.subtotal - charged.discount == charged.total).into()
        }
        "taxes" => taxes(&charged.taxes),
        "vouchers" => list(issued_vouchers(scene, sale)?),
        "original_order" => {
            let original = goods().find_map(|item| item.get(OrderItem::LINKED_ORDER_ITEM_ID));
            let original = scene.db.get_optional(object::ORDER_ITEM, original)?;
            original.map_or(Ok(Data::Nil), |item| {
                parent(scene, &item, OrderItem::ORDER_ID)
            })?
        }
        "refund_orders" => list(refund_orders(scene, sale)?),
        _ => {
            let currency = scene.shop.currency;
            let lines = (sale.items.iter()).map(|item| orders::charged(item, currency));
            return super::totals::attribute(lines, currency, name);
        }
    }))
}

fn issued_vouchers(scene: &Scene, sale: &Sale) -> Result<Vec<Record>> {
    let mut issued = Vec::new();
    for item in &sale.items {
        issued.extend(scene.db.referring(item, Voucher::ORDER_ITEM_ID)?);
    }
    for payment in &sale.payments {
        issued.extend(scene.db.follow(payment, Payment::ISSUED_VOUCHER_ID)?);
    }
    Ok(issued)
}

fn refund_orders(scene: &Scene, sale: &Sale) -> Result<Vec<Record>> {
    let mut orders = Vec::new();
    for item in &sale.items {
        for refund in orders::refunds_of(scene.db, item)? {
            let order = scene.db.follow(&refund, OrderItem::ORDER_ID)?;
            orders.extend(order.filter(|order| !orders.contains(order)));
        }
    }
    Ok(orders)
}

pub(super) fn item(scene: &Scene, item: &Record, name: &str) -> Attribute {
    let currency = scene.shop.currency;
    let charged = || orders::charged(item, currency);
    let each = |amount: Decimal| {
        Data::from(
            amount
                .checked_div(item.value(OrderItem::QUANTITY))
                .map(|each| currency.round(each)),
        )
    };
    Ok(Some(match name {
        "name" => Goods::of(scene.db, item)?.name.into(),
        "product_code" => Goods::of(scene.db, item)?.code.into(),
        "unit" => Goods::of(scene.db, item)?.unit.into(),
        "unit_price" => Goods::of(scene.db, item)?.unit_price.into(),
        "pricing" => {
            let price = Goods::of(scene.db, item)?.unit_price;
            let original = item.get(OrderItem::LIST_PRICE).unwrap_or(price);
            Data::map([
                ("price", price.into()),
                ("original_price", original.into()),
                ("sale_price", (price < original).then_some(price).into()),
                ("on_sale?", (price < original).into()),
                (
                    "tax_inclusive?",
                    item.value(OrderItem::TAX_INCLUSIVE).into(),
                ),
            ])
        }
        "deposit_payment_mode" => match item.get(Common::DEPOSIT_AMOUNT) {
            None => "all".into(),
            Some(deposit) if deposit.is_zero() => "none".into(),
            Some(_) => "specify_amount".into(),
        },
        "has_pos_discount?" => (!charged().discount.is_zero()).into(),
        "product" => parent(scene, item, OrderItem::PRODUCT_ID)?,
        "order" => parent(scene, item, OrderItem::ORDER_ID)?,
        "unit_price_incl_tax" => each(charged().total),
        "unit_price_excl_tax" => each(charged().total.saturating_sub(charged().tax)),
        "sub_total" => charged().subtotal.into(),
        "total_discount" => charged().discount.into(),
        "total" => charged().subtotal.saturating_sub(charged().discount).into(),
        "total_payable" => charged().total.into(),
        "amount_paid" => item
            .get(Common::DEPOSIT_AMOUNT)
            .unwrap_or(charged().total)
            .into(),
        "taxes" => taxes(&charged().taxes),
        "serial_numbers" => {
            let serials = fulfillments::serial_numbers(scene.db, item)?.join(", ");
            (!serials.is_empty()).then_some(serials).into()
        }
        "unnumbered_units" => fulfillments::unnumbered_units(scene.db, item)?.into(),
        "rental_days" => field(item, OrderItem::SUBSCRIPTION_TERM_COUNT),
        "reserved_product?" => orders::adjustment(item).is_some().into(),
        "awaited?" => fulfillments::is_awaited(scene.db, item)?.into(),
        "returnable_quantity" => {
            returns::remaining(scene.db, scene.shop, item, &scene.cart()?.cart.lines)?.into()
        }
        _ => return Ok(None),
    }))
}

pub(super) fn payment(scene: &Scene, payment: &Record, name: &str) -> Attribute {
    let method = payment.value(Payment::METHOD);
    Ok(Some(match name {
        "payment_method" => method.into(),
        "description" => tenders::label(scene.shop, method).into(),
        "gateway_receipt" => field(payment, Payment::RESPONSE),
        "currency_code" => scene.shop.currency.code().into(),
        "order" => parent(scene, payment, Payment::ORDER_ID)?,
        _ => return Ok(None),
    }))
}

pub(super) fn fulfillment(scene: &Scene, shipment: &Record, name: &str) -> Attribute {
    Ok(Some(match name {
        "status" => field(shipment, Shipment::STATE),
        "open?" => fulfillments::is_open(shipment).into(),
        "label" => {
            fulfillments::label(scene.shop, shipment.value(Shipment::FULFILLMENT_TYPE)).into()
        }
        "order" => parent(scene, shipment, Shipment::ORDER_ID)?,
        "fulfillment_items" => {
            let order = scene.db.follow(shipment, Shipment::ORDER_ID)?;
            let items = order.map_or(Ok(Vec::new()), |order| {
                scene.db.referring(&order, OrderItem::ORDER_ID)
            })?;
            list(items.into_iter().filter(|item| {
                item.refers_to(OrderItem::SHIPMENT_ID, shipment)
                    && orders::adjustment(item).is_none()
            }))
        }
        _ => return Ok(None),
    }))
}

pub(super) fn voucher(scene: &Scene, voucher: &Record, name: &str) -> Attribute {
    Ok(Some(match name {
        "balance" => vouchers::balance(scene.db, voucher).ok().into(),
        "status" => vouchers::status(scene.db, scene.shop, voucher, scene.now)?.into(),
        _ => return Ok(None),
    }))
}
