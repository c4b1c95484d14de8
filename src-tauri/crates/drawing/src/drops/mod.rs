//! What templates see: records and carts as drops whose attributes are worked out on demand.

mod cart;
mod host;
pub(crate) mod image;

mod order;
mod people;
mod product;
mod record;
mod rendering;
pub(crate) mod sections;
mod shift;
mod shop;
mod structured;
mod totals;

use std::any::Any;
use std::sync::{Arc, OnceLock};

use tillwright_pricing::TaxAmount;
use tillwright_refusal::{Refusal, Result, refusal};
use tillwright_store::fields::{Field, Reference};
use tillwright_store::{Record, object};
use tillwright_template::{Data, Entity};
use tillwright_trading::Cart;
use tillwright_trading::schema::secrets;

pub(crate) use cart::of_cart;

use crate::{Scene, kinds};

/// A drop's own attribute; `None` leaves the name to the record's fields.
type Attribute = Result<Option<Data>>;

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
        derived.ok_or_else(|| refusal!(Internal, "A drop holds something else."))
    }
}

/// The fullest drop that the record has.
pub fn of_record(scene: &Scene, record: Record) -> Result<Data> {
    match record.object.as_str() {
        object::CART => Ok(of_cart(Arc::new(
            Cart::load(scene.db, &record)?.priced(scene.shop)?,
        ))),
        object::CART_ITEM => cart::of_item_record(scene, &record),
        _ => Ok(held(record)),
    }
}

fn held(record: Record) -> Data {
    let kind = kinds::of_object(&record.object).map_or(kinds::OTHER, |kind| kind.name);
    held_as(kind, record)
}

/// Every record reaches a template through here, and so without its secrets.
fn held_as(kind: &'static str, record: Record) -> Data {
    Entity {
        kind,
        object: record.object.clone(),
        id: record.sc_id.clone(),
        payload: Arc::new(Held {
            record: secrets::withhold(record),
            derived: OnceLock::new(),
        }),
    }
    .into()
}

fn list(records: impl IntoIterator<Item = Record>) -> Data {
    Data::List(records.into_iter().map(held).collect())
}

fn parent(scene: &Scene, record: &Record, field: &Field<Reference>) -> Result<Data> {
    Ok(scene.db.follow(record, field)?.map(held).into())
}

fn field(record: &Record, name: &str) -> Data {
    record
        .fields
        .get(name)
        .cloned()
        .map(Data::from)
        .unwrap_or_default()
}

/// A way to pay, or to hand goods over.
pub fn choice(key: &str, label: String) -> Data {
    Data::map([("key", key.into()), ("label", label.into())])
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
    if scene.withholds(&held.record)? && !shift::WITHOUT_FIGURES.contains(&name) {
        return Ok(Data::Nil);
    }
    let own = own_attribute(scene, entity.kind, held, name)?;
    own.map_or_else(
        || record::attribute(scene, entity.kind, &held.record, name),
        Ok,
    )
}

fn own_attribute(scene: &Scene, kind: &str, held: &Held, name: &str) -> Attribute {
    let record = &held.record;
    match kind {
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
        "Store" => shop::store(scene, record, name),
        "Voucher" => order::voucher(scene, record, name),
        _ => Ok(None),
    }
}

/// Whether `name` can have a value on a drop of `object`.
pub(crate) fn has_attribute(scene: &Scene, object: &str, name: &str) -> Result<bool> {
    // A drop answers for its own attributes even on an empty record, if only with an error.
    let is_own = |kind: &kinds::Kind| {
        let empty = Held {
            record: Record::new(object, ""),
            derived: OnceLock::new(),
        };
        let answer = match object {
            object::CART => cart::cart(scene, scene.cart()?, name),
            _ => own_attribute(scene, kind.name, &empty, name),
        };
        Ok::<_, Refusal>(kind.attributes().any(|own| own == name) || answer != Ok(None))
    };
    Ok(kinds::of_object(object).map_or(Ok(false), is_own)? || record::has(scene, object, name)?)
}

fn attribute_names(scene: &Scene, entity: &Entity) -> Result<Vec<String>> {
    if let Some(kind) = kinds::named(entity.kind) {
        return Ok(kind.attributes().map(str::to_owned).collect());
    }
    let stored = record::behind(scene, entity)?;
    stored.map_or(Ok(Vec::new()), |stored| {
        record::field_names(scene, entity.kind, &stored)
    })
}
