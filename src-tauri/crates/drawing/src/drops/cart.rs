//! The cart and cart item drops.

use std::sync::Arc;

use rust_decimal::Decimal;
use tillwright_pricing::{Deposit, Discount};
use tillwright_refusal::Result;
use tillwright_store::fields::{CartItem, Contact};
use tillwright_store::{Record, object};
use tillwright_template::{Data, Entity};
use tillwright_trading::{
    Address, Cart, Fulfillment, PartPayment, PricedCart, Role, customers, fulfillments, tenders,
};

use super::{Attribute, held, product, record, taxes};
use crate::Scene;

struct Item(Arc<PricedCart>, usize);

pub(crate) fn of_cart(priced: Arc<PricedCart>) -> Data {
    let id = priced.cart.sc_id.clone().unwrap_or_default();
    Entity {
        kind: "Cart",
        object: object::CART.into(),
        id,
        payload: Arc::new(priced),
    }
    .into()
}

fn of_item(priced: &Arc<PricedCart>, place: usize) -> Data {
    let (id, payload) = (
        priced.cart.lines[place].sc_id.clone(),
        Arc::new(Item(priced.clone(), place)),
    );
    Entity {
        kind: "CartItem",
        object: object::CART_ITEM.into(),
        id,
        payload,
    }
    .into()
}

pub(super) fn of_item_record(scene: &Scene, item: &Record) -> Result<Data> {
    let priced = match scene.db.follow(item, CartItem::CART_ID)? {
        Some(cart) if Some(&cart.sc_id) != scene.cart()?.cart.sc_id.as_ref() => {
            Arc::new(Cart::load(scene.db, &cart)?.priced(scene.shop)?)
        }
        _ => scene.cart()?.clone(),
    };
    let place = priced
        .cart
        .lines
        .iter()
        .position(|line| line.sc_id == item.sc_id);
    Ok(place.map_or_else(|| held(item.clone()), |place| of_item(&priced, place)))
}

pub(super) fn attribute(scene: &Scene, entity: &Entity, name: &str) -> Attribute {
    if ["id", "sc_id"].contains(&name) {
        return Ok(Some(entity.id.as_str().into()));
    }
    let own = match (entity.payload.downcast_ref(), entity.payload.downcast_ref()) {
        (Some(priced), _) => cart(scene, priced, name)?,
        (_, Some(Item(priced, place))) => item(scene, priced, *place, name)?,
        _ => None,
    };
    if own.is_some() {
        return Ok(own);
    }
    record::behind(scene, entity)?
        .map(|stored| record::attribute(scene, entity.kind, &stored, name))
        .transpose()
}

pub(super) fn cart(scene: &Scene, priced: &Arc<PricedCart>, name: &str) -> Attribute {
    let PricedCart { cart, totals, due } = &**priced;
    let items = |wanted: fn(&Role) -> bool| {
        let places = (0..cart.lines.len()).filter(|place| wanted(&cart.lines[*place].role));
        Data::List(places.map(|place| of_item(priced, place)).collect())
    };
    Ok(Some(match (name, cart.discount) {
        ("items", _) => items(|_| true),
        ("adjustment_items", _) => items(|role| *role == Role::Shipping),
        ("item_count", _) => {
            let goods = cart.lines.iter().filter(|line| line.product.is_some());
            goods
                .map(|line| {
                    if line.unit.is_some() {
                        Decimal::ONE
                    } else {
                        line.quantity
                    }
                })
                .sum::<Decimal>()
                .into()
        }
        ("sub_total" | "subtotal", _) => totals.subtotal.into(),
        ("total", _) => totals.total.into(),
        ("total_tax" | "tax", _) => totals.tax.into(),
        ("total_discount" | "discount", _) => totals.discount.into(),
        ("total_paid", _) => cart.paid().into(),
        ("total_payable" | "due", _) => (*due).into(),
        ("total_deposit", _) => if totals.pay_now < totals.total {
            totals.pay_now
        } else {
            Decimal::ZERO
        }
        .into(),
        ("total_later", _) => (totals.total - totals.pay_now).into(),
        ("total_written_off", _) => cart.written_off.values().sum::<Decimal>().into(),
        ("shipping_cost", _) => {
            let charges = priced
                .lines()
                .filter(|(line, _)| line.role == Role::Shipping);
            charges
                .map(|(_, priced)| priced.charged.total)
                .sum::<Decimal>()
                .into()
        }
        ("shipping_address", _) => shipping_address(scene, cart)?,
        ("taxes", _) => taxes(&totals.taxes),
        ("tax_inclusive?", _) => {
            (!totals.tax.is_zero() && totals.subtotal - totals.discount == totals.total).into()
        }
        ("contact", _) => customers::contact(scene.db, cart.contact.as_deref())?
            .map(held)
            .into(),
        ("account", _) => customers::account_of(scene.db, cart.contact.as_deref())?
            .map(held)
            .into(),
        ("in_use_by_register", _) if cart.sc_id == scene.cart()?.cart.sc_id => {
            held(scene.shop.register.clone())
        }
        ("payments", _) => Data::List(
            cart.payments
                .iter()
                .map(|payment| part_payment(scene, payment))
                .collect(),
        ),
        ("fulfillments", _) => Data::List(
            cart.fulfillments
                .iter()
                .map(|plan| fulfillment(scene, plan))
                .collect(),
        ),
        ("note", _) => cart.note.as_deref().into(),
        ("has_pos_discount?", discount) => discount.is_some().into(),
        ("discount_mode", Some(Discount::Amount(_))) => "amount".into(),
        ("discount_mode", Some(Discount::Percent(_))) => "percentage".into(),
        ("discount_amount", Some(Discount::Amount(size)))
        | ("discount_percentage", Some(Discount::Percent(size))) => size.into(),
        _ => {
            let lines = totals.lines.iter().map(|line| line.charged.clone());
            return super::totals::attribute(lines, scene.shop.currency, name);
        }
    }))
}

