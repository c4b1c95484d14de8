//! The contact, account and staff drops.

use tillwright_refusal::Result;
use tillwright_store::{Direction, Record, Select, object};
use tillwright_trading::customers;
use tillwright_trading::staff::Staff;

use super::{Attribute, field, list, parent};
use crate::scene::Scene;

/// How many of a customer's latest orders their drop lists.
const HISTORY: usize = 100;

fn latest_orders(scene: &Scene, field: &str, customer: &Record) -> Result<Vec<Record>> {
    let orders = Select::from(object::ORDER).referring_to(field, customer);
    Ok(scene.db.page(
        &orders.order_by("s_c__submitted_date__c", Direction::Descending),
        0,
        HISTORY,
    )?)
}

pub(super) fn contact(scene: &Scene, contact: &Record, name: &str) -> Attribute {
    Ok(Some(match name {
        "name" => customers::full_name(contact).into(),
        "mobile_phone" => field(contact, "mobilephone"),
        "account" => parent(scene, contact, "accountid", object::ACCOUNT)?,
        "orders" => list(latest_orders(scene, "s_c__contact_id__c", contact)?),
        _ => return Ok(None),
    }))
}

pub(super) fn account(scene: &Scene, account: &Record, name: &str) -> Attribute {
    Ok(Some(match name {
        "credit_balance" => customers::credit_balance(scene.db, account)?.into(),
        "orders" => list(latest_orders(scene, "accountid", account)?),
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
