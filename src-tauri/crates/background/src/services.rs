//! What the till takes from the outside world, passed in so that tests can drive it.

use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;
use tillwright_printing::discover;
use tillwright_trading::Ids;
use uuid::Uuid;

pub trait Clock: Send + Sync {
    fn now(&self) -> Timestamp;
}

#[derive(Clone)]
#[non_exhaustive]
pub struct Services {
    pub clock: Arc<dyn Clock>,
    pub ids: Arc<dyn Ids>,
    /// Where a file that the till makes for a person goes.
    pub downloads: std::path::PathBuf,
    /// Work that runs beside the till calls this once it has changed what the window should show.
    pub repaint: Arc<dyn Fn() + Send + Sync>,
    /// Lists printers for an admin, as names and addresses; with `true`, on the network too.
    pub find_printers: fn(bool) -> Vec<(String, String)>,
    /// Shows a page in the system's browser.
    pub open_url: Arc<dyn Fn(&str) + Send + Sync>,
    /// Where products' pictures are fetched from. Only the window fetches any.
    pub pictures: Reach,
    /// How much of the disk they may take.
    pub picture_bytes: u64,
}

impl Services {
    pub fn system() -> Self {
        Self {
            clock: Arc::new(System),
            ids: Arc::new(System),
            downloads: (dirs::download_dir().or_else(dirs::home_dir)).unwrap_or_default(),
            repaint: Arc::new(|| {}),
            find_printers,
            // Whoever asks also shows the address, for a system with no browser to open.
            open_url: Arc::new(|url| _ = open::that_detached(url)),
            pictures: Reach::Off,
            picture_bytes: 512 << 20,
        }
    }
}

/// Which addresses pictures are fetched from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Off,
    /// Plain HTTP on this computer, for trials.
    Loopback,
    /// HTTPS.
    Web,
}

const NETWORK_WAIT: Duration = Duration::from_secs(3);
/// The printers that this computer can see, as pairs of name and address. With `network`, it also
/// asks the local network, which takes a few seconds.
fn find_printers(network: bool) -> Vec<(String, String)> {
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

struct System;

impl Clock for System {
    fn now(&self) -> Timestamp {
        Timestamp::now()
    }
}

impl Ids for System {
    /// Ordered by time, so that new records land together in the indexes.
    fn next(&self) -> String {
        Uuid::now_v7().to_string()
    }

    fn random(&self) -> u64 {
        // The version and variant bits fall in different places of the two halves.
        let (high, low) = Uuid::new_v4().as_u64_pair();
        high ^ low
    }
}
