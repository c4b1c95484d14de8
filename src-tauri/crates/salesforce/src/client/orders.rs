//! Fetching one order that the polls do not bring.

use tillwright_store::Record;

use super::Salesforce;
use crate::Result;
use crate::pull::fetch_order;

impl Salesforce {
    /// Brings the store's order with this receipt or order number onto the till, with its payments,
    /// shipments, customer and refunds. An order that is held already may be named by its id.
    pub fn fetch_order(&self, number: &str) -> Result<Option<Record>> {
        let memory = &mut self.0.state.lock().memory;
        self.in_round(memory, |round| fetch_order(round, number))
    }
}
