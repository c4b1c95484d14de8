//! Looking for printers to pair, which happens only when an admin asks.

use std::sync::Arc;
use std::time::Duration;

use serde_json::json;
use tillwright_printing::discover;

use super::Spooler;
use super::spooler::log_failure;

/// Where the pairing form reads the outcome of the latest search.
pub(crate) const FOUND: &str = "printers_found";
const NETWORK_WAIT: Duration = Duration::from_secs(3);

/// The printers that this computer can see, as pairs of name and address. With `network`, it also
/// asks the local network, which takes a few seconds.
pub(crate) fn find_printers(network: bool) -> Vec<(String, String)> {
    let nearby = network
        .then(|| discover::network(NETWORK_WAIT).ok())
        .flatten();
    [
        discover::usb(),
        nearby.unwrap_or_default(),
        discover::spooler(),
        discover::serial(),
    ]
    .into_iter()
    .flatten()
    .map(|found| (found.name, found.address.to_string()))
    .collect()
}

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
