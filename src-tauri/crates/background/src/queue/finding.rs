//! Looking for printers to pair, which happens only when an admin asks.

use std::sync::Arc;

use serde_json::json;

use super::spooler::{Spooler, log_failure};

/// Where the pairing form reads the outcome of the latest search.
pub const FOUND: &str = "printers_found";

impl Spooler {
    pub fn look_for_printers(&self, network: bool) {
        let shared = Arc::clone(&self.0);
        let look = move || {
            let found = json!({"found": (shared.services.find_printers)(network)});
            log_failure(shared.write(|tx| Ok(tx.set_meta(FOUND, &found)?)));
            (shared.services.repaint)();
        };
        let _ = std::thread::Builder::new()
            .name("find-printers".into())
            .spawn(look);
    }
}
