//! The goods of one delivery, as its rate measures them.

use rust_decimal::{Decimal, dec};
use tillwright_refusal::{Result, refuse};
use tillwright_store::Record;
use tillwright_store::fields::{Field, Product, Text};

use crate::Shop;
use crate::catalogue::certainty::{amount, unknown};
use crate::catalogue::weight_unit;

#[derive(Default)]
pub struct Parcel(pub(crate) Vec<Packed>);

pub(crate) struct Packed {
    pub product: Record,
    /// In the product's own unit.
    pub quantity: Decimal,
    /// A line that was weighed is one.
    pub items: Decimal,
    /// After discounts, with only the tax that its price includes.
    pub value: Decimal,
}

impl Parcel {
    pub(super) fn products(&self) -> impl Iterator<Item = &Record> {
        self.0.iter().map(|packed| &packed.product)
    }

    pub(super) fn value(&self) -> Decimal {
        self.0.iter().map(|packed| packed.value).sum()
    }

    pub(super) fn items(&self) -> Decimal {
        self.0.iter().map(|packed| packed.items).sum()
    }

    pub(super) fn kilograms(&self, shop: &Shop) -> Result<Decimal> {
        self.0.iter().try_fold(Decimal::ZERO, |sum, packed| {
            let Some(each) = shipping_weight(shop, &packed.product)? else {
                let name = packed.product.display_name();
                refuse!(NotConfigured, "%{name} has no shipping weight.");
            };
            Ok(sum.saturating_add(each.saturating_mul(packed.quantity)))
        })
    }
}

/// The kilograms in one of a product's units.
pub(crate) fn shipping_weight(shop: &Shop, product: &Record) -> Result<Option<Decimal>> {
    if weight_unit(product).is_some() {
        return kilograms(shop, product, Product::QUANTITY_UNIT_OF_MEASURE).map(Some);
    }
    Ok(match amount(shop, product, Product::SHIPPING_WEIGHT)? {
        Some(weight) if !weight.is_zero() => {
            Some(weight * kilograms(shop, product, Product::SHIPPING_WEIGHT_UNIT)?)
        }
        none_or_nothing => none_or_nothing,
    })
}

/// The kilograms in the unit that `field` names.
pub(super) fn kilograms(shop: &Shop, record: &Record, field: &Field<Text>) -> Result<Decimal> {
    shop.need(&record.object, &[field])?;
    let unit = record.value(field);
    Ok(match unit.to_lowercase().trim_end_matches('s') {
        "kg" | "kilogram" => Decimal::ONE,
        "g" | "gram" => dec!(0.001),
        "lb" | "pound" => dec!(0.45359237),
        "oz" | "ounce" => dec!(0.028349523125),
        _ => return Err(unknown(field, unit)),
    })
}
