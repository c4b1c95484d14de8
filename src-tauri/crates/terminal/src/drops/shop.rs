//! The store, outlet and register drops.

use tillwright_store::{Record, object};
use tillwright_template::Data;

use super::{Attribute, list, parent};
use crate::scene::Scene;
use crate::staff::Staff;
use crate::{fulfillments, tenders};

pub(super) fn store(scene: &Scene, name: &str) -> Attribute {
    let shop = scene.shop;
    let choice =
        |key: &str, label: String| Data::map([("key", key.into()), ("label", label.into())]);
    Ok(Some(match name {
        "currency_code" => shop.currency.code().into(),
        "currency_symbol" => shop.currency.symbol().into(),
        "timezone" => shop.zone.iana_name().into(),
        "payment_methods" => Data::List(
            tenders::offered(shop)
                .map(|method| choice(method, tenders::label(shop, method)))
                .collect(),
        ),
        "fulfillment_types" => Data::List(
            fulfillments::offered(shop)
                .map(|(kind, label)| choice(kind, label))
                .collect(),
        ),
        _ => return Ok(None),
    }))
}

pub(super) fn outlet(scene: &Scene, outlet: &Record, name: &str) -> Attribute {
    Ok(Some(match name {
        "store" => parent(scene, outlet, "s_c__store_id__c", object::STORE)?,
        "registers" => list(
            scene
                .db
                .children(outlet, object::REGISTER, "s_c__outlet_id__c")?,
        ),
        "staff" => list(
            Staff::all(scene.db, scene.shop)?
                .into_iter()
                .map(|member| member.user),
        ),
        _ => return Ok(None),
    }))
}

pub(super) fn register(scene: &Scene, register: &Record, name: &str) -> Attribute {
    Ok(Some(match name {
        "outlet" => parent(scene, register, "s_c__outlet_id__c", object::OUTLET)?,
        "active?" => register.flag("s_c__active__c").into(),
        "connected?" | "connected" => (register.sc_id == scene.shop.register.sc_id).into(),
        _ => return Ok(None),
    }))
}
