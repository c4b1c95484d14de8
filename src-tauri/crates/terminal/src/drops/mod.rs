//! What templates see: records and carts as drops whose attributes are worked out on demand.

mod cart;
mod host;
mod order;
mod people;
mod product;
mod shift;
mod shop;

use std::any::Any;
use std::sync::{Arc, OnceLock};

use tillwright_pricing::TaxAmount;
use tillwright_store::{Record, SC_ID_FIELD, object};
use tillwright_template::{Data, Entity};

pub(crate) use cart::of_cart;

use crate::Result;
use crate::cart::Cart;
use crate::scene::Scene;

/// A drop's own attribute; `None` leaves the name to the record's fields.
type Attribute = Result<Option<Data>>;

/// The drop that each object has. Any other is a plain `Record`.
const KINDS: &[(&str, &str)] = &[
    (object::ACCOUNT, "Account"),
    (object::CONTACT, "Contact"),
    (object::ORDER, "Order"),
    (object::ORDER_ITEM, "OrderItem"),
    (object::OUTLET, "Outlet"),
    (object::PAYMENT, "Payment"),
    (object::PRODUCT, "Product"),
    (object::REGISTER, "Register"),
    (object::SHIFT, "Shift"),
    (object::SHIPMENT, "Fulfillment"),
    (object::STORE, "Store"),
    (object::USER, "Staff"),
    (object::VOUCHER, "Voucher"),
];

/// A record behind a drop, with room for what is costly to work out twice.
struct Held {
    record: Record,
    derived: OnceLock<Box<dyn Any + Send + Sync>>,
}

impl Held {
    fn derive<T: Any + Send + Sync>(&self, work_out: impl FnOnce() -> Result<T>) -> Result<&T> {
        if self.derived.get().is_none() {
            let _ = self.derived.set(Box::new(work_out()?));
        }
        let derived = self
            .derived
            .get()
            .and_then(|derived| derived.downcast_ref());
        derived.ok_or_else(|| crate::Code::Internal.because("A drop holds something else."))
    }
}

/// The fullest drop that the record has.
pub(crate) fn of_record(scene: &Scene, record: Record) -> Result<Data> {
    match record.object.as_str() {
        object::CART => Ok(of_cart(Arc::new(
            Cart::load(scene.db, &record)?.priced(scene.shop)?,
        ))),
        object::CART_ITEM => cart::of_item_record(scene, &record),
        _ => Ok(held(record)),
    }
}

fn held(record: Record) -> Data {
    let kind = KINDS
        .iter()
        .find(|(object, _)| *object == record.object)
        .map_or("Record", |(_, kind)| kind);
    let (object, id) = (record.object.clone(), record.sc_id.clone());
    Entity {
        kind,
        object,
        id,
        payload: Arc::new(Held {
            record,
            derived: OnceLock::new(),
        }),
    }
    .into()
}

fn list(records: impl IntoIterator<Item = Record>) -> Data {
    Data::List(records.into_iter().map(held).collect())
}

fn parent(scene: &Scene, record: &Record, field: &str, object: &str) -> Result<Data> {
    Ok(scene.db.parent(record, field, object)?.map(held).into())
}

fn field(record: &Record, name: &str) -> Data {
    record
        .fields
        .get(name)
        .cloned()
        .map(Data::from)
        .unwrap_or_default()
}

fn taxes(taxes: &[TaxAmount]) -> Data {
    let tax = |tax: &TaxAmount| {
        Data::map([
            ("name", tax.name.as_str().into()),
            ("rate", tax.percent.into()),
            ("amount", tax.amount.into()),
        ])
    };
    Data::List(taxes.iter().map(tax).collect())
}

fn attribute(scene: &Scene, entity: &Entity, name: &str) -> Result<Data> {
    let Some(held) = entity.payload.downcast_ref::<Held>() else {
        return Ok(cart::attribute(scene, entity, name)?.unwrap_or_default());
    };
    let record = &held.record;
    let own = match entity.kind {
        "Account" => people::account(scene, record, name),
        "Contact" => people::contact(scene, record, name),
        "Fulfillment" => order::fulfillment(scene, record, name),
        "Order" => order::order(scene, held, name),
        "OrderItem" => order::item(scene, record, name),
        "Outlet" => shop::outlet(scene, record, name),
        "Payment" => order::payment(scene, record, name),
        "Product" => product::product(scene, held, name),
        "Register" => shop::register(scene, record, name),
        "Shift" => shift::shift(scene, held, name),
        "Staff" => people::staff(scene, record, name),
        "Store" => shop::store(scene, name),
        "Voucher" => order::voucher(scene, record, name),
        _ => Ok(None),
    }?;
    Ok(own.unwrap_or_else(|| common(record, &name.to_lowercase())))
}

/// What every record has: its ids, and its fields by full name or, for StoreConnect's, by stem.
fn common(record: &Record, name: &str) -> Data {
    match name {
        "id" | "sc_id" | SC_ID_FIELD => record.sc_id.as_str().into(),
        // A till with no org has no Salesforce Ids, and every parameter takes either id.
        "sfid" => record.sfid.as_deref().unwrap_or(&record.sc_id).into(),
        "data" | "custom_data" => held(Record::clone(record)),
        _ if record.fields.contains_key(name) => field(record, name),
        _ => field(record, &format!("s_c__{name}__c")),
    }
}
