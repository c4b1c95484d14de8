//! Every field that the till knows by itself, declared once with its type.
//!
//! Code names a field by its constant, such as [`Order::TOTAL_AMOUNT`], and queries get their schema
//! from [`all`]. Any other object or field stays open JSON, under its name as text.

mod balances;
mod catalogue;
mod common;
mod declaration;
mod field_type;
mod kind;
mod people;
mod sales;
mod scoping;
mod shop;
mod stock;

pub use balances::*;
pub use catalogue::*;
pub use common::*;
pub use declaration::{Declaration, EVERY_OBJECT, Field};
pub use field_type::{FieldType, time_of_day};
pub use kind::*;
pub use people::*;
pub use sales::*;
pub use scoping::*;
pub use shop::*;
pub use stock::*;

pub fn all() -> impl Iterator<Item = &'static Declaration> {
    let areas = [
        balances::DECLARED,
        catalogue::DECLARED,
        common::DECLARED,
        people::DECLARED,
        sales::DECLARED,
        scoping::DECLARED,
        shop::DECLARED,
        stock::DECLARED,
    ];
    areas.into_iter().flatten()
}
