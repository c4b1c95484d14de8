//! Trading with an org that behaves as StoreConnect and Salesforce document.

mod balances;
mod charges;
mod customers;
mod describing;
mod enrolling;
mod fleet;
mod orders;
mod queue;
mod stock;
mod trial;
mod upgrading;

impl crate::till::Till {
    /// Writes the till's own mapping file.
    fn map_with(&mut self, changes: &str) {
        let folder = self.terminal().store().folder().to_owned();
        std::fs::write(folder.join(tillwright_salesforce::MAPPING_FILE), changes).unwrap();
    }
}
