//! The contact, account and staff drops.

use tillwright_refusal::Result;
use tillwright_store::fields::{Contact, Order};
use tillwright_store::{Direction, Record, Select, object};
use tillwright_trading::{Staff, credit, customers};

use super::{Attribute, field, list, parent};
use crate::Scene;

/// How many of a customer's latest orders their drop lists.
const HISTORY: usize = 100;

fn latest_orders(scene: &Scene, field: &str, customer: &Record) -> Result<Vec<Record>> {
    let orders = Select::from(object::ORDER).referring_to(field, customer);
    Ok(scene.db.page(
        &orders.order_by(Order::SUBMITTED_DATE, Direction::Descending),
        0,
        HISTORY,
    )?)
}

pub(super) fn contact(scene: &Scene, contact: &Record, name: &str) -> Attribute {
    Ok(Some(match name {
        "name" => customers::full_name(contact).into(),
        "mobile_phone" => field(contact, Contact::MOBILE_PHONE),
        "account" => parent(scene, contact, Contact::ACCOUNT_ID)?,
        "orders" => list(latest_orders(scene, Order::CONTACT_ID, contact)?),
        _ => return Ok(None),
    }))
}

pub(super) fn account(scene: &Scene, account: &Record, name: &str) -> Attribute {
    Ok(Some(match name {
        "credit_balance" => credit::balance(scene.db, account, scene.now).ok().into(),
        "orders" => list(latest_orders(scene, Order::ACCOUNT_ID, account)?),
        _ => return Ok(None),
    }))
}

pub(super) fn staff(scene: &Scene, user: &Record, name: &str) -> Attribute {
    let member = || Staff::with_id(scene.db, scene.shop, &user.sc_id);
    Ok(Some(match name {
        "manager?" => member()?.is_some_and(|member| member.is_manager).into(),
        "max_discount_percent" => member()?.map(|member| member.max_discount_percent).into(),
        _ => return Ok(None),
    }))
}
