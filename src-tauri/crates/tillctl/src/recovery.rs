//! The offer of a restore that goes with any report of damage.

use tillwright_store::{Backups, Store};
use tillwright_terminal::{Code, Error};

use crate::till::Till;

/// What to do next, if `error` comes of damage.
pub fn advice(till: &Till, error: &anyhow::Error) -> Option<String> {
    let is_damage = error.chain().any(|cause| {
        matches!(
            cause.downcast_ref(),
            Some(tillwright_store::Error::Damaged(_))
        ) || (cause.downcast_ref::<Error>()).is_some_and(|error| error.code == Code::Damaged)
    });
    let folder = till.folder().ok().filter(|_| is_damage)?;
    if let Ok(store) = Store::open_read_only(&folder) {
        store.suspect_damage();
    }
    Some(match Backups::of_till(&folder).list().first() {
        Some(newest) => format!(
            "The newest backup is from {:.0}. Bring it back with: tillctl --data \"{}\" restore \"{}\"",
            newest.at,
            folder.display(),
            newest.path.display()
        ),
        None => {
            "This folder has no backup. Bring one back from elsewhere with `tillctl restore FILE`."
                .into()
        }
    })
}