fn part_payment(scene: &Scene, payment: &PartPayment) -> Data {
    Data::map([
        ("id", payment.sc_id.as_str().into()),
        ("payment_method", payment.method.as_str().into()),
        (
            "description",
            tenders::label(scene.shop, &payment.method).into(),
        ),
        ("amount", payment.tender.amount.into()),
        ("transaction_number", payment.reference.as_deref().into()),
    ])
}

fn fulfillment(scene: &Scene, plan: &Fulfillment) -> Data {
    Data::map([
        ("id", plan.sc_id.as_str().into()),
        ("fulfillment_type", plan.kind.as_str().into()),
        ("label", fulfillments::label(scene.shop, &plan.kind).into()),
        ("recipient", plan.recipient.as_deref().into()),
        ("address", plan.address.on_one_line().into()),
        ("needs_confirming?", plan.needs_confirming.into()),
    ])
}

fn item(scene: &Scene, priced: &PricedCart, place: usize, name: &str) -> Attribute {
    let (line, priced_line) = (&priced.cart.lines[place], &priced.totals.lines[place]);
    let charged = &priced_line.charged;
    Ok(Some(match name {
        "name" => line.name.as_str().into(),
        "product_code" => line.code.as_str().into(),
        "product" => line.product_record(scene.db)?.map(held).into(),
        "pricing" => product::pricing(scene, &line.quote, line.quote.price)?,
        "quantity" => line.signed_quantity().into(),
        "unit" => line.unit.as_deref().into(),
        "unit_price" => line.unit_price.into(),
        "unit_discount" => line.unit_discount.into(),
        "sub_total" => charged.subtotal.into(),
        "total_discount" => charged.discount.into(),
        "total" => (charged.subtotal - charged.discount).into(),
        "total_payable" => charged.total.into(),
        "total_deposit" => priced_line.pay_now.into(),
        "deposit_amount" => scene
            .shop
            .currency
            .round(priced_line.pay_now / line.quantity)
            .into(),
        "deposit_payment_mode" => match line.deposit {
            Deposit::All => "all".into(),
            Deposit::None => "none".into(),
            Deposit::Percent(_) => "specify_percentage".into(),
            Deposit::PerUnit(_) | Deposit::Line(_) => "specify_amount".into(),
        },
        "taxes" => taxes(&charged.taxes),
        "has_pos_discount?" => (!charged.discount.is_zero()).into(),
        "price_locked?" => line.price_locked.into(),
        "pending?" => line.pending.into(),
        "goods?" => (line.role == Role::Sale).into(),
        "refund?" => line.refund().is_some().into(),
        "restock?" => line.refund().is_some_and(|refund| refund.restock).into(),
        "serial_numbers" => line.serial_numbers.clone().into(),
        "rental_days" => line
            .rental
            .as_ref()
            .map(|rental| i64::from(rental.days))
            .into(),
        "fulfillment" => {
            let mut plans = priced.cart.fulfillments.iter();
            plans
                .find(|plan| Some(&plan.sc_id) == line.fulfillment.as_ref())
                .map(|plan| fulfillment(scene, plan))
                .into()
        }
        _ => return Ok(None),
    }))
}

/// The delivery's address, or else the customer's. Only a customer's own has coordinates.
fn shipping_address(scene: &Scene, cart: &Cart) -> Result<Data> {
    let contact = customers::contact(scene.db, cart.contact.as_deref())?;
    let own = contact.as_ref().map(Address::of_contact);
    let mut planned = cart.fulfillments.iter().map(|plan| &plan.address);
    let Some(address) = (planned.find(|address| address.street.is_some())).or(own.as_ref()) else {
        return Ok(Data::Nil);
    };
    let located = contact.filter(|_| Some(address) == own.as_ref());
    let coordinate = |field| located.as_ref().and_then(|contact| contact.get(field));
    Ok(Data::map([
        ("street", address.street.as_deref().into()),
        ("city", address.city.as_deref().into()),
        ("state", address.state.as_deref().into()),
        ("postal_code", address.postal_code.as_deref().into()),
        ("country", address.country.as_deref().into()),
        ("latitude", coordinate(Contact::MAILING_LATITUDE).into()),
        ("longitude", coordinate(Contact::MAILING_LONGITUDE).into()),
    ]))
}
