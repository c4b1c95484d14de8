//! The store, outlet and register drops.

use tillwright_background::queue::email;
use tillwright_background::{PrinterKind, Setup};
use tillwright_refusal::Result;
use tillwright_store::fields::{Common, Outlet, Register, StoreRecord, StoreVariable};
use tillwright_store::{Db, Record, object};
use tillwright_template::Data;
use tillwright_trading::schema::secrets;
use tillwright_trading::{Staff, fulfillments, tenders};

use super::{Attribute, choice, image, list, parent, record};
use crate::Scene;

pub(super) fn store(scene: &Scene, store: &Record, name: &str) -> Attribute {
    let shop = scene.shop;

    Ok(Some(match name {
        "logo" => image::of_media(scene, store, StoreRecord::LOGO_ID)?.into(),
        "currency_code" => shop.currency.code().into(),
        "currency_symbol" => shop.currency.symbol().into(),
        "language" => scene.language().tag.as_str().into(),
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
        "id" => record::sfid(outlet),
        "country" => {
            let country = scene.db.follow(outlet, Outlet::COUNTRY_ID)?;
            let name = country.as_ref().map(Record::name);
            name.or(outlet.get(Outlet::COUNTRY)).into()
        }
        "store" => parent(scene, outlet, Outlet::STORE_ID)?,
        "registers" => list(scene.db.referring(outlet, Register::OUTLET_ID)?),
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
        "id" => record::sfid(register),
        "outlet" => parent(scene, register, Register::OUTLET_ID)?,
        "active?" | "active" => register.value(Common::ACTIVE).into(),
        "connected?" | "connected" => (register.sc_id == scene.shop.register.sc_id).into(),
        _ => return Ok(None),
    }))
}

/// This store's variables by key, as far as templates may see them.
pub(super) fn variables(scene: &Scene) -> Result<Data> {
    let variables = scene.db.all(&secrets::visible(object::STORE_VARIABLE))?;
    let ours = variables.iter().filter(|variable| {
        let store = variable.get(StoreVariable::STORE_ID);
        store.is_none_or(|id| scene.shop.store.has_id(id))
    });
    Ok(Data::map(ours.filter_map(|variable| {
        let key = variable.get(StoreVariable::KEY)?;
        Some((key, scene.shop.variable(key).into()))
    })))
}

/// The `printing` global: what can be printed here, and how much is stuck.
pub(super) fn printing_status(db: &Db) -> Result<Data> {
    let (setup, lanes) = (Setup::load(db)?, db.lanes_in_trouble()?);
    let stuck = |is_email: bool| {
        let lanes = lanes
            .iter()
            .filter(|(lane, _)| (lane == email::LANE) == is_email);
        Data::from(lanes.map(|(_, count)| i64::from(*count)).sum::<i64>())
    };
    let has = |role| Data::from(setup.printer_for(role).is_some());
    Ok(Data::map([
        ("stuck_prints", stuck(false)),
        ("stuck_emails", stuck(true)),
        ("receipts?", has(PrinterKind::Receipt)),
        ("labels?", has(PrinterKind::Label)),
        ("documents?", has(PrinterKind::Document)),
        ("email?", email::can_send(db)?.into()),
        ("drawer?", setup.drawer().is_some().into()),
        ("on_request?", setup.on_request.into()),
    ]))
}
