//! What the till takes from the outside world, passed in so that tests can drive it.

use std::sync::Arc;

use jiff::Timestamp;
use uuid::Uuid;

pub trait Clock: Send + Sync {
    fn now(&self) -> Timestamp;
}

pub trait Ids: Send + Sync {
    /// A key for a new record, unique across every till.
    fn next(&self) -> String;
    /// Bits that nobody can guess, for voucher codes and receipt series.
    fn random(&self) -> u64;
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
    pub pictures: crate::Reach,
    /// How much of the disk they may take.
    pub picture_bytes: u64,
    /// Kept here so that it outlives a restore, which opens the till anew.
    pub(crate) syncs_unasked: bool,
}

impl Services {
    pub fn system() -> Self {
        Self {
            clock: Arc::new(System),
            ids: Arc::new(System),
            downloads: (dirs::download_dir().or_else(dirs::home_dir)).unwrap_or_default(),
            repaint: Arc::new(|| {}),
            find_printers: crate::printing::find_printers,
            // Whoever asks also shows the address, for a system with no browser to open.
            open_url: Arc::new(|url| _ = open::that_detached(url)),
            pictures: crate::Reach::Off,
            picture_bytes: 512 << 20,
            syncs_unasked: false,
        }
    }

    /// Up to twelve random characters that are hard to misread: no I, L, O or U.
    pub(crate) fn random_code(&self, length: usize) -> String {
        const ALPHABET: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";
        let bits = self.ids.random();
        let letter = |place| char::from(ALPHABET[(bits >> (5 * place)) as usize % 32]);
        (0..12).take(length).map(letter).collect()
    }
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
