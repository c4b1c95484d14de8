//! What templates and their checks may know of the till's actions, which are another crate's.

use serde_json::Value;
use tillwright_refusal::Result;
use tillwright_store::Fields;
use tillwright_trading::Shop;

/// Finds an action by its name or an alias.
pub type Actions = fn(&str) -> Result<&'static dyn Declared>;

pub trait Declared {
    fn name(&self) -> &'static str;

    fn takes(&self, param: &str) -> bool;

    /// The parameters that no chain or record on show can supply.
    fn needs(&self) -> Vec<&'static str>;

    /// Reads parameters that are written as one string, with `render` in the place of Liquid.
    fn parse(&self, source: &str, render: fn(&str) -> String) -> Result<Fields>;

    /// Whether the value will do for a parameter; `None` for one that is not declared.
    fn check(&self, param: &str, value: &Value, shop: &Shop) -> Option<Result<()>>;
}
