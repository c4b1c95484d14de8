use std::sync::Arc;

use jiff::Timestamp;
use tillwright_store::{Record, Tx};

/// What the sync takes from the outside world, passed in so that tests can drive it.
#[derive(Clone)]
pub struct Options {
    /// It only schedules. Cursors go by the org's clock.
    pub clock: Arc<dyn Fn() -> Timestamp + Send + Sync>,
    /// Random bits, to spread retries.
    pub jitter: Arc<dyn Fn() -> u64 + Send + Sync>,
    /// Called, on the syncing thread, when records or the status may have changed.
    pub on_change: Arc<dyn Fn() + Send + Sync>,
    /// Called for each record that a pull adds or changes, in the transaction that stores it.
    pub on_arrival: fn(&Tx, &Record) -> tillwright_store::Result<()>,
}
