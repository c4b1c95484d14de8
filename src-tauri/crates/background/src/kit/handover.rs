//! A till has one writer, so while its window is open `tillctl` leaves a kit in the till's folder
//! for the window to load. Only the till's account can write there, and no port is opened.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use tillwright_refusal::{Error, Result, refusal, refuse};

use super::folder::Kit;

const OFFER_FILE: &str = "till.kit";
const POLL: Duration = Duration::from_millis(50);
const TAKEN_WITHIN: Duration = Duration::from_secs(10);
const ANSWERED_WITHIN: Duration = Duration::from_mins(2);

fn answer_file(till_folder: &Path, asker: u32) -> PathBuf {
    till_folder.join(format!("{OFFER_FILE}.{asker}"))
}

/// Whoever polls for the file never finds half of it.
fn publish(file: &Path, asker: u32, content: &impl serde::Serialize) -> Result<()> {
    let partial = file.with_file_name(format!("{OFFER_FILE}.{asker}.partial"));
    let written = fs::write(&partial, serde_json::to_vec(content)?);
    let published = written.and_then(|()| fs::rename(&partial, file));
    published.map_err(|cause| refusal!(Storage, "%{file}: %{cause}", file = file.display()))
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct KitReport {
    pub records: usize,
    /// Records of the kit before, whose files are gone.
    pub removed: usize,
    pub warnings: Vec<String>,
}

impl Kit {
    /// Has the window that is open on this till load the kit, and waits for its answer.
    pub fn hand_over(&self, till_folder: &Path) -> Result<KitReport, Error> {
        let asker = std::process::id();
        let (offer, answer) = (
            till_folder.join(OFFER_FILE),
            answer_file(till_folder, asker),
        );
        _ = fs::remove_file(&answer);
        publish(&offer, asker, &(asker, self))?;
        let started = Instant::now();
        while started.elapsed() < ANSWERED_WITHIN {
            if let Ok(outcome) = fs::read(&answer) {
                _ = fs::remove_file(&answer);
                return serde_json::from_slice(&outcome)?;
            }
            if started.elapsed() > TAKEN_WITHIN && fs::remove_file(&offer).is_ok() {
                refuse!(
                    InUse,
                    "The till is in use, and no window took the kit. Nothing was changed."
                );
            }
            std::thread::sleep(POLL);
        }
        refuse!(
            InUse,
            "The window did not say whether it loaded the kit. Import it again."
        );
    }

    pub fn is_offered(till_folder: &Path) -> bool {
        till_folder.join(OFFER_FILE).exists()
    }
}

/// Has `load` take the kit that is on offer, and answers whoever left it. Returns whether it went in.
pub fn take_offer(
    folder: &Path,
    load: impl FnOnce(&Kit) -> Result<KitReport, Error>,
) -> Result<bool> {
    let offer = folder.join(OFFER_FILE);
    let age = fs::metadata(&offer).and_then(|about| about.modified());
    let is_abandoned = age.is_ok_and(|at| at.elapsed().is_ok_and(|age| age > ANSWERED_WITHIN));
    let (Ok(json), Ok(()), false) = (fs::read(&offer), fs::remove_file(&offer), is_abandoned)
    else {
        return Ok(false);
    };
    let (asker, kit): (u32, Kit) = serde_json::from_slice(&json)?;
    let outcome = load(&kit);
    publish(&answer_file(folder, asker), asker, &outcome)?;
    Ok(outcome.is_ok())
}
