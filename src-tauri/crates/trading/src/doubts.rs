//! What in an org's records keeps the till from being sure about money.

use jiff::Timestamp;
use tillwright_refusal::Result;
use tillwright_store::Db;

use crate::Shop;

/// Reads as "SUBJECT PROBLEM. EFFECT."
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doubt {
    /// Whether something is refused because of it.
    pub is_error: bool,
    pub subject: String,
    pub problem: String,
    pub effect: String,
}

/// It reads the whole catalogue, so it is for `org check`.
pub fn all(_db: &Db, _shop: &Shop, _now: Timestamp) -> Result<Vec<Doubt>> {
    Ok(Vec::new())
}
