//! What the org holds, and the rules for changing it. Nothing here knows HTTP.

pub mod addresses;
pub mod balances;
pub mod db;
mod delete;
pub mod id;
pub mod input;
pub mod notation;
pub mod people;
pub mod render;
pub mod schema;
pub mod seed;
pub mod stock;
mod triggers;
pub mod txn;
pub mod value;
